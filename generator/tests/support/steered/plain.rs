//! The rules of a grammar as plain productions, which need no precedence.

use super::grammar::{Associativity, Item, Rule, RuleId, SteeredGrammar, Test};
use super::lexicon::{Body, Lexicon, Repetition, TokenId};

/// The rules as written, and then helpers.
pub struct Plain {
    pub rules: Vec<Vec<Production>>,
}

#[derive(Clone)]
pub struct Production {
    pub symbols: Vec<Symbol>,
    pub shape: Shape,
}

/// What a production leaves in a tree.
#[derive(Clone, Copy)]
pub enum Shape {
    /// A node for the alternative of this number.
    Node(RuleId, usize),
    Children,
    OneToken,
}

#[derive(Clone)]
pub enum Symbol {
    Token { any_of: Vec<TokenId>, is_adjacent: bool },
    Test(Test),
    Rule(RuleId),
}

impl Plain {
    pub fn new(grammar: &SteeredGrammar) -> Self {
        let rules = vec![Vec::new(); grammar.rules.len()];
        let mut lowering = Lowering { lexicon: &grammar.lexicon, rules };
        for (id, rule) in grammar.rules.iter().enumerate() {
            lowering.rule(RuleId(id), rule);
        }
        Self { rules: lowering.rules }
    }

    /// Whether each rule is used and derives some tokens, and none derives just itself. Then every
    /// token is one that the lexer looks for, and no text has infinitely many trees.
    pub fn is_proper(&self) -> bool {
        let ids = || (0..self.rules.len()).map(RuleId);
        let nullable = self.deriving(|symbol| matches!(symbol, Symbol::Test(_)));
        let is_nullable = |symbol: &Symbol| match symbol {
            Symbol::Rule(rule) => nullable.contains(rule),
            other => matches!(other, Symbol::Test(_)),
        };
        let is_alone = |symbols: &[Symbol], at: usize| {
            symbols[..at].iter().chain(&symbols[at + 1..]).all(is_nullable)
        };
        let used = self.reached(RuleId(0), |_, _| true);
        self.deriving(|_| true).len() == self.rules.len()
            && ids().skip(1).all(|rule| used.contains(&rule))
            && ids().all(|rule| !self.reached(rule, is_alone).contains(&rule))
    }

    /// The rules that derive some sequence of such tokens and tests.
    fn deriving(&self, is_such: impl Fn(&Symbol) -> bool) -> Vec<RuleId> {
        let mut found = Vec::new();
        loop {
            let derives = |symbol: &Symbol| match symbol {
                Symbol::Rule(rule) => found.contains(rule),
                other => is_such(other),
            };
            let is_new = |rule: &RuleId| {
                !found.contains(rule)
                    && self.rules[rule.0].iter().any(|it| it.symbols.iter().all(derives))
            };
            match (0..self.rules.len()).map(RuleId).find(is_new) {
                Some(rule) => found.push(rule),
                None => return found,
            }
        }
    }

    /// The rules that one leads to, through the places in productions for which `follows` holds.
    fn reached(&self, from: RuleId, follows: impl Fn(&[Symbol], usize) -> bool) -> Vec<RuleId> {
        let (mut found, mut pending) = (Vec::new(), vec![from]);
        while let Some(rule) = pending.pop() {
            for Production { symbols, .. } in &self.rules[rule.0] {
                for (at, symbol) in symbols.iter().enumerate() {
                    let Symbol::Rule(next) = *symbol else { continue };
                    if follows(symbols, at) && !found.contains(&next) {
                        found.push(next);
                        pending.push(next);
                    }
                }
            }
        }
        found
    }
}

struct Lowering<'a> {
    lexicon: &'a Lexicon,
    rules: Vec<Vec<Production>>,
}

impl Lowering<'_> {
    /// Each level of precedence becomes a rule, as in a textbook's grammar of sums and products.
    fn rule(&mut self, id: RuleId, rule: &Rule) {
        let mut level = id;
        for (index, &(operator, associativity)) in rule.operators.iter().enumerate() {
            let tighter = self.helper();
            let (left, right) = match associativity {
                Associativity::Left => (level, tighter),
                Associativity::Right => (tighter, level),
                Associativity::Neither => (tighter, tighter),
            };
            let infix = vec![Symbol::Rule(left), self.token(operator, false), Symbol::Rule(right)];
            self.add(level, infix, Shape::Node(id, index));
            self.add(level, vec![Symbol::Rule(tighter)], Shape::Children);
            level = tighter;
        }
        for (index, items) in (rule.operators.len()..).zip(&rule.alternatives) {
            let symbols = self.symbols(items);
            self.add(level, symbols, Shape::Node(id, index));
        }
    }

    fn symbols(&mut self, items: &[Item]) -> Vec<Symbol> {
        items.iter().map(|item| self.symbol(item)).collect()
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        match item {
            Item::Token(token) => self.token(*token, false),
            Item::Adjacent(token) => self.token(*token, true),
            Item::Test(test) => Symbol::Test(self.test(test)),
            Item::Rule(rule) => Symbol::Rule(*rule),
            Item::Group(alternatives) => {
                let helper = self.helper();
                for items in alternatives {
                    let symbols = self.symbols(items);
                    self.add(helper, symbols, Shape::Children);
                }
                Symbol::Rule(helper)
            }
            Item::Repeat(item, repetition) => self.repeat(item, *repetition),
        }
    }

    fn repeat(&mut self, item: &Item, repetition: Repetition) -> Symbol {
        let (helper, once) = (self.helper(), self.symbol(item));
        let again = vec![once.clone(), Symbol::Rule(helper)];
        let bodies = match repetition {
            Repetition::Optional => [vec![once], Vec::new()],
            Repetition::Star => [again, Vec::new()],
            Repetition::Plus => [again, vec![once]],
        };
        for symbols in bodies {
            self.add(helper, symbols, Shape::Children);
        }
        Symbol::Rule(helper)
    }

    fn token(&mut self, token: TokenId, is_adjacent: bool) -> Symbol {
        let first = Symbol::Token { any_of: self.lexicon.stand_ins(token), is_adjacent };
        if self.lexicon[token].body != Body::Split {
            return first;
        }
        let rest = self.token(self.lexicon.find(&Body::Literal(">")).unwrap(), false);
        let helper = self.helper();
        self.add(helper, vec![first, rest], Shape::OneToken);
        Symbol::Rule(helper)
    }

    fn test(&self, test: &Test) -> Test {
        let widened = |choice: &Option<TokenId>| match *choice {
            Some(token) => self.lexicon.stand_ins(token).into_iter().map(Some).collect(),
            None => vec![None],
        };
        Test { choices: test.choices.iter().flat_map(widened).collect(), ..*test }
    }

    fn helper(&mut self) -> RuleId {
        self.rules.push(Vec::new());
        RuleId(self.rules.len() - 1)
    }

    fn add(&mut self, rule: RuleId, symbols: Vec<Symbol>, shape: Shape) {
        self.rules[rule.0].push(Production { symbols, shape });
    }
}
