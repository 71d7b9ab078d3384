//! Decides whether rules with arrows use EBNF's operators.
//!
//! In a course's `S -> (S)S | a*`, every character is a symbol. But compiler books write
//! `list -> item { "," item }` with the same arrow, and there the quotes show what is a terminal.

use crate::notation::informal::operators::{
    Braces, Quoting, could_be, has_suffix, is_pointless, mark, mark_brackets, pair_up,
};
use crate::notation::informal::{Draft, Item, Reading, Symbol};
use crate::options::Brackets;

/// `drafts` are cut into symbols. A class in them is a group already.
pub(super) fn settle(drafts: &mut [Draft], reading: &mut Reading) {
    guess(drafts, reading);
    if reading.brackets == Some(Brackets::Notation) && reading.errors.is_empty() {
        mark_brackets(drafts, reading);
    }
}

fn guess(drafts: &mut [Draft], reading: &mut Reading) {
    if joins_with_commas(drafts) {
        for draft in drafts.iter_mut() {
            draft.items.retain(|item| !is_comma(item));
        }
    }
    doubt_exception(drafts, reading);
    let items = || drafts.iter().flat_map(|draft| &draft.items);
    let has_class = items().any(|item| matches!(item.symbol, Symbol::Open(_)));
    let has_operator_characters = items().any(|item| item.bare().is_some_and(could_be));
    if !has_operator_characters || !items().any(is_quoted) {
        return;
    }
    let quotes_parentheses = items().any(|item| quotes(item, "("));
    let mut has_bare_terminals = drafts.iter().any(|draft| shows_bare_terminal(&draft.items));
    if !has_bare_terminals
        && !quotes_parentheses
        && let Some(bracket) = drafts.iter().find_map(idle_bracket)
    {
        let message = "read these brackets as terminals, as they would say nothing as operators";
        let help = "put them in quotes to confirm that, or leave them out";
        reading.guess(&bracket.range, message.to_owned(), help);
        has_bare_terminals = true;
    }
    if !has_class && !has_bare_terminals {
        mark(drafts, Quoting::All, Braces::Repetition, reading);
    } else if has_class || drafts.iter().any(|draft| applies_operator_to_quotes(&draft.items)) {
        mark(drafts, Quoting::Some, Braces::Repetition, reading);
    } else if let Some(item) = drafts.iter().find_map(|draft| likely_operator(&draft.items))
        && (reading.brackets.is_none() || !item.is_square_or_curly())
    {
        let message = format!(
            "read `{}` as a terminal, because other terminals have no quotes",
            item.bare().unwrap_or_default()
        );
        reading.guess(
            &item.range,
            message,
            "to use EBNF's operators, put every terminal in quotes",
        );
    }
}

fn is_quoted(item: &Item) -> bool {
    matches!(item.symbol, Symbol::Quoted(_))
}

fn quotes(item: &Item, terminal: &str) -> bool {
    matches!(&item.symbol, Symbol::Quoted(text) if text == terminal)
}

/// The opener of brackets that would say nothing as operators, like those of `"if" ( test ) body`.
fn idle_bracket(draft: &Draft) -> Option<&Item> {
    let (pairs, _) = pair_up(&draft.items);
    let idle = pairs.iter().find(|pair| {
        let after = draft.items.get(pair.close + 1).and_then(Item::bare);
        let is_idle_group = pair.bracket == '('
            && !pair.has_bar
            && !matches!(after, Some("?" | "*" | "+"))
            && !draft.items[pair.open..pair.close].iter().any(is_quoted);
        is_idle_group || is_pointless(pair, draft)
    })?;
    Some(&draft.items[idle.open])
}

fn is_comma(item: &Item) -> bool {
    item.bare() == Some(",")
}

/// Whether commas stand between all items, as in ISO's `list := item, { ",", item }`. That they are
/// no terminals shows in a comma that has quotes, or in quoted terminals within operators.
fn joins_with_commas(drafts: &[Draft]) -> bool {
    let is_operand = |item: &Item| match &item.symbol {
        Symbol::Bare(text) => text.starts_with(char::is_alphanumeric),
        symbol => matches!(symbol, Symbol::Rule(_) | Symbol::Quoted(_)),
    };
    let ends_item = |item: &Item| {
        is_operand(item)
            || item.symbol == Symbol::Close
            || matches!(item.bare(), Some(")" | "]" | "}" | "?" | "*" | "+"))
    };
    let begins_item = |item: &Item| {
        is_operand(item)
            || matches!(item.symbol, Symbol::Open(_))
            || matches!(item.bare(), Some("(" | "[" | "{"))
    };
    let is_joined = |pair: &[Item]| match pair {
        [before, after] if is_comma(after) => ends_item(before),
        [before, after] if is_comma(before) => begins_item(after),
        _ => !(ends_item(&pair[0]) && begins_item(&pair[1])),
    };
    drafts.iter().all(|draft| draft.items.windows(2).all(is_joined))
        && drafts.iter().any(|draft| {
            draft.items.iter().any(|item| quotes(item, ","))
                || applies_operator_to_quotes(&draft.items)
        })
}

/// In EBNF, `letter - "x"` is an exception.
fn doubt_exception(drafts: &[Draft], reading: &mut Reading) {
    let mut threes = drafts.iter().flat_map(|draft| draft.items.windows(3));
    let looks_like_one = |three: &&[Item]| {
        !three[0].is_bar() && three[1].bare() == Some("-") && is_quoted(&three[2])
    };
    if let Some(three) = threes.find(looks_like_one) {
        let help =
            "quotes confirm the terminal; for an exception, write the rules in EBNF, with `=`";
        reading.guess(&three[1].range, "read `-` as a terminal".to_owned(), help);
    }
}

/// Whether a body has a terminal without quotes. A word such as `NUMBER` does not count, because
/// authors who quote all else leave such words to the lexer.
fn shows_bare_terminal(items: &[Item]) -> bool {
    let is_word = |text: &str| text.chars().count() > 1 && text.starts_with(char::is_alphabetic);
    let has_other =
        items.iter().filter_map(Item::bare).any(|text| !could_be(text) && !is_word(text));
    // `E + T` has an operand on each side, and `( E )` as a group would say nothing.
    let has_infix = items.windows(3).any(|three| {
        matches!(three[1].bare(), Some("+" | "*" | "?"))
            && three[0].touches(&three[1]) == three[1].touches(&three[2])
            && matches!(three[2].symbol, Symbol::Rule(_))
    });
    let has_parenthesised_rule = items.split(Item::is_bar).any(|alternative| {
        matches!(alternative, [open, Item { symbol: Symbol::Rule(_), .. }, close]
            if open.bare() == Some("(") && close.bare() == Some(")"))
    });
    let (_, unpaired) = pair_up(items);
    let begins_with_operator = items.split(Item::is_bar).any(|alternative| {
        matches!(alternative.first().and_then(Item::bare), Some("+" | "*" | "?"))
    });
    has_other || has_infix || has_parenthesised_rule || begins_with_operator || !unpaired.is_empty()
}

/// Whether a quoted terminal is repeated, or stands in brackets that could be an operator.
fn applies_operator_to_quotes(items: &[Item]) -> bool {
    let (pairs, _) = pair_up(items);
    let encloses_quotes = pairs.iter().any(|pair| {
        (pair.bracket != '(' || pair.has_bar || has_suffix(items, pair.close))
            && items[pair.open..pair.close].iter().any(is_quoted)
    });
    encloses_quotes || (0..items.len()).any(|at| is_quoted(&items[at]) && has_suffix(items, at))
}

fn likely_operator(items: &[Item]) -> Option<&Item> {
    let (pairs, _) = pair_up(items);
    let opener = pairs.iter().find(|pair| pair.bracket != '(').map(|pair| &items[pair.open]);
    opener.or_else(|| (0..items.len()).find(|&at| has_suffix(items, at)).map(|at| &items[at + 1]))
}
