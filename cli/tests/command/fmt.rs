//! `naur fmt`.

use crate::Desk;

#[test]
fn a_file_in_another_notation_is_left_alone_even_if_its_syntax_fits() {
    let desk = Desk::new();
    desk.write("g.bnf", "E ::= E + a | a ;");
    desk.run(&["fmt", "g.bnf"]).fails(2, &["another notation"]);
    assert_eq!(desk.read("g.bnf"), "E ::= E + a | a ;");
    desk.write("g.txt", "%left \"+\";\ne::=\"a\" + ;");
    desk.run(&["fmt", "g.txt"]).succeeds();
    assert_eq!(desk.read("g.txt"), "%left \"+\";\ne ::= \"a\"+;\n");
}

#[test]
fn each_file_is_formatted_or_left_alone() {
    let desk = Desk::new();
    desk.write("broken.naur", "s::=(a;");
    desk.write("latin.naur", b"s::=\"\xE9\";");
    desk.write("windows.naur", "\u{FEFF}s::=a\r\n|b;");
    desk.run(&["fmt", "--check", "windows.naur"]).fails(1, &["`windows.naur` is not formatted"]);
    assert_eq!(desk.read("windows.naur"), "\u{FEFF}s::=a\r\n|b;");
    desk.run(&["fmt", "broken.naur", "latin.naur", "windows.naur"])
        .fails(2, &["broken.naur:1:5", "UTF-8"]);
    assert_eq!(desk.read("broken.naur"), "s::=(a;");
    assert_eq!(desk.read("windows.naur"), "\u{FEFF}s ::= a\r\n    | b;\r\n");
    desk.run(&["fmt", "--check", "windows.naur"]).succeeds();
    assert_eq!(desk.pipe(&["fmt", "-"], b"s::=a *;").succeeds(), "s ::= a*;\n");
}
