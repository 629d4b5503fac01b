//! The paths in `hide` that lead to no object, and what they may have been meant for.
//!
//! A path such as `arm/2/hand` goes down the scene graph. Each step is a node's *label*: its name, or else its number
//! among its siblings. A path that matches nothing is a *slip*, which is legal but gets a warning.

use super::slip::Slips;
use super::value::index;
use crate::error::quoted;
use crate::scene::{Key, Node, World};
use crate::suggest::closest;
use std::cell::LazyCell;
use std::collections::{HashMap, VecDeque};

/// A suggestion is sought among this many objects, from the top of the hierarchy down.
const MAX_CANDIDATES: usize = 5000;

/// What is left to follow of one of the paths in `hide`.
#[derive(Clone, Copy)]
struct Remainder<'a> {
    /// The path's place in the list.
    number: usize,
    /// Its steps from the node that has been reached, or `None` if that node is the one that it names.
    steps: Option<&'a str>,
}

/// An object that a path might have been meant for.
struct Candidate {
    /// The labels that lead to it from the root, with slashes between them.
    path: String,
    /// The last step of the path.
    label: String,
    /// The path as it would be if the object had no name, and went by its number.
    by_number: String,
}

/// Notes each path in `hide` that matches nothing.
pub(super) fn note_unmatched(world: &World, slips: &mut Slips) {
    // Follow all the paths down from the root together.
    let paths = world.hidden.iter().enumerate();
    let whole: Vec<Remainder> = paths.map(|(number, path)| Remainder { number, steps: Some(path) }).collect();
    let mut is_matched = vec![false; whole.len()];
    follow(&world.root, &whole, &mut is_matched);

    // Warn of the others, while there is room for warnings. The objects are listed only if a suggestion is needed.
    let candidates = LazyCell::new(|| candidates(&world.root));
    for (number, path) in world.hidden.iter().enumerate() {
        if !is_matched[number] && !slips.has_overflowed {
            let mut cause = format!("{} in `hide` matches no object", quoted(path));
            if let Some(meant) = likely_meaning(path, &candidates) {
                cause += &format!("; did you mean {}?", quoted(meant));
            }
            slips.note(Key::of("hide").and(number), &path.as_str().into(), cause);
        }
    }
}

/// Follows all the paths that have reached a node, and marks those that end at it or under it.
/// `is_matched` has a flag for each path in `hide`, by its number.
fn follow(node: &Node, remainders: &[Remainder], is_matched: &mut [bool]) {
    // Sort the paths that go on by their next step.
    let mut by_label: HashMap<&str, Vec<Remainder>> = HashMap::new();
    for &Remainder { number, steps } in remainders {
        let Some(steps) = steps else {
            is_matched[number] = true;
            continue;
        };
        let (label, rest) = match steps.split_once('/') {
            Some((label, rest)) => (label, Some(rest)),
            None => (steps, None),
        };
        by_label.entry(label).or_default().push(Remainder { number, steps: rest });
    }
    // No path goes further, so the children need not be looked at.
    if by_label.is_empty() {
        return;
    }

    // Several children may have one name, and then a path goes on into each.
    for (place, child) in node.children.iter().enumerate() {
        if let Some(onward) = by_label.get(node.label(place).as_str()) {
            follow(child, onward, is_matched);
        }
    }
}

/// The objects under the root, level by level, up to [`MAX_CANDIDATES`] of them.
fn candidates(root: &Node) -> Vec<Candidate> {
    let mut found = Vec::new();
    // A breadth-first search. Each node waits with its own path and a slash, which start its children's paths.
    let mut waiting = VecDeque::from([(root, String::new())]);
    while let Some((node, prefix)) = waiting.pop_front() {
        for (place, child) in node.children.iter().enumerate() {
            if found.len() == MAX_CANDIDATES {
                return found;
            }
            let label = node.label(place);
            let path = format!("{prefix}{label}");
            waiting.push_back((child, format!("{path}/")));
            found.push(Candidate { path, label, by_number: format!("{prefix}{place}") });
        }
    }
    found
}

/// The path that was most likely meant by one that matches nothing.
fn likely_meaning<'a>(path: &str, candidates: &'a [Candidate]) -> Option<&'a str> {
    // An object that has a name does not go by its number. No other number is a misspelling.
    let last_step = path.rsplit('/').next()?;
    let is_a_number = index(last_step).is_some();
    if is_a_number {
        let numbered = candidates.iter().find(|candidate| candidate.by_number == path)?;
        return Some(&numbered.path);
    }

    // The name may be misspelt, and the way to it may be wrong or missing.
    let label = closest(last_step, candidates.iter().map(|candidate| candidate.label.as_str()))?;
    let namesakes = || candidates.iter().filter(|one| one.label == label).map(|one| one.path.as_str());
    // Of the objects with that label, take the one whose whole path is most alike, or else the one nearest the root.
    closest(path, namesakes()).or(namesakes().next())
}
