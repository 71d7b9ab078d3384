//! Cargo's manifests by the unedited ABNF of TOML 1.0.

use super::{files, nodes};
use crate::contest::{Contest, Input, Row};
use std::hint::black_box;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

published!("toml.rs");

pub fn contest() -> Contest {
    let peers = [
        contestant!("toml, verdict", parse, drop),
        contestant!("toml", parse, of_table),
        contestant!("toml, walk", parse_and_walk, of_table),
    ];
    Contest {
        inputs: vec![Input::real("manifests", files::manifests)],
        damage: "\n?",
        contestants: with_naur().into_iter().chain(peers).collect(),
        rows: vec![
            Row::new("toml.abnf validate", "abnf validate", &["toml, verdict"]),
            Row::new("toml.abnf tree", "abnf tree", &["toml"]),
            Row::new("toml.abnf tree, walk", "abnf walk", &["toml, walk"]),
            Row::new("toml.abnf leaves", "leaves tree", &["toml"]),
            Row::new("toml.abnf leaves, walk", "leaves walk", &["toml, walk"]),
        ],
    }
}

/// Where each value that is no array or table starts and ends, in the order of the text.
type Scalars = Vec<(usize, usize)>;

fn outline(tree: naur::Tree<'_>) -> Scalars {
    let values = nodes(&tree).filter(|node| node.name() == "val");
    let scalars = values.filter(|value| !value.text().starts_with(['[', '{']));
    scalars.map(|scalar| (scalar.span().start, scalar.span().end)).collect()
}

fn parse(text: &str) -> Option<DeTable<'_>> {
    DeTable::parse(text).ok().map(Spanned::into_inner)
}

fn parse_and_walk(text: &str) -> Option<DeTable<'_>> {
    let (table, mut length) = (parse(text)?, 0);
    for value in table.values() {
        visit_scalars(value, &mut |scalar| length += scalar.span().len());
    }
    black_box(length);
    Some(table)
}

fn of_table(table: DeTable<'_>) -> Scalars {
    let mut scalars = Vec::new();
    for value in table.values() {
        visit_scalars(value, &mut |scalar| scalars.push((scalar.span().start, scalar.span().end)));
    }
    scalars.sort_unstable();
    scalars
}

fn visit_scalars(value: &Spanned<DeValue<'_>>, visit: &mut impl FnMut(&Spanned<DeValue<'_>>)) {
    match value.get_ref() {
        DeValue::Array(items) => items.iter().for_each(|item| visit_scalars(item, visit)),
        DeValue::Table(table) => table.values().for_each(|item| visit_scalars(item, visit)),
        _ => visit(value),
    }
}
