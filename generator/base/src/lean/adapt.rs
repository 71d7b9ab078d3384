//! `filter`, `filter_map`, `flat_map`, `flatten` and `chain`, with nothing but `next`.

pub trait Both<T> {
    /// `map`, for an array of two.
    fn map_both<U>(self, convert: impl FnMut(T) -> U) -> [U; 2];
}

impl<T> Both<T> for [T; 2] {
    fn map_both<U>(self, mut convert: impl FnMut(T) -> U) -> [U; 2] {
        let [first, second] = self;
        [convert(first), convert(second)]
    }
}

pub trait Adapt: Iterator + Sized {
    fn filtered<F: FnMut(&Self::Item) -> bool>(self, test: F) -> Filtered<Self, F> {
        Filtered { items: self, test }
    }

    fn filter_mapped<T, F: FnMut(Self::Item) -> Option<T>>(
        self,
        convert: F,
    ) -> FilterMapped<Self, F> {
        FilterMapped { items: self, convert }
    }

    fn flat_mapped<J: IntoIterator, F: FnMut(Self::Item) -> J>(
        self,
        expand: F,
    ) -> FlatMapped<Self, F, J::IntoIter> {
        FlatMapped { items: self, expand, current: None }
    }

    fn flattened(self) -> impl Iterator<Item = <Self::Item as IntoIterator>::Item>
    where
        Self::Item: IntoIterator,
    {
        self.flat_mapped(std::convert::identity)
    }

    fn chained<J: IntoIterator<Item = Self::Item>>(self, second: J) -> Chained<Self, J::IntoIter> {
        Chained { first: self, is_past_first: false, second: second.into_iter() }
    }
}

impl<I: Iterator> Adapt for I {}

#[derive(Clone)]
#[must_use]
pub struct Filtered<I, F> {
    items: I,
    test: F,
}

impl<I: Iterator, F: FnMut(&I::Item) -> bool> Iterator for Filtered<I, F> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        while let Some(item) = self.items.next() {
            if (self.test)(&item) {
                return Some(item);
            }
        }
        None
    }
}

#[derive(Clone)]
#[must_use]
pub struct FilterMapped<I, F> {
    items: I,
    convert: F,
}

impl<I: Iterator, T, F: FnMut(I::Item) -> Option<T>> Iterator for FilterMapped<I, F> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        while let Some(item) = self.items.next() {
            if let Some(converted) = (self.convert)(item) {
                return Some(converted);
            }
        }
        None
    }
}

#[derive(Clone)]
#[must_use]
pub struct FlatMapped<I, F, J> {
    items: I,
    expand: F,
    current: Option<J>,
}

impl<I: Iterator, J: IntoIterator, F: FnMut(I::Item) -> J> Iterator
    for FlatMapped<I, F, J::IntoIter>
{
    type Item = J::Item;

    fn next(&mut self) -> Option<J::Item> {
        loop {
            if let Some(current) = &mut self.current
                && let Some(item) = current.next()
            {
                return Some(item);
            }
            self.current = None;
            match self.items.next() {
                Some(item) => self.current = Some((self.expand)(item).into_iter()),
                None => return None,
            }
        }
    }
}

#[derive(Clone)]
#[must_use]
pub struct Chained<I, J> {
    first: I,
    is_past_first: bool,
    second: J,
}

impl<I: Iterator, J: Iterator<Item = I::Item>> Iterator for Chained<I, J> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        if !self.is_past_first
            && let Some(item) = self.first.next()
        {
            return Some(item);
        }
        self.is_past_first = true;
        self.second.next()
    }
}
