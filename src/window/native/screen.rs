//! The desktop's side of a window: its title bar, its pixels, its cursor and the clipboard.

use crate::error::{Error, Result};
use crate::window::Window;
use egui::{PlatformOutput, ViewportId};
use glam::UVec2;
use softbuffer::Surface;
use std::num::NonZeroU32;
use std::rc::Rc;
use winit::dpi::Size;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Fullscreen, Window as DesktopWindow, WindowAttributes};

/// A window that is open on the desktop.
pub(super) struct Screen {
    window: Rc<DesktopWindow>,
    /// softbuffer's hold on the window, through which pixels in memory are shown.
    surface: Surface<Rc<DesktopWindow>, Rc<DesktopWindow>>,
    /// egui's link to the clipboard and the cursor. It gets no events: those reach egui the same way as a script's.
    platform: egui_winit::State,
    /// The title that the desktop was last given.
    title: String,
    /// Whether the desktop was last asked for the whole screen.
    fullscreen: bool,
}

impl Screen {
    /// Opens a window, and makes a buffer in memory for its pixels. `app_id` is the name by which the desktop knows the
    /// program.
    pub fn open(
        event_loop: &ActiveEventLoop,
        title: &str,
        app_id: &str,
        size: Size,
        egui: &egui::Context,
    ) -> Result<Self> {
        let attributes = DesktopWindow::default_attributes().with_title(title).with_inner_size(size);
        let window = Rc::new(event_loop.create_window(with_app_id(attributes, app_id)).map_err(Error::new)?);

        let display = softbuffer::Context::new(Rc::clone(&window)).map_err(Error::new)?;
        let surface = Surface::new(&display, Rc::clone(&window)).map_err(Error::new)?;

        // egui is given no scale, theme or greatest size of texture, since this link gives it no input.
        let platform = egui_winit::State::new(egui.clone(), ViewportId::ROOT, &window, None, None, None);
        Ok(Self { window, surface, platform, title: title.to_owned(), fullscreen: false })
    }

    /// The width and the height in pixels, which need not be what was asked for.
    pub fn size(&self) -> UVec2 {
        let size = self.window.inner_size();
        UVec2::new(size.width, size.height)
    }

    /// The number of pixels to each of the desktop's points.
    pub fn scale_factor(&self) -> f64 {
        self.window.scale_factor()
    }

    /// Passes on any change that the program has made to its title, or to its wish to fill the screen.
    pub fn follow(&mut self, wanted: &Window) {
        if self.title != wanted.title() {
            wanted.title().clone_into(&mut self.title);
            self.window.set_title(&self.title);
        }
        if self.fullscreen != wanted.is_fullscreen() {
            self.fullscreen = wanted.is_fullscreen();
            let on_this_monitor = Fullscreen::Borderless(None);
            self.window.set_fullscreen(self.fullscreen.then_some(on_this_monitor));
        }
    }

    /// Does what egui has asked, such as changing the cursor or copying text.
    pub fn answer(&mut self, requests: PlatformOutput) {
        self.platform.handle_platform_output(&self.window, requests);
    }

    /// The text on the clipboard, if there is any.
    pub fn clipboard_text(&mut self) -> Option<String> {
        self.platform.clipboard_text()
    }

    /// Asks the desktop to send a redraw event when it is ready for another picture.
    pub fn request_redraw(&self) {
        self.window.request_redraw();
    }

    /// Has `paint` fill a buffer of this size, and shows it. Its pixels are words of the form 0xAARRGGBB, row by row
    /// from the top.
    pub fn present(&mut self, width: NonZeroU32, height: NonZeroU32, paint: impl FnOnce(&mut [u32])) -> Result<()> {
        self.surface.resize(width, height).map_err(Error::new)?;
        let mut buffer = self.surface.buffer_mut().map_err(Error::new)?;
        paint(&mut buffer);

        // winit must be told just before a picture is shown, so that it can pace the redraws to suit the desktop.
        self.window.pre_present_notify();
        buffer.present().map_err(Error::new)
    }
}

/// Names the program that a window belongs to, so that the desktop can give it its icon and group it with its launcher.
/// Wayland calls this the app id. winit gives the same name to X11, which calls it the window's class.
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
fn with_app_id(attributes: WindowAttributes, app_id: &str) -> WindowAttributes {
    use winit::platform::wayland::WindowAttributesExtWayland;
    attributes.with_name(app_id, app_id)
}

/// Other desktops know a window's program without being told.
#[cfg(not(all(unix, not(any(target_vendor = "apple", target_os = "android")))))]
fn with_app_id(attributes: WindowAttributes, _app_id: &str) -> WindowAttributes {
    attributes
}
