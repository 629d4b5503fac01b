//! The ending of a file's name.

use std::path::Path;

/// A path's extension, in lower case and without its dot. It is empty if the path has none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The extension that tells a model's format, which is `obj` for both `a.obj` and `a.obj.gz`.
pub(super) fn model_extension(path: &Path) -> String {
    let last = extension(path);
    if last == "gz" { extension(&path.with_extension("")) } else { last }
}
