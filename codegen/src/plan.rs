//! What is decided for the whole program before its functions are compiled, each on its own.

use cranelift_entity::EntityRef;
use mlcc_ir::{Callee, Exit, FuncId, Function, Kind, Op, Program, Service, Static};
use mlcc_runtime::abi::MAX_ARGUMENTS;
use mlcc_runtime::layout::MAX_ARITY;

use crate::data::{Addresses, constant_kind};
use crate::layouts::{Layouts, closure_fields};
use crate::stubs::{self, Stubs};
use crate::{Error, Options};

pub struct Plan<'a> {
    pub program: &'a Program,
    pub debug_info: bool,
    pub optimize: bool,
    pub stubs: Stubs,
    pub layouts: Layouts,
    pub addresses: Addresses,
    collects: Vec<bool>,
    returns: Vec<bool>,
    returns_bits: Vec<bool>,
}

/// Whether the operation can start a collection.
pub fn may_collect(op: Op) -> bool {
    use Service::*;
    match op {
        Op::Alloc(_) | Op::Closure(_) | Op::Placeholder | Op::BytesCreate => true,
        Op::ArrayOf(_) | Op::ArrayCreate(_) | Op::ArrayMake(_) | Op::ArraySub(_) => true,
        Op::Runtime(service) => {
            matches!(service, ObjField | ObjDup | ObjBlock | CanAllocate | Collect | GcCounter)
        }
        _ => false,
    }
}

impl<'a> Plan<'a> {
    pub fn new(program: &'a Program, options: &Options) -> Result<Plan<'a>, Error> {
        let mut plan = Plan {
            program,
            debug_info: options.debug_info,
            optimize: options.optimize,
            stubs: Stubs::new(program.functions.len()),
            layouts: Layouts::default(),
            addresses: Addresses::new(program)?,
            collects: Vec::new(),
            returns: Vec::new(),
            returns_bits: Vec::new(),
        };
        let has_closure = plan.survey()?;
        plan.analyse_calls(&has_closure);
        Ok(plan)
    }

    /// The program's functions, then the stubs.
    pub fn function_ids(&self) -> impl Iterator<Item = FuncId> + use<> {
        (0..self.program.functions.len() + self.stubs.functions.len()).map(FuncId::new)
    }

    pub fn is_stub(&self, id: FuncId) -> bool {
        id.index() >= self.program.functions.len()
    }

    pub fn function(&self, id: FuncId) -> &Function {
        let stub = || &self.stubs.functions[id.index() - self.program.functions.len()];
        self.program.functions.get(id).unwrap_or_else(stub)
    }

    /// The code that a closure of the function points to.
    pub fn closure_code(&self, id: FuncId) -> FuncId {
        self.stubs.entries.get(&id).copied().unwrap_or(id)
    }

    pub fn collects(&self, callee: Callee) -> bool {
        let Callee::Direct(id) = callee else { return true };
        self.collects[id.index()]
    }

    pub fn may_return(&self, callee: Callee) -> bool {
        let Callee::Direct(id) = callee else { return true };
        self.returns[id.index()]
    }

    /// Whether a float result comes back in an integer register. It does from a closure, and so from every
    /// function that tail calls connect with one.
    pub fn returns_bits(&self, callee: Callee) -> bool {
        let Callee::Direct(id) = callee else { return true };
        self.returns_bits[id.index()]
    }

    /// Finds the layouts and the stubs that the program needs, and tells which functions have closures.
    fn survey(&mut self) -> Result<Vec<bool>, Error> {
        let program = self.program;
        let mut has_closure = vec![false; program.functions.len()];
        for object in program.statics.values() {
            let kinds = object.operands().iter().map(|&operand| constant_kind(operand));
            match object {
                Static::Block(..) => self.layouts.announce(kinds),
                Static::Closure(id, _) => {
                    has_closure[id.index()] = true;
                    self.layouts.announce(closure_fields(kinds));
                }
                Static::Bytes(_) | Static::Array(..) => {}
            }
        }
        for function in program.functions.values() {
            announce_layouts(function, &mut self.layouts, |id| has_closure[id.index()] = true);
            for block in function.blocks.values() {
                if let Exit::Call(call) = &block.exit
                    && let Callee::Closure(_) = call.callee
                {
                    self.stubs.require_apply(&stubs::arguments(function, &call.args));
                }
            }
        }
        for (id, function) in &program.functions {
            let limit = if has_closure[id.index()] { MAX_ARITY } else { MAX_ARGUMENTS - 1 };
            if function.arity() > limit {
                let file = program.files.get(function.location.file as usize).map_or("", String::as_str);
                let line = function.location.line;
                return Err(Error(format!(
                    "{file}:{line}: such a function with more than {limit} parameters is not supported"
                )));
            }
            if has_closure[id.index()] {
                self.stubs.require_entry(id, function);
            }
        }
        self.stubs.functions.iter().for_each(|stub| announce_layouts(stub, &mut self.layouts, |_| {}));
        if !self.layouts.fit_in_headers() {
            return Err(Error("more than 65,530 layouts of blocks with floats are not supported".to_owned()));
        }
        Ok(has_closure)
    }

    fn analyse_calls(&mut self, has_closure: &[bool]) {
        let count = self.function_ids().count();
        let (mut collects, mut returns) = (vec![false; count], vec![false; count]);
        let mut bits: Vec<bool> = (0..count).map(|index| has_closure.get(index) != Some(&false)).collect();
        let (mut callers, mut tail_callers, mut float_tails) = (Vec::new(), Vec::new(), Vec::new());
        let returns_float = |id| self.function(id).results[..] == [Kind::Float];
        for id in self.function_ids() {
            let own = id.index();
            for block in self.function(id).blocks.values() {
                collects[own] = collects[own] || block.instrs.iter().any(|instr| may_collect(instr.op));
                returns[own] |= matches!(block.exit, Exit::Return(_));
                let Exit::Call(call) = &block.exit else { continue };
                let is_tail = call.next.is_none();
                let Callee::Direct(callee) = call.callee else {
                    collects[own] = true;
                    returns[own] |= is_tail;
                    bits[own] |= is_tail;
                    continue;
                };
                callers.push((callee.index(), own));
                if is_tail {
                    tail_callers.push((callee.index(), own));
                    if returns_float(id) && returns_float(callee) {
                        float_tails.extend([(callee.index(), own), (own, callee.index())]);
                    }
                }
            }
        }
        self.function_ids().for_each(|id| bits[id.index()] &= returns_float(id));
        self.collects = spread(collects, callers);
        self.returns = spread(returns, tail_callers);
        self.returns_bits = spread(bits, float_tails);
    }
}

fn announce_layouts(function: &Function, layouts: &mut Layouts, mut on_closure: impl FnMut(FuncId)) {
    for instr in function.blocks.values().flat_map(|block| &block.instrs) {
        let kinds = instr.args.iter().map(|&operand| function.kind(operand));
        match instr.op {
            Op::Alloc(_) | Op::Placeholder => layouts.announce(kinds),
            Op::Closure(id) => {
                on_closure(id);
                layouts.announce(closure_fields(kinds));
            }
            _ => {}
        }
    }
}

/// Marks every node that a marked one reaches.
fn spread(mut marked: Vec<bool>, mut edges: Vec<(usize, usize)>) -> Vec<bool> {
    edges.sort_unstable();
    let mut work: Vec<usize> = (0..marked.len()).filter(|&node| marked[node]).collect();
    while let Some(node) = work.pop() {
        let first = edges.partition_point(|edge| edge.0 < node);
        for &(_, to) in edges[first..].iter().take_while(|edge| edge.0 == node) {
            if !std::mem::replace(&mut marked[to], true) {
                work.push(to);
            }
        }
    }
    marked
}
