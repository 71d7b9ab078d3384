//! Remarks that follow a rule on its line, with nothing but their wording to tell them from terminals.

/// Words that sentences have and programs rarely do.
const SMALL_WORDS: [&str; 23] = [
    "an", "the", "of", "any", "is", "are", "no", "one", "more", "each", "every", "this", "that",
    "it", "its", "them", "at", "only", "case", "rule", "see", "may", "can",
];

/// Whether the rest of a line is `(some words)` or `-- some words`. After the empty word no terminal is
/// likely, so any words will do there.
pub(super) fn is_remark(rest: &str, follows_empty: bool, is_name: &dyn Fn(&str) -> bool) -> bool {
    let rest = rest.trim_end();
    let in_brackets = rest.strip_prefix('(').and_then(|inside| inside.strip_suffix(')'));
    let Some(inside) = in_brackets.filter(|it| !it.starts_with(' ')).or(rest.strip_prefix("-- "))
    else {
        return false;
    };
    let words: Vec<_> =
        inside.split_whitespace().map(|it| it.trim_end_matches([',', '.', ':'])).collect();
    let is_plain =
        |word: &&str| word.chars().all(|next| next.is_alphanumeric() || "-'".contains(next));
    let is_long = |word: &&&str| {
        word.len() > 2 && word.chars().skip(1).all(char::is_lowercase) && !is_name(word)
    };
    let long = words.iter().filter(is_long).count();
    let has_small = words.iter().any(|word| SMALL_WORDS.contains(&word.to_lowercase().as_str()));
    let has_rule = words.iter().any(|word| word.len() > 1 && is_name(word));
    words.iter().all(is_plain)
        && !has_rule
        && (long > 0 && follows_empty || words.len() > 1 && has_small && long > 0 || long > 2)
}
