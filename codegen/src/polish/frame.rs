//! Replaces Cranelift's prologue and epilogues with ones that have no frame pointer and save no registers,
//! and shrink-wraps them.

use rustc_hash::FxHashMap;

use super::decode::{Instr, Memory, RBP, RSP};
use super::graph::{Block, End, Graph};

const PUSH_RBP: &[u8] = &[0x55];
const SET_RBP: &[u8] = &[0x48, 0x89, 0xe5];
const RESET_RSP: &[u8] = &[0x48, 0x89, 0xec];
const POP_RBP: &[u8] = &[0x5d];
/// `rbx` and `r12` to `r14`.
const CALLEE_SAVED: u16 = 0b0111_0000_0000_1000;
/// A larger frame probes the stack in its prologue.
const MAX_SIZE: u32 = 1 << 15;

pub struct Frame {
    /// From the stack pointer to the return address.
    pub size: u32,
}

/// `add` is 0 and `sub` is 5.
fn adjusts_stack(instr: &Instr, operation: u8, amount: u32) -> bool {
    matches!(instr.bytes(), &[0x48, 0x81 | 0x83, modrm, ..] if modrm == 0xc0 | operation << 3 | RSP)
        && instr.immediate() == Some(amount as i32)
}

fn is_stack_access(instr: &Instr) -> bool {
    matches!(instr.memory, Memory::Based { base: RSP, .. })
}

fn moves_callee_saved(instr: &Instr, opcode: u16) -> bool {
    instr.opcode == opcode && is_stack_access(instr) && CALLEE_SAVED >> instr.reg & 1 == 1
}

/// Whether it takes an address in the frame.
fn exposes_stack(instr: &Instr) -> bool {
    instr.opcode == 0x8d && is_stack_access(instr) || instr.opcode == 0x89 && instr.reg == RSP
}

fn needs_frame(instr: &Instr) -> bool {
    instr.is_call() || is_stack_access(instr) || exposes_stack(instr)
}

impl Frame {
    /// Removes the prologue and the epilogues. `size` counts the saved frame pointer.
    pub fn extract(graph: &mut Graph, size: u32) -> Option<Frame> {
        let (locals, adjustments) = (size - 8, usize::from(size > 8));
        let entry = &mut graph.blocks[0].instrs;
        let (setup, rest) = entry.split_at_checked(2 + adjustments)?;
        let is_plain = setup[0].bytes() == PUSH_RBP && setup[1].bytes() == SET_RBP;
        if size > MAX_SIZE || !is_plain || !setup[2..].iter().all(|instr| adjusts_stack(instr, 5, locals)) {
            return None;
        }
        // The body cannot store such a register before it has set it, so these stores are the saves.
        let saves = rest.iter().take_while(|instr| moves_callee_saved(instr, 0x89)).count();
        entry.drain(..2 + adjustments + saves);
        let mut used = 0;
        for block in &mut graph.blocks {
            if let Some(at) = block.instrs.iter().position(|instr| instr.bytes() == RESET_RSP) {
                let start = at.checked_sub(adjustments + saves)?;
                let (restores, adjustment) = block.instrs[start..at].split_at(saves);
                let is_plain = restores.iter().all(|instr| moves_callee_saved(instr, 0x8b))
                    && adjustment.iter().all(|instr| adjusts_stack(instr, 0, locals))
                    && block.instrs.get(at + 1)?.bytes() == POP_RBP;
                if !is_plain || at + 3 != block.instrs.len() {
                    return None;
                }
                block.instrs.drain(start..at + 2);
                block.epilogue = Some(start);
            }
            for instr in &block.instrs {
                used = used.max(extent(instr, locals)?);
            }
        }
        // With the return address, a multiple of 16.
        Some(Frame { size: used | 8 })
    }

    /// `lea` leaves the flags alone, which may be live between blocks.
    fn move_stack(amount: i32) -> Instr {
        match i8::try_from(amount) {
            Ok(short) => Instr::assemble(&[&[0x48, 0x8d, 0x64, 0x24, short as u8]]),
            Err(_) => Instr::assemble(&[&[0x48, 0x8d, 0xa4, 0x24], &amount.to_le_bytes()]),
        }
    }

    fn prologue(&self) -> Instr {
        Frame::move_stack(-(self.size as i32))
    }

    fn epilogue(&self) -> Instr {
        Frame::move_stack(self.size as i32)
    }

    /// The frame exists from the first block that needs it to the exit. A slow path has one just for itself.
    pub fn insert(&self, graph: &mut Graph) {
        let needs: Vec<bool> =
            graph.blocks.iter().map(|block| block.instrs.iter().any(needs_frame)).collect();
        let bare = graph.reachable_through([0], |block| !needs[block]);
        // Nothing in the frame is live where a path that has no frame arrives too.
        let is_excursion = |block: &Block| {
            let calls = block.instrs.iter().filter(|instr| instr.is_call()).count();
            block.is_slow && calls == 1 && matches!(block.end, End::Jump(target) if bare[target])
        };
        let count = graph.blocks.len();
        let framed =
            graph.reachable((0..count).filter(|&block| needs[block] && !is_excursion(&graph.blocks[block])));
        let mut has_framed_entry = vec![false; count];
        for (_, block) in graph.blocks.iter().enumerate().filter(|(index, _)| framed[*index]) {
            block.successors().for_each(|target| has_framed_entry[target] = true);
        }

        // A block that is entered both with the frame and without gets a second entrance, just before it.
        let mut entrances = FxHashMap::default();
        let mut entrance = |graph: &mut Graph, target: usize| {
            if !framed[target] || !has_framed_entry[target] {
                return target;
            }
            *entrances.entry(target).or_insert_with(|| {
                let block = &graph.blocks[target];
                let is_bare_exit = !needs[target] && matches!(block.end, End::Exit) && block.is_copyable();
                graph.blocks.push(match is_bare_exit {
                    true => Block::new(block.instrs.clone(), End::Exit),
                    false => Block::new(vec![self.prologue()], End::Jump(target)),
                });
                graph.blocks.len() - 1
            })
        };
        let first = entrance(graph, 0);
        for index in (0..count).filter(|&index| !framed[index]) {
            let mut end = std::mem::replace(&mut graph.blocks[index].end, End::Exit);
            end.targets_mut().for_each(|target| *target = entrance(graph, *target));
            graph.blocks[index].end = end;
        }
        for (index, block) in graph.blocks.iter_mut().enumerate().take(count) {
            match (framed[index], needs[index], block.epilogue) {
                (true, _, Some(at)) => block.instrs.insert(at, self.epilogue()),
                (false, true, _) => block.instrs.push(self.epilogue()),
                _ => {}
            }
            if if framed[index] { !has_framed_entry[index] } else { needs[index] } {
                block.instrs.insert(0, self.prologue());
            }
        }
        // Where framed code falls into the block, the entrance goes out of the way.
        let (mut order, mut aside) = (vec![first], Vec::new());
        for index in (0..count).filter(|&index| index != first) {
            if let Some(&entrance) = entrances.get(&index).filter(|&&entrance| entrance != first) {
                let falls_in = index > 0
                    && framed[index - 1]
                    && graph.blocks[index - 1].end.targets().any(|to| to == index);
                if falls_in { &mut aside } else { &mut order }.push(entrance);
            }
            order.push(index);
        }
        order.extend(aside);
        graph.order = order;
    }
}

/// How much of the frame an instruction may touch; `None` if it needs the frame pointer.
fn extent(instr: &Instr, locals: u32) -> Option<u32> {
    // `movsd` and the integer instructions move at most eight bytes; a register's spill may move sixteen.
    let is_narrow = instr.opcode < 0x100 || matches!(instr.bytes(), [0xf2, ..] | [0xc5, 0xfb | 0x7b, ..]);
    match instr.memory {
        Memory::Based { base: RBP, .. } => None,
        _ if matches!(instr.opcode, 0x50..0x60) => None,
        _ if exposes_stack(instr) => Some(locals),
        Memory::Based { base: RSP, indexed: false, displacement } => Some(
            (u32::try_from(displacement).ok()? + if is_narrow { 8 } else { 16 })
                .next_multiple_of(8)
                .min(locals),
        ),
        Memory::Based { base: RSP, .. } => Some(locals),
        _ => Some(0),
    }
}
