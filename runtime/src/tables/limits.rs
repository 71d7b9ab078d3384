/// What one parse may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// How much the GSS and the SPPF may hold together. A vector that grows can briefly double it.
    pub(crate) megabytes: usize,
    /// A factor on the number of steps that the GLR parser may take.
    pub(crate) scale: u64,
    /// How many rules may nest in a tree.
    pub(crate) depth: Option<usize>,
}

impl Limits {
    /// The limits of a grammar that sets none.
    pub const DEFAULT: Self = Self::new(900, 1, None);

    /// The limits that the options `max_memory`, `limit_scale` and `max_depth` ask for.
    pub const fn new(megabytes: usize, scale: u64, depth: Option<usize>) -> Self {
        Self { megabytes, scale, depth }
    }

    #[inline]
    pub(crate) fn is_memory_spent(&self, bytes: usize) -> bool {
        bytes >> 20 >= self.megabytes
    }
}
