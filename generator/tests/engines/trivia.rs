//! The pieces of skipped text, in texts that are put together from known pieces.

use crate::parsers;
use crate::support::seeds;
use fastrand::Rng;
use naur_runtime::{Tree, Visit};

/// A space is a different skip in each mode. Only a skip leaves a directive, and each `^` leaves
/// one more.
const GRAMMAR: &str = r##"
    %skip SPACE ::= r" +";
    %skip NOTE ::= r"#[a-z ]*\n";
    %skip OPEN in main, tag, comment ::= "/*" => push(comment);
    %skip CLOSE in comment ::= "*/" => pop;
    %skip in comment ::= r"[a-z #]";
    %skip BLANK in tag ::= " ";
    %skip PAD in directive ::= r" +";
    %skip LEAVE in directive ::= "^" => pop;
    %token BEGIN in main, tag ::= "<" => push(tag);
    %token END in tag ::= ">" => pop;
    %token AT in main, tag, directive ::= "@" => push(directive);
    %token X in main, tag, directive ::= "x";
    s ::= item*;
    item ::= X | AT | tag;
    tag ::= BEGIN item* END;
"##;

type Piece = (Option<&'static str>, &'static str);

/// A text, and its pieces with their offsets.
#[derive(Default)]
struct Writer {
    text: String,
    pieces: Vec<(usize, Piece)>,
}

impl Writer {
    fn skip(&mut self, pieces: &[Piece]) {
        for &piece in pieces {
            self.pieces.push((self.text.len(), piece));
            self.text += piece.1;
        }
    }

    fn gap(&mut self, is_in_tag: bool, rng: &mut Rng) {
        let (open, close) = ((Some("OPEN"), "/*"), (Some("CLOSE"), "*/"));
        match (rng.u8(..3), is_in_tag) {
            (0, false) => self.skip(&[(Some("SPACE"), "  "), (Some("NOTE"), "# a\n")]),
            (1, false) => self.skip(&[(Some("SPACE"), "  ")]),
            (0 | 1, true) => self.skip(&[(Some("BLANK"), " "); 2]),
            _ => {}
        }
        if rng.u8(..4) == 0 {
            self.skip(&[open, (None, " "), open, (None, "#"), close, (None, " "), close]);
        }
    }

    fn items(&mut self, count: usize, depth: usize, rng: &mut Rng) {
        self.gap(depth > 0, rng);
        for _ in 0..count {
            match rng.u8(..4) {
                0 if depth < 4 => {
                    self.text += "<";
                    self.items(rng.usize(..4), depth + 1, rng);
                    self.text += ">";
                }
                1 => {
                    let nested = if rng.u8(..20) == 0 { 3 } else { 1 };
                    self.text += &"@".repeat(nested);
                    self.skip(&[(Some("PAD"), "  "), (Some("LEAVE"), "^")].repeat(nested));
                }
                _ => self.text += "x",
            }
            self.gap(depth > 0, rng);
        }
    }
}

fn pieces<'t>(tree: &'t Tree) -> Vec<(usize, (Option<&'t str>, &'t str))> {
    let mut pieces = Vec::new();
    for visit in tree.walk() {
        if let Visit::Token(token) = visit {
            pieces.extend(token.trivia_before());
        }
    }
    pieces.extend(tree.trivia_at_end());
    pieces.iter().map(|piece| (piece.span().start, (piece.name(), piece.text()))).collect()
}

#[test]
fn pieces_follow_the_modes() {
    for declarations in ["", "%contextual;", "%leaf tag;", "%contextual; %leaf tag;"] {
        let parsers = parsers("g.naur", &format!("{GRAMMAR} {declarations}"));
        for (seed, mut rng) in seeds(8) {
            let mut writer = Writer::default();
            // A tiny tree does not remember its modes.
            writer.items(if seed % 2 == 0 { 150 } else { 2 }, 0, &mut rng);
            if seed % 4 < 2 {
                writer.text += "x?";
                writer.items(2, 0, &mut rng);
            }
            let parser = &parsers[rng.usize(..parsers.len())];
            let tree = parser.parse_recovering(&writer.text).tree.unwrap();
            let is_in_gap = |at| tree.node_at(at).is_none_or(|node| !node.is_token());
            writer.pieces.retain(|&(at, _)| is_in_gap(at));
            assert_eq!(pieces(&tree), writer.pieces, "seed {seed}, {declarations}");
        }
    }
}

#[test]
fn a_lookahead_decides_which_skip_it_is() {
    let source = r#"%skip INDENT ::= r" +" &"x"; %skip r" +"; s ::= ("x" | "y")*;"#;
    for parser in parsers("g.naur", source) {
        let tree = parser.parse(" x y ").unwrap();
        assert_eq!(pieces(&tree), [(0, (Some("INDENT"), " ")), (2, (None, " ")), (4, (None, " "))]);
    }
}
