//! The order and the hash of bigarrays, which depend on their elements and not on how they share bytes.
//!
//! A bigarray is the record `window` of `stdlib/bigarray.ml`, under a tag of its own. The runtime and the
//! interpreter each read its fields into a [`Window`].

use core::cmp::Ordering;

/// The fields of the record that matter here.
pub mod field {
    pub const KIND: usize = 0;
    pub const LAYOUT: usize = 1;
    pub const DIMS: usize = 2;
    pub const DATA: usize = 6;
    pub const OFFSET: usize = 7;
}

pub const MAX_DIMS: usize = 16;

pub struct Window<'a> {
    /// The numbers of the constructors of `Bigarray.kind` and `Bigarray.layout`.
    pub kind: usize,
    pub layout: usize,
    pub dims: &'a [usize],
    pub data: &'a [u8],
    /// In elements.
    pub offset: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Signed,
    Unsigned,
    /// As wide as a pointer, and so hashed as it would be on a 32-bit machine.
    Native,
    Float,
}

/// For each kind: its numbers' class and size in bytes, and how many make an element.
const KINDS: [(Class, usize, usize); 14] = {
    use Class::*;
    [
        (Float, 4, 1),
        (Float, 8, 1),
        (Signed, 1, 1),
        (Unsigned, 1, 1),
        (Signed, 2, 1),
        (Unsigned, 2, 1),
        (Signed, 4, 1),
        (Signed, 8, 1),
        (Native, 8, 1),
        (Native, 8, 1),
        (Float, 4, 2),
        (Float, 8, 2),
        (Unsigned, 1, 1),
        (Float, 2, 1),
    ]
};

/// The bits of a float's infinity, for its size in bytes.
fn infinity(size: usize) -> u64 {
    match size {
        2 => 0x7c00,
        4 => 0x7f80_0000,
        _ => 0x7ff0 << 48,
    }
}

/// A number that sorts as the value in `bits` does, unless that is a NaN.
fn rank(bits: u64, class: Class, size: usize) -> Option<i64> {
    let unused = 64 - 8 * size;
    let (signed, magnitude) = ((bits << unused) as i64 >> unused, bits & u64::MAX >> (unused + 1));
    match class {
        Class::Unsigned => Some(bits as i64),
        Class::Signed | Class::Native => Some(signed),
        Class::Float => (magnitude <= infinity(size)).then_some(signed.signum() * magnitude as i64),
    }
}

fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}

impl Window<'_> {
    /// The class and size of the numbers, and their bytes.
    fn contents(&self) -> (Class, usize, &[u8]) {
        let (class, size, parts) = KINDS[self.kind % KINDS.len()];
        let (count, width) = (self.dims.iter().fold(1, |count, &dim| dim.wrapping_mul(count)), size * parts);
        (class, size.max(1), self.data.get(self.offset * width..(self.offset + count) * width).unwrap_or(&[]))
    }

    /// `None` at a NaN, unless the order is `total`.
    pub fn compare(&self, other: &Window, total: bool) -> Option<Ordering> {
        let form = |window: &Window| (window.layout, window.kind, window.dims.len());
        let shapes = form(other).cmp(&form(self)).then_with(|| self.dims.cmp(other.dims));
        if shapes.is_ne() {
            return Some(shapes);
        }
        let ((class, size, ours), (_, _, theirs)) = (self.contents(), other.contents());
        for (a, b) in ours.chunks(size).zip(theirs.chunks(size)) {
            let [a, b] = [a, b].map(|bytes| rank(little_endian(bytes), class, size));
            if !total && (a.is_none() || b.is_none()) {
                return None;
            } else if a != b {
                return Some(a.cmp(&b));
            }
        }
        Some(Ordering::Equal)
    }

    /// Mixes the first elements, from a state of zero. `mix` is a round of MurmurHash3.
    pub fn hash(&self, mix: impl Fn(u32, u32) -> u32) -> u32 {
        let (class, size, bytes) = self.contents();
        let (most, step) = match class {
            Class::Native => (512, size),
            Class::Float => (256, size),
            Class::Signed | Class::Unsigned => (256, size.max(4)),
        };
        bytes[..bytes.len().min(most)].chunks(step).map(little_endian).fold(0, |state, bits| match class {
            Class::Native => mix(state, (bits as i64 >> 32 ^ bits as i64 >> 63 ^ bits as i64) as u32),
            Class::Float => {
                let bits = match rank(bits, class, size) {
                    None => infinity(size) + 1,
                    Some(0) => 0,
                    Some(_) => bits,
                };
                let state = mix(state, bits as u32);
                if size == 8 { mix(state, (bits >> 32) as u32) } else { state }
            }
            _ if size == 8 => mix(mix(state, bits as u32), (bits >> 32) as u32),
            _ => mix(state, bits as u32),
        })
    }
}
