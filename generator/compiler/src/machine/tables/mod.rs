//! Encodes each kind of parser as the arrays of numbers that the runtime's drivers read.

mod decisions;
mod descriptions;
mod ll;
mod lr;
mod shortcuts;
mod spans;
mod symbols;

pub use descriptions::DescriptionTables;
pub use ll::LlTables;
pub use lr::LrTables;
pub use lr::RewrittenTables;
pub use lr::goto_rows;
pub use shortcuts::ShortcutTables;
pub use symbols::SymbolTables;
