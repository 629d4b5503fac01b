//! From named lists of numbers to a cloud. The names say which lists are the position, the normal and the colour.

use crate::error::{Result, fail, left_out};
use crate::formats::files::Files;
use crate::formats::model::RawModel;
use crate::formats::property::{MAX_PROPERTIES, Property};
use crate::formats::values::{ChannelRange, check_point, scale_colors};
use glam::DVec3;
use std::path::Path;

/// The names that programs give to the three columns of each attribute, in lower case. The first are ours.
pub(super) const POSITION_NAMES: [[&str; 3]; 5] = [
    ["x", "y", "z"],
    ["easting", "northing", "elevation"],
    ["easting", "northing", "height"],
    ["points:0", "points:1", "points:2"],
    ["px", "py", "pz"],
];
pub(super) const NORMAL_NAMES: [[&str; 3]; 2] = [["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]];
pub(super) const COLOR_NAMES: [[&str; 3]; 3] = [["r", "g", "b"], ["red", "green", "blue"], ["rf", "gf", "bf"]];

/// One number for each point.
pub(super) struct Column {
    /// It is in lower case.
    pub name: String,
    pub values: Vec<f64>,
}

/// Makes the points of the file at `path` from its columns, which are all of one length. `place_of` names the place in
/// the file of the point with some index.
pub(super) fn points_of_columns(
    mut columns: Vec<Column>,
    place_of: impl Fn(usize) -> String,
    path: &Path,
    files: &mut Files,
) -> Result<RawModel> {
    let mut model = RawModel::default();
    let Some(positions) = take_vectors(&mut columns, &POSITION_NAMES) else {
        fail!("its points have no x, y and z");
    };
    for (index, &position) in positions.iter().enumerate() {
        check_point(position).map_err(|error| error.at(place_of(index)))?;
    }
    model.builder.positions = positions;
    model.note_first_bad_point(place_of);

    if let Some(normals) = take_vectors(&mut columns, &NORMAL_NAMES) {
        model.builder.normals = normals.into_iter().map(DVec3::as_vec3).collect();
    }
    if let Some(colors) = take_vectors(&mut columns, &COLOR_NAMES) {
        model.builder.colors = colors.iter().map(|color| color.as_vec3().extend(1.0)).collect();
        scale_colors(&mut model.builder.colors, ChannelRange::of_reals);
    }

    // Whatever is left is a property.
    if columns.len() > MAX_PROPERTIES {
        files.warn(path, left_out(columns.len() - MAX_PROPERTIES, "further column"));
    }
    let property = |column: Column| Property::with_values(&column.name, column.values);
    model.properties = columns.into_iter().take(MAX_PROPERTIES).map(property).collect();
    Ok(model)
}

/// The indices of the three columns that have the first of some triples of names, if there are any such.
pub(super) fn find_triple(columns: &[Column], triples: &[[&str; 3]]) -> Option<[usize; 3]> {
    let index_of = |name: &str| columns.iter().position(|column| column.name == name);
    triples.iter().find_map(|&[first, second, third]| Some([index_of(first)?, index_of(second)?, index_of(third)?]))
}

/// Removes the three columns that [`find_triple`] finds, and returns their values as vectors.
fn take_vectors(columns: &mut Vec<Column>, triples: &[[&str; 3]]) -> Option<Vec<DVec3>> {
    let mut indices = find_triple(columns, triples)?;
    let [x, y, z] = indices.map(|index| &columns[index].values);
    let vectors = (0..x.len()).map(|point| DVec3::new(x[point], y[point], z[point])).collect();

    indices.sort_unstable();
    for index in indices.into_iter().rev() {
        columns.remove(index);
    }
    Some(vectors)
}
