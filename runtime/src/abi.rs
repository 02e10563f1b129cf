//! The address space of a compiled program, and the tables and requests that its code and the runtime share.
//!
//! Everything that generated code names lies at a fixed address below 2 GiB, so that the allocation limit,
//! the test for a young object and every static object are immediate operands. The nursery is lowest: a
//! pointer is young exactly if it is below [`YOUNG_END`].

/// The nursery ends here, and starts lower or higher as the collector resizes it. It is above any place
/// where Linux may start the C heap, and below valgrind.
pub const NURSERY_END: usize = 0x5400_0000;
/// How many bytes may be allocated after one check that the allocation pointer is below [`NURSERY_END`].
pub const ALLOCATION_BUDGET: usize = 32 << 10;
pub const YOUNG_END: usize = NURSERY_END + ALLOCATION_BUDGET;
/// The words that generated code and the runtime share. The gap lets a loop that fills an object overshoot.
pub const SHARED: usize = YOUNG_END + 4096;
/// Holds the address of the innermost [`handler`] record.
pub const HANDLER: usize = SHARED;
/// Holds the address of the field that [`symbol::REMEMBER`] is asked about.
pub const BARRIER_FIELD: usize = SHARED + 8;
/// Holds the callee's closure when the arguments leave no register for it.
pub const CLOSURE_ARGUMENT: usize = SHARED + 16;
/// The arguments and results that find no register, each at its position; also those of a [`Request`].
pub const ARGUMENTS: usize = SHARED + 24;
pub const MAX_ARGUMENTS: usize = 1 << 16;
/// One word for each global variable, the roots first.
pub const GLOBALS: usize = ARGUMENTS + 8 * MAX_ARGUMENTS;
/// The runtime copies [`symbol::DATA`] here. It opens with the [`Descriptor`].
pub const DATA: usize = 0x7000_0000;
pub const MAX_DATA_SIZE: usize = 0x1000_0000;

/// How many integer arguments go in registers.
pub const ARGUMENT_REGISTERS: usize = 6;

/// The offsets in the record that a frame links to [`HANDLER`] while it handles exceptions.
pub mod handler {
    pub const PREVIOUS: i32 = 0;
    pub const CODE: i32 = 8;
    pub const FRAME_POINTER: i32 = 16;
    pub const STACK_POINTER: i32 = 24;
    pub const SIZE: u32 = 32;
}

/// The symbols by which the program and the runtime know each other.
pub mod symbol {
    /// The program's entry function.
    pub const ENTRY: &str = "mlcc_entry";
    /// The static objects and the tables.
    pub const DATA: &str = "mlcc_data";
    /// Page boundaries around the generated code.
    pub const CODE_START: &str = "mlcc_code_start";
    pub const CODE_END: &str = "mlcc_code_end";
    /// Empties the nursery. Like the next two, it takes no arguments and keeps every register.
    pub const COLLECT: &str = "mlcc_collect";
    /// Serves the [`super::Request`] in [`super::ARGUMENTS`], and may collect.
    pub const REQUEST: &str = "mlcc_request";
    /// Precedes the store of a young pointer into an old field.
    pub const REMEMBER: &str = "mlcc_remember";
    /// Takes the exception.
    pub const RAISE: &str = "mlcc_raise";
    /// The same, and records a backtrace.
    pub const RAISE_TRACED: &str = "mlcc_raise_traced";
    /// The tables of the code of partial applications that hold one to five arguments. Entry `m - 1` is for
    /// those that wait for `m` more; the sixth is for six or more.
    pub const PARTIAL: [&str; 5] =
        ["mlcc_partial_1", "mlcc_partial_2", "mlcc_partial_3", "mlcc_partial_4", "mlcc_partial_5"];
}

/// Work that may collect. The request is the first word of [`ARGUMENTS`], and its operands follow. The
/// result replaces the request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Request {
    /// `header length element`: an array. The header's own length is ignored, here and below.
    Make,
    /// `header length array start`
    Sub,
    /// `length`: a string.
    Bytes,
    ObjField,
    ObjDup,
    ObjBlock,
    CanAllocate,
    Collect,
    GcCounter,
}

/// A [`Request::CanAllocate`] for fewer bytes than this need not be made.
pub const ALWAYS_ALLOCATABLE: usize = 1 << 20;

/// What the runtime needs to know of a program. Each pair is a start and an end address.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Descriptor {
    /// Of all the data, in bytes.
    pub size: u64,
    /// The bits that CPUID must report in ECX of leaf 1, EBX of leaf 7 and ECX of leaf 0x8000_0001.
    pub cpu_features: [u64; 3],
    /// The static objects that could come to hold a pointer into the heap.
    pub statics: [u64; 2],
    /// The global variables that hold values.
    pub roots: [u64; 2],
    pub globals_end: u64,
    pub stack_overflow: u64,
    /// The address of the table of [`crate::layout::MixedLayout`]s.
    pub layouts: u64,
    /// [`Site`]s whose data is a frame map: in 32-bit numbers, the bytes from the stack pointer to the
    /// return address, the first slot and the length of a range of roots, then the count and the slots of the
    /// other roots. Slot `n` is `n` words above the stack pointer. Every call is here.
    pub frames: [u64; 2],
    /// [`Site`]s whose data is a description for backtraces that ends with a zero byte.
    pub call_sites: [u64; 2],
}

impl Descriptor {
    /// The words in their order in memory.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        let head = [self.size].into_iter().chain(self.cpu_features).chain(self.statics).chain(self.roots);
        head.chain([self.globals_end, self.stack_overflow, self.layouts])
            .chain(self.frames)
            .chain(self.call_sites)
    }
}

/// An entry of a table that is sorted by return address.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Site {
    /// From [`symbol::CODE_START`].
    pub offset: u32,
    /// An address.
    pub data: u32,
}
