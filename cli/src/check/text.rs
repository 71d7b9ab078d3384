//! The report for people.

use super::findings::{Findings, has_rules};
use crate::load::Loaded;
use naur_generator::{
    AmbiguitySearch, Classification, Engine, Form, Grammar, Linearity, Lookahead, RuleSets,
};
use std::io::{self, Write};

/// The most rules that a line names.
const MAX_NAMES: usize = 12;
/// The most normal forms on one line.
const MAX_FORMS: usize = 5;
const MAX_CONFLICTS: usize = 50;

pub(super) fn write(findings: &Findings, out: &mut impl Write) -> io::Result<()> {
    let Findings {
        loaded: Loaded { grammar, parser, .. },
        classes,
        conflicts,
        max_k,
        sets,
        table,
        ..
    } = findings;
    let engine = match parser.engine() {
        Engine::Dfa => format!("dfa, and {} for trees", parser.tree_engine()),
        engine => engine.to_string(),
    };
    let class_rows = ClassRows::new(grammar, classes, *max_k);
    if has_rules(grammar) {
        write_rows(&class_rows.all(), out)?;
        let details = [
            ("normal forms", forms(&grammar.normal_forms())),
            ("undefined", names(&grammar.missing_names())),
            ("nullable", names(&classes.nullable_rules())),
            ("left recursive", names(&classes.left_recursive_rules())),
            ("cyclic", names(&classes.cyclic_rules())),
            ("useless", names(&classes.useless_rules())),
            ("engine", engine),
            ("why", parser.reason()),
        ];
        write_rows(&details, out)?;
    } else {
        write_rows(&[class_rows.notation], out)?;
        write_rows(&automaton_rows(findings), out)?;
        write_rows(&[class_rows.language, ("engine", engine)], out)?;
    }
    write_rows(&[("ambiguity", ambiguity(findings))], out)?;
    for conflict in conflicts.iter().take(MAX_CONFLICTS) {
        let report = conflict.report(grammar).to_string();
        writeln!(out, "\n{}", report.strip_prefix("warning: ").unwrap_or(&report))?;
    }
    if let Some(more @ 1..) = conflicts.len().checked_sub(MAX_CONFLICTS) {
        writeln!(out, "\nand {more} more conflicts, which --json lists")?;
    }
    if let Some(sets) = sets {
        writeln!(out)?;
        for RuleSets { rule, first, .. } in sets {
            writeln!(out, "FIRST({rule}) = {{ {} }}", first.join(", "))?;
        }
        writeln!(out)?;
        for RuleSets { rule, follow, .. } in sets {
            writeln!(out, "FOLLOW({rule}) = {{ {} }}", follow.join(", "))?;
        }
    }
    if let Some(table) = table {
        write!(out, "\n{table}")?;
    }
    Ok(())
}

pub(super) fn write_rows(rows: &[(&str, String)], out: &mut impl Write) -> io::Result<()> {
    for (label, value) in rows {
        if !value.is_empty() {
            // Labels are ASCII, so padding by characters lines the values up.
            writeln!(out, "{label:<16}{}", value.replace('\n', &format!("\n{:16}", "")))?;
        }
    }
    Ok(())
}

pub(super) fn forms(forms: &[Form]) -> String {
    let line = |forms: &[Form]| forms.iter().map(Form::to_string).collect::<Vec<_>>().join(", ");
    forms.chunks(MAX_FORMS).map(line).collect::<Vec<_>>().join(",\n")
}

fn automaton_rows(findings: &Findings) -> Vec<(&'static str, String)> {
    let states = |count: usize| format!("{count} state{}", if count == 1 { "" } else { "s" });
    let mut rows = Vec::new();
    if let Some(automaton) = findings.loaded.grammar.automaton() {
        let kind = match (automaton.is_pushdown, automaton.accepts_by_empty_stack) {
            (false, _) => "finite",
            (true, false) => "pushdown, accepting by final state",
            (true, true) => "pushdown, accepting by empty stack",
        };
        rows.push(("automaton", format!("{kind}; {}", states(automaton.states))));
        rows.push((
            "deterministic",
            automaton.nondeterminism.map_or("yes".to_owned(), |why| format!("no: {why}")),
        ));
        if automaton.is_pushdown {
            rows.push((
                "one-turn",
                automaton.second_turn.map_or("yes".to_owned(), |why| format!("no: {why}")),
            ));
        }
    }
    if let Some(count) = findings.minimal_dfa_states {
        rows.push(("minimal DFA", states(count)));
    }
    rows
}

fn ambiguity(findings: &Findings) -> String {
    match &findings.ambiguity {
        Some((AmbiguitySearch::Found { word, trees }, _)) => {
            let more = match &trees[..] {
                [_] => "\nand others, in which a rule derives itself",
                [one, other] if one == other => {
                    "\nwhich differ only in the alternatives, groups or repetitions that take the text"
                }
                _ => "",
            };
            format!("{} has several trees\n{}{more}", crate::words::shown(word), trees.join("\n"))
        }
        Some((AmbiguitySearch::NoneUpTo(length), asked)) => {
            let stop = if length < asked { ", where the search reached its limit" } else { "" };
            let proof = if matches!(findings.classes.lr(), Lookahead::Tokens(_)) {
                "nor beyond, as the grammar is LR"
            } else {
                "this is no proof"
            };
            format!("none up to length {length}{stop}; {proof}")
        }
        _ => String::new(),
    }
}

/// A label and its text.
type Row = (&'static str, String);

/// The rows of the report that name a grammar's classes.
pub(crate) struct ClassRows {
    notation: Row,
    start: Row,
    chomsky_type: Row,
    language: Row,
    top_down: Row,
    bottom_up: Row,
}

impl ClassRows {
    pub(crate) fn new(grammar: &Grammar, classes: &Classification, max_k: usize) -> Self {
        let size = if classes.is_empty() {
            "empty"
        } else if classes.is_finite() {
            "finite"
        } else {
            "infinite"
        };
        let regular = if classes.is_regular() { ", regular" } else { "" };
        Self {
            notation: ("notation", grammar.notation().to_string()),
            start: ("start", grammar.starts().collect::<Vec<_>>().join(", ")),
            chomsky_type: ("type", chomsky_type(classes)),
            language: ("language", format!("{size}{regular}")),
            top_down: ("top-down", top_down(classes, max_k)),
            bottom_up: ("bottom-up", bottom_up(classes, max_k)),
        }
    }

    pub(crate) fn all(self) -> [Row; 6] {
        [self.notation, self.start, self.chomsky_type, self.language, self.top_down, self.bottom_up]
    }
}

fn chomsky_type(classes: &Classification) -> String {
    let kind = match classes.linearity() {
        Some(Linearity::Right) => "right-linear",
        Some(Linearity::Left) => "left-linear",
        Some(_) => "context-free, linear",
        None => "context-free",
    };
    let own = classes.chomsky_type();
    match classes.chomsky_type_as_written() {
        written if written != own => {
            format!("{own}: {kind}; as written, with its useless rules, type {written}")
        }
        _ => format!("{own}: {kind}"),
    }
}

fn top_down(classes: &Classification, max_k: usize) -> String {
    let strength = if classes.is_strong_ll() { ", strong" } else { ", not strong" };
    match classes.ll() {
        Lookahead::Tokens(1) => "LL(1)".to_owned(),
        Lookahead::Tokens(k) => format!("LL({k}){strength}"),
        other => outside(other, "LL", max_k),
    }
}

fn bottom_up(classes: &Classification, max_k: usize) -> String {
    let class = match classes.lr() {
        Lookahead::Tokens(1) if classes.is_slr() => "LR(1), SLR(1)".to_owned(),
        Lookahead::Tokens(1) if classes.is_lalr() => "LR(1), LALR(1), not SLR(1)".to_owned(),
        Lookahead::Tokens(1) => "LR(1), not LALR(1)".to_owned(),
        Lookahead::Tokens(k) => format!("LR({k})"),
        other => return outside(other, "LR", max_k),
    };
    if classes.uses_precedence() { format!("{class}, with its precedences") } else { class }
}

fn outside(verdict: Lookahead, kind: &str, max_k: usize) -> String {
    match verdict {
        Lookahead::Unknown => "unknown: the analysis reached its limit".to_owned(),
        _ => format!("not {kind}(k) for any k up to {max_k}"),
    }
}

fn names(rules: &[&str]) -> String {
    match rules.split_at_checked(MAX_NAMES) {
        Some((shown, rest @ [_, ..])) => format!("{} and {} more", shown.join(", "), rest.len()),
        _ => rules.join(", "),
    }
}
