//! Makes precedence hold for operators that are more than one token of their production.
//!
//! yacc compares the last token of a production with the next token of the input. That fails in
//! three ways once an operator is a rule, a group or several words, and each has its remedy:
//!
//! - `e op e` has no token, and so no precedence. `spread` gives it a production for each level.
//! - In `e "not"? "in" e`, the parser reduces before `"in"`, where yacc expects a shift.
//!   `openings` marks that reduction as an omission.
//! - In `e "not" "in" e`, the next token is not the one with the level. `openings` lends the level
//!   to `"not"`.
//!
//! Only rules that are both left and right recursive are touched. Those are always ambiguous, so a
//! grammar that needs no precedence is left as it is.

mod openings;
mod spread;
mod survey;

use super::analysis::RuleSet;
use super::origin::Lowered;
use super::productions::ProductionId;
use crate::support::id_set::IdSet;
use survey::Survey;

/// The most productions that one alternative's choices of operators are spread over.
pub(super) const MAX_SPREAD: usize = 256;

/// What the author said that plain productions do not show.
#[derive(Default)]
pub(super) struct Declared {
    /// The productions whose precedence, or lack of one, does not come from their tokens.
    pub(super) stated: IdSet<ProductionId>,
    /// The choices of a name and its soft keywords, which are no operators there.
    pub(super) names: RuleSet,
}

pub(super) fn apply_precedence(lowered: &mut Lowered, declared: &Declared) {
    if lowered.cfg.terminals.iter().all(|terminal| terminal.precedence.is_none()) {
        return;
    }
    spread::spread(lowered, &Survey::new(lowered, &declared.names), &declared.stated);
    // Spreading has added rules, which the first survey does not know.
    let survey = Survey::new(lowered, &declared.names);
    openings::mark_omissions(&mut lowered.cfg, &survey);
    openings::lend_levels(lowered, &survey);
}
