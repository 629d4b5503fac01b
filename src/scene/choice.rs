//! Keys that take one of a few words.

/// Declares an enum that the scene file spells in lower case with hyphens. The first variant is the default.
///
/// The variants have no doc comments of their own. That keeps the enum a plain list of words in the schema, and the
/// description of the key that takes it says what each word means.
macro_rules! choice {
    // With no visibility given, the enum is `pub(crate)`.
    ($(#[$meta:meta])* $name:ident { $($variants:tt)* }) => {
        $crate::scene::choice::choice!($(#[$meta])* pub(crate) $name { $($variants)* });
    };
    ($(#[$meta:meta])* $visibility:vis $name:ident { $first:ident $(, $rest:ident)* $(,)? }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        $visibility enum $name {
            #[default]
            $first,
            $($rest),*
        }
    };
}

pub(super) use choice;
