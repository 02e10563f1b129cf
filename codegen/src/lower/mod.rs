//! Lowers one function from the IR to Cranelift's.
//!
//! Blocks are visited in reverse postorder. Cranelift knows nothing of the collector, so the lowering itself
//! tracks whether each variable is in a register, in its stack slot or in both (see [`roots`]), and carries
//! that along each edge (see [`edges`]).

mod allocate;
mod arith;
mod bulk;
mod call;
mod divide;
mod edges;
mod flow;
mod instr;
mod liveness;
mod memory;
mod roots;
mod switch;

use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{
    self, AbiParam, ExtFuncData, ExternalName, InstBuilder, MemFlagsData, Signature, SourceLoc, Type,
    UserExternalName, Value,
};
use cranelift_codegen::isa::CallConv;
use cranelift_entity::{EntitySet, SecondaryMap};
use mlcc_ir::{BlockId, ForeignId, FuncId, Function, Location, Operand, Var};
use rustc_hash::FxHashMap;

use crate::plan::Plan;
use edges::{Arrival, Path};
use flow::Flow;
use liveness::Liveness;
use roots::Roots;

/// What code can refer to by name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Function(FuncId),
    Foreign(ForeignId),
    /// Of the runtime or the C library.
    Runtime(&'static str),
    /// A stub of the runtime that keeps every register.
    Preserving(&'static str),
}

/// What is needed to read the compiled function.
pub struct Lowered {
    /// By the index in Cranelift's names.
    pub symbols: Vec<Symbol>,
    /// By the bits of Cranelift's source locations.
    pub locations: Vec<Location>,
    /// The number of slots that are roots at every call.
    pub residents: u32,
}

/// How a tagged integer was made, where that lets a use of it be simpler.
#[derive(Clone, Copy, Default)]
enum Origin {
    #[default]
    Unknown,
    /// From an untagged number below 2^32.
    Narrow(Value),
    /// From a comparison.
    Test(Value),
    /// As the remainder of a division by a power of two, so it is zero if the masked dividend is.
    Remainder(Value, i64),
}

struct Lowering<'a> {
    plan: &'a Plan<'a>,
    id: FuncId,
    function: &'a Function,
    flow: &'a Flow,
    liveness: &'a Liveness,
    cursor: FuncCursor<'a>,
    lowered: Lowered,
    imports: FxHashMap<(Symbol, Signature), ir::FuncRef>,
    origins: SecondaryMap<Value, Origin>,
    /// The results of `BytesCreate`.
    new_strings: EntitySet<Var>,
    roots: Roots,
    arrivals: SecondaryMap<BlockId, Arrival>,
    /// The block that is being lowered.
    block: BlockId,
    path: Path,
    /// The allocation pointer as it was read, and the bytes allocated since, while it is not written back.
    allocation: Option<(Value, i32)>,
    handler_record: Option<ir::StackSlot>,
}

/// Every access is valid, as the IR guards it.
const TRUSTED: MemFlagsData = MemFlagsData::new().with_notrap();

pub fn lower(plan: &Plan, id: FuncId, output: &mut ir::Function) -> Lowered {
    let function = plan.function(id);
    let flow = Flow::new(plan, function);
    let liveness = Liveness::new(function, &flow);
    let roots = Roots::new(function, &liveness, output);
    let mut lowering = Lowering {
        plan,
        id,
        function,
        flow: &flow,
        liveness: &liveness,
        cursor: FuncCursor::new(output),
        lowered: Lowered { symbols: Vec::new(), locations: Vec::new(), residents: liveness.resident_roots },
        imports: FxHashMap::default(),
        origins: SecondaryMap::new(),
        new_strings: EntitySet::new(),
        roots,
        arrivals: SecondaryMap::new(),
        block: Function::ENTRY,
        path: Path::default(),
        allocation: None,
        handler_record: None,
    };
    for &block in &flow.cfg.order {
        lowering.block = block;
        if block == Function::ENTRY {
            lowering.enter_function();
        } else if !lowering.enter_block() {
            continue;
        }
        lowering.lower_block();
    }
    lowering.finish_frame();
    lowering.lowered
}

impl<'a> Lowering<'a> {
    fn lower_block(&mut self) {
        let block = &self.function.blocks[self.block];
        for instr in &block.instrs {
            self.roots.advance();
            self.locate(instr.location);
            self.lower_instr(instr);
        }
        self.roots.advance();
        self.locate(block.exit_location);
        self.commit_allocation();
        self.lower_exit(&block.exit);
    }

    fn locate(&mut self, location: Location) {
        if self.plan.debug_info && location.line != 0 {
            if self.lowered.locations.last() != Some(&location) {
                self.lowered.locations.push(location);
            }
            self.cursor.set_srcloc(SourceLoc::new(self.lowered.locations.len() as u32 - 1));
        }
    }

    fn ins(&mut self) -> ir::InsertBuilder<'_, &mut FuncCursor<'a>> {
        self.cursor.ins()
    }

    /// A block of Cranelift's, cold if asked or if the block being lowered is.
    fn new_block(&mut self, cold: bool) -> ir::Block {
        let block = self.cursor.func.dfg.make_block();
        let is_entry = self.cursor.func.layout.entry_block().is_none();
        self.cursor.func.layout.append_block(block);
        if !is_entry && (cold || self.flow.is_cold(self.block)) {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    fn add_param(&mut self, block: ir::Block, ty: Type) -> Value {
        self.cursor.func.dfg.append_block_param(block, ty)
    }

    fn jump(&mut self, block: ir::Block, args: &[Value]) {
        self.ins().jump(block, &block_args(args));
    }

    /// Branches to `away` if the test holds, and goes on in a new block, which Cranelift puts next.
    fn leave_if(&mut self, test: Value, away: ir::Block, args: &[Value]) {
        let next = self.new_block(false);
        self.ins().brif(test, away, &block_args(args), next, &[]);
        self.cursor.goto_bottom(next);
    }

    fn constant(&mut self, bits: i64) -> Value {
        self.ins().iconst(I64, bits)
    }

    fn type_of(&self, value: Value) -> Type {
        self.cursor.func.dfg.value_type(value)
    }

    /// The same bits at another type. Besides unknown calls, code that cannot run needs this.
    fn cast(&mut self, value: Value, ty: Type) -> Value {
        if self.type_of(value) == ty { value } else { self.ins().bitcast(ty, MemFlagsData::new(), value) }
    }

    fn operand_as(&mut self, operand: Operand, ty: Type) -> Value {
        match (operand, self.plan.addresses.bits(operand).unwrap_or(0)) {
            (Operand::Var(var), _) => {
                let value = self.read(var);
                self.cast(value, ty)
            }
            (_, bits) if ty == F64 => self.ins().f64const(f64::from_bits(bits as u64)),
            (_, bits) => self.constant(bits),
        }
    }

    fn word(&mut self, operand: Operand) -> Value {
        self.operand_as(operand, I64)
    }

    /// The operand at whichever type is cheapest, for storing it.
    fn bits(&mut self, operand: Operand) -> Value {
        if let Operand::Var(var) = operand { self.read(var) } else { self.word(operand) }
    }

    /// The polishing of machine code relies on each fixed address being a constant with one use.
    fn load_fixed(&mut self, ty: Type, address: usize) -> Value {
        let address = self.constant(address as i64);
        self.ins().load(ty, TRUSTED, address, 0)
    }

    fn store_fixed(&mut self, value: Value, address: usize) {
        let address = self.constant(address as i64);
        self.ins().store(TRUSTED, value, address, 0);
    }

    fn import(&mut self, symbol: Symbol, signature: Signature) -> ir::FuncRef {
        let (function, symbols) = (&mut *self.cursor.func, &mut self.lowered.symbols);
        *self.imports.entry((symbol, signature)).or_insert_with_key(|(_, signature)| {
            let name =
                function.declare_imported_user_function(UserExternalName::new(0, symbols.len() as u32));
            symbols.push(symbol);
            let signature = function.import_signature(signature.clone());
            let name = ExternalName::User(name);
            function.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
        })
    }

    fn address_of(&mut self, symbol: Symbol) -> Value {
        let function = self.import(symbol, Signature::new(CallConv::Tail));
        self.ins().func_addr(I64, function)
    }

    /// Calls a C function, which cannot collect.
    fn call_c(&mut self, symbol: Symbol, args: &[Value], result: Type) -> Value {
        self.commit_allocation();
        let params = args.iter().map(|&arg| AbiParam::new(self.type_of(arg))).collect();
        let signature =
            Signature { params, returns: vec![AbiParam::new(result)], call_conv: CallConv::SystemV };
        let function = self.import(symbol, signature);
        let call = self.ins().call(function, args);
        self.cursor.func.dfg.first_result(call)
    }

    fn call_runtime(&mut self, name: &'static str, args: &[Value]) -> Value {
        self.call_c(Symbol::Runtime(name), args, I64)
    }

    /// Calls one of the runtime's stubs that keep every register.
    fn call_preserving(&mut self, name: &'static str) -> ir::Inst {
        let stub = self.import(Symbol::Preserving(name), Signature::new(CallConv::PreserveAll));
        self.ins().call(stub, &[])
    }
}

fn block_args(values: &[Value]) -> smallvec::SmallVec<[ir::BlockArg; 8]> {
    values.iter().map(|&value| value.into()).collect()
}
