//! Strings, characters and comments. A comment may hold the other two, and they hide its end.

use super::{Lexer, Tok, is_name_byte, letter};
use crate::ast::Constant;
use crate::{Diagnostic, Symbol};

/// What precedes the text of `{%name delimiter|...|delimiter}`.
struct QuotedOpening<'a> {
    percents: usize,
    name: &'a [u8],
    delimiter: &'a [u8],
}

fn digits_value(digits: &[u8], radix: u32) -> Option<u32> {
    digits.iter().try_fold(0, |value, &digit| Some(value * radix + (digit as char).to_digit(radix)?))
}

/// The code and width of the one-byte escape that follows a backslash. The code may exceed 255.
fn byte_escape(after: &[u8]) -> Option<(u32, usize)> {
    match after {
        [same @ (b'\\' | b'\'' | b'"' | b' '), ..] => Some((u32::from(*same), 1)),
        [b'n', ..] => Some((10, 1)),
        [b't', ..] => Some((9, 1)),
        [b'b', ..] => Some((8, 1)),
        [b'r', ..] => Some((13, 1)),
        [b'x', rest @ ..] => Some((digits_value(rest.get(..2)?, 16)?, 3)),
        [b'o', rest @ ..] => Some((digits_value(rest.get(..3)?, 8)?, 4)),
        _ => Some((digits_value(after.get(..3)?, 10)?, 3)),
    }
}

/// The code and width of the character literal that `bytes` start with.
fn character(bytes: &[u8]) -> Option<(u32, usize)> {
    match bytes {
        [_, b'\r', after @ ..] if after.first() != Some(&b'\'') => {
            let more = after.iter().take_while(|&&byte| byte == b'\r').count();
            after[more..].starts_with(b"\n'").then_some((10, more + 4))
        }
        [_, b'\\', after @ ..] => byte_escape(after)
            .filter(|&(_, width)| after.get(width) == Some(&b'\''))
            .map(|(code, width)| (code, width + 3)),
        [_, byte, b'\'', ..] if *byte != b'\'' => Some((u32::from(*byte), 3)),
        _ => None,
    }
}

impl<'a> Lexer<'a> {
    /// A character literal, or the quote of a type variable.
    pub(super) fn quote(&mut self) -> Result<Tok, Diagnostic> {
        let start = self.at;
        if let Some((code, width)) = character(self.rest()) {
            self.at += width;
            let byte = u8::try_from(code).map_err(|_| self.out_of_range(start, code))?;
            return Ok(Tok::Constant(self.constant(Constant::Char(byte))));
        }
        self.at += 1;
        match letter::first_char(self.rest()) {
            Some('\\') if self.peek(1) != b'#' => {
                self.at = (self.at + 2).min(self.text.len());
                Err(self
                    .error_from(start, "this is not an escape that a character may hold")
                    .with_note("the escapes are \\\\ \\' \\\" \\n \\t \\b \\r, \\ddd, \\xhh and \\oddd"))
            }
            Some('\'') => {
                self.at += 1;
                Err(self
                    .error_from(start, "this character literal is empty")
                    .with_help("a quote is written '\\''"))
            }
            Some(wide) if !wide.is_ascii() && self.peek(wide.len_utf8()) == b'\'' => {
                self.at += wide.len_utf8() + 1;
                let message =
                    format!("`{wide}` takes {} bytes in UTF-8, but a `char` is one byte", wide.len_utf8());
                Err(self.error_from(start, message).with_help(format!("use the string \"{wide}\"")))
            }
            _ => Ok(Tok::Quote),
        }
    }

    fn out_of_range(&self, start: usize, code: u32) -> Diagnostic {
        self.error_from(start, format!("this escape stands for {code}, but a byte is at most 255"))
    }

    pub(super) fn string(&mut self) -> Result<Tok, Diagnostic> {
        let start = self.at;
        self.at += 1;
        let (mut bytes, mut fault) = (Vec::new(), None);
        loop {
            let plain = self.at;
            self.skip_while(|byte| byte != b'"' && byte != b'\\');
            append_without_returns(&mut bytes, &self.text[plain..self.at]);
            match self.rest() {
                [] => return Err(self.unclosed_string(start)),
                [b'"', ..] => break,
                _ => fault = fault.or(self.string_escape(&mut bytes).err()),
            }
        }
        self.at += 1;
        fault.map_or_else(|| Ok(Tok::Constant(self.constant(Constant::String(bytes)))), Err)
    }

    fn string_escape(&mut self, bytes: &mut Vec<u8>) -> Result<(), Diagnostic> {
        let start = self.at;
        self.at += 1;
        let rest = self.rest();
        let returns = rest.iter().take_while(|&&byte| byte == b'\r').count();
        let hex = rest.iter().skip(2).take_while(|byte| byte.is_ascii_hexdigit()).count();
        if let Some((code, width)) = byte_escape(rest) {
            self.at += width;
            bytes.push(u8::try_from(code).map_err(|_| self.out_of_range(start, code))?);
        } else if self.peek(returns) == b'\n' {
            self.at += returns + 1;
            self.skip_while(|byte| byte == b' ' || byte == b'\t');
        } else if rest.starts_with(b"u{") && hex > 0 && self.peek(2 + hex) == b'}' {
            self.at += hex + 3;
            let scalar =
                (hex <= 6).then(|| digits_value(&rest[2..2 + hex], 16)).flatten().and_then(char::from_u32);
            let scalar =
                scalar.ok_or_else(|| self.error_from(start, "this is not a Unicode scalar value"))?;
            bytes.extend_from_slice(scalar.encode_utf8(&mut [0; 4]).as_bytes());
        } else {
            bytes.push(b'\\');
        }
        Ok(())
    }

    fn unclosed(&self, start: usize, width: usize, what: &str, closer: &str) -> Diagnostic {
        Diagnostic::error(self.span(start, start + width), format!("this {what} is not closed"))
            .with_label(format!("the file ends before its `{closer}`"))
    }

    fn unclosed_string(&self, start: usize) -> Diagnostic {
        let (error, quote) = (self.unclosed(start, 1, "string", "\""), "\u{201d}".as_bytes());
        match self.text[start..].windows(quote.len()).position(|bytes| bytes == quote) {
            Some(at) => error.with_related(
                self.span(start + at, start + at + quote.len()),
                "this typographic quote does not close it: use `\"`",
            ),
            None => error,
        }
    }

    /// A quoted string, or a plain `{`.
    pub(super) fn brace(&mut self) -> Result<Tok, Diagnostic> {
        let start = self.at;
        let Some(opening) = self.quoted_opening() else { return Ok(self.sign(1, Tok::LBrace)) };
        let width = self.at - start;
        let Some(text) = self.quoted_text(opening.delimiter) else {
            let closer = format!("|{}}}", String::from_utf8_lossy(opening.delimiter));
            return Err(self.unclosed(start, width, "string", &closer));
        };
        let mut bytes = Vec::new();
        append_without_returns(&mut bytes, text);
        let text = self.constant(Constant::String(bytes));
        if opening.percents == 0 {
            return Ok(Tok::Constant(text));
        }
        let name = Symbol::intern(&String::from_utf8_lossy(opening.name));
        Ok(Tok::QuotedExtension { item: opening.percents == 2, name, text })
    }

    fn quoted_opening(&mut self) -> Option<QuotedOpening<'a>> {
        let start = self.at;
        self.at += 1;
        self.skip_while(|byte| byte == b'%');
        let name_start = self.at;
        let percents = name_start - start - 1;
        if percents > 0 {
            self.skip_while(|byte| is_name_byte(byte) || byte == b'.' || byte >= 0x80);
        }
        let name = &self.text[name_start..self.at];
        if percents > 0 {
            self.skip_while(|byte| byte == b' ' || byte == b'\t');
        }
        let delimiter_start = self.at;
        self.skip_while(|byte| byte.is_ascii_lowercase() || byte == b'_' || byte >= 0x80);
        let delimiter = &self.text[delimiter_start..self.at];
        if self.peek(0) != b'|' || percents > 2 || (percents > 0 && name.is_empty()) {
            self.at = start;
            return None;
        }
        self.at += 1;
        Some(QuotedOpening { percents, name, delimiter })
    }

    fn quoted_text(&mut self, delimiter: &[u8]) -> Option<&'a [u8]> {
        let start = self.at;
        loop {
            self.skip_while(|byte| byte != b'|');
            let end = self.at;
            self.rest().first()?;
            self.at += 1;
            if self.rest().starts_with(delimiter) && self.peek(delimiter.len()) == b'}' {
                self.at += delimiter.len() + 1;
                return Some(&self.text[start..end]);
            }
        }
    }

    pub(super) fn comment(&mut self) -> Result<(), Diagnostic> {
        let outermost = self.at;
        let (mut innermost, mut enclosing) = (outermost, Vec::new());
        self.at += 2;
        loop {
            self.skip_while(|byte| !matches!(byte, b'(' | b'*' | b'"' | b'\'' | b'{'));
            let start = self.at;
            match self.rest() {
                [] => return Err(self.unclosed_comment(innermost)),
                [b'*', b')', ..] => {
                    self.at += 2;
                    let Some(outer) = enclosing.pop() else { return Ok(()) };
                    innermost = outer;
                }
                [b'(', b'*', ..] => {
                    enclosing.push(std::mem::replace(&mut innermost, start));
                    self.at += 2;
                }
                [b'\'', ..] if self.follows_name(outermost) => self.skip_while(is_name_byte),
                [b'\'', b'\'', ..] => self.at += 2,
                rest @ [b'\'', ..] => self.at += character(rest).map_or(1, |(_, width)| width),
                [b'"' | b'{', ..] if !self.skip_string_in_comment() => {
                    let error = Diagnostic::error(
                        self.span(innermost, innermost + 2),
                        "this comment is not closed, because a string in it is not",
                    );
                    return Err(error.with_related(self.span(start, start + 1), "the string starts here"));
                }
                [b'"' | b'{', ..] => {}
                _ => self.at += 1,
            }
        }
    }

    fn unclosed_comment(&self, start: usize) -> Diagnostic {
        let error = self.unclosed(start, 2, "comment", "*)");
        match self.text[start + 2..] {
            [b')' | b'.' | b'*', b')', ..] | [b')', ..] => {
                error.with_help("an operator that starts with `*` needs spaces, as in `( * )`")
            }
            _ => error,
        }
    }

    /// Whether this quote belongs to a name, such as `x'`, that starts after `limit`.
    fn follows_name(&self, limit: usize) -> bool {
        let before = self.text[limit..self.at].iter().rev();
        before.take_while(|&&byte| byte != b'\'' && is_name_byte(byte)).any(|byte| !byte.is_ascii_digit())
    }

    /// Passes over a string, or a lone `{`. False if the string never ends.
    fn skip_string_in_comment(&mut self) -> bool {
        if self.peek(0) == b'{' {
            let Some(opening) = self.quoted_opening() else {
                self.at += 1;
                return true;
            };
            return self.quoted_text(opening.delimiter).is_some();
        }
        self.at += 1;
        loop {
            self.skip_while(|byte| byte != b'"' && byte != b'\\');
            match self.rest() {
                [b'"', ..] => break,
                [_, _, ..] => self.at += 2,
                _ => {
                    self.at = self.text.len();
                    return false;
                }
            }
        }
        self.at += 1;
        true
    }
}

/// A line break in a string is `\n`, however the file was saved.
fn append_without_returns(bytes: &mut Vec<u8>, text: &[u8]) {
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        match line.strip_suffix(b"\r\n") {
            Some(content) => bytes.extend(content.iter().chain(b"\n")),
            None => bytes.extend_from_slice(line),
        }
    }
}
