//! Walks the program's stack by the sizes in its frame maps. A frame is named by its stack pointer,
//! which is just above the address that its callee returns to.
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
    frame: usize,
    return_address: usize,
}

/// The oldest frame's marker is first.
pub static MARKERS: Global<Stack<Marker>> = Global::new(Stack::new());

/// The frame maps of recent return addresses.
static MAPS: Global<[(u32, u32); 1024]> = Global::new([(0, 0); 1024]);

fn trampoline() -> usize {
    (mlcc_marker as *const ()).addr()
}

#[derive(Clone, Copy)]
pub struct FrameMap(usize);

impl FrameMap {
    /// `None` for the return from the program's entry.
    #[inline(always)]
    fn at(return_address: usize) -> Option<FrameMap> {
        let cached = &mut MAPS.get()[(return_address ^ return_address >> 10) % 1024];
        if cached.0 as usize != return_address {
            *cached = (return_address as u32, site_data(descriptor().frames, return_address)? as u32);
        }
        Some(FrameMap(cached.1 as usize))
    }

    #[inline(always)]
    fn number(self, index: usize) -> usize {
        read::<u32>(self.0 + 4 * index) as usize
    }

    #[inline(always)]
    pub fn caller(self, frame: usize) -> usize {
        frame + self.number(0) + 8
    }

    #[inline(always)]
    fn visit_roots(self, frame: usize, visit: &mut impl FnMut(usize)) {
        (self.number(1)..self.number(1) + self.number(2)).for_each(|slot| visit(frame + 8 * slot));
        (4..4 + self.number(3)).for_each(|index| visit(frame + 8 * self.number(index)));
    }
}

/// Visits the address of each root, from `frame` up, that may have changed since the last call.
#[inline(always)]
pub fn for_each_recent_root(mut frame: usize, mut visit: impl FnMut(usize)) {
    let markers = MARKERS.get();
    let older = markers.items().len();
    let mut last_marked = frame;
    let mut last = (0, FrameMap(0));
    loop {
        let return_address = read(frame - 8);
        // In a deep recursion this is predicted, and the walk need not wait for the lookup.
        if return_address != last.0 {
            let Some(map) = FrameMap::at(return_address) else { break };
            last = (return_address, map);
        }
        last.1.visit_roots(frame, &mut visit);
        if frame - last_marked >= MARKER_SPACING {
            markers.push(Marker { frame, return_address });
            write(frame - 8, trampoline());
            last_marked = frame;
        }
        frame = last.1.caller(frame);
    }
    let all = markers.items();
    let alive = all[..older].iter().rposition(|marker| marker.frame == frame).map_or(0, |at| at + 1);
    all[older..].reverse();
    all.copy_within(older.., alive);
    let length = all.len() - (older - alive);
    markers.truncate(length);
}

/// Each frame from this one up, with the address that is returned to in it, and its map.
pub fn frames(mut next: usize) -> impl Iterator<Item = (usize, usize, FrameMap)> {
    let mut markers = MARKERS.get().items().iter().rev();
    core::iter::from_fn(move || {
        let (frame, mut return_address) = (next, read(next - 8));
        if return_address == trampoline() {
            return_address = markers.find(|marker| marker.frame == frame)?.return_address;
        }
        let map = FrameMap::at(return_address)?;
        next = map.caller(frame);
        Some((frame, return_address, map))
    })
}

/// Visits the address of each root from `frame` up.
#[inline(always)]
pub fn for_each_root(frame: usize, mut visit: impl FnMut(usize)) {
    frames(frame).for_each(|(frame, _, map)| map.visit_roots(frame, &mut visit));
}
