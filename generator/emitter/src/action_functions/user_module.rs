//! What the emitter knows of the module under the attribute.

use super::function::Function;
use super::scope::Scope;
use syn::{Item, Signature};

#[derive(Debug, Default)]
pub struct UserModule {
    pub(super) functions: Vec<Function>,
    pub(super) scope: Scope,
    pub(super) is_known: bool,
}

impl UserModule {
    /// A module with functions of these signatures, and these other items.
    pub fn new(signatures: Vec<Signature>, items: &[&Item]) -> Self {
        let scope = Scope::new(items);
        let functions = signatures.into_iter().map(|it| Function::new(it, &scope)).collect();
        Self { functions, scope, is_known: true }
    }

    /// The module around a generated file, which may have any items.
    pub(crate) fn unknown() -> Self {
        Self { functions: Vec::new(), scope: Scope::opaque(), is_known: false }
    }
}
