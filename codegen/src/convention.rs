//! Where arguments and results travel.
//!
//! What finds no register goes through a buffer at a fixed address rather than on the stack. So a tail call
//! never resizes a frame, and a function may be given a closure that it does not expect.
//!
//! No register survives a call. Cranelift's tail convention has callee-saved ones, so each call is made in a
//! way that Cranelift takes to clobber them all, and polishing then removes the saves.

use cranelift_codegen::ir::{AbiParam, Signature, Type, types};
use cranelift_codegen::isa::CallConv;
use mlcc_ir::Kind;
use mlcc_runtime::abi::{ARGUMENT_REGISTERS, ARGUMENTS, CLOSURE_ARGUMENT};
use smallvec::SmallVec;

const RESULT_REGISTERS: usize = 8;
const FLOAT_REGISTERS: usize = 8;

#[derive(Clone, Copy)]
pub struct Place {
    pub ty: Type,
    /// `None` for a register.
    pub address: Option<usize>,
}

pub type Places = SmallVec<[Place; 8]>;

pub fn machine_type(kind: Kind) -> Type {
    if kind == Kind::Float { types::F64 } else { types::I64 }
}

fn places(types: impl Iterator<Item = Type>, integer_registers: usize) -> Places {
    let mut free = [integer_registers, FLOAT_REGISTERS];
    let place = |(position, ty): (usize, Type)| {
        let free = &mut free[usize::from(ty.is_float())];
        let address = (*free == 0).then_some(ARGUMENTS + 8 * position);
        *free = free.saturating_sub(1);
        Place { ty, address }
    };
    types.enumerate().map(place).collect()
}

pub fn arguments(types: impl Iterator<Item = Type>, last_is_closure: bool) -> Places {
    let mut places = places(types, ARGUMENT_REGISTERS);
    if last_is_closure && let Some(Place { address: Some(address), .. }) = places.last_mut() {
        *address = CLOSURE_ARGUMENT;
    }
    places
}

/// With `as_bits`, floats are returned in integer registers.
pub fn results(kinds: impl Iterator<Item = Kind>, as_bits: bool) -> Places {
    places(kinds.map(|kind| if as_bits { types::I64 } else { machine_type(kind) }), RESULT_REGISTERS)
}

pub fn signature(arguments: &[Place], results: &[Place]) -> Signature {
    let in_registers = |places: &[Place]| {
        places.iter().filter(|place| place.address.is_none()).map(|place| AbiParam::new(place.ty)).collect()
    };
    Signature { params: in_registers(arguments), returns: in_registers(results), call_conv: CallConv::Tail }
}
