//! The loop's promises, with no display.

use super::*;
use crate::frame::Rgba;
use glam::dvec2;

#[derive(Default)]
struct Recorder {
    calls: Vec<String>,
    clicks: u32,
}

impl App for Recorder {
    fn display(&mut self, window: &mut Window) {
        self.calls.push("display".into());
        let shade = self.calls.len() as u8;
        window.frame().fill(Rgba::rgb(shade, 0, 0));
        window.swap_buffers();
    }

    fn reshape(&mut self, _: &mut Window, width: u32, height: u32) {
        self.calls.push(format!("reshape {width} {height}"));
    }

    fn mouse(&mut self, _: &mut Window, button: Button, pressed: bool, at: DVec2) {
        self.calls.push(format!("{button:?} {pressed} {}", at.x));
    }

    fn motion(&mut self, _: &mut Window, at: DVec2) {
        self.calls.push(format!("motion {}", at.x));
    }

    fn passive_motion(&mut self, _: &mut Window, at: DVec2) {
        self.calls.push(format!("passive {}", at.x));
    }

    fn keyboard(&mut self, window: &mut Window, key: char) {
        match key {
            'r' => (0..3).for_each(|_| window.post_redisplay()),
            't' => [(30, 2), (10, 1)]
                .into_iter()
                .for_each(|(delay, id)| window.set_timer(Duration::from_millis(delay), id)),
            _ => window.set_idle(true),
        }
    }

    fn timer(&mut self, window: &mut Window, id: u32) {
        self.calls.push(format!("timer {id} at {}", window.elapsed().as_millis()));
        window.post_redisplay();
    }

    fn idle(&mut self, _: &mut Window) {
        self.calls.push("idle".into());
    }

    fn overlay(&mut self, _: &mut Window, ui: &mut egui::Ui) {
        let button = |ui: &mut egui::Ui| {
            ui.add(egui::Button::new("Press").fill(egui::Color32::BLUE).min_size(egui::vec2(60.0, 30.0))).clicked()
        };
        self.clicks += u32::from(
            egui::Area::new(egui::Id::unique("area"))
                .fixed_pos([10.0, 10.0])
                .fade_in(false)
                .show(ui.ctx(), button)
                .inner,
        );
    }
}

fn calls(run: &mut Headless<Recorder>) -> String {
    std::mem::take(&mut run.app_mut().calls).join(", ")
}

#[test]
fn callbacks_come_in_gluts_order_and_only_when_asked() {
    let mut run = Headless::new(300, 200, Recorder::default());
    assert_eq!(calls(&mut run), "reshape 300 200, display");
    run.advance(Duration::from_secs(60));
    run.drag(Button::Right, dvec2(200.0, 100.0), dvec2(20.0, 20.0));
    assert_eq!(calls(&mut run), "passive 200, Right true 200, motion 110, motion 20, Right false 20");
    [Event::Key('r'), Event::Resize(0, 0), Event::Key('r'), Event::Resize(50, 40)]
        .into_iter()
        .for_each(|event| run.send(event));
    assert_eq!((calls(&mut run), run.frame().size()), ("display, reshape 50 40, display".into(), [50, 40]));
}

#[test]
fn timers_fire_once_at_their_time_and_idling_runs_at_sixty_a_second() {
    let mut run = Headless::new(300, 200, Recorder::default());
    run.send(Event::Key('t'));
    calls(&mut run);
    let frames = run.record(|run| run.advance(Duration::from_secs(1)));
    assert_eq!(calls(&mut run), "timer 1 at 10, display, timer 2 at 30, display");
    assert_eq!(frames.iter().map(|frame| frame.row(0)[0].r()).collect::<Vec<_>>(), [2, 4]);
    run.send(Event::Key('i'));
    run.advance(Duration::from_secs(1));
    assert_eq!(run.app().calls.len(), 60);
}

#[test]
fn the_overlay_takes_its_own_input_and_does_not_redraw_the_picture() {
    for scale in [1.0, 2.0] {
        let mut run = Headless::new(300, 200, Recorder::default());
        run.send(Event::Scale(scale));
        let (button, corner) = (run.widget("Press").unwrap(), (14.0 * scale) as i32);
        assert_eq!(
            (button, run.screen().get(corner, corner), run.frame().get(corner, corner)),
            (dvec2(40.0, 25.0) * scale, Some(Rgba::BLUE), Some(Rgba::rgb(2, 0, 0)))
        );
        calls(&mut run);
        run.click(button);
        run.drag(Button::Left, button, dvec2(250.0, 150.0));
        assert!(
            run.app().clicks == 1 && run.app().calls.iter().all(|call| call.starts_with("passive")),
            "{:?}",
            run.app().calls
        );
    }
}
