//! Automata as books and lecture notes print them.

use crate::read;
use crate::reading::assert_same;
use naur_generator::{Grammar, Options};

fn assert_quiet_and_same(texts: &[&str]) {
    assert_same("", texts);
    for text in texts {
        let warnings = read("", text).warnings();
        assert!(warnings.is_empty(), "{text}\n{}", warnings[0]);
    }
}

const MOVES: &str = "δ(p, a) = q\nδ(q, b) = p";

#[test]
fn a_tuple_in_any_usual_order() {
    let tuples = [
        "M = ({p, q}, {a, b}, δ, p, {q})",
        "A = ({a, b}, {p, q}, p, δ, {q}).",
        "M = ({p, q}, {a, b}, p, {q}, δ)",
        "N = ⟨{p, q}, {a, b}, δ, {p}, {q}⟩",
        "({p, q}, {a, b}, δ, p, {q})",
        "Let the DFA M = ({p, q},\n  {a, b}, δ, p, {q}), where δ is given by",
        "M = (Q, Σ, δ, p, F)\nQ = {p, q}\nΣ = {a, b}\nF = {q}",
        "M = (Q, Σ, δ, q0, F), where Q = {p, q}, Σ = {a, b}, q0 = p, F = {q}, and",
        "M = (K, V, δ, s, H) with\n- K = {p, q},\n- V = {a, b},\n- s = p and\n- H = {q}.\nThe transition function is defined as follows:",
        "M = (Q = {p, q}, Σ = {a, b}, δ, p, F = {q})",
        "M = (Q, Σ, δ, q0, F)\nThe start state is p.\nFinal states: q",
        "start: p, final: q",
        "states: Q = {p, q}\nstart state: q0 = p\naccepting states: F = {q}\nδ: Q × Σ → Q",
    ];
    let texts = tuples.map(|tuple| format!("{tuple}\n{MOVES}"));
    assert_quiet_and_same(&[&["a(ba)*"], &texts.each_ref().map(String::as_str)[..]].concat());
    // The states and the letters may be the same numbers.
    assert_quiet_and_same(&["1*0", "M = ({0,1}, {0,1}, δ, 0, {1})\nδ(0,1) = 0\nδ(0,0) = 1"]);
}

#[test]
fn moves_with_labels_chains_and_punctuation() {
    let moves = [
        "1. δ(p, a) = q\n2. δ(p, b) = q\n3. δ(q, b) = p",
        "(1) δ(p, a) = q;\n(2) δ(p, b) = q;\n(3) δ(q, b) = p.",
        "t1: δ(p, a) = q\nt2: δ(p, b) = q\nRule 3: δ(q, b) = p",
        "(i) δ(p, a) = q\n(ii) δ(p, b) = q\n• δ(q, b) = p",
        "δ(p, a) = q   (1)\nδ(p, b) = q   (2)\nδ(q, b) = p   (3)",
        "δ(p, a) = δ(p, b) = q and δ(q, b) = p",
        "δ(p,a)=q,δ(p,b)={q}; δ(q,b)=p",
        "δ(p, a) = q    δ(p, b) = q\tδ(q, b) = p",
        "(p, a) -> q, (p, b) -> q, (q, b) -> p",
        "δ = {(p, a, q), (p, b, q),\n (q, b, p)}",
        "δ = {\n  δ(p, a) = q,\n  δ(p, b) = q,\n  δ(q, b) = p\n}",
        "δ = { δ(p, a) = q, δ(p, b) = q, δ(q, b) = p }",
    ];
    let texts = moves.map(|moves| format!("start: p\nfinal: q\n{moves}"));
    assert_quiet_and_same(
        &[&["(a+b)(b(a+b))*"], &texts.each_ref().map(String::as_str)[..]].concat(),
    );
}

#[test]
fn tables_either_way_round() {
    assert_quiet_and_same(&[
        "(a+b)*a",
        "   ->p  *q\na  q    q\nb  p    p",
        "δ | → p | * q\n--+-----+----\na | q | q\nb | p | p",
        "   -> p  * q\na  p, q  -\nb  p     -",
        "start: p\nfinal: q\n   p  q\na  q  q\nb  p  p",
        "start: p\nfinal: q\n   a  b\np  q  p\nq  q  p",
        "M = ({p, q}, {a, b}, δ, p, {q})\nQ\\Σ  a  b\np    q  p\nq    q  p",
        "State / Input  a  b\n->p  q  p\n*q   q  p",
        "| Present state | a | b |\n|---|---|---|\n| ->p | p, q | p |\n| *q | ∅ | ∅ |",
        "      a     b\n->p   p, q  p\n *q   -     -",
    ]);
    let sipser = "M1 = (Q, Σ, δ, q1, F), where\n1. Q = {q1, q2},\n2. Σ = {0,1},\n3. δ is described as\n    0   1\nq₁  q₂  q₁\nq₂  q₂  q₁\n4. q1 is the start state, and\n5. F = {q2}.";
    assert_quiet_and_same(&["(0+1)*0", sipser, "Present state  a=0  a=1\n→p  q  p\n*q  q  p"]);
    assert_quiet_and_same(&["(0+10)*1", "start: 0\nfinal: 1\nΣ\\Q 0 1\n0 0 0\n1 1 -"]);
    assert_quiet_and_same(&["a*", "  a\n↔p p", "Q = {p, q}, F = Q, q0 = p\nδ(p, a) = δ(q, a) = q"]);
    assert_quiet_and_same(&["(0+1)*0", "   ->0  *1\n0  1    1\n1  0    0"]);
}

#[test]
fn moves_as_rewriting_rules() {
    assert_quiet_and_same(&[
        "a*b(b+a)*",
        "A = ({q0, q1}, {a, b}, δ, q0, {q1})\nq0a → q0\nq0b → q1\nq1a → q1\nq1b → q1",
        "A = (K, T, M, q0, H)\nK = {q0, q1}, T = {a, b}, H = {q1}\nM = {q0a → q0, q0b → q1,\n q1a → q1, q1b → q1}",
        "start: p\nfinal: q\n1. p a -> p\n2. p b -> r\n3. r -> q\n4. q a -> q | r, q b -> q.",
        "start: 1\nfinal: 2\n1 a -> 1; 1 b -> 2; 2 a -> 2; 2 b -> 2",
    ]);
    assert_quiet_and_same(&["S -> 00", "start: q1\nfinal: f\nq10 -> q10\nq100 -> f"]);
    for (text, reason) in [
        ("start: p\nfinal: q\npa -> q\nxb -> q", "no line of a finite"),
        ("A = (Z, Q, T, δ, z0, q0, F)\nz0q0a → z0aq0\naq0b → q1", "no line of a pushdown"),
    ] {
        let error = Grammar::from_text("g", text, &Options::default()).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}

#[test]
fn a_pushdown_automaton_with_the_stack_first() {
    let head = "A = ({z0, x}, {q0, q1, q2}, {a, b}, δ, z0, q0, {q2})";
    let rest = "δ(x, q0, a) = (xx, q0)\nδ(x, q0, b) = (ε, q1)\nδ(x, q1, b) = (ε, q1)\nδ(z0, q1, ε) = (z0, q2)";
    for (pushed, side) in [("z0x", "right"), ("xz0", "left")] {
        let text = format!("{head}\nδ(z0, q0, a) = {{({pushed}, q0)}}\n{rest}");
        assert_same("", &["S -> aSb | ab", &text]);
        let warnings = read("", &text).warnings();
        assert!(warnings.len() == 1 && warnings[0].message().contains(side), "{warnings:?}");
    }
}

#[test]
fn tables_with_an_f_for_final_or_a_row_for_each_move() {
    assert_quiet_and_same(&[
        "(a+b)*a",
        "     a  b\n→ 0  1  0\n  1F 1  0",
        "State  Input  Next\n->p a q\n->p b p\n*q a q\n*q b p",
        "start: p\nfinal: q\n| From | Symbol | To |\n|--|--|--|\n| p | a | p |\n| p | b | p |\n| p | a | q |",
        "start: p\nfinal: q\nCurrent state | Input | Next state\np | a | p\np | b | p\np | a | q",
    ]);
}

#[test]
fn latex() {
    assert_quiet_and_same(&[
        "a(ba)*",
        r"$M = (\{q_0, q_{1}\}, \{a, b\}, \delta, q_0, \{q_1\})$
          $\delta(q_0, a) = q_1$, $\delta(q_{1}, b) = q_0$",
        r"M = (Q, \Sigma, \delta, q_0, F) where $Q = \{q_0, q_{10}\}$ and $F = \{q_{10}\}$
          \begin{align*}
          \delta(q_0, a) &= \{q_{10}\} \\
          \delta(q_{10}, b) &= \{q_0\} & \delta(q_0, \varepsilon) &= \emptyset
          \end{align*}",
        r"\begin{tabular}{r|cc}
          $\delta$ & $a$ & $b$ \\ \hline
          $\to q_0$ & $q_1$ & $\emptyset$ \\
          $^*q_1$ & & $q_0$
          \end{tabular}",
    ]);
}

#[test]
fn pushdown_automata() {
    let moves = "δ(p, a, Z) = {(p, XZ)}, δ(p, a, X) = {(p, XX)},\nδ(p, b, X) = δ(q, b, X) = {(q, λ)},\nδ(q, λ, Z) = {(f, λ)}.";
    let tuples = [
        "M = ({p, q, f}, {a, b}, {X, Z}, δ, p, Z, {f})",
        "M = ({p, q, f}, {a, b}, {X, Z}, δ, p, Z)",
        "M = ({p, q, f}, {a, b}, {X, Z}, p, Z, {f}, δ)",
        "A = ({X, Z}, {p, q, f}, {a, b}, δ, Z, p, {f})",
        "P = (Q, Σ, Γ, δ, q0, Z0, F)\nq0 = p, Z0 = Z, F = {f}",
    ];
    let texts = tuples.map(|tuple| format!("{tuple}\n{moves}"));
    let others = [
        "S -> aSb | ab",
        r"M = (\{s, p, q, f\}, \{a, b\}, \{x, \$\}, \delta, s, \{f\})
          \delta(s, \epsilon, \epsilon) = \{(p, \$)\}
          \delta(p, a, \epsilon) = \{(p, x)\}
          \delta(p, b, x) = \delta(q, b, x) = \{(q, \epsilon)\}
          \delta(q, \epsilon, $) = \{(f, \epsilon)\}",
        "start: p\nstack: Z\n((p, a, Z), (p, X)), ((p, a, X), (p, XX))\n((p, b, X), (q, ε))\n((q, b, X), (q, ε))",
    ];
    assert_quiet_and_same(&[&others, &texts.each_ref().map(String::as_str)[..]].concat());
    assert_same(
        "",
        &[
            "(a)",
            "M = ({s, f}, {a}, {a}, Δ, s, {f})\n((s, a, e), (f, e))",
            "start: s\nfinal: f\nδ(s, a, λ) = {[f, A]}",
        ],
    );
    let empty = format!("M = ({{p, q, f}}, {{a, b}}, {{X, Z}}, δ, p, Z, ∅)\n{moves}");
    assert_same("", &[others[0], &empty]);
    assert!(read("", &empty).warnings()[0].message().contains("accepts by empty stack"));
}

#[test]
fn mistakes_name_their_place_and_cause() {
    let cases = [
        (
            format!("M = ({{p, q}}, {{a, b}}, δ, r, {{q}})\n{MOVES}"),
            "1:25",
            "cannot tell what `r` is",
        ),
        (format!("M = (Q, Σ, δ, p, F)\n{MOVES}"), "1:1", "no final state"),
        (MOVES.to_owned(), "1:1", "no start state"),
        ("start: p\nfinal: q\n1. δ(p, a) = q, δ(p, b c) = q".to_owned(), "3:22", "not a letter"),
        ("start: p\nfinal: q\nδ(p, a) = (q, b, R)".to_owned(), "3:", "this is a Turing machine"),
        (
            "M = ({p}, {a}, {y}, δ, λ, p)\nδ(p, a) = p\nλ(p, a) = y".to_owned(),
            "1:",
            "this is a Mealy machine",
        ),
        ("start: p\nδ(p, a) = (p, 1)".to_owned(), "2:", "this is a Mealy machine"),
    ];
    for (text, place, cause) in cases {
        let error = Grammar::from_text("g", &text, &Options::default()).unwrap_err().to_string();
        assert!(error.contains(&format!("g:{place}")) && error.contains(cause), "{error}");
    }
}
