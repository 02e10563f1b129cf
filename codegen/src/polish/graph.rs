//! A function's machine code as a graph of basic blocks.

use super::decode::{Instr, Memory, Reference, decode};
use crate::lower::Symbol;
use crate::machine::Code;

/// The most bytes that are copied to save a jump.
const MAX_COPIED: usize = 32;

#[derive(Clone)]
pub enum End {
    Jump(usize),
    Branch {
        condition: u8,
        taken: usize,
        next: usize,
    },
    /// The last instruction jumps through a table.
    Table(Vec<usize>),
    /// The last instruction leaves the function, or traps.
    Exit,
}

#[derive(Clone)]
pub struct Block {
    pub instrs: Vec<Instr>,
    pub end: End,
    /// Whether it calls a stub of the runtime that keeps every register, as slow paths do.
    pub is_slow: bool,
    /// Where in its instructions the frame is taken down.
    pub epilogue: Option<usize>,
}

pub struct Graph {
    pub blocks: Vec<Block>,
    /// The layout. The first is the entry.
    pub order: Vec<usize>,
}

impl End {
    pub fn targets_mut(&mut self) -> impl Iterator<Item = &mut usize> {
        let (first, second, table): (_, _, &mut [usize]) = match self {
            End::Jump(target) => (Some(target), None, &mut []),
            End::Branch { taken, next, .. } => (Some(taken), Some(next), &mut []),
            End::Table(targets) => (None, None, targets),
            End::Exit => (None, None, &mut []),
        };
        first.into_iter().chain(second).chain(table)
    }

    pub fn targets(&self) -> impl Iterator<Item = usize> {
        let (direct, table): (_, &[usize]) = match self {
            End::Jump(target) => ([Some(*target), None], &[]),
            End::Branch { taken, next, .. } => ([Some(*taken), Some(*next)], &[]),
            End::Table(targets) => ([None; 2], targets),
            End::Exit => ([None; 2], &[]),
        };
        direct.into_iter().flatten().chain(table.iter().copied())
    }
}

impl Block {
    pub fn new(instrs: Vec<Instr>, end: End) -> Block {
        Block { instrs, end, is_slow: false, epilogue: None }
    }

    pub fn size(&self) -> usize {
        self.instrs.iter().map(|instr| instr.bytes().len()).sum()
    }

    /// Its targets, and the exception handlers whose address it takes.
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        let handler = |instr: &Instr| {
            if let Reference::Block(block) = instr.reference { Some(block as usize) } else { None }
        };
        self.end.targets().chain(self.instrs.iter().filter_map(handler))
    }

    /// A return address has one frame map, so a call is never copied.
    pub fn is_copyable(&self) -> bool {
        self.size() <= MAX_COPIED
            && !self.instrs.iter().any(Instr::is_call)
            && !matches!(self.end, End::Table(_))
    }
}

/// Reads straight-line code, with targets as offsets. `relocations` has one more than each one's index at
/// its offset.
fn read_run(code: &Code, relocations: &[u32], start: usize, seen: &mut [bool]) -> Option<(Vec<Instr>, End)> {
    let (mut instrs, mut at) = (Vec::<Instr>::new(), start);
    while !std::mem::replace(seen.get_mut(at)?, true) {
        let mut instr = decode(&code.bytes, at)?;
        let end = instr.end as usize;
        if let Some(offset) = (at..end).find(|&offset| relocations[offset] != 0) {
            (instr.reference, instr.reference_at) =
                (Reference::Relocation(relocations[offset] - 1), (offset - at) as u8);
        } else if let (0x8d, Reference::Constant(target)) = (instr.opcode, instr.reference) {
            instr.reference = Reference::Block(target);
        }
        let target = || end.checked_add_signed(instr.immediate()? as isize);
        match (instr.opcode, instr.reference) {
            (0x70..0x80 | 0x180..0x190, _) => {
                return Some((
                    instrs,
                    End::Branch { condition: instr.opcode as u8 & 15, taken: target()?, next: end },
                ));
            }
            (0xe9 | 0xeb, Reference::None) => return Some((instrs, End::Jump(target()?))),
            _ => instrs.push(instr),
        }
        if matches!(instr.opcode, 0xc3 | 0xe9 | 0x10b) || instr.opcode == 0xff && instr.reg & 7 == 4 {
            let end = read_table(&code.bytes, &mut instrs)?;
            return Some((instrs, end));
        }
        at = end;
    }
    Some((instrs, End::Jump(at)))
}

/// A table of offsets follows its jump, which becomes one instruction through a table of addresses.
fn read_table(bytes: &[u8], instrs: &mut Vec<Instr>) -> Option<End> {
    let start = instrs.last()?.end;
    let [ref before @ .., address, load, add, leave] = instrs[..] else { return Some(End::Exit) };
    // A handler's address is also taken just before its code, if the call that it guards never returns.
    let is_dispatch = (load.opcode, leave.opcode) == (0x63, 0xff) && matches!(add.opcode, 0x01 | 0x03);
    if address.reference != Reference::Block(start) || !is_dispatch {
        return Some(End::Exit);
    }
    // Cranelift clamps the index to the last entry, though the lowering has made sure that it is in range.
    let limit = before.iter().rposition(|instr| matches!(instr.opcode, 0xb8..0xc0))?;
    let (last, mut index) = (before[limit].immediate()? as usize, load.other);
    let clamp = match before[limit..] {
        [_, ref between @ .., _, choice]
            if choice.opcode == 0x142 && choice.reg == index && choice.memory == Memory::None =>
        {
            between
                .iter()
                .all(|instr| instr.opcode == 0x8b && instr.reg != index && instr.other != index)
                .then_some(choice.other)
        }
        _ => None,
    };
    instrs.truncate(before.len());
    if let Some(unclamped) = clamp {
        index = unclamped;
        instrs.truncate(instrs.len() - 2);
        instrs.remove(limit);
    }
    let mut jump =
        Instr::assemble(&[&[0x40 | index >> 3 << 1, 0xff, 0x24, 0xc5 | (index & 7) << 3], &[0; 4]]);
    (jump.reference, jump.reference_at, jump.end) = (Reference::Table, 4, start);
    instrs.push(jump);
    let entries = bytes.get(start as usize..start as usize + 4 * (last + 1))?.as_chunks::<4>().0;
    let target = |&entry| (start as usize).checked_add_signed(i32::from_le_bytes(entry) as isize);
    Some(End::Table(entries.iter().map(target).collect::<Option<_>>()?))
}

impl Graph {
    pub fn new(code: &Code) -> Option<Graph> {
        let size = code.bytes.len();
        let mut relocations = vec![0; size];
        (1..)
            .zip(&code.relocations)
            .for_each(|(number, relocation)| relocations[relocation.offset as usize] = number);
        let (mut seen, mut is_start) = (vec![false; size], vec![false; size]);
        let (mut work, mut runs) = (vec![0], Vec::new());
        while let Some(start) = work.pop() {
            *is_start.get_mut(start)? = true;
            if !seen[start] {
                let (instrs, end) = read_run(code, &relocations, start, &mut seen)?;
                let run = Block::new(instrs, end);
                work.extend(run.successors());
                runs.push((start, run));
            }
        }
        // A later jump may land inside a run, or on the branch that ends it.
        let mut blocks = Vec::with_capacity(runs.len());
        for (start, mut run) in runs {
            for index in (0..run.instrs.len()).rev() {
                let next = run.instrs[index].end as usize;
                let has_more = index + 1 < run.instrs.len() || !matches!(run.end, End::Exit | End::Table(_));
                let is_same =
                    index + 1 == run.instrs.len() && matches!(run.end, End::Jump(target) if target == next);
                if has_more && !is_same && is_start[next] {
                    let end = std::mem::replace(&mut run.end, End::Jump(next));
                    blocks.push((next, Block::new(run.instrs.split_off(index + 1), end)));
                }
            }
            blocks.push((start, run));
        }
        blocks.sort_unstable_by_key(|block| block.0);
        let (starts, mut blocks): (Vec<usize>, Vec<Block>) = blocks.into_iter().unzip();
        for block in &mut blocks {
            for target in block.end.targets_mut() {
                *target = starts.binary_search(target).ok()?;
            }
            for instr in &mut block.instrs {
                match &mut instr.reference {
                    Reference::Block(target) => {
                        *target = starts.binary_search(&(*target as usize)).ok()? as u32
                    }
                    Reference::Relocation(index) => {
                        block.is_slow |=
                            matches!(code.relocations[*index as usize].target, Symbol::Preserving(_));
                    }
                    _ => {}
                }
            }
        }
        Some(Graph { order: (0..blocks.len()).collect(), blocks })
    }

    /// Replaces a jump to a short block with the block, if that saves a taken branch.
    /// For a loop, that moves the test to the bottom.
    pub fn copy_short_targets(&mut self) {
        for index in 0..self.blocks.len() {
            let End::Jump(target) = self.blocks[index].end else { continue };
            if target == index + 1
                || target == index
                || self.blocks[index].is_slow
                || !self.blocks[target].is_copyable()
            {
                continue;
            }
            let goal = &self.blocks[target];
            if target > index
                && !matches!(goal.end, End::Exit)
                && goal.end.targets().all(|next| next != index + 1)
            {
                continue;
            }
            let Block { instrs, end, epilogue, .. } = self.blocks[target].clone();
            let block = &mut self.blocks[index];
            block.epilogue = epilogue.map(|at| at + block.instrs.len());
            block.instrs.extend(instrs);
            block.end = end;
        }
    }

    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> Vec<bool> {
        self.reachable_through(roots, |_| true)
    }

    /// By paths that leave only the blocks that are `open`.
    pub fn reachable_through(
        &self,
        roots: impl IntoIterator<Item = usize>,
        open: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.blocks.len()];
        let mut work: Vec<usize> = roots.into_iter().collect();
        while let Some(block) = work.pop() {
            if !std::mem::replace(&mut reached[block], true) && open(block) {
                work.extend(self.blocks[block].successors());
            }
        }
        reached
    }
}
