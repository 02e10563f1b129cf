//! Lowers the core language: expressions, functions, `let` and its instances.

mod apply;
mod bundle;
mod data;
mod definition;
mod effects;
mod expr;
mod function;
mod long;
mod recursive;
mod value;

pub use bundle::Bundles;
pub use data::{constructor_offset, variant_hash};
pub use definition::{Body, DefinitionId, Definitions, Instance, Scheme, Widening};
pub use function::Lambda;
