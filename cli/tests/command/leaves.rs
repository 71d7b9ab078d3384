//! `%leaf` and `--leaf`.

use crate::Desk;

const SUM: &str =
    "sum = Whole-Number *(ws \"+\" ws whole-number)\nwhole-number = 1*DIGIT\nws = *SP\n";

fn tree(desk: &Desk, file: &str, flags: &[&str], text: &str) -> String {
    let call = [&["parse", file, "--format", "sexpr", "--text", text], flags].concat();
    desk.run(&call).succeeds().trim_end().to_owned()
}

#[test]
fn the_flag_and_an_importer_name_rules_as_their_notation_does() {
    let desk = Desk::new();
    desk.write("sum.abnf", SUM);
    desk.write("inner.naur", r#"%import "sum.abnf"; %leaf whole_number;"#);
    desk.write("outer.naur", r#"%import "inner.naur"; %leaf WS;"#);
    desk.write("tokens.naur", r#"%import "inner.naur"; %token whole_number; %leaf ws;"#);
    let expected = r#"(sum "12" "" "+" "  " "3")"#;
    let flags = ["--leaf", "WHOLE-number", "--leaf", "ws"];
    assert_eq!(tree(&desk, "sum.abnf", &flags, "12+  3"), expected);
    assert_eq!(tree(&desk, "outer.naur", &[], "12+  3"), expected);
    assert_eq!(tree(&desk, "tokens.naur", &[], "12+  3"), expected);
    assert_eq!(tree(&desk, "outer.naur", &["--start", "ws"], "  "), r#"(ws "  ")"#);
    for engine in ["earley", "cyk"] {
        assert_eq!(tree(&desk, "outer.naur", &["--engine", engine], "12+  3"), expected);
    }

    desk.write("printed.naur", desk.run(&["convert", "outer.naur", "--to", "naur"]).succeeds());
    assert_eq!(tree(&desk, "printed.naur", &[], "12+  3"), expected);
}

#[test]
fn every_use_of_a_rule_with_parameters_is_a_leaf() {
    let desk = Desk::with(r#"%leaf twice; s ::= twice<"a"> twice<s?>; twice<x> ::= x x;"#);
    assert_eq!(tree(&desk, "g", &[], "aaaa"), r#"(s "aa" "aa")"#);
}

#[test]
fn only_rules_can_be_leaves() {
    let desk = Desk::with(r#"%token NAME ::= r"\w+"; names ::= NAME+;"#);
    let check = |leaf| desk.run(&["check", "g", "--leaf", leaf]);
    check("NAME").fails(2, &["`NAME` is a token, but only a rule can be a leaf"]);
    check("namse").fails(2, &["the leaf `namse` is not defined", "`names`"]);
    desk.write("g", r#"%leaf "a"; s ::= "a";"#);
    desk.run(&["check", "g"]).fails(2, &["the name of a rule"]);
}
