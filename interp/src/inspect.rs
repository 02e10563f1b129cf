//! Values as a toplevel sees them.

use std::rc::Rc;

use crate::value::{Value, tag};

/// A value that the interpreter computed.
#[derive(Clone)]
pub struct Datum(pub(crate) Value);

/// The outermost layer of a [`Datum`], laid out as OCaml would.
pub enum Shape {
    Int(i64),
    Float(f64),
    Int32(i32),
    Int64(i64),
    Native(i64),
    String(Vec<u8>),
    /// A tuple, record, array or constructor. The first field of an exception is its constructor, and
    /// that of a polymorphic variant its [`crate::variant_hash`].
    Block {
        tag: u32,
        size: usize,
    },
    /// An exception or another extension constructor, with its name.
    Extension(String),
    /// With its result, if it has been forced.
    Lazy(Option<Datum>),
    /// A function, a module or an object.
    Opaque,
}

impl Datum {
    pub fn shape(&self) -> Shape {
        match &self.0 {
            Value::Int(n) => Shape::Int(*n),
            Value::Float(x) => Shape::Float(*x),
            Value::Int32(n) => Shape::Int32(*n),
            Value::Int64(n) => Shape::Int64(*n),
            Value::Native(n) => Shape::Native(*n),
            Value::Bytes(bytes) => Shape::String(bytes.read(<[u8]>::to_vec)),
            Value::Block(block) => match (block.tag.get(), self.field(0)) {
                (tag::LAZY | tag::RAISES, _) => Shape::Lazy(None),
                (tag::FORWARD, result) => Shape::Lazy(result),
                (tag::EXTENSION, Some(Datum(Value::Bytes(name)))) => {
                    Shape::Extension(name.read(|name| String::from_utf8_lossy(name).into_owned()))
                }
                (tag::PARTIAL, _) => Shape::Opaque,
                (tag, _) => Shape::Block { tag, size: block.fields.borrow().len() },
            },
            _ => Shape::Opaque,
        }
    }

    pub fn field(&self, index: usize) -> Option<Datum> {
        self.0.field(index).ok().map(Datum)
    }

    /// What tells a block from every other that is alive.
    pub fn identity(&self) -> Option<usize> {
        if let Value::Block(block) = &self.0 { Some(Rc::as_ptr(block).addr()) } else { None }
    }
}
