//! From the bytes of a file, however an editor saved it, to text.

use std::io;

/// What Windows-1252 has at 0x80 to 0x9F; elsewhere it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub(super) fn decode(bytes: Vec<u8>) -> io::Result<String> {
    let text = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(invalid("it is UTF-32; save it as UTF-8"));
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => utf16(&bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).or_else(|error| not_utf8(error.as_bytes()))?,
    };
    if text.contains('\0') {
        return Err(invalid("it holds zero bytes, so it is not a text file"));
    }
    Ok(text)
}

pub(super) fn normalize(text: &str) -> String {
    text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> io::Result<String> {
    let (pairs, rest) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok()
        .filter(|_| rest.is_empty())
        .ok_or_else(|| invalid("it starts as UTF-16 but is damaged"))
}

fn not_utf8(bytes: &[u8]) -> io::Result<String> {
    // Reading damaged UTF-8 as Windows-1252 would garble its sound characters in silence.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = sound.matches('\n').count() + 1;
        return Err(invalid(&format!("it mixes UTF-8 with another encoding, on line {line}")));
    }
    let high: Vec<char> = WINDOWS_1252.chars().collect();
    let character = |&byte: &u8| match byte {
        0x80..=0x9F => high[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    Ok(bytes.iter().map(character).collect())
}

fn invalid(cause: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: impl IntoIterator<Item = u8>) -> Result<String, String> {
        let text = decode(bytes.into_iter().collect());
        text.map(|text| normalize(&text)).map_err(|error| error.to_string())
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let clean = Ok("S -> “é” … Ÿ\nA\n".to_owned());
        for text in ["S -> “é” … Ÿ\r\nA\r", "\u{FEFF}S -> “é” … Ÿ\nA\n"] {
            assert_eq!(read(text.bytes()), clean);
            assert_eq!(read(text.encode_utf16().flat_map(u16::to_le_bytes)), clean);
            assert_eq!(read(text.encode_utf16().flat_map(u16::to_be_bytes)), clean);
        }
        assert_eq!(read(*b"S -> \x93\xE9\x94 \x85 \x9F\r\nA\r\n"), clean);
    }

    #[test]
    fn damage_is_named() {
        assert!(read(*b"\xCE\xB5\n\xE9").unwrap_err().contains("line 2"));
        assert!(read(*b"\xFF\xFEa").unwrap_err().contains("UTF-16"));
        assert!(read(*b"\x7FELF\0\0").unwrap_err().contains("not a text file"));
    }
}
