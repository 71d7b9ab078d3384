//! What there is to say about one rule or token.

use crate::grammar::Grammar;
use crate::toolbox::classify::sets_of;
use naur_compiler::class::Subject;
use naur_compiler::grammar::RuleKind;
use naur_frontend::notation::diagram::print::print_some;

/// What an editor shows for a name.
#[derive(Clone, Debug, Default)]
pub struct RuleFacts {
    /// Its docs, as Markdown.
    pub docs: String,
    /// The FIRST set of a rule that some parse uses.
    pub first: Option<Vec<String>>,
    /// The syntax diagram of a rule, as text. One with parameters has none.
    pub diagram: Option<String>,
}

impl Grammar {
    /// Describes the rule or token with this name. It makes no parser, so it is quick.
    #[doc(hidden)]
    pub fn facts_of(&self, name: &str) -> Option<RuleFacts> {
        let grammar = &self.resolved;
        if let Some(token) = grammar.tokens.iter().find(|token| token.name.text == name) {
            return Some(RuleFacts { docs: token.docs.to_markdown(), ..RuleFacts::default() });
        }
        let (id, rule) = grammar.rules.entries().find(|(_, rule)| {
            rule.name.text == name
                || matches!(&rule.kind, RuleKind::Instance { template } if template == name)
        })?;
        let sets = Subject::new(grammar).map_or(Vec::new(), |subject| sets_of(&subject));
        let printed = (rule.name.text == name).then(|| print_some(grammar, &|other| other == id));
        let diagram = printed.and_then(Result::ok).map(|printed| {
            let lines = printed.text.lines().skip_while(|line| line.starts_with("//"));
            lines.skip(1).collect::<Vec<_>>().join("\n")
        });
        Some(RuleFacts {
            docs: rule.docs.to_markdown(),
            first: sets.into_iter().find(|sets| sets.rule == rule.name.text).map(|sets| sets.first),
            diagram,
        })
    }
}
