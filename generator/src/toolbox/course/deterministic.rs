//! Builds a deterministic pushdown automaton from an LL(1) or LR(1) grammar.
//!
//! The automaton imitates the parser. Its stack is the parser's stack, and its states hold the
//! letter of lookahead.
//!
//! A parser sees the end of its input, but an automaton does not: it must be in a final state
//! whenever the input so far is a word. So each stack symbol also records whether the stack below
//! it would lead to acceptance if the input ended. This is the predicting machine of Hopcroft and
//! Ullman (1979).
//!
//! With `S -> aSb | ε`, the stack after `aa` is `S b b`. The lower `b` records that a word may end
//! once it is popped, and the upper `b` that it may not. They become two stack symbols.

use super::constructor::Constructor;
use super::letters::{Letters, labels_of, words_are_letters};
use naur_compiler::cfg::plain::Plain;
use naur_compiler::cfg::sets::{First, TerminalSet};
use naur_compiler::cfg::{Cfg, Production, ProductionId, RuleId, Symbol, Terminal, TerminalId};
use naur_compiler::conflict::{Obstacle, against_lr};
use naur_compiler::define_id;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::machine::lr::{self, Action, Cell, Defaults, Table};
use naur_compiler::source::Span;
use naur_compiler::support::budget::{Budget, Exhausted};
use naur_compiler::support::id_set::IdSet;
use naur_compiler::support::index::{Id, IdVec};
use naur_frontend::automaton::Summaries;
use naur_frontend::automaton::{Automaton, Kind, Label, StackId, StateId};
use std::collections::HashMap;

define_id!(ControlId);

/// The reduction that an LR parser is in the middle of, if any: its nonterminal, and the number of
/// states still to pop.
type Control = Option<(RuleId, usize)>;

#[derive(Clone, Copy, Eq, Hash, PartialEq)]
enum Entry {
    Bottom,
    Symbol(Symbol),
    State(lr::StateId),
}

/// One move of the parser. Its entries replace the top of the stack, and are listed from the top
/// down.
enum Step {
    /// The lookahead stays, and the parser continues in this control.
    Keep(Control, Vec<Entry>),
    /// The lookahead is used up.
    Consume(Vec<Entry>),
    Accept,
}

enum Parser {
    TopDown(HashMap<(RuleId, TerminalId), ProductionId>),
    BottomUp(Box<Table>),
}

/// A stack symbol of the automaton.
#[derive(Clone, Eq, Hash, PartialEq)]
struct Noted {
    entry: Entry,
    /// The controls in which the stack below this entry accepts at the end of the input.
    below: IdSet<ControlId>,
}

struct Builder<'a> {
    cfg: &'a Cfg,
    parser: Parser,
    controls: IdVec<ControlId, Control>,
    pda: Automaton,
    symbols: HashMap<Noted, StackId>,
    entries: IdVec<StackId, Noted>,
    budget: &'a mut Budget,
}

impl Constructor<'_> {
    pub(super) fn deterministic_pda(
        &mut self,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Automaton, Diagnostic> {
        if let Some(written) =
            self.written().filter(|written| !written.is_finite() && written.clash().is_none())
        {
            return Ok(written.clone());
        }
        let plain = self.plain()?;
        if words_are_letters(&plain.terminals.iter().flat_map(labels_of).collect::<Vec<_>>()) {
            return self.predicting_machine(&plain);
        }
        self.predicting_machine(&self.plain_by_characters()?).or_else(|_| {
            let message = "the result is deterministic only once the input is cut into \
                terminals, as one begins another";
            warnings.push(Diagnostic::warning(Span::TOP, message));
            self.predicting_machine(&plain)
        })
    }

    fn predicting_machine(&mut self, plain: &Plain) -> Result<Automaton, Diagnostic> {
        let (cfg, labels) = over_letters(plain);
        let too_large = self.too_large();
        let (parser, class) = match predictions(&cfg) {
            Some(table) => (
                Parser::TopDown(table),
                "LL(1), so the stack holds the symbols that are still to come",
            ),
            None => {
                let automaton = lr::Automaton::new(&cfg, &mut self.budget).map_err(&too_large)?;
                let table =
                    lr::split_states(&Table::new(automaton, Defaults::Fail), &mut self.budget)
                        .map_err(&too_large)?;
                if let Some(Obstacle { span, description: obstacle, .. }) = against_lr(&table) {
                    return Err(Diagnostic::error(
                        span,
                        "the grammar is neither LL(1) nor LR(1) over its letters",
                    )
                    .note(obstacle)
                    .help("the construction `pda` takes any grammar"));
                }
                (
                    Parser::BottomUp(Box::new(table)),
                    "LR(1), so the stack holds the states of its LR automaton.\n\
                         In the state [a,A,n] the machine is reducing to A, with n more of them \
                         to pop",
                )
            }
        };
        self.note(
            format!(
                "The grammar is {class}.\nThe state [a] has read the letter a, and not yet used it."
            ),
            Vec::new(),
        );
        self.note(
            "There is no end marker, so a symbol has a variant, with a prime, for each \
             way that the stack below it could end a word.\n\
             Before it reads on, the machine passes through `accept` if the input so far \
             is a word.",
            Vec::new(),
        );

        let pda = Automaton { kind: Kind::ByFinalState, ..Automaton::default() };
        let builder = Builder {
            controls: controls(&cfg, &parser),
            cfg: &cfg,
            parser,
            pda,
            symbols: HashMap::new(),
            entries: IdVec::default(),
            budget: &mut self.budget,
        };
        builder.build(&labels).map_err(too_large)
    }
}

/// Rewrites a grammar so that its terminals do not overlap, and returns the label that each new
/// terminal reads.
fn over_letters(plain: &Plain) -> (Cfg, IdVec<TerminalId, Option<Label>>) {
    let written: IdVec<TerminalId, _> = plain.terminals.iter().map(labels_of).collect();
    let letters = Letters::new(written.iter().flatten());
    let labels: IdVec<TerminalId, _> =
        [None].into_iter().chain(letters.labels.iter().cloned().map(Some)).collect();
    let terminal = |label: &Option<Label>| {
        let name = match label {
            Some(Label::Range(low, high)) if low < high => format!("{low}..{high}"),
            Some(Label::Range(only, _)) => only.to_string(),
            Some(Label::Word(word)) => word.clone(),
            None => "the end".to_owned(),
        };
        Terminal { name, precedence: None }
    };
    let mut cfg = Cfg { terminals: labels.iter().map(terminal).collect(), ..plain.cfg.clone() };
    let mut symbols = HashMap::new();
    for (id, production) in plain.cfg.listed() {
        for (at, &symbol) in production.symbols.iter().enumerate() {
            let Some(old) = symbol.terminal() else { continue };
            let new = *symbols.entry(old).or_insert_with(|| {
                let parts = written[old].iter().flat_map(|label| letters.within(label));
                let parts: Vec<_> =
                    parts.map(|letter| Symbol::Terminal(TerminalId(letter.0 + 1))).collect();
                if let [only] = parts[..] {
                    return only;
                }
                let rule = cfg.add_rule(plain.cfg.name(symbol).to_owned(), Span::TOP);
                let span = plain.terminals[old].span;
                for part in parts {
                    cfg.add_production(Production {
                        rule,
                        symbols: vec![part],
                        precedence: None,
                        span,
                    });
                }
                Symbol::Rule(rule)
            });
            cfg.productions[id].symbols[at] = new;
        }
    }
    (cfg, labels)
}

/// The LL(1) table, if there is one.
fn predictions(cfg: &Cfg) -> Option<HashMap<(RuleId, TerminalId), ProductionId>> {
    let first = First::new(cfg);
    let mut table = HashMap::new();
    let follow = first.follow(cfg);
    for (id, production) in cfg.listed() {
        let mut selectors = TerminalSet::default();
        if first.add(&production.symbols, &mut selectors) {
            selectors.add_all(&follow[production.rule]);
        }
        for terminal in selectors.iter() {
            if table.insert((production.rule, terminal), id).is_some() {
                return None;
            }
        }
    }
    Some(table)
}

/// Every control that the parser can be in, sorted.
fn controls(cfg: &Cfg, parser: &Parser) -> IdVec<ControlId, Control> {
    let longest = |rule| cfg.bodies(rule).map(<[_]>::len).max().unwrap_or(0);
    let mut controls = IdVec::default();
    controls.push(None);
    if let Parser::BottomUp(_) = parser {
        for rule in cfg.rules.ids() {
            for left in 0..longest(rule) {
                controls.push(Some((rule, left)));
            }
        }
    }
    controls
}

impl Builder<'_> {
    /// The parser's move on a lookahead and the top of its stack, or `None` for a syntax error.
    fn step(&self, control: Control, ahead: TerminalId, top: Entry) -> Option<Step> {
        let (table, state) = match (&self.parser, top) {
            (Parser::BottomUp(table), Entry::State(state)) => (table, state),
            (Parser::TopDown(table), Entry::Symbol(Symbol::Rule(rule))) => {
                let body = &self.cfg.productions[*table.get(&(rule, ahead))?].symbols;
                return Some(Step::Keep(None, body.iter().copied().map(Entry::Symbol).collect()));
            }
            (_, Entry::Symbol(symbol)) => {
                return (symbol == Symbol::Terminal(ahead)).then_some(Step::Consume(Vec::new()));
            }
            _ => return (ahead == TerminalId::END).then_some(Step::Accept),
        };
        let cell_of = |ahead: TerminalId| {
            let &(_, cell) =
                table.rows[state].cells.iter().find(|&&(terminal, _)| terminal == ahead)?;
            Some(cell)
        };
        let (rule, left) = match control {
            Some(reduction) => reduction,
            None => match cell_of(ahead)? {
                Cell::Only(Action::Accept) => return Some(Step::Accept),
                Cell::Only(Action::Shift(target)) => {
                    return Some(Step::Consume(vec![Entry::State(target), top]));
                }
                Cell::Only(Action::Reduce(id)) => {
                    (self.cfg.productions[id].rule, self.cfg.productions[id].symbols.len())
                }
                _ => return None,
            },
        };
        Some(match left.checked_sub(1) {
            Some(left) => Step::Keep(Some((rule, left)), Vec::new()),
            None => Step::Keep(
                None,
                vec![Entry::State(table.automaton.states[state].after(Symbol::Rule(rule))?), top],
            ),
        })
    }

    /// Whether the parser would accept if the input ended with this symbol on top of the stack.
    fn accepts_at_end(
        &mut self,
        mut control: Control,
        Noted { entry, below }: &Noted,
    ) -> Result<bool, Exhausted> {
        let mut stack = vec![*entry];
        while let Some(top) = stack.pop() {
            self.budget.spend(1)?;
            match self.step(control, TerminalId::END, top) {
                Some(Step::Keep(next, entries)) => {
                    control = next;
                    stack.extend(entries.into_iter().rev());
                }
                other => return Ok(matches!(other, Some(Step::Accept))),
            }
        }
        Ok(self
            .controls
            .binary_search(&control)
            .is_ok_and(|index| below.contains(ControlId::new(index))))
    }

    /// The stack symbols for some entries, from the top down. `below` has the controls in which
    /// the stack beneath them accepts at the end of the input.
    fn word(
        &mut self,
        entries: &[Entry],
        mut below: IdSet<ControlId>,
    ) -> Result<Vec<StackId>, Exhausted> {
        let mut word = Vec::new();
        for (at, &entry) in entries.iter().enumerate().rev() {
            let noted = Noted { entry, below: std::mem::take(&mut below) };
            // Nothing lies on the top entry, so nothing needs to know what it leads to.
            if at > 0 {
                for id in self.controls.ids() {
                    if self.accepts_at_end(self.controls[id], &noted)? {
                        below.insert(id);
                    }
                }
            }
            word.push(*self.symbols.entry(noted.clone()).or_insert_with(|| {
                self.entries.push(noted);
                self.pda.symbols.fresh(&match entry {
                    Entry::Bottom => "⊥".to_owned(),
                    Entry::Symbol(symbol) => self.cfg.name(symbol).to_owned(),
                    Entry::State(state) => state.0.to_string(),
                })
            }));
        }
        word.reverse();
        Ok(word)
    }

    fn build(mut self, labels: &IdVec<TerminalId, Option<Label>>) -> Result<Automaton, Exhausted> {
        let start = self.pda.states.fresh("start");
        let read = self.pda.states.fresh("read");
        let accept = self.pda.states.fresh("accept");
        let mut states: HashMap<(TerminalId, Control), StateId> = HashMap::new();
        let cfg = self.cfg;
        let mut state_of = |ahead: TerminalId, control: Control, pda: &mut Automaton| {
            let reduction =
                |(rule, left): (RuleId, usize)| format!(",{},{left}", cfg.rules[rule].name);
            *states.entry((ahead, control)).or_insert_with(|| {
                pda.states.fresh(&format!(
                    "[{}{}]",
                    cfg.terminals[ahead].name,
                    control.map(reduction).unwrap_or_default()
                ))
            })
        };
        let first = match self.parser {
            Parser::TopDown(_) => vec![Entry::Symbol(Symbol::Rule(cfg.starts[0])), Entry::Bottom],
            Parser::BottomUp(_) => vec![Entry::State(lr::StateId(0))],
        };
        let stack = self.word(&first, IdSet::default())?;
        self.pda.starts = vec![if stack.len() > 1 { start } else { read }];
        self.pda.initial = stack[stack.len() - 1..].to_vec();
        self.pda.add(start, None, &stack[stack.len() - 1..], read, &stack);
        self.pda.finals.insert(accept);
        let mut next = 0;
        while let Some(noted) = self.entries.get(next).cloned() {
            let top = [StackId::new(next)];
            next += 1;
            let reader = if self.accepts_at_end(None, &noted)? { accept } else { read };
            if reader == accept {
                self.pda.add(read, None, &top, accept, &top);
            }
            for (ahead, label) in labels.entries().skip(1) {
                self.budget.spend(self.controls.len())?;
                for id in self.controls.ids() {
                    let control = self.controls[id];
                    let (to, entries) = match self.step(control, ahead, noted.entry) {
                        Some(Step::Keep(control, entries)) => {
                            (state_of(ahead, control, &mut self.pda), entries)
                        }
                        Some(Step::Consume(entries)) => (read, entries),
                        _ => continue,
                    };
                    let from = state_of(ahead, control, &mut self.pda);
                    let push = self.word(&entries, noted.below.clone())?;
                    if control.is_none() {
                        self.pda.add(reader, label.clone(), &top, to, &push);
                    }
                    self.pda.add(from, None, &top, to, &push);
                }
            }
        }
        let summaries = Summaries::new(&self.pda, self.budget)?;
        let mut pda = self.pda;
        pda.moves = pda
            .moves
            .iter()
            .filter(|step| summaries.of((step.from, step.pop[0])).is_reached)
            .cloned()
            .collect();
        Ok(pda.keeping(&pda.moves.iter().flat_map(|step| [step.from, step.to]).collect()))
    }
}
