//! Functions, blocks and control flow.

use cranelift_entity::{PrimaryMap, entity_impl};
use smallvec::SmallVec;

use crate::{FuncId, Op, StaticId};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(u32);
entity_impl!(Var, "v");

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BlockId(u32);
entity_impl!(BlockId, "b");

/// What a word holds. Layouts and unknown calls depend on nothing else, and do not tell `Int` from `Value`.
///
/// Code that cannot run may disagree with a function or block about a kind, a field or an arity: a GADT
/// branch for another type, or the use of a result that never comes. A pass that exposes such a clash
/// leaves the code as it is, or makes it `Unreachable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// A `Value` known to be a 63-bit immediate: no root, no write barrier. Either may be used where the
    /// other is expected.
    Int,
    /// An immediate or a pointer.
    Value,
    Float,
    /// A raw 64-bit integer. An `int32` is the high half of one, where it wraps, compares and hashes right.
    Word,
}

impl Kind {
    pub fn is_raw(self) -> bool {
        matches!(self, Kind::Float | Kind::Word)
    }

    /// The kind as layouts see it.
    pub fn layout(self) -> Kind {
        if self == Kind::Int { Kind::Value } else { self }
    }

    pub fn agrees_with(self, other: Kind) -> bool {
        self.layout() == other.layout()
    }

    pub fn all_agree(these: &[Kind], those: &[Kind]) -> bool {
        these.len() == those.len() && these.iter().zip(those).all(|(this, that)| this.agrees_with(*that))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Var(Var),
    /// Within 63 bits. Booleans, characters, `()` and constant constructors are OCaml's numbers.
    Int(i64),
    Word(i64),
    /// The bits, so that `0.` and `-0.` differ and a NaN equals itself.
    Float(u64),
    Static(StaticId),
}

impl Operand {
    pub fn var(self) -> Option<Var> {
        if let Operand::Var(var) = self { Some(var) } else { None }
    }
}

impl From<Var> for Operand {
    fn from(var: Var) -> Operand {
        Operand::Var(var)
    }
}

pub type Operands = SmallVec<[Operand; 2]>;

/// A line of [`crate::Program::files`]; line 0 is nowhere.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: u32,
    pub line: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Inline {
    #[default]
    Default,
    Always,
    Never,
}

#[derive(Clone, Debug)]
pub struct Function {
    /// Readable, with the types of the instance; not unique.
    pub name: String,
    pub location: Location,
    pub inline: Inline,
    /// Whether this is a part of the top level, which only the entry calls, once.
    pub runs_once: bool,
    /// Whether it may use a value at a more precise type than the value came with, after a GADT match, a
    /// cast, or a test of which function a closure is. A test of one value may then be what shows that another can be read.
    pub refines: bool,
    /// Whether the last parameter is the function's own closure. Direct calls pass it too, but it does not
    /// count towards the closure's arity.
    pub takes_closure: bool,
    /// Exactly one for a function that has a closure.
    pub results: SmallVec<[Kind; 1]>,
    pub vars: PrimaryMap<Var, Kind>,
    /// The first is the entry: its parameters are the function's, and nothing jumps to it.
    pub blocks: PrimaryMap<BlockId, Block>,
}

impl Function {
    pub const ENTRY: BlockId = BlockId(0);

    pub fn params(&self) -> &[Var] {
        &self.blocks[Function::ENTRY].params
    }

    pub fn param_kinds(&self, block: BlockId) -> SmallVec<[Kind; 8]> {
        self.blocks[block].params.iter().map(|&var| self.vars[var]).collect()
    }

    /// How many arguments a closure of this function waits for.
    pub fn arity(&self) -> usize {
        self.params().len() - usize::from(self.takes_closure)
    }

    pub fn kind(&self, operand: Operand) -> Kind {
        match operand {
            Operand::Var(var) => self.vars[var],
            Operand::Int(_) => Kind::Int,
            Operand::Word(_) => Kind::Word,
            Operand::Float(_) => Kind::Float,
            Operand::Static(_) => Kind::Value,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub params: SmallVec<[Var; 2]>,
    pub instrs: Vec<Instr>,
    pub exit: Exit,
    pub exit_location: Location,
}

impl Block {
    /// The parameters, then the results of the instructions.
    pub fn definitions(&self) -> impl Iterator<Item = Var> {
        self.params.iter().copied().chain(self.instrs.iter().filter_map(|instr| instr.result))
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        self.instrs.iter().flat_map(|instr| &instr.args).copied().for_each(&mut visit);
        self.exit.for_each_operand(visit);
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        self.instrs.iter_mut().flat_map(|instr| &mut instr.args).for_each(&mut visit);
        self.exit.for_each_operand_mut(visit);
    }
}

#[derive(Clone, Debug)]
pub struct Instr {
    /// Absent exactly when the operation has no result.
    pub result: Option<Var>,
    pub op: Op,
    pub args: Operands,
    pub location: Location,
}

/// A jump. Out of a call, the results or the exception fill the block's first parameters and `args` the rest.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub block: BlockId,
    pub args: Operands,
}

impl Edge {
    pub fn to(block: BlockId) -> Edge {
        Edge { block, args: Operands::new() }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub enum Exit {
    Jump(Edge),
    /// On an `Int` that is 1 or 0.
    Branch {
        test: Operand,
        yes: Edge,
        no: Edge,
    },
    /// On an `Int`, with the cases in increasing order.
    Switch {
        on: Operand,
        cases: Vec<(i64, Edge)>,
        default: Edge,
    },
    Call(Box<Call>),
    Return(Operands),
    /// Leaves the function. A raise that the same function handles is a `Jump`.
    Raise(Operand),
    #[default]
    Unreachable,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub callee: Callee,
    pub args: Operands,
    /// `None` for a tail call, which runs in constant stack and has no handler.
    pub next: Option<Edge>,
    pub handler: Option<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// With exactly the function's parameters.
    Direct(FuncId),
    /// A closure of any arity, given one or more arguments as by OCaml's curried application. One result.
    Closure(Operand),
}

impl Exit {
    pub fn for_each_edge<'a>(&'a self, mut visit: impl FnMut(&'a Edge)) {
        match self {
            Exit::Jump(edge) => visit(edge),
            Exit::Branch { yes, no, .. } => [yes, no].into_iter().for_each(visit),
            Exit::Switch { cases, default, .. } => {
                cases.iter().map(|c| &c.1).chain([default]).for_each(visit)
            }
            Exit::Call(call) => call.next.iter().chain(&call.handler).for_each(visit),
            Exit::Return(_) | Exit::Raise(_) | Exit::Unreachable => {}
        }
    }

    pub fn for_each_edge_mut(&mut self, mut visit: impl FnMut(&mut Edge)) {
        match self {
            Exit::Jump(edge) => visit(edge),
            Exit::Branch { yes, no, .. } => [yes, no].into_iter().for_each(visit),
            Exit::Switch { cases, default, .. } => {
                cases.iter_mut().map(|c| &mut c.1).chain([default]).for_each(visit)
            }
            Exit::Call(call) => call.next.iter_mut().chain(&mut call.handler).for_each(visit),
            Exit::Return(_) | Exit::Raise(_) | Exit::Unreachable => {}
        }
    }

    /// Visits every operand, those on edges included.
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Exit::Branch { test: operand, .. } | Exit::Switch { on: operand, .. } | Exit::Raise(operand) => {
                visit(*operand)
            }
            Exit::Call(call) => {
                if let Callee::Closure(closure) = call.callee {
                    visit(closure);
                }
                call.args.iter().copied().for_each(&mut visit);
            }
            Exit::Return(results) => results.iter().copied().for_each(&mut visit),
            Exit::Jump(_) | Exit::Unreachable => {}
        }
        self.for_each_edge(|edge| edge.args.iter().copied().for_each(&mut visit));
    }

    pub fn for_each_operand_mut(&mut self, mut visit: impl FnMut(&mut Operand)) {
        match self {
            Exit::Branch { test: operand, .. } | Exit::Switch { on: operand, .. } | Exit::Raise(operand) => {
                visit(operand)
            }
            Exit::Call(call) => {
                if let Callee::Closure(closure) = &mut call.callee {
                    visit(closure);
                }
                call.args.iter_mut().for_each(&mut visit);
            }
            Exit::Return(results) => results.iter_mut().for_each(&mut visit),
            Exit::Jump(_) | Exit::Unreachable => {}
        }
        self.for_each_edge_mut(|edge| edge.args.iter_mut().for_each(&mut visit));
    }
}
