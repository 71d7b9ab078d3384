//! Telling a text that is unfinished from one that is wrong.

use crate::parsers;

const RULES: &str = r#"s ::= e ";"; e ::= t (("/" | "*") t)*; t ::= N | text | "(" e ")" | "nil";
    %token N ::= r"[0-9]+";"#;
const PLAIN: &str =
    r#"%skip r"\s+|/\*(?s:.*?)\*/"; %token TEXT ::= r"'([^'\\\n]|\\.)*'"; text ::= TEXT;"#;
const MODES: &str = r#"%skip r"\s+"; %skip "/*" => push(comment);
    %skip in comment ::= r"(?s:.*?)\*/" => pop;
    %token OPEN ::= "'" => push(text); %token CLOSE in text ::= "'" => pop;
    %token PART in text ::= r"[^'\\\n]+|\\."; text ::= OPEN PART* CLOSE;"#;

#[test]
fn more_text_can_mend_only_what_is_incomplete() {
    let unfinished =
        ["", "(1 /", "1 /\n", "'", "1 / 'a b", "'a\\", "1 /*", "1 /* 2 3\n?", "1; /* é *", "ni"];
    let wrong = ["1 2", ")", "1 ?", "?", "1 'a", "1 2 /* a", "'a\n", "ni\n", "1 /* a */ 2", "1; n"];
    for lexer in [PLAIN, MODES] {
        for steering in ["", "%contextual;"] {
            let source = format!("{RULES} {lexer} {steering}");
            for parser in parsers("g.naur", &source) {
                for text in unfinished.into_iter().chain(wrong) {
                    let error = parser.validate(text).unwrap_err();
                    let case = format!("{text:?}: {error}\n{source}");
                    assert_eq!(error.is_incomplete(), unfinished.contains(&text), "{case}");
                    assert_eq!(parser.parse_recovering(text).errors[0], error);
                }
            }
        }
    }
}
