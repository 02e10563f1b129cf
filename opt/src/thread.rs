//! Jump threading, which is case-of-case here: a path that decides the test at a join gets its own copy of the
//! join, without the test.

use mlcc_ir::*;
use smallvec::SmallVec;

use crate::context::Context;
use crate::edit::{Edit, Origins, cost, jump, projection};
use crate::simplify::evaluate;
use crate::ssa;

/// Of the instructions copied.
const MAX_COST: usize = 14;
/// How many blocks back a path's own tests are looked for.
const LOOKBACK: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Route {
    /// Straight to this successor.
    To(BlockId),
    /// The path has just computed the test, and can branch on it at once.
    Own(BlockId),
}

/// Copies may make new joins without end, so each is paid for out of `budget`.
pub fn run(context: &mut Context, function: &mut Function, budget: &mut usize) -> bool {
    let cfg = Cfg::new(function);
    let is_candidate = |&id: &BlockId| {
        let block = &function.blocks[id];
        cfg.predecessors(id).len() > 1
            && matches!(block.exit, Exit::Branch { .. } | Exit::Switch { .. })
            && function.is_join(&cfg, id)
            && !cfg.has_back_edge(id)
            && block.instrs.iter().map(cost).sum::<usize>() <= MAX_COST
            // A global has one writer, whose value its readers are given.
            && !block.instrs.iter().any(|instr| matches!(instr.op, Op::SetGlobal(_)))
    };
    let joins: Vec<_> = cfg.order.iter().copied().filter(is_candidate).collect();
    if joins.is_empty() {
        return false;
    }
    let paths = Paths { context, function, cfg: &cfg, origins: function.origins(&cfg.order) };
    let routes = |join| {
        cfg.predecessors(join).iter().filter_map(|&from| Some((from, paths.route(from, join)?))).collect()
    };
    let plans: Vec<(BlockId, Vec<(BlockId, Route)>)> =
        joins.into_iter().map(|join| (join, routes(join))).collect();
    let (mut copied, mut changed) = (Vec::new(), false);
    for (join, routes) in plans.into_iter().filter(|plan| !plan.1.is_empty()) {
        let block = &function.blocks[join];
        let Some(left) = budget.checked_sub(routes.len() * (2 + block.params.len() + block.instrs.len()))
        else {
            continue;
        };
        *budget = left;
        let mut copies = rustc_hash::FxHashMap::default();
        for (from, route) in routes {
            let (Route::To(key) | Route::Own(key)) = route;
            let copy = *copies
                .entry((key, route == Route::To(key)))
                .or_insert_with(|| copy_join(function, join, route));
            function.blocks[from].exit.for_each_edge_mut(|edge| edge.block = copy);
        }
        ssa::split_edges(function, join);
        copied.extend(function.blocks[join].definitions());
        changed = true;
    }
    if !copied.is_empty() {
        ssa::repair(function, &copied);
    }
    changed
}

fn copy_join(function: &mut Function, join: BlockId, route: Route) -> BlockId {
    let copy = function.blocks.push(function.blocks[join].clone());
    match route {
        Route::To(target) => function.blocks[copy].exit = jump(target, Operands::new()),
        Route::Own(_) => ssa::split_edges(function, copy),
    }
    copy
}

struct Paths<'a, 'b> {
    context: &'a Context<'b>,
    function: &'a Function,
    cfg: &'a Cfg,
    origins: Origins,
}

impl Paths<'_, '_> {
    /// The tests just passed on the way to the end of a block, with their outcomes.
    fn outcomes(&self, mut block: BlockId) -> SmallVec<[(Operand, i64); 4]> {
        let mut outcomes = SmallVec::new();
        for _ in 0..LOOKBACK {
            let &[from] = self.cfg.predecessors(block) else { break };
            match &self.function.blocks[from].exit {
                Exit::Branch { test, yes, .. } => outcomes.push((*test, (yes.block == block).into())),
                Exit::Switch { on, cases, default } if cases.len() < 64 => {
                    let mut cases = cases.iter().filter(|case| case.1.block == block);
                    if let (Some(case), None, true) = (cases.next(), cases.next(), default.block != block) {
                        outcomes.push((*on, case.0));
                    }
                }
                _ => {}
            }
            block = from;
        }
        outcomes
    }

    fn object(&self, operand: Operand) -> Option<(Op, &[Operand])> {
        let made = self.function.definition(&self.origins, operand).map(|instr| (instr.op, &instr.args[..]));
        made.filter(|made| matches!(made.0, Op::Alloc(_) | Op::Closure(_)))
            .or(self.context.static_object(operand))
    }

    fn evaluate(&self, op: Op, args: &[Operand], outcomes: &[(Operand, i64)]) -> Option<Operand> {
        let object = args.first().and_then(|&arg| self.object(arg));
        let known = match (op, args, object) {
            (Op::IsInt, &[value], _) if self.function.kind(value) == Kind::Int => Some(Operand::Int(1)),
            (Op::IsInt, _, Some(_)) | (Op::IntTest(Test::Equal), [_, Operand::Int(_)], Some(_)) => {
                Some(Operand::Int(0))
            }
            (Op::Tag, _, Some((Op::Alloc(Shape { tag: Tag::Data(tag), .. }), _))) => {
                Some(Operand::Int(tag.into()))
            }
            (Op::IsClosureOf(asked), _, Some((Op::Closure(made), _))) => {
                Some(Operand::Int((asked == made).into()))
            }
            (Op::IntTest(Test::Equal), &[a, b], _) if a == b => Some(Operand::Int(1)),
            (Op::IntTest(Test::Equal), &[a, b], Some(_)) if self.differ(a, b) => Some(Operand::Int(0)),
            (Op::Load { .. }, _, Some((Op::Alloc(shape), fields))) if !shape.mutable => {
                fields.get(projection(op)? as usize).copied()
            }
            _ => evaluate(op, args),
        };
        let repeats = |test: Operand| {
            let earlier = self.function.definition(&self.origins, test);
            op.effect() <= Effect::Guarded
                && earlier.is_some_and(|earlier| earlier.op == op && earlier.args[..] == *args)
        };
        known.or_else(|| {
            outcomes.iter().find(|outcome| repeats(outcome.0)).map(|outcome| Operand::Int(outcome.1))
        })
    }

    /// Whether one of two objects is an exception constructor that the other is not.
    fn differ(&self, a: Operand, b: Operand) -> bool {
        let is_constructor =
            matches!(self.context.static_object(b), Some((Op::Alloc(shape), _)) if shape.tag == Tag::Object);
        a != b && is_constructor
    }

    fn route(&self, from: BlockId, join: BlockId) -> Option<Route> {
        let (block, outcomes) = (&self.function.blocks[join], self.outcomes(from));
        let mut values: SmallVec<[(Var, Operand); 8]> =
            block.params.iter().copied().zip(self.function.jump_args(from).iter().copied()).collect();
        // A value that is unknown keeps its name, under which no earlier test can know it.
        let value = |values: &[(Var, Operand)], operand: Operand| {
            let operand =
                values.iter().find(|entry| operand == entry.0.into()).map_or(operand, |entry| entry.1);
            outcomes
                .iter()
                .find(|outcome| outcome.0 == operand)
                .map_or(operand, |outcome| Operand::Int(outcome.1))
        };
        for instr in &block.instrs {
            let args: Operands = instr.args.iter().map(|&arg| value(&values, arg)).collect();
            values.extend(instr.result.zip(self.evaluate(instr.op, &args, &outcomes)));
        }
        match &block.exit {
            Exit::Branch { test, yes, no } => match value(&values, *test) {
                Operand::Int(outcome) => Some(Route::To(if outcome != 0 { yes.block } else { no.block })),
                given if given != *test && block.instrs.is_empty() => {
                    let op = self.function.definition(&self.origins, given)?.op;
                    matches!(op, Op::IntTest(_) | Op::FloatTest(_) | Op::WordTest(_) | Op::IsInt)
                        .then_some(Route::Own(from))
                }
                _ => None,
            },
            Exit::Switch { on, cases, default } => {
                let Operand::Int(on) = value(&values, *on) else { return None };
                Some(Route::To(
                    cases.binary_search_by_key(&on, |case| case.0).map_or(default, |at| &cases[at].1).block,
                ))
            }
            _ => None,
        }
    }
}
