//! Whole programs: functions, static data and global variables.

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::{Function, Kind, Operand};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FuncId(u32);
entity_impl!(FuncId, "f");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StaticId(u32);
entity_impl!(StaticId, "s");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(u32);
entity_impl!(GlobalId, "g");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ForeignId(u32);
entity_impl!(ForeignId, "c");

#[derive(Clone, Debug)]
pub struct Program {
    pub functions: PrimaryMap<FuncId, Function>,
    pub statics: PrimaryMap<StaticId, Static>,
    pub globals: PrimaryMap<GlobalId, Global>,
    pub foreigns: PrimaryMap<ForeignId, Foreign>,
    /// Takes nothing, calls each [`Function::runs_once`] part of the top level in turn, and handles every
    /// exception. When it returns, the process exits with 0.
    pub entry: FuncId,
    /// The exception that the runtime raises at the stack's guard page.
    pub stack_overflow: StaticId,
    /// What every operation that makes an array gives for a length of 0, since programs compare those by `==`.
    pub empty_array: StaticId,
    /// The source files that [`crate::Location`]s refer to.
    pub files: Vec<String>,
}

/// A top-level value. One `SetGlobal` writes it, once, before any `GetGlobal` reads it.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: String,
    pub kind: Kind,
}

/// An object in the executable's data. Its operands are constants.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Static {
    Bytes(Vec<u8>),
    Block(Shape, Vec<Operand>),
    /// Mutable unless it is empty. The kind is that of the elements.
    Array(Kind, Vec<Operand>),
    Closure(FuncId, Vec<Operand>),
}

impl Static {
    pub fn operands(&self) -> &[Operand] {
        match self {
            Static::Bytes(_) => &[],
            Static::Block(_, operands) | Static::Array(_, operands) | Static::Closure(_, operands) => {
                operands
            }
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Operand] {
        match self {
            Static::Bytes(_) => &mut [],
            Static::Block(_, operands) | Static::Array(_, operands) | Static::Closure(_, operands) => {
                operands
            }
        }
    }
}

/// What the header of a block says, besides the number and kinds of its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub tag: Tag,
    /// For a constructor with existential types, which combination of kinds they have here. Comparison
    /// and hashing ignore it.
    pub packing: u8,
    /// Whether the block has an identity: it may be written to, and is never shared or duplicated.
    pub mutable: bool,
}

impl Shape {
    pub const TUPLE: Shape = Shape::immutable(Tag::Data(0));

    pub const fn immutable(tag: Tag) -> Shape {
        Shape { tag, packing: 0, mutable: false }
    }

    pub const fn mutable(tag: Tag) -> Shape {
        Shape { tag, packing: 0, mutable: true }
    }
}

/// What a block is to the code that compares, hashes or inspects values of unknown type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tag {
    /// A constructor's number, below 246; tuples and records have 0. A polymorphic variant with an
    /// argument is `[hash; argument]`, and an exception with arguments `[constructor; arguments...]`.
    Data(u8),
    /// A record whose fields are all declared `float`, which OCaml hashes as a float array.
    FloatRecord,
    /// The library's record for a bigarray, compared and hashed by its elements.
    Bigarray,
    /// `[name or methods; id; ...]`: an exception constructor or an object, compared and hashed by `id`.
    Object,
    /// `[thunk; value]`, where the thunk is 0 once the value is there.
    Lazy,
    /// `[float]`, where a float has to be of kind `Value`.
    BoxedFloat,
    /// `[word]`, where an `int64` or `int32` has to be of kind `Value`.
    BoxedWord,
    /// `[word]`: a `nativeint`, always boxed because it does not hash as an `int64` does.
    Native,
}

/// A C function that neither allocates nor raises, but may write to bytes that it is given.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Foreign {
    pub symbol: String,
    pub params: Vec<CType>,
    pub result: CType,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CType {
    /// An `Int` as a C `int`.
    Int,
    /// An `Int` as a C `long`.
    Long,
    Word,
    Double,
    /// Two operands, bytes and an `Int` offset, as one address. A zero byte follows the contents.
    BytesAt,
    /// Results only: gives the `Int` 0.
    Void,
}
