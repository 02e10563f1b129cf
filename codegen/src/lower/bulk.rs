//! Operations on ranges of arrays and strings: copying, filling and equality.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I8X16, I16, I32, I64, I64X2};
use cranelift_codegen::ir::{InstBuilder, Value};
use mlcc_ir::{Kind, Operand, Static};
use mlcc_runtime::layout::FIELDS_OFFSET;
use smallvec::SmallVec;

use super::memory::Address;
use super::{Lowering, TRUSTED};

/// Copies and comparisons of a constant size up to this are unrolled.
const MAX_UNROLLED: i64 = 64;

impl Lowering<'_> {
    fn size_of_elements(&mut self, length: Operand) -> Value {
        let length = self.word(length);
        self.ins().ishl_imm_u(length, 2)
    }

    pub(super) fn blit_array(&mut self, kind: Kind, args: &[Operand]) {
        let (from, to) = (self.element_address(args[0], args[1]), self.element_address(args[2], args[3]));
        match args[4] {
            Operand::Int(length @ 0..=8) if kind != Kind::Value => {
                self.copy_unrolled(from, to, 8 * length as i32)
            }
            length => {
                let args = [self.flatten(to), self.flatten(from), self.size_of_elements(length)];
                self.call_runtime(if kind == Kind::Value { "mlcc_blit_values" } else { "memmove" }, &args);
            }
        }
    }

    pub(super) fn fill_array(&mut self, kind: Kind, args: &[Operand]) {
        let to = self.element_address(args[0], args[1]);
        let args = [self.flatten(to), self.word(args[3]), self.size_of_elements(args[2])];
        self.call_runtime(if kind == Kind::Value { "mlcc_fill_values" } else { "mlcc_fill_words" }, &args);
    }

    pub(super) fn blit_bytes(&mut self, args: &[Operand]) {
        let (from, to) = (self.byte_address(args[0], args[1]), self.byte_address(args[2], args[3]));
        if let Operand::Int(size @ 0..=MAX_UNROLLED) = args[4] {
            return self.copy_unrolled(from, to, size as i32);
        }
        let size = self.untagged(args[4]);
        // A new string is soon read, and wide loads would wait for the narrow stores that filled it.
        if args[2].var().is_some_and(|target| self.new_strings.contains(target)) {
            return self.copy_long(from, to, size);
        }
        self.commit_allocation();
        let (long, done) = (self.new_block(false), self.new_block(false));
        let is_long = self.compare_with(IntCC::UnsignedGreaterThan, size, 16);
        self.leave_if(is_long, long, &[]);
        self.copy_short(from, to, size);
        self.jump(done, &[]);
        self.cursor.goto_bottom(long);
        self.copy_long(from, to, size);
        self.jump(done, &[]);
        self.cursor.goto_bottom(done);
    }

    fn copy_long(&mut self, from: Address, to: Address, size: Value) {
        let args = [self.flatten(to), self.flatten(from), size];
        self.call_runtime("memmove", &args);
    }

    /// Copies up to 16 bytes with no branch on their number. The bytes after them are written back as they
    /// were; memory is mapped for that far past any object.
    fn copy_short(&mut self, from: Address, to: Address, size: Value) {
        let positions = self.cursor.func.dfg.constants.insert((0..16).collect());
        let (positions, size) = (self.ins().vconst(I8X16, positions), self.ins().ireduce(I8, size));
        let sizes = self.ins().splat(I8X16, size);
        let copied = self.ins().icmp(IntCC::SignedGreaterThan, sizes, positions);
        let [new, old] = [from, to].map(|(base, offset)| self.ins().load(I8X16, TRUSTED, base, offset));
        let merged = self.ins().bitselect(copied, new, old);
        self.ins().store(TRUSTED, merged, to.0, to.1);
    }

    pub(super) fn fill_bytes(&mut self, args: &[Operand]) {
        let to = self.byte_address(args[0], args[1]);
        let args = [self.flatten(to), self.untagged(args[3]), self.untagged(args[2])];
        self.call_runtime("memset", &args);
    }

    /// In pieces of one width, of which the last may overlap the others. All are read before any is written.
    fn copy_unrolled(&mut self, from: Address, to: Address, size: i32) {
        let Some(ty) = [I64X2, I64, I32, I16, I8].into_iter().find(|ty| ty.bytes() as i32 <= size) else {
            return;
        };
        let width = ty.bytes() as i32;
        let offsets = (0..size).step_by(width as usize).map(|offset| offset.min(size - width));
        let pieces: SmallVec<[(i32, Value); 4]> =
            offsets.map(|offset| (offset, self.ins().load(ty, TRUSTED, from.0, from.1 + offset))).collect();
        for (offset, piece) in pieces {
            self.ins().store(TRUSTED, piece, to.0, to.1 + offset);
        }
    }

    fn static_length(&self, operand: Operand) -> Option<i64> {
        let Operand::Static(id) = operand else { return None };
        let Static::Bytes(bytes) = &self.plan.program.statics[id] else { return None };
        Some(bytes.len() as i64).filter(|&length| length <= MAX_UNROLLED)
    }

    /// Strings of one length have the same padding, so whole words are compared.
    pub(super) fn bytes_equal(&mut self, left: Operand, right: Operand) -> Value {
        self.commit_allocation();
        let (left, right) = if self.static_length(left).is_some() { (right, left) } else { (left, right) };
        let known = self.static_length(right);
        let (a, b, length) = (self.word(left), self.word(right), self.length(left));
        let other_length = match known {
            Some(length) => self.word(Operand::Int(length)),
            None => self.length(right),
        };
        // The parameter is zero if the strings are equal.
        let done = self.new_block(false);
        let mut difference = self.ins().bxor(length, other_length);
        self.leave_if(difference, done, &[difference]);
        if let Some(length) = known {
            for offset in (0..length as i32).step_by(8) {
                let next = self.word_difference(a, b, FIELDS_OFFSET + offset);
                difference = if offset == 0 { next } else { self.ins().bor(difference, next) };
            }
        } else {
            let (body, start) = (self.new_block(false), self.constant(0));
            // Of a string and itself, the first word is enough.
            let (same, length) = (self.ins().icmp(IntCC::Equal, a, b), self.ins().ushr_imm_u(length, 1));
            let length = self.ins().select(same, start, length);
            self.jump(body, &[start]);
            self.cursor.goto_bottom(body);
            let offset = self.add_param(body, I64);
            let (a, b) = (self.ins().iadd(a, offset), self.ins().iadd(b, offset));
            difference = self.word_difference(a, b, FIELDS_OFFSET);
            self.leave_if(difference, done, &[difference]);
            let offset = self.add_constant(offset, 8);
            let more = self.ins().icmp(IntCC::UnsignedLessThan, offset, length);
            self.leave_if(more, body, &[offset]);
        }
        self.jump(done, &[difference]);
        self.cursor.goto_bottom(done);
        let difference = self.add_param(done, I64);
        let test = self.compare_with(IntCC::Equal, difference, 0);
        self.tag_test(test)
    }

    fn word_difference(&mut self, a: Value, b: Value, offset: i32) -> Value {
        let [a, b] = [a, b].map(|base| self.ins().load(I64, TRUSTED, base, offset));
        self.ins().bxor(a, b)
    }
}
