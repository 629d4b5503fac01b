//! The first word of a file, which says what each vertex has.

/// The first word of a file, taken apart.
#[derive(Default)]
pub(super) struct Keyword<'a> {
    /// What comes before `OFF`, in lower case, and without the `n` that stands for dimensions.
    prefix: String,
    /// Whether the file gives its own number of dimensions, ahead of its counts.
    pub gives_dimensions: bool,
    /// What comes after `OFF`. The files of the ModelNet collection join their first count to the keyword, as `OFF490`.
    pub joined_count: &'a str,
}

impl<'a> Keyword<'a> {
    /// Takes apart a word, if it is a keyword in any letter case.
    pub fn parse(word: &'a str) -> Option<Self> {
        // Only the letters of the header's options may come before `OFF`, and only digits after it.
        let lower_case = word.to_ascii_lowercase();
        let (prefix, _) = lower_case.split_once("off")?;
        let joined_count = &word[prefix.len() + "off".len()..];
        let is_prefix = prefix.chars().all(|letter| "stcn4".contains(letter));
        let is_count = joined_count.chars().all(|digit| digit.is_ascii_digit());
        if !is_prefix || !is_count {
            return None;
        }

        // A small `n` stands for dimensions, and a capital for normals. In a keyword that is all of one case, only
        // their order tells them apart: the `n` for normals never follows another `n`, or a `4`.
        let gives_dimensions = word.contains("nOFF") || prefix.ends_with("nn") || prefix.ends_with("4n");
        let mut prefix = prefix.to_owned();
        if gives_dimensions {
            prefix.pop();
        }
        Some(Self { prefix, gives_dimensions, joined_count })
    }

    /// Whether each position has one more coordinate, w, by which the others are divided.
    pub fn is_homogeneous(&self) -> bool {
        self.prefix.contains('4')
    }

    pub fn has_normals(&self) -> bool {
        self.prefix.contains('n')
    }

    pub fn has_colors(&self) -> bool {
        self.prefix.contains('c')
    }

    pub fn has_uvs(&self) -> bool {
        self.prefix.contains("st")
    }
}

/// Whether a word is one that an OFF file starts with.
pub(in crate::formats) fn is_keyword(word: &str) -> bool {
    Keyword::parse(word).is_some()
}
