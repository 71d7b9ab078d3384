//! Spells out `a | b | … | z` and `"0".."9"`.

use super::class::is_alike;
use super::draft::{Item, Reading, Symbol};

/// The most terminals that one ellipsis may stand for.
const MAX_RANGE: u64 = 1_000;

pub(super) fn spell_out(items: Vec<Item>, reading: &mut Reading) -> Vec<Item> {
    let items = with_hyphens_as_ellipses(items, reading);
    let mut spelled: Vec<Item> = Vec::new();
    let mut at = 0;
    while let Some(item) = items.get(at) {
        at += 1;
        if item.symbol != Symbol::Ellipsis {
            spelled.push(item.clone());
            continue;
        }
        let bar_before = spelled.last().is_some_and(Item::is_bar);
        let bar_after = items.get(at).is_some_and(Item::is_bar);
        let first = spelled.len().checked_sub(1 + usize::from(bar_before));
        let last = at + usize::from(bar_after);
        let opens = |item: Option<&Item>| {
            item.is_none_or(|item| matches!(item.symbol, Symbol::Bar | Symbol::Open(_)))
        };
        let closes = |item: Option<&Item>| {
            item.is_none_or(|item| matches!(item.symbol, Symbol::Bar | Symbol::Close))
        };
        let range = first.zip(items.get(last)).and_then(|(first, high)| {
            let low = &spelled[first];
            let before = first.checked_sub(1).map(|before| &spelled[before]);
            let alone = opens(before) && closes(items.get(last + 1));
            let quoted = matches!(low.symbol, Symbol::Quoted(_));
            let usable = alone || quoted && !bar_before && !bar_after;
            Some((first, alone, between(&low.symbol, &high.symbol).filter(|_| usable)?))
        });
        let here = |symbol| Item { symbol, range: item.range.clone() };
        let Some((first, alone, inner)) = range else {
            if opens(spelled.last()) && closes(items.get(at)) {
                let message = "cannot tell what this ellipsis stands for".to_owned();
                let help = "a range lies between two letters, digits or numbers; as a terminal, an ellipsis \
                    goes in quotes";
                reading.error(&item.range, message, help);
            } else {
                let help = "write `{ }` around what repeats, or put the terminal in quotes";
                reading.guess(&item.range, "read this ellipsis as a terminal".to_owned(), help);
            }
            spelled.push(here(Symbol::Bare(reading.page.text[item.range.clone()].to_owned())));
            continue;
        };
        let Ok(mut inner) = inner else {
            let message = format!("this range has more than the limit of {MAX_RANGE} terminals");
            reading.error(
                &item.range,
                message,
                "cut it into several, or write a rule for the digits of a number",
            );
            continue;
        };
        spelled.truncate(first + 1);
        if let Some(step) =
            step(&spelled).filter(|step| alone && (inner.len() + 1).is_multiple_of(*step))
        {
            inner = inner.into_iter().skip(step - 1).step_by(step).collect();
            let help = "to mean every number, list two that follow each other before the ellipsis";
            reading.guess(&item.range, format!("read this as going on in steps of {step}"), help);
        }
        if !alone {
            let range = spelled[first].range.clone();
            spelled.insert(first, Item { symbol: Symbol::Open('('), range });
        }
        spelled.extend(inner.into_iter().flat_map(|symbol| [here(Symbol::Bar), here(symbol)]));
        spelled.extend([here(Symbol::Bar), items[last].clone()]);
        if !alone {
            spelled.push(Item { symbol: Symbol::Close, range: items[last].range.clone() });
        }
        at = last + 1;
    }
    spelled
}

/// Makes an ellipsis of the hyphen in `"0"-"9"` or `'a' - 'z'`.
pub(super) fn mark_quoted_ranges(items: &mut [Item], reading: &mut Reading) {
    let character = |item: &Item| match &item.symbol {
        Symbol::Quoted(text) if text.len() == 1 => text.bytes().next(),
        _ => None,
    };
    for at in 1..items.len().saturating_sub(1) {
        if items[at].bare() == Some("-")
            && let (Some(low), Some(high)) = (character(&items[at - 1]), character(&items[at + 1]))
            && low < high
            && is_alike(low, high)
        {
            items[at].symbol = Symbol::Ellipsis;
            let help = "write `..` for a range, or put the terminal in quotes";
            reading.guess(&items[at].range, "read this hyphen as a range".to_owned(), help);
        }
    }
}

/// `0-9` or `a-z`, where that is a whole alternative.
fn with_hyphens_as_ellipses(items: Vec<Item>, reading: &mut Reading) -> Vec<Item> {
    let mut all = Vec::new();
    for alternative in items.split_inclusive(Item::is_bar) {
        let (own, bar) = alternative.split_at(
            alternative.len() - usize::from(alternative.last().is_some_and(Item::is_bar)),
        );
        let range = own
            .first()
            .zip(own.last())
            .map_or(0..0, |(first, last)| first.range.start..last.range.end);
        let text = reading.page.text.get(range.clone()).unwrap_or_default();
        if ["0-9", "1-9", "0-7", "a-z", "A-Z", "a-f", "A-F"].contains(&text)
            && own.iter().all(|item| item.bare().is_some())
        {
            let symbols =
                [Symbol::Bare(text[..1].into()), Symbol::Ellipsis, Symbol::Bare(text[2..].into())];
            all.extend(
                (range.start..).zip(symbols).map(|(at, symbol)| Item { symbol, range: at..at + 1 }),
            );
            reading.guess(
                &range,
                format!("read `{text}` as a range"),
                "write `0 | ... | 9` for a range, or put the terminal in quotes",
            );
        } else {
            all.extend_from_slice(own);
        }
        all.extend_from_slice(bar);
    }
    all
}

/// How far apart the last two alternatives are, if they are numbers that leave some out.
fn step(items: &[Item]) -> Option<usize> {
    let number = |item: &Item| match &item.symbol {
        Symbol::Bare(text) | Symbol::Quoted(text) => text.parse::<usize>().ok(),
        _ => None,
    };
    let [before @ .., earlier, bar, later] = items else { return None };
    let step = number(later)?.checked_sub(number(earlier)?)?;
    (step > 1 && bar.is_bar() && before.last().is_none_or(Item::is_bar)).then_some(step)
}

struct TooLong;

/// The terminals strictly between two, if they make a range.
fn between(low: &Symbol, high: &Symbol) -> Option<Result<Vec<Symbol>, TooLong>> {
    let (low, high, quoted) = match (low, high) {
        (Symbol::Bare(low), Symbol::Bare(high)) => (low, high, false),
        (Symbol::Quoted(low), Symbol::Quoted(high)) => (low, high, true),
        _ => return None,
    };
    let terminal = if quoted { Symbol::Quoted } else { Symbol::Bare };
    let inner = |low: u64, high: u64| {
        (low < high).then(|| if high - low <= MAX_RANGE { Ok(low + 1..high) } else { Err(TooLong) })
    };
    if let (Ok(first), Ok(last)) = (low.parse(), high.parse()) {
        let spell = |number| terminal(format!("{number:0width$}", width = low.len()));
        return Some(inner(first, last)?.map(|numbers| numbers.map(spell).collect()));
    }
    let (low, high): (char, char) = (low.parse().ok()?, high.parse().ok()?);
    let alike =
        low.is_lowercase() && high.is_lowercase() || low.is_uppercase() && high.is_uppercase();
    let codes = inner(low.into(), high.into()).filter(|_| alike || quoted)?;
    let spell = |code| Some(terminal(char::from_u32(code as u32)?.into()));
    Some(codes.map(|codes| codes.filter_map(spell).collect()))
}
