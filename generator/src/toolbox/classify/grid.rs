//! Laying out a parse table.

use crate::toolbox::columns::aligned;
use naur_compiler::cfg::{Cfg, ProductionId, Symbol, TerminalId};
use naur_compiler::support::index::{Id, IdVec};
use std::fmt;

/// A wider grid is listed row by row instead.
const MAX_COLUMNS: usize = 24;

pub(crate) fn terminal_name(cfg: &Cfg, terminal: TerminalId) -> String {
    if terminal == TerminalId::END { "$".to_owned() } else { cfg.terminals[terminal].name.clone() }
}

/// A copy of a grammar in which the end of the input is named `$`, for showing LR items.
pub(crate) fn with_dollar_as_end(cfg: &Cfg) -> Cfg {
    let mut shown = cfg.clone();
    shown.terminals[TerminalId::END].name = terminal_name(cfg, TerminalId::END);
    shown
}

/// A parse table. It displays as a grid, or row by row if that would be wide.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// Its kind: `LL(1)`, `SLR(1)`, `LALR(1)`, `LR(2)`.
    pub title: String,
    /// What the cells refer to: the numbered productions, and the items of each state.
    pub legend: Vec<String>,
    /// The heading of each column.
    pub columns: Vec<String>,
    /// The heading of each row, and those of its cells that are not empty, each with its column.
    /// Entries that conflict are joined by `/`.
    pub rows: Vec<(String, Vec<(usize, String)>)>,
}

/// A table whose columns are not yet known.
pub(crate) struct Grid {
    title: String,
    /// The number of each production, counting from 1 in the author's order.
    numbers: IdVec<ProductionId, Option<usize>>,
    rows: Vec<(String, Vec<(Symbol, String)>)>,
}

impl Grid {
    pub(crate) fn new(cfg: &Cfg, title: String) -> Self {
        let mut numbers = IdVec::filled(None, cfg.productions.len());
        let own = cfg.listed().filter(|(_, production)| {
            production.symbols.last() != Some(&Symbol::Terminal(TerminalId::END))
        });
        for ((id, _), number) in own.zip(1..) {
            numbers[id] = Some(number);
        }
        Self { title, numbers, rows: Vec::new() }
    }

    pub(crate) fn number(&self, production: ProductionId) -> String {
        self.numbers[production].unwrap_or(0).to_string()
    }

    pub(super) fn add_row(
        &mut self,
        heading: String,
        cells: impl Iterator<Item = (Symbol, String)>,
    ) {
        self.rows.push((heading, cells.collect()));
    }

    pub(super) fn finish(self, cfg: &Cfg, states: Vec<String>) -> Table {
        // Terminals come first, then the end of the input, whose index is 0, then nonterminals.
        let rank = |symbol: Symbol| {
            (symbol.rule(), symbol.terminal().map(|terminal| terminal.index().wrapping_sub(1)))
        };
        let mut symbols: Vec<_> =
            self.rows.iter().flat_map(|(_, cells)| cells).map(|&(symbol, _)| symbol).collect();
        symbols.sort_unstable_by_key(|&symbol| rank(symbol));
        symbols.dedup();
        let name = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(terminal) => terminal_name(cfg, terminal),
            Symbol::Rule(_) => cfg.name(symbol).to_owned(),
        };
        let productions = cfg
            .listed()
            .filter_map(|(id, _)| Some(format!("{}. {}", self.numbers[id]?, cfg.show(id, None))));
        let row = |(heading, cells): (String, Vec<(Symbol, String)>)| {
            let mut cells: Vec<_> = cells
                .into_iter()
                .map(|(symbol, text)| {
                    (symbols.partition_point(|&other| rank(other) < rank(symbol)), text)
                })
                .collect();
            cells.sort_unstable();
            (heading, cells)
        };
        Table {
            title: self.title,
            legend: productions.chain(states).collect(),
            columns: symbols.iter().map(name).collect(),
            rows: self.rows.into_iter().map(row).collect(),
        }
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{} table\n", self.title)?;
        for line in self.legend.iter() {
            writeln!(f, "{line}")?;
        }
        if self.columns.len() > MAX_COLUMNS {
            for (heading, cells) in &self.rows {
                writeln!(f, "\n{heading}")?;
                for (column, text) in cells.iter() {
                    writeln!(f, "  {}  {text}", self.columns[*column])?;
                }
            }
            return Ok(());
        }
        let mut lines: Vec<Vec<&str>> =
            vec![[""].into_iter().chain(self.columns.iter().map(String::as_str)).collect()];
        for (heading, cells) in &self.rows {
            let mut line = vec![""; 1 + self.columns.len()];
            line[0] = heading;
            for (column, text) in cells.iter() {
                line[1 + column] = text;
            }
            lines.push(line);
        }
        write!(f, "\n{}", aligned(&lines))
    }
}
