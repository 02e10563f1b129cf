//! The layout of values and objects.
//!
//! The integer `n` is the word `2n`. A pointer is the address of an object's header plus one. The header
//! is one word, followed by one word for each field or by the bytes of a string:
//!
//! | Bytes | Content |
//! |---|---|
//! | 0-3 | the length as an integer, so that a header is even and a forwarding pointer is odd |
//! | 4 | the tag |
//! | 5 | a block's packing, or a closure's arity |
//! | 6-7 | the layout, which tells the kind of each field |
//!
//! A string is padded with one to eight zero bytes. A closure's first field is the address of its code,
//! which is even and so passes for an integer.

/// From a pointer to the header, and to the length in it.
pub const HEADER_OFFSET: i32 = -1;
/// From a pointer to the tag's byte.
pub const TAG_OFFSET: i32 = 3;
/// From a pointer to the byte with the packing or the arity.
pub const PACKING_OFFSET: i32 = 4;
/// From a pointer to the first field or byte.
pub const FIELDS_OFFSET: i32 = 7;

/// The most fields or bytes in an object.
pub const MAX_LENGTH: usize = (1 << 31) - 1;
/// An array has tag 0 like a tuple, and this packing.
pub const ARRAY_PACKING: u8 = u8::MAX;
pub const MAX_ARITY: usize = u8::MAX as usize;

/// The tags above those of constructors. They are OCaml's, except for bigarrays and the two boxes of
/// integers.
pub mod tag {
    pub const LAZY: u8 = 246;
    pub const CLOSURE: u8 = 247;
    pub const OBJECT: u8 = 248;
    pub const BIGARRAY: u8 = 249;
    pub const BOXED_WORD: u8 = 251;
    pub const STRING: u8 = 252;
    pub const BOXED_FLOAT: u8 = 253;
    pub const FLOAT_ARRAY: u8 = 254;
    pub const NATIVE: u8 = 255;
}

/// The kinds of an object's fields. From [`Layout::FIRST_MIXED`] on, it indexes the program's
/// [`MixedLayout`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Layout(pub u16);

impl Layout {
    pub const VALUES: Layout = Layout(0);
    /// Values that are never pointers.
    pub const INTS: Layout = Layout(1);
    pub const FLOATS: Layout = Layout(2);
    pub const WORDS: Layout = Layout(3);
    pub const BYTES: Layout = Layout(4);
    pub const FIRST_MIXED: Layout = Layout(5);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum FieldKind {
    Value,
    Float,
    Word,
}

/// The layout of blocks with fields of several kinds.
#[repr(C)]
pub struct MixedLayout {
    /// A bit for each of the first 64 fields that is a value.
    pub values: u64,
    /// The address of one [`FieldKind`] for each field.
    pub kinds: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Header(pub u64);

impl Header {
    pub const fn new(length: usize, tag: u8, packing: u8, layout: Layout) -> Header {
        Header((length as u64) << 1 | (tag as u64) << 32 | (packing as u64) << 40 | (layout.0 as u64) << 48)
    }

    pub const fn array(length: usize, layout: Layout) -> Header {
        Header::new(length, 0, ARRAY_PACKING, layout)
    }

    pub const fn string(length: usize) -> Header {
        Header::new(length, tag::STRING, 0, Layout::BYTES)
    }

    /// In fields, or in bytes for a string.
    pub const fn length(self) -> usize {
        (self.0 as u32 >> 1) as usize
    }

    pub const fn with_length(self, length: usize) -> Header {
        Header(self.0 >> 32 << 32 | (length as u64) << 1)
    }

    pub const fn is_array(self) -> bool {
        self.tag() == 0 && (self.0 >> 40) as u8 == ARRAY_PACKING
    }

    pub const fn tag(self) -> u8 {
        (self.0 >> 32) as u8
    }

    pub const fn layout(self) -> Layout {
        Layout((self.0 >> 48) as u16)
    }

    /// The size of the whole object in bytes, a multiple of eight.
    pub const fn size(self) -> usize {
        if self.layout().0 == Layout::BYTES.0 { (self.length() + 16) & !7 } else { self.length() * 8 + 8 }
    }
}
