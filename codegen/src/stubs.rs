//! The functions that unknown calls need, written in the IR.
//!
//! An unknown call passes every argument in an integer register, floats as their bits, and then the closure.
//! It goes to the closure's code if the arity is right, and otherwise to an *apply stub* for the kinds of its
//! arguments. A function with float parameters has an *entry stub* as its closure's code.

use cranelift_entity::{EntityRef, PrimaryMap};
use mlcc_ir::{
    Block, BlockId, Call, Callee, Edge, Exit, FuncId, Function, Instr, Kind, Location, Op, Operand, Operands,
    Unary, Var,
};
use mlcc_runtime::abi::ARGUMENT_REGISTERS;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// The most arguments that one partial application holds.
const MAX_HELD: usize = ARGUMENT_REGISTERS - 1;

/// The arguments of an unknown call: each is `Value` or `Word`.
type Arguments = SmallVec<[Kind; 8]>;

pub fn arguments(function: &Function, operands: &[Operand]) -> Arguments {
    operands
        .iter()
        .map(|&operand| if function.kind(operand).is_raw() { Kind::Word } else { Kind::Value })
        .collect()
}

/// Their numbers follow those of the program's functions.
pub struct Stubs {
    first: usize,
    pub functions: Vec<Function>,
    pub apply: FxHashMap<Arguments, FuncId>,
    pub entries: FxHashMap<FuncId, FuncId>,
}

impl Stubs {
    pub fn new(first: usize) -> Stubs {
        Stubs { first, functions: Vec::new(), apply: FxHashMap::default(), entries: FxHashMap::default() }
    }

    fn next_id(&self) -> FuncId {
        FuncId::new(self.first + self.functions.len())
    }

    /// Makes sure that a closure of this function has code to point to.
    pub fn require_entry(&mut self, id: FuncId, target: &Function) {
        let kinds = target.param_kinds(Function::ENTRY);
        if !kinds.contains(&Kind::Float) || self.entries.contains_key(&id) {
            return;
        }
        let as_bits = kinds.iter().map(|&kind| if kind == Kind::Float { Kind::Word } else { kind });
        let (mut stub, mut args) = skeleton(format!("{} (entry)", target.name), as_bits);
        (stub.takes_closure, stub.results) = (target.takes_closure, target.results.clone());
        for (arg, _) in args.iter_mut().zip(&kinds).filter(|(_, kind)| **kind == Kind::Float) {
            *arg = compute(&mut stub, Function::ENTRY, Kind::Float, Op::Unary(Unary::FloatOfBits), &[*arg]);
        }
        stub.blocks[Function::ENTRY].exit = call(Callee::Direct(id), &args, None);
        self.entries.insert(id, self.next_id());
        self.functions.push(stub);
    }

    /// Within an apply stub, and only there, `Packing` reads the arity of its closure, a call of that closure
    /// is known to be exact, and `Closure` of the stub itself makes a partial application.
    pub fn require_apply(&mut self, kinds: &[Kind]) -> FuncId {
        if let Some(&id) = self.apply.get(kinds) {
            return id;
        }
        let letters: String = kinds.iter().map(|kind| if kind.is_raw() { 'r' } else { 'v' }).collect();
        let (mut stub, params) =
            skeleton(format!("mlcc_apply_{letters}"), kinds.iter().copied().chain([Kind::Value]));
        let (closure, args) = (params[kinds.len()], &params[..kinds.len()]);
        if kinds.len() > MAX_HELD {
            let first = Callee::Direct(self.require_apply(&kinds[..MAX_HELD]));
            let rest = self.apply_rest(&mut stub, &kinds[MAX_HELD..], &args[MAX_HELD..]);
            stub.blocks[Function::ENTRY].exit =
                call(first, &[&args[..MAX_HELD], &[closure]].concat(), Some(rest));
        } else {
            let mut cases = Vec::new();
            for arity in 1..=kinds.len() {
                let rest = (arity < kinds.len())
                    .then(|| self.apply_rest(&mut stub, &kinds[arity..], &args[arity..]));
                let exit = call(Callee::Closure(closure), &args[..arity], rest);
                cases.push((arity as i64, Edge::to(stub.blocks.push(Block { exit, ..Block::default() }))));
            }
            let short = stub.blocks.push(Block::default());
            let held = [&[closure], args].concat();
            let partial = compute(&mut stub, short, Kind::Value, Op::Closure(self.next_id()), &held);
            stub.blocks[short].exit = Exit::Return(smallvec![partial]);
            let on = compute(&mut stub, Function::ENTRY, Kind::Int, Op::Packing, &[closure]);
            stub.blocks[Function::ENTRY].exit = Exit::Switch { on, cases, default: Edge::to(short) };
        }
        let id = self.next_id();
        self.apply.insert(kinds.into(), id);
        self.functions.push(stub);
        id
    }

    /// A block that applies its parameter to the arguments that are left over.
    fn apply_rest(&mut self, stub: &mut Function, kinds: &[Kind], args: &[Operand]) -> Edge {
        self.require_apply(kinds);
        let result = stub.vars.push(Kind::Value);
        let exit = call(Callee::Closure(result.into()), args, None);
        Edge::to(stub.blocks.push(Block { params: smallvec![result], exit, ..Block::default() }))
    }
}

fn skeleton(name: String, params: impl Iterator<Item = Kind>) -> (Function, Operands) {
    let vars: PrimaryMap<Var, Kind> = params.collect();
    let operands = vars.keys().map(Operand::Var).collect();
    let blocks = [Block { params: vars.keys().collect(), ..Block::default() }].into_iter().collect();
    let (location, inline) = Default::default();
    let results = smallvec![Kind::Word];
    (
        Function {
            name,
            location,
            inline,
            runs_once: false,
            refines: false,
            takes_closure: true,
            results,
            vars,
            blocks,
        },
        operands,
    )
}

fn compute(stub: &mut Function, block: BlockId, kind: Kind, op: Op, args: &[Operand]) -> Operand {
    let result = stub.vars.push(kind);
    stub.blocks[block].instrs.push(Instr {
        result: Some(result),
        op,
        args: args.into(),
        location: Location::default(),
    });
    result.into()
}

fn call(callee: Callee, args: &[Operand], next: Option<Edge>) -> Exit {
    Exit::Call(Box::new(Call { callee, args: args.into(), next, handler: None }))
}
