//! What a model's coordinates mean: which way is up, and how long 1 is.

use super::choice::choice;
use crate::math::projection::upright_frame;
use glam::{DAffine3, DMat3, DVec3};
use std::fmt;

/// Two units are the same if they differ by less than this share. Files give their sizes with few digits.
const UNIT_TOLERANCE: f64 = 5e-7;

choice!(
    /// An axis, in its positive direction.
    Axis { X, Y, Z }
);

choice!(
    /// A unit of length.
    NamedUnit { Meter, Centimeter, Millimeter, Micron, Inch, Foot }
);

impl Axis {
    /// The axis along which a direction mostly runs, whichever way.
    pub fn nearest(direction: DVec3) -> Self {
        [Self::X, Self::Y, Self::Z][direction.abs().max_position()]
    }

    /// What the scene file calls it.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    pub fn direction(self) -> DVec3 {
        match self {
            Self::X => DVec3::X,
            Self::Y => DVec3::Y,
            Self::Z => DVec3::Z,
        }
    }
}

impl NamedUnit {
    pub const ALL: [Self; 6] = [Self::Meter, Self::Centimeter, Self::Millimeter, Self::Micron, Self::Inch, Self::Foot];

    pub fn unit(self) -> Unit {
        let meters = match self {
            Self::Meter => 1.0,
            Self::Centimeter => 0.01,
            Self::Millimeter => 0.001,
            Self::Micron => 1e-6,
            Self::Inch => 0.0254,
            Self::Foot => 0.3048,
        };
        Unit { meters }
    }

    /// What the scene file calls it. So does 3MF.
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn symbol(self) -> &'static str {
        match self {
            Self::Meter => "m",
            Self::Centimeter => "cm",
            Self::Millimeter => "mm",
            Self::Micron => "µm",
            Self::Inch => "in",
            Self::Foot => "ft",
        }
    }
}

/// The length that 1 stands for in a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unit {
    /// It is finite, and above 0.
    meters: f64,
}

impl Unit {
    /// The foot in which the United States was surveyed. It is two millionths longer than the international one.
    pub const SURVEY_FOOT: Self = Self { meters: 1200.0 / 3937.0 };

    /// The unit that is so many metres long, if that is a length that a unit could have.
    pub fn of_meters(meters: f64) -> Option<Self> {
        if (1e-12..=1e12).contains(&meters) { Some(Self { meters }) } else { None }
    }

    pub fn meters(self) -> f64 {
        self.meters
    }

    /// Its name, if it is one of the usual units.
    pub fn named(self) -> Option<NamedUnit> {
        NamedUnit::ALL.into_iter().find(|named| named.unit() == self)
    }
}

impl PartialEq for Unit {
    fn eq(&self, other: &Self) -> bool {
        (self.meters / other.meters - 1.0).abs() < UNIT_TOLERANCE
    }
}

impl fmt::Display for Unit {
    /// Writes what follows a number of these units, such as "mm" or "× 0.5 m".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.named() {
            Some(named) => f.write_str(named.symbol()),
            None if *self == Self::SURVEY_FOOT => f.write_str("US ft"),
            None => write!(f, "× {} m", self.meters as f32),
        }
    }
}

/// What is written after a length: a space and its unit, if it has one.
#[cfg(feature = "window")]
pub(crate) fn after_number(unit: Option<Unit>) -> String {
    unit.map(|unit| format!(" {unit}")).unwrap_or_default()
}

/// How a model's file is to be understood.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conventions {
    /// The direction that is up.
    pub up: DVec3,
    /// Whether the file or its specification says so. If not, that is only what is usual in its format.
    pub states_up: bool,
    /// The unit of its coordinates, if it has one.
    pub unit: Option<Unit>,
    /// Whether every material in its format is physically based.
    pub is_physically_based: bool,
}

impl Conventions {
    /// Those of a format that says nothing, but whose files mostly have this direction up.
    pub fn usually(up: DVec3) -> Self {
        Self { up, states_up: false, unit: None, is_physically_based: false }
    }

    /// Those of a file that says which way is up, and perhaps what its unit is.
    pub fn stated(up: DVec3, unit: Option<Unit>) -> Self {
        Self { states_up: true, unit, ..Self::usually(up) }
    }

    /// The transform that stands the model up along an axis, and converts it to a unit. Either may be left out, and a
    /// model that has no unit keeps its size.
    pub fn converted_from_own(&self, up: Option<Axis>, unit: Option<NamedUnit>) -> DAffine3 {
        // A frame's columns are right, up and front. Its transpose is its inverse.
        let frame = |up: DVec3| {
            let [right, up, front] = upright_frame(up);
            DMat3::from_cols(right, up, front)
        };
        let rotation = up.map_or(DMat3::IDENTITY, |axis| frame(axis.direction()) * frame(self.up).transpose());
        let scale = self.unit.zip(unit).map_or(1.0, |(own, wanted)| own.meters / wanted.unit().meters);
        DAffine3::from_mat3(rotation * scale)
    }
}

impl Default for Conventions {
    fn default() -> Self {
        Self::usually(DVec3::Y)
    }
}
