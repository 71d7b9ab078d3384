//! The URIs in Cargo's manifests, by the unedited ABNF of RFC 3986.

use super::{files, nodes};
use crate::contest::{Contest, Input, Row};
use fluent_uri::Uri;
use std::hint::black_box;

published!("uri.rs");

pub fn contest() -> Contest {
    let peers = [
        contestant!("fluent-uri, verdict", parse, drop),
        contestant!("fluent-uri", parse, of_uri),
        contestant!("fluent-uri, walk", parse_and_walk, of_uri),
    ];
    Contest {
        inputs: vec![Input::real("URIs", find)],
        damage: " ",
        contestants: with_naur().into_iter().chain(peers).collect(),
        rows: vec![
            Row::new("uri.abnf validate", "abnf validate", &["fluent-uri, verdict"]),
            Row::new("uri.abnf tree", "abnf tree", &["fluent-uri"]),
            Row::new("uri.abnf tree, walk", "abnf walk", &["fluent-uri, walk"]),
            Row::new("uri.abnf leaves", "leaves tree", &["fluent-uri"]),
            Row::new("uri.abnf leaves, walk", "leaves walk", &["fluent-uri, walk"]),
        ],
    }
}

/// Each word with `://` in it that the peer takes for a URI.
fn find() -> Result<Vec<String>, String> {
    let ends_word = |character: char| character.is_whitespace() || "\"<>()`\\".contains(character);
    let manifests = files::manifests()?;
    let words = manifests.iter().flat_map(|manifest| manifest.split(ends_word));
    Ok(words
        .filter(|word| word.contains("://") && parse(word).is_some())
        .map(String::from)
        .collect())
}

/// The components that a URI has, in order.
fn outline(tree: naur::Tree<'_>) -> Vec<String> {
    const NAMES: [&str; 6] = ["scheme", "userinfo", "host", "port", "query", "fragment"];
    let is_component = |name: &str| NAMES.contains(&name) || name.starts_with("path-");
    let components = nodes(&tree).filter(|node| is_component(node.name()));
    components.map(|node| node.text().to_owned()).collect()
}

fn parse(text: &str) -> Option<Uri<&str>> {
    Uri::parse(text).ok()
}

fn parse_and_walk(text: &str) -> Option<Uri<&str>> {
    parse(text).inspect(|uri| _ = black_box(components(uri)))
}

fn of_uri(uri: Uri<&str>) -> Vec<String> {
    components(&uri).into_iter().flatten().map(String::from).collect()
}

fn components<'i>(uri: &Uri<&'i str>) -> [Option<&'i str>; 7] {
    let authority = uri.authority();
    [
        Some(uri.scheme().as_str()),
        authority.and_then(|authority| Some(authority.userinfo()?.as_str())),
        authority.map(|authority| authority.host()),
        authority.and_then(|authority| Some(authority.port()?.as_str())),
        Some(uri.path().as_str()),
        uri.query().map(|query| query.as_str()),
        uri.fragment().map(|fragment| fragment.as_str()),
    ]
}
