//! Passes the fields of tuples, records and closures through joins and around loops, in place of the objects.
//!
//! Parameters that feed each other form a web, and are unboxed together. Each is then rebuilt from its
//! fields, which the simplifier undoes wherever the object is only read.

use cranelift_entity::EntityRef;
use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::anticipate::anticipates;
use crate::context::Context;
use crate::edit::{Edit, Origins, Partition, Table, constructs, filler, projection, read_of};

const MAX_FIELDS: usize = 10;

/// A parameter of a join.
#[derive(Clone, Copy)]
struct Member {
    var: Var,
    block: BlockId,
    index: usize,
}

#[derive(Default)]
struct Web {
    members: Vec<Member>,
    /// The index and the kind of each read.
    reads: Vec<(usize, Kind)>,
    /// Each other use, with its block.
    escapes: Vec<(Var, BlockId)>,
}

/// The number of each member's web.
type WebOf = Table<Var, Option<usize>>;

struct Analysis<'a, 'b> {
    context: &'a Context<'b>,
    function: &'a Function,
    cfg: &'a Cfg,
    origins: Origins,
    uses: Table<Var, u32>,
    loops: Loops,
}

pub fn run(context: &mut Context, function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let Some((webs, web_of)) = webs(function, &cfg) else { return false };
    let (origins, uses) = (function.origins(&cfg.order), function.use_counts(&cfg.order));
    let loops = Loops::new(&cfg, &Dominators::new(&cfg));
    let analysis = Analysis { context, function, cfg: &cfg, origins, uses, loops };
    let plans: Vec<_> = webs.iter().filter_map(|web| Some((web, analysis.layout(web, &web_of)?))).collect();
    let origins = analysis.origins;
    let mut rebuilt = Vec::new();
    for (web, (op, kinds)) in &plans {
        let mut fields: FxHashMap<Var, Operands> = FxHashMap::default();
        for member in &web.members {
            let params: Operands =
                kinds.iter().map(|&kind| function.add_param(member.block, kind).into()).collect();
            function.blocks[member.block].params[member.index] = function.vars.push(Kind::Value);
            let location = function.blocks[member.block].exit_location;
            rebuilt.push((
                member.block,
                Instr { result: Some(member.var), op: *op, args: params.clone(), location },
            ));
            fields.insert(member.var, params);
        }
        for member in &web.members {
            for &from in cfg.predecessors(member.block) {
                let given =
                    std::mem::replace(&mut function.jump_args_mut(from)[member.index], Operand::Int(0));
                let values = match (
                    given.var().and_then(|var| fields.get(&var)),
                    made(context, function, &origins, given),
                ) {
                    (Some(fields), _) => fields.clone(),
                    (None, Some((_, fields))) => fields.into(),
                    (None, None) if given.var().is_none() => kinds.iter().map(|&kind| filler(kind)).collect(),
                    (None, None) => (0..)
                        .zip(kinds)
                        .map(|(index, &kind)| function.emit(from, read_of(*op, index), &[given], kind))
                        .collect(),
                };
                function.jump_args_mut(from).extend(values);
            }
        }
    }
    rebuilt.into_iter().for_each(|(block, instr)| function.blocks[block].instrs.insert(0, instr));
    !plans.is_empty()
}

fn made<'a>(
    context: &'a Context,
    function: &'a Function,
    origins: &Origins,
    operand: Operand,
) -> Option<(Op, &'a [Operand])> {
    let fresh = function.definition(origins, operand).map(|instr| (instr.op, &instr.args[..]));
    fresh.filter(|made| made.0.effect() == Effect::Allocates).or(context.static_object(operand))
}

fn webs(function: &Function, cfg: &Cfg) -> Option<(Vec<Web>, WebOf)> {
    let mut members = Vec::new();
    for &block in cfg.order.iter().filter(|&&block| function.is_join(cfg, block)) {
        let params = function.blocks[block].params.iter().enumerate();
        members.extend(
            params.filter(|param| function.vars[*param.1] == Kind::Value).map(|(index, &var)| Member {
                var,
                block,
                index,
            }),
        );
    }
    members.first()?;
    let mut web_of = Table::new(function.vars.len(), None);
    members.iter().for_each(|member| web_of[member.var] = Some(0));
    let mut partition = Partition::new(function.vars.len());
    for member in &members {
        let given = cfg
            .predecessors(member.block)
            .iter()
            .filter_map(|&from| function.jump_args(from)[member.index].var());
        given
            .filter(|&var| web_of[var].is_some())
            .for_each(|var| partition.unite(member.var.index(), var.index()));
    }
    let (mut webs, mut numbers) = (Vec::<Web>::new(), FxHashMap::default());
    for member in members {
        let number = *numbers.entry(partition.find(member.var.index())).or_insert(webs.len());
        webs.resize_with(webs.len().max(number + 1), Web::default);
        webs[number].members.push(member);
        web_of[member.var] = Some(number);
    }
    for &id in &cfg.order {
        let block = &function.blocks[id];
        let mut note = |operand: Operand, read: Option<(u32, Var)>| {
            let Some((var, web)) = operand.var().and_then(|var| Some((var, web_of[var]?))) else { return };
            match read {
                Some((index, result)) => webs[web].reads.push((index as usize, function.vars[result])),
                None => webs[web].escapes.push((var, id)),
            }
        };
        for instr in &block.instrs {
            instr.args.iter().for_each(|&arg| note(arg, projection(instr.op).zip(instr.result)));
        }
        match &block.exit {
            Exit::Jump(edge) => {
                let pairs = edge.args.iter().zip(&function.blocks[edge.block].params);
                pairs.filter(|pair| web_of[*pair.1].is_none()).for_each(|pair| note(*pair.0, None));
            }
            exit => exit.for_each_operand(|operand| note(operand, None)),
        }
    }
    Some((webs, web_of))
}

impl Analysis<'_, '_> {
    /// How the web's objects are made and the kinds of their fields, if it is safe and useful to unbox them.
    fn layout(&self, web: &Web, web_of: &WebOf) -> Option<(Op, Vec<Kind>)> {
        let function = self.function;
        let (mut layout, mut any_fresh, mut unknown) = (None::<(Op, Vec<Kind>)>, false, Vec::new());
        let escapes = !web.escapes.is_empty();
        for member in &web.members {
            for &from in self.cfg.predecessors(member.block) {
                let given = function.jump_args(from)[member.index];
                if given.var().is_some_and(|var| web_of[var].is_some()) {
                    continue;
                }
                let Some((op, fields)) = made(self.context, function, &self.origins, given) else {
                    unknown.extend(given.var().map(|_| (member.block, member.var)));
                    if escapes {
                        return None;
                    }
                    continue;
                };
                if !constructs(op) || fields.len() > MAX_FIELDS || escapes && !self.can_move(given, op, from)
                {
                    return None;
                }
                any_fresh |= given.var().is_some();
                let given: Vec<Kind> = fields.iter().map(|&field| function.kind(field)).collect();
                let (first, kinds) = layout.get_or_insert_with(|| (op, given.clone()));
                if *first != op || !Kind::all_agree(kinds, &given) {
                    return None;
                }
                kinds
                    .iter_mut()
                    .zip(given)
                    .filter(|pair| pair.1 == Kind::Value)
                    .for_each(|pair| *pair.0 = Kind::Value);
            }
        }
        let (op, mut kinds) = layout.filter(|_| any_fresh)?;
        if !unknown.is_empty() {
            kinds.iter_mut().for_each(|kind| *kind = kind.layout());
        }
        for &(index, kind) in &web.reads {
            let field = kinds.get_mut(index).filter(|field| field.agrees_with(kind))?;
            if !escapes && web.reads.iter().all(|other| other.0 != index || other.1 == Kind::Int) {
                *field = kind;
            }
        }
        let useful = !web.reads.is_empty() || matches!(op, Op::Closure(_)) || kinds.len() <= 3;
        let fields = || (0..).zip(&kinds).map(|(index, &kind)| (read_of(op, index), kind));
        unknown.dedup();
        let readable = || unknown.iter().all(|&start| anticipates(function, &self.origins, start, fields()));
        (useful && readable() && self.can_rebuild(web)).then_some((op, kinds))
    }

    /// Whether nothing would notice if the object were made after the jump from a block instead.
    fn can_move(&self, object: Operand, op: Op, from: BlockId) -> bool {
        match object.var() {
            Some(var) => {
                self.uses[var] == 1 && self.loops.header(self.origins[var].block()) == self.loops.header(from)
            }
            None => matches!(op, Op::Closure(_)),
        }
    }

    /// Whether each object would still be made at most once.
    fn can_rebuild(&self, web: &Web) -> bool {
        let headers =
            || web.members.iter().map(|member| member.block).filter(|&block| self.cfg.has_back_edge(block));
        // An object from outside a loop would be made again at each turn.
        let is_made_within = |header: BlockId, var: Var| {
            let within = |member: &Member| self.loops.contains(header, member.block);
            !self.loops.contains(header, self.origins[var].block()) || web.members.iter().all(within)
        };
        web.escapes.iter().all(|&(var, block)| {
            let mut around =
                std::iter::successors(self.loops.header(block), |&inner| self.loops.parent(inner));
            var == web.escapes[0].0
                && headers().all(|header| !self.loops.contains(header, block))
                && around.all(|header| is_made_within(header, var))
        })
    }
}
