//! Running `ufbx` on the bytes of a file. It opens no other file, and its memory is limited.

use crate::error::{Error, Result, printable};
use crate::formats::format::FBX_SIGNATURE;
use crate::formats::text;
use crate::limits::MAX_NESTING;
use ufbx::{AllocatorOpts, CoordinateAxes, ErrorType, GeometryTransformHandling, InheritModeHandling, LoadOpts};

/// A file's arrays are compressed. It may take this many times its length in memory,
const MAX_EXPANSION: usize = 200;
/// and this many bytes more.
const SPARE_BYTES: usize = 256 << 20;

/// The limit on the memory for any one piece of work on a file of some length.
pub(super) fn memory_limit(file_length: usize) -> AllocatorOpts {
    AllocatorOpts { memory_limit: file_length.saturating_mul(MAX_EXPANSION) + SPARE_BYTES, ..AllocatorOpts::default() }
}

/// Takes a file apart.
pub(super) fn load(bytes: Vec<u8>) -> Result<ufbx::SceneRoot> {
    // `ufbx` reads text only as UTF-8, and a comment in it ends only at a line feed.
    let is_binary = bytes.starts_with(FBX_SIGNATURE);
    let bytes = if is_binary { bytes } else { text::decode(bytes).replace('\r', "\n").into_bytes() };

    let options = LoadOpts {
        file_format: ufbx::FileFormat::Fbx,
        temp_allocator: memory_limit(bytes.len()),
        result_allocator: memory_limit(bytes.len()),
        node_depth_limit: MAX_NESTING as u32,
        // A node in FBX can move its mesh without its children, and can ignore its parent's scale. Extra nodes make a
        // plain hierarchy of that.
        geometry_transform_handling: GeometryTransformHandling::HelperNodes,
        inherit_mode_handling: InheritModeHandling::HelperNodes,
        // A camera in FBX looks along +x, and ours along −z.
        target_camera_axes: CoordinateAxes::right_handed_y_up(),
        use_blender_pbr_material: true,
        clean_skin_weights: true,
        ..LoadOpts::default()
    };
    ufbx::load_memory(&bytes, options).map_err(explained)
}

/// One of the errors of `ufbx`, in our words.
pub(super) fn explained(error: ufbx::Error) -> Error {
    match error.type_ {
        ErrorType::TruncatedFile => Error::new("the file is cut short"),
        ErrorType::MemoryLimit | ErrorType::OutOfMemory => {
            Error::new(format!("it would take more than {MAX_EXPANSION} times its length in memory"))
        }
        ErrorType::NodeDepthLimit => Error::new(format!("nodes are nested more than {MAX_NESTING} deep")),
        ErrorType::UnsupportedVersion => Error::new("this version of FBX is not read: export it as FBX 2020 or older"),
        ErrorType::Unknown => Error::new("the file is damaged or cut short: its records do not follow FBX"),
        _ => Error::new(format!("the file is damaged: {}", printable(&error.description.to_lowercase()))),
    }
}
