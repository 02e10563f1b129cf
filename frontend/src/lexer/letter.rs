//! Characters beyond ASCII: the Latin-9 letters that OCaml allows in names, and the look-alikes
//! that word processors put in place of quotes, spaces and dashes.

use super::is_name_byte;
use crate::{Diagnostic, Span};

/// Each combining mark, the letters it may follow, and what they then become.
const COMPOSITIONS: [(char, &str, &str); 8] = [
    ('\u{300}', "AEIOUaeiou", "ÀÈÌÒÙàèìòù"),
    ('\u{301}', "AEIOUYaeiouy", "ÁÉÍÓÚÝáéíóúý"),
    ('\u{302}', "AEIOUaeiou", "ÂÊÎÔÛâêîôû"),
    ('\u{303}', "ANOano", "ÃÑÕãñõ"),
    ('\u{308}', "AEIOUYaeiouy", "ÄËÏÖÜŸäëïöüÿ"),
    ('\u{30A}', "Aa", "Åå"),
    ('\u{30C}', "SZsz", "ŠŽšž"),
    ('\u{327}', "Cc", "Çç"),
];

pub(super) fn first_char(bytes: &[u8]) -> Option<char> {
    bytes[..bytes.len().min(4)].utf8_chunks().next()?.valid().chars().next()
}

/// The letter beyond ASCII that `bytes` start with.
pub(super) fn accented(bytes: &[u8]) -> Option<char> {
    first_char(bytes).filter(|&letter| {
        matches!(letter, 'À'..='ÿ' if letter != '×' && letter != '÷') || "ŠšŽžŒœŸẞ".contains(letter)
    })
}

/// The name that `bytes` start with, in composed form, and how many bytes it takes.
pub(super) fn name(bytes: &[u8]) -> Option<(String, usize)> {
    let (mut name, mut width) = (String::new(), 0);
    while let Some(next) = first_char(&bytes[width..]) {
        if is_name_byte(bytes[width]) || accented(&bytes[width..]).is_some() {
            name.push(next);
        } else if let Some(composed) = name.chars().next_back().and_then(|base| compose(base, next)) {
            name.pop();
            name.push(composed);
        } else {
            break;
        }
        width += next.len_utf8();
    }
    (!name.is_ascii()).then_some((name, width))
}

fn compose(base: char, mark: char) -> Option<char> {
    let (_, bases, composed) = COMPOSITIONS.iter().find(|entry| entry.0 == mark)?;
    composed.chars().nth(bases.find(base)?)
}

/// The error for a character that starts no token; `character` is `None` if it is not UTF-8.
pub(super) fn explain_stray(span: Span, character: Option<char>, byte: u8) -> Diagnostic {
    let error = |message: String| Diagnostic::error(span, message);
    let Some(character) = character else {
        return match byte {
            0x91..=0x94 => error(format!("byte 0x{byte:02X} is a typographic quote in Windows-1252"))
                .with_help("write strings between plain `\"`, and characters between plain `'`"),
            0xA0 => error("byte 0xA0 is a non-breaking space in Latin-1".to_owned())
                .with_help("replace it with a plain space"),
            _ => error(format!("byte 0x{byte:02X} is not UTF-8"))
                .with_note("Latin-1 is allowed only in strings and comments")
                .with_help("save the file as UTF-8"),
        };
    };
    let code = format!("U+{:04X}", character as u32);
    match character {
        '“' | '”' | '„' | '«' | '»' | '″' => {
            error(format!("`{character}` ({code}) is a typographic quote"))
                .with_help("write strings between plain `\"`")
        }
        '‘' | '’' | '‚' | '´' | '′' => {
            error(format!("`{character}` ({code}) is a typographic quote"))
                .with_help("write characters and type variables with a plain `'`")
        }
        '\u{A0}' | '\u{2007}' | '\u{202F}' => {
            error(format!("this is a non-breaking space ({code})")).with_help("replace it with a plain space")
        }
        '\u{FEFF}' => {
            error("this is a byte-order mark in the middle of the file".to_owned()).with_help("delete it")
        }
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}' => {
            error(format!("this is an invisible character ({code})")).with_help("delete it")
        }
        '‐'..='―' | '−' => {
            error(format!("`{character}` ({code}) is a typographic dash")).with_help("write a plain `-`")
        }
        '→' => error(format!("`→` ({code}) is not part of OCaml")).with_help("write `->`"),
        _ if character.is_control() => error(format!("this is a control character ({code})"))
            .with_note("the file may be binary, rather than OCaml source"),
        _ if character.is_whitespace() => {
            error(format!("this is a typographic space ({code})")).with_help("replace it with a plain space")
        }
        _ => error(format!("`{character}` ({code}) is allowed only in strings and comments")),
    }
}
