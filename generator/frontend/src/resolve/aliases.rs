//! Gives each token that has nothing but Bison's alias its meaning.

use crate::alias::{Meaning, meaning};
use crate::diagnostic::Diagnostic;
use crate::syntax::{Expr, Grammar, TokenBody};

pub(super) fn settle(grammar: &mut Grammar, warnings: &mut Vec<Diagnostic>) {
    for token in &mut grammar.tokens {
        let TokenBody::Alias(alias) = &token.body else { continue };
        let name = &token.name.text;
        let meaning = meaning(name, &alias.text);
        if meaning == Meaning::Doubtful {
            let message = format!("read the alias {:?} as the text of `{name}`", alias.text);
            let help = format!(
                "if it only describes the token, that needs a definition: give \
                 `--token '{name}=PATTERN'`, or import a lex file"
            );
            warnings.push(Diagnostic::warning(alias.span, message).help(help));
        }
        token.body = match meaning {
            Meaning::Description => TokenBody::Declared,
            _ => TokenBody::Defined(Expr::literal(&alias.text, alias.span)),
        };
    }
}
