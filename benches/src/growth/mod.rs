//! Time and memory as inputs grow tenfold. Each figure comes from a process of its own, because
//! Linux only tells the peak of a whole process.

#[cfg(feature = "growth")]
pub mod hard;
#[cfg(feature = "growth")]
mod inputs;
pub mod large;
mod process;

/// Prints the cases whose names contain `filter`.
pub fn print(filter: &str) -> Result<(), String> {
    large::print(filter)?;
    #[cfg(feature = "growth")]
    hard::print(filter)?;
    Ok(())
}
