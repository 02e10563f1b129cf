//! Pattern matching: decision trees, and the dispatch on the kinds of existential types.

mod arms;
mod binders;
mod packing;
mod refine;
mod switch;
mod tree;

pub use arms::{Matches, Sharing};
pub use binders::{Binder, binders, for_each_part, refines};
pub use packing::{Guesses, Packing, PackingKey, Packings};
