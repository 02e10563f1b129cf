//! Structural comparison, as code for each type. What is `Opaque` goes to the runtime, which reads headers.

use mlcc_ir::{Arith, BlockId, FUNCTIONAL, Kind, Op, Operand, Service, Test, UNORDERED};
use mlcc_typeck::primitive::Comparison;

use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::types::{Layout, Ty, TyKind, TyTable};

/// How many comparisons one data type gets. A non-regular type would need them without end.
const MAX_COMPARERS: usize = 64;

/// In each mode the answer is 0 for equal values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Equal,
    /// -1, 1, or `UNORDERED` at a NaN.
    Partial,
    /// -1 or 1.
    Total,
}

/// Two values of one type, and the block that takes the answer if they differ.
#[derive(Clone, Copy)]
struct Pair {
    a: Operand,
    b: Operand,
    mode: Mode,
    differ: BlockId,
}

impl Mono<'_> {
    pub(super) fn comparison(&mut self, comparison: Comparison, ty: Ty, a: Operand, b: Operand) -> Operand {
        use Comparison as C;
        let equality = matches!(comparison, C::Equal | C::NotEqual);
        let constant = matches!(a, Operand::Int(_)) || matches!(b, Operand::Int(_));
        let kind = self.tys.kind(ty);
        let (a, b) = if kind != Kind::Value || (equality && constant) {
            (self.out.coerce(a, kind), self.out.coerce(b, kind))
        } else {
            let answer = self.answer(ty, a, b, if equality { Mode::Equal } else { Mode::Partial });
            match comparison {
                C::Greater => return self.out.test(Test::Equal, answer, Operand::Int(1)),
                C::GreaterEqual => return self.out.test(Test::Below, answer, Operand::Int(UNORDERED)),
                _ => (answer, Operand::Int(0)),
            }
        };
        match comparison {
            C::Equal => self.out.test(Test::Equal, a, b),
            C::NotEqual => self.out.test(Test::NotEqual, a, b),
            C::Less => self.out.test(Test::Less, a, b),
            C::LessEqual => self.out.test(Test::LessEqual, a, b),
            C::Greater => self.out.test(Test::Less, b, a),
            C::GreaterEqual => self.out.test(Test::LessEqual, b, a),
        }
    }

    pub(super) fn total_order(&mut self, ty: Ty, a: Operand, b: Operand) -> Operand {
        self.answer(ty, a, b, Mode::Total)
    }

    fn answer(&mut self, ty: Ty, a: Operand, b: Operand, mode: Mode) -> Operand {
        let differ = self.out.block(&[Kind::Int]);
        self.compare_last(ty, Pair { a, b, mode, differ }, Dest::Jump(differ));
        self.out.arrive(differ)
    }

    /// Gives the answer for the last pair that is left to compare.
    fn compare_last(&mut self, ty: Ty, pair: Pair, dest: Dest) {
        if let Some(comparer) = self.comparer(ty, pair.mode) {
            self.out.call(comparer, &[pair.a, pair.b], Some(dest));
        } else if ty == Ty::STRING && pair.mode != Mode::Equal {
            let answer = self.out.emit(Op::BytesCompare, &[pair.a, pair.b], Kind::Int);
            self.out.give(answer, dest);
        } else {
            self.compare(ty, pair);
            self.out.give(Operand::Int(0), dest);
        }
    }

    /// Goes on if the values are equal.
    fn compare(&mut self, ty: Ty, pair: Pair) {
        let Pair { a, b, mode, .. } = pair;
        let answer = match (self.tys.kind(ty), self.tys.get(ty)) {
            (kind @ (Kind::Int | Kind::Word | Kind::Float), _) => {
                let (a, b) = (self.out.coerce(a, kind), self.out.coerce(b, kind));
                return self.compare_numbers(Pair { a, b, ..pair });
            }
            (_, TyKind::Native) => {
                let (a, b) = (self.out.load(a, 0, Kind::Word), self.out.load(b, 0, Kind::Word));
                return self.compare_numbers(Pair { a, b, ..pair });
            }
            (_, TyKind::String) if mode == Mode::Equal => {
                let equal = self.out.emit(Op::BytesEqual, &[a, b], Kind::Int);
                return self.unless(equal, Operand::Int(1), pair);
            }
            (_, TyKind::String) => self.out.emit(Op::BytesCompare, &[a, b], Kind::Int),
            _ => match self.comparer(ty, mode) {
                Some(comparer) => self.out.call(comparer, &[a, b], None),
                None => self.compare_opaque(pair),
            },
        };
        let equal = self.out.test(Test::Equal, answer, Operand::Int(0));
        self.unless(equal, answer, pair);
    }

    /// Goes on if the test holds, and gives this answer if not.
    fn unless(&mut self, test: Operand, answer: Operand, pair: Pair) {
        let otherwise = self.out.when(test);
        let next = self.out.at;
        self.out.switch_to(otherwise);
        self.out.jump(pair.differ, &[answer]);
        self.out.at = next;
    }

    /// Two immediates, which is what a widened `int` or most polymorphic variants are, need no call.
    fn compare_opaque(&mut self, pair: Pair) -> Operand {
        let (join, headers) = (self.out.block(&[Kind::Int]), self.out.block(&[]));
        for value in [pair.a, pair.b] {
            let immediate = self.out.emit(Op::IsInt, &[value], Kind::Int);
            self.out.require(immediate, headers);
        }
        self.compare_numbers(Pair { differ: join, ..pair });
        self.out.jump(join, &[Operand::Int(0)]);
        self.out.switch_to(headers);
        let answer = self.compare_by_headers(pair);
        self.out.jump(join, &[answer]);
        self.out.arrive(join)
    }

    fn compare_by_headers(&mut self, Pair { a, b, mode, .. }: Pair) -> Operand {
        let total = Operand::Int(i64::from(mode == Mode::Total));
        let answer = self.out.emit(Op::Runtime(Service::Compare), &[a, b, total], Kind::Int);
        let exception = self.invalid_argument("compare: functional value");
        let (raiser, data) =
            (self.out.raiser(exception), self.out.test(Test::NotEqual, answer, Operand::Int(FUNCTIONAL)));
        self.out.require(data, raiser);
        answer
    }

    fn compare_numbers(&mut self, pair: Pair) {
        let Pair { a, b, mode, differ } = pair;
        let equal = self.out.test(Test::Equal, a, b);
        if mode == Mode::Equal {
            return self.unless(equal, Operand::Int(1), pair);
        }
        let (next, unequal) = (self.out.block(&[]), self.out.block(&[]));
        self.out.branch(equal, next, unequal);
        self.out.switch_to(unequal);
        let answer_if = |mono: &mut Self, test, x, y, answer| {
            let holds = mono.out.test(test, x, y);
            let otherwise = mono.out.when(holds);
            mono.out.jump(differ, &[Operand::Int(answer)]);
            mono.out.switch_to(otherwise);
        };
        answer_if(self, Test::Less, a, b, -1);
        match (self.out.kind(a), mode) {
            (Kind::Float, Mode::Partial) => {
                answer_if(self, Test::Less, b, a, 1);
                self.out.jump(differ, &[Operand::Int(UNORDERED)]);
            }
            // A NaN is equal to itself, and less than every number.
            (Kind::Float, _) => {
                answer_if(self, Test::Equal, a, a, 1);
                answer_if(self, Test::Equal, b, b, -1);
                self.out.jump(next, &[]);
            }
            _ => self.out.jump(differ, &[Operand::Int(1)]),
        }
        self.out.switch_to(next);
    }

    /// The function that compares a structured type, if it gets one. A boxed program may have cast anything
    /// to anything, so there only headers are trusted.
    fn comparer(&mut self, ty: Ty, mode: Mode) -> Option<Known> {
        if let Some(&known) = self.generated.comparers.get(&(ty, mode)) {
            return Some(known);
        }
        if self.boxed() || self.tys.kind(ty) != Kind::Value || self.tys.size(ty) > TyTable::MAX_SIZE {
            return None;
        }
        let layout = match *self.tys.get(ty) {
            TyKind::Array(element) => Err(element),
            TyKind::Data(data, _) if self.generated.comparers_of.get(&data) >= Some(&MAX_COMPARERS) => {
                return None;
            }
            _ => Ok(self.layout(ty)?),
        };
        if let TyKind::Data(data, _) = *self.tys.get(ty) {
            *self.generated.comparers_of.entry(data).or_default() += 1;
        }
        let name =
            format!("{}<{}>", if mode == Mode::Equal { "equal" } else { "compare" }, self.tys.show(ty));
        let comparer = self.out.declare(name, &[Kind::Value, Kind::Value], Kind::Int);
        self.generated.comparers.insert((ty, mode), comparer);
        self.define(comparer, move |mono, args| {
            let pair = Pair { a: args[0], b: args[1], mode, differ: mono.out.block(&[Kind::Int]) };
            match layout {
                Ok(layout) => mono.compare_blocks(&layout, pair),
                Err(element) => mono.compare_arrays(element, pair),
            }
            let answer = mono.out.arrive(pair.differ);
            mono.out.give(answer, Dest::Return);
        });
        Some(comparer)
    }

    /// Only `compare` may take physically equal values for equal: `=` must find a NaN or a function in them.
    fn skip_identical(&mut self, pair: Pair) {
        if pair.mode == Mode::Total {
            let distinct = self.out.test(Test::NotEqual, pair.a, pair.b);
            self.unless(distinct, Operand::Int(0), pair);
        }
    }

    fn compare_blocks(&mut self, layout: &Layout, pair: Pair) {
        let Pair { a, b, .. } = pair;
        let shortcut_matters = |&field: &Ty| self.tys.kind(field) == Kind::Value && field != Ty::STRING;
        if layout.blocks.iter().flat_map(|block| &block.fields).any(shortcut_matters) {
            self.skip_identical(pair);
        }
        if layout.constants > 0 {
            self.compare_constants(pair);
        }
        let mut tag = Operand::Int(0);
        if layout.blocks.len() > 1 {
            let tags = [a, b].map(|block| self.out.emit(Op::Tag, &[block], Kind::Int));
            self.compare_numbers(Pair { a: tags[0], b: tags[1], ..pair });
            tag = tags[0];
        }
        let cases: Vec<_> = (0..layout.blocks.len() as i64).map(|tag| (tag, self.out.block(&[]))).collect();
        self.out.switch(tag, cases.clone(), None);
        for (block, (_, start)) in layout.blocks.iter().zip(cases) {
            self.out.switch_to(start);
            for (index, &field) in block.fields.iter().enumerate() {
                let load =
                    Op::Load { index: index as u32, mutable: block.mutable, varied: layout.blocks.len() > 1 };
                let [a, b] = [a, b].map(|value| self.out.emit(load, &[value], self.kind(field)));
                if index + 1 == block.fields.len() {
                    self.compare_last(field, Pair { a, b, ..pair }, Dest::Return);
                } else {
                    self.compare(field, Pair { a, b, ..pair });
                }
            }
        }
    }

    /// Answers if either value is a constant constructor, all of which come before the others.
    fn compare_constants(&mut self, pair: Pair) {
        let [first, second] = [pair.a, pair.b].map(|value| self.out.emit(Op::IsInt, &[value], Kind::Int));
        let first_is_block = self.out.when(first);
        self.unless(second, Operand::Int(-1), pair);
        self.compare_numbers(pair);
        self.out.give(Operand::Int(0), Dest::Return);
        self.out.switch_to(first_is_block);
        let both_are_blocks = self.out.when(second);
        self.out.jump(pair.differ, &[Operand::Int(1)]);
        self.out.switch_to(both_are_blocks);
    }

    fn compare_arrays(&mut self, element: Ty, pair: Pair) {
        self.skip_identical(pair);
        let arrays = [pair.a, pair.b];
        let [length, other] = arrays.map(|array| self.out.emit(Op::ArrayLength, &[array], Kind::Int));
        self.compare_numbers(Pair { a: length, b: other, ..pair });
        let head = self.out.block(&[Kind::Int]);
        self.out.jump(head, &[Operand::Int(0)]);
        let index = self.out.arrive(head);
        let more = self.out.test(Test::Less, index, length);
        self.unless(more, Operand::Int(0), pair);
        let [a, b] = arrays.map(|array| self.out.emit(Op::ArrayGet, &[array, index], self.kind(element)));
        self.compare(element, Pair { a, b, ..pair });
        let next = self.int(Arith::Add, index, Operand::Int(1));
        self.out.jump(head, &[next]);
    }
}
