//! Module expressions and module types.

use super::{Parser, Result};
use crate::Span;
use crate::ast::{
    Attributes, ExprKind, FunctorParam, Located, ModuleExpr, ModuleExprKind, ModuleType, ModuleTypeKind,
    Open, TypeDeclaration, TypeDeclarationKind, WithConstraint, WithConstraintKind,
};
use crate::lexer::Tok;

/// Which operators may extend a module type.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Reach {
    Attributes,
    Arrows,
    Constraints,
}

impl Parser<'_> {
    fn finish_module(&self, kind: ModuleExprKind, start: Span) -> ModuleExpr {
        ModuleExpr { kind, span: self.since(start), attributes: Vec::new() }
    }

    pub(super) fn finish_module_type(&self, kind: ModuleTypeKind, start: Span) -> ModuleType {
        ModuleType { kind, span: self.since(start), attributes: Vec::new() }
    }

    pub(super) fn open<T>(
        &self,
        module: T,
        overrides: bool,
        attributes: Attributes,
        start: Span,
    ) -> Box<Open<T>> {
        Box::new(Open { module, overrides, attributes, span: self.since(start) })
    }

    /// What follows the name in `module F (X : S) : T = e`.
    pub(super) fn module_definition(&mut self) -> Result<ModuleExpr> {
        let start = self.here();
        if self.is(Tok::LParen) {
            let kind = ModuleExprKind::Functor(
                self.functor_param()?,
                Box::new(self.nested(Self::module_definition)?),
            );
            return Ok(self.finish_module(kind, start));
        }
        let ty = self.after(Tok::Colon, Self::module_type)?;
        self.expect(Tok::Equal)?;
        let module = self.module_expr()?;
        let Some(ty) = ty else { return Ok(module) };
        Ok(self.finish_module(ModuleExprKind::Constraint(Box::new(module), Box::new(ty)), start))
    }

    /// What follows the name in `module F (X : S) : T`.
    pub(super) fn module_specification(&mut self) -> Result<ModuleType> {
        let start = self.here();
        if self.is(Tok::LParen) {
            let kind = ModuleTypeKind::Functor(
                self.functor_param()?,
                Box::new(self.nested(Self::module_specification)?),
            );
            return Ok(self.finish_module_type(kind, start));
        }
        self.expect(Tok::Colon)?;
        self.module_type()
    }

    fn functor_param(&mut self) -> Result<FunctorParam> {
        let opener = self.expect(Tok::LParen)?;
        if self.eat(Tok::RParen) {
            return Ok(FunctorParam::Unit);
        }
        let name = self.module_name()?;
        self.expect(Tok::Colon)?;
        let ty = self.module_type()?;
        self.close(Tok::RParen, opener)?;
        Ok(FunctorParam::Named(name, Box::new(ty)))
    }

    /// `(X : S) (Y : T) ->`, each parameter with where it starts.
    fn functor_params(&mut self) -> Result<Vec<(Span, FunctorParam)>> {
        let mut params = Vec::new();
        while params.is_empty() || self.is(Tok::LParen) {
            params.push((self.here(), self.functor_param()?));
            self.deepen()?;
        }
        self.expect(Tok::Arrow)?;
        Ok(params)
    }

    pub(super) fn module_expr(&mut self) -> Result<ModuleExpr> {
        self.nested(|parser| {
            let start = parser.here();
            let mut module = parser.module_atom()?;
            loop {
                module.attributes = parser.more_attributes(Tok::LAttribute, module.attributes)?;
                if !parser.is(Tok::LParen) {
                    return Ok(module);
                }
                parser.deepen()?;
                let kind = if parser.peek_at(1) == Tok::RParen {
                    parser.at += 2;
                    ModuleExprKind::ApplyUnit(Box::new(module))
                } else {
                    ModuleExprKind::Apply(Box::new(module), Box::new(parser.parenthesized_module()?))
                };
                module = parser.finish_module(kind, start);
            }
        })
    }

    fn module_atom(&mut self) -> Result<ModuleExpr> {
        let start = self.here();
        let mut attributes = Vec::new();
        let kind = match self.peek() {
            Tok::Upper(_) => ModuleExprKind::Ident(self.module_path()?),
            Tok::LParen => return self.parenthesized_module(),
            _ if self.eat(Tok::Struct) => {
                attributes = self.attributes()?;
                let items = self.structure()?;
                self.close_items(start)?;
                ModuleExprKind::Structure(items)
            }
            _ if self.eat(Tok::Functor) => {
                attributes = self.attributes()?;
                let (params, body) = (self.functor_params()?, self.module_expr()?);
                let wrap = |body, (start, param)| {
                    self.finish_module(ModuleExprKind::Functor(param, Box::new(body)), start)
                };
                params.into_iter().rfold(body, wrap).kind
            }
            _ if self.at_extension() => ModuleExprKind::Extension(self.extension()?),
            _ => return Err(self.expected("a module")),
        };
        Ok(ModuleExpr { kind, span: self.since(start), attributes })
    }

    fn parenthesized_module(&mut self) -> Result<ModuleExpr> {
        let opener = self.bump();
        if self.eat(Tok::Val) {
            return self.unpacked_module(opener);
        }
        let module = self.module_expr()?;
        let ty = self.after(Tok::Colon, Self::module_type)?;
        self.close(Tok::RParen, opener)?;
        let Some(ty) = ty else { return Ok(module) };
        Ok(self.finish_module(ModuleExprKind::Constraint(Box::new(module), Box::new(ty)), opener))
    }

    fn unpacked_module(&mut self, opener: Span) -> Result<ModuleExpr> {
        let attributes = self.attributes()?;
        let mut expr = Box::new(self.expr()?);
        let start = expr.span;
        let from = self.after(Tok::Colon, Self::package_type)?.map(Box::new);
        if let Some(to) = self.after(Tok::ColonGreater, Self::package_type)? {
            expr = Box::new(self.finish(ExprKind::Coerce { expr, from, to: Box::new(to) }, start));
        } else if let Some(ty) = from {
            expr = Box::new(self.finish(ExprKind::Constraint(expr, ty), start));
        }
        self.close(Tok::RParen, opener)?;
        Ok(ModuleExpr { kind: ModuleExprKind::Unpack(expr), span: self.since(opener), attributes })
    }

    pub(super) fn module_type(&mut self) -> Result<ModuleType> {
        self.module_type_within(Reach::Constraints)
    }

    fn module_type_within(&mut self, reach: Reach) -> Result<ModuleType> {
        self.nested(|parser| {
            let start = parser.here();
            let mut ty = parser.module_type_atom()?;
            loop {
                ty.attributes = parser.more_attributes(Tok::LAttribute, ty.attributes)?;
                let kind = if reach >= Reach::Constraints && parser.eat(Tok::With) {
                    ModuleTypeKind::With(Box::new(ty), parser.with_constraints()?)
                } else if reach >= Reach::Arrows && parser.eat(Tok::Arrow) {
                    let param = FunctorParam::Named(Located { value: None, span: ty.span }, Box::new(ty));
                    ModuleTypeKind::Functor(param, Box::new(parser.module_type()?))
                } else {
                    return Ok(ty);
                };
                parser.deepen()?;
                ty = parser.finish_module_type(kind, start);
            }
        })
    }

    fn module_type_atom(&mut self) -> Result<ModuleType> {
        let start = self.here();
        let mut attributes = Vec::new();
        let kind = match self.peek() {
            Tok::Upper(_) | Tok::Lower(_) => ModuleTypeKind::Ident(self.module_type_path()?),
            Tok::LParen if self.peek_at(1) == Tok::RParen || self.peek_at(2) == Tok::Colon => {
                self.functor_type()?
            }
            _ if self.eat(Tok::LParen) => {
                let ty = self.module_type()?;
                self.close(Tok::RParen, start)?;
                return Ok(ty);
            }
            _ if self.eat(Tok::Sig) => {
                attributes = self.attributes()?;
                let items = self.signature()?;
                self.close_items(start)?;
                ModuleTypeKind::Signature(items)
            }
            _ if self.eat(Tok::Functor) => {
                attributes = self.attributes()?;
                self.functor_type()?
            }
            _ if self.eat(Tok::Module) => {
                self.expect(Tok::Type)?;
                self.expect(Tok::Of)?;
                attributes = self.attributes()?;
                ModuleTypeKind::TypeOf(Box::new(self.module_expr()?))
            }
            _ if self.at_extension() => ModuleTypeKind::Extension(self.extension()?),
            _ => return Err(self.expected("a module type")),
        };
        Ok(ModuleType { kind, span: self.since(start), attributes })
    }

    fn functor_type(&mut self) -> Result<ModuleTypeKind> {
        let (params, result) = (self.functor_params()?, self.module_type()?);
        let wrap = |result, (start, param)| {
            self.finish_module_type(ModuleTypeKind::Functor(param, Box::new(result)), start)
        };
        Ok(params.into_iter().rfold(result, wrap).kind)
    }

    fn with_constraints(&mut self) -> Result<Vec<WithConstraint>> {
        let mut constraints = vec![self.with_constraint()?];
        while self.is(Tok::And) && matches!(self.peek_at(1), Tok::Type | Tok::Module) {
            self.bump();
            constraints.push(self.with_constraint()?);
        }
        Ok(constraints)
    }

    /// Takes `=` or `:=`, and tells whether it was the second.
    fn binder(&mut self) -> Result<bool> {
        if self.eat(Tok::ColonEqual) { Ok(true) } else { self.expect(Tok::Equal).map(|_| false) }
    }

    fn with_constraint(&mut self) -> Result<WithConstraint> {
        let start = self.here();
        if self.eat(Tok::Type) {
            return self.with_type(start);
        }
        if !self.eat(Tok::Module) {
            return Err(self.expected("`type` or `module`"));
        }
        let of_type = self.eat(Tok::Type);
        let name = if of_type { self.module_type_path()? } else { self.module_path()? };
        let destructive = self.binder()?;
        let kind = if of_type {
            // As in expressions, `->` binds tighter than `:=` and looser than `=`.
            let reach = if destructive { Reach::Arrows } else { Reach::Attributes };
            WithConstraintKind::ModuleType(Box::new(self.module_type_within(reach)?))
        } else {
            WithConstraintKind::Module(self.extended_module_path()?)
        };
        Ok(WithConstraint { name, destructive, kind, span: self.since(start) })
    }

    fn with_type(&mut self, start: Span) -> Result<WithConstraint> {
        let params = self.type_params()?;
        let name = self.lower_path("a type name")?;
        let destructive = self.binder()?;
        let private = !destructive && self.eat(Tok::Private);
        let manifest = Some(self.bare_type()?);
        let constraints = if destructive { Vec::new() } else { self.type_constraints()? };
        let span = self.since(start);
        let declaration = TypeDeclaration {
            name: Located { value: name.value.last(), span: name.span },
            params,
            constraints,
            kind: TypeDeclarationKind::Abstract,
            private,
            manifest,
            attributes: Vec::new(),
            span,
        };
        Ok(WithConstraint { name, destructive, kind: WithConstraintKind::Type(Box::new(declaration)), span })
    }
}
