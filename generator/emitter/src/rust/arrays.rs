//! Tables of numbers as expressions. Long ones are packed into strings, a seventh of the size.

use super::syntax::{number, size};
use naur_runtime::__generator::Packer;
use proc_macro2::TokenStream;
use quote::quote;

/// A shorter table is written out.
const MIN_PACKED: usize = 256;
/// rustc refuses a constant that takes two million steps, and unpacking takes at most two for each
/// entry and each character.
const MAX_STEPS: usize = 900_000;
/// A shorter copy takes as many characters as its entries.
const MIN_COPY: usize = 4;
const HASH_BITS: u32 = 14;

/// An expression that coerces to `&'static [u32]`.
pub(crate) fn numbers(values: &[u32]) -> TokenStream {
    if let Some(packed) = packed(values) {
        let length = size(values.len());
        return quote!(&const { v2::unpack::<#length>(#packed) });
    }
    let values = values.iter().copied().map(number);
    quote!(&[#(#values),*])
}

/// The string that the runtime unpacks to these values, if they should be packed.
pub(crate) fn packed(values: &[u32]) -> Option<String> {
    let packed = (values.len() >= MIN_PACKED).then(|| pack(values))?;
    (values.len() + packed.len() <= MAX_STEPS).then_some(packed)
}

/// Greedy LZ77, which tries only the last place that began with the same hash.
fn pack(values: &[u32]) -> String {
    let mut packer = Packer::default();
    let mut last_places = vec![0; 1 << HASH_BITS];
    let mut at = 0;
    while at < values.len() {
        let source = std::mem::replace(&mut last_places[hash(&values[at..])], at);
        let mut length = 0;
        while source < at
            && at + length < values.len()
            && values[source + length] == values[at + length]
        {
            length += 1;
        }
        if length >= MIN_COPY {
            packer.copy((at - source) as u32, length as u32);
            at += length;
        } else {
            packer.entry(values[at]);
            at += 1;
        }
    }
    packer.0
}

fn hash(values: &[u32]) -> usize {
    let &[a, b, c, d, ..] = values else { return 0 };
    let mix = |hash: u32, value: u32| (hash ^ value).wrapping_mul(0x9E37_79B9);
    (mix(mix(mix(mix(0, a), b), c), d) >> (32 - HASH_BITS)) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_runtime_unpacks_what_was_packed() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let choices: Vec<_> =
                (0..rng.usize(1..9)).map(|_| rng.u32(..) >> rng.u32(..32)).collect();
            let mut values: [u32; 500] =
                std::array::from_fn(|_| choices[rng.usize(..choices.len())]);
            values[rng.usize(..500)] = u32::MAX;
            let packed = pack(&values);
            assert_eq!(naur_runtime::v2::unpack(&packed), values);
            assert_eq!(proc_macro2::Literal::string(&packed).to_string().len(), packed.len() + 2);
        }
    }
}
