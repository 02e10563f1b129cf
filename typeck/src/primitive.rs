//! The primitives that an `external` may name. This is the only list of them: the interpreter and
//! `mono` each give a meaning to every entry, and the rest of the library is OCaml on top.

/// A primitive operation. It takes as many arguments as its `external` declares.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Primitive {
    /// Reinterprets a value at another type.
    Identity,
    Ignore,
    /// The identity, hidden from the optimiser.
    Opaque,
    Raise,
    /// `f x`
    Apply,
    /// `x f`
    RevApply,
    /// Short-circuit when fully applied.
    And,
    Or,
    Not,
    /// A field of a tuple or a `ref`.
    Field(u32),
    MakeRef,
    SetRef,
    /// Adds to an `int ref`.
    OffsetRef(i64),
    Same,
    NotSame,
    /// A polymorphic comparison, false when the operands are unordered (except `NotEqual`).
    Test(Comparison),
    /// The polymorphic total order: -1, 0 or 1.
    Compare,
    /// `meaningful total seed value`, with the results of `Hashtbl.seeded_hash_param`.
    Hash,
    Integer(Width, IntegerOp),
    /// Sign-extends or truncates.
    Convert(Width, Width),
    Float(FloatOp),
    FloatOfInteger(Width),
    /// Truncates. Out of range, the result is what x86-64 gives.
    IntegerOfFloat(Width),
    /// Between a float and its bits: an `int64`, or an `int32` for single precision.
    BitsOfFloat(Width),
    FloatOfBits(Width),
    ArrayLength,
    ArrayGet(Bounds),
    ArraySet(Bounds),
    /// `length`, unchecked. No element may be read before it is written.
    ArrayCreate,
    /// `length element`, unchecked.
    ArrayMake,
    /// `array start length`, unchecked.
    ArraySub,
    /// `source start target start length`, unchecked; the ranges may overlap.
    ArrayBlit,
    /// `array start length element`, unchecked.
    ArrayFill,
    /// `array start length`, unchecked: forgets elements, so that they can be collected.
    ArrayClear,
    /// Of a string or bytes, as are all the `Bytes` primitives.
    BytesLength,
    /// A little-endian load of 8, 16 (both unsigned, as `int`), 32 (`int32`) or 64 (`int64`) bits.
    BytesGet(u8, Bounds),
    BytesSet(u8, Bounds),
    /// `length`, unchecked.
    BytesCreate,
    /// `source start target start length`, unchecked; the ranges may overlap.
    BytesBlit,
    /// `bytes start length char`, unchecked.
    BytesFill,
    LazyForce,
    LazyOfValue,
    LazyIsValue,
    IsInt,
    /// The tag that OCaml would give the value.
    ObjTag,
    ObjSize,
    ObjField,
    ObjSetField,
    /// A shallow copy.
    ObjDup,
    /// `tag size`, filled with zeros.
    ObjBlock,
    /// `unit -> int`: the next number from the counter that names objects and exceptions.
    FreshId,
    /// `bytes -> bool`: whether an object of that many bytes can be allocated.
    CanAllocate,
    /// `bool -> unit`: a collection, of the whole heap if the argument is true.
    Collect,
    /// `int -> int`: 0 minor words, 1 promoted words, 2 major words, 3 minor collections,
    /// 4 major collections, 5 heap words, 6 live words, 7 top heap words, 8 nursery words.
    GcCounter,
    /// `unit -> int`: the address of C's null-terminated `argv`.
    Argv,
    /// `address -> value`: a load from C memory, with the sizes and types of `BytesGet`.
    Peek(u8),
    /// `address value`
    Poke(u8),
    /// A C function that neither allocates nor raises.
    C(CFunction),
    /// Reaching this is an error: the text names what is not supported.
    Unsupported(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Int,
    Int32,
    Int64,
    Native,
}

/// Shift counts and the results of the bit counts are `int`s. `Div` and `Rem` may raise.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum IntegerOp {
    Neg,
    Succ,
    Pred,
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
    /// Reverses the bytes; for `int`, the low two.
    ByteSwap,
    /// `int64` only: the high half of the unsigned product.
    MulHigh,
    /// `int64` only.
    LeadingZeros,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatOp {
    Neg,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    Add,
    Sub,
    Mul,
    Div,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bounds {
    Checked,
    Unchecked,
}

/// A C function. The library spells one `"%c read i p+ l : l"`, in the letters of [`CType`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CFunction {
    pub symbol: String,
    pub params: Vec<CType>,
    pub result: CType,
}

/// How an OCaml value crosses to or from C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CType {
    /// `i`: an `int` (or another immediate) as a C `int`.
    Int,
    /// `l`: an `int` as a C `long` or address.
    Long,
    /// `w`: an `int32`.
    Int32,
    /// `q`: an `int64`.
    Int64,
    /// `n`: a `nativeint`.
    Native,
    /// `d`: a `float` as a `double`.
    Double,
    /// `p`: the address of the contents of a string or bytes, which a zero byte always follows.
    Bytes,
    /// `p+`: two OCaml arguments, bytes and an offset, as one address.
    BytesAt,
    /// `v`: `unit`; as an argument it is not passed.
    Void,
}

impl CType {
    fn from_letter(letter: &str) -> Option<CType> {
        Some(match letter {
            "i" => CType::Int,
            "l" => CType::Long,
            "w" => CType::Int32,
            "q" => CType::Int64,
            "n" => CType::Native,
            "d" => CType::Double,
            "p" => CType::Bytes,
            "p+" => CType::BytesAt,
            "v" => CType::Void,
            _ => return None,
        })
    }
}

impl Primitive {
    /// The primitive of that name. Where OCaml has the same primitive, the name is OCaml's.
    pub fn from_name(name: &str) -> Option<Primitive> {
        let name = name.strip_prefix('%')?;
        if let Some(signature) = name.strip_prefix("c ") {
            return c_function(signature).map(Primitive::C);
        }
        if let Some(what) = name.strip_prefix("unsupported ") {
            return Some(Primitive::Unsupported(what.to_owned()));
        }
        general(name).or_else(|| numeric(name)).or_else(|| boxed_integer(name)).or_else(|| memory(name))
    }

    /// The number of arguments that the primitive takes, where that is fixed.
    pub fn arity(&self) -> Option<usize> {
        use {FloatOp as F, IntegerOp as I, Primitive as P};
        Some(match self {
            P::Unsupported(_) => return None,
            P::C(function) => function.params.iter().map(|&p| 1 + usize::from(p == CType::BytesAt)).sum(),
            P::ArrayBlit | P::BytesBlit => 5,
            P::Hash | P::ArrayFill | P::BytesFill => 4,
            P::ArraySet(_) | P::ArraySub | P::ArrayClear | P::BytesSet(..) | P::ObjSetField => 3,
            P::Integer(_, I::Neg | I::Succ | I::Pred | I::ByteSwap | I::LeadingZeros) => 1,
            P::Integer(..) | P::Float(F::Add | F::Sub | F::Mul | F::Div) => 2,
            P::Apply | P::RevApply | P::And | P::Or | P::SetRef | P::Same | P::NotSame => 2,
            P::Test(_) | P::Compare | P::ArrayGet(_) | P::ArrayMake | P::BytesGet(..) => 2,
            P::ObjField | P::ObjBlock | P::Poke(_) => 2,
            _ => 1,
        })
    }
}

fn c_function(signature: &str) -> Option<CFunction> {
    let (head, result) = signature.split_once(':')?;
    let mut words = head.split_whitespace();
    let symbol = words.next()?.to_owned();
    let params = words.map(CType::from_letter).collect::<Option<_>>()?;
    let result = CType::from_letter(result.trim()).filter(|t| !matches!(t, CType::Bytes | CType::BytesAt))?;
    Some(CFunction { symbol, params, result })
}

fn general(name: &str) -> Option<Primitive> {
    use Primitive as P;
    Some(match name {
        "identity" | "bytes_to_string" | "bytes_of_string" => P::Identity,
        "ignore" => P::Ignore,
        "opaque" => P::Opaque,
        "raise" | "raise_notrace" | "reraise" => P::Raise,
        "apply" => P::Apply,
        "revapply" => P::RevApply,
        "sequand" => P::And,
        "sequor" => P::Or,
        "boolnot" => P::Not,
        "field0" => P::Field(0),
        "field1" => P::Field(1),
        "makemutable" => P::MakeRef,
        "setfield0" => P::SetRef,
        "incr" => P::OffsetRef(1),
        "decr" => P::OffsetRef(-1),
        "eq" => P::Same,
        "noteq" => P::NotSame,
        "equal" | "eqfloat" => P::Test(Comparison::Equal),
        "notequal" | "noteqfloat" => P::Test(Comparison::NotEqual),
        "lessthan" | "ltint" | "ltfloat" => P::Test(Comparison::Less),
        "lessequal" | "leint" | "lefloat" => P::Test(Comparison::LessEqual),
        "greaterthan" | "gtint" | "gtfloat" => P::Test(Comparison::Greater),
        "greaterequal" | "geint" | "gefloat" => P::Test(Comparison::GreaterEqual),
        "compare" => P::Compare,
        "hash" => P::Hash,
        "lazy_force" => P::LazyForce,
        "lazy_of_value" => P::LazyOfValue,
        "lazy_is_value" => P::LazyIsValue,
        "obj_is_int" => P::IsInt,
        "obj_tag" => P::ObjTag,
        "obj_size" => P::ObjSize,
        "obj_field" => P::ObjField,
        "obj_set_field" => P::ObjSetField,
        "obj_dup" => P::ObjDup,
        "obj_block" => P::ObjBlock,
        "fresh_id" => P::FreshId,
        "can_allocate" => P::CanAllocate,
        "collect" => P::Collect,
        "gc_counter" => P::GcCounter,
        "argv" => P::Argv,
        _ => return None,
    })
}

fn integer_op(name: &str) -> Option<IntegerOp> {
    Some(match name {
        "neg" => IntegerOp::Neg,
        "succ" => IntegerOp::Succ,
        "pred" => IntegerOp::Pred,
        "add" => IntegerOp::Add,
        "sub" => IntegerOp::Sub,
        "mul" => IntegerOp::Mul,
        "div" => IntegerOp::Div,
        "mod" => IntegerOp::Rem,
        "and" => IntegerOp::And,
        "or" => IntegerOp::Or,
        "xor" => IntegerOp::Xor,
        "lsl" => IntegerOp::ShiftLeft,
        "asr" => IntegerOp::ShiftRight,
        "lsr" => IntegerOp::ShiftRightLogical,
        _ => return None,
    })
}

fn numeric(name: &str) -> Option<Primitive> {
    use Primitive as P;
    Some(match name {
        "negfloat" => P::Float(FloatOp::Neg),
        "absfloat" => P::Float(FloatOp::Abs),
        "sqrtfloat" => P::Float(FloatOp::Sqrt),
        "floorfloat" => P::Float(FloatOp::Floor),
        "ceilfloat" => P::Float(FloatOp::Ceil),
        "truncfloat" => P::Float(FloatOp::Trunc),
        "addfloat" => P::Float(FloatOp::Add),
        "subfloat" => P::Float(FloatOp::Sub),
        "mulfloat" => P::Float(FloatOp::Mul),
        "divfloat" => P::Float(FloatOp::Div),
        "floatofint" => P::FloatOfInteger(Width::Int),
        "intoffloat" => P::IntegerOfFloat(Width::Int),
        "bswap16" => P::Integer(Width::Int, IntegerOp::ByteSwap),
        "bswap_int32" => P::Integer(Width::Int32, IntegerOp::ByteSwap),
        "bswap_int64" => P::Integer(Width::Int64, IntegerOp::ByteSwap),
        "bswap_native" => P::Integer(Width::Native, IntegerOp::ByteSwap),
        "int64_mulhi" => P::Integer(Width::Int64, IntegerOp::MulHigh),
        "int64_clz" => P::Integer(Width::Int64, IntegerOp::LeadingZeros),
        "int32_bits_of_float" => P::BitsOfFloat(Width::Int32),
        "int64_bits_of_float" => P::BitsOfFloat(Width::Int64),
        "int32_float_of_bits" => P::FloatOfBits(Width::Int32),
        "int64_float_of_bits" => P::FloatOfBits(Width::Int64),
        _ => P::Integer(Width::Int, integer_op(name.strip_suffix("int")?)?),
    })
}

/// `int64_add`, `int32_of_int`, `int64_to_nativeint`, `nativeint_to_float` and the like.
fn boxed_integer(name: &str) -> Option<Primitive> {
    fn width(name: &str) -> Option<Width> {
        Some(match name {
            "int" => Width::Int,
            "int32" => Width::Int32,
            "int64" => Width::Int64,
            "nativeint" => Width::Native,
            _ => return None,
        })
    }
    let (own, operation) = name.split_once('_')?;
    let own = width(own)?;
    Some(match operation.split_once('_') {
        Some(("of", "float")) => Primitive::IntegerOfFloat(own),
        Some(("to", "float")) => Primitive::FloatOfInteger(own),
        Some(("of", other)) => Primitive::Convert(width(other)?, own),
        Some(("to", other)) => Primitive::Convert(own, width(other)?),
        _ => Primitive::Integer(own, integer_op(operation)?),
    })
}

fn memory(name: &str) -> Option<Primitive> {
    use {Bounds::*, Primitive as P};
    let bits = |digits: &str| digits.parse().ok().filter(|bits| [8, 16, 32, 64].contains(bits));
    if let Some(digits) = name.strip_prefix("peek") {
        return bits(digits).map(P::Peek);
    }
    if let Some(digits) = name.strip_prefix("poke") {
        return bits(digits).map(P::Poke);
    }
    if let Some(access) = name.strip_prefix("caml_string_").or_else(|| name.strip_prefix("caml_bytes_")) {
        let (access, bounds) = access.strip_suffix('u').map_or((access, Checked), |a| (a, Unchecked));
        return match access.split_at_checked(3)? {
            ("get", digits) => Some(P::BytesGet(bits(digits)?, bounds)),
            ("set", digits) => Some(P::BytesSet(bits(digits)?, bounds)),
            _ => None,
        };
    }
    Some(match name.split_once('_')? {
        ("array" | "floatarray", operation) => match operation {
            "length" => P::ArrayLength,
            "safe_get" => P::ArrayGet(Checked),
            "unsafe_get" => P::ArrayGet(Unchecked),
            "safe_set" => P::ArraySet(Checked),
            "unsafe_set" => P::ArraySet(Unchecked),
            "create" => P::ArrayCreate,
            "make" => P::ArrayMake,
            "sub" => P::ArraySub,
            "blit" => P::ArrayBlit,
            "fill" => P::ArrayFill,
            "clear" => P::ArrayClear,
            _ => return None,
        },
        ("string" | "bytes", operation) => match operation {
            "length" => P::BytesLength,
            "safe_get" => P::BytesGet(8, Checked),
            "unsafe_get" => P::BytesGet(8, Unchecked),
            "safe_set" => P::BytesSet(8, Checked),
            "unsafe_set" => P::BytesSet(8, Unchecked),
            "create" => P::BytesCreate,
            "blit" => P::BytesBlit,
            "fill" => P::BytesFill,
            _ => return None,
        },
        _ => return None,
    })
}
