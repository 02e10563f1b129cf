//! The text that a span stands for in the user's eyes. Under a line directive that is the `.mll`
//! or `.mly` file, not the code generated from it.

use std::borrow::Cow;
use std::ops::Range;

use mlcc_frontend::{FileId, SourceMap, Span};

pub(super) struct Place<'a> {
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    /// The marked bytes of `text`.
    pub range: Range<usize>,
    text: Cow<'a, [u8]>,
    /// Which text this is: a source, and how far directives have shifted its lines. `None` for an
    /// original, which its name identifies.
    identity: Option<(FileId, isize)>,
}

/// The whole lines around some places of one text.
pub(super) struct Excerpt {
    pub text: String,
    pub offset: usize,
    pub first_line: usize,
}

fn line_start(text: &[u8], offset: usize) -> usize {
    text[..offset].iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1)
}

fn line_end(text: &[u8], offset: usize) -> usize {
    text[offset..].iter().position(|&byte| byte == b'\n').map_or(text.len(), |at| offset + at)
}

fn count_lines(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}

/// `bytes` as a string of the same length: each byte that is not UTF-8 becomes `?`.
fn printable(bytes: &[u8]) -> String {
    bytes.utf8_chunks().map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len())).collect()
}

fn column(text: &[u8], offset: usize) -> usize {
    printable(&text[line_start(text, offset)..offset]).chars().count() + 1
}

/// The offset of a line and a column in bytes, kept within that line.
fn offset_of(text: &[u8], line: u32, column: u32) -> Option<usize> {
    let mut start = 0;
    for _ in 1..line {
        start = Some(line_end(text, start) + 1).filter(|&next| next <= text.len())?;
    }
    Some((start + column as usize).min(line_end(text, start)))
}

/// The start of the UTF-8 character that `offset` falls in.
fn character_start(text: &[u8], offset: usize) -> usize {
    let holds = |start: &usize| {
        let chunk = text[*start..text.len().min(start + 4)].utf8_chunks().next();
        chunk
            .and_then(|chunk| chunk.valid().chars().next())
            .is_some_and(|first| start + first.len_utf8() > offset)
    };
    (offset.saturating_sub(3)..offset).find(holds).unwrap_or(offset)
}

impl<'a> Place<'a> {
    pub fn of(span: Span, sources: &'a SourceMap) -> Option<Place<'a>> {
        if span.is_none() {
            return None;
        }
        let (source, start, end) = (sources.file(span.file), sources.start(span), sources.end(span));
        let original = || {
            let readable = start.file != source.name() && std::path::Path::new(start.file).is_file();
            let text = mlcc_frontend::decode(readable.then(|| std::fs::read(start.file))?.ok()?).ok()?;
            let from = offset_of(&text, start.line, start.column)?;
            let to =
                offset_of(&text, end.line, end.column).filter(|&to| end.file == start.file && to >= from);
            let range = from..to.unwrap_or_else(|| line_end(&text, from));
            Some((Cow::Owned(text), range, None))
        };
        let shift = start.line as isize - source.line_index(span.start) as isize;
        let (text, range, identity) =
            original().unwrap_or((Cow::Borrowed(source.text()), span.range(), Some((span.file, shift))));
        let range = character_start(&text, range.start)..character_start(&text, range.end.max(range.start));
        let (line, column) = (start.line as usize, column(&text, range.start));
        Some(Place { file: start.file.to_owned(), line, column, range, text, identity })
    }

    /// The line and column just after the place.
    pub fn end(&self) -> (usize, usize) {
        (self.line + count_lines(&self.text[self.range.clone()]), column(&self.text, self.range.end))
    }

    pub fn shares_text(&self, other: &Place<'_>) -> bool {
        self.file == other.file && self.identity == other.identity
    }

    /// Whether this marks a whole file that is not fit to show.
    pub fn is_binary(&self) -> bool {
        self.range == (0..0) && self.text.iter().take(8192).any(|&byte| byte < b'\t')
    }

    /// The lines that hold `places`, which share this one's text.
    pub fn excerpt<'b>(&self, places: impl Iterator<Item = &'b Place<'b>>) -> Excerpt {
        let (mut first, mut end) = ((self.range.start, self.line), self.range.end);
        for place in places {
            first = first.min((place.range.start, place.line));
            end = end.max(place.range.end);
        }
        let offset = line_start(&self.text, first.0);
        let end = (line_end(&self.text, end) + 1).min(self.text.len());
        Excerpt { text: printable(&self.text[offset..end]), offset, first_line: first.1 }
    }
}
