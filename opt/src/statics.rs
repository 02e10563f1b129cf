//! Moves what the top level allocates once, from constants, into static data.

use mlcc_ir::*;

use crate::context::Context;
use crate::edit::{Edit, Origin, Table, constructs};

/// With `only_globals`, leaves the objects that may yet turn out to be local variables.
pub fn run(context: &mut Context, function: &mut Function, only_globals: bool) -> bool {
    if !function.runs_once {
        return false;
    }
    let cfg = Cfg::new(function);
    let mut changed = expand_patches(function, &cfg);
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let global = stored_in_globals(function, &cfg);
    let mut constants: Table<Var, Option<Operand>> = Table::new(function.vars.len(), None);
    for &id in &cfg.order {
        let block = &mut function.blocks[id];
        let substitute = |constants: &Table<Var, Option<Operand>>, operand: &mut Operand| {
            *operand = operand.var().and_then(|var| constants[var]).unwrap_or(*operand);
        };
        block.instrs.retain_mut(|instr| {
            instr.args.iter_mut().for_each(|operand| substitute(&constants, operand));
            let wanted = |var: Var| global[var] || !only_globals && !may_start_chain(instr);
            let Some(var) = instr.result.filter(|&var| wanted(var) && loops.depth(id) == 0) else {
                return true;
            };
            constants[var] = lift(context, instr);
            changed |= constants[var].is_some();
            constants[var].is_none()
        });
        block.exit.for_each_operand_mut(|operand| substitute(&constants, operand));
    }
    changed
}

/// Static data is never freed, and nor is the rest of a stream or a queue that hangs from its first cell.
fn may_start_chain(instr: &Instr) -> bool {
    let is_link = |field: &Operand| matches!(field, Operand::Int(0) | Operand::Static(_));
    matches!(instr.op, Op::Alloc(shape) if shape.mutable && shape.tag != Tag::Object)
        && instr.args.iter().any(is_link)
}

/// Makes the placeholder of a `let rec` an ordinary block with holes, if it is clear what will fill it.
fn expand_patches(function: &mut Function, cfg: &Cfg) -> bool {
    let origins = function.origins(&cfg.order);
    let mut patches = Vec::new();
    for &id in &cfg.order {
        for (position, instr) in function.blocks[id].instrs.iter().enumerate() {
            if let (Op::Patch { .. }, &[Operand::Var(placeholder), block]) = (instr.op, &instr.args[..])
                && let Some(Instr { op: Op::Placeholder, .. }) =
                    function.definition(&origins, placeholder.into())
                && let Some(Instr { op: Op::Alloc(shape), args, .. }) = function.definition(&origins, block)
                && let Origin::Instr(home, at) = origins[placeholder]
            {
                let (shape, kinds): (_, Vec<_>) =
                    (*shape, args.iter().map(|&arg| function.kind(arg).layout()).collect());
                patches.push((id, position, (home, at), shape, kinds));
            }
        }
    }
    for &(_, _, (home, at), shape, _) in &patches {
        function.blocks[home].instrs[at as usize].op = Op::Alloc(Shape { mutable: true, ..shape });
    }
    for (id, position, _, shape, kinds) in patches.iter().rev() {
        let rest = function.blocks[*id].instrs.split_off(position + 1);
        let Some(patch) = function.blocks[*id].instrs.pop() else { continue };
        for (index, &kind) in (0..).zip(kinds) {
            let field = function.emit(
                *id,
                Op::Load { index, mutable: shape.mutable, varied: true },
                &[patch.args[1]],
                kind,
            );
            function.perform(*id, Op::Store { index }, &[patch.args[0], field]);
        }
        function.blocks[*id].instrs.extend(rest);
    }
    !patches.is_empty()
}

fn stored_in_globals(function: &Function, cfg: &Cfg) -> Table<Var, bool> {
    let origins = function.origins(&cfg.order);
    let mut stored = Table::new(function.vars.len(), false);
    let instrs = cfg.order.iter().flat_map(|&block| &function.blocks[block].instrs);
    let mut work: Vec<_> =
        instrs.filter(|instr| matches!(instr.op, Op::SetGlobal(_))).map(|set| set.args[0]).collect();
    while let Some(operand) = work.pop() {
        if let Some(Instr { result: Some(var), op, args, .. }) = function.definition(&origins, operand)
            && op.effect() == Effect::Allocates
            && !std::mem::replace(&mut stored[*var], true)
        {
            work.extend(args);
        }
    }
    stored
}

fn lift(context: &mut Context, instr: &Instr) -> Option<Operand> {
    if instr.args.iter().any(|arg| arg.var().is_some()) {
        return None;
    }
    let data = match instr.op {
        Op::Alloc(shape) => Static::Block(shape, instr.args.to_vec()),
        Op::Closure(function) => Static::Closure(function, instr.args.to_vec()),
        Op::ArrayOf(kind) => Static::Array(kind, instr.args.to_vec()),
        _ => return None,
    };
    Some(if constructs(instr.op) {
        context.intern(data)
    } else {
        Operand::Static(context.program.statics.push(data))
    })
}
