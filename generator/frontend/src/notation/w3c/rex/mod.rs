//! What the REx parser generator adds to the W3C's EBNF, after a line `<?TOKENS?>`.
//!
//! REx tries only the tokens that its parser expects, so all tokens are contextual. A name may be both a
//! rule and a token, and one definition may serve several tokens.
//!
//! | part | does |
//! | --- | --- |
//! | `characters` | Applies the valid characters and their equivalences. |
//! | `tokens` | Makes a token of each terminal, with its delimiters and preferences. |
//! | `whitespace` | Makes skips of the rules that are marked `ws: definition`. |
//! | `explicit` | Works `ws: explicit` into the rules. |

mod characters;
mod explicit;
mod tokens;
mod whitespace;

use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::Read;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::syntax::{Expr, Grammar, Rule};
use characters::Characters;
use std::collections::{HashMap, HashSet};

/// What a file says beyond its rules. A terminal is a literal or a name.
#[derive(Default)]
pub(super) struct Declarations {
    /// Each terminal that wins a tie, with the one that it beats.
    pub(super) preferences: Vec<(Expr, Expr)>,
    /// Each terminal of a `\\`, with the rule that must follow it.
    pub(super) delimiters: Vec<(Expr, Expr)>,
    /// The two sides of each `==`.
    pub(super) equivalences: Vec<(Expr, Expr)>,
    /// The lexical rules that take their shortest match.
    pub(super) shortest: HashSet<String>,
    /// The body of the rule `.`.
    pub(super) valid: Option<Expr>,
    /// For the place of each `[^…]` and `.`, the characters that it leaves out.
    pub(super) complements: HashMap<Span, CharSet>,
    /// For each name such as `'*'^Wildcard`, what stands before the caret.
    pub(super) marked: HashMap<String, Expr>,
    /// The file has a sign that only REx has. Others borrow just the line `<?TOKENS?>`.
    pub(super) has_own_signs: bool,
}

/// The two sections of a file.
pub(super) struct Sections {
    pub(super) syntax: Grammar,
    pub(super) lexical: Vec<Rule>,
    /// The bodies of the skips in each.
    pub(super) syntax_skips: Vec<Expr>,
    pub(super) lexical_skips: Vec<Expr>,
}

pub(super) fn assemble(
    mut sections: Sections,
    declarations: &Declarations,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Grammar> {
    let characters = Characters::new(&mut sections, declarations)?;
    characters.apply(&mut sections, declarations);
    let mut grammar = tokens::make(sections, declarations, &characters, warnings)?;
    let has_lexer = !grammar.tokens.is_empty() || !grammar.skips.is_empty();
    let parsed = whitespace::make_skips(&mut grammar);
    if declarations.has_own_signs && !grammar.skips.is_empty() {
        explicit::apply(&mut grammar, &parsed, warnings);
    }
    if has_lexer {
        grammar.all_contextual = Some(Span::TOP);
        grammar.has_ordered_tokens = true;
    }
    Ok(grammar)
}
