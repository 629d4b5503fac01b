//! Mesa's off-screen OpenGL, loaded at run time. The tests and the benchmark both hold rasterlab against it.

#![allow(unsafe_code, reason = "OpenGL is a C library")]

use libloading::Library;
use rasterlab::{Frame, Rgba};
use std::ffi::{CString, c_char, c_void};

/// Calls an OpenGL function by name, and returns what it leaves in the return register.
///
/// Invariant: each argument is given with the type that `gl.h` declares, and a pointer's data outlives its use.
#[macro_export]
macro_rules! opengl {
    ($mesa:expr, $name:ident($($argument:expr => $type:ty),*)) => {{
        #[allow(unsafe_code, unused_unsafe, clippy::macro_metavars_in_unsafe)]
        unsafe {
            let address = $mesa.function(stringify!($name));
            std::mem::transmute::<*const std::ffi::c_void, extern "C" fn($($type),*) -> u32>(address)($($argument),*)
        }
    }};
}

const RGBA: u32 = 0x1908;
const UNSIGNED_BYTE: u32 = 0x1401;
const TEXTURE_2D: u32 = 0x0de1;

/// A context that is current on this thread.
pub struct Mesa {
    library: Library,
    context: *mut c_void,
    /// Mesa draws here, bottom row first.
    pixels: Vec<[u8; 4]>,
    size: [u32; 2],
}

impl Mesa {
    pub fn new(width: u32, height: u32) -> Result<Self, libloading::Error> {
        type Create = extern "C" fn(u32, i32, i32, i32, *mut c_void) -> *mut c_void;
        type MakeCurrent = extern "C" fn(*mut c_void, *mut [u8; 4], u32, u32, u32) -> u8;
        let mut pixels = vec![[0; 4]; (width * height) as usize];
        // SAFETY: the types are those of `osmesa.h`, and the pixels live as long as the context.
        unsafe {
            let library = Library::new("libOSMesa.so.8")?;
            let context = library.get::<Create>(b"OSMesaCreateContextExt")?(RGBA, 24, 0, 0, std::ptr::null_mut());
            let made = library.get::<MakeCurrent>(b"OSMesaMakeCurrent")?(
                context,
                pixels.as_mut_ptr(),
                UNSIGNED_BYTE,
                width,
                height,
            );
            assert!(made != 0, "Mesa made no context");
            // Mesa's threads outlive a context, so the library must never be unloaded.
            std::mem::forget(Library::new("libOSMesa.so.8")?);
            Ok(Self { library, context, pixels, size: [width, height] })
        }
    }

    pub fn function(&self, name: &str) -> *const c_void {
        let text = CString::new(name).unwrap();
        // SAFETY: the type is that of `osmesa.h`.
        let find =
            unsafe { self.library.get::<extern "C" fn(*const c_char) -> *const c_void>(b"OSMesaGetProcAddress") };
        let address = find.unwrap()(text.as_ptr());
        assert!(!address.is_null(), "Mesa has no {name}");
        address
    }

    pub fn enable(&self, capability: u32) {
        opengl!(self, glEnable(capability => u32));
    }

    /// Turns texturing on with this picture. `filter` is for minifying; `wrap` is for both axes.
    pub fn texture(&self, picture: &Frame, filter: u32, wrap: u32) {
        let (width, height) = (picture.width(), picture.height());
        let rows = picture.pixels().chunks(width as usize).rev();
        let texels: Vec<[u8; 4]> = rows.flatten().map(|texel| texel.to_array()).collect();
        // GL_GENERATE_MIPMAP, the two filters, and the two wraps.
        for (name, value) in
            [(0x8191, 1), (0x2801, filter), (0x2800, filter.min(0x2601)), (0x2802, wrap), (0x2803, wrap)]
        {
            opengl!(self, glTexParameteri(TEXTURE_2D => u32, name => u32, value => u32));
        }
        opengl!(self, glTexImage2D(TEXTURE_2D => u32, 0 => i32, RGBA => u32, width => u32, height => u32, 0 => i32,
            RGBA => u32, UNSIGNED_BYTE => u32, texels.as_ptr() => *const [u8; 4]));
        self.enable(TEXTURE_2D);
    }

    pub fn frame(&self) -> Frame {
        opengl!(self, glFinish());
        assert_eq!(opengl!(self, glGetError()), 0);
        let mut frame = Frame::new(self.size[0], self.size[1]);
        let rows = self.pixels.chunks(self.size[0] as usize).rev();
        frame.pixels_mut().iter_mut().zip(rows.flatten()).for_each(|(to, &[r, g, b, a])| *to = Rgba::new(r, g, b, a));
        frame
    }
}

impl Drop for Mesa {
    fn drop(&mut self) {
        // SAFETY: the type is that of `osmesa.h`, and the context is not used again.
        if let Ok(destroy) = unsafe { self.library.get::<extern "C" fn(*mut c_void)>(b"OSMesaDestroyContext") } {
            destroy(self.context);
        }
    }
}
