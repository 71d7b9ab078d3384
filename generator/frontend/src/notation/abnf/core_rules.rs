//! The rules that every ABNF grammar may use (RFC 5234, appendix B.1), and names in any case.

use crate::source::Span;
use crate::syntax::{ExprKind, Grammar, Reference, Rule, RuleKind};
use std::collections::HashMap;

pub(super) const CORE_RULES: &str = r#"
ALPHA = %x41-5A / %x61-7A
BIT = "0" / "1"
CHAR = %x01-7F
CR = %x0D
CRLF = CR LF
CTL = %x00-1F / %x7F
DIGIT = %x30-39
DQUOTE = %x22
HEXDIG = DIGIT / "A" / "B" / "C" / "D" / "E" / "F"
HTAB = %x09
LF = %x0A
LWSP = *(WSP / CRLF WSP)
OCTET = %x00-FF
SP = %x20
VCHAR = %x21-7E
WSP = SP / HTAB
"#;

/// Puts the alternatives of the core rule of its name before those of `rule`, if there is one.
pub(super) fn extend(rule: &mut Rule, core_rules: &[Rule]) -> bool {
    let Some(core) =
        core_rules.iter().find(|core| core.name.text.eq_ignore_ascii_case(&rule.name.text))
    else {
        return false;
    };
    rule.alternatives.splice(..0, placed_at(core.clone(), rule.name.span).alternatives);
    true
}

/// A core rule has no place in the file but the one that needs it.
fn placed_at(mut core: Rule, span: Span) -> Rule {
    core.name.span = span;
    core.kind = RuleKind::Core;
    for alternative in &mut core.alternatives {
        alternative.span = span;
    }
    core.walk_mut(&mut |expr| expr.span = span);
    core
}

/// Spells each name as it was defined, and adds the core rules that are used but not defined.
/// `unused` is what [`CORE_RULES`] reads as.
pub(super) fn complete(grammar: &mut Grammar, mut unused: Vec<Rule>) {
    let mut spellings: HashMap<String, String> =
        grammar.defined_names().map(|name| (name.text.to_uppercase(), name.text.clone())).collect();
    let mut next = 0;
    while let Some(rule) = grammar.rules.get_mut(next) {
        next += 1;
        let mut needed: Vec<(String, Span)> = Vec::new();
        rule.walk_mut(&mut |expr| {
            let ExprKind::Ref(Reference::Name { name, .. }) = &mut expr.kind else { return };
            let key = name.to_uppercase();
            if !spellings.contains_key(&key) && unused.iter().any(|core| core.name.text == key) {
                spellings.insert(key.clone(), key.clone());
                needed.push((key.clone(), expr.span));
            }
            if let Some(spelling) = spellings.get(&key) {
                name.clone_from(spelling);
            }
        });
        for (name, span) in needed {
            let cores = unused.extract_if(.., |core| core.name.text == name);
            grammar.rules.extend(cores.map(|core| placed_at(core, span)));
        }
    }
}
