//! Giving rules and tokens names that a notation can spell.

use crate::grammar::Grammar;
use std::collections::HashSet;

/// Longer names are cut off.
const MAX_LENGTH: usize = 100;

/// What a notation allows in a name.
pub struct NameStyle {
    /// Takes the place of each run of characters that are not allowed.
    pub joiner: &'static str,
    /// The characters that are allowed besides letters and digits.
    pub punctuation: &'static str,
    pub is_ascii_only: bool,
    pub ignores_case: bool,
    pub reserved: &'static [&'static str],
    /// Goes before a name that begins with a digit, in place of the word `rule`.
    pub digit_prefix: Option<&'static str>,
    /// A name may be `[p,X,q]`, as the rules of a pushdown automaton are called.
    pub allows_triples: bool,
}

impl NameStyle {
    pub const USUAL: Self = Self {
        joiner: "_",
        punctuation: "-_",
        is_ascii_only: false,
        ignores_case: false,
        reserved: &[],
        digit_prefix: None,
        allows_triples: false,
    };

    /// Renames what needs it, and keeps all names apart.
    pub fn apply(&self, grammar: &mut Grammar) {
        let spelled = |symbol| (symbol, self.spell(&grammar.name(symbol).text));
        let mut wishes: Vec<_> = grammar.symbols().map(spelled).collect();
        // A name that can stay as it is has the first claim.
        wishes.sort_by_key(|(symbol, wish)| grammar.name(*symbol).text != *wish);
        let mut taken = HashSet::new();
        for (symbol, wish) in wishes {
            let mut name = wish.clone();
            for number in 2.. {
                if taken.insert(if self.ignores_case { name.to_lowercase() } else { name.clone() })
                {
                    break;
                }
                name = format!("{wish}{number}");
            }
            grammar.name_mut(symbol).text = name;
        }
    }

    pub fn spell(&self, name: &str) -> String {
        if self.allows_triples && is_triple(name) {
            return name.to_owned();
        }
        let name = if self.punctuation.contains('\'') {
            name.replace('′', "'")
        } else {
            name.replace(['\'', '′'], " prime ")
        };
        let is_allowed = |next: char| {
            next.is_alphanumeric() && (next.is_ascii() || !self.is_ascii_only)
                || self.punctuation.contains(next)
        };
        let words = name.split(|next| !is_allowed(next));
        let words = words.map(|word| word.trim_matches('-').replace("--", "-"));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
        let name: String = words.join(self.joiner).chars().take(MAX_LENGTH).collect();
        let name = name.trim_end_matches(['-', ' ']);
        let is_reserved = name == "ε" || self.reserved.contains(&name);
        match self.digit_prefix {
            _ if name.is_empty() => "rule".to_owned(),
            Some(prefix) if name.starts_with(char::is_numeric) => format!("{prefix}{name}"),
            _ if is_reserved || !name.starts_with(char::is_alphabetic) => {
                format!("rule{}{name}", self.joiner)
            }
            _ => name.to_owned(),
        }
    }
}

fn is_triple(name: &str) -> bool {
    let inside = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or_default();
    inside.starts_with(char::is_alphanumeric)
        && inside.len() < MAX_LENGTH
        && inside.chars().all(|next| next.is_alphanumeric() || ",_'$#⊥+*()".contains(next))
}
