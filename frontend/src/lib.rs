//! Source bytes to syntax trees, and the vocabulary that every later phase shares: names, places
//! and diagnostics. This crate does no I/O and knows nothing of types.

#![forbid(unsafe_code)]

pub mod ast;
mod diagnostic;
mod source;
mod symbol;

pub use diagnostic::{Details, Diagnostic, Label, Severity};
pub use source::{FileId, Position, SourceFile, SourceMap, Span};
pub use symbol::Symbol;
