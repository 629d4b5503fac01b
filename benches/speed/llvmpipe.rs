//! Drawing a case with Mesa as a careful OpenGL program would: from vertex buffers, into a framebuffer object, with a
//! shader written for its lights. The numbers are OpenGL's, from `gl.h`.

use super::frames::{FRAMES, SIZE};
use super::osmesa::Mesa;
use super::scenes::{self, Case, Mesh};
use crate::opengl;
use rasterlab::Frame;
use rasterlab::glam::{Mat4, Vec3, Vec4};
use std::time::Instant;

const FRAMEBUFFER: u32 = 0x8d40;
const RENDERBUFFER: u32 = 0x8d41;
const DRAW_FRAMEBUFFER: u32 = 0x8ca9;
const FLOAT: u32 = 0x1406;

fn draw_off_screen(mesa: &Mesa) {
    let mut name = 0;
    opengl!(mesa, glGenFramebuffers(1 => i32, &mut name => &mut u32));
    opengl!(mesa, glBindFramebuffer(FRAMEBUFFER => u32, name => u32));
    // Eight bits for each colour, and twenty-four for depth.
    for (format, attachment) in [(0x8058, 0x8ce0), (0x81a6, 0x8d00)] {
        opengl!(mesa, glGenRenderbuffers(1 => i32, &mut name => &mut u32));
        opengl!(mesa, glBindRenderbuffer(RENDERBUFFER => u32, name => u32));
        opengl!(mesa, glRenderbufferStorage(RENDERBUFFER => u32, format => u32, SIZE[0] => u32, SIZE[1] => u32));
        opengl!(mesa, glFramebufferRenderbuffer(FRAMEBUFFER => u32, attachment => u32, RENDERBUFFER => u32, name => u32));
    }
}

fn finished_picture(mesa: &Mesa) -> Frame {
    let [w, h] = SIZE;
    opengl!(mesa, glBindFramebuffer(DRAW_FRAMEBUFFER => u32, 0 => u32));
    opengl!(mesa, glBlitFramebuffer(0 => u32, 0 => u32, w => u32, h => u32, 0 => u32, 0 => u32, w => u32, h => u32, 0x4000 => u32, 0x2600 => u32));
    mesa.frame()
}

/// Returns the name of a vertex array.
fn upload(mesa: &Mesa, mesh: &Mesh) -> u32 {
    let (mut array, mut buffer) = (0, 0);
    opengl!(mesa, glGenVertexArrays(1 => i32, &mut array => &mut u32));
    opengl!(mesa, glBindVertexArray(array => u32));
    let contents: [&[u8]; 2] = [bytemuck::cast_slice(&mesh.vertices), bytemuck::cast_slice(&mesh.triangles)];
    for (target, bytes) in (0x8892..).zip(contents) {
        opengl!(mesa, glGenBuffers(1 => i32, &mut buffer => &mut u32));
        opengl!(mesa, glBindBuffer(target => u32, buffer => u32));
        opengl!(mesa, glBufferData(target => u32, bytes.len() => usize, bytes.as_ptr() => *const u8, 0x88e4 => u32));
    }
    opengl!(mesa, glVertexPointer(3 => i32, FLOAT => u32, 32 => i32, 0 => usize));
    opengl!(mesa, glNormalPointer(FLOAT => u32, 32 => i32, 12 => usize));
    opengl!(mesa, glTexCoordPointer(2 => i32, FLOAT => u32, 32 => i32, 24 => usize));
    for attribute in [0x8074, 0x8075, 0x8078] {
        opengl!(mesa, glEnableClientState(attribute => u32));
    }
    array
}

fn light_each_pixel(mesa: &Mesa, case: &Case) {
    let vertex = "void main() {
        gl_Position = ftransform();
        place = vec3(gl_ModelViewMatrix * gl_Vertex);
        across = gl_NormalMatrix * gl_Normal;
        st = gl_MultiTexCoord0.st;
    }";
    let fragment = format!(
        "uniform sampler2D tiles;
        void main() {{
            vec3 normal = normalize(across) * {side}, to_eye = -normalize(place);
            vec2 sums = vec2(0.0);
            for (int i = 0; i < {lights}; i++) {{
                vec3 to_light = normalize(gl_LightSource[i].position.xyz - place);
                float facing = dot(normal, to_light), lobe = max(dot(normal, normalize(to_light + to_eye)), 0.0);
                sums += step(0.0, facing) * vec2(facing, pow(lobe, gl_FrontMaterial.shininess));
            }}
            gl_FragColor = (gl_FrontLightModelProduct.sceneColor + sums.x * gl_FrontLightProduct[0].diffuse) * {texel}
                + sums.y * gl_FrontLightProduct[0].specular;
        }}",
        side = if case.two_sided { "(gl_FrontFacing ? 1.0 : -1.0)" } else { "1.0" },
        lights = case.lights.len(),
        texel = if case.textured { "texture2D(tiles, st)" } else { "1.0" },
    );
    let program = opengl!(mesa, glCreateProgram());
    for (stage, body) in [(0x8b31, vertex), (0x8b30, &fragment)] {
        let source = format!("#version 120\nvarying vec3 place, across;\nvarying vec2 st;\n{body}\0");
        let shader = opengl!(mesa, glCreateShader(stage => u32));
        opengl!(mesa, glShaderSource(shader => u32, 1 => i32, &source.as_ptr() => &*const u8, 0 => usize));
        opengl!(mesa, glCompileShader(shader => u32));
        opengl!(mesa, glAttachShader(program => u32, shader => u32));
    }
    opengl!(mesa, glLinkProgram(program => u32));
    opengl!(mesa, glUseProgram(program => u32));
}

fn set_state(mesa: &Mesa, case: &Case) {
    // The depth test and lighting, with the viewer at the eye.
    [0x0b71, 0x0b50].into_iter().for_each(|capability| mesa.enable(capability));
    opengl!(mesa, glLightModeli(0x0b51 => u32, 1 => i32));
    if !case.two_sided {
        mesa.enable(0x0b44);
    }
    if case.wireframe {
        opengl!(mesa, glPolygonMode(0x0408 => u32, 0x1b01 => u32));
    }
    if case.textured {
        mesa.texture(&scenes::tiles(), 0x2703, 0x2901);
    }
    if case.phong {
        light_each_pixel(mesa, case);
    }
    let material =
        [Vec3::from(scenes::DIFFUSE).extend(1.0), Vec4::splat(scenes::SPECULAR), Vec4::splat(scenes::SHININESS)];
    for (name, value) in [0x1602, 0x1202, 0x1601].into_iter().zip(material) {
        opengl!(mesa, glMaterialfv(0x0408 => u32, name => u32, &value => &Vec4));
    }
    for light in (0x4000..).take(case.lights.len()) {
        mesa.enable(light);
        for name in [0x1201, 0x1202] {
            opengl!(mesa, glLightfv(light => u32, name => u32, &Vec4::splat(case.light_color()) => &Vec4));
        }
    }
    let top = f64::from(scenes::NEAR * (scenes::FOV / 2.0).to_radians().tan());
    let right = top * f64::from(SIZE[0]) / f64::from(SIZE[1]);
    opengl!(mesa, glMatrixMode(0x1701 => u32));
    opengl!(mesa, glFrustum(-right => f64, right => f64, -top => f64, top => f64, scenes::NEAR.into() => f64, scenes::FAR.into() => f64));
    opengl!(mesa, glMatrixMode(0x1700 => u32));
}

/// The median milliseconds a frame over the orbit that `rasterlab bench` makes, and the last frame.
pub fn orbit(case: &Case) -> super::Outcome<(f64, Frame)> {
    let mesa = Mesa::new(SIZE[0], SIZE[1]).map_err(|error| format!("{error}; on Debian, install libosmesa6"))?;
    draw_off_screen(&mesa);
    set_state(&mesa, case);
    let arrays: Vec<u32> = case.meshes.iter().map(|(mesh, _)| upload(&mesa, mesh)).collect();
    let draw = |frame: u32| {
        let (start, eye) = (Instant::now(), case.eye.rotate_y(std::f32::consts::TAU * frame as f32 / FRAMES as f32));
        let (back, right) = (eye.normalize(), Vec3::Y.cross(eye).normalize());
        let view = Mat4::from_cols(right.extend(0.0), back.cross(right).extend(0.0), back.extend(0.0), eye.extend(1.0))
            .inverse();
        opengl!(mesa, glClear(0x4100 => u32));
        opengl!(mesa, glLoadMatrixf(&view => &Mat4));
        for (light, &position) in (0x4000..).zip(case.lights) {
            opengl!(mesa, glLightfv(light => u32, 0x1203 => u32, &Vec3::from(position).extend(1.0) => &Vec4));
        }
        for (&array, (mesh, places)) in arrays.iter().zip(&case.meshes) {
            opengl!(mesa, glBindVertexArray(array => u32));
            for &place in places {
                opengl!(mesa, glLoadMatrixf(&(view * Mat4::from_translation(place)) => &Mat4));
                opengl!(mesa, glDrawElements(4 => u32, 3 * mesh.triangles.len() as i32 => i32, 0x1405 => u32, 0 => usize));
            }
        }
        opengl!(mesa, glFinish());
        1000.0 * start.elapsed().as_secs_f64()
    };
    // The first frame compiles the shaders.
    draw(0);
    Ok((super::median((0..FRAMES).map(draw).collect()), finished_picture(&mesa)))
}
