//! Patterns, and the variables that they bind.

use std::rc::Rc;

use mlcc_frontend::ast::{self, PatternKind as Syntax};
use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;

use super::{Subject, unsupported_extension};
use crate::checker::{Checked, Checker};
use crate::path::Ident;
use crate::predef::Predef;
use crate::signature::{ModuleDecl, ModuleType, TypeDecl, Value, ValueKind};
use crate::tree::{Constant, Pattern, PatternKind};
use crate::types::{Args, Cause, Level, Type, TypeId};

/// Where a pattern is, which decides what it may contain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Place {
    /// A case of a `match`, which may catch an exception.
    Match,
    /// Any other case or parameter.
    Case,
    /// A definition that cannot introduce types.
    Definition,
}

#[derive(Clone, Copy)]
pub(crate) struct Variable {
    pub(crate) ident: Ident,
    pub(crate) ty: TypeId,
    pub(crate) span: Span,
    pub(super) is_alias: bool,
}

/// What checking some patterns has gathered.
pub(crate) struct Binder {
    pub(super) place: Place,
    /// The scope of the types and equations that they introduce.
    pub(super) scope: Level,
    pub(crate) variables: Vec<Variable>,
    /// Each name bound so far. An entry outlives an alternative, so that the next reuses its identifier.
    names: FxHashMap<Symbol, (Ident, Option<Span>)>,
    /// Each as a variable of its package type.
    modules: Vec<(Variable, ModuleType)>,
    /// Unlike `scope`, the same in the alternatives of an or-pattern.
    module_scope: Level,
    /// The names given to existential types.
    pub(super) types: Vec<(Ident, Rc<TypeDecl>)>,
    /// The annotations on the patterns under an `as`, once there has been one.
    pub(super) annotated: Option<Vec<(Span, ast::Type)>>,
    pub(super) has_gadt: bool,
    pub(super) has_variant: bool,
}

impl Binder {
    pub(crate) fn new(place: Place, scope: Level) -> Binder {
        let (variables, names, modules, types, annotated) = Default::default();
        Binder {
            place,
            scope,
            variables,
            names,
            modules,
            module_scope: scope,
            types,
            annotated,
            has_gadt: false,
            has_variant: false,
        }
    }

    fn claim(&mut self, name: ast::Name, scope: Level) -> Checked<Ident> {
        let entry = self.names.entry(name.value).or_insert_with(|| (Ident::scoped(name.value, scope), None));
        match entry.1.replace(name.span) {
            None => Ok(entry.0),
            Some(first) => {
                Err(Diagnostic::error(name.span, format!("`{}` is bound twice in this pattern", name.value))
                    .with_related(first, "first bound here"))
            }
        }
    }

    pub(super) fn bind(&mut self, name: ast::Name, ty: TypeId, is_alias: bool) -> Checked<Ident> {
        let ident = self.claim(name, 0)?;
        self.variables.push(Variable { ident, ty, span: name.span, is_alias });
        Ok(ident)
    }
}

/// Whether some part of a pattern passes the test.
pub(super) fn contains(pattern: &ast::Pattern, test: &mut impl FnMut(&Syntax) -> bool) -> bool {
    test(&pattern.kind)
        || match &pattern.kind {
            Syntax::Alias(inner, _)
            | Syntax::Construct { argument: Some(inner), .. }
            | Syntax::Variant(_, Some(inner))
            | Syntax::Constraint(inner, _)
            | Syntax::Lazy(inner)
            | Syntax::Exception(inner)
            | Syntax::Open(_, inner) => contains(inner, test),
            Syntax::Effect(effect, continuation) => contains(effect, test) || contains(continuation, test),
            Syntax::Tuple(items) | Syntax::Array(items) | Syntax::Or(items) => {
                items.iter().any(|p| contains(p, test))
            }
            Syntax::List { items, tail } => items.iter().chain(tail.as_deref()).any(|p| contains(p, test)),
            Syntax::Record { fields, .. } => fields.iter().any(|(_, p)| contains(p, test)),
            _ => false,
        }
}

/// Joins alternatives into a tree of logarithmic depth.
pub(super) fn alternatives(mut patterns: Vec<Pattern>, ty: TypeId) -> Pattern {
    if patterns.len() == 1 {
        return patterns.swap_remove(0);
    }
    let right = alternatives(patterns.split_off(patterns.len().div_ceil(2)), ty);
    let left = alternatives(patterns, ty);
    Pattern { span: left.span.to(right.span), kind: PatternKind::Or(Box::new(left), Box::new(right)), ty }
}

impl Checker {
    /// Checks a whole pattern. After an error it matches anything, and its variables have any type.
    pub(crate) fn whole_pattern(
        &mut self,
        pattern: &ast::Pattern,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Pattern {
        let first = binder.variables.len();
        let checked = self.caused_by(pattern.span, Cause::Pattern, |c| {
            c.pattern_at(pattern, expected, binder, binder.place == Place::Match)
        });
        checked.unwrap_or_else(|error| {
            self.report(error);
            binder.variables.truncate(first);
            contains(pattern, &mut |kind| {
                if let Syntax::Var(name) | Syntax::Alias(_, name) = kind {
                    let ty = self.generic(Type::Var(None));
                    binder.variables.push(Variable {
                        ident: Ident::new(name.value),
                        ty,
                        span: name.span,
                        is_alias: false,
                    });
                }
                false
            });
            Pattern { kind: PatternKind::Any, ty: self.instance(expected), span: pattern.span }
        })
    }

    /// Brings the variables and modules of checked patterns into scope.
    pub(crate) fn enter_binder(&mut self, binder: &Binder) {
        for variable in &binder.variables {
            self.env.add_value(
                variable.ident,
                Value { ty: variable.ty, kind: ValueKind::Regular, span: variable.span },
            );
        }
        for (module, ty) in &binder.modules {
            self.env.add_module(module.ident, ModuleDecl { ty: ty.clone(), span: module.span });
        }
    }

    pub(super) fn pattern(
        &mut self,
        pattern: &ast::Pattern,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<Pattern> {
        self.pattern_at(pattern, expected, binder, false)
    }

    pub(super) fn unify_pattern(&mut self, span: Span, ty: TypeId, expected: TypeId) -> Checked<()> {
        self.unify(ty, expected).map_err(|mismatch| self.describe_mismatch(span, Subject::Pattern, &mismatch))
    }

    /// Unifies the expected type with a generic one that `shape` makes from `count` parts.
    fn split_expected(
        &mut self,
        span: Span,
        expected: TypeId,
        count: usize,
        shape: impl FnOnce(Args) -> Type,
    ) -> Checked<Args> {
        let parts: Args = (0..count).map(|_| self.generic(Type::Var(None))).collect();
        let (shape, expected) = (self.generic(shape(parts.clone())), self.generic_instance(expected));
        self.unify_pattern(span, shape, expected)?;
        Ok(parts)
    }

    fn pattern_at(
        &mut self,
        pattern: &ast::Pattern,
        expected: TypeId,
        binder: &mut Binder,
        top: bool,
    ) -> Checked<Pattern> {
        let span = pattern.span;
        let kind = match &pattern.kind {
            Syntax::Any => PatternKind::Any,
            Syntax::Var(name) => {
                let ty = self.instance(expected);
                return Ok(Pattern { kind: PatternKind::Var(binder.bind(*name, ty, false)?), ty, span });
            }
            Syntax::Alias(inner, name) => {
                binder.annotated.get_or_insert_default();
                let inner = self.pattern(inner, expected, binder)?;
                let ty = self.alias_type(&inner, binder)?;
                let ident = binder.bind(*name, ty, true)?;
                self.note_retyping(&inner, ident, ty);
                PatternKind::Alias(Box::new(inner), ident)
            }
            Syntax::Constant(constant) => {
                PatternKind::Constant(self.constant_pattern(constant, span, expected)?)
            }
            Syntax::Interval(first @ ast::Constant::Char(low), ast::Constant::Char(high)) => {
                self.constant_pattern(first, span, expected)?;
                PatternKind::Range(*low.min(high), *low.max(high))
            }
            Syntax::Interval(..) => {
                return Err(Diagnostic::error(span, "only characters can form a range pattern"));
            }
            Syntax::Tuple(items) => {
                let parts = self.split_expected(span, expected, items.len(), Type::Tuple)?;
                let items = items.iter().zip(parts).map(|(item, ty)| self.pattern(item, ty, binder));
                PatternKind::Tuple(items.collect::<Checked<_>>()?)
            }
            Syntax::Construct { name, existentials, argument } => {
                self.constructor_pattern(name, existentials, argument.as_deref(), span, expected, binder)?
            }
            Syntax::List { items, tail } => {
                return self.list_pattern(items, tail.as_deref(), span, expected, binder);
            }
            Syntax::Variant(tag, argument) => {
                self.variant_pattern(*tag, argument.as_deref(), span, expected, binder)?
            }
            Syntax::Record { fields, .. } => self.record_pattern(fields, span, expected, binder)?,
            Syntax::Array(items) => {
                let part = self
                    .split_expected(span, expected, 1, |args| Type::Constr(Predef::Array.path(), args))?[0];
                PatternKind::Array(
                    items.iter().map(|item| self.pattern(item, part, binder)).collect::<Checked<_>>()?,
                )
            }
            Syntax::Or(items) => {
                return self.or_pattern(items, expected, binder, top).map(|p| Pattern { span, ..p });
            }
            Syntax::Constraint(inner, ty) => {
                let annotation = self.pattern_annotation(ty, span, expected)?;
                let inner = self.pattern_at(inner, annotation, binder, top)?;
                binder.annotated.iter_mut().for_each(|all| all.push((inner.span, (**ty).clone())));
                return Ok(inner);
            }
            Syntax::Type(name) => return self.abbreviation_pattern(name, span, expected, binder),
            Syntax::Lazy(inner) => {
                let part = self
                    .split_expected(span, expected, 1, |args| Type::Constr(Predef::Lazy.path(), args))?[0];
                PatternKind::Lazy(Box::new(self.pattern(inner, part, binder)?))
            }
            Syntax::Unpack(name) => self.unpack_pattern(name, expected, binder)?,
            Syntax::Exception(inner) if top => {
                let exn = self.required(Predef::Exn, span, "it follows `exception`");
                PatternKind::Exception(Box::new(self.pattern(inner, exn, binder)?))
            }
            Syntax::Exception(_) => {
                return Err(Diagnostic::error(
                    span,
                    "an exception pattern is allowed only at the top of a `match` case",
                ));
            }
            Syntax::Effect(..) => {
                return Err(Diagnostic::error(
                    span,
                    "an effect pattern is allowed only at the top of a `match` or `try` case",
                ));
            }
            Syntax::Extension(extension) => return Err(unsupported_extension(extension)),
            Syntax::Open(name, inner) => {
                let outer = self.env.clone();
                self.open_path(&name.value, name.span)?;
                let inner = self.pattern_at(inner, expected, binder, top);
                self.env.restore_names(&outer);
                binder.types.iter().for_each(|(ident, decl)| self.env.add_type(*ident, decl.clone()));
                return inner;
            }
        };
        Ok(Pattern { kind, ty: self.instance(expected), span })
    }

    pub(super) fn pattern_annotation(
        &mut self,
        ty: &ast::Type,
        span: Span,
        expected: TypeId,
    ) -> Checked<TypeId> {
        let annotation = self.annotation(ty)?;
        let (own, expected) = (self.instance(annotation), self.instance(expected));
        self.unify_pattern(span, own, expected)?;
        Ok(annotation)
    }

    pub(super) fn constant(&mut self, constant: &ast::Constant, span: Span) -> Checked<(Constant, TypeId)> {
        let (constant, ty) = match constant {
            ast::Constant::Int(value) => (Constant::Int(*value), Predef::Int),
            ast::Constant::Int32(value) => (Constant::Int32(*value), Predef::Int32),
            ast::Constant::Int64(value) => (Constant::Int64(*value), Predef::Int64),
            ast::Constant::NativeInt(value) => (Constant::Native(*value), Predef::Nativeint),
            ast::Constant::Float(value) => (Constant::Float(*value), Predef::Float),
            ast::Constant::Char(value) => (Constant::Char(*value), Predef::Char),
            ast::Constant::String(text) => (Constant::String(Rc::from(&text[..])), Predef::String),
            ast::Constant::Invalid(message) => return Err(Diagnostic::error(span, message.clone())),
        };
        Ok((constant, self.predef_type(ty, &[])))
    }

    fn constant_pattern(
        &mut self,
        constant: &ast::Constant,
        span: Span,
        expected: TypeId,
    ) -> Checked<Constant> {
        let (constant, ty) = self.constant(constant, span)?;
        let expected = self.instance(expected);
        self.unify_pattern(span, ty, expected)?;
        Ok(constant)
    }

    fn unpack_pattern(
        &mut self,
        name: &ast::OptionalName,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<PatternKind> {
        let Some(value) = name.value else { return Ok(PatternKind::Any) };
        if binder.place == Place::Definition {
            return Err(Diagnostic::error(name.span, "this pattern cannot bind a module")
                .with_help(format!("write `module {value} = (val ...)`")));
        }
        let expected = self.instance(expected);
        let ty: ModuleType = match self.head(expected) {
            Type::Package(package) => {
                let types: Args = package.constraints.iter().map(|constraint| constraint.1).collect();
                if types.iter().any(|&ty| !self.significant_variables(ty).is_empty()) {
                    let message =
                        format!("the type of this module has variables: `{}`", self.show_type(expected));
                    return Err(Diagnostic::error(name.span, message));
                }
                self.package_module_type(&package.path, &package.constraints, name.span)?
            }
            Type::Var(_) => {
                return Err(Diagnostic::error(name.span, "the signature of this module cannot be inferred")
                    .with_help(format!("write `(module {value} : S)`")));
            }
            _ => {
                let message =
                    format!("this pattern matches a module, but `{}` is expected", self.show_type(expected));
                return Err(Diagnostic::error(name.span, message));
            }
        };
        let ident = binder.claim(ast::Name { value, span: name.span }, binder.module_scope)?;
        let expanded = self.expand_module_type(&ty);
        binder.modules.push((Variable { ident, ty: expected, span: name.span, is_alias: false }, ty));
        Ok(PatternKind::Unpack(ident, expanded))
    }

    /// Each alternative has its own equations, which the variables may not depend on.
    fn or_pattern(
        &mut self,
        items: &[ast::Pattern],
        expected: TypeId,
        binder: &mut Binder,
        top: bool,
    ) -> Checked<Pattern> {
        let (outer_scope, outer_level) = (binder.scope, self.level);
        let (start, modules, types) = (binder.variables.len(), binder.modules.len(), binder.types.len());
        let mut patterns = Vec::with_capacity(items.len());
        let (mut first, mut first_modules) = (Vec::new(), Vec::new());
        for item in items {
            let pattern = self.scoped(|c| {
                c.deeper(|c| {
                    binder.scope = c.level;
                    let pattern = c.pattern_at(item, expected, binder, top);
                    binder.scope = outer_scope;
                    binder.variables[start..].iter().try_for_each(|variable| {
                        let escape = c.check_escape(outer_level, variable.ty);
                        escape.map_err(|mismatch| {
                            c.describe_mismatch(variable.span, Subject::Pattern, &mismatch)
                        })
                    })?;
                    pattern
                })
            })?;

            binder.types.truncate(types);
            let mut own = binder.variables.split_off(start);
            let own_modules = binder.modules.split_off(modules);
            own.extend(own_modules.iter().map(|module| module.0));
            for variable in &own {
                binder.names.entry(variable.ident.name).and_modify(|entry| entry.1 = None);
            }
            if patterns.is_empty() {
                (first, first_modules) = (own, own_modules);
            } else {
                self.join_variables(&first, &own, items[0].span.to(item.span))?;
            }
            patterns.push(pattern);
        }
        for variable in &first {
            binder.claim(ast::Name { value: variable.ident.name, span: variable.span }, 0)?;
        }
        binder.variables.extend_from_slice(&first[..first.len() - first_modules.len()]);
        binder.modules.extend(first_modules);
        Ok(alternatives(patterns, self.instance(expected)))
    }

    fn join_variables(&mut self, first: &[Variable], other: &[Variable], span: Span) -> Checked<()> {
        let find =
            |list: &[Variable], wanted: &Variable| list.iter().find(|v| v.ident == wanted.ident).copied();
        if let Some(lone) =
            first.iter().chain(other).find(|v| find(first, v).is_none() || find(other, v).is_none())
        {
            let message = format!("`{}` must be bound on both sides of this `|`", lone.ident.name);
            return Err(Diagnostic::error(span, message).with_related(lone.span, "bound only here"));
        }
        for (left, right) in first.iter().filter_map(|left| Some((left, find(other, left)?))) {
            let joint = self.new_var();
            self.unify(joint, left.ty).and_then(|()| self.unify(right.ty, left.ty)).map_err(|mismatch| {
                let message =
                    format!("`{}` has different types on the two sides of this `|`", left.ident.name);
                self.mismatch_error(right.span, message, &mismatch).with_related(left.span, "also bound here")
            })?;
        }
        Ok(())
    }
}
