//! Reads the W3C's EBNF.

mod characters;
mod comments;

use super::rex::{self, Declarations, Sections};
use super::statements;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::ListKind;
use crate::notation::common::build::{Branch, Rules, branch, class, group};
use crate::notation::common::comments::Comments;
use crate::notation::common::cursor::{Cursor, ONLY_SURROGATES, Read};
use crate::notation::common::slashes::eat_pattern;
use crate::regular::char_set::CharSet;
use crate::source::{FileId, Span};
use crate::syntax::Conventions;
use crate::syntax::{Expr, ExprKind, Grammar, RuleKind, Skip, Token};
use std::collections::HashSet;

pub fn read(text: &str, file: FileId, warnings: &mut Vec<Diagnostic>) -> Result<Grammar, Errors> {
    let cursor = Cursor::new(text, file);
    let reader = Reader::new(cursor);
    reader.grammar(warnings).map_err(|error| vec![*error])
}

/// The class that stands at `span` of `text`.
pub fn class_at(text: &str, span: Span) -> Read<Expr> {
    let mut cursor = Cursor::new(&text[..span.end], span.file);
    cursor.at = span.start + 1;
    Reader::new(cursor).class(span.start)
}

/// The part of a file for REx that is being read.
#[derive(Clone, Copy, Eq, PartialEq)]
enum Section {
    Syntax,
    Lexical,
}

pub(super) struct Reader<'a> {
    pub(super) cursor: Cursor<'a>,
    rules: Rules,
    comments: Comments,
    /// The current rule has the note `/* ws: definition */`.
    defines_whitespace: bool,
    /// The current rule has the note `/* ws: explicit */`.
    has_explicit_whitespace: bool,
    /// Whether the first rule has a number, once that is known.
    is_numbered: Option<bool>,
    /// The first `#` comment that may be meant as a part of a rule.
    doubtful_comment: Option<Span>,
    /// `None` unless the file has a line `<?TOKENS?>`.
    section: Option<Section>,
    pub(super) rex: Declarations,
    has_ordered_choice: bool,
    /// The first `<?java … ?>`.
    code: Option<Span>,
    /// The first class that would match only surrogates.
    surrogates: Option<Span>,
}

impl<'a> Reader<'a> {
    fn new(cursor: Cursor<'a>) -> Self {
        Self {
            cursor,
            rules: Rules::new(Conventions::PUBLISHED),
            comments: Comments::default(),
            defines_whitespace: false,
            has_explicit_whitespace: false,
            is_numbered: None,
            doubtful_comment: None,
            section: None,
            rex: Declarations::default(),
            has_ordered_choice: false,
            code: None,
            surrogates: None,
        }
    }

    fn grammar(mut self, warnings: &mut Vec<Diagnostic>) -> Read<Grammar> {
        let mut tokens_from = None;
        let mut skips = Vec::new();
        // The rules and skips before `<?TOKENS?>`.
        let mut syntax = None;
        self.section = has_rex_section(self.cursor.text).then_some(Section::Syntax);
        while self.pass_comments()? && !self.cursor.sees("<?ENCORE?>") {
            if self.cursor.eat("@terminals") {
                tokens_from = tokens_from.or(Some(self.cursor.at));
            } else if self.cursor.eat("<?TOKENS?>") {
                self.section = Some(Section::Lexical);
                syntax.get_or_insert_with(|| {
                    let rules =
                        std::mem::replace(&mut self.rules, Rules::new(Conventions::PUBLISHED));
                    (rules.finish(), std::mem::take(&mut skips))
                });
            } else if self.section == Some(Section::Lexical) && statements::sees_one(self.cursor) {
                statements::read(&mut self)?;
            } else if self.cursor.eat("@pass") {
                self.pass_comments()?;
                self.cursor.eat("::=");
                let start = self.cursor.at;
                let branches = self.choice()?;
                skips.push(group(branches, self.cursor.since(start)));
            } else {
                let rule = self.rule()?;
                if std::mem::take(&mut self.defines_whitespace) {
                    skips.push(rule);
                }
            }
        }
        warnings.extend(self.comments.warning());
        if let Some(span) = self.doubtful_comment {
            let help = "a character is written `#x41`, or `\"#\"` for this one; a comment is safer in `/* */`";
            warnings.push(Diagnostic::warning(span, "read this as a comment").help(help));
        }
        warnings.extend(self.surrogates.map(|span| Diagnostic::warning(span, ONLY_SURROGATES)));
        if let Some(span) = self.code {
            warnings.push(Diagnostic::warning(span, "passed over the code in `<? … ?>`"));
        }
        let mut grammar = self.rules.finish();
        if let Some((mut syntax, syntax_skips)) = syntax {
            grammar.further_mentions.append(&mut syntax.further_mentions);
            // The lexical rules are rewritten, and some are left out.
            for rule in &grammar.rules {
                grammar.further_mentions.push(rule.name.clone());
                grammar.further_mentions.extend(rule.mentions());
            }
            let sections =
                Sections { syntax, lexical: grammar.rules, syntax_skips, lexical_skips: skips };
            grammar = Grammar {
                further_mentions: grammar.further_mentions,
                ..rex::assemble(sections, &self.rex, warnings)?
            };
        } else {
            grammar.skips = skips.into_iter().map(Skip::new).collect();
            if let Some(start) = tokens_from {
                make_tokens(&mut grammar, start);
            }
        }
        grammar.has_ordered_choices = self.has_ordered_choice;
        Ok(grammar)
    }

    /// The name of the rule that begins here, and the place after its `::=`.
    fn head(&self) -> Option<(Expr, Cursor<'a>)> {
        self.head_at(self.cursor)
    }

    fn head_at(&self, mut ahead: Cursor<'a>) -> Option<(Expr, Cursor<'a>)> {
        if ahead.sees("[") {
            self.pass_rule_number(&mut ahead)?;
        }
        let start = ahead.at;
        let is_lexical = self.section == Some(Section::Lexical);
        let name = if is_lexical && ahead.eat(".") { "." } else { ahead.eat_word(&['-', '.'])? };
        let head = Expr::name(name, ahead.since(start));
        ahead.eat_while(char::is_whitespace);
        if is_lexical && ahead.eat("?") {
            ahead.eat_while(char::is_whitespace);
        }
        ahead.eat("::=").then_some((head, ahead))
    }

    /// Passes a number such as `[4a]` before a name. That could also be a class that ends the rule
    /// before, so it counts only where a number is likely.
    fn pass_rule_number(&self, ahead: &mut Cursor<'a>) -> Option<()> {
        let begins_line = ahead.indentation().is_some();
        let needs_item = ahead.text[..ahead.at].trim_end().ends_with(['=', '|', '(', '-']);
        ahead.eat("[");
        let number = ahead.eat_while(|next| next.is_ascii_alphanumeric() || next == '.');
        if !number.contains(|digit: char| digit.is_ascii_digit()) || !ahead.eat("]") {
            return None;
        }
        let ends_line = ahead.eat_while(char::is_whitespace).contains('\n');
        let is_number = match (begins_line, ends_line) {
            (true, false) => true,
            (false, true) => self.is_numbered.is_none(),
            _ => self.is_numbered.is_none_or(|is_numbered| is_numbered && !needs_item),
        };
        is_number.then_some(())
    }

    /// Reads a rule, and gives its name.
    fn rule(&mut self) -> Read<Expr> {
        let Some((head, after)) = self.head() else {
            return self.cursor.expected("a rule such as `name ::= …`");
        };
        let text = head.to_string();
        let docs = self.comments.take();
        if let Some(first) = self.rules.get(&text) {
            return Err(Diagnostic::error(head.span, format!("`{text}` is defined twice"))
                .related(first.name.span, "first defined here")
                .into());
        }
        self.is_numbered.get_or_insert(self.cursor.sees("["));
        if after.text[head.span.end..after.at].contains('?') {
            self.rex.shortest.insert(text.clone());
            self.rex.has_own_signs = true;
        }
        self.cursor = after;
        let branches = self.choice()?;
        if text == "." {
            self.rex.valid = Some(group(branches, head.span));
            return Ok(head);
        }
        if self.cursor.eat(";") {
            // A note on whitespace may follow the semicolon.
            self.pass_comments()?;
        }
        self.rules.add(&text, head.span, docs, branches);
        self.rules.entry(&text, head.span).has_explicit_whitespace =
            std::mem::take(&mut self.has_explicit_whitespace);
        Ok(head)
    }

    fn choice(&mut self) -> Read<Vec<Branch>> {
        let mut branches = Vec::new();
        let mut separator = None;
        loop {
            let start = self.cursor.at;
            let mut items = self.sequence()?;
            // Some recommendations give a rule in words, as a comment.
            let note = self.cursor.text[start..self.cursor.at]
                .trim()
                .strip_prefix("/*")
                .and_then(|note| note.split("*/").next());
            if let Some(note) = note.filter(|note| {
                items.is_empty()
                    && branches.is_empty()
                    && !self.cursor.rest().starts_with(['|', '/'])
                    && !note.to_lowercase().contains("empty")
            }) {
                items.push(self.rules.prose(note, self.cursor.since(start)));
            }
            branches.push(branch(items, self.cursor.here()));
            let Some(next @ ('|' | '/')) = self.cursor.peek() else { return Ok(branches) };
            if *separator.get_or_insert(next) != next {
                let error = Diagnostic::error(
                    self.cursor.here(),
                    "one choice cannot have both `|` and `/`",
                );
                return Err(error.help("put one kind in parentheses").into());
            }
            self.has_ordered_choice |= next == '/';
            self.rex.has_own_signs |= next == '/';
            self.cursor.at += 1;
        }
    }

    /// In REx's lexical section it may end in a lookahead, which is a sequence too.
    fn sequence(&mut self) -> Read<Vec<Expr>> {
        let mut items = Vec::new();
        let mut lookahead = None;
        while self.pass_comments()? {
            let has_items = !items.is_empty();
            if self.section.is_none()
                && let Some(pattern) = eat_pattern(&mut self.cursor, has_items)
            {
                items.push(self.with_suffixes(pattern)?);
            } else if self.ends_sequence() {
                break;
            } else if self.section == Some(Section::Lexical)
                && lookahead.is_none()
                && self.cursor.eat("&")
            {
                self.rex.has_own_signs = true;
                self.pass_comments()?;
                lookahead = Some(items.len());
                items.push(self.exception()?);
            } else {
                items.push(self.exception()?);
            }
        }
        if let Some(first) = lookahead {
            let (operand, span) = branch(items.split_off(first), self.cursor.here());
            items.push(Expr::lookahead(false, Expr::sequence(operand, span)));
        }
        Ok(items)
    }

    pub(super) fn ends_sequence(&self) -> bool {
        self.cursor.rest().starts_with(['|', '/', ')', ';', '@'])
            || self.sees_section()
            || self.section == Some(Section::Lexical) && statements::sees_one(self.cursor)
            || self.head().is_some()
    }

    fn exception(&mut self) -> Read<Expr> {
        let item = self.item()?;
        let mut exceptions = Vec::new();
        while self.cursor.eat_any(&["-", "−", "–"]) {
            self.pass_comments()?;
            exceptions.push(self.item()?);
        }
        let Some(span) =
            exceptions.first().zip(exceptions.last()).map(|(first, last)| first.span.to(last.span))
        else {
            return Ok(item);
        };
        Ok(self.rules.exception(item, Expr::choice(exceptions, span)))
    }

    /// Also passes the comments after it.
    fn item(&mut self) -> Read<Expr> {
        let item = self.primary()?;
        self.with_suffixes(item)
    }

    fn primary(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        if self.cursor.eat("(") {
            let opening = self.cursor.open(start)?;
            let branches = self.choice()?;
            self.cursor.close(&[")"], opening)?;
            Ok(group(branches, self.cursor.since(start)))
        } else if self.section == Some(Section::Syntax) {
            self.marked_terminal()
        } else {
            self.terminal_or_name()
        }
    }

    fn with_suffixes(&mut self, item: Expr) -> Read<Expr> {
        self.comments.take();
        self.pass_comments()?;
        let item = match self.list_operator() {
            Some(kind) => {
                let separator = Box::new(self.primary()?);
                let span = self.cursor.since(item.span.start);
                Expr::new(ExprKind::List { item: Box::new(item), separator, kind }, span)
            }
            None => self.cursor.suffixes(item, &['?', '*', '+'])?,
        };
        self.pass_comments()?;
        Ok(item)
    }

    /// Passes the operator of `a ++ ","` or `a ** ","`, which are lists with a separator. In `a++ b`,
    /// it is two suffixes.
    fn list_operator(&mut self) -> Option<ListKind> {
        let mut ahead = self.cursor;
        if !ahead.text[..ahead.at].ends_with(char::is_whitespace) {
            return None;
        }
        let operators = [("++", ListKind::NonEmpty), ("**", ListKind::Any)];
        let (_, kind) = operators.into_iter().find(|(operator, _)| ahead.eat(operator))?;
        ahead.eat_while(char::is_whitespace);
        let begins_item = |next: char| next.is_alphabetic() || "\"'([#_".contains(next);
        if !ahead.rest().starts_with(begins_item) || self.head_at(ahead).is_some() {
            return None;
        }
        self.cursor = ahead;
        Some(kind)
    }

    /// A terminal or a name, perhaps with REx's caret and a further name, as in `'*'^Wildcard`.
    pub(super) fn marked_terminal(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        let base = self.terminal_or_name()?;
        let can_be_marked =
            base.used_name().is_some() || base.exact_text().is_some_and(|it| !it.is_empty());
        if !can_be_marked || !self.cursor.eat("^") {
            return Ok(base);
        }
        let name = format!("{base}^{}", self.cursor.eat_word(&['-', '.']).unwrap_or_default());
        self.rex.marked.entry(name.clone()).or_insert(base);
        self.rex.has_own_signs = true;
        Ok(Expr::name(name, self.cursor.since(start)))
    }

    fn terminal_or_name(&mut self) -> Read<Expr> {
        let start = self.cursor.at;
        if let Some(text) = self.cursor.quoted()? {
            Ok(Expr::literal(text, self.cursor.since(start)))
        } else if self.cursor.eat("[") {
            self.class(start)
        } else if self.sees_code_point() {
            let point = self.member(start)?;
            Ok(class(self.cursor.range(start, point, point)?, self.cursor.since(start)))
        } else if self.cursor.eat(".") {
            self.rex.complements.insert(self.cursor.since(start), CharSet::default());
            Ok(class(CharSet::all(), self.cursor.since(start)))
        } else if self.cursor.eat("$") {
            self.rex.has_own_signs = true;
            Ok(Expr::new(ExprKind::End, self.cursor.since(start)))
        } else if let Some(word) = self.cursor.eat_angled_word() {
            Ok(Expr::name(word, self.cursor.since(start)))
        } else if self.head().is_none()
            && let Some(word) = self.cursor.eat_word(&['-', '.'])
        {
            let span = self.cursor.since(start);
            Ok(if word == "ε" { Expr::sequence(Vec::new(), span) } else { Expr::name(word, span) })
        } else {
            self.cursor.expected("an item")
        }
    }
}

/// Whether a line begins with REx's `<?TOKENS?>`.
pub fn has_rex_section(text: &str) -> bool {
    text.lines().any(|line| line.trim_start().starts_with("<?TOKENS?>"))
}

/// `WFC: …]` or `VC: …]`, and their like in the recommendation on namespaces.
pub fn is_constraint(text: &str) -> bool {
    let text = text.trim_start();
    ["wfc:", "vc:", "nsc:"]
        .iter()
        .any(|label| text.get(..label.len()).is_some_and(|start| start.eq_ignore_ascii_case(label)))
}

/// Of the rules after offset `start`, those that earlier rules use are tokens. The rest are their parts.
fn make_tokens(grammar: &mut Grammar, start: usize) {
    let mut used = HashSet::new();
    for rule in grammar.rules.iter_mut().filter(|rule| rule.name.span.start < start) {
        rule.walk_mut(&mut |expr| {
            if let Some(name) = expr.used_name() {
                used.insert(name.to_owned());
            }
        });
    }
    let tokens = grammar.rules.extract_if(.., |rule| {
        rule.name.span.start >= start
            && matches!(rule.kind, RuleKind::Written)
            && used.contains(&rule.name.text)
    });
    grammar.tokens = tokens.map(Token::from).collect();
}
