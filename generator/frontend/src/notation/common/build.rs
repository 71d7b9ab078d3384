//! Putting together the expressions and rules that a reader finds.

use crate::docs::Docs;
use crate::expr::Name;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::sorted::sort_by_key;
use crate::syntax::{Alternative, Conventions, Expr, ExprKind, Grammar, Reference, Rule, RuleKind};
use std::collections::HashMap;

pub fn class(set: CharSet, span: Span) -> Expr {
    match set.as_single() {
        Some(only) => Expr::literal(only, span),
        None => Expr::new(ExprKind::Class(set), span),
    }
}

pub fn repeated(item: Expr, min: u32, max: Option<u32>, span: Span) -> Expr {
    let kind = match (min, max) {
        (1, Some(1)) => return item,
        (_, Some(0)) => ExprKind::Sequence(Vec::new()),
        (0, Some(1)) => ExprKind::Optional(Box::new(item)),
        _ => ExprKind::Repeat { item: Box::new(item), min, max },
    };
    Expr::new(kind, span)
}

/// The items between two bars, and where they stand.
pub type Branch = (Vec<Expr>, Span);

pub fn branch(items: Vec<Expr>, here: Span) -> Branch {
    let span = items
        .first()
        .zip(items.last())
        .map_or(Span { end: here.start, ..here }, |(first, last)| first.span.to(last.span));
    (items, span)
}

/// What stands in brackets, which `span` includes.
pub fn group(branches: Vec<Branch>, span: Span) -> Expr {
    let inside = Expr::choice(
        branches.into_iter().map(|(items, span)| Expr::sequence(items, span)).collect(),
        span,
    );
    Expr { span, ..inside }
}

/// The rule that prose refers to, as RFCs write that: `host`, `host, see …` or `host in RFC 3986`.
fn cited_rule(words: &str) -> Option<String> {
    let (first, rest) = words.split_at(words.find([',', '>', ' ']).unwrap_or(words.len()));
    (!rest.starts_with(' ') || words.contains("RFC")).then(|| first.to_owned())
}

/// The rule that stands for `item - exception`.
pub fn exception_rule(item: Expr, exception: Expr) -> Rule {
    let span = item.span.to(exception.span);
    let name = Name::new(format!("({item} - {exception})"), span);
    Rule::exception(name, item, exception)
}

/// Rules that may be given in several parts.
pub struct Rules {
    grammar: Grammar,
    places: HashMap<String, usize>,
}

impl Rules {
    pub fn new(conventions: Conventions) -> Self {
        Self { grammar: Grammar::new(conventions), places: HashMap::new() }
    }

    pub fn get(&self, name: &str) -> Option<&Rule> {
        self.places.get(name).map(|&place| &self.grammar.rules[place])
    }

    pub fn entry(&mut self, name: &str, span: Span) -> &mut Rule {
        let rules = &mut self.grammar.rules;
        let place = *self.places.entry(name.to_owned()).or_insert(rules.len());
        if place == rules.len() {
            rules.push(Rule::new(Name::new(name, span)));
        }
        &mut rules[place]
    }

    pub fn add(&mut self, name: &str, span: Span, docs: String, branches: Vec<Branch>) {
        if self.places.contains_key(name) {
            self.grammar.further_mentions.push(Name::new(name, span));
        }
        let rule = self.entry(name, span);
        rule.alternatives
            .extend(branches.into_iter().map(|(items, span)| Alternative::new(items, span)));
        if rule.docs.text.is_empty() {
            rule.docs = Docs::plain(docs);
        }
    }

    /// A use of `item - exception`, which stands as a rule until names are resolved.
    pub fn exception(&mut self, item: Expr, exception: Expr) -> Expr {
        let rule = exception_rule(item, exception);
        let Name { text, span } = rule.name.clone();
        let known = self.entry(&text, span);
        let rule = Rule { name: known.name.clone(), ..rule };
        // The same exception may have been written before.
        let earlier = std::mem::replace(known, rule);
        self.grammar.further_mentions.extend(earlier.mentions());
        Expr::name(text, span)
    }

    /// A use of what the author describes in words.
    pub fn prose(&mut self, words: &str, span: Span) -> Expr {
        let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
        let rule = format!("<{words}>");
        self.entry(&rule, span).kind = RuleKind::Prose;
        Expr::reference(Reference::Prose { rule, cited: cited_rule(&words) }, span)
    }

    /// The grammar, with the author's rules before those that stand for parts of them.
    pub fn finish(mut self) -> Grammar {
        sort_by_key(&mut self.grammar.rules, |rule| !matches!(rule.kind, RuleKind::Written));
        self.grammar
    }
}
