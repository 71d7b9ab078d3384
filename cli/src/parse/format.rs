//! Printing trees, without recursion and in space linear in their size.

use super::derivation::{self, Order};
use crate::console::Failure;
use clap::ValueEnum;
use naur_generator::Picture;
use naur_runtime::{Tree, Visit};
use serde_json::Value;
use std::io::{Result, Write};

/// Deeper lines give their depth as a number; indenting them would make the output quadratic.
const MAX_INDENT: usize = 32;

#[derive(Clone, Copy, Default, Eq, PartialEq, ValueEnum)]
pub(super) enum Format {
    /// A node to a line, indented
    #[default]
    Tree,
    /// On one line: (S "a" (S) "b")
    Sexpr,
    /// On one line, with spans in bytes
    Json,
    /// A graph for Graphviz; with --all, of the forest
    Dot,
    /// A picture; with --all, of the forest
    Svg,
    /// The same picture as a LaTeX document
    #[value(alias = "latex", alias = "tex")]
    Tikz,
    /// The leftmost derivation, a sentential form to a line
    Leftmost,
    /// The rightmost derivation
    Rightmost,
    /// Nothing: only the exit status and errors
    None,
}

impl Format {
    /// `offset` is where the tree's text begins in the input.
    pub(super) fn write(
        self,
        tree: &Tree,
        offset: usize,
        out: &mut impl Write,
    ) -> std::result::Result<(), Failure> {
        match self {
            Self::Tree => indented(tree, out)?,
            Self::Sexpr => writeln!(out, "{}", tree.sexpr())?,
            Self::Json => json(tree, offset, out)?,
            Self::Dot | Self::Svg | Self::Tikz => self.draw(&Picture::of_tree(tree), out)?,
            Self::Leftmost => derivation::write(tree, Order::Leftmost, out)?,
            Self::Rightmost => derivation::write(tree, Order::Rightmost, out)?,
            Self::None => {}
        }
        Ok(())
    }

    /// Whether trees in this format need an empty line between them.
    pub(super) fn takes_several_lines(self) -> bool {
        matches!(self, Self::Tree | Self::Leftmost | Self::Rightmost)
    }

    pub(super) fn draw(
        self,
        picture: &Picture,
        out: &mut impl Write,
    ) -> std::result::Result<(), Failure> {
        let text = match self {
            Self::Svg => picture.to_svg()?,
            Self::Tikz => picture.to_tikz()?,
            _ => picture.to_dot(),
        };
        Ok(out.write_all(text.as_bytes())?)
    }
}

fn indented(tree: &Tree, out: &mut impl Write) -> Result<()> {
    let indent = "  ".repeat(MAX_INDENT);
    let mut depth = 0;
    for visit in tree.walk() {
        let (Visit::Enter(node) | Visit::Token(node)) = visit else {
            depth -= 1;
            continue;
        };
        out.write_all(&indent.as_bytes()[..2 * depth.min(MAX_INDENT)])?;
        if depth > MAX_INDENT {
            write!(out, "[{depth}] ")?;
        }
        if !node.is_token() {
            writeln!(out, "{}", node.name())?;
            depth += 1;
        } else if node.name().starts_with('"') {
            writeln!(out, "{}", node.sexpr())?;
        } else {
            writeln!(out, "{} {}", node.name(), node.sexpr())?;
        }
    }
    Ok(())
}

fn json(tree: &Tree, offset: usize, out: &mut impl Write) -> Result<()> {
    let mut comma = "";
    for visit in tree.walk() {
        let (Visit::Enter(node) | Visit::Token(node)) = visit else {
            write!(out, "]}}")?;
            comma = ",";
            continue;
        };
        let name = Value::from(node.name());
        let (start, end) = (offset + node.span().start, offset + node.span().end);
        if node.is_token() {
            let text = Value::from(node.text());
            write!(out, r#"{comma}{{"token":{name},"text":{text},"span":[{start},{end}]}}"#)?;
            comma = ",";
        } else {
            let alternative = Value::from(node.alternative());
            write!(out, r#"{comma}{{"rule":{name},"alternative":{alternative},"#)?;
            write!(out, r#""span":[{start},{end}],"children":["#)?;
            comma = "";
        }
    }
    writeln!(out)
}
