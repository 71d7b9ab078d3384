//! The pictures of the two trees that explain a conflict.

use super::picture::{Kind, NodeId, Picture, Shape};
use crate::grammar::Grammar;
use crate::toolbox::classify::Conflict;

impl Picture {
    /// Draws [`Conflict::trees`], for a conflict of this grammar.
    pub fn of_conflict(conflict: &Conflict, grammar: &Grammar) -> Option<[Self; 2]> {
        let rules: Vec<_> = grammar.resolved.rules.iter().map(|it| it.name.text.as_str()).collect();
        let [first, second] = conflict.trees.as_ref()?;
        Some([Self::of_sexpr(first, &rules)?, Self::of_sexpr(second, &rules)?])
    }

    fn of_sexpr(sexpr: &str, rules: &[&str]) -> Option<Self> {
        let mut picture = Self::new(Kind::Tree);
        let mut parents: Vec<NodeId> = Vec::new();
        let mut rest = sexpr;
        while !rest.is_empty() {
            if let Some(after) = rest.strip_prefix(')') {
                parents.pop();
                rest = after.trim_start();
                continue;
            }
            let (shape, (label, after)) = match rest.strip_prefix('(') {
                Some(inside) => (Shape::Rule, split_name(inside, rules)?),
                None => (Shape::Token, split_quoted(rest)?),
            };
            let node = picture.add(shape, vec![label]);
            if let Some(&parent) = parents.last() {
                picture.link(parent, node, Vec::new());
            }
            if shape == Shape::Rule {
                parents.push(node);
                if after.starts_with(')') {
                    let empty = picture.add(Shape::Empty, vec!["ε".to_owned()]);
                    picture.link(node, empty, Vec::new());
                }
            }
            rest = after.trim_start();
        }
        Some(picture)
    }
}

/// A name may hold spaces and brackets, so the longest one that the grammar has is tried first.
fn split_name<'t>(text: &'t str, rules: &[&str]) -> Option<(String, &'t str)> {
    const ENDS: [char; 2] = [' ', ')'];
    let fits = |name: &&&str| text.strip_prefix(**name).is_some_and(|it| it.starts_with(ENDS));
    let length = rules.iter().filter(fits).map(|name| name.len()).max().or(text.find(ENDS))?;
    Some((text[..length].to_owned(), &text[length..]))
}

/// The escapes of invisible characters stay in the label, and so do the quotes around a blank.
fn split_quoted(text: &str) -> Option<(String, &str)> {
    let mut characters = text.strip_prefix('"')?.chars();
    let mut label = String::new();
    loop {
        match characters.next()? {
            '"' if label.trim().is_empty() => {
                return Some((format!("\"{label}\""), characters.as_str()));
            }
            '"' => return Some((label, characters.as_str())),
            '\\' => match characters.next()? {
                plain @ ('"' | '\\') => label.push(plain),
                letter => label.extend(['\\', letter]),
            },
            plain => label.push(plain),
        }
    }
}
