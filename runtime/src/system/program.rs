//! The tables that the compiler wrote about the program.

use core::ops::Range;

use super::memory::{copy, slice};
use super::os;
use crate::abi::{DATA, Descriptor, Site};

unsafe extern "C" {
    safe static mlcc_data: Descriptor;
    safe static mlcc_code_start: u8;
    safe static mlcc_code_end: u8;
}

/// Puts the data at the address that the code expects, which is more portable than asking the linker to.
pub fn load() {
    let size = mlcc_data.size as usize;
    if !os::map_at(DATA, size) {
        os::out_of_memory();
    }
    copy((&raw const mlcc_data).addr(), DATA, size);
}

#[inline(always)]
pub fn descriptor() -> &'static Descriptor {
    // SAFETY: `load` puts the descriptor here before anything else runs, and nothing writes to it.
    unsafe { &*(DATA as *const Descriptor) }
}

/// The pages of generated code.
pub fn code() -> Range<usize> {
    (&raw const mlcc_code_start).addr()..(&raw const mlcc_code_end).addr()
}

/// The data that a table of [`Site`]s has for a return address.
pub fn site_data(table: [u64; 2], return_address: usize) -> Option<usize> {
    let sites: &[Site] = slice(table[0] as usize, table[1] as usize);
    let offset = return_address.wrapping_sub(code().start);
    let at = sites.binary_search_by_key(&offset, |site| site.offset as usize).ok()?;
    sites.get(at).map(|site| site.data as usize)
}
