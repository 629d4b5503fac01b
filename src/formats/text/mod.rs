//! Text as people's programs save it. A text format's reader takes a file apart in these steps:
//!
//! 1. [`encoding`] turns its bytes into a string, whichever encoding they are in;
//! 2. [`lines`] cuts the string into lines, whichever way they end;
//! 3. [`words`] cuts a line into words, and leaves out its comment;
//! 4. [`numbers`] reads a word as a number, in the spellings of other languages too.
//!
//! Beside those, [`names`] compares the names that a file gives to things, and [`escapes`] decodes those that are URIs.
//!
//! Why so: a large model has tens of millions of words. Lines and words are therefore slices of the one string, and
//! nothing is allocated for them. Each step tries the usual spelling first, so the rare ones cost little.

mod encoding;
mod escapes;
mod lines;
mod names;
mod numbers;
mod words;

pub(crate) use encoding::decode;
pub(crate) use escapes::{percent_decoded, unescaped_name};
pub(crate) use lines::Lines;
pub(crate) use names::{same_name, without_comment};
pub(crate) use numbers::number;
pub(crate) use words::Words;
