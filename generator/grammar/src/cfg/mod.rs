//! Plain productions, and how a grammar in EBNF is lowered to them.

pub mod analysis;
mod conditions;
pub mod embedding;
mod exact;
mod flatten;
mod guarding;
mod guards;
mod leaves;
mod lower;
mod operators;
mod orders;
pub mod origin;
#[cfg(feature = "tools")]
pub mod plain;
mod productions;
mod repetition;
pub mod sets;
mod terminals;

mod twins;

pub use conditions::Spread;
pub use exact::Literals;
pub use origin::Lowered;
pub use productions::Binding;
pub use productions::{
    Cfg, Precedence, Production, ProductionId, Rule, RuleId, Symbol, Terminal, TerminalId,
};
