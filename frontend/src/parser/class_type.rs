//! Class types.

use super::types::ty;
use super::{Parser, Result};
use crate::Span;
use crate::ast::{
    ArgLabel, Attributes, ClassDescription, ClassSignature, ClassType, ClassTypeField, ClassTypeFieldKind,
    ClassTypeKind, TypeKind,
};
use crate::lexer::Tok;

impl Parser<'_> {
    /// `c : t and d : u`, or with `=` as the `binder` the same for class types.
    pub(super) fn class_descriptions(
        &mut self,
        start: Span,
        attributes: Attributes,
        binder: Tok,
    ) -> Result<Vec<ClassDescription>> {
        self.joined_by_and(start, attributes, |parser, start, attributes| {
            parser.class(start, attributes, |parser| {
                parser.expect(binder)?;
                if binder == Tok::Colon { parser.class_type() } else { parser.class_body_type() }
            })
        })
    }

    pub(super) fn class_type(&mut self) -> Result<ClassType> {
        let start = self.here();
        let label = self.arrow_label();
        if label == ArgLabel::None && !self.at_class_parameter() {
            return self.class_body_type();
        }
        let domain = self.tuple_type()?;
        self.expect(Tok::Arrow)?;
        let kind = ClassTypeKind::Arrow(label, Box::new(domain), Box::new(self.nested(Self::class_type)?));
        Ok(ClassType { kind, span: self.since(start), attributes: Vec::new() })
    }

    /// Whether a type and `->` come next. A type and a class type can start alike, so this looks
    /// for an arrow outside all brackets.
    fn at_class_parameter(&self) -> bool {
        let mut open = 0;
        for token in &self.tokens[self.at..] {
            match token.kind {
                Tok::LParen
                | Tok::LBracket
                | Tok::LBracketLess
                | Tok::LBracketGreater
                | Tok::LExtension
                | Tok::LAttribute => open += 1,
                Tok::RParen | Tok::RBracket if open > 0 => open -= 1,
                _ if open > 0 => {}
                Tok::Arrow | Tok::Less => return true,
                Tok::Lower(_)
                | Tok::Upper(_)
                | Tok::Dot
                | Tok::Quote
                | Tok::Underscore
                | Tok::Hash
                | Tok::Star => {}
                _ => break,
            }
        }
        false
    }

    fn class_body_type(&mut self) -> Result<ClassType> {
        self.nested(|parser| {
            let start = parser.here();
            let mut attributes = Vec::new();
            let kind = if parser.eat(Tok::Object) {
                attributes = parser.attributes()?;
                ClassTypeKind::Signature(parser.class_signature(start)?)
            } else if parser.is(Tok::Let) {
                ClassTypeKind::Open(parser.class_open()?, Box::new(parser.class_body_type()?))
            } else if parser.at_extension() {
                ClassTypeKind::Extension(parser.extension()?)
            } else {
                let arguments = parser.class_brackets(Self::core_type)?;
                ClassTypeKind::Constr(parser.type_path()?, arguments)
            };
            Ok(ClassType {
                kind,
                span: parser.since(start),
                attributes: parser.more_attributes(Tok::LAttribute, attributes)?,
            })
        })
    }

    fn class_signature(&mut self, opener: Span) -> Result<Box<ClassSignature>> {
        let parenthesis = self.here();
        let mut this = ty(TypeKind::Any, opener);
        if self.eat(Tok::LParen) {
            this = self.core_type()?;
            self.close(Tok::RParen, parenthesis)?;
        }
        let mut fields = Vec::new();
        while self.at_class_field() {
            fields.push(self.class_type_field()?);
        }
        self.close(Tok::End, opener)?;
        Ok(Box::new(ClassSignature { this, fields }))
    }

    fn class_type_field(&mut self) -> Result<ClassTypeField> {
        let (start, keyword) = (self.here(), self.peek());
        let mut attributes = Vec::new();
        let kind = if keyword == Tok::LFloatingAttribute {
            ClassTypeFieldKind::Attribute(self.attribute()?)
        } else if self.at_item_extension() {
            ClassTypeFieldKind::Extension(*self.extension()?)
        } else {
            self.bump();
            attributes = self.attributes()?;
            self.member_specification(keyword)?
        };
        Ok(ClassTypeField { kind, attributes: self.item_attributes(attributes)?, span: self.since(start) })
    }

    fn member_specification(&mut self, keyword: Tok) -> Result<ClassTypeFieldKind> {
        Ok(match keyword {
            Tok::Inherit => ClassTypeFieldKind::Inherit(self.class_body_type()?),
            Tok::Constraint => {
                self.type_equation().map(|(left, right)| ClassTypeFieldKind::Constraint(left, right))?
            }
            Tok::Val => {
                let (mutable, is_virtual) = self.member_flags(Tok::Mutable);
                let name = self.lower("the name of an instance variable")?;
                self.expect(Tok::Colon)?;
                ClassTypeFieldKind::Value { name, mutable, is_virtual, ty: self.core_type()? }
            }
            _ => {
                let (private, is_virtual) = self.member_flags(Tok::Private);
                let name = self.lower("a method name")?;
                self.expect(Tok::Colon)?;
                ClassTypeFieldKind::Method { name, private, is_virtual, ty: self.poly_type()? }
            }
        })
    }
}
