//! The benchmark's scenes, in a form that both renderers can be given.

use rasterlab::glam::{Vec2, Vec3, vec2, vec3};
use rasterlab::{Frame, Rgba};
use std::f32::consts::{PI, TAU};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

pub const FOV: f32 = 50.0;
pub const NEAR: f32 = 0.2;
pub const FAR: f32 = 100.0;
pub const DIFFUSE: [f32; 3] = [0.8, 0.7, 0.55];
pub const SPECULAR: f32 = 0.4;
pub const SHININESS: f32 = 30.0;
const LIGHTS: [[f32; 3]; 4] = [[3.0, 3.5, 3.0], [-4.0, 2.0, 1.0], [0.5, 3.0, -4.0], [2.0, -1.5, -2.0]];

pub struct Mesh {
    /// Position, normal and texture coordinates.
    pub vertices: Vec<[f32; 8]>,
    pub triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// A surface over the unit square, cut into about so many triangles.
    fn new(triangles: u32, surface: impl Fn(Vec2) -> Vec3) -> Self {
        let rows = (triangles as f32 / 4.0).sqrt().round() as u32;
        let columns = 2 * rows;
        let vertex = |index: u32| {
            let at =
                vec2((index % (columns + 1)) as f32 / columns as f32, (index / (columns + 1)) as f32 / rows as f32);
            // At a pole there is no slope across, so the slopes are taken a little way in.
            let inner = at.with_y(at.y.clamp(0.002, 0.998));
            let slope = |step: Vec2| surface(inner + 1e-3 * step) - surface(inner - 1e-3 * step);
            let (p, n) = (surface(at), slope(Vec2::X).cross(slope(Vec2::Y)).normalize());
            [p.x, p.y, p.z, n.x, n.y, n.z, 8.0 * at.x, 4.0 * at.y]
        };
        let cell = |index: u32| {
            let (a, above) = (index + index / columns, columns + 1);
            [[a, a + 1, a + above + 1], [a, a + above + 1, a + above]]
        };
        Self {
            vertices: (0..(columns + 1) * (rows + 1)).map(vertex).collect(),
            triangles: (0..columns * rows).flat_map(cell).collect(),
        }
    }

    /// A lumpy ball.
    pub fn urchin(triangles: u32) -> Self {
        Self::new(triangles, |at| {
            let p = direction(at);
            p * (1.0 + 0.3 * (6.0 * p.x).sin() * (6.0 * p.y).sin() * (6.0 * p.z).sin())
        })
    }

    /// A rounded room that faces inwards.
    fn vault(triangles: u32) -> Self {
        Self::new(triangles, |at| {
            let p = direction(at.with_x(1.0 - at.x));
            p * 6.0 / p.powf(4.0).element_sum().powf(0.25)
        })
    }

    pub fn save(&self, path: &Path) -> io::Result<()> {
        let mut file = BufWriter::new(std::fs::File::create(path)?);
        for [x, y, z, i, j, k, u, v] in &self.vertices {
            writeln!(file, "v {x} {y} {z}\nvn {i:.5} {j:.5} {k:.5}\nvt {u} {v}")?;
        }
        for [a, b, c] in self.triangles.iter().map(|triangle| triangle.map(|corner| corner + 1)) {
            writeln!(file, "f {a}/{a}/{a} {b}/{b}/{b} {c}/{c}/{c}")?;
        }
        file.flush()
    }
}

fn direction(at: Vec2) -> Vec3 {
    let (around, up) = (Vec2::from_angle(TAU * at.x), Vec2::from_angle(PI * (at.y - 0.5)));
    vec3(around.y * up.x, up.y, around.x * up.x)
}

pub fn tiles() -> Frame {
    let mut picture = Frame::new(512, 512);
    for (index, texel) in picture.pixels_mut().iter_mut().enumerate() {
        let at = vec2((index % 512) as f32, (index / 512) as f32) * TAU / 512.0;
        *texel = (vec3((4.0 * at.x).sin() * (4.0 * at.y).sin(), (at.x + at.y).sin(), (3.0 * at.y).cos()) * 0.25 + 0.75)
            .into();
    }
    picture.pixels_mut()[..4 * 512].fill(Rgba::hex(0x606060));
    picture
}

pub struct Case {
    pub name: &'static str,
    /// Each with the places of its instances.
    pub meshes: Vec<(Mesh, Vec<Vec3>)>,
    /// It looks at the origin.
    pub eye: Vec3,
    pub lights: &'static [[f32; 3]],
    pub phong: bool,
    pub textured: bool,
    pub wireframe: bool,
    pub two_sided: bool,
}

impl Case {
    pub fn single(name: &'static str, triangles: u32) -> Self {
        let (meshes, eye) = (vec![(Mesh::urchin(triangles), vec![Vec3::ZERO])], vec3(0.6, 1.0, 2.7));
        Self {
            name,
            meshes,
            eye,
            lights: &LIGHTS[..2],
            phong: false,
            textured: false,
            wireframe: false,
            two_sided: false,
        }
    }

    pub fn all() -> [Self; 7] {
        let field = (0..400).map(|i: i16| vec3((i % 20).into(), 0.0, (i / 20).into()) * 2.8 - vec3(26.6, 0.0, 26.6));
        let crowd = vec![(Mesh::urchin(6_000), field.collect())];
        let room = vec![(Mesh::vault(2_000), vec![Vec3::ZERO]), (Mesh::urchin(20_000), vec![Vec3::ZERO])];
        let phong = |name| Self { phong: true, lights: &LIGHTS[..3], ..Self::single(name, 70_000) };
        [
            Self::single("Gouraud", 70_000),
            phong("Phong"),
            Self { two_sided: true, ..phong("two-sided") },
            Self { wireframe: true, ..Self::single("wireframe", 70_000) },
            Self::single("million", 1_000_000),
            Self { meshes: crowd, eye: vec3(4.0, 13.0, 27.0), textured: true, ..phong("crowd") },
            Self { meshes: room, eye: vec3(1.0, 1.0, 4.5), textured: true, lights: &LIGHTS, ..phong("room") },
        ]
    }

    pub fn light_color(&self) -> f32 {
        1.3 / self.lights.len() as f32
    }

    /// Writes it as a scene file, with its models and its texture.
    pub fn save(&self, folder: &Path) -> super::Outcome<PathBuf> {
        let either = |which, yes, no| if which { yes } else { no };
        let mut text = format!(
            "render = {{ samples = 1, gamma = 'none', background = 0, shading = '{}', wireframe = '{}', cull = '{}' }}\n\
             camera = {{ eye = {}, target = [0, 0, 0], fov = {FOV}, near = {NEAR}, far = {FAR} }}\n\
             material.default = {{ diffuse = {DIFFUSE:?}, specular = {SPECULAR}, shininess = {SHININESS}{} }}\n",
            either(self.phong, "phong", "gouraud"),
            either(self.wireframe, "only", "off"),
            either(self.two_sided, "none", "back"),
            self.eye,
            either(self.textured, ", texture = { file = 'tiles.png' }", ""),
        );
        tiles().save(folder.join("tiles.png"))?;
        for position in self.lights {
            text += &format!("[[light]]\nposition = {position:?}\ncolor = {}\n", self.light_color());
        }
        for (number, (mesh, places)) in self.meshes.iter().enumerate() {
            mesh.save(&folder.join(format!("{number}.obj")))?;
            for place in places {
                text += &format!(
                    "[[object]]\nshape = 'model'\nfile = '{number}.obj'\nmaterial = 'default'\ntransform = [{{ translate = {place} }}]\n"
                );
            }
        }
        let path = folder.join("scene.toml");
        std::fs::write(&path, text)?;
        Ok(path)
    }
}
