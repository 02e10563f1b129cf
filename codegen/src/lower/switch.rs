//! Switches: jump tables where the cases are dense, and a binary search elsewhere.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I32;
use cranelift_codegen::ir::{self, InstBuilder, JumpTableData, Value};
use mlcc_ir::{Edge, Operand};
use rustc_hash::FxHashMap;

use super::{Lowering, Origin};

/// Fewer ranges than this are tested one by one.
const MIN_TABLE: usize = 5;
/// A table may have this many entries for each range.
const MAX_SPARSENESS: i128 = 16;

/// The numbers from `low` to `high` go to `block`.
#[derive(Clone, Copy)]
struct Range {
    low: i64,
    high: i64,
    block: ir::Block,
}

#[derive(Clone, Copy)]
struct Subject {
    value: Value,
    /// 1 if the value is tagged.
    shift: u32,
    /// `None` if some case always applies.
    default: Option<ir::Block>,
}

impl Lowering<'_> {
    pub(super) fn switch(&mut self, on: Operand, cases: &[(i64, Edge)], default: &Edge) {
        let mut targets: Vec<(&Edge, ir::Block)> = Vec::new();
        let mut blocks = FxHashMap::default();
        let mut target = |this: &mut Self, edge| {
            *blocks.entry(edge).or_insert_with(|| {
                targets.push((edge, this.edge_block(edge)));
                targets[targets.len() - 1].1
            })
        };
        let mut ranges: Vec<Range> = Vec::new();
        for (number, edge) in cases.iter().filter(|case| case.1 != *default) {
            let block = target(self, edge);
            match ranges.last_mut() {
                Some(last) if last.block == block && last.high + 1 == *number => last.high = *number,
                _ => ranges.push(Range { low: *number, high: *number, block }),
            }
        }
        let default = (ranges.is_empty() || !self.is_impossible(default)).then(|| target(self, default));
        let value = self.word(on);
        let subject = match self.origins[value] {
            Origin::Narrow(value) => Subject { value, shift: 0, default },
            _ => Subject { value, shift: 1, default },
        };
        self.search(subject, &ranges);
        targets.into_iter().for_each(|(edge, block)| self.take_edge_in(block, edge));
    }

    fn search(&mut self, subject: Subject, ranges: &[Range]) {
        let (Some(first), Some(last)) = (ranges.first(), ranges.last()) else {
            return self.jump(subject.default.expect("a switch has a target"), &[]);
        };
        let width = i128::from(last.high) - i128::from(first.low) + 1;
        if ranges.len() < MIN_TABLE {
            self.test_each(subject, ranges);
        } else if width <= MAX_SPARSENESS * ranges.len() as i128 {
            self.jump_table(subject, ranges, first.low, width as usize);
        } else {
            let (lower, upper) = ranges.split_at(ranges.len() / 2);
            let above = self.new_block(false);
            let test = self.compare_with(
                IntCC::SignedGreaterThanOrEqual,
                subject.value,
                upper[0].low << subject.shift,
            );
            self.leave_if(test, above, &[]);
            self.search(subject, lower);
            self.cursor.goto_bottom(above);
            self.search(subject, upper);
        }
    }

    fn test_each(&mut self, subject: Subject, ranges: &[Range]) {
        let (tested, otherwise) = match subject.default {
            Some(default) => (ranges, default),
            None => (&ranges[..ranges.len() - 1], ranges[ranges.len() - 1].block),
        };
        for range in tested {
            let test = if range.low == range.high {
                self.compare_with(IntCC::Equal, subject.value, range.low << subject.shift)
            } else {
                let offset = self.add_constant(subject.value, (range.low << subject.shift).wrapping_neg());
                self.compare_with(
                    IntCC::UnsignedLessThanOrEqual,
                    offset,
                    (range.high - range.low) << subject.shift,
                )
            };
            self.leave_if(test, range.block, &[]);
        }
        self.jump(otherwise, &[]);
    }

    fn jump_table(&mut self, subject: Subject, ranges: &[Range], low: i64, width: usize) {
        let otherwise = subject.default.unwrap_or(ranges[0].block);
        let mut index = self.add_constant(subject.value, (low << subject.shift).wrapping_neg());
        // Polishing removes Cranelift's own check, which is of 32 bits only, and slower.
        if subject.default.is_some() {
            let outside =
                self.compare_with(IntCC::UnsignedGreaterThanOrEqual, index, (width as i64) << subject.shift);
            self.leave_if(outside, otherwise, &[]);
        }
        index = self.ins().ireduce(I32, index);
        if subject.shift == 1 {
            index = self.ins().ushr_imm_u(index, 1);
        }
        let mut blocks = vec![otherwise; width];
        for range in ranges {
            blocks[(range.low - low) as usize..=(range.high - low) as usize].fill(range.block);
        }
        let function = &mut *self.cursor.func;
        let entries: Vec<ir::BlockCall> =
            blocks.iter().map(|&block| function.dfg.block_call(block, &[])).collect();
        let otherwise = function.dfg.block_call(otherwise, &[]);
        let table = function.create_jump_table(JumpTableData::new(otherwise, &entries));
        self.ins().br_table(index, table);
    }
}
