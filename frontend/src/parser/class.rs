//! Class expressions and the bodies of objects.

use super::binding::{Parameter, with_new_types};
use super::expr::expr;
use super::pattern::pattern;
use super::types::ty;
use super::{Parser, Result};
use crate::Span;
use crate::ast::{
    Attributes, Class, ClassDeclaration, ClassExpr, ClassExprKind, ClassField, ClassFieldKind,
    ClassStructure, Expr, ExprKind, LongIdent, Member, Name, ObjectFieldKind, OpenDescription, PatternKind,
    RowFieldKind, Type, TypeKind,
};
use crate::lexer::Tok;

/// Turns the locally abstract types `names` into variables, as `: type a. t` requires of `t`.
fn abstract_over(names: &[Name], ty: &mut Type) {
    let visit = |ty: &mut Type| abstract_over(names, ty);
    match &mut ty.kind {
        TypeKind::Constr(path, arguments) => match path.value {
            LongIdent::Ident(name)
                if arguments.is_empty() && names.iter().any(|bound| bound.value == name) =>
            {
                ty.kind = TypeKind::Var(name);
            }
            _ => arguments.iter_mut().for_each(visit),
        },
        TypeKind::Arrow(_, domain, result) => [&mut **domain, &mut **result].into_iter().for_each(visit),
        TypeKind::Tuple(items) | TypeKind::Class(_, items) => items.iter_mut().for_each(visit),
        TypeKind::Alias(inner, _) | TypeKind::Poly(_, inner) | TypeKind::Open(_, inner) => visit(inner),
        TypeKind::Package(package) => package.constraints.iter_mut().for_each(|(_, ty)| visit(ty)),
        TypeKind::Object { fields, .. } => fields.iter_mut().for_each(|field| match &mut field.kind {
            ObjectFieldKind::Method(_, ty) | ObjectFieldKind::Inherit(ty) => visit(ty),
        }),
        TypeKind::Variant { fields, .. } => fields.iter_mut().for_each(|field| match &mut field.kind {
            RowFieldKind::Tag { arguments, .. } => arguments.iter_mut().for_each(visit),
            RowFieldKind::Inherit(ty) => visit(ty),
        }),
        TypeKind::Any | TypeKind::Var(_) | TypeKind::Extension(_) => {}
    }
}

impl Parser<'_> {
    /// `virtual ['a] name`, and then `body`.
    pub(super) fn class<T>(
        &mut self,
        start: Span,
        attributes: Attributes,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Class<T>> {
        let is_virtual = self.eat(Tok::Virtual);
        let params = self.class_brackets(Self::type_param)?;
        let (name, body) = (self.lower("a class name")?, body(self)?);
        Ok(Class {
            name,
            params,
            is_virtual,
            body,
            attributes: self.item_attributes(attributes)?,
            span: self.since(start),
        })
    }

    /// `[a, b]`, or nothing.
    pub(super) fn class_brackets<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let opener = self.here();
        if !self.eat(Tok::LBracket) {
            return Ok(Vec::new());
        }
        let items = self.separated(Tok::Comma, parse)?;
        self.close(Tok::RBracket, opener)?;
        Ok(items)
    }

    pub(super) fn class_declaration(
        &mut self,
        start: Span,
        attributes: Attributes,
    ) -> Result<ClassDeclaration> {
        self.class(start, attributes, |parser| parser.class_function(Tok::Equal))
    }

    fn finish_class(&self, kind: ClassExprKind, start: Span) -> ClassExpr {
        ClassExpr { kind, span: self.since(start), attributes: Vec::new() }
    }

    /// Parameters, then `binder` and a class.
    fn class_function(&mut self, binder: Tok) -> Result<ClassExpr> {
        let start = self.here();
        if self.at_parameter() {
            let Parameter { label, default, pattern } = self.parameter()?;
            let body = Box::new(self.nested(|parser| parser.class_function(binder))?);
            return Ok(self.finish_class(ClassExprKind::Fun { label, default, pattern, body }, start));
        }
        let ty = if binder == Tok::Equal { self.after(Tok::Colon, Self::class_type)? } else { None };
        self.expect(binder)?;
        let class = self.class_expr()?;
        let Some(ty) = ty else { return Ok(class) };
        Ok(self.finish_class(ClassExprKind::Constraint(Box::new(class), Box::new(ty)), start))
    }

    fn class_expr(&mut self) -> Result<ClassExpr> {
        let mut class = self.nested(Self::bare_class_expr)?;
        class.attributes = self.more_attributes(Tok::LAttribute, class.attributes)?;
        Ok(class)
    }

    fn bare_class_expr(&mut self) -> Result<ClassExpr> {
        let start = self.here();
        let kind = if self.eat(Tok::Fun) {
            let attributes = self.attributes()?;
            if !self.at_parameter() {
                return Err(self.expected("a parameter"));
            }
            let function = self.class_function(Tok::Arrow)?;
            return Ok(ClassExpr { kind: function.kind, span: self.since(start), attributes });
        } else if self.is(Tok::Let) && self.peek_at(1) == Tok::Open {
            ClassExprKind::Open(self.class_open()?, Box::new(self.class_expr()?))
        } else if self.eat(Tok::Let) {
            if self.is(Tok::Percent) {
                return Err(self.expected("a pattern"));
            }
            let (_, recursive, bindings) = self.let_bindings(start)?;
            self.close(Tok::In, start)?;
            ClassExprKind::Let { recursive, bindings, body: Box::new(self.class_expr()?) }
        } else if self.at_extension() {
            ClassExprKind::Extension(self.extension()?)
        } else {
            let class = self.simple_class_expr()?;
            if !self.at_argument() {
                return Ok(class);
            }
            ClassExprKind::Apply(Box::new(class), self.arguments()?)
        };
        Ok(self.finish_class(kind, start))
    }

    /// `let open M in`
    pub(super) fn class_open(&mut self) -> Result<Box<OpenDescription>> {
        let start = self.bump();
        let keyword = self.expect(Tok::Open)?;
        let overrides = self.eat(Tok::Bang);
        let (attributes, module) = (self.attributes()?, self.module_path()?);
        let open = self.open(module, overrides, attributes, keyword);
        self.close(Tok::In, start)?;
        Ok(open)
    }

    fn simple_class_expr(&mut self) -> Result<ClassExpr> {
        let start = self.here();
        if self.eat(Tok::Object) {
            let attributes = self.attributes()?;
            let kind = ClassExprKind::Structure(self.class_structure(start)?);
            return Ok(ClassExpr { kind, span: self.since(start), attributes });
        }
        if self.eat(Tok::LParen) {
            let class = self.class_expr()?;
            let ty = self.after(Tok::Colon, Self::class_type)?;
            self.close(Tok::RParen, start)?;
            let Some(ty) = ty else { return Ok(class) };
            return Ok(self.finish_class(ClassExprKind::Constraint(Box::new(class), Box::new(ty)), start));
        }
        let arguments = self.class_brackets(Self::core_type)?;
        let kind = ClassExprKind::Constr(self.lower_path("a class")?, arguments);
        Ok(self.finish_class(kind, start))
    }

    /// What follows the `object` at `opener`, with its `end`.
    pub(super) fn class_structure(&mut self, opener: Span) -> Result<Box<ClassStructure>> {
        let this =
            if self.is(Tok::LParen) { self.simple_pattern()? } else { pattern(PatternKind::Any, opener) };
        let mut fields = Vec::new();
        while self.at_class_field() || self.is(Tok::Initializer) {
            fields.push(self.nested(Self::class_field)?);
        }
        self.close(Tok::End, opener)?;
        Ok(Box::new(ClassStructure { this, fields }))
    }

    pub(super) fn at_class_field(&self) -> bool {
        self.at_item_extension()
            || matches!(
                self.peek(),
                Tok::Inherit | Tok::Val | Tok::Method | Tok::Constraint | Tok::LFloatingAttribute
            )
    }

    fn class_field(&mut self) -> Result<ClassField> {
        let (start, keyword) = (self.here(), self.peek());
        let mut attributes = Vec::new();
        let kind = if keyword == Tok::LFloatingAttribute {
            ClassFieldKind::Attribute(self.attribute()?)
        } else if self.at_item_extension() {
            ClassFieldKind::Extension(*self.extension()?)
        } else {
            self.bump();
            let overrides = matches!(keyword, Tok::Inherit | Tok::Val | Tok::Method) && self.eat(Tok::Bang);
            attributes = self.attributes()?;
            match keyword {
                Tok::Inherit => {
                    let class = self.class_expr()?;
                    ClassFieldKind::Inherit {
                        overrides,
                        class,
                        alias: self.after(Tok::As, |parser| parser.lower("a name"))?,
                    }
                }
                Tok::Val => self.instance_variable(overrides)?,
                Tok::Method => self.method(overrides)?,
                Tok::Constraint => {
                    self.type_equation().map(|(left, right)| ClassFieldKind::Constraint(left, right))?
                }
                _ => ClassFieldKind::Initializer(self.sequence()?),
            }
        };
        Ok(ClassField { kind, attributes: self.item_attributes(attributes)?, span: self.since(start) })
    }

    /// Takes `flag` and `virtual`, in either order, and tells which were there.
    pub(super) fn member_flags(&mut self, flag: Tok) -> (bool, bool) {
        let flagged = self.eat(flag);
        let is_virtual = self.eat(Tok::Virtual);
        (flagged || self.eat(flag), is_virtual)
    }

    fn instance_variable(&mut self, overrides: bool) -> Result<ClassFieldKind> {
        let (mutable, is_virtual) =
            if overrides { (self.eat(Tok::Mutable), false) } else { self.member_flags(Tok::Mutable) };
        let name = self.lower("the name of an instance variable")?;
        if is_virtual {
            self.expect(Tok::Colon)?;
            return Ok(ClassFieldKind::Value { name, mutable, member: Member::Virtual(self.core_type()?) });
        }
        let (constraint, mut expr) = (self.type_constraint()?, self.right_side()?);
        if let Some(constraint) = constraint {
            expr = self.finish(constraint.around(expr), name.span);
        }
        Ok(ClassFieldKind::Value { name, mutable, member: Member::Concrete { overrides, expr } })
    }

    fn method(&mut self, overrides: bool) -> Result<ClassFieldKind> {
        let (private, is_virtual) =
            if overrides { (self.eat(Tok::Private), false) } else { self.member_flags(Tok::Private) };
        let name = self.lower("a method name")?;
        if is_virtual {
            self.expect(Tok::Colon)?;
            return Ok(ClassFieldKind::Method { name, private, member: Member::Virtual(self.poly_type()?) });
        }
        let (body, annotation) = self.method_body()?;
        let span = body.span;
        let expr = expr(ExprKind::Poly(Box::new(body), annotation.map(Box::new)), span);
        Ok(ClassFieldKind::Method { name, private, member: Member::Concrete { overrides, expr } })
    }

    fn method_body(&mut self) -> Result<(Expr, Option<Type>)> {
        if !self.eat(Tok::Colon) {
            return Ok((self.parameters_and_right_side()?, None));
        }
        let names = self.abstract_types()?;
        if names.is_empty() {
            let annotation = self.poly_type()?;
            return Ok((self.right_side()?, Some(annotation)));
        }
        names.iter().try_for_each(|_| self.deepen())?;
        let (written, body) = (self.core_type()?, self.right_side()?);
        let (mut general, span) = (written.clone(), body.span);
        abstract_over(&names, &mut general);
        let annotation = ty(TypeKind::Poly(names.clone(), Box::new(general)), written.span);
        let body = expr(ExprKind::Constraint(Box::new(body), Box::new(written)), span);
        Ok((with_new_types(names.into_iter(), body, span), Some(annotation)))
    }
}
