//! Calls to C, and C's memory.

use std::cell::{Cell, RefCell};
use std::ffi::{CString, OsString, c_char, c_void};
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicI32, AtomicU64, Ordering};

use mlcc_typeck::primitive::{CFunction, CType, Width};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::number::{unboxed, wrap};
use crate::value::{Outcome, Trap, Value};

pub struct Foreign {
    symbols: RefCell<FxHashMap<String, *mut c_void>>,
    argv: Vec<*mut c_char>,
    /// The program's `errno`, kept from whatever the interpreter itself does between two calls.
    errno: Cell<i32>,
}

/// Undoes what Rust does at start-up, so that a program ends as a compiled one does.
pub fn die_on_closed_pipe() {
    // SAFETY: restoring the default action of a signal has no precondition.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
}

/// Makes Ctrl-C end the evaluation that this thread is running, even one that waits for input, with
/// [`crate::Stop::Interrupted`]. The thread must live as long as the process.
pub fn stop_on_interrupt() {
    static THREAD: AtomicU64 = AtomicU64::new(0);
    extern "C" fn handle(signal: i32) {
        crate::machine::INTERRUPT.store(true, Ordering::Relaxed);
        let thread = THREAD.load(Ordering::Relaxed);
        // SAFETY: both functions may be called in a handler, and the thread is alive.
        unsafe {
            if libc::pthread_self() != thread {
                libc::pthread_kill(thread, signal);
            }
        }
    }
    // SAFETY: all zeros is a valid action, which does not restart system calls.
    unsafe {
        THREAD.store(libc::pthread_self(), Ordering::Relaxed);
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handle as *const () as usize;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}

/// The size of the machine's memory, in bytes.
pub fn physical_memory() -> usize {
    // SAFETY: `sysconf` has no precondition.
    let (pages, size) = unsafe { (libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)) };
    usize::try_from(pages.saturating_mul(size)).unwrap_or(usize::MAX)
}

/// The functions that a compiled program finds in its runtime. As in one built without `-g`, recording
/// can be switched on, and backtraces are empty.
fn runtime_function(symbol: &str) -> Option<*mut c_void> {
    static RECORDING: AtomicI32 = AtomicI32::new(0);
    extern "C" fn backtrace() -> *const c_char {
        c"".as_ptr()
    }
    extern "C" fn status() -> i32 {
        RECORDING.load(Ordering::Relaxed)
    }
    extern "C" fn record(on: i32) {
        RECORDING.store(on, Ordering::Relaxed);
    }
    match symbol {
        "mlcc_backtrace" => Some(backtrace as *mut c_void),
        "mlcc_backtrace_status" => Some(status as *mut c_void),
        "mlcc_record_backtrace" => Some(record as *mut c_void),
        _ => None,
    }
}

/// The arguments of a call, sorted as the System V ABI passes them.
#[derive(Default)]
struct Arguments {
    integers: SmallVec<[i64; 6]>,
    floats: SmallVec<[f64; 8]>,
    stack: SmallVec<[i64; 12]>,
}

impl Arguments {
    fn integer(&mut self, n: i64) {
        if self.integers.len() < 6 { self.integers.push(n) } else { self.stack.push(n) }
    }

    fn float(&mut self, x: f64) {
        if self.floats.len() < 8 { self.floats.push(x) } else { self.stack.push(x.to_bits() as i64) }
    }

    /// Fills every register and twelve stack slots: C ignores those it does not declare.
    ///
    /// # Safety
    /// `address` is a function that takes these arguments and returns an `R`, or nothing.
    unsafe fn call<R>(&self, address: *mut c_void) -> R {
        let i = |index| self.integers.get(index).copied().unwrap_or(0i64);
        let f = |index| self.floats.get(index).copied().unwrap_or(0f64);
        let s = |index| self.stack.get(index).copied().unwrap_or(0i64);
        // SAFETY: the caller's promise. Calling it as variadic suits both kinds of function.
        unsafe {
            let function: unsafe extern "C" fn(i64, ...) -> R = std::mem::transmute(address);
            #[rustfmt::skip]
            let result = function(
                i(0usize), i(1), i(2), i(3), i(4), i(5),
                f(0usize), f(1), f(2), f(3), f(4), f(5), f(6), f(7),
                s(0usize), s(1), s(2), s(3), s(4), s(5), s(6), s(7), s(8), s(9), s(10), s(11),
            );
            result
        }
    }
}

impl Foreign {
    pub fn new(arguments: &[OsString]) -> Foreign {
        let strings =
            arguments.iter().map(|text| CString::new(text.as_bytes()).unwrap_or_default().into_raw());
        let argv = strings.chain([std::ptr::null_mut()]).collect();
        Foreign { symbols: RefCell::default(), argv, errno: Cell::new(0) }
    }

    pub fn argv(&self) -> i64 {
        self.argv.as_ptr() as i64
    }

    fn address(&self, symbol: &str) -> Outcome<*mut c_void> {
        if let Some(&address) = self.symbols.borrow().get(symbol) {
            return Ok(address);
        }
        if let Some(address) = runtime_function(symbol) {
            return Ok(address);
        }
        let name = CString::new(symbol).unwrap_or_default();
        // SAFETY: the names are C strings, and libm may be loaded at any time.
        let address = unsafe {
            libc::dlopen(c"libm.so.6".as_ptr(), libc::RTLD_LAZY | libc::RTLD_GLOBAL);
            libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr())
        };
        if address.is_null() {
            let what = format!("interpreting a call to `{symbol}`, which is not in the C library,");
            return Err(Trap::Unsupported(what.into()));
        }
        self.symbols.borrow_mut().insert(symbol.to_owned(), address);
        Ok(address)
    }

    fn with_errno<T>(&self, action: impl FnOnce() -> T) -> T {
        // SAFETY: the address of this thread's `errno` is always valid.
        unsafe {
            *libc::__errno_location() = self.errno.get();
            let result = action();
            self.errno.set(*libc::__errno_location());
            result
        }
    }

    pub fn call(&self, function: &CFunction, values: &[&Value]) -> Outcome<Value> {
        let address = self.address(&function.symbol)?;
        let mut arguments = Arguments::default();
        let mut values = values.iter();
        let mut next = || values.next().ok_or(Trap::Misuse);
        for &param in &function.params {
            let value = next()?;
            match param {
                CType::Void => {}
                CType::Double => arguments.float(value.float()?),
                CType::Bytes | CType::BytesAt => {
                    let start = value.as_bytes()?.0.borrow_mut().as_mut_ptr() as i64;
                    arguments.integer(start + if param == CType::BytesAt { next()?.int()? } else { 0 });
                }
                _ => arguments.integer(unboxed(value)?),
            }
        }
        if arguments.stack.spilled() {
            return Err(Trap::Unsupported("interpreting a C call with this many arguments".into()));
        }
        if function.result == CType::Double {
            // SAFETY: the `external` declares the function's type, and is trusted as it is when compiled.
            return Ok(Value::Float(self.with_errno(|| unsafe { arguments.call(address) })));
        }
        // SAFETY: as above.
        let result: i64 = self.with_errno(|| unsafe { arguments.call(address) });
        Ok(match function.result {
            CType::Int => Value::Int((result as i32).into()),
            CType::Long => Value::Int(wrap(Width::Int, result)),
            CType::Int32 => Value::Int32(result as i32),
            CType::Int64 => Value::Int64(result),
            CType::Native => Value::Native(result),
            _ => Value::UNIT,
        })
    }

    /// Reads C's memory at an address that the program vouches for.
    pub fn peek(&self, address: i64, into: &mut [u8]) {
        // SAFETY: only the library names `%peek`, on addresses that C gave it.
        self.with_errno(|| unsafe { into.as_mut_ptr().copy_from(address as *const u8, into.len()) });
    }

    pub fn poke(&self, address: i64, from: &[u8]) {
        // SAFETY: as for `peek`.
        self.with_errno(|| unsafe { from.as_ptr().copy_to(address as *mut u8, from.len()) });
    }
}
