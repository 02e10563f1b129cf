//! Walks the program's stack by its frame pointers.
//!
//! A minor collection leaves no young pointer on the stack, so the next need only scan the frames that have
//! run since. To find those, the walk replaces a return address every few kilobytes with a trampoline, which
//! removes itself when it is returned to (Cheng, Harper and Lee's stack markers). A raise skips markers
//! unseen: their entries are dropped by whoever next looks for an older one.

use super::memory::{Global, Stack, read, write};
use super::program::{descriptor, site_data};
use super::stubs::mlcc_marker;

const MARKER_SPACING: usize = 4 << 10;

/// A return address that was replaced. The trampoline knows this layout.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Marker {
    /// Of the frame that is returned to.
    frame_pointer: usize,
    return_address: usize,
}

/// The oldest frame's marker is first.
pub static MARKERS: Global<Stack<Marker>> = Global::new(Stack::new());

/// The frame maps of recent return addresses; 0 stands for no roots.
static MAPS: Global<[(u32, u32); 1024]> = Global::new([(0, 0); 1024]);

fn trampoline() -> usize {
    (mlcc_marker as *const ()).addr()
}

#[inline(always)]
fn visit_roots(frame_pointer: usize, return_address: usize, visit: &mut impl FnMut(usize)) {
    let cached = &mut MAPS.get()[(return_address ^ return_address >> 10) % 1024];
    if cached.0 as usize != return_address {
        *cached = (return_address as u32, site_data(descriptor().frames, return_address).unwrap_or(0) as u32);
    }
    let map = cached.1 as usize;
    if map != 0 {
        let number = |index: usize| read::<u32>(map + 4 * index) as usize;
        let (range, listed) = (number(0)..number(0) + number(1), (3..3 + number(2)).map(number));
        range.for_each(|slot| visit(frame_pointer - 8 * slot));
        listed.for_each(|slot| visit(frame_pointer - 8 * slot));
    }
}

/// Visits the address of each root in the frames above `callee` that may have changed since the last call.
#[inline(always)]
pub fn for_each_recent_root(mut callee: usize, mut visit: impl FnMut(usize)) {
    let markers = MARKERS.get();
    let older = markers.items().len();
    let mut last_marked = callee;
    let mut frame_pointer: usize = read(callee);
    while frame_pointer != 0 && read::<usize>(callee + 8) != trampoline() {
        let return_address = read(callee + 8);
        visit_roots(frame_pointer, return_address, &mut visit);
        if callee - last_marked >= MARKER_SPACING {
            markers.push(Marker { frame_pointer, return_address });
            write(callee + 8, trampoline());
            last_marked = callee;
        }
        (callee, frame_pointer) = (frame_pointer, read(frame_pointer));
    }
    let all = markers.items();
    let alive =
        all[..older].iter().rposition(|marker| marker.frame_pointer == frame_pointer).map_or(0, |at| at + 1);
    all[older..].reverse();
    all.copy_within(older.., alive);
    let length = all.len() - (older - alive);
    markers.truncate(length);
}

/// The frame pointer and the return address of each frame above `callee`, the newest first.
pub fn frames(mut callee: usize) -> impl Iterator<Item = (usize, usize)> {
    let mut markers = MARKERS.get().items().iter().rev();
    core::iter::from_fn(move || {
        let (frame_pointer, mut return_address) = (read::<usize>(callee), read(callee + 8));
        if return_address == trampoline() {
            return_address = markers.find(|marker| marker.frame_pointer == frame_pointer)?.return_address;
        }
        callee = frame_pointer;
        (frame_pointer != 0).then_some((frame_pointer, return_address))
    })
}

/// Visits the address of each root in the frames above `callee`.
#[inline(always)]
pub fn for_each_root(callee: usize, mut visit: impl FnMut(usize)) {
    frames(callee)
        .for_each(|(frame_pointer, return_address)| visit_roots(frame_pointer, return_address, &mut visit));
}
