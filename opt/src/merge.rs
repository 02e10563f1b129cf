//! Merges functions that have the same code, as many instances of a polymorphic function do.

use std::hash::{Hash, Hasher};

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;
use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use crate::census;
use crate::context::Context;

type Names = SecondaryMap<FuncId, Option<FuncId>>;

pub fn run(context: &mut Context) {
    census::count(context);
    let functions = &mut context.program.functions;
    let instrs =
        context.live.iter().flat_map(|&id| functions[id].blocks.values()).flat_map(|block| &block.instrs);
    let told_apart: FxHashSet<_> =
        instrs.filter_map(|instr| if let Op::IsClosureOf(id) = instr.op { Some(id) } else { None }).collect();
    let mut names = Names::new();
    // A closure's function comes after the function that makes it, so each turn merges one more level.
    for _ in 0..3 {
        let mut by_hash: FxHashMap<u64, FuncId> = FxHashMap::default();
        let mut merged = false;
        for &id in &context.live {
            if names[id].is_some() {
                continue;
            }
            rename(&mut functions[id], &names);
            if !told_apart.contains(&id) && !functions[id].runs_once {
                let first = *by_hash.entry(hash(&functions[id], id)).or_insert(id);
                names[id] = (first != id && same(functions, first, id)).then_some(first);
                merged |= names[id].is_some();
            }
        }
        if !merged {
            break;
        }
    }
    context.live.iter().for_each(|&id| rename(&mut functions[id], &names));
    context.live.clone().into_iter().for_each(|id| context.touch(id));
    for data in context.program.statics.values_mut() {
        if let Static::Closure(code, _) = data {
            resolve(code, &names);
        }
    }
    context.forget_statics();
    context.partials.clear();
    census::count(context);
}

fn resolve(id: &mut FuncId, names: &Names) {
    while let Some(name) = names[*id] {
        *id = name;
    }
}

fn rename(function: &mut Function, names: &Names) {
    for block in function.blocks.values_mut() {
        for instr in &mut block.instrs {
            if let Op::Closure(code) | Op::Capture { function: code, .. } = &mut instr.op {
                resolve(code, names);
            }
        }
        if let Exit::Call(call) = &mut block.exit
            && let Callee::Direct(callee) = &mut call.callee
        {
            resolve(callee, names);
        }
    }
}

/// Captures are where they are whatever the function.
fn essence(op: Op) -> Op {
    if let Op::Capture { index, .. } = op { Op::Capture { function: FuncId::from_u32(0), index } } else { op }
}

fn hash(function: &Function, id: FuncId) -> u64 {
    let mut hasher = FxHasher::default();
    (function.takes_closure, function.refines, &function.results).hash(&mut hasher);
    function.vars.values().for_each(|kind| kind.hash(&mut hasher));
    for block in function.blocks.values() {
        block.instrs.iter().for_each(|instr| (essence(instr.op), &instr.args).hash(&mut hasher));
        match &block.exit {
            Exit::Call(call) => {
                let callee = Some(call.callee).filter(|&callee| callee != Callee::Direct(id));
                (callee, &call.args, &call.next).hash(&mut hasher)
            }
            exit => exit.hash(&mut hasher),
        }
    }
    hasher.finish()
}

fn same(functions: &cranelift_entity::PrimaryMap<FuncId, Function>, first: FuncId, second: FuncId) -> bool {
    let (a, b) = (&functions[first], &functions[second]);
    let same_instr =
        |(a, b): (&Instr, &Instr)| a.result == b.result && essence(a.op) == essence(b.op) && a.args == b.args;
    let same_exit = |a: &Exit, b: &Exit| match (a, b) {
        (Exit::Call(a), Exit::Call(b))
            if (a.callee, b.callee) == (Callee::Direct(first), Callee::Direct(second)) =>
        {
            (&a.args, &a.next, &a.handler) == (&b.args, &b.next, &b.handler)
        }
        _ => a == b,
    };
    let same_block = |(a, b): (&Block, &Block)| {
        a.params == b.params
            && a.instrs.len() == b.instrs.len()
            && a.instrs.iter().zip(&b.instrs).all(same_instr)
            && same_exit(&a.exit, &b.exit)
    };
    (a.takes_closure, a.refines, &a.results, &a.vars, a.blocks.len())
        == (b.takes_closure, b.refines, &b.results, &b.vars, b.blocks.len())
        && a.blocks.values().zip(b.blocks.values()).all(same_block)
}
