//! The machines, run from their tables.

mod brute_force;
mod cases;
mod chains;
mod charts;
mod choices;
mod classes;
mod conditions;
mod conflicts;
mod context;
mod depth;
mod forests;
mod incomplete;
mod large_tables;
mod leaves;
mod limits;
mod navigation;
mod normal_forms;
mod partial;
mod precedence;
mod printing;
mod pushdown;
mod recovery;
mod resolve_ordered;
mod resolve_yacc;
mod steering;
mod steering_at_scale;
#[path = "../support/mod.rs"]
mod support;
mod tokens;
mod trees;
mod trivia;
mod wording;

use naur_generator::{AutomatonUse, Engine, Error, Grammar, Options, Parser};
use support::model::{Model, rule_name};

const ENGINES: [Engine; 4] = [Engine::Auto, Engine::Ll, Engine::Lr, Engine::Glr];

fn options(engine: Engine, max_k: usize) -> Options {
    let mut options = Options::default();
    (options.engine, options.max_k) = (engine, max_k);
    if engine == Engine::Glr {
        options.automata = AutomatonUse::Never;
    }
    options
}

fn compile(file: &str, source: &str, engine: Engine, max_k: usize) -> Result<Parser, Error> {
    Grammar::from_text(file, source, &options(engine, max_k))?.compile()
}

fn read_model(model: &Model, engine: Engine, max_k: usize) -> Grammar {
    let mut options = options(engine, max_k);
    options.start = model.starts.iter().map(|&rule| rule_name(rule).to_owned()).collect();
    let source = model.source();
    Grammar::from_text(model.file_name(), &source, &options).expect(&source)
}

/// `None` if the engine does not apply.
fn compile_model(model: &Model, engine: Engine, max_k: usize) -> Option<Parser> {
    applicable(read_model(model, engine, max_k).compile(), engine, &model.source())
}

/// A parser for each engine that applies.
fn parsers(file: &str, source: &str) -> Vec<Parser> {
    let parser = |engine| applicable(compile(file, source, engine, 3), engine, source);
    ENGINES.into_iter().filter_map(parser).collect()
}

/// Whether one of the parsers has this engine.
fn has_engine(parsers: &[Parser], engine: Engine) -> bool {
    parsers.iter().any(|parser| parser.engine() == engine)
}

/// `None` if a deterministic engine refuses the grammar as beyond its class. Any other error panics.
fn applicable(parser: Result<Parser, Error>, engine: Engine, source: &str) -> Option<Parser> {
    let may_fail = matches!(engine, Engine::Ll | Engine::Lr);
    match parser {
        Ok(parser) => {
            assert!(engine == Engine::Auto || parser.engine() == engine, "{source}");
            Some(parser)
        }
        Err(error) if may_fail && error.to_string().contains("parser was found") => None,
        Err(error) => panic!("{engine}: {source}\n{error}"),
    }
}
