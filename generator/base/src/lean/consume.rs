//! Ways to use up an iterator that call nothing but its `next`.

/// `collect`, for what is collected most.
pub trait Consume: Iterator + Sized {
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item);
        }
        items
    }

    /// Stops at the first error.
    fn try_collect_vec<T, E>(mut self) -> Result<Vec<T>, E>
    where
        Self: Iterator<Item = Result<T, E>>,
    {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item?);
        }
        Ok(items)
    }

    /// Stops at the first `None`.
    fn collect_all<T>(mut self) -> Option<Vec<T>>
    where
        Self: Iterator<Item = Option<T>>,
    {
        let mut items = Vec::new();
        while let Some(item) = self.next() {
            items.push(item?);
        }
        Some(items)
    }

    fn join(mut self, separator: &str) -> String
    where
        Self::Item: AsRef<str>,
    {
        let (mut text, mut gap) = (String::new(), "");
        while let Some(item) = self.next() {
            text.push_str(gap);
            text.push_str(item.as_ref());
            gap = separator;
        }
        text
    }
}

impl<I: Iterator> Consume for I {}

/// The searches of `Iterator`, with the same names and meanings. They take the iterator by value,
/// so a call picks them wherever this trait is in scope.
pub trait Seek: Iterator + Sized {
    fn any(mut self, mut test: impl FnMut(Self::Item) -> bool) -> bool {
        while let Some(item) = self.next() {
            if test(item) {
                return true;
            }
        }
        false
    }

    fn all(mut self, mut test: impl FnMut(Self::Item) -> bool) -> bool {
        while let Some(item) = self.next() {
            if !test(item) {
                return false;
            }
        }
        true
    }

    fn find(mut self, mut test: impl FnMut(&Self::Item) -> bool) -> Option<Self::Item> {
        while let Some(item) = self.next() {
            if test(&item) {
                return Some(item);
            }
        }
        None
    }

    fn find_map<T>(mut self, mut convert: impl FnMut(Self::Item) -> Option<T>) -> Option<T> {
        while let Some(item) = self.next() {
            if let found @ Some(_) = convert(item) {
                return found;
            }
        }
        None
    }

    fn position(mut self, mut test: impl FnMut(Self::Item) -> bool) -> Option<usize> {
        let mut place = 0;
        while let Some(item) = self.next() {
            if test(item) {
                return Some(place);
            }
            place += 1;
        }
        None
    }
}

impl<I: Iterator> Seek for I {}

/// `extend`.
pub trait PushAll<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        let mut items = items.into_iter();
        while let Some(item) = items.next() {
            self.push(item);
        }
    }
}

impl PushAll<char> for String {
    fn push_all(&mut self, items: impl IntoIterator<Item = char>) {
        let mut items = items.into_iter();
        while let Some(item) = items.next() {
            self.push(item);
        }
    }
}
