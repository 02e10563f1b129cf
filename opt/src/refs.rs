//! Keeps the fields of a mutable block in variables, if the function only reads and writes it.

use mlcc_ir::*;
use smallvec::SmallVec;

use crate::edit::Table;
use crate::ssa;

const MAX_FIELDS: usize = 12;

/// The kind of each field, while the block is still a candidate.
type Candidates = Table<Var, Option<SmallVec<[Kind; 4]>>>;

fn candidates(function: &Function, order: &[BlockId]) -> Option<Candidates> {
    let instrs = || order.iter().flat_map(|&block| &function.blocks[block].instrs);
    let is_mutable = |instr: &&Instr| {
        matches!(instr.op, Op::Alloc(shape) if shape.mutable || shape.tag == Tag::Lazy)
            && instr.args.len() <= MAX_FIELDS
    };
    instrs().find(is_mutable)?;
    let mut candidates: Candidates = Table::new(function.vars.len(), None);
    for instr in instrs() {
        for (position, arg) in instr.args.iter().enumerate() {
            let Some(var) = arg.var() else { continue };
            let Some(kinds) = &mut candidates[var] else { continue };
            let access = match (instr.op, instr.result) {
                (Op::Load { index, .. }, Some(result)) => Some((index, function.vars[result], true)),
                (Op::Store { index }, _) if position == 0 => {
                    Some((index, function.kind(instr.args[1]), false))
                }
                _ => None,
            };
            match access
                .and_then(|(index, kind, is_load)| Some((kinds.get_mut(index as usize)?, kind, is_load)))
            {
                Some((field, kind, is_load)) if field.agrees_with(kind) => {
                    *field = if is_load && kind != Kind::Int { kind } else { *field }
                }
                _ => candidates[var] = None,
            }
        }
        if let (true, Some(var)) = (is_mutable(&instr), instr.result) {
            // A field is an `Int` until a load says otherwise: the kinds of loads follow from types.
            let first = |&arg| if function.kind(arg).is_raw() { function.kind(arg) } else { Kind::Int };
            candidates[var] = Some(instr.args.iter().map(first).collect());
        }
    }
    for &block in order {
        function.blocks[block]
            .exit
            .for_each_operand(|operand| operand.var().into_iter().for_each(|var| candidates[var] = None));
    }
    Some(candidates)
}

pub fn run(function: &mut Function) -> bool {
    let order = reverse_postorder(function);
    let Some(candidates) = candidates(function, &order) else { return false };
    let mut firsts: Table<Var, Option<usize>> = Table::new(function.vars.len(), None);
    let mut fields = Vec::new();
    for &id in &order {
        let mut instrs = Vec::with_capacity(function.blocks[id].instrs.len());
        for instr in std::mem::take(&mut function.blocks[id].instrs) {
            let first = instr.args.first().and_then(|arg| firsts[arg.var()?]);
            let field = |first: usize, index: u32| fields[first + index as usize];
            match (instr.op, instr.result, first) {
                (Op::Load { index, .. }, Some(result), Some(first)) => {
                    instrs.push(ssa::assign(result, Operand::Var(field(first, index)), instr.location))
                }
                (Op::Store { index }, _, Some(first)) => {
                    instrs.push(ssa::assign(field(first, index), instr.args[1], instr.location))
                }
                (_, Some(block), _) if candidates[block].is_some() => {
                    firsts[block] = Some(fields.len());
                    for (&kind, &value) in candidates[block].iter().flatten().zip(&instr.args) {
                        let field = function.vars.push(kind);
                        fields.push(field);
                        instrs.push(ssa::assign(field, value, instr.location));
                    }
                }
                _ => instrs.push(instr),
            }
        }
        function.blocks[id].instrs = instrs;
    }
    if !fields.is_empty() {
        ssa::repair(function, &fields);
    }
    !fields.is_empty()
}
