//! A grammar as plain productions for people to read, such as the input of a normal form.
//!
//! It is made from the same lowering as a parser's productions, with two differences. Terminals stay
//! as the author spelled them, and are not cut to suit a lexer. And helper rules are substituted
//! where that keeps the size: `S ::= (a | b)*` gives `S -> S_1` and `S_1 -> a S_1 | b S_1 | ε`, with
//! no rule for `(a | b)`.

use super::lower::lower;
use super::origin::{Lowered, Role};
use super::productions::{Cfg, Production, RuleId, Symbol, Terminal, TerminalId};
use crate::diagnostic::Diagnostic;
use crate::expr::display::Show;
use crate::grammar::dependencies::Dependencies;
use crate::grammar::spell_out::Abilities;
use crate::grammar::{self, Alternative, Expr, ExprKind, Grammar, Name, Rule, Start, Starts};
use crate::source::Span;
use crate::support::id_set::IdSet;
use crate::support::index::{Id, IdVec};
use crate::syntax::Preference;
use std::collections::{HashMap, HashSet};

pub type Body = Vec<Symbol>;

#[derive(Clone, Debug)]
pub struct Plain {
    /// Its first rules are those of the grammar, in order.
    pub cfg: Cfg,
    /// The first use of each terminal.
    pub terminals: IdVec<TerminalId, Expr>,
    /// The grammar that it came from, whose tokens and skips it keeps.
    original: Grammar,
    /// Every name in use, and for a stem the last number given to it.
    names: HashMap<String, usize>,
}

impl Plain {
    /// `can` says which kinds of terminal may stay.
    pub fn new(grammar: &Grammar, can: Abilities) -> Result<Self, Diagnostic> {
        if let Some(condition) = grammar.condition_in_rules() {
            let message =
                "this works on plain productions, which cannot say `!`, `&`, `$` or `adjacent`";
            let error = Diagnostic::error(condition.span, message);
            let help = "`$` is the end of the input, as ANTLR's `EOF` is; at the end of the start rule it can be left out";
            return Err(if matches!(condition.kind, ExprKind::End) {
                error.help(help)
            } else {
                error
            });
        }
        let mut original = grammar.spelled_out(can)?;
        original.levels = IdVec::default();
        original.operators = IdVec::default();
        for alternative in original.rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            alternative.precedence = None;
            alternative.preference = Preference::default();
        }
        let (lowered, terminals) = lower(&original)?;
        let uses = terminals.first_uses();
        let mut plain = Self::without_productions(original.clone());
        let mut copier =
            Copier { lowered: &lowered, uses, plain: &mut plain, copies: HashMap::new() };
        for (id, rule) in grammar.rules.entries() {
            if !rule.alternatives.is_empty() {
                let bodies = copier.bodies(id, id);
                copier.plain.set(id, bodies);
            }
        }
        Ok(plain)
    }

    fn without_productions(original: Grammar) -> Self {
        let names =
            original.symbols().map(|symbol| (original.name(symbol).text.clone(), 0)).collect();
        let token_parts = Dependencies::new(&original).token_parts();
        let mut plain = Self { cfg: Cfg::default(), terminals: IdVec::default(), original, names };
        plain.add_terminal(Expr::empty(Span::TOP));
        for id in plain.original.rules.ids() {
            let Name { mut text, span } = plain.original.rules[id].name.clone();
            // A token keeps the rules that spell it as they are, so their copies need other names.
            if token_parts.contains(id) {
                text = plain.fresh_name(&text);
            }
            plain.cfg.add_rule(text, span);
        }
        plain.cfg.starts = plain.original.starts.rules().collect();
        plain
    }

    fn add_terminal(&mut self, expr: Expr) -> TerminalId {
        let name = self.original.show(&expr);
        self.terminals.push(expr);
        self.cfg.terminals.push(Terminal { name, precedence: None })
    }

    pub fn bodies(&self, rule: RuleId) -> Vec<Body> {
        self.cfg.bodies(rule).map(<[_]>::to_vec).collect()
    }

    /// Replaces the productions of a rule. A body that is given twice counts once.
    pub fn set(&mut self, rule: RuleId, bodies: impl IntoIterator<Item = Body>) {
        for id in std::mem::take(&mut self.cfg.rules[rule].productions) {
            self.cfg.productions[id].symbols = Vec::new();
        }
        let span = self.cfg.rules[rule].span;
        let mut seen = HashSet::new();
        for symbols in bodies {
            if seen.insert(symbols.clone()) {
                self.cfg.add_production(Production { rule, symbols, precedence: None, span });
            }
        }
    }

    /// A new rule, named after another with a prime, as `E'` is. If that is taken, it gets a number.
    pub fn add_primed(&mut self, rule: RuleId) -> RuleId {
        let primed = format!("{}'", self.cfg.rules[rule].name);
        if self.names.contains_key(&primed) {
            self.add_numbered(rule)
        } else {
            self.add_named(&primed, self.cfg.rules[rule].span)
        }
    }

    /// A new rule, named after another with a number, as `E_1` is.
    pub fn add_numbered(&mut self, rule: RuleId) -> RuleId {
        let name = self.fresh_name(&self.cfg.rules[rule].name.clone());
        self.cfg.add_rule(name, self.cfg.rules[rule].span)
    }

    /// A new rule with this name, or with a number after it.
    pub fn add_named(&mut self, name: &str, span: Span) -> RuleId {
        let name =
            if self.names.contains_key(name) { self.fresh_name(name) } else { name.to_owned() };
        self.names.insert(name.clone(), 0);
        self.cfg.add_rule(name, span)
    }

    fn fresh_name(&mut self, base: &str) -> String {
        let base = base.trim_end_matches('\'');
        let stem = match base.rsplit_once('_') {
            Some((stem, number)) if number.parse::<u32>().is_ok() => stem,
            _ => base,
        };
        loop {
            let count = self.names.entry(stem.to_owned()).or_default();
            *count += 1;
            let name = format!("{stem}_{count}");
            if !self.names.contains_key(&name) {
                self.names.insert(name.clone(), 0);
                return name;
            }
        }
    }

    /// The number of symbols on both sides of all productions.
    pub fn size(&self) -> usize {
        self.cfg.listed().map(|(_, production)| 1 + production.symbols.len()).sum()
    }

    /// The start rules come first. Rules that have no production and that nothing uses are left out.
    pub fn to_grammar(&self) -> Grammar {
        let cfg = &self.cfg;
        let mut grammar = self.original.clone();
        let token_parts = Dependencies::new(&grammar).lexical().rules;
        // The new rules follow the original ones, which are dropped unless a token needs them.
        let first_new = grammar.rules.len();
        let new = |rule: RuleId| RuleId::new(first_new + rule.index());
        let item = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => self.terminals[terminal].clone(),
            Symbol::Rule(rule) => Expr::rule(new(rule), cfg.rules[rule].span),
        };
        for (id, rule) in cfg.rules.entries() {
            let alternative =
                |body: &[Symbol]| Alternative::new(body.iter().map(item).collect(), rule.span);
            let alternatives = cfg.bodies(id).map(alternative).collect();
            grammar.rules.push(Rule::new(Name::new(&rule.name, rule.span), alternatives));
        }
        let start = |&rule: &RuleId| Start::new(new(rule), cfg.rules[rule].span);
        grammar.starts = Starts {
            main: start(&cfg.starts[0]),
            others: cfg.starts[1..].iter().map(start).collect(),
        };
        for (start, original) in grammar.starts.iter_mut().zip(self.original.starts.iter()) {
            start.mode = original.mode;
        }

        let symbols = cfg.listed().flat_map(|(_, production)| &production.symbols);
        let used: IdSet<_> = symbols.filter_map(|symbol| symbol.rule()).collect();
        let is_kept = |rule: RuleId| used.contains(rule) || !cfg.rules[rule].productions.is_empty();
        let others = cfg.rules.ids().filter(|&rule| !cfg.starts.contains(&rule) && is_kept(rule));
        let rules = cfg.starts.iter().copied().chain(others).map(new).chain(token_parts.iter());
        let tokens = grammar.tokens.ids().map(grammar::Symbol::Token);
        let kept: Vec<_> = rules.map(grammar::Symbol::Rule).chain(tokens).collect();
        grammar.select(kept);
        grammar
    }

    /// `A -> a B | ε`, for explanations.
    pub fn show(&self, rule: RuleId) -> String {
        let bodies: Vec<_> = self.cfg.bodies(rule).map(|body| self.show_body(body)).collect();
        format!("{} -> {}", self.cfg.rules[rule].name, bodies.join(" | "))
    }

    pub fn show_production(&self, production: &Production) -> String {
        format!(
            "{} -> {}",
            self.cfg.rules[production.rule].name,
            self.show_body(&production.symbols)
        )
    }

    fn show_body(&self, symbols: &[Symbol]) -> String {
        let is_bare =
            self.original.ignores_whitespace || self.original.conventions.has_unquoted_terminals;
        let word = |&symbol: &Symbol| match symbol
            .terminal()
            .map(|terminal| &self.terminals[terminal].kind)
        {
            Some(ExprKind::Literal { text, .. })
                if is_bare && !text.contains(char::is_whitespace) =>
            {
                text.as_str()
            }
            _ => self.cfg.name(symbol),
        };
        match symbols {
            [] => "ε".to_owned(),
            _ => symbols.iter().map(word).collect::<Vec<_>>().join(" "),
        }
    }
}

/// Copies lowered productions, and substitutes their helper rules on the way.
struct Copier<'a> {
    lowered: &'a Lowered,
    uses: &'a HashMap<TerminalId, &'a Expr>,
    plain: &'a mut Plain,
    /// The copy of each terminal and helper rule that has one.
    copies: HashMap<Symbol, Symbol>,
}

impl Copier<'_> {
    /// The bodies of a lowered rule. Any new rule is named after `owner`.
    fn bodies(&mut self, rule: RuleId, owner: RuleId) -> Vec<Body> {
        let lowered = self.lowered;
        let mut bodies = Vec::new();
        for symbols in lowered.cfg.bodies(rule) {
            match *symbols {
                [only] => bodies.extend(self.choices(only, owner)),
                _ => bodies.push(self.body(symbols, owner)),
            }
        }
        bodies
    }

    /// The bodies that a symbol stands for where it is a whole body itself.
    fn choices(&mut self, symbol: Symbol, owner: RuleId) -> Vec<Body> {
        match symbol {
            Symbol::Rule(rule) if self.is_helper(rule) && !self.is_repetition(rule) => {
                self.bodies(rule, owner)
            }
            _ => vec![self.body(&[symbol], owner)],
        }
    }

    fn body(&mut self, symbols: &[Symbol], owner: RuleId) -> Body {
        let lowered = self.lowered;
        let mut body = Body::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Rule(rule) if !self.is_helper(rule) => body.push(symbol),
                Symbol::Rule(rule) => match lowered.cfg.rules[rule].productions[..] {
                    [only] => body.extend(self.body(&lowered.cfg.productions[only].symbols, owner)),
                    _ => body.push(self.copy(symbol, owner)),
                },
                Symbol::Terminal(_) => body.push(self.copy(symbol, owner)),
            }
        }
        body
    }

    fn copy(&mut self, symbol: Symbol, owner: RuleId) -> Symbol {
        if let Some(&copy) = self.copies.get(&symbol) {
            return copy;
        }
        let copy = match symbol {
            Symbol::Terminal(terminal) => {
                let Expr { kind, span, .. } = self.uses[&terminal];
                Symbol::Terminal(self.plain.add_terminal(Expr::new(kind.clone(), *span)))
            }
            Symbol::Rule(helper) => Symbol::Rule(self.copy_helper(helper, owner)),
        };
        self.copies.insert(symbol, copy);
        copy
    }

    fn copy_helper(&mut self, helper: RuleId, owner: RuleId) -> RuleId {
        let rule = self.plain.add_numbered(owner);
        let bodies = match &self.lowered.roles[helper] {
            // Spelling out has left only `*` and `+`.
            Role::Repetition(repetition) => {
                let items = self.choices(repetition.item, owner);
                let more = items.iter().map(|item| [&item[..], &[Symbol::Rule(rule)]].concat());
                let fewest = if repetition.min == 0 { vec![Body::new()] } else { items.clone() };
                more.chain(fewest).collect()
            }
            _ => self.bodies(helper, owner),
        };
        self.plain.set(rule, bodies);
        rule
    }

    fn is_helper(&self, rule: RuleId) -> bool {
        rule.index() >= self.plain.original.rules.len()
    }

    fn is_repetition(&self, rule: RuleId) -> bool {
        matches!(self.lowered.roles[rule], Role::Repetition(_))
    }
}
