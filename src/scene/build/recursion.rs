//! Modules (objects that are defined once, under a name) that use themselves, directly or through others.
//!
//! A tree is a trunk with three smaller trees on it. Such a definition needs a `depth`, which goes down by one each
//! time that the module is entered again. At 0, the module's `base` is drawn in its place.

use crate::error::{Result, fail};
use std::collections::BTreeMap;

/// A module whose nodes are being built.
struct OpenModule {
    name: String,
    /// How many more levels it may go down, if that is bounded.
    levels_left: Option<u32>,
}

/// The modules that are being unfolded, from the outermost to the innermost.
#[derive(Default)]
pub(super) struct ModuleStack {
    open: Vec<OpenModule>,
}

impl ModuleStack {
    /// Opens a module, and returns the levels that it has left. `asked` is the depth that the object which uses the
    /// module gives, and `defined` is the module's own.
    ///
    /// A depth that is asked for comes first, then one less than the same module has further out, and then its own. If
    /// there is none of these, the result is `None`. It fails if the modules would use each other without end.
    pub fn enter(&mut self, name: &str, asked: Option<u32>, defined: Option<u32>) -> Result<Option<u32>> {
        // If the module is open already, this is one level further down.
        let outer = self.open.iter().rposition(|module| module.name == name);
        let outer_levels = outer.and_then(|index| self.open[index].levels_left);
        let one_level_down = outer_levels.map(|levels| levels.saturating_sub(1));
        let levels_left = asked.or(one_level_down).or(defined);

        // A cycle in which no module counts down would never end.
        if let Some(index) = outer
            && levels_left.is_none()
            && self.open[index..].iter().all(|module| module.levels_left.is_none())
        {
            let mut cycle: Vec<&str> = self.open[index..].iter().map(|module| module.name.as_str()).collect();
            cycle.push(name);
            fail!("the modules form a cycle, {}; give one a `depth` to bound the recursion", cycle.join(" → "));
        }

        self.open.push(OpenModule { name: name.to_owned(), levels_left });
        Ok(levels_left)
    }

    /// Closes the innermost module.
    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// The levels that each bounded module has left, by its name. What a module unfolds to depends on nothing else, so
    /// a tree of depth n needs only n different nodes for its 3ⁿ twigs.
    pub fn levels_left(&self) -> BTreeMap<String, u32> {
        let mut by_name = BTreeMap::new();
        // Where a module is open several times, the innermost comes last and so is the one that is kept.
        for module in &self.open {
            if let Some(levels) = module.levels_left {
                by_name.insert(module.name.clone(), levels);
            }
        }
        by_name
    }
}
