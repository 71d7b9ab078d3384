//! Turns the lexer's rules into tokens, skips, and the rules that those are made of.
//!
//! | in ANTLR | becomes |
//! | --- | --- |
//! | a rule with `skip`, `more` or a `channel` | a skip with the rule's name |
//! | a fragment | a rule |
//! | any other rule | a token |
//! | a token that the parser names but no rule gives | an external token, which no text is |

use super::file::{Alternative, Atom, Command, DEFAULT_MODE, EOF, Element, Rule, is_lexical};
use super::gather::Whole;
use super::rules::with_suffix;
use crate::diagnostic::{Diagnostic, Errors};
use crate::expr::Name;
use crate::grammar::ModeId;
use crate::notation::common::build::class;
use crate::notation::common::cursor::Read;
use crate::regular::char_set::CharSet;
use crate::syntax::{
    self, Effect, Expr, ExprKind, Grammar, LexicalContext, Skip, Token, TokenBody,
};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};

const COMMANDS: [&str; 7] = ["skip", "more", "popMode", "type", "channel", "mode", "pushMode"];

pub(super) struct Lexicon {
    pub(super) tokens: Vec<Token>,
    skips: Vec<Skip>,
    parts: Vec<syntax::Rule>,
    /// For each rule that is only a literal, that text and the rule's name.
    pub(super) aliases: HashMap<String, String>,
}

#[derive(Clone, Copy, Eq, PartialEq)]
enum Use {
    Token,
    Skip,
    /// It is a fragment, or stands in a mode that nothing enters.
    PartOnly,
}

struct Entry<'a> {
    rule: &'a Rule,
    usage: Use,
    effects: Vec<Effect>,
}

impl Lexicon {
    pub(super) fn new(whole: &Whole, warnings: &mut Vec<Diagnostic>) -> Result<Self, Errors> {
        let mut entries: IndexMap<&str, Entry> = IndexMap::new();
        for rule in &whole.lexer_rules {
            let entry = Entry::new(rule, warnings).map_err(|error| *error)?;
            if let Some(first) = entries.insert(&rule.name.text, entry) {
                let message = format!("`{}` is defined twice", rule.name.text);
                let error = Diagnostic::error(rule.name.span, message);
                return Err(error.related(first.rule.name.span, "first used here").into());
            }
        }
        drop_unentered_modes(&mut entries, warnings);
        let aliases = aliases(&entries);
        let externals = externals(whole, &entries, &aliases, warnings);
        let mut spelling = Spelling { whole, entries: &entries, externals, parts: IndexMap::new() };
        spelling.lexicon(aliases).map_err(|error| Errors::from(*error))
    }

    pub(super) fn add_to(self, grammar: &mut Grammar) {
        grammar.tokens = self.tokens;
        grammar.skips = self.skips;
        grammar.rules.extend(self.parts);
    }
}

impl<'a> Entry<'a> {
    fn new(rule: &'a Rule, warnings: &mut Vec<Diagnostic>) -> Read<Self> {
        let mut entry = Self { rule, usage: Use::Token, effects: Vec::new() };
        let commands: Vec<_> = rule.alternatives.iter().flat_map(|it| &it.commands).collect();
        if let (Some(command), [_, _, ..]) = (commands.first(), &rule.alternatives[..]) {
            let error = Diagnostic::error(command.name.span, "commands apply to a whole rule");
            return Err(error.help("put the rule's alternatives in parentheses").into());
        }
        for (at, command) in commands.iter().enumerate() {
            match commands[at + 1..].iter().rfind(|later| sets_type(command) && sets_type(later)) {
                Some(later) => {
                    let message =
                        format!("this has no effect, because `{}` follows", later.name.text);
                    warnings.push(Diagnostic::warning(command.name.span, message));
                }
                None => entry.obey(command)?,
            }
        }
        if entry.usage == Use::Skip {
            entry.effects.retain(|effect| !matches!(effect, Effect::Retype(_)));
        }
        if rule.is_fragment {
            entry.usage = Use::PartOnly;
            let message = "the commands of a fragment have no effect";
            warnings.extend(commands.first().map(|it| Diagnostic::warning(it.name.span, message)));
        }
        Ok(entry)
    }

    fn obey(&mut self, Command { name, argument }: &Command) -> Read<()> {
        // ANTLR also finds a command that begins with a capital.
        let known = COMMANDS.into_iter().find(|known| known.eq_ignore_ascii_case(&name.text));
        let effect = match (known.unwrap_or(&name.text), argument) {
            ("channel", Some(it)) if ["0", "DEFAULT_TOKEN_CHANNEL"].contains(&&*it.text) => None,
            ("skip", None) | ("channel", Some(_)) => {
                self.usage = Use::Skip;
                None
            }
            ("more", None) => {
                self.usage = Use::Skip;
                Some(Effect::More)
            }
            ("type", Some(token)) => {
                (token.text != self.rule.name.text).then(|| Effect::Retype(token.clone()))
            }
            ("popMode", None) => Some(Effect::Pop),
            ("mode", Some(mode)) => Some(Effect::Switch(mode_name(mode))),
            ("pushMode", Some(mode)) => Some(Effect::Push(mode_name(mode))),
            (command, _) => {
                let message = match argument {
                    _ if !COMMANDS.contains(&command) => format!("unknown command `{command}`"),
                    Some(_) => format!("`{command}` takes no argument"),
                    None => format!("`{command}` needs an argument"),
                };
                let others = COMMANDS.into_iter().filter(|it| *it != command);
                return Err(Diagnostic::error(name.span, message)
                    .did_you_mean(command, others)
                    .into());
            }
        };
        self.effects.extend(effect);
        Ok(())
    }

    fn mode(&self) -> String {
        self.rule.mode.as_ref().map_or(ModeId::MAIN_NAME.to_owned(), |it| mode_name(it).text)
    }
}

/// To ANTLR, `skip` and `more` are types of token too, and the last type wins.
fn sets_type(command: &Command) -> bool {
    ["skip", "more", "type"].iter().any(|name| name.eq_ignore_ascii_case(&command.name.text))
}

/// naur calls the first mode `main`, so a mode that has that name in ANTLR needs another.
fn mode_name(written: &Name) -> Name {
    match written.text.as_str() {
        DEFAULT_MODE | "0" => Name::new(ModeId::MAIN_NAME, written.span),
        ModeId::MAIN_NAME => Name::new("main_mode", written.span),
        _ => written.clone(),
    }
}

/// Such a mode is for an action, or for a program that sets the mode itself.
fn drop_unentered_modes(entries: &mut IndexMap<&str, Entry>, warnings: &mut Vec<Diagnostic>) {
    let mut entered = HashSet::from([ModeId::MAIN_NAME.to_owned()]);
    let mut count = 0;
    while count < entered.len() {
        count = entered.len();
        for entry in entries.values().filter(|entry| entry.usage != Use::PartOnly) {
            for effect in &entry.effects {
                if let Effect::Push(mode) | Effect::Switch(mode) = effect
                    && entered.contains(&entry.mode())
                {
                    entered.insert(mode.text.clone());
                }
            }
        }
    }
    let mut reported = HashSet::new();
    for entry in entries.values_mut().filter(|entry| !entered.contains(&entry.mode())) {
        entry.usage = Use::PartOnly;
        if let Some(mode) = entry.rule.mode.as_ref().filter(|mode| reported.insert(&mode.text)) {
            let message =
                format!("nothing enters the mode `{}`, so its rules never match", mode.text);
            warnings.push(Diagnostic::warning(mode.span, message));
        }
    }
}

/// If two rules have one literal, the parser's literal stands for the first.
fn aliases(entries: &IndexMap<&str, Entry>) -> HashMap<String, String> {
    let mut aliases = HashMap::new();
    for Entry { rule, .. } in entries.values().rev().filter(|entry| !entry.rule.is_fragment) {
        if let [Alternative { elements, .. }] = &rule.alternatives[..]
            && let [Element { atom: Atom::Literal(text), suffix: None, .. }] = &elements[..]
        {
            aliases.insert(text.clone(), rule.name.text.clone());
        }
    }
    aliases
}

/// The tokens that are declared or used, but that no rule of their name gives.
fn externals(
    whole: &Whole,
    entries: &IndexMap<&str, Entry>,
    aliases: &HashMap<String, String>,
    warnings: &mut Vec<Diagnostic>,
) -> IndexMap<String, Name> {
    let lexed = entries.values().filter(|entry| entry.usage == Use::Token);
    let retyped = lexed.flat_map(|entry| &entry.effects).filter_map(|effect| match effect {
        Effect::Retype(token) => Some(token.clone()),
        _ => None,
    });
    let mut named: Vec<_> = retyped.chain(whole.declared.iter().cloned()).collect();
    let accounted_for = named.len();
    for rule in &whole.parser_rules {
        rule.walk(&mut |element| match &element.atom {
            Atom::Name(name) if is_lexical(name) => named.push(Name::new(name, element.span)),
            Atom::Literal(text) => {
                named.extend(aliases.get(text).map(|it| Name::new(it, element.span)))
            }
            _ => {}
        });
    }
    let mut externals = IndexMap::new();
    for (index, name) in named.into_iter().enumerate() {
        let entry = entries.get(name.text.as_str());
        let is_given = entry.is_some_and(|entry| entry.usage == Use::Token);
        if is_given || name.text == EOF || externals.contains_key(&name.text) {
            continue;
        }
        let cause = match entry {
            _ if index < accounted_for || entries.is_empty() => None,
            None => Some("has no rule"),
            Some(entry) if entry.rule.is_fragment => Some("is a fragment"),
            Some(entry) => (entry.usage == Use::Skip).then_some("is skipped"),
        };
        if let Some(cause) = cause {
            let message = format!("`{}` {cause}, so the parser never gets it", name.text);
            warnings.push(Diagnostic::warning(name.span, message));
        }
        externals.insert(name.text.clone(), name);
    }
    externals
}

/// Writes the lexer's rules as expressions.
struct Spelling<'a> {
    whole: &'a Whole,
    entries: &'a IndexMap<&'a str, Entry<'a>>,
    externals: IndexMap<String, Name>,
    /// The rules that are used within others but are no tokens, by the names that they get.
    parts: IndexMap<String, &'a Rule>,
}

impl<'a> Spelling<'a> {
    fn lexicon(&mut self, aliases: HashMap<String, String>) -> Read<Lexicon> {
        let (tokens, skips, parts) = Default::default();
        let mut lexicon = Lexicon { tokens, skips, parts, aliases };
        for Entry { rule, usage, effects } in self.entries.values() {
            if *usage == Use::PartOnly {
                continue;
            }
            let modes = rule.mode.iter().map(mode_name).collect();
            let context = LexicalContext { modes, effects: effects.clone() };
            let branches = self.branches(&rule.alternatives, rule)?;
            let body = Expr::choice(branches, rule.name.span);
            let name = rule.name.clone();
            if *usage == Use::Skip {
                lexicon.skips.push(Skip { name: Some(name), body, context });
            } else {
                let token = Token::new(name, TokenBody::Defined(body));
                lexicon.tokens.push(Token { context, docs: rule.docs.clone(), ..token });
            }
        }
        while let Some((name, &rule)) = self.parts.get_index(lexicon.parts.len()) {
            let mut part = syntax::Rule::new(Name::new(name, rule.name.span));
            for Alternative { elements, span, .. } in &rule.alternatives {
                part.alternatives
                    .push(syntax::Alternative::new(self.items(elements, rule)?, *span));
            }
            lexicon.parts.push(part);
        }
        // A parser grammar without a lexer leaves its tokens to a file that imports it.
        let body = if self.entries.is_empty() { TokenBody::Declared } else { TokenBody::External };
        let externals = self.externals.values();
        lexicon.tokens.extend(externals.map(|name| Token::new(name.clone(), body.clone())));
        Ok(lexicon)
    }

    fn branches(&mut self, alternatives: &[Alternative], rule: &Rule) -> Read<Vec<Expr>> {
        let mut branches = Vec::new();
        for Alternative { elements, span, .. } in alternatives {
            branches.push(Expr::sequence(self.items(elements, rule)?, *span));
        }
        Ok(branches)
    }

    fn items(&mut self, elements: &[Element], rule: &Rule) -> Read<Vec<Expr>> {
        let mut items = Vec::new();
        for element in elements {
            items.push(with_suffix(self.atom(element, rule)?, element));
        }
        Ok(items)
    }

    fn atom(&mut self, element: &Element, rule: &Rule) -> Read<Expr> {
        let span = element.span;
        let ignores_case = rule.ignores_case.unwrap_or(self.whole.ignores_case);
        Ok(match &element.atom {
            Atom::Name(name) if name == EOF => Expr::new(ExprKind::End, span),
            Atom::Name(name) => Expr::name(self.reference(name, element)?, span),
            Atom::Literal(text) => literal(text, ignores_case, element),
            Atom::Set(set) => class(set.characters(ignores_case), span),
            Atom::Wildcard => class(CharSet::all(), span),
            Atom::Not(inner) => class(CharSet::all().difference(&set(inner, ignores_case)?), span),
            Atom::Block(alternatives) => Expr::choice(self.branches(alternatives, rule)?, span),
        })
    }

    /// The name under which a rule of the lexer can be used within another.
    fn reference(&mut self, name: &str, element: &Element) -> Read<String> {
        let Some(entry) = self.entries.get(name) else {
            let error = Diagnostic::error(element.span, format!("the lexer has no rule `{name}`"));
            return Err(error.did_you_mean(name, self.entries.keys().copied()).into());
        };
        let mut name = name.to_owned();
        if entry.usage != Use::Token {
            while self.externals.contains_key(&name)
                || self.entries.get(name.as_str()).is_some_and(|other| !std::ptr::eq(other, entry))
            {
                name += "_text";
            }
            self.parts.insert(name.clone(), entry.rule);
        }
        Ok(name)
    }
}

pub(super) fn literal(text: &str, ignores_case: bool, element: &Element) -> Expr {
    let any_case = ignores_case && text.contains(char::is_alphabetic);
    Expr::new(ExprKind::Literal { text: text.to_owned(), any_case }, element.span)
}

/// The characters that a `~` leaves out.
fn set(element: &Element, ignores_case: bool) -> Read<CharSet> {
    let refuse = |element: &Element| {
        let message = "in the lexer, `~` takes only single characters, ranges and sets";
        Box::new(Diagnostic::error(element.span, message))
    };
    let mut all = CharSet::default();
    for member in element.members().ok_or_else(|| refuse(element))? {
        all = all.union(&match &member.atom {
            Atom::Set(set) => set.characters(ignores_case),
            Atom::Literal(text) if text.chars().count() == 1 => {
                CharSet::of_each(text, ignores_case).remove(0)
            }
            _ => return Err(refuse(member)),
        });
    }
    Ok(all)
}
