//! What the runtime asks of the C library and of Linux.

use core::ffi::{CStr, c_char, c_int};

pub const PAGE: usize = 4 << 10;
pub const HUGE_PAGE: usize = 2 << 20;

pub const NO_ACCESS: c_int = 0;
pub const READ: c_int = 1;
pub const READ_WRITE: c_int = 3;
pub const READ_EXECUTE: c_int = 5;

const PRIVATE_ANONYMOUS_UNRESERVED: c_int = 0x02 | 0x20 | 0x4000;
const FIXED_NO_REPLACE: c_int = 0x10_0000;
const FAILED: usize = usize::MAX;

unsafe extern "C" {
    fn mmap(at: usize, size: usize, access: c_int, flags: c_int, file: c_int, offset: i64) -> usize;
    fn mremap(at: usize, size: usize, new_size: usize, flags: c_int, ...) -> usize;
    fn munmap(at: usize, size: usize) -> c_int;
    fn mprotect(at: usize, size: usize, access: c_int) -> c_int;
    fn madvise(at: usize, size: usize, advice: c_int) -> c_int;
    fn getrlimit(resource: c_int, limits: *mut [usize; 2]) -> c_int;
    fn sysinfo(info: *mut [usize; 16]) -> c_int;
    fn getenv(name: *const c_char) -> *const c_char;
    fn write(file: c_int, bytes: *const u8, count: usize) -> isize;
    safe fn _exit(code: c_int) -> !;
}

/// Zeroed memory anywhere.
pub fn map(size: usize) -> Option<usize> {
    // SAFETY: a new anonymous mapping disturbs no other.
    let at = unsafe { mmap(0, size, READ_WRITE, PRIVATE_ANONYMOUS_UNRESERVED, -1, 0) };
    (at != FAILED).then_some(at)
}

/// Zeroed memory at an address that is not in use.
pub fn map_at(at: usize, size: usize) -> bool {
    // SAFETY: with this flag the call fails rather than replace a mapping.
    let got = unsafe { mmap(at, size, READ_WRITE, PRIVATE_ANONYMOUS_UNRESERVED | FIXED_NO_REPLACE, -1, 0) };
    if got != at && got != FAILED {
        unmap(got, size);
    }
    got == at
}

/// Grows a mapping, which may move.
pub fn remap(at: usize, size: usize, new_size: usize) -> Option<usize> {
    const MAY_MOVE: c_int = 1;
    // SAFETY: the caller owns the mapping, and forgets the old address.
    let at = unsafe { mremap(at, size, new_size, MAY_MOVE) };
    (at != FAILED).then_some(at)
}

pub fn unmap(at: usize, size: usize) {
    // SAFETY: the caller owns the mapping, and is done with it.
    unsafe { munmap(at, size) };
}

pub fn protect(at: usize, size: usize, access: c_int) {
    // SAFETY: the caller owns the pages, and the fault handler knows of them.
    unsafe { mprotect(at, size, access) };
}

pub fn prefer_huge_pages(at: usize, size: usize) {
    // SAFETY: this advice changes no content.
    unsafe { madvise(at, size, 14) };
}

/// Gives pages back; they read as zeros afterwards.
pub fn discard(at: usize, size: usize) {
    // SAFETY: the caller owns the pages, and is done with their content.
    unsafe { madvise(at, size, 4) };
}

/// What `ulimit -v` allows, in bytes.
pub fn address_space_limit() -> usize {
    let mut limits = [usize::MAX; 2];
    // SAFETY: `struct rlimit` is two words.
    unsafe { getrlimit(9, &mut limits) };
    limits[0]
}

/// The machine's memory and swap space, in bytes.
pub fn physical_memory() -> usize {
    let mut info = [0; 16];
    // SAFETY: `struct sysinfo` is 14 words, of which the fifth and ninth are the totals.
    if unsafe { sysinfo(&mut info) } == 0 { info[4] + info[8] } else { usize::MAX }
}

/// The value of an environment variable, empty if it is not set.
pub fn variable(name: &CStr) -> &'static [u8] {
    // SAFETY: `getenv` gives null or a C string, which is read before the program can change it.
    unsafe { getenv(name.as_ptr()).as_ref().map_or(&[], |text| CStr::from_ptr(text).to_bytes()) }
}

pub fn fatal(message: &str) -> ! {
    for part in ["Fatal error: ", message, "\n"] {
        // SAFETY: the pointer and the length are those of a slice.
        unsafe { write(2, part.as_ptr(), part.len()) };
    }
    _exit(2)
}

pub fn out_of_memory() -> ! {
    fatal("out of memory")
}
