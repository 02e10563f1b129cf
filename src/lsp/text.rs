//! Between the protocol's positions, which count UTF-16 units, and byte offsets.

use lsp_types::{Position, Range};
use mlcc_frontend::{SourceMap, Span};

/// The offset of a position. One past the end of its line, or of the text, is moved back to that end.
pub fn offset(text: &str, position: Position) -> usize {
    let start: usize = text.split_inclusive('\n').take(position.line as usize).map(str::len).sum();
    let line = text[start..].lines().next().unwrap_or_default();
    let mut units = 0;
    let beyond = line.char_indices().find(|(_, character)| {
        units += character.len_utf16();
        units > position.character as usize
    });
    start + beyond.map_or(line.len(), |(index, _)| index)
}

/// Where a span is in the file itself, whatever its line directives say.
pub fn range(sources: &SourceMap, span: Span) -> Range {
    let file = sources.file(span.file);
    let position = |offset: u32| {
        let line = file.line_index(offset);
        let before = file.text().get(file.line_starts()[line] as usize..offset as usize).unwrap_or_default();
        Position::new(line as u32, String::from_utf8_lossy(before).encode_utf16().count() as u32)
    };
    Range::new(position(span.start), position(span.end))
}

pub fn is_word_part(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '\''
}

/// The word that ends `text`, and the modules that qualify it, outermost first.
pub fn qualified_word(text: &str) -> (Vec<&str>, &str) {
    let last_word = |text: &str| text.trim_end_matches(is_word_part).len();
    let (mut rest, word) = text.split_at(last_word(text));
    let mut modules = Vec::new();
    while let Some(before) = rest.strip_suffix('.') {
        let (before, module) = before.split_at(last_word(before));
        if !module.starts_with(char::is_uppercase) {
            break;
        }
        modules.insert(0, module);
        rest = before;
    }
    (modules, word)
}
