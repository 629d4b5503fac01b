//! The lab, operated through its widgets.

use super::mark::BOARD;
use super::player::Player;
use super::topic::{Inputs, Topic};
use super::{Lab, TOPICS};
use super::{Setting, board};
use crate::frame::Frame;
use crate::lab::notation::NO_VALUE;
use crate::random::Random;
use crate::window::{Button, Event, Headless, Special};
use glam::{DVec2, dvec2};
use std::collections::HashSet;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;
use tempfile::TempDir;

const WIDTH: u32 = 1280;
const HEIGHT: u32 = 720;
/// What the window has left for the board, between the list of topics and the panel of steps.
const BOARD_AREA: DVec2 = dvec2(WIDTH as f64 - 172.0 - 397.0, HEIGHT as f64);
/// These columns of the window show nothing but the board.
const BOARD_COLUMNS: Range<usize> = 180..880;

/// Someone at the lab's window.
struct User {
    window: Headless<Lab>,
    /// Where pictures are saved.
    folder: TempDir,
}

impl User {
    /// Starts the lab, and picks the topic that has this title.
    fn opens(title: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let window = Headless::new(WIDTH, HEIGHT, Lab::new(folder.path().into(), Setting::OwnWindow));
        let mut user = Self { window, folder };
        user.press(title);
        user
    }

    fn player(&self) -> &Player {
        &self.window.app().player
    }

    fn press(&mut self, label: &str) {
        // The heading over the table has the topic's title too, but the list is at the left.
        let leftmost = self.window.widgets_labelled(label).min_by(|a, b| a.x.total_cmp(&b.x));
        self.window.click(leftmost.unwrap_or_else(|| panic!("nothing is labelled {label}")));
    }

    /// Drags the handle with this name to a point of the board.
    fn drag(&mut self, name: &str, to: DVec2) {
        let index = self.player().handles().iter().position(|handle| handle.name == name).unwrap();
        let from = self.player().inputs().points[index];
        let motion = board::placement(BOARD_AREA).transform_vector2(to - from);

        let in_window = self.window.widget(&format!("handle {name}")).unwrap();
        self.window.drag(Button::Left, in_window, in_window + motion);
    }

    /// Returns the table's values under a heading, for every step.
    fn column(&self, heading: &str) -> Vec<&str> {
        let lesson = self.player().lesson();
        let index = lesson.columns.iter().position(|&column| column == heading).unwrap();
        lesson.steps.iter().map(|step| step.row[index].as_str()).collect()
    }

    /// Returns the table's value under a heading, for the last step.
    fn last(&self, heading: &str) -> &str {
        self.column(heading).pop().unwrap()
    }
}

/// Checks that each button moves to its step, and that the board follows.
fn check_stepping(user: &mut User, method: &str) {
    let last = user.player().lesson().steps.len() - 1;
    assert!(last > 0, "{method} has only one step");

    user.press("First");
    let first_screen = user.window.screen();
    for (button, position) in [("Next", 1), ("Back", 0), ("Last", last)] {
        user.press(button);
        assert_eq!(user.player().position(), position, "{method}, {button}");
    }

    let last_screen = user.window.screen();
    let has_changed = (0..HEIGHT).any(|y| first_screen.row(y)[BOARD_COLUMNS] != last_screen.row(y)[BOARD_COLUMNS]);
    assert!(has_changed, "{method}: the board does not change");
}

/// Checks that a lesson which is at its last step plays from its first, and can be paused.
fn check_playing(user: &mut User, method: &str) {
    user.press("Play");
    let pace = user.player().pace();
    user.window.advance(pace + Duration::from_millis(10));
    assert_eq!(user.player().position(), 1, "{method}, Play");

    // A lesson of two steps has come to its end, and stopped by itself.
    if user.player().lesson().steps.len() > 2 {
        user.window.send(Event::Key(' '));
    }
    assert_eq!(user.player().next_step_due(), None, "{method}, paused");
}

/// Checks that the first handle follows the pointer, and that it can be put back.
fn check_dragging(user: &mut User, method: &str) {
    let handle = &user.player().handles()[0];
    let target = handle.start + dvec2(2.0, 1.0);
    user.drag(handle.name, target);
    assert!(user.player().inputs().points[0].abs_diff_eq(target, 0.06), "{method}");

    user.press("Reset");
    assert_eq!(user.player().inputs().points[0], handle.start, "{method}, Reset");
}

#[test]
fn every_topic_and_method_can_be_stepped_played_and_dragged() {
    for topic in TOPICS {
        let mut user = User::opens(topic.title);
        for (index, method) in topic.methods.iter().enumerate() {
            user.press(method);
            assert_eq!(user.player().topic().name, topic.name);
            assert_eq!(user.player().inputs().method, index, "{method}");

            check_stepping(&mut user, method);
            check_playing(&mut user, method);
            if !user.player().handles().is_empty() {
                check_dragging(&mut user, method);
            }
        }
    }
}

#[test]
fn every_topic_names_a_file_of_the_source() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for topic in TOPICS {
        assert!(source.join(topic.source).exists(), "{}", topic.source);
    }
}

/// Returns inputs in which each coordinate and knob takes one of some evenly spaced `choices`, starting from its least.
fn random_inputs(topic: &Topic, method: usize, choices: usize, random: &mut Random) -> Inputs {
    let mut fraction = || random.below(choices) as f64 / (choices - 1).max(1) as f64;
    let mut inputs = Inputs::initial(topic, method);
    for point in &mut inputs.points {
        *point = dvec2(fraction(), fraction()) * BOARD.as_dvec2();
    }
    for (value, knob) in inputs.knobs.iter_mut().zip(topic.knobs) {
        *value = knob.min + fraction() * (knob.max - knob.min);
    }
    inputs
}

#[test]
fn no_input_makes_a_lesson_panic_or_come_out_empty() {
    let mut random = Random::new(1);
    for topic in TOPICS {
        // The handles are all in one place, then only in the corners, then anywhere.
        for choices in [1, 2, 1001] {
            for method in 0..topic.methods.len() {
                let inputs = random_inputs(topic, method, choices, &mut random);
                let lesson = (topic.teach)(&inputs);

                assert!(!lesson.steps.is_empty(), "{} {inputs:?}", topic.name);
                for step in &lesson.steps {
                    assert_eq!(step.row.len(), lesson.columns.len(), "{} {inputs:?}", topic.name);
                    assert!(!step.sentence.is_empty(), "{} {inputs:?}", topic.name);
                }

                let small_board = board::draw(&lesson, lesson.steps.len() - 1, dvec2(100.0, 70.0), 1.0);
                assert_eq!(small_board.size(), [100, 70]);
            }
        }
    }
}

#[test]
fn the_table_gives_the_worked_line() {
    let user = User::opens("Lines");
    assert_eq!(user.column("y").join(" "), "10 11 12 12 13 14 15 16 16 17 18");
    assert_eq!(user.column("decision p")[..10].join(" "), "6 2 -2 14 10 6 2 -2 14 10");
}

#[test]
fn the_table_gives_the_worked_circle() {
    let user = User::opens("Circles and ellipses");
    assert_eq!(user.column("y").join(" "), "10 10 10 10 9 9 8 7");
}

#[test]
fn an_ellipse_ends_on_the_axis_which_is_in_neither_region() {
    // With the radii 8 and 6, region 1 runs from (0, 6) to (6, 4), and region 2 from (7, 3) to (8, 1).
    let mut user = User::opens("Circles and ellipses");
    user.press("Ellipse");
    user.drag("radius", dvec2(23.5, 16.5));
    assert_eq!(user.column("y").join(" "), "6 6 6 6 5 5 4 3 2 1 0");
    assert_eq!(user.column("region").join(" "), "1 1 1 1 1 1 1 2 2 2 axis");
    assert_eq!(user.last("decision p"), NO_VALUE);
}

#[test]
fn a_side_of_the_window_is_called_by_its_name_or_its_number() {
    let mut user = User::opens("Clipping");
    for (method, opening) in [("Liang–Barsky", "The left side. "), ("Cyrus–Beck", "Side 1. ")] {
        user.press(method);
        let sentence = &user.player().lesson().steps[0].sentence;
        assert!(sentence.starts_with(opening), "{sentence}");
    }
}

#[test]
fn the_table_gives_the_worked_polygon() {
    let mut user = User::opens("Polygon fill");
    user.press("Four corners");
    user.drag("A", dvec2(0.0, 0.0));
    user.drag("B", dvec2(4.0, 0.0));
    user.drag("C", dvec2(4.0, 3.0));
    user.drag("D", dvec2(0.0, 5.0));
    assert_eq!(user.last("so far"), "16");
}

#[test]
fn the_table_gives_the_worked_clips() {
    let mut user = User::opens("Clipping");
    user.press("Liang–Barsky");
    user.drag("low", dvec2(4.0, 2.0));
    user.drag("high", dvec2(10.0, 9.0));
    user.drag("A", dvec2(0.0, 8.0));
    user.drag("B", dvec2(16.0, 0.0));
    assert_eq!(user.last("from t"), "0.25");
    assert_eq!(user.last("to t"), "0.625");

    // This is the other example, at a tenth of the size and moved 2 to the right.
    user.press("Cohen–Sutherland");
    user.drag("B", dvec2(10.0, 12.0));
    user.drag("high", dvec2(12.0, 10.0));
    user.drag("low", dvec2(2.0, 0.0));
    user.drag("A", dvec2(0.0, 2.0));
    assert_eq!(user.last("A"), "(2, 4)");
    assert_eq!(user.last("B"), "(8, 10)");
}

#[test]
fn the_table_gives_the_dimension_of_sierpinskis_triangle() {
    assert_eq!(User::opens("Fractals").last("slope"), "1.585");
}

#[test]
fn the_table_gives_the_worked_halftone_and_ramp() {
    let mut user = User::opens("Gamma and halftones");
    user.press("Along one row");
    assert_eq!(user.column("ink")[..6].concat(), "010010");

    user.press("Gamma");
    let sentence = &user.player().lesson().steps[0].sentence;
    assert!(sentence.contains("1.064"), "{sentence}");
}

#[test]
fn nine_samples_give_ten_levels() {
    let mut user = User::opens("Triangle coverage");
    user.press("9 samples");
    let levels: HashSet<&str> = user.column("inside").into_iter().collect();
    assert_eq!(levels.len(), 10);
}

#[test]
fn a_step_can_be_saved_by_button_or_key() {
    let mut user = User::opens("Splines");
    user.press("Save picture");
    user.window.send(Event::Special(Special::Right));
    user.window.send(Event::Key('s'));

    let first = Frame::open(user.folder.path().join("lab-splines-001.png")).unwrap();
    let second = Frame::open(user.folder.path().join("lab-splines-002.png")).unwrap();
    assert_eq!(first.size(), [1920, 1080]);
    assert_ne!(first, second);
}

#[test]
fn the_microfacet_lobe_has_the_textbooks_values_head_on() {
    let mut user = User::opens("Microfacets");
    user.drag("light", dvec2(16.0, 16.0));
    let head_on = user.column("view").iter().position(|&angle| angle == "0°").unwrap();
    assert_eq!(user.column("D")[head_on], "5.093");
    assert_eq!(user.column("G")[head_on], "1");
    assert_eq!(user.column("F")[head_on], "0.04");
}

#[test]
fn a_vertex_at_an_elbow_that_is_bent_square_goes_half_way() {
    let mut user = User::opens("Skinning");
    user.drag("hand", dvec2(16.0, 19.0));
    let at_elbow = user.column("at rest").iter().position(|&place| place == "(0, 2.5)").unwrap();
    assert_eq!(user.column("skinned")[at_elbow], "(-1.25, 1.25)");
}
