//! Names for the parts of a scene, such as `light.0.color`.

use std::fmt;

/// A path through a scene. Each step is the name of a table's key, or the number of a list's item.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Key {
    /// The steps from the outermost inwards, such as `light`, `0` and `color`.
    pub steps: Vec<String>,
}

impl Key {
    /// Reads a key such as `light.0.color` or `light[0].color`. A name that has a dot in it is written in quotes.
    pub fn of(text: &str) -> Self {
        let mut steps = Vec::new();
        // Splitting at the quotes leaves pieces that are outside and inside them by turns.
        for (index, piece) in text.split('"').enumerate() {
            let is_quoted = index % 2 == 1;
            if is_quoted {
                steps.push(piece.to_owned());
            } else {
                steps.extend(piece.split(['.', '[', ']']).map(|step| step.trim().to_owned()));
            }
        }
        // Separators that stand side by side, as in `].`, or at an end leave empty steps.
        steps.retain(|step| !step.is_empty());
        Self { steps }
    }

    /// This key with one more step.
    pub fn and(&self, step: impl ToString) -> Self {
        let mut key = self.clone();
        key.steps.push(step.to_string());
        key
    }

    /// The key of the first `length` steps.
    pub fn prefix(&self, length: usize) -> Self {
        Self { steps: self.steps[..length].to_vec() }
    }

    /// The first step, which is a key at the top of the scene. It is empty if there are no steps.
    pub fn top(&self) -> &str {
        self.steps.first().map_or("", String::as_str)
    }

    /// Whether one of two keys names something inside what the other names, or the very same.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.steps.starts_with(&other.steps) || other.steps.starts_with(&self.steps)
    }
}

impl fmt::Display for Key {
    /// Writes the steps with dots between them, in a form that [`Key::of`] reads back.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, step) in self.steps.iter().enumerate() {
            if index > 0 {
                f.write_str(".")?;
            }
            // A step is quoted if it holds a separator of steps, or the sign that ends the key in `KEY=VALUE`.
            if step.contains(['.', '[', ']', '=']) {
                write!(f, "\"{step}\"")?;
            } else {
                f.write_str(step)?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_are_steps_and_quotes_protect_a_name() {
        assert_eq!(Key::of("light[0].color").steps, ["light", "0", "color"]);

        let dotted = Key::of(r#"material."paint.001".diffuse"#);
        assert_eq!(dotted.steps, ["material", "paint.001", "diffuse"]);
        assert_eq!(Key::of(&dotted.to_string()), dotted);
    }
}
