//! Byte-order marks. A file that has none is taken as it is, so Latin-1 strings pass through.

pub(crate) const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Removes a file's byte-order mark, and converts UTF-16 and UTF-32 to UTF-8.
///
/// # Errors
/// With the cause, if the rest of the file contradicts its mark or is too large to have spans.
pub fn decode(mut bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    if bytes.len() > i32::MAX as usize {
        return Err("it is larger than 2 GiB".to_owned());
    }
    match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => {
            if bytes.starts_with(UTF8_MARK) {
                bytes.drain(..UTF8_MARK.len());
            }
            Ok(bytes)
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Vec<u8>, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok).collect();
    text.filter(|_| rest.is_empty()).map(String::into_bytes).ok_or_else(|| contradicted("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Vec<u8>, String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().copied().map(unit).map(char::from_u32).collect();
    text.filter(|_| rest.is_empty()).map(String::into_bytes).ok_or_else(|| contradicted("UTF-32"))
}

fn contradicted(encoding: &str) -> String {
    format!("it starts with a {encoding} byte-order mark, but the rest is not {encoding}")
}
