//! The instructions of the machine.

use mlcc_frontend::Span;
use mlcc_typeck::primitive::{Bounds, Comparison, FloatOp, IntegerOp, Primitive};

use crate::module::Key;
use crate::object::Operation;

/// A slot of the current frame. The arguments come first.
pub type Register = u32;

/// An index into [`Code::labels`].
pub type Label = u32;

/// An index into [`Code::functions`].
pub type FunctionId = u32;

#[derive(Clone, Copy)]
pub enum Operand {
    Local(Register),
    /// A register that is used only here, so that its value may be moved out.
    Temporary(Register),
    Captured(u32),
    /// A top-level definition or a constant.
    Global(u32),
}

pub type Operands = Box<[Operand]>;

/// What a conditional jump asks of a value.
#[repr(u8)]
pub enum Test {
    True,
    False,
    Int(i64),
    Range(u8, u8),
    Tag(u32),
    Length(u32),
    /// The value, or else its first field, is this extension constructor or variant tag.
    Head(Operand),
    Compare(Comparison, Operand),
}

/// An instruction with a [`Register`] first puts its result there.
#[repr(u8)]
pub enum Instruction {
    Move(Register, Operand),
    SetGlobal(u32, Operand),
    Jump(Label),
    JumpUnless(Operand, Test, Label),
    /// With the tag.
    Block(Register, u32, Operands),
    Field(Register, Operand, u32),
    SetField(Operand, u32, Operand),
    Element(Register, Operand, Operand, Bounds),
    /// On `int`s. A unary operation ignores its second operand, here and in `Float`.
    Integer(Register, IntegerOp, Operand, Operand),
    Float(Register, FloatOp, Operand, Operand),
    Primitive(Register, Box<Primitive>, Operands),
    Closure(Register, FunctionId, Operands),
    /// A closure with the environment of another, by default the running one.
    Sibling(Register, FunctionId, Option<Operand>),
    Call(Register, Operand, Operands),
    TailCall(Operand, Operands),
    /// Tail-calls the last value of the frame on the others.
    ApplyRest,
    Return(Operand),
    /// The bottom of the stack: ends the run with the frame's only value.
    Halt,
    /// The register receives the exception.
    PushHandler(Register, Label),
    PopHandler,
    Raise(Operand),
    /// Jumps with the result of a lazy value that has one; otherwise gives its function.
    StartForce(Register, Operand, Label),
    /// Makes a lazy value a block with this tag and field.
    Settle(Operand, u32, Operand),
    /// Fills in the placeholder of a recursive value.
    Patch(Operand, Operand),
    Module(Register, Box<[(Key, Operand)]>),
    Component(Register, Operand, Key),
    /// A recursive module that is not ready, whose functions raise the operand.
    PendingModule(Register, Operand),
    PatchModule(Operand, Operand),
    Object(Register, Operation, Operands),
}

#[derive(Clone, Copy, Default)]
pub struct Function {
    pub entry: u32,
    pub arity: u32,
    pub registers: u32,
}

pub struct Code {
    pub instructions: Vec<Instruction>,
    /// For each instruction, where it comes from: [`Span::NONE`] in the library.
    pub spans: Vec<Span>,
    pub labels: Vec<u32>,
    pub functions: Vec<Function>,
}

impl Code {
    /// The addresses of the instructions that every program starts with.
    pub const HALT: u32 = 0;
    pub const APPLY_REST: u32 = 1;

    pub fn new() -> Code {
        Code {
            instructions: vec![Instruction::Halt, Instruction::ApplyRest],
            spans: vec![Span::NONE; 2],
            labels: Vec::new(),
            functions: Vec::new(),
        }
    }
}
