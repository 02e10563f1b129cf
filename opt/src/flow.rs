//! Finds which functions' closures can reach each unknown call, and tests for them there if they are few.
//!
//! The analysis unifies (Steensgaard, 1996), so it takes near linear time. A closure of several parameters is
//! a chain of arrows, as in its type.

use cranelift_entity::SecondaryMap;
use mlcc_ir::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::census;
use crate::context::Context;
use crate::edit::{Edit, Partition, branch};

const MAX_TARGETS: usize = 4;
/// Of the targets of a call that needs tests. Only inlining repays a test.
const MAX_GUARDED_SIZE: usize = 120;

type Node = usize;

/// The values that `Obj` has had a hand in. Whatever is in them or comes out of them is in this class too.
const UNKNOWN: Node = 0;
const EXCEPTIONS: Node = 1;

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Field(u32),
    Element,
    Argument,
    Result,
}

#[derive(Default)]
struct Class {
    /// No more than one over the most.
    targets: SmallVec<[FuncId; 2]>,
    /// Whether it may hold a partial application.
    partial: bool,
    opaque: bool,
    parts: Vec<(Part, Node)>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Var(FuncId, Var),
    Result(FuncId, usize),
    Closure(FuncId),
    Capture(FuncId, u32),
    Static(StaticId),
    Global(GlobalId),
}

struct Flow<'a, 'b> {
    context: &'a Context<'b>,
    partition: Partition,
    classes: Vec<Class>,
    places: FxHashMap<Place, Node>,
}

pub fn run(context: &mut Context) {
    let statics = census::count(context);
    let classes = vec![Class::default(), Class::default()];
    let mut flow = Flow { context, partition: Partition::new(2), classes, places: FxHashMap::default() };
    statics.iter().filter(|entry| *entry.1).for_each(|(id, _)| flow.data(id));
    let mut sites = Vec::new();
    for &id in &context.live {
        flow.function(id, &mut sites);
    }
    flow.merge_punned_parts();
    let plans: Vec<_> =
        sites.into_iter().filter_map(|(id, block, node)| Some((id, block, flow.plan(id, node)?))).collect();
    let mut changed = SecondaryMap::<FuncId, bool>::new();
    for (id, block, (targets, complete)) in plans {
        guard(&mut context.program.functions[id], block, &targets, complete);
        changed[id] = true;
    }
    changed.iter().filter(|entry| *entry.1).for_each(|(id, _)| context.touch(id));
    context.close_to_new_callers();
}

/// Puts a copy of the call under a test for each target. The simplifier makes those direct.
fn guard(function: &mut Function, mut block: BlockId, targets: &[FuncId], complete: bool) {
    let exit = std::mem::take(&mut function.blocks[block].exit);
    let exit_location = function.blocks[block].exit_location;
    let Exit::Call(call) = &exit else { return };
    let Callee::Closure(closure) = call.callee else { return };
    // A class may mix closures of several types, and then the test tells those of the arguments.
    function.refines = true;
    for &target in targets {
        let test = function.emit(block, Op::IsClosureOf(target), &[closure], Kind::Int);
        let yes = function.blocks.push(Block { exit: exit.clone(), exit_location, ..Block::default() });
        let no = function.blocks.push(Block { exit_location, ..Block::default() });
        function.blocks[block].exit = branch(test, yes, no);
        block = no;
    }
    if !complete {
        function.blocks[block].exit = exit;
    }
}

impl Flow<'_, '_> {
    /// The targets to test for, and whether there can be no other.
    fn plan(&mut self, caller: FuncId, node: Node) -> Option<(SmallVec<[FuncId; 2]>, bool)> {
        let node = self.partition.find(node);
        let (class, notes) = (&self.classes[node], &self.context.notes);
        if node == UNKNOWN || class.opaque || class.targets.is_empty() || class.targets.len() > MAX_TARGETS {
            return None;
        }
        let certain = class.targets.len() == 1 && !class.partial;
        let size: usize = class.targets.iter().map(|&target| notes[target].summary.size).sum();
        let hot = !notes[caller].rare || notes[caller].summary.has_loop;
        (certain || hot && size <= MAX_GUARDED_SIZE).then(|| (class.targets.clone(), !class.partial))
    }

    /// An object that has both elements and fields has been cast, and any of them may be any other.
    fn merge_punned_parts(&mut self) {
        let mut merged = true;
        while std::mem::take(&mut merged) {
            for node in 0..self.classes.len() {
                let parts = &self.classes[node].parts;
                let Some(&(_, element)) = parts.iter().find(|entry| entry.0 == Part::Element) else {
                    continue;
                };
                for (part, inner) in parts.clone() {
                    if matches!(part, Part::Field(_))
                        && self.partition.find(inner) != self.partition.find(element)
                    {
                        self.unify(element, inner);
                        merged = true;
                    }
                }
            }
        }
    }

    fn fresh(&mut self) -> Node {
        self.classes.push(Class::default());
        self.partition.add()
    }

    fn place(&mut self, place: Place) -> Node {
        if let Some(&node) = self.places.get(&place) {
            return node;
        }
        let node = self.fresh();
        self.places.insert(place, node);
        if let Place::Closure(id) = place {
            self.describe_closure(id, node);
        }
        node
    }

    /// None for what can never lead to a closure, so that a shared constant does not tie its users together.
    fn operand(&mut self, id: FuncId, operand: Operand) -> Option<Node> {
        let program = &*self.context.program;
        match operand {
            Operand::Var(var) if program.functions[id].vars[var] == Kind::Value => {
                Some(self.place(Place::Var(id, var)))
            }
            Operand::Static(data) => {
                let holds_static =
                    program.statics[data].operands().iter().any(|o| matches!(o, Operand::Static(_)));
                let matters = match &program.statics[data] {
                    Static::Bytes(_) => false,
                    Static::Block(shape, _) => shape.mutable || shape.tag == Tag::Lazy || holds_static,
                    Static::Array(kind, elements) => *kind == Kind::Value && !elements.is_empty(),
                    Static::Closure(..) => true,
                };
                matters.then(|| self.place(Place::Static(data)))
            }
            _ => None,
        }
    }

    fn part(&mut self, node: Node, part: Part) -> Node {
        let node = self.partition.find(node);
        if node == UNKNOWN {
            return UNKNOWN;
        }
        // The far fields of a huge block share a class, to keep the search short.
        let part = if let Part::Field(index) = part { Part::Field(index.min(100)) } else { part };
        if let Some(entry) = self.classes[node].parts.iter().find(|entry| entry.0 == part) {
            return entry.1;
        }
        let inner = self.fresh();
        self.classes[node].parts.push((part, inner));
        inner
    }

    fn unify(&mut self, a: Node, b: Node) {
        let mut work: SmallVec<[(Node, Node); 8]> = smallvec::smallvec![(a, b)];
        while let Some((a, b)) = work.pop() {
            let (a, b) = (self.partition.find(a), self.partition.find(b));
            let (kept, other) = (a.min(b), a.max(b));
            if kept == other {
                continue;
            }
            self.partition.unite(kept, other);
            let other = std::mem::take(&mut self.classes[other]);
            let class = &mut self.classes[kept];
            class.partial |= other.partial;
            class.opaque |= other.opaque;
            class.targets.extend(other.targets);
            class.targets.truncate(MAX_TARGETS + 1);
            for (part, inner) in other.parts {
                match class.parts.iter().find(|entry| entry.0 == part) {
                    _ if kept == UNKNOWN => work.push((UNKNOWN, inner)),
                    Some(entry) => work.push((entry.1, inner)),
                    None => class.parts.push((part, inner)),
                }
            }
        }
    }

    fn link(&mut self, id: FuncId, operand: Operand, other: impl FnOnce(&mut Self) -> Option<Node>) {
        if let Some(node) = self.operand(id, operand)
            && let Some(other) = other(self)
        {
            self.unify(node, other);
        }
    }

    fn link_place(&mut self, id: FuncId, operand: Operand, place: Place) {
        self.link(id, operand, |flow| Some(flow.place(place)));
    }

    fn link_part(&mut self, id: FuncId, operand: Operand, object: Operand, part: Part) {
        self.link(id, operand, |flow| flow.operand(id, object).map(|object| flow.part(object, part)));
    }

    fn describe_closure(&mut self, id: FuncId, closure: Node) {
        let function = &self.context.program.functions[id];
        self.classes[closure].targets.push(id);
        let mut arrow = closure;
        for (index, &param) in function.params()[..function.arity()].iter().enumerate() {
            let class = self.partition.find(arrow);
            self.classes[class].partial |= index > 0;
            self.link(id, param.into(), |flow| Some(flow.part(arrow, Part::Argument)));
            arrow = self.part(arrow, Part::Result);
        }
        let result = self.place(Place::Result(id, 0));
        self.unify(arrow, result);
        if function.takes_closure {
            self.link(id, function.params()[function.arity()].into(), |_| Some(closure));
        }
    }

    fn make(&mut self, id: FuncId, object: Operand, op: Op, fields: &[Operand]) {
        if let Op::Closure(code) = op {
            self.link_place(id, object, Place::Closure(code));
        }
        for (index, &field) in (0..).zip(fields) {
            match op {
                Op::Closure(code) => {
                    self.link_place(id, field, Place::Capture(self.context.original(code), index))
                }
                Op::ArrayOf(_) => self.link_part(id, field, object, Part::Element),
                _ => self.link_part(id, field, object, Part::Field(index)),
            }
        }
    }

    fn data(&mut self, id: StaticId) {
        if let Some((op, fields)) = self.context.static_object(Operand::Static(id)) {
            self.make(self.context.program.entry, Operand::Static(id), op, fields);
        }
    }

    fn instr(&mut self, id: FuncId, instr: &Instr) {
        let (args, result) = (&instr.args[..], instr.result.map_or(Operand::Int(0), Operand::Var));
        let mut same = |a: Operand, b: Operand| self.link(id, a, |flow| flow.operand(id, b));
        match instr.op {
            Op::Select => args[1..].iter().for_each(|&arg| same(result, arg)),
            Op::ArraySub(_) | Op::Runtime(Service::ObjDup) => same(result, args[0]),
            Op::Patch { .. } => same(args[0], args[1]),
            Op::ArrayBlit(Kind::Value) => same(args[0], args[2]),
            Op::Opaque => {
                same(result, args[0]);
                if let Some(node) = self.operand(id, result).map(|node| self.partition.find(node)) {
                    self.classes[node].opaque = true;
                }
            }
            Op::Alloc(_) | Op::Placeholder | Op::Closure(_) | Op::ArrayOf(_) => {
                self.make(id, result, instr.op, args)
            }
            Op::Load { index, .. } => self.link_part(id, result, args[0], Part::Field(index)),
            Op::Store { index } => self.link_part(id, args[1], args[0], Part::Field(index)),
            Op::Capture { function, index } => {
                self.link_place(id, result, Place::Capture(self.context.original(function), index))
            }
            Op::GetGlobal(global) => self.link_place(id, result, Place::Global(global)),
            Op::SetGlobal(global) => self.link_place(id, args[0], Place::Global(global)),
            Op::ArrayMake(_) => self.link_part(id, args[1], result, Part::Element),
            Op::ArrayGet => self.link_part(id, result, args[0], Part::Element),
            Op::ArraySet | Op::ArrayFill(_) => {
                self.link_part(id, args[args.len() - 1], args[0], Part::Element)
            }
            Op::Runtime(Service::ObjField | Service::ObjSetField | Service::ObjBlock) => {
                args.iter().chain([&result]).for_each(|&operand| self.link(id, operand, |_| Some(UNKNOWN)))
            }
            _ => {}
        }
    }

    fn function(&mut self, id: FuncId, sites: &mut Vec<(FuncId, BlockId, Node)>) {
        let function = &self.context.program.functions[id];
        for block_id in reverse_postorder(function) {
            let block = &function.blocks[block_id];
            block.instrs.iter().for_each(|instr| self.instr(id, instr));
            block.exit.for_each_edge(|edge| {
                for (&arg, &param) in
                    edge.args.iter().rev().zip(function.blocks[edge.block].params.iter().rev())
                {
                    self.link(id, param.into(), |flow| flow.operand(id, arg));
                }
            });
            match &block.exit {
                Exit::Return(results) => results
                    .iter()
                    .enumerate()
                    .for_each(|(at, &result)| self.link_place(id, result, Place::Result(id, at))),
                Exit::Raise(exception) => self.link(id, *exception, |_| Some(EXCEPTIONS)),
                Exit::Call(call) => sites.extend(self.call(id, call).map(|node| (id, block_id, node))),
                _ => {}
            }
        }
    }

    /// Gives the closure's node, if the callee is unknown.
    fn call(&mut self, id: FuncId, call: &Call) -> Option<Node> {
        let functions = &self.context.program.functions;
        let received = |edge: &Edge, at: usize| Operand::Var(functions[id].blocks[edge.block].params[at]);
        if let Some(handler) = &call.handler {
            self.link(id, received(handler, 0), |_| Some(EXCEPTIONS));
        }
        let deliver = |flow: &mut Self, at: usize, node: Node| match &call.next {
            Some(next) => flow.link(id, received(next, at), |_| Some(node)),
            None if functions[id].results[at] == Kind::Value => {
                let result = flow.place(Place::Result(id, at));
                flow.unify(result, node);
            }
            None => {}
        };
        match call.callee {
            Callee::Direct(callee) => {
                for (&arg, &param) in call.args.iter().zip(functions[callee].params()) {
                    self.link(id, arg, |flow| flow.operand(callee, param.into()));
                }
                for at in 0..functions[callee].results.len() {
                    let result = self.place(Place::Result(callee, at));
                    deliver(self, at, result);
                }
                None
            }
            Callee::Closure(closure) => {
                let node = self.operand(id, closure)?;
                let result = call.args.iter().fold(node, |arrow, &arg| {
                    self.link(id, arg, |flow| Some(flow.part(arrow, Part::Argument)));
                    self.part(arrow, Part::Result)
                });
                deliver(self, 0, result);
                Some(node)
            }
        }
    }
}
