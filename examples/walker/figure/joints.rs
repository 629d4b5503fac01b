//! The skeleton. At rest the arms and legs hang straight down, and no joint is turned.

use rasterlab::glam::{Vec3, vec3};

/// One half of the figure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// The two sides.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The sign of x on this side. The figure faces +z, so its left is +x.
    pub fn sign(self) -> f32 {
        if self == Self::Left { 1.0 } else { -1.0 }
    }
}

/// A place where the figure bends. The pelvis is the root of all the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Joint {
    Pelvis,
    Chest,
    Neck,
    /// The middle of the helmet, from which the antenna sways.
    Antenna,
    Shoulder(Side),
    Elbow(Side),
    Wrist(Side),
    Hip(Side),
    Knee(Side),
    Ankle(Side),
}

impl Joint {
    /// All the joints, in the order in which the file numbers them.
    pub fn all() -> Vec<Self> {
        let mut joints = vec![Self::Pelvis, Self::Chest, Self::Neck, Self::Antenna];
        for side in Side::BOTH {
            joints.extend([Self::Shoulder(side), Self::Elbow(side), Self::Wrist(side)]);
            joints.extend([Self::Hip(side), Self::Knee(side), Self::Ankle(side)]);
        }
        joints
    }

    /// Its number in the file, both as a node and as a joint of the skin.
    pub fn number(self) -> usize {
        Self::all().iter().position(|&joint| joint == self).expect("every joint is listed")
    }

    /// The joint that it hangs on.
    pub fn parent(self) -> Option<Self> {
        match self {
            Self::Pelvis => None,
            Self::Chest | Self::Hip(_) => Some(Self::Pelvis),
            Self::Neck | Self::Shoulder(_) => Some(Self::Chest),
            Self::Antenna => Some(Self::Neck),
            Self::Elbow(side) => Some(Self::Shoulder(side)),
            Self::Wrist(side) => Some(Self::Elbow(side)),
            Self::Knee(side) => Some(Self::Hip(side)),
            Self::Ankle(side) => Some(Self::Knee(side)),
        }
    }

    /// Where it is in the figure at rest.
    pub fn place(self) -> Vec3 {
        match self {
            Self::Pelvis => vec3(0.0, 0.74, 0.0),
            Self::Chest => vec3(0.0, 0.92, 0.0),
            Self::Neck => vec3(0.0, 1.18, 0.0),
            Self::Antenna => vec3(0.0, 1.43, 0.0),
            Self::Shoulder(side) => vec3(0.265 * side.sign(), 1.07, 0.0),
            Self::Elbow(side) => vec3(0.265 * side.sign(), 0.86, 0.0),
            Self::Wrist(side) => vec3(0.265 * side.sign(), 0.68, 0.0),
            Self::Hip(side) => vec3(0.12 * side.sign(), 0.68, 0.0),
            Self::Knee(side) => vec3(0.12 * side.sign(), 0.40, 0.0),
            Self::Ankle(side) => vec3(0.12 * side.sign(), 0.13, 0.0),
        }
    }

    /// What the file calls it, such as `left knee`.
    pub fn name(self) -> String {
        // A joint prints as `Chest` or as `Knee(Left)`.
        let printed = format!("{self:?}").to_lowercase();
        match printed.trim_end_matches(')').split_once('(') {
            Some((joint, side)) => format!("{side} {joint}"),
            None => printed,
        }
    }
}
