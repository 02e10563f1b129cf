//! The minor collection: moves what is live in the nursery to the end of the old space.
//!
//! The copy is depth first, so a list or a tree ends up in the order in which a program reads it.

use super::barrier::{FRESH, REMEMBERED};
use super::frames::for_each_recent_root;
use super::heap::Roots;
use super::memory::{copy, prefetch, read, write};
use super::value::{Value, for_each_pointer_field, value_mask};
use crate::layout::{Header, Layout};

/// Objects up to this size are copied word by word.
const SMALL: usize = 32;

/// Promotes to `top`, and gives the new top. `work` is scratch space as large as the nursery.
pub fn collect(roots: &Roots, mut top: usize, work: usize) -> usize {
    let mut visit = |field: usize| {
        if read::<Value>(field).is_young() {
            top = promote(field, top, work);
        }
    };
    roots.arguments().for_each(&mut visit);
    for_each_recent_root(roots.frame, &mut visit);
    let remembered = REMEMBERED.get().items();
    for (at, &field) in remembered.iter().enumerate() {
        if let Some(&[near, .., far]) = remembered.get(at + 6..at + 13) {
            prefetch(far);
            prefetch(read(near));
        }
        visit(field);
    }
    REMEMBERED.get().truncate(0);
    while let Some(object) = FRESH.get().pop() {
        for_each_pointer_field(object, object.header(), &mut visit);
    }
    top
}

/// Promotes all that the young pointer in `field` reaches.
#[inline(never)]
fn promote(mut field: usize, mut top: usize, work: usize) -> usize {
    // The fields of copies that still hold young pointers are stacked from `work` to `pending`.
    let mut pending = work;
    loop {
        let young: Value = read(field);
        let header = young.header();
        if header.0 & 1 == 1 {
            write(field, header);
        } else {
            let old = Value::object(top);
            write(top, header);
            write(young.address(), old);
            write(field, old);
            top += header.size();
            pending = copy_fields(young, old, header, pending);
        }
        if pending == work {
            return top;
        }
        pending -= 8;
        field = read(pending);
    }
}

#[inline(always)]
fn copy_fields(young: Value, old: Value, header: Header, mut pending: usize) -> usize {
    let (layout, length) = (header.layout(), header.length());
    let mut copy_field = |index: usize, is_value: bool| {
        let value = young.field(index);
        write(old.field_address(index), value);
        write(pending, old.field_address(index));
        pending += 8 * usize::from(is_value & value.is_young());
    };
    if layout == Layout::VALUES {
        (0..length).rev().for_each(|index| copy_field(index, true));
    } else if layout >= Layout::FIRST_MIXED && length <= 64 {
        let mask = value_mask(layout);
        (0..length).rev().for_each(|index| copy_field(index, mask >> index & 1 == 1));
    } else if header.size() <= SMALL + 8 {
        write(old.field_address(0), read::<[u8; SMALL]>(young.field_address(0)));
    } else {
        copy(young.field_address(0), old.field_address(0), header.size() - 8);
        for_each_pointer_field(old, header, |field| {
            write(pending, field);
            pending += 8 * usize::from(read::<Value>(field).is_young());
        });
    }
    pending
}
