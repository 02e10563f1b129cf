//! `Hashtbl.hash`, as code for each type, with OCaml's results.
//!
//! OCaml walks a value breadth first, mixing in each block's header, until it has seen enough numbers and
//! strings. Here the queue exists only at compile time, and the code branches on constructors. A type that
//! would need too much code goes to the runtime.

use std::collections::VecDeque;

use mlcc_ir::{Arith, Kind, Op, Operand, Service, Test, Unary};
use mlcc_typeck::primitive::Width;

use super::Typed;
use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::types::{Ty, TyKind};

/// How many steps the code of one hash function may have.
const MAX_STEPS: usize = 64;
/// OCaml's queue is no longer than this.
const MAX_QUEUE: i64 = 256;

#[derive(Clone)]
struct Walk {
    state: Operand,
    /// Each value, or the field that holds it.
    queue: VecDeque<(Ty, Operand, Option<Op>)>,
    /// How many more numbers and strings count.
    meaningful: i64,
    /// How many more values may join the queue.
    room: i64,
}

impl Mono<'_> {
    pub(super) fn hash(
        &mut self,
        meaningful: Operand,
        total: Operand,
        seed: Operand,
        (value, ty): Typed,
    ) -> Operand {
        if let (Operand::Int(meaningful), Operand::Int(total)) = (meaningful, total)
            && let Some(hasher) = self.hasher(ty, meaningful, total)
        {
            return self.out.call(hasher, &[seed, value], None);
        }
        let value = self.out.coerce(value, Kind::Value);
        self.out.emit(Op::Runtime(Service::Hash), &[meaningful, total, seed, value], Kind::Int)
    }

    fn hasher(&mut self, ty: Ty, meaningful: i64, total: i64) -> Option<Known> {
        if let Some(&known) = self.generated.hashers.get(&(ty, meaningful, total)) {
            return known;
        }
        let room = if (0..=MAX_QUEUE).contains(&total) { total } else { MAX_QUEUE } - 1;
        let walk = move |state, value| Walk { state, queue: [(ty, value, None)].into(), meaningful, room };
        let fits =
            !self.boxed() && self.hash_cost(walk(Operand::Int(0), Operand::Int(0)), MAX_STEPS).is_some();
        let hasher = fits.then(|| {
            let name = format!("hash<{}>", self.tys.show(ty));
            let hasher = self.out.declare(name, &[Kind::Int, self.kind(ty)], Kind::Int);
            self.define(hasher, move |mono, args| {
                let state = mono.word_of(Width::Int, args[0]);
                mono.hash_walk(walk(state, args[1]));
            });
            hasher
        });
        self.generated.hashers.insert((ty, meaningful, total), hasher);
        hasher
    }

    fn is_hash_leaf(&self, ty: Ty) -> bool {
        self.tys.kind(ty) != Kind::Value || ty == Ty::STRING
    }

    /// What is left of a budget of steps after the code for a walk, if that fits.
    fn hash_cost(&mut self, mut walk: Walk, mut budget: usize) -> Option<usize> {
        while let Some((ty, ..)) = walk.next() {
            budget = budget.checked_sub(1)?;
            if self.is_hash_leaf(ty) {
                walk.meaningful -= 1;
                continue;
            }
            let layout = self.layout(ty).filter(|layout| !layout.flat)?;
            if layout.constants > 0 {
                budget = self.hash_cost(Walk { meaningful: walk.meaningful - 1, ..walk.clone() }, budget)?;
            }
            for block in &layout.blocks {
                budget = self.hash_cost(walk.entering(Operand::Int(0), &block.fields, false), budget)?;
            }
            break;
        }
        Some(budget)
    }

    fn hash_walk(&mut self, mut walk: Walk) {
        while let Some((ty, mut value, load)) = walk.next() {
            if let Some(load) = load {
                value = self.out.emit(load, &[value], self.kind(ty));
            }
            if !self.is_hash_leaf(ty) {
                return self.hash_constructors(ty, value, walk);
            }
            walk.meaningful -= 1;
            walk.state = match self.tys.kind(ty) {
                Kind::Int => self.mix_int(walk.state, value),
                Kind::Float => self.mix_float(walk.state, value),
                Kind::Word => self.mix_halves(walk.state, value),
                Kind::Value => self.out.emit(Op::HashBytes, &[walk.state, value], Kind::Word),
            };
        }
        let hash = self.out.emit(Op::HashFinish, &[walk.state], Kind::Int);
        self.out.give(hash, Dest::Return);
    }

    fn hash_constructors(&mut self, ty: Ty, value: Operand, walk: Walk) {
        let Some(layout) = self.layout(ty) else { return };
        if layout.constants > 0 {
            let immediate = self.out.emit(Op::IsInt, &[value], Kind::Int);
            let pointer = self.out.when(immediate);
            let known = matches!(self.tys.get(ty), TyKind::List(_) | TyKind::Option(_));
            let state = self.mix_int(walk.state, if known { Operand::Int(0) } else { value });
            self.hash_walk(Walk { state, meaningful: walk.meaningful - 1, ..walk.clone() });
            self.out.switch_to(pointer);
        }
        let cases: Vec<_> = (0..layout.blocks.len() as i64).map(|tag| (tag, self.out.block(&[]))).collect();
        let tag = if cases.len() > 1 { self.out.emit(Op::Tag, &[value], Kind::Int) } else { Operand::Int(0) };
        self.out.switch(tag, cases.clone(), None);
        for (block, (tag, start)) in layout.blocks.iter().zip(cases) {
            self.out.switch_to(start);
            let state = self.mix(walk.state, Operand::Word((block.fields.len() as i64) << 10 | tag));
            self.hash_walk(Walk { state, ..walk.entering(value, &block.fields, block.mutable) });
        }
    }

    fn mix(&mut self, state: Operand, data: Operand) -> Operand {
        self.out.emit(Op::HashMix, &[state, data], Kind::Word)
    }

    fn mix_halves(&mut self, state: Operand, word: Operand) -> Operand {
        let high = self.word(Arith::ShiftRightLogical, word, Operand::Int(32));
        let folded = self.word(Arith::Xor, word, high);
        self.mix(state, folded)
    }

    /// OCaml mixes the tagged form, `2n + 1`, folded so that a small negative number is its own low half.
    fn mix_int(&mut self, state: Operand, value: Operand) -> Operand {
        let word = self.word_of(Width::Int, value);
        let doubled = self.word(Arith::Add, word, word);
        let tagged = self.word(Arith::Or, doubled, Operand::Word(1));
        let [high, sign] = [32, 63].map(|count| self.word(Arith::ShiftRight, tagged, Operand::Int(count)));
        let folded = self.word(Arith::Xor, high, sign);
        let folded = self.word(Arith::Xor, folded, tagged);
        self.mix(state, folded)
    }

    /// All NaNs hash alike, and so do the two zeros.
    fn mix_float(&mut self, state: Operand, value: Operand) -> Operand {
        let mut bits = self.unary(Unary::BitsOfFloat, value, Kind::Word);
        for (test, other, normal) in
            [(Test::NotEqual, value, 0x7FF0_0000_0000_0001), (Test::Equal, Operand::Float(0), 0)]
        {
            let special = self.out.test(test, value, other);
            bits = self.out.emit(Op::Select, &[special, Operand::Word(normal), bits], Kind::Word);
        }
        let state = self.mix(state, bits);
        let high = self.word(Arith::ShiftRightLogical, bits, Operand::Int(32));
        self.mix(state, high)
    }
}

impl Walk {
    fn next(&mut self) -> Option<(Ty, Operand, Option<Op>)> {
        self.queue.pop_front().filter(|_| self.meaningful > 0)
    }

    /// The walk with the fields of a block queued.
    fn entering(&self, block: Operand, fields: &[Ty], mutable: bool) -> Walk {
        let mut walk = self.clone();
        for (&field, index) in fields.iter().zip(0..).take(self.room.max(0) as usize) {
            walk.queue.push_back((field, block, Some(Op::Load { index, mutable, varied: true })));
            walk.room -= 1;
        }
        walk
    }
}
