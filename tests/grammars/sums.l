%option case-insensitive
%x NOTE
%%
^title.*     return TITLE;
[0-9]+/"%"   return NUM;
[0-9]+       return NUM;
"{"          BEGIN(NOTE);
<NOTE>"}"    BEGIN(INITIAL);
<NOTE>.|\n   ;
"%"          |
[ \n]        ;
.            return yytext[0];
