//! The contents of a few mutable places, as last read or written.

use mlcc_ir::{Effect, Op, Operand};

const CAPACITY: usize = 12;

/// The load that reads a place, with its object and its index or offset.
pub type Place = (Op, Operand, Operand);

#[derive(Clone, Default)]
pub struct Memory(Vec<(Place, Operand)>);

pub fn place(op: Op, args: &[Operand]) -> Option<Place> {
    match op {
        Op::Load { index, mutable: true, .. } | Op::Store { index } => {
            Some((Op::Load { index, mutable: true, varied: false }, args[0], Operand::Int(0)))
        }
        Op::ArrayGet | Op::ArraySet => Some((Op::ArrayGet, args[0], args[1])),
        Op::BytesGet { .. } => Some((op, args[0], args[1])),
        _ => None,
    }
}

impl Memory {
    pub fn read(&self, place: Place) -> Option<Operand> {
        self.0.iter().find(|entry| entry.0 == place).map(|entry| entry.1)
    }

    pub fn note(&mut self, place: Place, value: Operand) {
        if self.0.len() == CAPACITY {
            self.0.remove(0);
        }
        self.0.push((place, value));
    }

    pub fn intersect(&mut self, other: &Memory) {
        self.0.retain(|entry| other.0.contains(entry));
    }

    /// Accounts for an instruction's writes.
    pub fn apply(&mut self, op: Op, args: &[Operand]) {
        if let (Op::Store { .. } | Op::ArraySet, Some(written), Some(&value)) =
            (op, place(op, args), args.last())
        {
            self.0.retain(|entry| !may_overlap(entry.0, written));
            self.note(written, value);
        } else if matches!(op, Op::BytesSet { .. } | Op::BytesBlit | Op::BytesFill) {
            self.0.retain(|entry| !matches!(entry.0.0, Op::BytesGet { .. }));
        } else if op.effect() == Effect::Writes && !matches!(op, Op::SetGlobal(_)) {
            self.0.clear();
        }
    }
}

fn may_overlap(a: Place, b: Place) -> bool {
    let differ = |a: Operand, b: Operand| a != b && a.var().is_none() && b.var().is_none();
    a.0 == b.0 && !differ(a.1, b.1) && !differ(a.2, b.2)
}
