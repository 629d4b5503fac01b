//! Where the user is in the lab: the topic, its inputs, the lesson that they give, and the step that is shown.
//!
//! A *topic* is one subject of the course. Its inputs are the *method*, which is one of its algorithms, the *handles*,
//! which are points that can be dragged, and the *knobs*, which are numbers on sliders. A *lesson* is the steps that
//! the algorithm takes with them. Every time here is on the window's clock.

use super::lesson::{Lesson, Step};
use super::topic::{Handle, Inputs, Topic};
use std::time::Duration;

/// A lesson plays in about this many milliseconds, unless its steps would then be too quick or too slow.
const LESSON_MILLISECONDS: u64 = 12_000;
const MIN_STEP_MILLISECONDS: u64 = 30;
const MAX_STEP_MILLISECONDS: u64 = 900;

/// Steps through a lesson, and makes the lesson again whenever its inputs change.
pub(super) struct Player {
    topic: &'static Topic,
    inputs: Inputs,
    lesson: Lesson,
    /// Counts the times that the lesson has been made again, so that a view can tell when it is out of date.
    revision: u64,
    /// The index of the step that is shown.
    position: usize,
    /// When the next step is due, while the lesson plays.
    next_step_due: Option<Duration>,
}

/// Names one step of one lesson. While it stays the same, so does all that is shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Bookmark {
    revision: u64,
    position: usize,
}

impl Player {
    /// Makes a player that is paused at the first step.
    pub fn new(topic: &'static Topic, inputs: Inputs) -> Self {
        let lesson = (topic.teach)(&inputs);
        Self { topic, inputs, lesson, revision: 0, position: 0, next_step_due: None }
    }

    pub fn topic(&self) -> &'static Topic {
        self.topic
    }

    pub fn inputs(&self) -> &Inputs {
        &self.inputs
    }

    pub fn lesson(&self) -> &Lesson {
        &self.lesson
    }

    /// Returns the index of the step that is shown.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Returns the step that is shown.
    pub fn step(&self) -> &Step {
        &self.lesson.steps[self.position]
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark { revision: self.revision, position: self.position }
    }

    /// Returns the handles that the chosen method uses.
    pub fn handles(&self) -> &'static [Handle] {
        let all = self.topic.handles;
        &all[..self.lesson.handle_count.unwrap_or(all.len())]
    }

    /// Turns to the first step of one of a topic's methods, with the inputs that the topic starts with.
    pub fn open(&mut self, topic: &'static Topic, method: usize) {
        // The count goes on from the old topic, so that no bookmark of that is taken for one of this.
        let revision = self.revision + 1;
        *self = Self { revision, ..Self::new(topic, Inputs::initial(topic, method)) };
    }

    /// Makes the lesson again, for new inputs.
    pub fn set_inputs(&mut self, inputs: Inputs) {
        // In a lesson of one step, the user is at the start and has not reached anything.
        let has_reached_the_end = self.position > 0 && self.is_at_last_step();

        // A topic's `teach` runs its algorithm on the inputs, and returns the steps.
        self.lesson = (self.topic.teach)(&inputs);
        self.inputs = inputs;
        self.revision += 1;

        // Someone who has reached the end sees the whole result follow what they drag.
        if has_reached_the_end {
            self.go_to_last();
        } else {
            self.go_to(self.position);
        }
    }

    /// Puts the handles and knobs back where they start, and keeps the method.
    pub fn reset_inputs(&mut self) {
        self.set_inputs(Inputs::initial(self.topic, self.inputs.method));
    }

    /// Shows the step with this index, or the last if there are not so many.
    pub fn go_to(&mut self, position: usize) {
        self.position = position.min(self.last_position());
    }

    pub fn go_to_last(&mut self) {
        self.position = self.last_position();
    }

    pub fn step_back(&mut self) {
        self.go_to(self.position.saturating_sub(1));
    }

    pub fn step_forward(&mut self) {
        self.go_to(self.position + 1);
    }

    fn last_position(&self) -> usize {
        debug_assert!(!self.lesson.steps.is_empty());
        self.lesson.steps.len() - 1
    }

    fn is_at_last_step(&self) -> bool {
        self.position == self.last_position()
    }

    /// Returns when the next step is due, if the lesson is playing.
    pub fn next_step_due(&self) -> Option<Duration> {
        self.next_step_due
    }

    /// Starts or stops playing. A lesson that has ended plays from its start.
    pub fn play_or_pause(&mut self, now: Duration) {
        if self.next_step_due.is_some() {
            self.next_step_due = None;
            return;
        }
        if self.is_at_last_step() {
            self.go_to(0);
        }
        self.next_step_due = Some(now + self.pace());
    }

    /// Takes the next step if it is due, and stops playing at the last.
    pub fn keep_playing(&mut self, now: Duration) {
        if self.next_step_due.is_some_and(|due| due <= now) {
            self.step_forward();
            self.next_step_due = if self.is_at_last_step() { None } else { Some(now + self.pace()) };
        }
    }

    /// Returns how long each step is shown while the lesson plays. A long lesson plays faster.
    pub fn pace(&self) -> Duration {
        let milliseconds = LESSON_MILLISECONDS / self.lesson.steps.len() as u64;
        Duration::from_millis(milliseconds.clamp(MIN_STEP_MILLISECONDS, MAX_STEP_MILLISECONDS))
    }
}
