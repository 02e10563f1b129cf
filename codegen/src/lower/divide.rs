//! Division and remainder; by a constant, with a multiplication (Granlund and Montgomery, 1994).
//!
//! The quotient of two tagged integers is the untagged quotient, and their remainder is the tagged remainder.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, Value};
use mlcc_ir::{Arith, Operand};

use super::{Lowering, Origin};

/// The high word of `factor * n`, shifted right, is `n / divisor` rounded down, for `|n| <= 2^63`; but for
/// a negative multiple of the divisor it is one less.
#[derive(Clone, Copy)]
struct Reciprocal {
    factor: u64,
    shift: u32,
}

impl Reciprocal {
    /// For a divisor below 2^63 that is no power of two. The factor has its top bit clear if it can.
    fn of(divisor: u64) -> Reciprocal {
        let bits = divisor.ilog2() + 1;
        let at = |shift: u32| Reciprocal {
            factor: ((1u128 << (64 + shift)) / u128::from(divisor) + 1) as u64,
            shift,
        };
        let short = at(bits - 2);
        let error = u128::from(short.factor) * u128::from(divisor) - (1 << (62 + bits));
        if error < 1 << (bits - 1) { short } else { at(bits - 1) }
    }
}

impl Lowering<'_> {
    pub(super) fn divide(&mut self, arith: Arith, dividend: Value, divisor: Operand, tagged: bool) -> Value {
        let wants_remainder = matches!(arith, Arith::Rem | Arith::RemPositive);
        let positive = matches!(arith, Arith::DivPositive | Arith::RemPositive);
        let result = match self.plan.addresses.bits(divisor) {
            Some(divisor) if divisor.unsigned_abs() > 1 && divisor != i64::MIN => match wants_remainder {
                true => self.remainder_by(dividend, divisor.abs(), positive),
                false => {
                    let quotient = self.quotient_by(dividend, divisor.abs(), positive);
                    if divisor < 0 { self.ins().ineg(quotient) } else { quotient }
                }
            },
            _ => {
                let divisor = self.word(divisor);
                match (wants_remainder, positive) {
                    (true, true) => self.ins().urem(dividend, divisor),
                    (true, false) => self.ins().srem(dividend, divisor),
                    (false, true) => self.ins().udiv(dividend, divisor),
                    (false, false) if tagged => self.ins().sdiv(dividend, divisor),
                    (false, false) => self.wrapping_quotient(dividend, divisor),
                }
            }
        };
        if tagged && !wants_remainder { self.tag(result) } else { result }
    }

    /// The processor traps on the least word divided by -1. No tagged divisor is -1.
    fn wrapping_quotient(&mut self, dividend: Value, divisor: Value) -> Value {
        let (negated, one) = (self.ins().ineg(dividend), self.constant(1));
        let is_minus_one = self.compare_with(IntCC::Equal, divisor, -1);
        let dividend = self.ins().select(is_minus_one, negated, dividend);
        let divisor = self.ins().select(is_minus_one, one, divisor);
        self.ins().sdiv(dividend, divisor)
    }

    fn remainder_by(&mut self, dividend: Value, divisor: i64, positive: bool) -> Value {
        if divisor.count_ones() != 1 {
            let quotient = self.quotient_by(dividend, divisor, positive);
            let multiple = self.multiply(quotient, divisor);
            return self.ins().isub(dividend, multiple);
        }
        if positive {
            return self.ins().band_imm_s(dividend, divisor - 1);
        }
        let biased = self.bias_towards_zero(dividend, divisor);
        let multiple = self.ins().band_imm_s(biased, -divisor);
        let remainder = self.ins().isub(dividend, multiple);
        self.origins[remainder] = Origin::Remainder(dividend, divisor - 1);
        remainder
    }

    /// Adds to a negative dividend what makes a shift round towards zero.
    fn bias_towards_zero(&mut self, dividend: Value, power_of_two: i64) -> Value {
        let sign = self.ins().sshr_imm_u(dividend, 63);
        let bias = self.ins().ushr_imm_u(sign, i64::from(64 - power_of_two.ilog2()));
        self.ins().iadd(dividend, bias)
    }

    fn quotient_by(&mut self, dividend: Value, divisor: i64, positive: bool) -> Value {
        if divisor.count_ones() == 1 {
            let biased = if positive { dividend } else { self.bias_towards_zero(dividend, divisor) };
            return self.ins().sshr_imm_u(biased, i64::from(divisor.ilog2()));
        }
        let Reciprocal { factor, shift } = Reciprocal::of(divisor as u64);
        let (is_large, factor) = ((factor as i64) < 0, self.constant(factor as i64));
        if positive {
            let high = self.ins().umulhi(factor, dividend);
            return self.ins().ushr_imm_u(high, i64::from(shift));
        }
        let mut high = self.ins().smulhi(factor, dividend);
        if is_large {
            high = self.ins().iadd(high, dividend);
        }
        let floor = self.ins().sshr_imm_u(high, i64::from(shift));
        let sign = self.ins().sshr_imm_u(dividend, 63);
        self.ins().isub(floor, sign)
    }
}

#[cfg(test)]
mod tests {
    use super::Reciprocal;

    #[test]
    fn reciprocals_divide_exactly() {
        let mut seed = 1u64;
        let mut random = || {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 1 >> (seed >> 20 & 63)) as i64
        };
        let divisors: Vec<i64> = (3..2000).chain([i64::MAX]).chain((0..5000).map(|_| random())).collect();
        for divisor in divisors.into_iter().filter(|divisor| divisor.count_ones() > 1) {
            let Reciprocal { factor, shift } = Reciprocal::of(divisor as u64);
            let last = i64::MAX / divisor * divisor;
            for n in [0, 1, divisor - 1, divisor, last - 1, last, i64::MAX, random()]
                .into_iter()
                .flat_map(|n| [n, -n, !n])
            {
                let floor = (i128::from(n) * i128::from(factor)) >> 64 >> shift;
                assert_eq!(floor as i64 - (n >> 63), n / divisor, "{n} / {divisor}");
            }
        }
    }
}
