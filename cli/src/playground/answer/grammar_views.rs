//! The views that show the grammar itself.

use super::blocks::{Block, View};
use super::question::Question;
use crate::check::{ClassRows, has_rules, write_machine, write_phrase_grammar};
use crate::console::Failure;
use crate::load::Read;
use naur_generator::{Conflict, Engine, Form, Grammar, Picture, RuleSets, Step};

const MAX_CONFLICTS: usize = 50;

pub(super) fn class(question: &Question<'_>) -> View {
    let mut report = Vec::new();
    match &question.read {
        Read::ContextFree(grammar, _) => return classes(grammar, question.max_k),
        Read::Phrase(grammar) => write_phrase_grammar(grammar, &mut report)?,
        Read::Machine(machine) => write_machine(machine, &mut report)?,
    }
    Ok(vec![Block::Code(String::from_utf8_lossy(&report).into_owned())])
}

fn classes(grammar: &Grammar, max_k: usize) -> View {
    let classes = grammar.classify()?;
    let mut facts = ClassRows::new(grammar, &classes, max_k).all().to_vec();
    let forms: Vec<_> = grammar.normal_forms().iter().map(Form::to_string).collect();
    facts.extend([
        ("normal forms", forms.join(", ")),
        ("nullable", classes.nullable_rules().join(", ")),
        ("left recursive", classes.left_recursive_rules().join(", ")),
        ("useless", classes.useless_rules().join(", ")),
    ]);
    // The classes hold even if no parser can be built. The editor shows why it cannot.
    if let Ok(parser) = grammar.compile_without_tokens() {
        facts.extend([("engine", parser.engine().to_string()), ("why", parser.reason())]);
    }
    facts.retain(|(_, value)| !value.is_empty());
    let facts = facts.into_iter().map(|(label, value)| vec![label.to_owned(), value]);
    let sets = classes.sets();
    let table = |set: fn(&RuleSets) -> String| {
        Block::Table(sets.iter().map(|sets| vec![sets.rule.to_string(), set(sets)]).collect())
    };
    Ok(vec![
        Block::Table(facts.collect()),
        Block::Heading("FIRST".to_owned()),
        table(|sets| sets.first.join("  ")),
        Block::Heading("FOLLOW".to_owned()),
        table(|sets| sets.follow.join("  ")),
    ])
}

pub(super) fn conflicts(question: &Question<'_>) -> View {
    let grammar = question.grammar()?;
    let conflicts = grammar.classify()?.conflicts();
    let mut blocks = vec![Block::Note(match conflicts.len() {
        0 => "There are no conflicts.".to_owned(),
        1 => "There is 1 conflict.".to_owned(),
        count @ ..=MAX_CONFLICTS => format!("There are {count} conflicts."),
        count => format!("There are {count} conflicts. These are the first {MAX_CONFLICTS}."),
    })];
    if !conflicts.is_empty()
        && let Ok(parser) = grammar.compile_without_tokens()
        && parser.tree_engine() != Engine::Glr
    {
        blocks.push(Block::Note(format!(
            "A conflict is a choice that one token of lookahead does not settle. naur's parser is deterministic all the same: {}.",
            parser.reason()
        )));
    }
    for conflict in conflicts.iter().take(MAX_CONFLICTS) {
        blocks.extend(explanation(conflict, grammar)?);
    }
    Ok(blocks)
}

fn explanation(conflict: &Conflict, grammar: &Grammar) -> View {
    let report = conflict.report(grammar);
    let [one, other] = conflict.actions.clone();
    let quoted = |text: &String| format!("{text:?}");
    let facts = [
        ("at", report.location().map(|place| place.to_string())),
        ("the parser could", Some(one)),
        ("or", Some(other)),
        ("after", conflict.prefix.as_ref().map(quoted)),
        ("ambiguous input", conflict.ambiguous_input.as_ref().map(quoted)),
        ("help", conflict.advice.clone()),
    ];
    let rows = facts.into_iter().filter_map(|(label, value)| Some(vec![label.to_owned(), value?]));
    let mut blocks =
        vec![Block::Heading(report.message().to_owned()), Block::Table(rows.collect())];
    if let (Some([first, second]), Some([left, right])) =
        (conflict.trees.clone(), Picture::of_conflict(conflict, grammar))
    {
        blocks.push(Block::Pictures(vec![(first, left.to_svg()?), (second, right.to_svg()?)]));
    }
    Ok(blocks)
}

pub(super) fn diagrams(question: &Question<'_>) -> View {
    let titled = |(name, svg): (String, String)| {
        let picture = Block::picture(&format!("The syntax diagram of {name}"), svg);
        [Block::Heading(name), picture]
    };
    Ok(question.grammar()?.diagrams_apart().into_iter().flat_map(titled).collect())
}

pub(super) fn automata(question: &Question<'_>) -> View {
    let mut blocks = Vec::new();
    let picture = match (&question.read, question.choice) {
        (Read::Machine(machine), _) => {
            blocks = question.idle_choice("auto");
            Picture::of_machine(machine)?
        }
        (Read::ContextFree(grammar, _), "auto") if !has_rules(grammar) => {
            Picture::of_automaton(grammar)?
        }
        (_, "own") => Picture::of_automaton(question.grammar()?)?,
        (_, "dfa") => Picture::of_minimal_dfa(question.grammar()?)?,
        (_, "lexer") => Picture::of_lexer(&question.grammar()?.compile()?)?,
        (_, "auto" | "lr") => Picture::of_lr(&question.grammar()?.classify()?.lr_automaton(None)?)?,
        _ => return Err(question.unknown_choice()),
    };
    blocks.push(Block::picture("The automaton", picture.to_svg()?));
    Ok(blocks)
}

pub(super) fn normal_form(question: &Question<'_>) -> View {
    let form: Form = question.choice.parse().map_err(|_| question.unknown_choice())?;
    let (printed, steps) = match &question.read {
        Read::ContextFree(grammar, _) => {
            let normalized = grammar.normalize(form)?;
            (normalized.print(false)?, normalized.steps().to_vec())
        }
        Read::Phrase(grammar) => {
            let normalized = grammar.normalize(form)?;
            (normalized.print(false), normalized.steps().to_vec())
        }
        Read::Machine(machine) => {
            return Err(Failure::Call(format!("a {} has no normal form", machine.kind())));
        }
    };
    let mut blocks = Vec::new();
    for (number, Step { explanation, rules, .. }) in (1..).zip(steps) {
        blocks.extend([Block::Heading(format!("Step {number}")), Block::Note(explanation)]);
        if !rules.is_empty() {
            blocks.push(Block::Code(rules.join("\n")));
        }
    }
    blocks.extend([Block::Heading("Result".to_owned()), Block::Code(printed.text)]);
    blocks.extend(printed.warnings.iter().map(|warning| Block::note(warning.message())));
    Ok(blocks)
}

pub(super) fn rust(question: &Question<'_>) -> View {
    let mut warnings = Vec::new();
    let rust = question.grammar()?.compile()?.generate(&mut warnings)?;
    let notes = warnings.iter().map(|warning| Block::note(warning.message()));
    Ok(notes.chain([Block::Code(rust)]).collect())
}
