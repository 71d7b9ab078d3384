//! The uncompressed tables of an LR parser, with its series of reductions.
//!
//! After a reduction, the next action depends on the state that was uncovered. But the automaton
//! says which states that can be, and often all of them lead to the same further reduction:
//!
//! ```text
//! statement ::= variable "=" value;    value ::= variable | "(" value ")";    variable ::= NAME;
//! ```
//!
//! Before `")"`, a `NAME` becomes a `variable`, and then a `value` in every context that goes on at
//! all. Where a statement begins, there is no goto on `value`. The parser sees that before it reports
//! anything, and takes the single steps of the compressed tables instead.

use crate::cfg::{ProductionId, Symbol, TerminalId};
use crate::define_id;
use crate::machine::lr::{Action, Cell, StateId, Table};
use crate::support::index::{Id, IdVec};
use crate::support::sorted::distinct;
use naur_runtime::__generator::{Reduction, Shortcut};
use naur_runtime::{v1, v2};

/// Larger tables would take longer to compile than the parser, and crowd the cache.
const MAX_CELLS: usize = 150_000;

#[derive(Clone, Debug)]
pub struct ShortcutTables {
    pub state_count: u32,
    pub actions: Vec<u32>,
    pub gotos: Vec<u32>,
    pub reductions: Vec<u32>,
}

impl ShortcutTables {
    /// `None` if the table is too large. Its reductions must not loop.
    pub(crate) fn new(table: &Table) -> Option<Self> {
        let (cfg, state_count) = (&table.automaton.cfg, table.rows.len());
        let cell_count = state_count * (cfg.terminals.len() + cfg.rules.len());
        if cell_count > MAX_CELLS || cfg.rules.len() > Shortcut::RULES {
            return None;
        }
        let mut gotos = vec![0; state_count * cfg.rules.len()];
        for (id, state) in table.automaton.states.entries() {
            for &(symbol, target) in &state.transitions {
                if let Symbol::Rule(rule) = symbol {
                    gotos[rule.index() * state_count + id.index()] = target.0;
                }
            }
        }
        let mut finder = Finder::new(table, &gotos);
        let mut actions = vec![0; state_count * cfg.terminals.len()];
        for state in table.rows.ids() {
            let start = finder.start(state);
            for token in cfg.terminals.ids() {
                let shortcut = match finder.cell(state, token) {
                    Cell::Only(Action::Shift(target)) => Shortcut::Shift(v1::State(target.0)),
                    Cell::Only(Action::Reduce(first)) => finder.longest(start, first, token),
                    _ => Shortcut::None,
                };
                actions[token.index() * state_count + state.index()] = shortcut.encode();
            }
        }
        let reductions = finder.reductions;
        Some(Self { state_count: state_count as u32, actions, gotos, reductions })
    }

    pub fn borrow(&self) -> v2::Shortcuts<'_> {
        v2::Shortcuts::new(self.state_count, &self.actions, &self.gotos, &self.reductions)
    }
}

define_id!(SeriesId);

/// Some reductions from one state. Many tokens share them, so they are kept as a trie.
struct Series {
    /// Each with its depth.
    reductions: Vec<(ProductionId, u32)>,
    /// The states that the last of them can uncover.
    uncovered: Vec<StateId>,
    /// The gotos of those.
    targets: Vec<StateId>,
    /// Whether some uncovered state has no goto. Only unit reductions keep that evident.
    is_partial: bool,
    longer: Vec<(ProductionId, SeriesId)>,
    encoded: Option<Shortcut>,
}

struct Finder<'a> {
    table: &'a Table,
    gotos: &'a [u32],
    /// The table without its defaults. An error is `Forbidden`.
    cells: IdVec<StateId, IdVec<TerminalId, Cell>>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    series: IdVec<SeriesId, Series>,
    reductions: Vec<u32>,
}

impl<'a> Finder<'a> {
    fn new(table: &'a Table, gotos: &'a [u32]) -> Self {
        let mut cells = IdVec::default();
        for row in table.rows.iter() {
            let default = row.default.map_or(Cell::Forbidden, |it| Cell::Only(Action::Reduce(it)));
            let mut all = IdVec::filled(default, table.automaton.cfg.terminals.len());
            for &(token, cell) in &row.cells {
                all[token] = cell;
            }
            cells.push(all);
        }
        let predecessors = table.automaton.predecessors();
        Self { table, gotos, cells, predecessors, series: IdVec::default(), reductions: vec![0] }
    }

    fn cell(&self, state: StateId, token: TerminalId) -> Cell {
        self.cells[state][token]
    }

    /// The series of no reductions.
    fn start(&mut self, state: StateId) -> SeriesId {
        self.add(Vec::new(), vec![state])
    }

    /// All that is sure to happen before a token, from a reduction by `first` on.
    fn longest(&mut self, start: SeriesId, first: ProductionId, token: TerminalId) -> Shortcut {
        let mut id = self.extend(start, first);
        while let Some(next) = self.sure_reduction(&self.series[id], token) {
            id = self.extend(id, next);
        }
        let encoded = self.series[id].encoded.unwrap_or_else(|| self.encode(id));
        self.series[id].encoded = Some(encoded);
        encoded
    }

    fn sure_reduction(&self, series: &Series, token: TerminalId) -> Option<ProductionId> {
        let mut sure = None;
        let mut can_fail = false;
        for &target in series.targets.as_slice() {
            match self.cell(target, token) {
                Cell::Only(Action::Reduce(next)) if *sure.get_or_insert(next) == next => {}
                Cell::Forbidden => can_fail = true,
                _ => return None,
            }
        }
        let (&(last, depth), next) = (series.reductions.last()?, sure?);
        let length = self.length(next);
        if length == 0 || depth as usize + length > Shortcut::DEPTHS {
            return None;
        }
        if length > 1 {
            return (!can_fail && !series.is_partial).then_some(next);
        }
        let hides_error = |&state: &StateId| {
            let goto = self.goto(state, last);
            goto.is_some_and(|target| self.cell(target, token) == Cell::Forbidden)
                && self.goto(state, next).is_some()
        };
        (!can_fail || !series.uncovered.iter().any(hides_error)).then_some(next)
    }

    fn extend(&mut self, id: SeriesId, next: ProductionId) -> SeriesId {
        let series = &self.series[id];
        if let Some(&(_, longer)) = series.longer.iter().find(|(it, _)| *it == next) {
            return longer;
        }
        // A later reduction pops the symbol of the one before, which was never pushed.
        let (depth, pops) = match series.reductions.last() {
            Some(&(_, depth)) => (depth, self.length(next) - 1),
            None => (0, self.length(next)),
        };
        let mut uncovered = series.uncovered.clone();
        for _ in 0..pops {
            let mut below = Vec::new();
            for &state in &uncovered {
                below.extend_from_slice(&self.predecessors[state]);
            }
            uncovered = distinct(below);
        }
        let mut reductions = series.reductions.clone();
        reductions.push((next, depth + pops as u32));
        let longer = self.add(reductions, uncovered);
        self.series[id].longer.push((next, longer));
        longer
    }

    fn add(&mut self, reductions: Vec<(ProductionId, u32)>, uncovered: Vec<StateId>) -> SeriesId {
        let mut targets = Vec::new();
        if let Some(&(last, _)) = reductions.last() {
            targets.extend(uncovered.iter().filter_map(|&state| self.goto(state, last)));
        }
        let is_partial = targets.len() < uncovered.len();
        let (targets, longer) = (distinct(targets), Vec::new());
        self.series.push(Series {
            reductions,
            uncovered,
            targets,
            is_partial,
            longer,
            encoded: None,
        })
    }

    fn encode(&mut self, id: SeriesId) -> Shortcut {
        let reductions = &self.series[id].reductions;
        let (&(last, depth), first) = (&reductions[reductions.len() - 1], self.reductions.len());
        if depth as usize >= Shortcut::DEPTHS || first >= Shortcut::OFFSETS {
            return Shortcut::None;
        }
        for (index, &(production, depth)) in reductions.iter().enumerate() {
            let (production, is_last) =
                (v1::Production(production.0), index + 1 == reductions.len());
            self.reductions.push(Reduction { production, depth, is_last }.encode());
        }
        let rule = self.table.automaton.cfg.productions[last].rule.0;
        Shortcut::Series { depth, rule, first: first as u32 }
    }

    fn goto(&self, state: StateId, production: ProductionId) -> Option<StateId> {
        let rule = self.table.automaton.cfg.productions[production].rule;
        let target = self.gotos[rule.index() * self.cells.len() + state.index()];
        (target != 0).then_some(StateId(target))
    }

    fn length(&self, production: ProductionId) -> usize {
        self.table.automaton.cfg.productions[production].symbols.len()
    }
}

#[cfg(test)]
mod tests {
    use crate::Compiled;
    use crate::options::{AutomatonUse, Engine, Options};
    use crate::source::{Source, Span};
    use naur_frontend::notation;
    use naur_frontend::resolve::resolve;
    use naur_runtime::TokenKind;
    use naur_runtime::v1::{Failure, Gap, Mark, Production, Sink, Start};

    /// Each reduction with its mark, and `None` for each token.
    struct Log(Vec<Option<(Production, Mark)>>);

    impl Sink for Log {
        fn mark(&self, _: usize) -> Mark {
            self.0.len()
        }

        fn token(&mut self, _: TokenKind, _: usize, _: usize) {
            self.0.push(None);
        }

        fn reduce(&mut self, production: Production, mark: Mark, _: Gap) -> Result<(), Failure> {
            self.0.push(Some((production, mark)));
            Ok(())
        }
    }

    /// Many of its productions are units, and precedence forbids some tokens.
    fn random_grammar(rng: &mut fastrand::Rng) -> String {
        let symbols = ["r0", "r1", "r2", "r3", r#""a""#, r#""b""#, r#""c""#];
        let mut source = r#"%skip " "; %nonassoc "a"; %left "b";"#.to_owned();
        for rule in 0..4 {
            let mut alternatives = vec![symbols[rng.usize(rule + 1..7)].to_owned()];
            for _ in 0..rng.usize(..3) {
                let items: Vec<_> = (0..rng.usize(1..4)).map(|_| symbols[rng.usize(..7)]).collect();
                alternatives.push(items.join(" ") + ["", "", "?", r#" %prec "a""#][rng.usize(..4)]);
            }
            source += &format!("r{rule} ::= {};", alternatives.join(" | "));
        }
        source
    }

    #[test]
    fn shortcuts_change_no_event_even_before_an_error() {
        let mut options = Options::default();
        (options.engine, options.automata) = (Engine::Glr, AutomatonUse::Never);
        let mut checked = 0;
        for seed in 0..400 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let text = random_grammar(rng);
            let source = Source::new("g.naur", &text);
            let read = notation::read(&source, Span::TOP.file, None, &mut Vec::new()).unwrap();
            let Ok(grammar) = resolve(read.grammar, 1, &mut Vec::new()) else { continue };
            let Ok(fast) = Compiled::new(&grammar, &options, true) else { continue };
            let mut plain = fast.clone();
            checked += usize::from(plain.lr.shortcuts.take().is_some());
            for _ in 0..100 {
                let input: String = (0..rng.usize(..7)).map(|_| rng.char('a'..='c')).collect();
                let [fast, plain] = [&fast, &plain].map(|compiled| {
                    let (machine, mut log) = (compiled.tables(&options), Log(Vec::new()));
                    (machine.run(Start(0), machine.scanner(), &input, &mut log).is_ok(), log.0)
                });
                assert_eq!(fast, plain, "{input:?} in {text}");
            }
        }
        assert!(checked > 150, "only {checked} grammars had shortcuts");
    }
}
