//! The program's stack, and the guard that turns its overflow into an exception.
//!
//! A fault in generated code raises at once. The runtime and the C library cannot be abandoned half way, so
//! a fault there opens a reserve for them to finish in, and takes away the right to run generated code: the
//! second fault, when they return, raises.

use core::ffi::c_int;
use core::ops::Range;

use super::memory::{Global, read, write};
use super::os;
use super::program::{code, descriptor};
use super::stubs::mlcc_raise;
use crate::abi::{HANDLER, handler};

/// OCaml's default limit.
const MAX_STACK: usize = 1 << 30;
const SIGNAL_STACK: usize = 64 << 10;
/// The size of the guard, and of the reserve above it. Larger frames probe the stack as they grow.
const GUARD: usize = 256 << 10;

const SIGSEGV: c_int = 11;

struct Layout {
    guard: usize,
    top: usize,
    reserve_is_open: bool,
}

static STACK: Global<Layout> = Global::new(Layout { guard: 0, top: 0, reserve_is_open: false });

/// `struct sigaction`
#[repr(C)]
struct Action {
    handler: Option<extern "C" fn(c_int, &[usize; 3], &mut Context)>,
    mask: [u64; 16],
    flags: c_int,
    restorer: usize,
}

/// The start of `ucontext_t`.
#[repr(C)]
struct Context {
    before: [usize; 13],
    rdi: usize,
    between: [usize; 6],
    rsp: usize,
    rip: usize,
}

unsafe extern "C" {
    fn sigaction(signal: c_int, action: &Action, old: *mut Action) -> c_int;
    fn sigaltstack(stack: &[usize; 3], old: *mut [usize; 3]) -> c_int;
}

fn set_handler(handler: Option<extern "C" fn(c_int, &[usize; 3], &mut Context)>) {
    const WITH_CONTEXT_ON_OWN_STACK: c_int = 0x0800_0004;
    let action = Action { handler, mask: [0; 16], flags: WITH_CONTEXT_ON_OWN_STACK, restorer: 0 };
    // SAFETY: `Action` is glibc's structure, and the handler has the signature that the flags promise.
    unsafe { sigaction(SIGSEGV, &action, core::ptr::null_mut()) };
}

/// Maps the stack, and gives its top.
pub fn start(address_space: usize) -> usize {
    let size =
        (address_space / 4).clamp(os::HUGE_PAGE, MAX_STACK) / os::PAGE * os::PAGE + SIGNAL_STACK + 2 * GUARD;
    let bottom = os::map(size).unwrap_or_else(|| os::out_of_memory());
    let (guard, top) = (bottom + SIGNAL_STACK, bottom + size);
    os::protect(guard, 2 * GUARD, os::NO_ACCESS);
    os::prefer_huge_pages(guard + 2 * GUARD, top - os::HUGE_PAGE - (guard + 2 * GUARD));
    *STACK.get() = Layout { guard, top, reserve_is_open: false };
    // SAFETY: the three words are `stack_t`, and describe memory that has no other use.
    unsafe { sigaltstack(&[bottom, 0, SIGNAL_STACK], core::ptr::null_mut()) };
    set_handler(Some(on_fault));
    top
}

/// How many bytes of stack are in use above a frame.
pub fn depth(frame: usize) -> usize {
    STACK.get().top - frame
}

extern "C" fn on_fault(_: c_int, info: &[usize; 3], context: &mut Context) {
    let stack = STACK.get();
    let reserve = stack.guard + GUARD..stack.guard + 2 * GUARD;
    let overflowed = (stack.guard..reserve.end).contains(&info[2]);
    let protect = |pages: &Range<usize>, access| os::protect(pages.start, pages.len(), access);
    if code().contains(&context.rip) && (overflowed || stack.reserve_is_open) {
        if core::mem::take(&mut stack.reserve_is_open) {
            protect(&reserve, os::NO_ACCESS);
            protect(&code(), os::READ_EXECUTE);
            // The runtime was raising another exception, and has already unwound to its handler.
            if context.rip == read(read::<usize>(HANDLER) + handler::CODE as usize) {
                return;
            }
        }
        raise_overflow(context);
    } else if reserve.contains(&info[2]) {
        stack.reserve_is_open = true;
        protect(&reserve, os::READ_WRITE);
        protect(&code(), os::READ);
    } else if overflowed {
        os::fatal("stack overflow in C code");
    } else {
        set_handler(None);
    }
}

fn raise_overflow(context: &mut Context) {
    // A frame's own handler can be entered only from the call that it was set for.
    let innermost: usize = read(HANDLER);
    if read::<usize>(innermost + handler::STACK_POINTER as usize) == context.rsp {
        write(HANDLER, read::<usize>(innermost + handler::PREVIOUS as usize));
    }
    context.rdi = descriptor().stack_overflow as usize;
    context.rip = (mlcc_raise as *const ()).addr();
    super::backtrace::forget();
}
