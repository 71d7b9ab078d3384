//! Which rules and tokens use which, and what follows from that.

use super::resolved::{Expr, ExprKind, Grammar, RuleId, RuleKind, Symbol, TokenId};
use crate::define_id;
use crate::support::graph::{self, Graph};
use crate::support::id_set::IdSet;
use crate::support::index::Id;

define_id!(
    /// A rule or, after all the rules, a token.
    Node
);

/// The graph that has an edge from each rule or token to those that its body uses.
pub struct Dependencies {
    rule_count: usize,
    uses: Graph<Node>,
    /// What the skips use.
    skipped: Vec<Symbol>,
    prose: Vec<Symbol>,
}

#[derive(Clone, Debug, Default)]
pub struct SymbolSet {
    pub rules: IdSet<RuleId>,
    pub tokens: IdSet<TokenId>,
}

impl SymbolSet {
    pub fn contains(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Rule(rule) => self.rules.contains(rule),
            Symbol::Token(token) => self.tokens.contains(token),
        }
    }

    /// Tells whether it is new.
    pub fn insert(&mut self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Rule(rule) => self.rules.insert(rule),
            Symbol::Token(token) => self.tokens.insert(token),
        }
    }
}

impl Dependencies {
    pub fn new(grammar: &Grammar) -> Self {
        let is_prose = |rule: &RuleId| grammar.rules[*rule].kind == RuleKind::Prose;
        let mut dependencies = Self {
            rule_count: grammar.rules.len(),
            uses: Graph::filled(Vec::new(), grammar.rules.len() + grammar.tokens.len()),
            skipped: grammar.skips.iter().flat_map(|skip| symbols_in(&skip.body)).collect(),
            prose: grammar.rules.ids().filter(is_prose).map(Symbol::Rule).collect(),
        };
        for (id, rule) in grammar.rules.entries() {
            for item in rule.items() {
                dependencies.add(Symbol::Rule(id), item);
            }
        }
        for (id, token) in grammar.tokens.entries() {
            if let Some(body) = token.expr() {
                dependencies.add(Symbol::Token(id), body);
            }
        }
        dependencies
    }

    /// Notes that `user` depends on all that an expression uses.
    pub fn add(&mut self, user: Symbol, expr: &Expr) {
        let user = self.node(user);
        for symbol in symbols_in(expr) {
            let used = self.node(symbol);
            self.uses[user].push(used);
        }
    }

    /// What a parse may need: all that the start rules and the skips reach.
    pub fn needed(&self, grammar: &Grammar) -> SymbolSet {
        let starts = grammar.starts.rules().map(Symbol::Rule);
        self.closure(&self.uses, starts.chain(self.skipped.iter().copied()))
    }

    /// Adds each token whose text is given as one of the `needed`, and what it is made of.
    pub fn add_retyped(&self, grammar: &Grammar, needed: &mut SymbolSet) {
        let tokens = grammar.tokens.entries();
        let retyped = tokens.filter(|(_, token)| {
            token.context.retyped().is_some_and(|target| needed.tokens.contains(target))
        });
        let retyped: Vec<_> = retyped.map(|(id, _)| Symbol::Token(id)).collect();
        self.extend(&self.uses, retyped, needed);
    }

    /// The rules that the start rules reach without passing through a token.
    pub fn outside_tokens(&self, grammar: &Grammar) -> IdSet<RuleId> {
        let mut uses = self.uses.clone();
        for token in uses.iter_mut().skip(self.rule_count) {
            token.clear();
        }
        self.closure(&uses, grammar.starts.rules().map(Symbol::Rule)).rules
    }

    /// The tokens, and the rules that a token or a skip is made of.
    pub fn lexical(&self) -> SymbolSet {
        self.closure(&self.uses, self.tokens().chain(self.skipped.iter().copied()))
    }

    /// The rules that a token or a skip is made of, but for prose.
    pub fn token_parts(&self) -> IdSet<RuleId> {
        let mut parts = self.lexical().rules;
        for &prose in &self.prose {
            if let Symbol::Rule(rule) = prose {
                parts.remove(rule);
            }
        }
        parts
    }

    /// What no start rule is expected to reach: tokens, their parts, and prose, which an import may
    /// have replaced.
    pub fn auxiliary(&self) -> SymbolSet {
        let mut auxiliary = self.lexical();
        for &prose in &self.prose {
            auxiliary.insert(prose);
        }
        auxiliary
    }

    /// The tokens, and all that leads to one.
    pub fn leading_to_tokens(&self) -> SymbolSet {
        self.closure(&graph::reversed(&self.uses), self.tokens())
    }

    /// Prose, and all that leads to some.
    pub fn leading_to_prose(&self) -> SymbolSet {
        self.closure(&graph::reversed(&self.uses), self.prose.iter().copied())
    }

    /// The rules and tokens that have a test or an `adjacent`, and all that leads to one.
    pub fn leading_to_conditions(&self, grammar: &Grammar) -> SymbolSet {
        let has_condition = |expr: &Expr| expr.find(&Expr::is_condition).is_some();
        let conditional = grammar.symbols().filter(|&symbol| match symbol {
            Symbol::Rule(rule) => grammar.rules[rule].items().any(has_condition),
            Symbol::Token(token) => grammar.tokens[token].expr().is_some_and(has_condition),
        });
        self.closure(&graph::reversed(&self.uses), conditional)
    }

    /// The sets of symbols that use one another, each after all the sets that it uses.
    pub fn components(&self) -> Vec<Vec<Symbol>> {
        let symbols = |nodes: Vec<Node>| nodes.into_iter().map(|node| self.symbol(node)).collect();
        graph::components(&self.uses).into_iter().map(symbols).collect()
    }

    /// Those of the components that are recursive.
    pub fn cycles(&self) -> Vec<Vec<Symbol>> {
        let symbols = |nodes: Vec<Node>| nodes.into_iter().map(|node| self.symbol(node)).collect();
        graph::cycles(&self.uses).into_iter().map(symbols).collect()
    }

    /// A rule, and all rules that it leads to.
    pub fn reached_from(&self, rule: RuleId) -> IdSet<RuleId> {
        self.closure(&self.uses, [Symbol::Rule(rule)]).rules
    }

    /// The rules that only their own cycle leads to: the first of each such cycle.
    pub fn roots(&self) -> Vec<RuleId> {
        let mut reached = SymbolSet::default();
        let mut roots = Vec::new();
        for component in graph::components(&self.uses).into_iter().rev() {
            if let Some(Symbol::Rule(first)) = component.iter().min().map(|&it| self.symbol(it))
                && !reached.rules.contains(first)
            {
                roots.push(first);
                self.extend(&self.uses, [Symbol::Rule(first)], &mut reached);
            }
        }
        roots
    }

    /// The first rule that reaches all others, auxiliary ones aside. If there is none, the first rule.
    pub fn likely_start(&self) -> RuleId {
        let auxiliary = self.auxiliary();
        // Sweep through the rules, setting out from each that is not reached yet. A rule that
        // reaches all others is reached by no earlier one and leaves none for later, so it can only
        // be the last one from which the sweep sets out.
        let mut reached = auxiliary.clone();
        let mut candidate = RuleId(0);
        for rule in (0..self.rule_count).map(RuleId::new) {
            if !reached.rules.contains(rule) {
                candidate = rule;
                self.extend(&self.uses, [Symbol::Rule(rule)], &mut reached);
            }
        }
        let mut reached = auxiliary;
        self.extend(&self.uses, [Symbol::Rule(candidate)], &mut reached);
        if reached.rules.len() == self.rule_count { candidate } else { RuleId(0) }
    }

    /// Of the rules that no other uses, the first that reaches the most. One that leads to a `$` is
    /// preferred, because that is how a grammar for ANTLR marks its start.
    pub fn widest_start(&self, grammar: &Grammar) -> RuleId {
        let parts = self.token_parts();
        let users = graph::reversed(&self.uses);
        let has_end = |item: &Expr| item.find(&|part| matches!(part.kind, ExprKind::End)).is_some();
        let rules = grammar.rules.ids().filter(|&rule| !parts.contains(rule));
        let is_root = |rule: RuleId| {
            let node = self.node(Symbol::Rule(rule));
            users[node].iter().all(|&user| user == node)
        };
        let first = rules.clone().next().unwrap_or(RuleId(0));
        let candidates = rules.filter(|&rule| rule == first || is_root(rule));
        let merit = |&rule: &RuleId| {
            let reached = self.closure(&self.uses, [Symbol::Rule(rule)]).rules.difference(&parts);
            (reached.iter().any(|rule| grammar.rules[rule].items().any(has_end)), reached.len())
        };
        candidates.rev().max_by_key(merit).unwrap_or(first)
    }

    fn closure(&self, edges: &Graph<Node>, roots: impl IntoIterator<Item = Symbol>) -> SymbolSet {
        let mut reached = SymbolSet::default();
        self.extend(edges, roots, &mut reached);
        reached
    }

    /// Adds the roots and all they lead to. What is in the set already is not followed.
    fn extend(
        &self,
        edges: &Graph<Node>,
        roots: impl IntoIterator<Item = Symbol>,
        reached: &mut SymbolSet,
    ) {
        let mut pending: Vec<Node> = roots.into_iter().map(|root| self.node(root)).collect();
        while let Some(node) = pending.pop() {
            if reached.insert(self.symbol(node)) {
                pending.extend_from_slice(&edges[node]);
            }
        }
    }

    fn tokens(&self) -> impl Iterator<Item = Symbol> {
        self.uses.ids().skip(self.rule_count).map(|node| self.symbol(node))
    }

    fn node(&self, symbol: Symbol) -> Node {
        Node::new(match symbol {
            Symbol::Rule(rule) => rule.index(),
            Symbol::Token(token) => self.rule_count + token.index(),
        })
    }

    fn symbol(&self, node: Node) -> Symbol {
        match node.index().checked_sub(self.rule_count) {
            None => Symbol::Rule(RuleId::new(node.index())),
            Some(token) => Symbol::Token(TokenId::new(token)),
        }
    }
}

impl Grammar {
    /// The first test or `adjacent` in a rule that is more than a part of tokens and skips.
    pub fn condition_in_rules(&self) -> Option<&Expr> {
        let dependencies = Dependencies::new(self);
        let (parsed, parts) = (dependencies.outside_tokens(self), dependencies.token_parts());
        let rules = self.rules.ids().filter(|&rule| parsed.contains(rule) || !parts.contains(rule));
        let mut items = rules.flat_map(|rule| self.rules[rule].items());
        items.find_map(|item| item.find(&Expr::is_condition))
    }
}

/// Each use of a rule or a token, in reading order.
pub fn symbols_in(expr: &Expr) -> Vec<Symbol> {
    let mut symbols = Vec::new();
    expr.walk(&mut |part| {
        if let Some(symbol) = part.symbol() {
            symbols.push(symbol);
        }
    });
    symbols
}
