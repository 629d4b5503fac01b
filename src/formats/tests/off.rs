//! OFF.

use super::support::{BLUE, GREEN, RED, assert_refused, open};
use glam::Vec3;

/// The vertices of a triangle whose area is ½.
const VERTICES: &str = "0 0 0\n1 0 0\n0 1 0";

#[test]
fn the_keyword_may_be_joined_to_the_counts_or_left_out() {
    for header in ["OFF3 1 0", "3 1 0"] {
        let opened = open("a.off", format!("{header}\n{VERTICES}\n3 0 1 2\n"));
        assert_eq!(opened.area(), 0.5, "{header}");
    }
}

#[test]
fn vertices_have_colours_in_either_range_and_two_corners_make_a_line() {
    let text = "COFF
        3 2 0
        0 0 0   255 0 0 255
        1 0 0   0 1.0 0 1
        0 1 0   0 0 255
        3 0 1 2
        2 0 1
    ";
    let opened = open("a.off", text);
    assert_eq!(opened.mesh().colors[..3], [RED, GREEN, BLUE]);
    assert_eq!(opened.mesh().lines.len(), 1);
}

#[test]
fn a_face_has_a_colour() {
    let opened = open("a.off", format!("OFF\n3 1 0\n{VERTICES}\n3 0 1 2   0 255 0\n"));
    assert_eq!(opened.mesh().colors[0], GREEN);
}

#[test]
fn a_small_n_gives_the_number_of_dimensions() {
    for header in ["nOFF\n3\n3 1 0", "nOFF 3 3 1 0"] {
        let opened = open("a.off", format!("{header}\n{VERTICES}\n3 0 1 2\n"));
        assert_eq!(opened.area(), 0.5, "{header}");
    }
    assert_eq!(open("a.off", "nOFF\n2\n3 1 0\n0 0\n1 0\n0 1\n3 0 1 2\n").area(), 0.5);
    open("a.off", "nOFF\n4\n3 1 0\n0 0 0 7\n1 0 0 7\n0 1 0 7\n3 0 1 2\n")
        .assert_warns("first three of its 4 dimensions");
    assert_refused("a.off", "nOFF\n1\n3 1 0\n0\n1\n2\n3 0 1 2\n", "the vertices have 1 dimensions");
}

#[test]
fn a_capital_n_gives_normals_as_does_any_n_in_a_keyword_of_one_case() {
    let vertices = "0 0 0  1 0 0\n1 0 0  1 0 0\n0 1 0  1 0 0";
    for keyword in ["NOFF", "noff", "NnOFF 3", "NNOFF 3"] {
        let opened = open("a.off", format!("{keyword}\n3 1 0\n{vertices}\n3 0 1 2\n"));
        assert_eq!(opened.mesh().normals, [Vec3::X; 3], "{keyword}");
    }
}

#[test]
fn lines_may_break_anywhere_but_in_the_colour_of_a_face() {
    for text in
        ["OFF 3 1 0 0 0 0 1 0 0 0 1 0 3 0 1 2 255 0 0", "OFF\n3\n1\n0\n0 0\n0 1 0 0 0\n1 0\n3 0\n1\n2 255 0 0\n"]
    {
        let opened = open("a.off", text);
        assert_eq!(opened.area(), 0.5, "{text}");
        assert_eq!(opened.mesh().colors[0], RED, "{text}");
        opened.assert_no_warnings();
    }
}

#[test]
fn ones_and_zeros_are_a_bright_colour_unless_others_run_to_255() {
    let first_face = format!("OFF\n3 2 0\n{VERTICES}\n3 0 1 2   1 0 0\n");
    assert_eq!(open("a.off", format!("{first_face}3 0 1 2   0 1 0\n")).mesh().colors[0], RED);
    assert!(open("a.off", format!("{first_face}3 0 1 2   0 255 0\n")).mesh().colors[0].x < 0.001);
}

#[test]
fn a_colour_map_gets_a_warning() {
    open("a.off", format!("OFF\n3 1 0\n{VERTICES}\n3 0 1 2   7\n")).assert_warns("colour map");
}

/// A binary file of a green triangle whose area is ½.
pub(super) fn binary_triangle() -> Vec<u8> {
    let integers = |numbers: &[i32]| numbers.iter().flat_map(|number| number.to_be_bytes()).collect::<Vec<u8>>();
    let floats = |numbers: &[f32]| numbers.iter().flat_map(|number| number.to_be_bytes()).collect::<Vec<u8>>();
    let positions = floats(&[0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    let face = [integers(&[3, 0, 1, 2]), integers(&[3]), floats(&[0.0, 1.0, 0.0])].concat();
    [b"OFF BINARY\n".to_vec(), integers(&[3, 1, 0]), positions, face].concat()
}

#[test]
fn a_binary_file_is_read() {
    for name in ["a.off", "a"] {
        let opened = open(name, binary_triangle());
        assert_eq!(opened.area(), 0.5);
        assert_eq!(opened.mesh().colors[0], GREEN);
    }
}
