//! The iterators against the standard ones.

fn samples() -> Vec<Vec<u8>> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..300).map(|round| (0..round % 9).map(|_| rng.u8(..6)).collect()).collect()
}

fn is_odd(number: u8) -> bool {
    number % 2 == 1
}

fn half(number: u8) -> Option<u8> {
    (!is_odd(number)).then_some(number / 2)
}

#[test]
fn adapters_and_collecting_agree() {
    use super::{Adapt, Consume, PushAll};

    for sample in samples() {
        let items = || sample.iter().copied();
        assert!(items().filtered(|&item| is_odd(item)).eq(items().filter(|&item| is_odd(item))));
        assert!(items().filter_mapped(half).eq(items().filter_map(half)));
        assert!(items().flat_mapped(|item| 2..item).eq(items().flat_map(|item| 2..item)));
        assert!(items().map(half).flattened().eq(items().filter_map(half)));
        assert!(items().chained(items().rev()).eq(items().chain(items().rev())));

        assert_eq!(items().collect_vec(), sample);
        assert_eq!(items().map(half).collect_all(), items().map(half).collect());
        let halves = || items().map(|item| half(item).ok_or(item));
        assert_eq!(halves().try_collect_vec(), halves().collect());
        let words: Vec<_> = items().map(|item| "a".repeat(item.into())).collect();
        assert_eq!(words.iter().join(", "), words.join(", "));
        let mut twice = sample.clone();
        twice.push_all(items());
        assert_eq!(twice, sample.repeat(2));
    }
}

#[test]
fn searches_agree() {
    for sample in samples() {
        let items = || sample.iter().copied();
        assert_eq!(super::Seek::any(items(), is_odd), items().any(is_odd));
        assert_eq!(super::Seek::all(items(), is_odd), items().all(is_odd));
        assert_eq!(super::Seek::position(items(), is_odd), items().position(is_odd));
        assert_eq!(super::Seek::find_map(items(), half), items().find_map(half));
        assert_eq!(super::Seek::find(items(), |&item| item > 3), items().find(|&item| item > 3));
    }
}
