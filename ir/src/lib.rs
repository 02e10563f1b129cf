//! The monomorphic intermediate representation, with its printer and its checker.
//!
//! A program is a table of closed functions. Each is a control-flow graph in SSA form with block
//! parameters. There are no types, only [`Kind`]s. Every call ends a block and names its exception
//! handler; no instruction raises, so bounds checks and the like are ordinary branches.
#![forbid(unsafe_code)]

mod cfg;
mod check;
mod effect;
mod function;
mod op;
mod print;
mod program;

pub use cfg::{Cfg, Dominators, Loops, reverse_postorder};
pub use check::{check, check_function};
pub use effect::Effect;
pub use function::*;
pub use op::*;
pub use program::*;
