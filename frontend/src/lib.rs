//! Source bytes to syntax trees, and the vocabulary that every later phase shares: names, places
//! and diagnostics. This crate does no I/O and knows nothing of types.

#![forbid(unsafe_code)]

pub mod ast;
mod diagnostic;
mod encoding;
mod lexer;
mod parser;
mod source;
mod symbol;

pub use diagnostic::{Details, Diagnostic, Label, Severity};
pub use encoding::decode;
pub use lexer::{ends_phrase, is_keyword, token_spans};
pub use parser::{
    NESTING_LIMIT, parse_expression, parse_implementation, parse_implementation_recovering, parse_interface,
    parse_interface_recovering, parse_phrases,
};
pub use source::{FileId, Position, SourceFile, SourceMap, Span};
pub use symbol::Symbol;
