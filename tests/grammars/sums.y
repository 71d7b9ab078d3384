%token NUM "number" TITLE
%left '+'
%%
page : TITLE sum | sum ;
sum : sum '+' sum | NUM ;
