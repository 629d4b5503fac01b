//! The statement `illum`, which chooses the terms of lighting that a material has.
//!
//! | Model | What the specification says | What we make of it |
//! | --- | --- | --- |
//! | 0 | the colour alone | It is unlit. |
//! | 1 | diffuse light | It has no highlights. |
//! | 2 | highlights too | It is as its statements say. |
//! | 3, 5, 8 | reflection | It mirrors, with the light that it does not scatter. |
//! | 4, 9 | transparency | It is as its statements say. Maya writes 4 for all that it exports, so only `d` counts. |
//! | 6, 7 | refraction | It is glass, if its other statements bear that out. |

use crate::color::{Color, Gamma};
use crate::formats::habits::has_hue;
use crate::scene::Material;

/// A diffuse colour with no channel above this is too dark to be meant for a surface that is seen by it.
const DARK: f32 = 0.2;

/// Changes a material as its illumination model asks. `filter` is the value of its `Tf`, if it has one.
pub(super) fn apply_illumination_model(material: &mut Material, model: u8, filter: Option<Color>) {
    let scattered = material.diffuse(Gamma::None).max_element();
    match model {
        0 => {
            material.unlit = true;
            material.specular = Color::BLACK;
        }
        1 => material.specular = Color::BLACK,
        3 | 5 | 8 if !material.is_metallic_roughness() && material.texture.is_none() => {
            let specular = material.specular.linear(Gamma::None).element_sum() / 3.0;
            material.reflect = f64::from(specular.min(1.0 - scattered).max(0.0));
        }
        6 | 7 => {
            // A material that has an opacity of its own lets the light through already.
            let is_plain = material.opacity == 1.0 && material.texture.is_none();
            let bends_light = filter.is_some() && material.ior() > 1.0;
            if is_plain && (scattered <= DARK || bends_light) {
                make_glass(material, filter);
            }
        }
        _ => {}
    }
}

/// Makes a material into smooth glass. Exporters disagree on whether a grey filter is what passes or what is stopped,
/// so only one with a hue tints it.
fn make_glass(material: &mut Material, filter: Option<Color>) {
    material.diffuse = Some(filter.filter(|&color| has_hue(color)).unwrap_or(Color::WHITE));
    material.transmission = 1.0;
    material.roughness.get_or_insert(0.0);
}
