//! Showing a model that would be wholly invisible.
//!
//! A scanner that knows nothing of alpha writes 0, and some exporters mix up opacity and transparency. Nobody saves a
//! model of which nothing is to be seen, so its alpha is then ignored. glTF is the exception: its alpha means what it
//! says.

use super::files::Files;
use super::primitive::Primitive;
use crate::scene::image::Pixels;
use crate::scene::{Material, Shape};
use crate::surface::solid::Exact;
use std::path::Path;
use std::sync::Arc;

/// If every primitive of the model at `path` is invisible, makes them all opaque, and warns of that.
pub(super) fn show_if_invisible(mut primitives: Vec<&mut Primitive>, path: &Path, files: &mut Files) {
    if primitives.is_empty() || !primitives.iter().all(|primitive| is_invisible(primitive)) {
        return;
    }
    for primitive in &mut primitives {
        make_visible(primitive);
    }
    files.warn(path, "all of the model has an alpha of 0, and would be invisible, so it is shown opaque");
}

/// Whether a primitive's vertices, its material or its picture have an alpha of 0 all over.
fn is_invisible(primitive: &Primitive) -> bool {
    let material = primitive.material.as_deref();
    has_clear_vertices(primitive) || material.is_some_and(|own| own.opacity == 0.0 || has_clear_picture(own))
}

fn has_clear_vertices(primitive: &Primitive) -> bool {
    let colors = &primitive.shape.mesh.colors;
    !colors.is_empty() && colors.iter().all(|color| color.w == 0.0)
}

fn has_clear_picture(material: &Material) -> bool {
    let pixels = material.texture.as_ref().and_then(|texture| Some(&texture.image.as_ref()?.pixels));
    matches!(pixels, Some(Pixels::Encoded(frame)) if frame.pixels().iter().all(|pixel| pixel.a() == 0))
}

/// Takes away whatever makes a primitive invisible.
fn make_visible(primitive: &mut Primitive) {
    if has_clear_vertices(primitive) {
        let mut mesh = primitive.shape.mesh.clone();
        for color in &mut mesh.colors {
            color.w = 1.0;
        }
        primitive.shape = Shape::new(mesh, Exact::Mesh);
    }

    if let Some(material) = &mut primitive.material {
        if material.opacity == 0.0 {
            Arc::make_mut(material).opacity = 1.0;
        }
        // A cutoff of 0 says that alpha is to be ignored.
        if has_clear_picture(material) {
            Arc::make_mut(material).alpha_cutoff = Some(0.0);
        }
    }
}
