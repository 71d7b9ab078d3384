//! Turns any name in a grammar into a Rust identifier.
//!
//! A name is first split into words, which are then joined in the case that Rust expects. The
//! result is ASCII, because the lints against other identifiers can only be allowed for a whole
//! crate.

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use naur_compiler::support::punctuation::character_name;
use proc_macro2::{Ident, Span};
use std::collections::HashMap;

/// A name is cut off after this many characters.
const MAX_CHARACTERS: usize = 64;

/// The keywords of every edition that can be written as raw identifiers.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

#[derive(Clone, Copy)]
pub(crate) enum Case {
    Snake,
    Camel,
    ScreamingSnake,
}

impl Case {
    pub(crate) fn apply(self, words: &str) -> String {
        let name = match self {
            Self::Snake => words.to_snake_case(),
            Self::Camel => words.to_upper_camel_case(),
            Self::ScreamingSnake => words.to_shouty_snake_case(),
        };
        match name.as_str() {
            "" => self.apply("unnamed"),
            // These keywords cannot be raw identifiers.
            "self" | "Self" | "super" | "crate" => name + "_",
            _ if name.starts_with(|first: char| first.is_ascii_digit()) => format!("_{name}"),
            _ => name,
        }
    }

    fn separator(self) -> &'static str {
        match self {
            Self::Snake | Self::ScreamingSnake => "_",
            Self::Camel => "",
        }
    }
}

/// Hands out identifiers that differ from one another.
pub(crate) struct Namespace {
    case: Case,
    /// For each name that is taken, the last number that was tried as its suffix.
    taken: HashMap<String, usize>,
}

impl Namespace {
    pub(crate) fn new(case: Case) -> Self {
        Self { case, taken: HashMap::new() }
    }

    pub(crate) fn reserve(&mut self, name: &Ident) {
        self.taken.insert(name.to_string(), 1);
    }

    /// An identifier made of these words. If that is taken, it gets a number, starting from 2.
    pub(crate) fn add(&mut self, words: &str) -> Ident {
        let base = self.case.apply(words);
        let mut name = base.clone();
        while self.taken.contains_key(&name) {
            let suffix = self.taken.entry(base.clone()).or_default();
            *suffix += 1;
            name = format!("{base}{}{suffix}", self.case.separator());
        }
        self.taken.insert(name.clone(), 1);
        if KEYWORDS.contains(&name.as_str()) {
            Ident::new_raw(&name, Span::call_site())
        } else {
            Ident::new(&name, Span::call_site())
        }
    }
}

/// The variable for a field, which is spelled as the user spelled it wherever Rust allows that.
pub(crate) fn variable_name(field: &str, span: Span) -> Ident {
    let name = field.replace('-', "_");
    if KEYWORDS.contains(&name.as_str()) {
        return Ident::new_raw(&name, span);
    }
    let valid = syn::parse_str::<Ident>(&name).is_ok();
    Ident::new(&if valid { name } else { Case::Snake.apply(&words_of_name(field)) }, span)
}

/// The words of a rule's name, a label or a field: `if-stmt` is "if stmt", and `E′` is "E prime".
pub(crate) fn words_of_name(name: &str) -> String {
    let mut words = String::new();
    for character in name.chars().take(MAX_CHARACTERS) {
        match character {
            '\'' | '′' | '’' => words.push_str(" prime "),
            '″' => words.push_str(" prime prime "),
            '₀'..='₉' => words.push_str(&(u32::from(character) - u32::from('₀')).to_string()),
            _ if character.is_ascii_alphanumeric() => words.push(character),
            _ if character.is_alphanumeric() => words.push_str(&code_point_word(character)),
            _ => words.push(' '),
        }
    }
    words
}

/// The words for a literal: `"<="` is "less equals".
pub(crate) fn words_of_literal(text: &str) -> String {
    let has_letters = text.chars().any(|character| character.is_ascii_alphabetic());
    let mut words = String::new();
    for character in text.chars().take(MAX_CHARACTERS) {
        if has_letters && matches!(character, '_' | ' ') {
            words.push(' ');
        } else if let Some(name) = character_name(character) {
            words.extend([" ", name, " "]);
        } else if character.is_ascii_alphanumeric() {
            words.push(character);
        } else {
            words.push_str(&code_point_word(character));
        }
    }
    words
}

fn code_point_word(character: char) -> String {
    format!(" u{:x} ", u32::from(character))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_names_become_distinct_identifiers() {
        let mut namespace = Namespace::new(Case::Snake);
        let names = ["if-stmt", "if stmt", "if_stmt_2", "E′", "A₁", "type", "self", "2d", "α", "+"];
        let identifiers = names.map(|name| namespace.add(&words_of_name(name)).to_string());
        let expected = [
            "if_stmt",
            "if_stmt_2",
            "if_stmt_2_2",
            "e_prime",
            "a1",
            "r#type",
            "self_",
            "_2d",
            "u3b1",
            "unnamed",
        ];
        assert_eq!(identifiers, expected);
    }

    #[test]
    fn punctuation_is_spelled_out() {
        let constant = |text| Case::ScreamingSnake.apply(&words_of_literal(text));
        assert_eq!(
            ["<=", "~", "\t", "end_if", "_", "#if"].map(constant),
            ["LESS_EQUALS", "TILDE", "TAB", "END_IF", "UNDERSCORE", "HASH_IF"]
        );
    }
}
