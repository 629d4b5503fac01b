//! Help with misspelt names.

/// Only this many characters of a word are compared, so that a huge one cannot make the search slow.
const MAX_CHARACTERS: usize = 64;
/// A name is suggested only if its Jaro–Winkler similarity is above this. Words with nothing in common score 0, and
/// equal words score 1.
const MIN_SIMILARITY: f64 = 0.75;
/// Words with fewer letters than this are often one letter apart by chance, as `fov` and `fog` are.
const MIN_TELLING_LENGTH: usize = 5;

/// Returns "; did you mean `x`?" if one of `names` is close to `word`, and otherwise an empty string.
pub(crate) fn did_you_mean<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    closest(word, names).map(question).unwrap_or_default()
}

/// Returns the end of a message: the suggestion, if there is one, and then `more`.
///
/// The suggestion comes first, since it is all that most readers need, and would be lost behind a long list.
pub(crate) fn suggestion_before(suggestion: Option<&str>, more: &str) -> String {
    let Some(name) = suggestion else {
        return format!("; {more}");
    };
    // After the question, a new sentence starts.
    let mut characters = more.chars();
    let initial = characters.next().map(|initial| initial.to_uppercase().to_string()).unwrap_or_default();
    format!("{} {initial}{}", question(name), characters.as_str())
}

/// Returns the clause that offers `name`, to be put at the end of a message.
fn question(name: &str) -> String {
    format!("; did you mean `{name}`?")
}

/// Returns the first of `names` that differs from `word` by no more than a letter, or by a swap of two.
///
/// This is the test for a word that is right in some other place, and so is less likely to be misspelt.
/// A word of fewer than [`MIN_TELLING_LENGTH`] letters gets no suggestion.
pub(crate) fn one_letter_off<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.chars().count() < MIN_TELLING_LENGTH {
        return None;
    }
    // The optimal string alignment (OSA) distance counts insertions, deletions, substitutions and swaps of neighbours.
    names.into_iter().find(|name| strsim::osa_distance(word, name) <= 1)
}

/// Returns the one of `names` that is most like `word`, if it is close. Case is ignored.
pub(crate) fn closest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word: String = word.chars().take(MAX_CHARACTERS).flat_map(char::to_lowercase).collect();

    // Find the closest name. Of two that are equally close, the later is taken.
    let mut best_name = "";
    let mut best_similarity = 0.0;
    for name in names {
        let similarity = strsim::jaro_winkler(&word, &name.to_lowercase());
        if similarity >= best_similarity {
            best_name = name;
            best_similarity = similarity;
        }
    }

    if best_similarity > MIN_SIMILARITY { Some(best_name) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_close_name_is_suggested() {
        let shapes = ["sphere", "torus", "teapot"];
        assert_eq!(did_you_mean("SPEHRE", shapes), "; did you mean `sphere`?");
        assert_eq!(did_you_mean("cylinder", shapes), "");
        assert_eq!(did_you_mean("sphere", []), "");
    }

    #[test]
    fn a_suggestion_comes_before_the_rest() {
        assert_eq!(suggestion_before(Some("box"), "it takes box, cone"), "; did you mean `box`? It takes box, cone");
        assert_eq!(suggestion_before(None, "it takes box, cone"), "; it takes box, cone");
    }
}
