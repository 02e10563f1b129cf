//! The checker. In the blocks that a function's entry reaches, it checks that:
//!
//! - every id refers to something, and nothing jumps to the entry;
//! - each variable has one definition, which dominates its uses;
//! - instructions, edges, calls and returns have operands of the right number and kinds;
//! - no global is set in two places;
//! - a tail call has no handler, and gives the results of its caller;
//! - a function that has a closure gives one result and waits for at least one argument;
//! - the cases of a switch increase, integers fit 63 bits, and static data holds only constants.

use cranelift_entity::EntityRef;

use crate::Kind::{Float, Int, Value, Word};
use crate::{
    Arith, BlockId, CType, Call, Callee, Cfg, Dominators, Edge, Exit, FuncId, Function, Instr, Kind, Op,
    Operand, Program, Service, Static, Var,
};

type Outcome = Result<(), String>;

macro_rules! require {
    ($condition:expr, $($message:tt)*) => {
        match $condition {
            true => {}
            false => return Err(format!($($message)*)),
        }
    };
}

/// Describes the first fault found, with the text of the function that has it.
pub fn check(program: &Program) -> Outcome {
    require!(program.functions.is_valid(program.entry), "the entry does not exist");
    require!(program.statics.is_valid(program.stack_overflow), "Stack_overflow does not exist");
    require!(program.statics.is_valid(program.empty_array), "the empty array does not exist");
    for (id, function) in &program.functions {
        check_ids(function).map_err(|fault| format!("{id} {:?}: {fault}", function.name))?;
    }
    for (id, data) in &program.statics {
        check_static(program, data).map_err(|fault| format!("{id}: {fault}"))?;
    }
    program.functions.iter().try_for_each(|(id, function)| {
        check_function(program, function).map_err(|fault| format!("{id}: {fault}\nfunction {id} {function}"))
    })?;
    check_globals(program)
}

fn check_globals(program: &Program) -> Outcome {
    let mut is_set = vec![false; program.globals.len()];
    for function in program.functions.values() {
        let blocks = crate::reverse_postorder(function).into_iter().map(|block| &function.blocks[block]);
        for instr in blocks.flat_map(|block| &block.instrs) {
            if let Op::SetGlobal(global) = instr.op {
                let again = std::mem::replace(&mut is_set[global.index()], true);
                require!(!again, "{global} is set a second time in function {function}");
            }
        }
    }
    Ok(())
}

fn check_constant(program: &Program, operand: Operand) -> Outcome {
    match operand {
        Operand::Var(var) => return Err(format!("{var} is not a constant")),
        Operand::Int(int) => require!(int << 1 >> 1 == int, "{int} needs more than 63 bits"),
        Operand::Static(id) => require!(program.statics.is_valid(id), "{id} does not exist"),
        Operand::Word(_) | Operand::Float(_) => {}
    }
    Ok(())
}

fn check_closure(program: &Program, id: FuncId) -> Outcome {
    let function = program.functions.get(id).ok_or_else(|| format!("{id} does not exist"))?;
    require!(function.results.len() == 1, "{id} has a closure but not one result");
    require!(function.arity() > 0, "{id} has a closure but no argument");
    Ok(())
}

fn check_static(program: &Program, data: &Static) -> Outcome {
    if let Static::Closure(function, _) = data {
        check_closure(program, *function)?;
    }
    data.operands().iter().try_for_each(|&operand| check_constant(program, operand))
}

/// What the analyses and the printer take for granted.
fn check_ids(function: &Function) -> Outcome {
    require!(!function.blocks.is_empty(), "no entry block");
    require!(function.params().len() >= usize::from(function.takes_closure), "no closure parameter");
    for (id, block) in &function.blocks {
        let mut valid = block.definitions().all(|var| function.vars.is_valid(var));
        block.exit.for_each_edge(|edge| valid &= function.blocks.is_valid(edge.block));
        require!(valid, "{id} names a variable or a block that does not exist");
    }
    Ok(())
}

/// Checks one function, which need not be in the program yet.
pub fn check_function(program: &Program, function: &Function) -> Result<(), String> {
    let cfg = Cfg::new(function);
    require!(cfg.predecessors(Function::ENTRY).is_empty(), "a jump to the entry");
    let dominators = Dominators::new(&cfg);
    let mut checker = Checker { program, function, dominators, homes: vec![None; function.vars.len()] };
    cfg.order.iter().try_for_each(|&id| checker.block(id).map_err(|fault| format!("{id}: {fault}")))
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    dominators: Dominators,
    /// The block of each definition met so far.
    homes: Vec<Option<BlockId>>,
}

impl Checker<'_> {
    fn block(&mut self, id: BlockId) -> Outcome {
        let block = &self.function.blocks[id];
        block.params.iter().try_for_each(|&var| self.define(var, id))?;
        for instr in &block.instrs {
            instr.args.iter().try_for_each(|&operand| self.operand(operand, id))?;
            self.instr(instr).map_err(|fault| format!("{}: {fault}", instr.op))?;
            instr.result.map_or(Ok(()), |var| self.define(var, id))?;
        }
        let mut outcome = Ok(());
        block.exit.for_each_operand(|operand| {
            if outcome.is_ok() {
                outcome = self.operand(operand, id);
            }
        });
        outcome?;
        self.exit(&block.exit).map_err(|fault| format!("{}: {fault}", block.exit))
    }

    fn define(&mut self, var: Var, block: BlockId) -> Outcome {
        require!(self.homes[var.index()].replace(block).is_none(), "{var} is defined twice");
        Ok(())
    }

    fn operand(&self, operand: Operand, block: BlockId) -> Outcome {
        let Operand::Var(var) = operand else { return check_constant(self.program, operand) };
        let home = self.homes.get(var.index()).copied().flatten();
        require!(home.is_some_and(|home| self.dominators.dominates(home, block)), "{var} is not in scope");
        Ok(())
    }

    fn kinds(&self, operands: &[Operand]) -> Vec<Kind> {
        operands.iter().map(|&operand| self.function.kind(operand)).collect()
    }

    fn instr(&self, instr: &Instr) -> Outcome {
        require!(instr.result.is_some() == instr.op.has_result(), "a result is missing or extra");
        let given = self.kinds(&instr.args);
        let (params, result) = self.signature(instr.op, &given)?;
        agree(&given, &params)?;
        match (instr.result, result) {
            (Some(var), Some(kind)) => agree(&[self.function.vars[var]], &[kind]),
            _ => Ok(()),
        }
    }

    /// The kinds of the operands, and of the result if the operation fixes it.
    fn signature(&self, op: Op, given: &[Kind]) -> Result<(Vec<Kind>, Option<Kind>), String> {
        let last = given.last().copied().unwrap_or(Value);
        let sized = |bits| if bits == 64 { Word } else { Int };
        let global = |id| self.program.globals.get(id).map(|global| global.kind).ok_or("no such global");
        Ok(match op {
            Op::Int(_) | Op::IntTest(_) | Op::BytesEqual | Op::BytesCompare => (vec![Value; 2], Some(Int)),
            Op::Word(Arith::ShiftLeft | Arith::ShiftRight | Arith::ShiftRightLogical) => {
                (vec![Word, Int], Some(Word))
            }
            Op::Word(_) | Op::HashMix => (vec![Word; 2], Some(Word)),
            Op::WordTest(_) => (vec![Word; 2], Some(Int)),
            Op::FloatTest(_) => (vec![Float; 2], Some(Int)),
            Op::Float(_) => (vec![Float; 2], Some(Float)),
            Op::Unary(unary) => (vec![unary.kinds().0], Some(unary.kinds().1)),
            Op::Select => (vec![Int, last, last], Some(last)),
            Op::Opaque => (vec![last], Some(last)),
            Op::Alloc(_) | Op::Placeholder => {
                require!(!given.is_empty(), "no fields");
                (given.to_vec(), Some(Value))
            }
            Op::Closure(function) => {
                check_closure(self.program, function)?;
                (given.to_vec(), Some(Value))
            }
            Op::Load { .. } | Op::Capture { .. } => (vec![Value], None),
            Op::IsClosureOf(_) => (vec![Value], Some(Int)),
            Op::Store { .. } => (vec![Value, last], None),
            Op::IsInt | Op::Tag | Op::Packing | Op::ArrayLength | Op::BytesLength => (vec![Value], Some(Int)),
            Op::Patch { .. } => (vec![Value; 2], None),
            Op::GetGlobal(id) => (vec![], Some(global(id)?)),
            Op::SetGlobal(id) => (vec![global(id)?], None),
            Op::ArrayOf(kind) => (vec![kind; given.len()], Some(Value)),
            Op::ArrayCreate(_) | Op::BytesCreate => (vec![Int], Some(Value)),
            Op::ArrayMake(kind) => (vec![Int, kind], Some(Value)),
            Op::ArraySub(_) => (vec![Value; 3], Some(Value)),
            Op::ArrayGet => (vec![Value, Int], None),
            Op::ArraySet => (vec![Value, Int, last], None),
            Op::ArrayBlit(_) | Op::BytesBlit => (vec![Value; 5], None),
            Op::ArrayFill(kind) => (vec![Value, Int, Int, kind], None),
            Op::BytesGet { bits } => (vec![Value, Int], Some(sized(bits))),
            Op::BytesSet { bits } => (vec![Value, Int, sized(bits)], None),
            Op::BytesFill => (vec![Value; 4], None),
            Op::Peek { bits } => (vec![Int], Some(sized(bits))),
            Op::Poke { bits } => (vec![Int, sized(bits)], None),
            Op::HashBytes => (vec![Word, Value], Some(Word)),
            Op::HashFinish => (vec![Word], Some(Int)),
            Op::Runtime(service) => (vec![Value; service_arity(service).unwrap_or(given.len())], Some(Value)),
            Op::Foreign(id) => {
                let foreign = self.program.foreigns.get(id).ok_or("no such foreign function")?;
                let params = foreign.params.iter().flat_map(|&param| c_kinds(param)).copied().collect();
                (params, Some(c_kinds(foreign.result)[0]))
            }
        })
    }

    fn edge(&self, edge: &Edge, first: &[Kind]) -> Outcome {
        agree(&[first, &self.kinds(&edge.args)].concat(), &self.function.param_kinds(edge.block))
    }

    fn exit(&self, exit: &Exit) -> Outcome {
        match exit {
            Exit::Jump(edge) => self.edge(edge, &[]),
            Exit::Branch { test, yes, no } => {
                agree(&self.kinds(&[*test]), &[Int])?;
                self.edge(yes, &[]).and(self.edge(no, &[]))
            }
            Exit::Switch { on, cases, default } => {
                agree(&self.kinds(&[*on]), &[Int])?;
                require!(cases.is_sorted_by(|a, b| a.0 < b.0), "the cases are out of order");
                cases.iter().map(|case| &case.1).chain([default]).try_for_each(|edge| self.edge(edge, &[]))
            }
            Exit::Call(call) => self.call(call),
            Exit::Return(results) => agree(&self.kinds(results), &self.function.results),
            Exit::Raise(exception) => agree(&self.kinds(&[*exception]), &[Value]),
            Exit::Unreachable => Ok(()),
        }
    }

    fn call(&self, call: &Call) -> Outcome {
        let results = match call.callee {
            Callee::Direct(id) => {
                let callee = self.program.functions.get(id).ok_or("no such function")?;
                agree(&self.kinds(&call.args), &callee.param_kinds(Function::ENTRY))?;
                callee.results.to_vec()
            }
            Callee::Closure(closure) => {
                agree(&self.kinds(&[closure]), &[Value])?;
                require!(!call.args.is_empty(), "no arguments");
                let result = match &call.next {
                    Some(next) => self.function.param_kinds(next.block).first().copied(),
                    None => self.function.results.first().copied(),
                };
                vec![result.unwrap_or(Value)]
            }
        };
        match (&call.next, &call.handler) {
            (None, None) => agree(&results, &self.function.results),
            (None, Some(_)) => Err("a tail call with a handler".into()),
            (Some(next), None) => self.edge(next, &results),
            (Some(next), Some(handler)) => self.edge(next, &results).and(self.edge(handler, &[Value])),
        }
    }
}

fn agree(given: &[Kind], expected: &[Kind]) -> Outcome {
    require!(Kind::all_agree(given, expected), "found {given:?} where {expected:?} is expected");
    Ok(())
}

fn service_arity(service: Service) -> Option<usize> {
    Some(match service {
        Service::Hash => 4,
        Service::Compare | Service::ObjSetField => 3,
        Service::ObjField | Service::ObjBlock => 2,
        Service::ObjTag | Service::ObjSize | Service::ObjDup => 1,
        Service::FreshId | Service::Argv => 0,
        _ => return None,
    })
}

fn c_kinds(c_type: CType) -> &'static [Kind] {
    match c_type {
        CType::Word => &[Word],
        CType::Double => &[Float],
        CType::BytesAt => &[Value, Int],
        _ => &[Int],
    }
}
