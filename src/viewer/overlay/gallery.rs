//! The built-in scenes. Their thumbnails are drawn when they are first wanted, so they are never out of date.

use crate::formats::builtin::SCENES;
use crate::frame::Frame;
use crate::scene_file::Scene;
use crate::viewer::folders::builtin_scene;
use crate::viewer::job::Job;
use crate::window::{Waker, theme};
use egui::{Align2, Color32, FontId, Rect, Response, Sense, TextureHandle, TextureOptions, Ui, Vec2, pos2, vec2};
use std::path::PathBuf;

/// The size of a thumbnail, in points.
const THUMBNAIL: Vec2 = vec2(192.0, 120.0);
/// Thumbnails are drawn this many times as large as they are shown, or lines and labels would crowd them.
const OVERSIZE: f32 = 2.0;
/// The room under a thumbnail for its name.
const CAPTION_HEIGHT: f32 = 22.0;
/// The texture coordinates of the whole of a thumbnail.
const WHOLE_TEXTURE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

#[derive(Default)]
pub(super) struct Gallery {
    /// The thumbnails of the first so many scenes.
    thumbnails: Vec<TextureHandle>,
    /// The drawing of the next one.
    next: Option<Job<Frame>>,
}

impl Gallery {
    /// Shows the scenes, and returns the one that is clicked.
    pub fn show(&mut self, ui: &mut Ui, waker: Waker) -> Option<PathBuf> {
        self.draw_thumbnails(ui, waker);

        let mut clicked = None;
        ui.spacing_mut().item_spacing = vec2(10.0, 6.0);
        ui.horizontal_wrapped(|ui| {
            for (index, scene) in SCENES.iter().enumerate() {
                let name = scene.name;
                if tile(ui, name, self.thumbnails.get(index)).on_hover_text(scene.title()).clicked() {
                    clicked = Some(builtin_scene(name));
                }
            }
        });
        clicked
    }

    /// Collects the thumbnail that is finished, if one is, and starts on the next.
    fn draw_thumbnails(&mut self, ui: &Ui, waker: Waker) {
        if let Some(frame) = self.next.take_if(Job::is_done).and_then(Job::wait) {
            let texture = ui.ctx().load_texture("thumbnail", theme::image(&frame), TextureOptions::LINEAR);
            self.thumbnails.push(texture);
        }
        if self.next.is_none()
            && let Some(scene) = SCENES.get(self.thumbnails.len())
        {
            self.next = Some(Job::start(waker, move |_| thumbnail(scene.name)));
        }
    }
}

/// Draws the thumbnail of a built-in scene. One that cannot be drawn gets a blank thumbnail. Opening it tells why.
fn thumbnail(name: &str) -> Frame {
    let size = OVERSIZE * THUMBNAIL;
    let picture = Scene::open(builtin_scene(name)).and_then(|scene| scene.render(size.x as u32, size.y as u32));
    picture.unwrap_or_else(|_| Frame::new(1, 1))
}

/// Shows a thumbnail with a name under it, or a grey rectangle while the thumbnail has yet to be drawn. Returns what
/// the user did to it.
fn tile(ui: &mut Ui, name: &str, thumbnail: Option<&TextureHandle>) -> Response {
    let (area, response) = ui.allocate_exact_size(THUMBNAIL + vec2(0.0, CAPTION_HEIGHT), Sense::click());
    let picture = Rect::from_min_size(area.min.round(), THUMBNAIL);
    let painter = ui.painter();
    match thumbnail {
        Some(texture) => painter.image(texture.id(), picture, WHOLE_TEXTURE, Color32::WHITE),
        None => painter.rect_filled(picture, 0.0, theme::RULE),
    };

    let color = if response.hovered() { theme::ACCENT } else { theme::INK };
    painter.text(picture.left_bottom() + vec2(0.0, 3.0), Align2::LEFT_TOP, name, FontId::proportional(14.0), color);
    response.accessible_name(name)
}
