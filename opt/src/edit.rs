//! Building and measuring functions.
//!
//! Between passes a function is in *split form*: its graph is reducible, and only a `Jump` carries
//! arguments. The successor of a branch, a switch or a call has no other predecessor.

use cranelift_entity::{EntityRef, PrimaryMap};
use mlcc_ir::*;

/// A table with an entry for each id below a bound.
#[derive(Clone)]
pub struct Table<K, V>(Vec<V>, std::marker::PhantomData<K>);

impl<K: EntityRef, V: Clone> Table<K, V> {
    pub fn new(length: usize, value: V) -> Self {
        Table(vec![value; length], std::marker::PhantomData)
    }

    /// Also answers for an id made after the table.
    pub fn get(&self, key: K) -> Option<&V> {
        self.0.get(key.index())
    }
}

impl<K: EntityRef, V> std::ops::Index<K> for Table<K, V> {
    type Output = V;
    fn index(&self, key: K) -> &V {
        &self.0[key.index()]
    }
}

impl<K: EntityRef, V> std::ops::IndexMut<K> for Table<K, V> {
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.0[key.index()]
    }
}

/// The constant that fills a slot which nothing reads.
pub fn filler(kind: Kind) -> Operand {
    match kind {
        Kind::Int | Kind::Value => Operand::Int(0),
        Kind::Float => Operand::Float(0),
        Kind::Word => Operand::Word(0),
    }
}

pub fn constant_kind(operand: Operand) -> Kind {
    match operand {
        Operand::Int(_) => Kind::Int,
        Operand::Word(_) => Kind::Word,
        Operand::Float(_) => Kind::Float,
        Operand::Var(_) | Operand::Static(_) => Kind::Value,
    }
}

pub fn operands(vars: &[Var]) -> Operands {
    vars.iter().map(|&var| Operand::Var(var)).collect()
}

pub fn jump(block: BlockId, args: Operands) -> Exit {
    Exit::Jump(Edge { block, args })
}

pub fn branch(test: Operand, yes: BlockId, no: BlockId) -> Exit {
    Exit::Branch { test, yes: Edge::to(yes), no: Edge::to(no) }
}

/// A direct call with no handler, in tail position if there is no `next`.
pub fn call(function: FuncId, args: Operands, next: Option<BlockId>) -> Exit {
    let call = Call { callee: Callee::Direct(function), args, next: next.map(Edge::to), handler: None };
    Exit::Call(Box::new(call))
}

/// The callee and the call, if the exit is a direct call.
pub fn direct_call(exit: &Exit) -> Option<(FuncId, &Call)> {
    match exit {
        Exit::Call(call) => match call.callee {
            Callee::Direct(function) => Some((function, call)),
            Callee::Closure(_) => None,
        },
        _ => None,
    }
}

/// The field that an operation reads, if that field never changes.
pub fn projection(op: Op) -> Option<u32> {
    match op {
        Op::Load { index, mutable: false, .. } | Op::Capture { index, .. } => Some(index),
        _ => None,
    }
}

/// The operation that reads a field of what `maker` makes.
pub fn read_of(maker: Op, index: u32) -> Op {
    match maker {
        Op::Closure(function) => Op::Capture { function, index },
        _ => Op::Load { index, mutable: false, varied: false },
    }
}

/// Whether the operation makes an object that is no more than its operands.
pub fn constructs(op: Op) -> bool {
    match op {
        Op::Alloc(shape) => !shape.mutable && !matches!(shape.tag, Tag::Object | Tag::Lazy),
        op => matches!(op, Op::Closure(_)),
    }
}

/// Roughly, in machine instructions.
pub fn cost(instr: &Instr) -> usize {
    match instr.op {
        Op::Alloc(_) | Op::Closure(_) | Op::ArrayOf(_) | Op::Placeholder => 3 + instr.args.len(),
        Op::Runtime(_) | Op::Foreign(_) | Op::ArrayCreate(_) | Op::ArrayMake(_) | Op::ArraySub(_) => 4,
        Op::ArrayBlit(_) | Op::ArrayFill(_) | Op::BytesCreate | Op::BytesBlit | Op::BytesFill => 5,
        Op::BytesEqual | Op::BytesCompare | Op::HashBytes | Op::HashMix | Op::HashFinish => 4,
        Op::Store { .. } | Op::ArraySet => 2,
        Op::IntTest(_) | Op::IsInt => 0,
        _ => 1,
    }
}

pub fn block_cost(block: &Block) -> usize {
    let exit = match &block.exit {
        Exit::Jump(_) | Exit::Return(_) | Exit::Unreachable => 0,
        Exit::Branch { .. } => 2,
        Exit::Raise(_) => 1,
        Exit::Switch { cases, .. } => 3 + cases.len() / 2,
        Exit::Call(call) => 3 + call.args.len() + if call.handler.is_some() { 6 } else { 0 },
    };
    exit + block.instrs.iter().map(cost).sum::<usize>()
}

/// Where a variable comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Nowhere,
    Param(BlockId, u32),
    Instr(BlockId, u32),
}

impl Origin {
    pub fn block(self) -> BlockId {
        match self {
            Origin::Nowhere => Function::ENTRY,
            Origin::Param(block, _) | Origin::Instr(block, _) => block,
        }
    }
}

pub type Origins = Table<Var, Origin>;

pub trait Edit {
    /// A function with the same description and no blocks.
    fn blank(&self) -> Function;
    fn add_block(&mut self, params: &[Kind]) -> BlockId;
    fn add_param(&mut self, block: BlockId, kind: Kind) -> Var;
    /// Appends an instruction that has a result.
    fn emit(&mut self, block: BlockId, op: Op, args: &[Operand], kind: Kind) -> Operand;
    /// Appends an instruction that has none.
    fn perform(&mut self, block: BlockId, op: Op, args: &[Operand]);
    /// Moves the entry's code and parameters to a new block, and leaves the entry empty.
    fn vacate_entry(&mut self) -> BlockId;
    /// Adds the blocks of another function, with new variables. Gives the new name of each block.
    fn append(&mut self, other: Function) -> impl Fn(BlockId) -> BlockId + use<Self>;
    /// If a block returns, the results and the block that has them: for a tail call, its new landing.
    fn returning(&mut self, block: BlockId) -> Option<(BlockId, Operands)>;
    /// The arguments of a block that ends in a jump.
    fn jump_args(&self, block: BlockId) -> &[Operand];
    fn jump_args_mut(&mut self, block: BlockId) -> &mut Operands;
    /// Whether jumps lead to the block, so that its parameters may change.
    fn is_join(&self, cfg: &Cfg, block: BlockId) -> bool;
    fn origins(&self, blocks: &[BlockId]) -> Origins;
    fn definition(&self, origins: &Origins, operand: Operand) -> Option<&Instr>;
    fn use_counts(&self, blocks: &[BlockId]) -> Table<Var, u32>;
    /// The blocks from which every path raises an exception without looping.
    fn cold_blocks(&self, order: &[BlockId]) -> Table<BlockId, bool>;
    fn size(&self) -> usize;
    /// Whether a recursive call with these arguments goes down into data, and so most likely ends.
    fn descends(&self, origins: &Origins, args: &[Operand]) -> bool;
}

impl Edit for Function {
    fn blank(&self) -> Function {
        let (name, results) = (self.name.clone(), self.results.clone());
        Function { name, results, vars: PrimaryMap::new(), blocks: PrimaryMap::new(), ..*self }
    }

    fn add_block(&mut self, params: &[Kind]) -> BlockId {
        let params = params.iter().map(|&kind| self.vars.push(kind)).collect();
        self.blocks.push(Block { params, exit_location: self.location, ..Block::default() })
    }

    fn add_param(&mut self, block: BlockId, kind: Kind) -> Var {
        let var = self.vars.push(kind);
        self.blocks[block].params.push(var);
        var
    }

    fn emit(&mut self, block: BlockId, op: Op, args: &[Operand], kind: Kind) -> Operand {
        let var = self.vars.push(kind);
        let block = &mut self.blocks[block];
        block.instrs.push(Instr { result: Some(var), op, args: args.into(), location: block.exit_location });
        var.into()
    }

    fn perform(&mut self, block: BlockId, op: Op, args: &[Operand]) {
        let block = &mut self.blocks[block];
        block.instrs.push(Instr { result: None, op, args: args.into(), location: block.exit_location });
    }

    fn vacate_entry(&mut self) -> BlockId {
        let empty = Block { exit_location: self.location, ..Block::default() };
        let entry = std::mem::replace(&mut self.blocks[Function::ENTRY], empty);
        self.blocks.push(entry)
    }

    fn append(&mut self, other: Function) -> impl Fn(BlockId) -> BlockId + use<> {
        let (blocks, vars) = (self.blocks.len(), self.vars.len());
        let shift = move |block: BlockId| BlockId::new(block.index() + blocks);
        let rename = |var: Var| Var::new(var.index() + vars);
        self.refines |= other.refines;
        for &kind in other.vars.values() {
            self.vars.push(kind);
        }
        for (_, mut block) in other.blocks {
            let results = block.instrs.iter_mut().filter_map(|instr| instr.result.as_mut());
            block.params.iter_mut().chain(results).for_each(|var| *var = rename(*var));
            block.for_each_operand_mut(|operand| {
                *operand = operand.var().map_or(*operand, |var| rename(var).into())
            });
            block.exit.for_each_edge_mut(|edge| edge.block = shift(edge.block));
            self.blocks.push(block);
        }
        shift
    }

    fn returning(&mut self, block: BlockId) -> Option<(BlockId, Operands)> {
        let landing = self.blocks.next_key();
        match &mut self.blocks[block].exit {
            Exit::Return(results) => Some((block, results.clone())),
            Exit::Call(call) if call.next.is_none() => {
                call.next = Some(Edge::to(landing));
                self.add_block(&self.results.clone());
                Some((landing, operands(&self.blocks[landing].params)))
            }
            _ => None,
        }
    }

    fn jump_args(&self, block: BlockId) -> &[Operand] {
        match &self.blocks[block].exit {
            Exit::Jump(edge) => &edge.args,
            _ => unreachable!("only jumps lead to a join"),
        }
    }

    fn jump_args_mut(&mut self, block: BlockId) -> &mut Operands {
        match &mut self.blocks[block].exit {
            Exit::Jump(edge) => &mut edge.args,
            _ => unreachable!("only jumps lead to a join"),
        }
    }

    fn is_join(&self, cfg: &Cfg, block: BlockId) -> bool {
        cfg.predecessors(block).first().is_some_and(|&from| matches!(self.blocks[from].exit, Exit::Jump(_)))
    }

    fn origins(&self, blocks: &[BlockId]) -> Origins {
        let mut origins = Table::new(self.vars.len(), Origin::Nowhere);
        for &id in blocks {
            let block = &self.blocks[id];
            for (index, &param) in (0..).zip(&block.params) {
                origins[param] = Origin::Param(id, index);
            }
            for (index, instr) in (0..).zip(&block.instrs) {
                if let Some(var) = instr.result {
                    origins[var] = Origin::Instr(id, index);
                }
            }
        }
        origins
    }

    fn definition(&self, origins: &Origins, operand: Operand) -> Option<&Instr> {
        match *origins.get(operand.var()?)? {
            Origin::Instr(block, index) => Some(&self.blocks[block].instrs[index as usize]),
            _ => None,
        }
    }

    fn use_counts(&self, blocks: &[BlockId]) -> Table<Var, u32> {
        let mut counts = Table::new(self.vars.len(), 0);
        for &block in blocks {
            self.blocks[block].for_each_operand(|operand| {
                if let Operand::Var(var) = operand {
                    counts[var] += 1;
                }
            });
        }
        counts
    }

    fn cold_blocks(&self, order: &[BlockId]) -> Table<BlockId, bool> {
        let mut cold = Table::new(self.blocks.len(), false);
        for &block in order.iter().rev() {
            let exit = &self.blocks[block].exit;
            let mut raises = match exit {
                Exit::Return(_) => false,
                Exit::Call(call) => call.next.is_some(),
                _ => true,
            };
            exit.for_each_edge(|edge| raises &= cold[edge.block]);
            cold[block] = raises;
        }
        cold
    }

    fn size(&self) -> usize {
        reverse_postorder(self).into_iter().map(|block| block_cost(&self.blocks[block])).sum()
    }

    fn descends(&self, origins: &Origins, args: &[Operand]) -> bool {
        let mut made = args
            .iter()
            .filter(|&&arg| self.kind(arg) == Kind::Value)
            .filter_map(|&arg| self.definition(origins, arg));
        made.any(|instr| matches!(instr.op, Op::Load { mutable: false, .. }))
    }
}

/// Disjoint sets of numbers.
pub struct Partition(Vec<u32>);

impl Partition {
    pub fn new(count: usize) -> Partition {
        Partition((0..count as u32).collect())
    }

    pub fn add(&mut self) -> usize {
        self.0.push(self.0.len() as u32);
        self.0.len() - 1
    }

    pub fn find(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    /// The set of `kept` keeps its name.
    pub fn unite(&mut self, kept: usize, other: usize) {
        let other = self.find(other);
        self.0[other] = self.find(kept) as u32;
    }
}
