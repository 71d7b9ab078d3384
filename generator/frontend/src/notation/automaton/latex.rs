//! Takes the LaTeX out of an automaton: `$\delta(q_{0}, a) = \{q_1\}$` is `δ(q_0, a) = {q_1}`.
//!
//! A dollar, an ampersand or a backslash may as well be a letter or a stack symbol, so each is
//! markup only where its line or the whole text shows it to be.

use super::fields::quoted;
use crate::notation::informal::Page;
use crate::notation::textbook::latex::{command, command_name};
use crate::source::FileId;
use std::collections::HashSet;

/// What the marks on one line are.
#[derive(Default)]
struct Marks {
    has_formulas: bool,
    /// Its ampersands part the cells of a table, and do not just line up equations.
    has_cells: bool,
}

impl Marks {
    fn of(line: &str) -> Self {
        let mut dollars = line.match_indices('$').filter(|&(at, _)| !line[..at].ends_with('\\'));
        let opens_formula = dollars.next().is_some_and(|(at, _)| {
            line[at + 1..]
                .starts_with(|next: char| next.is_alphanumeric() || "\\*^(".contains(next))
        });
        let is_equation = line.contains('=') || line.contains("\\ni");
        Self {
            has_formulas: opens_formula && dollars.count() % 2 == 1,
            has_cells: line.contains('&') && !is_equation,
        }
    }
}

/// What is known of the dollars in a text.
#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Dollars {
    MayBeMarkup,
    AreLetters,
}

pub fn clean(source: &str, file: FileId) -> Page {
    clean_with(source, file, Dollars::MayBeMarkup)
}

pub fn clean_with(source: &str, file: FileId, dollars: Dollars) -> Page {
    let has_sets = source.contains("\\}");
    let has_brackets = source.contains("\\(");
    let is_command = |after: &str| {
        let name = command_name(after);
        meaning(name).is_some()
            || !name.is_empty() && command(after, &mut 0).is_some()
            || after.starts_with('{') && has_sets
    };
    let is_latex = source.split('\\').skip(1).any(is_command);
    let has_rows = source.contains("\\begin{") || source.contains("\\\\\n");
    // Where `q0` is used, `q₀` and LaTeX's `q_0` are the same state.
    let pairs = source.chars().zip(source.chars().skip(1));
    let plainly_indexed: HashSet<_> = pairs
        .filter(|(letter, next)| letter.is_alphabetic() && next.is_ascii_digit())
        .map(|it| it.0)
        .collect();
    let mut marks = Marks::default();
    let mut previous = '\n';
    let mut open_wrappers = 0_usize;
    Page::new(source, file, |rest| {
        let next = rest.chars().next()?;
        let line = || rest.lines().next().unwrap_or_default();
        let before = std::mem::replace(&mut previous, next);
        if before == '\n' {
            marks = Marks::of(line());
            marks.has_formulas &= dollars == Dollars::MayBeMarkup;
        }
        let replace = |length: usize, text: &str| Some((length, text.to_owned()));
        match next {
            '"' | '\'' if before.is_whitespace() || "(,{".contains(before) => {
                let (_, after) = quoted(line())?;
                let length = line().len() - after.len();
                replace(length, &rest[..length])
            }
            '_' if before.is_alphanumeric() && rest.starts_with("_{") => {
                open_wrappers += 1;
                replace(2, if is_latex && plainly_indexed.contains(&before) { "" } else { "_" })
            }
            '_' if is_latex && plainly_indexed.contains(&before) => replace(1, ""),
            '₀'..='₉' if plainly_indexed.contains(&before) => {
                previous = before;
                replace(next.len_utf8(), &(u32::from(next) - u32::from('₀')).to_string())
            }
            '}' if open_wrappers > 0 => {
                open_wrappers -= 1;
                replace(1, "")
            }
            _ if !is_latex => None,
            '%' if before == '\n' => replace(line().len(), ""),
            '^' => SUPERSCRIPTS
                .iter()
                .find(|(written, _)| rest.starts_with(written))
                .and_then(|(written, meant)| replace(written.len(), meant)),
            '$' if marks.has_formulas => replace(1, ""),
            '&' if has_rows => replace(1, if marks.has_cells { "|" } else { " " }),
            '\\' if rest.starts_with("\\\\") => {
                replace(2, if marks.has_cells { "|\n" } else { "\n" })
            }
            '\\' if rest.starts_with("\\)") && !has_brackets => None,
            '\\' => {
                let name = command_name(&rest[1..]);
                let own = meaning(name).map(|meant| (name.len(), meant));
                let (length, meant) = own.or_else(|| command(&rest[1..], &mut open_wrappers))?;
                replace(length + 1, meant)
            }
            _ => None,
        }
    })
}

const SUPERSCRIPTS: [(&str, &str); 5] =
    [("^\\prime", "'"), ("^{\\prime}", "'"), ("^*", "*"), ("^{*}", "*"), ("^\\ast", "*")];

/// The commands that automata have and grammars do not.
fn meaning(command: &str) -> Option<&'static str> {
    Some(match command {
        "delta" => "δ",
        "Delta" => "Δ",
        "Gamma" => "Γ",
        "omega" => "ω",
        "varnothing" | "phi" | "varphi" => "∅",
        "ni" => "∋",
        "mapsto" => "↦",
        "leftrightarrow" => "↔",
        "bot" | "perp" => "⊥",
        "sqcup" => "⊔",
        "Box" | "square" => "□",
        "textvisiblespace" => "␣",
        "leftarrow" | "gets" => "←",
        "langle" => "⟨",
        "rangle" => "⟩",
        "lbrace" => "{",
        "rbrace" => "}",
        "star" => "*",
        "backslash" | "textbackslash" => "\\",
        "hline" | "toprule" | "midrule" | "bottomrule" | "centering" | "noindent" | "big"
        | "bigl" | "bigr" => "",
        _ => return None,
    })
}
