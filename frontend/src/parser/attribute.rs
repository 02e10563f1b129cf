//! Attributes and extension nodes.

use super::{Parser, Result};
use crate::ast::{
    Attribute, Attributes, Expr, ExprKind, Extension, Located, Name, Payload, StructureItem,
    StructureItemKind,
};
use crate::lexer::{self, Tok};
use crate::{Span, Symbol};

/// What may follow a keyword: the `%name` and attributes of `let%name[@inline]`.
#[derive(Default)]
pub(super) struct Decorations {
    pub extension: Option<Name>,
    pub attributes: Attributes,
}

pub(super) fn expression_payload(expr: Expr) -> Payload {
    let span = expr.span;
    Payload::Structure(vec![StructureItem {
        kind: StructureItemKind::Eval(Box::new(expr), Vec::new()),
        span,
    }])
}

impl Decorations {
    pub(super) fn apply(mut self, mut expr: Expr) -> Expr {
        expr.attributes.append(&mut self.attributes);
        let Some(name) = self.extension else { return expr };
        let span = expr.span;
        let kind = ExprKind::Extension(Box::new(Extension { name, payload: expression_payload(expr) }));
        Expr { kind, span, attributes: Vec::new() }
    }
}

impl Parser<'_> {
    pub(super) fn decorations(&mut self) -> Result<Decorations> {
        let extension = self.after(Tok::Percent, Self::attribute_name)?;
        Ok(Decorations { extension, attributes: self.attributes()? })
    }

    /// Any number of `[@...]`.
    pub(super) fn attributes(&mut self) -> Result<Attributes> {
        self.more_attributes(Tok::LAttribute, Vec::new())
    }

    /// Adds any number of `[@@...]` to those that followed an item's keyword.
    pub(super) fn item_attributes(&mut self, leading: Attributes) -> Result<Attributes> {
        self.more_attributes(Tok::LItemAttribute, leading)
    }

    pub(super) fn more_attributes(&mut self, opener: Tok, mut attributes: Attributes) -> Result<Attributes> {
        while self.is(opener) {
            attributes.push(self.attribute()?);
        }
        Ok(attributes)
    }

    /// An attribute with any number of `@`.
    pub(super) fn attribute(&mut self) -> Result<Attribute> {
        let start = self.here();
        let Extension { name, payload } = self.bracketed_payload()?;
        Ok(Attribute { name, payload, span: self.since(start) })
    }

    pub(super) fn at_extension(&self) -> bool {
        matches!(self.peek(), Tok::LExtension | Tok::QuotedExtension { item: false, .. })
    }

    pub(super) fn at_item_extension(&self) -> bool {
        matches!(self.peek(), Tok::LItemExtension | Tok::QuotedExtension { item: true, .. })
    }

    pub(super) fn extension(&mut self) -> Result<Box<Extension>> {
        let Tok::QuotedExtension { name, text, .. } = self.peek() else {
            return self.bracketed_payload().map(Box::new);
        };
        let span = self.bump();
        let kind = ExprKind::Constant(self.constants[text as usize].clone());
        let payload = expression_payload(Expr { kind, span, attributes: Vec::new() });
        Ok(Box::new(Extension { name: Located { value: name, span }, payload }))
    }

    fn bracketed_payload(&mut self) -> Result<Extension> {
        let opener = self.bump();
        let name = self.attribute_name()?;
        let recovered = self.recovered.take();
        let payload = self.nested(Self::payload);
        self.recovered = recovered;
        let payload = payload?;
        self.close(Tok::RBracket, opener)?;
        Ok(Extension { name, payload })
    }

    fn payload(&mut self) -> Result<Payload> {
        if self.eat(Tok::Question) {
            let pattern = Box::new(self.pattern()?);
            return Ok(Payload::Pattern(pattern, self.after(Tok::When, Self::sequence)?.map(Box::new)));
        }
        if !self.eat(Tok::Colon) {
            return self.structure().map(Payload::Structure);
        }
        if self.at_item() || self.is(Tok::RBracket) {
            self.signature().map(Payload::Signature)
        } else {
            Ok(Payload::Type(Box::new(self.core_type()?)))
        }
    }

    /// Names and keywords, joined by dots.
    pub(super) fn attribute_name(&mut self) -> Result<Name> {
        let start = self.here();
        let parts = self.separated(Tok::Dot, Self::attribute_word)?;
        let words: Vec<_> = parts.into_iter().map(|part| self.source(part)).collect();
        Ok(self.located(Symbol::intern(&words.join(".")), start))
    }

    fn attribute_word(&mut self) -> Result<Span> {
        if matches!(self.peek(), Tok::Lower(_) | Tok::Upper(_))
            || lexer::is_keyword(&self.source(self.here()))
        {
            Ok(self.bump())
        } else {
            Err(self.expected("the name of an attribute or extension"))
        }
    }
}
