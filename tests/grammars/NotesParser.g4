parser grammar NotesParser;

options { tokenVocab = NotesLexer; }

notes: (note | tag | WORD)* EOF;
note: '{' .*? '}';
tag: DIGIT;
