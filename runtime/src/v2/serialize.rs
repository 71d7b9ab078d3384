//! What lets a generated tree be serialized.

/// Implements `Serialize` for a generated type as for its field, if the feature `serde` is on.
/// Generated code cannot test a feature of another crate.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize_as_field {
    ($name:ty) => {
        impl $crate::v2::serde::Serialize for $name {
            fn serialize<S>(&self, serializer: S) -> ::core::result::Result<S::Ok, S::Error>
            where
                S: $crate::v2::serde::Serializer,
            {
                $crate::v2::serde::Serialize::serialize(&self.0, serializer)
            }
        }
    };
}

#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serialize_as_field {
    ($name:ty) => {};
}
