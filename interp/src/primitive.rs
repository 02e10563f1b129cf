//! The meaning of the primitives that need no control flow.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::ops::Range;
use std::rc::Rc;

use mlcc_typeck::primitive::{Bounds, IntegerOp, Primitive, Width};

use crate::compare::{compare, holds};
use crate::foreign::{self, Foreign};
use crate::hash::hash;
use crate::number::{self, boxed, unboxed};
use crate::value::{Bytes, Fields, Outcome, Trap, Value, tag};

/// What `Obj.tag` says of an immediate.
const INT_TAG: u32 = 1000;

/// The state that primitives share.
pub struct World {
    foreign: Foreign,
    ids: Cell<i64>,
    scopes: Cell<u32>,
    collections: Cell<i64>,
}

impl World {
    pub fn new(arguments: &[OsString]) -> World {
        World {
            foreign: Foreign::new(arguments),
            ids: Cell::new(0),
            scopes: Cell::new(0),
            collections: Cell::new(0),
        }
    }

    pub fn fresh_id(&self) -> i64 {
        self.ids.replace(self.ids.get() + 1)
    }

    /// Never 0.
    pub fn fresh_scope(&self) -> u32 {
        self.scopes.set(self.scopes.get() % u32::MAX + 1);
        self.scopes.get()
    }
}

pub fn apply(world: &World, primitive: &Primitive, a: &[&Value]) -> Outcome<Value> {
    use Primitive as P;
    Ok(match *primitive {
        P::Unsupported(ref what) => return Err(Trap::Unsupported(what.as_str().into())),
        P::C(ref function) => world.foreign.call(function, a)?,
        P::And => (a[0].is_true() && a[1].is_true()).into(),
        P::Or => (a[0].is_true() || a[1].is_true()).into(),
        P::Not => (!a[0].is_true()).into(),
        P::OffsetRef(step) => {
            a[0].set_field(0, boxed(Width::Int, a[0].field(0)?.int()? + step))?;
            Value::UNIT
        }
        P::Same => a[0].same(a[1]).into(),
        P::NotSame => (!a[0].same(a[1])).into(),
        P::Test(comparison) => holds(comparison, compare(a[0], a[1], false)?).into(),
        P::Compare => Value::Int(compare(a[0], a[1], true)?.map_or(0, |order| order as i64)),
        P::Hash => Value::Int(hash(a[0].int()?, a[1].int()?, a[2].int()?, a[3])?),
        P::Integer(width, op) => {
            let result = number::integer(width, op, unboxed(a[0])?, unboxed(a[a.len() - 1])?)?;
            boxed(if op == IntegerOp::LeadingZeros { Width::Int } else { width }, result)
        }
        P::Convert(_, to) => boxed(to, unboxed(a[0])?),
        P::FloatOfInteger(_) => Value::Float(unboxed(a[0])? as f64),
        P::IntegerOfFloat(width) => boxed(width, number::truncate(width, a[0].float()?)),
        P::BitsOfFloat(Width::Int32) => Value::Int32((a[0].float()? as f32).to_bits() as i32),
        P::BitsOfFloat(width) => boxed(width, a[0].float()?.to_bits() as i64),
        P::FloatOfBits(Width::Int32) => Value::Float(f32::from_bits(unboxed(a[0])? as u32).into()),
        P::FloatOfBits(_) => Value::Float(f64::from_bits(unboxed(a[0])? as u64)),
        P::ArrayLength => Value::Int(a[0].as_block()?.fields.borrow().len() as i64),
        P::ArraySet(bounds) => {
            let mut elements = a[0].as_block()?.fields.borrow_mut();
            *elements.get_mut(a[1].int()? as usize).ok_or_else(|| out_of(bounds))? = a[2].clone();
            Value::UNIT
        }
        P::ArrayCreate => array(a[0].index()?, &Value::UNIT)?,
        P::ArrayMake => array(a[0].index()?, a[1])?,
        P::ArraySub => Value::from_fields(tag::ARRAY, elements(a[0], range(a[1], a[2])?)?),
        P::ArrayBlit => {
            let source = elements(a[0], range(a[1], a[4])?)?;
            change_elements(a[2], range(a[3], a[4])?, |target| target.clone_from_slice(&source))?
        }
        P::ArrayFill => change_elements(a[0], range(a[1], a[2])?, |target| target.fill(a[3].clone()))?,
        P::ArrayClear => change_elements(a[0], range(a[1], a[2])?, |target| target.fill(Value::UNIT))?,
        P::BytesLength => Value::Int(a[0].as_bytes()?.length() as i64),
        P::BytesGet(bits, bounds) => {
            let range = word_at(a[1], bits, bounds)?;
            let bytes = a[0].as_bytes()?.0.borrow();
            // An unchecked read may take the zero that follows a string.
            let readable = &bytes[..bytes.len() - usize::from(bounds == Bounds::Checked)];
            readable.get(range).map(decode).ok_or_else(|| out_of(bounds))?
        }
        P::BytesSet(bits, bounds) => {
            let word = &unboxed(a[2])?.to_le_bytes()[..usize::from(bits / 8)];
            change_bytes(a[0], word_at(a[1], bits, bounds)?, bounds, |target| target.copy_from_slice(word))?
        }
        P::BytesCreate => Value::Bytes(Rc::new(Bytes(RefCell::new(filled(a[0].index()? + 1, 0)?)))),
        P::BytesBlit => {
            let from = range(a[1], a[4])?;
            let source =
                a[0].as_bytes()?.read(|bytes| bytes.get(from).map(<[u8]>::to_vec)).ok_or(Trap::Misuse)?;
            change_bytes(a[2], range(a[3], a[4])?, Bounds::Unchecked, |target| {
                target.copy_from_slice(&source)
            })?
        }
        P::BytesFill => {
            let byte = a[3].int()? as u8;
            change_bytes(a[0], range(a[1], a[2])?, Bounds::Unchecked, |target| target.fill(byte))?
        }
        P::LazyOfValue => Value::block(tag::FORWARD, [a[0].clone()]),
        P::LazyIsValue => (a[0].followed().tag() != Some(tag::LAZY)).into(),
        P::IsInt => matches!(a[0], Value::Int(_)).into(),
        P::ObjTag => Value::Int(a[0].tag().unwrap_or(INT_TAG).into()),
        P::ObjSize => Value::Int(size(a[0]) as i64),
        P::ObjField => a[0].field(a[1].index()?)?,
        P::ObjSetField => a[0].set_field(a[1].index()?, a[2].clone()).map(|()| Value::UNIT)?,
        P::ObjDup => match a[0] {
            Value::Block(block) => Value::from_fields(block.tag.get(), block.fields.borrow().clone()),
            Value::Bytes(bytes) => bytes.read(Value::string),
            Value::Object(object) => object.copy(object.id.get())?,
            other => other.clone(),
        },
        P::ObjBlock => match a[0].index()? as u32 {
            tag::DOUBLE_ARRAY => array(a[1].index()?, &Value::Float(0.0))?,
            tag => Value::from_fields(tag, filled(a[1].index()?, Value::UNIT)?.into()),
        },
        P::FreshId => Value::Int(world.fresh_id()),
        P::CanAllocate => a[0].index().is_ok_and(|bytes| bytes < foreign::physical_memory()).into(),
        P::Collect => {
            world.collections.set(world.collections.get() + 1);
            Value::UNIT
        }
        // Memory is reference-counted: there are only the collections that the program asked for.
        P::GcCounter => Value::Int(if matches!(a[0].int()?, 3 | 4) { world.collections.get() } else { 0 }),
        P::Argv => Value::Int(world.foreign.argv()),
        P::Peek(bits) => {
            let word = &mut [0; 8][..usize::from(bits / 8)];
            world.foreign.peek(a[0].int()?, word);
            decode(word)
        }
        P::Poke(bits) => {
            world.foreign.poke(a[0].int()?, &unboxed(a[1])?.to_le_bytes()[..usize::from(bits / 8)]);
            Value::UNIT
        }
        P::Identity
        | P::Ignore
        | P::Opaque
        | P::Raise
        | P::Apply
        | P::RevApply
        | P::Field(_)
        | P::MakeRef
        | P::SetRef
        | P::Float(_)
        | P::ArrayGet(_)
        | P::LazyForce => unreachable!("{primitive:?} has instructions of its own"),
    })
}

fn out_of(bounds: Bounds) -> Trap {
    match bounds {
        Bounds::Checked => Trap::OutOfBounds,
        Bounds::Unchecked => Trap::Misuse,
    }
}

#[inline(always)]
pub fn element(array: &Value, index: &Value, bounds: Bounds) -> Outcome<Value> {
    array
        .as_block()?
        .fields
        .borrow()
        .get(index.int()? as usize)
        .map(Value::copy)
        .ok_or_else(|| out_of(bounds))
}

fn filled<T: Clone>(length: usize, element: T) -> Outcome<Vec<T>> {
    let mut elements = Vec::new();
    let bytes = length.saturating_mul(size_of::<T>());
    if (bytes > 1 << 30 && bytes > foreign::physical_memory()) || elements.try_reserve_exact(length).is_err()
    {
        return Err(Trap::OutOfMemory);
    }
    elements.resize(length, element);
    Ok(elements)
}

fn array(length: usize, element: &Value) -> Outcome<Value> {
    Ok(Value::from_fields(tag::ARRAY, filled(length, element.clone())?.into()))
}

fn range(start: &Value, length: &Value) -> Outcome<Range<usize>> {
    Ok(start.index()?..start.index()? + length.index()?)
}

fn elements(array: &Value, range: Range<usize>) -> Outcome<Fields> {
    Ok(array.as_block()?.fields.borrow().get(range).ok_or(Trap::Misuse)?.into())
}

fn change_elements(array: &Value, range: Range<usize>, change: impl FnOnce(&mut [Value])) -> Outcome<Value> {
    change(array.as_block()?.fields.borrow_mut().get_mut(range).ok_or(Trap::Misuse)?);
    Ok(Value::UNIT)
}

fn word_at(index: &Value, bits: u8, bounds: Bounds) -> Outcome<Range<usize>> {
    let start = usize::try_from(index.int()?).map_err(|_| out_of(bounds))?;
    Ok(start..start + usize::from(bits / 8))
}

fn change_bytes(
    bytes: &Value,
    range: Range<usize>,
    bounds: Bounds,
    change: impl FnOnce(&mut [u8]),
) -> Outcome<Value> {
    bytes.as_bytes()?.write(|bytes| bytes.get_mut(range).map(change)).ok_or_else(|| out_of(bounds))?;
    Ok(Value::UNIT)
}

/// A little-endian word of 1, 2, 4 or 8 bytes.
fn decode(word: &[u8]) -> Value {
    let n = word.iter().rev().fold(0, |n, &byte| n << 8 | i64::from(byte));
    match word.len() {
        4 => Value::Int32(n as i32),
        8 => Value::Int64(n),
        _ => Value::Int(n),
    }
}

/// The number of words that OCaml would give the value.
fn size(value: &Value) -> usize {
    match value {
        Value::Block(block) => block.fields.borrow().len(),
        Value::Bytes(bytes) => bytes.length() / 8 + 1,
        Value::Int(_) => 0,
        Value::Float(_) => 1,
        _ => 2,
    }
}
