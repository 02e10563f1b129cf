//! Operations on constants.

use mlcc_ir::Operand::{Float, Int, Word};
use mlcc_ir::{Arith, FloatArith, Op, Operand, Test, Unary};

pub fn wrap(value: i64) -> i64 {
    value << 1 >> 1
}

pub fn evaluate(op: Op, args: &[Operand]) -> Option<Operand> {
    let truth = |holds: bool| Some(Int(holds.into()));
    match (op, args) {
        (Op::Int(Arith::ShiftRightLogical), &[Int(a), Int(b)]) => Some(Int(wrap((a & i64::MAX) >> (b & 63)))),
        (Op::Int(op), &[Int(a), Int(b)]) => arith(op, a, b).map(|result| Int(wrap(result))),
        (Op::Word(op), &[Word(a), Word(b) | Int(b)]) => arith(op, a, b).map(Word),
        (Op::IntTest(Test::Below), &[Int(a), Int(b)]) | (Op::WordTest(Test::Below), &[Word(a), Word(b)]) => {
            truth((a as u64) < b as u64)
        }
        (Op::IntTest(op), &[Int(a), Int(b)]) | (Op::WordTest(op), &[Word(a), Word(b)]) => {
            truth(test(op, a, b))
        }
        (Op::FloatTest(op), &[Float(a), Float(b)]) => truth(test(op, f64::from_bits(a), f64::from_bits(b))),
        (Op::Float(op), &[Float(a), Float(b)]) => {
            let (a, b) = (f64::from_bits(a), f64::from_bits(b));
            number(match op {
                FloatArith::Add => a + b,
                FloatArith::Sub => a - b,
                FloatArith::Mul => a * b,
                FloatArith::Div => a / b,
            })
        }
        (Op::Unary(op), &[operand]) => unary(op, operand),
        _ => None,
    }
}

/// The sign and the payload of a computed NaN are the machine's to choose.
fn number(value: f64) -> Option<Operand> {
    (!value.is_nan()).then_some(Float(value.to_bits()))
}

fn test<T: PartialOrd>(test: Test, a: T, b: T) -> bool {
    match test {
        Test::Equal => a == b,
        Test::NotEqual => a != b,
        Test::Less | Test::Below => a < b,
        Test::LessEqual => a <= b,
    }
}

fn arith(op: Arith, a: i64, b: i64) -> Option<i64> {
    Some(match op {
        Arith::Add => a.wrapping_add(b),
        Arith::Sub => a.wrapping_sub(b),
        Arith::Mul => a.wrapping_mul(b),
        Arith::Div | Arith::Rem | Arith::DivPositive | Arith::RemPositive if b == 0 => return None,
        Arith::Div | Arith::DivPositive => a.wrapping_div(b),
        Arith::Rem | Arith::RemPositive => a.wrapping_rem(b),
        Arith::And => a & b,
        Arith::Or => a | b,
        Arith::Xor => a ^ b,
        Arith::ShiftLeft => a << (b & 63),
        Arith::ShiftRight => a >> (b & 63),
        Arith::ShiftRightLogical => (a as u64 >> (b & 63)) as i64,
        Arith::MulHigh => ((u128::from(a as u64) * u128::from(b as u64)) >> 64) as i64,
    })
}

fn unary(op: Unary, operand: Operand) -> Option<Operand> {
    const SIGN: u64 = 1 << 63;
    match (op, operand) {
        (Unary::FloatNeg, Float(bits)) => Some(Float(bits ^ SIGN)),
        (Unary::FloatAbs, Float(bits)) => Some(Float(bits & !SIGN)),
        (Unary::FloatSqrt, Float(bits)) => number(f64::from_bits(bits).sqrt()),
        (Unary::FloatFloor, Float(bits)) => number(f64::from_bits(bits).floor()),
        (Unary::FloatCeil, Float(bits)) => number(f64::from_bits(bits).ceil()),
        (Unary::FloatTrunc, Float(bits)) => number(f64::from_bits(bits).trunc()),
        (Unary::WordOfInt, Int(int)) => Some(Word(int)),
        (Unary::IntOfWord, Word(word)) => Some(Int(wrap(word))),
        (Unary::FloatOfWord, Word(word)) => number(word as f64),
        (Unary::WordOfFloat, Float(bits)) => {
            let value = f64::from_bits(bits);
            Some(Word(if value.abs() < SIGN as f64 { value as i64 } else { i64::MIN }))
        }
        (Unary::BitsOfFloat, Float(bits)) => Some(Word(bits as i64)),
        (Unary::FloatOfBits, Word(word)) => Some(Float(word as u64)),
        (Unary::ByteSwap, Word(word)) => Some(Word(word.swap_bytes())),
        (Unary::LeadingZeros, Word(word)) => Some(Int(word.leading_zeros().into())),
        _ => None,
    }
}
