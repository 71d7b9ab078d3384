use typed_arena::Arena;

#[derive(Debug, PartialEq)]
pub enum List<'a> {
    End,
    Item(String, &'a List<'a>),
}

#[naur::grammar]
mod by_blocks {
    use super::{Arena, List};

    rules! {
        %state &'a Arena<List<'a>>;
        %type list: &'a List<'a>;
        list ::= x:r"[a-z]" rest:list => { state.alloc(List::Item(x.into(), rest)) } | "." => end;
    }

    fn end<'a>(arena: &'a Arena<List<'a>>) -> &'a List<'a> {
        arena.alloc(List::End)
    }
}

#[naur::grammar]
mod by_functions {
    use super::{Arena, List};

    rules! {
        whole ::= list;
        list ::= r"[a-z]" list => item | "." => end;
    }

    fn whole<'a>(list: &'a List<'a>) -> Option<&'a List<'a>> {
        Some(list)
    }

    fn item<'b>(arena: &'b Arena<List<'b>>, x: &str, rest: &'b List<'b>) -> &'b List<'b> {
        arena.alloc(List::Item(x.into(), rest))
    }

    fn end<'a>(arena: &'a Arena<List<'a>>) -> &'a List<'a> {
        arena.alloc(List::End)
    }
}

#[test]
fn values_in_an_arena_outlive_the_text() {
    let arena = Arena::new();
    let text = String::from("a.");
    let first = by_blocks::eval_with(&arena, &text).unwrap();
    let second = by_functions::eval_with(&arena, &text).unwrap().unwrap();
    let third = by_blocks::eval_recovering_with(&arena, &text).value.unwrap();
    drop(text);
    assert_eq!([first, second, third], [&List::Item("a".into(), &List::End); 3]);
}

#[test]
fn values_may_borrow_from_both() {
    #[naur::grammar]
    mod g {
        rules! {
            %state &'a typed_arena::Arena<Vec<&'i str>>;
            %type s: usize;
            %type words: &'a [&'i str];
            s ::= all:words => { all.concat().len() };
            words ::= all:list<r"[a-z]+", " "> => { state.alloc(all) };
        }
    }
    assert_eq!(g::eval_with(&Arena::new(), "ab cde"), Ok(5));
}

#[test]
fn a_function_may_only_read_a_mutable_state() {
    #[naur::grammar]
    mod g {
        rules! {
            %state Vec<&str>;
            %type name: ();
            s ::= name* => count;
            name ::= x:r"[a-z]" => { state.push(x) };
        }

        #[allow(clippy::ptr_arg)]
        fn count(_: Vec<()>, seen: &Vec<&str>) -> String {
            seen.join("-")
        }
    }
    assert_eq!(g::eval("abc").unwrap(), "a-b-c");
}
