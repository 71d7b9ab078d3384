//! Generated templates and requests.

use crate::INPUT_SIZE;
use fastrand::Rng;

const WORDS: [&str; 12] = [
    "the", "order", "was", "shipped", "on", "Monday,", "<b>", "</b>", "café", "if", "it's", "\n  ",
];
const NAMES: [&str; 8] = ["user", "name", "items", "title", "format", "index", "total_price", "x"];
const FIELDS: [&str; 10] = [
    "Host: www.example.org",
    "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
    "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
    "Accept-Language: en-GB,en;q=0.5",
    "Accept-Encoding: gzip, deflate, br",
    "Referer: https://www.example.org/shop/basket?step=2",
    "Connection: keep-alive",
    "Cookie: session=8f14e45fceea167a5a36dedd4bea2543; theme=dark; consent=1",
    "If-Modified-Since: Tue, 03 Mar 2026 10:15:00 GMT",
    "Cache-Control: max-age=0",
];

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

fn fill(mut piece: impl FnMut() -> String) -> String {
    let mut text = String::new();
    while text.len() < INPUT_SIZE {
        text += &piece();
    }
    text
}

/// A template that is mostly text.
pub fn prose(rng: &mut Rng) -> String {
    fill(|| parts(rng, 40, 2))
}

/// A template that is mostly tags.
pub fn tags(rng: &mut Rng) -> String {
    fill(|| parts(rng, 3, 2))
}

fn parts(rng: &mut Rng, max_words: usize, depth: usize) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(1..4) {
        text.extend((0..rng.usize(..max_words)).flat_map(|_| [pick(rng, &WORDS), " "]));
        let expr = expr(rng);
        let kind = if depth == 0 { 0 } else { rng.usize(..6) };
        let item = pick(rng, &NAMES);
        let mut body = || parts(rng, max_words, depth - 1);
        text += &match kind {
            3 => format!("{{% if {expr} %}}{}{{% endif %}}", body()),
            4 => format!("{{% if {expr} %}}{}{{% else %}}{}{{% endif %}}", body(), body()),
            5 => format!("{{% for {item} in {expr} %}}{}{{% endfor %}}", body()),
            _ => format!("{{{{ {expr} }}}}"),
        };
    }
    text
}

fn expr(rng: &mut Rng) -> String {
    let names: Vec<_> = (0..rng.usize(1..4)).map(|_| pick(rng, &NAMES)).collect();
    let operand = if rng.usize(..8) == 0 { r#""none yet""#.to_owned() } else { names.join(".") };
    operand + pick(rng, &["", "", " | upper", " | trim | escape"])
}

pub fn head(rng: &mut Rng) -> String {
    let method = pick(rng, &["GET", "GET", "GET", "HEAD", "DELETE"]);
    let target = format!("/{}/{}?id={}", pick(rng, &NAMES), pick(rng, &NAMES), rng.u16(..));
    let fields = FIELDS.iter().filter(|_| rng.usize(..4) > 0).flat_map(|field| [field, "\r\n"]);
    format!("{method} {target} HTTP/1.1\r\n{}\r\n", fields.collect::<String>())
}

pub fn heads(rng: &mut Rng) -> String {
    fill(|| head(rng))
}
