//! Telling whether Bison's alias of a token is its text, as `"->"` is, or describes it, as `"number"` does.

/// No language has these as keywords.
const DESCRIPTIONS: [&str; 22] = [
    "number",
    "num",
    "identifier",
    "ident",
    "id",
    "literal",
    "numeral",
    "digit",
    "digits",
    "letter",
    "newline",
    "whitespace",
    "eol",
    "eof",
    "token",
    "keyword",
    "word",
    "quoted",
    "lowercase",
    "uppercase",
    "lparen",
    "rparen",
];
/// These describe tokens in some grammars, and are keywords in others.
const DOUBTFUL: [&str; 17] = [
    "string",
    "integer",
    "float",
    "real",
    "character",
    "name",
    "text",
    "variable",
    "constant",
    "operator",
    "symbol",
    "comment",
    "value",
    "label",
    "atom",
    "regex",
    "line",
];
/// A token whose name has one of these parts is a keyword.
const KEYWORD_MARKS: [&str; 5] = ["k", "kw", "kwd", "keyword", "sym"];

#[derive(Clone, Copy, Debug, Eq, PartialEq)]
pub(crate) enum Meaning {
    Text,
    Description,
    Doubtful,
}

pub(crate) fn meaning(token: &str, alias: &str) -> Meaning {
    let is_among = |list: &[&str], word: &str| list.iter().any(|it| it.eq_ignore_ascii_case(word));
    let in_angles = alias.strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
    let is_phrase = |text: &str| {
        text.starts_with(char::is_alphabetic)
            && text.chars().all(|next| next.is_alphanumeric() || " -_()".contains(next))
    };
    if token.split('_').any(|part| is_among(&KEYWORD_MARKS, part)) && token.contains('_') {
        return Meaning::Text;
    }
    if in_angles.is_some_and(|inside| is_phrase(inside) && inside.len() > 1) {
        // A tag such as `<br>` looks the same.
        let inside = in_angles.unwrap_or_default();
        let is_known = meaning(token, inside) != Meaning::Text;
        return if is_known { Meaning::Description } else { Meaning::Doubtful };
    }
    if !is_phrase(alias) {
        return Meaning::Text;
    }
    let words: Vec<_> = alias.split([' ', '-']).collect();
    let has = |list: &[&str]| words.iter().any(|word| is_among(list, word));
    // A keyword in capitals is often also the name of its token.
    let is_shouted = !alias.contains(char::is_lowercase);
    match (has(&DESCRIPTIONS), has(&DOUBTFUL), words.len()) {
        (false, false, _) => Meaning::Text,
        _ if is_shouted => Meaning::Doubtful,
        (false, true, 1) => Meaning::Doubtful,
        _ => Meaning::Description,
    }
}
