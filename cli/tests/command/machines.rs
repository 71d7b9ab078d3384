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
