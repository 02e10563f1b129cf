//! The syntax of format strings. Like OCaml without `-strict-formats`, it drops flags that mean
//! nothing for their conversion. `CamlinternalFormatParser` reads the same syntax at run time.

use super::{Term, constant, wrap};

const LEFT: i64 = 1;
const ZEROS: i64 = 2;
const PLUS: i64 = 4;
const SPACE: i64 = 8;
const ALTERNATE: i64 = 16;
const ABSENT: i64 = -1;
pub const STAR: i64 = -2;
const MAX_STRING_LENGTH: i64 = (1 << 57) - 9;
/// Each level of `%(...%)` doubles the size of the types inside it.
const MAX_NESTING: usize = 10;

pub enum Item<'a> {
    Text(&'a [u8]),
    /// A `directive`, and the text that stands for it outside `Format`.
    Directive(Term, &'a [u8]),
    Conversion(Spec<'a>),
    Skipped(Spec<'a>),
    Flush,
}

pub struct Spec<'a> {
    pub operand: Operand<'a>,
    pub letter: u8,
    pub flags: i64,
    pub width: i64,
    pub precision: i64,
}

pub enum Operand<'a> {
    Char,
    String,
    Int,
    Int32,
    Int64,
    Nativeint,
    Float,
    Bool,
    Printer,
    Action,
    Reader,
    Set([u8; 32]),
    Format(Vec<Item<'a>>),
    Substitution(Vec<Item<'a>>),
}

impl Spec<'_> {
    /// Whether this prints what `%d`, `%s` or `%c` does.
    pub fn is_bare(&self) -> bool {
        b"disc".contains(&self.letter) && (self.flags, self.width, self.precision) == (0, ABSENT, ABSENT)
    }

    /// Drops what the conversion ignores.
    fn normalize(&mut self) {
        match self.operand {
            Operand::Int | Operand::Int32 | Operand::Int64 | Operand::Nativeint => {
                if b"NlnL".contains(&self.letter) {
                    (self.flags, self.width, self.precision) = (0, ABSENT, ABSENT);
                }
                if self.precision != ABSENT {
                    self.flags &= !ZEROS;
                }
                if self.flags & (PLUS | SPACE) != 0 && b"diu".contains(&self.letter) {
                    self.flags &= !ALTERNATE;
                }
            }
            Operand::Float => {}
            Operand::String | Operand::Bool => (self.flags, self.precision) = (self.flags & LEFT, ABSENT),
            Operand::Char if self.letter == b'c' => (self.flags, self.precision) = (0, ABSENT),
            Operand::Set(_) | Operand::Format(_) | Operand::Substitution(_) => {
                (self.flags, self.precision) = (0, ABSENT);
            }
            _ => (self.flags, self.width, self.precision) = (0, ABSENT, ABSENT),
        }
    }
}

pub fn parse(text: &[u8]) -> Result<Vec<Item<'_>>, String> {
    let mut parser = Parser { text, at: 0, depth: 0 };
    parser.items(None).map_err(|reason| format!("invalid format \"{}\": {reason}", text.escape_ascii()))
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn next(&mut self) -> Result<u8, String> {
        let byte = self
            .peek()
            .ok_or_else(|| format!("at character number {}, unexpected end of format", self.at))?;
        self.at += 1;
        Ok(byte)
    }

    /// The items up to the end of the text, or up to `%` and `closer`.
    fn items(&mut self, closer: Option<u8>) -> Result<Vec<Item<'a>>, String> {
        let mut items = Vec::new();
        while let Some(byte) = self.peek() {
            let start = self.at;
            self.at += 1;
            match byte {
                b'%' if closer.is_some_and(|closer| self.eat(closer)) => return Ok(items),
                b'%' => items.extend(self.conversion(start)?),
                b'@' => self.directive(start, &mut items)?,
                _ => {
                    while self.peek().is_some_and(|byte| byte != b'%' && byte != b'@') {
                        self.at += 1;
                    }
                    items.push(Item::Text(&self.text[start..self.at]));
                }
            }
        }
        match closer.map(char::from) {
            Some(closer) => {
                Err(format!("unclosed sub-format, expected \"%{closer}\" at character number {}", self.at))
            }
            None => Ok(items),
        }
    }

    fn natural(&mut self) -> Result<Option<i64>, String> {
        let mut value = None;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            self.at += 1;
            let next = value.unwrap_or(0) * 10 + i64::from(digit - b'0');
            if next > MAX_STRING_LENGTH {
                return Err(format!("integer {next} is greater than the limit {MAX_STRING_LENGTH}"));
            }
            value = Some(next);
        }
        Ok(value)
    }

    /// The flags, the width and the precision.
    fn modifiers(&mut self) -> Result<(i64, i64, i64), String> {
        let mut flags = 0;
        while let Some(bit) = self.peek().and_then(|byte| b"-0+ #".iter().position(|&flag| flag == byte)) {
            flags |= 1 << bit;
            self.at += 1;
        }
        let mut width = if self.eat(b'*') { STAR } else { self.natural()?.unwrap_or(ABSENT) };
        if width == ABSENT && flags & (ZEROS | LEFT) == ZEROS {
            width = 0;
        }
        let precision = if !self.eat(b'.') {
            ABSENT
        } else if self.eat(b'*') {
            STAR
        } else {
            if !self.eat(b'+') && self.eat(b'-') && width == ABSENT {
                flags |= LEFT;
            }
            self.natural()?.unwrap_or(0)
        };
        Ok((flags, width, precision))
    }

    fn conversion(&mut self, start: usize) -> Result<Option<Item<'a>>, String> {
        let skipped = self.eat(b'_');
        let (flags, width, precision) = self.modifiers()?;
        let mut letter = self.next()?;
        let written = &self.text[start..self.at];
        let operand = match letter {
            b',' => return Ok(None),
            b'!' => return Ok(Some(Item::Flush)),
            b'%' | b'@' => return Ok(Some(Item::Text(&self.text[self.at - 1..self.at]))),
            b'l' | b'n' | b'L' if self.peek().is_some_and(|byte| b"dixXou".contains(&byte)) => {
                match std::mem::replace(&mut letter, self.next()?) {
                    b'l' => Operand::Int32,
                    b'n' => Operand::Nativeint,
                    _ => Operand::Int64,
                }
            }
            _ => self.operand(start, letter)?,
        };
        // A string has no precision, so there it is another way to write the width.
        let is_text = matches!(operand, Operand::String | Operand::Bool);
        let width = if is_text && width == ABSENT { precision } else { width };
        let mut spec = Spec { operand, letter, flags, width, precision };
        spec.normalize();
        let starred =
            spec.width == STAR || (spec.precision == STAR && matches!(spec.operand, Operand::Float));
        let (flag, with) = match letter {
            b'a' | b't' if skipped => ('_', letter),
            _ if starred && skipped => ('*', b'_'),
            b'c' | b'[' | b'{' | b'(' if starred => ('*', letter),
            _ if skipped => return Ok(Some(Item::Skipped(Spec { flags: spec.flags & !LEFT, ..spec }))),
            _ => return Ok(Some(Item::Conversion(spec))),
        };
        Err(format!(
            "at character number {start}, '{flag}' is incompatible with '{}' in sub-format \"{}\"",
            char::from(with),
            written.escape_ascii()
        ))
    }

    fn operand(&mut self, start: usize, letter: u8) -> Result<Operand<'a>, String> {
        let (position, shown) = (self.at - 1, letter.escape_ascii());
        Ok(match letter {
            b'c' | b'C' => Operand::Char,
            b's' | b'S' => Operand::String,
            b'd' | b'i' | b'x' | b'X' | b'o' | b'u' | b'N' | b'l' | b'n' | b'L' => Operand::Int,
            b'f' | b'e' | b'E' | b'g' | b'G' | b'F' | b'h' | b'H' => Operand::Float,
            b'b' | b'B' => Operand::Bool,
            b'a' => Operand::Printer,
            b't' => Operand::Action,
            b'r' => Operand::Reader,
            b'[' => Operand::Set(self.set()?),
            b'{' => Operand::Format(self.nested(b'}')?),
            b'(' => Operand::Substitution(self.nested(b')')?),
            b'-' | b'+' | b'#' | b' ' | b'_' => {
                return Err(format!(
                    "at character number {start}, flag '{shown}' is only allowed after the '%', \
                     before padding and precision"
                ));
            }
            _ => return Err(format!("at character number {position}, invalid conversion \"%{shown}\"")),
        })
    }

    fn nested(&mut self, closer: u8) -> Result<Vec<Item<'a>>, String> {
        if self.depth == MAX_NESTING {
            return Err(format!("more than {MAX_NESTING} nested sub-formats are not supported"));
        }
        self.depth += 1;
        let items = self.items(Some(closer));
        self.depth -= 1;
        items
    }

    fn set(&mut self) -> Result<[u8; 32], String> {
        let mut bits = [0u8; 32];
        let mut add = |low: u8, high: u8| (low..=high).for_each(|c| bits[usize::from(c / 8)] |= 1 << (c % 8));
        let lone_percent =
            |at| format!("'%' alone is not accepted in character sets, use %% instead at position {at}.");
        let negated = self.eat(b'^');
        // A character that may yet turn out to start a range.
        let mut pending = Some(self.next()?);
        loop {
            match (pending.take(), self.next()?) {
                (last, b']') => {
                    last.into_iter().for_each(|c| add(c, c));
                    break;
                }
                (None, b'-') => add(b'-', b'-'),
                (None, c) => pending = Some(c),
                (Some(low), b'-') if self.peek() == Some(b']') => {
                    [low, b'-'].into_iter().for_each(|c| add(c, c))
                }
                (Some(low), b'-') => match self.next()? {
                    b'%' => match self.next()? {
                        high @ (b'%' | b'@') => add(low, high),
                        _ => return Err(lone_percent(self.at - 2)),
                    },
                    high => add(low, high),
                },
                (Some(b'%'), c @ (b'%' | b'@')) => add(c, c),
                (Some(b'%'), _) => return Err(lone_percent(self.at - 1)),
                (Some(last), c) => {
                    add(last, last);
                    pending = Some(c);
                }
            }
        }
        Ok(if negated { bits.map(|byte| !byte) } else { bits })
    }

    fn directive(&mut self, start: usize, items: &mut Vec<Item<'a>>) -> Result<(), String> {
        let rest = &self.text[self.at..];
        if rest.is_empty() || (rest[0] == b'%' && !rest.starts_with(b"%%")) {
            items.push(Item::Text(b"@"));
            return Ok(());
        }
        let pair = |a, b| Term::Construct("Break", vec![Term::Int(a), Term::Int(b)]);
        let directive = match self.next()? {
            opener @ (b'[' | b'{') => return self.opening(start, opener == b'[', items),
            b'%' => {
                self.at += 1;
                items.push(Item::Directive(wrap("Escaped", Term::Char(b'%')), b"@%"));
                return Ok(());
            }
            b']' => constant("Close_box"),
            b'}' => constant("Close_tag"),
            b',' => pair(0, 0),
            b' ' => pair(1, 0),
            b';' => match self.attempt(|parser| parser.eat(b'<').then(|| parser.integers(2))?) {
                Some(numbers) => pair(numbers[0], numbers.get(1).copied().unwrap_or(0)),
                None => pair(1, 0),
            },
            b'?' => constant("Print_flush"),
            b'\n' => constant("Force_newline"),
            b'.' => constant("Print_newline"),
            b'@' => wrap("Escaped", Term::Char(b'@')),
            b'<' => match self.attempt(|parser| parser.integers(1)) {
                Some(numbers) => wrap("Size", Term::Int(numbers[0])),
                None => wrap("Indication", Term::Char(b'<')),
            },
            other => wrap("Indication", Term::Char(other)),
        };
        items.push(Item::Directive(directive, &self.text[start..self.at]));
        Ok(())
    }

    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let start = self.at;
        let result = parse(self);
        if result.is_none() {
            self.at = start;
        }
        result
    }

    /// Between one and `most` integers, and the `>` after them.
    fn integers(&mut self, most: usize) -> Option<Vec<i64>> {
        let mut numbers = Vec::new();
        loop {
            while self.eat(b' ') {}
            if !numbers.is_empty() && self.eat(b'>') {
                return (numbers.len() <= most).then_some(numbers);
            }
            let sign = if self.eat(b'-') { -1 } else { 1 };
            numbers.push(sign * self.natural().ok()??);
        }
    }

    /// What follows `@[` or `@{`. A description that has conversions, or that is not a plain box, is
    /// left to run time.
    fn opening(&mut self, start: usize, is_box: bool, items: &mut Vec<Item<'a>>) -> Result<(), String> {
        let rest = &self.text[self.at..];
        let length =
            rest.iter().position(|&byte| byte == b'>').filter(|_| rest[0] == b'<').map_or(0, |i| i + 1);
        let description = if length == 0 { &[] } else { &rest[1..length - 1] };
        let known = match is_box {
            _ if description.iter().any(|byte| b"%@".contains(byte)) => None,
            true => box_description(description),
            false => Some(wrap("Open_tag", Term::String(description.to_vec()))),
        };
        let end = self.at + length;
        if let Some(directive) = known {
            items.push(Item::Directive(directive, &self.text[start..end]));
        } else {
            items.push(Item::Directive(constant("Begin_description"), &self.text[start..self.at]));
            items.extend(Parser { text: &self.text[..end], ..*self }.items(None)?);
            items.push(Item::Directive(constant(if is_box { "End_box" } else { "End_tag" }), b""));
        }
        self.at = end;
        Ok(())
    }
}

fn box_description(description: &[u8]) -> Option<Term> {
    let description = std::str::from_utf8(description).ok()?.trim_matches(' ');
    let (name, indent) = description.split_at(description.bytes().take_while(u8::is_ascii_lowercase).count());
    let kind = match name {
        "" | "b" => "Structural",
        "h" => "Horizontal",
        "v" => "Vertical",
        "hv" => "Consistent",
        "hov" => "Packing",
        _ => return None,
    };
    let indent: i32 = match indent.trim_start_matches(' ') {
        "" => 0,
        digits if digits.starts_with('+') => return None,
        digits => digits.parse().ok()?,
    };
    Some(Term::Construct("Open_box", vec![constant(kind), Term::Int(indent.into())]))
}
