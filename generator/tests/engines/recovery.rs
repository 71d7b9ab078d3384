//! Recovery on random grammars and texts.

use crate::support::coverage::Coverage;
use crate::support::{random, seeds};
use crate::{compile, compile_model};
use naur_generator::Engine;
use naur_runtime::{Tree, Visit};

pub fn printed_back(tree: &Tree) -> String {
    let token = |visit| {
        if let Visit::Token(token) = visit {
            Some([token.skipped_before(), token.text()].concat())
        } else {
            None
        }
    };
    tree.walk().filter_map(token).chain([tree.skipped_at_end().to_owned()]).collect()
}

#[test]
fn any_text_gets_a_tree_that_prints_it_back() {
    let mut repaired = Coverage::new("texts that get a tree despite errors", 0.42);
    for (seed, mut rng) in seeds(200) {
        let model = random::grammar(&mut rng);
        let parser = compile_model(&model, Engine::Auto, 2).unwrap();
        let texts = random::texts(&model, 6, &mut rng);
        let has_words = texts.iter().any(|text| parser.validate(text).is_ok());
        for text in texts.iter().cloned().chain([texts.concat()]) {
            let (recovered, case) = (
                parser.parse_recovering(&text),
                format!("seed {seed} on {text:?}:\n{}", model.source()),
            );
            assert_eq!(
                recovered.errors.first().map(ToString::to_string),
                parser.validate(&text).err().map(|error| error.to_string()),
                "{case}"
            );
            assert!(recovered.errors.is_sorted_by_key(|error| error.span().start), "{case}");
            repaired.record(seed, recovered.tree.is_some() && !recovered.errors.is_empty());
            assert!(recovered.tree.is_some() || !has_words, "{case}");
            assert!(recovered.tree.is_none_or(|tree| printed_back(&tree) == text), "{case}");
        }
    }
    repaired.assert_floor();
}

#[test]
fn small_repairs_come_first_and_skipping_after() {
    let parser =
        compile("json.naur", include_str!("../../../examples/json/json.naur"), Engine::Auto, 1)
            .unwrap();
    let recover = |text: &str| {
        let recovered = parser.parse_recovering(text);
        (recovered.errors.len(), recovered.tree.unwrap().sexpr().replace("(value ", "("))
    };
    assert_eq!(recover("[1 2]"), (1, r#"("[" ("1") (missing ",") ("2") "]")"#.to_owned()));
    assert_eq!(
        recover("[1, ? ? ? 2, 3]"),
        (1, r#"("[" ("1") "," ((error "? ? ?") "2") "," ("3") "]")"#.to_owned())
    );
    assert_eq!(recover("[[1, 2, 3 4, 5], 6, 7, , 8]").0, 2);
    assert_eq!(recover(&"[".repeat(20_000)).0, 1);
    assert_eq!(recover(&format!("[{}1]", "1, 2, 3 4, ".repeat(2000))).0, 2000);
}

#[test]
fn a_stray_closing_bracket_hides_no_later_error() {
    let parser =
        compile("json.naur", include_str!("../../../examples/json/json.naur"), Engine::Auto, 1)
            .unwrap();
    let start = r#"{ "a" : [ 1 , { "b" : [ ] } , 2 ] , "c" : { "d" : 3 } , "e" : 4"#;
    let tokens: Vec<_> = start.split(' ').collect();
    let end = r#", "f" : 5 , "g" : 6 , "h" : [ 7 , 8 9 ] , "i" : 0 }"#;
    let mut hidden = Vec::new();
    for stray in ["}", "]", "} }", "] ]", "] }", "} ]", "} } }", "} , }", "] } ] }"] {
        for at in 0..=tokens.len() {
            let text =
                format!("{} {stray} {} {end}", tokens[..at].join(" "), tokens[at..].join(" "));
            let errors = parser.parse_recovering(&text).errors;
            if errors.iter().all(|error| error.found() != Some("9")) {
                hidden.push(text);
            }
        }
    }
    assert!(hidden.is_empty(), "{} {hidden:#?}", hidden.len());
}

#[test]
fn an_error_just_after_a_stray_closing_bracket_is_reported() {
    let grammar = r#"%skip " "; %token N ::= r"[a-z]+";
        program ::= statement*; statement ::= N "=" N ";" | "{" statement* "}";"#;
    let parser = compile("blocks.naur", grammar, Engine::Auto, 1).unwrap();
    for (text, expected) in [
        ("a=b; } c=; d=e; f g;", &["}", ";", "g"][..]),
        ("{ a=b; }} c=; { d=; }", &["}", ";", ";"]),
        ("}}} a=; b=c; d=;", &["}", ";", ";"]),
    ] {
        let errors = parser.parse_recovering(text).errors;
        let found: Vec<_> = errors.iter().filter_map(|error| error.found()).collect();
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn an_error_names_the_comment_or_string_that_never_ends() {
    let source = r#"%skip r"\s+|/\*(?s:.*?)\*/"; %token TEXT ::= r"'[^'\n]*'"; %token N ::= r"[0-9]+(\.[0-9]+)?";
        e ::= t (("/" | "*") t)*; t ::= N "'"? | TEXT | "*" t;"#;
    let parser = compile("g.naur", source, Engine::Auto, 1).unwrap();
    let message = |text| {
        let message = parser.validate(text).unwrap_err().to_string();
        assert_eq!(parser.parse_recovering(text).errors[0].to_string(), message);
        message
    };
    let comment = r#"the comment or string that begins with "/*" at 1:3 never ends"#;
    for text in ["1 /* 2 *\n3 note", "1 /*", "1 /* é"] {
        assert!(message(text).ends_with(comment), "{}", message(text));
    }
    assert!(message("1 / '2 * 3\n").ends_with(r#"begins with "'2" at 1:5 never ends"#));
    for text in ["1 /* 2 */ 3", "1.", "1' /\n2 3"] {
        assert!(!message(text).contains("never ends"), "{}", message(text));
    }
}

#[test]
fn the_search_for_closing_tokens_ends_where_rules_have_cycles() {
    let source = r#"s ::= s | (s s u | t*) u+ | (); t ::= ">" ">" u* | t* "a" ">" | (); u ::= ();"#;
    let parser = compile("g.naur", source, Engine::Auto, 1).unwrap();
    assert_eq!(parser.parse_recovering(">>a++a").errors[0].column(), 4);
    let parser = compile("g.naur", r#"s ::= () | "b" s | s;"#, Engine::Auto, 1).unwrap();
    let text = "babbbabbcbbbbb?babbbbb";
    assert_eq!(printed_back(&parser.parse_recovering(text).tree.unwrap()), text);
}

#[test]
fn there_is_a_tree_even_where_trials_lose_every_parse() {
    let source = r#"S ::= (S*)+ B | A B; A ::= (B+)+ S | "c"* S S? | S "b"? (B?)*; B ::= (S+)+ S | ε | B "a"? B;"#;
    let parser = compile("g.naur", source, Engine::Auto, 2).unwrap();
    assert_eq!(printed_back(&parser.parse_recovering("d").tree.unwrap()), "d");
}

#[test]
fn a_bracket_is_known_by_its_text_whatever_it_is_called() {
    let unclosed = |source: &str, text: &str| {
        let parser = compile("g.naur", source, Engine::Auto, 1).unwrap();
        parser.validate(text).unwrap_err().unclosed().map(|span| span.start)
    };
    assert_eq!(unclosed(r#"s ::= "(" s ")" | "x";"#, "((x)"), Some(0));
    let named =
        r#"%token OPEN "an opener" ::= "["; %token CLOSE ::= "]"; s ::= OPEN s CLOSE | "x";"#;
    assert_eq!(unclosed(named, "[[x"), Some(1));
    let in_mode = r#"%token A ::= "{" => push(m); %token B in m ::= "}" => pop; s ::= "x" A B;"#;
    assert_eq!(unclosed(in_mode, "x{"), Some(1));
    assert_eq!(unclosed(r#"%token ANY ::= r"[()]"; s ::= ANY ANY;"#, "("), None);
}

#[test]
fn what_was_typed_is_completed_and_not_deleted() {
    let source = r#"%skip " "; %token N ::= r"[a-z]+"; s ::= block*; block ::= "{" (e ";" | block)* "}";
        e ::= e "." N | e "(" list<e, ",">? ")" | "[" list<e, ","> "]" | N | "0";"#;
    for steering in ["", "%contextual;"] {
        let parser = compile("g.naur", &format!("{source} {steering}"), Engine::Auto, 1).unwrap();
        for (text, wanted) in [
            ("{ a. }", "{a.N;}"),
            ("{ f( }", "{f();}"),
            ("{ a.", "{a.N;}"),
            ("{ f(", "{f();}"),
            ("{ f(g([a. ; b; }", "{f(g([a.N]));b;}"),
            ("{ f(a, } { b. }", "{f(a,N);}{b.N;}"),
            ("{ [a. [0]]; }", "{[a.N,[0]];}"),
            ("{ a. {b;} }", "{a.N;{b;}}"),
            ("{ a. ; b( ; }", "{a.N;b();}"),
            ("{ a ] ; b; }", "{a<]>;b;}"),
        ] {
            let mut repaired = String::new();
            for visit in parser.parse_recovering(text).tree.unwrap().walk() {
                match visit {
                    Visit::Token(it) if it.is_missing() => repaired += it.name().trim_matches('"'),
                    Visit::Token(it) if it.is_error() => repaired += &format!("<{}>", it.text()),
                    Visit::Token(it) => repaired += it.text(),
                    _ => {}
                }
            }
            assert_eq!(repaired, wanted, "{text} {steering}");
        }
    }
}
