//! Turns the parser's rules into rules. Labels become fields, and `.` and `~` choices of tokens.

use super::file::{Alternative, Atom, EOF, Element, Label, Rule, Suffix, is_lexical};
use super::gather::Whole;
use super::lexicon::{Lexicon, literal};
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::{ListKind, Name};
use crate::notation::common::build::repeated;
use crate::notation::common::cursor::Read;
use crate::source::Span;
use crate::syntax::{self, Effect, Expr, ExprKind, LastOperand, Token};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};

pub(super) fn translate(
    whole: &Whole,
    lexicon: &Lexicon,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<syntax::Rule>, Errors> {
    let mut translator = Translator::new(whole, lexicon)?;
    let rules = whole.parser_rules.iter().map(|rule| translator.rule(rule, warnings));
    rules.collect::<Read<_>>().map_err(|error| Errors::from(*error))
}

/// A kind of token, by its name or else by its text.
#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Kind<'a> {
    Named(&'a str),
    Literal(&'a str),
}

struct Translator<'a> {
    lexicon: &'a Lexicon,
    /// Each kind that the parser can get, with what stands for its literal in a rule.
    kinds: IndexMap<Kind<'a>, Expr>,
    /// The fields of the alternative that is being read.
    fields: HashSet<String>,
}

impl<'a> Translator<'a> {
    fn new(whole: &'a Whole, lexicon: &'a Lexicon) -> Result<Self, Errors> {
        let mut kinds = IndexMap::new();
        let mut errors = Errors::new();
        for rule in &whole.parser_rules {
            rule.walk(&mut |element| {
                let Atom::Literal(text) = &element.atom else { return };
                if lexicon.aliases.contains_key(text) || kinds.contains_key(&Kind::Literal(text)) {
                    return;
                }
                kinds.insert(Kind::Literal(text), literal(text, whole.ignores_case, element));
                if whole.is_split {
                    let message = format!("the lexer has no rule that is just `'{text}'`");
                    let help = "only a combined grammar makes tokens of the parser's literals";
                    errors.push(Diagnostic::error(element.span, message).help(help));
                }
            });
        }
        let spelled = spelled_tokens(&lexicon.tokens);
        for token in &lexicon.tokens {
            let name = token.name.text.as_str();
            let by_name = || Expr::name(name, token.name.span);
            kinds.insert(
                Kind::Named(name),
                spelled.get(name).map_or_else(by_name, |&it| it.clone()),
            );
        }
        if errors.is_empty() {
            Ok(Self { lexicon, kinds, fields: HashSet::new() })
        } else {
            Err(errors)
        }
    }

    fn rule(&mut self, rule: &'a Rule, warnings: &mut Vec<Diagnostic>) -> Read<syntax::Rule> {
        let mut result =
            syntax::Rule { docs: rule.docs.clone(), ..syntax::Rule::new(rule.name.clone()) };
        let is_itself =
            |element: Option<&Element>| element.is_some_and(|it| it.is_just(&rule.name.text));
        for Alternative { elements, label, is_right_associative, span, .. } in &rule.alternatives {
            self.fields.clear();
            // An operator must keep its left operand as an item of its own.
            let (operand, rest) = elements.split_at(usize::from(is_itself(elements.first())));
            let items = [self.items(operand)?, self.items(rest)?].concat();
            let mut alternative = syntax::Alternative::new(items, *span);
            alternative.label = label.as_ref().map(|it| Name::new(snake_case(&it.text), it.span));
            let is_infix = is_itself(operand.first()) && is_itself(rest.last());
            if *is_right_associative && is_infix {
                alternative.preference.last_operand = LastOperand::AsTight;
            } else if !is_itself(elements.last()) && ends_in(&alternative.items, &rule.name.text) {
                alternative.preference.last_operand = LastOperand::Any;
            }
            if *is_right_associative && !is_infix && !is_itself(elements.last()) {
                let message = format!(
                    "`assoc` has no effect, because this does not end in `{}`",
                    rule.name.text
                );
                warnings.push(Diagnostic::warning(*span, message));
            }
            result.alternatives.push(alternative);
        }
        Ok(result)
    }

    fn items(&mut self, mut elements: &'a [Element]) -> Read<Vec<Expr>> {
        let mut items = Vec::new();
        while let [element, rest @ ..] = elements {
            let separator = rest.first().and_then(|next| list_separator(element, next));
            elements = &rest[usize::from(separator.is_some())..];
            let field = element.label.as_ref().map(|label| self.field(label));
            let mut item = with_suffix(self.atom(element)?, element);
            if let Some(separator) = separator {
                let (operand, separator) = (Box::new(item), Box::new(self.atom(separator)?));
                let list = ExprKind::List { item: operand, separator, kind: ListKind::NonEmpty };
                item = Expr::new(list, element.span.to(rest[0].span));
            }
            if field.is_some() && !item.is_test() {
                if item.field.is_some() {
                    item = Expr::new(ExprKind::Sequence(vec![item]), element.span);
                }
                item.field = field;
            }
            items.push(item);
        }
        Ok(items)
    }

    /// ANTLR lets one label stand in several places of an alternative. The later ones get numbers.
    fn field(&mut self, Label { name, .. }: &Label) -> Name {
        let numbered = (2..).map(|number| format!("{}_{number}", name.text));
        let mut names = std::iter::once(name.text.clone()).chain(numbered);
        Name::new(names.find(|it| self.fields.insert(it.clone())).unwrap_or_default(), name.span)
    }

    fn atom(&mut self, element: &'a Element) -> Read<Expr> {
        let span = element.span;
        Ok(match &element.atom {
            Atom::Name(name) if name == EOF => Expr::new(ExprKind::End, span),
            Atom::Name(name) => Expr::name(name, span),
            Atom::Literal(text) => Expr { span, ..self.kinds[&self.kind_of_literal(text)].clone() },
            Atom::Wildcard => self.any_but(&[], span),
            Atom::Not(inner) => self.any_but(&self.left_out(inner)?, span),
            Atom::Set(_) => {
                return Err(
                    Diagnostic::error(span, "only a rule of the lexer can have a range").into()
                );
            }
            Atom::Block(alternatives) => {
                let mut branches = Vec::new();
                for Alternative { elements, span, .. } in alternatives {
                    branches.push(Expr::sequence(self.items(elements)?, *span));
                }
                Expr::choice(branches, span)
            }
        })
    }

    fn kind_of_literal(&self, text: &'a str) -> Kind<'a> {
        self.lexicon.aliases.get(text).map_or(Kind::Literal(text), |name| Kind::Named(name))
    }

    fn left_out(&self, element: &'a Element) -> Read<Vec<Kind<'a>>> {
        let refuse = |element: &Element| {
            Box::new(Diagnostic::error(element.span, "in the parser, `~` takes only tokens"))
        };
        let kind = |member: &'a Element| match &member.atom {
            Atom::Name(name) if is_lexical(name) => Ok(Kind::Named(name)),
            Atom::Literal(text) => Ok(self.kind_of_literal(text)),
            _ => Err(refuse(member)),
        };
        element.members().ok_or_else(|| refuse(element))?.into_iter().map(kind).collect()
    }

    fn any_but(&self, left_out: &[Kind<'a>], span: Span) -> Expr {
        let kept = self.kinds.iter().filter(|(kind, _)| !left_out.contains(kind));
        let token = |(kind, expr): (&Kind, &Expr)| match *kind {
            Kind::Named(name) => Expr::name(name, span),
            Kind::Literal(_) => Expr { span, ..expr.clone() },
        };
        Expr::new(ExprKind::Choice(kept.map(token).collect()), span)
    }
}

/// The tokens for which a rule can keep the author's literal, so that messages show the text and
/// actions pass over it. Each is the only one with its text, and always has that text.
fn spelled_tokens(tokens: &[Token]) -> HashMap<&str, &Expr> {
    let effects = tokens.iter().flat_map(|token| &token.context.effects);
    let retyped: HashSet<_> = effects
        .filter_map(|it| if let Effect::Retype(name) = it { Some(&name.text) } else { None })
        .collect();
    let mut by_text: HashMap<String, Vec<&Token>> = HashMap::new();
    for token in tokens {
        if let Some(ExprKind::Literal { text, .. }) = token.expr().map(|body| &body.kind) {
            by_text.entry(text.to_lowercase()).or_default().push(token);
        }
    }
    let spelled = by_text.into_values().filter_map(|same| match same[..] {
        [only] if only.context.modes.is_empty() && !retyped.contains(&only.name.text) => {
            Some((only.name.text.as_str(), only.expr()?))
        }
        _ => None,
    });
    spelled.collect()
}

pub(super) fn with_suffix(item: Expr, element: &Element) -> Expr {
    let Some(Suffix { min, max, is_lazy }) = element.suffix else { return item };
    Expr { is_lazy, ..repeated(item, min, max, element.span) }
}

/// The `','` of `x+=e (',' x+=e)*`, which is one list.
fn list_separator<'a>(first: &Element, more: &'a Element) -> Option<&'a Element> {
    let (Atom::Block(block), None) = (&more.atom, &more.label) else { return None };
    let [Alternative { elements, .. }] = &block[..] else { return None };
    let ([separator, next], Atom::Name(name)) = (&elements[..], &first.atom) else { return None };
    let list =
        |it: &Element| it.label.as_ref().filter(|it| it.is_list).map(|it| it.name.text.clone());
    let is_list = list(first).is_some()
        && list(first) == list(next)
        && name != EOF
        && first.is_just(name)
        && next.is_just(name)
        && more.suffix == Some(Suffix { min: 0, max: None, is_lazy: false })
        && matches!(
            separator,
            Element { atom: Atom::Name(_) | Atom::Literal(_), label: None, suffix: None, .. }
        )
        && !separator.is_just(EOF);
    is_list.then_some(separator)
}

/// Whether the last item is a rule, perhaps in parentheses.
fn ends_in(items: &[Expr], rule: &str) -> bool {
    items.last().is_some_and(|last| match &last.kind {
        ExprKind::Sequence(inner) => ends_in(inner, rule),
        _ => last.used_name() == Some(rule),
    })
}

/// `MulDiv` becomes `mul_div`, as labels are written in naur.
fn snake_case(label: &str) -> String {
    let letters: Vec<_> = label.chars().collect();
    let mut words = String::new();
    for (at, letter) in letters.iter().enumerate() {
        let ends_capitals = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let follows_word = at
            .checked_sub(1)
            .map(|before| letters[before])
            .is_some_and(|before| before != '_' && (!before.is_uppercase() || ends_capitals));
        if letter.is_uppercase() && follows_word {
            words.push('_');
        }
        words.extend(letter.to_lowercase());
    }
    words
}
