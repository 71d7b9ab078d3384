//! What the readers of machines with states share: moves and declarations, from equations or from
//! a table, and the spelling of names.

use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::source::Span;
use naur_compiler::support::index::Id;
use naur_frontend::automaton::{Label, Names, StateId};
use naur_frontend::notation::automaton::fields::{self, is_empty_word, members, quoted};
use naur_frontend::notation::automaton::print::{letter, quote};
use naur_frontend::notation::automaton::{Key, Line, Listing, MachineKind, Statement, Table};
use naur_frontend::notation::informal::Page;

/// An equation, or a cell of a table.
pub(super) struct Entry<'a> {
    /// The name of the function.
    pub(super) name: &'a str,
    pub(super) fields: Vec<&'a str>,
    pub(super) right: &'a str,
    pub(super) span: Span,
}

pub(super) struct Reading<'a> {
    page: &'a Page,
    pub(super) states: Names<StateId>,
    declarations: Vec<(Key, &'a str)>,
}

impl<'a> Reading<'a> {
    /// `help` shows the lines that such a machine has.
    pub(super) fn new(
        page: &'a Page,
        kind: MachineKind,
        help: &str,
    ) -> Result<(Self, Vec<Entry<'a>>), Diagnostic> {
        let mut listing = Listing::new(page);
        listing.settle_tuple(page, Some(kind))?;
        let mut this = Self { page, states: Names::default(), declarations: Vec::new() };
        let mut entries = Vec::new();
        let foreign: &[Key] = match kind {
            MachineKind::Turing => &[Key::Stack, Key::Outputs],
            _ => &[Key::Stack, Key::Blank, Key::Reject, Key::Symbols],
        };
        let refusal = format!("this is no line of a {kind}");
        for Statement { code, name, line } in listing.statements {
            match line {
                Line::Declaration(key, value) if !foreign.contains(&key) => {
                    this.declarations.push((key, value));
                }
                // The quintuple `(p, a, q, b, R)`.
                Line::Instruction([from, read, to, _, way]) if kind == MachineKind::Turing => {
                    let right = &page.text[page.range_of(to).start..page.range_of(way).end];
                    entries.push(Entry {
                        name,
                        fields: vec![from, read],
                        right,
                        span: this.span(code),
                    });
                }
                // Books call the output of a Mealy or Moore machine Γ too.
                Line::Declaration(Key::Symbols, _) => {}
                Line::Equation(it) => entries.push(Entry {
                    name,
                    fields: it.fields,
                    right: it.right,
                    span: this.span(code),
                }),
                _ => return Err(this.error(code, refusal, help)),
            }
        }
        match &listing.table {
            Some(table)
                if table.rows[0].cells.len() != table.letters.len() && table.rows.len() == 1 =>
            {
                return Err(this.error(table.header, refusal, help));
            }
            Some(table) => this.add_table(table, kind, &mut entries)?,
            None => {}
        }
        Ok((this, entries))
    }

    fn add_table(
        &mut self,
        table: &Table<'a>,
        kind: MachineKind,
        entries: &mut Vec<Entry<'a>>,
    ) -> Result<(), Diagnostic> {
        let outputs = table.output_column().filter(|_| kind == MachineKind::Moore);
        for row in &table.rows {
            self.state(row.state)?;
            self.declarations.extend(row.marks().map(|key| (key, row.state)));
            let (found, wanted) = (row.cells.len(), table.letters.len());
            if found != wanted {
                let message = format!("this row has {found} cells for {wanted} columns");
                return Err(self.error(row.state, message, "write `-` for no move"));
            }
            for (column, (&letter, &right)) in table.letters.iter().zip(&row.cells).enumerate() {
                let is_output = outputs == Some(column);
                let fields = if is_output { vec![row.state] } else { vec![row.state, letter] };
                if !is_nothing(right) {
                    entries.push(Entry { name: "δ", fields, right, span: self.span(right) });
                }
            }
        }
        Ok(())
    }

    pub(super) fn span(&self, part: &str) -> Span {
        self.page.span(&self.page.range_of(part))
    }

    pub(super) fn error(&self, part: &str, message: impl Into<String>, help: &str) -> Diagnostic {
        Diagnostic::error(self.span(part), message).help(help)
    }

    pub(super) fn declared(&self, wanted: Key) -> impl Iterator<Item = &'a str> + use<'a> {
        self.declarations.clone().into_iter().filter(move |it| it.0 == wanted).map(|it| it.1)
    }

    pub(super) fn state(&mut self, text: &str) -> Result<StateId, Diagnostic> {
        let is_set = text.starts_with(['{', '[']) && text.ends_with(['}', ']']);
        let is_plain = !text.is_empty() && !text.contains(['(', ')', '{', '}', ' ', '=', ',']);
        match quoted(text) {
            Some((name, "")) => Ok(self.states.named(&name)),
            _ if is_plain || is_set => Ok(self.states.named(&text.replace(' ', ""))),
            _ => Err(self.error(
                text,
                format!("`{text}` is not the name of a state"),
                "put a name with spaces or brackets in quotes",
            )),
        }
    }

    pub(super) fn declared_states(&mut self, key: Key) -> Result<Vec<StateId>, Diagnostic> {
        let names = self.declared(key).flat_map(|value| members(value, fields::Names::States));
        names.map(|name| self.state(name)).collect()
    }

    pub(super) fn start(&mut self) -> Result<StateId, Diagnostic> {
        let starts = self.declared_states(Key::Start)?;
        match (starts.first(), self.declared(Key::Start).last()) {
            (Some(&start), _) if starts.iter().all(|&other| other == start) => Ok(start),
            (Some(_), Some(value)) => {
                Err(self.error(value, "this machine has one start state", "name only one"))
            }
            _ => Err(Diagnostic::error(Span::TOP, "the machine has no start state")
                .help("add a line `start: q0`, or put `->` before its row")),
        }
    }

    /// One letter, or one symbol of a tape. It may be a word.
    pub(super) fn symbol<I: Id>(&self, text: &str, names: &mut Names<I>) -> Result<I, Diagnostic> {
        match quoted(text) {
            Some((name, "")) if !name.is_empty() => Ok(names.named(&name)),
            Some((_, "")) => Err(self.refuse_empty(text)),
            _ if text.is_empty() || is_empty_word(text) => Err(self.refuse_empty(text)),
            _ if text.chars().count() > 1
                && (text.contains([' ', ',', '(', ')']) || text.contains("..")) =>
            {
                let help = "give each its own move, or put it in quotes";
                Err(self.error(text, format!("`{text}` is not one symbol"), help))
            }
            _ => Ok(names.named(text)),
        }
    }

    fn refuse_empty(&self, text: &str) -> Diagnostic {
        let help = "each move of this machine reads one symbol and writes one";
        self.error(text, "the empty word is no symbol", help)
    }

    pub(super) fn declared_symbols<I: Id>(
        &self,
        key: Key,
        names: &mut Names<I>,
    ) -> Result<Vec<I>, Diagnostic> {
        let texts = self.declared(key).flat_map(|value| members(value, fields::Names::Symbols));
        texts.map(|text| self.symbol(text, names)).collect()
    }
}

/// Whether a right side says that there is no move.
pub(super) fn is_nothing(right: &str) -> bool {
    members(right, fields::Names::States).is_empty()
}

/// The fields of `(q, X, R)` or `(q, (X, Y), (R, L))`, or of several such moves, without their
/// brackets. A bracket that stands alone is a symbol.
pub(super) fn flat_fields(mut text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    loop {
        let opened = text.trim_start().trim_start_matches('(');
        let is_bracket =
            opened.trim_start().starts_with(',') && !opened.starts_with(",,") || opened.is_empty();
        let rest = if is_bracket { text } else { opened };
        let (field, after) = fields::field(rest, fields::Names::Symbols, &|it| it.starts_with(','));
        found.push(without_brackets(field));
        match after.strip_prefix(',') {
            Some(next) => text = next,
            None => return found,
        }
    }
}

pub(super) fn without_brackets(mut field: &str) -> &str {
    while let Some(rest) = field.strip_suffix(')').or(field.strip_prefix('('))
        && !rest.trim().is_empty()
    {
        field = rest.trim();
    }
    field
}

/// Cuts a text into the longest symbols that fit. Any other character is a symbol of its own,
/// except that whitespace is passed over unless `exact` is set.
pub(super) fn cut<'t>(mut text: &'t str, symbols: &[String], exact: bool) -> Vec<&'t str> {
    let mut pieces = Vec::new();
    while let Some(next) = text.chars().next() {
        let known = symbols.iter().filter(|it| text.starts_with(*it)).map(String::len).max();
        let (piece, rest) = text.split_at(known.unwrap_or(next.len_utf8()));
        if known.is_some() || exact || !next.is_whitespace() {
            pieces.push(piece);
        }
        text = rest;
    }
    pieces
}

pub(super) fn spell_state(name: &str) -> String {
    let is_plain = name.chars().all(|next| next.is_alphanumeric() || "_'".contains(next));
    let is_safe = is_plain && !name.starts_with('\'') && !is_nothing(name);
    if is_safe { name.to_owned() } else { quote(name) }
}

pub(super) fn spell_symbol(name: &str) -> String {
    match name {
        "□" | "⊔" | "␣" | "⊥" => name.to_owned(),
        "/" | "-" => quote(name),
        _ => Label::of(name).map_or_else(|| quote(name), |label| letter(&label, true)),
    }
}
