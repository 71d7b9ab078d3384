//! The run of an LR parser, with the numbers that its states and productions have in the table.

use super::classify::{Grid, LrAutomaton, LrMethod};
use super::columns::aligned;
use super::lexemes::words;
use super::trace::{MAX_SHOWN, unread};
use crate::error::Error;
use crate::parser::Parser;
use naur_compiler::cfg::{Cfg, ProductionId, Symbol, TerminalId};
use naur_compiler::machine::lookahead::Decision;
use naur_compiler::machine::lr::{Action, Cell, StateId};
use naur_runtime::TokenKind;
use naur_runtime::v1::{Failure, Gap, Mark, Move, Production, Sink};

/// A table that precedence has changed can reduce without end, so a trace stops after this many
/// reductions for each token.
const MAX_REDUCTIONS: usize = 1_000;

/// A sink that records the parser's shifts and reductions.
struct Recorder {
    moves: Vec<Move>,
}

impl Sink for Recorder {
    fn mark(&self, _: usize) -> Mark {
        0
    }

    fn token(&mut self, _: TokenKind, _: usize, _: usize) {
        self.moves.push(Move::Shift);
    }

    fn reduce(&mut self, production: Production, _: Mark, _: Gap) -> Result<(), Failure> {
        self.moves.push(Move::Reduce(production));
        Ok(())
    }
}

fn are_alike(one: &Cfg, other: &Cfg) -> bool {
    one.listed().all(|(id, production)| {
        let twin = other.productions.get(id.0 as usize);
        twin.is_some_and(|it| it.rule == production.rule && it.symbols == production.symbols)
    })
}

impl Parser {
    /// Lists the steps of an LR parser on a text. States and productions have their numbers in the
    /// table of [`Classification::lr_automaton`](crate::Classification::lr_automaton). At a
    /// conflict, the trace takes the way to the tree that this parser gives.
    pub fn trace_lr(&self, text: &str, method: Option<LrMethod>) -> Result<String, Error> {
        let table = self.grammar.classify()?.lr_automaton(method)?;
        if are_alike(&self.compiled.useful, &table.cfg) {
            return Ok(self.trace_bottom_up(text, &table));
        }
        let note =
            "The parser reads some literals in pieces, so these are the states of its own table.\n";
        Ok(note.to_owned() + &self.trace_own_table(text))
    }

    pub(super) fn trace_own_table(&self, text: &str) -> String {
        self.trace_bottom_up(text, &LrAutomaton::of_parser(&self.compiled.machine.lr))
    }

    fn trace_bottom_up(&self, text: &str, table: &LrAutomaton) -> String {
        let lexemes = self.lexemes(text);
        let words = words(text, &lexemes);
        let mut recorder = Recorder { moves: Vec::new() };
        let is_valid = self.run(text, &mut recorder).is_ok();
        let mut run = TableRun {
            table,
            input: lexemes.iter().map(|lexeme| TerminalId(lexeme.kind.0)).collect(),
            at: 0,
            stack: Vec::new(),
        };
        let numbers = Grid::new(&table.cfg, String::new());
        let mut lines = vec![["stack", "input", "action"].map(String::from).to_vec()];
        let mut recorded = recorder.moves.into_iter();
        loop {
            let choices = run.choices();
            let step = match (recorded.next(), &choices[..]) {
                (step, _) if is_valid => step,
                (Some(step), _) if choices.contains(&step) => Some(step),
                // Past the point where the parser gave up, the table alone leads on.
                (_, &[only]) if lines.len() < MAX_REDUCTIONS * (run.at + 1) => {
                    recorded = Vec::new().into_iter();
                    Some(only)
                }
                _ => None,
            };
            let mut line = vec![run.show_stack(), unread(&words, run.at)];
            let fork = if choices.len() > 1 { "  (fork)" } else { "" };
            let action = match step {
                None if is_valid => "accept".to_owned(),
                None if choices.len() > 1 => "error, whichever way this fork is taken".to_owned(),
                None => "error".to_owned(),
                Some(Move::Shift) => format!("shift {}{fork}", table.number(run.shift())),
                Some(Move::Reduce(Production(id))) => {
                    let id = ProductionId(id);
                    run.reduce(id);
                    format!("reduce {}: {}{fork}", numbers.number(id), table.cfg.show(id, None))
                }
            };
            line.push(action);
            lines.push(line);
            if step.is_none() {
                return aligned(&lines);
            }
        }
    }
}

struct TableRun<'a> {
    table: &'a LrAutomaton,
    input: Vec<TerminalId>,
    at: usize,
    stack: Vec<(Symbol, StateId)>,
}

impl TableRun<'_> {
    fn state(&self) -> StateId {
        self.stack.last().map_or(StateId(0), |&(_, state)| state)
    }

    fn ahead(&self, distance: usize) -> TerminalId {
        self.input.get(self.at + distance).copied().unwrap_or(TerminalId::END)
    }

    /// The moves that the table has for the next tokens.
    fn choices(&self) -> Vec<Move> {
        let row = &self.table.actions.rows[self.state()];
        let actions = match row.cell(self.ahead(0)) {
            Some(Cell::Only(action)) => vec![action],
            Some(Cell::Conflict(id)) => {
                let conflict = &self.table.actions.conflicts[id];
                let mut decision = conflict.decision.clone();
                for distance in 1.. {
                    let Some(Decision::Peek(cases)) = &decision else { break };
                    let case = cases.iter().find(|(next, _)| *next == self.ahead(distance));
                    decision = case.map(|(_, case)| case.clone());
                }
                match decision {
                    Some(Decision::Take(action)) => vec![action],
                    _ if conflict.decision.is_some() => Vec::new(),
                    _ => conflict.actions.clone(),
                }
            }
            Some(Cell::Forbidden) => Vec::new(),
            None => Vec::from_iter(row.default.map(Action::Reduce)),
        };
        let as_move = |action| match action {
            Action::Shift(_) => Some(Move::Shift),
            Action::Reduce(ProductionId(id)) => Some(Move::Reduce(Production(id))),
            Action::Accept => None,
        };
        actions.into_iter().filter_map(as_move).collect()
    }

    fn push(&mut self, symbol: Symbol) -> StateId {
        let state = self.table.actions.automaton.states[self.state()].after(symbol);
        let state = state.unwrap_or(StateId(0));
        self.stack.push((symbol, state));
        state
    }

    fn shift(&mut self) -> StateId {
        let state = self.push(Symbol::Terminal(self.ahead(0)));
        self.at += 1;
        state
    }

    fn reduce(&mut self, id: ProductionId) {
        let production = &self.table.cfg.productions[id];
        self.stack.truncate(self.stack.len() - production.symbols.len());
        self.push(Symbol::Rule(production.rule));
    }

    fn show_stack(&self) -> String {
        let hidden = self.stack.len().saturating_sub(MAX_SHOWN);
        let entries = self.stack[hidden..].iter().map(|&(symbol, state)| {
            format!(" {} {}", self.table.cfg.name(symbol), self.table.number(state))
        });
        format!("{}{}", if hidden > 0 { "…" } else { "0" }, entries.collect::<String>())
    }
}
