//! Allocation. The pinned register points to the free part of the nursery.
//!
//! The nursery has spare room past its end, so a check compares the pointer with a constant, whatever is to be
//! allocated, and covers all that follows until the next call or loop.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I64, I64X2};
use cranelift_codegen::ir::{self, InstBuilder, Value};
use mlcc_ir::{FuncId, Kind, Operand, Var};
use mlcc_runtime::abi::{ALLOCATION_BUDGET, ALWAYS_ALLOCATABLE, ARGUMENTS, NURSERY_END, Request, symbol};
use mlcc_runtime::layout::{FIELDS_OFFSET, HEADER_OFFSET, Header, PACKING_OFFSET};
use smallvec::SmallVec;

use super::{Lowering, Symbol, TRUSTED};
use crate::layouts::array_header;

/// The longest array or string that is made in line.
const MAX_INLINE_LENGTH: i64 = 256;
/// The longest array of a known length that is filled without a loop.
const MAX_UNROLLED_LENGTH: i64 = 8;

type Moved = SmallVec<[(Var, Value); 8]>;

impl Lowering<'_> {
    /// Writes the allocation pointer back.
    pub(super) fn commit_allocation(&mut self) {
        if let Some((start, used)) = self.allocation.take() {
            let top = self.add_constant(start, used.into());
            self.ins().set_pinned_reg(top);
        }
    }

    /// Ends a slow path and the fast path beside it, each with a value, and goes on from their meeting.
    fn rejoin(&mut self, slow_value: Value, moved: &Moved, fast: ir::Block, fast_value: Value) -> Value {
        let done = self.new_block(false);
        let reloaded = moved.iter().map(|root| root.1);
        self.jump(done, &[slow_value].into_iter().chain(reloaded).collect::<SmallVec<[Value; 8]>>());
        self.cursor.goto_bottom(fast);
        let unmoved = moved.iter().map(|root| self.peek(root.0));
        let args: SmallVec<[Value; 8]> = [fast_value].into_iter().chain(unmoved).collect();
        self.jump(done, &args);
        self.cursor.goto_bottom(done);
        let result = self.add_param(done, I64);
        for &(var, _) in moved {
            let value = self.add_param(done, I64);
            self.replace_value(var, value);
        }
        result
    }

    fn current_block(&self) -> ir::Block {
        self.cursor.current_block().expect("the cursor is in a block")
    }

    /// Reads the allocation pointer, and leaves for `slow` if the nursery is full.
    fn check_nursery(&mut self, slow: ir::Block) -> Value {
        self.commit_allocation();
        let top = self.ins().get_pinned_reg(I64);
        let is_full = self.compare_with(IntCC::UnsignedGreaterThanOrEqual, top, NURSERY_END as i64);
        self.leave_if(is_full, slow, &[]);
        top
    }

    /// Room for an object of a size within the budget, as the address of its header.
    fn bump(&mut self, size: usize) -> (Value, i32) {
        if self.path.budget < size {
            let slow = self.new_block(true);
            let top = self.check_nursery(slow);
            let fast = self.current_block();
            self.cursor.goto_bottom(slow);
            let moved = self.call_collecting(symbol::COLLECT, true);
            let emptied = self.ins().get_pinned_reg(I64);
            self.allocation = Some((self.rejoin(emptied, &moved, fast, top), 0));
            self.path.budget = ALLOCATION_BUDGET;
        }
        self.path.budget -= size;
        let (start, used) = self.allocation.unwrap_or_else(|| (self.ins().get_pinned_reg(I64), 0));
        self.allocation = Some((start, used + size as i32));
        (start, used)
    }

    /// Gives the address of the header, which is written.
    fn allocate(&mut self, header: Header) -> (Value, i32) {
        if header.size() > ALLOCATION_BUDGET {
            let args =
                [Operand::Word(header.0 as i64), Operand::Int(header.length() as i64), Operand::Int(0)];
            let (object, moved) = self.request(Request::Make, &args, true);
            moved.into_iter().for_each(|(var, value)| self.replace_value(var, value));
            return (object, -1);
        }
        let (base, offset) = self.bump(header.size());
        let header = self.constant(header.0 as i64);
        self.ins().store(TRUSTED, header, base, offset);
        (base, offset)
    }

    /// Fills an object from the field `first` on, and gives the pointer to it.
    fn initialize(&mut self, (base, offset): (Value, i32), first: i32, fields: &[Operand]) -> Value {
        for (index, &field) in (first..).zip(fields) {
            let value = self.bits(field);
            self.ins().store(TRUSTED, value, base, offset + 8 + 8 * index);
        }
        self.add_constant(base, i64::from(offset) + 1)
    }

    pub(super) fn allocate_block(&mut self, header: Header, fields: &[Operand]) -> Value {
        let place = self.allocate(header);
        self.initialize(place, 0, fields)
    }

    fn closure_header(&self, arity: usize, captures: &[Operand]) -> Header {
        self.plan.layouts.closure_header(arity, captures.iter().map(|&capture| self.function.kind(capture)))
    }

    pub(super) fn allocate_closure(&mut self, id: FuncId, captures: &[Operand]) -> Value {
        let (base, offset) = self.allocate(self.closure_header(self.plan.function(id).arity(), captures));
        let code = self.address_of(Symbol::Function(self.plan.closure_code(id)));
        self.ins().store(TRUSTED, code, base, offset + 8);
        self.initialize((base, offset), 1, captures)
    }

    /// A partial application of the closure that is the first capture to the others.
    pub(super) fn allocate_partial(&mut self, captures: &[Operand]) -> Value {
        let (base, offset) = self.allocate(self.closure_header(0, captures));
        let (closure, held) = (self.word(captures[0]), captures.len() - 1);
        let arity = self.ins().uload8(I64, TRUSTED, closure, PACKING_OFFSET);
        let missing = self.add_constant(arity, -(held as i64));
        self.ins().istore8(TRUSTED, missing, base, offset + 1 + PACKING_OFFSET);
        let table = self.address_of(Symbol::Runtime(symbol::PARTIAL[held - 1]));
        let entries = self.constant(6);
        let entry = self.ins().umin(missing, entries);
        let entry = self.ins().ishl_imm_u(entry, 3);
        let entry = self.ins().iadd(table, entry);
        let code = self.ins().load(I64, TRUSTED, entry, -8);
        self.ins().store(TRUSTED, code, base, offset + 8);
        self.initialize((base, offset), 1, captures)
    }

    fn request(&mut self, request: Request, args: &[Operand], keep_operands: bool) -> (Value, Moved) {
        self.commit_allocation();
        for (index, &arg) in [Operand::Word(request as i64)].iter().chain(args).enumerate() {
            let value = if let Operand::Var(var) = arg { self.peek(var) } else { self.word(arg) };
            self.store_fixed(value, ARGUMENTS + 8 * index);
        }
        let moved = self.call_collecting(symbol::REQUEST, keep_operands);
        self.path.budget = 0;
        (self.load_fixed(I64, ARGUMENTS), moved)
    }

    pub(super) fn request_now(&mut self, request: Request, args: &[Operand]) -> Value {
        let (result, moved) = self.request(request, args, false);
        moved.into_iter().for_each(|(var, value)| self.replace_value(var, value));
        result
    }

    /// Ends the fast path with its result, and makes the request on the slow one.
    fn or_request(&mut self, result: Value, slow: ir::Block, request: Request, args: &[Operand]) -> Value {
        let fast = self.current_block();
        self.cursor.goto_bottom(slow);
        let (answer, moved) = self.request(request, args, false);
        self.rejoin(answer, &moved, fast, result)
    }

    pub(super) fn can_allocate(&mut self, size: Operand) -> Value {
        self.commit_allocation();
        let (slow, bytes) = (self.new_block(true), self.word(size));
        let is_large =
            self.compare_with(IntCC::UnsignedGreaterThanOrEqual, bytes, 2 * ALWAYS_ALLOCATABLE as i64);
        self.leave_if(is_large, slow, &[]);
        let yes = self.word(Operand::Int(1));
        self.or_request(yes, slow, Request::CanAllocate, &[size])
    }

    /// Starts a short object, and gives its address and the slow path. The operands are read first, so that
    /// both paths have them.
    fn begin_sized(&mut self, header: Header, length: Operand, others: &[Operand]) -> (Value, ir::Block) {
        others.iter().filter_map(|operand| operand.var()).for_each(|var| _ = self.read(var));
        let (slow, length) = (self.new_block(true), self.word(length));
        let start = self.check_nursery(slow);
        let is_long = self.compare_with(IntCC::UnsignedGreaterThan, length, 2 * MAX_INLINE_LENGTH);
        self.leave_if(is_long, slow, &[]);
        let header = self.ins().bor_imm_s(length, header.0 as i64);
        self.ins().store(TRUSTED, header, start, 0);
        (start, slow)
    }

    /// Writes an array's elements 16 bytes at a time, with what `pair` gives for each offset, and perhaps a
    /// little more. Gives the pointer to it.
    fn finish_array(
        &mut self,
        start: Value,
        length: Operand,
        pair: impl FnOnce(&mut Self, Value) -> Value,
    ) -> Value {
        let (length, zero) = (self.word(length), self.constant(0));
        let size = self.ins().ishl_imm_u(length, 2);
        let end = self.ins().iadd(start, size);
        let end = self.add_constant(end, 8);
        self.ins().set_pinned_reg(end);
        let body = self.new_block(false);
        self.jump(body, &[zero]);
        self.cursor.goto_bottom(body);
        let offset = self.add_param(body, I64);
        let (pair, address) = (pair(self, offset), self.ins().iadd(start, offset));
        self.ins().store(TRUSTED, pair, address, 8);
        let offset = self.add_constant(offset, 16);
        let more = self.ins().icmp(IntCC::UnsignedLessThan, offset, size);
        self.leave_if(more, body, &[offset]);
        self.add_constant(start, 1)
    }

    pub(super) fn make_array(&mut self, kind: Kind, length: Operand, element: Operand) -> Value {
        if let Operand::Int(length @ 1..=MAX_UNROLLED_LENGTH) = length {
            return self.allocate_block(array_header(kind, length as usize), &vec![element; length as usize]);
        }
        let header = array_header(kind, 0);
        let (start, slow) = self.begin_sized(header, length, &[element]);
        let bits = self.word(element);
        let pair = self.ins().splat(I64X2, bits);
        let array = self.finish_array(start, length, |_, _| pair);
        let array =
            self.or_request(array, slow, Request::Make, &[Operand::Word(header.0 as i64), length, element]);
        self.unless_empty(array)
    }

    /// The new array, or the program's one empty array.
    fn unless_empty(&mut self, array: Value) -> Value {
        let length = self.ins().uload32(TRUSTED, array, HEADER_OFFSET);
        let empty = self.word(Operand::Static(self.plan.program.empty_array));
        self.ins().select(length, array, empty)
    }

    pub(super) fn sub_array(
        &mut self,
        kind: Kind,
        source: Operand,
        first: Operand,
        length: Operand,
    ) -> Value {
        let header = array_header(kind, 0);
        let (start, slow) = self.begin_sized(header, length, &[source, first]);
        let (base, displacement) = self.element_address(source, first);
        let array = self.finish_array(start, length, |this, offset| {
            let address = this.ins().iadd(base, offset);
            this.ins().load(I64X2, TRUSTED, address, displacement)
        });
        let array = self.or_request(
            array,
            slow,
            Request::Sub,
            &[Operand::Word(header.0 as i64), length, source, first],
        );
        self.unless_empty(array)
    }

    pub(super) fn create_bytes(&mut self, length: Operand) -> Value {
        if let Operand::Int(length @ 0..=MAX_INLINE_LENGTH) = length {
            let place = self.allocate(Header::string(length as usize));
            return self.initialize(place, length as i32 / 8, &[Operand::Int(0)]);
        }
        let (start, slow) = self.begin_sized(Header::string(0), length, &[]);
        let (count, zero) = (self.untagged(length), self.constant(0));
        let whole_words = self.ins().band_imm_s(count, -8);
        let last = self.ins().iadd(start, whole_words);
        self.ins().store(TRUSTED, zero, last, 1 + FIELDS_OFFSET);
        let end = self.add_constant(last, 16);
        self.ins().set_pinned_reg(end);
        let bytes = self.add_constant(start, 1);
        self.or_request(bytes, slow, Request::Bytes, &[length])
    }
}
