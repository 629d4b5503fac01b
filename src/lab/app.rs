//! The lab as a program: its panels, its keys, and the pictures that it saves.
//!
//! A *topic* is one subject of the course, and its *methods* are the algorithms that it compares. A *lesson* is the
//! steps that one of them takes, and they are drawn on the *board*, a grid of large cells. Sizes are in egui's
//! *points*, each of which is more than one pixel on a dense screen.

use super::board_view::BoardView;
use super::controls;
use super::player::Player;
use super::table::Table;
use super::topic::Inputs;
use super::topics::TOPICS;
use crate::error::{Result, fail};
use crate::formats::files::unused_name;
use crate::frame::{Frame, Rgba};
use crate::suggest::{closest, suggestion_before};
use crate::window::{App, Event, Headless, Special, Window, theme};
use egui::{CentralPanel, Panel, ScrollArea, Ui};
use std::path::PathBuf;
use std::time::Duration;

/// The width of the list of topics. This and the widths below are in points.
const TOPICS_WIDTH: f32 = 172.0;
/// The panel of steps takes this fraction of the window's width, within these limits.
const STEPS_FRACTION: f32 = 0.31;
const MIN_STEPS_WIDTH: f32 = 250.0;
const MAX_STEPS_WIDTH: f32 = 520.0;
/// In a window that is narrower than this, the topics go into a menu, and the panel of steps scrolls.
const NARROW_WIDTH: f32 = 800.0;
const PANEL_MARGIN: i8 = 12;

/// A picture of any size is laid out as a window of this many points would be, and is only sharper or coarser.
const PICTURE_WIDTH: f64 = 1280.0;
const PICTURE_HEIGHT: f64 = 720.0;
/// A picture is taken after this long, when the widgets have stopped moving.
const SETTLING_TIME: Duration = Duration::from_secs(1);
/// The size in pixels of a picture that is saved from the window.
const SAVED_SIZE: [u32; 2] = [1920, 1080];
/// The index of the method that a topic opens with.
const FIRST_METHOD: usize = 0;

/// Where the lab is running, which decides what buttons it has.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Setting {
    OwnWindow,
    /// It was opened from the viewer, and can go back there.
    InViewer,
    /// It is being drawn for a picture, which needs no list of topics and no buttons for stepping.
    Picture,
}

/// The algorithm lab.
pub(crate) struct Lab {
    /// The open topic, its lesson and the step that is shown.
    pub(super) player: Player,
    board: BoardView,
    /// The table of the algorithm's variables, with a row for each step so far.
    table: Table,
    setting: Setting,
    /// The folder that pictures are saved to.
    folder: PathBuf,
    /// The file that was last saved for this topic, or why it could not be.
    last_save: Option<Result<PathBuf>>,
    /// Whether the user has asked to go back to the viewer.
    closed: bool,
}

impl Lab {
    /// Opens the lab at its first topic. Pictures are saved to `folder`.
    pub fn new(folder: PathBuf, setting: Setting) -> Self {
        let first_topic = TOPICS[0];
        let player = Player::new(first_topic, Inputs::initial(first_topic, FIRST_METHOD));
        Self::with_player(player, setting, folder)
    }

    fn with_player(player: Player, setting: Setting, folder: PathBuf) -> Self {
        let board = BoardView::default();
        let table = Table::default();
        Self { player, board, table, setting, folder, last_save: None, closed: false }
    }

    /// Returns whether the user has asked to go back to the viewer.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// Turns to a topic, a method and a step, or to the first of each where none is given. `step` counts from 1. A step
    /// past the end stands for the last, and a name that is not known is an error.
    pub fn turn_to(&mut self, topic: Option<&str>, method: Option<&str>, step: Option<u32>) -> Result<()> {
        let topic_names = TOPICS.map(|topic| topic.name);
        let topic = TOPICS[choose(&topic_names, topic, "topic")?];
        let method = choose(topic.methods, method, "method")?;

        self.player.open(topic, method);
        if let Some(step) = step {
            self.player.go_to(step.saturating_sub(1) as usize);
        }
        Ok(())
    }

    /// Draws the lab as it stands, without its buttons. It needs no display.
    pub fn picture(&self, size: [u32; 2]) -> Frame {
        // Make a second lab at the same step, which is set to draw no buttons.
        let mut player = Player::new(self.player.topic(), self.player.inputs().clone());
        player.go_to(self.player.position());
        let still = Self::with_player(player, Setting::Picture, PathBuf::new());

        // Run it in a window that is only in memory. That starts with no size, so that it has its scale before it is
        // first laid out. Its clock is virtual, so `advance` does not wait, and `screen` is what a user would then see.
        let [width, height] = size;
        let pixels_per_point = (f64::from(width) / PICTURE_WIDTH).min(f64::from(height) / PICTURE_HEIGHT);
        let mut window = Headless::new(0, 0, still);
        window.send(Event::Scale(pixels_per_point));
        window.send(Event::Resize(width, height));
        window.advance(SETTLING_TIME);
        window.screen()
    }

    /// Saves a picture under a name that is not yet taken, and returns its path.
    fn save_picture(&self) -> Result<PathBuf> {
        let stem = format!("lab-{}", self.player.topic().name);
        // The names are numbered, and the first free number above 0 is taken.
        let path = unused_name(&self.folder, &stem, 0).path;
        std::fs::create_dir_all(&self.folder)?;
        self.picture(SAVED_SIZE).save(&path)?;
        Ok(path)
    }

    /// Shows the list of topics, and under it the buttons that serve them all.
    fn topics_panel(&mut self, ui: &mut Ui) {
        ui.heading("Algorithm lab");
        ui.add_space(4.0);
        for topic in TOPICS {
            let is_open = topic.name == self.player.topic().name;
            if ui.selectable_label(is_open, topic.title).clicked() {
                self.player.open(topic, FIRST_METHOD);
                self.last_save = None;
            }
        }

        ui.separator();
        if ui.button("Reset").clicked() {
            self.player.reset_inputs();
        }
        if ui.button("Save picture").clicked() {
            self.last_save = Some(self.save_picture());
        }
        if self.setting == Setting::InViewer && ui.button("Back to the viewer").clicked() {
            self.closed = true;
        }

        if let Some(outcome) = &self.last_save {
            match outcome {
                Ok(path) => ui.small(format!("Saved {}", path.display())),
                Err(error) => ui.colored_label(theme::ALARM, error.to_string()),
            };
        }
    }

    /// Shows the open topic's inputs, the current step's sentence, and the table.
    fn steps_panel(&mut self, ui: &mut Ui, now: Duration) {
        controls::heading(ui, &self.player);
        controls::methods_and_knobs(ui, &mut self.player);

        ui.separator();
        if self.setting != Setting::Picture {
            controls::step_buttons(ui, &mut self.player, now);
        }
        controls::explanation(ui, &self.player);

        // For a picture, the table scrolls to the current step on every pass, so that the last layout decides.
        ui.separator();
        if self.setting == Setting::Picture {
            self.table.scroll_again();
        }
        self.table.show(ui, &mut self.player);
    }
}

impl App for Lab {
    fn display(&mut self, window: &mut Window) {
        // Everything is drawn in the overlay, which is egui's widgets over the picture. So the picture is just black.
        window.set_title("Algorithm lab - rasterlab");
        window.frame().fill(Rgba::BLACK);
        window.swap_buffers();
    }

    fn keyboard(&mut self, window: &mut Window, key: char) {
        match key.to_ascii_lowercase() {
            ' ' => self.player.play_or_pause(window.elapsed()),
            's' => self.last_save = Some(self.save_picture()),
            'q' => window.quit(),
            _ => {}
        }
    }

    fn special(&mut self, _: &mut Window, key: Special) {
        match key {
            Special::Left | Special::Up => self.player.step_back(),
            Special::Right | Special::Down => self.player.step_forward(),
            Special::Home => self.player.go_to(0),
            Special::End => self.player.go_to_last(),
            _ => {}
        }
    }

    fn overlay(&mut self, window: &mut Window, ui: &mut Ui) {
        // Give the widgets our look, and take the lesson's next step if it is playing and one is due.
        theme::apply(ui);
        let now = window.elapsed();
        self.player.keep_playing(now);

        // The topics are on the left, if there is room for them.
        let width = ui.available_width();
        let has_topics = self.setting != Setting::Picture;
        let is_narrow = width < NARROW_WIDTH;
        if has_topics && !is_narrow {
            fixed(Panel::left("topics"), TOPICS_WIDTH).show(ui, |ui| scrolling(ui, |ui| self.topics_panel(ui)));
        }

        // The steps are on the right.
        let steps_width = (STEPS_FRACTION * width).clamp(MIN_STEPS_WIDTH, MAX_STEPS_WIDTH);
        fixed(Panel::right("steps"), steps_width).show(ui, |ui| {
            if has_topics && is_narrow {
                ui.menu_button("Topics", |ui| scrolling(ui, |ui| self.topics_panel(ui)));
                scrolling(ui, |ui| self.steps_panel(ui, now));
            } else {
                self.steps_panel(ui, now);
            }
        });

        // The board takes what is left.
        CentralPanel::no_frame().show(ui, |ui| self.board.show(ui, &mut self.player));

        // While the lesson plays, wake up in time for its next step.
        if let Some(due) = self.player.next_step_due() {
            ui.ctx().request_repaint_after(due.saturating_sub(now));
        }
    }
}

/// Gives a side panel the lab's look, and a width that cannot be changed.
fn fixed(panel: Panel, width: f32) -> Panel {
    let frame = egui::Frame::new().fill(theme::PAPER).inner_margin(PANEL_MARGIN);
    panel.resizable(false).exact_size(width.round()).frame(frame)
}

/// Shows some widgets in an area that scrolls if they are too tall for it.
fn scrolling(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().show(ui, contents);
}

/// Returns the index of the name that is wanted, whatever its case and punctuation. If no name is wanted, it is 0. A
/// name that is not in the list is an error, in which `kind` says what the names are names of.
fn choose(names: &[&str], wanted: Option<&str>, kind: &str) -> Result<usize> {
    let Some(wanted) = wanted else { return Ok(0) };
    if let Some(index) = names.iter().position(|name| plain(name) == plain(wanted)) {
        return Ok(index);
    }
    let hint = suggestion_before(closest(wanted, names.iter().copied()), &format!("there are {}", names.join(", ")));
    fail!("there is no {kind} `{wanted}`{hint}")
}

/// Reduces a name to what is easy to type, so that "bezier" matches "Bézier" and "cyrus-beck" matches "Cyrus–Beck".
fn plain(name: &str) -> String {
    name.replace('é', "e").replace(|character: char| !character.is_alphanumeric(), "").to_lowercase()
}
