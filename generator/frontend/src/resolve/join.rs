//! Joining a grammar and its imports into one.
//!
//! The imports are merged first, in their order. Then each of the importer's own definitions
//! overrides or completes the imported one of its name.

use super::respell::loosely;
use super::{alike, extension};
use crate::diagnostic::Diagnostic;
use crate::expr::Name;
use crate::source::{FileId, Span};
use crate::support::id_set::IdSet;
use crate::syntax::{Expr, ExprKind, Grammar, Reference, Rule, RuleKind, Token, TokenBody};
use std::collections::{HashMap, HashSet};

pub(super) struct Import {
    pub(super) grammar: Grammar,
    /// Its file, and those that it imports in turn.
    pub(super) files: IdSet<FileId>,
    /// The path after `%import`.
    pub(super) span: Span,
}

pub(super) fn join(mut own: Grammar, imports: Vec<Import>) -> Result<Grammar, Diagnostic> {
    let overridden = own.defined_names().map(|name| loosely(&name.text)).collect();

    let mut all = Grammar::new(own.conventions);
    let mut merged_files = IdSet::default();
    for mut import in imports {
        replace_unquoted(&mut import.grammar, &overridden);
        drop_declarations_of(&mut import.grammar, &merged_files);
        merge(&mut all, import.grammar, import.span, &overridden)?;
        merged_files.add_all(&import.files);
    }

    adopt_spellings(&mut own, &all);
    let mentioned = mentioned_names(&mut all);
    for token in own.tokens {
        override_with_token(&mut all, token);
    }
    all.skips.append(&mut own.skips);
    let new_rules = override_with_rules(&mut all, own.rules, &mentioned);

    // The importer's first new rule is the start, unless it only spells one of the importer's tokens.
    let has_own_start = new_rules
        .first()
        .is_some_and(|first| matches!(first.kind, RuleKind::Written) && !spells_token(first, &all));
    let place = if has_own_start { 0 } else { all.rules.len() };
    all.rules.splice(place..place, new_rules);
    if has_own_start || !own.starts.is_empty() {
        all.starts = own.starts;
    }

    let members = own.precedence.iter().flat_map(|level| &level.members);
    let ranked: HashSet<_> = members.map(|member| &member.atom).collect();
    for level in &mut all.precedence {
        level.members.retain(|member| !ranked.contains(&member.atom));
    }
    all.precedence.append(&mut own.precedence);
    all.soft_keywords.append(&mut own.soft_keywords);
    all.splits.append(&mut own.splits);
    all.start_modes.append(&mut own.start_modes);
    all.all_contextual = own.all_contextual.or(all.all_contextual);
    all.contextual.append(&mut own.contextual);
    all.keyword_tokens.append(&mut own.keyword_tokens);
    all.leaves.append(&mut own.leaves);
    all.semantics.append(own.semantics);
    all.is_ordered |= own.is_ordered;
    all.has_ordered_tokens |= own.has_ordered_tokens;
    all.has_ordered_choices |= own.has_ordered_choices;
    Ok(all)
}

/// Adds a token as an importing file would. It has the spelling that the grammar has for it.
pub(super) fn define_token(grammar: &mut Grammar, token: Token) {
    replace_unquoted(grammar, &HashSet::from([loosely(&token.name.text)]));
    override_with_token(grammar, token);
}

/// Makes each unquoted word that is one of these names a use of that name.
fn replace_unquoted(import: &mut Grammar, names: &HashSet<String>) {
    import.walk_mut(&mut |expr| {
        if let ExprKind::Ref(Reference::Unquoted(word)) = &expr.kind
            && names.contains(&loosely(word))
        {
            expr.kind = ExprKind::Ref(Reference::name(word));
        }
    });
}

/// A file that is imported on two paths counts once.
fn drop_declarations_of(import: &mut Grammar, files: &IdSet<FileId>) {
    import.skips.retain(|skip| !files.contains(skip.body.span.file));
    import.scanning.rules.retain(|rule| !files.contains(rule.text.span.file));
    import.precedence.retain(|level| !files.contains(level.span.file));
    import.splits.retain(|operator| !files.contains(operator.span.file));
    import.soft_keywords.retain(|soft| !files.contains(soft.token.span.file));
}

/// How one grammar defines a name.
#[derive(Clone, Copy)]
struct Claim {
    span: Span,
    strength: Strength,
}

/// A definition gives way to any stronger one.
#[derive(Clone, Copy, Eq, Ord, PartialEq, PartialOrd)]
enum Strength {
    /// Prose, a predefined rule, or a token with no body.
    Weak,
    Alias,
    Strong,
}

fn claims(grammar: &Grammar) -> HashMap<String, Claim> {
    let of_rule = |rule| if is_weak(rule) { Strength::Weak } else { Strength::Strong };
    let of_token = |token: &Token| match token.body {
        TokenBody::Defined(_) => Strength::Strong,
        TokenBody::Alias(_) => Strength::Alias,
        TokenBody::Declared | TokenBody::External => Strength::Weak,
    };
    let rules = grammar.rules.iter().map(|rule| (&rule.name, of_rule(rule)));
    let tokens = grammar.tokens.iter().map(|token| (&token.name, of_token(token)));
    let claim =
        |(name, strength): (&Name, _)| (name.text.clone(), Claim { span: name.span, strength });
    rules.chain(tokens).map(claim).collect()
}

fn is_weak(rule: &Rule) -> bool {
    let is_prose = |item: &Expr| matches!(item.kind, ExprKind::Ref(Reference::Prose { .. }));
    let is_only_prose = match &rule.alternatives[..] {
        [only] => matches!(&only.items[..], [item] if is_prose(item)),
        _ => false,
    };
    is_only_prose || !matches!(rule.kind, RuleKind::Written)
}

/// Adds an import to the earlier ones. `overridden` are the names that the importer defines.
fn merge(
    all: &mut Grammar,
    mut import: Grammar,
    place: Span,
    overridden: &HashSet<String>,
) -> Result<(), Diagnostic> {
    if all.rules.is_empty() {
        all.starts = starts_of(&import);
    }
    extension::merge(all, &mut import);
    let (earlier, later) = (claims(all), claims(&import));
    for name in import.defined_names() {
        if let Some(first) = earlier.get(&name.text)
            && first.strength == Strength::Strong
            && later[&name.text].strength == Strength::Strong
            && first.span.file != name.span.file
            && !overridden.contains(&loosely(&name.text))
            && !alike::definitions(&name.text, all, &import)
        {
            return Err(Diagnostic::error(place, format!("two imports define `{}`", name.text))
                .related(first.span, "here")
                .related(name.span, "and here")
                .help("define it in the importing file, which overrides both"));
        }
    }
    let later_wins = |name: &Name| match (earlier.get(&name.text), later.get(&name.text)) {
        (Some(earlier), Some(later)) => later.strength > earlier.strength,
        (_, later) => later.is_some(),
    };
    all.rules.retain(|rule| !later_wins(&rule.name));
    all.tokens.retain(|token| !later_wins(&token.name));
    all.rules.extend(import.rules.into_iter().filter(|rule| later_wins(&rule.name)));
    all.tokens.extend(import.tokens.into_iter().filter(|token| later_wins(&token.name)));
    all.skips.append(&mut import.skips);
    if !alike::levels(&all.precedence, &import.precedence) {
        all.precedence.append(&mut import.precedence);
    }
    all.soft_keywords.append(&mut import.soft_keywords);
    all.splits.append(&mut import.splits);
    all.start_modes.append(&mut import.start_modes);
    all.all_contextual = all.all_contextual.or(import.all_contextual);
    all.contextual.append(&mut import.contextual);
    all.keyword_tokens.append(&mut import.keyword_tokens);
    all.leaves.append(&mut import.leaves);
    all.semantics.append(import.semantics);
    all.table.is_for_yacc |= import.table.is_for_yacc;
    all.table.lr_type = all.table.lr_type.max(import.table.lr_type);
    all.is_ordered |= import.is_ordered;
    all.has_ordered_tokens |= import.has_ordered_tokens;
    all.has_ordered_choices |= import.has_ordered_choices;
    all.scanning.append(import.scanning);
    all.ignores_whitespace |= import.ignores_whitespace;
    Ok(())
}

/// The start rules that a grammar declares, or else the one that its notation implies, if any.
fn starts_of(grammar: &Grammar) -> Vec<Name> {
    if !grammar.starts.is_empty() {
        return grammar.starts.clone();
    }
    let names = grammar.rules.iter().map(|rule| &rule.name);
    let usual = names.filter(|name| Some(name.text.as_str()) == grammar.conventions.usual_start);
    usual.take(1).cloned().collect()
}

/// Gives each of the importer's definitions the spelling of the imported name that it stands for.
fn adopt_spellings(own: &mut Grammar, imported: &Grammar) {
    let spellings: HashMap<_, _> =
        imported.defined_names().map(|name| (loosely(&name.text), &name.text)).collect();
    let rules = own.rules.iter_mut().map(|rule| &mut rule.name);
    for name in rules.chain(own.tokens.iter_mut().map(|token| &mut token.name)) {
        if let Some(spelling) = spellings.get(&loosely(&name.text)) {
            name.text.clone_from(spelling);
        }
    }
}

fn mentioned_names(grammar: &mut Grammar) -> HashSet<String> {
    let mut mentioned = HashSet::new();
    grammar.walk_mut(&mut |expr| {
        if let Some(name) = expr.used_name() {
            mentioned.insert(loosely(name));
        }
    });
    mentioned
}

/// Whether `own` overrides `other`. Two definitions in one file are a mistake, reported later.
fn overrides(own: &Name, other: &Name) -> bool {
    own.text == other.text && own.span.file != other.span.file
}

/// What the new declaration leaves unsaid stays as the import has it.
fn override_with_token(all: &mut Grammar, mut token: Token) {
    let rule = all.rules.extract_if(.., |rule| overrides(&token.name, &rule.name)).next();
    let earlier = all.tokens.extract_if(.., |other| overrides(&token.name, &other.name)).next();
    all.leaves.retain(|leaf| loosely(&leaf.text) != loosely(&token.name.text));
    all.semantics.forget(&token.name.text);
    if let Some(imported) = rule.map(Token::from).or(earlier) {
        if let TokenBody::Declared = token.body {
            token.body = imported.body;
            // Its place in the importer decides which of two tokens wins a tie.
            match &mut token.body {
                TokenBody::Defined(body) => body.span = token.name.span,
                TokenBody::Alias(alias) => alias.span = token.name.span,
                TokenBody::Declared | TokenBody::External => {}
            }
        }
        token.tier = imported.tier;
        if token.context.modes.is_empty() {
            token.context.modes = imported.context.modes;
        }
        if token.context.effects.is_empty() {
            token.context.effects = imported.context.effects;
        }
    }
    all.tokens.push(token);
}

/// Gives back the rules that neither override nor complete anything of the imports.
fn override_with_rules(
    all: &mut Grammar,
    rules: Vec<Rule>,
    mentioned: &HashSet<String>,
) -> Vec<Rule> {
    let mut new_rules = Vec::new();
    for rule in rules {
        all.tokens.retain(|token| !overrides(&rule.name, &token.name));
        match all.rules.iter().position(|other| overrides(&rule.name, &other.name)) {
            Some(place) => all.rules[place] = rule,
            None if mentioned.contains(&loosely(&rule.name.text)) => all.rules.push(rule),
            None => new_rules.push(rule),
        }
    }
    new_rules
}

fn spells_token(rule: &Rule, grammar: &Grammar) -> bool {
    let is_use = |expr: &Expr| expr.used_name() == Some(&rule.name.text);
    grammar.lexical_bodies().any(|body| body.find(&is_use).is_some())
}
