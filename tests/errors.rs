//! What a program can do with an `Error`.

use naur::{Error, ErrorAt, ErrorKind, Span};
use std::error::Error as _;
use std::num::ParseIntError;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[naur::grammar]
mod division {
    use super::*;

    rules! {
        %skip " ";
        %token NUMBER ::= r"[0-9]+";
        quotient ::= number "/" number | "?" NUMBER => nowhere;
        number ::= NUMBER;
    }

    fn number(text: &str, span: naur::Span) -> Result<(u8, Span), ParseIntError> {
        Ok((text.parse()?, span))
    }

    fn quotient(a: (u8, Span), b: (u8, Span)) -> Result<u8, ErrorAt> {
        a.0.checked_div(b.0).ok_or_else(|| ErrorAt::new(b.1, std::fmt::Error))
    }

    fn nowhere(_: &str) -> Result<u8, ErrorAt> {
        Err(ErrorAt::new(70..80, "far away"))
    }
}

#[test]
fn errors_are_cloned_compared_and_sent() {
    let error = |text| division::eval(text).unwrap_err();
    for text in ["1 /", "1 2", "1 / 300", "1 / x"] {
        let clone: Error = error(text).clone();
        assert_eq!(std::thread::spawn(move || clone).join().unwrap(), error(text));
    }
    assert_ne!(error("1 2"), error("1 3"));
    assert_ne!(error("1 / 300"), error("1 /  300"));
    assert_eq!(division::parse_recovering("1 2").errors, [error("1 2")]);
    assert_eq!(error("1 2").expected_kinds(), [division::token::SLASH]);
    assert_eq!(error("1 / 2 3").expected_kinds(), []);
}

#[test]
fn the_error_of_an_action_comes_back() {
    let error = division::eval("300 / 1").unwrap_err();
    assert!(error.source().unwrap().is::<ParseIntError>());
    assert!(division::eval("/").unwrap_err().source().is_none());

    let error = error.downcast::<std::fmt::Error>().unwrap_err();
    let clone = error.clone();
    let shared = error.downcast::<ParseIntError>().unwrap_err();
    assert!(clone.downcast_ref::<ParseIntError>().is_some());
    drop(clone);
    assert_eq!(shared.downcast(), Ok("300".parse::<u8>().unwrap_err()));
}

#[test]
fn an_action_says_where_its_error_is() {
    let error = division::eval("12 / 0").unwrap_err();
    assert_eq!((error.kind(), error.span().range(), error.column()), (ErrorKind::Action, 5..6, 6));
    assert_eq!(error.downcast(), Ok(std::fmt::Error));
    assert_eq!(division::eval(" ? 1").unwrap_err().to_string(), "1:2: far away");
}

/// The columns before the caret, which points just past `before`.
fn indent(before: &str) -> usize {
    let error = division::validate(&format!("{}x", " ".repeat(before.len()))).unwrap_err();
    let shown = error.render(&format!("{before}x")).to_string();
    shown.lines().last().unwrap().find('^').unwrap() - "  | ".len()
}

#[test]
fn carets_line_up() {
    for before in
        ["日本語", "e\u{301}", "ภาษาที่", "⚡✅", "❤\u{FE0F}", "👍🏽", "👩‍👩‍👧", "🏳️‍🌈", "🇳🇴", "ｱ￥"]
    {
        assert_eq!(indent(before), before.width(), "{before}");
    }
    assert_eq!(indent("\t\t"), 2, "a tab is shown as a space");
    for character in ('\u{A0}'..='\u{1FFFF}').step_by(7) {
        assert_eq!(indent(&character.to_string()), character.width().unwrap().min(2));
    }
}
