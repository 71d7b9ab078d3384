//! The conflicts that have a well-known cure.

use super::group::Group;
use crate::cfg::origin::Role;
use crate::cfg::sets::{First, TerminalSet};
use crate::cfg::{Cfg, Lowered, Production, Symbol, TerminalId};
use crate::diagnostic::{LevelPlace, Remedy};
use crate::machine::lr::Automaton;

/// How to get rid of a conflict.
#[derive(Clone, Debug)]
pub struct Advice {
    pub text: String,
    change: Change,
}

/// What the author has to write to follow some advice.
#[derive(Clone, Debug)]
enum Change {
    /// Other rules.
    Rules,
    /// These declarations of precedence, and nothing else.
    NewLevels(String, LevelPlace),
    /// A change to the levels that there are.
    OldLevels,
    /// A `%prec` in an alternative.
    Mark,
}

impl Change {
    fn last(levels: String) -> Self {
        Self::NewLevels(levels, LevelPlace::Last)
    }

    fn advised(self, text: impl Into<String>) -> Advice {
        Advice { text: text.into(), change: self }
    }
}

impl Advice {
    /// The edit that follows it, if one is enough.
    pub(super) fn remedy(&self) -> Option<Remedy> {
        let Change::NewLevels(levels, place) = &self.change else { return None };
        Some(Remedy::DeclareLevels(levels.clone(), *place))
    }
}

/// The cure for a group of conflicts that are known to be an ambiguity.
pub(super) fn advice(lowered: &Lowered, automaton: &Automaton, group: &Group) -> Option<Advice> {
    let mut advice = cure(lowered, automaton, group)?;
    if !lowered.can_declare_levels {
        advice.text += match advice.change {
            Change::Rules => "",
            Change::NewLevels(..) | Change::OldLevels => {
                " (this notation has no `%` lines: put them in a `.naur` file that imports this one)"
            }
            Change::Mark => {
                " (this notation has no `%prec`: first convert the grammar to naur's own)"
            }
        };
    }
    Some(advice)
}

fn cure(lowered: &Lowered, automaton: &Automaton, group: &Group) -> Option<Advice> {
    let cfg = &*automaton.cfg;
    let adviser = Adviser { lowered, cfg, first: First::new(cfg) };
    let reduced = &cfg.productions[group.reduction.production];
    let next = group.terminals[0];
    let other = &cfg.productions[group.rival.production];
    let (read, rest) = other.symbols.split_at(group.rival.dot as usize);
    if cfg.source(group.rival.production) == cfg.source(group.reduction.production)
        && rest.is_empty()
    {
        return None;
    }
    let repeats_reduced = other.rule == reduced.rule && read == reduced.symbols;
    if rest.is_empty() && repeats_reduced {
        return Some(Change::Rules.advised("two alternatives are the same: remove one"));
    }
    // `e ::= e "-" e •` against `e ::= "-" e •`
    for (infix, prefix) in [(read, &reduced.symbols[..]), (&reduced.symbols[..], read)] {
        if let [Symbol::Terminal(operator), operand] = *prefix
            && rest.is_empty()
            && infix == [operand, prefix[0], operand]
        {
            return Some(adviser.prefix_or_infix(operator));
        }
    }
    // `e ::= e • "+" e` against `e ::= e "*" e •`. The rival may lie within the operator.
    let finished = if reduced.symbols.is_empty() { other } else { reduced };
    let goes_on = automaton.awaiting(group.states[0], next, &adviser.first).find(|item| {
        item.dot == 1 && cfg.productions[item.production].symbols.first() == finished.symbols.last()
    });
    let is_omission = |production: &Production| production.symbols.is_empty();
    if let Some(item) = goes_on
        && ends_in_rule(&finished.symbols)
        && rest.is_empty() == (is_omission(other) || is_omission(reduced))
    {
        return Some(adviser.operators(finished, &cfg.productions[item.production], next));
    }
    if rest.is_empty() {
        return None;
    }
    // `s ::= "if" s • "else" s` against `s ::= "if" s •`
    if repeats_reduced && ends_in_rule(read) {
        return Some(adviser.dangling_else(last_terminal(read), next));
    }
    // `s ::= "if" s ("else" s)?`, where the reduction is that of the missing option.
    if reduced.symbols.is_empty() && matches!(lowered.roles[reduced.rule], Role::Optional(_)) {
        let option = [Symbol::Rule(reduced.rule)];
        let before_option = cfg
            .listed()
            .filter_map(|(_, user)| user.symbols.strip_suffix(&option))
            .find(|before| ends_in_rule(before))?;
        return Some(adviser.dangling_else(Some(last_terminal(before_option)?), next));
    }
    None
}

struct Adviser<'a> {
    lowered: &'a Lowered,
    cfg: &'a Cfg,
    first: First,
}

impl Adviser<'_> {
    /// `finished` ends in the operand that `continued` begins with, and `next` goes on in that.
    fn operators(&self, finished: &Production, continued: &Production, next: TerminalId) -> Advice {
        let own_forms = [finished].into_iter().filter(|form| form.precedence.is_none());
        let next_forms = [continued].into_iter().filter(|_| !self.has_level(next));
        let mut forms = own_forms.chain(next_forms);
        let mut cure =
            match forms.find_map(|form| self.juxtaposition(form).or(self.conditional(form))) {
                Some(cure) => cure,
                None if finished.precedence.is_none() || !self.has_level(next) => {
                    self.levels(finished, continued, next)
                }
                None => Change::OldLevels.advised(format!(
                    "declare the level of {} with `%left` or `%right` instead of `%precedence`",
                    self.name(next)
                )),
            };
        cure.text += ", or write a rule for each level of operators";
        cure
    }

    /// In `e e`, any token that begins an operand acts as the operator.
    fn juxtaposition(&self, form: &Production) -> Option<Advice> {
        let [Symbol::Rule(_), ref between @ .., right @ Symbol::Rule(_)] = form.symbols[..] else {
            return None;
        };
        let mut beginnings = TerminalSet::default();
        if !self.first.add(between, &mut beginnings) || right != form.symbols[0] {
            return None;
        }
        self.first.add(&[right], &mut beginnings);
        if let Some(operator) = self.infix_among(&beginnings, right) {
            return Some(self.prefix_or_infix(operator));
        }
        let unranked = self.unranked(&beginnings);
        let mut cure = if form.precedence.is_some() {
            format!("add {} to the level of its `%prec`", self.names(&unranked))
        } else {
            let symbols: Vec<_> = form.symbols.iter().map(|&it| self.cfg.name(it)).collect();
            format!(
                "declare `{};` as the last level and mark the alternative `{}` with `%prec JOINED`",
                format!("%left JOINED {}", self.names(&unranked)).trim_end(),
                symbols.join(" ")
            )
        };
        let is_nameless = |&&id: &&TerminalId| {
            let spelling = &self.lowered.spellings[id];
            spelling.token.is_none() && spelling.literal.is_none()
        };
        if let Some(&nameless) = unranked.iter().find(is_nameless) {
            cure += &format!(" (a `%token` must first name {})", self.name(nameless));
        }
        let change = if form.precedence.is_some() { Change::OldLevels } else { Change::Mark };
        let reason = "for operands side by side, the token that begins the second decides";
        Some(change.advised(format!("{reason}: {cure}")))
    }

    /// One of the tokens that also stands between two operands.
    fn infix_among(&self, tokens: &TerminalSet, operand: Symbol) -> Option<TerminalId> {
        self.cfg.listed().find_map(|(_, production)| match production.symbols[..] {
            [left, Symbol::Terminal(token), right] if left == operand && right == operand => {
                tokens.contains(token).then_some(token)
            }
            _ => None,
        })
    }

    fn prefix_or_infix(&self, operator: TerminalId) -> Advice {
        Change::Rules.advised(format!(
            "no precedence decides whether {} is an infix or begins the second of two operands \
             side by side: give that operand a rule without prefix operators, as in `e ::= e atom`",
            self.name(operator)
        ))
    }

    /// `e "?" e ":" e` is entered by its first token, and has the precedence of its last.
    fn conditional(&self, form: &Production) -> Option<Advice> {
        use Symbol::{Rule, Terminal};
        let [Rule(_), Terminal(opener), Rule(_), Terminal(closer), Rule(_)] = form.symbols[..]
        else {
            return None;
        };
        let (first, last) = (self.name(opener), self.name(closer));
        let level = format!("%right {first} {last};");
        Some(match (self.has_level(opener), self.has_level(closer)) {
            (false, false) if opener != closer => {
                let text = format!("declare `{level}` as the first level");
                Change::NewLevels(level, LevelPlace::First).advised(text)
            }
            (true, false) => Change::OldLevels.advised(format!(
                "the alternative has the precedence of its last token, so put {last} on the level \
                 of {first}, as in `{level}`"
            )),
            (false, true) => Change::OldLevels
                .advised(format!("put {first} on the level of {last}, as in `{level}`")),
            _ => return None,
        })
    }

    fn levels(&self, finished: &Production, continued: &Production, next: TerminalId) -> Advice {
        let own =
            last_terminal(&finished.symbols).or_else(|| self.unranked_operator(finished, next));
        let next_name = match continued.symbols[..] {
            // In `e atom`, every token that begins `atom` needs the level.
            [_, Symbol::Rule(rule)] if !self.has_level(next) && own != Some(next) => {
                self.names(&self.unranked(&self.first.of_rule[rule]))
            }
            _ => self.name(next).to_owned(),
        };
        // A `%prec` may have given the alternative another level than its token's, or none.
        let Some(own) =
            own.filter(|&own| self.cfg.terminals[own].precedence == finished.precedence)
        else {
            if finished.precedence.is_some() {
                return left_or_right(&next_name);
            }
            let second =
                if self.has_level(next) { String::new() } else { format!(" %left {next_name};") };
            return Change::Mark.advised(format!(
                "declare `%left LEVEL;{second}` and mark the alternative `%prec LEVEL`"
            ));
        };
        let own_name = self.name(own);
        if self.lowered.as_seen(own) == self.lowered.as_seen(next) {
            left_or_right(own_name)
        } else if self.has_level(own) != self.has_level(next) {
            let (ranked, unranked) =
                if self.has_level(own) { (own_name, &*next_name) } else { (&*next_name, own_name) };
            let level = format!("%left {unranked};");
            let text = format!(
                "declare `{level}` after the level of {ranked} if it binds tighter, and else before it"
            );
            Change::last(level).advised(text)
        } else {
            // Authors tend to write the looser operator first.
            let (first, second) =
                if own < next { (own_name, &*next_name) } else { (&*next_name, own_name) };
            let levels = format!("%left {first}; %left {second};");
            let text = format!(
                "give {first} and {second} a precedence, the one that binds tighter last: `{levels}`"
            );
            Change::last(levels).advised(text)
        }
    }

    /// A token without a level that begins the operator of `e op e` or `op e`,
    /// preferably `next`.
    fn unranked_operator(&self, form: &Production, next: TerminalId) -> Option<TerminalId> {
        let [.., operator, operand] = form.symbols[..] else { return None };
        let operator = operator.rule().filter(|_| operator != operand)?;
        self.unranked(&self.first.of_rule[operator]).into_iter().min_by_key(|&id| id != next)
    }

    fn unranked(&self, terminals: &TerminalSet) -> Vec<TerminalId> {
        terminals.iter().filter(|&id| !self.has_level(id)).collect()
    }

    fn dangling_else(&self, own: Option<TerminalId>, next: TerminalId) -> Advice {
        let next = self.name(next);
        let (declaration, change) = match own {
            Some(own) => {
                let level = format!("%right {} {next};", self.name(own));
                (format!("`{level}`"), Change::last(level))
            }
            None => (
                format!("`%right SHORT {next};` and mark the shorter form `%prec SHORT`"),
                Change::Mark,
            ),
        };
        change.advised(format!(
            "this is a dangling else: to give {next} to the nearest form that lacks one, \
             declare {declaration}"
        ))
    }

    fn has_level(&self, terminal: TerminalId) -> bool {
        self.cfg.terminals[terminal].precedence.is_some()
    }

    /// As a declaration must spell it, which the name that errors use may not do.
    fn name(&self, terminal: TerminalId) -> &str {
        let token = self.lowered.spellings[terminal].token.as_ref();
        token.unwrap_or(&self.cfg.terminals[terminal].name)
    }

    fn names(&self, terminals: &[TerminalId]) -> String {
        terminals.iter().map(|&id| self.name(id)).collect::<Vec<_>>().join(" ")
    }
}

fn left_or_right(operators: &str) -> Advice {
    let level = format!("%left {operators};");
    let text = format!("declare `{level}` or `%right {operators};`");
    Change::last(level).advised(text)
}

fn last_terminal(symbols: &[Symbol]) -> Option<TerminalId> {
    symbols.iter().rev().find_map(|symbol| symbol.terminal())
}

/// Whether the symbols end in a rule that has something before it.
fn ends_in_rule(symbols: &[Symbol]) -> bool {
    matches!(symbols, [_, .., Symbol::Rule(_)])
}
