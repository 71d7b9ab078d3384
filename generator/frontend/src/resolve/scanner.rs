//! Links the rules of a lex file to the terminals of a yacc file.
//!
//! Each rule becomes a token or a skip, and keeps its place in the order. Of the rules that return
//! the same terminal, the first becomes its token, and the others are given as that token. A rule that
//! returns `yytext[0]` becomes a token for each character that the grammar has.

use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::Name;
use crate::expr::display::show_literal;
use crate::fresh::FreshNames;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::punctuation::token_name;
use crate::support::sorted::sort_by_key;
use crate::support::suggest::some_of;
use crate::syntax::{
    Atom, Effect, Expr, ExprKind, Grammar, Operand, Quotes, Reference, Rule, ScannerRule, Skip,
    Token, TokenBody, Yield,
};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};

pub(super) fn link(grammar: &mut Grammar, warnings: &mut Vec<Diagnostic>) -> Result<(), Errors> {
    let rules = std::mem::take(&mut grammar.scanning.rules);
    replace_quoted_names(grammar, &rules);
    if rules.is_empty() {
        warnings.extend(doubt_quoted_names(grammar));
    } else {
        let mut linker = Linker::new(grammar);
        for rule in rules {
            linker.add(rule);
        }
        linker.finish(warnings)?;
    }
    for token in grammar.tokens.iter_mut().filter(|token| token.display.is_none()) {
        token.display = grammar.scanning.displays.get(&token.name.text).cloned();
    }
    Ok(())
}

/// The literals of yacc files that a token of their name would take the place of.
pub(super) fn quoted_names(grammar: &Grammar) -> Vec<String> {
    let may_be_name = |span: &Span| grammar.scanning.quotes[span] != Quotes::Character;
    let literals = literals(grammar).into_iter();
    literals.filter(|(text, span)| is_name(text) && may_be_name(span)).map(|it| it.0).collect()
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && text.chars().all(|next| next.is_alphanumeric() || next == '_')
}

/// The literals in the rules of yacc files, each with its first use.
fn literals(grammar: &Grammar) -> IndexMap<String, Span> {
    let mut literals = IndexMap::new();
    for item in grammar.rules.iter().flat_map(Rule::exprs) {
        if let Some(text) = item.exact_text().filter(|text| !text.is_empty())
            && grammar.scanning.quotes.contains_key(&item.span)
        {
            literals.entry(text.to_owned()).or_insert(item.span);
        }
    }
    literals
}

/// Puts the token that `name_of` gives in the place of a literal of a yacc file, also where that is
/// given a precedence.
fn replace_literals(grammar: &mut Grammar, name_of: &dyn Fn(&str, Quotes) -> Option<String>) {
    let Grammar { rules, precedence, scanning, .. } = grammar;
    let name_at = |text: &str, span| name_of(text, *scanning.quotes.get(&span)?);
    let replace_operand = |operand: &mut Operand| {
        if let Atom::Literal { text, .. } = &operand.atom
            && let Some(name) = name_at(text, operand.span)
        {
            operand.atom = Atom::Name(name);
        }
    };
    precedence.iter_mut().flat_map(|level| &mut level.members).for_each(replace_operand);
    for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
        alternative.precedence.iter_mut().for_each(replace_operand);
        for item in &mut alternative.items {
            if let Some(name) = item.exact_text().and_then(|text| name_at(text, item.span)) {
                item.kind = ExprKind::Ref(Reference::name(name));
            }
        }
    }
}

/// grmtools writes the token `PLUS` as `"PLUS"` or `'PLUS'`.
fn replace_quoted_names(grammar: &mut Grammar, rules: &[ScannerRule]) {
    if grammar.scanning.quotes.is_empty() {
        return;
    }
    let is_defined = |it: &&Token| matches!(it.body, TokenBody::Defined(_) | TokenBody::External);
    let defined: HashSet<_> =
        grammar.tokens.iter().filter(is_defined).map(|token| token.name.text.clone()).collect();
    let mut quoted = HashSet::new();
    for rule in rules {
        if let Yield::Quoted(name) = &rule.yields {
            quoted.insert(name.text.as_str());
        }
    }
    replace_literals(grammar, &|text, quotes| {
        let is_token =
            quoted.contains(text) || quotes != Quotes::Character && defined.contains(text);
        (is_token && is_name(text)).then(|| text.to_owned())
    });
}

fn doubt_quoted_names(grammar: &Grammar) -> Option<Diagnostic> {
    let mut literals = literals(grammar);
    literals.retain(|text, span| {
        grammar.scanning.quotes[span] == Quotes::TokenName
            && is_name(text)
            && text.starts_with(char::is_uppercase)
    });
    let (_, &first) = literals.first()?;
    let names: Vec<_> = literals.keys().map(String::as_str).collect();
    let message = format!("read {} as text, because no token has such a name", some_of(&names));
    let help = "in a file for grmtools, quotes name tokens: import its lex file";
    Some(Diagnostic::warning(first, message).help(help))
}

#[derive(Clone, Eq, Hash, PartialEq)]
enum Terminal {
    Named(String),
    Literal(String),
    Invalid,
}

struct Linker<'a> {
    grammar: &'a mut Grammar,
    literals: IndexMap<String, Span>,
    /// The names that the grammar declares or uses.
    known: HashSet<String>,
    names: FreshNames,
    /// The tokens of the lex file, in its order.
    tokens: Vec<Token>,
    /// For each terminal, the name of the token that is given for it.
    given: HashMap<Terminal, String>,
    /// The tokens that an importing file or an option defines anew.
    overridden: HashSet<String>,
    errors: Errors,
}

impl<'a> Linker<'a> {
    fn new(grammar: &'a mut Grammar) -> Self {
        let mut known: HashSet<_> = grammar.defined_names().map(|it| it.text.clone()).collect();
        grammar.walk_mut(&mut |expr| known.extend(expr.used_name().map(str::to_owned)));
        let members = grammar.precedence.iter().flat_map(|level| &level.members);
        known.extend(members.map(|member| member.atom.to_string()));
        Self {
            literals: literals(grammar),
            names: FreshNames::new(known.clone()),
            known,
            grammar,
            tokens: Vec::new(),
            given: HashMap::new(),
            overridden: HashSet::new(),
            errors: Errors::new(),
        }
    }

    fn add(&mut self, rule: ScannerRule) {
        let terminal = match &rule.yields {
            Yield::Nothing => {
                let skip = Skip::new(body(rule.text.clone(), &rule));
                return self.grammar.skips.push(Skip { context: rule.context, ..skip });
            }
            Yield::FirstCharacter(first) => return self.add_for_each_character(first, &rule),
            Yield::EndOfInput => return self.add_end(rule),
            Yield::Token(name) if self.is_end(name) => return self.add_end(rule),
            Yield::Token(name) => Terminal::Named(self.declared(name)),
            Yield::Quoted(name) if self.known.contains(&name.text) => {
                Terminal::Named(name.text.clone())
            }
            Yield::Quoted(name) => Terminal::Literal(name.text.clone()),
            Yield::Character(character) => Terminal::Literal(character.to_string()),
            Yield::Invalid => Terminal::Invalid,
        };
        self.add_token(terminal, rule.text.clone(), &rule);
    }

    fn without_prefix<'n>(&self, name: &'n Name) -> &'n str {
        match name.text.strip_prefix(&self.grammar.scanning.prefix) {
            Some(rest) if !self.known.contains(&name.text) => rest,
            _ => &name.text,
        }
    }

    fn is_end(&self, name: &Name) -> bool {
        self.grammar.scanning.ends.iter().any(|end| end == self.without_prefix(name))
    }

    /// The token that `return name;` gives. Any other name in C is a variable or a macro.
    fn declared(&mut self, name: &Name) -> String {
        let text = self.without_prefix(name).to_owned();
        let may_be_new = !self.grammar.table.is_for_yacc && text.starts_with(char::is_uppercase);
        if self.known.insert(text.clone()) && !may_be_new {
            let message = format!("this action returns `{text}`, which is no token of the grammar");
            let tokens = self.grammar.tokens.iter().map(|token| token.name.text.as_str());
            let error =
                Diagnostic::error(name.span, message).help("return a token that `%token` declares");
            self.errors.push(error.did_you_mean(&text, tokens));
        }
        text
    }

    /// A parse takes the whole text, so what ends the input is skipped there and invalid elsewhere.
    fn add_end(&mut self, rule: ScannerRule) {
        let span = rule.text.span;
        let items = vec![body(rule.text.clone(), &rule), Expr::new(ExprKind::End, span)];
        // A place that ends earlier ranks before the rule's own.
        let skip = Skip::new(Expr::sequence(items, Span { end: span.start, ..span }));
        self.grammar.skips.push(Skip { context: rule.context.clone(), ..skip });
        self.add_token(Terminal::Invalid, rule.text.clone(), &rule);
    }

    fn add_for_each_character(&mut self, first: &CharSet, rule: &ScannerRule) {
        let characters = self.literals.keys().filter_map(|text| text.parse::<char>().ok());
        let used: Vec<_> = characters.filter(|&character| first.contains(character)).collect();
        for &character in &used {
            let text = self.beginning_with(CharSet::single(character), &rule.text);
            self.add_token(Terminal::Literal(character.into()), text, rule);
        }
        let unused = first.difference(&CharSet::new(used.into_iter().map(|it| (it, it))));
        if !unused.is_empty() {
            let text = self.beginning_with(unused, &rule.text);
            self.add_token(Terminal::Invalid, text, rule);
        }
    }

    /// Those texts of an expression whose first character is in a set.
    fn beginning_with(&mut self, first: CharSet, text: &Expr) -> Expr {
        let span = text.span;
        let class = |set| Expr::new(ExprKind::Class(set), span);
        match (&text.kind, first.as_single()) {
            (ExprKind::Literal { any_case: false, .. }, _) => text.clone(),
            (ExprKind::Class(_), Some(only)) => Expr::literal(only, span),
            (ExprKind::Class(_), None) => class(first),
            _ => {
                let others = vec![class(CharSet::all().difference(&first)), Expr::any_text(span)];
                let name = Name::new(self.names.take("text"), span);
                let others = Expr::sequence(others, span);
                self.grammar.rules.push(Rule::exception(name.clone(), text.clone(), others));
                Expr::name(name.text, span)
            }
        }
    }

    fn add_token(&mut self, terminal: Terminal, text: Expr, rule: &ScannerRule) {
        let span = rule.text.span;
        let mut token = Token::new(Name::new("", span), TokenBody::Defined(body(text, rule)));
        token.context = rule.context.clone();
        match (self.given.get(&terminal), &terminal) {
            (Some(first), _) if self.overridden.contains(first) => return,
            (Some(first), _) => {
                token.name.text = self.names.take(first);
                token.display = Some(first.clone());
                token.context.effects.insert(0, Effect::Retype(Name::new(first, span)));
            }
            (None, Terminal::Named(name)) => {
                token.name.text.clone_from(name);
                self.names.take(name);
                self.take_declaration(&mut token);
            }
            (None, Terminal::Literal(text)) => {
                token.name.text = self.names.take(&token_name(text));
                token.display = Some(show_literal(text, false));
            }
            (None, Terminal::Invalid) => token.name.text = self.names.take("INVALID_TEXT"),
        }
        self.given.entry(terminal).or_insert_with(|| token.name.text.clone());
        self.tokens.push(token);
    }

    /// A definition elsewhere replaces the pattern of the lex rule, and takes its place in the order.
    fn take_declaration(&mut self, token: &mut Token) {
        let is_same = |other: &mut Token| other.name.text == token.name.text;
        let Some(declared) = self.grammar.tokens.extract_if(.., is_same).next() else { return };
        let span = token.name.span;
        match declared.body {
            TokenBody::Declared | TokenBody::Alias(_) => {}
            TokenBody::External => token.body = TokenBody::External,
            TokenBody::Defined(body @ Expr { kind: ExprKind::Literal { .. }, .. }) => {
                token.body = TokenBody::Defined(Expr { span, ..body });
                self.overridden.insert(declared.name.text);
            }
            TokenBody::Defined(body) => {
                token.body = TokenBody::Defined(Expr::new(ExprKind::Sequence(vec![body]), span));
                self.overridden.insert(declared.name.text);
            }
        }
        if !declared.context.modes.is_empty() {
            token.context.modes = declared.context.modes;
        }
        if !declared.context.effects.is_empty() {
            token.context.effects = declared.context.effects;
        }
        (token.display, token.docs) = (declared.display, declared.docs);
        token.value_type = declared.value_type;
    }

    fn finish(mut self, warnings: &mut Vec<Diagnostic>) -> Result<(), Errors> {
        for name in std::mem::take(&mut self.grammar.scanning.tokens_at_end) {
            if !self.is_end(&name) {
                let name = self.declared(&name);
                self.let_end_stand_for(&name);
            }
        }
        let mut lacking = self.link_literals();
        let mut used = HashSet::new();
        self.grammar.walk_mut(&mut |expr| used.extend(expr.used_name().map(str::to_owned)));
        for token in &mut self.grammar.tokens {
            if matches!(token.body, TokenBody::Declared | TokenBody::Alias(_)) {
                token.body = TokenBody::External;
                lacking.extend(used.contains(&token.name.text).then(|| token.name.clone()));
            }
        }
        self.grammar.tokens.append(&mut self.tokens);
        self.grammar.has_ordered_tokens = true;
        sort_by_key(&mut lacking, |name| name.span);
        if let Some(first) = lacking.first() {
            let names: Vec<_> = lacking.iter().map(|name| name.text.as_str()).collect();
            let message = format!("the lex file never returns {}", some_of(&names));
            let note = "no text matches the alternatives that need such a token";
            warnings.push(Diagnostic::warning(first.span, message).note(note));
        }
        if self.errors.is_empty() { Ok(()) } else { Err(self.errors) }
    }

    /// `<<EOF>> return NAME;`
    fn let_end_stand_for(&mut self, name: &str) {
        let has_text = self.given.contains_key(&Terminal::Named(name.to_owned()));
        let alternatives = self.grammar.rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        for item in alternatives.flat_map(|alternative| &mut alternative.items) {
            if item.used_name() == Some(name) {
                let end = Expr::new(ExprKind::End, item.span);
                *item =
                    if has_text { Expr::choice(vec![item.clone(), end], item.span) } else { end };
            }
        }
    }

    /// Puts its token in the place of each literal, and gives those that no rule returns. A literal
    /// stays if just its own token has that text, because the two are then the same terminal.
    fn link_literals(&mut self) -> Vec<Name> {
        let mut tokens_by_text: HashMap<&str, Vec<&str>> = HashMap::new();
        for token in self.tokens.iter().chain(&self.grammar.tokens) {
            if let Some(text) = token.expr().and_then(Expr::exact_text) {
                tokens_by_text.entry(text).or_default().push(&token.name.text);
            }
        }
        let mut replacements = HashMap::new();
        let mut lacking = Vec::new();
        let mut externals = Vec::new();
        for (text, &span) in &self.literals {
            let name = match self.given.get(&Terminal::Literal(text.clone())) {
                Some(name) if tokens_by_text.get(text.as_str()).is_some_and(|it| it == &[name]) => {
                    continue;
                }
                Some(name) => name.clone(),
                None => {
                    let name = self.names.take(&token_name(text));
                    let shown = show_literal(text, false);
                    lacking.push(Name::new(&shown, span));
                    let token = Token::new(Name::new(&name, span), TokenBody::External);
                    externals.push(Token { display: Some(shown), ..token });
                    name
                }
            };
            replacements.insert(text.as_str(), name);
        }
        self.tokens.append(&mut externals);
        replace_literals(self.grammar, &|text, _| replacements.get(text).cloned());
        lacking
    }
}

/// Some texts of a rule, with the rule's tests and place.
fn body(text: Expr, rule: &ScannerRule) -> Expr {
    let items = std::iter::once(text).chain(rule.tests.iter().cloned());
    Expr { span: rule.text.span, ..Expr::sequence(items.collect(), rule.text.span) }
}
