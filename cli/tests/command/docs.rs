//! Replays the `console` blocks of the manual: `cat` shows a file, and `naur` its output.

use crate::Desk;

fn replay(page: &str) {
    let desk = Desk::new();
    let blocks = page
        .split("```console")
        .skip(1)
        .map(|rest| rest.split_once("\n```").expect("the block is closed"));
    // A trace has lines that begin with `$` too.
    let marked = blocks
        .map(|(block, _)| block.replace("\n$ cat ", "\0cat ").replace("\n$ naur ", "\0naur "));
    let marked: Vec<_> = marked.collect();
    let steps: Vec<_> = marked.iter().flat_map(|block| block.split('\0').skip(1)).collect();
    assert!(!steps.is_empty());
    for step in steps {
        let (call, shown) = step.split_once('\n').unwrap_or((step, ""));
        let words = call.split('\'').enumerate().flat_map(|(index, part)| {
            if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() }
        });
        match words.collect::<Vec<_>>()[..] {
            ["cat", file] => desk.write(file, format!("{shown}\n")),
            ["naur", ref arguments @ ..] => {
                let run = desk.run(arguments);
                assert_eq!((run.err + &run.out).trim_end(), shown, "{call}");
            }
            _ => panic!("cannot replay `{call}`"),
        }
    }
}

#[test]
fn command() {
    replay(include_str!("../../../docs/command.md"));
}

#[test]
fn notation() {
    replay(include_str!("../../../docs/notation.md"));
}

#[test]
fn antlr() {
    replay(include_str!("../../../docs/antlr.md"));
}

#[test]
fn dialects() {
    replay(include_str!("../../../docs/dialects.md"));
}

#[test]
fn classes_and_conflicts() {
    replay(include_str!("../../../docs/classes-and-conflicts.md"));
}

#[test]
fn normal_forms() {
    replay(include_str!("../../../docs/normal-forms.md"));
}

#[test]
fn automata() {
    replay(include_str!("../../../docs/automata.md"));
}

#[test]
fn course() {
    let page = include_str!("../../../docs/course.md");
    assert!(page.contains(include_str!("../../../examples/course/sums.bnf")));
    replay(page);
}

#[test]
fn chapters() {
    replay(include_str!("../../../docs/course/finite-automata.md"));
    replay(include_str!("../../../docs/course/output.md"));
    replay(include_str!("../../../docs/course/context-free.md"));
    replay(include_str!("../../../docs/course/lr.md"));
    replay(include_str!("../../../docs/course/context-sensitive.md"));
    replay(include_str!("../../../docs/course/turing.md"));
    replay(include_str!("../../../docs/course/rewriting.md"));
    replay(include_str!("../../../docs/course/teaching.md"));
}

#[test]
fn tutorial() {
    replay(include_str!("../../../docs/tutorial.md"));
}

#[test]
fn the_build_script_is_that_of_the_example() {
    assert!(
        include_str!("../../../docs/building.md")
            .contains(include_str!("../../../examples/build_script/build.rs"))
    );
}
