//! What `G = ({S, A}, {a, b}, S, P)` and its like say about a grammar.

use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Header<'a> {
    pub(super) start: Option<&'a str>,
    pub(super) terminals: HashSet<&'a str>,
    pub(super) nonterminals: HashSet<&'a str>,
}

impl<'a> Header<'a> {
    pub(super) fn new(declarations: &[&'a str], rules: &HashSet<String>) -> Self {
        let mut header = Self::default();
        let mut candidates = Vec::new();
        for line in declarations {
            let (label, mut rest) = line.split_once(['=', ':']).unwrap_or(("", line));
            if label.to_lowercase().starts_with("start") {
                header.start =
                    rest.split_whitespace().next().map(|name| name.trim_end_matches('.'));
                continue;
            }
            let is_tuple = rest.trim_start().starts_with(['(', '⟨', '<', '}']);
            while !rest.is_empty() {
                let (outside, inside) = rest.split_once('{').unwrap_or((rest, ""));
                let (set, after) = inside.split_once('}').unwrap_or((inside, ""));
                let members: Vec<_> = set.split(',').map(str::trim).collect();
                let has_rule = members.iter().any(|member| rules.contains(*member));
                let symbols =
                    if has_rule { &mut header.nonterminals } else { &mut header.terminals };
                symbols.extend(members.into_iter().filter(|member| !member.is_empty()));
                let parts = outside.split([',', '(', ')', '⟨', '⟩', '<', '>', ' ']);
                candidates.extend(parts.filter(|part| is_tuple && rules.contains(*part)));
                rest = after;
            }
        }
        // The letters for the tuple's sets may be names of rules as well.
        let names_set = |name: &str| matches!(name, "V" | "N" | "T" | "P" | "R");
        let in_tuple = candidates.into_iter().min_by_key(|name| names_set(name));
        header.start = header.start.or(in_tuple);
        header
    }

    /// Whether a head is not declared itself, but is made of symbols that are.
    pub(super) fn cuts(&self, head: &str) -> bool {
        let declared = || self.terminals.iter().chain(&self.nonterminals);
        let mut rest = head;
        while let Some(symbol) =
            declared().filter(|it| rest.starts_with(**it)).max_by_key(|it| it.len())
        {
            if *symbol == head {
                return false;
            }
            rest = &rest[symbol.len()..];
        }
        rest.is_empty() && !self.nonterminals.is_empty()
    }
}
