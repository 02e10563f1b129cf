//! Hands each operation to the module that lowers it, and lowers the calls to C.

use cranelift_codegen::ir::types::{F64, I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};
use mlcc_ir::{CType, ForeignId, Instr, Kind, Op, Operand, Service, Shape, Tag};
use mlcc_runtime::abi::Request;
use mlcc_runtime::layout::{FIELDS_OFFSET, PACKING_OFFSET, TAG_OFFSET};
use smallvec::SmallVec;

use super::{Lowering, Symbol};
use crate::convention::machine_type;
use crate::layouts::array_header;

impl Lowering<'_> {
    pub(super) fn lower_instr(&mut self, instr: &Instr) {
        let Some(result) = instr.result else { return self.effect(instr.op, &instr.args) };
        if let Op::GetGlobal(global) = instr.op {
            return self.define_global(result, self.plan.addresses.globals[global]);
        }
        let value = self.compute(instr.op, &instr.args, self.function.vars[result]);
        self.define(result, value);
        if matches!(instr.op, Op::Alloc(_) | Op::Closure(_)) && self.allocation.is_some() {
            self.note_young(result);
        } else if instr.op == Op::BytesCreate {
            self.new_strings.insert(result);
        }
    }

    fn compute(&mut self, op: Op, args: &[Operand], kind: Kind) -> Value {
        let function = self.function;
        let (ty, kinds) = (machine_type(kind), args.iter().map(|&arg| function.kind(arg)));
        match op {
            Op::Int(arith) => self.integer_arith(arith, args[0], args[1], true),
            Op::Word(arith) => self.integer_arith(arith, args[0], args[1], false),
            Op::IntTest(test) | Op::WordTest(test) => self.integer_test(test, args[0], args[1]),
            Op::FloatTest(test) => self.float_test(test, args[0], args[1]),
            Op::Float(arith) => self.float_arith(arith, args[0], args[1]),
            Op::Unary(unary) => self.unary(unary, args[0]),
            Op::Select => {
                let [yes, no] = [args[1], args[2]].map(|arg| self.operand_as(arg, ty));
                let test = self.condition(args[0], true);
                self.ins().select(test, yes, no)
            }
            Op::Opaque => self.operand_as(args[0], ty),
            Op::IsInt => self.is_int(args[0]),
            Op::IsClosureOf(id) => self.is_closure_of(args[0], id),
            Op::HashMix => self.hash_mix(args[0], args[1]),
            Op::HashFinish => self.hash_finish(args[0]),

            Op::Alloc(shape) => self.allocate_block(self.plan.layouts.block_header(shape, kinds), args),
            Op::Placeholder => {
                self.allocate_block(self.plan.layouts.block_header(Shape::mutable(Tag::Data(0)), kinds), args)
            }
            Op::ArrayOf(element) => self.allocate_block(array_header(element, args.len()), args),
            Op::Closure(id) if self.plan.is_stub(id) => self.allocate_partial(args),
            Op::Closure(id) => self.allocate_closure(id, args),
            Op::ArrayCreate(element) => self.make_array(element, args[0], Operand::Int(0)),
            Op::ArrayMake(element) => self.make_array(element, args[0], args[1]),
            Op::ArraySub(element) => self.sub_array(element, args[0], args[1], args[2]),
            Op::BytesCreate => self.create_bytes(args[0]),

            Op::Load { index, .. } => self.load_element(ty, args[0], Operand::Int(index.into())),
            Op::Capture { index, .. } => self.load_element(ty, args[0], Operand::Int(i64::from(index) + 1)),
            Op::ArrayGet => self.load_element(ty, args[0], args[1]),
            Op::Tag => self.header_byte(args[0], TAG_OFFSET),
            Op::Packing => self.header_byte(args[0], PACKING_OFFSET),
            Op::ArrayLength | Op::BytesLength => self.length(args[0]),
            Op::BytesGet { bits } => {
                let address = self.byte_address(args[0], args[1]);
                self.load_bits(bits, address)
            }
            Op::Peek { bits } => {
                let address = self.untagged(args[0]);
                self.load_bits(bits, (address, 0))
            }

            Op::BytesEqual => self.bytes_equal(args[0], args[1]),
            Op::BytesCompare => self.call_with("mlcc_bytes_compare", args),
            Op::HashBytes => self.call_with("mlcc_hash_bytes", args),
            Op::Runtime(service) => self.service(service, args),
            Op::Foreign(id) => self.foreign(id, args),
            _ => unreachable!("{op:?} has no result"),
        }
    }

    fn effect(&mut self, op: Op, args: &[Operand]) {
        match op {
            Op::Store { index } => self.store_element(args[0], Operand::Int(index.into()), args[1]),
            Op::ArraySet => self.store_element(args[0], args[1], args[2]),
            Op::SetGlobal(global) => self.set_global(global, args[0]),
            Op::Patch { .. } => _ = self.call_with("mlcc_patch", args),
            Op::BytesSet { bits } => {
                let address = self.byte_address(args[0], args[1]);
                self.store_bits(bits, address, args[2]);
            }
            Op::Poke { bits } => {
                let address = self.untagged(args[0]);
                self.store_bits(bits, (address, 0), args[1]);
            }
            Op::ArrayBlit(element) => self.blit_array(element, args),
            Op::ArrayFill(element) => self.fill_array(element, args),
            Op::BytesBlit => self.blit_bytes(args),
            Op::BytesFill => self.fill_bytes(args),
            _ => unreachable!("{op:?} has a result"),
        }
    }

    fn call_with(&mut self, name: &'static str, args: &[Operand]) -> Value {
        let args: SmallVec<[Value; 4]> = args.iter().map(|&arg| self.word(arg)).collect();
        self.call_runtime(name, &args)
    }

    fn service(&mut self, service: Service, args: &[Operand]) -> Value {
        match service {
            Service::Compare => self.call_with("mlcc_compare", args),
            Service::Hash => self.call_with("mlcc_hash", args),
            Service::ObjTag => self.call_with("mlcc_obj_tag", args),
            Service::ObjSize => self.call_with("mlcc_obj_size", args),
            Service::ObjSetField => self.call_with("mlcc_obj_set_field", args),
            Service::FreshId => self.call_with("mlcc_fresh_id", args),
            Service::Argv => self.call_with("mlcc_argv", args),
            Service::ObjField => self.request_now(Request::ObjField, args),
            Service::ObjDup => self.request_now(Request::ObjDup, args),
            Service::ObjBlock => self.request_now(Request::ObjBlock, args),
            Service::Collect => self.request_now(Request::Collect, args),
            Service::GcCounter => self.request_now(Request::GcCounter, args),
            Service::CanAllocate => self.can_allocate(args[0]),
        }
    }

    fn foreign(&mut self, id: ForeignId, args: &[Operand]) -> Value {
        let foreign = &self.plan.program.foreigns[id];
        let mut args = args.iter().copied();
        let mut next = || args.next().expect("a foreign call has all its arguments");
        let mut values = SmallVec::<[Value; 6]>::new();
        for param in &foreign.params {
            values.push(match param {
                CType::Int | CType::Long => self.untagged(next()),
                CType::Word => self.word(next()),
                CType::Double => self.operand_as(next(), F64),
                CType::BytesAt => {
                    let (bytes, offset) = (self.word(next()), self.untagged(next()));
                    let address = self.ins().iadd(bytes, offset);
                    self.add_constant(address, FIELDS_OFFSET.into())
                }
                CType::Void => continue,
            });
        }
        let ty = match foreign.result {
            CType::Double => F64,
            CType::Int => I32,
            _ => I64,
        };
        let result = self.call_c(Symbol::Foreign(id), &values, ty);
        match foreign.result {
            CType::Int => {
                let long = self.ins().sextend(I64, result);
                self.tag(long)
            }
            CType::Long => self.tag(result),
            CType::Void => self.constant(0),
            _ => result,
        }
    }
}
