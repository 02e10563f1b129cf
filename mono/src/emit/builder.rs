//! The functions, blocks, variables and static data under construction.

use cranelift_entity::PrimaryMap;
use mlcc_ir::{
    Block, BlockId, Exit, Foreign, ForeignId, FuncId, Function, Global, GlobalId, Inline, Instr, Kind,
    Location, Op, Operand, Operands, Shape, Static, StaticId, Tag, Unary, Var,
};
use rustc_hash::FxHashMap;
use smallvec::smallvec;

/// Where the next instruction goes.
#[derive(Clone, Copy)]
pub struct Cursor {
    pub function: FuncId,
    /// `None` after an exit: what is emitted there is dropped.
    pub block: Option<BlockId>,
    pub handler: Option<BlockId>,
    pub location: Location,
}

impl Default for Cursor {
    fn default() -> Cursor {
        Cursor { function: FuncId::from_u32(0), block: None, handler: None, location: Location::default() }
    }
}

/// A function that can be called directly.
#[derive(Clone, Copy)]
pub struct Known {
    pub id: FuncId,
    /// The variable that holds its closure, unless it was defined at the top level.
    pub closure: Option<Var>,
}

pub(super) struct Draft {
    /// Its `vars` are empty: its blocks use those of the builder.
    pub function: Function,
    pub closure: Option<Var>,
    /// The function that makes its closure.
    pub parent: Option<FuncId>,
    /// Local functions that call each other have the same number here.
    pub group: Option<u32>,
}

#[derive(Default)]
pub struct Builder {
    pub at: Cursor,
    /// How many calls have been emitted.
    pub calls: usize,
    pub(super) drafts: PrimaryMap<FuncId, Draft>,
    /// The kind of each variable, and the function that defines it.
    pub(super) vars: PrimaryMap<Var, (Kind, FuncId)>,
    /// Variables whose defining instruction is dropped in favour of its first operand.
    pub(super) copies: FxHashMap<Var, Operand>,
    pub(super) statics: PrimaryMap<StaticId, Static>,
    pub(super) globals: PrimaryMap<GlobalId, Global>,
    pub(super) foreigns: PrimaryMap<ForeignId, Foreign>,
    pub(super) raisers: FxHashMap<(FuncId, Option<BlockId>, Operand), BlockId>,
    static_index: FxHashMap<Static, StaticId>,
    foreign_index: FxHashMap<Foreign, ForeignId>,
    groups: u32,
}

/// The constant whose bits are all zero.
pub fn zero(kind: Kind) -> Operand {
    match kind {
        Kind::Int | Kind::Value => Operand::Int(0),
        Kind::Float => Operand::Float(0),
        Kind::Word => Operand::Word(0),
    }
}

impl Builder {
    /// Declares a function that needs no closure.
    pub fn declare(&mut self, name: String, params: &[Kind], result: Kind) -> Known {
        let id = self.drafts.next_key();
        let params = params.iter().map(|&kind| self.vars.push((kind, id))).collect();
        let function = Function {
            name,
            location: self.at.location,
            inline: Inline::Default,
            runs_once: false,
            refines: false,
            takes_closure: false,
            results: smallvec![result],
            vars: PrimaryMap::new(),
            blocks: [Block { params, ..Block::default() }].into_iter().collect(),
        };
        self.drafts.push(Draft { function, closure: None, parent: None, group: None });
        Known { id, closure: None }
    }

    /// Makes the closure of a function here, so that its body may use the variables in scope.
    pub fn enclose(&mut self, function: Known, group: Option<u32>) -> Known {
        let closure = self.vars.push((Kind::Value, self.at.function));
        self.push(Some(closure), Op::Closure(function.id), Operands::new());
        let draft = &mut self.drafts[function.id];
        (draft.closure, draft.parent, draft.group) = (Some(closure), Some(self.at.function), group);
        Known { id: function.id, closure: Some(closure) }
    }

    /// In variables.
    pub fn size(&self) -> usize {
        self.vars.len()
    }

    pub fn new_group(&mut self) -> u32 {
        self.groups += 1;
        self.groups
    }

    /// A function as a value.
    pub fn closure(&mut self, function: Known) -> Operand {
        match function.closure {
            Some(closure) => closure.into(),
            None => self.constant(Static::Closure(function.id, Vec::new())),
        }
    }

    pub fn function(&mut self, id: FuncId) -> &mut Function {
        &mut self.drafts[id].function
    }

    pub fn current(&mut self) -> &mut Function {
        self.function(self.at.function)
    }

    pub fn arity(&self, function: Known) -> usize {
        self.drafts[function.id].function.params().len()
    }

    /// Moves to the start of a function, and gives its parameters.
    pub fn enter(&mut self, function: Known) -> Vec<Operand> {
        let location = self.function(function.id).location;
        self.at = Cursor { function: function.id, block: Some(Function::ENTRY), handler: None, location };
        self.params(Function::ENTRY)
    }

    pub fn block(&mut self, params: &[Kind]) -> BlockId {
        let params = params.iter().map(|&kind| self.vars.push((kind, self.at.function))).collect();
        self.current().blocks.push(Block { params, ..Block::default() })
    }

    pub fn params(&self, block: BlockId) -> Vec<Operand> {
        self.drafts[self.at.function].function.blocks[block].params.iter().map(|&var| var.into()).collect()
    }

    pub fn switch_to(&mut self, block: BlockId) {
        self.at.block = Some(block);
    }

    /// Moves to a block of one parameter, and gives it.
    pub fn arrive(&mut self, block: BlockId) -> Operand {
        self.switch_to(block);
        self.current().blocks[block].params[0].into()
    }

    pub fn is_dead(&self) -> bool {
        self.at.block.is_none()
    }

    pub fn kind(&self, operand: Operand) -> Kind {
        match operand {
            Operand::Var(var) => self.vars[var].0,
            Operand::Int(_) => Kind::Int,
            Operand::Word(_) => Kind::Word,
            Operand::Float(_) => Kind::Float,
            Operand::Static(_) => Kind::Value,
        }
    }

    fn push(&mut self, result: Option<Var>, op: Op, args: Operands) {
        let location = self.at.location;
        if let Some(block) = self.at.block {
            self.current().blocks[block].instrs.push(Instr { result, op, args, location });
        }
    }

    pub fn emit(&mut self, op: Op, args: &[Operand], kind: Kind) -> Operand {
        if self.is_dead() {
            return zero(kind);
        }
        let result = self.vars.push((kind, self.at.function));
        self.push(Some(result), op, Operands::from_slice(args));
        result.into()
    }

    /// Emits an operation that has no result, and gives `()`.
    pub fn effect(&mut self, op: Op, args: &[Operand]) -> Operand {
        self.push(None, op, Operands::from_slice(args));
        Operand::Int(0)
    }

    pub fn exit(&mut self, exit: Exit) {
        let location = self.at.location;
        if let Some(block) = self.at.block.take() {
            let block = &mut self.current().blocks[block];
            (block.exit, block.exit_location) = (exit, location);
        }
    }

    /// Drops the instruction that defines `var`, whose uses become `operand`.
    pub fn replace(&mut self, var: Var, operand: Operand) {
        self.copies.insert(var, operand);
    }

    pub fn constant(&mut self, data: Static) -> Operand {
        Operand::Static(self.intern(data))
    }

    pub fn intern(&mut self, data: Static) -> StaticId {
        *self.static_index.entry(data).or_insert_with_key(|data| self.statics.push(data.clone()))
    }

    pub fn string(&mut self, bytes: &[u8]) -> Operand {
        self.constant(Static::Bytes(bytes.to_vec()))
    }

    pub fn global(&mut self, name: String, kind: Kind) -> GlobalId {
        self.globals.push(Global { name, kind })
    }

    pub fn get_global(&mut self, global: GlobalId) -> Operand {
        self.emit(Op::GetGlobal(global), &[], self.globals[global].kind)
    }

    pub fn foreign(&mut self, foreign: Foreign) -> ForeignId {
        *self.foreign_index.entry(foreign).or_insert_with_key(|foreign| self.foreigns.push(foreign.clone()))
    }

    /// A block, which is static data if it can be.
    pub fn alloc(&mut self, shape: Shape, fields: &[Operand]) -> Operand {
        if !shape.mutable && fields.iter().all(|field| field.var().is_none()) {
            return self.constant(Static::Block(shape, fields.to_vec()));
        }
        self.emit(Op::Alloc(shape), fields, Kind::Value)
    }

    /// A mutable block of one field.
    pub fn cell(&mut self, content: Operand) -> Operand {
        self.alloc(Shape::mutable(Tag::Data(0)), &[content])
    }

    pub fn load(&mut self, block: Operand, index: u32, kind: Kind) -> Operand {
        self.emit(Op::Load { index, mutable: false, varied: false }, &[block], kind)
    }

    /// Reads a block that only an earlier test shows to have this field.
    pub fn load_varied(&mut self, block: Operand, index: u32, kind: Kind) -> Operand {
        self.emit(Op::Load { index, mutable: false, varied: true }, &[block], kind)
    }

    pub fn load_mutable(&mut self, block: Operand, index: u32, kind: Kind) -> Operand {
        self.emit(Op::Load { index, mutable: true, varied: false }, &[block], kind)
    }

    pub fn store(&mut self, block: Operand, index: u32, value: Operand) -> Operand {
        self.effect(Op::Store { index }, &[block, value])
    }

    /// The same value at another kind: boxed, unboxed, or reinterpreted. The kinds differ when numbers are
    /// boxed, under `Obj.magic`, and in code that cannot run.
    pub fn coerce(&mut self, value: Operand, kind: Kind) -> Operand {
        match (self.kind(value), kind) {
            (from, to) if from.agrees_with(to) => value,
            (Kind::Float, Kind::Word) => self.emit(Op::Unary(Unary::BitsOfFloat), &[value], kind),
            (Kind::Word, Kind::Float) => self.emit(Op::Unary(Unary::FloatOfBits), &[value], kind),
            (Kind::Float | Kind::Word, Kind::Int) | (Kind::Int, _) => zero(kind),
            (Kind::Float, _) => self.alloc(Shape::immutable(Tag::BoxedFloat), &[value]),
            (Kind::Word, _) => self.alloc(Shape::immutable(Tag::BoxedWord), &[value]),
            (Kind::Value, _) => self.load(value, 0, kind),
        }
    }
}
