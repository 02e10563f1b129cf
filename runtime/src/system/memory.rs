//! Raw memory: words by address, growable stacks and regions, and the runtime's global state.
//!
//! The accessors here are where the runtime trusts the compiler. Each address that they are given comes from
//! a value of the program, from a table that the compiler wrote, or from a mapping of the runtime's own.

use core::cell::UnsafeCell;
use core::marker::PhantomData;

use super::os;

#[inline(always)]
pub fn read<T: Copy>(address: usize) -> T {
    // SAFETY: see the module's comment.
    unsafe { (address as *const T).read_unaligned() }
}

#[inline(always)]
pub fn write<T>(address: usize, item: T) {
    // SAFETY: see the module's comment.
    unsafe { (address as *mut T).write_unaligned(item) }
}

/// The items from `start` to `end`, which must not be kept across a collection.
#[inline(always)]
pub fn slice<'a, T>(start: usize, end: usize) -> &'a mut [T] {
    // SAFETY: see the module's comment; the runtime holds one view of a range at a time.
    unsafe { core::slice::from_raw_parts_mut(start as *mut T, (end - start) / size_of::<T>()) }
}

/// The ranges may overlap.
#[inline(always)]
pub fn copy(from: usize, to: usize, size: usize) {
    // SAFETY: see the module's comment.
    unsafe { core::ptr::copy(from as *const u8, to as *mut u8, size) }
}

#[inline(always)]
pub fn prefetch(address: usize) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    // SAFETY: a prefetch never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(address as *const i8) }
}

/// A mutable static.
#[repr(transparent)]
pub struct Global<T>(UnsafeCell<T>);

// SAFETY: a compiled program has one thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    pub const fn new(initial: T) -> Global<T> {
        Global(UnsafeCell::new(initial))
    }

    #[expect(clippy::mut_from_ref)]
    #[inline(always)]
    pub fn get(&self) -> &mut T {
        // SAFETY: there is one thread, and no caller keeps the reference while it calls another user of it.
        unsafe { &mut *self.0.get() }
    }
}

/// A growable stack in a mapping of its own. The assembly stubs know its first two fields.
#[repr(C)]
pub struct Stack<T> {
    top: usize,
    end: usize,
    start: usize,
    items: PhantomData<T>,
}

impl<T: Copy> Stack<T> {
    pub const fn new() -> Stack<T> {
        Stack { top: 0, end: 0, start: 0, items: PhantomData }
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        if self.is_full() {
            self.grow();
        }
        write(self.top, item);
        self.top += size_of::<T>();
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        if self.top == self.start {
            return None;
        }
        self.top -= size_of::<T>();
        Some(read(self.top))
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.top + size_of::<T>() > self.end
    }

    pub fn is_half_full(&self) -> bool {
        self.top - self.start >= self.end - self.top
    }

    pub fn items(&mut self) -> &mut [T] {
        if self.start == 0 { &mut [] } else { slice(self.start, self.top) }
    }

    pub fn truncate(&mut self, length: usize) {
        self.top = self.start + length * size_of::<T>();
    }

    #[cold]
    pub fn grow(&mut self) {
        let size = self.end - self.start;
        let new_size = (2 * size).max(64 << 10);
        let start = if size == 0 { os::map(new_size) } else { os::remap(self.start, size, new_size) };
        let start = start.unwrap_or_else(|| os::out_of_memory());
        *self =
            Stack { top: start + (self.top - self.start), end: start + new_size, start, items: PhantomData };
    }
}

/// A mapping that grows and shrinks in place. Nothing is reserved, so it counts against `ulimit -v` only
/// as far as it reaches.
pub struct Region {
    start: usize,
    pub end: usize,
}

impl Region {
    pub const fn at(start: usize) -> Region {
        Region { start, end: start }
    }

    /// Whether the region now has at least `size` bytes.
    pub fn reserve(&mut self, size: usize) -> bool {
        let end = (self.start + size).next_multiple_of(os::HUGE_PAGE);
        if end <= self.end {
            return true;
        }
        if !os::map_at(self.end, end - self.end) {
            return false;
        }
        // Small programs should not pay for clearing a whole huge page.
        let huge = self.end.max(self.start + os::HUGE_PAGE);
        if huge < end {
            os::prefer_huge_pages(huge, end - huge);
        }
        self.end = end;
        true
    }

    pub fn shrink(&mut self, size: usize) {
        let end = (self.start + size).next_multiple_of(os::HUGE_PAGE);
        if end < self.end {
            os::unmap(end, self.end - end);
            self.end = end;
        }
    }
}
