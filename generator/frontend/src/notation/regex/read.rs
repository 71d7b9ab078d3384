//! Reads a regular expression as a grammar of one rule.

use crate::automaton::Label;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::{MAX_NESTING, Name, too_deep};
use crate::notation::automaton::fields::{code, is_empty_word, quoted, resembles_epsilon};
use crate::source::{FileId, Span};
use crate::syntax::Conventions;
use crate::syntax::{Alternative, Expr, ExprKind, Grammar, Rule};

const UNIONS: [char; 4] = ['+', '|', '∪', '∣'];
const CONCATENATIONS: [char; 4] = ['·', '∘', '⋅', '•'];
const EMPTY_SETS: [&str; 8] = ["\\emptyset", "\\varnothing", "∅", "Ø", "ø", "φ", "ϕ", "{}"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    rest: &'a str,
    has_bare: bool,
    spells_whitespace: bool,
    /// What other dialects read in another way: one warning for each piece of advice.
    guesses: Vec<Diagnostic>,
    /// The first `+`, and whether another operator is used for union.
    plus: Option<Span>,
    has_other_union: bool,
}

/// Whether a text with no rule is one line that can hardly be prose or a broken rule.
pub fn is_regex(text: &str) -> bool {
    let mut lines = text.lines().map(code).filter(|line| !line.is_empty());
    let (Some(line), None) = (lines.next(), lines.next()) else { return false };
    let line = crate::notation::evidence::unquoted(line, &['"']);
    let is_word =
        |word: &str| word.starts_with(char::is_alphabetic) && word.ends_with(char::is_alphabetic);
    let words: Vec<_> = line.split(' ').collect();
    line.contains(['*', '+', 'ε', '∅', '"', '('])
        && !line.contains(['<', '>', '=', ';', ':', '%'])
        && !words.windows(2).any(|pair| is_word(pair[0]) && is_word(pair[1]))
        && read(text, FileId(0), &mut Vec::new()).is_ok()
}

pub fn read(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Errors> {
    let mut reader = Reader {
        text,
        file,
        rest: text,
        has_bare: false,
        spells_whitespace: false,
        guesses: Vec::new(),
        plus: None,
        has_other_union: false,
    };
    reader.skip_whitespace();
    let mut name = Name { text: "S".to_owned(), span: reader.here(0) };
    if let Some((left, right)) = reader.rest.split_once(" =")
        && left.starts_with(char::is_alphabetic)
        && left.chars().all(char::is_alphanumeric)
    {
        name = Name::new(left, reader.here(left.len()));
        reader.rest = right;
    }
    let choices = reader.union(0)?;
    if !reader.rest.is_empty() {
        return Err(Diagnostic::error(reader.here(1), "this `)` closes nothing").into());
    }
    if let Some(span) = reader.plus.filter(|_| reader.has_other_union) {
        reader.guess(
            span,
            "read `+` as union",
            "write `a⁺` or `a^+` for one or more, and use one operator for union",
        );
    }
    warnings.append(&mut reader.guesses);
    let mut rule = Rule::new(name);
    for choice in choices {
        let span = choice.span;
        let items = if let ExprKind::Sequence(items) = choice.kind { items } else { vec![choice] };
        rule.alternatives.push(Alternative::new(items, span));
    }
    let ignores_whitespace = reader.has_bare && !reader.spells_whitespace;
    let conventions = Conventions { is_finite_state: true, ..Conventions::DERIVED };
    Ok(Grammar { rules: vec![rule], ignores_whitespace, ..Grammar::new(conventions) })
}

/// `union` is the operator before the place, if there is one.
fn missing_operand(union: Option<Span>, place: Span) -> Diagnostic {
    match union {
Some(union) => Diagnostic::error(union, "this union lacks its right side").help(
"`+` is union here: write `a⁺` or `a^+` for one or more, and `ε` for the empty word"),
None => Diagnostic::error(place, "expected an expression").help(
"write `ε` for the empty word, `∅` for no word, and an operator in quotes for that letter"),
}
}

impl Reader<'_> {
    fn here(&self, length: usize) -> Span {
        let start = self.text.len() - self.rest.len();
        Span::new(self.file, start..start + length)
    }

    fn since(&self, first: Span) -> Span {
        Span { end: self.text[..self.here(0).start].trim_end().len().max(first.start), ..first }
    }

    fn guess(&mut self, span: Span, message: &str, help: &str) {
        if self.guesses.iter().all(|known| known.help.as_deref() != Some(help)) {
            self.guesses.push(Diagnostic::warning(span, message).help(help));
        }
    }

    /// Warns if the bare letter at `span` is an operator, or begins a word, in other dialects.
    fn doubt_letter(&mut self, span: Span) {
        let (before, rest) = self.text.split_at(span.start);
        let word = ["epsilon", "eps", "lambda"].into_iter().find(|word| {
            !before.ends_with(char::is_alphabetic)
                && rest
                    .strip_prefix(word)
                    .is_some_and(|after| !after.starts_with(char::is_alphabetic))
        });
        if let Some(word) = word {
            let span = Span { end: span.start + word.len(), ..span };
            return self.guess(
                span,
                &format!("read `{word}` as letters"),
                "the empty word is `ε`, `λ` or `\\epsilon`",
            );
        }
        let is_apart = before.ends_with(' ') && self.rest.starts_with(' ');
        let letter = &self.text[span.range()];
        let advice = match letter {
            "[" => "a class is written `(a+b)` or `\"a\"..\"z\"`",
            "{" => "a set is written `(a+b)`, and a count `a^{2}`",
            "." => "concatenation needs no operator, and any letter is `(a+b)`",

            "∨" => "union is `+`",
            "U" if is_apart => "union is `+`",
            "-" | "−" if is_apart => "`naur combine` has difference",
            _ => return,
        };
        self.guess(
            span,
            &format!("read `{letter}` as a letter"),
            &format!("{advice}; quotes confirm a letter"),
        );
    }

    fn skip_whitespace(&mut self) {
        loop {
            let is_apart =
                self.rest.len() == self.text.len() || self.rest.starts_with(char::is_whitespace);
            self.rest = self.rest.trim_start();
            if !(is_apart && self.rest.starts_with("//")) {
                return;
            }
            self.rest = &self.rest[self.rest.find('\n').unwrap_or(self.rest.len())..];
        }
    }

    fn take(&mut self, operators: &[&str]) -> bool {
        let Some(rest) = operators.iter().find_map(|operator| self.rest.strip_prefix(operator))
        else {
            return false;
        };
        self.rest = rest;
        true
    }

    /// The branches that have words. It ends before `)` or at the end.
    fn union(&mut self, depth: usize) -> Result<Vec<Expr>, Diagnostic> {
        let mut choices = Vec::new();
        let mut operator = None;
        loop {
            self.skip_whitespace();
            let first = self.here(0);
            let mut items = Vec::new();
            let mut has_words = true;
            while !self.rest.is_empty()
                && !self.rest.starts_with(UNIONS)
                && !self.rest.starts_with(')')
            {
                let before = &self.text[first.start..self.here(0).start];
                if depth == 0
                    && before.ends_with('\n')
                    && !before.trim_end().ends_with(CONCATENATIONS)
                {
                    self.guess(
                        self.here(0),
                        "read this line as a part of the expression above",
                        "indent it, or put `+` before it for a union",
                    );
                }
                match self.factor(depth)? {
                    Some(item) if item.is_empty_sequence() => {}
                    Some(item) => items.push(item),
                    None => has_words = false,
                }
                self.rest = self.rest.strip_prefix(CONCATENATIONS).unwrap_or(self.rest);
                self.skip_whitespace();
            }
            if self.here(0) == first {
                return Err(missing_operand(operator, first));
            }
            if has_words {
                choices.push(Expr::sequence(items, self.since(first)));
            }
            let Some(rest) = self.rest.strip_prefix(UNIONS) else { return Ok(choices) };
            let is_plus = self.rest.starts_with('+');
            operator = Some(self.here(self.rest.len() - rest.len()));
            self.rest = rest;
            if is_plus {
                self.plus = self.plus.or(operator);
            } else {
                self.has_other_union = true;
            }
        }
    }

    /// `None` if it has no words.
    fn factor(&mut self, depth: usize) -> Result<Option<Expr>, Diagnostic> {
        let first = self.here(0);
        let mut item = self.atom(depth)?;
        for count in 0.. {
            self.skip_whitespace();
            let Some((min, max)) = self.repetition()? else { break };
            let span = self.since(first);
            if count == 2 {
                return Err(Diagnostic::error(span, "this is repeated three times over")
                    .help("leave an operator out, or add brackets"));
            }
            item = match item {
                None if min > 0 => None,
                Some(item) if !item.is_empty_sequence() && max != Some(0) => {
                    let item = Box::new(item);
                    Some(Expr::new(
                        if (min, max) == (0, Some(1)) {
                            ExprKind::Optional(item)
                        } else {
                            ExprKind::Repeat { item, min, max }
                        },
                        span,
                    ))
                }
                _ => Some(Expr::sequence(Vec::new(), span)),
            };
        }
        Ok(item)
    }

    fn repetition(&mut self) -> Result<Option<(u32, Option<u32>)>, Diagnostic> {
        if self.take(&["*", "∗", "^*", "^{*}", "^\\ast", "^{\\ast}", "^\\star"]) {
            return Ok(Some((0, None)));
        } else if self.take(&["⁺", "^+", "^{+}"]) {
            return Ok(Some((1, None)));
        } else if self.take(&["?"]) {
            return Ok(Some((0, Some(1))));
        }
        let first = self.here(0);
        let mut digits = String::new();
        if self.take(&["^{"]) {
            if let Some((inside, rest)) = self.rest.split_once('}') {
                digits = inside.to_owned();
                self.rest = rest;
            }
        } else if self.take(&["^"]) {
            // One digit, as in TeX: the next may be a letter.
            digits.extend(self.rest.chars().next());
            self.rest = &self.rest[digits.len()..];
            if self.rest.starts_with(|next: char| next.is_ascii_digit()) {
                self.guess(
                    self.here(1),
                    "read this digit as a letter, not as a part of the exponent",
                    "write the exponent in braces: `a^{10}`",
                );
            }
        } else {
            while let Some((value, digit)) =
                ('0'..).zip(SUPERSCRIPTS.chars()).find(|digit| self.rest.starts_with(digit.1))
            {
                digits.push(value);
                self.rest = &self.rest[digit.len_utf8()..];
            }
            if digits.is_empty() {
                return Ok(None);
            }
        }
        let count = digits.parse().map_err(|_| {
            Diagnostic::error(self.since(first), "an exponent is `*`, `+` or a number")
        })?;
        Ok(Some((count, Some(count))))
    }

    fn atom(&mut self, depth: usize) -> Result<Option<Expr>, Diagnostic> {
        let next = self.rest.chars().next().unwrap_or_default();
        let first = self.here(next.len_utf8());
        if self.take(&EMPTY_SETS) {
            return Ok(None);
        } else if self.take(&["("]) {
            if depth >= MAX_NESTING {
                return Err(too_deep(first));
            }
            let choices = self.union(depth + 1)?;
            if !self.take(&[")"]) {
                return Err(Diagnostic::error(first, "this `(` is never closed"));
            }
            return Ok((!choices.is_empty()).then(|| Expr::choice(choices, self.since(first))));
        }
        let is_quoted = quoted(self.rest).is_some();
        let label = self.letter(next, first)?;
        self.spells_whitespace |= label.as_ref().is_some_and(Label::spells_whitespace);
        let span = self.since(first);
        Ok(Some(match label {
            None => Expr::empty(span),
            Some(_) if !is_quoted => Expr::unquoted(next, span),
            Some(label) => label.to_expr(span),
        }))
    }

    fn letter(&mut self, next: char, span: Span) -> Result<Option<Label>, Diagnostic> {
        if let Some((text, rest)) = quoted(self.rest) {
            self.rest = rest;
            let Some((high, rest)) = rest.strip_prefix("..").and_then(quoted) else {
                return Ok(Label::of(&text));
            };
            self.rest = rest;
            return match (Label::of(&text), Label::of(&high)) {
                (Some(Label::Range(low, _)), Some(Label::Range(high, _))) if low <= high => {
                    Ok(Some(Label::Range(low, high)))
                }
                _ => Err(Diagnostic::error(
                    self.since(span),
                    "a range goes from one character to a later one",
                )),
            };
        } else if self.take(&["\\epsilon", "\\varepsilon", "\\lambda", "\\Lambda"]) {
            return Ok(None);
        }
        let (letter, rest) = self.rest.split_at(next.len_utf8());
        self.rest = rest;
        if resembles_epsilon(letter) {
            self.guess(
                span,
                &format!("read `{letter}` as the empty word"),
                "write `ε`, or put the letter in quotes",
            );
        }
        let problem = match next {
            _ if is_empty_word(letter) => return Ok(None),
            '*' | '∗' | '⁺' | '?' | '^' => "has nothing to repeat",
            'Σ' | '∑' => "must be spelled out, as in `(a+b)`",
            '"' | '“' | '\'' => "begins a text that is not closed, or has a bad escape",
            '\\' | '∩' | '¬' => "is no operator here",
            _ if CONCATENATIONS.contains(&next) => "has nothing before it",
            _ => {
                self.has_bare = true;
                self.doubt_letter(span);
                return Ok(Label::of(letter));
            }
        };
        Err(Diagnostic::error(span, format!("`{letter}` {problem}"))
            .help("as a letter, it goes in quotes"))
    }
}
