//! Where each variable is at the current point, and the saving of roots around calls that may collect.
//!
//! A variable is stored at the first call that it crosses, and loaded again at its next use. A path without
//! calls touches no memory. Slots are coloured as variables are defined, which in SSA form is optimal.

use cranelift_codegen::ir::types::{I8, I64};
use cranelift_codegen::ir::{self, InstBuilder, StackSlotData, StackSlotKind, UserStackMapEntry, Value};
use cranelift_entity::SecondaryMap;
use mlcc_ir::{Function, Kind, Var};
use smallvec::SmallVec;

use super::Lowering;
use super::liveness::{Class, Liveness};
use crate::convention::machine_type;

/// The last use of a variable that outlives its block.
const LIVE_OUT: u32 = u32::MAX;

/// Where a variable can be had: in one place or in both.
#[derive(Clone, Copy, Default)]
pub struct Whereabouts {
    pub value: Option<Value>,
    /// Whether its home holds it.
    pub saved: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Home {
    #[default]
    None,
    Slot(u32),
    /// The global variable that it was read from, which the collector updates anyway.
    Global(usize),
}

#[derive(Clone, Copy, Default)]
struct Tracked {
    at: Whereabouts,
    home: Home,
    /// A position in the current block.
    last_use: u32,
}

pub struct Roots {
    vars: SecondaryMap<Var, Tracked>,
    /// Those of class `Root` or `Spilled`; some may have died since.
    live: Vec<Var>,
    /// Parameters are at 0, and instructions count from 1.
    position: u32,
    slots: ir::StackSlot,
    slot_count: u32,
    residents: Option<ir::StackSlot>,
}

/// The slots of a call's frame map.
pub type FrameMap = SmallVec<[u32; 8]>;

impl Roots {
    pub fn new(function: &Function, liveness: &Liveness, output: &mut ir::Function) -> Roots {
        let mut area = |words| {
            output.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 8 * words, 3))
        };
        Roots {
            vars: SecondaryMap::with_capacity(function.vars.len()),
            live: Vec::new(),
            position: 0,
            slots: area(0),
            slot_count: 0,
            residents: (liveness.residents > 0).then(|| area(liveness.residents)),
        }
    }

    pub fn advance(&mut self) {
        self.position += 1;
    }

    pub fn whereabouts(&self, var: Var) -> Whereabouts {
        self.vars[var].at
    }

    pub fn set_whereabouts(&mut self, var: Var, at: Whereabouts) {
        self.vars[var].at = at;
    }

    pub fn has_home(&self, var: Var) -> bool {
        self.vars[var].home != Home::None
    }

    fn forget_dead(&mut self, needed_from: u32) {
        self.live.retain(|&var| self.vars[var].last_use >= needed_from);
    }

    /// The slots that no live variable owns, the lowest first.
    fn free_slots(&self) -> impl Iterator<Item = u32> + use<> {
        let owned = |&var| if let Home::Slot(slot) = self.vars[var].home { Some(slot) } else { None };
        let mut taken: FrameMap = self.live.iter().filter_map(owned).collect();
        taken.sort_unstable();
        (0..).filter(move |slot| taken.binary_search(slot).is_err())
    }
}

impl Lowering<'_> {
    /// Finds the last uses in the block. The whereabouts of the variables that are live into it are set.
    pub(super) fn begin_tracking(&mut self) {
        let (roots, block) = (&mut self.roots, &self.function.blocks[self.block]);
        roots.position = 0;
        if !self.flow.has_safepoint {
            return;
        }
        roots.live.clone_from(&self.liveness.live_in[self.block]);
        for var in roots.live.iter().copied().chain(block.definitions()) {
            roots.vars[var].last_use = 0;
        }
        for (position, instr) in (1..).zip(&block.instrs) {
            instr.args.iter().filter_map(|arg| arg.var()).for_each(|var| roots.vars[var].last_use = position);
        }
        let end = block.instrs.len() as u32 + 1;
        block.exit.for_each_operand(|operand| {
            operand.var().into_iter().for_each(|var| roots.vars[var].last_use = end)
        });
        block.exit.for_each_edge(|edge| {
            let passed = edge.args.iter().filter_map(|arg| arg.var());
            for var in passed.chain(self.liveness.live_in[edge.block].iter().copied()) {
                roots.vars[var].last_use = LIVE_OUT;
            }
        });
    }

    pub(super) fn clear_residents(&mut self) {
        if let Some(area) = self.roots.residents {
            let start = self.ins().stack_addr(I64, area, 0);
            for index in 0..self.liveness.resident_roots {
                let zero = self.constant(0);
                self.ins().store(super::TRUSTED, zero, start, 8 * index as i32);
            }
        }
    }

    pub(super) fn finish_frame(&mut self) {
        self.cursor.func.sized_stack_slots[self.roots.slots].size = 8 * self.roots.slot_count;
    }

    pub(super) fn define(&mut self, var: Var, value: Value) {
        let value = self.cast(value, machine_type(self.function.vars[var]));
        self.roots.vars[var].at = Whereabouts { value: Some(value), saved: false };
        match (self.liveness.classes[var], self.roots.residents) {
            (Class::Resident(index), Some(area)) => {
                _ = self.ins().stack_store(I64, value, area, 8 * index as i32)
            }
            (Class::Root, _) => self.roots.live.push(var),
            (Class::Spilled, _) => {
                self.roots.forget_dead(self.roots.position + 1);
                self.roots.vars[var].home = self.roots.free_slots().next().map_or(Home::None, Home::Slot);
                self.roots.live.push(var);
            }
            _ => {}
        }
    }

    /// Defines a variable as the content of a global, which never changes.
    pub(super) fn define_global(&mut self, var: Var, address: usize) {
        if let Class::Root | Class::Spilled = self.liveness.classes[var] {
            let tracked = &mut self.roots.vars[var];
            (tracked.at, tracked.home) = (Whereabouts { value: None, saved: true }, Home::Global(address));
            self.roots.live.push(var);
        } else {
            let value = self.load_fixed(machine_type(self.function.vars[var]), address);
            self.define(var, value);
        }
    }

    pub(super) fn read(&mut self, var: Var) -> Value {
        let value = self.peek(var);
        self.roots.vars[var].at.value = Some(value);
        value
    }

    /// Reads a variable on a side path, whose loads the main path cannot use.
    pub(super) fn peek(&mut self, var: Var) -> Value {
        if let (Class::Resident(index), Some(area)) = (self.liveness.classes[var], self.roots.residents) {
            let ty = machine_type(self.function.vars[var]);
            return self.ins().stack_load(I64, ty, area, 8 * index as i32);
        }
        self.roots.vars[var].at.value.unwrap_or_else(|| self.load_home(var))
    }

    pub(super) fn load_home(&mut self, var: Var) -> Value {
        self.load_from(self.roots.vars[var].home, var)
    }

    fn load_from(&mut self, home: Home, var: Var) -> Value {
        let (ty, slots) = (machine_type(self.function.vars[var]), self.roots.slots);
        match home {
            Home::Slot(slot) => self.ins().stack_load(I64, ty, slots, 8 * slot as i32),
            Home::Global(address) => self.load_fixed(ty, address),
            Home::None => unreachable!("{var} is used where it has no value"),
        }
    }

    pub(super) fn store_home(&mut self, var: Var, value: Value) {
        if let Home::Slot(slot) = self.roots.vars[var].home {
            self.store_slot(slot, value);
        }
    }

    fn store_slot(&mut self, slot: u32, value: Value) {
        let slots = self.roots.slots;
        self.roots.slot_count = self.roots.slot_count.max(slot + 1);
        self.ins().stack_store(I64, value, slots, 8 * slot as i32);
    }

    /// Saves what is live after the call that ends the block, and takes it out of its registers.
    pub(super) fn spill(&mut self) -> FrameMap {
        self.roots.forget_dead(LIVE_OUT);
        let mut map = FrameMap::new();
        for index in 0..self.roots.live.len() {
            let var = self.roots.live[index];
            let Tracked { at, home, .. } = self.roots.vars[var];
            if let (Some(value), false) = (at.value, at.saved) {
                self.store_home(var, value);
            }
            self.roots.vars[var].at = Whereabouts { value: None, saved: true };
            if let (Home::Slot(slot), Kind::Value) = (home, self.function.vars[var]) {
                map.push(slot);
            }
        }
        map
    }

    pub(super) fn attach_frame_map(&mut self, call: ir::Inst, map: &FrameMap) {
        let listed =
            map.iter().map(|slot| UserStackMapEntry { ty: I64, slot: self.roots.slots, offset: 8 * slot });
        let residents = self.roots.residents.map(|slot| UserStackMapEntry { ty: I8, slot, offset: 0 });
        listed
            .chain(residents)
            .for_each(|entry| self.cursor.func.dfg.append_user_stack_map_entry(call, entry));
    }

    /// Calls a stub of the runtime that may collect, in the middle of a block, and leaves the variables'
    /// whereabouts alone. Gives each root that was in a register, with its value after the call.
    pub(super) fn call_collecting(
        &mut self,
        stub: &'static str,
        keep_operands: bool,
    ) -> SmallVec<[(Var, Value); 8]> {
        self.roots.forget_dead(self.roots.position + u32::from(!keep_operands));
        let mut free = self.roots.free_slots();
        let (mut map, mut moved) = (FrameMap::new(), SmallVec::<[(Var, Home); 8]>::new());
        for index in 0..self.roots.live.len() {
            let var = self.roots.live[index];
            if self.function.vars[var] != Kind::Value {
                continue;
            }
            let Tracked { at, mut home, .. } = self.roots.vars[var];
            if home == Home::None {
                home = free.next().map_or(Home::None, Home::Slot);
            }
            if let Home::Slot(slot) = home {
                map.push(slot);
                if let (Some(value), false) = (at.value, at.saved) {
                    self.store_slot(slot, value);
                }
            }
            moved.extend(at.value.map(|_| (var, home)));
        }
        let call = self.call_preserving(stub);
        self.attach_frame_map(call, &map);
        self.path.young.clear();
        moved.into_iter().map(|(var, home)| (var, self.load_from(home, var))).collect()
    }

    pub(super) fn replace_value(&mut self, var: Var, value: Value) {
        self.roots.vars[var].at.value = Some(value);
    }
}
