//! JFLAP's Turing, Mealy and Moore machines.

use super::translate::{States, at, elements, text_of};
use crate::notation::automaton::MachineKind;
use crate::notation::automaton::print::quote;
use roxmltree::Node;

/// JFLAP writes the blank as no text at all, and shows it as this.
const BLANK: &str = "□";

/// Returns the text, and a warning about it.
pub(super) fn machine(
    root: Node<'_, '_>,
    kind: MachineKind,
) -> Result<(String, Option<String>), String> {
    let is_nested = |block: &Node| {
        block.ancestors().skip(1).any(|it| it.tag_name().name().starts_with("Machine"))
    };
    let blocks = elements(root, "block").chain(elements(root, "state"));
    let is_block = |it: &Node| {
        is_nested(it) || it.ancestors().filter(|it| it.has_tag_name("automaton")).count() > 1
    };
    if let Some(block) = blocks.into_iter().find(is_block) {
        return Err(at(
            block,
            "naur does not read building blocks; draw the machine with states alone",
        ));
    }
    let states = States::new(root)?;
    let mut lines = vec![
        format!("states: {}", states.all.join(", ")),
        format!("start: {}", states.starts.join(", ")),
    ];
    if kind == MachineKind::Turing {
        lines.extend([
            format!("final: {{{}}}", states.finals.join(", ")),
            format!("blank: {BLANK}"),
        ]);
    }
    for transition in elements(root, "transition") {
        let [from, to] = states.ends(transition)?;
        let read = quote(text_of(transition, "read"));
        lines.push(match kind {
            MachineKind::Turing => {
                let [reads, writes, ways] = tapes(transition)?.map(|parts| parts.join(", "));
                format!("δ({from}, {reads}) = ({to}, {writes}, {ways})")
            }
            MachineKind::Mealy => {
                format!("δ({from}, {read}) = ({to}, {})", quote(text_of(transition, "transout")))
            }
            _ => format!("δ({from}, {read}) = {to}"),
        });
    }
    let mut warning = None;
    for (state, name) in
        elements(root, "state").zip(&states.all).filter(|_| kind == MachineKind::Moore)
    {
        let output = text_of(state, "output");
        if !output.is_empty() {
            lines.push(format!("out({name}) = {}", quote(output)));
            if states.starts.contains(name) {
                warning = Some(at(
                    state,
                    "naur does not print the start state's output before the first letter, as JFLAP does",
                ));
            }
        }
    }
    Ok((lines.join("\n"), warning))
}

/// What a move reads and writes and where it goes, each for all its tapes.
fn tapes(transition: Node<'_, '_>) -> Result<[Vec<String>; 3], String> {
    let part = |name: &'static str| {
        let mut found: Vec<_> = elements(transition, name).collect();
        found.sort_by_key(|it| it.attribute("tape").and_then(|tape| tape.parse::<usize>().ok()));
        let spell = |element: Node| match element.text().unwrap_or_default() {
            text if name == "move" => Ok(text.trim().to_owned()),
            "" => Ok(BLANK.to_owned()),
            text if text == "~" || text.chars().count() > 1 => Err(at(
                element,
                &format!(
                    "naur does not read JFLAP's shorthand `{text}`; give each symbol a transition of its own"
                ),
            )),
            text => Ok(quote(text)),
        };
        found.into_iter().map(spell).collect::<Result<Vec<_>, _>>()
    };
    Ok([part("read")?, part("write")?, part("move")?])
}
