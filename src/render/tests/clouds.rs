//! The look of point clouds: eye-dome lighting, and points that follow their density.

use crate::frame::Frame;
use crate::scene_file::Scene;
use crate::testing::count;

/// The side of the pictures, which show the square from −1 to 1.
const SIDE: u32 = 100;

/// Draws a white cloud from the front, with more `[render]` keys. Its points lie on a grid of some `spacing` that
/// covers the square from −½ to ½, and `depth` gives the z for each x.
fn picture(keys: &str, spacing: f64, depth: impl Fn(f64) -> f64) -> Frame {
    let steps = (1.0 / spacing).round() as usize;
    let mut table = String::new();
    for index in 0..steps * steps {
        let [x, y] = [index % steps, index / steps].map(|step| (step as f64 + 0.5) * spacing - 0.5);
        table += &format!("{x} {y} {}\n", depth(x));
    }

    let folder = tempfile::tempdir().unwrap();
    let text = format!(
        "render = {{ gamma = 'none', samples = 1, background = 0, {keys} }}\n{}\
         object = [{{ shape = 'model', file = 'a.xyz', color = 1 }}]",
        crate::testing::FRONT
    );
    std::fs::write(folder.path().join("a.xyz"), table).unwrap();
    std::fs::write(folder.path().join("a.toml"), text).unwrap();
    Scene::open(folder.path().join("a.toml")).unwrap().render(SIDE, SIDE).unwrap()
}

#[test]
fn eye_dome_lighting_darkens_a_slope_by_its_steepness() {
    // There is one point to a pixel. One neighbour of the four is nearer, and the light halves for a mean slope of 1.5.
    for engine in ["raster", "trace"] {
        for slope in [0.0, 1.0, 3.0] {
            let keys = format!("engine = '{engine}', eye_dome = true, point_size = 1");
            let level = picture(&keys, 0.02, |x| slope * x).get(50, 50).unwrap().r();
            let expected = 255.0 * 0.5_f64.powf(slope / 4.0 / 1.5);
            assert!((f64::from(level) - expected).abs() < 2.0, "{engine}: {level} for {expected}");
        }
    }
}

#[test]
fn adaptive_points_grow_to_close_the_gaps_and_no_further() {
    for spacing in [0.02, 0.05, 0.1] {
        let frame = picture("adaptive_points = true, point_size = 20", spacing, |_| 0.0);
        let covered = count(&frame, |pixel| pixel.r() > 0) as f64;

        // The cloud is 50 pixels wide. The points at its edges reach out by less than their spacing.
        let widest = 50.0 * (1.0 + spacing) + 1.0;
        assert!((50.0 * 50.0..=widest * widest).contains(&covered), "{covered} pixels at {spacing}");
    }
}
