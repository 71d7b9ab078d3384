lexer grammar NotesLexer;

OPEN: '{';
CLOSE: '}';
WORD: [a-z]+;
TICK: '`' -> type(WORD);
QUOTE: '"' -> more, pushMode(QUOTED);
HASH: '#' -> skip, pushMode(TAG);
SPACE: ' ' -> skip;

mode QUOTED;
STRING: '"' -> popMode;
TEXT: . -> more;

mode TAG;
DIGIT: [0-9];
TAG_END: -> skip, popMode;
