//! What was found out about a conflict, and how it is worded.

use super::advice::Advice;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::syntax::ConflictKind;
use naur_runtime::v1::Quoted;

/// A headline that would list many tokens names this many, and counts the others.
const NAMED_TOKENS: usize = 4;

/// A conflict in words, with the examples that were found within the budget.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub(super) kind: ConflictKind,
    /// The production that could be reduced.
    pub(super) span: Span,
    /// The lookahead tokens. The examples are for the first.
    pub tokens: Vec<String>,
    pub actions: [String; 2],
    /// A shortest input that leads to the conflict.
    pub prefix: Option<String>,
    pub ambiguity: Option<Ambiguity>,
    pub advice: Option<Advice>,
}

/// An input that has several trees.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    pub input: String,
    /// The part in which two of the trees differ, if there are two that can be shown.
    pub trees: Option<[String; 2]>,
}

impl Explanation {
    /// A warning about this conflict alone.
    pub fn diagnostic(&self) -> Diagnostic {
        let tokens = if self.tokens.len() > NAMED_TOKENS + 2 {
            let (named, others) = self.tokens.split_at(NAMED_TOKENS);
            format!("{} or {} other tokens", named.join(", "), others.len())
        } else {
            self.tokens.join(", ")
        };
        let [first, second] = &self.actions;
        let headline = format!("{} conflict before {tokens}", self.kind);
        let mut warning = Diagnostic::warning(self.span, headline)
            .note(format!("the parser could {first}\n              or {second}"));
        warning.notes.extend(self.example_notes());
        self.advise(warning)
    }

    /// Puts the advice, if there is any, before the help that a warning has.
    pub(super) fn advise(&self, mut warning: Diagnostic) -> Diagnostic {
        let Some(advice) = &self.advice else { return warning };
        warning.remedy = advice.remedy().map(Box::new);
        match warning.help.take() {
            Some(help) => warning.help(format!("{}; {help}", advice.text)),
            None => warning.help(&advice.text),
        }
    }

    pub(super) fn example_notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(prefix) = &self.prefix {
            notes.push(format!(
                "this happens {}, before {}",
                position_after(prefix),
                self.tokens[0]
            ));
        }
        if let Some(Ambiguity { input, trees }) = &self.ambiguity {
            let trees = match trees {
                Some([a, b]) if a != b => format!("two trees\n  {a}\n  {b}"),
                Some([tree, _]) => format!("two trees that look alike\n  {tree}"),
                None => "several trees".to_owned(),
            };
            notes.push(format!("the grammar is ambiguous: {} has {trees}", Quoted(input)));
        }
        notes
    }
}

/// Either `at the start of the input` or, for example, `after "a b"`.
pub(super) fn position_after(prefix: &str) -> String {
    if prefix.is_empty() {
        "at the start of the input".to_owned()
    } else {
        format!("after {}", Quoted(prefix))
    }
}
