//! Structural comparison of values whose type is not known, in OCaml's order.

use core::cmp::Ordering;

use super::memory::{Global, Stack, read};
use super::reflect::{CUSTOM, ocaml_tag};
use super::value::{Datum, Value};
use crate::layout::{FieldKind, tag};

/// The results besides -1, 0 and 1, as in the IR.
const UNORDERED: isize = 2;
const FUNCTIONAL: isize = 3;

/// Two blocks of one length, and the next field to compare.
static PENDING: Global<Stack<(Value, Value, usize)>> = Global::new(Stack::new());

#[unsafe(no_mangle)]
extern "C" fn mlcc_compare(left: Value, right: Value, total: Value) -> Value {
    let total = total != Value::UNIT;
    let pending = PENDING.get();
    let (mut left, mut right) = (Datum::of(left, FieldKind::Value), Datum::of(right, FieldKind::Value));
    loop {
        let (a, b, index) = match shallow(left, right, total) {
            Step::Fields(a, b) => (a, b, 0),
            Step::Done(0) => match pending.pop() {
                Some(rest) => rest,
                None => return Value::int(0),
            },
            Step::Done(result) => {
                pending.truncate(0);
                return Value::int(result);
            }
        };
        if index + 1 < a.header().length() {
            pending.push((a, b, index + 1));
        }
        (left, right) = (Datum::field(a, index), Datum::field(b, index));
    }
}

enum Step {
    Done(isize),
    /// It depends on the fields, of which the blocks have the same number, and at least one.
    Fields(Value, Value),
}

#[inline(always)]
fn shallow(left: Datum, right: Datum, total: bool) -> Step {
    Step::Done(match (left, right) {
        (Datum::Int(a), Datum::Int(b)) => a.cmp(&b) as isize,
        (Datum::Word(a), Datum::Word(b)) => a.cmp(&b) as isize,
        (Datum::Float(a), Datum::Float(b)) => match a.partial_cmp(&b) {
            Some(order) => order as isize,
            None if total => b.is_nan().cmp(&a.is_nan()) as isize,
            None => UNORDERED,
        },
        (Datum::Object(a), Datum::Object(b)) if total && a == b => 0,
        (Datum::Object(a), Datum::Object(b)) if a.header().tag() == b.header().tag() => {
            return objects(a, b, total);
        }
        _ => match rank(left).cmp(&rank(right)) {
            Ordering::Equal => match (left, right) {
                (Datum::Object(a), Datum::Object(b)) => return objects(a, b, total),
                (Datum::Word(_), _) => -1,
                _ => 1,
            },
            order => order as isize,
        },
    })
}

/// Values of different sorts are ordered by OCaml's tags, after the immediates.
fn rank(datum: Datum) -> isize {
    match datum {
        Datum::Int(_) => -1,
        Datum::Float(_) => tag::BOXED_FLOAT.into(),
        Datum::Word(_) => CUSTOM,
        Datum::Object(object) => ocaml_tag(object),
    }
}

#[inline(always)]
fn objects(a: Value, b: Value, total: bool) -> Step {
    let word = |object: Value, index| object.field(index).0 as isize;
    Step::Done(match a.header().tag() {
        tag::STRING => mlcc_bytes_compare(a, b).number(),
        tag::CLOSURE | tag::LAZY => FUNCTIONAL,
        tag::OBJECT => word(a, 1).cmp(&word(b, 1)) as isize,
        tag::BIGARRAY => bigarrays(a, b, total),
        tag::NATIVE => word(a, 0).cmp(&word(b, 0)) as isize,
        _ => match a.header().length().cmp(&b.header().length()) {
            Ordering::Equal if a.header().length() > 0 => return Step::Fields(a, b),
            order => order as isize,
        },
    })
}

#[cold]
fn bigarrays(a: Value, b: Value, total: bool) -> isize {
    if b.header().tag() != tag::BIGARRAY {
        return -1;
    }
    let order = a.window(&mut Default::default()).compare(&b.window(&mut Default::default()), total);
    order.map_or(UNORDERED, |order| order as isize)
}

/// Whole words can be compared because strings are padded with zeros, the least byte.
#[unsafe(no_mangle)]
extern "C" fn mlcc_bytes_compare(a: Value, b: Value) -> Value {
    let (a_length, b_length) = (a.header().length(), b.header().length());
    let common = a_length.min(b_length);
    if common > 64 {
        return Value::int(if a == b { 0 } else { a.bytes().cmp(b.bytes()) as isize });
    }
    for index in 0..common / 8 + 1 {
        let (x, y) = (read::<u64>(a.field_address(index)), read::<u64>(b.field_address(index)));
        if x != y {
            return Value::int(if x.swap_bytes() < y.swap_bytes() { -1 } else { 1 });
        }
    }
    Value::int(a_length.cmp(&b_length) as isize)
}
