//! Random texts in and near the language of a grammar.

use super::grammar::RuleId;
use super::lexicon::{Body, Lexicon, Piece, Repetition, Role, TokenId};
use super::plain::{Plain, Production, Symbol};
use super::random_lexicon::{one_in, pick};
use super::reading::{Reader, Reading};
use fastrand::Rng;

const ALPHABET: [char; 10] = ['a', 'a', 'b', 'b', ' ', 'A', 'é', 'É', '-', '>'];
const MAX_TOKENS: usize = 8;
const MAX_BYTES: usize = 30;

/// Up to `2 * count` different texts with their readings: derived ones, and each of those with a
/// small change.
pub fn texts(reader: &Reader, count: usize, rng: &mut Rng) -> Vec<(String, Reading)> {
    let mut texts = Vec::new();
    for _ in 0..count {
        let tokens = derive(&reader.sentences.plain, rng);
        // The tokens overlap so much that many of their spellings are read as other tokens.
        let mut text = String::new();
        for _ in 0..4 {
            text = spell(&tokens, reader.lexicon, rng);
            if reader.read(&text).outcome.is_ok() {
                break;
            }
        }
        texts.extend([change(&text, rng), text]);
    }
    texts.sort();
    texts.dedup();
    let readings: Vec<_> = texts.iter().map(|text| reader.read(text)).collect();
    texts.into_iter().zip(readings).collect()
}

/// The tokens of a random derivation, or of its beginning, each with whether it is adjacent.
fn derive(plain: &Plain, rng: &mut Rng) -> Vec<(TokenId, bool)> {
    let (mut tokens, mut pending) = (Vec::new(), vec![&Symbol::Rule(RuleId(0))]);
    for step in 0..80 {
        match pending.pop().filter(|_| tokens.len() < MAX_TOKENS) {
            Some(Symbol::Token { any_of, is_adjacent }) => {
                tokens.push((pick(any_of, rng), *is_adjacent));
            }
            Some(Symbol::Rule(rule)) => {
                let productions = &plain.rules[rule.0];
                let picks = (0..1 + step / 6).map(|_| &productions[rng.usize(..productions.len())]);
                pending.extend(picks.min_by_key(|it| calls(it)).unwrap().symbols.iter().rev());
            }
            Some(Symbol::Test(_)) => {}
            None => break,
        }
    }
    tokens
}

fn calls(production: &Production) -> usize {
    production.symbols.iter().filter(|symbol| matches!(symbol, Symbol::Rule(_))).count()
}

fn spell(tokens: &[(TokenId, bool)], lexicon: &Lexicon, rng: &mut Rng) -> String {
    let skips = Vec::from_iter(lexicon.ids().filter(|&id| lexicon[id].role == Role::Skip));
    let skip_share = pick(&[0.1, 0.5, 0.9], rng);
    let mut text = String::new();
    for &(token, is_adjacent) in tokens {
        if !is_adjacent && rng.f64() < skip_share {
            text += &sample(&lexicon[pick(&skips, rng)].body, rng);
        }
        text += &sample(&lexicon[token].body, rng);
    }
    text.extend(one_in(5, rng).then_some(' '));
    text.char_indices().take_while(|&(at, _)| at < MAX_BYTES).map(|(_, it)| it).collect()
}

fn sample(body: &Body, rng: &mut Rng) -> String {
    match body {
        Body::AnyCase(text) if rng.bool() => text.to_uppercase(),
        Body::Literal(text) | Body::AnyCase(text) => (*text).to_owned(),
        Body::Split => ">".to_owned(),
        Body::Branches(branches) => {
            pick(branches, rng).pieces.iter().map(|&piece| sample_piece(piece, rng)).collect()
        }
    }
}

fn sample_piece(piece: Piece, rng: &mut Rng) -> String {
    let count = match piece.repetition {
        None => 1,
        Some(Repetition::Optional) => rng.usize(0..=1),
        Some(Repetition::Star) => rng.usize(0..=2),
        Some(Repetition::Plus) => pick(&[1, 1, 2, 3], rng),
    };
    let members = Vec::from_iter(ALPHABET.into_iter().filter(|&character| piece.has(character)));
    (0..count).map(|_| pick(&members, rng)).collect()
}

fn change(text: &str, rng: &mut Rng) -> String {
    let mut characters: Vec<_> = text.chars().collect();
    let (at, other) = (rng.usize(..=characters.len()), pick(&ALPHABET, rng));
    match rng.usize(..5) {
        0 => characters.truncate(at),
        1 if at < characters.len() => characters[at] = other,
        2 if at < characters.len() => drop(characters.remove(at)),
        _ => characters.insert(at, other),
    }
    characters.into_iter().collect()
}
