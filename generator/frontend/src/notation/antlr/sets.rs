//! Sets of characters, such as `[a-z\p{Greek}]`.

use super::file::Set;
use super::scan;
use crate::diagnostic::Diagnostic;
use crate::notation::common::cursor::{Cursor, Read};
use crate::regular::char_set::CharSet;
use crate::source::Span;
use regex_syntax::hir::{Class, HirKind};

/// The names that ANTLR has from ICU and Java, as classes of the `regex` crate.
const OTHER_NAMES: [(&str, &str); 12] = [
    ("alnum", r"[\p{Alphabetic}\p{Nd}]"),
    ("blank", r"[\p{Zs}\t]"),
    ("graph", r"[^\p{White_Space}\p{Cc}\p{Cn}]"),
    ("print", r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]"),
    ("xdigit", r"[\p{Nd}\p{Hex_Digit}]"),
    ("cs", r"[a&&b]"),
    ("surrogate", r"[a&&b]"),
    ("emojirk", r"[\p{Regional_Indicator}*#0-9©®™〰〽]"),
    ("emojinrk", r"[\p{Emoji}--[\p{Regional_Indicator}*#0-9©®™〰〽]]"),
    ("emojipresentation=emojidefault", r"[\p{Emoji}&&\p{Emoji_Presentation}]"),
    ("emojipresentation=textdefault", r"[\p{Emoji}--\p{Emoji_Presentation}]"),
    ("emojipresentation=text", r"\P{Emoji}"),
];

const BLOCK_ALIASES: [(&str, &str); 4] = [
    ("ascii", "basiclatin"),
    ("latin1", "latin1supplement"),
    ("greek", "greekandcoptic"),
    ("cjk", "cjkunifiedideographs"),
];

/// Reads the set whose `[` comes next.
pub(super) fn read(cursor: &mut Cursor<'_>) -> Read<Set> {
    let opening = cursor.here();
    cursor.at = opening.end;
    let mut set = Set::default();
    while !cursor.eat("]") {
        let start = cursor.at;
        if cursor.peek().is_none_or(|next| next == '\n') {
            return Err(Diagnostic::error(opening, "this `[` is never closed").into());
        }
        let is_negated = cursor.sees(r"\P{");
        if cursor.eat_any(&[r"\p{", r"\P{"]) {
            let name = cursor.enclosed(start, "}", "property")?;
            let having = property(name, cursor.since(start))?;
            let wanted = if is_negated { CharSet::all().difference(&having) } else { having };
            set.properties = set.properties.union(&wanted);
            continue;
        }
        let low = scan::code_point(cursor)?;
        let is_range = !cursor.sees("-]") && cursor.eat("-");
        let high = if is_range { scan::code_point(cursor)? } else { low };
        set.ranges.push(range(low, high, cursor.since(start))?);
    }
    if cursor.at == opening.end + 1 {
        return Err(Diagnostic::error(cursor.since(opening.start), "a set is never empty").into());
    }
    Ok(set)
}

pub(super) fn range(low: u32, high: u32, span: Span) -> Read<(u32, u32)> {
    if low > high {
        return Err(Diagnostic::error(span, "this range runs backwards").into());
    }
    Ok((low, high))
}

fn property(name: &str, span: Span) -> Read<CharSet> {
    let loose = loosely(name);
    let known = OTHER_NAMES.iter().find(|(other, _)| *other == loose);
    let class = known.map_or(format!(r"\p{{{name}}}"), |(_, class)| (*class).to_owned());
    match regex_syntax::parse(&class).as_ref().map(|hir| hir.kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => Ok(class.into()),
        Ok(HirKind::Class(Class::Bytes(_))) => Ok(CharSet::default()),
        Ok(HirKind::Literal(only)) => {
            Ok(CharSet::new(String::from_utf8_lossy(&only.0).chars().map(|it| (it, it))))
        }
        _ => block(&loose).ok_or_else(|| {
            let error = Diagnostic::error(span, format!("naur has no Unicode property `{name}`"));
            error.note("it has the general categories, the scripts, the blocks and the binary properties").into()
        }) }
}

/// The characters of `InGreek` or of `Block=Greek`.
fn block(property: &str) -> Option<CharSet> {
    let name = ["block=", "blk=", "in"].iter().find_map(|prefix| property.strip_prefix(prefix))?;
    let name =
        BLOCK_ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, full)| full);
    // Every block begins at a multiple of 16.
    let mut blocks = ('\0'..=char::MAX).step_by(16).filter_map(unicode_blocks::find_unicode_block);
    let mut last = None;
    let found = blocks.find(|block| {
        last.replace(block.start()) != Some(block.start()) && loosely(block.name()) == name
    })?;
    Some(CharSet::of_code_points(found.start()..found.end() + 1))
}

fn loosely(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

impl Set {
    pub(super) fn characters(&self, ignores_case: bool) -> CharSet {
        let mut ranges = self.properties.ranges().to_vec();
        for &(low, high) in &self.ranges {
            let cased = if ignores_case { in_both_cases(low, high) } else { None };
            for (low, high) in cased.unwrap_or([(low, high); 2]) {
                ranges.extend(CharSet::of_code_points(low..high + 1).ranges());
            }
        }
        CharSet::new(ranges)
    }
}

/// ANTLR changes the case of a range's two ends. If that gives no two ranges of the same length,
/// as for `A-z`, the range stays as it is.
fn in_both_cases(low: u32, high: u32) -> Option<[(u32, u32); 2]> {
    let (low, high) = (char::from_u32(low)?, char::from_u32(high)?);
    let [lower, upper] = [false, true].map(|up| (in_case(low, up), in_case(high, up)));
    let is_mixed = (lower.0 == u32::from(low)) != (lower.1 == u32::from(high));
    let length = |(low, high): (u32, u32)| high.checked_sub(low);
    (!is_mixed && length(lower)? == length(upper)?).then_some([lower, upper])
}

fn in_case(character: char, is_upper: bool) -> u32 {
    let changed: String = if is_upper {
        character.to_uppercase().collect()
    } else {
        character.to_lowercase().collect()
    };
    changed.parse().unwrap_or(character).into()
}
