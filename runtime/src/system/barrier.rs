//! The write barrier, and the sets that it fills with the old places that may hold young pointers.

use super::memory::{Global, Stack, copy, read, slice, write};
use super::value::{Value, field_kind};
use crate::abi::YOUNG_END;
use crate::layout::FieldKind;

/// The addresses of old fields, static fields and global variables. Each that holds a young pointer is here,
/// unless its object is in [`FRESH`].
pub static REMEMBERED: Global<Stack<usize>> = Global::new(Stack::new());
/// The objects that were allocated in the old space since the last collection, and filled without a barrier.
pub static FRESH: Global<Stack<Value>> = Global::new(Stack::new());

/// Makes room in the full remembered set. A program can store for ever without allocating, so the set grows
/// only if dropping stale and repeated entries is not enough.
pub extern "C" fn make_room() {
    /// A bit that no pointer has.
    const SEEN: usize = 2;
    /// Up to this many entries, growing is cheaper than looking at them.
    const FEW: usize = 1 << 17;
    let set = REMEMBERED.get();
    if set.items().len() < FEW {
        return set.grow();
    }
    let fields = set.items();
    let mut kept = 0;
    for at in 0..fields.len() {
        let value: Value = read(fields[at]);
        if value.is_young() && value.0 & SEEN == 0 {
            write(fields[at], value.0 | SEEN);
            fields[kept] = fields[at];
            kept += 1;
        }
    }
    set.truncate(kept);
    set.items().iter().for_each(|&field| write(field, read::<usize>(field) & !SEEN));
    if set.is_half_full() {
        set.grow();
    }
}

/// Stores a value into a field of any age.
#[inline(always)]
pub fn store(field: usize, value: Value) {
    if field >= YOUNG_END && value.is_young() && !read::<Value>(field).is_young() {
        if REMEMBERED.get().is_full() {
            make_room();
        }
        REMEMBERED.get().push(field);
    }
    write(field, value);
}

/// Copies `size` bytes of values between fields that may overlap.
#[unsafe(no_mangle)]
extern "C" fn mlcc_blit_values(to: usize, from: usize, size: usize) {
    if to < YOUNG_END {
        copy(from, to, size);
    } else if to <= from {
        (0..size / 8).for_each(|index| store(to + 8 * index, read(from + 8 * index)));
    } else {
        (0..size / 8).rev().for_each(|index| store(to + 8 * index, read(from + 8 * index)));
    }
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_fill_values(to: usize, value: Value, size: usize) {
    if to >= YOUNG_END && value.is_young() {
        (0..size / 8).for_each(|index| store(to + 8 * index, value));
    } else {
        mlcc_fill_words(to, value.0, size);
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn mlcc_fill_words(to: usize, word: usize, size: usize) {
    slice(to, to + size).fill(word);
}

/// Makes a placeholder of `let rec` a copy of the block that it stood for.
#[unsafe(no_mangle)]
extern "C" fn mlcc_patch(placeholder: Value, block: Value) {
    let own = placeholder.header();
    for index in 0..own.length() {
        match field_kind(own.layout(), index) {
            FieldKind::Value => store(placeholder.field_address(index), block.field(index)),
            _ => write(placeholder.field_address(index), block.field(index)),
        }
    }
    write(placeholder.address(), block.header());
}
