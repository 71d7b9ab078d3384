//! Writes a grammar in the native notation.

use super::grammar::{Associativity, Item, Rule, RuleId, SteeredGrammar};
use super::lexicon::{
    Ahead, Body, Branch, Effect, Entry, Lexicon, Mode, Piece, Repetition, Role, TokenId,
};
use crate::support::model::rule_name;

impl SteeredGrammar {
    pub fn source(&self) -> String {
        let mut lines = self.lexicon.declarations();
        for &(operator, associativity) in self.rules.iter().flat_map(|rule| &rule.operators) {
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Neither => "nonassoc",
            };
            lines.push(format!("%{keyword} {}", self.lexicon.written(operator)));
        }
        lines.extend(self.rules.iter().enumerate().map(|(id, rule)| self.rule(RuleId(id), rule)));
        lines.join(";\n") + ";\n"
    }

    fn rule(&self, id: RuleId, rule: &Rule) -> String {
        let infix =
            |&(operator, _): &_| vec![Item::Rule(id), Item::Token(operator), Item::Rule(id)];
        let all = rule.operators.iter().map(infix).chain(rule.alternatives.iter().cloned());
        format!("{} ::= {}", rule_name(id.0), self.choice(&Vec::from_iter(all)))
    }

    fn choice(&self, alternatives: &[Vec<Item>]) -> String {
        let sequence = |items: &Vec<Item>| match &items[..] {
            [] => "()".to_owned(),
            _ => join(items.iter().map(|item| self.item(item)), " "),
        };
        join(alternatives.iter().map(sequence), " | ")
    }

    fn item(&self, item: &Item) -> String {
        let written = |token| self.lexicon.written(token);
        match item {
            Item::Token(token) => written(*token),
            Item::Adjacent(token) => format!("adjacent<{}>", written(*token)),
            Item::Test(test) => {
                let choices = test.choices.iter().map(|it| it.map_or("$".to_owned(), written));
                lookahead(test.is_negated, choices.collect())
            }
            Item::Rule(rule) => rule_name(rule.0).to_owned(),
            Item::Group(alternatives) => format!("({})", self.choice(alternatives)),
            Item::Repeat(item, repetition) => format!("{}{}", self.item(item), sign(*repetition)),
        }
    }
}

impl Lexicon {
    /// A token as errors and `tokens` name it.
    pub fn name(&self, id: TokenId) -> String {
        if self[id].body == Body::Split { r#"">""#.to_owned() } else { self.written(id) }
    }

    fn written(&self, id: TokenId) -> String {
        if self[id].role == Role::Named { format!("T{}", id.0) } else { self.body(&self[id].body) }
    }

    fn declarations(&self) -> Vec<String> {
        let tokens = self.tokens();
        let mut lines = Vec::from_iter(self.find(&Body::Split).map(|_| r#"%split ">>""#.into()));
        let mut list = |keyword: &str, is_listed: fn(&Entry) -> bool| {
            let listed = tokens.iter().filter(|&&id| is_listed(&self[id]));
            let names = join(listed.map(|&id| self.written(id)), ", ");
            lines.extend((!names.is_empty()).then(|| format!("%{keyword} {names}")));
        };
        list("keywords", |entry| entry.has_keywords);
        if tokens.iter().all(|&id| self[id].is_contextual) {
            lines.push("%contextual".to_owned());
        } else {
            list("contextual", |entry| entry.is_contextual);
        }
        if let Some((name, keyword)) = self.soft {
            lines.push(format!("%soft {} {}", self.written(name), self.written(keyword)));
        }
        if self.start_mode != Mode::Main {
            lines.push(format!("%start S in {}", mode_name(self.start_mode)));
        }
        let declared = self.order.iter().filter(|&&id| self[id].role != Role::Anonymous);
        lines.extend(declared.map(|&id| self.declaration(id)));
        lines
    }

    fn declaration(&self, id: TokenId) -> String {
        let Entry { role, body, modes, effect, .. } = &self[id];
        let modes = match modes[..] {
            [Mode::Main] => String::new(),
            _ => format!(" in {}", join(modes.iter().map(|&mode| mode_name(mode).into()), ", ")),
        };
        let effect = match *effect {
            None => String::new(),
            Some(Effect::Pop) => " => pop".to_owned(),
            Some(Effect::Push(mode)) => format!(" => push({})", mode_name(mode)),
            Some(Effect::Switch(mode)) => format!(" => switch({})", mode_name(mode)),
        };
        let head = match role {
            Role::Skip if modes.is_empty() => "%skip".to_owned(),
            Role::Skip => format!("%skip{modes} ::="),
            _ => format!("%token {}{modes} ::=", self.written(id)),
        };
        format!("{head} {}{effect}", self.body(body))
    }

    fn body(&self, body: &Body) -> String {
        match body {
            Body::Literal(text) => format!("{text:?}"),
            Body::AnyCase(text) => format!("{text:?}i"),
            Body::Split => r#"">>""#.to_owned(),
            Body::Branches(branches) => join(branches.iter().map(|it| self.branch(it)), " | "),
        }
    }

    fn branch(&self, branch: &Branch) -> String {
        let pattern = format!("r\"{}\"", join(branch.pieces.iter().map(piece), ""));
        let Some(test) = &branch.lookahead else { return pattern };
        let ahead = |ahead: &Ahead| match *ahead {
            Ahead::Text(text) => format!("{text:?}"),
            Ahead::Token(token) => self.written(token),
            Ahead::End => "$".to_owned(),
        };
        format!(
            "{pattern} {}",
            lookahead(test.is_negated, test.choices.iter().map(ahead).collect())
        )
    }
}

fn piece(piece: &Piece) -> String {
    format!("[{}]{}", piece.class, piece.repetition.map_or("", sign))
}

fn lookahead(is_negated: bool, choices: Vec<String>) -> String {
    let sign = if is_negated { "!" } else { "&" };
    match &choices[..] {
        [end] if end == "$" && !is_negated => end.clone(),
        [only] => format!("{sign}{only}"),
        _ => format!("{sign}({})", choices.join(" | ")),
    }
}

fn sign(repetition: Repetition) -> &'static str {
    match repetition {
        Repetition::Optional => "?",
        Repetition::Star => "*",
        Repetition::Plus => "+",
    }
}

fn mode_name(mode: Mode) -> &'static str {
    match mode {
        Mode::Main => "main",
        Mode::Inner => "inner",
    }
}

fn join(parts: impl Iterator<Item = String>, separator: &str) -> String {
    Vec::from_iter(parts).join(separator)
}
