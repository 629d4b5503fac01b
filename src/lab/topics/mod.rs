//! The topics, a file each. In the order of a course:
//!
//! 1. [`lines`] steps through Bresenham's algorithm and the digital differential analyser;
//! 2. [`conics`] steps through the midpoint circle and ellipse;
//! 3. [`polygons`] moves a scan line over a polygon, with its active edges;
//! 4. [`coverage`] samples each pixel of a triangle, once or several times;
//! 5. [`seeds`] shows the stacks of flood fill and span fill;
//! 6. [`clipping`] runs the three line clippers and the polygon clipper;
//! 7. [`transforms`] composes transforms in different orders;
//! 8. [`splines`] runs de Casteljau's algorithm, and graphs each spline's blending functions;
//! 9. [`fractals`] measures a dimension by counting boxes;
//! 10. [`colour`] gives one colour in every model;
//! 11. [`halftones`] dithers a pixel at a time, and has [`gamma`] as its last method;
//! 12. [`microfacets`] plots the lobe of a rough surface, and each of its factors;
//! 13. [`skinning`] bends an arm, a vertex at a time.
//!
//! Each file reads the same way. `TOPIC` declares the inputs. `teach` gives them names and runs the algorithm, and the
//! functions after it turn one of the algorithm's steps into a row, a sentence and some marks.

mod clipping;
mod colour;
mod conics;
mod coverage;
mod fractals;
mod gamma;
mod halftones;
mod lines;
mod microfacets;
mod polygons;
mod seeds;
mod skinning;
mod splines;
mod transforms;

use super::topic::Topic;

/// Every topic, in the order that the lab lists them.
pub(crate) const TOPICS: [&Topic; 13] = [
    &lines::TOPIC,
    &conics::TOPIC,
    &polygons::TOPIC,
    &coverage::TOPIC,
    &seeds::TOPIC,
    &clipping::TOPIC,
    &transforms::TOPIC,
    &splines::TOPIC,
    &fractals::TOPIC,
    &colour::TOPIC,
    &halftones::TOPIC,
    &microfacets::TOPIC,
    &skinning::TOPIC,
];
