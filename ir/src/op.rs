//! The operations of instructions. Each comment lists the operands.
//!
//! None checks anything: a load, a division or an index is valid only under the branches that guard it.

use crate::{ForeignId, FuncId, GlobalId, Kind, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Two `Int`s, wrapping at 63 bits.
    Int(Arith),
    /// Two `Word`s; a shift count is an `Int`.
    Word(Arith),
    /// Two `Int`s. `Equal` and `NotEqual` take any `Value`s, and are then physical equality.
    IntTest(Test),
    WordTest(Test),
    /// IEEE: only `NotEqual` holds of a NaN.
    FloatTest(Test),
    Float(FloatArith),
    Unary(Unary),
    /// `test yes no`
    Select,
    /// `value`: the same value, of which the optimiser may assume nothing. It is never removed.
    Opaque,

    /// `fields...`, at least one. Their kinds give the layout.
    Alloc(Shape),
    /// `block`. The result's kind is the field's.
    Load {
        index: u32,
        mutable: bool,
        /// Whether the blocks of its type may have unlike fields, as those of a variant, an exception or a
        /// package do. Then only a test makes the read safe, and the read shows nothing of the other fields.
        varied: bool,
    },
    /// `block value`, with no result. A `Value` needs the write barrier.
    Store {
        index: u32,
    },
    /// `value`: 1 for an immediate.
    IsInt,
    /// `block`: the number in its `Tag::Data`.
    Tag,
    /// `block`: its [`Shape::packing`].
    Packing,
    /// `captures...`
    Closure(FuncId),
    /// `closure`, which is known to be one of this function.
    Capture {
        function: FuncId,
        index: u32,
    },
    /// `closure`: 1 if it was made from this function, which a partial application of it was not.
    IsClosureOf(FuncId),
    /// `fields...`: a block for `let rec`, with the layout and the placeholder fields given. Its fields
    /// and shape are unknown until `Patch`.
    Placeholder,
    /// `placeholder block`, with no result: copies the block's shape and its `fields` fields, whose
    /// kinds are those that the placeholder was made with.
    Patch {
        fields: u32,
    },

    GetGlobal(GlobalId),
    /// `value`, with no result.
    SetGlobal(GlobalId),

    /// `elements...`. An array of `Int`s never holds a pointer, so it need not be scanned. An empty array
    /// may be used at any kind.
    ArrayOf(Kind),
    /// `length`: filled with zero bits.
    ArrayCreate(Kind),
    /// `length element`
    ArrayMake(Kind),
    /// `array start length`
    ArraySub(Kind),
    /// `array`
    ArrayLength,
    /// `array index`. The result's kind is the element's.
    ArrayGet,
    /// `array index element`, with no result.
    ArraySet,
    /// `source start target start length`, with no result. The ranges may overlap.
    ArrayBlit(Kind),
    /// `array start length element`, with no result.
    ArrayFill(Kind),

    /// `length`
    BytesCreate,
    /// `bytes`
    BytesLength,
    /// `bytes offset`: 8, 16 or 32 bits as an unsigned `Int`, or 64 as a `Word`.
    BytesGet {
        bits: u8,
    },
    /// `bytes offset value`, with no result.
    BytesSet {
        bits: u8,
    },
    /// `source start target start length`, with no result. The ranges may overlap.
    BytesBlit,
    /// `bytes start length byte`, with no result.
    BytesFill,
    /// `bytes bytes`: 1 or 0.
    BytesEqual,
    /// `bytes bytes`: -1, 0 or 1.
    BytesCompare,
    /// `address`, an `Int`: as `BytesGet`, from C memory.
    Peek {
        bits: u8,
    },
    /// `address value`, with no result.
    Poke {
        bits: u8,
    },

    /// `state data`, two `Word`s of which the low 32 bits count: a round of MurmurHash3, as in OCaml.
    HashMix,
    /// `state bytes`: the `Word` state after OCaml's mixing of a string.
    HashBytes,
    /// `state`: the final mix, as an `Int` of 30 bits.
    HashFinish,

    Runtime(Service),
    /// The function's arguments. It always has a result.
    Foreign(ForeignId),
}

/// The divisor of `Div` and `Rem` is not zero, but may be -1 with the least integer as dividend. A shift
/// uses the low six bits of its count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arith {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightLogical,
    /// `Word` only: the high half of the unsigned product.
    MulHigh,
    /// `Int` only: `Div` where neither operand is negative.
    DivPositive,
    /// `Int` only: `Rem` where neither operand is negative.
    RemPositive,
}

/// Gives the `Int` 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    /// Unsigned `Less`, as in a bounds check. Not for floats.
    Below,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatArith {
    Add,
    Sub,
    Mul,
    Div,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    FloatNeg,
    FloatAbs,
    FloatSqrt,
    FloatFloor,
    FloatCeil,
    FloatTrunc,
    WordOfInt,
    IntOfWord,
    FloatOfWord,
    /// Truncates; a NaN or a value out of range gives the least `Word`.
    WordOfFloat,
    BitsOfFloat,
    FloatOfBits,
    /// Rounds to single precision, and gives the bits in the low half of a `Word`.
    SingleBitsOfFloat,
    FloatOfSingleBits,
    /// Of a `Word`.
    ByteSwap,
    /// Of a `Word`, as an `Int`.
    LeadingZeros,
}

/// Work that the runtime does by reading headers. Each has a result, an `Int` unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Service {
    /// `a b total`: -1, 0 or 1; or [`UNORDERED`] at a NaN if `total` is 0; or [`FUNCTIONAL`] at a closure
    /// or an unforced lazy value. If `total` is 1, physically equal values are equal.
    Compare,
    /// `meaningful total seed value`, as OCaml's `Hashtbl.seeded_hash_param`.
    Hash,
    /// `value`: the tag that OCaml would give it.
    ObjTag,
    /// `value`
    ObjSize,
    /// `block index`: a `Value`, boxed if the field is raw. Arrays count as blocks.
    ObjField,
    /// `block index value`, unboxed if the field is raw.
    ObjSetField,
    /// `value`: a shallow copy, a `Value`.
    ObjDup,
    /// `tag size`: a `Value` with that many fields of kind `Value`, all 0. With tag 0 it also serves as
    /// an array.
    ObjBlock,
    /// No operands: 0, 1, 2 and so on.
    FreshId,
    /// `bytes`: whether an object of that size can be allocated.
    CanAllocate,
    /// `major`
    Collect,
    /// `which`, numbered as for the `%gc_counter` primitive.
    GcCounter,
    /// No operands: the address of `argv`.
    Argv,
}

/// A result of [`Service::Compare`].
pub const UNORDERED: i64 = 2;
/// A result of [`Service::Compare`].
pub const FUNCTIONAL: i64 = 3;
