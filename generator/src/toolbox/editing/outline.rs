//! The names in one file of a grammar.

use crate::toolbox::marks::{Mark, MarkKind, Outline};
use crate::toolbox::native;
use naur_compiler::expr::Name;
use naur_compiler::options::Notation;
use naur_compiler::source::{Source, Span};
use naur_compiler::syntax::{self, Atom, RuleKind, Yield};
use naur_frontend::notation;
use std::collections::HashSet;
use std::ops::Range;

impl Outline {
    /// Outlines a file that is called `name`. A `.naur` file has an outline whatever its mistakes,
    /// and any other only if its syntax is right.
    pub fn new(name: &str, text: &str) -> Option<Self> {
        if name.ends_with(".naur") {
            return Some(native::outline(text));
        }
        if let Some(names) = notation::antlr_names(text, Span::TOP.file) {
            let kinds = [
                (names.rules, MarkKind::Rule),
                (names.tokens, MarkKind::Token),
                (names.uses, MarkKind::Use),
                (names.modes, MarkKind::Mode),
            ];
            return Some(of_names(kinds, names.imports, text, false));
        }
        let source = Source::new(name, text);
        let document = notation::read(&source, Span::TOP.file, None, &mut Vec::new()).ok()?;
        Some(match document.notation {
            Notation::Naur if !name.ends_with(".md") => native::outline(text),
            // Their rules are naur's own, and have no place in the text.
            Notation::Fa | Notation::Pda | Notation::Regex => Self::default(),
            _ => of_rules(&document.grammar, text),
        })
    }

    /// The outline of a text after an edit, without the marks that the edit touched.
    #[must_use]
    pub fn after_edit(&self, old: &str, new: &str) -> Self {
        let prefix = old.bytes().zip(new.bytes()).take_while(|(one, other)| one == other).count();
        let ends = old.bytes().skip(prefix).rev().zip(new.bytes().skip(prefix).rev());
        let edit_end = old.len() - ends.take_while(|(one, other)| one == other).count();
        let moved = |mark: &Mark| {
            let Range { start, end } = mark.range;
            let range = match () {
                () if end <= prefix => start..end,
                () if start >= edit_end => {
                    start + new.len() - old.len()..end + new.len() - old.len()
                }
                () => return None,
            };
            Some(Mark { statement: range.clone(), range, ..mark.clone() })
        };
        Self { marks: self.marks.iter().filter_map(moved).collect(), ..self.clone() }
    }
}

fn of_rules(grammar: &syntax::Grammar, text: &str) -> Outline {
    // The places of core rules are in a text of naur's own.
    let own = || grammar.rules.iter().filter(|rule| !matches!(rule.kind, RuleKind::Core));
    let written = own()
        .filter(|rule| matches!(rule.kind, RuleKind::Written) && !rule.alternatives.is_empty());
    let rules = written.map(|rule| rule.name.clone()).collect();
    let tokens = grammar.tokens.iter().map(|token| token.name.clone()).collect();

    let mut uses: Vec<_> = own().flat_map(syntax::Rule::mentions).collect();
    uses.extend(grammar.lexical_bodies().flat_map(syntax::Expr::mentions));
    let ruled = own().flat_map(|rule| &rule.alternatives).filter_map(|it| it.precedence.as_ref());
    for operand in grammar.precedence.iter().flat_map(|level| &level.members).chain(ruled) {
        if let Atom::Name(name) = &operand.atom {
            uses.push(Name::new(name, operand.span));
        }
    }
    for rule in &grammar.scanning.rules {
        if let Yield::Token(name) | Yield::Quoted(name) = &rule.yields {
            uses.push(name.clone());
        }
    }
    let declared =
        grammar.starts.iter().chain(&grammar.leaves).chain(&grammar.scanning.tokens_at_end);
    uses.extend(declared.chain(&grammar.further_mentions).cloned());
    // Exceptions and prose stand as rules, but are no names.
    let made_up =
        own().filter(|rule| matches!(rule.kind, RuleKind::Prose | RuleKind::Exception(_)));
    let made_up: HashSet<_> = made_up.map(|rule| &rule.name.text).collect();
    uses.retain(|name| !made_up.contains(&name.text));

    let imports = grammar.imports.iter().map(|path| path.text.clone()).collect();
    of_names(
        [(rules, MarkKind::Rule), (tokens, MarkKind::Token), (uses, MarkKind::Use)],
        imports,
        text,
        grammar.conventions.names_ignore_case,
    )
}

/// If two names have one place, the earlier kind counts.
fn of_names(
    kinds: impl IntoIterator<Item = (Vec<Name>, MarkKind)>,
    imports: Vec<String>,
    text: &str,
    in_any_case: bool,
) -> Outline {
    let mut marks = Vec::new();
    for (names, kind) in kinds {
        marks.extend(names.into_iter().filter_map(|name| {
            let range = spelling(&name, text, in_any_case)?;
            Some(Mark { statement: range.clone(), range, kind, name: name.text })
        }));
    }
    marks.sort_by_key(|mark| mark.range.start);
    marks.dedup_by_key(|mark| mark.range.start);
    Outline { marks, imports, is_native: false }
}

/// Where a name is spelled, without brackets such as those of `<a>`. Its spacing may differ there. A
/// name that a reader made up is not written at its place.
fn spelling(name: &Name, text: &str, in_any_case: bool) -> Option<Range<usize>> {
    let written = text.get(name.span.range())?;
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let starts =
        written.char_indices().map(|(at, _)| at).filter(|&at| !written[..at].ends_with(is_word));
    starts.map(|at| written[at..].trim_start()).find_map(|from| {
        let mut rest = from;
        for word in name.text.split_whitespace() {
            let (first, later) = rest.trim_start().split_at_checked(word.len())?;
            rest = (first == word || in_any_case && first.eq_ignore_ascii_case(word))
                .then_some(later)?;
        }
        Some(name.span.end - from.len()..name.span.end - rest.len()).filter(|it| !it.is_empty())
    })
}
