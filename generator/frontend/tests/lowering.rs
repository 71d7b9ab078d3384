//! What lowering hands to the lexer.

use naur_frontend::notation;
use naur_frontend::resolve::resolve;
use naur_grammar::cfg::{Literals, Lowered};
use naur_grammar::source::{Source, Span};

/// The name of each definition, with `!` or `&` for each test, and `$` if that has the end.
fn outline(tokens: &str) -> Vec<String> {
    let source = Source::new("g.naur", &format!("{tokens} s ::= T;"));
    let written = notation::read(&source, Span::TOP.file, None, &mut Vec::new()).unwrap().grammar;
    let grammar = resolve(written, 1, &mut Vec::new()).unwrap();
    let mut lines = Vec::new();
    for definition in Lowered::new(&grammar, Literals::Safe).unwrap().definitions {
        let mut line = definition.name;
        for test in definition.lookaheads {
            line += if test.is_negated { " !" } else { " &" };
            line += if test.matches_end { "$" } else { "" };
        }
        lines.push(line);
    }
    lines
}

#[test]
fn each_set_of_tests_gets_a_definition() {
    assert_eq!(outline(r#"%token T ::= "a" | "b" !"c" | "d";"#), ["T", "T !"]);
    assert_eq!(outline(r#"%token T ::= "a" !r"\w" &("b" | $);"#), ["T ! &$"]);
    assert_eq!(outline(r#"%token T ::= "a" end; end ::= "\n" | $;"#), ["T", "T &$"]);
    assert_eq!(outline(r#"%token T ::= "a" ("b" !"c")? $;"#), ["T ! &$", "T &$"]);
}
