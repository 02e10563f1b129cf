//! Syntax trees to typed trees.

#![forbid(unsafe_code)]

mod checker;
mod classes;
mod declarations;
mod env;
mod exhaustive;
mod format;
mod infer;
mod limits;
mod modules;
pub mod path;
pub mod predef;
pub mod primitive;
pub mod print;
mod recursion;
pub mod session;
pub mod signature;
mod subst;
pub mod tree;
pub mod types;
mod unify;
mod units;
mod warnings;

pub use checker::Options;
pub use warnings::Warnings;
