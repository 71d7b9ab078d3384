//! The names that the user's module declares and imports, as far as syntax tells.

use proc_macro2::Ident;
use std::collections::{HashMap, HashSet};
use syn::ext::IdentExt;
use syn::{Generics, Item, Type, UseTree};

#[derive(Debug, Default)]
pub(super) struct Scope {
    /// The path behind each name that a `use` brings in.
    imports: HashMap<String, Vec<Ident>>,
    /// The modules whose names are all imported.
    globs: Vec<Vec<Ident>>,
    types: HashMap<String, DeclaredType>,
    /// The constants and statics, any of which may hold a function.
    constants: HashSet<String>,
    modules: HashSet<String>,
    /// Whether a macro or an `extern` block may declare further functions.
    has_opaque_items: bool,
    pub(super) has_impls: bool,
}

#[derive(Debug)]
pub(super) struct DeclaredType {
    pub(super) lifetime_count: usize,
    /// What it stands for, if it is an alias.
    pub(super) target: Option<Type>,
}

impl Scope {
    pub(super) fn new(items: &[&Item]) -> Self {
        let mut scope = Self::default();
        for item in items {
            match item {
                Item::Use(item) => scope.import(&item.tree, &[]),
                Item::Struct(item) => scope.declare(&item.ident, &item.generics, None),
                Item::Enum(item) => scope.declare(&item.ident, &item.generics, None),
                Item::Union(item) => scope.declare(&item.ident, &item.generics, None),
                Item::Type(item) => scope.declare(&item.ident, &item.generics, Some(&item.ty)),
                Item::Const(item) => scope.constants.extend([key(&item.ident)]),
                Item::Static(item) => scope.constants.extend([key(&item.ident)]),
                Item::Mod(item) => scope.modules.extend([key(&item.ident)]),
                Item::Impl(_) => scope.has_impls = true,
                // Only `macro_rules!` has a name.
                Item::Macro(item) if item.ident.is_some() => {}
                Item::Macro(_) | Item::ForeignMod(_) | Item::Verbatim(_) => {
                    scope.has_opaque_items = true;
                }
                _ => {}
            }
        }
        scope
    }

    pub(super) fn opaque() -> Self {
        Self { has_opaque_items: true, ..Self::default() }
    }

    fn import(&mut self, tree: &UseTree, prefix: &[Ident]) {
        let path_to = |name: &Ident| [prefix, std::slice::from_ref(name)].concat();
        match tree {
            UseTree::Path(path) => self.import(&path.tree, &path_to(&path.ident)),
            UseTree::Name(name) => {
                self.imports.insert(key(&name.ident), path_to(&name.ident));
            }
            UseTree::Rename(rename) => {
                self.imports.insert(key(&rename.rename), path_to(&rename.ident));
            }
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.import(tree, prefix);
                }
            }
        }
    }

    fn declare(&mut self, name: &Ident, generics: &Generics, target: Option<&Type>) {
        let lifetime_count = generics.lifetimes().count();
        self.types.insert(key(name), DeclaredType { lifetime_count, target: target.cloned() });
    }

    pub(super) fn imports(&self, name: &str) -> bool {
        self.imports.contains_key(name)
    }

    /// Whether a module of this name would clash with an item of the user's.
    pub(super) fn has_module_name(&self, name: &str) -> bool {
        self.modules.contains(name) || self.types.contains_key(name) || self.imports(name)
    }

    pub(super) fn has_constant(&self, name: &str) -> bool {
        self.constants.contains(name)
    }

    /// Whether a function of this name may be in scope, although no `fn` or `use` names it.
    pub(super) fn may_hide(&self, name: &str) -> bool {
        self.has_opaque_items || !self.globs.is_empty() || self.constants.contains(name)
    }

    /// The module's own declaration of a type that is written `Name` or `self::Name`.
    pub(super) fn declaration(&self, rust_type: &Type) -> Option<&DeclaredType> {
        match &segments(rust_type)[..] {
            [name] => self.types.get(&key(name)),
            [module, name] if module == "self" => self.types.get(&key(name)),
            _ => None,
        }
    }

    /// Whether a type is surely the one at this path, such as `naur::Span`.
    pub(super) fn resolves_to(&self, rust_type: &Type, expected: &[&str]) -> bool {
        if let Some(declared) = self.declaration(rust_type) {
            return declared.target.as_ref().is_some_and(|it| self.is_path(it, expected));
        }
        self.is_path(rust_type, expected)
    }

    fn is_path(&self, rust_type: &Type, expected: &[&str]) -> bool {
        let written = segments(rust_type);
        let [name] = &written[..] else { return written == expected };
        if let Some(path) = self.imports.get(&key(name)) {
            return path == expected;
        }
        self.globs.iter().any(|glob| glob.iter().chain([name]).eq(expected))
    }
}

/// Names are compared as rustc does, for which `r#name` and `name` are the same.
fn key(name: &Ident) -> String {
    name.unraw().to_string()
}

/// The names in a path. Any other type has none.
fn segments(rust_type: &Type) -> Vec<Ident> {
    match rust_type {
        Type::Path(path) if path.qself.is_none() => {
            path.path.segments.iter().map(|segment| segment.ident.clone()).collect()
        }
        _ => Vec::new(),
    }
}
