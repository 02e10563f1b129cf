//! Tokens to syntax trees, by recursive descent with precedence climbing. This file holds the
//! entry points, the token cursor, the nesting limit and the wording of errors.

mod attribute;
mod binding;
mod class;
mod class_type;
mod declaration;
mod expr;
mod item;
mod module;
mod name;
mod pattern;
mod recovery;
mod simple_expr;
mod types;

use crate::ast::{Constant, Expr, Located, Phrase, Signature, Structure};
use crate::lexer::{self, Tok, Token};
use crate::{Diagnostic, FileId, SourceMap, Span};

/// How deep a syntax tree may be. Later phases recurse over it, and rely on this bound.
pub const NESTING_LIMIT: u32 = 50_000;

type Result<T> = std::result::Result<T, Diagnostic>;

/// Parses an `.ml` file, stopping at the first error.
pub fn parse_implementation(sources: &SourceMap, file: FileId) -> Result<Structure> {
    Parser::new(sources, file).whole(Parser::structure, "a definition")
}

/// Parses an `.mli` file, stopping at the first error.
pub fn parse_interface(sources: &SourceMap, file: FileId) -> Result<Signature> {
    Parser::new(sources, file).whole(Parser::signature, "a declaration")
}

/// Parses a file that is one expression, with or without `;;`.
pub fn parse_expression(sources: &SourceMap, file: FileId) -> Result<Expr> {
    let expression = |parser: &mut Parser| {
        let expr = parser.sequence()?;
        parser.eat(Tok::SemiSemi);
        Ok(expr)
    };
    Parser::new(sources, file).whole(expression, "the end of the expression")
}

/// Parses the input of a toplevel: definitions and directives, separated by `;;`.
pub fn parse_phrases(sources: &SourceMap, file: FileId) -> Result<Vec<Phrase>> {
    Parser::new(sources, file).whole(Parser::phrases, "a definition")
}

/// Parses an `.ml` file, leaving out the items that have errors. A broken `let f` still defines
/// `f`, as `assert false`.
pub fn parse_implementation_recovering(sources: &SourceMap, file: FileId) -> (Structure, Vec<Diagnostic>) {
    Parser::new(sources, file).whole_recovering(Parser::structure)
}

/// Parses an `.mli` file, leaving out the items that have errors.
pub fn parse_interface_recovering(sources: &SourceMap, file: FileId) -> (Signature, Vec<Diagnostic>) {
    Parser::new(sources, file).whole_recovering(Parser::signature)
}

struct Parser<'a> {
    file: FileId,
    text: &'a [u8],
    tokens: Vec<Token>,
    constants: Vec<Constant>,
    lexical_errors: Vec<Diagnostic>,
    at: usize,
    /// The number of enclosing calls to [`Parser::nested`].
    depth: u32,
    /// The depth of the deepest node built by the innermost of those calls.
    peak: u32,
    /// The errors passed over, when recovering.
    recovered: Option<Vec<Diagnostic>>,
}

impl<'a> Parser<'a> {
    fn new(sources: &'a SourceMap, file: FileId) -> Parser<'a> {
        let source = sources.file(file);
        let lexer::Tokens { tokens, constants, errors, directives } = lexer::tokenize(file, source.text());
        source.directives.get_or_init(|| directives);
        let text = source.text();
        Parser {
            file,
            text,
            tokens,
            constants,
            lexical_errors: errors,
            at: 0,
            depth: 0,
            peak: 0,
            recovered: None,
        }
    }

    fn whole<T>(mut self, parse: impl FnOnce(&mut Self) -> Result<T>, expected: &str) -> Result<T> {
        let result = parse(&mut self).and_then(|tree| match self.peek() {
            Tok::Eof => Ok(tree),
            _ => Err(self.expected(expected)),
        });
        result.map_err(|error| self.binary_file().unwrap_or(error))
    }

    /// The real cause of any syntax error in a file that is not text.
    fn binary_file(&self) -> Option<Diagnostic> {
        let head = &self.text[..self.text.len().min(8192)];
        let is_control = |byte: u8| byte < 9 || (14..27).contains(&byte);
        let controls = head.iter().filter(|&&byte| is_control(byte)).count();
        if controls * 100 <= head.len() || self.lexical_errors.is_empty() {
            return None;
        }
        let span = Span { file: self.file, start: 0, end: 0 };
        let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        Some(if zeros(0).min(zeros(1)) == 0 && zeros(0).max(zeros(1)) * 3 > head.len() {
            Diagnostic::error(span, "this file looks like UTF-16 without a byte-order mark")
                .with_help("save it as UTF-8")
        } else if controls > 1 || head.contains(&0) {
            Diagnostic::error(span, "this is a binary file, not OCaml source")
        } else {
            return None;
        })
    }

    fn peek(&self) -> Tok {
        self.tokens[self.at].kind
    }

    fn peek_at(&self, ahead: usize) -> Tok {
        self.tokens.get(self.at + ahead).map_or(Tok::Eof, |token| token.kind)
    }

    fn is(&self, kind: Tok) -> bool {
        self.peek() == kind
    }

    /// The span of the next token.
    fn here(&self) -> Span {
        let token = &self.tokens[self.at];
        Span { file: self.file, start: token.start, end: token.end }
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        let end = self.at.checked_sub(1).map_or(0, |last| self.tokens[last].end);
        Span { end: end.max(start.start), ..start }
    }

    fn located<T>(&self, value: T, start: Span) -> Located<T> {
        Located { value, span: self.since(start) }
    }

    /// Takes the next token, unless it is the last.
    fn bump(&mut self) -> Span {
        let span = self.here();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    fn eat(&mut self, kind: Tok) -> bool {
        let found = self.is(kind);
        if found {
            self.bump();
        }
        found
    }

    fn expect(&mut self, kind: Tok) -> Result<Span> {
        if self.is(kind) { Ok(self.bump()) } else { Err(self.expected_token(kind)) }
    }

    /// Takes the `closer` that answers the token at `opener`.
    fn close(&mut self, closer: Tok, opener: Span) -> Result<()> {
        if self.eat(closer) {
            return Ok(());
        }
        let error = self.expected_token(closer);
        if matches!(self.peek(), Tok::Error(_)) {
            return Err(error);
        }
        let (opening, closing) = (self.source(opener), closer.spelling().unwrap_or_default());
        let remark = match closer {
            Tok::In | Tok::Then | Tok::With | Tok::Do => format!("this `{opening}` has no `{closing}`"),
            _ => format!("this `{opening}` is not closed"),
        };
        Err(error.with_related(opener, remark))
    }

    /// `parse`, if `introducer` comes first.
    fn after<T>(&mut self, introducer: Tok, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        if self.eat(introducer) { parse(self).map(Some) } else { Ok(None) }
    }

    /// One or more of `parse`.
    fn separated<T>(
        &mut self,
        separator: Tok,
        mut parse: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = vec![parse(self)?];
        while self.eat(separator) {
            items.push(parse(self)?);
        }
        Ok(items)
    }

    /// Any number of `parse`, separated and perhaps ended by `;`, and then `closer`.
    fn delimited<T>(
        &mut self,
        opener: Span,
        closer: Tok,
        mut parse: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is(closer) && !self.is(Tok::Eof) && !self.is(Tok::SemiSemi) {
            items.push(parse(self)?);
            if !self.eat(Tok::Semi) {
                break;
            }
        }
        self.close(closer, opener)?;
        Ok(items)
    }

    /// Runs `parse` one level down. Every cycle in the grammar passes through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= NESTING_LIMIT {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let outer_peak = std::mem::replace(&mut self.peak, self.depth);
        let result = parse(self);
        self.peak = self.peak.max(outer_peak);
        self.depth -= 1;
        result
    }

    /// Records that what was just parsed becomes the child of a new node, as `a + b` does in
    /// `a + b + c`: the tree grows deeper although the parser does not.
    fn deepen(&mut self) -> Result<()> {
        self.peak += 1;
        if self.peak > NESTING_LIMIT { Err(self.too_deep()) } else { Ok(()) }
    }

    #[cold]
    fn too_deep(&self) -> Diagnostic {
        Diagnostic::error(
            self.here(),
            format!("nesting more than {NESTING_LIMIT} levels deep is not supported"),
        )
        .with_help("split this into several top-level definitions")
    }

    fn source(&self, span: Span) -> std::borrow::Cow<'a, str> {
        String::from_utf8_lossy(&self.text[span.range()])
    }

    #[cold]
    fn expected_token(&self, kind: Tok) -> Diagnostic {
        self.expected(&format!("`{}`", kind.spelling().unwrap_or_default()))
    }

    /// The error for the next token, which is not `what`.
    #[cold]
    fn expected(&self, what: &str) -> Diagnostic {
        let mut span = self.here();
        let found = match self.peek() {
            Tok::Error(index) => return self.lexical_errors[index as usize].clone(),
            Tok::Eof => {
                span = self.since(Span { start: 0, ..span });
                span.start = span.end;
                "the end of the file".to_owned()
            }
            Tok::Constant(index) if matches!(self.constants[index as usize], Constant::String(_)) => {
                "a string".to_owned()
            }
            Tok::QuotedExtension { .. } => "an extension node".to_owned(),
            _ if lexer::is_keyword(&self.source(span)) && !self.is(Tok::Underscore) => {
                format!("the keyword `{}`", self.source(span))
            }
            _ => format!("`{}`", self.source(span)),
        };
        let error = Diagnostic::error(span, format!("syntax error: expected {what}, found {found}"));
        match self.likely_slip() {
            Some(help) => error.with_help(help),
            None => error,
        }
    }

    /// Advice for an unexpected token that usually has one cause.
    fn likely_slip(&self) -> Option<&'static str> {
        let previous = self.at.checked_sub(1).map(|last| self.tokens[last].kind);
        Some(match (previous, self.peek()) {
            (Some(Tok::Semi), Tok::Else) => "remove the `;` before `else`",
            (_, Tok::Else) => "if the `then` branch is a sequence, put it between `begin` and `end`",
            (Some(Tok::Star), Tok::RParen) => "this `*)` closes no comment",
            (_, Tok::Effect) => "`effect` is a keyword since OCaml 5.3; as a name, write `\\#effect`",
            (_, Tok::LeftArrow) => "`<-` sets a field or an element; a reference is set with `:=`",
            (None | Some(Tok::SemiSemi), Tok::Hash) => "directives such as `#use` work only in `mlcc repl`",
            (_, Tok::Quote) => "a string is written between `\"`, and a character literal holds one byte",
            _ => return None,
        })
    }
}
