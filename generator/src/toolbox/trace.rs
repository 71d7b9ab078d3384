//! A parser's run as the configurations of a pushdown automaton.

use crate::parser::Parser;
use crate::toolbox::classify::number_namesakes;
use crate::toolbox::columns::aligned;
use crate::toolbox::course::configurations;
use crate::toolbox::lexemes::words;
use naur_compiler::cfg::{Symbol, TerminalId};
use naur_compiler::machine::ll::{GoalId, Predictive};
use naur_compiler::machine::lookahead::Decision;

use naur_compiler::options::Engine;

use naur_runtime::v1::Lexeme;

/// The most symbols of the stack, and of the input, that a line shows.
pub(super) const MAX_SHOWN: usize = 12;

/// The first few symbols, which are nearest to the action, and an ellipsis if there are more.
fn nearest<'a>(symbols: impl ExactSizeIterator<Item = &'a str>) -> Vec<&'a str> {
    let more = (symbols.len() > MAX_SHOWN).then_some("…");
    symbols.take(MAX_SHOWN).chain(more).collect()
}

pub(super) fn unread(words: &[String], at: usize) -> String {
    [nearest(words[at.min(words.len())..].iter().map(String::as_str)), vec!["$"]].concat().join(" ")
}

impl Parser {
    /// Lists the stack, the unread input and the action at each step of parsing a text. For a
    /// grammar that was read from an automaton, it lists the configurations of that automaton.
    pub fn trace(&self, text: &str) -> String {
        if let Some(automaton) = &self.grammar.automaton {
            return configurations(self, automaton, text);
        }
        let steps = match &self.compiled.machine.ll {
            Some(predictive) => {
                let lexemes = self.lexemes(text);
                let mut lines = vec![["stack", "input", "action"].map(String::from).to_vec()];
                self.trace_top_down(predictive, &lexemes, &words(text, &lexemes), &mut lines);
                aligned(&lines)
            }
            None => self.trace_lr(text, None).unwrap_or_else(|_| self.trace_own_table(text)),
        };
        let note = match (self.compiled.machine.engine, &self.rewrites()[..]) {
            (Engine::Glr, _) => {
                "The general engine follows every parse at a fork; this is the one that it chose.\n"
                    .to_owned()
            }
            (_, []) => String::new(),
            (Engine::Ll, rewrites) => format!(
                "The grammar is rewritten by {}; a name with # is a new rule.\n",
                rewrites.join(", ")
            ),
            (_, rewrites) => format!(
                "The grammar is rewritten by {}; these are the moves that its parser reports.\n",
                rewrites.join(", ")
            ),
        };
        note + &steps
    }

    fn trace_top_down(
        &self,
        predictive: &Predictive,
        lexemes: &[Lexeme],
        words: &[String],
        lines: &mut Vec<Vec<String>>,
    ) {
        let mut cfg = predictive.scheme.cfg(&self.compiled.useful);
        number_namesakes(&mut cfg);
        let ahead = |at: usize| TerminalId(lexemes[at.min(lexemes.len() - 1)].kind.0);
        let mut stack = vec![Symbol::Rule(cfg.starts[0])];
        let mut at = 0;
        loop {
            let shown = [nearest(stack.iter().rev().map(|&symbol| cfg.name(symbol))), vec!["$"]]
                .concat()
                .join(" ");
            let mut line =
                |action: String| lines.push(vec![shown.clone(), unread(words, at), action]);
            match stack.pop() {
                Some(Symbol::Terminal(terminal)) if terminal == ahead(at) => {
                    line(format!("match {}", cfg.terminals[terminal].name));
                    at += 1;
                }
                Some(Symbol::Rule(rule)) => {
                    let prediction = &predictive.predictions[GoalId::of(rule)];
                    let mut decision = prediction
                        .cases
                        .iter()
                        .find(|(terminal, _)| *terminal == ahead(at))
                        .map(|(_, decision)| decision.clone())
                        .or(prediction.default.map(Decision::Take));
                    for depth in 1..self.compiled.machine.k {
                        decision = decision.map(|decision| decision.after(ahead(at + depth)));
                    }
                    let Some(Decision::Take(body)) = decision else {
                        return line("error".to_owned());
                    };
                    let production = cfg.rules[rule].productions[body];
                    line(format!("expand {}", cfg.show(production, None)));
                    stack.extend(cfg.productions[production].symbols.iter().rev());
                }
                None if ahead(at) == TerminalId::END => return line("accept".to_owned()),
                _ => return line("error".to_owned()),
            }
        }
    }
}
