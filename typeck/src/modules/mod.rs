//! The module language: signatures, structures, functors, and what it takes for one to match another.

mod expression;
mod include;
mod include_type;
mod items;
mod package;
mod recursive;
mod rewrite;
mod signature;
mod structure;
mod with_constraint;

pub(crate) use self::rewrite::strengthen_type;
pub(crate) use self::structure::{Site, types_item};
