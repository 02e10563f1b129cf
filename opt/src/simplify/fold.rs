//! Simplifies one instruction, given what is known of its operands.

use mlcc_ir::Operand::{Int, Word};
use mlcc_ir::*;

use super::constant::{evaluate, wrap};
use super::{Simplifier, memory};
use crate::context::Content;
use crate::edit::{constant_kind, constructs, filler, projection};
use crate::range::Range;

impl Simplifier<'_, '_> {
    /// Whether the instruction treats an integer as an object, which no running code does.
    pub(super) fn is_impossible(&self, op: Op, args: &[Operand]) -> bool {
        let reads_object = matches!(op, Op::Load { .. } | Op::Capture { .. } | Op::Tag | Op::Store { .. });
        reads_object && matches!(args[0], Int(_))
    }

    /// An instruction with no result.
    pub(super) fn perform(&mut self, op: Op, args: Operands) {
        if let Op::SetGlobal(global) = op {
            self.context.globals[global] = match (args[0], self.length(args[0])) {
                (Operand::Var(_), Some(Int(length))) => Content::Length(length),
                (Operand::Var(_), _) => Content::Unknown,
                (constant, _) => Content::Constant(constant),
            };
        }
        self.memory.apply(op, &args);
        self.out.push(op, args, None);
    }

    /// The value of an instruction, which is emitted only if need be.
    pub(super) fn value(&mut self, op: Op, args: &[Operand], kind: Kind) -> Operand {
        let known = evaluate(op, args).or_else(|| self.rewrite(op, args, kind));
        if let Some(value) = known.filter(|&value| self.out.function.kind(value).agrees_with(kind)) {
            return self.out.resolve(value);
        }
        let (effect, place) = (op.effect(), memory::place(op, args));
        let earlier = match place {
            Some(place) => self.memory.read(place),
            None if effect <= Effect::Guarded => self.out.lookup(op, args),
            None => None,
        };
        if let Some(value) = earlier.filter(|&value| self.out.function.kind(value).agrees_with(kind)) {
            return self.out.resolve(value);
        }
        let range = self.range_of(op, args);
        if let Some(int) = range.single() {
            return Int(int);
        }
        self.memory.apply(op, args);
        let kind = if range == Range::ANY { kind } else { Kind::Int };
        let value = self.out.push(op, args.into(), Some((kind, range))).unwrap_or(Int(0));
        match place {
            Some(place) => self.memory.note(place, value),
            None if effect <= Effect::Guarded => self.out.remember(op, args, value),
            None => {}
        }
        value
    }

    fn range_of(&self, op: Op, args: &[Operand]) -> Range {
        let range = |index: usize| self.out.range(args[index]);
        match op {
            Op::Int(arith) => range(0).arith(arith, range(1)),
            Op::Select => range(1).hull(range(2)),
            Op::Unary(Unary::IntOfWord) => match self.out.definition(args[0]) {
                Some((Op::Word(Arith::ShiftRightLogical), &[_, Int(count @ 2..63)])) => {
                    Range::new(0, (u64::MAX >> count) as i64)
                }
                Some((Op::Word(Arith::And), &[_, Word(mask)])) if Range::NATURAL.contains(mask) => {
                    Range::new(0, mask)
                }
                _ => Range::ANY,
            },
            _ => Range::of(op),
        }
    }

    /// How an object was made, and from what.
    pub(super) fn object(&self, operand: Operand) -> Option<(Op, &[Operand])> {
        match operand {
            Operand::Static(_) => self.context.static_object(operand),
            _ => self.out.definition(operand).filter(|(op, _)| {
                op.effect() == Effect::Allocates && !matches!(op, Op::Runtime(_) | Op::Placeholder)
            }),
        }
    }

    fn string(&self, operand: Operand) -> Option<&[u8]> {
        let Operand::Static(id) = operand else { return None };
        if let Static::Bytes(bytes) = &self.context.program.statics[id] { Some(bytes) } else { None }
    }

    fn length(&self, operand: Operand) -> Option<Operand> {
        if let Some(bytes) = self.string(operand) {
            return Some(Int(bytes.len() as i64));
        }
        match self.object(operand).or(self.out.definition(operand))? {
            (Op::ArrayOf(_), elements) => Some(Int(elements.len() as i64)),
            (Op::ArrayCreate(_) | Op::ArrayMake(_) | Op::BytesCreate, args) => args.first().copied(),
            (Op::ArraySub(_), args) => Some(args[2]),
            (Op::GetGlobal(global), _) => match self.context.globals[global] {
                Content::Length(length) => Some(Int(length)),
                _ => None,
            },
            _ => None,
        }
    }

    fn field(&self, op: Op, object: Operand) -> Option<Operand> {
        let (maker, fields) = self.object(object)?;
        let field = *fields.get(projection(op)? as usize)?;
        match (op, maker) {
            // A 0 in a mutable block may be a hole, filled in before the block is seen as immutable.
            (Op::Load { .. }, Op::Alloc(shape)) => {
                (!shape.mutable || field != filler(constant_kind(field))).then_some(field)
            }
            (Op::Capture { .. }, Op::Closure(_)) => Some(field),
            _ => None,
        }
    }

    fn rewrite(&mut self, op: Op, args: &[Operand], kind: Kind) -> Option<Operand> {
        match op {
            Op::Int(arith) => self.int_arith(arith, args[0], args[1]),
            Op::Word(arith) => self.word_arith(arith, args[0], args[1]),
            Op::IntTest(test) => self.int_test(test, args[0], args[1]),
            Op::Unary(unary) => match (unary, self.out.definition(args[0])?) {
                (Unary::IntOfWord, (Op::Unary(Unary::WordOfInt), inner))
                | (Unary::FloatOfBits, (Op::Unary(Unary::BitsOfFloat), inner))
                | (Unary::BitsOfFloat, (Op::Unary(Unary::FloatOfBits), inner)) => Some(inner[0]),
                _ => None,
            },
            Op::Float(FloatArith::Div) => {
                let Operand::Float(bits) = args[1] else { return None };
                let inverse = 1.0 / f64::from_bits(bits);
                let exact = bits << 12 == 0 && inverse.is_normal();
                exact.then(|| {
                    self.value(
                        Op::Float(FloatArith::Mul),
                        &[args[0], Operand::Float(inverse.to_bits())],
                        kind,
                    )
                })
            }
            Op::Select => match *args {
                [Int(test), yes, no] => Some(if test != 0 { yes } else { no }),
                [_, yes, no] if yes == no => Some(yes),
                [test, Int(1), Int(0)] => Some(test),
                [test, Int(0), Int(1)] => Some(self.value(Op::Int(Arith::Xor), &[test, Int(1)], Kind::Int)),
                _ => None,
            },
            Op::Alloc(_) | Op::Closure(_) if constructs(op) && args.iter().all(|arg| arg.var().is_none()) => {
                Some(self.context.intern(match op {
                    Op::Alloc(shape) => Static::Block(shape, args.to_vec()),
                    Op::Closure(function) => Static::Closure(function, args.to_vec()),
                    _ => return None,
                }))
            }
            Op::Load { .. } | Op::Capture { .. } => self.field(op, args[0]),
            Op::IsInt if self.out.function.kind(args[0]) == Kind::Int => Some(Int(1)),
            Op::IsInt => self.object(args[0]).map(|_| Int(0)),
            Op::Tag | Op::Packing | Op::IsClosureOf(_) => match (op, self.object(args[0])?.0) {
                (Op::Tag, Op::Alloc(Shape { tag: Tag::Data(tag), .. })) => Some(Int(tag.into())),
                (Op::Packing, Op::Alloc(shape)) => Some(Int(shape.packing.into())),
                (Op::IsClosureOf(asked), Op::Closure(made)) => Some(Int((asked == made).into())),
                _ => None,
            },
            Op::GetGlobal(global) => match self.context.globals[global] {
                Content::Constant(value) if constant_kind(value).agrees_with(kind) => Some(value),
                _ => None,
            },
            Op::ArrayLength | Op::BytesLength => {
                let length = self.length(args[0])?;
                self.out.narrow(length, Range::LENGTH);
                Some(length)
            }
            Op::BytesGet { bits: 8 } => {
                let Int(offset) = args[1] else { return None };
                Some(Int((*self.string(args[0])?.get(usize::try_from(offset).ok()?)?).into()))
            }
            Op::BytesEqual => Some(Int((self.string(args[0])? == self.string(args[1])?).into())),
            Op::BytesCompare => Some(Int(self.string(args[0])?.cmp(self.string(args[1])?) as i64)),
            _ => None,
        }
    }

    fn int(&mut self, arith: Arith, a: Operand, b: Operand) -> Option<Operand> {
        Some(self.value(Op::Int(arith), &[a, b], Kind::Int))
    }

    pub(super) fn test(&mut self, test: Test, a: Operand, b: Operand) -> Operand {
        self.value(Op::IntTest(test), &[a, b], Kind::Int)
    }

    fn int_arith(&mut self, arith: Arith, a: Operand, b: Operand) -> Option<Operand> {
        use Arith::*;
        let (range_a, range_b) = (self.out.range(a), self.out.range(b));
        let natural = range_a.low >= 0 && range_b.low >= 0;
        let inner = match self.out.definition(a) {
            Some((op, &[x, y])) => Some((op, x, y)),
            _ => None,
        };
        let power = |c: i64| c > 0 && c & (c - 1) == 0;
        match (arith, a, b, inner) {
            (Add | Mul | And | Or | Xor, Int(_), Operand::Var(_), _) => self.int(arith, b, a),
            (Add | Sub | Or | Xor | ShiftLeft | ShiftRight | ShiftRightLogical, _, Int(0), _) => Some(a),
            (Mul | Div | DivPositive, _, Int(1), _) | (And, _, Int(-1), _) => Some(a),
            (Sub | Xor, ..) if a == b => Some(Int(0)),
            (And | Or, ..) if a == b => Some(a),
            (Sub, _, Int(c), _) => self.int(Add, a, Int(wrap(-c))),
            (Sub, _, _, Some((Op::Int(Add), x, y))) if x == b => Some(y),
            (Add | Mul | And | Xor, _, Int(c), Some((op, x, Int(d)))) if op == Op::Int(arith) => {
                self.int(arith, x, evaluate(op, &[Int(c), Int(d)])?)
            }
            (And, _, Int(mask), _) if power(mask + 1) && range_a.low >= 0 && range_a.high <= mask => Some(a),
            (Xor, _, Int(1), Some((Op::IntTest(test), x, y))) => match test {
                Test::Equal => Some(self.test(Test::NotEqual, x, y)),
                Test::NotEqual => Some(self.test(Test::Equal, x, y)),
                Test::Less => Some(self.test(Test::LessEqual, y, x)),
                Test::LessEqual => Some(self.test(Test::Less, y, x)),
                Test::Below => None,
            },
            (Div, ..) if natural => self.int(DivPositive, a, b),
            (Rem, ..) if natural => self.int(RemPositive, a, b),
            (DivPositive, _, Int(c), _) if power(c) => {
                self.int(ShiftRight, a, Int(c.trailing_zeros().into()))
            }
            (RemPositive, _, Int(c), _) if power(c) => self.int(And, a, Int(c - 1)),
            (RemPositive, ..) if range_a.high < range_b.low => Some(a),
            _ => None,
        }
    }

    fn word_arith(&mut self, arith: Arith, a: Operand, b: Operand) -> Option<Operand> {
        use Arith::*;
        match (arith, a, b) {
            (Add | Mul | And | Or | Xor, Word(_), Operand::Var(_)) => {
                Some(self.value(Op::Word(arith), &[b, a], Kind::Word))
            }
            (Add | Sub | Or | Xor, _, Word(0)) | (Mul | Div, _, Word(1)) | (And, _, Word(-1)) => Some(a),
            (ShiftLeft | ShiftRight | ShiftRightLogical, _, Int(0)) => Some(a),
            _ => None,
        }
    }

    fn int_test(&mut self, test: Test, a: Operand, b: Operand) -> Option<Operand> {
        let (range_a, range_b) = (self.out.range(a), self.out.range(b));
        let truth = |holds: bool| Some(Int(holds.into()));
        if a == b {
            return truth(matches!(test, Test::Equal | Test::LessEqual));
        }
        if let Some(holds) = range_a.decide(test, range_b) {
            return truth(holds);
        }
        let earlier = |test, a, b| self.out.lookup(Op::IntTest(test), &[a, b]);
        match test {
            Test::Equal | Test::NotEqual => self.equality(test, a, b),
            Test::LessEqual => {
                earlier(Test::Less, b, a).filter(|t| t.var().is_none()).map(|t| Int((t == Int(0)).into()))
            }
            Test::Below if range_a.low >= 0 => earlier(Test::Less, a, b).filter(|&less| less == Int(1)),
            _ => None,
        }
    }

    fn equality(&mut self, test: Test, a: Operand, b: Operand) -> Option<Operand> {
        let is_solid = |operand| matches!(operand, Int(_)) || self.object(operand).is_some();
        let has_identity = |operand| matches!(operand, Int(_) | Operand::Var(_)) || !self.is_shared(operand);
        let may_be_empty = |operand| {
            matches!(self.object(operand), Some((Op::ArrayCreate(_) | Op::ArrayMake(_) | Op::ArraySub(_), _)))
        };
        if is_solid(a)
            && is_solid(b)
            && !(may_be_empty(a) && may_be_empty(b))
            && (has_identity(a) || has_identity(b))
        {
            return Some(Int((test == Test::NotEqual).into()));
        }
        match (a, b, self.out.definition(a)) {
            (Int(_) | Operand::Static(_), Operand::Var(_), _) => Some(self.test(test, b, a)),
            (_, Int(bit @ (0 | 1)), _) if self.out.range(a) == Range::BOOLEAN => {
                self.int(Arith::Xor, a, Int(bit ^ i64::from(test == Test::Equal)))
            }
            (_, Int(0), Some((Op::Int(Arith::Rem), &[x, Int(c)]))) if c > 0 && c & (c - 1) == 0 => {
                let low_bits = self.int(Arith::And, x, Int(c - 1))?;
                Some(self.test(test, low_bits, b))
            }
            _ => None,
        }
    }

    /// Whether a static object might come to share its address with an equal one.
    fn is_shared(&self, operand: Operand) -> bool {
        self.object(operand).is_some_and(|(op, _)| constructs(op) || !matches!(op, Op::Alloc(_)))
    }
}
