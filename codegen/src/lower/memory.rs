//! Loads and stores, and the write barrier.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use mlcc_ir::{GlobalId, Kind, Operand, Var};
use mlcc_runtime::abi::{BARRIER_FIELD, YOUNG_END, symbol};
use mlcc_runtime::layout::{FIELDS_OFFSET, HEADER_OFFSET};

use super::{Lowering, Origin, TRUSTED};

/// A base and an offset. It points into an object, so it must not be kept across a collection.
pub type Address = (Value, i32);

/// How many fresh objects are remembered as such.
const MAX_YOUNG: usize = 4;

impl Lowering<'_> {
    fn constant_offset(&mut self, object: Operand, index: Operand, scale: i64) -> Option<Address> {
        let Operand::Int(index @ 0..0x100_0000) = index else { return None };
        Some((self.word(object), FIELDS_OFFSET + (index * scale) as i32))
    }

    pub(super) fn element_address(&mut self, array: Operand, index: Operand) -> Address {
        self.constant_offset(array, index, 8).unwrap_or_else(|| {
            let (array, index) = (self.word(array), self.word(index));
            let offset = match self.origins[index] {
                Origin::Narrow(number) => self.ins().ishl_imm_u(number, 3),
                _ => self.ins().ishl_imm_u(index, 2),
            };
            (self.ins().iadd(array, offset), FIELDS_OFFSET)
        })
    }

    pub(super) fn byte_address(&mut self, bytes: Operand, index: Operand) -> Address {
        self.constant_offset(bytes, index, 1).unwrap_or_else(|| {
            let (bytes, offset) = (self.word(bytes), self.untagged(index));
            (self.ins().iadd(bytes, offset), FIELDS_OFFSET)
        })
    }

    pub(super) fn flatten(&mut self, (base, offset): Address) -> Value {
        self.add_constant(base, offset.into())
    }

    /// The address of a field of a static object.
    fn fixed_address(&self, object: Operand, index: Operand) -> Option<usize> {
        let (Operand::Static(_), Operand::Int(index @ 0..0x100_0000)) = (object, index) else { return None };
        Some((self.plan.addresses.bits(object)? + i64::from(FIELDS_OFFSET) + 8 * index) as usize)
    }

    pub(super) fn load_element(&mut self, ty: Type, array: Operand, index: Operand) -> Value {
        if let Some(address) = self.fixed_address(array, index) {
            return self.load_fixed(ty, address);
        }
        let (base, offset) = self.element_address(array, index);
        self.ins().load(ty, TRUSTED, base, offset)
    }

    pub(super) fn header_byte(&mut self, object: Operand, offset: i32) -> Value {
        let object = self.word(object);
        self.load_bits(8, (object, offset))
    }

    pub(super) fn length(&mut self, object: Operand) -> Value {
        let object = self.word(object);
        self.ins().uload32(TRUSTED, object, HEADER_OFFSET)
    }

    pub(super) fn load_bits(&mut self, bits: u8, (base, offset): Address) -> Value {
        let number = match bits {
            8 => self.ins().uload8(I64, TRUSTED, base, offset),
            16 => self.ins().uload16(I64, TRUSTED, base, offset),
            32 => self.ins().uload32(TRUSTED, base, offset),
            _ => return self.ins().load(I64, TRUSTED, base, offset),
        };
        self.tag_narrow(number)
    }

    pub(super) fn store_bits(&mut self, bits: u8, (base, offset): Address, operand: Operand) {
        let value = if bits == 64 { self.word(operand) } else { self.untagged(operand) };
        match bits {
            8 => self.ins().istore8(TRUSTED, value, base, offset),
            16 => self.ins().istore16(TRUSTED, value, base, offset),
            32 => self.ins().istore32(TRUSTED, value, base, offset),
            _ => self.ins().store(TRUSTED, value, base, offset),
        };
    }

    pub(super) fn note_young(&mut self, var: Var) {
        self.path.young.truncate(MAX_YOUNG - 1);
        self.path.young.insert(0, var);
    }

    fn is_known_young(&self, operand: Operand) -> bool {
        operand.var().is_some_and(|var| self.path.young.contains(&var))
    }

    fn may_be_young(&self, operand: Operand) -> bool {
        operand.var().is_some_and(|var| self.function.vars[var] == Kind::Value)
    }

    pub(super) fn store_element(&mut self, array: Operand, index: Operand, element: Operand) {
        let (value, fixed) = (self.bits(element), self.fixed_address(array, index));
        let address = fixed.is_none().then(|| self.element_address(array, index));
        if self.may_be_young(element) && !self.is_known_young(array) {
            let owner = array.var().map(|var| self.read(var));
            self.barrier(owner, (!self.is_known_young(element)).then_some(value), |this| match address {
                Some(address) => this.flatten(address),
                None => this.constant(fixed.unwrap_or(0) as i64),
            });
        } else if self.may_be_young(element) {
            // The owner may be reachable already, and a stack overflow would leave the element unallocated.
            self.commit_allocation();
        }
        match address {
            Some((base, offset)) => _ = self.ins().store(TRUSTED, value, base, offset),
            None => self.store_fixed(value, fixed.unwrap_or(0)),
        }
    }

    pub(super) fn set_global(&mut self, global: GlobalId, operand: Operand) {
        let (value, address) = (self.bits(operand), self.plan.addresses.globals[global]);
        if self.may_be_young(operand) && self.plan.program.globals[global].kind == Kind::Value {
            // It happens once, and an entry too many does no harm.
            let field = self.constant(address as i64);
            self.commit_allocation();
            self.remember(field);
        }
        self.store_fixed(value, address);
    }

    fn remember(&mut self, field: Value) {
        self.store_fixed(field, BARRIER_FIELD);
        self.call_preserving(symbol::REMEMBER);
    }

    /// Precedes a store. There is no `owner` if it is known to be old, and no `value` if that is known young.
    fn barrier(
        &mut self,
        owner: Option<Value>,
        value: Option<Value>,
        field: impl FnOnce(&mut Self) -> Value,
    ) {
        self.commit_allocation();
        if owner.is_none() && value.is_none() {
            let field = field(self);
            return self.remember(field);
        }
        let (record, done) = (self.new_block(true), self.new_block(false));
        let mut needed =
            owner.map(|owner| self.compare_with(IntCC::UnsignedGreaterThanOrEqual, owner, YOUNG_END as i64));
        if let Some(value) = value {
            if let Some(owner_is_old) = needed {
                let next = self.new_block(false);
                self.ins().brif(owner_is_old, next, &[], done, &[]);
                self.cursor.goto_bottom(next);
            }
            // The rotation sends integers to the top of the range.
            let address = self.add_constant(value, -1);
            let rotated = self.ins().rotr_imm_u(address, 1);
            needed = Some(self.compare_with(IntCC::UnsignedLessThan, rotated, YOUNG_END as i64 / 2));
        }
        self.ins().brif(needed.expect("there is an owner or a value"), record, &[], done, &[]);
        self.cursor.goto_bottom(record);
        let field = field(self);
        self.remember(field);
        self.jump(done, &[]);
        self.cursor.goto_bottom(done);
    }
}
