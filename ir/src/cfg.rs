//! Analyses of a function's control flow: order, predecessors, dominators and loops.
//!
//! All of them ignore the blocks that the entry does not reach.

use cranelift_entity::EntityRef;

use crate::{BlockId, Function};

const NONE: u32 = u32::MAX;

/// The reachable blocks in reverse postorder, and their predecessors.
pub struct Cfg {
    /// A block's first edge comes as early as it can.
    pub order: Vec<BlockId>,
    positions: Vec<u32>,
    starts: Vec<u32>,
    predecessors: Vec<BlockId>,
}

/// The reachable blocks, each after its dominators.
pub fn reverse_postorder(function: &Function) -> Vec<BlockId> {
    let mut seen = vec![false; function.blocks.len()];
    let mut order = Vec::with_capacity(seen.len());
    let mut stack = vec![(Function::ENTRY, false)];
    while let Some((block, finished)) = stack.pop() {
        if finished {
            order.push(block);
        } else if !std::mem::replace(&mut seen[block.index()], true) {
            stack.push((block, true));
            function.blocks[block].exit.for_each_edge(|edge| {
                if !seen[edge.block.index()] {
                    stack.push((edge.block, false));
                }
            });
        }
    }
    order.reverse();
    order
}

impl Cfg {
    pub fn new(function: &Function) -> Cfg {
        let order = reverse_postorder(function);
        let count = function.blocks.len();
        let mut positions = vec![NONE; count];
        let mut starts = vec![0; count + 1];
        for (position, &block) in order.iter().enumerate() {
            positions[block.index()] = position as u32;
            function.blocks[block].exit.for_each_edge(|edge| starts[edge.block.index()] += 1);
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }
        let mut predecessors = vec![Function::ENTRY; starts[count] as usize];
        for &block in order.iter().rev() {
            function.blocks[block].exit.for_each_edge(|edge| {
                starts[edge.block.index()] -= 1;
                predecessors[starts[edge.block.index()] as usize] = block;
            });
        }
        Cfg { order, positions, starts, predecessors }
    }

    pub fn is_reachable(&self, block: BlockId) -> bool {
        self.positions[block.index()] != NONE
    }

    /// The place of a reachable block in [`Cfg::order`].
    pub fn position(&self, block: BlockId) -> usize {
        self.positions[block.index()] as usize
    }

    /// One for each edge, in reverse postorder.
    pub fn predecessors(&self, block: BlockId) -> &[BlockId] {
        &self.predecessors[self.starts[block.index()] as usize..self.starts[block.index() + 1] as usize]
    }

    /// Whether an edge comes to this block from itself or from a later one.
    pub fn has_back_edge(&self, block: BlockId) -> bool {
        self.predecessors(block).last().is_some_and(|&last| self.position(last) >= self.position(block))
    }

    pub fn has_cycle(&self) -> bool {
        self.order.iter().any(|&block| self.has_back_edge(block))
    }
}

/// The dominator tree, by Cooper, Harvey and Kennedy's iteration.
pub struct Dominators {
    parents: Vec<BlockId>,
    /// The numbers of each block's subtree in a preorder walk.
    spans: Vec<(u32, u32)>,
}

impl Dominators {
    pub fn new(cfg: &Cfg) -> Dominators {
        let idoms = immediate_dominators(cfg);
        let mut sizes = vec![1; idoms.len()];
        for position in (1..idoms.len()).rev() {
            sizes[idoms[position] as usize] += sizes[position];
        }
        let mut parents = vec![Function::ENTRY; cfg.positions.len()];
        let mut spans = vec![(NONE, 0); cfg.positions.len()];
        let mut next = vec![1; idoms.len()];
        spans[0] = (0, sizes[0]);
        for (position, &block) in cfg.order.iter().enumerate().skip(1) {
            let parent = idoms[position] as usize;
            let start = next[parent];
            next[parent] += sizes[position];
            next[position] = start + 1;
            parents[block.index()] = cfg.order[parent];
            spans[block.index()] = (start, start + sizes[position]);
        }
        Dominators { parents, spans }
    }

    /// The immediate dominator; the entry has none.
    pub fn parent(&self, block: BlockId) -> Option<BlockId> {
        (block != Function::ENTRY).then(|| self.parents[block.index()])
    }

    /// A block dominates itself.
    pub fn dominates(&self, above: BlockId, below: BlockId) -> bool {
        let (start, end) = self.spans[above.index()];
        (start..end).contains(&self.spans[below.index()].0)
    }

    /// The reachable blocks in a preorder walk of the tree, with siblings in reverse postorder. In a
    /// reducible graph only back edges lead to an earlier block.
    pub fn preorder(&self) -> Vec<BlockId> {
        let mut order = vec![Function::ENTRY; self.spans[0].1 as usize];
        for (index, span) in self.spans.iter().enumerate().filter(|(_, span)| span.0 != NONE) {
            order[span.0 as usize] = BlockId::new(index);
        }
        order
    }
}

/// By position in reverse postorder.
fn immediate_dominators(cfg: &Cfg) -> Vec<u32> {
    let mut tree = Ancestry::default();
    let positions = |block| cfg.predecessors(block).iter().map(|from| cfg.positions[from.index()]);
    tree.push(0);
    for (position, &block) in (0..).zip(&cfg.order).skip(1) {
        let forward = positions(block).filter(|&from| from < position);
        tree.push(forward.rev().reduce(|a, b| tree.meet(a, b)).unwrap_or(0));
    }
    // Back edges change nothing if each comes from a block that its target dominates.
    let is_reducible = (0..).zip(&cfg.order).all(|(position, &block)| {
        positions(block).all(|from| from < position || tree.meet(from, position) == position)
    });
    let mut idoms = tree.parents;
    let mut changed = !is_reducible;
    while std::mem::take(&mut changed) {
        for (position, &block) in cfg.order.iter().enumerate().skip(1) {
            let meet = |mut a: u32, mut b: u32| {
                while a != b {
                    (a, b) = (idoms[a.max(b) as usize], a.min(b));
                }
                a
            };
            let idom = positions(block).rev().reduce(meet).unwrap_or(0);
            changed |= std::mem::replace(&mut idoms[position], idom) != idom;
        }
    }
    idoms
}

/// A growing tree whose nodes are numbered after their parents. Each also points to a far ancestor, as in
/// Myers's random-access stack, so that a long chain is climbed in logarithmic time.
#[derive(Default)]
struct Ancestry {
    parents: Vec<u32>,
    /// The far ancestor, and how many levels up it is.
    leaps: Vec<(u32, u32)>,
}

impl Ancestry {
    /// Adds the next node. The first is its own parent.
    fn push(&mut self, parent: u32) {
        let leap = match self.leaps.get(parent as usize) {
            None => (0, 0),
            Some(&(middle, near)) => match self.leaps[middle as usize] {
                (top, far) if far == near => (top, 1 + near + far),
                _ => (parent, 1),
            },
        };
        self.parents.push(parent);
        self.leaps.push(leap);
    }

    /// The lowest common ancestor.
    fn meet(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            (a, b) = (a.max(b), a.min(b));
            let far = self.leaps[a as usize].0;
            a = if far >= b { far } else { self.parents[a as usize] };
        }
        a
    }
}

/// The natural loops, each named by its header. A cycle with several entries is not one.
pub struct Loops {
    headers: Vec<Option<BlockId>>,
    parents: Vec<Option<BlockId>>,
    depths: Vec<u32>,
}

impl Loops {
    pub fn new(cfg: &Cfg, dominators: &Dominators) -> Loops {
        let count = cfg.positions.len();
        let mut loops =
            Loops { headers: vec![None; count], parents: vec![None; count], depths: vec![0; count] };
        let mut stack = Vec::new();
        for &header in cfg.order.iter().rev().filter(|&&block| cfg.has_back_edge(block)) {
            stack.extend(cfg.predecessors(header).iter().filter(|&&from| dominators.dominates(header, from)));
            if !stack.is_empty() {
                loops.headers[header.index()] = Some(header);
            }
            while let Some(block) = stack.pop() {
                let Some(mut inner) = loops.header(block) else {
                    loops.headers[block.index()] = Some(header);
                    stack.extend(cfg.predecessors(block));
                    continue;
                };
                while let Some(parent) = loops.parent(inner) {
                    inner = parent;
                }
                if inner != header {
                    loops.parents[inner.index()] = Some(header);
                    stack.extend(cfg.predecessors(inner));
                }
            }
        }
        for &block in &cfg.order {
            loops.depths[block.index()] = match loops.header(block) {
                Some(header) if header == block => {
                    1 + loops.parent(block).map_or(0, |outer| loops.depth(outer))
                }
                Some(header) => loops.depth(header),
                None => 0,
            };
        }
        loops
    }

    /// The innermost loop that holds the block. A header is in its own loop.
    pub fn header(&self, block: BlockId) -> Option<BlockId> {
        self.headers[block.index()]
    }

    /// The loop around a loop.
    pub fn parent(&self, header: BlockId) -> Option<BlockId> {
        self.parents[header.index()]
    }

    /// How many loops hold the block.
    pub fn depth(&self, block: BlockId) -> u32 {
        self.depths[block.index()]
    }

    pub fn contains(&self, header: BlockId, block: BlockId) -> bool {
        std::iter::successors(self.header(block), |&inner| self.parent(inner)).any(|outer| outer == header)
    }
}
