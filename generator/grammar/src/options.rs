//! The options shared by the attribute, `Build` and the command.

use std::fmt;
use std::str::FromStr;

/// The most lookahead that can be asked for.
const MAX_K: usize = 8;

/// How to read a grammar and what to make of it.
///
/// ```
/// use naur_generator::{Grammar, Options};
///
/// let mut options = Options::default();
/// options.exact = true;
/// let parser = Grammar::from_text("pair", "S -> ab", &options)?.compile()?;
/// assert!(parser.validate("a b").is_err());
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The notation to read; detected from the text if `None`.
    pub notation: Option<Notation>,
    /// Further files to read with the grammar, such as the lex file of a yacc file.
    pub import: Vec<String>,
    /// What `[ ]` and `{ }` are among unquoted terminals; guessed if `None`.
    pub brackets: Option<Brackets>,
    /// The rules a parse may start from. The first is the default.
    pub start: Vec<String>,
    /// Patterns of text to ignore between tokens.
    pub skip: Vec<String>,
    /// Rules to turn into tokens, each as `name`, and tokens to define, each as `name=PATTERN`.
    pub token: Vec<String>,
    /// Rules that trees, views and actions see as one token each, as after `%leaf`.
    pub leaf: Vec<String>,
    /// Whether the literals in rules match in any case.
    pub ignore_case: bool,
    /// Whether each token is tried only where the parser can take it next, as after `%contextual;`.
    pub contextual: bool,
    /// Whether whitespace between unquoted terminals is an error instead of being ignored.
    pub exact: bool,
    /// The most tokens a deterministic parser may look ahead, from 1 to 8.
    pub max_k: usize,
    /// The machine to parse with.
    pub engine: Engine,
    /// How to emit the machine.
    pub style: Style,
    /// A class the grammar must be in.
    pub require: Option<Requirement>,
    /// Which tree an ambiguous text gets.
    pub resolve: Resolve,
    /// The most rules that may nest in a tree; any number if `None`.
    pub max_depth: Option<usize>,
    /// The megabytes that the general engine may hold, 900 by default.
    pub max_memory: usize,
    /// Multiplies the limits on a grammar's size and on the general engine's work, from 1 to 100.
    pub limit_scale: usize,
    /// What becomes of warnings about the grammar and its action functions.
    pub warnings: Warnings,
    #[doc(hidden)]
    pub automata: AutomatonUse,
    /// Whether undefined names and prose get stand-ins, so that `naur check` can report on the rest.
    #[doc(hidden)]
    pub allows_missing: bool,
}

/// Where pushdown automata parse an exact grammar. Tests set it, to reach each way of parsing.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub enum AutomatonUse {
    Auto,
    Lazy,
    Never,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            notation: None,
            import: Vec::new(),
            brackets: None,
            start: Vec::new(),
            skip: Vec::new(),
            token: Vec::new(),
            leaf: Vec::new(),
            ignore_case: false,
            contextual: false,
            exact: false,
            max_k: 3,
            engine: Engine::Auto,
            style: Style::Auto,
            require: None,
            resolve: Resolve::Auto,
            max_depth: None,
            max_memory: 900,
            limit_scale: 1,
            warnings: Warnings::Warn,
            automata: AutomatonUse::Auto,
            allows_missing: false,
        }
    }
}

impl Options {
    /// Reads a value for `max_k`.
    #[doc(hidden)]
    pub fn parse_max_k(text: &str) -> Result<usize, InvalidOption> {
        let k = text.parse().ok().filter(|k| (1..=MAX_K).contains(k));
        k.ok_or_else(|| InvalidOption(format!("`max_k` must be from 1 to {MAX_K}, not {text}")))
    }

    /// Refuses what the public fields allow but their text forms do not.
    pub fn check(&self) -> Result<(), InvalidOption> {
        Self::parse_max_k(&self.max_k.to_string())?;
        if !(1..=100).contains(&self.limit_scale) || !(1..=32_000).contains(&self.max_memory) {
            return Err(InvalidOption(
                "`limit_scale` must be from 1 to 100, and `max_memory` from 1 to 32000".to_owned(),
            ));
        }
        self.require.map_or(Ok(()), |class| class.to_string().parse::<Requirement>().map(drop))
    }
}

/// A way of writing grammars.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Notation {
    /// naur's own, as in `rules! { }` and `.naur` files.
    Naur,
    /// `<rule> ::= …`, with bare or quoted terminals.
    Bnf,
    /// `S -> aSb | ε`.
    Textbook,
    /// EBNF by ISO 14977, and Wirth's.
    Ebnf,
    /// The EBNF of the W3C's recommendations.
    W3c,
    /// ABNF by RFC 5234 and RFC 7405.
    Abnf,
    /// A file for yacc or Bison.
    Yacc,
    /// Syntax diagrams, drawn as text.
    Diagram,
    /// A regular expression as textbooks write it: `(a+b)*abb`.
    Regex,
    /// A finite automaton, as equations or a table.
    Fa,
    /// A pushdown automaton, as equations or instructions.
    Pda,
    /// A grammar for ANTLR 4.
    Antlr,
    /// A file for lex, flex or grmtools' lrlex. It has only tokens, for a grammar that imports it.
    Lex,
}

impl Notation {
    /// The notation that a file's extension, or the label of a block in Markdown, suggests.
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "y" | "yy" | "ypp" => Some(Self::Yacc),
            "l" | "ll" | "lpp" | "flex" => Some(Self::Lex),
            "iso-ebnf" | "wsn" => Some(Self::Ebnf),
            "dfa" | "nfa" => Some(Self::Fa),
            "g4" => Some(Self::Antlr),
            "w3c-ebnf" => Some(Self::W3c),
            name => name.parse().ok(),
        }
    }
}

/// What `[ ]` and `{ }` are in BNF or textbook notation, where terminals need no quotes.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Brackets {
    /// They enclose an optional part and a repeated part.
    Notation,
    /// They are terminals like any other.
    Terminals,
}

/// A kind of parsing machine.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Engine {
    /// The cheapest machine the grammar allows.
    #[default]
    Auto,
    /// A finite automaton for `validate`; the grammar must be regular.
    Dfa,
    /// A predictive, top-down parser.
    Ll,
    /// A deterministic bottom-up parser.
    Lr,
    /// Generalised LR, which takes any grammar.
    Glr,
    /// Earley's parser. It cannot be compiled: see `Parser::parse_earley`.
    Earley,
    /// The CYK parser. It cannot be compiled: see `Parser::parse_cyk`.
    Cyk,
}

/// How a machine is written as Rust.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Style {
    /// `Code`, unless the machine is large.
    #[default]
    Auto,
    /// Branches: the fastest to run.
    Code,
    /// Compressed tables for the runtime's drivers: the fastest to compile.
    Tables,
}

/// Which tree an ambiguous text gets.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Resolve {
    /// `Ordered` for an ANTLR grammar, one with REx's `/` or one with `%ordered;`, and otherwise
    /// `Longest`.
    #[default]
    Auto,
    /// From the root down the earliest alternative, and in it the most text for earlier children.
    Longest,
    /// The tree that a backtracking parser finds first: from left to right the earliest
    /// alternative, and one more repetition before one fewer.
    Ordered,
    /// Shift before reduce, then the earlier production, in the LALR(1) table. The parser is
    /// deterministic, and may take fewer texts.
    Yacc,
}

/// What becomes of warnings.
#[derive(Clone, Copy, Debug, Default, Eq, Hash, PartialEq)]
pub enum Warnings {
    /// They are shown, and fail nothing.
    #[default]
    Warn,
    /// They are errors.
    Deny,
    /// They are dropped.
    Allow,
}

/// A class that a grammar must be in.
#[derive(Clone, Copy, Debug, Eq, Hash, PartialEq)]
#[non_exhaustive]
pub enum Requirement {
    /// LL(k) as written, for this k.
    Ll(usize),
    /// LR(k) as written, with its precedences, for this k.
    Lr(usize),
    /// Parsed by any engine but the general one.
    Deterministic,
}

/// Text that is not a value of the option it was given for.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct InvalidOption(#[doc(hidden)] pub String);

impl fmt::Display for InvalidOption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for InvalidOption {}

#[macro_export]
macro_rules! spellings {
    ($type:ident, $option:literal: $($variant:ident = $text:literal $(| $alias:literal)*),+) => {
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(match self { $(Self::$variant => $text),+ })
            }
        }

        impl FromStr for $type {
            type Err = InvalidOption;

            fn from_str(text: &str) -> Result<Self, InvalidOption> {
                match text.to_ascii_lowercase().as_str() {
                    $($text $(| $alias)* => Ok(Self::$variant),)+
                    _ => Err(InvalidOption(format!(
                        "unknown {} `{text}`: expected one of `{}`",
                        $option,
                        [$($text),+].join("`, `"),
                    ))),
                }
            }
        }
    };
}

spellings!(Notation, "notation":
    Naur = "naur", Bnf = "bnf", Textbook = "textbook", Ebnf = "ebnf", W3c = "w3c",
    Abnf = "abnf", Yacc = "yacc", Diagram = "diagram", Regex = "regex", Fa = "fa", Pda = "pda",
    Antlr = "antlr", Lex = "lex");
spellings!(Brackets, "meaning of brackets": Notation = "notation", Terminals = "terminals");
spellings!(Engine, "engine":
    Auto = "auto", Dfa = "dfa", Ll = "ll", Lr = "lr", Glr = "glr", Earley = "earley",
    Cyk = "cyk");
spellings!(Warnings, "level of warnings": Warn = "warn", Deny = "deny", Allow = "allow");
spellings!(Resolve, "way to resolve":
    Auto = "auto", Longest = "longest", Ordered = "ordered", Yacc = "yacc");
spellings!(Style, "style": Auto = "auto", Code = "code", Tables = "tables");

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ll(k) => write!(f, "ll({k})"),
            Self::Lr(k) => write!(f, "lr({k})"),
            Self::Deterministic => f.write_str("deterministic"),
        }
    }
}

impl FromStr for Requirement {
    type Err = InvalidOption;

    fn from_str(text: &str) -> Result<Self, InvalidOption> {
        let classes = (1..=MAX_K).map(Self::Ll).chain((0..=MAX_K).map(Self::Lr));
        let mut classes = classes.chain(Some(Self::Deterministic));
        classes.find(|class| class.to_string().eq_ignore_ascii_case(text)).ok_or_else(|| {
            InvalidOption(format!(
                "unknown class `{text}`: expected `ll(1)` to `ll({MAX_K})`, \
                 `lr(0)` to `lr({MAX_K})`, or `deterministic`"
            ))
        })
    }
}
