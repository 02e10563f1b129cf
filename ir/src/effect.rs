//! What an operation needs and does besides computing its result.

use crate::{Arith, Kind, Op, Service, Unary};

/// From the most freedom to move an instruction to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// A function of its operands that can run anywhere.
    None,
    /// A function of its operands that is valid only under the branches that guard it.
    Guarded,
    /// Reads memory that may change.
    Reads,
    /// Makes a new object, and may read its operands' contents. It can go if the result is unused.
    Allocates,
    /// Has to run, in its place.
    Writes,
}

impl Op {
    pub fn effect(self) -> Effect {
        match self {
            Op::Int(Arith::Div | Arith::Rem) | Op::Word(Arith::Div | Arith::Rem) => Effect::Guarded,
            Op::Int(Arith::DivPositive | Arith::RemPositive) | Op::IsClosureOf(_) => Effect::Guarded,
            Op::Int(_) | Op::Word(_) | Op::Float(_) | Op::Unary(_) | Op::Select | Op::IsInt => Effect::None,
            Op::IntTest(_) | Op::WordTest(_) | Op::FloatTest(_) | Op::HashMix | Op::HashFinish => {
                Effect::None
            }
            Op::Load { mutable: false, .. } | Op::Tag | Op::Packing | Op::Capture { .. } => Effect::Guarded,
            Op::GetGlobal(_) | Op::ArrayLength | Op::BytesLength => Effect::Guarded,
            Op::Load { mutable: true, .. } | Op::ArrayGet | Op::BytesGet { .. } => Effect::Reads,
            Op::BytesEqual | Op::BytesCompare | Op::HashBytes => Effect::Reads,
            Op::Runtime(Service::Compare | Service::Hash | Service::ObjTag | Service::ObjSize) => {
                Effect::Reads
            }
            Op::Runtime(Service::CanAllocate) => Effect::Guarded,
            Op::Alloc(_) | Op::Closure(_) | Op::Placeholder | Op::BytesCreate => Effect::Allocates,
            Op::ArrayOf(_) | Op::ArrayCreate(_) | Op::ArrayMake(_) | Op::ArraySub(_) => Effect::Allocates,
            Op::Runtime(Service::ObjField | Service::ObjDup | Service::ObjBlock) => Effect::Allocates,
            _ => Effect::Writes,
        }
    }

    pub fn has_result(self) -> bool {
        !matches!(
            self,
            Op::Store { .. }
                | Op::Patch { .. }
                | Op::SetGlobal(_)
                | Op::ArraySet
                | Op::ArrayBlit(_)
                | Op::ArrayFill(_)
                | Op::BytesSet { .. }
                | Op::BytesBlit
                | Op::BytesFill
                | Op::Poke { .. }
        )
    }
}

impl Unary {
    /// The kinds of the operand and of the result.
    pub fn kinds(self) -> (Kind, Kind) {
        use Unary::*;
        match self {
            FloatNeg | FloatAbs | FloatSqrt | FloatFloor | FloatCeil | FloatTrunc => {
                (Kind::Float, Kind::Float)
            }
            WordOfInt => (Kind::Int, Kind::Word),
            IntOfWord | LeadingZeros => (Kind::Word, Kind::Int),
            FloatOfWord | FloatOfBits | FloatOfSingleBits => (Kind::Word, Kind::Float),
            WordOfFloat | BitsOfFloat | SingleBitsOfFloat => (Kind::Float, Kind::Word),
            ByteSwap => (Kind::Word, Kind::Word),
        }
    }
}
