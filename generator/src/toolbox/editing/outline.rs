//! The names in one file of a grammar.

use crate::toolbox::native;
use naur_compiler::notation;
use naur_compiler::options::Notation;
use naur_compiler::source::{Source, Span};
use naur_compiler::syntax::{self, Atom, ExprKind, Reference, RuleKind, TokenBody};
use std::ops::Range;

/// The parts of one file. Offsets count bytes in a text whose line breaks are `\n`.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    /// In the order of the text. Outside the native notation, only the names of rules and tokens.
    pub marks: Vec<Mark>,
    /// The paths that the file imports.
    pub imports: Vec<String>,
    /// Whether the file is in the native notation.
    pub is_native: bool,
}

/// A stretch of a file.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Mark {
    /// Where it is.
    pub range: Range<usize>,
    /// What it is.
    pub kind: MarkKind,
    /// The name that it stands for, if it is one.
    pub name: String,
    /// The whole rule or declaration that it is in.
    pub statement: Range<usize>,
}

/// What a [`Mark`] is.
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum MarkKind {
    /// The name of a rule, where it is defined.
    Rule,
    /// The name of a token, where it is defined.
    Token,
    /// Any other mention of a rule or a token.
    Use,
    /// A rule's parameter, which only its own statement knows.
    Parameter,
    /// The name of a field.
    Field,
    /// The name of an alternative, a skip or a function.
    Label,
    /// The name of a mode of the lexer.
    Mode,
    /// A word such as `%token` or `in`.
    Keyword,
    /// Fixed text.
    Literal,
    /// A regular expression.
    Pattern,
    /// A count.
    Number,
    /// Punctuation.
    Operator,
    /// A comment.
    Comment,
    /// An action or a type.
    Rust,
}

impl Outline {
    /// Outlines a file that is called `name`. A `.naur` file has an outline whatever its mistakes,
    /// and any other only if its syntax is right.
    pub fn new(name: &str, text: &str) -> Option<Self> {
        if name.ends_with(".naur") {
            return Some(native::outline(text));
        }
        let source = Source::new(name, text);
        let document = notation::read(&source, Span::TOP.file, None, &mut Vec::new()).ok()?;
        Some(match document.notation {
            Notation::Naur if !name.ends_with(".md") => native::outline(text),
            // Their rules are naur's own, and have no place in the text.
            Notation::Fa | Notation::Pda | Notation::Regex => Self::default(),
            _ => of_rules(&document.grammar, text),
        })
    }

    /// The outline of a text after an edit, without the marks that the edit touched.
    #[must_use]
    pub fn after_edit(&self, old: &str, new: &str) -> Self {
        let prefix = old.bytes().zip(new.bytes()).take_while(|(one, other)| one == other).count();
        let ends = old.bytes().skip(prefix).rev().zip(new.bytes().skip(prefix).rev());
        let edit_end = old.len() - ends.take_while(|(one, other)| one == other).count();
        let moved = |mark: &Mark| {
            let Range { start, end } = mark.range;
            let range = match () {
                () if end <= prefix => start..end,
                () if start >= edit_end => {
                    start + new.len() - old.len()..end + new.len() - old.len()
                }
                () => return None,
            };
            Some(Mark { statement: range.clone(), range, ..mark.clone() })
        };
        Self { marks: self.marks.iter().filter_map(moved).collect(), ..self.clone() }
    }
}

fn of_rules(grammar: &syntax::Grammar, text: &str) -> Outline {
    let mut marks = Vec::new();
    let mut add = |name: &str, span: Span, kind| {
        // A name that a reader made up is not written at its place. `<a>` is marked without its brackets.
        let written = text.get(span.range()).unwrap_or_default().to_ascii_lowercase();
        if let Some(at) = written
            .find(&name.to_ascii_lowercase())
            .filter(|&at| at <= '⟨'.len_utf8() && !name.is_empty())
        {
            let range = span.start + at..span.start + at + name.len();
            marks.push(Mark { statement: range.clone(), range, kind, name: name.to_owned() });
        }
    };
    let mut bodies = Vec::new();
    for rule in &grammar.rules {
        if matches!(rule.kind, RuleKind::Written) && !rule.alternatives.is_empty() {
            add(&rule.name.text, rule.name.span, MarkKind::Rule);
        }
        bodies.extend(rule.alternatives.iter().flat_map(|alternative| &alternative.items));
    }
    for token in &grammar.tokens {
        add(&token.name.text, token.name.span, MarkKind::Token);
        if let TokenBody::Defined(body) = &token.body {
            bodies.push(body);
        }
    }
    for body in bodies.into_iter().chain(grammar.skips.iter().map(|skip| &skip.body)) {
        body.walk(&mut |expr| {
            if let ExprKind::Ref(Reference::Name { name, .. } | Reference::Capitals(name)) =
                &expr.kind
            {
                add(name, expr.span, MarkKind::Use);
            }
        });
    }
    let ruled = grammar
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .filter_map(|it| it.precedence.as_ref());
    for operand in grammar.precedence.iter().flat_map(|level| &level.members).chain(ruled) {
        if let Atom::Name(name) = &operand.atom {
            add(name, operand.span, MarkKind::Use);
        }
    }
    for start in &grammar.starts {
        add(&start.text, start.span, MarkKind::Use);
    }
    marks.sort_by_key(|mark| mark.range.start);
    marks.dedup_by_key(|mark| mark.range.start);
    let imports = grammar.imports.iter().map(|path| path.text.clone()).collect();
    Outline { marks, imports, is_native: false }
}
