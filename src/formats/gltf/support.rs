//! Which of glTF's features we have. A file that needs another is refused, and one that only uses it gets a warning.

use super::json::Root;
use crate::error::{Result, ensure, quoted};
use crate::formats::files::Files;
use std::path::Path;

/// The extensions that we read. The last only allows more types of component, and an accessor can have any.
const EXTENSIONS: &[&str] = &[
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_variants",
    "KHR_materials_volume",
    "KHR_meshopt_compression",
    "KHR_texture_basisu",
    "KHR_texture_transform",
    "KHR_mesh_quantization",
];

/// Refuses a file that requires an extension which we lack, and warns of any other that it uses and we lack.
pub(super) fn check_features(root: &Root, path: &Path, files: &mut Files) -> Result<()> {
    for name in &root.extensions_required {
        ensure!(is_supported(name), "the file requires the extension {}, which rasterlab lacks", quoted(name));
    }
    for name in &root.extensions_used {
        if !is_supported(name) {
            files.warn(path, format!("the extension {} is ignored", quoted(name)));
        }
    }
    Ok(())
}

fn is_supported(extension: &str) -> bool {
    EXTENSIONS.contains(&extension)
}
