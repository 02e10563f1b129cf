//! Class expressions.

use mlcc_frontend::ast::{self, ClassExprKind as Syntax};
use mlcc_frontend::{Diagnostic, Span};

use super::Definition;
use crate::checker::{Checked, Checker};
use crate::infer::{Binder, Place, Plan, Policy, unsupported_extension};
use crate::path::Path;
use crate::signature::ClassType;
use crate::tree::{ClassExpr, ClassKind, Param};
use crate::types::{Label, TypeId};

impl Checker {
    pub(super) fn class_expression(
        &mut self,
        syntax: &ast::ClassExpr,
        definition: Definition,
    ) -> Checked<(ClassExpr, ClassType)> {
        let (kind, ty) =
            self.with_attributes(&syntax.attributes, |c| c.scoped(|c| c.class_kind(syntax, definition)))?;
        Ok((ClassExpr { kind, span: syntax.span }, ty))
    }

    fn class_kind(
        &mut self,
        syntax: &ast::ClassExpr,
        definition: Definition,
    ) -> Checked<(ClassKind, ClassType)> {
        let span = syntax.span;
        match &syntax.kind {
            Syntax::Constr(name, args) => {
                let (path, class) = self.lookup_class(&name.value, name.span)?;
                let (params, ty) =
                    self.applied_class(name, &class.path, (&class.params, &class.ty), args, definition)?;
                let constructor = self.constructor_type(&ty, ty.signature().self_type);
                let ty = named(&class.path, &params, ty);
                Ok((ClassKind::Path { path, params, constructor }, ty))
            }
            Syntax::Structure(body) => {
                let (body, signature) = self.class_body(body, definition, span)?;
                Ok((ClassKind::Body(body), ClassType::Signature(signature)))
            }
            Syntax::Fun { label, default, pattern, body } => {
                let ty = self.parameter_type(*label);
                let (matched, default) = self.default_value(default.as_deref(), pattern, ty);
                let mut binder = Binder::new(Place::Definition, self.level);
                let pattern = self.lone_pattern(pattern, matched, &mut binder);
                self.enter_binder(&binder);
                let (body, rest) =
                    self.class_expression(body, Definition { weak_level: None, ..definition })?;
                let kind = ClassKind::Function(Box::new(Param { ty, pattern, default }), Box::new(body));
                Ok((kind, ClassType::Arrow(*label, ty, Box::new(rest))))
            }
            Syntax::Apply(class, args) => self.class_application(class, args, span, definition),
            Syntax::Let { recursive, bindings, body } => {
                let (bindings, _) = self.bindings(*recursive, bindings);
                if let Some(weak_level) = definition.weak_level {
                    // This runs once for the class, whatever its type parameters are.
                    let level = std::mem::replace(&mut self.level, weak_level);
                    let expansive = bindings.bindings.iter().filter(|binding| binding.generality.expansive);
                    expansive.for_each(|binding| self.lower_contravariant(binding.pattern.ty));
                    self.level = level;
                }
                let (body, ty) = self.class_expression(body, definition)?;
                Ok((ClassKind::Let(bindings, Box::new(body)), ty))
            }
            Syntax::Constraint(class, ty) => self.constrained_class(class, ty, definition),
            Syntax::Open(open, body) => {
                self.open_path(&open.module.value, open.module.span)?;
                self.class_kind(body, definition)
            }
            Syntax::Extension(extension) => Err(unsupported_extension(extension)),
        }
    }

    /// An instance of a class or class type, whose objects have the type at `path`.
    pub(super) fn applied_class(
        &mut self,
        name: &ast::LongName,
        path: &Path,
        (params, ty): (&[TypeId], &ClassType),
        written: &[ast::Type],
        definition: Definition,
    ) -> Checked<(Vec<TypeId>, ClassType)> {
        let error = |problem: String| {
            Err(Diagnostic::error(name.span, format!("the class `{}` {problem}", name.value)))
        };
        if self.inference.objects.undefined.contains(path) {
            return error("is not yet completely defined".to_string());
        }
        if written.len() != params.len() {
            return error(format!("has {} type parameters, but is given {}", params.len(), written.len()));
        }
        let (params, ty) = self.instance_class(params, ty);
        let args: Vec<_> =
            written.iter().map(|arg| self.type_expression(arg, Policy::Open)).collect::<Checked<_>>()?;
        self.constrain_arguments(&args, &params, name.span)?;
        self.keep_open(ty.signature().self_type, definition);
        Ok((params, ty))
    }

    fn class_application(
        &mut self,
        class: &ast::ClassExpr,
        args: &[(Label, ast::Expr)],
        span: Span,
        definition: Definition,
    ) -> Checked<(ClassKind, ClassType)> {
        let (class, whole) = self.class_expression(class, definition)?;
        let (mut labels, mut ty) = (Vec::new(), &whole);
        while let ClassType::Arrow(label, _, rest) = ty.unnamed() {
            labels.push(*label);
            ty = rest;
        }
        let mut plan = Plan::new(args.iter().map(|(label, arg)| (*label, arg)).collect(), Some(&labels));
        ty = &whole;
        while let Some(&(_, extra)) = plan.remaining.first() {
            let ClassType::Arrow(label, param, rest) = ty.unnamed() else {
                return Err(Diagnostic::error(extra.span, "the class has no parameter for this argument"));
            };
            plan.supply(*label, *param);
            ty = rest;
        }
        let ty = plan
            .omitted()
            .into_iter()
            .fold(ty.clone(), |ty, (label, param)| ClassType::Arrow(label, param, Box::new(ty)));
        Ok((ClassKind::Apply(Box::new(class), self.planned_arguments(plan, span)), ty))
    }

    fn constrained_class(
        &mut self,
        class: &ast::ClassExpr,
        written: &ast::ClassType,
        definition: Definition,
    ) -> Checked<(ClassKind, ClassType)> {
        let span = class.span;
        let (class, mut own) = self.with_local_type_variables(|c| c.class_expression(class, definition))?;
        self.complete(own.signature_mut(), definition.is_virtual, span)?;
        let mut ty = self.with_local_type_variables(|c| c.class_type(written, definition))?;
        self.complete(ty.signature_mut(), definition.is_virtual, written.span)?;
        self.hide_private_methods(own.signature().self_type, false);
        self.unify_class_types(&own, &ty).map_err(|reason| {
            Diagnostic::error(span, format!("this class does not have its declared type: {reason}"))
                .with_related(written.span, "declared here")
        })?;
        let signature = ty.signature();
        let (variables, methods) =
            (signature.variables.keys().copied().collect(), signature.methods.keys().copied().collect());
        Ok((ClassKind::Constraint { class: Box::new(class), variables, methods }, ty))
    }
}

/// Names the part of a class type that follows its parameters.
pub(super) fn named(path: &Path, args: &[TypeId], ty: ClassType) -> ClassType {
    match ty {
        ClassType::Arrow(label, param, rest) => {
            ClassType::Arrow(label, param, Box::new(named(path, args, *rest)))
        }
        other => ClassType::Named(path.clone(), args.to_vec(), Box::new(other)),
    }
}
