//! Bytes to tokens. A whole file is cut at once; a fault becomes a token of its own, so that the
//! parser reports whichever error comes first and an editor can carry on past it.

mod letter;
mod number;
mod text;
mod token;

pub(crate) use token::{Infix, Tok, Token};

use crate::ast::Constant;
use crate::encoding::UTF8_MARK;
use crate::source::LineDirective;
use crate::{Diagnostic, FileId, Span, Symbol};

/// A file's tokens, which end with [`Tok::Eof`], and the tables they point into.
#[derive(Default)]
pub(crate) struct Tokens {
    pub tokens: Vec<Token>,
    pub constants: Vec<Constant>,
    pub errors: Vec<Diagnostic>,
    pub directives: Vec<LineDirective>,
}

pub(crate) fn tokenize(file: FileId, text: &[u8]) -> Tokens {
    let mut lexer = Lexer { file, text, at: 0, output: Tokens::default() };
    lexer.output.tokens.reserve(text.len() / 6);
    if text.starts_with(UTF8_MARK) {
        lexer.at = UTF8_MARK.len();
    }
    if lexer.rest().starts_with(b"#!") {
        lexer.skip_while(|byte| byte != b'\n');
    }
    loop {
        lexer.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | b'\x0C'));
        let start = lexer.at;
        let kind = match lexer.token() {
            Ok(Some(kind)) => kind,
            Ok(None) => continue,
            Err(error) => {
                lexer.output.errors.push(error);
                Tok::Error(lexer.output.errors.len() as u32 - 1)
            }
        };
        lexer.output.tokens.push(Token { kind, start: start as u32, end: lexer.at as u32 });
        if kind == Tok::Eof {
            return lexer.output;
        }
    }
}

/// Whether the last token of `text` is `;;`, outside any string or comment.
pub fn ends_phrase(text: &[u8]) -> bool {
    let tokens = tokenize(Span::NONE.file, text).tokens;
    matches!(tokens.as_slice(), [.., Token { kind: Tok::SemiSemi, .. }, _])
}

/// Whether `word` is reserved, and so must be written `\#word` to be a name.
pub fn is_keyword(word: &str) -> bool {
    Tok::keyword(word).is_some()
}

/// Where each token of `text` lies.
pub fn token_spans(text: &[u8]) -> Vec<std::ops::Range<usize>> {
    let tokens = tokenize(Span::NONE.file, text).tokens;
    tokens[..tokens.len() - 1].iter().map(|token| token.start as usize..token.end as usize).collect()
}

struct Lexer<'a> {
    file: FileId,
    text: &'a [u8],
    at: usize,
    output: Tokens,
}

fn is_operator_byte(byte: u8) -> bool {
    is_dot_operator_byte(byte) || matches!(byte, b'.' | b'<' | b'~')
}

fn is_dot_operator_byte(byte: u8) -> bool {
    b"!$%&*+-/:=>?@^|".contains(&byte)
}

fn is_name_byte(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'\'')
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The byte `ahead` places on, or 0 past the end.
    fn peek(&self, ahead: usize) -> u8 {
        self.text.get(self.at + ahead).copied().unwrap_or(0)
    }

    fn skip_while(&mut self, accept: impl Fn(u8) -> bool) {
        while self.at < self.text.len() && accept(self.text[self.at]) {
            self.at += 1;
        }
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { file: self.file, start: start as u32, end: end as u32 }
    }

    fn error_from(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(start, self.at), message)
    }

    /// The text from `start` to here, which the caller has found to be ASCII.
    fn ascii_from(&self, start: usize) -> &'a str {
        std::str::from_utf8(&self.text[start..self.at]).unwrap_or_default()
    }

    fn constant(&mut self, constant: Constant) -> u32 {
        self.output.constants.push(constant);
        self.output.constants.len() as u32 - 1
    }

    fn sign(&mut self, width: usize, kind: Tok) -> Tok {
        self.at += width;
        kind
    }

    /// The next token, or `None` after a comment or a line directive.
    fn token(&mut self) -> Result<Option<Tok>, Diagnostic> {
        let kind = match self.rest() {
            [] => Tok::Eof,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.word(),
            [b'(', b'*', ..] => return self.comment().map(|()| None),
            [b'(', ..] => self.sign(1, Tok::LParen),
            [b')', ..] => self.sign(1, Tok::RParen),
            [b',', ..] => self.sign(1, Tok::Comma),
            [b';', b';', ..] => self.sign(2, Tok::SemiSemi),
            [b';', ..] => self.sign(1, Tok::Semi),
            [b'0'..=b'9', ..] => self.number()?,
            [b'"', ..] => self.string()?,
            [b'\'', ..] => self.quote()?,
            [b'[', b'|', ..] => self.sign(2, Tok::LArray),
            [b'[', b'<', ..] => self.sign(2, Tok::LBracketLess),
            [b'[', b'>', ..] => self.sign(2, Tok::LBracketGreater),
            [b'[', b'@', b'@', b'@', ..] => self.sign(4, Tok::LFloatingAttribute),
            [b'[', b'@', b'@', ..] => self.sign(3, Tok::LItemAttribute),
            [b'[', b'@', ..] => self.sign(2, Tok::LAttribute),
            [b'[', b'%', b'%', ..] => self.sign(3, Tok::LItemExtension),
            [b'[', b'%', ..] => self.sign(2, Tok::LExtension),
            [b'[', ..] => self.sign(1, Tok::LBracket),
            [b']', ..] => self.sign(1, Tok::RBracket),
            [b'{', b'<', ..] => self.sign(2, Tok::LOverride),
            [b'{', ..] => self.brace()?,
            [b'}', ..] => self.sign(1, Tok::RBrace),
            [b'|', b']', ..] => self.sign(2, Tok::RArray),
            [b'>', b'}', ..] => self.sign(2, Tok::ROverride),
            [b'`', ..] => self.sign(1, Tok::Backquote),
            [b':', b':', ..] => self.sign(2, Tok::ColonColon),
            [b':', b'=', ..] => self.sign(2, Tok::ColonEqual),
            [b':', b'>', ..] => self.sign(2, Tok::ColonGreater),
            [b':', ..] => self.sign(1, Tok::Colon),
            [b'.', b'.', ..] => self.sign(2, Tok::DotDot),
            [b'.', next, ..] if is_dot_operator_byte(*next) => {
                let start = self.at + 1;
                self.skip_while(is_operator_byte);
                Tok::DotOperator(self.ascii_from(start).into())
            }
            [b'.', ..] => self.sign(1, Tok::Dot),
            [b'#', ..] if self.line_directive() => return Ok(None),
            [b'~' | b'?', ..] => self.label()?,
            [first, ..] if is_operator_byte(*first) || *first == b'#' => self.operator(),
            _ if self.starts_name() => self.word(),
            _ => return Err(self.stray_character()),
        };
        Ok(Some(kind))
    }

    fn starts_name(&self) -> bool {
        match self.rest() {
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] | [b'\\', b'#', b'a'..=b'z' | b'_', ..] => true,
            rest => letter::accented(rest).is_some(),
        }
    }

    /// A name or a keyword.
    fn word(&mut self) -> Tok {
        let raw = self.peek(0) == b'\\';
        if raw {
            self.at += 2;
        }
        let start = self.at;
        self.skip_while(is_name_byte);
        if self.peek(0) >= 0x80
            && let Some((name, width)) = letter::name(&self.text[start..])
        {
            self.at = start + width;
            let upper = name.starts_with(char::is_uppercase);
            return if upper { Tok::Upper(Symbol::intern(&name)) } else { Tok::Lower(Symbol::intern(&name)) };
        }
        let word = self.ascii_from(start);
        if self.text[start].is_ascii_uppercase() {
            return Tok::Upper(word.into());
        }
        match Tok::keyword(word).filter(|_| !raw) {
            None => Tok::Lower(word.into()),
            Some(keyword @ (Tok::Let | Tok::And)) if b"$&*+-/<=>@^|".contains(&self.peek(0)) => {
                self.at += 1;
                self.skip_while(is_dot_operator_byte);
                let name = self.ascii_from(start).into();
                if keyword == Tok::Let { Tok::LetOperator(name) } else { Tok::AndOperator(name) }
            }
            Some(keyword) => keyword,
        }
    }

    /// `~name:` or `?name:`, or else an operator that starts as they do.
    fn label(&mut self) -> Result<Tok, Diagnostic> {
        let start = self.at;
        self.at += 1;
        if self.starts_name() {
            let word = self.word();
            if self.peek(0) == b':' {
                self.at += 1;
                return match word {
                    Tok::Lower(name) if self.text[start] == b'~' => Ok(Tok::Label(name)),
                    Tok::Lower(name) => Ok(Tok::OptionalLabel(name)),
                    Tok::Upper(_) => Err(self.error_from(start, "a label cannot start with a capital")),
                    _ => Err(self.error_from(start, "a keyword cannot be a label")),
                };
            }
        }
        self.at = start;
        Ok(self.operator())
    }

    fn operator(&mut self) -> Tok {
        let (start, first) = (self.at, self.peek(0));
        let takes_hash = matches!(first, b'!' | b'~' | b'?' | b'#');
        self.skip_while(|byte| is_operator_byte(byte) || (takes_hash && byte == b'#'));
        let text = self.ascii_from(start);
        let class = match text.as_bytes() {
            b"=" => return Tok::Equal,
            b"->" => return Tok::Arrow,
            b"|" => return Tok::Bar,
            b"*" => return Tok::Star,
            b"+" => return Tok::Plus,
            b"-" => return Tok::Minus,
            b"+." => return Tok::PlusDot,
            b"-." => return Tok::MinusDot,
            b"+=" => return Tok::PlusEqual,
            b"<" => return Tok::Less,
            b">" => return Tok::Greater,
            b"<-" => return Tok::LeftArrow,
            b"!" => return Tok::Bang,
            b"~" => return Tok::Tilde,
            b"?" => return Tok::Question,
            b"#" => return Tok::Hash,
            b"%" => return Tok::Percent,
            b"&" => return Tok::Ampersand,
            b"||" => Infix::Or,
            b"&&" => Infix::And,
            b"!=" => Infix::Comparison,
            [b'!' | b'~' | b'?', ..] => return Tok::Prefix(text.into()),
            [b'#', ..] => return Tok::HashOperator(text.into()),
            [b'@' | b'^', ..] => Infix::Concatenation,
            [b'+' | b'-', ..] => Infix::Sum,
            [b'*', b'*', ..] => Infix::Power,
            [b'*' | b'/' | b'%', ..] => Infix::Product,
            _ => Infix::Comparison,
        };
        Tok::Infix(class, text.into())
    }

    /// Takes `# 12 "file"` if it is here, at the start of a line.
    fn line_directive(&mut self) -> bool {
        if self.at > 0 && self.text[self.at - 1] != b'\n' {
            return false;
        }
        let start = self.at;
        let is_blank = |byte| byte == b' ' || byte == b'\t';
        self.at += 1;
        self.skip_while(is_blank);
        let digits = self.at;
        self.skip_while(|byte| byte.is_ascii_digit());
        let line = self.ascii_from(digits).parse();
        self.skip_while(is_blank);
        if let (Ok(line), b'"') = (line, self.peek(0)) {
            self.at += 1;
            let name = self.at;
            self.skip_while(|byte| byte != b'"' && byte != b'\n');
            if self.peek(0) == b'"' {
                let file = String::from_utf8_lossy(&self.text[name..self.at]).into_owned();
                self.skip_while(|byte| byte != b'\n');
                self.output.directives.push(LineDirective { offset: self.at as u32 + 1, line, file });
                return true;
            }
        }
        self.at = start;
        false
    }

    fn stray_character(&mut self) -> Diagnostic {
        let (start, byte) = (self.at, self.peek(0));
        let character = letter::first_char(self.rest());
        self.at += character.map_or(1, char::len_utf8);
        letter::explain_stray(self.span(start, self.at), character, byte)
    }
}
