//! A grammar that passes each limit on how an LR parser is laid out in code: a ladder of operators
//! taller than the layers, a rule longer than states may nest, and a goto with many targets. Its
//! calls are left recursive through a second rule.

use fastrand::Rng;

const OPERATORS: &str = "+-*/%^&|~<>=?@#$";
const CONTEXTS: &str = "ABCDEFGHIJKLMNOPQRST";
const LONG: &str = "abcdefghijklmnopqrstuvwabcd";

pub fn source() -> String {
    let contexts = CONTEXTS.chars().map(|sign| format!("\"{sign}\" e0 \";\" | "));
    let long = LONG.chars().map(|sign| format!("\"{sign}\" "));
    let mut source = format!(
        "%skip \" \"; all ::= statement*; statement ::= {}{}e0? \";\";\n",
        String::from_iter(contexts),
        String::from_iter(long)
    );
    for (level, sign) in OPERATORS.chars().enumerate() {
        let next = level + 1;
        source += &format!("e{level} ::= e{level} \"{sign}\" e{next} | e{next};\n");
    }
    let last = OPERATORS.len();
    source
        + &format!(
            "e{last} ::= call | \"x\" | \"(\" e0 \")\"; call ::= e{last} \"[\" list<e0, \",\"> \"]\";"
        )
}

/// Texts of the language, every other one with a character missing.
pub fn texts() -> Vec<String> {
    let rng = &mut Rng::with_seed(1);
    let text = |round: usize| {
        let mut text = String::new();
        for _ in 0..3 {
            let head = if rng.u8(..8) == 0 { LONG.to_owned() } else { pick(CONTEXTS, rng) };
            text += &format!("{head}{};", expression(4, rng));
        }
        if round % 2 == 1 {
            text.remove(rng.usize(..text.len()));
        }
        text
    };
    (0..200).map(text).collect()
}

fn expression(depth: usize, rng: &mut Rng) -> String {
    let (choice, sign) = (rng.u8(..7), pick(OPERATORS, rng));
    let mut inner = || expression(depth - 1, rng);
    match choice {
        _ if depth == 0 => "x".to_owned(),
        0 => format!("({})", inner()),
        1 => format!("{}[]", inner()),
        2 => format!("{}[{},{}]", inner(), inner(), inner()),
        _ => format!("{}{sign}{}", inner(), inner()),
    }
}

fn pick(signs: &str, rng: &mut Rng) -> String {
    signs[rng.usize(..signs.len())..][..1].to_owned()
}
