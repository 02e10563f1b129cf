//! Arithmetic. An `int32` is the high half of a word, and a `nativeint` is a word in a block.

use mlcc_ir::{self as ir, Arith, FloatArith, Foreign, Kind, Op, Operand, Shape, Tag, Test, Unary};
use mlcc_typeck::primitive::{CFunction, CType, FloatOp, IntegerOp, Primitive, Width};

use super::Typed;
use crate::context::Mono;

const HALF: Operand = Operand::Int(32);
const HIGH_HALF: Operand = Operand::Word(-1 << 32);

impl Mono<'_> {
    pub(super) fn int(&mut self, op: Arith, a: Operand, b: Operand) -> Operand {
        let args = [a, b].map(|arg| self.out.coerce(arg, Kind::Int));
        self.out.emit(Op::Int(op), &args, Kind::Int)
    }

    pub(super) fn word(&mut self, op: Arith, a: Operand, b: Operand) -> Operand {
        self.out.emit(Op::Word(op), &[a, b], Kind::Word)
    }

    pub(super) fn unary(&mut self, op: Unary, a: Operand, kind: Kind) -> Operand {
        self.out.emit(Op::Unary(op), &[a], kind)
    }

    /// The word that holds an integer wider or narrower than `int`.
    fn stored_word(&mut self, width: Width, value: Operand) -> Operand {
        match width {
            Width::Native => self.out.load(value, 0, Kind::Word),
            _ => self.out.coerce(value, Kind::Word),
        }
    }

    /// An integer, sign-extended to 64 bits.
    pub(super) fn word_of(&mut self, width: Width, value: Operand) -> Operand {
        if width == Width::Int {
            let value = self.out.coerce(value, Kind::Int);
            return self.unary(Unary::WordOfInt, value, Kind::Word);
        }
        let word = self.stored_word(width, value);
        if width == Width::Int32 { self.word(Arith::ShiftRight, word, HALF) } else { word }
    }

    /// The low bits of a word, as an integer.
    pub(super) fn of_word(&mut self, width: Width, word: Operand) -> Operand {
        match width {
            Width::Int => self.unary(Unary::IntOfWord, word, Kind::Int),
            Width::Int32 => self.word(Arith::ShiftLeft, word, HALF),
            Width::Int64 => word,
            Width::Native => self.out.alloc(Shape::immutable(Tag::Native), &[word]),
        }
    }

    fn check_divisor(&mut self, divisor: Operand) {
        if !matches!(divisor, Operand::Int(n) | Operand::Word(n) if n != 0) {
            let exception = Operand::Static(self.predefined_exception("Division_by_zero"));
            let nonzero = self.out.test(Test::NotEqual, divisor, crate::emit::zero(self.out.kind(divisor)));
            let raiser = self.out.raiser(exception);
            self.out.require(nonzero, raiser);
        }
    }

    pub(super) fn integer(&mut self, width: Width, op: IntegerOp, a: Operand, b: Operand) -> Operand {
        let shifts =
            matches!(op, IntegerOp::ShiftLeft | IntegerOp::ShiftRight | IntegerOp::ShiftRightLogical);
        let (a, b, zero, one) = match width {
            Width::Int => (a, b, Operand::Int(0), Operand::Int(1)),
            _ => {
                let b = if shifts { self.out.coerce(b, Kind::Int) } else { self.stored_word(width, b) };
                let one = Operand::Word(if width == Width::Int32 { 1 << 32 } else { 1 });
                (self.stored_word(width, a), b, Operand::Word(0), one)
            }
        };
        let (op, a, b) = match op {
            IntegerOp::ByteSwap => return self.byte_swap(width, a),
            IntegerOp::LeadingZeros => return self.unary(Unary::LeadingZeros, a, Kind::Int),
            IntegerOp::Neg
                if let Operand::Int(n) = a
                    && n != -1 << 62 =>
            {
                return Operand::Int(-n);
            }
            IntegerOp::Neg => (Arith::Sub, zero, a),
            IntegerOp::Succ => (Arith::Add, a, one),
            IntegerOp::Pred => (Arith::Sub, a, one),
            IntegerOp::Add => (Arith::Add, a, b),
            IntegerOp::Sub => (Arith::Sub, a, b),
            IntegerOp::Mul => (Arith::Mul, a, b),
            IntegerOp::Div => (Arith::Div, a, b),
            IntegerOp::Rem => (Arith::Rem, a, b),
            IntegerOp::And => (Arith::And, a, b),
            IntegerOp::Or => (Arith::Or, a, b),
            IntegerOp::Xor => (Arith::Xor, a, b),
            IntegerOp::ShiftLeft => (Arith::ShiftLeft, a, b),
            IntegerOp::ShiftRight => (Arith::ShiftRight, a, b),
            IntegerOp::ShiftRightLogical => (Arith::ShiftRightLogical, a, b),
            IntegerOp::MulHigh => (Arith::MulHigh, a, b),
        };
        if matches!(op, Arith::Div | Arith::Rem) {
            self.check_divisor(b);
        }
        match width {
            Width::Int => self.int(op, a, b),
            Width::Int32 => self.high_half(op, a, b),
            Width::Int64 | Width::Native => {
                let word = self.word(op, a, b);
                self.of_word(width, word)
            }
        }
    }

    fn high_half(&mut self, op: Arith, a: Operand, b: Operand) -> Operand {
        let mut low = |word| match word {
            Operand::Word(n) => Operand::Word(n >> 32),
            _ => self.word(Arith::ShiftRight, word, HALF),
        };
        let (a, b, adjust) = match op {
            Arith::Mul => (a, low(b), None),
            Arith::Div | Arith::Rem => (low(a), low(b), Some((Arith::ShiftLeft, HALF))),
            Arith::ShiftRight | Arith::ShiftRightLogical => (a, b, Some((Arith::And, HIGH_HALF))),
            _ => (a, b, None),
        };
        let result = self.word(op, a, b);
        adjust.map_or(result, |(op, operand)| self.word(op, result, operand))
    }

    fn byte_swap(&mut self, width: Width, stored: Operand) -> Operand {
        let word = if width == Width::Int { self.word_of(width, stored) } else { stored };
        let mut swapped = self.unary(Unary::ByteSwap, word, Kind::Word);
        if width == Width::Int {
            swapped = self.word(Arith::ShiftRightLogical, swapped, Operand::Int(48));
        }
        self.of_word(width, swapped)
    }

    pub(super) fn float(&mut self, op: FloatOp, a: Operand, b: Operand) -> Operand {
        let a = self.out.coerce(a, Kind::Float);
        let op = match op {
            FloatOp::Neg => return self.unary(Unary::FloatNeg, a, Kind::Float),
            FloatOp::Abs => return self.unary(Unary::FloatAbs, a, Kind::Float),
            FloatOp::Sqrt => return self.unary(Unary::FloatSqrt, a, Kind::Float),
            FloatOp::Floor => return self.unary(Unary::FloatFloor, a, Kind::Float),
            FloatOp::Ceil => return self.unary(Unary::FloatCeil, a, Kind::Float),
            FloatOp::Trunc => return self.unary(Unary::FloatTrunc, a, Kind::Float),
            FloatOp::Add => FloatArith::Add,
            FloatOp::Sub => FloatArith::Sub,
            FloatOp::Mul => FloatArith::Mul,
            FloatOp::Div => FloatArith::Div,
        };
        let b = self.out.coerce(b, Kind::Float);
        self.out.emit(Op::Float(op), &[a, b], Kind::Float)
    }

    pub(super) fn float_conversion(&mut self, primitive: &Primitive, value: Operand) -> Operand {
        let (to_float, width, op) = match *primitive {
            Primitive::FloatOfInteger(width) => (true, width, Unary::FloatOfWord),
            Primitive::FloatOfBits(Width::Int32) => (true, Width::Int32, Unary::FloatOfSingleBits),
            Primitive::FloatOfBits(width) => (true, width, Unary::FloatOfBits),
            Primitive::BitsOfFloat(Width::Int32) => (false, Width::Int32, Unary::SingleBitsOfFloat),
            Primitive::BitsOfFloat(width) => (false, width, Unary::BitsOfFloat),
            Primitive::IntegerOfFloat(width) => (false, width, Unary::WordOfFloat),
            _ => unreachable!("a conversion to or from a float"),
        };
        if to_float {
            let word = self.word_of(width, value);
            return self.unary(op, word, Kind::Float);
        }
        let float = self.out.coerce(value, Kind::Float);
        let word = self.unary(op, float, Kind::Word);
        self.of_word(width, word)
    }

    pub(super) fn c_call(&mut self, function: &CFunction, args: &[Typed]) -> Operand {
        let (mut params, mut operands) = (Vec::new(), Vec::new());
        let mut args = args.iter().map(|arg| arg.0);
        for &param in &function.params {
            let arg = args.next().unwrap_or(Operand::Int(0));
            let Some(passed) = c_type(param) else { continue };
            params.push(passed);
            operands.push(match c_width(param) {
                Some(width) => self.word_of(width, arg),
                None if param == CType::Double => self.out.coerce(arg, Kind::Float),
                None => self.out.coerce(arg, Kind::Value),
            });
            match param {
                CType::Bytes => operands.push(Operand::Int(0)),
                CType::BytesAt => operands.extend(args.next()),
                _ => {}
            }
        }
        let result = c_type(function.result).unwrap_or(ir::CType::Void);
        let kind = match result {
            ir::CType::Word => Kind::Word,
            ir::CType::Double => Kind::Float,
            _ => Kind::Int,
        };
        let foreign = self.out.foreign(Foreign { symbol: function.symbol.clone(), params, result });
        let value = self.out.emit(Op::Foreign(foreign), &operands, kind);
        c_width(function.result).map_or(value, |width| self.of_word(width, value))
    }
}

fn c_type(ty: CType) -> Option<ir::CType> {
    Some(match ty {
        CType::Int => ir::CType::Int,
        CType::Long => ir::CType::Long,
        CType::Int32 | CType::Int64 | CType::Native => ir::CType::Word,
        CType::Double => ir::CType::Double,
        CType::Bytes | CType::BytesAt => ir::CType::BytesAt,
        CType::Void => return None,
    })
}

fn c_width(ty: CType) -> Option<Width> {
    match ty {
        CType::Int32 => Some(Width::Int32),
        CType::Int64 => Some(Width::Int64),
        CType::Native => Some(Width::Native),
        _ => None,
    }
}
