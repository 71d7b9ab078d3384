//! Writes all the rules of a grammar as diagrams in text.

use crate::cfg::RuleId;
use crate::diagnostic::Diagnostic;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{Grammar, Rule, RuleKind};
use crate::notation::common::names::NameStyle;
use crate::notation::common::writer::line_comments;
use crate::notation::informal::print::Text;
use crate::syntax_diagram::{Track, Tracks, draw};
use std::cell::Cell;
use std::collections::HashSet;

const ABILITIES: Abilities =
    Abilities { classes: true, any_case: true, counts: false, lists: true, patterns: true };
const NAMES: NameStyle = NameStyle { punctuation: "-_'", ..NameStyle::USUAL };

/// Prose has nothing to draw, and a split operator is drawn as the literal that it stands for.
pub fn has_diagram(rule: &Rule) -> bool {
    !matches!(rule.kind, RuleKind::Prose | RuleKind::SplitOperator { .. })
}

/// A token stands as its name.
pub fn print(grammar: &Grammar) -> Result<Text, Diagnostic> {
    print_some(grammar, &|_| true)
}

pub fn print_some(
    grammar: &Grammar,
    is_wanted: &dyn Fn(RuleId) -> bool,
) -> Result<Text, Diagnostic> {
    let original = grammar;
    let mut grammar = original.spelled_out(ABILITIES)?;
    NAMES.apply(&mut grammar);
    // Prose has no diagram to link its name to, so it is shown in the author's words.
    for (id, rule) in original.rules.entries().filter(|(_, rule)| rule.kind == RuleKind::Prose) {
        grammar.rules[id].name = rule.name.clone();
    }
    let names: HashSet<_> = grammar.symbols().map(|it| grammar.name(it).text.as_str()).collect();
    let has_bare_terminal = Cell::new(false);
    let is_bare = |text: &str| {
        let is_plain = |next: char| next.is_alphanumeric() || "(),;=*/:!?&%^~{}@#$_".contains(next);
        let is_bare =
            grammar.ignores_whitespace && text.chars().all(is_plain) && !names.contains(text);
        if is_bare {
            has_bare_terminal.set(true);
        }
        is_bare
    };
    let tracks = Tracks { grammar: &grammar, is_bare: &is_bare };
    let mut diagrams = Vec::new();
    for (_, rule) in
        grammar.rules.entries().filter(|&(id, rule)| has_diagram(rule) && is_wanted(id))
    {
        let mut track = tracks.of_rule(rule);
        mark_own_name(&mut track, &rule.name.text);
        diagrams.push(format!(
            "{}{}:\n{}",
            line_comments(&rule.docs.text, "//"),
            rule.name.text,
            draw(&track)
        ));
    }
    Ok(Text { text: diagrams.join("\n"), ignores_whitespace: has_bare_terminal.get() })
}

/// A diagram that begins with its own name would be read as beginning with a keyword, so that name
/// is put between bars. Tells whether the track has anything on it.
fn mark_own_name(track: &mut Track, own: &str) -> bool {
    match track {
        Track::Name(name) if name == own => *name = format!("| {own} |"),
        Track::Row(parts) => return parts.iter_mut().any(|part| mark_own_name(part, own)),
        _ => {}
    }
    true
}
