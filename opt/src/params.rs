//! Removes the parameters that a function does not use or that always get one constant, and folds the
//! captures that are one constant in every closure of a function.

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::edit::{Edit, direct_call};
use crate::{census, ssa};

#[derive(Clone, Copy, Default, PartialEq)]
enum Given {
    #[default]
    Nothing,
    Constant(Operand),
    Many,
}

impl Given {
    fn add(&mut self, operand: Operand) {
        let agrees =
            operand.var().is_none() && matches!(*self, Given::Nothing) || *self == Given::Constant(operand);
        *self = if agrees { Given::Constant(operand) } else { Given::Many };
    }
}

#[derive(Default)]
struct Survey {
    params: FxHashMap<(FuncId, usize), Given>,
    captures: FxHashMap<(FuncId, u32), Given>,
}

pub fn run(context: &mut Context) {
    let survey = survey(context);
    let mut kept = SecondaryMap::<FuncId, Vec<bool>>::new();
    for id in context.live.clone() {
        fold_captures(context, id, &survey);
        kept[id] = drop_params(context, id, &survey);
    }
    for id in context.live.clone() {
        let mut changed = false;
        for block in context.program.functions[id].blocks.values_mut() {
            if let Exit::Call(call) = &mut block.exit
                && let Callee::Direct(callee) = call.callee
                && kept[callee].contains(&false)
            {
                let mut kept = kept[callee].iter();
                call.args.retain(|_| kept.next() == Some(&true));
                changed = true;
            }
        }
        if changed {
            context.touch(id);
        }
    }
}

fn survey(context: &mut Context) -> Survey {
    let statics = census::count(context);
    context.discard_unreachable(&statics);
    let mut survey = Survey::default();
    for (id, _) in statics.iter().filter(|entry| *entry.1) {
        if let Some((code, captures)) = context.static_closure(Operand::Static(id)) {
            for (index, &capture) in (0..).zip(captures) {
                survey.captures.entry((context.original(code), index)).or_default().add(capture);
            }
        }
    }
    for &id in &context.live {
        let function = &context.program.functions[id];
        for block in reverse_postorder(function).into_iter().map(|block| &function.blocks[block]) {
            for instr in &block.instrs {
                let Op::Closure(code) = instr.op else { continue };
                for (index, &capture) in (0..).zip(&instr.args) {
                    survey.captures.entry((context.original(code), index)).or_default().add(capture);
                }
            }
            let Some((callee, call)) = direct_call(&block.exit) else { continue };
            for (index, &arg) in call.args.iter().enumerate() {
                if callee != id || arg != function.params()[index].into() {
                    survey.params.entry((callee, index)).or_default().add(arg);
                }
            }
        }
    }
    survey
}

fn fold_captures(context: &mut Context, id: FuncId, survey: &Survey) {
    let (function, notes) = (&mut context.program.functions[id], &context.notes);
    let mut changed = false;
    for instr in function.blocks.values_mut().flat_map(|block| &mut block.instrs) {
        if let (Op::Capture { function: code, index }, Some(var)) = (instr.op, instr.result)
            && let Some(&Given::Constant(value)) =
                survey.captures.get(&(notes[code].original.unwrap_or(code), index))
            && crate::edit::constant_kind(value).agrees_with(function.vars[var])
        {
            *instr = ssa::assign(var, value, instr.location);
            changed = true;
        }
    }
    if changed {
        context.touch(id);
    }
}

/// Tells which parameters stay.
fn drop_params(context: &mut Context, id: FuncId, survey: &Survey) -> Vec<bool> {
    let has_closures = context.notes[id].closures > 0;
    let function = &mut context.program.functions[id];
    if has_closures && !function.takes_closure || function.params().is_empty() {
        return Vec::new();
    }
    let (order, params) = (reverse_postorder(function), function.params().to_vec());
    let mut uses = function.use_counts(&order);
    for &block in &order {
        if let Some((_, call)) = direct_call(&function.blocks[block].exit).filter(|call| call.0 == id) {
            params
                .iter()
                .zip(&call.args)
                .filter(|(param, arg)| **arg == (**param).into())
                .for_each(|(&param, _)| uses[param] -= 1);
        }
    }
    let mut kept = vec![true; params.len()];
    for (index, &param) in params.iter().enumerate() {
        let is_own = function.takes_closure && index == params.len() - 1;
        let value = match survey.params.get(&(id, index)) {
            Some(&Given::Constant(value)) if !has_closures => value,
            _ if uses[param] == 0 && (is_own || !has_closures) => crate::edit::filler(function.vars[param]),
            _ => continue,
        };
        kept[index] = false;
        function.takes_closure &= !is_own;
        let entry = &mut function.blocks[Function::ENTRY];
        entry.params.retain(|other| *other != param);
        entry.instrs.insert(0, ssa::assign(param, value, function.location));
    }
    if kept.contains(&false) {
        context.touch(id);
    }
    kept
}
