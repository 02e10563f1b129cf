//! Arithmetic and tests. An `Int` is twice its number, so most operations on it are those on words.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, InstructionData, Value};
use mlcc_ir::{Arith, FloatArith, Operand, Test, Unary};

use super::{Lowering, Origin};

impl Lowering<'_> {
    pub(super) fn add_constant(&mut self, value: Value, amount: i64) -> Value {
        if amount == 0 { value } else { self.ins().iadd_imm_s(value, amount) }
    }

    pub(super) fn compare_with(&mut self, condition: IntCC, value: Value, bits: i64) -> Value {
        self.ins().icmp_imm_s(condition, value, bits)
    }

    pub(super) fn tag(&mut self, number: Value) -> Value {
        self.ins().iadd(number, number)
    }

    /// Tags a number below 2^32. If every use wants it untagged, Cranelift drops the tagging.
    pub(super) fn tag_narrow(&mut self, number: Value) -> Value {
        let tagged = self.tag(number);
        self.origins[tagged] = Origin::Narrow(number);
        tagged
    }

    pub(super) fn tag_test(&mut self, test: Value) -> Value {
        let number = self.ins().uextend(I64, test);
        let tagged = self.tag(number);
        self.origins[tagged] = Origin::Test(test);
        tagged
    }

    pub(super) fn untagged(&mut self, operand: Operand) -> Value {
        if let Operand::Int(number) = operand {
            return self.constant(number);
        }
        let tagged = self.word(operand);
        match self.origins[tagged] {
            Origin::Narrow(number) => number,
            _ => self.ins().sshr_imm_u(tagged, 1),
        }
    }

    /// A value for a branch or a select, true if the boolean is `wanted`.
    pub(super) fn condition(&mut self, boolean: Operand, wanted: bool) -> Value {
        let boolean = self.word(boolean);
        match self.origins[boolean] {
            Origin::Test(test) if wanted => test,
            Origin::Test(test) => self.negate(test),
            _ => self.compare_with(if wanted { IntCC::NotEqual } else { IntCC::Equal }, boolean, 0),
        }
    }

    fn negate(&mut self, test: Value) -> Value {
        let dfg = &self.cursor.func.dfg;
        match dfg.value_def(test).inst().map(|inst| dfg.insts[inst]) {
            Some(InstructionData::IntCompare { cond, args: [a, b], .. }) => {
                self.ins().icmp(cond.complement(), a, b)
            }
            Some(InstructionData::FloatCompare { cond, args: [a, b], .. }) => {
                self.ins().fcmp(cond.complement(), a, b)
            }
            _ => self.compare_with(IntCC::Equal, test, 0),
        }
    }

    pub(super) fn is_int(&mut self, value: Operand) -> Value {
        let value = self.word(value);
        let low_bit = self.ins().band_imm_u(value, 1);
        let test = self.compare_with(IntCC::Equal, low_bit, 0);
        self.tag_test(test)
    }

    pub(super) fn integer_test(&mut self, test: Test, left: Operand, right: Operand) -> Value {
        let condition = match test {
            Test::Equal => IntCC::Equal,
            Test::NotEqual => IntCC::NotEqual,
            Test::Less => IntCC::SignedLessThan,
            Test::LessEqual => IntCC::SignedLessThanOrEqual,
            Test::Below => IntCC::UnsignedLessThan,
        };
        let (condition, left, right) = if left.var().is_none() {
            (condition.swap_args(), right, left)
        } else {
            (condition, left, right)
        };
        let (a, b) = (self.word(left), self.word(right));
        let is_equality = matches!(test, Test::Equal | Test::NotEqual);
        let test = match (self.origins[a], self.origins[b], right) {
            (Origin::Narrow(a), Origin::Narrow(b), _) => self.ins().icmp(condition, a, b),
            (Origin::Narrow(a), _, Operand::Int(number)) => self.compare_with(condition, a, number),
            (Origin::Test(_), _, Operand::Int(number @ (0 | 1))) if is_equality => {
                self.condition(left, (number == 1) == (test == Test::Equal))
            }
            (Origin::Remainder(dividend, mask), _, Operand::Int(0) | Operand::Word(0)) if is_equality => {
                let masked = self.ins().band_imm_s(dividend, mask);
                self.compare_with(condition, masked, 0)
            }
            _ => self.ins().icmp(condition, a, b),
        };
        self.tag_test(test)
    }

    pub(super) fn float_test(&mut self, test: Test, left: Operand, right: Operand) -> Value {
        let condition = match test {
            Test::Equal => FloatCC::Equal,
            Test::NotEqual => FloatCC::NotEqual,
            Test::Less | Test::Below => FloatCC::LessThan,
            Test::LessEqual => FloatCC::LessThanOrEqual,
        };
        let (a, b) = (self.operand_as(left, F64), self.operand_as(right, F64));
        let test = self.ins().fcmp(condition, a, b);
        self.tag_test(test)
    }

    pub(super) fn integer_arith(
        &mut self,
        arith: Arith,
        left: Operand,
        right: Operand,
        tagged: bool,
    ) -> Value {
        let commutes = matches!(arith, Arith::Add | Arith::Mul | Arith::And | Arith::Or | Arith::Xor);
        let (left, right) = if commutes && left.var().is_none() { (right, left) } else { (left, right) };
        let a = self.word(left);
        match arith {
            Arith::Div | Arith::Rem | Arith::DivPositive | Arith::RemPositive => {
                self.divide(arith, a, right, tagged)
            }
            Arith::Mul => match right {
                Operand::Int(factor) | Operand::Word(factor) => self.multiply(a, factor),
                _ => {
                    let b = if tagged { self.untagged(right) } else { self.word(right) };
                    self.ins().imul(a, b)
                }
            },
            Arith::ShiftLeft | Arith::ShiftRight | Arith::ShiftRightLogical => {
                let count = self.untagged(right);
                let shifted = match arith {
                    Arith::ShiftLeft => return self.ins().ishl(a, count),
                    Arith::ShiftRight => self.ins().sshr(a, count),
                    _ => self.ins().ushr(a, count),
                };
                if tagged { self.ins().band_imm_s(shifted, -2) } else { shifted }
            }
            _ => {
                if let (Arith::Sub, Some(bits)) = (arith, self.plan.addresses.bits(right)) {
                    return self.add_constant(a, bits.wrapping_neg());
                }
                if let (Arith::Xor, Origin::Test(test), Operand::Int(1)) = (arith, self.origins[a], right) {
                    let negation = self.negate(test);
                    return self.tag_test(negation);
                }
                let b = self.word(right);
                match arith {
                    Arith::Add => self.ins().iadd(a, b),
                    Arith::Sub => self.ins().isub(a, b),
                    Arith::And => self.ins().band(a, b),
                    Arith::Or => self.ins().bor(a, b),
                    Arith::Xor => self.ins().bxor(a, b),
                    _ => self.ins().umulhi(a, b),
                }
            }
        }
    }

    pub(super) fn multiply(&mut self, value: Value, factor: i64) -> Value {
        match factor {
            2 => self.ins().iadd(value, value),
            3 | 5 | 9 => {
                let scaled = self.ins().ishl_imm_u(value, i64::from((factor - 1).ilog2()));
                self.ins().iadd(value, scaled)
            }
            _ if factor.count_ones() == 1 => self.ins().ishl_imm_u(value, i64::from(factor.trailing_zeros())),
            _ => self.ins().imul_imm_s(value, factor),
        }
    }

    pub(super) fn float_arith(&mut self, arith: FloatArith, left: Operand, right: Operand) -> Value {
        // Only a second operand can be read from memory. The order matters only between two NaNs.
        let swaps = matches!((arith, left), (FloatArith::Add | FloatArith::Mul, Operand::Float(bits)) if !f64::from_bits(bits).is_nan());
        let (left, right) = if swaps { (right, left) } else { (left, right) };
        let (a, b) = (self.operand_as(left, F64), self.operand_as(right, F64));
        match arith {
            FloatArith::Add => self.ins().fadd(a, b),
            FloatArith::Sub => self.ins().fsub(a, b),
            FloatArith::Mul => self.ins().fmul(a, b),
            FloatArith::Div => self.ins().fdiv(a, b),
        }
    }

    pub(super) fn unary(&mut self, unary: Unary, operand: Operand) -> Value {
        use Unary::*;
        let x = match unary {
            WordOfInt => return self.untagged(operand),
            BitsOfFloat => return self.word(operand),
            FloatOfBits => return self.operand_as(operand, F64),
            IntOfWord | FloatOfWord | FloatOfSingleBits | ByteSwap | LeadingZeros => self.word(operand),
            _ => self.operand_as(operand, F64),
        };
        match unary {
            FloatNeg => self.ins().fneg(x),
            FloatAbs => self.ins().fabs(x),
            FloatSqrt => self.ins().sqrt(x),
            FloatFloor => self.ins().floor(x),
            FloatCeil => self.ins().ceil(x),
            FloatTrunc => self.ins().trunc(x),
            IntOfWord => self.tag(x),
            FloatOfWord => self.ins().fcvt_from_sint(F64, x),
            WordOfFloat => self.word_of_float(x),
            SingleBitsOfFloat => {
                let single = self.ins().fdemote(F32, x);
                let bits = self.cast(single, I32);
                self.ins().uextend(I64, bits)
            }
            FloatOfSingleBits => {
                let bits = self.ins().ireduce(I32, x);
                let single = self.cast(bits, F32);
                self.ins().fpromote(F64, single)
            }
            ByteSwap => self.ins().bswap(x),
            LeadingZeros => {
                let count = self.ins().clz(x);
                self.tag_narrow(count)
            }
            WordOfInt | BitsOfFloat | FloatOfBits => x,
        }
    }

    /// Cranelift saturates where the processor, and so OCaml, gives the least integer.
    fn word_of_float(&mut self, float: Value) -> Value {
        let saturated = self.ins().fcvt_to_sint_sat(I64, float);
        let (limit, least) = (self.ins().f64const(-(i64::MIN as f64)), self.constant(i64::MIN));
        let fits = self.ins().fcmp(FloatCC::LessThan, float, limit);
        self.ins().select(fits, saturated, least)
    }

    pub(super) fn hash_mix(&mut self, state: Operand, data: Operand) -> Value {
        let [state, data] = [state, data].map(|operand| {
            let word = self.word(operand);
            self.ins().ireduce(I32, word)
        });
        let data = self.ins().imul_imm_u(data, 0xcc9e_2d51);
        let data = self.ins().rotl_imm_u(data, 15);
        let data = self.ins().imul_imm_u(data, 0x1b87_3593);
        let state = self.ins().bxor(state, data);
        let state = self.ins().rotl_imm_u(state, 13);
        let state = self.multiply(state, 5);
        let state = self.ins().iadd_imm_u(state, 0xe654_6b64);
        self.ins().uextend(I64, state)
    }

    pub(super) fn hash_finish(&mut self, state: Operand) -> Value {
        let state = self.word(state);
        let mut state = self.ins().ireduce(I32, state);
        for (shift, factor) in [(16, Some(0x85eb_ca6b)), (13, Some(0xc2b2_ae35)), (16, None)] {
            let high = self.ins().ushr_imm_u(state, shift);
            state = self.ins().bxor(state, high);
            state = factor.map_or(state, |factor: i64| self.ins().imul_imm_u(state, factor));
        }
        let hash = self.ins().band_imm_u(state, 0x3fff_ffff);
        let hash = self.ins().uextend(I64, hash);
        self.tag_narrow(hash)
    }
}
