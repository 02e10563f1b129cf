//! Builds IR. Functions may use each other's variables until [`Builder::finish`] makes them closures.

mod builder;
mod closures;
mod control;

pub use builder::{Builder, Cursor, Known, zero};
pub use control::{Dest, Hole};
