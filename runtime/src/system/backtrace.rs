//! Records the calls that an exception leaves, in a program built with `-g`.

use core::ffi::{CStr, c_char, c_int};

use super::frames::frames;
use super::memory::{Global, Stack, read};
use super::os;
use super::program::{descriptor, site_data};
use super::value::Value;
use crate::abi::HANDLER;

const MAX_FRAMES: usize = 1024;

/// A return address, and whether the call there was a raise.
static TRACE: Global<Stack<(usize, bool)>> = Global::new(Stack::new());
/// The last exception, and the frame that caught it. It is never followed, and is no root: after a
/// collection, raising it again at worst starts a new trace.
static CAUGHT: Global<(Value, usize)> = Global::new((Value::UNIT, 0));
static RECORDING: Global<bool> = Global::new(false);
static TEXT: Global<Stack<u8>> = Global::new(Stack::new());

pub fn start() {
    let mut settings = os::variable(c"OCAMLRUNPARAM").split(|&byte| byte == b',');
    *RECORDING.get() = settings.any(|setting| setting.starts_with(b"b") && setting != b"b=0");
}

pub fn forget() {
    TRACE.get().truncate(0);
}

/// A handler that raises what it caught continues the trace.
pub extern "C" fn record(exception: Value, frame: usize) {
    if !*RECORDING.get() {
        return;
    }
    let trace = TRACE.get();
    if *CAUGHT.get() != (exception, frame) {
        forget();
    }
    let handler: usize = read(HANDLER);
    for (index, (frame, return_address, map)) in frames(frame).enumerate() {
        if trace.items().len() < MAX_FRAMES {
            trace.push((return_address, index == 0));
        }
        if map.caller(frame) > handler {
            *CAUGHT.get() = (exception, frame);
            break;
        }
    }
}

/// The last trace as a C string, valid until the next call.
#[unsafe(no_mangle)]
extern "C" fn mlcc_backtrace() -> *const u8 {
    let text = TEXT.get();
    text.truncate(0);
    for (index, &(return_address, is_raise)) in TRACE.get().items().iter().enumerate() {
        let Some(site) = site_data(descriptor().call_sites, return_address) else { continue };
        // SAFETY: the compiler ends each description with a zero byte.
        let site = unsafe { CStr::from_ptr(site as *const c_char) }.to_bytes();
        let verb: &[u8] = match is_raise {
            true if index == 0 => b"Raised at ",
            true => b"Re-raised at ",
            false => b"Called from ",
        };
        verb.iter().chain(site).chain(b"\n").for_each(|&byte| text.push(byte));
    }
    text.push(0);
    text.items().as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_backtrace_status() -> c_int {
    (*RECORDING.get()).into()
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_record_backtrace(on: c_int) {
    if core::mem::replace(RECORDING.get(), on != 0) != (on != 0) {
        forget();
    }
}
