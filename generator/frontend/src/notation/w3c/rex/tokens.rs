//! Makes tokens of the terminals in the syntax section.
//!
//! A lexical rule is the *definition* of the tokens that name it, and may be a *part* of other lexical
//! rules. A token has its delimiter and lookahead, and a part has neither. Where the two would be
//! alike, the token serves as the part.

use super::characters::Characters;
use super::{Declarations, Sections};
use crate::define_id;
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::expr::display::show_literal;
use crate::fresh::FreshNames;
use crate::notation::common::cursor::Read;
use crate::notation::common::nullable::Nullable;
use crate::regular::char_set::CharSet;
use crate::source::Span;
use crate::support::graph::{self, Graph};
use crate::support::index::{Id, IdVec};
use crate::support::punctuation::token_name;
use crate::support::sorted::sort_by_key;
use crate::syntax::{
    Alternative, Expr, ExprKind, Grammar, Reference, Rule, RuleKind, Skip, Token, TokenBody,
};
use indexmap::{IndexMap, IndexSet};
use std::collections::{HashMap, HashSet};

define_id!(RankedId);

/// How many rules deep a lookahead is searched for a `$`.
const MAX_DEPTH: usize = 8;

/// What tells one token from another.
#[derive(Clone, Eq, Hash, PartialEq)]
enum Terminal {
    Literal(String),
    /// A lexical rule, or a name with a caret.
    Named(String),
}

struct Maker<'a> {
    declarations: &'a Declarations,
    characters: &'a Characters,
    lexical: IndexMap<String, Rule>,
    nullable: Nullable,
    syntax_names: HashSet<String>,
    names: FreshNames,
    tiers: HashMap<Terminal, u32>,
    /// The literals that also stand with a caret, and so need a token of their own.
    marked_texts: HashSet<&'a str>,
    /// What takes the place of each terminal in the rules.
    uses: HashMap<Terminal, Expr>,
    tokens: Vec<Token>,
    /// The exceptions that tokens and parts need.
    exceptions: Vec<Rule>,
    /// The lexical rules whose token is just their body.
    plain: HashSet<String>,
    /// The lexical rules that define any token.
    defining: HashSet<String>,
    warnings: &'a mut Vec<Diagnostic>,
}

pub(super) fn make(
    sections: Sections,
    declarations: &Declarations,
    characters: &Characters,
    warnings: &mut Vec<Diagnostic>,
) -> Read<Grammar> {
    let Sections { syntax: mut grammar, lexical, syntax_skips, mut lexical_skips } = sections;
    let syntax_names: HashSet<_> = grammar.defined_names().map(|it| it.text.clone()).collect();
    let all_names = syntax_names.iter().chain(lexical.iter().map(|rule| &rule.name.text));
    let mut maker = Maker {
        declarations,
        characters,
        nullable: Nullable::new(&lexical),
        names: FreshNames::new(all_names.cloned().collect()),
        lexical: lexical.into_iter().map(|rule| (rule.name.text.clone(), rule)).collect(),
        syntax_names,
        tiers: tiers(declarations)?,
        marked_texts: declarations.marked.values().filter_map(Expr::exact_text).collect(),
        uses: HashMap::new(),
        tokens: Vec::new(),
        exceptions: Vec::new(),
        plain: HashSet::new(),
        defining: HashSet::new(),
        warnings,
    };
    for rule in &mut grammar.rules {
        let is_exception = matches!(rule.kind, RuleKind::Exception(_));
        for item in rule.alternatives.iter_mut().flat_map(|it| &mut it.items) {
            maker.replace_terminals(item, is_exception);
        }
    }
    maker.check_declarations()?;
    drop_final_end(&mut grammar.rules);
    maker.finish(&mut grammar, &mut lexical_skips);
    grammar.skips = syntax_skips.into_iter().chain(lexical_skips).map(Skip::new).collect();
    Ok(grammar)
}

fn terminal(expr: &Expr) -> Option<Terminal> {
    match &expr.kind {
        ExprKind::Literal { text, .. } if !text.is_empty() => Some(Terminal::Literal(text.clone())),
        _ => expr.used_name().map(|name| Terminal::Named(name.to_owned())),
    }
}

/// Without a preference a literal beats a name. Each loser gets a higher tier than all that beat it.
fn tiers(declarations: &Declarations) -> Read<HashMap<Terminal, u32>> {
    let mut ranked = IndexSet::new();
    let mut winners: Graph<RankedId> = IdVec::default();
    let mut places = IdVec::default();
    for (winner, loser) in &declarations.preferences {
        let [winner, loser] = [winner, loser].map(|expr| {
            let (index, is_new) = ranked.insert_full(terminal(expr));
            if is_new {
                winners.push(Vec::new());
                places.push(expr);
            }
            RankedId::new(index)
        });
        winners[loser].push(winner);
    }
    if let Some(cycle) = graph::cycles(&winners).first() {
        let member: &Expr = places[cycle[0]];
        let message = format!("the preferences go round in a circle, which `{member}` is part of");
        return Err(Diagnostic::error(member.span, message).into());
    }
    let mut tiers = IdVec::filled(0, ranked.len());
    for id in graph::postorder(&winners) {
        let least = u32::from(places[id].used_name().is_some());
        tiers[id] = winners[id].iter().map(|&winner| tiers[winner] + 1).fold(least, u32::max);
    }
    Ok(ranked.into_iter().zip(tiers.iter()).filter_map(|(it, &tier)| Some((it?, tier))).collect())
}

/// A parse takes the whole text anyway, and a test can cost a grammar its fastest parser.
fn drop_final_end(rules: &mut [Rule]) {
    let mut used = HashSet::new();
    for item in rules.iter().flat_map(Rule::exprs) {
        item.walk(&mut |expr| used.extend(expr.used_name().map(str::to_owned)));
    }
    let outermost = rules.iter_mut().filter(|rule| !used.contains(&rule.name.text));
    for alternative in outermost.flat_map(|rule| &mut rule.alternatives) {
        alternative.items.pop_if(|last| matches!(last.kind, ExprKind::End));
    }
}

impl Maker<'_> {
    /// The literals of an exception are no tokens.
    fn replace_terminals(&mut self, expr: &mut Expr, keeps_literals: bool) {
        let Some(terminal) = terminal(expr) else {
            for child in expr.children_mut() {
                self.replace_terminals(child, keeps_literals);
            }
            return;
        };
        if keeps_literals && matches!(terminal, Terminal::Literal(_)) {
            return;
        }
        if !self.uses.contains_key(&terminal) {
            let Some(made) = self.make_token(&terminal, expr.span) else { return };
            self.uses.insert(terminal.clone(), made);
        }
        let span = expr.span;
        *expr = self.uses[&terminal].clone();
        expr.walk_mut(&mut |part| part.span = span);
    }

    /// What stands for a terminal in the rules. There is nothing for a name that is no token.
    fn make_token(&mut self, terminal: &Terminal, span: Span) -> Option<Expr> {
        let name = match terminal {
            Terminal::Literal(text) => return Some(self.of_literal(text, terminal, span)),
            Terminal::Named(name) => name,
        };
        let base = self.declarations.marked.get(name);
        if let Some(text) = base.and_then(Expr::exact_text) {
            return Some(self.of_literal(text, terminal, span));
        }
        if self.syntax_names.contains(name) {
            return None;
        }
        let rule = self.lexical.get(base.and_then(Expr::used_name).unwrap_or(name))?.clone();
        matches!(rule.kind, RuleKind::Written).then(|| self.of_rule(rule, name, terminal))
    }

    fn of_literal(&mut self, text: &str, terminal: &Terminal, span: Span) -> Expr {
        let spelled = self.characters.spelled(text, span);
        let tier = self.tiers.get(terminal).copied().unwrap_or(0);
        let tests = self.delimiters(terminal);
        let is_literal = matches!(spelled.kind, ExprKind::Literal { .. });
        if is_literal && tier == 0 && tests.is_empty() && !self.marked_texts.contains(text) {
            return spelled;
        }
        let mut name = token_name(text);
        if let Terminal::Named(marked) = terminal {
            name = format!("{name}_{}", marked.rsplit('^').next().unwrap_or_default());
        }
        let name = Name::new(self.names.take(&name), span);
        let body = Expr::sequence([spelled].into_iter().chain(tests).collect(), span);
        let token = Token::new(name.clone(), TokenBody::Defined(body));
        self.tokens.push(Token { display: Some(show_literal(text, false)), tier, ..token });
        Expr::name(name.text, span)
    }

    /// No token of naur's is empty or is the end of the input, so those cases go into the rules.
    fn of_rule(&mut self, rule: Rule, name: &str, terminal: &Terminal) -> Expr {
        let span = rule.name.span;
        let delimiters = self.delimiters(terminal);
        let is_shortest = self.declarations.shortest.contains(&rule.name.text);
        let mut is_plain = name == rule.name.text && delimiters.is_empty() && !is_shortest;
        let (mut branches, mut takes_end, mut can_be_empty) = (Vec::new(), false, false);
        for Alternative { items, span, .. } in &rule.alternatives {
            let (mut text, tests) = split_tests(items, *span);
            // Early versions of REx wrote the end of the input as `#x0`.
            let is_nul = text.exact_text() == Some("\0") && rule.alternatives.len() == 1;
            let is_end =
                text.is_empty_sequence() && matches!(&tests[..], [only] if !is_lookahead(only));
            takes_end |= is_end || is_nul && self.declarations.has_own_signs;
            let is_nullable = !is_end && self.nullable.can_be_empty(&text);
            can_be_empty |= is_nullable;
            is_plain &= tests.is_empty() && !is_nullable;
            if text.is_empty_sequence() {
                self.warnings.extend(tests.first().filter(|_| !is_end).map(idle_lookahead));
                continue;
            }
            if is_nullable {
                text = self.excepting(&rule.name.text, text, Expr::empty(*span));
            }
            if is_shortest {
                text = self.shortest(&rule.name.text, text);
            }
            let tests = tests.into_iter().map(|test| self.with_end_exposed(test));
            let items = [text].into_iter().chain(tests).chain(delimiters.iter().cloned());
            branches.push(Expr::sequence(items.collect(), *span));
        }
        self.defining.insert(rule.name.text.clone());
        if is_plain {
            self.plain.insert(rule.name.text.clone());
        }

        let mut choices = Vec::new();
        if !branches.is_empty() {
            let body = Expr::choice(branches, span);
            let least = u32::from(!matches!(body.kind, ExprKind::Literal { .. }));
            let tier = self.tiers.get(terminal).copied().unwrap_or(least);
            let own = if name == rule.name.text {
                name.to_owned()
            } else {
                self.names.take(&name.replace('^', "_"))
            };
            let display = (own != rule.name.text).then(|| rule.name.text.clone());
            choices.push(Expr::name(&own, span));
            let token = Token::new(Name::new(own, span), TokenBody::Defined(body));
            self.tokens.push(Token { display, docs: rule.docs, tier, ..token });
        }
        choices.extend(takes_end.then(|| Expr::new(ExprKind::End, span)));
        match (can_be_empty, choices.is_empty()) {
            (true, true) => Expr::empty(span),
            (true, false) => Expr::optional(Expr::choice(choices, span), span),
            (false, _) => Expr::choice(choices, span),
        }
    }

    /// The new rule is named after its token, so that those of two imported files stay apart.
    fn excepting(&mut self, token: &str, item: Expr, exception: Expr) -> Expr {
        let name =
            Name::new(self.names.take(&format!("{}_text", token.replace('^', "_"))), item.span);
        self.exceptions.push(Rule::exception(name.clone(), item, exception));
        Expr::name(name.text, name.span)
    }

    /// The texts that do not begin with a shorter one.
    fn shortest(&mut self, token: &str, text: Expr) -> Expr {
        let span = text.span;
        let one = Expr::new(ExprKind::Class(CharSet::all()), span);
        let longer = Expr::sequence(vec![text.clone(), one, Expr::any_text(span)], span);
        self.excepting(token, text, longer)
    }

    fn delimiters(&self, wanted: &Terminal) -> Vec<Expr> {
        let own = self
            .declarations
            .delimiters
            .iter()
            .filter(|it| terminal(&it.0).as_ref() == Some(wanted));
        own.map(|(_, rule)| self.with_end_exposed(Expr::lookahead(false, rule.clone()))).collect()
    }

    /// A test can look for `$`, but not for a rule that has one. So such a rule is written out.
    fn with_end_exposed(&self, mut test: Expr) -> Expr {
        if let ExprKind::Lookahead { operand, .. } = &mut test.kind {
            self.expose_end(operand, MAX_DEPTH, &mut HashSet::new());
        }
        test
    }

    /// Tells whether the expression has a `$` among its branches.
    fn expose_end<'r>(
        &'r self,
        expr: &mut Expr,
        depth: usize,
        seen: &mut HashSet<&'r str>,
    ) -> bool {
        if let ExprKind::Choice(branches) = &mut expr.kind {
            return branches
                .iter_mut()
                .fold(false, |found, it| self.expose_end(it, depth, seen) | found);
        }
        let rule = expr.used_name().and_then(|name| self.lexical.get(name));
        let Some(rule) = rule.filter(|rule| depth > 0 && seen.insert(&rule.name.text)) else {
            return matches!(expr.kind, ExprKind::End);
        };
        let bodies = rule.alternatives.iter().map(|it| Expr::sequence(it.items.clone(), it.span));
        let mut body = Expr::choice(bodies.collect(), expr.span);
        let has_end = self.expose_end(&mut body, depth - 1, seen);
        if has_end {
            *expr = body;
        }
        has_end
    }

    fn check_declarations(&mut self) -> Read<()> {
        let Declarations { preferences, delimiters, marked, .. } = self.declarations;
        let listed = preferences.iter().flat_map(|(winner, loser)| [winner, loser]);
        let listed: Vec<_> = listed.chain(delimiters.iter().map(|(it, _)| it)).collect();
        let mut named: Vec<_> = listed
            .iter()
            .copied()
            .chain(marked.values())
            .chain(delimiters.iter().map(|(_, it)| it))
            .collect();
        sort_by_key(&mut named, |expr| expr.span);
        for expr in named {
            if let Some(name) = expr
                .used_name()
                .filter(|&it| !marked.contains_key(it) && !self.lexical.contains_key(it))
            {
                let message = format!("`{name}` is not defined after `<?TOKENS?>`");
                return Err(Diagnostic::error(expr.span, message).into());
            }
        }
        if let Some(idle) =
            listed.iter().find(|it| terminal(it).is_none_or(|it| !self.uses.contains_key(&it)))
        {
            let message =
                format!("no syntax rule has the token `{idle}`, so listing it has no effect");
            self.warnings.push(Diagnostic::warning(idle.span, message));
        }
        Ok(())
    }

    /// Adds the tokens and the parts, and lets each use of a lexical rule name its part.
    fn finish(mut self, grammar: &mut Grammar, skips: &mut [Expr]) {
        let mut parts = Vec::new();
        let mut renamed = HashMap::new();
        let mut copied = HashSet::new();
        let Declarations { delimiters, valid, .. } = self.declarations;
        let lookaheads = self.lexical.values().flat_map(Rule::exprs).filter(|it| is_lookahead(it));
        for expr in delimiters.iter().map(|(_, rule)| rule).chain(valid).chain(lookaheads) {
            expr.walk(&mut |part| copied.extend(part.used_name().map(str::to_owned)));
        }
        for (name, mut part) in std::mem::take(&mut self.lexical) {
            if self.plain.contains(&name) {
                continue;
            }
            let is_defining = self.defining.contains(&name);
            let is_shortest = self.declarations.shortest.contains(&name);
            let is_skip = skips.iter().any(|skip| skip.used_name() == Some(&name));
            for Alternative { items, span, .. } in &mut part.alternatives {
                let (text, mut tests) = split_tests(items, *span);
                items.truncate(items.len() - tests.len());
                tests.retain(|test| !is_defining || is_skip || !is_lookahead(test));
                if is_shortest {
                    *items = vec![self.shortest(&name, text)];
                }
                items.append(&mut tests);
            }
            if self.syntax_names.contains(&name)
                || self.uses.contains_key(&Terminal::Named(name.clone()))
            {
                part.name.text = self.names.take(&format!("{name}_text"));
                renamed.insert(name.clone(), part.name.text.clone());
            }
            part.has_explicit_whitespace = false;
            // It is used, even if only by the tokens that have a copy of it, or by the rule `.`.
            if is_defining || copied.contains(&name) {
                part.kind = RuleKind::Core;
            }
            parts.push(part);
        }
        parts.append(&mut self.exceptions);
        sort_by_key(&mut self.tokens, |token| token.name.span);
        let mut lexicon = Grammar { rules: parts, tokens: self.tokens, ..Grammar::default() };
        let mut rename = |expr: &mut Expr| {
            if let Some(name) = expr.used_name().and_then(|name| renamed.get(name)) {
                expr.kind = ExprKind::Ref(Reference::name(name));
            }
        };
        lexicon.walk_mut(&mut rename);
        skips.iter_mut().for_each(|skip| skip.walk_mut(&mut rename));
        grammar.rules.append(&mut lexicon.rules);
        grammar.tokens = lexicon.tokens;
    }
}

/// The text of a lexical alternative, and the tests at its end.
fn split_tests(items: &[Expr], span: Span) -> (Expr, Vec<Expr>) {
    let (text, tests) =
        items.split_at(items.iter().rposition(|it| !it.is_test()).map_or(0, |last| last + 1));
    (Expr::sequence(text.to_vec(), span), tests.to_vec())
}

fn is_lookahead(test: &Expr) -> bool {
    matches!(test.kind, ExprKind::Lookahead { .. })
}

fn idle_lookahead(test: &Expr) -> Diagnostic {
    Diagnostic::warning(test.span, "read this token, which is only a lookahead, as the empty word")
        .note(
            "naur looks as far ahead as it must to choose an alternative, so it needs no such hint",
        )
}
