//! Arithmetic. An integer of any width is computed on as an `i64`, sign-extended.

use mlcc_typeck::primitive::{FloatOp, IntegerOp, Width};

use crate::value::{Outcome, Trap, Value};

#[inline(always)]
pub fn wrap(width: Width, n: i64) -> i64 {
    match width {
        Width::Int => n << 1 >> 1,
        Width::Int32 => (n as i32).into(),
        Width::Int64 | Width::Native => n,
    }
}

pub fn boxed(width: Width, n: i64) -> Value {
    match width {
        Width::Int => Value::Int(wrap(width, n)),
        Width::Int32 => Value::Int32(n as i32),
        Width::Int64 => Value::Int64(n),
        Width::Native => Value::Native(n),
    }
}

pub fn unboxed(value: &Value) -> Outcome<i64> {
    match *value {
        Value::Int(n) | Value::Int64(n) | Value::Native(n) => Ok(n),
        Value::Int32(n) => Ok(n.into()),
        _ => Err(Trap::Misuse),
    }
}

/// A shift count is taken modulo 64, as x86-64 does for OCaml's code.
#[inline(always)]
pub fn integer(width: Width, op: IntegerOp, a: i64, b: i64) -> Outcome<i64> {
    let result = match op {
        IntegerOp::Neg => a.wrapping_neg(),
        IntegerOp::Succ => a.wrapping_add(1),
        IntegerOp::Pred => a.wrapping_sub(1),
        IntegerOp::Add => a.wrapping_add(b),
        IntegerOp::Sub => a.wrapping_sub(b),
        IntegerOp::Mul => a.wrapping_mul(b),
        IntegerOp::Div | IntegerOp::Rem if b == 0 => return Err(Trap::DivisionByZero),
        IntegerOp::Div => a.wrapping_div(b),
        IntegerOp::Rem => a.wrapping_rem(b),
        IntegerOp::And => a & b,
        IntegerOp::Or => a | b,
        IntegerOp::Xor => a ^ b,
        IntegerOp::ShiftLeft => a.wrapping_shl(b as u32),
        IntegerOp::ShiftRight => a.wrapping_shr(b as u32),
        IntegerOp::ShiftRightLogical => {
            let bits = match width {
                Width::Int => u64::MAX >> 1,
                Width::Int32 => u32::MAX.into(),
                Width::Int64 | Width::Native => u64::MAX,
            };
            (a as u64 & bits).wrapping_shr(b as u32) as i64
        }
        IntegerOp::ByteSwap => match width {
            Width::Int => (a as u16).swap_bytes().into(),
            Width::Int32 => (a as i32).swap_bytes().into(),
            Width::Int64 | Width::Native => a.swap_bytes(),
        },
        IntegerOp::MulHigh => ((u128::from(a as u64) * u128::from(b as u64)) >> 64) as i64,
        IntegerOp::LeadingZeros => a.leading_zeros().into(),
    };
    Ok(wrap(width, result))
}

#[inline(always)]
pub fn float(op: FloatOp, a: f64, b: f64) -> f64 {
    match op {
        FloatOp::Neg => -a,
        FloatOp::Abs => a.abs(),
        FloatOp::Sqrt => a.sqrt(),
        FloatOp::Floor => a.floor(),
        FloatOp::Ceil => a.ceil(),
        FloatOp::Trunc => a.trunc(),
        FloatOp::Add => a + b,
        FloatOp::Sub => a - b,
        FloatOp::Mul => a * b,
        FloatOp::Div => a / b,
    }
}

/// Out of range, x86-64's conversion gives the least integer.
pub fn truncate(width: Width, x: f64) -> i64 {
    let least = if width == Width::Int32 { i32::MIN.into() } else { i64::MIN };
    if x.trunc().abs() < -(least as f64) { x as i64 } else { least }
}
