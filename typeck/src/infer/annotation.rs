//! Type expressions, and the scope of their variables.

use std::rc::Rc;

use mlcc_frontend::ast::{self, LongIdent, TypeKind};
use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;

use super::unsupported_extension;
use crate::checker::{Checked, Checker};
use crate::predef::Predef;
use crate::types::{Args, Cause, Flag, GENERIC, Label, Level, Package, Row, RowTag, Type, TypeId};

/// What a variable that is not in scope means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Policy {
    /// An error.
    Closed,
    /// A new variable, which stays in scope.
    Open,
}

#[derive(Default)]
pub(super) struct TypeVariables {
    named: FxHashMap<Symbol, TypeId>,
    /// The level of the named variables.
    level: Level,
    /// Those bound by the enclosing `'a.`, innermost last.
    universal: Vec<(Symbol, TypeId)>,
}

/// The translation of one type expression.
pub(super) struct Translation {
    policy: Policy,
    mentioned: Vec<(Symbol, TypeId, Span)>,
    /// The variables that were not written, or were written `_`.
    pub(super) anonymous: Vec<TypeId>,
}

impl Translation {
    fn new(policy: Policy) -> Translation {
        Translation { policy, mentioned: Vec::new(), anonymous: Vec::new() }
    }
}

pub(super) fn arity_error(name: &ast::LongName, expected: usize, given: usize, span: Span) -> Diagnostic {
    let plural = if expected == 1 { "" } else { "s" };
    Diagnostic::error(
        span,
        format!("the type `{}` takes {expected} argument{plural}, but is given {given}", name.value),
    )
}

fn dotted_name(name: &LongIdent) -> Vec<Symbol> {
    let mut parts = if let LongIdent::Dot(prefix, _) = name { dotted_name(prefix) } else { Vec::new() };
    parts.push(name.last());
    parts
}

impl Checker {
    /// Runs `body` with no named variable in scope.
    pub(crate) fn with_type_variables<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        let outer = std::mem::take(&mut self.inference.type_variables);
        self.reset_type_variables();
        let result = body(self);
        self.inference.type_variables = outer;
        result
    }

    /// Runs `body`, then forgets the variables that it named.
    pub(crate) fn with_local_type_variables<T>(&mut self, body: impl FnOnce(&mut Checker) -> T) -> T {
        let variables = &mut self.inference.type_variables;
        let outer = (variables.named.clone(), std::mem::replace(&mut variables.level, self.level));
        let result = body(self);
        (self.inference.type_variables.named, self.inference.type_variables.level) = outer;
        result
    }

    pub(crate) fn reset_type_variables(&mut self) {
        self.inference.type_variables = TypeVariables { level: self.level + 1, ..Default::default() };
    }

    pub(crate) fn type_parameter(&mut self, param: &ast::Type) -> Checked<TypeId> {
        let TypeKind::Var(name) = param.kind else { return Ok(self.new_type(Type::Var(Some("_".into())))) };
        let var = self.new_type(Type::Var(Some(name)));
        match self.inference.type_variables.named.insert(name, var) {
            Some(_) => {
                Err(Diagnostic::error(param.span, format!("the type parameter `'{name}` occurs twice")))
            }
            None => Ok(var),
        }
    }

    pub(crate) fn type_expression(&mut self, ty: &ast::Type, policy: Policy) -> Checked<TypeId> {
        let mut translation = Translation::new(policy);
        let result = self.caused_by(ty.span, Cause::Annotation, |c| c.translate(ty, &mut translation))?;
        self.share_variables(translation)?;
        Ok(result)
    }

    /// An annotation, with generic structure.
    pub(crate) fn annotation(&mut self, ty: &ast::Type) -> Checked<TypeId> {
        self.structural(|c| Ok([c.type_expression(ty, Policy::Open)?])).map(|[ty]| ty)
    }

    pub(crate) fn type_scheme(&mut self, ty: &ast::Type) -> Checked<TypeId> {
        let scheme = self.with_type_variables(|c| {
            c.deeper(|c| match &ty.kind {
                TypeKind::Poly(names, body) => Ok(c.constructor_types(names, &[body], Policy::Closed)?[0]),
                _ => c.type_expression(ty, Policy::Open),
            })
        })?;
        self.generalize(scheme);
        Ok(scheme)
    }

    /// Types under an explicit quantifier, which becomes implicit.
    pub(crate) fn constructor_types(
        &mut self,
        names: &[ast::Name],
        types: &[&ast::Type],
        policy: Policy,
    ) -> Checked<Vec<TypeId>> {
        let (vars, types) = self.quantified(names, |c| {
            types.iter().map(|ty| c.type_expression(ty, policy)).collect::<Checked<Vec<_>>>()
        });
        let types = types?;
        for (index, name) in names.iter().enumerate() {
            let var = self.types.row_variable(vars[index]).unwrap_or(vars[index]);
            if !self.types.is_var(var) || vars[..index].iter().any(|&other| self.types.same(other, var)) {
                return Err(self.not_quantifiable(name, var));
            }
        }
        Ok(types)
    }

    /// The type of a declared method, in which the variables that are not in scope are universal.
    pub(crate) fn method_type(&mut self, ty: &ast::Type) -> Checked<TypeId> {
        if matches!(ty.kind, TypeKind::Poly(..)) {
            return self.type_expression(ty, Policy::Open);
        }
        let mut translation = Translation::new(Policy::Open);
        let (body, mut vars) = self.deeper(|c| {
            let body = c.translate(ty, &mut translation)?;
            let named = &c.inference.type_variables.named;
            let (known, new) = translation.mentioned.iter().partition(|var| named.contains_key(&var.0));
            let new: Vec<(Symbol, TypeId, Span)> = new;
            let vars: Vec<_> = new.iter().map(|var| var.1).chain(translation.anonymous.drain(..)).collect();
            c.share_variables(Translation { mentioned: known, ..translation })?;
            Checked::Ok((body, vars))
        })?;
        self.generalize(body);
        vars.retain(|&var| self.make_universal(var));
        Ok(self.polytype(body, &vars))
    }

    /// Unifies the variables of an annotation with those of the same name elsewhere.
    fn share_variables(&mut self, translation: Translation) -> Checked<()> {
        for (name, ty, span) in translation.mentioned {
            // An alias for a type that makes no sense outside this annotation stays local to it.
            if self.has_free_univar(ty) || self.lower_to(self.inference.type_variables.level, ty).is_err() {
                continue;
            }
            if let Some(&known) = self.inference.type_variables.named.get(&name) {
                let message = format!("the type variable `'{name}` stands for two different types");
                self.unify(ty, known).map_err(|mismatch| self.mismatch_error(span, message, &mismatch))?;
            } else if translation.policy == Policy::Closed && self.types.is_var(ty) {
                let message = format!("the type variable `'{name}` is unbound in this declaration");
                return Err(Diagnostic::error(span, message));
            } else {
                self.inference.type_variables.named.insert(name, ty);
            }
        }
        Ok(())
    }

    fn known_variable(&self, name: Symbol, translation: &Translation) -> Option<TypeId> {
        let universal = self.inference.type_variables.universal.iter().rev().find(|var| var.0 == name);
        universal
            .map(|var| var.1)
            .or_else(|| translation.mentioned.iter().find(|var| var.0 == name).map(|var| var.1))
    }

    pub(super) fn anonymous_variable(&mut self, translation: &mut Translation) -> TypeId {
        let var = self.new_var();
        translation.anonymous.push(var);
        var
    }

    pub(super) fn translate_all(
        &mut self,
        types: &[ast::Type],
        translation: &mut Translation,
    ) -> Checked<Args> {
        types.iter().map(|ty| self.translate(ty, translation)).collect()
    }

    pub(super) fn translate(&mut self, ty: &ast::Type, translation: &mut Translation) -> Checked<TypeId> {
        let structure = match &ty.kind {
            TypeKind::Any if translation.policy == Policy::Closed => {
                return Err(Diagnostic::error(
                    ty.span,
                    "a type wildcard `_` is not allowed in this declaration",
                ));
            }
            TypeKind::Any => return Ok(self.anonymous_variable(translation)),
            TypeKind::Var(name) => return self.translate_variable(*name, ty.span, translation),
            TypeKind::Arrow(label, param, result) => {
                let mut param = self.translate(param, translation)?;
                if matches!(label, Label::Optional(_)) {
                    param = self.predef_type(Predef::Option, &[param]);
                }
                Type::Arrow(*label, param, self.translate(result, translation)?, Flag::YES)
            }
            TypeKind::Tuple(items) => Type::Tuple(self.translate_all(items, translation)?),
            TypeKind::Constr(name, args) => self.translate_constructor(name, args, ty.span, translation)?,
            TypeKind::Object { fields, closed } => self.translate_object(fields, *closed, translation)?,
            TypeKind::Class(name, args) => return self.translate_class(name, args, ty.span, translation),
            TypeKind::Alias(body, name) => return self.translate_alias(body, name, translation),
            TypeKind::Variant { fields, closed, lower } => {
                self.translate_variant(fields, *closed, lower.as_deref(), ty.span, translation)?
            }
            TypeKind::Poly(names, body) => return self.translate_polytype(names, body, translation),
            TypeKind::Package(package) => self.translate_package(package, ty.span, translation)?,
            TypeKind::Open(name, body) => {
                return self.scoped(|c| {
                    c.open_path(&name.value, name.span)?;
                    c.translate(body, translation)
                });
            }
            TypeKind::Extension(extension) => return Err(unsupported_extension(extension)),
        };
        if self.units.in_library() {
            return Ok(self.new_type(structure));
        }
        Ok(self.caused_by(ty.span, Cause::Annotation, |c| c.new_type(structure)))
    }

    fn translate_variable(
        &mut self,
        name: Symbol,
        span: Span,
        translation: &mut Translation,
    ) -> Checked<TypeId> {
        if name.as_str().starts_with('_') {
            return Err(Diagnostic::error(
                span,
                format!("the name `'{name}` is kept for weak type variables"),
            ));
        }
        Ok(self.known_variable(name, translation).unwrap_or_else(|| {
            let var = self.new_type(Type::Var(Some(name)));
            translation.mentioned.push((name, var, span));
            var
        }))
    }

    fn translate_constructor(
        &mut self,
        name: &ast::LongName,
        written: &[ast::Type],
        span: Span,
        translation: &mut Translation,
    ) -> Checked<Type> {
        let (path, decl) = self.lookup_type(&name.value, name.span)?;
        let arity = decl.params.len();
        let args = match written {
            [any @ ast::Type { kind: TypeKind::Any, .. }] if arity > 1 => {
                (0..arity).map(|_| self.translate(any, translation)).collect::<Checked<Args>>()?
            }
            _ if written.len() != arity => return Err(arity_error(name, arity, written.len(), span)),
            _ => self.translate_all(written, translation)?,
        };
        let free = |(index, &param): (usize, &TypeId)| {
            self.types.is_var(param)
                && self.types.level(param) == GENERIC
                && !decl.params[..index].iter().any(|&other| self.types.same(param, other))
        };
        if !decl.params.iter().enumerate().all(free) {
            let params = self.instance_all(&decl.params);
            self.constrain_arguments(&args, &params, span)?;
        }
        Ok(Type::Constr(path, args))
    }

    pub(crate) fn constrain_arguments(
        &mut self,
        args: &[TypeId],
        params: &[TypeId],
        span: Span,
    ) -> Checked<()> {
        let message = "a type argument here does not meet the constraint on its parameter";
        args.iter().zip(params).try_for_each(|(&arg, &param)| {
            self.unify(arg, param).map_err(|mismatch| self.mismatch_error(span, message, &mismatch))
        })
    }

    fn translate_alias(
        &mut self,
        body: &ast::Type,
        name: &ast::Name,
        translation: &mut Translation,
    ) -> Checked<TypeId> {
        let var = self.known_variable(name.value, translation).unwrap_or_else(|| {
            let var = self.new_var();
            translation.mentioned.push((name.value, var, name.span));
            var
        });
        let ty = self.translate(body, translation)?;
        let message = format!("this type cannot be named `'{}`", name.value);
        self.unify(var, ty).map_err(|mismatch| self.mismatch_error(body.span, message, &mismatch))?;
        let named = self.types.row_variable(ty).unwrap_or(ty);
        if matches!(self.types.get(named), Type::Var(None)) {
            self.types.set(named, Type::Var(Some(name.value)));
        }
        Ok(ty)
    }

    fn quantified<T>(&mut self, names: &[ast::Name], body: impl FnOnce(&mut Checker) -> T) -> (Args, T) {
        let vars: Args = names.iter().map(|name| self.new_type(Type::Var(Some(name.value)))).collect();
        let universal = &mut self.inference.type_variables.universal;
        let outer = universal.len();
        universal.extend(names.iter().map(|name| name.value).zip(vars.iter().copied()));
        let result = body(self);
        self.inference.type_variables.universal.truncate(outer);
        (vars, result)
    }

    fn translate_polytype(
        &mut self,
        names: &[ast::Name],
        body: &ast::Type,
        translation: &mut Translation,
    ) -> Checked<TypeId> {
        let (mut vars, body) = self.deeper(|c| c.quantified(names, |c| c.translate(body, translation)));
        let body = body?;
        self.generalize(body);
        for (var, name) in vars.iter_mut().zip(names) {
            self.generalize(*var);
            *var = self.types.row_variable(*var).unwrap_or(*var);
            if !self.make_universal(*var) {
                return Err(self.not_quantifiable(name, *var));
            }
        }
        Ok(self.polytype(body, &vars))
    }

    fn not_quantifiable(&mut self, name: &ast::Name, var: TypeId) -> Diagnostic {
        let reason = match self.types.get(var) {
            Type::Var(_) => "it escapes its scope".to_string(),
            Type::Univar(_) => "it is the same as another variable".to_string(),
            _ => format!("it stands for `{}`", self.show_type(var)),
        };
        Diagnostic::error(
            name.span,
            format!("the type variable `'{}` cannot be universal: {reason}", name.value),
        )
    }

    fn make_universal(&mut self, var: TypeId) -> bool {
        let &Type::Var(name) = self.types.get(var) else { return false };
        let general = self.types.level(var) == GENERIC;
        if general {
            self.types.set(var, Type::Univar(name));
        }
        general
    }

    /// Binds universal variables in a generic body, and brings the whole to the current level.
    pub(super) fn polytype(&mut self, body: TypeId, vars: &[TypeId]) -> TypeId {
        let mut vars: Args =
            vars.iter().map(|&var| self.types.repr(var)).filter(|&var| self.occurs_in(var, body)).collect();
        // What a row may gain could mention the variables that its tags do.
        let mut dependent: Vec<_> = self.dependent_nodes(&[body], &vars).into_iter().collect();
        dependent.sort();
        for ty in dependent {
            if let Type::Variant(row) = self.types.get(ty)
                && let row = self.types.row(row)
                && let Type::Var(name) = *self.types.get(row.more)
                && self.types.level(row.more) > self.level
                && !row.is_static()
            {
                self.types.set(row.more, Type::Univar(name));
                vars.push(row.more);
            }
        }
        let mut generic = Vec::new();
        self.walk(&[body], |ty| {
            generic.extend(Some(ty).filter(|&ty| self.types.level(ty) > self.level));
            true
        });
        for ty in generic {
            self.types.set_level(ty, self.level);
            self.fix_universal_row(ty);
        }
        self.new_type(Type::Poly(body, vars))
    }

    fn fix_universal_row(&mut self, ty: TypeId) {
        let Type::Variant(row) = self.types.get(ty) else { return };
        let mut row = Row::clone(&self.types.row(row));
        if matches!(self.types.get(row.more), Type::Univar(_)) {
            row.fixed = self.types.fixed(&row);
            for (_, tag) in &mut row.tags {
                if let RowTag::Either(either) = tag {
                    either.matched = true;
                }
            }
            self.types.set(ty, Type::Variant(Rc::new(row)));
        }
    }

    fn translate_package(
        &mut self,
        package: &ast::PackageType,
        span: Span,
        translation: &mut Translation,
    ) -> Checked<Type> {
        let path = self.lookup_module_type(&package.name.value, package.name.span)?;
        let mut constraints: Vec<(Vec<Symbol>, TypeId)> = Vec::new();
        for (name, ty) in &package.constraints {
            let parts = dotted_name(&name.value);
            if constraints.iter().any(|known| known.0 == parts) {
                return Err(Diagnostic::error(
                    name.span,
                    format!("the type `{}` is constrained twice", name.value),
                ));
            }
            constraints.push((parts, self.translate(ty, translation)?));
        }
        constraints.sort_by(|a, b| a.0.cmp(&b.0));
        if !constraints.is_empty() {
            self.package_module_type(&path, &constraints, span)?;
        }
        Ok(Type::Package(Rc::new(Package { path, constraints })))
    }
}
