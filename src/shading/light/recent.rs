//! The environments that were blurred last.
//!
//! A scene is prepared anew after each edit, and for each frame of an animation, and its environment is nearly always
//! the same as before. Blurring takes longer than a frame, so the last few results are kept.

use super::prefiltered::Prefiltered;
use super::surroundings::Sky;
use crate::color::Gamma;
use crate::scene::Image;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// How many are kept. Each takes up to 5 MB.
const KEPT: usize = 4;

/// They are in the order in which they were made.
static RECENT: Mutex<Vec<(Recipe, Arc<Prefiltered>)>> = Mutex::new(Vec::new());

/// All that an environment's blurred light depends on. Its turn and its intensity are applied as it is read.
#[derive(Clone)]
pub(super) enum Recipe {
    /// The reference is weak, so that it keeps no large picture in memory. It does keep its address from being reused.
    Picture(Weak<Image>, Gamma),
    Sky(Sky),
    Studio,
}

impl Recipe {
    fn is_same_as(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Picture(image, gamma), Self::Picture(its_image, its_gamma)) => {
                image.ptr_eq(its_image) && gamma == its_gamma
            }
            (Self::Sky(sky), Self::Sky(its_sky)) => sky == its_sky,
            (Self::Studio, Self::Studio) => true,
            _ => false,
        }
    }
}

/// The blurred light of a recipe: the one that is kept, or else the one that `make` returns.
pub(super) fn kept_or_made(recipe: &Recipe, make: impl FnOnce() -> Prefiltered) -> Arc<Prefiltered> {
    // The list is only a cache, so it is sound even if a thread has panicked with the lock.
    let lock = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, kept)) = lock().iter().find(|(other, _)| other.is_same_as(recipe)) {
        return kept.clone();
    }

    // Blurring waits for other threads, so the lock is not held meanwhile.
    let made = Arc::new(make());
    let mut recent = lock();
    if recent.len() == KEPT {
        recent.remove(0);
    }
    recent.push((recipe.clone(), made.clone()));
    made
}
