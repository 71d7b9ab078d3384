//! Random rules over a random lexicon.

use super::grammar::{Associativity, Item, Rule, RuleId, SteeredGrammar, Test};
use super::lexicon::{Lexicon, Repetition, Role, TokenId};
use super::plain::Plain;
use super::random_lexicon::{lexicon, one_in, pick};
use fastrand::Rng;

/// Rules that chance alone would seldom give. A digit is a rule, and a letter is some token.
const OUTLINES: [&str; 14] = [
    // What can follow a rule depends on where it was called.
    "a1bb|c1d;e",
    "a1b|c1d;e1|",
    "a0b|c0d|e",
    "1a1b;2c?;d|e2",
    // LL(2) and LL(3).
    "1ab|c0;ad|",
    "a?ab0|c?cd",
    "b1aac|d1e;aab|",
    // LR(2).
    "1ab|2ac|d0e;d1|e;d2|e",
    "1+;a2*b?;a?c",
    // LR(1), but not LL(k).
    "1|2;a1b|c;a2d|e",
    "a1b|a2c|d1c|d2b;e1|e;e2|e",
    // Not LR(k).
    "a0a|b0b|c|d",
    "1a*b|2a*c;d1e|d;d2e|d",
    "0a0|0b|c|d",
];

pub fn grammar(rng: &mut Rng) -> SteeredGrammar {
    let outline = rng.bool().then(|| pick(&OUTLINES, rng));
    let has_operators = one_in(5, rng);
    loop {
        let mut maker = Maker::new(outline, rng);
        let mut rules = match outline {
            Some(outline) => maker.fill(outline),
            None => (0..maker.rules).map(|_| maker.alternatives(2)).collect(),
        };
        let operators = if has_operators { maker.add_operand(&mut rules) } else { 0 };
        let tokens = maker.used.len();
        if tokens < 2 {
            continue;
        }
        let grammar = assemble(rules, tokens, operators, rng);
        if Plain::new(&grammar).is_proper() {
            return grammar;
        }
    }
}

fn assemble(
    rules: Vec<Alternatives>,
    tokens: usize,
    operators: usize,
    rng: &mut Rng,
) -> SteeredGrammar {
    use Associativity::{Left, Neither, Right};
    let lexicon = lexicon(tokens, operators, rng);
    let rule = |alternatives| Rule { operators: Vec::new(), alternatives };
    let mut rules: Vec<_> = rules.into_iter().map(rule).collect();
    let operator = |id| (TokenId(id), pick(&[Left, Right, Neither, Neither], rng));
    rules.last_mut().unwrap().operators = (tokens..tokens + operators).map(operator).collect();

    let (has_tests, has_adjacent) = (one_in(4, rng), one_in(4, rng));
    let mut marker = Marker { lexicon: &lexicon, tokens, has_tests, has_adjacent, rng };
    for rule in rules.iter_mut().filter(|rule| rule.operators.is_empty()) {
        rule.alternatives.iter_mut().for_each(|items| marker.mark(items));
    }
    SteeredGrammar { lexicon, rules }
}

type Alternatives = Vec<Vec<Item>>;

struct Maker<'a> {
    rng: &'a mut Rng,
    rules: usize,
    /// The letters that have become tokens, in the order of their ids.
    used: Vec<char>,
}

impl<'a> Maker<'a> {
    fn new(outline: Option<&str>, rng: &'a mut Rng) -> Self {
        let rules = outline.map_or(rng.usize(1..=3), |outline| outline.split(';').count());
        Self { rng, rules, used: Vec::new() }
    }

    fn fill(&mut self, outline: &str) -> Vec<Alternatives> {
        let rule = |rule: &str| rule.split('|').map(|word| self.spell(word)).collect();
        outline.split(';').map(rule).collect()
    }

    fn spell(&mut self, word: &str) -> Vec<Item> {
        let mut items = Vec::new();
        for character in word.chars() {
            let item = match character {
                '?' => Item::Repeat(Box::new(items.pop().unwrap()), Repetition::Optional),
                '*' => Item::Repeat(Box::new(items.pop().unwrap()), Repetition::Star),
                '+' => Item::Repeat(Box::new(items.pop().unwrap()), Repetition::Plus),
                '0'..='9' => Item::Rule(RuleId(character as usize - '0' as usize)),
                letter => self.token(letter),
            };
            items.push(item);
        }
        if one_in(6, self.rng) {
            items.insert(self.rng.usize(..=items.len()), self.item(1));
        }
        items
    }

    fn alternatives(&mut self, depth: usize) -> Alternatives {
        let mut alternatives = Alternatives::new();
        for _ in 0..self.rng.usize(1..=3) {
            let len = pick(&[0, 1, 1, 2, 2, 2, 3, 3, 4], self.rng).min(2 * depth);
            let items = (0..len).map(|_| self.item(depth)).collect();
            if !alternatives.contains(&items) {
                alternatives.push(items);
            }
        }
        alternatives
    }

    fn item(&mut self, depth: usize) -> Item {
        use Repetition::{Optional, Plus, Star};
        match self.rng.usize(..10) {
            0 if depth > 1 => Item::Group(self.alternatives(depth - 1)),
            1 | 2 if depth > 0 => {
                let repetition = pick(&[Optional, Star, Plus], self.rng);
                let item = match self.item(depth - 1) {
                    item @ Item::Repeat(..) => Item::Group(vec![vec![item, self.item(0)]]),
                    item => item,
                };
                Item::Repeat(Box::new(item), repetition)
            }
            3 | 4 => Item::Rule(RuleId(self.rng.usize(..self.rules))),
            _ => self.any_token(),
        }
    }

    /// Adds a rule for operators to join, uses it somewhere, and returns how many it shall have.
    fn add_operand(&mut self, rules: &mut Vec<Alternatives>) -> usize {
        let operand = Item::Rule(RuleId(rules.len()));
        let caller = &mut rules[self.rng.usize(..self.rules)][0];
        caller.insert(self.rng.usize(..=caller.len()), operand.clone());
        let mut alternatives = vec![vec![self.any_token()]];
        if self.rng.bool() {
            alternatives.push(vec![self.any_token(), operand, self.any_token()]);
        }
        rules.push(alternatives);
        self.rng.usize(1..=2)
    }

    fn any_token(&mut self) -> Item {
        let letter = self.rng.char('a'..='e');
        self.token(letter)
    }

    fn token(&mut self, letter: char) -> Item {
        if !self.used.contains(&letter) {
            self.used.push(letter);
        }
        Item::Token(TokenId(self.used.iter().position(|&used| used == letter).unwrap()))
    }
}

/// Adds lookaheads to rules, and makes some of their tokens adjacent.
struct Marker<'a> {
    lexicon: &'a Lexicon,
    tokens: usize,
    has_tests: bool,
    has_adjacent: bool,
    rng: &'a mut Rng,
}

impl Marker<'_> {
    fn mark(&mut self, items: &mut Vec<Item>) {
        items.iter_mut().for_each(|item| self.mark_item(item));
        if self.has_tests && one_in(3, self.rng) {
            let at = self.rng.usize(..=items.len() + 1).min(items.len());
            items.insert(at, Item::Test(self.test()));
        }
    }

    fn mark_item(&mut self, item: &mut Item) {
        match item {
            Item::Token(token) if self.has_adjacent && one_in(3, self.rng) => {
                *item = Item::Adjacent(*token);
            }
            Item::Group(alternatives) => alternatives.iter_mut().for_each(|items| self.mark(items)),
            Item::Repeat(item, _) => self.mark_item(item),
            _ => {}
        }
    }

    fn test(&mut self) -> Test {
        let can_be_tested =
            |&id: &TokenId| self.lexicon[id].role == Role::Named || self.lexicon[id].is_literal();
        let tokens = (0..self.tokens).map(TokenId).filter(can_be_tested);
        let count = pick(&[1, 1, 2], self.rng);
        let choices = self.rng.choose_multiple(tokens.map(Some).chain([None]), count);
        Test { is_negated: !one_in(3, self.rng), choices }
    }
}
