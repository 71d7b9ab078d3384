//! Writes a JFLAP file anew in the notation for its type.

use super::machines::machine;
use crate::notation::automaton::MachineKind;
use crate::options::Notation;
use crate::support::sorted::distinct;
use roxmltree::{Document, Node};
use std::collections::{HashMap, HashSet};

/// The stack symbol that is on top in the middle of a transition.
const MARK: &str = "\"within\"";

pub struct Translation {
    pub text: String,
    pub notation: Notation,
    /// Set if the text is no grammar or automaton, but a machine in the notation `fa`.
    pub machine: Option<MachineKind>,
    pub start: Option<String>,
    /// It begins with its line, like an error.
    pub warning: Option<String>,
}

pub fn is_jflap(name: &str, bytes: &[u8]) -> bool {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(500)]);
    let head = head.trim_start_matches('\u{FEFF}').trim_start();
    name.to_lowercase().ends_with(".jff")
        || head.starts_with("<?xml") && head.contains("<structure")
        || head.starts_with("<structure") && head.contains("type")
}

/// An error begins with its line.
pub fn translate(bytes: &[u8]) -> Result<Translation, String> {
    let text =
        std::str::from_utf8(bytes).map_err(|_| "1: a JFLAP file must be UTF-8".to_owned())?;
    let document = Document::parse(text.trim_start_matches('\u{FEFF}').trim_start())
        .map_err(|cause| format!("{}: this is not XML: {cause}", cause.pos().row))?;
    let root = document.root_element();
    if root.has_attribute("type") {
        return Err(at(
            root,
            "this file is from JFLAP 8, whose format naur does not read; draw it in JFLAP 7, or write it as text",
        ));
    }
    let name = text_of(root, "type").trim();
    let machines = [
        ("turing", MachineKind::Turing),
        ("mealy", MachineKind::Mealy),
        ("moore", MachineKind::Moore),
    ];
    if let Some((_, kind)) = machines.into_iter().find(|&(known, _)| known == name) {
        let (text, warning) = machine(root, kind)?;
        return Ok(Translation {
            text,
            notation: Notation::Fa,
            machine: Some(kind),
            start: None,
            warning,
        });
    }
    let (text, notation, start) = match name {
        "fa" => (automaton(root, false)?, Notation::Fa, None),
        "pda" => (automaton(root, true)?, Notation::Pda, None),
        "re" => (expression(text_of(root, "expression")), Notation::Regex, None),
        "grammar" => {
            let first = elements(root, "production")
                .next()
                .ok_or_else(|| at(root, "the grammar has no production"))?;
            (grammar(root)?, Notation::Textbook, Some(start_symbol(root, first)))
        }
        other => {
            return Err(at(
                root,
                &format!(
                    "JFLAP's type `{other}` is not one of `fa`, `pda`, `re`, `grammar`, `turing`, `mealy` and `moore`"
                ),
            ));
        }
    };
    let warning = elements(root, "read").find_map(|read| doubt(read, notation));
    Ok(Translation { text, notation, machine: None, start, warning })
}

/// What JFLAP does with a label is not always what a student means by it.
fn doubt(read: Node<'_, '_>, notation: Notation) -> Option<String> {
    let text = read.text()?;
    let message = match range(text).filter(|_| notation == Notation::Fa) {
        Some((low, high)) if *text == format!("[{low}-{high}]") => return None,
        Some((low, high)) => format!(
            "`{text}` is read as the range from `{low}` to `{high}`, as JFLAP does; write `[{low}-{high}]`"
        ),
        None if text.trim_matches(',').contains(',') => format!(
            "`{text}` is read as one word, as JFLAP does; give each letter a transition of its own"
        ),
        None => return None,
    };
    Some(at(read, &message))
}

/// JFLAP takes the first and third character after a `[` as the ends of a range, whatever else the label has.
fn range(label: &str) -> Option<(char, char)> {
    let mut after = label.split_once('[')?.1.chars();
    Some((after.next()?, after.nth(1)?))
}

pub(super) fn at(node: Node<'_, '_>, message: &str) -> String {
    format!("{}: {message}", node.document().text_pos_at(node.range().start).row)
}

pub(super) fn elements<'a, 'i>(
    node: Node<'a, 'i>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'i>> {
    node.descendants().filter(move |element| element.has_tag_name(name))
}

/// Empty if there is no such element.
pub(super) fn text_of<'a>(node: Node<'a, '_>, name: &'static str) -> &'a str {
    elements(node, name).next().and_then(|element| element.text()).unwrap_or_default()
}

fn letter(character: char) -> String {
    if character.is_ascii_alphanumeric() {
        character.into()
    } else {
        format!("{:?}", character.to_string())
    }
}

/// Each character is a symbol.
fn word(text: &str) -> String {
    if ["", "λ", "ε"].contains(&text) {
        "ε".to_owned()
    } else {
        Vec::from_iter(text.chars().map(letter)).join(" ")
    }
}

fn expression(text: &str) -> String {
    let spell = |next| match next {
        '!' | 'λ' | 'ε' => "ε".to_owned(),
        '(' | ')' | '*' | '+' | '∅' => next.into(),
        _ => letter(next),
    };
    if text.is_empty() { "ε".to_owned() } else { text.chars().map(spell).collect() }
}

/// Every capital is a variable. Our readers know that only of ASCII, so the others are marked.
fn grammar(root: Node<'_, '_>) -> Result<String, String> {
    let is_context_free = is_context_free(root);
    let side = |text: &str| match text {
        "" | "λ" | "ε" => "ε".to_owned(),
        _ => text
            .chars()
            .map(|symbol| grammar_symbol(symbol, is_context_free))
            .collect::<Vec<_>>()
            .join(" "),
    };
    let mut text = String::new();
    for production in elements(root, "production") {
        let left = text_of(production, "left");
        if left.is_empty() {
            return Err(at(production, "this production has no left side"));
        }
        text += &format!("{} -> {}\n", side(left), side(text_of(production, "right")));
    }
    if is_context_free {
        // A variable with no production derives nothing.
        let all =
            |side| elements(root, side).filter_map(|element| element.text()).flat_map(str::chars);
        let defined: HashSet<_> = all("left").collect();
        let undefined =
            all("right").filter(|&symbol| is_foreign_capital(symbol) && !defined.contains(&symbol));
        for variable in distinct(undefined.collect()) {
            text += &format!("{variable} -> {variable}\n");
        }
    }
    Ok(text)
}

fn is_context_free(root: Node<'_, '_>) -> bool {
    elements(root, "production").all(|production| text_of(production, "left").chars().count() == 1)
}

fn is_foreign_capital(symbol: char) -> bool {
    symbol.is_uppercase() && !symbol.is_ascii()
}

fn grammar_symbol(symbol: char, is_context_free: bool) -> String {
    if !is_foreign_capital(symbol) {
        letter(symbol)
    } else if is_context_free {
        symbol.into()
    } else {
        format!("<{symbol}>")
    }
}

fn start_symbol(root: Node<'_, '_>, first: Node<'_, '_>) -> String {
    let is_context_free = is_context_free(root);
    text_of(first, "left").chars().map(|symbol| grammar_symbol(symbol, is_context_free)).collect()
}

/// The states of a file, with names in quotes that differ from one another.
#[derive(Default)]
pub(super) struct States<'a> {
    pub(super) all: Vec<String>,
    pub(super) starts: Vec<String>,
    pub(super) finals: Vec<String>,
    by_id: HashMap<&'a str, String>,
    taken: HashSet<String>,
}

impl<'a> States<'a> {
    pub(super) fn new(root: Node<'a, '_>) -> Result<Self, String> {
        let mut states = Self::default();
        // JFLAP 7.0 calls the states of a Turing machine blocks.
        for state in elements(root, "state").chain(elements(root, "block")) {
            let id = state.attribute("id").ok_or_else(|| at(state, "this state has no id"))?;
            let name = state.attribute("name").filter(|name| !name.is_empty());
            let name = states.fresh(name.map_or(format!("q{id}"), str::to_owned));
            if elements(state, "initial").next().is_some() {
                states.starts.push(name.clone());
            }
            if elements(state, "final").next().is_some() {
                states.finals.push(name.clone());
            }
            states.by_id.insert(id, name);
        }
        if states.starts.is_empty() {
            return Err(at(root, "no state is marked as initial"));
        }
        Ok(states)
    }

    fn fresh(&mut self, mut name: String) -> String {
        while !self.taken.insert(name.clone()) {
            name.push('\'');
        }
        let name = format!("{name:?}");
        self.all.push(name.clone());
        name
    }

    pub(super) fn ends(&self, transition: Node<'_, '_>) -> Result<[String; 2], String> {
        let state = |end| {
            self.by_id.get(text_of(transition, end).trim()).cloned().ok_or_else(|| {
                at(transition, &format!("the `{end}` of this transition is no state"))
            })
        };
        Ok([state("from")?, state("to")?])
    }
}

/// JFLAP starts with `Z` on the stack, and asks how to accept; here that is by final state if there is one.
fn automaton(root: Node<'_, '_>, has_stack: bool) -> Result<String, String> {
    let mut states = States::new(root)?;
    let mut lines = vec![format!("start: {}", states.starts.join(", "))];
    if has_stack {
        lines.push("stack: Z".to_owned());
    }
    if !has_stack || !states.finals.is_empty() {
        lines.push(format!("final: {{{}}}", states.finals.join(", ")));
    }
    for transition in elements(root, "transition") {
        let [mut from, last] = states.ends(transition)?;
        let label = text_of(transition, "read");
        let reads = match range(label).filter(|_| !has_stack) {
            Some((low, high)) if low > high => {
                return Err(at(
                    transition,
                    &format!("the range `{label}` runs backwards, so it reads nothing"),
                ));
            }
            Some((low, high)) => vec![format!("{}..{}", letter(low), letter(high))],
            None if matches!(label, "" | "λ" | "ε") => vec!["ε".to_owned()],
            None => label.chars().map(letter).collect(),
        };
        // A transition may read several letters. The stack changes with the last.
        for (index, read) in reads.iter().enumerate() {
            let is_last = index + 1 == reads.len();
            let to = if is_last {
                last.clone()
            } else {
                states.fresh(format!("within{}", lines.len() + 1))
            };
            let [mut pop, mut push] = ["pop", "push"]
                .map(|part| word(if is_last { text_of(transition, part) } else { "" }));
            // An empty stack must not accept between two letters of one transition.
            if states.finals.is_empty() && reads.len() > 1 {
                if index == 0 {
                    push = MARK.to_owned();
                } else if is_last {
                    pop = format!("{MARK} {pop}");
                }
            }
            lines.push(if has_stack {
                format!("δ({from}, {read}, {pop}) = ({to}, {push})")
            } else {
                format!("δ({from}, {read}) = {to}")
            });
            from = to;
        }
    }
    Ok(format!("states: {}\n{}", states.all.join(", "), lines.join("\n")))
}
