//! Long tables as generated code spells them: a string that rustc unpacks while it compiles.
//!
//! A number is any count of digits from `]` to `~`, and then one digit from `#` to `[`. Neither range
//! has a character that a string literal must escape. `!` and two numbers stand for a copy of earlier
//! entries, as in LZ77: first how far back it begins, and then how long it is.

use alloc::string::String;

use super::symbols::{Outline, Shape};

const COPY: u8 = b'!';
const LAST_ZERO: u8 = b'#';
const LAST_BASE: u32 = (b'[' - LAST_ZERO + 1) as u32;
const LEADING_ZERO: u8 = b']';
const LEADING_BASE: u32 = (b'~' - LEADING_ZERO + 1) as u32;

/// In the order of their numbers, which checked-in parsers rely on.
const SHAPES: [Shape; 11] = [
    Shape::Node,
    Shape::Group,
    Shape::Leaf,
    Shape::Pass,
    Shape::Absent,
    Shape::NoItems,
    Shape::FirstItem,
    Shape::NextItem,
    Shape::SeparatedItem,
    Shape::AllItems,
    Shape::TrailingSeparator,
];

/// The `N` entries that a string stands for.
pub const fn unpack<const N: usize>(packed: &str) -> [u32; N] {
    let mut entries = [0; N];
    unpack_into(packed.as_bytes(), &mut entries);
    entries
}

/// The same for outlines, each of which is four entries.
pub const fn unpack_outlines<const N: usize>(packed: &str) -> [Outline; N] {
    let mut fields = [[0; 4]; N];
    unpack_into(packed.as_bytes(), fields.as_flattened_mut());
    let mut outlines = [Outline(Shape::Node, 0, 0, 0); N];
    let mut index = 0;
    while index < N {
        let [shape, length, name, alternative] = fields[index];
        outlines[index] = Outline(SHAPES[shape as usize], length, name, alternative);
        index += 1;
    }
    outlines
}

const fn unpack_into(mut packed: &[u8], entries: &mut [u32]) {
    let mut filled = 0;
    while let [first, rest @ ..] = packed {
        if *first == COPY {
            packed = rest;
            let distance = take_number(&mut packed) as usize;
            let end = filled + take_number(&mut packed) as usize;
            while filled < end {
                entries[filled] = entries[filled - distance];
                filled += 1;
            }
        } else {
            entries[filled] = take_number(&mut packed);
            filled += 1;
        }
    }
}

const fn take_number(packed: &mut &[u8]) -> u32 {
    let mut number = 0;
    while let [digit, rest @ ..] = *packed {
        *packed = rest;
        if *digit < LEADING_ZERO {
            return number * LAST_BASE + (*digit - LAST_ZERO) as u32;
        }
        number = number * LEADING_BASE + (*digit - LEADING_ZERO) as u32;
    }
    number
}

/// Writes what [`unpack`] reads.
#[derive(Debug, Default)]
pub struct Packer(pub String);

impl Packer {
    /// Appends one entry.
    pub fn entry(&mut self, number: u32) {
        self.leading_digits(number / LAST_BASE);
        self.0.push(char::from(LAST_ZERO + (number % LAST_BASE) as u8));
    }

    /// Appends `length` entries, each of which equals the one `distance` before it.
    pub fn copy(&mut self, distance: u32, length: u32) {
        self.0.push(char::from(COPY));
        self.entry(distance);
        self.entry(length);
    }

    /// The entries that [`unpack_outlines`] reads as this outline.
    pub fn fields(Outline(shape, length, name, alternative): Outline) -> [u32; 4] {
        let shape = SHAPES.iter().position(|&it| it == shape).expect("each shape is listed");
        [shape as u32, length, name, alternative]
    }

    fn leading_digits(&mut self, number: u32) {
        if number > 0 {
            self.leading_digits(number / LEADING_BASE);
            self.0.push(char::from(LEADING_ZERO + (number % LEADING_BASE) as u8));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_released_spelling_keeps_its_meaning() {
        assert_eq!(unpack("#[^#!%(~["), [0, 56, 57, 56, 57, 56, 57, 56, 1937]);
        let [Outline(shape, length, name, alternative)] = unpack_outlines("-$%&");
        assert_eq!((shape, length, name, alternative), (Shape::TrailingSeparator, 1, 2, 3));
    }
}
