//! Finding an item of a list again, after the file has changed.
//!
//! An edit knows a light or an object by its number, as in `light.1.color`. A file gives its items no lasting
//! identity, so once its list has changed, an item can be known only by what it says. Where that leaves doubt, the item
//! is taken to be gone: to lose an edit is better than to make it to something else.

use crate::scene::Key;
use crate::scene_file::value::{self, same};
use serde_json::Value;

/// The key in the new file for what a key led to in the old. There is none if it passes through an item that is gone.
pub(super) fn renumbered_key(key: &Key, old_file: &Value, new_file: &Value) -> Option<Key> {
    let mut new_key = Key::default();
    for (depth, step) in key.steps.iter().enumerate() {
        // Only a step into one of the old file's lists needs a new number. Any other is kept.
        let (Some(Value::Array(old)), Some(index)) = (value::at(old_file, &key.prefix(depth)), value::index(step))
        else {
            new_key = new_key.and(step);
            continue;
        };
        let new = value::at(new_file, &new_key).map(items).unwrap_or_default();

        // An item that the edit adds stays after all of the file's own.
        let new_index = if index >= old.len() { new.len() + index - old.len() } else { find_again(index, old, new)? };
        new_key = new_key.and(new_index);
    }
    Some(new_key)
}

/// The path in the new file for an object's path in the old, such as `arm/2/hand`, in which an object with no name goes
/// by its number. There is none if it passes through an object that is gone.
pub(super) fn renumbered_path(path: &str, old_file: &Value, new_file: &Value) -> Option<String> {
    let mut labels: Vec<String> = path.split('/').map(String::from).collect();
    let mut old = items(&old_file["object"]);
    let mut new = items(&new_file["object"]);
    for label in &mut labels {
        // The rest of the path may lead into a model or a module, whose parts these lists do not have.
        let Some(index) = (0..old.len()).find(|&index| label_of(old, index) == *label) else {
            break;
        };

        // Give the object the label that it has in the new file, and go down into its children in both.
        let new_index = find_again(index, old, new)?;
        *label = label_of(new, new_index);
        old = items(&old[index]["children"]);
        new = items(&new[new_index]["children"]);
    }
    Some(labels.join("/"))
}

/// The items of a list. One that is left out has none.
pub(super) fn items(list: &Value) -> &[Value] {
    list.as_array().map(Vec::as_slice).unwrap_or_default()
}

/// What [`Node::label`](crate::scene::Node::label) calls the node of one of a list's objects.
fn label_of(objects: &[Value], index: usize) -> String {
    match objects[index]["name"].as_str() {
        Some(name) => name.replace('/', "_"),
        None => index.to_string(),
    }
}

/// The place in the new list of the item at `index` in the old. The surest signs are tried first.
/// Returns `None` if the item is gone, or cannot be told for certain.
fn find_again(index: usize, old: &[Value], new: &[Value]) -> Option<usize> {
    // It may be just where it was, in a list of the same length. If not, it can only be in a place that has changed.
    let item = &old[index];
    let has_kept_length = old.len() == new.len();
    let has_stayed = |place: usize| has_kept_length && same(&old[place], &new[place]);
    if has_stayed(index) {
        return Some(index);
    }
    let open_places: Vec<usize> = (0..new.len()).filter(|&place| !has_stayed(place)).collect();

    // It may have moved, and be otherwise as it was. Items that are just alike are taken to have kept their order.
    let twins_before = (0..index).filter(|&place| !has_stayed(place) && same(&old[place], item)).count();
    let mut twins = open_places.iter().filter(|&&place| same(&new[place], item));
    if let Some(&place) = twins.nth(twins_before) {
        return Some(place);
    }

    // It may have changed, and have a name that no other item has.
    let name = &item["name"];
    let is_named_so = |other: &&Value| other["name"] == *name;
    if name.is_string() && old.iter().filter(is_named_so).count() == 1 && new.iter().filter(is_named_so).count() == 1 {
        return new.iter().position(|other| other["name"] == *name);
    }

    // It may have been changed where it stands. Then what stands there is new, of its kind, and more like it than any.
    if !has_kept_length {
        return None;
    }
    let successor = &new[index];
    let is_new = !old.iter().any(|other| same(other, successor));
    let is_of_its_kind = successor["name"] == *name && successor["shape"] == item["shape"];
    let likeness = shared_keys(item, successor);
    let is_most_alike = open_places.iter().all(|&place| shared_keys(item, &new[place]) <= likeness);
    if is_new && is_of_its_kind && is_most_alike { Some(index) } else { None }
}

/// The number of keys to which two tables give the same value.
fn shared_keys(a: &Value, b: &Value) -> usize {
    a.as_object().into_iter().flatten().filter(|(name, value)| same(value, &b[name])).count()
}
