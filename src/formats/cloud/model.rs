//! From the points of a file to a model that can be coloured by their properties.

use super::coloring::Colorist;
use crate::color::Gamma;
use crate::error::Result;
use crate::formats::files::Files;
use crate::formats::invisible::show_if_invisible;
use crate::formats::model::RawModel;
use crate::scene::Node;
use crate::scene::assets::Model;
use crate::scene::conventions::Conventions;
use crate::scene::repertoire::Repertoire;
use std::path::Path;
use std::sync::Arc;

/// Makes a model of the file at `path`, which has nothing but vertices. `gamma` decodes their colours.
pub(in crate::formats) fn model_of_cloud(
    mut cloud: RawModel,
    conventions: Conventions,
    gamma: Gamma,
    path: &Path,
    files: &mut Files,
) -> Result<Model> {
    let properties = std::mem::take(&mut cloud.properties);
    cloud.builder.points_if_bare();
    if let Some(warning) = cloud.leave_out_bad_points()? {
        files.warn(path, warning);
    }

    // The points all have one material, and so make one primitive. With no faces, no angle makes a crease.
    let Some((mut primitive, sources)) = cloud.into_primitives(0.0)?.pop() else {
        return Ok(Model::with_encoded_colors(Node::default().finish()?, gamma));
    };
    show_if_invisible(vec![&mut primitive], path, files);
    let parts = vec![primitive.part(None)];
    drop(primitive);
    let model = Model::with_encoded_colors(Node { parts, ..Node::default() }.finish()?, gamma).following(conventions);

    let colorist = Colorist { root: model.root.clone(), conventions, properties, sources };
    let repertoire = Repertoire { properties: colorist.names(), ..Repertoire::default() };
    Ok(model.offering(repertoire, Arc::new(colorist)))
}
