//! Carrying on after a syntax error, for editors. The broken item is dropped, and parsing resumes
//! at the next line that starts an item and is indented no further.

use super::expr::expr;
use super::name::builtin;
use super::pattern::variable_pattern;
use super::{Parser, Result};
use crate::ast::{ExprKind, Located, StructureItem, StructureItemKind, ValueBinding};
use crate::lexer::Tok;
use crate::{Diagnostic, Span};

/// After this many errors the rest of the file is given up, which bounds the time spent reparsing.
const MOST_ERRORS: usize = 50;

impl Parser<'_> {
    pub(super) fn whole_recovering<T>(
        mut self,
        items: fn(&mut Self) -> Result<Vec<T>>,
    ) -> (Vec<T>, Vec<Diagnostic>) {
        if let Some(error) = self.binary_file() {
            return (Vec::new(), vec![error]);
        }
        self.recovered = Some(Vec::new());
        let result = items(&mut self);
        let mut errors = self.recovered.unwrap_or_default();
        let items = result.unwrap_or_else(|error| {
            errors.push(error);
            Vec::new()
        });
        (items, errors)
    }

    /// Whether, in recovery, this token starts no item and yet does not end the list of items.
    pub(super) fn at_debris(&self) -> bool {
        self.recovered.is_some() && !self.is(Tok::Eof) && (self.depth == 0 || !self.is(Tok::End))
    }

    /// Takes the `end` of a structure or signature. In recovery, the end of the file will do.
    pub(super) fn close_items(&mut self, opener: Span) -> Result<()> {
        self.close(Tok::End, opener).or_else(|error| self.note(error))
    }

    fn note(&mut self, error: Diagnostic) -> Result<()> {
        let Some(errors) = &mut self.recovered else { return Err(error) };
        if errors.len() < MOST_ERRORS && errors.iter().all(|earlier| earlier.span != error.span) {
            errors.push(error);
        }
        Ok(())
    }

    /// Records `error`, met in the item whose first token is `first`, and moves past that item.
    pub(super) fn recover(&mut self, error: Diagnostic, first: usize) -> Result<()> {
        self.note(error)?;
        if self.recovered.as_ref().is_some_and(|errors| errors.len() >= MOST_ERRORS) {
            self.at = self.tokens.len() - 1;
            return Ok(());
        }
        let margin = self.indentation(first);
        let failed_at = std::mem::replace(&mut self.at, first);
        self.bump();
        while !self.is(Tok::Eof) && !self.is(Tok::SemiSemi) {
            let ends = self.is(Tok::End) && self.depth > 0;
            if self.starts_line() {
                let indentation = self.indentation(self.at);
                if (self.at_item() && indentation <= margin) || (ends && indentation < margin) {
                    break;
                }
            } else if ends && self.at == failed_at {
                break;
            }
            self.bump();
        }
        Ok(())
    }

    fn starts_line(&self) -> bool {
        self.text[self.tokens[self.at - 1].end as usize..self.tokens[self.at].start as usize].contains(&b'\n')
    }

    /// How far the line that holds a token is indented.
    fn indentation(&self, token: usize) -> usize {
        let before = &self.text[..self.tokens[token].start as usize];
        let line = before.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        before[line..].iter().take_while(|byte| byte.is_ascii_whitespace()).count()
    }

    /// `let f = assert false` in place of a broken definition of `f`, so that its uses still check.
    pub(super) fn placeholder(&self, first: usize) -> Option<StructureItem> {
        let mut tokens = self.tokens[first..].iter().filter(|token| token.kind != Tok::Rec);
        let (keyword, name) = (tokens.next()?, tokens.next()?);
        let (Tok::Let, Tok::Lower(value)) = (keyword.kind, name.kind) else { return None };
        let name = Located { value, span: Span { file: self.file, start: name.start, end: name.end } };
        let span = Span { start: keyword.start, ..name.span };
        let nowhere = Span { start: span.end, ..span };
        let falsehood = expr(ExprKind::Construct(builtin("false", nowhere), None), nowhere);
        let expr = expr(ExprKind::Assert(Box::new(falsehood)), nowhere);
        let binding = ValueBinding {
            pattern: variable_pattern(name),
            constraint: None,
            expr,
            attributes: Vec::new(),
            span,
        };
        Some(StructureItem {
            kind: StructureItemKind::Value { recursive: false, bindings: vec![binding] },
            span,
        })
    }
}
