//! Structural hashing of values whose type is not known, with the results of OCaml's `Hashtbl.hash`.

use core::mem::MaybeUninit;

use super::memory::read;
use super::value::{Datum, Value, field_kind, is_float_array};
use crate::layout::{FieldKind, tag};

/// The most values that one hash looks at.
const QUEUE: usize = 256;

/// A round of MurmurHash3.
#[inline(always)]
fn mix(state: u32, data: u32) -> u32 {
    let data = data.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
    (state ^ data).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
}

fn finish(mut state: u32) -> u32 {
    state = (state ^ state >> 16).wrapping_mul(0x85eb_ca6b);
    state = (state ^ state >> 13).wrapping_mul(0xc2b2_ae35);
    (state ^ state >> 16) & 0x3fff_ffff
}

/// Folds 64 bits so that a number that fits in 32 is itself.
fn fold(number: isize) -> u32 {
    (number >> 32 ^ number >> 63 ^ number) as u32
}

fn mix_float(state: u32, float: f64) -> u32 {
    let bits = match float {
        _ if float.is_nan() => 0x7ff0_0000_0000_0001,
        0.0 => 0,
        _ => float.to_bits(),
    };
    mix(mix(state, bits as u32), (bits >> 32) as u32)
}

#[cold]
fn bigarray(object: Value) -> u32 {
    object.window(&mut Default::default()).hash(mix)
}

/// A last, partial word is read whole, because strings are padded with zeros.
#[unsafe(no_mangle)]
extern "C" fn mlcc_hash_bytes(state: u64, bytes: Value) -> u64 {
    let length = bytes.header().length();
    let words = (0..length.div_ceil(4)).map(|index| read(bytes.field_address(0) + 4 * index));
    (words.fold(state as u32, mix) ^ length as u32).into()
}

/// Walks breadth first, until it has mixed `meaningful` leaves or met `total` values.
#[unsafe(no_mangle)]
extern "C" fn mlcc_hash(meaningful: Value, total: Value, seed: Value, value: Value) -> Value {
    let total = total.count().min(QUEUE);
    let mut queue = [MaybeUninit::<(Value, FieldKind)>::uninit(); QUEUE];
    queue[0].write((value, FieldKind::Value));
    let (mut next, mut end) = (0, 1);
    let (mut state, mut wanted) = (seed.number() as u32, meaningful.number());
    while next < end && wanted > 0 {
        // SAFETY: the entries before `end` have been written.
        let (value, kind) = unsafe { queue[next % QUEUE].assume_init() };
        next += 1;
        wanted -= 1;
        state = match Datum::of(value, kind) {
            Datum::Int(number) => mix(state, fold(number << 1 | 1)),
            Datum::Float(float) => mix_float(state, float),
            Datum::Word(word) => mix(state, (word ^ word >> 32) as u32),
            Datum::Object(object) => match object.header().tag() {
                tag::STRING => mlcc_hash_bytes(state.into(), object) as u32,
                tag::OBJECT => mix(state, fold(object.field(1).number())),
                tag::NATIVE => mix(state, fold(object.field(0).0 as isize)),
                tag::BIGARRAY => mix(state, bigarray(object)),
                tag::CLOSURE | tag::LAZY => mix(state, object.header().tag().into()),
                _ if is_float_array(object) => {
                    let count = object.header().length().min(wanted as usize + 1);
                    wanted -= count as isize - 1;
                    (0..count).fold(state, |state, index| match Datum::field(object, index) {
                        Datum::Float(float) => mix_float(state, float),
                        _ => state,
                    })
                }
                own => {
                    let header = object.header();
                    wanted += 1;
                    for index in 0..header.length().min(total.saturating_sub(end)) {
                        queue[end % QUEUE].write((object.field(index), field_kind(header.layout(), index)));
                        end += 1;
                    }
                    let own = if own == tag::FLOAT_ARRAY { 0 } else { own };
                    mix(state, (header.length() as u32) << 10 | u32::from(own))
                }
            },
        };
    }
    Value::int(finish(state) as isize)
}
