//! Values, and the fields of the objects that they point to.

use super::memory::{read, slice};
use super::program::descriptor;
use crate::abi::YOUNG_END;
use crate::bigarray::{MAX_DIMS, Window, field};
use crate::layout::{FIELDS_OFFSET, FieldKind, Header, Layout, MixedLayout, tag};

#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub struct Value(pub usize);

impl Value {
    pub const UNIT: Value = Value(0);

    pub const fn int(number: isize) -> Value {
        Value((number as usize) << 1)
    }

    /// The pointer to the object whose header is at this address.
    pub const fn object(address: usize) -> Value {
        Value(address + 1)
    }

    pub fn is_int(self) -> bool {
        self.0 & 1 == 0
    }

    pub fn number(self) -> isize {
        self.0 as isize >> 1
    }

    /// A number that is not negative.
    pub fn count(self) -> usize {
        self.0 >> 1
    }

    /// Whether this is a pointer into the nursery. The rotation sends integers to the top of the range.
    #[inline(always)]
    pub fn is_young(self) -> bool {
        self.0.wrapping_sub(1).rotate_right(1) < YOUNG_END / 2
    }

    pub fn address(self) -> usize {
        self.0 - 1
    }

    pub fn header(self) -> Header {
        read(self.address())
    }

    pub fn field_address(self, index: usize) -> usize {
        self.0 + FIELDS_OFFSET as usize + 8 * index
    }

    /// The bits of a field of any kind.
    pub fn field(self, index: usize) -> Value {
        read(self.field_address(index))
    }

    pub fn bytes<'a>(self) -> &'a [u8] {
        slice(self.field_address(0), self.field_address(0) + self.header().length())
    }

    /// Of a bigarray, whose dimensions are copied to `room`.
    pub fn window(self, room: &mut [usize; MAX_DIMS]) -> Window<'_> {
        let dims = self.field(field::DIMS);
        let room = &mut room[..dims.header().length().min(MAX_DIMS)];
        room.iter_mut().enumerate().for_each(|(index, dim)| *dim = dims.field(index).count());
        let [kind, layout, offset] =
            [field::KIND, field::LAYOUT, field::OFFSET].map(|at| self.field(at).count());
        Window { kind, layout, dims: room, data: self.field(field::DATA).bytes(), offset }
    }
}

#[inline(always)]
fn mixed(layout: Layout) -> MixedLayout {
    let at = descriptor().layouts as usize
        + usize::from(layout.0 - Layout::FIRST_MIXED.0) * size_of::<MixedLayout>();
    MixedLayout { values: read(at), kinds: read(at + 8) }
}

/// A bit for each field that is a value, for a mixed layout of at most 64 fields.
#[inline(always)]
pub fn value_mask(layout: Layout) -> u64 {
    mixed(layout).values
}

#[inline(always)]
pub fn field_kind(layout: Layout, index: usize) -> FieldKind {
    match layout {
        Layout::VALUES | Layout::INTS => FieldKind::Value,
        Layout::FLOATS => FieldKind::Float,
        Layout::WORDS | Layout::BYTES => FieldKind::Word,
        _ => read(mixed(layout).kinds as usize + index),
    }
}

#[inline(always)]
pub fn may_hold_pointers(layout: Layout) -> bool {
    layout == Layout::VALUES || layout >= Layout::FIRST_MIXED
}

/// Visits the address of each field that may hold a pointer, the last first.
#[inline(always)]
pub fn for_each_pointer_field(object: Value, header: Header, mut visit: impl FnMut(usize)) {
    let (layout, length) = (header.layout(), header.length());
    if layout == Layout::VALUES {
        (0..length).rev().for_each(|index| visit(object.field_address(index)));
    } else if layout >= Layout::FIRST_MIXED {
        let values = (0..length).rev().filter(|&index| field_kind(layout, index) == FieldKind::Value);
        values.for_each(|index| visit(object.field_address(index)));
    }
}

/// A field or a value as comparison and hashing see it: without its box, and past a forced lazy value.
#[derive(Clone, Copy)]
pub enum Datum {
    Int(isize),
    Float(f64),
    Word(i64),
    Object(Value),
}

impl Datum {
    #[inline(always)]
    pub fn of(mut value: Value, mut kind: FieldKind) -> Datum {
        // A lazy value can be its own result.
        for _ in 0..1000 {
            match kind {
                FieldKind::Float => return Datum::Float(f64::from_bits(value.0 as u64)),
                FieldKind::Word => return Datum::Word(value.0 as i64),
                FieldKind::Value if value.is_int() => return Datum::Int(value.number()),
                FieldKind::Value => {}
            }
            let header = value.header();
            (value, kind) = match header.tag() {
                tag::BOXED_FLOAT => (value.field(0), FieldKind::Float),
                tag::BOXED_WORD => (value.field(0), FieldKind::Word),
                tag::LAZY if is_forced(value) => (value.field(1), field_kind(header.layout(), 1)),
                _ => return Datum::Object(value),
            };
        }
        Datum::Int(0)
    }

    #[inline(always)]
    pub fn field(object: Value, index: usize) -> Datum {
        Datum::of(object.field(index), field_kind(object.header().layout(), index))
    }
}

pub fn is_forced(lazy: Value) -> bool {
    lazy.field(0) == Value::UNIT
}

/// Whether OCaml would hold this object as a flat array of floats.
pub fn is_float_array(object: Value) -> bool {
    let header = object.header();
    if header.tag() == tag::FLOAT_ARRAY || header.length() == 0 {
        return header.length() > 0;
    }
    let first = object.field(0);
    header.is_array()
        && match header.layout() {
            Layout::FLOATS => true,
            Layout::VALUES => !first.is_int() && first.header().tag() == tag::BOXED_FLOAT,
            _ => false,
        }
}
