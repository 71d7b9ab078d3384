//! Pictures: what they show, and that no two states overlap.

use crate::support::seeds;
use crate::{read, samples};
use naur_generator::Picture;

#[test]
fn states_keep_apart() {
    for (seed, mut rng) in seeds(40) {
        let grammar = [samples::regular, samples::pushdown][rng.usize(..2)](&mut rng).grammar();
        let svg = Picture::of_automaton(&grammar).unwrap().to_svg().unwrap();
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "seed {seed}");
        let numbers = |line: &str| {
            Vec::from_iter(
                line.split('"')
                    .skip(1)
                    .step_by(2)
                    .take(4)
                    .map(|number| number.parse::<f64>().unwrap()),
            )
        };
        let states: Vec<_> =
            svg.lines().filter(|line| line.starts_with("<ellipse")).map(numbers).collect();
        assert!(grammar.automaton().is_none_or(|automaton| automaton.states == states.len()));
        for (at, one) in states.iter().enumerate() {
            assert!(
                states[..at].iter().all(|other| (0..2)
                    .any(|axis| (one[axis] - other[axis]).abs() > one[axis + 2] + other[axis + 2])),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_forest_shares_what_its_trees_have_in_common() {
    let parser = read("", "E -> E+E | a").compile().unwrap();
    let dot = Picture::of_forest(&parser.parse_all("a+a+a").unwrap()).unwrap().to_dot();
    assert_eq!(
        ["label=\"E\"", "shape=box", "shape=point"].map(|part| dot.matches(part).count()),
        [6, 5, 2]
    );
    let many = parser
        .parse_all(&vec!["a"; 40].join("+"))
        .map(|forest| Picture::of_forest(&forest).map(drop));
    assert!(many.unwrap().unwrap_err().to_string().contains("limited to"));
}

#[test]
fn the_lr_automaton_shows_items_and_conflicts() {
    let dot =
        Picture::of_lr_automaton(&read("", "E -> E+E | a").classify().unwrap()).unwrap().to_dot();
    assert!(dot.contains(r#"4: conflict on \"+\"\lE → E • \"+\" E\lE → E \"+\" E •\l"#), "{dot}");
}

#[test]
fn names_stay_text() {
    let grammar = read("g.naur", r#"%skip " "; s ::= "<b>&" "\"\\" "if" r"[a-z]+";"#);
    let parser = grammar.compile().unwrap();
    let pictures = [
        Picture::of_lexer(&parser).unwrap(),
        Picture::of_lr_automaton(&grammar.classify().unwrap()).unwrap(),
        Picture::of_tree(&parser.parse("<b>& \"\\ if x").unwrap()),
    ];
    for svg in pictures.map(|picture| picture.to_svg().unwrap()) {
        assert!(
            svg.contains("&lt;b&gt;&amp;") && !svg.contains("<b>") && svg.contains("if"),
            "{svg}"
        );
    }
}

#[test]
fn in_a_dense_dfa_no_edge_grazes_a_state() {
    const CLEARANCE: f64 = 5.0;
    for (seed, mut rng) in seeds(40) {
        let count = rng.usize(3..=12);
        let mut text = String::from("start: q0\nfinal: q1\n");
        for (from, letter) in (0..count).flat_map(|from| "abcd".chars().map(move |it| (from, it))) {
            text += &format!("δ(q{from}, {letter}) = q{}\n", rng.usize(..count));
        }
        let svg = Picture::of_automaton(&read("g.fa", &text)).unwrap().to_svg().unwrap();
        let numbers = |text: &str| -> Vec<f64> {
            text.split([' ', '"', 'M', 'C']).filter_map(|word| word.parse().ok()).collect()
        };
        let states: Vec<_> =
            svg.lines().filter(|it| it.starts_with("<ellipse")).map(numbers).collect();
        let is_near = |state: &[f64], [x, y]: [f64; 2], margin: f64| {
            ((x - state[0]) / (state[2] + margin)).hypot((y - state[1]) / (state[3] + margin)) < 1.0
        };
        for line in svg.lines().filter(|line| line.starts_with("<path")) {
            let path = numbers(line.split('"').nth(1).unwrap());
            let points = path.as_chunks::<2>().0;
            let ends = [points[0], points[points.len() - 1]];
            for curve in points.windows(4).step_by(3) {
                for t in (0..=40).map(|step| f64::from(step) / 40.0) {
                    let s = 1.0 - t;
                    let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
                    let point =
                        [0, 1].map(|axis| (0..4).map(|at| weights[at] * curve[at][axis]).sum());
                    for state in &states {
                        let is_own = ends.iter().any(|&end| is_near(state, end, 1.0));
                        let margin = if is_own { -1.0 } else { CLEARANCE };
                        assert!(!is_near(state, point, margin), "seed {seed}: {line}\n{state:?}");
                    }
                }
            }
        }
    }
}
