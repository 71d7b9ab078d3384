//! Grammars with so many letters or keywords that their tables are stored in a shorter form.

use crate::compile;
use naur_generator::Engine;

/// Every other character from here on is a letter of its own.
const FIRST_LETTER: u32 = 0x4E00;
const LETTERS: u32 = 300;

#[test]
fn classes_share_the_letters_that_a_grammar_lists() {
    let character = |offset| char::from_u32(FIRST_LETTER + offset).unwrap();
    let letters: Vec<_> = (0..LETTERS).map(|it| format!("'{}'", character(2 * it))).collect();
    let quotes = "!#$%&*+,-./:;=?@^_|~";
    let quoted = |quote| format!(" | '{quote}' [^#x{:x}] '{quote}'", u32::from(quote));
    let source = format!(
        "s ::= '<' letter '>'{}\nletter ::= {}",
        String::from_iter(quotes.chars().map(quoted)),
        letters.join(" | ")
    );
    for engine in [Engine::Ll, Engine::Lr, Engine::Glr] {
        let parser = compile("g.ebnf", &source, engine, 1).unwrap();
        for offset in 0..2 * LETTERS {
            let (inner, quote) =
                (character(offset), &quotes[offset as usize % quotes.len()..][..1]);
            let text = format!("{quote}{inner}{quote}");
            let tree = parser.parse(&text).unwrap();
            assert_eq!(tree.sexpr(), format!(r#"(s "{quote}" "{inner}" "{quote}")"#));
            assert_eq!(parser.parse(&format!("<{inner}>")).is_ok(), offset % 2 == 0);
            assert!(parser.parse(&quote.repeat(3)).is_err());
        }
        let productions = parser.to_rust().matches("Outline(").count();
        assert!(productions < 4 * LETTERS as usize, "{productions}");
    }
}

#[test]
fn rows_that_differ_in_one_keyword_take_little_room() {
    const WORDS: usize = 250;
    let words: Vec<_> = (0..WORDS).map(|word| format!("\"w{word}\"")).collect();
    let contexts: Vec<_> =
        (0..WORDS).map(|it| format!("\"c{it}\" word | \"c{it}\" \"x{it}\"")).collect();
    let source =
        format!("%skip \" \"; s ::= {}; word ::= {};", contexts.join(" | "), words.join(" | "));
    let parser = compile("g.naur", &source, Engine::Lr, 1).unwrap();
    for context in 0..WORDS {
        for word in [0, context, WORDS - 1] {
            let text = format!("c{context} w{word}");
            let tree = parser.parse(&text).unwrap();
            assert_eq!(tree.root().children().last().unwrap().alternative(), Some(word));
            assert_eq!(parser.validate(&format!("c{context} x{word}")).is_ok(), word == context);
        }
        assert_eq!(
            parser.validate(&format!("c{context} ?")).unwrap_err().expected().len(),
            WORDS + 1
        );
    }
    let rust = parser.to_rust();
    let tables = &rust[rust.find("LrTables::new").unwrap()..];
    assert!(tables.matches(',').count() < WORDS * WORDS / 2);
}
