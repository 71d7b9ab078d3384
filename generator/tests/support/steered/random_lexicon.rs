//! Random tokens and skips over so few characters that most of them overlap.

use super::lexicon::{
    Ahead, Body, Branch, Effect, Entry, Lexicon, Lookahead, Mode, Piece, Repetition, Role, TokenId,
};
use fastrand::Rng;

const LITERALS: [&str; 11] = ["a", "a", "b", "aa", "ab", "ab", "ba", "aab", "é", "aé", "a "];
const ANY_CASE: [&str; 3] = ["ab", "ba", "aé"];
/// No other token is one of these, or stands in for one.
const OPERATORS: [&str; 4] = ["-", "--", "-a", "b-"];
const CLASSES: [&str; 12] = ["a", "a", "b", "ab", "ab", "abé", "aA", "a-", "a>", "b ", "^b", "^ "];

/// The first tokens are for the rules to use anywhere, and the next ones are their operators.
pub fn lexicon(tokens: usize, operators: usize, rng: &mut Rng) -> Lexicon {
    let has_modes = one_in(6, rng);
    let mut entries = Vec::new();
    if !has_modes && tokens > 2 && one_in(8, rng) {
        entries.extend([Body::Split, Body::Literal(">")].map(|it| Entry::new(Role::Anonymous, it)));
    }
    while entries.len() < tokens {
        let entry = token(&entries, has_modes, rng);
        if entries.iter().all(|known| known.body != entry.body) {
            entries.push(entry);
        }
    }
    rng.shuffle(&mut entries);
    let role = if has_modes { Role::Named } else { Role::Anonymous };
    let operators = rng.choose_multiple(OPERATORS, operators);
    entries.extend(operators.into_iter().map(|text| Entry::new(role, Body::Literal(text))));
    entries.extend(skips(rng));

    let mut order = Vec::from_iter((0..entries.len()).map(TokenId));
    rng.shuffle(&mut order);
    let mut lexicon = Lexicon { entries, order, start_mode: Mode::Main, soft: None };
    if one_in(3, rng) {
        add_lookaheads(&mut lexicon, rng);
    }
    if has_modes {
        add_modes(&mut lexicon, rng);
    }
    make_contextual(&mut lexicon, rng);
    add_keywords(&mut lexicon, tokens, rng);
    lexicon
}

pub fn one_in(count: usize, rng: &mut Rng) -> bool {
    rng.usize(..count) == 0
}

pub fn pick<T: Clone>(choices: &[T], rng: &mut Rng) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// With modes every token is declared, because the modes of a literal in a rule are only bounded.
fn token(earlier: &[Entry], has_modes: bool, rng: &mut Rng) -> Entry {
    let is_spelled_out = |entry: &Entry| entry.role == Role::Anonymous && !entry.is_literal();
    let (body, is_anonymous) = match rng.usize(..12) {
        0..5 => (Body::Literal(pick(&LITERALS, rng)), !one_in(5, rng)),
        5 => (Body::AnyCase(pick(&ANY_CASE, rng)), !one_in(5, rng)),
        6 => (Body::Branches(vec![branch(rng), branch(rng)]), false),
        // Two patterns in rules would be ranked by where they first stand.
        _ => {
            let is_anonymous = one_in(6, rng) && !earlier.iter().any(is_spelled_out);
            (Body::Branches(vec![branch(rng)]), is_anonymous)
        }
    };
    Entry::new(if is_anonymous && !has_modes { Role::Anonymous } else { Role::Named }, body)
}

fn branch(rng: &mut Rng) -> Branch {
    use Repetition::{Optional, Plus, Star};
    let mut piece = |repetitions: &[Option<Repetition>]| Piece {
        class: pick(&CLASSES, rng),
        repetition: pick(repetitions, rng),
    };
    let any = [None, Some(Optional), Some(Star), Some(Plus)];
    let mut pieces = vec![piece(&[None, Some(Plus), Some(Plus)]), piece(&any), piece(&any)];
    pieces.truncate(pick(&[1, 1, 1, 2, 2, 3], rng));
    rng.shuffle(&mut pieces);
    Branch { pieces, lookahead: None }
}

fn skips(rng: &mut Rng) -> Vec<Entry> {
    let pattern = |pieces: &[(&'static str, Option<Repetition>)]| {
        let pieces = pieces.iter().map(|&(class, repetition)| Piece { class, repetition });
        Body::Branches(vec![Branch { pieces: pieces.collect(), lookahead: None }])
    };
    let blank = pick(&[Body::Literal(" "), pattern(&[(" ", Some(Repetition::Plus))])], rng);
    let overlapping = [
        Body::Literal("bb"),
        pattern(&[("b", None), ("a", Some(Repetition::Star)), ("b", None)]),
        pattern(&[("é", None), ("^ ", Some(Repetition::Star))]),
        pattern(&[(" ", None), ("a", None)]),
        pattern(&[("a-", None)]),
    ];
    let mut bodies = vec![blank];
    bodies.extend(one_in(3, rng).then(|| pick(&overlapping, rng)));
    bodies.into_iter().map(|body| Entry::new(Role::Skip, body)).collect()
}

fn add_lookaheads(lexicon: &mut Lexicon, rng: &mut Rng) {
    let mut aheads = ["a", "b", " ", "ab", "é"].map(Ahead::Text).to_vec();
    aheads.push(Ahead::End);
    let operand = pick(&lexicon.tokens(), rng);
    aheads.extend((lexicon[operand].role == Role::Named).then_some(Ahead::Token(operand)));
    for (id, entry) in lexicon.entries.iter_mut().enumerate() {
        let Body::Branches(branches) = &mut entry.body else { continue };
        for branch in branches {
            if entry.role != Role::Anonymous && id != operand.0 && rng.bool() {
                let count = pick(&[1, 1, 2], rng);
                let choices = rng.choose_multiple(aheads.iter().copied(), count);
                branch.lookahead = Some(Lookahead { is_negated: !one_in(3, rng), choices });
            }
        }
    }
}

fn add_modes(lexicon: &mut Lexicon, rng: &mut Rng) {
    use Mode::{Inner, Main};
    let both = [Main, Inner];
    for entry in &mut lexicon.entries {
        entry.modes = pick(&[&both[..], &both, &both, &[Main], &[Inner]], rng).to_vec();
        let effects =
            [Effect::Push(pick(&both, rng)), Effect::Switch(pick(&both, rng)), Effect::Pop];
        let rarity = if entry.role == Role::Skip { 6 } else { 3 };
        entry.effect = one_in(rarity, rng).then(|| pick(&effects, rng));
    }
    let opener = &mut lexicon.entries[0];
    opener.modes = both.to_vec();
    opener.effect = Some(pick(&[Effect::Push(Inner), Effect::Switch(Inner)], rng));
    lexicon.start_mode = pick(&[Main, Main, Inner], rng);
}

fn make_contextual(lexicon: &mut Lexicon, rng: &mut Rng) {
    let share = pick(&[0.0, 0.6, 0.6, 1.0, 1.0, 1.0, 1.0, 1.0], rng);
    for id in lexicon.tokens() {
        let can_be_listed = lexicon[id].role == Role::Named || lexicon[id].is_literal();
        let is_contextual = rng.f64() < share && (can_be_listed || share == 1.0);
        for spelling in lexicon.spellings(id) {
            lexicon.entries[spelling.0].is_contextual = is_contextual;
        }
    }
}

fn add_keywords(lexicon: &mut Lexicon, tokens: usize, rng: &mut Rng) {
    let ids = || (0..tokens).map(TokenId);
    let is_name = |&id: &TokenId| lexicon[id].role == Role::Named && !lexicon[id].is_literal();
    let is_word = |&id: &TokenId| {
        let is_anonymous =
            |it: TokenId| lexicon[it].role == Role::Anonymous && lexicon[it].is_literal();
        lexicon.spellings(id).into_iter().all(is_anonymous)
    };
    let (names, words) =
        (Vec::from_iter(ids().filter(is_name)), Vec::from_iter(ids().filter(is_word)));
    if !names.is_empty() && !words.is_empty() && one_in(5, rng) {
        lexicon.soft = Some((pick(&names, rng), pick(&words, rng)));
    }
    if rng.bool() {
        for name in names {
            lexicon.entries[name.0].has_keywords = !one_in(3, rng);
        }
    }
}
