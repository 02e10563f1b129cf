//! Jumps, branches, calls and raises, and the holes where code is added after the fact.

use mlcc_ir::{BlockId, Call, Callee, Edge, Exit, Kind, Op, Operand, Operands, Test};
use smallvec::smallvec;

use super::{Builder, Cursor, Known, zero};

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
pub enum Dest {
    Return,
    /// To a block's one parameter, or nowhere if it has none.
    Jump(BlockId),
    /// A boolean chooses between two blocks.
    Branch(BlockId, BlockId),
}

/// The end of a block that is already closed, where instances are added as they are asked for.
#[derive(Clone, Copy)]
pub struct Hole(Cursor);

impl Builder {
    pub fn edge(&mut self, block: BlockId, args: &[Operand]) -> Edge {
        let params = self.params(block);
        let args = args.iter().zip(params).map(|(&arg, param)| self.coerce(arg, self.kind(param))).collect();
        Edge { block, args }
    }

    pub fn jump(&mut self, block: BlockId, args: &[Operand]) {
        let edge = self.edge(block, args);
        self.exit(Exit::Jump(edge));
    }

    pub fn branch(&mut self, test: Operand, yes: BlockId, no: BlockId) {
        match self.coerce(test, Kind::Int) {
            Operand::Int(known) => self.jump(if known == 0 { no } else { yes }, &[]),
            test => self.exit(Exit::Branch { test, yes: Edge::to(yes), no: Edge::to(no) }),
        }
    }

    /// Goes on in a new block if the test holds, and to `otherwise` if not.
    pub fn require(&mut self, test: Operand, otherwise: BlockId) {
        let next = self.block(&[]);
        self.branch(test, next, otherwise);
        self.switch_to(next);
    }

    /// Goes on in a new block if the test holds, and gives the block for when it does not.
    pub fn when(&mut self, test: Operand) -> BlockId {
        let otherwise = self.block(&[]);
        self.require(test, otherwise);
        otherwise
    }

    pub fn test(&mut self, test: Test, a: Operand, b: Operand) -> Operand {
        let op = match self.kind(a) {
            Kind::Int | Kind::Value => Op::IntTest(test),
            Kind::Word => Op::WordTest(test),
            Kind::Float => Op::FloatTest(test),
        };
        let b = self.coerce(b, self.kind(a));
        self.emit(op, &[a, b], Kind::Int)
    }

    /// Without a default, one of the cases must hold.
    pub fn switch(&mut self, on: Operand, mut cases: Vec<(i64, BlockId)>, default: Option<BlockId>) {
        cases.sort_unstable();
        let Some(default) = default.or_else(|| cases.last().map(|case| case.1)) else {
            return self.exit(Exit::Unreachable);
        };
        cases.retain(|case| case.1 != default);
        match *cases {
            [] => self.jump(default, &[]),
            [(value, block)] => {
                let test = self.test(Test::Equal, on, Operand::Int(value));
                self.branch(test, block, default);
            }
            _ => {
                let cases = cases.into_iter().map(|(value, block)| (value, Edge::to(block))).collect();
                self.exit(Exit::Switch { on, cases, default: Edge::to(default) });
            }
        }
    }

    pub fn give(&mut self, value: Operand, dest: Dest) {
        match dest {
            Dest::Return => {
                let kind = self.current().results[0];
                let value = self.coerce(value, kind);
                self.exit(Exit::Return(smallvec![value]));
            }
            Dest::Jump(block) => self.jump(block, &[value]),
            Dest::Branch(yes, no) => self.branch(value, yes, no),
        }
    }

    /// Gives a value to `dest` if there is one, and to the caller in any case.
    pub fn deliver(&mut self, value: Operand, dest: Option<Dest>) -> Operand {
        if let Some(dest) = dest {
            self.give(value, dest);
        }
        value
    }

    pub fn raise(&mut self, exception: Operand) {
        let exception = self.coerce(exception, Kind::Value);
        match self.at.handler {
            Some(handler) => self.jump(handler, &[exception]),
            None => self.exit(Exit::Raise(exception)),
        }
    }

    /// A block that raises a constant exception from here.
    pub fn raiser(&mut self, exception: Operand) -> BlockId {
        let key = (self.at.function, self.at.handler, exception);
        if let Some(&block) = self.raisers.get(&key) {
            return block;
        }
        let (saved, block) = (self.at, self.block(&[]));
        self.switch_to(block);
        self.raise(exception);
        self.at = saved;
        self.raisers.insert(key, block);
        block
    }

    /// Calls a function with as many arguments as it has parameters.
    pub fn call(&mut self, function: Known, args: &[Operand], dest: Option<Dest>) -> Operand {
        let callee = &self.drafts[function.id].function;
        let result = callee.results[0];
        let kinds: Vec<Kind> = callee.params().iter().map(|&param| self.vars[param].0).collect();
        let mut args: Operands = args.iter().zip(kinds).map(|(&arg, kind)| self.coerce(arg, kind)).collect();
        args.extend(function.closure.map(Operand::Var));
        self.invoke(Callee::Direct(function.id), args, result, dest)
    }

    /// Applies a closure to one or more arguments.
    pub fn apply(&mut self, closure: Operand, args: &[Operand], result: Kind, dest: Option<Dest>) -> Operand {
        let closure = self.coerce(closure, Kind::Value);
        self.invoke(Callee::Closure(closure), Operands::from_slice(args), result, dest)
    }

    fn invoke(&mut self, callee: Callee, args: Operands, result: Kind, dest: Option<Dest>) -> Operand {
        if self.is_dead() {
            return zero(result);
        }
        self.calls += 1;
        let handler = self.at.handler.map(Edge::to);
        let returns = matches!(dest, Some(Dest::Return)) && handler.is_none();
        if returns && self.current().results[0].agrees_with(result) {
            self.exit(Exit::Call(Box::new(Call { callee, args, next: None, handler })));
            return zero(result);
        }
        let next = self.block(&[result]);
        self.exit(Exit::Call(Box::new(Call { callee, args, next: Some(Edge::to(next)), handler })));
        let value = self.arrive(next);
        self.deliver(value, dest)
    }

    /// Leaves a hole here.
    pub fn hole(&mut self) -> Hole {
        let (hole, next) = (Hole(self.at), self.block(&[]));
        if !self.is_dead() {
            self.jump(next, &[]);
            self.switch_to(next);
        }
        hole
    }

    /// Moves to a hole in order to add code of one block, and gives the place to come back to.
    pub fn visit(&mut self, hole: Hole) -> Cursor {
        std::mem::replace(&mut self.at, hole.0)
    }

    /// Moves to a hole in order to add any code, and gives the hole that follows that code.
    pub fn open(&mut self, hole: Hole) -> Hole {
        self.at = hole.0;
        let Some(block) = hole.0.block else { return hole };
        let rest = self.block(&[]);
        let blocks = &mut self.current().blocks;
        blocks[rest].exit = std::mem::take(&mut blocks[block].exit);
        Hole(Cursor { block: Some(rest), ..hole.0 })
    }

    /// Ends the code that was added before the hole that [`Builder::open`] gave.
    pub fn close(&mut self, rest: Hole) {
        if let Some(block) = rest.0.block {
            self.jump(block, &[]);
        }
    }

    /// Adds a case to the dispatch on the packing of `block`, which ends the block at `site`. The first case
    /// needs no test, since no other packing can come there.
    pub fn add_packing_case(&mut self, site: Cursor, block: Operand, packing: i64, target: BlockId) {
        let Some(at) = site.block else { return };
        let saved = std::mem::replace(&mut self.at, site);
        let exit = match std::mem::take(&mut self.current().blocks[at].exit) {
            Exit::Jump(default) => {
                let on = self.emit(Op::Packing, &[block], Kind::Int);
                Exit::Switch { on, cases: vec![(packing, Edge::to(target))], default }
            }
            Exit::Switch { on, mut cases, default } => {
                cases.push((packing, Edge::to(target)));
                cases.sort_by_key(|case| case.0);
                Exit::Switch { on, cases, default }
            }
            _ => Exit::Jump(Edge::to(target)),
        };
        self.exit(exit);
        self.at = saved;
    }
}
