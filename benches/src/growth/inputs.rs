//! Texts for the ambiguous grammars. Each function takes the size in bytes that it should reach.

const HEAD: &str = "Date: Fri, 21 Nov 1997 09:55:06 -0600\r\nFrom: Ada Byron <ada@example.org>\r\n";

/// Numbered pieces between a start and an end.
fn repeated(size: usize, start: &str, piece: fn(usize) -> String, end: &str) -> String {
    let mut text = start.to_owned();
    let mut number = 0;
    while text.len() < size {
        text += &piece(number);
        number += 1;
    }
    text + end
}

pub fn recipients(size: usize) -> String {
    let recipient = |number| format!("Reader Number{number} <reader.{number}@example.org>,\r\n ");
    repeated(size, &format!("{HEAD}To: "), recipient, "last@example.org\r\n\r\nHello.\r\n")
}

pub fn folded_header(size: usize) -> String {
    let line = |number| format!(" this is line {number} of a subject that goes on and on\r\n");
    repeated(size, &format!("{HEAD}Subject:"), line, "\r\nHello.\r\n")
}

pub fn attachment(size: usize) -> String {
    let line = |number| {
        let mut rng = fastrand::Rng::with_seed(number as u64);
        (0..76).map(|_| rng.alphanumeric()).chain(['\r', '\n']).collect()
    };
    repeated(size, &format!("{HEAD}Content-Transfer-Encoding: base64\r\n\r\n"), line, "")
}

/// One long stretch of words, two brackets deep.
pub fn nested_words(size: usize) -> String {
    let word = |number: usize| ["grammars ", "have ", "many  ", "trees "][number % 4].to_owned();
    repeated(size, "some (words (", word, ") in) brackets")
}

pub fn else_ifs(size: usize) -> String {
    repeated(size, "", |number| format!("if c{number} then s{number}; else\n"), "last;")
}

pub fn broken_else_ifs(size: usize) -> String {
    else_ifs(size) + " then"
}

pub fn dhall(size: usize) -> String {
    let record = |number| {
        format!(
            "  -- Entry {number}\n  {{ name = \"host{number}\", port = {number} + 80, \
             tags = [ \"a\", \"b\" ], up = if True then Some 1 else None Natural }},\n"
        )
    };
    repeated(size, "let double = \\(n : Natural) -> n * 2\nin [\n", record, "  defaults\n]\n")
}

pub fn xml(size: usize) -> String {
    let book = |number| {
        format!(
            "  <book id=\"b{number}\" lang='en'>\n    <!-- Entry {number} -->\n    \
             <title>Parsing &amp; printing, volume {number}</title><sold/>\n  </book>\n"
        )
    };
    repeated(size, "<catalogue>\n", book, "</catalogue>\n")
}
