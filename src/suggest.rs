//! Help with misspelt names.

/// "; did you mean `x`?" if one of `names` is close to `word`, and otherwise nothing.
pub(crate) fn did_you_mean<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let word: String = word.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = names.into_iter().map(|name| (strsim::jaro_winkler(&word, &name.to_lowercase()), name));
    match likeness.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((likeness, name)) if likeness > 0.75 => format!("; did you mean `{name}`?"),
        _ => String::new(),
    }
}
