//! Arrays, strings and C memory, with their bounds checks.

use mlcc_ir::{Arith, Kind, Op, Operand, Test};
use mlcc_typeck::primitive::{Bounds, Primitive, Width};

use super::Typed;
use crate::context::Mono;
use crate::emit::zero;
use crate::types::{Ty, TyKind};

impl Mono<'_> {
    pub(super) fn memory(&mut self, primitive: &Primitive, typed: &[Typed], result: Ty) -> Operand {
        use Primitive as P;
        let mut args: Vec<Operand> = typed.iter().map(|arg| arg.0).collect();
        let last = args.len() - 1;
        let (given, made) = (self.kind(self.element(typed[0].1)), self.kind(self.element(result)));
        match *primitive {
            P::ArrayLength => self.out.emit(Op::ArrayLength, &args, Kind::Int),
            P::ArrayGet(bounds) => {
                self.check_index(bounds, Op::ArrayLength, &args, 1);
                self.out.emit(Op::ArrayGet, &args, self.kind(result))
            }
            P::ArraySet(bounds) => {
                self.check_index(bounds, Op::ArrayLength, &args, 1);
                self.out.effect(Op::ArraySet, &args)
            }
            P::ArrayCreate if self.boxed() && self.tys.kind(self.element(result)).is_raw() => {
                // A program may read an array of floats that it has not filled.
                let filler = self.out.coerce(zero(self.tys.kind(self.element(result))), Kind::Value);
                self.out.emit(Op::ArrayMake(made), &[args[0], filler], Kind::Value)
            }
            P::ArrayCreate => self.out.emit(Op::ArrayCreate(made), &args, Kind::Value),
            P::ArrayMake => self.out.emit(Op::ArrayMake(self.kind(typed[1].1)), &args, Kind::Value),
            P::ArraySub => self.out.emit(Op::ArraySub(given), &args, Kind::Value),
            P::ArrayBlit => self.out.effect(Op::ArrayBlit(given), &args),
            P::ArrayFill => self.out.effect(Op::ArrayFill(self.kind(typed[last].1)), &args),
            P::ArrayClear if given != Kind::Value => Operand::Int(0),
            P::ArrayClear => {
                args.push(Operand::Int(0));
                self.out.effect(Op::ArrayFill(given), &args)
            }
            P::BytesLength => self.out.emit(Op::BytesLength, &args, Kind::Int),
            P::BytesGet(bits, bounds) => {
                self.check_index(bounds, Op::BytesLength, &args, bits / 8);
                self.load_bits(Op::BytesGet { bits }, bits, &args)
            }
            P::BytesSet(bits, bounds) => {
                self.check_index(bounds, Op::BytesLength, &args, bits / 8);
                args[last] = self.bits_to_store(bits, args[last]);
                self.out.effect(Op::BytesSet { bits }, &args)
            }
            P::BytesCreate => self.out.emit(Op::BytesCreate, &args, Kind::Value),
            P::BytesBlit => self.out.effect(Op::BytesBlit, &args),
            P::BytesFill => self.out.effect(Op::BytesFill, &args),
            P::Peek(bits) => self.load_bits(Op::Peek { bits }, bits, &args),
            P::Poke(bits) => {
                args[last] = self.bits_to_store(bits, args[last]);
                self.out.effect(Op::Poke { bits }, &args)
            }
            _ => unreachable!("{primitive:?} has no meaning"),
        }
    }

    fn element(&self, array: Ty) -> Ty {
        if let &TyKind::Array(element) = self.tys.get(array) { element } else { Ty::OPAQUE }
    }

    /// Checks that `count` elements from the index in `args[1]` lie within `args[0]`.
    fn check_index(&mut self, bounds: Bounds, length: Op, args: &[Operand], count: u8) {
        if bounds == Bounds::Unchecked {
            return;
        }
        let exception = self.invalid_argument("index out of bounds");
        let (raiser, length) = (self.out.raiser(exception), self.out.emit(length, &[args[0]], Kind::Int));
        let inside = self.out.test(Test::Below, args[1], length);
        self.out.require(inside, raiser);
        if count > 1 {
            let end = self.int(Arith::Add, args[1], Operand::Int(i64::from(count) - 1));
            let inside = self.out.test(Test::Below, end, length);
            self.out.require(inside, raiser);
        }
    }

    fn load_bits(&mut self, op: Op, bits: u8, args: &[Operand]) -> Operand {
        let value = self.out.emit(op, args, if bits == 64 { Kind::Word } else { Kind::Int });
        if bits != 32 {
            return value;
        }
        let word = self.word_of(Width::Int, value);
        self.of_word(Width::Int32, word)
    }

    fn bits_to_store(&mut self, bits: u8, value: Operand) -> Operand {
        match bits {
            64 => self.word_of(Width::Int64, value),
            32 => {
                let word = self.word_of(Width::Int32, value);
                self.of_word(Width::Int, word)
            }
            _ => value,
        }
    }
}
