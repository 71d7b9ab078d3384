//! Pushdown automata against the general engine, which other tests hold against brute force.

use crate::support::coverage::Coverage;
use crate::support::published::Published;
use crate::support::seeds;
use crate::trees;
use naur_generator::{AutomatonUse, Engine, Grammar, Options, Parser};
use naur_runtime::TokenKind;
use naur_runtime::v1::{Failure, Gap, Mark, Production, Shape, Sink};

fn compile(source: &str, automata: AutomatonUse) -> Parser {
    let mut options = Options::default();
    (options.engine, options.automata) = (Engine::Glr, automata);
    Grammar::from_text("g.naur", source, &options).expect(source).compile().expect(source)
}

/// The reductions that actions and typed views can tell apart.
struct Log<'a> {
    parser: &'a Parser,
    reductions: Vec<String>,
}

impl Sink for Log<'_> {
    fn mark(&self, next_start: usize) -> Mark {
        next_start
    }

    fn token(&mut self, _: TokenKind, _: usize, _: usize) {}

    fn reduce(&mut self, production: Production, mark: Mark, gap: Gap) -> Result<(), Failure> {
        match self.parser.shape(production) {
            Shape::Node | Shape::Group => {
                self.reductions.push(format!("{} {mark}..{}", production.0, gap.last_end));
            }
            Shape::Leaf | Shape::Pass | Shape::AllItems => {}
            shape => self.reductions.push(format!("{shape:?} {}", gap.last_end)),
        }
        Ok(())
    }
}

fn reductions(parser: &Parser, text: &str) -> Option<Vec<String>> {
    let mut log = Log { parser, reductions: Vec::new() };
    parser.report_to(text, &mut log).then_some(log.reductions)
}

#[test]
fn automata_give_the_trees_of_the_general_engine() {
    let mut built = Coverage::new("grammars whose automaton is built", 0.6);
    let mut nested = Coverage::new("texts that an automaton takes with brackets in brackets", 0.02);
    let mut ambiguous = Coverage::new("ambiguous texts that an automaton takes", 0.15);
    for (seed, mut rng) in seeds(200) {
        let grammar = Published::random(&mut rng);
        let source = grammar.source();
        let general = compile(&source, AutomatonUse::Never);
        let parsers = [AutomatonUse::Auto, AutomatonUse::Lazy].map(|it| compile(&source, it));
        let is_built = parsers[0].reason().contains("-state automaton follows");
        built.record(seed, is_built);
        for text in (0..20).map(|_| grammar.text(&mut rng)) {
            let case = format!("seed {seed} on {text:?}:\n{source}");
            let forest = general.parse_all(&text).ok().filter(|_| is_built);
            nested.record(seed, forest.is_some() && text.contains("(("));
            ambiguous.record(seed, forest.is_some_and(|forest| !forest.ambiguities().is_empty()));
            let wanted = general.parse(&text);
            for parser in &parsers {
                assert_eq!(parser.validate(&text).is_ok(), wanted.is_ok(), "{case}");
                let tree = parser.parse(&text);
                assert_eq!(format!("{tree:?}"), format!("{wanted:?}"), "{case}");
                tree.inspect(|tree| trees::check_consistent(tree, &case)).ok();
                assert_eq!(reductions(parser, &text), reductions(&general, &text), "{case}");
            }
        }
    }
    for coverage in [built, nested, ambiguous] {
        coverage.assert_floor();
    }
}

#[test]
fn nesting_of_any_depth_goes_on_the_stack() {
    // Both alternatives of `items` begin alike, so each context has two holes.
    let source = r#"v ::= ws "[" items? "]" ws | "x"; items ::= v "," items | v; ws ::= " "*;"#;
    let text = format!("{}[]{}", " [x,".repeat(20_000), " ]".repeat(20_000));
    let general = compile(source, AutomatonUse::Never);
    for automata in [AutomatonUse::Auto, AutomatonUse::Lazy] {
        let parser = compile(source, automata);
        assert!(parser.reason().contains("automaton"), "{}", parser.reason());
        assert!(reductions(&parser, &text).unwrap() == reductions(&general, &text).unwrap());
        assert!(parser.validate(&text[2..]).is_err());
    }
}

#[test]
fn ambiguity_in_a_regular_part_takes_linear_work() {
    let parser = compile(r#"s ::= ("a"* " "*)* ("(" s ")")?;"#, AutomatonUse::Auto);
    let text = format!("{0}({0})", "aa a  ".repeat(50_000));
    assert!(parser.validate(&text).is_ok());
    assert_eq!(parser.parse(&text).unwrap().root().children().count(), 300_003);
}

#[test]
fn a_parse_that_needs_too_many_states_goes_to_the_general_engine() {
    let parser = compile(r#"s ::= any* "a" any{20}; any ::= "a" | "b";"#, AutomatonUse::Auto);
    assert!(parser.reason().contains("each parse builds"), "{}", parser.reason());
    let mut rng = fastrand::Rng::with_seed(1);
    let noise: String = (0..40_000).map(|_| if rng.bool() { 'a' } else { 'b' }).collect();
    assert!(parser.parse(&format!("{noise}a{}", "b".repeat(20))).is_ok());
    assert!(parser.validate(&format!("{noise}{}", "b".repeat(21))).is_err());
}

#[test]
fn the_style_code_gets_a_warning_where_the_automaton_needs_tables() {
    let warnings = |source: &str| {
        let mut options = Options::default();
        (options.engine, options.style) = (Engine::Glr, naur_generator::Style::Code);
        let parser = Grammar::from_text("g.abnf", source, &options).unwrap().compile().unwrap();
        parser.warnings().iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(warnings("s = *ALPHA *ALPHA\n"), "");
    assert!(warnings("s = *ALPHA *ALPHA \"=\" 300DIGIT\n").contains("is too large for code"));
    assert!(warnings("s = *ALPHA *ALPHA %xE9\n").contains("tells non-ASCII characters apart"));
}
