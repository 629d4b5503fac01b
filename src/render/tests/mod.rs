//! Drafts, and the float film.

mod clouds;

use super::layout::Viewport;
use super::{Quality, Renderer};
use crate::frame::{Frame, Rgba};
use crate::progress::Progress;
use crate::testing::{FRONT, colors, count, scene, sheet};
use glam::Vec4;

#[test]
fn a_coarse_draft_thins_a_crowd_of_specks_but_keeps_its_extent_and_what_is_large() {
    // 250 by 250 specks fill the left half of the view, and one large box stands on the right.
    let objects = "
        [[object]]
        shape = 'box'
        size = 0.5
        color = 'red'
        transform = [{ translate = [0.5, 0, 0] }]

        [[object]]
        transform = [{ translate = [-1, -1, 0] }]
        repeat = { count = 250, transform = [{ translate = [0, 0.008, 0] }] }

        [[object.children]]
        shape = 'box'
        size = 0.008
        color = 'white'
        repeat = { count = 250, transform = [{ translate = [0.004, 0, 0] }] }";
    let renderer = Renderer::of(&scene("shading=unlit", &format!("{FRONT}{objects}")), 0.0).unwrap();
    let mut frame = Frame::new(40, 40);
    let mut triangles_drawn = |coarseness| {
        let quality = Quality { draft: true, coarseness };
        renderer.draw(&renderer.scene.camera, &mut frame, quality, &Progress::default()).unwrap()
    };

    assert!(triangles_drawn(1) > 4 * triangles_drawn(16));
    assert_eq!(count(&frame, |pixel| pixel == Rgba::RED), 10 * 10);
    for y in 0..40 {
        assert_eq!(frame.row(y)[..20], [Rgba::WHITE; 20], "row {y}");
    }
}

#[test]
fn a_float_film_has_no_limit_and_no_gamma_in_any_engine() {
    // A sheet that is four times as bright as white covers the right half of the view, and half of the middle pixel.
    let text = format!(
        "{FRONT}material.m = {{ diffuse = [4, 0.5, 0], unlit = true }}
        object = [{{ {}, material = 'm', transform = [{{ translate = [2, 0, 0] }}] }}]",
        sheet(0.0)
    );
    for engine in ["raster", "trace", "reference", "reference-trace"] {
        let settings = format!("engine={engine};gamma=srgb;samples=4;exposure=2;background=0.125");
        let renderer = Renderer::of(&scene(&settings, &text), 0.0).unwrap();
        let viewport = Viewport::whole(renderer.scene.camera.clone(), [3, 1]);
        let pass = renderer.pass(&viewport, Quality::FULL, &Progress::default()).unwrap();
        let mut pixels = [Vec4::ZERO; 3];
        pass.draw(&mut pixels, &Progress::default()).unwrap();

        let background = Vec4::new(0.25, 0.25, 0.25, 1.0);
        let sheet = Vec4::new(8.0, 1.0, 0.0, 1.0);
        assert_eq!(pixels[..2], [background, background.midpoint(sheet)], "{engine}");
    }
}

/// A white floor that meets a white wall at z = 0, under ambient light alone. The camera looks into the corner.
fn corner(settings: &str) -> Frame {
    let text = "
        camera = { projection = 'orthographic', eye = [0, 5, 5], target = [0, 0, 0], height = 4 }
        light = [{ intensity = 0 }]
        material.default = { diffuse = 1 }
        object = [{ shape = 'plane', size = 20 }, { shape = 'plane', size = 20, transform = [{ rotate = 90, axis = [1, 0, 0] }] }]";
    scene(&format!("ambient=1;occlusion_radius=1;{settings}"), text).render(64, 256).unwrap()
}

#[test]
fn ambient_occlusion_darkens_a_corner_by_about_half_and_leaves_open_surfaces_alone() {
    for settings in ["engine=raster", "engine=trace", "shading=gouraud", "material.default.roughness=1"] {
        let picture = corner(&format!("ambient_occlusion=true;{settings}"));
        let level_in_row = |row: u32| picture.row(row)[32].r();

        // In the corner, the wall hides half of the sky from the floor. The picture shows only some of that wall.
        assert!((120..190).contains(&level_in_row(130)), "{} with {settings}", level_in_row(130));
        assert!(level_in_row(150) > level_in_row(130));
        assert!(level_in_row(10) >= 254);
        assert!(level_in_row(245) >= 254);
    }
    assert_eq!(colors(&corner("")).len(), 1, "a scene has none unless it asks");
}
