//! Random grammars with tests and `adjacent` in their rules.

use fastrand::Rng;

pub struct Model {
    pub lexing: Lexing,
    /// The first is the start.
    pub rules: Vec<Alternatives>,
}

pub type Alternatives = Vec<Vec<Item>>;

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Lexing {
    /// Each literal in a rule is one letter, but a test may look for more.
    Exact,
    /// Rules have longer literals too, and a class.
    ExactWords,
    /// Each letter is a token.
    Tokens,
    /// The same, with `adjacent` in the rules.
    Spaced,
}

#[derive(Clone)]
pub struct Test {
    pub is_negated: bool,
    /// The empty text stands for `$`.
    pub texts: Vec<&'static str>,
}

#[derive(Clone)]
pub enum Item {
    Literal(&'static str),
    /// `'a'..='b'`.
    Class,
    Rule(usize),
    Test(Test),
    Adjacent(Box<Item>),
    /// An item between two tests, either of which may be missing.
    Guarded(Option<Test>, Box<Item>, Option<Test>),
    /// It has several alternatives.
    Group(Alternatives),
    Optional(Box<Item>),
    Repeat {
        item: Box<Item>,
        separator: Option<Box<Item>>,
        min: usize,
        max: Option<usize>,
    },
}

pub const NAMES: [&str; 3] = ["s", "t", "u"];

impl Model {
    pub fn random(lexing: Lexing, rng: &mut Rng) -> Self {
        let rules = rng.usize(1..=NAMES.len());
        let mut maker = Maker { rng, lexing, rules };
        Self { lexing, rules: (0..rules).map(|_| maker.alternatives(1, 3, 2)).collect() }
    }

    pub fn source(&self) -> String {
        let mut source = String::new();
        if matches!(self.lexing, Lexing::Tokens | Lexing::Spaced) {
            source += "%skip \" \";\n";
        }
        for (name, alternatives) in NAMES.iter().zip(&self.rules) {
            source += &format!("{name} ::= {};\n", show_choice(alternatives));
        }
        source + "%start s;\n"
    }
}

fn show_choice(alternatives: &Alternatives) -> String {
    let sequence = |items: &Vec<Item>| match &items[..] {
        [] => "()".to_owned(),
        _ => Vec::from_iter(items.iter().map(show)).join(" "),
    };
    Vec::from_iter(alternatives.iter().map(sequence)).join(" | ")
}

fn show(item: &Item) -> String {
    match item {
        Item::Literal(text) => format!("{text:?}"),
        Item::Class => "'a'..='b'".to_owned(),
        Item::Rule(rule) => NAMES[*rule].to_owned(),
        Item::Test(test) => show_test(test),
        Item::Adjacent(item) => format!("adjacent<{}>", show(item)),
        Item::Guarded(before, item, after) => {
            let [before, after] = [before, after].map(|test| test.as_ref().map(show_test));
            format!("({} {} {})", before.unwrap_or_default(), show(item), after.unwrap_or_default())
        }
        Item::Group(alternatives) => format!("({})", show_choice(alternatives)),
        Item::Optional(item) => format!("({})?", show(item)),
        Item::Repeat { item, separator: None, min, max } => {
            let max = max.map(|max| max.to_string()).unwrap_or_default();
            format!("({}){{{min},{max}}}", show(item))
        }
        Item::Repeat { item, separator: Some(separator), min, .. } => {
            let list = if *min == 0 { "list" } else { "list1" };
            format!("{list}<{}, {}>", show(item), show(separator))
        }
    }
}

fn show_test(test: &Test) -> String {
    let text = |text: &&str| if text.is_empty() { "$".to_owned() } else { format!("{text:?}") };
    let sign = if test.is_negated { '!' } else { '&' };
    format!("{sign}({})", Vec::from_iter(test.texts.iter().map(text)).join(" | "))
}

struct Maker<'a> {
    rng: &'a mut Rng,
    lexing: Lexing,
    rules: usize,
}

impl Maker<'_> {
    fn alternatives(&mut self, fewest: usize, longest: usize, depth: usize) -> Alternatives {
        (0..self.rng.usize(fewest..=3)).map(|_| self.sequence(longest, depth)).collect()
    }

    fn sequence(&mut self, longest: usize, depth: usize) -> Vec<Item> {
        let length = [0, 1, 1, 1, 2, 2, 2, 3, 3][self.rng.usize(..9)].min(longest);
        let mut items: Vec<_> = (0..length).map(|_| self.item(depth)).collect();
        while self.rng.usize(..3) == 0 {
            items.insert(self.rng.usize(..=items.len()), Item::Test(self.test()));
        }
        items
    }

    fn item(&mut self, depth: usize) -> Item {
        match self.rng.usize(..20) {
            0 if depth > 0 => Item::Group(self.alternatives(2, 2, depth - 1)),
            1 if depth > 0 => Item::Optional(self.operand(depth - 1)),
            2..5 if depth > 0 => self.repeat(depth - 1),
            5..10 => Item::Rule(self.rng.usize(..self.rules)),
            10..14 if self.lexing == Lexing::Spaced => Item::Adjacent(Box::new(self.solid(depth))),
            10..12 if self.lexing == Lexing::ExactWords => Item::Class,
            _ => self.literal(),
        }
    }

    /// An item that is likely to match some text.
    fn solid(&mut self, depth: usize) -> Item {
        match self.item(depth) {
            Item::Optional(_) | Item::Repeat { min: 0, .. } => self.literal(),
            item => item,
        }
    }

    fn literal(&mut self) -> Item {
        let count = match self.lexing {
            Lexing::Spaced => 2,
            Lexing::Exact | Lexing::Tokens => 3,
            Lexing::ExactWords => 6,
        };
        Item::Literal(["a", "b", "c", "ab", "ca", "cc"][self.rng.usize(..count)])
    }

    fn repeat(&mut self, depth: usize) -> Item {
        let bounds = [(0, None), (1, None), (0, None), (2, None), (0, Some(2)), (2, Some(3))];
        let kind = self.rng.usize(..bounds.len());
        let (min, max) = bounds[kind];
        let separator = (kind < 2 && self.rng.bool()).then(|| self.operand(depth));
        Item::Repeat { item: self.operand(depth), separator, min, max }
    }

    fn operand(&mut self, depth: usize) -> Box<Item> {
        let item = Box::new(self.item(depth));
        let [before, after] = [(); 2].map(|()| (self.rng.usize(..4) == 0).then(|| self.test()));
        Box::new(Item::Guarded(before, item, after))
    }

    fn test(&mut self) -> Test {
        let is_exact = matches!(self.lexing, Lexing::Exact | Lexing::ExactWords);
        let texts = ["", "a", "b", "c", "ab", "aa", "bca"];
        let count = if is_exact { texts.len() } else { 4 };
        let texts = (0..self.rng.usize(1..=2)).map(|_| texts[self.rng.usize(..count)]).collect();
        Test { is_negated: self.rng.usize(..4) > 0, texts }
    }
}
