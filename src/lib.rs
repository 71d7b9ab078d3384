//! A parser generator that takes the grammar you have.
//!
//! Put `#[naur::grammar]` on a module, or generate the module from `build.rs` with
//! `naur-generator`. Without its default feature this crate is only the runtime that generated
//! code links against, and is `no_std`.
#![cfg_attr(feature = "macros", doc = include_str!("../docs/trees.md"))]
#![cfg_attr(feature = "macros", doc = include_str!("../docs/actions.md"))]
#![no_std]

pub use naur_runtime::*;

/// ```
/// #[naur::grammar(source = "S -> aSb | ε")]
/// mod nested {}
///
/// assert!(nested::validate("aabb").is_ok());
/// ```
///
#[cfg(feature = "macros")]
pub use naur_macros::grammar;

/// Runs the examples of the manual.
#[cfg(all(doctest, feature = "macros"))]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../docs/classes-and-conflicts.md")]
    struct ClassesAndConflicts;
    #[doc = include_str!("../docs/errors-and-recovery.md")]
    struct ErrorsAndRecovery;
    #[doc = include_str!("../docs/editors.md")]
    struct Editors;
    #[doc = include_str!("../docs/lexing.md")]
    struct Lexing;
    #[doc = include_str!("../docs/course.md")]
    struct Course;
    #[doc = include_str!("../docs/antlr.md")]
    struct Antlr;
    #[doc = include_str!("../docs/porting.md")]
    struct Porting;
}
