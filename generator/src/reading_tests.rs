//! What each reader makes of a text, shown in the native notation.

use crate::grammar::Grammar;
use naur_compiler::expr::display::Show;
use naur_compiler::options::{Notation, Options};

fn read(text: &str) -> Grammar {
    Grammar::from_text("g", text, &Options::default()).unwrap_or_else(|e| panic!("{text}\n{e}"))
}

fn rules(grammar: &Grammar) -> String {
    let rules = grammar.resolved.rules.iter().map(|rule| {
        let bodies = rule.alternatives.iter().map(|alternative| {
            let items: Vec<_> =
                alternative.items.iter().map(|item| grammar.resolved.show(item)).collect();
            if items.is_empty() { "ε".to_owned() } else { items.join(" ").replace('"', "'") }
        });
        format!("{} = {}", rule.name.text, bodies.collect::<Vec<_>>().join(" | "))
    });
    rules.collect::<Vec<_>>().join("; ")
}

/// Each case is a text, its rules, and a part of its first warning, or nothing if it has none.
fn check(notation: Notation, cases: &[(&str, &str, &str)]) {
    let mut failures = Vec::new();
    for &(text, expected, warning) in cases {
        let grammar = read(text);
        let first = grammar.warnings.first().map_or("", |warning| &warning.message);
        let warns = first.contains(warning) && first.is_empty() == warning.is_empty();
        let found = rules(&grammar);
        if grammar.notation() != notation || found != expected || !warns {
            failures.push(format!("{text}\n  {}: {found}\n  {first}", grammar.notation()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn native() {
    check(
        Notation::Naur,
        &[
            (
                r#"s ::= a:"x"i? (t | ε)+ | (); t ::= '\u{41}' "\x42\n";"#,
                r"s = a:'x'i? (t | ())+ | ε; t = 'A' 'B\n'",
                "",
            ),
            (r###"/* a /* b */ */ r#type ::= r#"a"b"#; // c"###, "type = r#'a'b'#", ""),
            (
                r#"s ::= w<list<"x", ",">>; w<T> ::= "[" v:T "]";"#,
                r#"s = w<list<'x', ','>>; w<list<"x", ",">> = '[' v:list<'x', ','> ']'"#,
                "",
            ),
            (r#"list ::= list1<"x", ",">;"#, "list = list1<'x', ','>", ""),
            (r#"s ::= "a"; t ::= "b";"#, "s = 'a'; t = 'b'", "`t` cannot be reached"),
            (r#"%token T ::= "t"; s ::= "a";"#, "s = 'a'", "`T` is never used"),
            (r#"%left PLUS; s ::= "a";"#, "s = 'a'", "`PLUS` is no token"),
        ],
    );
}

#[test]
fn textbook() {
    const ANBN: &str = "S = 'a' S 'b' | ε";
    check(
        Notation::Textbook,
        &[
            ("S -> aSb | ε", ANBN, ""),
            ("S ::= aSb | λ", ANBN, ""),
            ("S\u{A0}⟶\u{A0}aSb ∣ ϵ.", ANBN, ""),
            ("$S \\to aSb \\mid \\varepsilon$", ANBN, ""),
            (
                "\\begin{align*}\nS &\\rightarrow \\texttt{a}Sb \\\\\n &\\mid \\lambda\n\\end{align*}",
                ANBN,
                "",
            ),
            ("1. S -> aSb\n(2) S -> epsilon", ANBN, ""),
            ("• S → aSb    (1)\n    → Λ", ANBN, ""),
            ("S -> aSb |\nε\n# a -> b", ANBN, ""),
            ("S -> aSb; S -> eps", ANBN, ""),
            ("P = {S -> aSb, S -> ε}", ANBN, ""),
            ("S -> 'a' S “b” | ''", ANBN, ""),
            ("S -> aSb |", ANBN, "nothing in it"),
            ("S -> aSb / ε", ANBN, "`/` as \"or\""),
            ("Exercise 3\n\nS -> aSb | ε", ANBN, "skipped"),
            ("S -> aSb | ε  // the base case", ANBN, "comment"),
            ("S -> aSb | ε | aSb", ANBN, "already"),
            ("S → aSb | Є", ANBN, ""),
            ("S → a S b | ε   (base case)", ANBN, "comment"),
            ("S → a S b | ε (base)", ANBN, "remark"),
            ("S → a S b | ε base", "S = 'a' S 'b' | 'base'", "beside terminals"),
            ("S → aSb | ε\nS ⇒ aSb\n  ⇒ ab", ANBN, "derivation"),
            ("S → aS | b\nS → aS → ab", "S = 'a' S | 'b' | 'a' S '→' 'ab'", "arrow as a terminal"),
            ("S → a S | null", "S = 'a' S | 'null'", "`null` as a terminal"),
            (
                "D -> 0-7 | x",
                "D = '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | 'x'",
                "as a range",
            ),
            ("S -> aSb | e", "S = 'a' S 'b' | 'e'", "`e` as a terminal"),
            ("E -> E / n\nE -> n", "E = E '/' 'n' | 'n'", "`/` as a terminal"),
            ("S -> aSb | c d", "S = 'a' S 'b' | 'c' 'd'", "several symbols"),
            ("S -> aB | a", "S = 'a' B | 'a'; B = ", "`B` has no rule"),
            ("E → TE’\nE′ → +TE' | ε\nT → n", "E = T E'; E' = '+' T E' | ε; T = 'n'", ""),
            ("S -> A₁X_{a}1\nA₁ -> a\nX_a -> b", "S = A₁ X_a '1'; A₁ = 'a'; X_a = 'b'", ""),
            ("E -> λ x . E | x", "E = 'λ' 'x' '.' E | 'x'", ""),
            ("T -> T -> T | int", "T = T '->' T | 'int'", ""),
            ("S -> id := E ;\nE -> (E) | num", "S = 'id' ':=' E ';'; E = '(' E ')' | 'num'", ""),
            ("D -> 0 | 1 | ... | 3", "D = '0' | '1' | '2' | '3'", ""),
            ("L -> A | ... | C", "L = 'A' | 'B' | 'C'", ""),
            (
                "Sum -> Term + Trem\nTerm -> n",
                "Sum = Term '+' 'Trem'; Term = 'n'",
                "`Trem` has no rule",
            ),
            ("Σ = {id, X}\nS -> idXS | ε", "S = 'id' 'X' S | ε", ""),
        ],
    );
}

#[test]
fn what_surrounds_published_rules() {
    let rules = "s = 'a' t; t = 'b'";
    let heading = "as a heading";
    check(
        Notation::Abnf,
        &[
            ("   s = %x61 t\n\n3.2.  The t rule\n\n   t = %x62", rules, heading),
            ("s := \"/\" 1*t\nt := %x62", "s = '/' t+; t = 'b'", ""),
        ],
    );
    check(
        Notation::W3c,
        &[
            ("[1] s ::= #x61 t\nOther Things\n[2] t ::= 'b'", rules, heading),
            ("[1] s ::= #x61 |\nt\n[2] t ::= 'b'", "s = 'a' | t; t = 'b'", ""),
        ],
    );
    check(
        Notation::Ebnf,
        &[
            ("A.1 Names\ns = 'a', t;\nt = 'b';", rules, heading),
            ("s = IF T END.\nT = \"b\".", "s = 'IF' T 'END'; T = 'b'", "keywords: END, IF"),
            (
                "```ebnf\ns = 'a', t;\n```\n<!--\n```ebnf\ns = 'x';\n```\n-->\n> ```ebnf\n> t = 'b';\n> ```",
                rules,
                "",
            ),
        ],
    );
    check(
        Notation::Yacc,
        &[
            ("%{\nchar *s = \"%}\";\n%}\n%%\ns: 'a' t YYEOF; t: 'b';", rules, ""),
            ("s : 'a' t\n  ;\nt : 'b' ;", rules, ""),
            ("%%\ns: t 'a'; t: 'b' | YYEOF;", "s = t 'a'; t = 'b' | ε", "more can follow"),
        ],
    );
    check(
        Notation::Diagram,
        &[
            ("s:\n>>-a--| t |--><\n\nt\n\n|--b--|", rules, ""),
            ("s:\n  (1)\n>>-a--b--><\n\nNotes:\n1. Only so.", "s = 'a' 'b'", "skipped"),
            ("s:\n>>-+-a-----+-><\n   |   (1) |\n   ‘-b-----’", "s = 'a' | 'b'", ""),
            ("s:\n>>-+-a-+-><", "s = '+' 'a' '+'", "no branch meets it"),
        ],
    );
}

#[test]
fn bnf() {
    check(
        Notation::Bnf,
        &[
            ("<a  b> ::= x <a b>\n< a b > ::= <empty>", "a b = 'x' a b | ε", ""),
            ("<s>\n  ::= if(<s>)\n  |   x <=\n      y", "s = 'if' '(' s ')' | 'x' '<=' 'y'", ""),
            ("<s> ::= 0 | 1\n    A bit is one digit.", "s = '0' | '1'", "skipped"),
            ("<s> ::= 0 | 1   ; binary digits", "s = '0' | '1'", "comment"),
            ("<s> ::= 0 | 2 | ... | 8", "s = '0' | '2' | '4' | '6' | '8'", "steps of 2"),
            ("<s> ::= 0 | 4 | ... | 6", "s = '0' | '4' | '5' | '6'", ""),
            ("<s> ::= A-F", "s = 'A' | 'B' | 'C' | 'D' | 'E' | 'F'", "as a range"),
            ("<s> ::= x <s>... | y", "s = 'x' s+ | 'y'", "ISO's BNF"),
            ("<s> ::= x ... <s> | y", "s = 'x' '...' s | 'y'", "ellipsis as a terminal"),
            ("<s> ::=\n  | x\n  | y", "s = 'x' | 'y'", ""),
            ("<s> → a <t> <t> ::= b\n<t> → c", "s = 'a' t t '::=' 'b'; t = 'c'", ""),
            ("<s> ::= a <t> <t> ::= b", "s = 'a' t; t = 'b'", ""),
            ("Syntax\n\n<s> ::= x\n\nThat is all.", "s = 'x'", "skipped"),
            ("<s> ::= \"x\" [0-2a-b_]*", "s = 'x' ('0' | '1' | '2' | 'a' | 'b' | '_')*", ""),
            ("<s> ::= [ + ] { x }", "s = '+'? 'x'*", "read this as"),
            ("<s> ::= [ ] | [ <s> , x ]", "s = '[' ']' | '[' s ',' 'x' ']'", ""),
            ("<s> ::= (<s>) | {<s>} | ( | )", "s = '(' s ')' | '{' s '}' | '(' | ')'", ""),
            ("<s> ::= { {<s>}* } | x [ y ]", "s = '{' s* '}' | 'x' '[' 'y' ']'", "a group"),
            ("<s> ::= <s>+<s> | <s> || <s> | x", "s = s '+' s | s '||' s | 'x'", ""),
            ("<s> ::= <d>+\n<d> ::= 8 | … | 11", "s = d+; d = '8' | '9' | '10' | '11'", "`+`"),
            ("<s> ::= \" <t> \"\n<t> ::= x", r"s = '\'' t '\''; t = 'x'", "quotes as terminals"),
            (
                r#"<s> ::= ("a" | ‘b’)+ ["\"] {"""} "0".."2";"#,
                r"s = ('a' | 'b')+ '\\'? '\''* ('0' | '1' | '2')",
                "",
            ),
            ("<b> ::= \"<b>\" <b>? \"|\" ; some bold text", "b = '<b>' b? '|'", ""),
            (
                "(* a\n comment *)\nsum ::= sum \"+\" one | one\none ::= \"1\"",
                "sum = sum '+' one | one; one = '1'",
                "",
            ),
        ],
    );
}

#[test]
fn whitespace_is_ignored_only_between_unquoted_terminals() {
    assert!(read("S -> a").resolved.ignores_whitespace);
    assert!(read("<s> ::= a \"|\"").resolved.ignores_whitespace);
    assert!(!read("<s> ::= \"a\"").resolved.ignores_whitespace);
    assert!(!read("<s> ::= a \" \"").resolved.ignores_whitespace);
    let mut exact = Options::default();
    exact.exact = true;
    assert!(!Grammar::from_text("g", "S -> a", &exact).unwrap().resolved.ignores_whitespace);
}

#[test]
fn the_start_rule_follows_the_stated_order() {
    for (text, start) in [
        ("A -> S\nS -> a", "S"),
        ("G = ({S, A}, {a}, A, P)\nS -> a\nA -> S", "A"),
        ("G = ({S, A}, {a}, {S -> a, A -> S}, A)", "A"),
        ("Start symbol: A\nS -> a\nA -> S", "A"),
        ("<a> ::= x\n<b> ::= <a> <c>\n<c> ::= <b> | y", "b"),
        ("<a> ::= x\n<b> ::= <a>\n<c> ::= <a>", "a"),
        (r#"digit ::= "1"; %token N ::= digit+; s ::= N;"#, "s"),
        (r#"%start b; a ::= b; b ::= "x";"#, "b"),
    ] {
        assert_eq!(read(text).starts().next(), Some(start), "{text}");
    }
}

#[test]
fn mistakes_name_their_place_and_cause() {
    let deep = format!("s ::= {}\"a\"{};", "(".repeat(100_000), ")".repeat(100_000));
    let deep_bnf = format!("<s> ::= {}\"a\"{}", "[".repeat(100_000), "]".repeat(100_000));
    let cases: &[(&str, &[&str])] = &[
        ("", &["no rule"]),
        ("s ::= trem;\nterm ::= \"1\" nope;", &["g:1:7", "did you mean `term`", "g:2:14"]),
        ("s ::= \"a\"\nt ::= (\"b\";\nu ::= | \"c\";", &["g:1:7", "`;`", "g:2:7", "g:3:7", "`ε`"]),
        ("s ::= \"a;\nt ::= \"\\d\";", &["g:1:7", "not closed", "g:2:8", "`\\d`"]),
        ("s ::= \"a\"; s ::= \"b\";", &["g:1:12", "defined twice"]),
        ("s ::= x:s x:s => l | () => l;", &["fields"]),
        ("s ::= list<s> p; p<T> ::= T;", &["2 arguments, not 1", "1 argument, not 0"]),
        (
            "%left \"+\" s \"+\"; s ::= s %prec NEG;",
            &["is a rule", "two precedences", "`NEG` has no"],
        ),
        ("%tokn A ::= \"a\"; %start t; s ::= ();", &["did you mean `token`"]),
        ("s ::= f<\"a\">; f<T> ::= T | f<(T T)>;", &["limit of 2000 bytes"]),
        ("s ::= f<s>; f<T> ::= f<(T \"a\")> f<(T \"b\")>;", &["limit of"]),
        (&deep, &["limit of 200"]),
        (&deep_bnf, &["limit of 200"]),
        ("<s> ::= \"a\" | \"b", &["g:1:15", "not closed"]),
        ("<s> ::= [\"a\"", &["g:1:9", "no partner"]),
        ("<s> ::= a | ... | 9", &["g:1:13", "ellipsis"]),
        ("<s> ::= a\n<t ::= b", &["g:2:1", "not one name"]),
        ("S -> aSB\naB -> ab", &["g:2:1", "not context-free"]),
        ("S -> a S B\na B -> a b", &["g:2:1", "not one name"]),
    ];
    for (text, mentions) in cases {
        let error = Grammar::from_text("g", text, &Options::default()).unwrap_err().to_string();
        assert!(mentions.iter().all(|part| error.contains(part)), "{mentions:?}\n{error}");
    }
}

#[test]
fn a_long_chain_of_rules_is_read() {
    let chain =
        |rule: fn(usize) -> String, end: &str| (0..20_000).map(rule).collect::<String>() + end;
    for text in [
        chain(|n| format!("r{n} ::= r{};\n", n + 1), "r20000 ::= ();"),
        chain(|n| format!("<r{n}> ::= <r{}>\n", n + 1), "<r20000> ::= a"),
        chain(|n| format!("A{n} -> aA{}, ", n + 1), "A20000 -> a"),
    ] {
        let grammar = read(&text);
        assert_eq!((grammar.resolved.rules.len(), grammar.warnings.len()), (20_001, 0));
    }
}

#[test]
fn no_text_makes_a_reader_panic() {
    let pieces: Vec<_> =
        "S A' a b 0 9 é ε λ -> → ::= <s> ⟨t⟩ < > | | / ( ) [ ] { } * + ? , ; . ... … \
        \" ' “ ’ \\ \\to \\text{ \\begin $ _ _{ // /* */ (* *) # % %token %prec %left r\" => : = P \
        1. [0-9] list start \u{A0} \u{200B}"
            .split(' ')
            .chain([" ", " ", " ", "  ", "\n", "\n", "\nS -> ", "\n<s> ::= ", "\ns ::= "])
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut accepted = 0;
    for round in 0..12_000 {
        let (notation, head) = [
            (Notation::Naur, "s ::= "),
            (Notation::Bnf, "<s> ::= "),
            (Notation::Textbook, "S -> "),
        ][round % 3];
        let mut text = if random.u8(..4) > 0 { head } else { "" }.to_owned();
        text.extend((0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]));
        let mut options = Options::default();
        options.notation = random.bool().then_some(notation);
        let outcome = std::panic::catch_unwind(|| match Grammar::from_text("g", &text, &options) {
            Ok(grammar) => {
                for warning in grammar.warnings() {
                    warning.check_plain_form();
                }
                true
            }
            Err(error) => {
                for report in error.reports() {
                    report.check_plain_form();
                }
                false
            }
        });
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("{text:?} as {options:?}")));
    }
    assert!(accepted > 1_000, "only {accepted} texts were grammars");
}
