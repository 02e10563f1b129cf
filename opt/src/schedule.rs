//! The order of the passes, with the reason for each place in it.

use mlcc_ir::{FuncId, Function};

use crate::context::Context;
use crate::inline::{self, Policy};
use crate::*;

/// How much jump threading may copy in one function in one round.
const THREADING: usize = 1500;
/// In functions.
const LARGE_PROGRAM: usize = 2000;

pub fn run(context: &mut Context) {
    if !context.options.minimal {
        context.run("simplify", prepare);
        // The other passes rely on the form that the simplifier leaves.
        if context.enabled("simplify") {
            optimize_program(context);
        }
    }
    context.run("prune", prune::run);
}

fn optimize_program(context: &mut Context) {
    // Merged instances mix their closures and have more callers, which only a large program is worth.
    if context.live.len() > LARGE_PROGRAM {
        context.run("merge", merge::run);
    }
    census::summarize(context);
    let size: usize = context.live.iter().map(|&id| context.notes[id].summary.size).sum();
    context.specializations.budget = 6000 + size;
    context.room = 20_000 + 6 * size;
    inlining_round(context);
    // The code made for one constant closure may let others escape.
    for _ in 0..3 {
        let before = context.program.functions.len();
        context.run("specialize", specialize::static_closures);
        if context.program.functions.len() > before {
            context.run("simplify", inline::round);
        }
    }
    context.keeps_recursion = false;
    for &id in &context.live {
        context.notes[id].settled &= !context.notes[id].summary.recursive;
    }
    inlining_round(context);
    // Specialised copies no longer mix their closures, so the flow analysis finds more after them.
    context.run("closure-flow", flow::run);
    inlining_round(context);
    context.run("params", params::run);
    inlining_round(context);
    // Twice, for a tuple in an option.
    for _ in 0..2 {
        context.run("unbox-args", unbox_args::run);
        inlining_round(context);
        context.run("unbox-results", unbox_results::run);
        inlining_round(context);
    }
    context.run("params", params::run);
    // These make loops of what is still recursion, and then cheapen the calls that are left.
    inlining_round(context);
    context.run("trmc", trmc::run);
    context.run("accumulate", accumulate::run);
    inlining_round(context);
    context.run("return-raises", return_raises::run);
    inlining_round(context);
    context.run("peel", peel::run);
    inlining_round(context);
    context.run("unroll", unroll::run);
    inlining_round(context);
    // No function grows from here on. Counters are easiest to bound before rotation, and a rotated
    // loop is sure to run the checks that hoisting moves.
    context.run_on_each("bounds", bounds::run);
    clean(context);
    context.run_on_each("rotate", rotate::run);
    clean(context);
    context.run_on_each("hoist", hoist::run);
    clean(context);
    context.run_on_each("select", select::run);
    clean(context);
    context.run_on_each("sink", sink::run);
    context.run_on_each("tidy", tidy::run);
    context.run("merge", merge::run);
}

fn inlining_round(context: &mut Context) {
    if context.live.iter().any(|&id| !context.notes[id].settled) {
        context.run("simplify", inline::round);
    }
}

/// Simplifies the functions that have changed, without inlining.
fn clean(context: &mut Context) {
    context.run("simplify", |context| {
        for id in context.live.clone() {
            if !context.notes[id].settled {
                let mut function = context.program.functions[id].clone();
                if simplify(context, id, &mut function, None) {
                    simplify(context, id, &mut function, None);
                }
                context.replace(id, function);
                context.notes[id].settled = true;
            }
        }
    });
}

/// Simplifies without inlining, so that sizes and summaries mean something. The top level goes first, for
/// its constants.
fn prepare(context: &mut Context) {
    fn prepare_function(context: &mut Context, id: FuncId) {
        if std::mem::replace(&mut context.notes[id].prepared, true) {
            return;
        }
        let mut function = context.program.functions[id].clone();
        simplify(context, id, &mut function, None);
        if context.run_on("statics", &mut function, |context, function| statics::run(context, function, true))
        {
            simplify(context, id, &mut function, None);
        }
        context.replace(id, function);
    }
    census::top_level(context).into_iter().for_each(|part| prepare_function(context, part));
    census::take(context, prepare_function);
}

/// Tells whether another go may find more.
fn simplify(context: &mut Context, id: FuncId, function: &mut Function, policy: Option<&mut Policy>) -> bool {
    let policy = policy.filter(|_| context.enabled("inline"));
    context.run_on(if policy.is_some() { "inline" } else { "simplify" }, function, |context, function| {
        simplify::run(context, id, function, policy);
        true
    });
    context.run_on("dead-code", function, |_, function| dead_code::run(function))
}

/// Each of these passes opens the way for the others, so they take turns while any finds work.
pub fn optimize_function(context: &mut Context, id: FuncId, function: &mut Function) {
    let mut policy = Policy::new(context, id);
    let (mut work, mut copies) = (0, THREADING);
    for turn in 0.. {
        let mut changed = simplify(context, id, function, Some(&mut policy));
        work += function.blocks.len() + function.vars.len();
        if turn == 40 || turn >= 3 && work > 40_000 {
            break;
        }
        changed |= context
            .run_on("tail-loops", function, |context, function| tail_loops::run(context, id, function));
        changed |= context.run_on("refs", function, |_, function| refs::run(function));
        changed = context
            .run_on("thread", function, |context, function| thread::run(context, function, &mut copies))
            || context.run_on("unbox-joins", function, unbox_joins::run)
            || changed;
        // These two give up chances that the others may yet open.
        changed = changed
            || context
                .run_on("specialize", function, |context, function| specialize::run(context, id, function))
            || context
                .run_on("statics", function, |context, function| statics::run(context, function, false));
        if !changed {
            break;
        }
    }
}
