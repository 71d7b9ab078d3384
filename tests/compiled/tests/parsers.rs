//! Compiled parsers against their right answers, and against the table drivers, which the
//! generator's tests hold against brute force.

#[path = "../../../generator/tests/support/coverage.rs"]
mod coverage;
#[path = "../build/flags.rs"]
mod flags;
#[allow(dead_code)]
#[path = "../../../generator/tests/support/steered/samples.rs"]
mod samples;

use coverage::Coverage;
use naur::Visit;
use naur_compiled_tests::{CASES, Case, Log};
use naur_generator::{Grammar, Parser};
use std::path::PathBuf;

fn group(name: &str) -> Vec<&'static Case> {
    let cases: Vec<_> = CASES.iter().filter(|case| case.group == name).collect();
    assert!(!cases.is_empty() && cases.iter().all(|case| !case.parsers.is_empty()));
    cases
}

fn named(name: &str) -> (&'static Case, Parser) {
    let case = CASES.iter().find(|case| case.name == name).expect(name);
    (case, reference(case))
}

fn reference(case: &Case) -> Parser {
    Grammar::read(case.path, &flags::options(case.flags)).unwrap().compile().unwrap()
}

fn check(case: &Case, reference: &Parser, text: &str, verdict: Option<bool>) {
    let wanted = reference.parse(text).map_err(|error| error.to_string());
    let place =
        |machine: &str| format!("{} ({}), {machine}, on {:.200?}", case.name, case.path, text);
    assert!(
        verdict.is_none_or(|verdict| verdict == wanted.is_ok()),
        "{}: {wanted:?}",
        place("tables")
    );
    let mut values = Vec::new();
    for parser in case.parsers {
        if text.len() < 100 {
            assert_eq!(
                format!("{:?}", (parser.tokens)(text)),
                format!("{:?}", Vec::from_iter(reference.tokens(text))),
                "{}",
                place(parser.machine)
            );
        }
        let mut log = Log::default();
        let outcomes =
            ((parser.validate)(text), (parser.parse)(text), (parser.act)(&mut log, text));
        if let Some(act_recovering) = parser.act_recovering {
            let evaluated = act_recovering(&mut Log::default(), text);
            assert_eq!(
                evaluated.errors,
                (parser.recover)(text).errors,
                "{}",
                place(parser.machine)
            );
            if let Ok(value) = outcomes.2 {
                assert_eq!(evaluated.value, Some(value), "{}", place(parser.machine));
            }
        }
        match (outcomes, &wanted) {
            ((Ok(()), Ok(tree), Ok(value)), Ok(wanted)) => {
                let describe = |visit| match visit {
                    Visit::Enter(_) => None,
                    Visit::Leave(node) | Visit::Token(node) => {
                        Some((node.name(), node.alternative(), node.span()))
                    }
                };
                assert!(
                    tree.walk().map(describe).eq(wanted.walk().map(describe)),
                    "{}: {tree:?}",
                    place(parser.machine)
                );
                let completed = wanted.walk().filter_map(|visit| {
                    if let Visit::Leave(node) = visit { Some(node.span()) } else { None }
                });
                assert!(completed.eq(log.0), "{}", place(parser.machine));
                values.push(value);
                if text.len() < 100 {
                    let count = |forest: naur::Forest| forest.count();
                    assert_eq!(
                        (parser.parse_all)(text).map(count).ok(),
                        reference.parse_all(text).map(count).ok(),
                        "{}",
                        place(parser.machine)
                    );
                }
            }
            ((Err(first), Err(second), Err(third)), Err(wanted)) => {
                if matches!(case.group, "random" | "steered" | "context") {
                    assert_eq!(
                        format!("{:?}", (parser.recover)(text)),
                        format!("{:?}", reference.parse_recovering(text)),
                        "{}",
                        place(parser.machine)
                    );
                }
                assert_eq!(
                    [first, second, third].map(|error| error.to_string()),
                    [wanted.as_str(); 3],
                    "{}",
                    place(parser.machine)
                );
            }
            (outcomes, _) => {
                panic!("{}: {outcomes:?} instead of {wanted:?}", place(parser.machine))
            }
        }
    }
    assert!(values.windows(2).all(|pair| pair[0] == pair[1]), "{}", place("actions"));
}

/// The build leaves out cases that no parser can be generated for, so `least` is how many must be left.
fn check_group(name: &str, least: usize) {
    let cases = group(name);
    assert!(cases.len() >= least, "only {} cases", cases.len());
    for case in cases {
        assert!(!case.texts.is_empty(), "{} has no texts", case.name);
        let reference = reference(case);
        case.texts.iter().for_each(|&(text, verdict)| check(case, &reference, text, verdict));
    }
}

#[test]
fn course_grammars() {
    check_group("grammars", 55);
}

#[test]
fn automata() {
    check_group("automata", 8);
}

#[test]
fn lexing() {
    check_group("lexing", 11);
}

#[test]
fn notations() {
    check_group("notations", 26);
}

#[test]
fn pushdown_automata() {
    check_group("published", 1);
}

/// The engines find the spans in different ways, and the values of their actions must agree.
#[test]
fn spanned_items() {
    check_group("spanned", 1);
}

#[test]
fn random_grammars() {
    check_group("random", 1);
    let mut with_lr = Coverage::new("random grammars with an LR parser", 0.5);
    let mut accepted = Coverage::new("random texts that are accepted", 0.1);
    let mut rejected = Coverage::new("random texts that are rejected", 0.65);
    for (index, case) in (0..).zip(group("random")) {
        with_lr.record(index, !case.lr_is_refused);
        for (text, _) in case.texts {
            let is_accepted = (case.parsers[0].validate)(text).is_ok();
            accepted.record(index, is_accepted);
            rejected.record(index, !is_accepted);
        }
    }
    with_lr.assert_floor();
    accepted.assert_floor();
    rejected.assert_floor();
}

#[test]
fn random_grammars_with_resolve() {
    let is_resolved = |case: &Case| matches!(case.group, "ordered" | "yacc");
    let mut resolved = Coverage::new("random grammars that are compiled with `resolve`", 0.2);
    for (index, random) in (0..).zip(group("random")) {
        let is_twin = |case: &Case| case.name == random.name && is_resolved(case);
        resolved.record(index, CASES.iter().any(is_twin));
    }
    resolved.assert_floor();
    for case in CASES.iter().filter(|case| is_resolved(case)) {
        let reference = reference(case);
        case.texts.iter().for_each(|&(text, verdict)| check(case, &reference, text, verdict));
    }
}

#[test]
fn tokens_in_context() {
    check_group("context", 26);
    for case in group("context") {
        assert!(case.parsers.iter().any(|parser| parser.machine.ends_with("tables")));
        for parser in case.parsers {
            for &(text, sexpr) in case.trees {
                let tree = (parser.parse)(text).unwrap();
                assert_eq!(tree.sexpr(), sexpr, "{}, {}", case.name, parser.machine);
            }
        }
    }
}

#[test]
fn random_grammars_whose_tokens_need_context() {
    check_group("steered", 1);
    for (machine, floor) in [
        ("ll_code", 0.25),
        ("ll_tables", 0.25),
        ("lr_code", 0.25),
        ("lr_tables", 0.35),
        ("glr", 0.7),
    ] {
        let mut coverage = Coverage::new(format!("steered grammars with {machine}"), floor);
        for (index, case) in (0..).zip(group("steered")) {
            coverage.record(index, case.parsers.iter().any(|it| it.machine.starts_with(machine)));
        }
        coverage.assert_floor();
    }
}

#[test]
fn steering_with_many_tokens_and_deep_nesting() {
    check_group("scale", 2);
    assert!(group("scale").iter().all(|case| case.parsers[0].machine == "ll_code"));
}

/// A quadratic scanner would not finish.
#[test]
fn steering_through_long_texts() {
    for (case, long) in group("long").into_iter().zip(samples::long_texts()) {
        for parser in case.parsers {
            assert!((parser.validate)(&long.text).is_ok(), "{}, {}", case.name, parser.machine);
        }
    }
}

#[test]
fn a_large_lr_machine() {
    check_group("large", 1);
}

#[test]
fn rules_may_have_any_name() {
    let (case, reference) = named("names");
    check(case, &reference, "abcdefghij```*/", Some(true));
}

#[test]
fn a_million_levels_fit_a_small_stack() {
    const COUNT: usize = 1_000_000;
    let run = |case: &Case| {
        let (text, nodes) = match case.name {
            "brackets" => (format!("{}x{}", "(".repeat(COUNT), ")".repeat(COUNT)), COUNT + 1),
            _ => ("x".repeat(COUNT), COUNT),
        };
        for parser in case.parsers {
            (parser.validate)(&text).unwrap();
            assert_eq!((parser.parse)(&text).unwrap().sexpr().matches("(S").count(), nodes);
        }
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(move || group("depth").into_iter().for_each(run)).unwrap().join().unwrap();
}

#[test]
fn values_survive_the_move_from_the_call_stack_to_the_heap() {
    let (case, reference) = named("json");
    let text = format!("{}null{}", r#"[1, {"a": "b", "c":"#.repeat(3000), "}, 2]".repeat(3000));
    check(case, &reference, &text, Some(true));
    check(case, &reference, &text.replace("null", "nul"), Some(false));
}

fn corpus(folder: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("NAUR_CORPUS").expect("NAUR_CORPUS names the corpus"))
        .join(folder)
}

fn check_json_suite(name: &str) {
    let (case, reference) = named(name);
    let mut judged = 0;
    for entry in std::fs::read_dir(corpus("json/test_parsing")).unwrap() {
        let path = entry.unwrap().path();
        let verdict = match &path.file_name().unwrap().to_str().unwrap()[..2] {
            "y_" => Some(true),
            "n_" => Some(false),
            "i_" => None,
            _ => continue,
        };
        match String::from_utf8(std::fs::read(&path).unwrap()) {
            Ok(text) => check(case, &reference, &text, verdict),
            Err(_) => assert_ne!(verdict, Some(true)),
        }
        judged += usize::from(verdict.is_some());
    }
    assert!(judged > 280, "only {judged} files");
}

#[test]
#[ignore = "needs NAUR_CORPUS"]
fn corpus_json() {
    check_json_suite("json");
    check_json_suite("json.abnf");
}

fn check_verdicts(name: &str) {
    let (case, reference) = named(name);
    let expected = std::fs::read_to_string(corpus(name).join("expected.tsv")).unwrap();
    assert!(expected.lines().count() > 300);
    for line in expected.lines() {
        let [file, verdict, ..] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        match String::from_utf8(std::fs::read(corpus(name).join(file)).unwrap()) {
            Ok(text) => check(case, &reference, &text, Some(verdict == "accept")),
            Err(_) => assert_eq!(verdict, "reject", "{file}"),
        }
    }
}

#[test]
#[ignore = "needs NAUR_CORPUS"]
fn corpus_toml() {
    check_verdicts("toml");
}

#[test]
#[ignore = "needs NAUR_CORPUS"]
fn corpus_turtle() {
    check_verdicts("turtle");
}

#[test]
#[ignore = "needs NAUR_CORPUS"]
fn corpus_uri() {
    let (case, reference) = named("uri");
    // From RFC 3986, sections 1.1.2 and 3.
    let examples = "ftp://ftp.is.co.za/rfc/rfc1808.txt http://www.ietf.org/rfc/rfc2396.txt \
        ldap://[2001:db8::7]/c=GB?objectClass?one mailto:John.Doe@example.com \
        news:comp.infosystems.www.servers.unix tel:+1-816-555-1212 telnet://192.0.2.16:80/ \
        urn:oasis:names:specification:docbook:dtd:xml:4.1.2 foo://example.com:8042/over/there?name=ferret#nose";
    examples.split(' ').for_each(|uri| check(case, &reference, uri, Some(true)));
    ["", "1a:b", "a://[1:2]/", "a:%4", "a:b c"]
        .iter()
        .for_each(|uri| check(case, &reference, uri, Some(false)));
}

#[test]
#[ignore = "needs NAUR_CORPUS"]
fn corpus_http() {
    let (case, reference) = named("http");
    let request = "GET http://[::1]:80/a/b?c=%20 HTTP/1.1\r\nHost: example.com\r\n\r\nbody";
    check(case, &reference, request, Some(true));
    check(case, &reference, &request.replace("%20", "%2"), Some(false));
    check(case, &reference, "HTTP/1.1 200 OK\r\n\r\n", Some(true));
}

#[test]
#[ignore = "needs NAUR_CORPUS"]
fn corpus_c() {
    let (case, reference) = named("c99");
    let program = include_str!("../../grammars/preprocessed.c");
    check(case, &reference, program, Some(true));
    check(case, &reference, &program.replace("return 0;", "return 0"), Some(false));
}
