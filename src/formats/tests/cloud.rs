//! Point clouds as tables, PCD and PLY, and their colouring.

use super::support::{BLUE, GREEN, Opened, RED, assert_refused, open, vertices_of, zipped};
use crate::color::Gamma;
use crate::random::Random;
use crate::scene::legend::{Scale, ramp_at};
use glam::{DVec3, Vec3};

pub(super) const RICH_TABLE: &str = "\
# a scan
id;X (m);Y (m);Z (m);Red;Green;Blue;Intensity;kind
1;0,5;1;2;255;0;0;7;\"oak; old\"
2;1,5;1;3;0;255;0;;ash
3;2,5;1e1;4;0;0;255;9;elm
";

pub(super) const PCD_ENCODINGS: [&str; 3] = ["ascii", "binary", "binary_compressed"];

/// One point that a test writes to a file.
#[derive(Clone, Copy)]
pub(super) struct Point {
    /// Each coordinate is a multiple of ¼, which every format holds exactly.
    pub position: DVec3,
    pub color: [u8; 3],
    pub intensity: u16,
}

pub(super) fn random_points(count: usize, random: &mut Random) -> Vec<Point> {
    let point = |_| Point {
        position: (random.point() * 400.0).round() / 4.0,
        color: [0; 3].map(|_| random.bits() as u8),
        intensity: random.bits() as u16,
    };
    (0..count).map(point).collect()
}

/// Asserts that a cloud has just these points, moved by an offset, with their colours and their intensities.
#[track_caller]
pub(super) fn assert_has(opened: &mut Opened, points: &[Point], offset: DVec3) {
    let positions = vertices_of(&opened.flat);
    assert_eq!(positions.len(), points.len());
    for ((point, position), color) in points.iter().zip(positions).zip(&opened.mesh().colors) {
        assert!(position.abs_diff_eq(point.position + offset, 1e-4), "{position} for {}", point.position);
        assert_eq!(
            color.truncate().to_array().map(|light| (Gamma::Srgb.encode(light) * 255.0).round() as u8),
            point.color
        );
    }

    opened.set("object.0.color_by", "intensity");
    opened.set("object.0.color_range", "[0, 65535]");
    for (point, color) in points.iter().zip(&opened.mesh().colors) {
        let expected = ramp_at(f64::from(point.intensity) / 65535.0).map(|channel| Gamma::Srgb.decode(channel));
        assert!(color.truncate().abs_diff_eq(expected, 1e-4));
    }
}

/// A PCD file of some points.
pub(super) fn pcd(points: &[Point], encoding: &str) -> Vec<u8> {
    let count = points.len();
    let header = format!(
        "# .PCD v0.7\nVERSION 0.7\nFIELDS x y z rgb intensity\nSIZE 4 4 8 4 2\nTYPE F F F F U\nCOUNT 1 1 1 1 1\n\
         WIDTH {count}\nHEIGHT 1\nPOINTS {count}\nDATA {encoding}\n"
    );
    let packed = |&Point { color: [red, green, blue], .. }: &Point| u32::from_be_bytes([0, red, green, blue]);
    let field = |point: &Point, index: usize| match index {
        0 | 1 => (point.position[index] as f32).to_le_bytes().to_vec(),
        2 => point.position.z.to_le_bytes().to_vec(),
        3 => packed(point).to_le_bytes().to_vec(),
        _ => point.intensity.to_le_bytes().to_vec(),
    };

    let mut bytes = header.into_bytes();
    if encoding == "binary_compressed" {
        // LZF can hold runs of up to 32 bytes as they are.
        let data: Vec<u8> = (0..5).flat_map(|index| points.iter().flat_map(move |point| field(point, index))).collect();
        let runs: Vec<u8> = data.chunks(32).flat_map(|run| [&[run.len() as u8 - 1], run].concat()).collect();
        bytes.extend([runs.len(), data.len()].map(|length| (length as u32).to_le_bytes()).concat());
        bytes.extend(runs);
        return bytes;
    }
    for point in points {
        let DVec3 { x, y, z } = point.position;
        if encoding == "ascii" {
            bytes.extend(format!("{x} {y} {z} {:e} {}\n", f32::from_bits(packed(point)), point.intensity).bytes());
        } else {
            bytes.extend((0..5).flat_map(|index| field(point, index)));
        }
    }
    bytes
}

fn properties_of(opened: &Opened) -> Vec<String> {
    opened.scene.world.model_objects()[0].repertoire.properties[4..].to_vec()
}

#[test]
fn a_table_reads_alike_with_any_separator_and_decimal_mark() {
    let mut random = Random::new(4);
    let far = DVec3::new(665_000.0, 5_648_000.0, 0.0);
    let layouts = [
        (" ", '.'),
        ("   ", ','),
        ("\t", '.'),
        ("\t", ','),
        (",", '.'),
        (", ", '.'),
        (" ,", '.'),
        (";", '.'),
        (";", ','),
        ("|", '.'),
    ];
    for (separator, mark) in layouts {
        let points = random_points(12, &mut random);
        let header = ["//X", "Y", "Z", "Intensity", "R", "G", "B"].join(separator);
        for start in ["", "12\n", &format!("{header}\n")] {
            let mut text = start.to_owned();
            for Point { position, color, intensity } in &points {
                let mut fields =
                    (position + far).to_array().map(|x| format!("{x:.2}").replace('.', &mark.to_string())).to_vec();
                fields.push(intensity.to_string());
                fields.extend(color.map(|channel| channel.to_string()));
                text += &(fields.join(separator) + "\n");
            }
            assert_has(&mut open("a.pts", text), &points, far);
        }
    }
}

#[test]
fn a_header_names_the_columns() {
    let opened = open("a.csv", RICH_TABLE);
    assert_eq!(vertices_of(&opened.flat)[2], DVec3::new(2.5, 10.0, 4.0));
    assert_eq!(opened.mesh().colors, [RED, GREEN, BLUE]);
    assert_eq!(properties_of(&opened), ["id", "intensity"]);
    opened.assert_warns("the column `kind` is left out");
}

#[test]
fn without_a_header_normals_and_colours_are_told_by_their_values() {
    for row in ["0 0 0 0.6 0 -0.8 255 0 0", "0 0 0 255 0 0 0.6 0 -0.8"] {
        let opened = open("a.xyz", row);
        assert_eq!(opened.mesh().normals, [Vec3::new(0.6, 0.0, -0.8)]);
        assert_eq!(opened.mesh().colors, [RED]);
    }
    assert_eq!(properties_of(&open("a.xyz", "0 0 0 -2.5 3.5 70000")), ["intensity", "column 5", "column 6"]);
}

#[test]
fn without_a_header_a_count_of_rows_and_a_last_intensity_are_told_too() {
    let numbered = open("a.csv", "1,500,20,3,oak\n2,510,25,4,ash\n3,505,28,2,elm\n");
    assert_eq!(vertices_of(&numbered.flat)[1], DVec3::new(510.0, 25.0, 4.0));
    numbered.assert_warns("counts the rows");

    assert_eq!(open("a.xyz", "0 0 0 255 255 255 3").mesh().colors, [Vec3::ONE.extend(1.0)]);
    open("a.csv", "lat,lon,alt\n47.1,8.2,500\n").assert_warns("degrees");
    assert_refused("a.asc", "ncols 3\nnrows 1\n1 2 3\n", "grid of heights");
}

#[test]
fn a_header_may_put_the_position_anywhere_and_a_comment_is_no_header() {
    for header in ["id,x,y,elevation", "time,pos_x,pos_y,pos_z"] {
        let opened = open("a.csv", format!("{header}\n9,1,2,3\n"));
        assert_eq!(vertices_of(&opened.flat), [DVec3::new(1.0, 2.0, 3.0)]);
    }
    assert_eq!(open("a.xyz", "# made with 3ds max by me\n0 0 0 255 0 0\n").mesh().colors, [RED]);
    open("a.xyz", "0 0 0\n1 1 1 7\n").assert_warns("the first row lacks");
}

#[test]
fn large_values_keep_their_differences() {
    let mut opened = open("a.csv", "x,y,z,time\n0,0,0,1700000000000\n1,1,1,1700000000005\n");
    opened.set("object.0.color_by", "time");
    assert_eq!(opened.flat.legends[0].scale, Scale::Ramp([1.7e12, 1.7e12 + 5.0]));
}

#[test]
fn a_name_in_latin_1_is_not_taken_for_japanese() {
    assert_eq!(properties_of(&open("a.csv", b"x;y;z;Intensit\xe4t\n1;2;3;4\n")), ["intensität"]);
}

#[test]
fn a_table_in_an_archive_may_be_called_a_text() {
    let archive = zipped(&[("licence.txt", b"Free for all."), ("scan.txt", b"1 2 3\n4 5 6\n")]);
    assert_eq!(open("a.zip", archive).mesh().points.len(), 2);
}

#[test]
fn a_bad_row_is_refused_and_a_point_that_is_not_finite_is_left_out() {
    assert_refused("a.xyz", "0 0 0\n1 1 one\n", "line 2: `one` is not a number");
    assert_refused("a.xyz", "0 0 0\n1 1\n", "line 2: it has fewer fields");
    assert_refused("a.xyz", "zero 0 0 5\n1 1 1 5\n", "line 1: `zero` is not a number");
    open("a.xyz", "0 0\n1 1 1\n").assert_warns("1 line is left out");
    let opened = open("a.xyz", "0 0 0\nnan 1 1\n2 2 2\n");
    assert_eq!(opened.mesh().points.len(), 2);
    opened.assert_warns("line 2");
}

#[test]
fn pcd_reads_alike_in_its_three_encodings() {
    let mut random = Random::new(6);
    for count in [5, 33, 200] {
        let points = random_points(count, &mut random);
        for encoding in PCD_ENCODINGS {
            assert_has(&mut open("a.pcd", pcd(&points, encoding)), &points, DVec3::ZERO);
        }
    }
}

#[test]
fn lzf_copies_what_it_has_put_out() {
    // Three bytes as they are, and then twelve more that start three back: x, y and z are each 1 2 3 1 2 and so on.
    let mut bytes = b"FIELDS x y z\nSIZE 1 1 1\nTYPE U U U\nPOINTS 5\nDATA binary_compressed\n".to_vec();
    bytes.extend([7, 0, 0, 0, 15, 0, 0, 0, 2, 1, 2, 3, 0b1110_0000, 3, 2]);
    assert_eq!(vertices_of(&open("a.pcd", &bytes).flat)[1], DVec3::new(2.0, 1.0, 3.0));

    *bytes.last_mut().unwrap() = 3;
    assert_refused("a.pcd", bytes, "damaged");
}

#[test]
fn a_ply_cloud_keeps_its_other_properties() {
    let header = |more: &[&str]| {
        let lines: String = ["x", "y", "z"].iter().chain(more).map(|name| format!("property float {name}\n")).collect();
        format!("ply\nformat ascii 1.0\nelement vertex 1\n{lines}end_header\n")
    };
    let scan = open("a.ply", header(&["scalar_Intensity"]) + "0 0 0 5\n");
    assert_eq!(properties_of(&scan), ["intensity"]);
    scan.assert_no_warnings();

    // A splat's colour is ½ + 0.282 times its first coefficients.
    let splats = open("a.ply", header(&["f_dc_0", "f_dc_1", "f_dc_2", "f_rest_0", "rot_0"]) + "0 0 0 2 -2 -2 1 1\n");
    assert_eq!(splats.mesh().colors, [RED]);
    splats.assert_warns("Gaussian splats");
    assert_eq!(splats.scene.warnings().len(), 1);
}

#[test]
fn a_bare_cloud_is_coloured_by_height_and_has_a_legend() {
    let mut opened = open("a.xyz", "0 0 10\n5 0 20\n0 5 30\n");
    assert!(opened.flat.options.eye_dome && opened.flat.options.adaptive_points);
    assert_eq!(opened.flat.legends[0].title, "height");
    assert_eq!(opened.flat.legends[0].scale, Scale::Ramp([10.0, 30.0]));

    // The legend is at the side of a picture that has room for it, and nowhere else.
    let with_legend = [[640, 360], [96, 96]].map(|[width, height]| opened.scene.render(width, height).unwrap());
    opened.set("render.legend", "false");
    assert_ne!(with_legend[0].get(620, 180), opened.scene.render(640, 360).unwrap().get(620, 180));
    assert_eq!(with_legend[1].pixels(), opened.scene.render(96, 96).unwrap().pixels());

    let error = opened.scene.set("object.0.color_by", "hight").unwrap_err().to_string();
    assert!(error.contains("`height`"), "{error}");
}
