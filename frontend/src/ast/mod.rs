//! The syntax tree. It has the shape of OCaml 5.3's, with these differences:
//!
//! - Sequences, list literals, `::` chains and or-patterns are flat, so their length costs no stack.
//! - Literals are already converted to their values and checked for range.
//! - A parenthesized node's span includes its parentheses, unless it is an `assert`.
//!
//! Sugar is expanded as in OCaml: `a.(i)`, `s.[i]` and `b.{i}` call `Array.get`, `String.get` and
//! `Bigarray.Array1.get`; `-x` calls `~-`; `let f x = e` binds a function; punned fields, labels
//! and bindings are written out; `M.(e)` is `let open M in e`; `(module M : S)` is a constraint.

mod class;
mod expr;
mod module;
mod types;

use std::fmt;

pub use class::*;
pub use expr::*;
pub use module::*;
pub use types::*;

use crate::{Span, Symbol};

/// Something, and where it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Located<T> {
    pub value: T,
    pub span: Span,
}

pub type Name = Located<Symbol>;
/// A module name, or `_`.
pub type OptionalName = Located<Option<Symbol>>;
pub type LongName = Located<LongIdent>;

/// `x`, `M.x` or `F(M)`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum LongIdent {
    Ident(Symbol),
    Dot(Box<LongIdent>, Symbol),
    Apply(Box<LongIdent>, Box<LongIdent>),
}

impl LongIdent {
    /// The final component; for an application, that of the functor.
    pub fn last(&self) -> Symbol {
        match self {
            LongIdent::Ident(name) | LongIdent::Dot(_, name) => *name,
            LongIdent::Apply(functor, _) => functor.last(),
        }
    }
}

impl fmt::Display for LongIdent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            LongIdent::Ident(name) => write!(f, "{name}"),
            LongIdent::Dot(prefix, name) => write!(f, "{prefix}.{name}"),
            LongIdent::Apply(functor, argument) => write!(f, "{functor}({argument})"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ArgLabel {
    None,
    /// `~name`
    Labelled(Symbol),
    /// `?name`
    Optional(Symbol),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// Sign-extended from 63 bits.
    Int(i64),
    Int32(i32),
    Int64(i64),
    NativeInt(i64),
    Float(f64),
    Char(u8),
    String(Vec<u8>),
    /// A number that has no value, such as `1z` or one out of range, with the error to report.
    /// It is not a syntax error, since an attribute may hold it.
    Invalid(String),
}

/// `[@name payload]`, with any number of `@`. A dotted name is one symbol: `ocaml.warning`.
#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Name,
    pub payload: Payload,
    pub span: Span,
}

impl Attribute {
    /// Whether this is `name` or `ocaml.name`.
    pub fn is(&self, name: &str) -> bool {
        let own = self.name.value.as_str();
        own.strip_prefix("ocaml.").unwrap_or(own) == name
    }

    /// The payload, if it is one string literal.
    pub fn string(&self) -> Option<&[u8]> {
        let Payload::Structure(items) = &self.payload else { return None };
        match items.as_slice() {
            [StructureItem { kind: StructureItemKind::Eval(expr, _), .. }] => match &expr.kind {
                ExprKind::Constant(Constant::String(text)) => Some(text),
                _ => None,
            },
            _ => None,
        }
    }
}

pub type Attributes = Vec<Attribute>;

/// `[%name payload]`, also written `let%name ...` or `{%name|...|}`.
#[derive(Clone, Debug)]
pub struct Extension {
    pub name: Name,
    pub payload: Payload,
}

#[derive(Clone, Debug)]
pub enum Payload {
    Structure(Structure),
    Signature(Signature),
    Type(Box<Type>),
    Pattern(Box<Pattern>, Option<Box<Expr>>),
}

/// What a toplevel reads, up to `;;`.
#[derive(Clone, Debug)]
pub enum Phrase {
    Items(Structure),
    /// `#name argument`
    Directive {
        name: Name,
        argument: Option<Located<DirectiveArgument>>,
    },
}

#[derive(Clone, Debug)]
pub enum DirectiveArgument {
    String(Vec<u8>),
    Int(i64),
    Ident(LongIdent),
    Bool(bool),
}
