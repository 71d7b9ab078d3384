//! Syntax diagrams as SVG.

use crate::grammar::Grammar;
use crate::toolbox::markup::printable;
use naur_compiler::grammar::ExprKind;
use naur_compiler::syntax_diagram::{Track, Tracks};
use naur_frontend::notation::diagram::print::has_diagram;
use railroad::{
    Choice, Comment, Diagram, Empty, Link, Node, NonTerminal, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal, VerticalGrid,
};
use std::collections::HashMap;

/// A row that is wider, in pixels, continues on another line.
const MAX_WIDTH: i64 = 800;

pub(super) const STYLE: &str = "\
svg.railroad { background: white; }
svg.railroad rect.railroad_canvas { fill: white; stroke: none; }
svg.railroad path { stroke: #333; stroke-width: 2; fill: none; }
svg.railroad rect { stroke: #333; stroke-width: 2; }
svg.railroad .terminal rect { fill: #fdf3d7; }
svg.railroad .nonterminal rect { fill: #e3eefb; }
svg.railroad a:hover rect { fill: #bcd7f7; }
svg.railroad text { font: 13px monospace; text-anchor: middle; fill: #111; }
svg.railroad text.comment { font: italic 12px monospace; }
";

/// A rule or a token.
pub(super) struct Entry<'a> {
    pub(super) name: &'a str,
    pub(super) docs: &'a str,
    pub(super) track: Track,
    pub(super) is_token: bool,
}

impl Grammar {
    /// A diagram of each rule and token, in one picture.
    pub fn diagrams_as_svg(&self) -> String {
        let titled = |entry: &Entry<'_>| -> [Box<dyn Node>; 2] {
            [
                Box::new(Comment::new(printable(entry.name))),
                with_ends(&entry.track, &HashMap::new()),
            ]
        };
        let mut diagram =
            Diagram::new(VerticalGrid::new(self.entries().iter().flat_map(titled).collect()));
        diagram.add_css(STYLE);
        sized(diagram)
    }

    /// The name of each rule and token, with its diagram as a picture of its own.
    #[doc(hidden)]
    pub fn diagrams_apart(&self) -> Vec<(String, String)> {
        let drawn = |entry: Entry<'_>| {
            let mut diagram = Diagram::new(with_ends(&entry.track, &HashMap::new()));
            diagram.add_css(STYLE);
            (entry.name.to_owned(), sized(diagram))
        };
        self.entries().into_iter().map(drawn).collect()
    }

    pub(super) fn entries(&self) -> Vec<Entry<'_>> {
        let is_bare =
            |text: &str| !text.contains(|next: char| next.is_whitespace() || next.is_control());
        let tracks = Tracks { grammar: &self.resolved, is_bare: &is_bare };
        let rules = self.resolved.rules.iter().filter(|rule| has_diagram(rule));
        let rules = rules.map(|rule| Entry {
            name: &rule.name.text,
            docs: &rule.docs.text,
            track: tracks.of_rule(rule),
            is_token: false,
        });
        let tokens = self.resolved.tokens.iter().filter_map(|token| {
            let body = token.expr()?;
            let track = match &body.kind {
                ExprKind::Pattern(pattern) => Track::Terminal(pattern.clone()),
                _ => tracks.of_expr(body),
            };
            Some(Entry { name: &token.name.text, docs: &token.docs.text, track, is_token: true })
        });
        rules.chain(tokens).collect()
    }
}

pub(super) fn sized(mut diagram: Diagram<impl Node>) -> String {
    let width = diagram.width();
    let height = diagram.height();
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.attr("height".to_owned()).or_insert(height.to_string());
    diagram.to_string()
}

/// A track between its two ends. `anchors` has the link for each name.
pub(super) fn with_ends(track: &Track, anchors: &HashMap<&str, String>) -> Box<dyn Node> {
    Box::new(Sequence::<Box<dyn Node>>::new(vec![
        Box::new(SimpleStart),
        node(track, anchors),
        Box::new(SimpleEnd),
    ]))
}

fn node(track: &Track, anchors: &HashMap<&str, String>) -> Box<dyn Node> {
    match track {
        Track::Terminal(text) => Box::new(Terminal::new(printable(text))),
        Track::Name(name) => {
            match (NonTerminal::new(printable(name)), anchors.get(name.as_str())) {
                (name, Some(anchor)) => Box::new(Link::new(name, format!("#{anchor}"))),
                (name, None) => Box::new(name),
            }
        }
        Track::Note(text) => Box::new(Comment::new(text.clone())),
        Track::Choice(choices) => {
            Box::new(Choice::new(choices.iter().map(|choice| node(choice, anchors)).collect()))
        }
        Track::Loop(item, back) => Box::new(Repeat::new(node(item, anchors), node(back, anchors))),
        Track::Row(parts) => {
            let mut lines: Vec<Vec<Box<dyn Node>>> = Vec::new();
            let mut width = 0;
            for part in parts.iter().map(|part| node(part, anchors)) {
                width += part.width();
                match lines.last_mut() {
                    Some(line) if width <= MAX_WIDTH => line.push(part),
                    _ => {
                        width = part.width();
                        lines.push(vec![part]);
                    }
                }
            }
            match lines.len() {
                0 => Box::new(Empty),
                1 => Box::new(Sequence::new(lines.remove(0))),
                _ => Box::new(Stack::new(lines.into_iter().map(Sequence::new).collect())),
            }
        }
    }
}
