//! Machines, and the LaTeX that is made of them and of grammars.

use crate::Desk;
use std::process::Command;

const EVEN: &str = "start: e\nfinal: f\nalphabet: a\nδ(e, a) = (o, a, R)\nδ(o, a) = (e, a, R)\nδ(e, #) = (f, #, S)";

#[test]
fn a_turing_machine_is_a_language_too() {
    let desk = Desk::with(EVEN);
    desk.write("even.regex", "(aa)*");
    desk.write("all.regex", "a*");
    assert_eq!(desk.run(&["parse", "g", "--text", "aa"]).succeeds(), "accept\n");
    desk.run(&["parse", "g", "--text", "a"]).fails(1, &["no move applies to (o, a[#])"]);
    desk.run(&["parse", "g", "--text", "b"]).fails(1, &["\"b\" is not in the alphabet"]);
    assert_eq!(desk.pipe(&["run", "g", "--lines"], b"aa\na\n").succeeds(), "aa\nreject\n");
    assert_eq!(desk.run(&["words", "g", "--max-length", "4"]).succeeds(), "\naa\naaaa\n");
    assert!(desk.run(&["compare", "g", "even.regex"]).succeeds().contains("no proof"));
    assert!(desk.run(&["compare", "g", "all.regex"]).out.contains("\"a\" is in all.regex"));
    assert!(desk.run(&["diagram", "g"]).succeeds().contains("a → a, R"));
    desk.run(&["generate", "g"]).fails(2, &["this is a Turing machine"]);
    desk.run(&["run", "even.regex", "--text", ""]).fails(2, &["has no output"]);
}

#[test]
fn the_output_counts_where_every_word_is_accepted() {
    let writes = |letter| {
        format!("start: p\nfinal: f\nalphabet: a\nδ(p, a) = (p, {letter}, R)\nδ(p, #) = (f, #, S)")
    };
    let desk = Desk::with(&writes('b'));
    desk.write("other", writes('c'));
    assert_eq!(
        desk.run(&["compare", "g", "other"]).out,
        "different: for \"a\", g prints \"b\", but other prints \"c\"\n"
    );
    desk.write("g", EVEN);
    desk.write("other", EVEN.replace("(o, a, R)", "(o, x, R)"));
    assert!(
        desk.run(&["compare", "g", "other"])
            .succeeds()
            .ends_with("their outputs differ for \"aa\"\n")
    );
}

#[test]
fn a_run_without_an_end_says_unknown() {
    let desk =
        Desk::with("start: p\nfinal: f\nδ(p, #) = {(p, a, R), (p, b, R)}\nδ(p, c) = (f, c, S)");
    let run = desk.run(&["run", "g", "--text", ""]);
    run.fails(2, &["limit of", "--limit-scale"]);
    assert_eq!(run.out, "unknown\n");
}

#[test]
fn rules_without_an_extension_are_a_guess() {
    let desk = Desk::with("ab -> ba");
    let run = desk.run(&["run", "g", "--text", "aab"]);
    run.fails(0, &["read the rules as a Markov algorithm"]);
    assert_eq!(run.out, "baa\n");
    desk.run(&["run", "g", "--text", "baa", "--target", "aab"]).fails(1, &["do not lead"]);
    desk.write("g.tm", "S -> aSb | ε");
    assert!(desk.run(&["check", "g.tm"]).succeeds().contains("textbook"));
}

/// Where pdfLaTeX is installed, each document is compiled too.
#[test]
fn latex_keeps_any_text_as_text() {
    let desk = Desk::with(
        r#"s_1 ::= "\\input{x}" s_1 "%$&#^~_" | ("é" | "猫")* t; t ::= "a b"? r"[a-z]+";"#,
    );
    desk.write("m", EVEN);
    desk.write("abc", "S -> abc | aSBc\ncB -> Bc\nbB -> bb");
    desk.write("odd.fa", "start: \"}\"\nfinal: q_10\nδ(\"}\", %) = {q_10, \"}\"}");
    let calls: [&[&str]; 9] = [
        &["convert", "g", "--to", "latex"],
        &["convert", "abc", "--to", "latex"],
        &["convert", "m", "--to", "latex"],
        &["check", "g", "--latex"],
        &["check", "g", "--latex", "--lr", "lr1", "--items"],
        &["parse", "g", "--text", "\\input{x}猫x%$&#^~_", "--format", "tikz"],
        &["diagram", "g", "--lr", "lalr", "--format", "tikz"],
        &["diagram", "m", "--format", "tikz"],
        &["diagram", "odd.fa", "--format", "tikz"],
    ];
    for call in calls {
        let latex = desk.run(call).succeeds();
        assert!(latex.starts_with("\\documentclass") && !latex.contains("\\input"), "{latex}");
        desk.write("out.tex", &latex);
        let mut pdflatex = Command::new("pdflatex");
        pdflatex.args(["-halt-on-error", "-interaction=nonstopmode", "-draftmode", "out.tex"]);
        if let Ok(run) = pdflatex.current_dir(desk.path("")).output() {
            assert!(run.status.success(), "{call:?}\n{}", String::from_utf8_lossy(&run.stdout));
        }
    }
}

fn output(name: &str, machine: &str, text: &str) -> String {
    let desk = Desk::new();
    desk.write(name, machine);
    desk.run(&["run", name, "--text", text]).succeeds().trim_end().to_owned()
}

#[test]
fn dollars_commas_and_epsilons_in_rules() {
    assert_eq!(output("m.markov", "$a -> aa$\n$ ->. \\varepsilon\nε -> $", "a"), "aa");
    assert_eq!(output("m.markov", "$a \\to b$\n$c \\to d$", "ac"), "bd");
    assert_eq!(output("m.markov", "R = {a -> \",\", b -> c}", "ab"), ",c");
    assert_eq!(output("m.markov", "aεb -> x", "abaεb"), "abx");
    assert_eq!(output("m.markov", "R = {\" -> x, a -> b}", "a\""), "bx");
    assert_eq!(output("m.markov", "ab -> aε", "ab"), "a");
    assert_eq!(output("m.markov", "ε ->. x", "ε"), "x");
}

#[test]
fn a_turing_machine_cuts_its_input_by_its_alphabet() {
    let machine = "start: p\nfinal: f\nalphabet: 0,1\nδ(p,0)=(q,01,R)\nδ(q,1)=(f,1,R)";
    assert_eq!(output("m.tm", machine, "01"), "011");
}

#[test]
fn all_moves_on_two_tapes_have_one_layout() {
    let machine = "start: p\nfinal: f\nδ(p,(a,#))=(q,(a,R),(X,R))\nδ(q,(b,#))=(r,(b,R),(S,L))\n\
        δ(r,(#,X))=(f,(c,S),(X,S))";
    assert_eq!(output("m.tm", machine, "ab"), "abc");
}

#[test]
fn what_is_passed_over_or_lost_is_named() {
    let typo = "states: p, q1, f\nstart: p\nfinal: f\nδ(p,a)=(ql,a,R)\nδ(q1,a)=(f,a,R)";
    let marks = "start: p\nfinal: f\nalphabet: a\nδ(p,X)=(f,a,R)";
    let cases: [(&str, &str, &[&str], &str); 7] = [
        ("m.markov", "# a b -> x\nq -> r", &["check"], "skipped this line"),
        ("m.markov", "a -> b, b -> c", &["check"], "as a grammar"),
        ("m.mealy", "start: p\nδ(p,b) = p/1, q/0", &["check"], "m.mealy:2:"),
        ("m.tm", typo, &["check"], "`ql` is not among"),
        ("m.tm", marks, &["convert", "--to", "jflap"], "may have `X`"),
        ("m.fa", "start: p\nfinal: q\nδ(p,\"λ\")=q", &["convert", "--to", "jflap"], "cannot hold"),
        ("g.txt", "S -> a", &["convert", "--to", "bnf", "--steps"], "no effect"),
    ];
    for (name, text, call, mention) in cases {
        let desk = Desk::new();
        desk.write(name, text);
        let run = desk.run(&[call, &[name]].concat());
        assert!(run.err.contains(mention), "{text}\n{}", run.err);
    }
}

#[test]
fn a_text_is_cut_into_terminals_in_every_way() {
    let desk = Desk::with("S -> a B c | \"ab\" x\na B -> a b");
    for (text, status) in [("abc", 0), ("abx", 0), ("ab", 1)] {
        assert_eq!(desk.run(&["parse", "g", "--text", text]).status, status, "{text}");
    }
}

#[test]
fn a_text_that_cannot_be_cut_is_rejected_at_once() {
    let desk = Desk::with("S -> a B | \"aa\" S\na B -> a a");
    desk.run(&["parse", "g", "--text", &("a".repeat(60) + "z")]).fails(1, &[]);
}

#[test]
fn alphabets_and_maps_take_the_usual_spellings() {
    let desk = Desk::with("S -> a");
    let words = |call: &[&str]| {
        desk.write("result", desk.run(&[&["combine"], call].concat()).succeeds());
        desk.run(&["words", "result", "--max-length", "1"]).succeeds()
    };
    assert_eq!(words(&["complement", "g", "--alphabet", "{c}"]), "\nc\n");
    assert_eq!(words(&["complement", "g", "--alphabet", "0..2"]), "\n0\n1\n2\n");
    assert_eq!(words(&["inverse-homomorphism", "g", "--map", "x = a"]), "x\n");
}
