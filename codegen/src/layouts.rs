//! The headers of objects, and the program's table of the layouts that mix kinds.

use mlcc_ir::{Kind, Shape, Tag};
use mlcc_runtime::layout::{FieldKind, Header, Layout, tag};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

type Kinds = SmallVec<[FieldKind; 16]>;

#[derive(Default)]
pub struct Layouts {
    numbers: FxHashMap<Kinds, usize>,
    pub mixed: Vec<Kinds>,
}

/// The layout if the fields are all alike, or else their kinds.
fn classify(fields: impl Iterator<Item = Kind>) -> Result<Layout, Kinds> {
    let field_kind = |kind| match kind {
        Kind::Int | Kind::Value => FieldKind::Value,
        Kind::Float => FieldKind::Float,
        Kind::Word => FieldKind::Word,
    };
    let kinds: Kinds = fields.map(field_kind).collect();
    match kinds.first() {
        Some(first) if kinds.iter().any(|kind| kind != first) => Err(kinds),
        Some(FieldKind::Float) => Ok(Layout::FLOATS),
        Some(FieldKind::Word) => Ok(Layout::WORDS),
        _ => Ok(Layout::VALUES),
    }
}

/// The kinds of a closure's fields: the code, then the captures.
pub fn closure_fields(captures: impl Iterator<Item = Kind>) -> impl Iterator<Item = Kind> {
    [Kind::Int].into_iter().chain(captures)
}

pub fn array_header(element: Kind, length: usize) -> Header {
    let layout = match element {
        Kind::Int => Layout::INTS,
        Kind::Value => Layout::VALUES,
        Kind::Float => Layout::FLOATS,
        Kind::Word => Layout::WORDS,
    };
    Header::array(length, layout)
}

impl Layouts {
    /// Every block and closure must be announced before its header is asked for.
    pub fn announce(&mut self, fields: impl Iterator<Item = Kind>) {
        if let Err(kinds) = classify(fields) {
            self.numbers.entry(kinds).or_insert_with_key(|kinds| {
                self.mixed.push(kinds.clone());
                self.mixed.len() - 1
            });
        }
    }

    pub fn fit_in_headers(&self) -> bool {
        self.mixed.len() <= usize::from(u16::MAX - Layout::FIRST_MIXED.0)
    }

    fn layout(&self, fields: impl Iterator<Item = Kind>) -> Layout {
        classify(fields).unwrap_or_else(|kinds| Layout(Layout::FIRST_MIXED.0 + self.numbers[&kinds] as u16))
    }

    pub fn block_header(&self, shape: Shape, fields: impl ExactSizeIterator<Item = Kind>) -> Header {
        let tag = match shape.tag {
            Tag::Data(number) => number,
            Tag::FloatRecord => tag::FLOAT_ARRAY,
            Tag::Bigarray => tag::BIGARRAY,
            Tag::Object => tag::OBJECT,
            Tag::Lazy => tag::LAZY,
            Tag::BoxedFloat => tag::BOXED_FLOAT,
            Tag::BoxedWord => tag::BOXED_WORD,
            Tag::Native => tag::NATIVE,
        };
        Header::new(fields.len(), tag, shape.packing, self.layout(fields))
    }

    pub fn closure_header(&self, arity: usize, captures: impl ExactSizeIterator<Item = Kind>) -> Header {
        Header::new(1 + captures.len(), tag::CLOSURE, arity as u8, self.layout(closure_fields(captures)))
    }
}
