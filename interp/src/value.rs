//! Run-time values. Blocks have the tags and fields that OCaml gives them, so that comparison, hashing
//! and `Obj` see the same structure. Memory is reference-counted: cyclic data is never freed.

use std::cell::{Cell, RefCell};
use std::mem;
use std::rc::Rc;

use smallvec::SmallVec;

use crate::code::FunctionId;
use crate::module::Module;
use crate::object::{Object, Scope};

pub mod tag {
    /// Holds the function that computes the value.
    pub const LAZY: u32 = 246;
    /// Holds a function and the arguments it has so far. With none, it stands for its first field: see
    /// [`super::Block::become_like`].
    pub const PARTIAL: u32 = 247;
    /// An extension constructor: its name and its number.
    pub const EXTENSION: u32 = 248;
    pub const BIGARRAY: u32 = 249;
    pub const FORWARD: u32 = 250;
    pub const STRING: u32 = 252;
    pub const DOUBLE: u32 = 253;
    pub const DOUBLE_ARRAY: u32 = 254;
    pub const CUSTOM: u32 = 255;
    /// An array or a record of floats. OCaml's tag for it depends on the contents.
    pub const ARRAY: u32 = 256;
    /// Holds an exception, which forcing or applying the block raises.
    pub const RAISES: u32 = 257;
}

/// The predefined exceptions. The one at index `i` is global `i`, and has the number `-1 - i`.
pub const PREDEFINED: [&str; 12] = [
    "Out_of_memory",
    "Sys_error",
    "Failure",
    "Invalid_argument",
    "End_of_file",
    "Division_by_zero",
    "Not_found",
    "Match_failure",
    "Stack_overflow",
    "Sys_blocked_io",
    "Assert_failure",
    "Undefined_recursive_module",
];

/// The global that holds a predefined exception.
pub fn predefined(name: &str) -> Option<u32> {
    PREDEFINED.iter().position(|&known| known == name).map(|index| index as u32)
}

#[derive(Clone)]
pub enum Value {
    /// Any immediate, in 63 bits.
    Int(i64),
    Float(f64),
    Int32(i32),
    Int64(i64),
    Native(i64),
    Block(Rc<Block>),
    Bytes(Rc<Bytes>),
    /// Functions defined by one `let rec` share their environment, so that they form no cycle.
    Closure(FunctionId, Rc<Environment>),
    Module(Rc<Module>),
    Object(Rc<Object>),
    Scope(Rc<Scope>),
}

/// What ends the ordinary flow of instructions.
pub enum Trap {
    Raise(Value),
    OutOfBounds,
    DivisionByZero,
    ComparedFunction,
    StackOverflow,
    OutOfMemory,
    /// A value does not have the shape that its type promises, or an unchecked access is out of range.
    Misuse,
    Unsupported(Rc<str>),
    Interrupt,
}

pub type Outcome<T> = Result<T, Trap>;

impl Default for Value {
    #[inline(always)]
    fn default() -> Value {
        Value::UNIT
    }
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Int(truth.into())
    }
}

impl Value {
    pub const UNIT: Value = Value::Int(0);

    /// `clone`, without a call or an indirect jump for the commonest values.
    #[inline(always)]
    pub fn copy(&self) -> Value {
        match self {
            Value::Int(n) => Value::Int(*n),
            Value::Block(block) => Value::Block(block.clone()),
            Value::Closure(function, environment) => Value::Closure(*function, environment.clone()),
            _ => self.copy_rare(),
        }
    }

    #[inline(never)]
    fn copy_rare(&self) -> Value {
        self.clone()
    }

    /// `drop`, likewise.
    #[inline(always)]
    pub fn discard(self) {
        if matches!(self, Value::Int(_) | Value::Float(_)) {
            mem::forget(self);
        }
    }

    pub fn block(tag: u32, fields: impl IntoIterator<Item = Value>) -> Value {
        Value::from_fields(tag, fields.into_iter().collect())
    }

    pub fn from_fields(tag: u32, fields: Fields) -> Value {
        Value::Block(Rc::new(Block { tag: Cell::new(tag), fields: RefCell::new(fields) }))
    }

    pub fn string(text: &[u8]) -> Value {
        Value::Bytes(Rc::new(Bytes(RefCell::new([text, &[0]].concat()))))
    }

    #[inline]
    pub fn int(&self) -> Outcome<i64> {
        if let Value::Int(n) = self { Ok(*n) } else { Err(Trap::Misuse) }
    }

    pub fn index(&self) -> Outcome<usize> {
        usize::try_from(self.int()?).map_err(|_| Trap::Misuse)
    }

    #[inline]
    pub fn float(&self) -> Outcome<f64> {
        if let Value::Float(x) = self { Ok(*x) } else { Err(Trap::Misuse) }
    }

    #[inline]
    pub fn as_block(&self) -> Outcome<&Block> {
        if let Value::Block(block) = self { Ok(block) } else { Err(Trap::Misuse) }
    }

    pub fn as_bytes(&self) -> Outcome<&Bytes> {
        if let Value::Bytes(bytes) = self { Ok(bytes) } else { Err(Trap::Misuse) }
    }

    #[inline]
    pub fn is_true(&self) -> bool {
        !matches!(self, Value::Int(0))
    }

    #[inline(always)]
    pub fn field(&self, index: usize) -> Outcome<Value> {
        match self {
            Value::Block(block) => block.fields.borrow().get(index).map(Value::copy).ok_or(Trap::Misuse),
            Value::Object(object) if index == 1 => Ok(Value::Int(object.id.get())),
            _ => Err(Trap::Misuse),
        }
    }

    #[inline]
    pub fn set_field(&self, index: usize, value: Value) -> Outcome<()> {
        match self {
            Value::Block(block) => {
                mem::replace(block.fields.borrow_mut().get_mut(index).ok_or(Trap::Misuse)?, value).discard()
            }
            Value::Object(object) if index == 1 => object.id.set(value.int()?),
            _ => return Err(Trap::Misuse),
        }
        Ok(())
    }

    /// What a placeholder stands for, or the value itself.
    pub fn followed(&self) -> Value {
        let mut value = self.clone();
        while let Some(next) = value.as_block().ok().and_then(Block::stands_for) {
            value = next;
        }
        value
    }

    /// The tag that OCaml gives the value; none for an immediate.
    pub fn tag(&self) -> Option<u32> {
        Some(match self {
            Value::Int(_) => return None,
            Value::Float(_) => tag::DOUBLE,
            Value::Int32(_) | Value::Int64(_) | Value::Native(_) => tag::CUSTOM,
            Value::Bytes(_) => tag::STRING,
            Value::Closure(..) => tag::PARTIAL,
            Value::Module(_) | Value::Scope(_) => 0,
            Value::Object(_) => tag::EXTENSION,
            Value::Block(block) => match (block.tag.get(), block.fields.borrow().first()) {
                (tag::ARRAY, Some(Value::Float(_))) => tag::DOUBLE_ARRAY,
                (tag::ARRAY, _) => 0,
                (tag::RAISES, _) => tag::LAZY,
                (tag::BIGARRAY, _) => tag::CUSTOM,
                (tag, _) => tag,
            },
        })
    }

    /// Physical equality. Numbers have no identity here, so they are the same when their bits are.
    pub fn same(&self, other: &Value) -> bool {
        use Value::*;
        match (self, other) {
            (Int(a), Int(b)) | (Int64(a), Int64(b)) | (Native(a), Native(b)) => a == b,
            (Int32(a), Int32(b)) => a == b,
            (Float(a), Float(b)) => a.to_bits() == b.to_bits(),
            (Block(a), Block(b)) => {
                Rc::ptr_eq(a, b) || (a.fields.borrow().is_empty() && b.fields.borrow().is_empty())
            }
            (Bytes(a), Bytes(b)) => Rc::ptr_eq(a, b),
            (Closure(f, a), Closure(g, b)) => f == g && Rc::ptr_eq(a, b),
            (Module(a), Module(b)) => Rc::ptr_eq(a, b),
            (Object(a), Object(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

pub type Fields = SmallVec<[Value; 2]>;

#[derive(Default)]
pub struct Block {
    pub tag: Cell<u32>,
    pub fields: RefCell<Fields>,
}

impl Block {
    pub fn set(&self, tag: u32, content: Value) {
        self.tag.set(tag);
        self.fields.replace(Fields::from_elem(content, 1));
    }

    /// Fills in the placeholder of a recursive definition.
    pub fn become_like(&self, value: &Value) {
        match value {
            Value::Block(block) => {
                self.tag.set(block.tag.get());
                let fields = block.fields.borrow().clone();
                self.fields.replace(fields);
            }
            _ => self.set(tag::PARTIAL, value.clone()),
        }
    }

    fn stands_for(&self) -> Option<Value> {
        match &self.fields.borrow()[..] {
            [only] if self.tag.get() == tag::PARTIAL => Some(only.clone()),
            _ => None,
        }
    }
}

/// The contents of a string, and then a zero byte for C.
pub struct Bytes(pub RefCell<Vec<u8>>);

impl Bytes {
    pub fn length(&self) -> usize {
        self.0.borrow().len() - 1
    }

    pub fn read<T>(&self, reader: impl FnOnce(&[u8]) -> T) -> T {
        let bytes = self.0.borrow();
        reader(&bytes[..bytes.len() - 1])
    }

    pub fn write<T>(&self, writer: impl FnOnce(&mut [u8]) -> T) -> T {
        let length = self.length();
        writer(&mut self.0.borrow_mut()[..length])
    }
}

/// The values that a closure captured.
#[derive(Default)]
pub struct Environment(pub Fields);

impl Drop for Block {
    fn drop(&mut self) {
        release(mem::take(self.fields.get_mut()));
    }
}

impl Drop for Environment {
    fn drop(&mut self) {
        release(mem::take(&mut self.0));
    }
}

thread_local! {
    static RELEASE_DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_POSTPONED: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Fields>> = const { RefCell::new(Vec::new()) };
}

/// Drops fields in bounded stack, however long the chain behind them.
fn release(fields: Fields) {
    let depth = RELEASE_DEPTH.get();
    if depth == 200 {
        ANY_POSTPONED.set(true);
        POSTPONED.with_borrow_mut(|postponed| postponed.push(fields));
        return;
    }
    RELEASE_DEPTH.set(depth + 1);
    drop(fields);
    if depth == 0 && ANY_POSTPONED.get() {
        while let Some(fields) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(fields);
        }
        ANY_POSTPONED.set(false);
    }
    RELEASE_DEPTH.set(depth);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_freed_to_its_end() {
        let last = Rc::new(Bytes(RefCell::new(vec![0])));
        let list =
            (0..1_000_000).fold(Value::Bytes(last.clone()), |rest, n| Value::block(0, [Value::Int(n), rest]));
        assert_eq!(Rc::strong_count(&last), 2);
        drop(list);
        assert_eq!(Rc::strong_count(&last), 1);
    }
}
