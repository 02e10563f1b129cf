//! Type expressions.

use super::name::qualify;
use super::{Parser, Result};
use crate::ast::{
    ArgLabel, Extension, ModuleType, ModuleTypeKind, Name, ObjectField, ObjectFieldKind, PackageType,
    Payload, RowField, RowFieldKind, Type, TypeKind, WithConstraintKind,
};
use crate::lexer::Tok;
use crate::{Diagnostic, Span};

pub(super) fn ty(kind: TypeKind, span: Span) -> Type {
    Type { kind, span, attributes: Vec::new() }
}

impl Parser<'_> {
    fn finish_type(&self, kind: TypeKind, start: Span) -> Type {
        ty(kind, self.since(start))
    }

    pub(super) fn core_type(&mut self) -> Result<Type> {
        let mut ty = self.bare_type()?;
        ty.attributes = self.more_attributes(Tok::LAttribute, ty.attributes)?;
        Ok(ty)
    }

    /// A type that leaves the attributes after it to the construct around it.
    pub(super) fn bare_type(&mut self) -> Result<Type> {
        let start = self.here();
        let mut ty = self.arrow_type()?;
        while self.eat(Tok::As) {
            self.deepen()?;
            let kind = TypeKind::Alias(Box::new(ty), self.type_variable()?);
            ty = self.finish_type(kind, start);
        }
        Ok(ty)
    }

    pub(super) fn type_variable(&mut self) -> Result<Name> {
        if !self.is(Tok::Quote) {
            return Err(self.expected("a type variable"));
        }
        let start = self.bump();
        let name = self.either_case("the name of a type variable")?;
        Ok(self.located(name.value, start))
    }

    /// `'a 'b.`, or nothing.
    pub(super) fn quantifier(&mut self) -> Result<Vec<Name>> {
        let mut count = 0;
        while self.peek_at(2 * count) == Tok::Quote {
            count += 1;
        }
        if count == 0 || self.peek_at(2 * count) != Tok::Dot {
            return Ok(Vec::new());
        }
        let variables = (0..count).map(|_| self.type_variable()).collect::<Result<_>>()?;
        self.bump();
        Ok(variables)
    }

    pub(super) fn poly_type(&mut self) -> Result<Type> {
        self.quantified(Self::core_type)
    }

    pub(super) fn quantified(&mut self, body: fn(&mut Self) -> Result<Type>) -> Result<Type> {
        let start = self.here();
        let (variables, body) = (self.quantifier()?, body(self)?);
        Ok(if variables.is_empty() {
            body
        } else {
            self.finish_type(TypeKind::Poly(variables, Box::new(body)), start)
        })
    }

    /// `x:`, `?x:`, or nothing.
    pub(super) fn arrow_label(&mut self) -> ArgLabel {
        let (label, width) = match (self.peek(), self.peek_at(1)) {
            (Tok::OptionalLabel(name), _) => (ArgLabel::Optional(name), 1),
            (Tok::Lower(name), Tok::Colon) => (ArgLabel::Labelled(name), 2),
            (Tok::Question, Tok::Lower(name)) if self.peek_at(2) == Tok::Colon => {
                (ArgLabel::Optional(name), 3)
            }
            _ => (ArgLabel::None, 0),
        };
        self.at += width;
        label
    }

    fn arrow_type(&mut self) -> Result<Type> {
        self.nested(|parser| {
            let start = parser.here();
            let label = parser.arrow_label();
            let domain = parser.tuple_type()?;
            if label == ArgLabel::None && !parser.is(Tok::Arrow) {
                return Ok(domain);
            }
            parser.expect(Tok::Arrow)?;
            let kind = TypeKind::Arrow(label, Box::new(domain), Box::new(parser.arrow_type()?));
            Ok(parser.finish_type(kind, start))
        })
    }

    pub(super) fn tuple_type(&mut self) -> Result<Type> {
        let start = self.here();
        let first = self.atomic_type()?;
        if !self.is(Tok::Star) {
            return Ok(first);
        }
        let mut items = vec![first];
        while self.eat(Tok::Star) {
            items.push(self.nested(Self::atomic_type)?);
        }
        Ok(self.finish_type(TypeKind::Tuple(items), start))
    }

    fn at_type_constructor(&self) -> bool {
        matches!(self.peek(), Tok::Lower(_) | Tok::Upper(_) | Tok::Hash)
    }

    /// A type with the constructors applied to it, such as `int list array`.
    pub(super) fn atomic_type(&mut self) -> Result<Type> {
        let start = self.here();
        let mut ty = self.type_atom()?;
        while self.at_type_constructor() {
            self.deepen()?;
            let kind = self.type_constructor(vec![ty])?;
            ty = self.finish_type(kind, start);
        }
        Ok(ty)
    }

    fn type_constructor(&mut self, arguments: Vec<Type>) -> Result<TypeKind> {
        let build = if self.eat(Tok::Hash) { TypeKind::Class } else { TypeKind::Constr };
        Ok(build(self.type_path()?, arguments))
    }

    fn type_atom(&mut self) -> Result<Type> {
        let start = self.here();
        let kind = match self.peek() {
            Tok::Quote => TypeKind::Var(self.type_variable()?.value),
            Tok::Lower(_) | Tok::Hash => self.type_constructor(Vec::new())?,
            Tok::Upper(_) => self.qualified_type()?,
            Tok::LParen => return self.parenthesized_type(),
            Tok::Less => self.object_type()?,
            Tok::LBracket | Tok::LBracketLess | Tok::LBracketGreater => self.variant_type()?,
            _ if self.eat(Tok::Underscore) => TypeKind::Any,
            _ if self.at_extension() => TypeKind::Extension(self.extension()?),
            _ => return Err(self.expected("a type")),
        };
        Ok(self.finish_type(kind, start))
    }

    /// `M.t` or `M.(t)`.
    fn qualified_type(&mut self) -> Result<TypeKind> {
        let module = self.extended_module_path()?;
        if !self.eat(Tok::Dot) {
            let message = format!("syntax error: expected a type, found `{}`", module.value);
            return Err(Diagnostic::error(module.span, message).with_note("type names start in lower case"));
        }
        if matches!(self.peek(), Tok::LParen | Tok::LBracket | Tok::LBracketLess | Tok::LBracketGreater) {
            return Ok(TypeKind::Open(module, Box::new(self.type_atom()?)));
        }
        let name = self.lower("a type name")?;
        Ok(TypeKind::Constr(self.located(qualify(Some(module.value), name.value), module.span), Vec::new()))
    }

    fn parenthesized_type(&mut self) -> Result<Type> {
        let opener = self.bump();
        if self.eat(Tok::Module) {
            let decorations = self.decorations()?;
            let mut package = self.package_type()?;
            self.close(Tok::RParen, opener)?;
            package.span = self.since(opener);
            package.attributes.extend(decorations.attributes);
            let Some(name) = decorations.extension else { return Ok(package) };
            let extension = Extension { name, payload: Payload::Type(Box::new(package)) };
            return Ok(self.finish_type(TypeKind::Extension(Box::new(extension)), opener));
        }
        let mut arguments = self.separated(Tok::Comma, Self::core_type)?;
        self.close(Tok::RParen, opener)?;
        if arguments.len() == 1 {
            return Ok(Type { span: self.since(opener), ..arguments.swap_remove(0) });
        }
        if !self.at_type_constructor() {
            return Err(self
                .expected("the type that takes these arguments")
                .with_help("a tuple type is written `a * b`"));
        }
        let kind = self.type_constructor(arguments)?;
        Ok(self.finish_type(kind, opener))
    }

    /// `S with type t = a`, the type of a first-class module.
    pub(super) fn package_type(&mut self) -> Result<Type> {
        let ModuleType { kind, span, attributes } = self.module_type()?;
        let invalid = |span| {
            Diagnostic::error(span, "syntax error: this is not the type of a first-class module").with_note(
                "it must be the name of a module type, with only constraints such as `with type t = int`",
            )
        };
        let (head, written) = match kind {
            ModuleTypeKind::With(head, constraints) => (head.kind, constraints),
            kind => (kind, Vec::new()),
        };
        let ModuleTypeKind::Ident(name) = head else { return Err(invalid(span)) };
        let mut constraints = Vec::new();
        for constraint in written {
            match constraint.kind {
                WithConstraintKind::Type(declaration)
                    if !constraint.destructive
                        && !declaration.private
                        && declaration.params.is_empty()
                        && declaration.constraints.is_empty() =>
                {
                    constraints.extend(declaration.manifest.map(|manifest| (constraint.name, manifest)));
                }
                _ => return Err(invalid(constraint.span)),
            }
        }
        Ok(Type { kind: TypeKind::Package(Box::new(PackageType { name, constraints })), span, attributes })
    }

    fn object_type(&mut self) -> Result<TypeKind> {
        let opener = self.bump();
        let mut fields = Vec::new();
        let mut more = true;
        while more && !self.is(Tok::Greater) && !self.is(Tok::DotDot) {
            let start = self.here();
            let kind = if self.peek_at(1) == Tok::Colon {
                let name = self.lower("a method name")?;
                self.bump();
                ObjectFieldKind::Method(name, self.quantified(Self::bare_type)?)
            } else {
                ObjectFieldKind::Inherit(self.nested(Self::atomic_type)?)
            };
            let (span, attributes) = (self.since(start), self.attributes()?);
            more = self.eat(Tok::Semi);
            fields.push(ObjectField {
                kind,
                span,
                attributes: self.more_attributes(Tok::LAttribute, attributes)?,
            });
        }
        let closed = !(more && self.eat(Tok::DotDot));
        self.close(Tok::Greater, opener)?;
        Ok(TypeKind::Object { fields, closed })
    }

    fn variant_type(&mut self) -> Result<TypeKind> {
        let bracket = self.peek();
        let opener = self.bump();
        let leading_bar = self.eat(Tok::Bar);
        let empty = bracket == Tok::LBracketGreater && !leading_bar && self.is(Tok::RBracket);
        let fields = if empty { Vec::new() } else { self.separated(Tok::Bar, Self::row_field)? };
        if bracket == Tok::LBracket
            && !leading_bar
            && matches!(fields[..], [RowField { kind: RowFieldKind::Inherit(_), .. }])
        {
            return Err(self.expected("`|`").with_help("the type of lists is written `t list`"));
        }
        let mut lower = (bracket == Tok::LBracketLess).then(Vec::new);
        if let Some(tags) = &mut lower
            && self.eat(Tok::Greater)
        {
            tags.push(self.tag()?.value);
            while self.is(Tok::Backquote) {
                tags.push(self.tag()?.value);
            }
        }
        self.close(Tok::RBracket, opener)?;
        Ok(TypeKind::Variant { fields, closed: bracket != Tok::LBracketGreater, lower })
    }

    fn row_field(&mut self) -> Result<RowField> {
        let start = self.here();
        let kind = if self.is(Tok::Backquote) {
            let name = self.tag()?;
            if self.eat(Tok::Of) {
                let constant = self.eat(Tok::Ampersand);
                RowFieldKind::Tag {
                    name,
                    constant,
                    arguments: self.separated(Tok::Ampersand, Self::bare_type)?,
                }
            } else {
                RowFieldKind::Tag { name, constant: true, arguments: Vec::new() }
            }
        } else {
            RowFieldKind::Inherit(self.core_type()?)
        };
        Ok(RowField { kind, span: self.since(start), attributes: self.attributes()? })
    }
}
