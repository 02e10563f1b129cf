//! Declarations of types, exceptions and values, which structures and signatures share.

use super::types::ty;
use super::{Parser, Result};
use crate::ast::{
    Attributes, Constant, ConstructorArguments, ConstructorDeclaration, ExtensionConstructor,
    ExtensionConstructorKind, FieldDeclaration, LongIdent, Name, Type, TypeDeclaration, TypeDeclarationKind,
    TypeExtension, TypeKind, TypeParam, ValueDescription, Variance,
};
use crate::lexer::Tok;
use crate::{Diagnostic, Span};

/// What may follow the keyword `type`.
pub(super) enum TypeItem {
    Declarations { recursive: bool, declarations: Vec<TypeDeclaration> },
    Substitutions(Vec<TypeDeclaration>),
    Extension(Box<TypeExtension>),
}

impl Parser<'_> {
    pub(super) fn type_item(&mut self, start: Span, attributes: Attributes) -> Result<TypeItem> {
        let recursive = !self.eat(Tok::Nonrec);
        let params = self.type_params()?;
        if matches!(
            (self.peek(), self.peek_at(1)),
            (Tok::Upper(_), Tok::Dot | Tok::LParen) | (_, Tok::PlusEqual)
        ) && recursive
        {
            return self.type_extension(start, params, attributes).map(TypeItem::Extension);
        }
        let binder =
            if self.peek_at(1) == Tok::ColonEqual && recursive { Tok::ColonEqual } else { Tok::Equal };
        let mut declarations = vec![self.type_declaration(start, params, binder, attributes)?];
        while self.is(Tok::And) {
            let start = self.bump();
            let (attributes, params) = (self.attributes()?, self.type_params()?);
            declarations.push(self.type_declaration(start, params, binder, attributes)?);
        }
        Ok(match binder {
            Tok::Equal => TypeItem::Declarations { recursive, declarations },
            _ => TypeItem::Substitutions(declarations),
        })
    }

    pub(super) fn type_params(&mut self) -> Result<Vec<TypeParam>> {
        let opener = self.here();
        if self.eat(Tok::LParen) {
            let params = self.separated(Tok::Comma, Self::type_param)?;
            self.close(Tok::RParen, opener)?;
            return Ok(params);
        }
        match self.peek() {
            Tok::Quote
            | Tok::Underscore
            | Tok::Plus
            | Tok::Minus
            | Tok::Bang
            | Tok::Prefix(_)
            | Tok::Infix(..) => Ok(vec![self.type_param()?]),
            _ => Ok(Vec::new()),
        }
    }

    pub(super) fn type_param(&mut self) -> Result<TypeParam> {
        let start = self.here();
        let mut marks = String::new();
        while matches!(self.peek(), Tok::Plus | Tok::Minus | Tok::Bang | Tok::Prefix(_) | Tok::Infix(..)) {
            let mark = self.bump();
            marks.push_str(&self.source(mark));
        }
        let variance = match marks.as_str() {
            "" | "!" => Variance::Unspecified,
            "+" | "+!" | "!+" => Variance::Covariant,
            "-" | "-!" | "!-" => Variance::Contravariant,
            _ => {
                return Err(Diagnostic::error(
                    self.since(start),
                    "syntax error: a variance is `+` or `-`, with or without `!`",
                ));
            }
        };
        let start = self.here();
        let kind = if self.eat(Tok::Underscore) {
            TypeKind::Any
        } else {
            TypeKind::Var(self.type_variable()?.value)
        };
        Ok(TypeParam { ty: ty(kind, self.since(start)), variance, injective: marks.contains('!') })
    }

    fn type_declaration(
        &mut self,
        start: Span,
        params: Vec<TypeParam>,
        binder: Tok,
        attributes: Attributes,
    ) -> Result<TypeDeclaration> {
        let name = self.lower("a type name in lower case")?;
        let (mut kind, mut private, mut manifest) = (TypeDeclarationKind::Abstract, false, None);
        if binder == Tok::ColonEqual || self.is(binder) {
            self.expect(binder)?;
            private = self.eat(Tok::Private);
            if !self.at_representation() {
                manifest = Some(self.core_type()?);
            }
            if manifest.is_none() || (!private && self.eat(Tok::Equal)) {
                private = private || self.eat(Tok::Private);
                kind = self.representation()?;
            }
        }
        let constraints = self.type_constraints()?;
        let attributes = self.item_attributes(attributes)?;
        Ok(TypeDeclaration {
            name,
            params,
            constraints,
            kind,
            private,
            manifest,
            attributes,
            span: self.since(start),
        })
    }

    pub(super) fn type_constraints(&mut self) -> Result<Vec<(Type, Type, Span)>> {
        let mut constraints = Vec::new();
        while self.eat(Tok::Constraint) {
            let start = self.here();
            let (left, right) = self.type_equation()?;
            constraints.push((left, right, self.since(start)));
        }
        Ok(constraints)
    }

    pub(super) fn type_equation(&mut self) -> Result<(Type, Type)> {
        let left = self.core_type()?;
        self.expect(Tok::Equal)?;
        Ok((left, self.core_type()?))
    }

    /// Whether constructors, fields or `..` come next, rather than a type.
    fn at_representation(&self) -> bool {
        match (self.peek(), self.peek_at(1)) {
            (Tok::Upper(_), next) => next != Tok::Dot && next != Tok::LParen,
            (Tok::Bar | Tok::LBrace | Tok::DotDot | Tok::True | Tok::False, _)
            | (Tok::LBracket, Tok::RBracket)
            | (Tok::LParen, Tok::RParen | Tok::ColonColon) => true,
            _ => false,
        }
    }

    fn representation(&mut self) -> Result<TypeDeclarationKind> {
        if self.eat(Tok::DotDot) {
            return Ok(TypeDeclarationKind::Open);
        }
        if self.is(Tok::LBrace) {
            return self.field_declarations().map(TypeDeclarationKind::Record);
        }
        let empty = self.eat(Tok::Bar)
            && !self.at_representation()
            && !matches!(self.peek(), Tok::Upper(_) | Tok::Lower(_));
        let constructors =
            if empty { Vec::new() } else { self.separated(Tok::Bar, Self::constructor_declaration)? };
        Ok(TypeDeclarationKind::Variant(constructors))
    }

    fn field_declarations(&mut self) -> Result<Vec<FieldDeclaration>> {
        let opener = self.bump();
        let mut fields = Vec::new();
        loop {
            let start = self.here();
            let mutable = self.eat(Tok::Mutable);
            let name = self.lower("a field name")?;
            self.expect(Tok::Colon)?;
            let ty = self.quantified(Self::bare_type)?;
            let (attributes, span) = (self.attributes()?, self.since(start));
            let more = self.eat(Tok::Semi);
            let attributes = self.more_attributes(Tok::LAttribute, attributes)?;
            fields.push(FieldDeclaration { name, mutable, ty, attributes, span });
            if !more || !matches!(self.peek(), Tok::Mutable | Tok::Lower(_)) {
                self.close(Tok::RBrace, opener)?;
                return Ok(fields);
            }
        }
    }

    fn constructor_declaration(&mut self) -> Result<ConstructorDeclaration> {
        let name = self.constructor_name()?;
        let (variables, arguments, result) = self.constructor_type()?;
        let attributes = self.attributes()?;
        Ok(ConstructorDeclaration {
            name,
            variables,
            arguments,
            result,
            attributes,
            span: self.since(name.span),
        })
    }

    /// What follows a constructor's name: its quantified variables, arguments and result.
    fn constructor_type(&mut self) -> Result<(Vec<Name>, ConstructorArguments, Option<Type>)> {
        let none = ConstructorArguments::Tuple(Vec::new());
        if !self.eat(Tok::Colon) {
            return Ok((Vec::new(), self.after(Tok::Of, Self::constructor_arguments)?.unwrap_or(none), None));
        }
        let variables = self.quantifier()?;
        match self.constructor_arguments()? {
            ConstructorArguments::Tuple(mut types) if types.len() == 1 && !self.is(Tok::Arrow) => {
                Ok((variables, none, types.pop()))
            }
            arguments => {
                self.expect(Tok::Arrow)?;
                Ok((variables, arguments, Some(self.nested(Self::atomic_type)?)))
            }
        }
    }

    fn constructor_arguments(&mut self) -> Result<ConstructorArguments> {
        if self.is(Tok::LBrace) {
            return self.field_declarations().map(ConstructorArguments::Record);
        }
        self.separated(Tok::Star, |parser| parser.nested(Self::atomic_type)).map(ConstructorArguments::Tuple)
    }

    fn type_extension(
        &mut self,
        start: Span,
        params: Vec<TypeParam>,
        attributes: Attributes,
    ) -> Result<Box<TypeExtension>> {
        let name = self.type_path()?;
        if !self.eat(Tok::PlusEqual) {
            let error = self.expected_token(Tok::PlusEqual);
            return Err(match name.value {
                LongIdent::Ident(_) => error,
                _ => error.with_note("a type of another module can be extended, but not defined"),
            });
        }
        let private = self.eat(Tok::Private);
        self.eat(Tok::Bar);
        let constructors = self.separated(Tok::Bar, |parser| parser.extension_constructor(true))?;
        let attributes = self.item_attributes(attributes)?;
        Ok(Box::new(TypeExtension {
            name,
            params,
            constructors,
            private,
            attributes,
            span: self.since(start),
        }))
    }

    pub(super) fn extension_constructor(&mut self, may_rebind: bool) -> Result<ExtensionConstructor> {
        let name = self.constructor_name()?;
        let kind = if may_rebind && self.eat(Tok::Equal) {
            ExtensionConstructorKind::Rebind(self.constructor_path()?)
        } else {
            let (variables, arguments, result) = self.constructor_type()?;
            ExtensionConstructorKind::Declare { variables, arguments, result }
        };
        Ok(ExtensionConstructor { name, kind, attributes: self.attributes()?, span: self.since(name.span) })
    }

    /// What follows the keyword `exception`.
    pub(super) fn exception(
        &mut self,
        start: Span,
        leading: Attributes,
        may_rebind: bool,
    ) -> Result<Box<ExtensionConstructor>> {
        let mut constructor = self.extension_constructor(may_rebind)?;
        constructor.attributes.extend(self.item_attributes(leading)?);
        constructor.span = self.since(start);
        Ok(Box::new(constructor))
    }

    /// What follows `val` or `external`.
    pub(super) fn value_description(
        &mut self,
        start: Span,
        attributes: Attributes,
        external: bool,
    ) -> Result<Box<ValueDescription>> {
        let name = self.value_name()?;
        self.expect(Tok::Colon)?;
        let ty = self.poly_type()?;
        let mut primitive = Vec::new();
        if external {
            self.expect(Tok::Equal)?;
            while let Tok::Constant(index) = self.peek()
                && let Constant::String(text) = &self.constants[index as usize]
            {
                primitive.push(String::from_utf8_lossy(text).into_owned());
                self.bump();
            }
            if primitive.is_empty() {
                return Err(self.expected("the name of a primitive, as a string"));
            }
        }
        let attributes = self.item_attributes(attributes)?;
        Ok(Box::new(ValueDescription { name, ty, primitive, attributes, span: self.since(start) }))
    }
}
