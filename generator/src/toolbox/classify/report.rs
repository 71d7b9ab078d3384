//! All that is known of a grammar's classes.

use super::lr::slr;
use super::shape::{self, Linearity};
use crate::error::Error;
use crate::grammar::Grammar;
use naur_compiler::cfg::RuleId;

use naur_compiler::class::Subject;
use naur_compiler::class::lookahead::{self, BottomUp, Lookahead, TopDown};
use naur_compiler::grammar::dependencies::Dependencies;
use naur_compiler::machine::lr::Table;
use naur_compiler::support::graph;
use naur_compiler::support::id_set::IdSet;

/// The classes of a grammar as written, less its useless symbols.
///
/// ```
/// use naur_generator::{Grammar, Lookahead, Options};
///
/// let grammar = Grammar::from_text("list", "S -> Sa | b", &Options::default())?;
/// let classes = grammar.classify()?;
/// assert_eq!((classes.ll(), classes.lr()), (Lookahead::None, Lookahead::Tokens(0)));
/// assert!(classes.is_regular());
/// # Ok::<(), naur_generator::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Classification {
    pub(crate) subject: Subject,
    /// The LALR(1) table, unless the language is empty or the automaton is past the limit.
    pub(crate) table: Option<Table>,
    ll: Lookahead,
    is_strong: bool,
    /// The rules that no start rule is expected to reach.
    auxiliary: IdSet<RuleId>,
    lr: Lookahead,
    pub(super) limit_scale: usize,
}

impl Grammar {
    /// Finds the grammar's classes, looking up to `max_k` tokens ahead. It needs no lexer, so
    /// tokens may be undefined.
    pub fn classify(&self) -> Result<Classification, Error> {
        let subject = Subject::new(&self.resolved).map_err(|errors| self.error(errors))?;
        let BottomUp { verdict: lr, table } = lookahead::bottom_up(&subject, self.options.max_k);
        // Every LL(k) grammar is LR(k).
        let TopDown { verdict: ll, is_strong } = match lr {
            Lookahead::None => TopDown { verdict: Lookahead::None, is_strong: false },
            _ => lookahead::top_down(&subject, self.options.max_k),
        };
        Ok(Classification {
            subject,
            table,
            ll,
            is_strong,
            lr,
            limit_scale: self.options.limit_scale,
            auxiliary: Dependencies::new(&self.resolved).auxiliary().rules,
        })
    }
}

impl Classification {
    /// 3 if the grammar is right- or left-linear, else 2.
    pub fn chomsky_type(&self) -> u8 {
        if matches!(self.linearity(), Some(Linearity::Right | Linearity::Left)) { 3 } else { 2 }
    }

    /// Like [`Classification::chomsky_type`], but with the useless productions.
    pub fn chomsky_type_as_written(&self) -> u8 {
        let lowered = &self.subject.lowered;
        let linearity = shape::linearity(lowered, &lowered.cfg);
        if matches!(linearity, Some(Linearity::Right | Linearity::Left)) { 3 } else { 2 }
    }

    /// Where the nonterminal stands in the productions, or `None` if some production has two.
    pub fn linearity(&self) -> Option<Linearity> {
        shape::linearity(&self.subject.lowered, &self.subject.useful)
    }

    /// Whether no rule embeds itself, which makes the language regular.
    pub fn is_regular(&self) -> bool {
        self.subject.useful.linear_components().is_ok()
    }

    /// The least k, counting from 1, for which the grammar is LL(k).
    pub fn ll(&self) -> Lookahead {
        self.ll
    }

    /// Whether the grammar is strong LL(k) for the k of [`Classification::ll`], which means that a
    /// prediction never depends on where a rule is used.
    pub fn is_strong_ll(&self) -> bool {
        self.is_strong
    }

    /// The least k, counting from 0, for which the grammar is LR(k), given its precedences and an
    /// end marker.
    pub fn lr(&self) -> Lookahead {
        self.lr
    }

    /// Whether the grammar is SLR(1).
    pub fn is_slr(&self) -> bool {
        self.is_lalr()
            && self
                .table
                .as_ref()
                .is_some_and(|lalr| slr(lalr.automaton.clone()).conflicts.is_empty())
    }

    /// Whether the grammar is LALR(1).
    pub fn is_lalr(&self) -> bool {
        matches!(self.lr, Lookahead::Tokens(0 | 1))
            && self.table.as_ref().is_some_and(|table| table.conflicts.is_empty())
    }

    /// Whether precedence settles any conflict.
    pub fn uses_precedence(&self) -> bool {
        self.table.as_ref().is_some_and(Table::has_lost_actions)
    }

    /// The number of states of the LR(0) automaton, including those after the end marker.
    pub fn lr_states(&self) -> Option<usize> {
        self.table.as_ref().map(|table| table.rows.len())
    }

    /// Whether the language has no word.
    pub fn is_empty(&self) -> bool {
        self.subject.is_empty()
    }

    /// Whether the language has finitely many words, as sequences of terminals.
    pub fn is_finite(&self) -> bool {
        shape::is_finite(&self.subject.useful)
    }

    /// The rules that derive the empty word.
    pub fn nullable_rules(&self) -> Vec<&str> {
        self.names(self.subject.lowered.cfg.nullable().iter())
    }

    /// The rules that no parse uses: they derive no word, or cannot be reached.
    pub fn useless_rules(&self) -> Vec<&str> {
        let lowered = &self.subject.lowered;
        let rules = lowered.as_written(&self.subject.useful).rules;
        self.names(rules.ids().filter(|&rule| {
            rules[lowered.original(rule)].productions.is_empty()
                && !self.auxiliary.contains(lowered.original(rule))
        }))
    }

    /// The rules that can derive just themselves, as `A` does in `A -> B`, `B -> A`.
    pub fn cyclic_rules(&self) -> Vec<&str> {
        let cfg = &self.subject.useful;
        self.names(cfg.cycles(&cfg.nullable()).into_iter().flatten())
    }

    /// The rules that can begin with themselves.
    pub fn left_recursive_rules(&self) -> Vec<&str> {
        let cfg = &self.subject.useful;
        self.names(graph::cycles(&cfg.left_corners(&cfg.nullable())).into_iter().flatten())
    }

    /// The names of the given rules in the author's order, without the rules that lowering added.
    fn names(&self, rules: impl Iterator<Item = RuleId>) -> Vec<&str> {
        let lowered = &self.subject.lowered;
        let mut rules: Vec<_> = rules
            .filter(|&rule| lowered.roles[rule].is_written())
            .map(|rule| lowered.original(rule))
            .collect();
        rules.sort_unstable();
        rules.dedup();
        rules.into_iter().map(|rule| lowered.cfg.rules[rule].name.as_str()).collect()
    }
}
