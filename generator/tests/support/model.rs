//! A grammar as data, and its text.

use std::fmt::Write;

/// A grammar whose first rule is the start.
#[derive(Clone, Debug)]
pub struct Model {
    pub lexing: Lexing,
    pub terminals: Vec<Terminal>,
    pub rules: Vec<Alternatives>,
    /// The first rule, and perhaps others that it leads to, which share its machine.
    pub starts: Vec<usize>,
}

type Wrap<'a> = &'a dyn Fn(String) -> String;

pub type Alternatives = Vec<Vec<Item>>;

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum Lexing {
    /// Quoted literals alone: the language is the one over characters.
    Exact,
    /// The same, with whitespace between terminals ignored. It has no operators.
    Unquoted,
    /// Whitespace is skipped and the longest token wins.
    Longest,
}

#[derive(Clone, Copy, Debug)]
pub enum Terminal {
    Literal(&'static str),
    /// One or more of a letter.
    Run(char),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Terminal(usize),
    Rule(usize),
    Group(Alternatives),
    Optional(Box<Item>),
    /// Zero or more items if `may_be_empty`, else one or more.
    Repeat {
        item: Box<Item>,
        separator: Option<Box<Item>>,
        may_be_empty: bool,
    },
}

pub fn rule_name(rule: usize) -> &'static str {
    ["S", "A", "B", "C", "D", "E", "F", "G"][rule]
}

impl Terminal {
    /// As the native notation and errors spell it.
    pub fn name(self) -> String {
        match self {
            Self::Literal(text) => format!("{text:?}"),
            Self::Run(letter) => format!("r\"{letter}+\""),
        }
    }

    /// Its shortest text.
    pub fn sample(self) -> String {
        match self {
            Self::Literal(text) => text.to_owned(),
            Self::Run(letter) => letter.to_string(),
        }
    }

    /// The length of its longest match at the start of `text`.
    pub fn matches(self, text: &str) -> Option<usize> {
        let rest = match self {
            Self::Literal(literal) => text.strip_prefix(literal)?,
            Self::Run(letter) => text.strip_prefix(letter)?.trim_start_matches(letter),
        };
        Some(text.len() - rest.len())
    }
}

impl Model {
    /// A file name that tells the notation of `source`.
    pub fn file_name(&self) -> &'static str {
        if self.lexing == Lexing::Unquoted { "random.bnf" } else { "random.naur" }
    }

    pub fn source(&self) -> String {
        self.source_with(&|item| item)
    }

    /// The source, with the text of each item passed through `wrap`.
    pub fn source_with(&self, wrap: Wrap<'_>) -> String {
        let mut source = String::from(match self.lexing {
            Lexing::Longest => "%skip \" \";\n",
            _ => "",
        });
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let (name, body) =
                (self.show_bare(&Item::Rule(rule), wrap), self.show_choice(alternatives, wrap));
            let end = if self.lexing == Lexing::Unquoted { "" } else { ";" };
            writeln!(source, "{name} ::= {body}{end}").unwrap();
        }
        source
    }

    /// Whether two terminals begin alike, so that a parser may read them in pieces.
    pub fn has_overlaps(&self) -> bool {
        let first = |terminal: &Terminal| terminal.sample().chars().next();
        let firsts: Vec<_> = self.terminals.iter().map(first).collect();
        self.lexing != Lexing::Longest
            && (1..firsts.len()).any(|at| firsts[..at].contains(&firsts[at]))
    }

    fn show_choice(&self, alternatives: &Alternatives, wrap: Wrap<'_>) -> String {
        let sequence = |items: &Vec<Item>| match &items[..] {
            [] => "ε".to_owned(),
            _ => Vec::from_iter(items.iter().map(|item| self.show(item, wrap))).join(" "),
        };
        Vec::from_iter(alternatives.iter().map(sequence)).join(" | ")
    }

    fn show(&self, item: &Item, wrap: Wrap<'_>) -> String {
        wrap(self.show_bare(item, wrap))
    }

    fn show_bare(&self, item: &Item, wrap: Wrap<'_>) -> String {
        let is_unquoted = self.lexing == Lexing::Unquoted;
        let operand = |item: &Item| match item {
            Item::Optional(_) | Item::Repeat { .. } => format!("({})", self.show(item, wrap)),
            _ => self.show(item, wrap),
        };
        match item {
            Item::Terminal(terminal) if is_unquoted => self.terminals[*terminal].sample(),
            Item::Terminal(terminal) => self.terminals[*terminal].name(),
            Item::Rule(rule) if is_unquoted => format!("<{}>", rule_name(*rule)),
            Item::Rule(rule) => rule_name(*rule).to_owned(),
            Item::Group(alternatives) => format!("({})", self.show_choice(alternatives, wrap)),
            Item::Optional(item) => format!("{}?", operand(item)),
            Item::Repeat { item, separator: None, may_be_empty } => {
                format!("{}{}", operand(item), if *may_be_empty { "*" } else { "+" })
            }
            Item::Repeat { item, separator: Some(separator), may_be_empty } => {
                let list = if *may_be_empty { "list" } else { "list1" };
                format!("{list}<{}, {}>", self.show(item, wrap), self.show(separator, wrap))
            }
        }
    }

    /// The same language in plain productions. Repetitions recurse to the right, so that their
    /// items are chosen from the first on.
    pub fn plain(&self) -> Plain {
        let mut plain = Plain { rules: vec![Vec::new(); self.rules.len()] };
        for (rule, alternatives) in self.rules.iter().enumerate() {
            plain.rules[rule] = plain.bodies(alternatives);
        }
        plain
    }
}

#[derive(Clone, Copy, Debug, Eq, Hash, Ord, PartialEq, PartialOrd)]
pub enum Symbol {
    Terminal(usize),
    Rule(usize),
}

/// The rules of a model, then a helper for each group and operator.
#[derive(Clone, Debug)]
pub struct Plain {
    pub rules: Vec<Vec<Vec<Symbol>>>,
}

impl Plain {
    /// The symbols that the start rule leads to.
    pub fn reachable(&self) -> Vec<Symbol> {
        let (mut found, mut next) = (vec![Symbol::Rule(0)], 0);
        while let Some(&symbol) = found.get(next) {
            next += 1;
            let Symbol::Rule(rule) = symbol else { continue };
            for symbol in self.rules[rule].iter().flatten() {
                if !found.contains(symbol) {
                    found.push(*symbol);
                }
            }
        }
        found
    }

    fn bodies(&mut self, alternatives: &Alternatives) -> Vec<Vec<Symbol>> {
        alternatives.iter().map(|items| self.body(items)).collect()
    }

    /// Brackets that only group a sequence are no item.
    fn body(&mut self, items: &[Item]) -> Vec<Symbol> {
        let symbols = |item: &Item| match item {
            Item::Group(alternatives) if alternatives.len() == 1 => self.body(&alternatives[0]),
            _ => vec![self.symbol(item)],
        };
        items.iter().flat_map(symbols).collect()
    }

    fn symbol(&mut self, item: &Item) -> Symbol {
        let bodies = match item {
            Item::Terminal(terminal) => return Symbol::Terminal(*terminal),
            Item::Rule(rule) => return Symbol::Rule(*rule),
            Item::Group(alternatives) => self.bodies(alternatives),
            Item::Optional(item) => vec![vec![self.symbol(item)], vec![]],
            Item::Repeat { item, separator, may_be_empty } => {
                let item = self.symbol(item);
                let separator = separator.as_ref().map(|separator| self.symbol(separator));
                let rest = Symbol::Rule(self.rules.len());
                self.rules.push(vec![vec![], separator.into_iter().chain([item, rest]).collect()]);
                match (may_be_empty, separator) {
                    (true, None) => return rest,
                    (true, Some(_)) => vec![vec![], vec![item, rest]],
                    (false, _) => vec![vec![item, rest]],
                }
            }
        };
        self.rules.push(bodies);
        Symbol::Rule(self.rules.len() - 1)
    }
}
