//! JFLAP's files.

use crate::Desk;

fn desk(kind: &str, body: &str) -> Desk {
    let desk = Desk::new();
    desk.write("g.jff", format!("<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?><!--Created with JFLAP 7.1.--><structure>&#13;\n\t<type>{kind}</type>&#13;\n{body}</structure>"));
    desk
}

fn words(kind: &str, body: &str) -> String {
    desk(kind, body).run(&["words", "g.jff", "--max-length", "4"]).succeeds().replace('\n', " ")
}

const STATES: &str = r#"<state id="0" name="q0"><x>60.0</x><y>80.0</y><initial/></state><state id="1" name="the end"><final/></state>"#;

fn transition(from: u8, to: u8, [read, pop, push]: [&str; 3]) -> String {
    format!(
        "<transition><from>{from}</from><to>{to}</to><read>{read}</read><pop>{pop}</pop><push>{push}</push></transition>"
    )
}

#[test]
fn each_kind_gives_its_language() {
    assert_eq!(words("re", "<expression>(!+a)&lt;b*</expression>"), "< <b a< <bb a<b <bbb a<bb ");
    let moves = transition(0, 0, ["a,", "", ""]) + &transition(0, 1, ["[1-2]", "", ""]);
    assert_eq!(words("fa", &format!("<automaton>{STATES}{moves}</automaton>")), "1 2 a,1 a,2 ");
    let moves = transition(0, 0, ["a", "", "X"])
        + &transition(0, 0, ["bb", "X", ""])
        + &transition(0, 1, ["", "Z", ""]);
    assert_eq!(words("pda", &format!("<automaton>{STATES}{moves}</automaton>")), " abb ");
    assert_eq!(words("pda", &format!("{}{moves}", STATES.replace("<final/>", ""))), " abb ");
    let production = |left: &str, right: &str| {
        format!("<production><left>{left}</left><right>{right}</right></production>")
    };
    assert_eq!(
        words(
            "grammar",
            &[production("T", "(S)"), production("S", "|S"), production("S", "")].concat()
        ),
        "() (|) (||) "
    );
    assert_eq!(
        words(
            "grammar",
            &[production("S", "aB"), production("aB", "Ba"), production("B", "b")].concat()
        ),
        "ab ba "
    );
}

#[test]
fn an_empty_stack_does_not_accept_within_a_transition() {
    let moves = transition(0, 0, ["a", "Z", ""]) + &transition(0, 0, ["bc", "", ""]);
    assert_eq!(words("pda", &format!("{}{moves}", STATES.replace("<final/>", ""))), "a abc bca ");
}

#[test]
fn machines_run() {
    let step = |from, to, parts: &str| {
        format!("<transition><from>{from}</from><to>{to}</to>{parts}</transition>")
    };
    let run = |kind, body: &str| desk(kind, body).run(&["run", "g.jff", "--text", "aa"]);
    let moves = step(0, 0, "<read>a</read><write>b</write><move>R</move>")
        + &step(0, 1, "<read/><write>c</write><move>S</move>");
    assert_eq!(
        run("turing", &format!("<automaton>{STATES}{moves}</automaton>")).succeeds(),
        "bbc\n"
    );
    let blocks =
        STATES.replace("<state", "<block").replace("</state>", "<tag>Machine0</tag></block>");
    assert_eq!(
        run("turing", &format!("<automaton>{blocks}{moves}<Machine0/></automaton>")).succeeds(),
        "bbc\n"
    );
    run("turing", &format!("{STATES}{}", moves.replace(">a<", ">~<")))
        .fails(2, &["g.jff:3", "shorthand `~`"]);
    run("turing", &format!("<automaton>{blocks}<Machine0>{blocks}</Machine0></automaton>"))
        .fails(2, &["building blocks"]);

    let states = r#"<state id="0" name="p"><initial/><output>0</output></state><state id="1" name="q"><output>1</output></state>"#;
    let moves = step(0, 1, "<read>a</read><transout>x</transout>")
        + &step(1, 0, "<read>a</read><transout>y</transout>");
    assert_eq!(run("mealy", &format!("{states}{moves}")).succeeds(), "xy\n");
    let moore = run("moore", &format!("{states}{moves}"));
    moore.fails(0, &["does not print the start state's output"]);
    assert_eq!(moore.out, "10\n");
}

#[test]
fn a_bad_file_names_its_line() {
    desk("lsystem", "").run(&["check", "g.jff"]).fails(2, &["g.jff:1", "`lsystem` is not one of"]);
    desk("fa", "<state>").run(&["check", "g.jff"]).fails(2, &["g.jff:3", "not XML"]);
    desk("fa", &format!("{STATES}\n{}", transition(0, 7, ["a", "", ""])))
        .run(&["check", "g.jff"])
        .fails(2, &["g.jff:4", "`to` of this transition"]);
    desk("fa", &format!("{STATES}\n{}", transition(0, 1, ["a,b", "", ""])))
        .run(&["check", "g.jff"])
        .fails(0, &["g.jff:4", "`a,b` is read as one word"]);
    desk("re", "<expression>a*</expression>")
        .run(&["diagram", "g.jff", "-o", "g.jff"])
        .fails(2, &["is the grammar"]);
}
