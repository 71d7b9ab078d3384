grammar Sums;

expr
    : left=expr '*' right=expr  # Times
    | left=expr '-' right=expr  # Minus
    | NUMBER                    # Number
    ;

NUMBER: [0-9]+;
COMMENT: '(*' (COMMENT | .)*? '*)' -> channel(HIDDEN);
SPACE: ' ' -> skip;
