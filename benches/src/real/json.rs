//! Real JSON by the grammar with tokens, and the peers for all real JSON.

use super::{files, nodes, walked};
use crate::contest::{Contest, Contestant, Input, Row, hash};
use crate::json::with_naur::code;
use naur::Tree;
use serde_json::Value;
use simd_json::{Node, StaticNode, Tape};
use std::hint::black_box;
use std::time::{Duration, Instant};

pub fn contest() -> Contest {
    let mut contestants = vec![
        contestant!("tokens validate", |text| code::validate(text).ok()),
        contestant!("tokens tree", |text| code::parse(text).ok().map(Tree::from), outline),
        contestant!("tokens walk", |text| code::parse(text).ok().map(walked), outline),
        Contestant {
            name: "simd-json tape",
            time: |texts, repeats| time_tape(texts, repeats, |_| {}),
            digest: digest_tape,
        },
        Contestant {
            name: "simd-json tape, walk",
            time: |texts, repeats| time_tape(texts, repeats, |tape| _ = black_box(of_tape(tape))),
            digest: digest_tape,
        },
    ];
    contestants.extend(with_serde());
    Contest {
        inputs: inputs(),
        damage: "?",
        contestants,
        rows: vec![
            Row::new("json.naur validate", "tokens validate", &["serde_json IgnoredAny"]),
            Row::new("json.naur tree", "tokens tree", &["simd-json tape"]),
            Row::new("json.naur tree, walk", "tokens walk", &["simd-json tape, walk"]),
        ],
    }
}

pub(super) fn inputs() -> Vec<Input> {
    vec![
        Input::real("canada", || files::of_corpus("json/real/canada.json")),
        Input::real("citm", || files::of_corpus("json/real/citm_catalog.json")),
        Input::real("twitter", || files::of_corpus("json/real/twitter.json")),
    ]
}

pub(super) fn with_serde() -> [Contestant; 3] {
    [
        contestant!("serde_json IgnoredAny", crate::json::serde_json),
        contestant!("serde_json Value", value, |value| of_value(&value)),
        contestant!("serde_json Value, walk", walked_value, |value| of_value(&value)),
    ]
}

/// How many values of each kind a text has. The keys of objects count as strings.
#[derive(Default, Hash)]
pub(super) struct Census {
    objects: usize,
    arrays: usize,
    strings: usize,
    numbers: usize,
    words: usize,
}

pub(super) fn outline(tree: Tree<'_>) -> Census {
    let mut census = Census::default();
    for node in nodes(&tree).filter(|node| matches!(node.name(), "value" | "member")) {
        match node.text().trim_start().as_bytes()[0] {
            b'{' => census.objects += 1,
            b'[' => census.arrays += 1,
            b'"' => census.strings += 1,
            b't' | b'f' | b'n' => census.words += 1,
            _ => census.numbers += 1,
        }
    }
    census
}

fn value(text: &str) -> Option<Value> {
    serde_json::from_str(text).ok()
}

fn walked_value(text: &str) -> Option<Value> {
    value(text).inspect(|value| _ = black_box(of_value(value)))
}

fn of_value(value: &Value) -> Census {
    let mut census = Census::default();
    count(value, &mut census);
    census
}

fn count(value: &Value, census: &mut Census) {
    match value {
        Value::Object(members) => {
            census.objects += 1;
            census.strings += members.len();
            members.values().for_each(|value| count(value, census));
        }
        Value::Array(items) => {
            census.arrays += 1;
            items.iter().for_each(|value| count(value, census));
        }
        Value::String(_) => census.strings += 1,
        Value::Number(_) => census.numbers += 1,
        Value::Null | Value::Bool(_) => census.words += 1,
    }
}

/// simd-json overwrites its input. Making the copy for that is not timed.
fn time_tape(texts: &[String], repeats: usize, read: fn(&Tape)) -> Duration {
    let mut total = Duration::ZERO;
    for text in std::iter::repeat_n(texts, repeats).flatten() {
        let mut bytes = text.clone().into_bytes();
        let start = Instant::now();
        let _tape = black_box(simd_json::to_tape(black_box(&mut bytes)).inspect(read));
        total += start.elapsed();
    }
    total
}

fn digest_tape(text: &str) -> Option<u64> {
    let mut bytes = text.as_bytes().to_vec();
    simd_json::to_tape(&mut bytes).ok().map(|tape| hash(of_tape(&tape)))
}

fn of_tape(tape: &Tape) -> Census {
    let mut census = Census::default();
    for node in &tape.0 {
        match node {
            Node::Object { .. } => census.objects += 1,
            Node::Array { .. } => census.arrays += 1,
            Node::String(_) => census.strings += 1,
            Node::Static(StaticNode::Null | StaticNode::Bool(_)) => census.words += 1,
            Node::Static(_) => census.numbers += 1,
        }
    }
    census
}
