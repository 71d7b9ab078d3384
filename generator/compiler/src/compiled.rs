//! A grammar with its lexer and its machine.

use crate::blind;
use crate::cfg::{Cfg, Literals, Lowered};
use crate::class::check_requirement;
use crate::conflict;
use crate::diagnostic::{Diagnostic, Errors, Severity};
use crate::engine;
use crate::grammar::{Grammar, Name};
use crate::lexer::modes::{Lexers, Modes};
use crate::lexer::{Lexer, place_literals, warn_of_spelled_words};
use crate::machine::Machine;
use crate::machine::tables::{
    DescriptionTables, LlTables, LrTables, RewrittenTables, ShortcutTables, SymbolTables,
};
use crate::options::{Engine, Options, Resolve};
use crate::steering::{self, Scanning, SkipTables, Steering};
use naur_runtime::v1::{self, Lexeme, Names};
use naur_runtime::{TokenKind, v2};

/// Everything that the table drivers run and that the emitter writes.
#[derive(Clone, Debug)]
pub struct Compiled {
    pub lowered: Lowered,
    /// The part of `lowered.cfg` that some parse uses.
    pub useful: Cfg,
    /// The lexer of the mode `main`, which tries all its tokens everywhere.
    pub lexer: Lexer,
    pub modes: Modes,
    pub steering: Option<Steering>,
    pub skips: Option<SkipTables>,
    pub machine: Machine,
    /// It is never `Auto`.
    pub resolve: Resolve,
    /// The productions whose order is not just their place.
    pub orders: Vec<(u32, v2::Order)>,
    pub symbols: SymbolTables,
    pub descriptions: DescriptionTables,
    pub lr: LrTables,
    pub ll: Option<LlTables>,
    pub rewritten: Option<RewrittenTables>,
    pub warnings: Vec<Diagnostic>,
}

impl Compiled {
    /// Unless `needs_tokens` is set, a token with no definition is only a warning, and matches
    /// nothing.
    pub fn new(grammar: &Grammar, options: &Options, needs_tokens: bool) -> Result<Self, Errors> {
        let mut lowered = Lowered::new(grammar, Literals::Safe)?;
        place_literals(&mut lowered);
        lowered.mark_leaves(grammar);
        let undefined = undefined_tokens(
            &lowered.undefined,
            if needs_tokens { Severity::Error } else { Severity::Warning },
        );
        let useful = lowered.cfg.clone().without_useless();
        let mut warnings = lowered.warnings.clone();
        warnings.extend(warn_of_spelled_words(&lowered, &useful));
        let lexers = Lexers::new(&lowered, &mut warnings);
        let resolve = match options.resolve {
            Resolve::Auto if grammar.has_ordered_choices => Resolve::Ordered,
            Resolve::Auto => Resolve::Longest,
            given => given,
        };
        let mut settled = options.clone();
        settled.resolve = resolve;
        let machine = engine::choose(&lowered, &useful, &settled);

        let mut errors = Errors::new();
        match undefined {
            Some(error) if needs_tokens => errors.push(error),
            Some(warning) => warnings.push(warning),
            None => {}
        }
        if let Err(more) = &lexers {
            errors.extend_from_slice(more);
        }
        if let Err(error) = &machine {
            errors.push(error.clone());
        }
        if let Err(error) = check_requirement(grammar, options.require) {
            errors.push(error);
        }
        let (lexers, mut machine) = match (lexers, machine) {
            (Ok(lexers), Ok(machine)) if errors.is_empty() => (lexers, machine),
            _ => return Err(errors),
        };

        // An expression or a finite automaton has no rules to mend, and a DFA checks its words.
        let is_ruleless = grammar.conventions.is_finite_state && !machine.validators.is_empty();
        if options.engine != Engine::Glr
            && !is_ruleless
            && let Some(warning) = engine::general_warning(grammar, &machine, &lowered)
        {
            warnings.push(warning);
        }
        warnings.extend(engine::idle_dfa(&machine, options));
        warnings.extend(engine::idle_style(&machine, options));
        warnings.extend(engine::idle_choices(grammar, &machine, options.resolve));
        warnings.extend(engine::idle_laziness(&useful, resolve));
        warnings.extend(conflict::idle_precedence(grammar, &lowered, &useful, &machine.lr));
        warnings.extend(conflict::wrong_expectations(grammar, &lowered, &machine.lr));
        let mut steering = None;
        if Steering::is_needed(&lowered) {
            steering::split_states(&mut machine, &lowered, &lexers.token_sets, options);
            steering = Some(Steering::new(&lowered, &lexers, &machine)?);
        }
        let mut lr = LrTables::new(&machine.lr, machine.loops);
        let mut rewritten = machine.rewritten.as_ref().map(RewrittenTables::new);
        let parsing_tables = rewritten.as_mut().map_or(&mut lr, |rewritten| &mut rewritten.lr);
        let states = steering.iter().flat_map(|steering| steering.states.iter());
        parsing_tables.contexts = states.map(|(context, _)| context.0).collect();
        let can_loop = parsing_tables.loops != v1::Loops::None;
        if machine.ll.is_none() && machine.automata.parser.is_none() && !can_loop {
            parsing_tables.shortcuts = ShortcutTables::new(machine.parsing_table());
        }
        let context = |goal, body, step| Some(steering.as_ref()?.site(goal, body, step)?.context.0);
        let mut symbols = SymbolTables::new(&lowered, machine.automata.chains.clone());
        let descriptions =
            DescriptionTables::new(grammar, &lowered, &machine.lr.automaton, &mut symbols);
        let skips = SkipTables::new(&lowered, &lexers.token_sets, &mut symbols)?;
        let orders = useful.productions.ids().map(|id| (id.0, useful.order(id)));
        let orders = orders.filter(|&(_, order)| order != v2::Order::Plain).collect();
        let mut compiled = Self {
            resolve,
            orders,
            symbols,
            descriptions,
            lr,
            ll: machine.ll.as_ref().map(|parser| LlTables::new(parser, &context)),
            rewritten,
            lowered,
            useful,
            lexer: lexers.main,
            modes: lexers.modes,
            steering,
            skips,
            machine,
            warnings,
        };
        let Self { lowered, machine, .. } = &compiled;
        let scan = |text: &str| compiled.lexemes(text, options);
        let more = blind::warnings(lowered, &lexers.token_sets, &machine.lr, &scan);
        compiled.warnings.extend(more);
        Ok(compiled)
    }

    /// What the runtime's table drivers run.
    pub fn tables(&self, options: &Options) -> v1::Machine<'_> {
        let limits =
            v1::Limits::new(options.max_memory, options.limit_scale as u64, options.max_depth);
        let mut machine =
            v1::Machine::new(self.symbols.symbols(), self.lexer.tables(), self.lr.borrow())
                .with_context(&self.modes)
                .with_descriptions(self.descriptions.borrow())
                .with_limits(limits);
        if self.lowered.is_exact {
            machine = machine.with_exact_lexer();
        }
        if let Some(steering) = &self.steering {
            machine = machine.with_steering(steering.borrow());
        }
        if self.resolve == Resolve::Ordered {
            machine = machine.with_ordered_choice().with_orders(&self.orders);
        }
        match (&self.ll, &self.rewritten) {
            (Some(ll), _) => machine.with_ll(ll.borrow()),
            (_, Some(rewritten)) => machine.with_rewritten(rewritten.borrow()),
            _ => machine,
        }
    }

    /// Cuts a text into tokens. The last is the end of the input, or text that is no token.
    pub fn lexemes(&self, text: &str, options: &Options) -> Vec<Lexeme> {
        let tables = self.tables(options);
        let mut scanner: Box<dyn v2::Scanner> = match self.steering {
            Some(_) => Box::new(tables.shadow(v1::Start(0))),
            None => Box::new(tables.scanner()),
        };
        let mut scan =
            |at| scanner.next_token(v2::Input::of_text(text), at, v2::ParserState::UNKNOWN);
        let first = scan(0);
        let next = |last: &Lexeme| {
            (!matches!(last.kind, TokenKind::END | TokenKind::INVALID)).then(|| scan(last.end))
        };
        std::iter::successors(Some(first), next).collect()
    }

    pub fn scanning(&self) -> Scanning {
        self.steering.as_ref().map_or(Scanning::Blind, |steering| steering.scanning)
    }

    /// Whether the tokens of a text depend on what the parser can take.
    pub fn asks_parser(&self) -> bool {
        self.steering.as_ref().is_some_and(|steering| steering.asks_parser)
    }

    /// Why the grammar got its engine, in one line.
    pub fn reason(&self) -> String {
        engine::reason(&self.machine)
    }

    /// The engine that `validate` runs.
    pub fn engine(&self) -> Engine {
        if self.machine.validators.is_empty() { self.machine.engine } else { Engine::Dfa }
    }
}

fn undefined_tokens(names: &[Name], severity: Severity) -> Option<Diagnostic> {
    let first = names.first()?;
    let mut error = match names.len() {
        1 => Diagnostic::error(first.span, format!("the token `{}` has no definition", first.text)),
        count => {
            let names: Vec<_> = names.iter().map(|name| name.text.as_str()).collect();
            let lines: Vec<_> = names.chunks(8).map(|line| line.join(", ")).collect();
            let listed = if severity == Severity::Error {
                lines.join(",\n")
            } else {
                format!("{}{}", lines[0], if lines.len() > 1 { ", …" } else { "" })
            };
            Diagnostic::error(first.span, format!("{count} tokens have no definition")).note(listed)
        }
    };
    error.severity = severity;
    Some(error.help(format!(
        "parsing needs `%token {name} ::= r\"…\";`, \
         which may stand in a `.naur` file that has `%import` of this one; \
         or give `--token '{name}=PATTERN'`, or `--import` with a lex file",
        name = first.text
    )))
}
