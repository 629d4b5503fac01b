//! The tables of a scene file, each with the header under which it is written. They tell a stray key its home.
//!
//! A key's *home* is a table that has it. A [`Field`] is what the scene file's schema says of one key or table.

use super::field::Field;
use std::collections::VecDeque;
use std::sync::LazyLock;

/// What a header has in place of a name that the user chooses.
const ANY_NAME: &str = "NAME";

/// Each kind of table once, at the shortest path that leads to it.
static TABLES: LazyLock<Vec<Table>> = LazyLock::new(|| {
    // The schema has cycles, since objects hold objects. A breadth-first search meets the shortest paths first.
    let mut tables: Vec<Table> = Vec::new();
    let mut waiting = VecDeque::from([Table { path: Vec::new(), is_in_list: false, field: Field::root() }]);
    while let Some(table) = waiting.pop_front() {
        if !tables.iter().any(|known| known.field.type_name() == table.field.type_name()) {
            waiting.extend(table.inner_tables());
            tables.push(table);
        }
    }
    tables
});

/// A kind of table, and where in a scene file it is written.
struct Table {
    /// The names that lead to it from the top of the file.
    path: Vec<&'static str>,
    /// Whether it is an item of a list, so that its header has double brackets.
    is_in_list: bool,
    /// Its schema, which lists its keys.
    field: Field,
}

impl Table {
    /// The tables that are the values of its keys, or are items or members of those.
    fn inner_tables(&self) -> Vec<Self> {
        let mut inner = Vec::new();
        // A module's definition is an object too, but an object's usual place is the list.
        for (name, field) in self.field.keys().filter(|&(name, _)| name != "module") {
            let mut path = self.path.clone();
            path.push(name);
            // The three cases are written as `[[light]]`, `[material.NAME]` and `[camera]`. Other keys hold no table.
            if field.is_list_of_tables() {
                inner.extend(field.items().map(|field| Self { path, is_in_list: true, field }));
            } else if let Some(field) = field.members() {
                path.push(ANY_NAME);
                inner.push(Self { path, is_in_list: false, field });
            } else if field.is_table() {
                inner.push(Self { path, is_in_list: false, field });
            }
        }
        inner
    }

    fn has_key(&self, name: &str) -> bool {
        self.field.keys().any(|(key, _)| key == name)
    }

    fn is_keyframe(&self) -> bool {
        self.path.last() == Some(&"keyframes")
    }

    /// A phrase that says where its keys are written, such as "in `[[light]]`".
    fn place(&self) -> String {
        let path = self.path.join(".");
        if self.path.is_empty() {
            "at the top of the file (before the first header)".into()
        } else if self.is_in_list {
            format!("in `[[{path}]]`")
        } else {
            format!("in `[{path}]`")
        }
    }
}

/// A phrase that says where a key belongs which was found in the table `found_in`, if any table has such a key.
pub(super) fn home_of(name: &str, found_in: Field) -> Option<String> {
    let mut homes: Vec<&Table> = TABLES.iter().filter(|table| table.has_key(name)).collect();

    // Keyframes repeat the keys of what they animate, so they count only if no other table has the key.
    if homes.iter().any(|home| !home.is_keyframe()) {
        homes.retain(|home| !home.is_keyframe());
    }

    // A table that lies inside this one is the likeliest, as `[render.fog]` is for a `color` in `[render]`.
    let here = TABLES.iter().find(|table| table.field.type_name() == found_in.type_name())?;
    let is_inside = |home: &&Table| home.path.starts_with(&here.path);
    if homes.iter().any(is_inside) {
        homes.retain(is_inside);
    }

    let places: Vec<String> = homes.iter().map(|home| home.place()).collect();
    if places.is_empty() { None } else { Some(places.join(" or ")) }
}
