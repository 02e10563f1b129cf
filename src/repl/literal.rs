//! Constants in OCaml's syntax.

/// With the fewest digits, of 12, 15 and 18, that give the number back.
pub fn float(x: f64) -> String {
    if !x.is_finite() {
        return if x.is_nan() {
            "nan"
        } else if x > 0.0 {
            "infinity"
        } else {
            "neg_infinity"
        }
        .to_owned();
    }
    let exact = [12, 15].map(|digits| general(x, digits)).into_iter().find(|text| text.parse() == Ok(x));
    let text = exact.unwrap_or_else(|| general(x, 18));
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// C's `%g`.
fn general(x: f64, digits: usize) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    let scientific = format!("{x:.*e}", digits - 1);
    let (mantissa, exponent) = scientific.split_once('e').unwrap_or_default();
    match exponent.parse::<i32>().unwrap_or_default() {
        exponent if (-4..digits as i32).contains(&exponent) => {
            trimmed(&format!("{x:.*}", (digits as i32 - 1 - exponent) as usize))
        }
        exponent => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

fn escape(byte: u8, quote: char) -> String {
    match byte {
        b'\n' => "\\n".to_owned(),
        b'\t' => "\\t".to_owned(),
        b'\r' => "\\r".to_owned(),
        8 => "\\b".to_owned(),
        _ if byte == b'\\' || char::from(byte) == quote => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03}"),
    }
}

pub fn character(byte: u8) -> String {
    format!("'{}'", escape(byte, '\''))
}

/// With `text`, what is valid UTF-8 is left readable.
pub fn string(bytes: &[u8], text: bool) -> String {
    let mut quoted = String::from('"');
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            if text && !c.is_ascii() {
                quoted.push(c);
            } else {
                quoted.extend(c.to_string().bytes().map(|byte| escape(byte, '"')));
            }
        }
        quoted.extend(chunk.invalid().iter().map(|&byte| escape(byte, '"')));
    }
    quoted + "\""
}
