//! Evens out how arrows, bars, primes and subscripts are typed, LaTeX included.

use crate::notation::informal::Page;
use crate::notation::typesetting::Emphasis;
use crate::source::FileId;

pub fn clean(source: &str, file: FileId) -> Page {
    // A backslash or `$` is a terminal, until a command shows the text to be LaTeX.
    let mut commands = source.split('\\').skip(1).map(command_name);
    let is_latex = commands.any(|name| matches!(meaning(name), Some("→" | "|" | "ε" | "λ")));
    let emphasis = Emphasis::of(source);
    let mut previous = ' ';
    let mut open_wrappers = 0_usize;
    Page::new(source, file, |rest| {
        let next = rest.chars().next()?;
        let follows_letter = std::mem::replace(&mut previous, next).is_alphanumeric();
        let one = |text: &str| Some((next.len_utf8(), text.to_owned()));
        match next {
            '∣' | '│' | '¦' | '｜' => one("|"),
            '′' | '´' => one("'"),
            '″' => one("''"),
            '’' if follows_letter || rest[next.len_utf8()..].starts_with([' ', '\n']) => one("'"),
            '_' | '^' => script(rest),
            '*' => emphasis.rewrite(rest),
            _ if !is_latex => None,
            '$' | '&' => one(""),
            '~' => one(" "),
            '}' if open_wrappers > 0 => {
                open_wrappers -= 1;
                one("")
            }
            '\\' => command(&rest[1..], &mut open_wrappers)
                .map(|(length, text)| (length + 1, text.to_owned())),
            _ => None,
        }
    })
}

/// `_{a}` is `_a`, and `^\prime` is `'`. A longer subscript keeps its braces.
fn script(rest: &str) -> Option<(usize, String)> {
    if let Some(prime) = ["^\\prime", "^{\\prime}"].iter().find(|prime| rest.starts_with(**prime)) {
        return Some((prime.len(), "'".to_owned()));
    }
    let mut inside = rest.strip_prefix("_{")?.chars();
    let only = inside.next().filter(|_| inside.next() == Some('}'))?;
    Some((3 + only.len_utf8(), format!("_{only}")))
}

pub(crate) fn command_name(text: &str) -> &str {
    &text[..text.find(|next: char| !next.is_ascii_alphabetic()).unwrap_or(text.len())]
}

/// How much of the text after a backslash is the command, and what it stands for.
pub(crate) fn command<'a>(text: &'a str, open_wrappers: &mut usize) -> Option<(usize, &'a str)> {
    let name = command_name(text);
    let after = &text[name.len()..];
    match name {
        "" => match text.chars().next()? {
            '\\' if text[1..].trim_start_matches(' ').starts_with('\n') => Some((1, "")),
            '\\' => Some((1, "\n")),
            ',' | ';' | ':' | ' ' => Some((1, " ")),
            '!' | '(' | ')' | '[' | ']' => Some((1, "")),
            '{' | '}' | '$' | '&' | '#' | '%' | '_' | '|' => Some((1, &text[..1])),
            _ => None,
        },
        "begin" | "end" => {
            let line = text.find('\n').unwrap_or(text.len());
            let environment = text[..line].find('}').map_or(line, |at| at + 1);
            let columns = text[environment..line].strip_prefix('{').and_then(|rest| rest.find('}'));
            Some((environment + columns.map_or(0, |at| at + 2), ""))
        }
        "text" | "texttt" | "textbf" | "textit" | "mathtt" | "mathbf" | "mathit" | "mathrm"
        | "mathsf"
            if after.starts_with('{') =>
        {
            *open_wrappers += 1;
            Some((name.len() + 1, ""))
        }
        _ => Some((name.len(), meaning(name)?)),
    }
}

fn meaning(command: &str) -> Option<&'static str> {
    Some(match command {
        "to" | "rightarrow" | "longrightarrow" | "Rightarrow" | "Longrightarrow" | "mapsto" => "→",
        "mid" | "vert" | "textbar" => "|",
        "epsilon" | "varepsilon" | "eps" => "ε",
        "lambda" | "Lambda" => "λ",
        "dots" | "ldots" | "cdots" => "…",
        "quad" | "qquad" => "  ",
        "item" | "left" | "right" | "nonumber" => "",
        "times" => "×",
        "div" => "÷",
        "cdot" => "·",
        "ast" => "*",
        "neg" | "lnot" => "¬",
        "wedge" | "land" => "∧",
        "vee" | "lor" => "∨",
        "cup" => "∪",
        "emptyset" => "∅",
        "Sigma" => "Σ",
        _ => return None,
    })
}
