//! Concrete types, and how the checker's types are evaluated to them and matched with each other.

mod data;
mod evaluate;
mod instantiate;
mod spelling;
mod table;

pub use data::Layout;
pub use evaluate::{Evaluation, Flavour, Head, Meaning, Source};
pub use spelling::Spellings;
pub use table::{DataId, Ty, TyKind, TyTable};
