//! Serves the requests that may collect: large or slow allocations, and the `Gc` module.

use super::barrier::mlcc_fill_words;
use super::heap::{Depth, HEAP, Roots};
use super::memory::{copy, read, write};
use super::os;
use super::value::{Value, field_kind};
use crate::abi::{ARGUMENTS, Request};
use crate::layout::{FieldKind, Header, Layout, MAX_LENGTH, tag};

/// Takes and gives the allocation pointer.
pub extern "C" fn collect(frame: usize, young_top: usize) -> usize {
    let heap = HEAP.get();
    heap.young_top = young_top;
    heap.collect(&Roots { frame, argument: None }, Depth::AsNeeded);
    heap.young_top
}

/// Takes and gives the allocation pointer.
pub extern "C" fn serve(frame: usize, young_top: usize) -> usize {
    HEAP.get().young_top = young_top;
    let roots = |argument| Roots { frame, argument };
    let result = match read(ARGUMENTS) {
        Request::Make => {
            let header = sized(Header(operand(1).0 as u64), operand(2));
            let (array, zeroed) =
                HEAP.get().allocate(header, &roots((header.layout() == Layout::VALUES).then_some(3)));
            if !zeroed || operand(3).0 != 0 {
                mlcc_fill_words(array.field_address(0), operand(3).0, header.size() - 8);
            }
            array
        }
        Request::Sub => {
            let header = sized(Header(operand(1).0 as u64), operand(2));
            let (array, _) = HEAP.get().allocate(header, &roots(Some(3)));
            copy(operand(3).field_address(operand(4).count()), array.field_address(0), header.size() - 8);
            array
        }
        Request::Bytes => {
            let header = sized(Header::string(0), operand(1));
            let (bytes, _) = HEAP.get().allocate(header, &roots(None));
            write(bytes.address() + header.size() - 8, 0u64);
            bytes
        }
        Request::ObjField => boxed_field(operand(1), operand(2).count(), &roots(None)),
        Request::ObjDup if operand(1).is_int() => operand(1),
        Request::ObjDup => {
            let header = operand(1).header();
            let (twin, _) = HEAP.get().allocate(header, &roots(Some(1)));
            copy(operand(1).field_address(0), twin.field_address(0), header.size() - 8);
            twin
        }
        Request::ObjBlock => {
            let header = sized(Header::new(0, operand(1).count() as u8, 0, Layout::VALUES), operand(2));
            let (block, _) = HEAP.get().allocate(header, &roots(None));
            mlcc_fill_words(block.field_address(0), 0, header.size() - 8);
            block
        }
        Request::CanAllocate => {
            let size = operand(1).count();
            Value::int(isize::from(size / 8 <= MAX_LENGTH && HEAP.get().make_room(size + 16, &roots(None))))
        }
        Request::Collect => {
            let depth = if operand(1) == Value::UNIT { Depth::AsNeeded } else { Depth::Whole };
            HEAP.get().collect(&roots(None), depth);
            Value::UNIT
        }
        Request::GcCounter => Value::int(counter(operand(1).count()) as isize),
    };
    write(ARGUMENTS, result);
    HEAP.get().young_top
}

/// A collection updates the operand that is named in its roots.
fn operand(index: usize) -> Value {
    read(ARGUMENTS + 8 * index)
}

fn sized(header: Header, length: Value) -> Header {
    if length.count() > MAX_LENGTH {
        os::fatal("out of memory: an array or a string holds at most 2147483647 elements");
    }
    header.with_length(length.count())
}

fn boxed_field(object: Value, index: usize, roots: &Roots) -> Value {
    let bits = object.field(index);
    let header = match field_kind(object.header().layout(), index) {
        FieldKind::Value => return bits,
        FieldKind::Float => Header::new(1, tag::BOXED_FLOAT, 0, Layout::FLOATS),
        FieldKind::Word => Header::new(1, tag::BOXED_WORD, 0, Layout::WORDS),
    };
    let (boxed, _) = HEAP.get().allocate(header, roots);
    write(boxed.field_address(0), bits);
    boxed
}

/// Numbered as for the `%gc_counter` primitive.
fn counter(which: usize) -> usize {
    let heap = HEAP.get();
    let counters = heap.counters;
    match which {
        0 => (counters.young + heap.young_size()) / 8,
        1 => counters.promoted / 8,
        2 => (counters.promoted + counters.direct) / 8,
        3 => counters.minor_collections,
        4 => counters.major_collections,
        5 | 6 => heap.old_size() / 8,
        7 => counters.peak / 8,
        _ => heap.nursery_size / 8,
    }
}
