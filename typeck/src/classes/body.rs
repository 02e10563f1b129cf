//! `object ... end`. A first pass finds the types of the members, and a second checks the methods.

use std::collections::BTreeMap;
use std::rc::Rc;

use mlcc_frontend::ast::{self, ClassFieldKind as Syntax};
use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashSet;

use super::{Definition, OpenObject};
use crate::checker::{Checked, Checker};
use crate::infer::{Binder, Enclosing, Place, Policy, unsupported_extension};
use crate::path::Ident;
use crate::predef::Predef;
use crate::signature::{ClassSignature, InstanceVariable, Method, Value, ValueKind};
use crate::tree::{ClassBody, Expr, ExprKind, Member};
use crate::types::{Args, Type, TypeId};

const ONLY_IN_METHODS: &str = "can be used only in methods and initialisers";

/// What the first pass leaves for the second.
enum Pending<'a> {
    /// With the names that it brings into the scope of later methods.
    Checked(Member, Vec<(Ident, Value)>),
    Method(Symbol, &'a ast::Expr, &'a [ast::Attribute]),
    Initializer(&'a ast::Expr),
    Attribute(&'a ast::Attribute),
}

struct Builder {
    object: OpenObject,
    definition: Definition,
    /// The concrete members of this very body, with whether each is a method.
    own: FxHashSet<(Symbol, bool)>,
}

impl Builder {
    /// Notes a concrete member. `inherited` is whether it has a definition already.
    fn define(&mut self, name: ast::Name, is_method: bool, overrides: bool, inherited: bool) -> Checked<()> {
        let noun = if is_method { "method" } else { "instance variable" };
        let problem = match () {
            () if !self.own.insert((name.value, is_method)) => "is defined twice in this object",
            () if overrides && !inherited => "overrides nothing",
            () => return Ok(()),
        };
        Err(Diagnostic::error(name.span, format!("the {noun} `{}` {problem}", name.value)))
    }
}

impl Checker {
    pub(super) fn immediate_object(&mut self, syntax: &ast::ClassStructure, span: Span) -> Checked<Expr> {
        let definition = Definition { is_virtual: false, self_scope: None, weak_level: None };
        let (body, signature) =
            self.within(Enclosing::Class("object".into()), |c| c.class_body(syntax, definition, span))?;
        Ok(Expr { kind: ExprKind::Object(Box::new(body)), ty: signature.self_type, span })
    }

    pub(super) fn class_body(
        &mut self,
        syntax: &ast::ClassStructure,
        definition: Definition,
        span: Span,
    ) -> Checked<(ClassBody, ClassSignature)> {
        let (this, signature) = (Ident::new("self".into()), self.new_signature(definition));
        let mut binder = Binder::new(Place::Definition, self.level);
        let pattern = self.whole_pattern(&syntax.this, signature.self_type, &mut binder);
        let object =
            OpenObject { this, signature, variables: BTreeMap::new(), is_virtual: definition.is_virtual };
        let mut builder = Builder { object, definition, own: FxHashSet::default() };
        let pending = self.scoped(|c| {
            binder
                .variables
                .iter()
                .for_each(|variable| c.make_unavailable(variable.ident.name, variable.span));
            c.with_attributes(&[], |c| {
                let members = syntax
                    .fields
                    .iter()
                    .filter_map(|field| c.declare_member(field, &mut builder).transpose());
                members.collect::<Checked<Vec<_>>>()
            })
        })?;
        let mut object = builder.object;
        self.complete(&mut object.signature, definition.is_virtual, span)?;
        let self_type = object.signature.self_type;
        if definition.self_scope.is_none() {
            if self.belongs_to_class(self_type) {
                let message =
                    "the type of this object cannot be closed: it is the type of self in the enclosing class";
                return Err(Diagnostic::error(span, message));
            }
            let nil = self.new_type(Type::Nil);
            self.unify(object.signature.self_row, nil).map_err(|mismatch| {
                self.mismatch_error(span, "the type of this object cannot be closed", &mismatch)
            })?;
        }
        let depth = self.inference.objects.open.len();
        self.inference.objects.open.push(object);
        let members = self.scoped(|c| {
            for variable in &binder.variables {
                c.env.add_value(
                    variable.ident,
                    Value { ty: self_type, kind: ValueKind::This { this }, span: variable.span },
                );
            }
            c.with_attributes(&[], |c| {
                pending.into_iter().filter_map(|member| c.check_member(member, depth)).collect()
            })
        });
        let mut signature = self.inference.objects.open.remove(depth).signature;
        self.complete(&mut signature, definition.is_virtual, span)?;
        if definition.self_scope.is_none() {
            self.hide_private_methods(self_type, false);
        }
        Ok((ClassBody { this, pattern, members }, signature))
    }

    fn make_unavailable(&mut self, name: Symbol, span: Span) {
        let ty = self.new_var();
        self.env
            .add_value(Ident::new(name), Value { ty, kind: ValueKind::Unavailable(ONLY_IN_METHODS), span });
    }

    /// What the name of an instance variable means in the methods that follow.
    fn variable_binding(
        &mut self,
        name: Symbol,
        variable: InstanceVariable,
        span: Span,
        builder: &mut Builder,
    ) -> (Ident, Value) {
        let ident = *builder.object.variables.entry(name).or_insert_with(|| Ident::new(name));
        if variable.mutable {
            self.inference.objects.mutable.insert(ident);
        }
        self.make_unavailable(name, span);
        let kind = ValueKind::InstanceVariable { this: builder.object.this, mutable: variable.mutable };
        (ident, Value { ty: variable.ty, kind, span })
    }

    fn declare_member<'a>(
        &mut self,
        field: &'a ast::ClassField,
        builder: &mut Builder,
    ) -> Checked<Option<Pending<'a>>> {
        Ok(match &field.kind {
            Syntax::Inherit { overrides, class, alias } => {
                Some(self.declare_parent(class, *overrides, *alias, builder)?)
            }
            Syntax::Value { name, mutable, member } => {
                Some(self.with_attributes(&field.attributes, |c| {
                    c.declare_variable(*name, *mutable, member, builder)
                })?)
            }
            Syntax::Method { name, private, member } => {
                let body = self.declare_method(*name, *private, member, builder)?;
                body.map(|body| Pending::Method(name.value, body, &field.attributes))
            }
            Syntax::Constraint(left, right) => {
                self.class_constraint(left, right, field.span).map(|()| None)?
            }
            Syntax::Initializer(expr) => Some(Pending::Initializer(expr)),
            Syntax::Attribute(attribute) => {
                self.apply_warning_attribute(attribute);
                Some(Pending::Attribute(attribute))
            }
            Syntax::Extension(extension) => return Err(unsupported_extension(extension)),
        })
    }

    pub(super) fn class_constraint(
        &mut self,
        left: &ast::Type,
        right: &ast::Type,
        span: Span,
    ) -> Checked<()> {
        let (left, right) =
            (self.type_expression(left, Policy::Open)?, self.type_expression(right, Policy::Open)?);
        self.unify(left, right)
            .map_err(|mismatch| self.mismatch_error(span, "this constraint cannot hold", &mismatch))
    }

    fn declare_parent<'a>(
        &mut self,
        syntax: &ast::ClassExpr,
        overrides: bool,
        alias: Option<ast::Name>,
        builder: &mut Builder,
    ) -> Checked<Pending<'a>> {
        let self_scope = builder.definition.self_scope.or(Some(0));
        let (class, ty) =
            self.class_expression(syntax, Definition { is_virtual: true, self_scope, weak_level: None })?;
        let (parent, own) = (ty.signature(), &mut builder.object.signature);
        let redefines = parent
            .methods
            .iter()
            .any(|(name, m)| !m.is_virtual && own.methods.get(name).is_some_and(|m| !m.is_virtual))
            || parent.variables.keys().any(|name| own.variables.contains_key(name));
        if overrides && !redefines {
            return Err(Diagnostic::error(syntax.span, "this `inherit!` overrides nothing"));
        }
        if builder.definition.self_scope.is_none() {
            self.hide_private_methods(parent.self_type, true);
        }
        self.inherit(own, &ty, syntax.span)?;
        let bound = parent
            .variables
            .iter()
            .map(|(&name, &variable)| self.variable_binding(name, variable, syntax.span, builder));
        let mut bound: Vec<_> = bound.collect();
        let variables = bound.iter().map(|binding| binding.0).collect();
        let ancestor = alias.map(|name| {
            let concrete = parent.methods.iter().filter(|method| !method.1.is_virtual);
            let methods = Rc::new(concrete.map(|(&name, method)| (name, method.ty)).collect());
            let (ident, kind) =
                (Ident::new(name.value), ValueKind::Ancestor { this: builder.object.this, methods });
            self.make_unavailable(name.value, name.span);
            bound.push((ident, Value { ty: parent.self_type, kind, span: name.span }));
            ident
        });
        let methods = parent.methods.keys().copied().collect();
        Ok(Pending::Checked(Member::Inherit { class, ancestor, variables, methods }, bound))
    }

    fn declare_variable<'a>(
        &mut self,
        name: ast::Name,
        mutable: bool,
        member: &ast::Member,
        builder: &mut Builder,
    ) -> Checked<Pending<'a>> {
        let (ty, value) = match member {
            ast::Member::Virtual(ty) => (self.type_expression(ty, Policy::Open)?, None),
            ast::Member::Concrete { overrides, expr } => {
                let inherited = builder
                    .object
                    .signature
                    .variables
                    .get(&name.value)
                    .is_some_and(|known| !known.is_virtual);
                builder.define(name, false, *overrides, inherited)?;
                let value = self.infer(expr);
                (value.ty, Some(value))
            }
        };
        let variable = InstanceVariable { mutable, is_virtual: value.is_none(), ty };
        self.add_variable(&mut builder.object.signature, name.value, variable, name.span)?;
        let binding = self.variable_binding(name.value, variable, name.span, builder);
        Ok(Pending::Checked(Member::Variable { ident: binding.0, ty, value }, vec![binding]))
    }

    /// A written type as a polytype, which may bind nothing.
    pub(super) fn written_polytype(&mut self, written: &ast::Type) -> Checked<TypeId> {
        let ty = self.type_expression(written, Policy::Open)?;
        Ok(if matches!(written.kind, ast::TypeKind::Poly(..)) {
            ty
        } else {
            self.new_type(Type::Poly(ty, Args::new()))
        })
    }

    /// Gives the body of a concrete method.
    fn declare_method<'a>(
        &mut self,
        name: ast::Name,
        private: bool,
        member: &'a ast::Member,
        builder: &mut Builder,
    ) -> Checked<Option<&'a ast::Expr>> {
        let (annotation, body) = match member {
            ast::Member::Virtual(ty) => (Some(ty), None),
            ast::Member::Concrete { overrides, expr } => {
                let inherited =
                    builder.object.signature.methods.get(&name.value).is_some_and(|known| !known.is_virtual);
                builder.define(name, true, *overrides, inherited)?;
                match &expr.kind {
                    ast::ExprKind::Poly(body, annotation) => (annotation.as_deref(), Some(&**body)),
                    _ => (None, Some(expr)),
                }
            }
        };
        let ty = match annotation {
            Some(annotation) => self.written_polytype(annotation)?,
            None => self.new_var(),
        };
        let method = Method { private, is_virtual: body.is_none(), ty };
        self.add_method(&mut builder.object.signature, name.value, method, name.span)?;
        if let Some(body) = body {
            let (approximation, instance) = (self.approximate(body), self.method_instance(ty));
            // Checking the body will find the mismatch, and place it better.
            self.unify(approximation, instance).ok();
        }
        Ok(body)
    }

    fn check_member(&mut self, member: Pending, depth: usize) -> Option<Member> {
        match member {
            Pending::Checked(member, bound) => {
                bound.into_iter().for_each(|(ident, value)| self.env.add_value(ident, value));
                Some(member)
            }
            Pending::Method(name, body, attributes) => {
                let declared = self.inference.objects.open[depth].signature.methods[&name].ty;
                let check = |c: &mut Checker, ty| c.with_attributes(attributes, |c| c.expect(body, ty));
                let body = self.within(Enclosing::Method(name, body.span), |c| {
                    c.polymorphic_value(declared, true, check)
                });
                Some(Member::Method { name, body })
            }
            Pending::Initializer(expr) => {
                let unit = self.required(Predef::Unit, expr.span, "it is an initialiser");
                Some(Member::Initializer(self.expect(expr, unit)))
            }
            Pending::Attribute(attribute) => {
                self.apply_warning_attribute(attribute);
                None
            }
        }
    }
}
