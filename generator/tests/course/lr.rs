//! The LR tables of a course, run as a student would run them.

use crate::support::coverage::Coverage;
use crate::support::seeds;
use crate::{read, samples};
use naur_generator::{Lookahead, LrMethod, Table};

const METHODS: [LrMethod; 4] = [LrMethod::Lr0, LrMethod::Slr, LrMethod::Lalr, LrMethod::Lr1];

fn has_conflict(table: &Table) -> bool {
    table.rows.iter().flat_map(|row| &row.1).any(|(_, cell)| cell.contains('/'))
}

/// The shifts and reductions that the printed table makes, and whether it accepts.
fn run(table: &Table, word: &str) -> (Vec<String>, bool) {
    let cell = |state: usize, column: &str| {
        table.rows[state]
            .1
            .iter()
            .find(|(at, _)| table.columns[*at] == column)
            .map(|it| it.1.as_str())
    };
    let mut input =
        word.chars().map(|letter| format!("\"{letter}\"")).chain(["$".to_owned()]).peekable();
    let mut stack = vec![0];
    let mut actions = Vec::new();
    loop {
        let Some(action) = cell(stack[stack.len() - 1], input.peek().unwrap()) else {
            return (actions, false);
        };
        let Ok(number) = action[1..].parse::<usize>() else { return (actions, true) };
        if action.starts_with('s') {
            actions.push(format!("shift {number}"));
            stack.push(number);
            input.next();
        } else {
            actions.push(format!("reduce {number}"));
            let words: Vec<_> =
                table.legend[number - 1].split(' ').filter(|&it| it != "ε").collect();
            stack.truncate(stack.len() + 3 - words.len());
            stack.push(cell(stack[stack.len() - 1], words[1]).unwrap().parse().unwrap());
        }
    }
}

#[test]
fn each_table_fits_just_its_class_and_each_trace_follows_it() {
    let mut usable = Coverage::new("tables without conflicts", 0.2);
    for (seed, mut rng) in seeds(150) {
        let mut body = || -> String {
            (0..rng.usize(..4))
                .map(|_| rng.choice("SABabcabc".chars().collect::<Vec<_>>()).unwrap())
                .collect()
        };
        let rules = ["S", "S", "A", "A", "B"].map(|rule| format!("{rule} -> {}ε\n", body()));
        let grammar = read("", &rules.concat());
        let (classes, parser) = (grammar.classify().unwrap(), grammar.compile());
        let (false, Ok(parser)) = (classes.is_empty(), parser) else { continue };
        let lr = classes.lr();
        let fits = [
            lr == Lookahead::Tokens(0),
            classes.is_slr(),
            classes.is_lalr(),
            matches!(lr, Lookahead::Tokens(0 | 1)),
        ];
        for (method, fits) in METHODS.into_iter().zip(fits) {
            let table = classes.lr_automaton(Some(method)).unwrap().table_with_items().unwrap();
            assert_eq!(has_conflict(&table), !fits, "seed {seed}\n{table}");
            usable.record(seed, fits);
            for word in samples::all_words().take(40).step_by(3).filter(|_| fits) {
                let (actions, accepts) = run(&table, &word);
                assert_eq!(accepts, parser.validate(&word).is_ok(), "seed {seed}: {word}\n{table}");
                let trace = parser.trace_lr(&word, Some(method)).unwrap();
                let traced = trace.lines().filter_map(|line| {
                    line.find("shift").or(line.find("reduce")).map(|at| &line[at..])
                });
                let traced: Vec<_> =
                    traced.map(|action| action.split(':').next().unwrap()).collect();
                assert_eq!(traced, actions, "seed {seed}: {word}\n{table}\n{trace}");
            }
        }
    }
    usable.assert_floor();
}

#[test]
fn lookaheads_are_merged_for_lalr() {
    let classes = read("", "S -> aAd | bBd | aBe | bAe\nA -> c\nB -> c").classify().unwrap();
    let [lalr, canonical] = [LrMethod::Lalr, LrMethod::Lr1]
        .map(|method| classes.lr_automaton(Some(method)).unwrap().table_with_items().unwrap());
    assert!(
        has_conflict(&lalr) && lalr.to_string().contains("A ::= \"c\" •,  \"d\" \"e\"\n"),
        "{lalr}"
    );
    assert!(!has_conflict(&canonical) && canonical.to_string().contains("A ::= \"c\" •,  \"d\"\n"));
    assert_eq!([lalr.rows.len(), canonical.rows.len()], [13, 14]);
}
