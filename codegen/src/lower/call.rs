//! Entries, calls, returns and exceptions.
//!
//! A frame has one handler record. It is linked before a call that has a handler, and stays linked until a
//! call without one or the function's exit, so a run or a loop of guarded calls pays for the link once.

use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    self, BlockArg, ExceptionTableData, ExceptionTableItem, InstBuilder, Signature, StackSlotData,
    StackSlotKind, Value,
};
use cranelift_codegen::isa::CallConv;
use mlcc_ir::{Call, Callee, Edge, FuncId, Function, Operand};
use mlcc_runtime::abi::{HANDLER, handler, symbol};
use mlcc_runtime::layout::{FIELDS_OFFSET, PACKING_OFFSET};
use smallvec::SmallVec;

use super::roots::FrameMap;
use super::{Lowering, Symbol, TRUSTED};
use crate::convention::{self, Place, Places, machine_type};
use crate::stubs;

type Values = SmallVec<[Value; 8]>;

#[derive(Clone, Copy)]
enum Target {
    Direct(ir::FuncRef),
    Indirect(ir::SigRef, Value),
}

fn parameter_places(function: &Function) -> Places {
    let types = function.params().iter().map(|&var| machine_type(function.vars[var]));
    convention::arguments(types, function.takes_closure)
}

impl Lowering<'_> {
    fn own_results(&self) -> Places {
        convention::results(
            self.function.results.iter().copied(),
            self.plan.returns_bits(Callee::Direct(self.id)),
        )
    }

    pub(super) fn enter_function(&mut self) {
        let places = parameter_places(self.function);
        let signature = convention::signature(&places, &self.own_results());
        let entry = self.new_block(false);
        let registers: Values =
            signature.params.iter().map(|param| self.add_param(entry, param.value_type)).collect();
        self.cursor.func.signature = signature;
        self.cursor.goto_bottom(entry);
        self.clear_residents();
        let values = self.receive(&places, &registers);
        self.begin_tracking();
        self.function.params().iter().zip(values).for_each(|(&var, value)| self.define(var, value));
    }

    /// Stores the operands that go through memory, and gives those for registers.
    fn send(&mut self, places: &[Place], operands: &[Operand]) -> Values {
        let mut registers = Values::new();
        for (place, &operand) in places.iter().zip(operands) {
            let value = self.operand_as(operand, place.ty);
            match place.address {
                Some(address) => self.store_fixed(value, address),
                None => registers.push(value),
            }
        }
        registers
    }

    fn receive(&mut self, places: &[Place], registers: &[Value]) -> Values {
        let mut registers = registers.iter().copied();
        let fetch = |place: &Place| match place.address {
            Some(address) => Some(self.load_fixed(place.ty, address)),
            None => registers.next(),
        };
        places.iter().filter_map(fetch).collect()
    }

    pub(super) fn return_(&mut self, results: &[Operand]) {
        let places = self.own_results();
        if places.len() != results.len() {
            return self.trap();
        }
        self.link_handler(false);
        let registers = self.send(&places, results);
        self.ins().return_(&registers);
    }

    pub(super) fn raise(&mut self, exception: Operand) {
        self.link_handler(false);
        let exception = self.word(exception);
        let signature = convention::signature(&[Place { ty: I64, address: None }], &self.own_results());
        if self.plan.debug_info {
            let raise = self.import(Symbol::Runtime(symbol::RAISE_TRACED), signature);
            self.ins().call(raise, &[exception]);
            self.trap();
        } else {
            let raise = self.import(Symbol::Runtime(symbol::RAISE), signature);
            self.ins().return_call(raise, &[exception]);
        }
    }

    pub(super) fn call(&mut self, call: &Call) {
        let mut operands = call.args.clone();
        let places = match call.callee {
            Callee::Direct(id) => parameter_places(self.plan.function(id)),
            Callee::Closure(closure) => {
                operands.push(closure);
                convention::arguments(operands.iter().map(|_| I64), true)
            }
        };
        // Only a call that cannot run has too few.
        operands.resize(places.len(), Operand::Int(0));
        // The caller's view of the results is the one that counts: they differ only if none ever comes.
        let results = match &call.next {
            Some(next) => {
                let kinds = self.function.param_kinds(next.block);
                let kinds = kinds[..kinds.len() - next.args.len()].iter().copied();
                convention::results(kinds, self.plan.returns_bits(call.callee))
            }
            None => self.own_results(),
        };
        self.link_handler(call.handler.is_some());
        let args = self.send(&places, &operands);
        let mut signature = convention::signature(&places, &results);
        // This convention clobbers everything, and is otherwise the same up to one result.
        let is_plain = call.next.is_some() && call.handler.is_none() && signature.returns.len() <= 1;
        if is_plain {
            signature.call_conv = CallConv::Winch;
        }
        let target = self.target(call, signature);
        let Some(next) = &call.next else {
            match target {
                Target::Direct(function) => self.ins().return_call(function, &args),
                Target::Indirect(signature, code) => self.ins().return_call_indirect(signature, code, &args),
            };
            return;
        };
        let map = self.spill();
        let collects = self.plan.collects(call.callee);
        if collects {
            self.path.budget = 0;
            self.path.young.clear();
        }
        let map = collects.then_some(map);
        let registers = match is_plain {
            true => self.plain_call(target, &args, map),
            false => self.try_call(target, &args, map, call.handler.as_ref()),
        };
        let values = self.receive(&results, &registers);
        self.take_edge(next, &values);
    }

    fn target(&mut self, call: &Call, signature: Signature) -> Target {
        let closure = match call.callee {
            Callee::Direct(id) => return Target::Direct(self.import(Symbol::Function(id), signature)),
            Callee::Closure(closure) => closure,
        };
        let is_exact = self.plan.is_stub(self.id) && closure.var().as_ref() == self.function.params().last();
        let closure = self.word(closure);
        let mut code = self.ins().load(I64, TRUSTED, closure, FIELDS_OFFSET);
        if !is_exact {
            let apply = self.plan.stubs.apply[&stubs::arguments(self.function, &call.args)];
            let apply = self.address_of(Symbol::Function(apply));
            let arity = self.ins().uload8(I64, TRUSTED, closure, PACKING_OFFSET);
            let fits = self.compare_with(IntCC::Equal, arity, call.args.len() as i64);
            code = self.ins().select(fits, code, apply);
        }
        Target::Indirect(self.cursor.func.import_signature(signature), code)
    }

    pub(super) fn is_closure_of(&mut self, closure: Operand, id: FuncId) -> Value {
        let (closure, code) =
            (self.word(closure), self.address_of(Symbol::Function(self.plan.closure_code(id))));
        let own = self.ins().load(I64, TRUSTED, closure, FIELDS_OFFSET);
        let test = self.ins().icmp(IntCC::Equal, code, own);
        self.tag_test(test)
    }

    fn plain_call(&mut self, target: Target, args: &[Value], map: Option<FrameMap>) -> Values {
        let call = match target {
            Target::Direct(function) => self.ins().call(function, args),
            Target::Indirect(signature, code) => self.ins().call_indirect(signature, code, args),
        };
        map.inspect(|map| self.attach_frame_map(call, map));
        self.cursor.func.dfg.inst_results(call).into()
    }

    /// Such a call clobbers every register, whether or not it has a handler.
    fn try_call(
        &mut self,
        target: Target,
        args: &[Value],
        map: Option<FrameMap>,
        handler: Option<&Edge>,
    ) -> Values {
        let landing = handler.map(|_| self.prepare_landing());
        let signature = match target {
            Target::Direct(function) => self.cursor.func.dfg.ext_funcs[function].signature,
            Target::Indirect(signature, _) => signature,
        };
        let normal = self.new_block(false);
        let returns = self.cursor.func.dfg.signatures[signature].returns.clone();
        let registers: Values =
            returns.iter().map(|result| self.add_param(normal, result.value_type)).collect();
        let dfg = &mut self.cursor.func.dfg;
        let returned: SmallVec<[BlockArg; 4]> = (0..returns.len() as u32).map(BlockArg::TryCallRet).collect();
        let on_return = dfg.block_call(normal, &returned);
        let on_raise = landing
            .map(|block| ExceptionTableItem::Default(dfg.block_call(block, &[BlockArg::TryCallExn(0)])));
        let table = dfg.exception_tables.push(ExceptionTableData::new(signature, on_return, on_raise));
        let call = match target {
            Target::Direct(function) => self.ins().try_call(function, args, table),
            Target::Indirect(_, code) => self.ins().try_call_indirect(code, args, table),
        };
        map.inspect(|map| self.attach_frame_map(call, map));

        if let Some((landing, handler)) = landing.zip(handler) {
            let exception = self.add_param(landing, I64);
            self.cursor.goto_bottom(landing);
            self.take_edge(handler, &[exception]);
        }
        self.cursor.goto_bottom(normal);
        registers
    }

    /// Points the record to the handler of the call that is to end the block, and gives a block for it.
    fn prepare_landing(&mut self) -> ir::Block {
        // Cranelift does not let an instruction name the entry block.
        if self.cursor.current_block() == self.cursor.func.layout.entry_block() {
            let body = self.new_block(false);
            self.jump(body, &[]);
            self.cursor.goto_bottom(body);
        }
        let (here, record) = (self.cursor.current_block().expect("the cursor is in a block"), self.record());
        let code = self.ins().get_exception_handler_address(I64, here, 0);
        self.ins().stack_store(I64, code, record, handler::CODE);
        self.new_block(false)
    }

    fn record(&mut self) -> ir::StackSlot {
        let data = StackSlotData::new(StackSlotKind::ExplicitSlot, handler::SIZE, 3);
        *self.handler_record.get_or_insert_with(|| self.cursor.func.create_sized_stack_slot(data))
    }

    /// Links or unlinks the frame's handler record, if it is not so already.
    pub(super) fn link_handler(&mut self, linked: bool) {
        if std::mem::replace(&mut self.path.linked, linked) == linked {
            return;
        }
        let record = self.record();
        let innermost = if linked {
            let previous = self.load_fixed(I64, HANDLER);
            self.ins().stack_store(I64, previous, record, handler::PREVIOUS);
            let frame = self.ins().get_frame_pointer(I64);
            self.ins().stack_store(I64, frame, record, handler::FRAME_POINTER);
            let stack = self.ins().get_stack_pointer(I64);
            self.ins().stack_store(I64, stack, record, handler::STACK_POINTER);
            self.ins().stack_addr(I64, record, 0)
        } else {
            self.ins().stack_load(I64, I64, record, handler::PREVIOUS)
        };
        self.store_fixed(innermost, HANDLER);
    }
}
