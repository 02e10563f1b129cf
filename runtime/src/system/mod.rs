//! The runtime proper. It has one thread, and never calls back into the program.

mod allocate;
mod backtrace;
mod barrier;
mod compare;
mod frames;
mod hash;
mod heap;
mod major;
mod memory;
mod minor;
mod os;
mod overflow;
mod partial;
mod program;
mod reflect;
mod start;
mod stubs;
mod value;

#[cfg(standalone)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    os::fatal("the runtime failed; this is a bug in mlcc")
}
