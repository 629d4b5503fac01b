//! Opening a picture that a test has made.

use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::tests::support::assert_proper_message;
use crate::scene::Image;
use crate::scene::image::Pixels;
use glam::Vec3;
use std::fs;
use std::sync::Arc;

/// Saves some bytes under a name, and reads that file as a scene reads its textures.
pub(super) fn try_picture(name: &str, bytes: &[u8]) -> Result<Arc<Image>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    Files::default().image(&path)
}

/// The pixels of a picture that must have a high dynamic range.
#[track_caller]
pub(super) fn light_of(name: &str, bytes: &[u8]) -> Vec<Vec3> {
    match &try_picture(name, bytes).unwrap().pixels {
        Pixels::Linear(_width, light) => light.clone(),
        Pixels::Encoded(_) => panic!("{name} has lost its range"),
    }
}

/// Asserts that a picture is refused with a proper message that has these words in it.
#[track_caller]
pub(super) fn assert_picture_refused(name: &str, bytes: &[u8], words: &str) {
    let message = try_picture(name, bytes).expect_err(words).to_string();
    assert_proper_message(&message, name);
    assert!(message.contains(words), "no {words:?} in {message:?}");
}
