//! From C's `main` to the program's entry.

use core::arch::x86_64::{__cpuid, __cpuid_count};
use core::ffi::c_int;

use super::heap::HEAP;
use super::memory::Global;
use super::program::descriptor;
use super::value::Value;
use super::{backtrace, os, overflow, program, stubs};

static ARGV: Global<usize> = Global::new(0);
/// ECX of CPUID's leaf 1.
static FEATURES: Global<u32> = Global::new(0);

#[cfg_attr(not(test), unsafe(no_mangle))]
#[cfg_attr(test, expect(dead_code))]
extern "C" fn main(_: c_int, argv: usize) -> c_int {
    *ARGV.get() = argv;
    program::load();
    check_processor();
    backtrace::start();
    let address_space = os::address_space_limit();
    let heap = HEAP.get();
    heap.start(descriptor().globals_end as usize, address_space);
    let (stack, young_top) = (overflow::start(address_space), heap.young_top);
    // SAFETY: the heap and the stack are ready.
    unsafe { stubs::mlcc_run(stack, young_top) };
    0
}

fn check_processor() {
    let [basic, structured, extended] = descriptor().cpu_features.map(|bits| bits as u32);
    *FEATURES.get() = __cpuid(1).ecx;
    // A processor with the basic features that come with the others also has their leaves.
    let fits = *FEATURES.get() & basic == basic
        && (structured == 0 || __cpuid_count(7, 0).ebx & structured == structured)
        && (extended == 0 || __cpuid(0x8000_0001).ecx & extended == extended);
    if !fits {
        os::fatal(
            "this processor lacks instructions that the program was built for; \
             build it with `--target-cpu x86-64`",
        );
    }
}

pub fn has_popcnt() -> bool {
    *FEATURES.get() >> 23 & 1 == 1
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_argv() -> Value {
    Value::int(*ARGV.get() as isize)
}
