//! Lays the blocks out again, with the shortest jumps that reach and with small loops on few cache lines.

use cranelift_codegen::binemit::Reloc;
use mlcc_ir::FuncId;
use smallvec::{SmallVec, smallvec};

use super::decode::Reference;
use super::graph::{End, Graph};
use crate::lower::Symbol;
use crate::machine::{Code, Relocation};

const LINE: usize = 64;
const MAX_ALIGNED_LOOP: usize = 2 * LINE;
const MAX_PADDING: usize = 24;
/// After this many rounds of lengthening jumps, all are made long.
const MAX_ROUNDS: usize = 8;
/// The alignment that Cranelift may rely on for its constants.
const POOL_ALIGNMENT: usize = 16;

const NOPS: [&[u8]; 8] = [
    &[0x90],
    &[0x66, 0x90],
    &[0x0f, 0x1f, 0],
    &[0x0f, 0x1f, 0x40, 0],
    &[0x0f, 0x1f, 0x44, 0, 0],
    &[0x66, 0x0f, 0x1f, 0x44, 0, 0],
    &[0x0f, 0x1f, 0x80, 0, 0, 0, 0],
    &[0x0f, 0x1f, 0x84, 0, 0, 0, 0, 0],
];

#[derive(Clone, Copy)]
struct Jump {
    condition: Option<u8>,
    target: usize,
    is_long: bool,
}

impl Jump {
    fn size(self) -> usize {
        if self.is_long { 5 + usize::from(self.condition.is_some()) } else { 2 }
    }
}

struct Placed {
    block: usize,
    /// Without the jumps.
    size: usize,
    jumps: SmallVec<[Jump; 2]>,
    /// The size of the small loop that starts here, or 0.
    loop_size: usize,
}

fn place(graph: &Graph) -> Vec<Placed> {
    let reachable = graph.reachable([graph.order[0]]);
    let order: Vec<usize> = graph.order.iter().copied().filter(|&block| reachable[block]).collect();
    let jump = |condition, target| Jump { condition, target, is_long: false };
    let place = |(position, &block): (usize, &usize)| {
        let follows = |target| order.get(position + 1) == Some(&target);
        let size = graph.blocks[block].size();
        let jumps = match graph.blocks[block].end {
            End::Jump(target) if !follows(target) => smallvec![jump(None, target)],
            End::Branch { condition, taken, next } if follows(next) => {
                smallvec![jump(Some(condition), taken)]
            }
            End::Branch { condition, taken, next } if follows(taken) => {
                smallvec![jump(Some(condition ^ 1), next)]
            }
            // What Cranelift fell through to is the likelier.
            End::Branch { condition, taken, next } => {
                smallvec![jump(Some(condition ^ 1), next), jump(None, taken)]
            }
            _ => SmallVec::new(),
        };
        Placed { block, size, jumps, loop_size: 0 }
    };
    order.iter().enumerate().map(place).collect()
}

/// Sets the start of each block, and gives the end of the last.
fn measure(placed: &[Placed], starts: &mut [usize]) -> usize {
    placed.iter().fold(0, |mut at, block| {
        let padding = at.next_multiple_of(LINE) - at;
        if block.loop_size > 0 && padding <= MAX_PADDING && padding < (block.loop_size - 1) % LINE + 1 {
            at += padding;
        }
        starts[block.block] = at;
        at + block.size + block.jumps.iter().map(|jump| jump.size()).sum::<usize>()
    })
}

/// Lengthens the jumps that do not reach, until all do.
fn relax(placed: &mut [Placed], starts: &mut [usize]) -> usize {
    for round in 0.. {
        let (end, mut changed) = (measure(placed, starts), false);
        for block in placed.iter_mut() {
            let mut at = starts[block.block] + block.size;
            for jump in &mut block.jumps {
                at += jump.size();
                let reaches = i8::try_from(starts[jump.target] as isize - at as isize).is_ok();
                if !jump.is_long && (!reaches || round >= MAX_ROUNDS) {
                    (jump.is_long, changed) = (true, true);
                }
            }
        }
        if !changed {
            return end;
        }
    }
    unreachable!("once all jumps are long, none changes")
}

/// Marks the innermost small loops, and tells whether there is one.
fn mark_loops(graph: &Graph, placed: &mut [Placed], starts: &[usize]) -> bool {
    let mut last_end = 0;
    for position in 0..placed.len() {
        let block = &placed[position];
        let end =
            starts[block.block] + block.size + block.jumps.iter().map(|jump| jump.size()).sum::<usize>();
        let is_loop = |jump: &&Jump| {
            (last_end.max(end.saturating_sub(MAX_ALIGNED_LOOP))..end).contains(&starts[jump.target])
        };
        if let Some(jump) = block.jumps.iter().find(is_loop).copied()
            && !graph.blocks[block.block].is_slow
            && let Some(header) =
                placed[..=position].iter_mut().rev().find(|header| header.block == jump.target)
        {
            (header.loop_size, last_end) = (end - starts[jump.target], end);
        }
    }
    last_end > 0
}

pub fn emit(graph: &Graph, id: FuncId, code: &mut Code) {
    let mut placed = place(graph);
    let mut starts = vec![0; graph.blocks.len()];
    let mut end = relax(&mut placed, &mut starts);
    if mark_loops(graph, &mut placed, &starts) {
        end = relax(&mut placed, &mut starts);
        code.alignment = LINE as u64;
    }
    let instrs = graph.blocks.iter().flat_map(|block| &block.instrs);
    let constants = instrs
        .filter_map(|instr| if let Reference::Constant(at) = instr.reference { Some(at) } else { None });
    let old_pool = constants.min().map(|first| first as usize / POOL_ALIGNMENT * POOL_ALIGNMENT);
    let new_pool = end.next_multiple_of(POOL_ALIGNMENT);

    let (mut bytes, mut relocations, mut sites) = (Vec::with_capacity(end), Vec::new(), Vec::new());
    let mut tables = Vec::new();
    for block in &placed {
        while bytes.len() < starts[block.block] {
            bytes.extend(NOPS[(starts[block.block] - bytes.len()).min(NOPS.len()) - 1]);
        }
        let source = &graph.blocks[block.block];
        for instr in &source.instrs {
            let field = bytes.len() + usize::from(instr.reference_at);
            bytes.extend(instr.bytes());
            let next = bytes.len();
            if instr.is_call()
                && let Ok(site) = code.call_sites.binary_search_by_key(&instr.end, |site| site.return_address)
            {
                let mut site = code.call_sites[site].clone();
                site.return_address = next as u32;
                sites.push(site);
            }
            let target = match instr.reference {
                Reference::None => continue,
                Reference::Relocation(index) => {
                    relocations.push(Relocation { offset: field as u32, ..code.relocations[index as usize] });
                    continue;
                }
                Reference::Constant(at) => new_pool + at as usize - old_pool.unwrap_or(0),
                Reference::Block(target) => starts[target as usize],
                Reference::Table => {
                    tables.push((field, &source.end));
                    continue;
                }
            };
            bytes[field..field + 4].copy_from_slice(&distance(next, target));
        }
        for jump in &block.jumps {
            let offset = distance(bytes.len() + jump.size(), starts[jump.target]);
            match (jump.condition, jump.is_long) {
                (None, false) => bytes.push(0xeb),
                (None, true) => bytes.push(0xe9),
                (Some(condition), false) => bytes.push(0x70 | condition),
                (Some(condition), true) => bytes.extend([0x0f, 0x80 | condition]),
            }
            bytes.extend(&offset[..if jump.is_long { 4 } else { 1 }]);
        }
    }
    if let Some(old_pool) = old_pool {
        bytes.resize(new_pool, 0xcc);
        bytes.extend(&code.bytes[old_pool..]);
    }
    let within = |field: usize, kind, target: usize| Relocation {
        offset: field as u32,
        kind,
        target: Symbol::Function(id),
        addend: target as i64,
    };
    for (field, end) in tables {
        bytes.resize(bytes.len().next_multiple_of(8), 0xcc);
        relocations.push(within(field, Reloc::Abs4, bytes.len()));
        for target in end.targets() {
            relocations.push(within(bytes.len(), Reloc::Abs8, starts[target]));
            bytes.extend([0; 8]);
        }
    }
    (code.bytes, code.relocations, code.call_sites) = (bytes, relocations, sites);
}

fn distance(from: usize, to: usize) -> [u8; 4] {
    (to.wrapping_sub(from) as u32).to_le_bytes()
}
