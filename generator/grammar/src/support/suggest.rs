//! Names in messages: the one that was probably meant, and lists of them.

/// Longer names are not compared: the cost is quadratic.
const MAX_LENGTH: usize = 64;

/// The candidate that is closest to `wrong`, if one is close. Of several, the earliest wins.
pub fn closest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let folded = |name: &str| name.to_lowercase().chars().collect::<Vec<_>>();
    let wrong = folded(wrong);
    if wrong.len() > MAX_LENGTH {
        return None;
    }
    let limit = (wrong.len() + 1) / 3;
    let close = candidates.into_iter().filter_map(|candidate| {
        let letters = folded(candidate);
        if letters.len().abs_diff(wrong.len()) > limit {
            return None;
        }
        let distance = distance(&wrong, &letters);
        (distance <= limit).then_some((distance, candidate))
    });
    close.min_by_key(|found| found.0).map(|(_, name)| name)
}

/// Edit distance, where swapping two neighbours is one edit (Damerau 1964).
fn distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}

/// A few names as a list in words, such as `a, b and c`.
pub fn some_of(names: &[&str]) -> String {
    const MAX_SHOWN: usize = 8;
    match names {
        _ if names.len() > MAX_SHOWN => {
            format!("{} and {} more", names[..MAX_SHOWN].join(", "), names.len() - MAX_SHOWN)
        }
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
