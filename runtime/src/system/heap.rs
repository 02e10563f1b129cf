//! The two spaces of the heap, and the policy: when to collect, and how large each space is.

use super::barrier::FRESH;
use super::major::{self, OLD_START};
use super::memory::{Global, Region, slice};
use super::value::{Value, may_hold_pointers};
use super::{minor, os, overflow};
use crate::abi::{ALLOCATION_BUDGET, ARGUMENTS, NURSERY_END};
use crate::layout::Header;

/// The nursery starts at a size that a level-2 cache holds, and grows while much of it survives.
const MIN_NURSERY: usize = 256 << 10;
const MAX_NURSERY: usize = 32 << 20;
/// The least growth of the old space between major collections.
const MIN_GROWTH: usize = 16 << 20;
/// What a freed word holds under stress: a pointer, and a header, that lead nowhere.
const POISON: u64 = 0xdead_dead_dead_dea1;

/// What a collection must keep besides static data and global variables.
pub struct Roots {
    /// The stack pointer of the frame that called the runtime.
    pub frame: usize,
    /// Which word of the request's [`ARGUMENTS`] is a value that is still needed.
    pub argument: Option<usize>,
}

impl Roots {
    pub fn arguments(&self) -> impl Iterator<Item = usize> {
        self.argument.into_iter().map(|index| ARGUMENTS + 8 * index)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// The nursery, and the old space only if it has grown enough.
    AsNeeded,
    Whole,
}

/// In bytes, where they are sizes.
#[derive(Clone, Copy)]
pub struct Counters {
    pub young: usize,
    pub promoted: usize,
    pub direct: usize,
    pub minor_collections: usize,
    pub major_collections: usize,
    pub peak: usize,
}

pub struct Heap {
    /// The program's allocation pointer, while the runtime has control.
    pub young_top: usize,
    pub nursery_size: usize,
    max_nursery: usize,
    has_huge_nursery: bool,
    /// The minor collection's scratch space.
    work: usize,
    /// Rises when little survives a minor collection, and falls when much does.
    calm: isize,
    old: Region,
    old_top: usize,
    /// From here on the old space has never been written to.
    untouched: usize,
    /// The size of the old space that starts a major collection.
    threshold: usize,
    memory_limit: usize,
    /// Under `MLCC_GC=stress`, how many bytes of major collection have been earned.
    stress: Option<usize>,
    pub counters: Counters,
}

pub static HEAP: Global<Heap> = Global::new(Heap {
    young_top: 0,
    nursery_size: MIN_NURSERY,
    max_nursery: MAX_NURSERY,
    has_huge_nursery: false,
    work: 0,
    calm: 0,
    old: Region::at(OLD_START),
    old_top: OLD_START,
    untouched: OLD_START,
    threshold: MIN_GROWTH,
    memory_limit: 0,
    stress: None,
    counters: Counters {
        young: 0,
        promoted: 0,
        direct: 0,
        minor_collections: 0,
        major_collections: 0,
        peak: 0,
    },
});

impl Heap {
    /// Maps the nursery and what follows it up to `end`.
    pub fn start(&mut self, end: usize, address_space: usize) {
        self.max_nursery =
            (address_space / 32).clamp(os::HUGE_PAGE, MAX_NURSERY) / os::HUGE_PAGE * os::HUGE_PAGE;
        self.work = NURSERY_END - 2 * self.max_nursery - os::HUGE_PAGE;
        if !os::map_at(self.work, end.next_multiple_of(os::PAGE) - self.work) {
            os::out_of_memory();
        }
        if os::variable(c"MLCC_GC") == b"stress" {
            (self.stress, self.nursery_size) = (Some(0), 0);
        }
        self.young_top = NURSERY_END - self.nursery_size;
    }

    pub fn old_size(&self) -> usize {
        self.old_top - OLD_START
    }

    pub fn young_size(&self) -> usize {
        self.young_top - (NURSERY_END - self.nursery_size)
    }

    /// Empties the nursery, and collects the old space too if that is asked for or due.
    pub fn collect(&mut self, roots: &Roots, depth: Depth) {
        self.empty_nursery(roots);
        let stressed =
            self.stress.is_some_and(|earned| earned > self.old_size() + overflow::depth(roots.frame));
        if depth == Depth::Whole || stressed {
            self.collect_old(roots, true);
        } else if self.old_size() > self.threshold {
            self.collect_old(roots, false);
        }
        if !self.reserve(0) {
            self.collect_old(roots, true);
            // With less room than this, the program would do little but collect.
            if !self.reserve(self.old_size() / 16) {
                os::out_of_memory();
            }
        }
    }

    fn empty_nursery(&mut self, roots: &Roots) {
        if self.counters.minor_collections == 0 && !self.reserve(0) {
            os::out_of_memory();
        }
        let used = self.young_size();
        let top = minor::collect(roots, self.old_top, self.work);
        let promoted = top - self.old_top;
        self.raise_top(top);
        self.counters.young += used;
        self.counters.promoted += promoted;
        self.counters.minor_collections += 1;
        if let Some(earned) = &mut self.stress {
            *earned += 4 << 10;
            slice(self.young_top - used, self.young_top).fill(POISON);
            // The interval grows, so that long runs end, and is uneven, so that every site is hit.
            let count = self.counters.minor_collections;
            let limit = (count / 128 + 16).min(self.max_nursery / 8);
            self.nursery_size = 8 * (1 + (count.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) % limit);
        } else if used >= self.nursery_size / 2 {
            self.resize_nursery(promoted);
        }
        self.young_top = NURSERY_END - self.nursery_size;
    }

    fn resize_nursery(&mut self, promoted: usize) {
        let size = self.nursery_size;
        if promoted > size / 64 {
            self.calm = self.calm.min(0) - if promoted > size / 8 { 2 } else { 1 };
        } else if promoted < size / 512 {
            self.calm += 1;
        }
        if self.calm <= -2 {
            (self.calm, self.nursery_size) = (0, (2 * size).min(self.max_nursery));
        } else if self.calm >= 8 {
            (self.calm, self.nursery_size) = (0, (size / 2 / os::PAGE * os::PAGE).max(MIN_NURSERY));
        }
        // A program that allocates little should not pay for clearing a huge page.
        if !core::mem::replace(&mut self.has_huge_nursery, true) {
            os::discard(NURSERY_END - os::HUGE_PAGE, os::HUGE_PAGE);
            os::prefer_huge_pages(NURSERY_END - self.max_nursery, self.max_nursery);
        }
    }

    /// The nursery must be empty. Unless `must_compact`, a little garbage is left where it is.
    fn collect_old(&mut self, roots: &Roots, must_compact: bool) {
        let live = major::mark(roots, self.old_top);
        if must_compact || live < self.old_size() / 4 * 3 {
            major::compact(roots, self.old_top);
            if self.stress.is_some() {
                slice(OLD_START + live, self.old_top).fill(POISON);
            }
            self.old_top = OLD_START + live;
        }
        self.stress = self.stress.map(|_| 0);
        self.counters.major_collections += 1;
        let growth = (live + live / 2 + overflow::depth(roots.frame)).max(MIN_GROWTH);
        self.threshold = (live + growth).max(self.old_size() + MIN_GROWTH);
        self.old.shrink(2 * self.threshold + self.max_nursery);
        self.untouched = self.untouched.min(self.old.end);
    }

    fn raise_top(&mut self, top: usize) {
        self.old_top = top;
        // A promotion may write a few words past its object.
        self.untouched = self.untouched.max(top + 64);
        self.counters.peak = self.counters.peak.max(self.old_size());
    }

    /// Whether the old space has room for `size` more bytes and for a full nursery after them.
    fn reserve(&mut self, size: usize) -> bool {
        let needed = self.old_size() + size + self.nursery_size + 2 * ALLOCATION_BUDGET;
        if OLD_START + needed <= self.old.end {
            return true;
        }
        if self.memory_limit == 0 {
            self.memory_limit = os::physical_memory();
        }
        needed < self.memory_limit && major::reserve(needed + os::HUGE_PAGE) && self.old.reserve(needed)
    }

    /// Whether there is room for an object of this size in the old space, if need be after a collection.
    pub fn make_room(&mut self, size: usize, roots: &Roots) -> bool {
        if self.stress.is_some() {
            self.collect(roots, Depth::AsNeeded);
        }
        if self.old_size() + size > self.threshold && self.old_size() > self.threshold / 2 {
            self.empty_nursery(roots);
            self.collect_old(roots, false);
            self.threshold += size;
        }
        self.reserve(size) || {
            self.collect(roots, Depth::Whole);
            self.reserve(size)
        }
    }

    /// An object whose fields the caller fills at once, with no barrier; and whether they are all zero.
    pub fn allocate(&mut self, header: Header, roots: &Roots) -> (Value, bool) {
        let size = header.size();
        let is_small = |heap: &Heap| size <= ALLOCATION_BUDGET.max(heap.nursery_size / 4);
        if is_small(self) && self.young_top + size.saturating_sub(ALLOCATION_BUDGET) >= NURSERY_END {
            self.collect(roots, Depth::AsNeeded);
        }
        let (address, zeroed) = if is_small(self) {
            self.young_top += size;
            (self.young_top - size, false)
        } else {
            if !self.make_room(size, roots) {
                os::out_of_memory();
            }
            let address = self.old_top;
            let zeroed = self.untouched <= address + os::PAGE;
            if zeroed {
                slice::<u64>(address, self.untouched.max(address)).fill(0);
            }
            self.raise_top(address + size);
            self.counters.direct += size;
            if may_hold_pointers(header.layout()) {
                FRESH.get().push(Value::object(address));
            }
            (address, zeroed)
        };
        super::memory::write(address, header);
        (Value::object(address), zeroed)
    }
}
