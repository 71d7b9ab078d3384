//! What a yacc file declares, and the grammar that this means.

use crate::diagnostic::Diagnostic;
use crate::docs::Docs;
use crate::expr::Name;
use crate::source::Span;
use crate::syntax::{
    Alternative, Atom, Conventions, Grammar, LastOperand, Operand, PrecedenceLevel, Preference,
    Rule, Scanning, TableDirectives, Token, TokenBody,
};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};

const CONVENTIONS: Conventions =
    Conventions { often_has_unused_rules: true, has_levels: true, ..Conventions::NONE };

#[derive(Default)]
pub(super) struct File {
    tokens: IndexMap<String, DeclaredToken>,
    /// The names and aliases of token 0, the end of the input.
    ends: HashSet<Atom>,
    pub(super) precedence: Vec<PrecedenceLevel>,
    pub(super) starts: Vec<Name>,
    rules: IndexMap<String, DeclaredRule>,
    /// For each alias of a character, as in `%token '+' "plus"`, that character.
    character_aliases: HashMap<Atom, Atom>,
    /// The places of the literals in single quotes, which are never aliases.
    pub(super) characters: HashSet<Span>,
    /// `%no-default-prec`
    pub(super) lacks_default_precedence: bool,
    pub(super) table: TableDirectives,
    pub(super) scanning: Scanning,
    /// naur's LALR(1) table may have other conflicts than the table that Bison builds.
    pub(super) may_differ_from_bison: bool,
    pub(super) merges: Vec<Span>,
    pub(super) predicates: Vec<Span>,
}

struct DeclaredToken {
    span: Span,
    alias: Option<Operand>,
}

struct DeclaredRule {
    span: Span,
    docs: String,
    productions: Vec<Production>,
}

pub(super) struct Production {
    pub(super) symbols: Vec<Operand>,
    pub(super) precedence: Option<Operand>,
    /// The operand of `%dprec`.
    pub(super) weight: Option<u32>,
    pub(super) span: Span,
}

impl File {
    pub(super) fn declare(&mut self, token: &Operand, number: Option<u32>, alias: Option<Operand>) {
        if number == Some(0) {
            self.ends.insert(token.atom.clone());
            if let Some(alias) = alias {
                self.ends.insert(alias.atom);
            }
        } else if let Atom::Name(name) = &token.atom {
            let new = DeclaredToken { span: token.span, alias: None };
            let declared = self.tokens.entry(name.clone()).or_insert(new);
            if alias.is_some() {
                declared.alias = alias;
            }
        } else if let Some(alias) = alias.filter(|_| self.characters.contains(&token.span)) {
            self.character_aliases.insert(alias.atom, token.atom.clone());
        }
    }

    /// A rule may be given in several parts.
    pub(super) fn add_rule(&mut self, name: Name, docs: String, productions: Vec<Production>) {
        let new = DeclaredRule { span: name.span, docs: String::new(), productions: Vec::new() };
        let rule = self.rules.entry(name.text).or_insert(new);
        if rule.docs.is_empty() {
            rule.docs = docs;
        }
        rule.productions.extend(productions);
    }

    pub(super) fn into_grammar(mut self, warnings: &mut Vec<Diagnostic>) -> Grammar {
        self.drop_error_productions(warnings);
        self.drop_ends(warnings);
        self.replace_aliases();
        let members = self.precedence.iter().flat_map(|level| &level.members);
        let ranked: HashSet<Atom> = members.map(|member| member.atom.clone()).collect();
        self.warn_of_unranked(&ranked, warnings);
        self.warn_of_code(warnings);
        let symbols = self.productions().flat_map(|production| &production.symbols);
        let used: HashSet<Atom> = symbols.map(|symbol| symbol.atom.clone()).collect();

        let mut grammar = Grammar::new(CONVENTIONS);
        for (name, DeclaredToken { span, alias }) in self.tokens {
            let atom = Atom::Name(name.clone());
            let body = match alias {
                Some(Operand { atom: Atom::Name(text) | Atom::Literal { text, .. }, span }) => {
                    TokenBody::Alias(Name::new(text, span))
                }
                // A name that only stands for a level of precedence is no token.
                None if ranked.contains(&atom) && !used.contains(&atom) => continue,
                None => TokenBody::Declared,
            };
            grammar.tokens.push(Token::new(Name::new(name, span), body));
        }
        for (name, DeclaredRule { span, docs, productions }) in self.rules {
            let alternative = |Production { symbols, precedence, weight, span }| Alternative {
                preference: Preference {
                    last_operand: LastOperand::default(),
                    lacks_precedence: precedence
                        .as_ref()
                        .map_or(self.lacks_default_precedence, |operand| {
                            !ranked.contains(&operand.atom)
                        }),
                    weight,
                },
                precedence: precedence.filter(|operand| ranked.contains(&operand.atom)),
                ..Alternative::new(symbols.iter().map(Operand::to_expr).collect(), span)
            };
            let alternatives = productions.into_iter().map(alternative).collect();
            grammar.rules.push(Rule {
                alternatives,
                docs: Docs::plain(docs),
                ..Rule::new(Name::new(name, span))
            });
        }
        grammar.precedence = self.precedence;
        grammar.scanning = self.scanning;
        grammar.table = TableDirectives { is_for_yacc: true, ..self.table };
        if self.may_differ_from_bison {
            grammar.table.expectations.clear();
        }
        grammar.starts = self.starts;
        if let ([], [first, ..]) = (&grammar.starts[..], &grammar.rules[..]) {
            grammar.starts.push(first.name.clone());
        }
        grammar
    }

    pub(super) fn productions(&self) -> impl Iterator<Item = &Production> {
        self.rules.values().flat_map(|rule| &rule.productions)
    }

    /// One warning for each operand of `%prec` that has no level.
    fn warn_of_unranked(&self, ranked: &HashSet<Atom>, warnings: &mut Vec<Diagnostic>) {
        let mut named = HashSet::new();
        for Operand { atom, span } in self.productions().flat_map(|it| &it.precedence) {
            if !ranked.contains(atom) && named.insert(atom) {
                let message =
                    format!("`{atom}` has no level, so this alternative has no precedence");
                let help = format!("declare it, as in `%precedence {atom}`");
                warnings.push(Diagnostic::warning(*span, message).help(help));
            }
        }
    }

    /// Code that would change the language or the trees is passed over like any other.
    fn warn_of_code(&self, warnings: &mut Vec<Diagnostic>) {
        if let Some(&first) = self.merges.first() {
            let message = "`%merge` has no effect: of several trees, naur picks one";
            let help = "`%dprec` says which, and `parse_all` gives them all";
            warnings.push(Diagnostic::warning(first, message).help(help));
        }
        if let Some(&first) = self.predicates.first() {
            let message = "the predicates `%?{ … }` have no effect: each counts as true";
            warnings.push(Diagnostic::warning(first, message));
        }
    }

    /// No valid text has the error token, or `YYUNDEF`, which stands for any unknown token.
    fn drop_error_productions(&mut self, warnings: &mut Vec<Diagnostic>) {
        let errors = ["error", "YYerror", "YYUNDEF"].map(|name| Atom::Name(name.to_owned()));
        let use_of_error = |production: &Production| {
            production
                .symbols
                .iter()
                .find(|symbol| errors.contains(&symbol.atom))
                .map(|symbol| symbol.span)
        };
        let uses: Vec<_> = self.productions().filter_map(use_of_error).collect();
        let Some(&first) = uses.iter().min() else { return };
        self.may_differ_from_bison = true;
        for rule in self.rules.values_mut() {
            rule.productions.retain(|production| use_of_error(production).is_none());
        }
        let message = format!("left out the alternatives that use `error`: {} in all", uses.len());
        let note = "they match no valid input; `parse_recovering` finds all errors without them";
        warnings.push(Diagnostic::warning(first, message).note(note));
    }

    /// The end of the input becomes the empty word.
    fn drop_ends(&mut self, warnings: &mut Vec<Diagnostic>) {
        self.ends.insert(Atom::Name("YYEOF".to_owned()));
        if let Some(early) = self.early_end() {
            let message =
                "read the end of the input as the empty word, though more can follow here";
            let help = "to keep the language, use it only where the input can end";
            warnings.push(Diagnostic::warning(early, message).help(help));
        }
        let ends = std::mem::take(&mut self.ends);
        self.scanning.ends = ends.iter().map(Atom::to_string).collect();
        for production in self.rules.values_mut().flat_map(|rule| &mut rule.productions) {
            let length = production.symbols.len();
            production.symbols.retain(|symbol| !ends.contains(&symbol.atom));
            self.may_differ_from_bison |= production.symbols.len() < length;
        }
    }

    /// A use of the end of the input after which the rules let more come.
    fn early_end(&self) -> Option<Span> {
        let is_end = |symbol: &Operand| self.ends.contains(&symbol.atom);
        // The symbols that something can follow, and for each rule the symbols that end it.
        let mut followed = Vec::new();
        let mut endings: HashMap<&str, Vec<&Operand>> = HashMap::new();
        for (name, rule) in &self.rules {
            for Production { symbols, .. } in &rule.productions {
                let last = symbols.iter().rposition(|symbol| !is_end(symbol)).unwrap_or(0);
                followed.extend(&symbols[..last]);
                endings.entry(name).or_default().extend(&symbols[last..]);
            }
        }
        while let Some(symbol) = followed.pop() {
            if is_end(symbol) {
                return Some(symbol.span);
            }
            if let Atom::Name(name) = &symbol.atom {
                followed.extend(endings.remove(name.as_str()).unwrap_or_default());
            }
        }
        None
    }

    /// An alias stands for its token, even after an importer has given that another text.
    fn replace_aliases(&mut self) {
        let mut tokens_by_alias = std::mem::take(&mut self.character_aliases);
        for (name, token) in &self.tokens {
            if let Some(alias) = &token.alias {
                tokens_by_alias.insert(alias.atom.clone(), Atom::Name(name.clone()));
            }
        }
        let members = self.precedence.iter_mut().flat_map(|level| &mut level.members);
        let productions = self.rules.values_mut().flat_map(|rule| &mut rule.productions);
        let symbols = productions.flat_map(|it| it.symbols.iter_mut().chain(&mut it.precedence));
        for symbol in members.chain(symbols) {
            if let Some(token) = tokens_by_alias.get(&symbol.atom)
                && !self.characters.contains(&symbol.span)
            {
                symbol.atom = token.clone();
            }
        }
    }
}
