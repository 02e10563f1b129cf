//! Tail recursion modulo constructors: where a function only puts the result of its recursive call in a new
//! block, it makes the block first, with a hole, and goes round a loop that fills the hole.

use mlcc_ir::*;

use crate::context::Context;
use crate::edit::{Edit, constructs, direct_call, jump};

/// Up to this size the first turn is a copy of the body. Beyond, it fills a block made for the purpose.
const MAX_COPIED: usize = 70;

/// A recursive call, and the code after it.
#[derive(Clone, Copy)]
struct Site {
    block: BlockId,
    landing: BlockId,
    /// The instruction that takes the result, and the field where it goes.
    cell: usize,
    hole: u32,
}

fn site(function: &Function, id: FuncId, block: BlockId) -> Option<Site> {
    let (_, call) =
        direct_call(&function.blocks[block].exit).filter(|call| call.0 == id && call.1.handler.is_none())?;
    let landing = call.next.as_ref()?.block;
    let Block { params, instrs, exit: Exit::Return(results), .. } = &function.blocks[landing] else {
        return None;
    };
    let (mut carrier, mut carriers, mut first) = (Operand::Var(params[0]), Vec::new(), None);
    for (position, instr) in instrs.iter().enumerate() {
        let movable = instr.op.effect() <= Effect::Guarded || constructs(instr.op);
        if !movable || instr.args.iter().any(|arg| carriers.contains(arg)) {
            return None;
        }
        if let Some(hole) = instr.args.iter().position(|&arg| arg == carrier) {
            if !matches!(instr.op, Op::Alloc(_)) || instr.args[hole + 1..].contains(&carrier) {
                return None;
            }
            first = first.or(Some((position, hole as u32)));
            carriers.push(std::mem::replace(&mut carrier, instr.result?.into()));
        }
    }
    let (cell, hole) = first.filter(|_| results[0] == carrier)?;
    Some(Site { block, landing, cell, hole })
}

pub fn run(context: &mut Context) {
    let (live, overflow) = (context.live.clone(), context.program.stack_overflow);
    let expects_overflow =
        live.iter().any(|&id| !context.notes[id].cold && context.references(id).statics.contains(&overflow));
    for id in live {
        let function = &mut context.program.functions[id];
        let in_library = context.library_files.get(function.location.file as usize) == Some(&true);
        if context.notes[id].summary.recursive && transform(function, id, expects_overflow && !in_library) {
            context.touch(id);
        }
    }
}

/// With `must_end`, leaves the calls that may be meant to overflow the stack.
fn transform(function: &mut Function, id: FuncId, must_end: bool) -> bool {
    if function.results[..] != [Kind::Value] {
        return false;
    }
    let order = reverse_postorder(function);
    let exits = || order.iter().map(|&block| &function.blocks[block].exit);
    let mut sites: Vec<Site> = order.iter().filter_map(|&block| site(function, id, block)).collect();
    if must_end {
        let origins = function.origins(&order);
        sites.retain(|site| {
            direct_call(&function.blocks[site.block].exit)
                .is_some_and(|call| function.descends(&origins, &call.1.args))
        });
    }
    let Some(hole) = sites.iter().map(|site| site.hole).max() else { return false };
    sites.retain(|site| site.hole == hole);
    let has_tail_call = exits().any(|exit| matches!(exit, Exit::Call(call) if call.next.is_none()));
    let returns = exits().filter(|exit| matches!(exit, Exit::Return(_))).count();
    // A recursion with no way out is left to overflow the stack.
    if returns == sites.len() && !has_tail_call {
        return false;
    }
    let copies = has_tail_call || function.size() <= MAX_COPIED;
    let first_turn = copies.then(|| function.clone());
    let kinds = function.param_kinds(Function::ENTRY);
    let header = function.vacate_entry();
    let moved = |block| if block == Function::ENTRY { header } else { block };
    let [root, target] = [(); 2].map(|()| Operand::Var(function.add_param(header, Kind::Value)));
    for site in &sites {
        let (mut args, outer, cell) = open_hole(function, Site { block: moved(site.block), ..*site });
        function.perform(site.landing, Op::Store { index: hole }, &[target, outer]);
        args.extend([root, cell]);
        function.blocks[site.landing].exit = jump(header, args);
    }
    for block in order.iter().map(|&block| moved(block)) {
        let Some((block, results)) = function.returning(block) else { continue };
        if results[0] != Operand::Int(0) {
            function.perform(block, Op::Store { index: hole }, &[target, results[0]]);
        }
        let read = Op::Load { index: hole, mutable: true, varied: true };
        let result = if copies { root } else { function.emit(block, read, &[root], Kind::Value) };
        function.blocks[block].exit = Exit::Return([result][..].into());
    }
    let mut params: Operands =
        kinds.iter().map(|&kind| function.add_param(Function::ENTRY, kind).into()).collect();
    if let Some(first_turn) = first_turn {
        let shift = function.append(first_turn);
        function.blocks[Function::ENTRY].exit = jump(shift(Function::ENTRY), params);
        for site in sites {
            let site = Site { block: shift(site.block), landing: shift(site.landing), ..site };
            let (mut args, outer, cell) = open_hole(function, site);
            args.extend([outer, cell]);
            function.blocks[site.landing].exit = jump(header, args);
        }
    } else {
        let fields = vec![Operand::Int(0); hole as usize + 1];
        let root =
            function.emit(Function::ENTRY, Op::Alloc(Shape::mutable(Tag::Data(0))), &fields, Kind::Value);
        params.extend([root, root]);
        function.blocks[Function::ENTRY].exit = jump(header, params);
    }
    true
}

/// Skips the call. Gives its arguments, the block that was returned and the block with the hole.
fn open_hole(function: &mut Function, site: Site) -> (Operands, Operand, Operand) {
    let skip = jump(site.landing, [Operand::Int(0)][..].into());
    let call = std::mem::replace(&mut function.blocks[site.block].exit, skip);
    let landing = &mut function.blocks[site.landing];
    let cell = &mut landing.instrs[site.cell];
    let (Exit::Call(call), Exit::Return(results), Op::Alloc(shape), Some(var)) =
        (call, &landing.exit, &mut cell.op, cell.result)
    else {
        unreachable!("a site is a call, then an allocation that is returned")
    };
    shape.mutable = true;
    (call.args, results[0], var.into())
}
