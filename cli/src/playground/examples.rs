//! The examples in the page's menu.

use serde_json::{Value, json};

struct Example {
    title: &'static str,
    grammar: &'static str,
    input: &'static str,
}

const EXAMPLES: [Example; 13] = [
    Example {
        title: "Arithmetic",
        grammar: r#"%skip r"\s+";
%token NUMBER ::= r"[0-9]+";

// Remove these two lines to see the conflicts that they settle.
%left "+", "-";
%left "*", "/";

expr ::= expr "+" expr
       | expr "-" expr
       | expr "*" expr
       | expr "/" expr
       | "(" expr ")"
       | NUMBER;
"#,
        input: "2 * (3 + 4) - 5",
    },
    Example {
        title: "JSON",
        grammar: r##"%skip r"\s+";
%token STRING ::= r#""([^"\\]|\\.)*""#;
%token NUMBER ::= r"-?[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";

value ::= object | array | STRING | NUMBER
        | "true" | "false" | "null";
object ::= "{" list<member, ","> "}";
member ::= STRING ":" value;
array ::= "[" list<value, ","> "]";
"##,
        input: "{\n  \"name\": \"Peter Naur\",\n  \"reports\": [1960, 1963]\n}",
    },
    Example {
        title: "The dangling else",
        grammar: r#"%skip r"\s+";

// The tab Conflicts says which line settles this.
statement ::= "if" test "then" statement
            | "if" test "then" statement "else" statement
            | "go";
test ::= "ready" | "late";
"#,
        input: "if ready then if late then go else go",
    },
    Example {
        title: "Binary numerals, in BNF",
        grammar: "\
<numeral> ::= <digits> | <digits> . <digits>
<digits>  ::= <digit> | <digits> <digit>
<digit>   ::= 0 | 1
",
        input: "101.01",
    },
    Example { title: "aⁿbⁿ, as in a textbook", grammar: "S -> aSb | ε\n", input: "aaabbb" },
    Example {
        title: "Dates, in ABNF",
        grammar: "\
date  = year dash month dash day
year  = 4DIGIT
month = 2DIGIT
day   = 2DIGIT
dash  = %x2D
",
        input: "1928-10-25",
    },
    Example {
        title: "Nested lists, in ISO EBNF",
        grammar: r#"list = "(", [item, {",", item}], ")";
item = letter | list;
letter = "a" | "b" | "c";
"#,
        input: "(a,(b,c),())",
    },
    Example {
        title: "Sums, for yacc",
        grammar: "\
%left '+'
%left '*'
%%
sum : sum '+' sum
    | sum '*' sum
    | 'x'
    ;
",
        input: "x+x*x",
    },
    Example {
        title: "Settings, for ANTLR",
        grammar: r"grammar Settings;

file    : setting* EOF ;
setting : NAME '=' (NAME | NUMBER) ';' ;

NAME   : [a-z]+ ;
NUMBER : [0-9]+ ;
SPACE  : [ \t\r\n]+ -> skip ;
",
        input: "width = 80;\ncolour = blue;",
    },
    Example { title: "A regular expression", grammar: "(a+b)*abb\n", input: "babb" },
    Example {
        title: "A pushdown automaton",
        grammar: "\
start: p
stack: Z
final: r
δ(p, a, Z) = (p, XZ)
δ(p, a, X) = (p, XX)
δ(p, b, X) = (q, ε)
δ(q, b, X) = (q, ε)
δ(q, ε, Z) = (r, Z)
",
        input: "aabb",
    },
    Example {
        title: "aⁿbⁿcⁿ, with longer left sides",
        grammar: "S -> abc | aSBc\ncB -> Bc\nbB -> bb\n",
        input: "aabbcc",
    },
    Example {
        title: "A Turing machine that adds one",
        grammar: "\
start: p
final: f
δ(p, 0) = (p, 0, R)
δ(p, 1) = (p, 1, R)
δ(p, #) = (q, #, L)
δ(q, 1) = (q, 0, L)
δ(q, 0) = (f, 1, S)
δ(q, #) = (f, 1, S)
",
        input: "1011",
    },
];

/// The menu's entry for each example, and one to write on from nothing.
pub(super) fn documents() -> impl Iterator<Item = Value> {
    let blank = Example { title: "A blank page", grammar: "", input: "" };
    EXAMPLES.into_iter().chain([blank]).map(|Example { title, grammar, input }| {
        json!({
            "key": title,
            "title": title,
            "isFile": false,
            "canSave": false,
            "grammar": grammar,
            "input": input,
            "options": "",
        })
    })
}
