//! The part of a hash table that knows nothing of keys, and so is compiled once.

use std::hash::Hasher;

/// Finds places, which count from 0, by their hashes.
#[derive(Clone, Debug, Default)]
pub(super) struct Buckets {
    /// The first place of each bucket. Their number is a power of two.
    firsts: Vec<usize>,
    links: Vec<Link>,
}

#[derive(Clone, Copy, Debug)]
struct Link {
    hash: usize,
    /// The next place of the same bucket.
    next: usize,
}

const END: usize = usize::MAX;

impl Buckets {
    /// The next place with a hash, after one that has it or from the start.
    #[inline]
    pub(super) fn find(&self, hash: usize, after: Option<usize>) -> Option<usize> {
        let (firsts, links) = (self.firsts.as_slice(), self.links.as_slice());
        let mut place = match after {
            Some(after) => links[after].next,
            None if firsts.is_empty() => END,
            None => firsts[hash & (firsts.len() - 1)],
        };
        while place != END && links[place].hash != hash {
            place = links[place].next;
        }
        if place == END { None } else { Some(place) }
    }

    /// Adds the next place.
    pub(super) fn push(&mut self, hash: usize) {
        self.links.push(Link { hash, next: END });
        let mut first_unlinked = self.links.len() - 1;
        if self.links.len() * 2 > self.firsts.len() {
            self.firsts = vec![END; (self.links.len() * 4).next_power_of_two()];
            first_unlinked = 0;
        }
        for place in first_unlinked..self.links.len() {
            self.link(place);
        }
    }

    /// Removes a place, and gives its number to the last one.
    pub(super) fn swap_remove(&mut self, place: usize) {
        let last = self.links.len() - 1;
        self.unlink(place);
        if place != last {
            self.unlink(last);
            self.links[place] = self.links[last];
            self.link(place);
        }
        self.links.pop();
    }

    fn link(&mut self, place: usize) {
        let (firsts, link) = (self.firsts.as_mut_slice(), &mut self.links.as_mut_slice()[place]);
        let first = &mut firsts[link.hash & (firsts.len() - 1)];
        (link.next, *first) = (*first, place);
    }

    fn unlink(&mut self, place: usize) {
        let Link { hash, next } = self.links[place];
        let bucket = hash & (self.firsts.len() - 1);
        let mut pointer = &mut self.firsts[bucket];
        while *pointer != place {
            let onward = *pointer;
            pointer = &mut self.links[onward].next;
        }
        *pointer = next;
    }
}

/// Macros run unoptimised, where the standard hasher is slow.
pub(super) struct Multiply(pub(super) u64);

impl Hasher for Multiply {
    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0 ^ self.0 >> 32
    }

    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        for &byte in rest {
            self.write_u64(byte as u64);
        }
    }

    #[inline(always)]
    fn write_u32(&mut self, value: u32) {
        self.write_u64(value as u64);
    }

    #[inline(always)]
    fn write_u64(&mut self, value: u64) {
        self.0 = (self.0 ^ self.0 >> 29 ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }

    #[inline(always)]
    fn write_u128(&mut self, value: u128) {
        self.write_u64(value as u64);
        self.write_u64((value >> 64) as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, value: usize) {
        self.write_u64(value as u64);
    }
}
