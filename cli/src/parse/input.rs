//! The texts to parse. Apart from their encoding, they are taken exactly as they are.

use crate::console::{self, Status};
use naur_generator::Parser;
use std::fmt;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

pub(crate) enum Input<'a> {
    File(&'a Path),
    Standard,
    Text(&'a str),
}

pub(crate) enum Unreadable {
    Io(io::Error),
    Encoding(String),
}

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// What a parser gets of a text. A byte-order mark is left out, unless the grammar asks for it.
pub(super) fn for_parser<'t>(text: &'t str, parser: &Parser) -> &'t str {
    let Some(rest) = text.strip_prefix(BYTE_ORDER_MARK) else { return text };
    let is_wanted = parser.singles_out(BYTE_ORDER_MARK)
        && parser.validate(text).err().is_none_or(|error| error.span().start > 0);
    if is_wanted { text } else { rest }
}

impl<'a> Input<'a> {
    pub(crate) fn read(&self) -> Result<String, Unreadable> {
        let mut bytes = Vec::new();
        self.open()?.read_to_end(&mut bytes)?;
        String::from_utf8(bytes).map_err(|error| {
            let (sound, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let line = sound.iter().filter(|&&byte| byte == b'\n').count() + 1;
            Unreadable::Encoding(format!("is not UTF-8: line {line} has the byte {:#04X}", rest[0]))
        })
    }

    /// The lines, without their line breaks.
    pub(super) fn lines(&self) -> Result<impl Iterator<Item = io::Result<Vec<u8>>>, Unreadable> {
        let reader = if let Self::Text("") = self { Box::new(&b"\n"[..]) } else { self.open()? };
        Ok(reader.split(b'\n').map(|line| {
            let mut line = line?;
            line.pop_if(|last| *last == b'\r');
            Ok(line)
        }))
    }

    /// The input as bytes that should be UTF-8.
    fn open(&self) -> Result<Box<dyn BufRead + 'a>, Unreadable> {
        let mut reader: Box<dyn BufRead> = match *self {
            Self::File(path) => Box::new(BufReader::new(File::open(path)?)),
            Self::Standard => Box::new(io::stdin().lock()),
            Self::Text(text) => return Ok(Box::new(text.as_bytes())),
        };
        // Waiting for three bytes of any input would hold up a first line that is shorter.
        let mut start = Vec::new();
        if matches!(reader.fill_buf()?, [0xEF | 0xFE | 0xFF, ..]) {
            reader.by_ref().take(3).read_to_end(&mut start)?;
        }
        let unit = match start[..] {
            [0xFF, 0xFE, ..] => u16::from_le_bytes,
            [0xFE, 0xFF, ..] => u16::from_be_bytes,
            _ => return Ok(Box::new(Cursor::new(start).chain(reader))),
        };
        reader.read_to_end(&mut start)?;
        let (pairs, odd) = start.as_chunks();
        match char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>() {
            Ok(text) if odd.is_empty() => Ok(Box::new(Cursor::new(text))),
            _ => Err(Unreadable::Encoding("is not UTF-8, and is damaged as UTF-16".to_owned())),
        }
    }
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Standard => f.write_str("<stdin>"),
            Self::Text(_) => f.write_str("<text>"),
        }
    }
}

impl Unreadable {
    pub(crate) fn report(self, input: &Input) -> Status {
        let (message, status) = match self {
            Self::Io(cause) if cause.kind() == io::ErrorKind::NotFound => (
                format!(
                    "cannot read `{input}`: there is no such file; a text to parse goes after `--text`"
                ),
                Status::Failed,
            ),
            Self::Io(cause) => (format!("cannot read `{input}`: {cause}"), Status::Failed),
            Self::Encoding(cause) => (format!("`{input}` {cause}"), Status::Negative),
        };
        console::error(&message);
        status
    }
}

impl From<io::Error> for Unreadable {
    fn from(cause: io::Error) -> Self {
        Self::Io(cause)
    }
}
