//! The properties that we use. The format leaves their names to convention, so most go by several.

/// The meaning of a property that is one number.
#[derive(Clone, Copy)]
pub(super) enum Field {
    X,
    Y,
    Z,
    NormalX,
    NormalY,
    NormalZ,
    /// The texture coordinate across the picture.
    U,
    /// The texture coordinate up the picture.
    V,
    Red,
    Green,
    Blue,
    Alpha,
    /// These three are the mean colour of a Gaussian splat, as the first coefficients of its spherical harmonics.
    SplatRed,
    SplatGreen,
    SplatBlue,
    /// Which of the file's pictures a face has, counted from 0.
    TextureNumber,
    /// The index of the vertex at which an edge starts.
    EdgeStart,
    /// The index of the vertex at which an edge ends.
    EdgeEnd,
}

impl Field {
    /// How many fields there are: one more than the number of the last.
    pub const COUNT: usize = Self::EdgeEnd as usize + 1;

    /// The field that a name in lower case stands for.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "x" => Some(Self::X),
            "y" => Some(Self::Y),
            "z" => Some(Self::Z),
            "nx" | "normal_x" => Some(Self::NormalX),
            "ny" | "normal_y" => Some(Self::NormalY),
            "nz" | "normal_z" => Some(Self::NormalZ),
            "s" | "u" | "texture_u" | "texture_s" => Some(Self::U),
            "t" | "v" | "texture_v" | "texture_t" => Some(Self::V),
            "red" | "r" | "diffuse_red" => Some(Self::Red),
            "green" | "g" | "diffuse_green" => Some(Self::Green),
            "blue" | "b" | "diffuse_blue" => Some(Self::Blue),
            "alpha" | "a" => Some(Self::Alpha),
            "f_dc_0" => Some(Self::SplatRed),
            "f_dc_1" => Some(Self::SplatGreen),
            "f_dc_2" => Some(Self::SplatBlue),
            "texnumber" => Some(Self::TextureNumber),
            "vertex1" => Some(Self::EdgeStart),
            "vertex2" => Some(Self::EdgeEnd),
            _ => None,
        }
    }
}

/// The meaning of a property that is a list.
#[derive(Clone, Copy)]
pub(super) enum ListField {
    /// The vertex at each corner of a face.
    VertexIndices,
    /// A u and a v for each corner of a face.
    CornerUvs,
}

impl ListField {
    /// The field that a name in lower case stands for.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "vertex_indices" | "vertex_index" => Some(Self::VertexIndices),
            "texcoord" => Some(Self::CornerUvs),
            _ => None,
        }
    }
}
