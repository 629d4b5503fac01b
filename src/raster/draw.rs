//! The pipeline's input: shapes in their places, and how each is to look.
//!
//! *Render space* has the world's axes, and an origin near the scene. On the *screen*, x and y count samples, and the
//! depth runs from 1 on the near plane to 0 on the far one. The *section* is a plane that cuts a part of the scene
//! away.

use crate::accel::meshlet::{Meshlet, Meshlets, Primitive};
use crate::film::Region;
use crate::scene::Shape;
use crate::scene::options::{Cull, Shading, Wireframe};
use crate::shading::{Lighting, Placement, PreparedMaterial};
use crate::simd::MatrixRows;
use glam::{DAffine3, DMat4, DVec4, Vec3, Vec4};

/// A pattern of dashes. Bit i of `pattern` says whether the i-th run of `factor` samples along a line is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stipple {
    pub factor: u16,
    pub pattern: u16,
}

/// How something is drawn. Many instances share one.
#[derive(Clone, Copy)]
pub(crate) struct Style<'a> {
    pub material: &'a PreparedMaterial,
    /// The material of back faces, if that differs.
    pub back_material: Option<&'a PreparedMaterial>,
    pub lighting: &'a Lighting,
    pub shading: Shading,
    /// Which faces are left out, by the side from which they are seen.
    pub cull: Cull,
    pub wireframe: Wireframe,
    /// The wireframe is only a point at each corner.
    pub corners_only: bool,
    /// The colour of a wireframe that lies over the faces.
    pub line_color: Vec3,
    /// The width of lines, in samples.
    pub line_width: f32,
    /// The side of a point's square, in samples.
    pub point_size: f32,
    /// If points are to follow their density, they shrink from that size down to this one where they lie close.
    pub least_point_size: Option<f32>,
    /// The dashes of lines, unless they are solid.
    pub stipple: Option<Stipple>,
    /// Lines and points are drawn, but not faces.
    pub no_faces: bool,
    /// Faces hide what is behind them, but show nothing themselves, as in a hidden-line drawing.
    pub blank_faces: bool,
    /// A back face is lit with its normal reversed.
    pub two_sided: bool,
    /// Light that is found at vertices is cut to white before it is interpolated, as in OpenGL.
    pub clamp_vertices: bool,
    /// Attributes are interpolated across the screen, with no regard for perspective.
    pub affine: bool,
    /// Back faces show this colour, unlit, so that a solid that is cut open looks filled.
    pub cap: Option<Vec3>,
}

impl<'a> Style<'a> {
    /// Filled faces, seen from both sides and lit at each sample.
    pub fn new(material: &'a PreparedMaterial, lighting: &'a Lighting) -> Self {
        Self {
            material,
            back_material: None,
            lighting,
            shading: Shading::Phong,
            cull: Cull::None,
            wireframe: Wireframe::Off,
            corners_only: false,
            line_color: Vec3::ZERO,
            line_width: 1.0,
            point_size: 1.0,
            least_point_size: None,
            stipple: None,
            no_faces: false,
            blank_faces: false,
            two_sided: true,
            clamp_vertices: true,
            affine: false,
            cap: None,
        }
    }

    #[inline(always)]
    pub(super) fn is_lit_at_vertices(&self) -> bool {
        matches!(self.shading, Shading::Flat | Shading::Gouraud)
    }

    /// The material of a face that is seen from behind, or from the front.
    #[inline(always)]
    pub(super) fn material_of_side(&self, is_back: bool) -> &'a PreparedMaterial {
        match self.back_material {
            Some(material) if is_back => material,
            _ => self.material,
        }
    }
}

/// How far faces are pushed back in depth, as by OpenGL's `glPolygonOffset`.
#[derive(Clone, Copy, Default)]
pub(crate) struct PolygonOffset {
    /// A face goes back as far as its own slope would take it in so many samples,
    pub samples: f32,
    /// and by this share of its depth, for rounding.
    pub share: f32,
}

impl PolygonOffset {
    /// The offset for so many steps of a [`Setback`](crate::accel::coplanar::Setback), which puts surfaces that lie in
    /// one plane in order.
    ///
    /// Rounding to the rasterizer's grid moves a vertex by up to 1/512 of a sample, so two faces in one plane can
    /// differ by as much as their slope does in 1/256. A step is more than that.
    pub fn of_steps(steps: u8) -> Self {
        const STEPS_PER_SAMPLE: f32 = 200.0;
        /// It is several roundings of an `f32`, and parts faces that have no slope.
        const SHARE_PER_STEP: f32 = 1e-6;
        Self { samples: f32::from(steps) / STEPS_PER_SAMPLE, share: f32::from(steps) * SHARE_PER_STEP }
    }
}

/// One instance, as the camera sees it.
#[derive(Clone, Copy)]
pub(crate) struct Draw<'a> {
    pub shape: &'a Shape,
    /// The shape's mesh, cut into small patches.
    pub meshlets: &'a Meshlets,
    pub style: &'a Style<'a>,
    /// What takes its points and normals into render space, for lighting.
    pub placement: Placement,
    pub screen_from_model: MatrixRows,
    /// The eye in the model's space, if faces are culled and cones of normals can tell which. It is homogeneous: with
    /// w = 0, it is the direction to a viewer that is infinitely far away.
    pub viewer: Option<Vec4>,
    /// The section's plane in the model's space.
    pub section: Option<Vec4>,
    /// Front faces wind clockwise on the screen.
    pub mirrored: bool,
    /// How many samples it can reach beyond its vertices: a half, and the width of its lines or points if it has any.
    pub margin: f32,
    /// The offsets of the faces that are seen from the front, and from behind.
    pub front_offset: PolygonOffset,
    pub back_offset: PolygonOffset,
}

impl<'a> Draw<'a> {
    /// The draw of a shape in its place, with no eye, section or offset yet. The matrices are multiplied in `f64`, so
    /// that a far-off model loses nothing.
    pub fn new(
        shape: &'a Shape,
        style: &'a Style<'a>,
        render_from_model: &DAffine3,
        screen_from_render: &DMat4,
    ) -> Self {
        let screen_from_model = *screen_from_render * DMat4::from(*render_from_model);
        Self::on_screen(shape, style, render_from_model, &screen_from_model)
    }

    /// The same, for a caller that has multiplied the matrices already.
    pub fn on_screen(
        shape: &'a Shape,
        style: &'a Style<'a>,
        render_from_model: &DAffine3,
        screen_from_model: &DMat4,
    ) -> Self {
        let has_lines = style.wireframe != Wireframe::Off || !shape.mesh.lines.is_empty();
        let has_points = style.corners_only || !shape.mesh.points.is_empty();
        let line_reach = if has_lines { style.line_width } else { 0.0 };
        let point_reach = if has_points { style.point_size } else { 0.0 };
        Self {
            shape,
            meshlets: shape.meshlets(),
            style,
            placement: Placement::new(render_from_model),
            screen_from_model: MatrixRows::new(screen_from_model),
            viewer: None,
            section: None,
            mirrored: render_from_model.matrix3.determinant() < 0.0,
            margin: 0.5 + line_reach.max(point_reach),
            front_offset: PolygonOffset::default(),
            back_offset: PolygonOffset::default(),
        }
    }

    /// The side of the square of each of a meshlet's points, in samples.
    pub(super) fn point_size(&self, meshlet: &Meshlet) -> f32 {
        // The corners of a wireframe are points too, but only the points of a cloud have a spacing to follow.
        if meshlet.kind != Primitive::Point {
            return self.style.point_size;
        }
        let Some(least) = self.style.least_point_size else {
            return self.style.point_size;
        };

        // On the screen a point is at y / w, whose gradient is (∇y − (y / w) ∇w) / w. Its length is how many samples
        // one unit of the model covers. A meshlet is small, so that is much the same at any of its vertices.
        let MatrixRows { y, w, .. } = self.screen_from_model;
        let point = meshlet.vertex_position(0).extend(1.0);
        let gradient = (y - w * (y.dot(point) / w.dot(point))).truncate() / w.dot(point);

        // A square must be as wide as the diagonal of a grid's cell to cover that, however the grid is turned.
        let size = std::f32::consts::SQRT_2 * meshlet.spacing * gradient.length();
        size.min(self.style.point_size).max(least)
    }

    /// The offset of a face that is seen from behind, or from the front.
    pub fn offset_of(&self, is_back: bool) -> PolygonOffset {
        if is_back { self.back_offset } else { self.front_offset }
    }

    /// Adds the eye and the section, which are given in render space. The eye serves only for culling, so it is left
    /// out if no faces are culled.
    pub fn seen_by(mut self, render_from_model: &DAffine3, viewer: DVec4, section: Option<DVec4>) -> Self {
        if self.style.cull != Cull::None {
            self.viewer = Some((DMat4::from(render_from_model.inverse()) * viewer).as_vec4());
        }
        self.cut_by(render_from_model, section)
    }

    /// Adds only the section.
    pub fn cut_by(mut self, render_from_model: &DAffine3, section: Option<DVec4>) -> Self {
        // A plane goes the other way from points, by the transpose.
        self.section = section.map(|plane| (DMat4::from(*render_from_model).transpose() * plane).as_vec4());
        self
    }

    /// Whether what is behind it may show through.
    pub(super) fn is_translucent(&self) -> bool {
        self.style.material.is_translucent(self.shape.translucent)
    }

    #[inline(always)]
    pub(super) fn culls_back_faces(&self) -> bool {
        self.style.cull == Cull::Back
    }

    #[inline(always)]
    pub(super) fn culls_front_faces(&self) -> bool {
        self.style.cull == Cull::Front
    }

    /// Whether it leaves out a face that is seen from behind, or one that is seen from the front.
    pub(super) fn culls(&self, is_back: bool) -> bool {
        if is_back { self.culls_back_faces() } else { self.culls_front_faces() }
    }

    /// The planes through the left, right, top and bottom of a region that is widened by `margin` samples. They are in
    /// the model's space, and face inwards. The left one follows from x / w ≥ left, and so on.
    #[inline(always)]
    pub(super) fn side_planes(&self, region: Region, margin: f32) -> [Vec4; 4] {
        let MatrixRows { x, y, w, .. } = self.screen_from_model;
        let left = region.x as f32 - margin;
        let right = region.right() as f32 + margin;
        let top = region.y as f32 - margin;
        let bottom = region.bottom() as f32 + margin;
        [x - w * left, w * right - x, y - w * top, w * bottom - y]
    }

    /// The plane where the depth is 1.
    #[inline(always)]
    pub(super) fn near_plane(&self) -> Vec4 {
        self.screen_from_model.w - self.screen_from_model.z
    }

    /// The plane where the depth is 0.
    #[inline(always)]
    pub(super) fn far_plane(&self) -> Vec4 {
        self.screen_from_model.z
    }
}

/// The draws of a picture. They are made when they are wanted, so that ten million instances need no second list.
#[derive(Clone, Copy)]
pub(crate) struct DrawList<'a> {
    /// The draws are numbered from 0 up to this.
    pub count: u32,
    /// It returns the draw with some number, or `None` if that is left out.
    pub get: &'a (dyn Fn(u32) -> Option<Draw<'a>> + Sync),
    /// A patch of a mesh that is less than this many samples across is drawn as a *blob*: a few samples at one depth,
    /// in place of its triangles. It is 0 except for rough drafts.
    pub blob_size: f32,
}
