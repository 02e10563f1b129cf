//! The function under construction, with what is known at its current block.
//!
//! The dominator tree grows with the graph. Every fact names the block where it was learnt, and holds while
//! that block is on the path from the entry to the current one.

use cranelift_entity::{EntityRef, PrimaryMap};
use mlcc_ir::*;
use rustc_hash::FxHashMap;

use crate::edit::Edit;
use crate::range::Range;

/// What entering a block shows.
#[derive(Clone, Copy)]
pub enum Lesson {
    Nothing,
    Test(Var, bool),
    Within(Var, Range),
}

struct Node {
    parent: BlockId,
    depth: usize,
    lesson: Lesson,
}

struct Knowledge {
    definition: Option<(BlockId, u32)>,
    /// Holds wherever the variable does.
    range: Range,
    /// The newest entry of `Builder::narrowings`.
    narrowing: Option<u32>,
}

struct Narrowing {
    block: BlockId,
    range: Range,
    older: Option<u32>,
}

type Expression = (Op, Operand, Operand);

pub struct Builder {
    pub function: Function,
    pub current: BlockId,
    pub location: Location,
    nodes: PrimaryMap<BlockId, Node>,
    path: Vec<BlockId>,
    vars: PrimaryMap<Var, Knowledge>,
    narrowings: Vec<Narrowing>,
    available: FxHashMap<Expression, (Operand, BlockId)>,
    /// The functions of closures that have been tested.
    codes: FxHashMap<Operand, (FuncId, BlockId)>,
}

fn expression(op: Op, args: &[Operand]) -> Option<Expression> {
    let arg = |index| args.get(index).copied().unwrap_or(Operand::Int(0));
    (args.len() <= 2).then(|| (op, arg(0), arg(1)))
}

impl Builder {
    pub fn new(model: &Function) -> Builder {
        let mut function = model.blank();
        function.blocks.reserve(model.blocks.len());
        function.blocks.push(Block::default());
        let mut nodes = PrimaryMap::with_capacity(model.blocks.len());
        nodes.push(Node { parent: Function::ENTRY, depth: 0, lesson: Lesson::Nothing });
        Builder {
            function,
            current: Function::ENTRY,
            location: model.location,
            nodes,
            path: vec![Function::ENTRY],
            vars: PrimaryMap::with_capacity(model.vars.len()),
            narrowings: Vec::new(),
            codes: FxHashMap::default(),
            available: FxHashMap::with_capacity_and_hasher(model.vars.len(), Default::default()),
        }
    }

    pub fn add_block(&mut self, parent: BlockId, lesson: Lesson) -> BlockId {
        self.nodes.push(Node { parent, depth: self.nodes[parent].depth + 1, lesson });
        self.function.blocks.push(Block::default())
    }

    fn add_var(&mut self, kind: Kind, definition: Option<(BlockId, u32)>, range: Range) -> Var {
        self.vars.push(Knowledge { definition, range, narrowing: None });
        self.function.vars.push(kind)
    }

    pub fn add_param(&mut self, block: BlockId, kind: Kind, range: Range) -> Operand {
        let var = self.add_var(kind, None, range);
        self.function.blocks[block].params.push(var);
        var.into()
    }

    pub fn push(&mut self, op: Op, args: Operands, result: Option<(Kind, Range)>) -> Option<Operand> {
        let place = (self.current, self.function.blocks[self.current].instrs.len() as u32);
        let result = result.map(|(kind, range)| self.add_var(kind, Some(place), range));
        let instr = Instr { result, op, args, location: self.location };
        self.function.blocks[self.current].instrs.push(instr);
        result.map(Operand::Var)
    }

    pub fn close(&mut self, block: BlockId, exit: Exit) {
        let block = &mut self.function.blocks[block];
        (block.exit, block.exit_location) = (exit, self.location);
    }

    pub fn definition(&self, operand: Operand) -> Option<(Op, &[Operand])> {
        let (block, index) = self.vars[operand.var()?].definition?;
        let instr = &self.function.blocks[block].instrs[index as usize];
        Some((instr.op, &instr.args))
    }

    fn in_scope(&self, block: BlockId) -> bool {
        self.path.get(self.nodes[block].depth) == Some(&block)
    }

    /// Makes a block the current one.
    pub fn enter(&mut self, block: BlockId) {
        self.current = block;
        self.path.resize(self.nodes[block].depth + 1, BlockId::new(u32::MAX as usize - 1));
        let (mut above, mut lessons) = (block, smallvec::SmallVec::<[_; 4]>::new());
        while !self.in_scope(above) {
            self.path[self.nodes[above].depth] = above;
            lessons.push((above, std::mem::replace(&mut self.nodes[above].lesson, Lesson::Nothing)));
            above = self.nodes[above].parent;
        }
        for (block, lesson) in lessons.into_iter().rev() {
            self.current = block;
            match lesson {
                Lesson::Nothing => {}
                Lesson::Test(test, outcome) => self.assume(test, outcome),
                Lesson::Within(var, range) => self.narrow(var.into(), range),
            }
        }
        self.current = block;
    }

    pub fn common_dominator(&self, blocks: impl Iterator<Item = BlockId>) -> BlockId {
        let mut blocks: smallvec::SmallVec<[BlockId; 8]> = blocks.collect();
        blocks.sort_by_key(|&block| std::cmp::Reverse(self.nodes[block].depth));
        let meet = |mut a: BlockId, mut b: BlockId| {
            while a != b {
                let deeper = if self.nodes[a].depth >= self.nodes[b].depth { &mut a } else { &mut b };
                *deeper = self.nodes[*deeper].parent;
            }
            a
        };
        blocks.into_iter().reduce(meet).unwrap_or(Function::ENTRY)
    }

    pub fn lookup(&self, op: Op, args: &[Operand]) -> Option<Operand> {
        let &(value, block) = self.available.get(&expression(op, args)?)?;
        self.in_scope(block).then(|| self.resolve(value))
    }

    pub fn code_of(&self, closure: Operand) -> Option<FuncId> {
        self.codes.get(&closure).filter(|entry| self.in_scope(entry.1)).map(|entry| entry.0)
    }

    pub fn remember(&mut self, op: Op, args: &[Operand], value: Operand) {
        if let Some(expression) = expression(op, args) {
            self.available.insert(expression, (value, self.current));
        }
    }

    /// What holds of an operand wherever it is in scope.
    pub fn inherent_range(&self, operand: Operand) -> Range {
        match operand {
            Operand::Int(int) => Range::exactly(int),
            Operand::Var(var) => self.vars[var].range,
            _ => Range::ANY,
        }
    }

    /// Looks at a few narrowings only, so that a long series of tests takes linear time.
    fn narrowing(&self, var: Var) -> Option<u32> {
        let chain = std::iter::successors(self.vars[var].narrowing, |&at| self.narrowings[at as usize].older);
        chain.take(12).find(|&at| self.in_scope(self.narrowings[at as usize].block))
    }

    pub fn range(&self, operand: Operand) -> Range {
        match operand.var().and_then(|var| self.narrowing(var)) {
            Some(at) => self.narrowings[at as usize].range,
            None => self.inherent_range(operand),
        }
    }

    /// The operand, or the constant that it is known to be here.
    pub fn resolve(&self, operand: Operand) -> Operand {
        self.range(operand).single().map_or(operand, Operand::Int)
    }

    pub fn narrow(&mut self, operand: Operand, to: Range) {
        let Operand::Var(var) = operand else { return };
        let (before, older) = (self.range(operand), self.narrowing(var));
        let range = before.meet(to);
        if range != before && range.low <= range.high {
            self.vars[var].narrowing = Some(self.narrowings.len() as u32);
            self.narrowings.push(Narrowing { block: self.current, range, older });
        }
    }

    fn assume(&mut self, test: Var, outcome: bool) {
        self.narrow(test.into(), Range::exactly(outcome.into()));
        if let (Some((Op::IsClosureOf(code), &[closure])), true) = (self.definition(test.into()), outcome) {
            self.codes.insert(closure, (code, self.current));
        }
        let Some((Op::IntTest(op), &[a, b])) = self.definition(test.into()) else { return };
        let (range_a, range_b) = self.range(a).assume(op, self.range(b), outcome);
        let natural = self.range(b).low >= 0;
        self.narrow(a, range_a);
        self.narrow(b, range_b);
        let mut imply =
            |op, a, b, holds: bool| self.remember(Op::IntTest(op), &[a, b], Operand::Int(holds.into()));
        match (op, outcome, a, b) {
            (Test::Less, true, Operand::Var(_), Operand::Var(_)) => {
                imply(Test::Less, b, a, false);
                imply(Test::Equal, a, b, false);
                imply(Test::Equal, b, a, false);
            }
            (Test::Below, true, ..) if natural => imply(Test::Less, a, b, true),
            (Test::Equal, true, Operand::Var(_), Operand::Var(_)) => {
                imply(Test::Less, a, b, false);
                imply(Test::Less, b, a, false);
            }
            _ => {}
        }
    }
}
