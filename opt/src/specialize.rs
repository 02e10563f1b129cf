//! Copies a function for the closures that a call passes to it.
//!
//! The copy takes the closures' captures in their place and rebuilds them on entry, where the simplifier sees
//! what they are. A recursive call that passes closures of the same shape finds the same copy. So a closure that
//! changes at each turn but keeps its shape, as in a `Seq` pipeline, becomes loop variables. This is
//! call-pattern specialisation (Peyton Jones, 2007).

use mlcc_ir::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::context::Context;
use crate::edit::{Edit, Origins, Table, constant_kind, constructs, direct_call, jump};
use crate::inline;
use crate::summary::Usage;

const MAX_SIZE: usize = 900;
const MAX_PARAMS: usize = 14;
const MAX_NODES: usize = 48;
/// Of copies made for a call in a copy.
const MAX_DEPTH: usize = 48;

/// The arguments of a call, as a forest in preorder.
type Pattern = Vec<Node>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    Any(Kind),
    Constant(Operand),
    /// With the number of its captures.
    Closure(FuncId, usize),
}

#[derive(Default)]
pub struct Specializations {
    copies: FxHashMap<(FuncId, Pattern), FuncId>,
    /// The length of each copy's pattern, and the caller that it was made for.
    lineage: FxHashMap<FuncId, (usize, FuncId)>,
    /// The size that further copies may add up to.
    pub budget: usize,
    /// How many copies are being optimised, each for a call in the last.
    pub depth: usize,
}

impl Specializations {
    pub fn forget(&mut self) {
        self.copies.clear();
    }

    pub fn retain(&mut self, keep: impl Fn(FuncId) -> bool) {
        self.copies.retain(|_, copy| keep(*copy));
    }
}

/// Redirects a call whose own closure is a constant that holds other closures.
pub fn for_own_closure(context: &mut Context, id: FuncId, args: &mut Operands) -> Option<FuncId> {
    let (function, closure) = (&context.program.functions[id], *args.last()?);
    let worthwhile = function.takes_closure && context.notes[id].summary.param(args.len() - 1).called_inside;
    if !worthwhile || context.static_closure(closure).is_none() || !context.enabled("specialize") {
        return None;
    }
    let mut pattern: Pattern = function.param_kinds(Function::ENTRY).into_iter().map(Node::Any).collect();
    pattern[args.len() - 1] = Node::Constant(closure);
    let copy = copy_for(context, id, pattern)?;
    args.pop();
    context.notes[copy].calls += 1;
    Some(copy)
}

/// Gives each constant closure that holds other closures its own code, for the calls that stay unknown.
pub fn static_closures(context: &mut Context) {
    crate::census::count(context);
    let mut work = Vec::new();
    for id in context.live.clone() {
        let references = context.references(id);
        work.extend(
            references.statics.iter().copied().chain(references.writes.iter().filter_map(|write| write.1)),
        );
    }
    let mut seen = FxHashSet::default();
    while let Some(id) = work.pop() {
        // What such a closure holds is known to its code, and escapes only if that code lets it.
        if seen.insert(id) && !give_own_code(context, id) {
            let inner = context.program.statics[id].operands().iter();
            work.extend(
                inner.filter_map(|operand| if let Operand::Static(id) = *operand { Some(id) } else { None }),
            );
        }
    }
    context.forget_statics();
}

fn give_own_code(context: &mut Context, id: StaticId) -> bool {
    let Some((code, [_, ..])) = context.static_closure(Operand::Static(id)) else { return false };
    let function = &context.program.functions[code];
    if !function.takes_closure {
        return true;
    }
    let mut args = crate::edit::operands(&function.params()[..function.arity()]);
    args.push(Operand::Static(id));
    let Some(copy) = for_own_closure(context, code, &mut args) else { return false };
    if let Static::Closure(code, _) = &mut context.program.statics[id] {
        *code = copy;
    }
    true
}

/// Recursive calls come last, once the calls that give them their arguments have been inlined.
pub fn run(context: &mut Context, id: FuncId, function: &mut Function) -> bool {
    let order = reverse_postorder(function);
    let wants_closure = |block: &BlockId| {
        let callee = direct_call(&function.blocks[*block].exit).map(|call| &context.notes[call.0]);
        callee.is_some_and(|notes| {
            !notes.wrapper && notes.summary.params.iter().any(|usage| usage.leads_to_call())
        })
    };
    let sites: Vec<BlockId> = order.iter().copied().filter(wants_closure).collect();
    if sites.is_empty() || context.notes[id].cold {
        return false;
    }
    let (origins, uses) = (function.origins(&order), function.use_counts(&order));
    [false, true].into_iter().any(|recursive| {
        let mut changed = false;
        for &block in &sites {
            let Some((callee, call)) = direct_call(&function.blocks[block].exit) else { continue };
            if (context.original(callee) == context.original(id)) != recursive {
                continue;
            }
            let caller = Caller { function, origins: &origins, uses: &uses };
            if let Some((copy, args)) = caller.redirect(context, id, callee, &call.args)
                && let Exit::Call(call) = &mut function.blocks[block].exit
            {
                (call.callee, call.args) = (Callee::Direct(copy), args);
                context.notes[copy].calls += u32::from(copy != id);
                changed = true;
            }
        }
        changed
    })
}

struct Caller<'a> {
    function: &'a Function,
    origins: &'a Origins,
    uses: &'a Table<Var, u32>,
}

/// A pattern, with the operands that go with its `Any` nodes.
#[derive(Default)]
struct Match {
    pattern: Pattern,
    leaves: Operands,
}

impl Caller<'_> {
    fn redirect(
        &self,
        context: &mut Context,
        id: FuncId,
        callee: FuncId,
        args: &[Operand],
    ) -> Option<(FuncId, Operands)> {
        let recursive = context.original(callee) == context.original(id);
        let lineage = &context.specializations.lineage;
        let ancestors = std::iter::successors(Some(id), |copy| lineage.get(copy).map(|entry| entry.1))
            .take(4 * MAX_DEPTH);
        let kin = ancestors.filter(|&ancestor| context.original(ancestor) == context.original(callee));
        let lengths: Vec<usize> = kin.filter_map(|ancestor| Some(lineage.get(&ancestor)?.0)).collect();
        let kinds = context.program.functions[callee].param_kinds(Function::ENTRY);
        for (with_varying, depth) in [(true, 16), (false, 16), (false, 1)] {
            let mut found = Match::default();
            for (index, &arg) in args.iter().enumerate() {
                let usage = context.notes[callee].summary.param(index);
                let depth = if with_varying || !usage.varies { depth } else { 0 };
                self.describe(context, arg, kinds[index], usage, depth, &mut found);
            }
            let Match { pattern, leaves } = found;
            if pattern.iter().all(|node| matches!(node, Node::Any(_))) {
                return None;
            }
            let key = (callee, pattern);
            if let Some(&copy) = context.specializations.copies.get(&key) {
                return Some((copy, leaves));
            }
            // A recursion that wraps its closure at each turn, as continuations do, has no fixed shape.
            let grows = lengths.first().map_or(recursive && with_varying, |&length| key.1.len() > length);
            if grows
                || lengths.len() > 8
                || key.1.len() > MAX_NODES
                || leaves.len() > MAX_PARAMS.max(args.len())
            {
                continue;
            }
            let (length, copy) = (key.1.len(), copy_for(context, callee, key.1)?);
            context.specializations.lineage.insert(copy, (length, id));
            return Some((copy, leaves));
        }
        None
    }

    fn describe(
        &self,
        context: &Context,
        arg: Operand,
        kind: Kind,
        usage: Usage,
        depth: usize,
        found: &mut Match,
    ) {
        let made = match arg {
            // Rebuilding a closure must not split the identity of one that others can see.
            Operand::Var(var) if usage.escapes && self.uses[var] > 1 => None,
            Operand::Var(_) => {
                self.function.definition(self.origins, arg).map(|instr| (instr.op, &instr.args[..]))
            }
            _ => context.static_object(arg),
        };
        let wanted = usage.leads_to_call() && depth > 0 && found.pattern.len() <= MAX_NODES;
        match made.filter(|made| wanted && constructs(made.0)) {
            Some((Op::Closure(function), captures))
                if arg.var().is_some() || usage.varies && !captures.is_empty() =>
            {
                found.pattern.push(Node::Closure(function, captures.len()));
                for (index, &capture) in captures.iter().enumerate() {
                    // What a changing closure holds may be its next value, and be called then.
                    let inner = context.notes[function].summary.capture(index);
                    let inner = Usage { varies: usage.varies, called: inner.called || usage.varies, ..inner };
                    let kind = capture.var().map_or(constant_kind(capture), |var| self.function.vars[var]);
                    self.describe(context, capture, kind.layout(), inner, depth - 1, found);
                }
            }
            Some((op, _)) if arg.var().is_none() && (matches!(op, Op::Closure(_)) || !usage.varies) => {
                found.pattern.push(Node::Constant(arg))
            }
            _ => {
                found.pattern.push(Node::Any(kind));
                found.leaves.push(arg);
            }
        }
    }
}

fn copy_for(context: &mut Context, id: FuncId, pattern: Pattern) -> Option<FuncId> {
    let (key, size, state) = ((id, pattern), context.notes[id].summary.size, &mut context.specializations);
    if let Some(&copy) = state.copies.get(&key) {
        return Some(copy);
    }
    if size > MAX_SIZE || state.depth > MAX_DEPTH {
        return None;
    }
    state.budget = state.budget.checked_sub(size + 10)?;
    let mut function = context.program.functions[id].clone();
    function.takes_closure = false;
    let (body, mut nodes) = (function.vacate_entry(), key.1.iter().copied().peekable());
    let mut args = Operands::new();
    while nodes.peek().is_some() {
        args.push(rebuild(&mut function, &mut nodes));
    }
    function.blocks[Function::ENTRY].exit = jump(body, args);
    inline::count_copy(context, id);
    let copy = context.add_function(function);
    context.notes[copy].original = Some(context.original(id));
    context.specializations.copies.insert(key, copy);
    Some(copy)
}

fn rebuild(function: &mut Function, nodes: &mut dyn Iterator<Item = Node>) -> Operand {
    match nodes.next().expect("compiler bug: a pattern ends early") {
        Node::Any(kind) => function.add_param(Function::ENTRY, kind).into(),
        Node::Constant(constant) => constant,
        Node::Closure(code, count) => {
            let captures: Operands = (0..count).map(|_| rebuild(function, nodes)).collect();
            function.emit(Function::ENTRY, Op::Closure(code), &captures, Kind::Value)
        }
    }
}
