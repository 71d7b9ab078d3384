//! `!x`, `&x`, `$` and `adjacent<x>`, and how each command takes them and contextual tokens.

use crate::Desk;
use crate::wrong_results::hold;

const DANGLING: &str = r#"s ::= "i" s "e" s | "i" s !"e" | "x";"#;
const CALLS: &str = r#"%skip " "; %token N ::= r"[a-z]+"; s ::= N adjacent<"("> ")" | "(" N;"#;

fn words(grammar: &str, length: &str) -> Vec<String> {
    let listed = Desk::with(grammar).run(&["words", "g", "--max-length", length]).succeeds();
    listed.lines().map(str::to_owned).collect()
}

#[test]
fn cases() {
    hold(include_str!("../../../tests/cases/context/conditions.json"));
}

#[test]
fn the_native_notation_keeps_everything() {
    let grammar = r#"%contextual N, "let";
%keywords N;
%skip " ";
%token N ::= r"[a-z]+" !r"[0-9]";
s ::= ("let" arg:adjacent<"("> N !("let" | $) | N)* &$;
"#;
    let desk = Desk::with(grammar);
    let printed = desk.run(&["convert", "g", "--to", "naur", "--quiet"]).succeeds();
    for part in [
        r#"%contextual N, "let";"#,
        "%keywords N;",
        r#"r"[a-z]+" !r"[0-9]";"#,
        r#"("let" adjacent<arg:"("> N !("let" | $) | N)* &$;"#,
    ] {
        assert!(printed.contains(part), "{part} is not in\n{printed}");
    }
    desk.write("again", &printed);
    assert_eq!(desk.run(&["convert", "again", "--to", "naur", "--quiet"]).succeeds(), printed);
}

#[test]
fn what_has_only_productions_refuses_a_test() {
    let desk = Desk::with(DANGLING);
    let notations = ["bnf", "textbook", "ebnf", "w3c", "abnf", "yacc", "diagram", "regex", "pda"];
    for notation in notations {
        desk.run(&["convert", "g", "--to", notation]).fails(2, &["`!`, `&`, `$` or `adjacent`"]);
    }
    desk.run(&["normalize", "g", "--to", "chomsky"]).fails(2, &["plain productions"]);
    desk.run(&["combine", "reversal", "g"]).fails(2, &["`!`, `&`, `$` or `adjacent`"]);
}

#[test]
fn only_the_native_notation_has_contextual_tokens() {
    let desk = Desk::with(r#"%contextual; %skip " "; s ::= "a" "<" "<" | "b" "<<";"#);
    desk.run(&["convert", "g", "--to", "w3c"]).fails(2, &["cannot say contextual tokens"]);
    desk.write("normal", desk.run(&["normalize", "g", "--to", "chomsky"]).succeeds());
    desk.run(&["parse", "normal", "--text", "a<<"]).succeeds();
}

#[test]
fn words_pass_the_tests() {
    assert_eq!(words(r#"s ::= ("a" !"ab" | "b")+;"#, "3").len(), 2 + 4 + 7);
    assert_eq!(words(CALLS, "3"), ["( a", "a( )"]);
    assert_eq!(words(r#"%skip " "; %token F ::= "f" &"("; s ::= "1" F "(" ")";"#, "4"), ["1 f( )"]);
    let shadowed = r#"%contextual; %token A ::= r"[a-z]+"; %token B ::= r"[a-c]+"; s ::= A "=" B;"#;
    assert_eq!(words(shadowed, "3"), ["a=a"]);
    let greedy = r#"%contextual; %skip " "; %token T ::= r"[a-z ]+"; s ::= "1" "2" T;"#;
    assert_eq!(words(greedy, "3"), ["1 2 a"]);
}

#[test]
fn comparing_and_searching_see_the_conditions() {
    let desk = Desk::with(CALLS);
    desk.write("loose", CALLS.replace(r#"adjacent<"(">"#, r#""(""#));
    assert!(desk.run(&["compare", "g", "loose"]).out.contains("a ( )"));
    desk.write("g", DANGLING);
    desk.write("loose", DANGLING.replace(r#"!"e""#, ""));
    let search = |file| desk.run(&["check", file, "--ambiguity", "6"]).out;
    assert!(search("loose").contains("iixex") && !search("g").contains("iixex"));
}

#[test]
fn check_speaks_of_the_rules_as_written() {
    let grammar = r#"%skip " "; e ::= e "+" e | "f" adjacent<"+"> e | "x" !"+" | "y";"#;
    let report = Desk::with(grammar).run(&["check", "g", "--sets"]).out;
    assert_eq!(report.matches(r#"or reduce by `e ::= e "+" e`"#).count(), 1, "{report}");
    assert_eq!(report.matches("conflict before").count(), 2, "{report}");
    assert_eq!(report.matches(r#"declare `%left "+";`"#).count(), 2, "{report}");
    assert_eq!(report.matches("FIRST(e)").count(), 1, "{report}");
    assert!(
        report.contains(r#"FOLLOW(e) = { "+", $ }"#) && !report.contains("useless"),
        "{report}"
    );
}

#[test]
fn diagrams_and_traces_show_the_conditions() {
    let desk = Desk::with(DANGLING);
    assert!(desk.run(&["diagram", "g"]).succeeds().contains(r#"!"e""#));
    let trace = desk.run(&["parse", "g", "--trace", "--text", "ix"]).succeeds();
    assert!(trace.contains(r#"reduce 2: s ::= "i" s"#), "{trace}");
}
