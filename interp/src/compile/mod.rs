//! From the typed tree to instructions: this file knows where each name lives and how to emit code.
//!
//! Registers are handed out like a stack, and an expression gives back those it took.

mod apply;
mod class;
mod expr;
mod function;
mod pattern;
mod structure;

use std::rc::Rc;

use mlcc_frontend::{SourceMap, Span, Symbol};
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::primitive::Primitive;
use mlcc_typeck::tree::Namespace;
use mlcc_typeck::types::Types;
use rustc_hash::FxHashMap;

use crate::code::{Code, FunctionId, Instruction, Label, Operand, Register, Test};
use crate::module::{self, Key};
use crate::value::{PREDEFINED, Value, predefined, tag};

/// The number that stands for a polymorphic variant tag.
pub fn variant_hash(name: Symbol) -> i64 {
    let hash =
        name.as_str().bytes().fold(0i32, |hash, byte| hash.wrapping_mul(223).wrapping_add(byte.into()));
    (hash << 1 >> 1).into()
}

/// The global that holds `()`, after the predefined exceptions.
const UNIT: Operand = Operand::Global(PREDEFINED.len() as u32);

/// Where a name's value is found.
#[derive(Clone)]
enum Place {
    Global(u32),
    Slot(Slot),
    External(Rc<External>),
    /// A structure whose components are known, and which is built only if it is needed whole.
    Structure(Rc<FxHashMap<Key, Place>>),
    /// A component of a module that is known only at run time.
    Component(Rc<Place>, Key),
    /// A compilation unit, which may come later or not at all.
    Unit(Ident),
}

/// Something that belongs to the function at one depth of nesting, and that inner functions capture.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Register(usize, Register),
    /// A function of the same `let rec`.
    Sibling(usize, FunctionId),
}

struct External {
    primitive: Primitive,
    arity: usize,
}

/// Everything compiled so far.
pub struct Image {
    pub code: Code,
    pub globals: Vec<Value>,
    places: FxHashMap<Ident, Place>,
}

impl Image {
    pub fn new() -> Image {
        let exceptions = PREDEFINED.iter().zip(1..).map(|(name, number)| {
            Value::block(tag::EXTENSION, [Value::string(name.as_bytes()), Value::Int(-number)])
        });
        Image {
            code: Code::new(),
            globals: exceptions.chain([Value::UNIT]).collect(),
            places: FxHashMap::default(),
        }
    }

    fn place(&self, namespace: Namespace, path: &Path) -> Place {
        match path {
            Path::Ident(ident) => match (self.places.get(ident), predefined(ident.name.as_str())) {
                (Some(place), _) => place.clone(),
                (None, Some(global)) if !ident.is_unit() => Place::Global(global),
                (None, _) => Place::Unit(*ident),
            },
            Path::Dot(parent, name) => {
                self.project(self.place(Namespace::Module, parent), (namespace, *name))
            }
            Path::Apply(..) => unreachable!("only the paths of types apply functors"),
        }
    }

    fn project(&self, module: Place, key: Key) -> Place {
        let known = match &module {
            Place::Unit(unit) => self.places.get(unit),
            _ => Some(&module),
        };
        match known {
            Some(Place::Structure(components)) if components.contains_key(&key) => components[&key].clone(),
            _ => Place::Component(Rc::new(module), key),
        }
    }

    /// Keeps later code from reading the globals of a unit that did not finish.
    pub fn forget(&mut self, unit: Ident) {
        self.places.remove(&unit);
    }

    pub fn lookup(&self, namespace: Namespace, path: &Path) -> Option<Value> {
        if path.has_application() { None } else { self.value_at(&self.place(namespace, path)) }
    }

    fn value_at(&self, place: &Place) -> Option<Value> {
        match place {
            Place::Global(index) => Some(self.globals[*index as usize].clone()),
            Place::Component(parent, key) => module::component(&self.value_at(parent)?, *key).ok(),
            _ => None,
        }
    }
}

/// Where the value of an expression goes.
#[derive(Clone, Copy)]
enum Destination {
    Register(Register),
    Return,
}

/// A function being compiled.
#[derive(Default)]
struct Context {
    next_register: Register,
    registers: Register,
    captured: Vec<Slot>,
    capture_indices: FxHashMap<Slot, u32>,
}

pub struct Compiler<'a> {
    image: &'a mut Image,
    /// Read only for the labels of parameters.
    types: &'a Types,
    sources: &'a SourceMap,
    library: bool,
    /// The expression being compiled.
    span: Span,
    context: Context,
    /// How many functions enclose the current one.
    depth: usize,
    /// For each name of an object in its own methods, the scope of its class.
    selves: FxHashMap<Ident, Place>,
    /// The registers that both sides of the enclosing or-pattern put their variables in.
    shared: FxHashMap<Ident, Register>,
}

impl<'a> Compiler<'a> {
    pub fn new(
        image: &'a mut Image,
        types: &'a Types,
        sources: &'a SourceMap,
        library: bool,
    ) -> Compiler<'a> {
        Compiler {
            image,
            types,
            sources,
            library,
            span: Span::NONE,
            context: Context::default(),
            depth: 0,
            selves: FxHashMap::default(),
            shared: FxHashMap::default(),
        }
    }

    fn emit(&mut self, instruction: Instruction) {
        self.image.code.instructions.push(instruction);
        self.image.code.spans.push(if self.library { Span::NONE } else { self.span });
    }

    fn label(&mut self) -> Label {
        self.image.code.labels.push(0);
        self.image.code.labels.len() as Label - 1
    }

    /// Puts a label at the next instruction.
    fn mark(&mut self, label: Label) {
        self.image.code.labels[label as usize] = self.image.code.instructions.len() as u32;
    }

    fn jump_unless(&mut self, value: Operand, test: Test, label: Label) {
        self.emit(Instruction::JumpUnless(value, test, label));
    }

    fn register(&mut self) -> Register {
        self.context.next_register += 1;
        self.context.registers = self.context.registers.max(self.context.next_register);
        self.context.next_register - 1
    }

    /// Gives back afterwards the registers that `body` takes.
    fn scoped(&mut self, body: impl FnOnce(&mut Self)) {
        let first = self.context.next_register;
        body(self);
        self.context.next_register = first;
    }

    fn global(&mut self, value: Value) -> u32 {
        self.image.globals.push(value);
        self.image.globals.len() as u32 - 1
    }

    fn constant(&mut self, value: Value) -> Operand {
        if value.is_true() { Operand::Global(self.global(value)) } else { UNIT }
    }

    /// Emits an instruction whose result goes to a new register.
    fn compute(&mut self, instruction: impl FnOnce(Register) -> Instruction) -> Operand {
        let register = self.register();
        self.emit(instruction(register));
        Operand::Local(register)
    }

    /// Emits an instruction whose result goes to a destination.
    fn produce(&mut self, to: Destination, instruction: impl FnOnce(Register) -> Instruction) {
        match to {
            Destination::Register(register) => self.emit(instruction(register)),
            Destination::Return => {
                let register = self.register();
                self.emit(instruction(register));
                self.emit(Instruction::Return(Operand::Temporary(register)));
            }
        }
    }

    fn deliver(&mut self, to: Destination, value: Operand) {
        self.emit(match to {
            Destination::Register(register) => Instruction::Move(register, value),
            Destination::Return => Instruction::Return(value),
        });
    }

    /// Ends one of several branches that meet at `end`.
    fn leave_branch(&mut self, to: Destination, end: Label) {
        if let Destination::Register(_) = to {
            self.emit(Instruction::Jump(end));
        }
    }

    fn place_of(&self, operand: Operand) -> Place {
        match operand {
            Operand::Local(register) | Operand::Temporary(register) => {
                Place::Slot(Slot::Register(self.depth, register))
            }
            Operand::Captured(index) => Place::Slot(self.context.captured[index as usize]),
            Operand::Global(index) => Place::Global(index),
        }
    }

    fn bind(&mut self, ident: Ident, value: Operand) {
        self.image.places.insert(ident, self.place_of(value));
    }

    fn read_path(&mut self, namespace: Namespace, path: &Path) -> Operand {
        self.read(&self.image.place(namespace, path))
    }

    fn read_ident(&mut self, ident: Ident) -> Operand {
        self.read_path(Namespace::Value, &Path::Ident(ident))
    }

    fn read(&mut self, place: &Place) -> Operand {
        match place {
            Place::Global(index) => Operand::Global(*index),
            Place::Slot(slot) => self.read_slot(*slot),
            Place::External(external) => self.external_as_value(external),
            Place::Component(module, key) => {
                let module = self.read(module);
                self.compute(|to| Instruction::Component(to, module, *key))
            }
            Place::Structure(_) | Place::Unit(_) => self.build_module(place, &mut Vec::new()),
        }
    }

    fn read_slot(&mut self, slot: Slot) -> Operand {
        match slot {
            Slot::Register(depth, register) if depth == self.depth => Operand::Local(register),
            Slot::Sibling(depth, function) if depth == self.depth => {
                self.compute(|to| Instruction::Sibling(to, function, None))
            }
            _ => {
                let Context { captured, capture_indices, .. } = &mut self.context;
                Operand::Captured(*capture_indices.entry(slot).or_insert_with(|| {
                    captured.push(slot);
                    captured.len() as u32 - 1
                }))
            }
        }
    }

    /// Builds a predefined exception that carries the start of a span.
    fn located_exception(&mut self, name: &str, span: Span) -> Operand {
        let start = self.sources.start(span);
        let location = [
            Value::string(start.file.as_bytes()),
            Value::Int(start.line.into()),
            Value::Int(start.column.into()),
        ];
        let constructor = self.image.globals[predefined(name).unwrap_or_default() as usize].clone();
        self.constant(Value::block(0, [constructor, Value::block(0, location)]))
    }

    fn raise_located(&mut self, name: &str, span: Span) {
        let exception = self.located_exception(name, span);
        self.emit(Instruction::Raise(exception));
    }
}

/// The same operand, for more than one use.
fn reusable(operand: Operand) -> Operand {
    if let Operand::Temporary(register) = operand { Operand::Local(register) } else { operand }
}
