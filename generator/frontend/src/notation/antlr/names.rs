//! The names in one `.g4` file, for editors. No other file is read, so a lexer grammar has them too.

use super::file::{Atom, EOF};
use super::gather::paths_of;
use super::parse::{has_header, parse};
use crate::expr::Name;
use crate::source::{FileId, Span};

#[derive(Default)]
pub struct Names {
    /// The rules of the parser, and fragments.
    pub rules: Vec<Name>,
    pub tokens: Vec<Name>,
    /// The span of a use may have more than the name, such as a suffix.
    pub uses: Vec<Name>,
    pub modes: Vec<Name>,
    /// Each path at which an import or the lexer may be.
    pub imports: Vec<String>,
}

/// Returns `None` unless the text is a grammar for ANTLR without a syntax error.
pub fn names(text: &str, file: FileId) -> Option<Names> {
    let file = has_header(text, file).then(|| parse(text, file).ok())??;
    let imports = file.imports.iter().chain(&file.vocabulary).flat_map(paths_of).collect();
    let mut names = Names { tokens: file.declared, imports, ..Names::default() };
    for rule in &file.rules {
        let is_token = rule.is_lexical() && !rule.is_fragment;
        if is_token { &mut names.tokens } else { &mut names.rules }.push(rule.name.clone());
        names.modes.extend(rule.mode.clone());
        let mut commands: Vec<_> = rule.alternatives.iter().flat_map(|it| &it.commands).collect();
        rule.walk(&mut |element| match &element.atom {
            Atom::Name(name) if name != EOF => {
                // The label may have the same spelling.
                let start =
                    element.label.as_ref().map_or(element.span.start, |it| it.name.span.end);
                names.uses.push(Name::new(name, Span { start, ..element.span }));
            }
            Atom::Block(alternatives) => {
                commands.extend(alternatives.iter().flat_map(|it| &it.commands))
            }
            _ => {}
        });
        for command in commands {
            match command.name.text.as_str() {
                "type" => names.uses.extend(command.argument.clone()),
                "mode" | "pushMode" => names.modes.extend(command.argument.clone()),
                _ => {}
            }
        }
    }
    Some(names)
}
