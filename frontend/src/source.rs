//! Source files, byte ranges in them, and their translation to lines and columns.

use std::borrow::Cow;
use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

/// A file of a [`SourceMap`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// The bytes `start..end` of a file.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of something that no source mentions, such as a predefined type.
    pub const NONE: Span = Span { file: FileId(u32::MAX), start: 0, end: 0 };

    pub fn is_none(self) -> bool {
        self.file == Span::NONE.file
    }

    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl Default for Span {
    fn default() -> Span {
        Span::NONE
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}..{}", self.start, self.end)
    }
}

/// A place as OCaml reports it, after line directives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position<'a> {
    pub file: &'a str,
    /// Counted from 1.
    pub line: u32,
    /// In bytes, counted from 0.
    pub column: u32,
}

/// `# 12 "lexer.mll"`: the line that starts at `offset` is line `line` of `file`.
#[derive(Clone, Debug)]
pub(crate) struct LineDirective {
    pub offset: u32,
    pub line: u32,
    pub file: String,
}

/// A file's name and bytes, which need not be UTF-8.
#[derive(Debug)]
pub struct SourceFile {
    name: String,
    text: Cow<'static, [u8]>,
    line_starts: OnceLock<Vec<u32>>,
    /// Set by the lexer, which alone can tell a directive from the inside of a string.
    pub(crate) directives: OnceLock<Vec<LineDirective>>,
}

impl SourceFile {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// The offset of each line.
    pub fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let breaks = self.text.iter().enumerate().filter(|(_, byte)| **byte == b'\n');
            std::iter::once(0).chain(breaks.map(|(at, _)| at as u32 + 1)).collect()
        })
    }

    /// The line that holds `offset`, counted from 0 and ignoring directives.
    pub fn line_index(&self, offset: u32) -> usize {
        self.line_starts().partition_point(|&start| start <= offset) - 1
    }

    pub fn position(&self, offset: u32) -> Position<'_> {
        let index = self.line_index(offset);
        let column = offset - self.line_starts()[index];
        let directives = self.directives.get().map_or(&[][..], Vec::as_slice);
        match directives[..directives.partition_point(|directive| directive.offset <= offset)].last() {
            Some(directive) => {
                let below = (index - self.line_index(directive.offset)) as u32;
                Position { file: &directive.file, line: directive.line.saturating_add(below), column }
            }
            None => Position { file: &self.name, line: index as u32 + 1, column },
        }
    }
}

/// Every file of a compilation. Files are only ever added, through a shared reference, so that a
/// loader can add one while the checker holds the map.
#[derive(Debug)]
pub struct SourceMap {
    /// Shelf `n` has room for `2^n` files.
    shelves: [OnceLock<Box<[OnceLock<SourceFile>]>>; 32],
    count: AtomicU32,
}

impl Default for SourceMap {
    fn default() -> SourceMap {
        SourceMap { shelves: std::array::from_fn(|_| OnceLock::new()), count: 0.into() }
    }
}

impl SourceMap {
    pub fn new() -> SourceMap {
        SourceMap::default()
    }

    pub fn add(&self, name: impl Into<String>, text: impl Into<Cow<'static, [u8]>>) -> FileId {
        let id = FileId(self.count.fetch_add(1, Ordering::Relaxed));
        self.slot(id).get_or_init(|| SourceFile {
            name: name.into(),
            text: text.into(),
            line_starts: OnceLock::new(),
            directives: OnceLock::new(),
        });
        id
    }

    fn slot(&self, id: FileId) -> &OnceLock<SourceFile> {
        let shelf = (id.0 + 1).ilog2();
        let slots = self.shelves[shelf as usize]
            .get_or_init(|| (0..1usize << shelf).map(|_| OnceLock::new()).collect());
        &slots[(id.0 + 1 - (1 << shelf)) as usize]
    }

    /// # Panics
    /// If `id` comes from another map, or from [`Span::NONE`].
    pub fn file(&self, id: FileId) -> &SourceFile {
        assert!(id != Span::NONE.file, "a span without a place has no file");
        self.slot(id).get().expect("the file belongs to this source map")
    }

    /// The files, in the order they were added.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        (0..self.count.load(Ordering::Relaxed)).filter_map(|index| self.slot(FileId(index)).get())
    }

    /// Where `span` starts.
    pub fn start(&self, span: Span) -> Position<'_> {
        self.position(span, span.start)
    }

    /// Just after the last byte of `span`.
    pub fn end(&self, span: Span) -> Position<'_> {
        self.position(span, span.end)
    }

    fn position(&self, span: Span, offset: u32) -> Position<'_> {
        if span.is_none() {
            return Position { file: "_none_", line: 1, column: 0 };
        }
        self.file(span.file).position(offset)
    }

    /// The text of `span`, with bytes that are not UTF-8 replaced.
    pub fn snippet(&self, span: Span) -> Cow<'_, str> {
        if span.is_none() {
            return Cow::Borrowed("");
        }
        String::from_utf8_lossy(&self.file(span.file).text()[span.range()])
    }
}
