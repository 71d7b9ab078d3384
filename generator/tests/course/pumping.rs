//! The pumping lemmas.

use crate::samples;
use crate::support::coverage::Coverage;
use crate::support::seeds;
use naur_generator::Pumping;

#[test]
fn each_split_pumps() {
    let mut splits = Coverage::new("words that are split", 0.4);
    for (seed, mut rng) in seeds(80) {
        let sample = samples::any(&mut rng);
        let grammar = sample.grammar();
        let parser = grammar.compile().unwrap();
        let outside = samples::all_words().find(|word| !sample.words.contains(word));
        assert!(outside.is_none_or(|word| grammar.pump(&word).unwrap() == Pumping::NoWord));
        for word in sample.words.iter().rev().take(3) {
            for pumping in [grammar.pump(word), grammar.pump_context_free(word)] {
                let [u, v, w, x, y] = match pumping.unwrap() {
                    Pumping::Regular { parts: [x, y, z], states, .. } => {
                        assert!(x.len() + y.len() <= states);
                        [x, y, String::new(), String::new(), z]
                    }
                    Pumping::ContextFree { parts, .. } => parts,
                    other => {
                        assert_eq!(other, Pumping::TooShort, "seed {seed}: {word}");
                        splits.record(seed, false);
                        continue;
                    }
                };
                splits.record(seed, true);
                assert!(!v.is_empty() || !x.is_empty());
                assert_eq!(format!("{u}{v}{w}{x}{y}"), *word);
                for count in [0, 2, 3] {
                    let pumped = format!("{u}{}{w}{}{y}", v.repeat(count), x.repeat(count));
                    assert!(
                        parser.validate(&pumped).is_ok(),
                        "seed {seed}: {pumped}\n{}",
                        sample.text
                    );
                }
            }
        }
    }
    splits.assert_floor();
}
