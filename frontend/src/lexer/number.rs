//! Integer and float literals.

use super::{Lexer, Tok, is_name_byte};
use crate::Diagnostic;
use crate::ast::Constant;

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> Result<Tok, Diagnostic> {
        let start = self.at;
        let radix = match (self.peek(0), self.peek(1) | 0x20) {
            (b'0', b'x') => 16,
            (b'0', b'o') => 8,
            (b'0', b'b') => 2,
            _ => 10,
        };
        let radix = if (self.peek(2) as char).is_digit(radix) { radix } else { 10 };
        if radix != 10 {
            self.at += 2;
        }
        let digits = self.at;
        self.skip_digits(radix);
        let whole = self.at;
        if radix >= 10 {
            self.skip_fraction_and_exponent(radix);
        }
        let (is_float, digits) = (self.at > whole, self.ascii_from(digits));
        let suffix = self.at;
        self.skip_while(is_name_byte);
        let text = self.ascii_from(start);
        let constant = match (&self.text[suffix..self.at], is_float) {
            ([], true) => Some(Constant::Float(float(&digits.replace('_', ""), radix))),
            ([], false) => integer(digits, radix, 63).map(Constant::Int),
            (b"l", false) => integer(digits, radix, 32).map(|value| Constant::Int32(value as i32)),
            (b"L", false) => integer(digits, radix, 64).map(Constant::Int64),
            (b"n", false) => integer(digits, radix, 64).map(Constant::NativeInt),
            (&[letter @ (b'g'..=b'z' | b'G'..=b'Z')], _) => Some(Constant::Invalid(format!(
                "unknown suffix `{}` on the literal `{text}`",
                letter as char
            ))),
            _ => return Err(self.error_from(start, format!("`{text}` is not a valid literal"))),
        };
        let constant = constant.unwrap_or_else(|| {
            let ty = match self.ascii_from(suffix) {
                "l" => "int32",
                "L" => "int64",
                "n" => "nativeint",
                _ => "int",
            };
            Constant::Invalid(format!("this integer literal exceeds the range of `{ty}`"))
        });
        Ok(Tok::Constant(self.constant(constant)))
    }

    fn skip_digits(&mut self, radix: u32) {
        self.skip_while(|byte| (byte as char).is_digit(radix) || byte == b'_');
    }

    fn skip_fraction_and_exponent(&mut self, radix: u32) {
        if self.peek(0) == b'.' {
            self.at += 1;
            self.skip_digits(radix);
        }
        let sign = usize::from(matches!(self.peek(1), b'+' | b'-'));
        if self.peek(0) | 0x20 == if radix == 16 { b'p' } else { b'e' }
            && self.peek(1 + sign).is_ascii_digit()
        {
            self.at += 1 + sign;
            self.skip_digits(10);
        }
    }
}

/// The value of a literal of `bits` bits. A decimal one may be as large as `-min_int`, which
/// wraps, so that it can be negated; any other may set every bit.
fn integer(digits: &str, radix: u32, bits: u32) -> Option<i64> {
    let mut digits = digits.chars().filter_map(|digit| digit.to_digit(radix));
    let value =
        digits.try_fold(0u64, |value, digit| value.checked_mul(radix.into())?.checked_add(digit.into()))?;
    let spare = 64 - bits;
    let limit = if radix == 10 { 1 << (bits - 1) } else { u64::MAX >> spare };
    (value <= limit).then_some((value << spare) as i64 >> spare)
}

fn float(text: &str, radix: u32) -> f64 {
    if radix == 10 {
        return text.parse().expect("the lexer accepts only what Rust parses as a float");
    }
    let (digits, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
    let far = if exponent.starts_with('-') { i32::MIN } else { i32::MAX };
    let mut exponent = i64::from(exponent.parse().unwrap_or(far));
    let (mut mantissa, mut in_fraction) = (0u64, false);
    for digit in digits.chars() {
        let Some(digit) = digit.to_digit(16) else {
            in_fraction = true;
            continue;
        };
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // Digits past the 60th bit matter only to break a tie.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
        exponent -= if in_fraction { 4 } else { 0 };
    }
    scale(mantissa, exponent)
}

/// `mantissa * 2^exponent`, rounded once, to even.
fn scale(mantissa: u64, exponent: i64) -> f64 {
    let top = exponent + 63 - i64::from(mantissa.leading_zeros());
    if mantissa == 0 || top < -1075 {
        return 0.0;
    }
    if top > 1023 {
        return f64::INFINITY;
    }
    let last_place = (top - 52).max(-1074);
    let dropped = last_place - exponent;
    let wide = u128::from(mantissa);
    let kept = if dropped <= 0 {
        wide << -dropped
    } else {
        (wide + (1 << (dropped - 1)) - 1 + (wide >> dropped & 1)) >> dropped
    };
    // The implicit bit of `kept` carries into the exponent field.
    f64::from_bits((((last_place + 1074) as u64) << 52) + kept as u64)
}
