//! Closure conversion: finds what each function captures, and gives it variables of its own.
//!
//! Local functions that call each other do not capture each other. Each captures what the others need and
//! makes their closures again, so that no cycle has to be tied and the optimiser sees every allocation.

use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use mlcc_ir::{
    Block, BlockId, Callee, Exit, FuncId, Function, Instr, Kind, Op, Operand, Program, Static, StaticId, Var,
    reverse_postorder,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Builder;

type VarSets = SecondaryMap<FuncId, Vec<Var>>;

struct Closures {
    /// The function whose closure a variable holds.
    holders: FxHashMap<Var, FuncId>,
    captures: VarSets,
    /// The other members of its group that a function uses.
    siblings: SecondaryMap<FuncId, Vec<FuncId>>,
}

impl Builder {
    pub fn finish(mut self, entry: FuncId, stack_overflow: StaticId, files: Vec<String>) -> Program {
        for draft in self.drafts.values_mut() {
            tidy(&mut draft.function, &self.copies);
        }
        let closures = self.find_captures(&self.free_variables());
        let mut names = vec![Operand::Int(0); self.vars.len()];
        let functions = self.drafts.keys().map(|id| self.convert(id, &closures, &mut names)).collect();
        let Builder { mut statics, globals, foreigns, .. } = self;
        let empty_array = statics.push(mlcc_ir::Static::Array(Kind::Value, Vec::new()));
        Program { functions, statics, globals, foreigns, entry, stack_overflow, empty_array, files }
    }

    /// A function is declared after the one that makes its closure, so one backward pass is enough.
    fn free_variables(&self) -> VarSets {
        let mut free = VarSets::new();
        for (id, draft) in self.drafts.iter().rev() {
            let mut used = Vec::new();
            for block in draft.function.blocks.values() {
                block.for_each_operand(|operand| used.extend(operand.var()));
                for instr in &block.instrs {
                    if let Op::Closure(inner) = instr.op {
                        used.extend_from_slice(&free[inner]);
                    }
                }
            }
            used.retain(|&var| self.vars[var].1 != id && Some(var) != draft.closure);
            used.sort_unstable();
            used.dedup();
            free[id] = used;
        }
        free
    }

    fn find_captures(&self, free: &VarSets) -> Closures {
        let holders: FxHashMap<Var, FuncId> =
            self.drafts.iter().filter_map(|(id, draft)| Some((draft.closure?, id))).collect();
        let open = self.open_functions(free, &holders);
        let needed = |var: &Var| holders.get(var).is_none_or(|holder| open.contains(holder));
        let (mut captures, mut siblings) = (VarSets::new(), SecondaryMap::<FuncId, Vec<FuncId>>::new());
        for id in self.drafts.keys().filter(|id| open.contains(id)) {
            let group = self.drafts[id].group;
            let sibling = |var: &Var| {
                holders
                    .get(var)
                    .copied()
                    .filter(|&other| group.is_some() && self.drafts[other].group == group)
            };
            siblings[id] = free[id].iter().filter(|var| needed(var)).filter_map(sibling).collect();
            let (mut seen, mut pending, mut own) = (FxHashSet::from_iter([id]), vec![id], Vec::new());
            while let Some(member) = pending.pop() {
                for var in free[member].iter().filter(|var| needed(var)) {
                    match sibling(var) {
                        Some(other) => pending.extend(seen.insert(other).then_some(other)),
                        None => own.push(*var),
                    }
                }
            }
            own.sort_unstable();
            own.dedup();
            captures[id] = own;
        }
        Closures { holders, captures, siblings }
    }

    /// The functions that use a variable from outside, other than the closure of a function that uses none.
    fn open_functions(&self, free: &VarSets, holders: &FxHashMap<Var, FuncId>) -> FxHashSet<FuncId> {
        let mut users = SecondaryMap::<FuncId, Vec<FuncId>>::new();
        let mut pending = Vec::new();
        for id in self.drafts.keys() {
            for var in &free[id] {
                match holders.get(var) {
                    Some(&holder) => users[holder].push(id),
                    None => pending.push(id),
                }
            }
        }
        let mut open = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if open.insert(id) {
                pending.extend_from_slice(&users[id]);
            }
        }
        open
    }

    /// `names` is scratch space: what each of the builder's variables is in this function.
    fn convert(&mut self, id: FuncId, closures: &Closures, names: &mut [Operand]) -> Function {
        let is_closed = |function: FuncId| closures.captures[function].is_empty();
        let captured = |function: FuncId| closures.captures[function].iter().map(|&var| var.into()).collect();
        let mut blocks = std::mem::take(&mut self.drafts[id].function.blocks);
        let mut function = self.drafts[id].function.clone();
        if let Some(closure) = self.drafts[id].closure.filter(|_| !is_closed(id)) {
            let location = function.location;
            let instr = |result, op, args| Instr { result: Some(result), op, args, location };
            let loads = closures.captures[id].iter().zip(0..).map(|(&var, index)| {
                instr(var, Op::Capture { function: id, index }, [closure.into()].into_iter().collect())
            });
            let siblings = closures.siblings[id].iter().filter_map(|&sibling| {
                Some(instr(self.drafts[sibling].closure?, Op::Closure(sibling), Default::default()))
            });
            let entry = &mut blocks[Function::ENTRY];
            entry.instrs.splice(0..0, loads.chain(siblings));
            entry.params.push(closure);
            function.takes_closure = true;
        }
        for block in blocks.values_mut() {
            block.instrs.retain(|instr| !matches!(instr.op, Op::Closure(inner) if is_closed(inner)));
            for instr in &mut block.instrs {
                if let Op::Closure(inner) = instr.op {
                    instr.args = captured(inner);
                }
            }
            if let Exit::Call(call) = &mut block.exit
                && let Callee::Direct(callee) = call.callee
                && self.drafts[callee].closure.is_some()
                && is_closed(callee)
            {
                call.args.pop();
            }
            let results = block.instrs.iter_mut().filter_map(|instr| instr.result.as_mut());
            for var in block.params.iter_mut().chain(results) {
                let kind: Kind = self.vars[*var].0;
                let old = std::mem::replace(var, function.vars.push(kind));
                names[old.index()] = (*var).into();
            }
        }
        for block in blocks.values_mut() {
            block.for_each_operand_mut(|operand| {
                let Some(var) = operand.var() else { return };
                *operand = match closures.holders.get(&var) {
                    Some(&held) if is_closed(held) => self.constant(Static::Closure(held, Vec::new())),
                    _ => names[var.index()],
                };
            });
        }
        function.blocks = blocks;
        function
    }
}

/// Drops unreachable blocks and replaced instructions, and puts the blocks in reverse postorder.
fn tidy(function: &mut Function, copies: &FxHashMap<Var, Operand>) {
    let order = reverse_postorder(function);
    let mut renamed = vec![Function::ENTRY; function.blocks.len()];
    let mut blocks = PrimaryMap::<BlockId, Block>::with_capacity(order.len());
    for old in order {
        renamed[old.index()] = blocks.push(std::mem::take(&mut function.blocks[old]));
    }
    for block in blocks.values_mut() {
        block.exit.for_each_edge_mut(|edge| edge.block = renamed[edge.block.index()]);
        if !copies.is_empty() {
            block.instrs.retain(|instr| instr.result.is_none_or(|var| !copies.contains_key(&var)));
            block.for_each_operand_mut(|operand| {
                while let Some(&original) = operand.var().and_then(|var| copies.get(&var)) {
                    *operand = original;
                }
            });
        }
    }
    function.blocks = blocks;
}
