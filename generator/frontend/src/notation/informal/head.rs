//! The left side of a rule and its arrow.

/// Where one starts another, the longer comes first.
const ARROWS: [&str; 18] = [
    "::==", "::=", "∷=", "⩴", ":=", "-->", "->", "–>", "—>", "−>", "==>", "=>", "→", "⟶", "⇒", "➔",
    "↦",
    // What the arrow of the Symbol font becomes when it is copied out of a slide.
    "\u{F0E0}",
];

/// No name is longer, which keeps the search for a closing `>` linear.
const MAX_NAME: usize = 200;

pub(crate) struct Head<'a> {
    /// Words before the rule, such as `P = {`.
    pub(crate) preamble: &'a str,
    pub(crate) written: &'a str,
    pub(crate) name: String,
    pub(crate) in_angles: bool,
    pub(crate) arrow: &'a str,
    /// The rest of the text.
    pub(crate) body: &'a str,
}

impl<'a> Head<'a> {
    /// The head that a line starts with, perhaps after a number, a bullet or a preamble.
    pub(crate) fn of(line: &'a str) -> Option<Self> {
        let line = line.trim_start();
        Self::at(line).or_else(|| Self::at(without_bullet(line))).or_else(|| {
            let (at, _) = find_arrow(line)?;
            let (preamble, rule) = line.split_at(line[..at].rfind(['{', ':'])? + 1);
            Some(Self { preamble, ..Self::at(rule.trim_start())? })
        })
    }

    /// The head at the very start of `text`.
    pub(crate) fn at(text: &'a str) -> Option<Self> {
        let in_angles = name_in_angles(text);
        let length = in_angles.as_ref().map_or_else(|| plain_name(text), |name| name.1);
        let (written, rest) = text.split_at(length);
        let rest = rest.trim_start();
        // After a name in angle brackets, even `=` or `:` can mean nothing else.
        let weak =
            rest.get(..1).filter(|operator| in_angles.is_some() && matches!(*operator, "=" | ":"));
        let arrow = arrow_at(rest).or(weak).filter(|_| length > 0)?;
        Some(Self {
            preamble: &text[..0],
            written,
            in_angles: in_angles.is_some(),
            name: in_angles.map_or_else(|| written.to_owned(), |name| name.0),
            arrow,
            body: &rest[arrow.len()..],
        })
    }
}

pub(super) fn arrow_at(text: &str) -> Option<&str> {
    ARROWS.iter().find(|arrow| text.starts_with(**arrow)).map(|arrow| &text[..arrow.len()])
}

pub fn find_arrow(text: &str) -> Option<(usize, &str)> {
    text.char_indices().find_map(|(at, _)| Some((at, arrow_at(&text[at..])?)))
}

/// The name in the `<…>` or `⟨…⟩` that `text` starts with, and the length of all that.
pub fn name_in_angles(text: &str) -> Option<(String, usize)> {
    const OPENERS: [char; 5] = ['<', '⟨', '\u{2329}', '\u{3008}', '‹'];
    const CLOSERS: [char; 5] = ['>', '⟩', '\u{232A}', '\u{3009}', '›'];
    let inside = text.strip_prefix(OPENERS)?;
    let stops = |next: char| CLOSERS.contains(&next) || OPENERS.contains(&next) || next == '|';
    let (end, closer) = inside.char_indices().take(MAX_NAME).find(|&(_, next)| stops(next))?;
    let name = inside[..end].split_whitespace().collect::<Vec<_>>().join(" ");
    let length = text.len() - inside.len() + end + closer.len_utf8();
    (CLOSERS.contains(&closer) && name.contains(char::is_alphanumeric)).then_some((name, length))
}

/// The length of the name that `text` starts with: `Expr`, `if-stmt`, `E'`, `X_{ab}`, `[pXq]`.
fn plain_name(text: &str) -> usize {
    let closed = |text: &str, closer| {
        let mut word = text.char_indices().take(MAX_NAME).take_while(|next| next.1 != ' ');
        word.find(|next| next.1 == closer).map(|(at, _)| at + 1)
    };
    if text.starts_with('[') {
        return closed(text, ']')
            .filter(|_| text[1..].starts_with(char::is_alphanumeric))
            .unwrap_or(0);
    }
    if !text.starts_with(char::is_alphabetic) {
        return 0;
    }
    let mut at = 0;
    while let Some(next) = text[at..].chars().next() {
        let rest = &text[at..];
        at += match next {
            '_' if rest.starts_with("_{") => closed(rest, '}').unwrap_or(1),
            '-' if rest[1..].starts_with(char::is_alphanumeric) => 1,
            _ if next.is_alphanumeric() || matches!(next, '_' | '\'') => next.len_utf8(),
            _ => break,
        };
    }
    at
}

/// The line after `1.`, `(2)`, `[3]`, `4a)`, `b)` or a bullet.
pub(crate) fn without_bullet(line: &str) -> &str {
    if let Some(rest) = line.strip_prefix(['-', '*', '+', '•', '◦', '▪', '‣', '·', '–', '●'])
    {
        return rest.trim_start();
    }
    let number = line.strip_prefix(['(', '[']).unwrap_or(line);
    let rest = number.trim_start_matches(|next: char| next.is_ascii_digit() || next == '.');
    let lettered = rest.trim_start_matches(|next: char| next.is_ascii_lowercase());
    match lettered.strip_prefix([')', ']', '.', ':']) {
        Some(after) if rest.len() - lettered.len() <= 3 => after.trim_start(),
        _ if rest.starts_with(char::is_whitespace) => rest.trim_start(),
        _ if number.len() > rest.len() && number[..number.len() - rest.len()].ends_with('.') => {
            rest
        }
        _ => line,
    }
}
