//! The lab, operated through its widgets.

use super::*;
use crate::window::{Button, Event};
use glam::dvec2;

struct Session(Headless<Lab>, tempfile::TempDir);

impl Session {
    fn new(title: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let mut session = Self(Headless::new(1280, 720, Lab::new(folder.path().into(), false)), folder);
        session.press(title);
        session
    }

    fn press(&mut self, label: &str) {
        // The heading over the table has the topic's title too, but the list is at the left.
        let at =
            self.0.widgets_labelled(label).min_by(|a, b| a.x.total_cmp(&b.x)).unwrap_or_else(|| panic!("no {label}"));
        self.0.click(at);
    }

    /// Drags a handle to a point of the board.
    fn drag(&mut self, handle: &str, to: [f64; 2]) {
        let index = TOPICS[self.0.app().topic].handles.iter().position(|other| other.0 == handle).unwrap();
        let (from, at) = (self.0.app().inputs.points[index], self.0.widget(&format!("handle {handle}")).unwrap());
        let cell = board::placement(dvec2(1280.0 - 172.0 - 397.0, 720.0)).matrix2;
        self.0.drag(Button::Left, at, at + cell * (DVec2::from(to) - from));
    }

    fn column(&self, name: &str) -> Vec<&str> {
        let Lesson { columns, steps, .. } = &self.0.app().lesson;
        steps.iter().map(|step| step.row[columns.iter().position(|column| *column == name).unwrap()].as_str()).collect()
    }

    fn last(&self, name: &str) -> &str {
        self.column(name).pop().unwrap()
    }
}

#[test]
fn every_topic_and_method_can_be_stepped_played_and_dragged() {
    for (index, topic) in TOPICS.iter().enumerate() {
        let mut session = Session::new(topic.title);
        assert!(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(topic.source).exists());
        for (method, name) in topic.methods.iter().enumerate() {
            session.press(name);
            let last = session.0.app().lesson.steps.len() - 1;
            assert_eq!(
                (session.0.app().topic, session.0.app().inputs.method, last > 0),
                (index, method, true),
                "{name}"
            );
            let first_board = (session.press("First"), session.0.screen()).1;
            for (button, step) in [("Next", 1), ("Back", 0), ("Last", last)] {
                session.press(button);
                assert_eq!(session.0.app().step, step, "{name}, {button}");
            }
            let last_board = session.0.screen();
            assert!(
                (0..720).any(|y| first_board.row(y)[180..880] != last_board.row(y)[180..880]),
                "{name}: the board does not change"
            );
            session.press("Play");
            session.0.advance(session.0.app().pace() + Duration::from_millis(10));
            assert_eq!(session.0.app().step, 1, "{name}, Play");
            session.0.app_mut().playing = None;
            if session.0.app().lesson.handles != Some(0) {
                session.drag(topic.handles[0].0, [topic.handles[0].1[0] + 2.0, topic.handles[0].1[1] + 1.0]);
                assert!(
                    session.0.app().inputs.points[0]
                        .abs_diff_eq(DVec2::from(topic.handles[0].1) + dvec2(2.0, 1.0), 0.06),
                    "{name}"
                );
                session.press("Reset");
            }
        }
    }
}

#[test]
fn no_input_makes_a_lesson_panic_or_come_out_empty() {
    let mut random = crate::random::Random::new(1);
    for (topic, round) in TOPICS.iter().flat_map(|topic| (0..3 * topic.methods.len()).map(move |round| (topic, round)))
    {
        let mut inputs = Inputs { method: round % topic.methods.len(), ..Inputs::of(topic) };
        // All in one place, then only in the corners, then anywhere.
        let spread = [0, 1, 1000][round / topic.methods.len()];
        let mut share = || random.below(spread + 1) as f64 / spread.max(1) as f64;
        inputs.points.iter_mut().for_each(|point| *point = dvec2(share(), share()) * BOARD.as_dvec2());
        inputs
            .knobs
            .iter_mut()
            .zip(topic.knobs)
            .for_each(|(value, knob)| *value = knob.range[0] + share() * (knob.range[2] - knob.range[0]));
        let lesson = (topic.teach)(&inputs);
        assert!(
            !lesson.steps.is_empty()
                && lesson.steps.iter().all(|step| step.row.len() == lesson.columns.len() && !step.sentence.is_empty())
        );
        assert_eq!(board::draw(&lesson, lesson.steps.len() - 1, dvec2(100.0, 70.0), 1.0).width(), 100);
    }
}

#[test]
fn the_tables_give_the_worked_values() {
    let lines = Session::new("Lines");
    assert_eq!(lines.column("y").join(" "), "10 11 12 12 13 14 15 16 16 17 18");
    assert_eq!(lines.column("decision p")[..10].join(" "), "6 2 -2 14 10 6 2 -2 14 10");
    assert_eq!(Session::new("Circles and ellipses").column("y").join(" "), "10 10 10 10 9 9 8 7");

    let mut polygon = Session::new("Polygon fill");
    polygon.press("Four corners");
    [("A", [0.0, 0.0]), ("B", [4.0, 0.0]), ("C", [4.0, 3.0]), ("D", [0.0, 5.0])]
        .into_iter()
        .for_each(|(handle, to)| polygon.drag(handle, to));
    assert_eq!(polygon.last("so far"), "16");

    let mut clipping = Session::new("Clipping");
    clipping.press("Liang–Barsky");
    [("low", [4.0, 2.0]), ("high", [10.0, 9.0]), ("A", [0.0, 8.0]), ("B", [16.0, 0.0])]
        .into_iter()
        .for_each(|(handle, to)| clipping.drag(handle, to));
    assert_eq!([clipping.last("from t"), clipping.last("to t")], ["0.25", "0.625"]);
    // The other example, at a tenth of the size and moved 2 to the right.
    clipping.press("Cohen–Sutherland");
    [("B", [10.0, 12.0]), ("high", [12.0, 10.0]), ("low", [2.0, 0.0]), ("A", [0.0, 2.0])]
        .into_iter()
        .for_each(|(handle, to)| clipping.drag(handle, to));
    assert_eq!([clipping.last("A"), clipping.last("B")], ["(2, 4)", "(8, 10)"]);

    assert_eq!(Session::new("Fractals").last("slope"), "1.585");
    let mut halftones = Session::new("Gamma and halftones");
    halftones.press("Along one row");
    assert_eq!(halftones.column("ink")[..6].concat(), "010010");
    halftones.press("Gamma");
    assert!(halftones.0.app().lesson.steps[0].sentence.contains("1.064"));
    let mut coverage = Session::new("Triangle coverage");
    coverage.press("9 samples");
    assert_eq!(coverage.column("inside").into_iter().collect::<std::collections::HashSet<_>>().len(), 10);
}

#[test]
fn a_step_can_be_saved_by_button_or_key() {
    let mut session = Session::new("Splines");
    session.press("Save picture");
    session.0.send(Event::Special(Special::Right));
    session.0.send(Event::Key('s'));
    let [first, second] =
        [1, 2].map(|number| Frame::open(session.1.path().join(format!("lab-splines-00{number}.png"))).unwrap());
    assert!(first.size() == [1920, 1080] && first != second);
}
