//! The major collection: marks the old space in a bitmap, then slides the live objects down.
//!
//! The bitmap has a bit for every live word, so an object's new address is a table entry plus a count of
//! bits, and one pass both moves objects and updates pointers (Kermany and Petrank's Compressor).

use super::frames::for_each_root;
use super::heap::Roots;
use super::memory::{Global, Region, Stack, copy, prefetch, read, slice, write};
use super::program::descriptor;
use super::value::{Value, for_each_pointer_field, may_hold_pointers};
use crate::layout::Layout;

pub const OLD_START: usize = 0x2_0000_0000;
const BITMAP: usize = 0x1_0000_0000;
/// For each word of the bitmap, the new address of the first live word that it covers.
const DESTINATIONS: usize = 0x1_8000_0000;
/// The bytes of heap that one word of the bitmap covers.
const SPAN: usize = 512;
/// Long arrays are marked this many fields at a time, which bounds the mark stack.
const CHUNK: usize = 256;

static TABLES: Global<[Region; 2]> = Global::new([Region::at(BITMAP), Region::at(DESTINATIONS)]);
static GREY: Global<Stack<Value>> = Global::new(Stack::new());
/// The ranges of fields of long arrays that are left to mark.
static GREY_RANGES: Global<Stack<(usize, usize)>> = Global::new(Stack::new());

/// Whether there is room for the tables of an old space of this size.
pub fn reserve(size: usize) -> bool {
    TABLES.get().iter_mut().all(|table| table.reserve(size / SPAN * 8 + 16))
}

#[inline(always)]
fn is_old(value: Value) -> bool {
    !value.is_int() && value.0 >= OLD_START
}

/// The offset in the tables, and the bit, of an address.
#[inline(always)]
fn locate(address: usize) -> (usize, usize) {
    ((address - OLD_START) / SPAN * 8, address / 8 % 64)
}

#[inline(always)]
fn for_every_root(roots: &Roots, mut visit: impl FnMut(usize)) {
    let program = descriptor();
    roots.arguments().for_each(&mut visit);
    for_each_root(roots.frame, &mut visit);
    (program.roots[0] as usize..program.roots[1] as usize).step_by(8).for_each(&mut visit);
    let mut address = program.statics[0] as usize;
    while address < program.statics[1] as usize {
        let object = Value::object(address);
        for_each_pointer_field(object, object.header(), &mut visit);
        address += object.header().size();
    }
}

/// Marks what is reachable below `top`, and gives its size in bytes.
pub fn mark(roots: &Roots, top: usize) -> usize {
    slice::<u64>(BITMAP, BITMAP + locate(top).0 + 16).fill(0);
    let mut live = 0;
    for_every_root(roots, |root| {
        shade(GREY.get(), read(root));
        if GREY.get().items().len() >= CHUNK {
            live += drain();
        }
    });
    live + drain()
}

#[inline(always)]
fn shade(grey: &mut Stack<Value>, value: Value) {
    if is_old(value) {
        grey.push(value);
    }
}

/// Objects wait in a short queue between the stack and their scan, while their memory is fetched.
#[inline(never)]
fn drain() -> usize {
    const QUEUE: usize = 8;
    let mut grey = core::mem::replace(GREY.get(), Stack::new());
    let mut queue = [Value::UNIT; QUEUE];
    let (mut entered, mut left, mut live) = (0, 0, 0);
    loop {
        while entered - left < QUEUE
            && let Some(object) = grey.pop()
        {
            prefetch(object.0);
            queue[entered % QUEUE] = object;
            entered += 1;
        }
        if entered > left {
            live += blacken(queue[left % QUEUE], &mut grey);
            left += 1;
        } else if let Some((start, end)) = GREY_RANGES.get().pop() {
            let stop = end.min(start + 8 * CHUNK);
            if stop < end {
                GREY_RANGES.get().push((stop, end));
            }
            slice::<Value>(start, stop).iter().rev().for_each(|&value| shade(&mut grey, value));
        } else {
            *GREY.get() = grey;
            return live;
        }
    }
}

/// Gives the object's size if it was not marked yet.
#[inline(always)]
fn blacken(object: Value, grey: &mut Stack<Value>) -> usize {
    let (offset, bit) = locate(object.address());
    let bits: u64 = read(BITMAP + offset);
    if bits >> bit & 1 == 1 {
        return 0;
    }
    let header = object.header();
    let words = header.size() / 8;
    if bit + words < 64 {
        write(BITMAP + offset, bits | ((1 << words) - 1) << bit);
    } else {
        write(BITMAP + offset, bits | u64::MAX << bit);
        let last = BITMAP + offset + (bit + words) / 64 * 8;
        slice::<u64>(BITMAP + offset + 8, last).iter_mut().for_each(|word| *word = u64::MAX);
        write(last, read::<u64>(last) | ((1 << ((bit + words) % 64)) - 1));
    }
    if header.layout() == Layout::VALUES && header.length() > CHUNK {
        GREY_RANGES.get().push((object.field_address(0), object.field_address(header.length())));
    } else {
        for_each_pointer_field(object, header, |field| shade(grey, read(field)));
    }
    header.size()
}

/// Slides the marked objects below `top` together.
pub fn compact(roots: &Roots, top: usize) {
    #[target_feature(enable = "popcnt")]
    fn with_popcnt(roots: &Roots, top: usize) {
        slide(roots, top);
    }
    if super::start::has_popcnt() {
        // SAFETY: the processor has the instruction.
        unsafe { with_popcnt(roots, top) }
    } else {
        slide(roots, top);
    }
}

#[inline(always)]
fn slide(roots: &Roots, top: usize) {
    let mut destination = OLD_START;
    // Nothing moves below the first span with a dead word.
    let mut settled = OLD_START;
    for offset in (0..locate(top).0 + 8).step_by(8) {
        write(DESTINATIONS + offset, destination);
        destination += 8 * read::<u64>(BITMAP + offset).count_ones() as usize;
        if destination == OLD_START + (offset / 8 + 1) * SPAN {
            settled = destination;
        }
    }
    for_every_root(roots, |root| write(root, forward(read(root), settled)));
    let (mut from, mut to) = (OLD_START, OLD_START);
    while let Some(address) = next_marked(from, top) {
        let (object, moved) = (Value::object(address), Value::object(to));
        let header = object.header();
        let size = header.size();
        if header.layout() == Layout::VALUES {
            write(to, header);
            for index in 0..header.length() {
                write(moved.field_address(index), forward(object.field(index), settled));
            }
        } else {
            if to != address {
                copy(address, to, size);
            }
            if may_hold_pointers(header.layout()) {
                for_each_pointer_field(moved, header, |field| write(field, forward(read(field), settled)));
            }
        }
        (from, to) = (address + size, to + size);
    }
}

#[inline(always)]
fn forward(value: Value, settled: usize) -> Value {
    if value.is_int() || value.0 < settled {
        return value;
    }
    let (offset, bit) = locate(value.address());
    let before = (read::<u64>(BITMAP + offset) & ((1 << bit) - 1)).count_ones() as usize;
    Value::object(read::<usize>(DESTINATIONS + offset) + 8 * before)
}

#[inline(always)]
fn next_marked(mut address: usize, top: usize) -> Option<usize> {
    while address < top {
        let (offset, bit) = locate(address);
        let bits = read::<u64>(BITMAP + offset) >> bit;
        if bits & 1 == 1 {
            return Some(address);
        }
        address += 8 * if bits == 0 { 64 - bit } else { bits.trailing_zeros() as usize };
    }
    None
}
