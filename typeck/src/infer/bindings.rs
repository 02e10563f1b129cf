//! `let` and `let rec`, and generalisation.

use std::rc::Rc;

use mlcc_frontend::ast::{self, PatternKind as Syntax, ValueConstraint};
use mlcc_frontend::{Diagnostic, Span};

use super::cases::Arm;
use super::pattern::contains;
use super::tail_mod_cons::Reordering;
use super::{Binder, Enclosing, Place, Policy, Subject};
use crate::checker::{Checked, Checker};
use crate::exhaustive::{MatchKind, Row};
use crate::path::Ident;
use crate::signature::{TypeDecl, Value, ValueKind};
use crate::tree::{Binding, Bindings, Expr, ExprKind, Generality, Inline, Pattern, PatternKind};
use crate::types::{Args, Type, TypeId};

/// The left side of a binding.
struct Target {
    pattern: Pattern,
    /// The declared polytype.
    scheme: Option<TypeId>,
}

fn inline_attribute<'a>(mut attributes: impl Iterator<Item = &'a ast::Attribute>) -> Inline {
    let Some(attribute) = attributes.find(|attribute| attribute.is("inline")) else { return Inline::Default };
    if let ast::Payload::Structure(items) = &attribute.payload
        && let [ast::StructureItem { kind: ast::StructureItemKind::Eval(expr, _), .. }] = &items[..]
        && let ast::ExprKind::Ident(name) = &expr.kind
        && name.value.last() == "never"
    {
        return Inline::Never;
    }
    Inline::Always
}

fn is_variable(pattern: &ast::Pattern) -> bool {
    match &pattern.kind {
        Syntax::Var(_) => true,
        Syntax::Constraint(inner, _) => is_variable(inner),
        _ => false,
    }
}

fn unpacks(binding: &ast::ValueBinding) -> bool {
    contains(&binding.pattern, &mut |kind| matches!(kind, Syntax::Unpack(_)))
}

impl Checker {
    pub(crate) fn top_bindings(
        &mut self,
        recursive: bool,
        written: &[ast::ValueBinding],
    ) -> (Bindings, Vec<(Ident, Value)>) {
        let (bindings, binder) = self.with_type_variables(|c| c.bindings(recursive, written));
        let values = binder
            .variables
            .iter()
            .map(|v| (v.ident, Value { ty: v.ty, kind: ValueKind::Regular, span: v.span }));
        (bindings, values.collect())
    }

    pub(super) fn let_expression(
        &mut self,
        recursive: bool,
        written: &[ast::ValueBinding],
        body: &ast::Expr,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let may_refine = |kind: &Syntax| match kind {
            Syntax::Construct { name, .. } => {
                name.value.last() != "()" || !matches!(written[0].pattern.kind, Syntax::Construct { .. })
            }
            other => matches!(other, Syntax::List { .. }),
        };
        let is_match = match written {
            _ if recursive => false,
            [only] if only.attributes.is_empty() && contains(&only.pattern, &mut |kind| may_refine(kind)) => {
                true
            }
            _ => written.iter().any(unpacks),
        };
        if is_match {
            return self.let_as_match(written, body, span, expected);
        }
        Ok(self.scoped(|c| {
            let (bindings, binder) = c.bindings(recursive, written);
            c.with_attributes(&written[0].attributes, |c| c.watch_variables(&binder, true));
            let body = c.expect(body, expected);
            Expr { ty: body.ty, kind: ExprKind::Let(bindings, Box::new(body)), span }
        }))
    }

    /// A `let` whose patterns may introduce types, which needs the scoping of a `match`.
    fn let_as_match(
        &mut self,
        written: &[ast::ValueBinding],
        body: &ast::Expr,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let tuple;
        let pattern = if let [only] = written {
            &only.pattern
        } else {
            let kind = Syntax::Tuple(written.iter().map(|binding| binding.pattern.clone()).collect());
            tuple = ast::Pattern { kind, span, attributes: Vec::new() };
            &tuple
        };
        let scrutinee = |c: &mut Checker| {
            let values = written.iter().map(|binding| {
                let ty = c.new_var();
                if let Syntax::Constraint(_, annotation) = &binding.pattern.kind
                    && unpacks(binding)
                {
                    // The pattern will report an error in its annotation.
                    c.pattern_annotation(annotation, span, ty).ok();
                }
                c.bound_expression(binding, ty)
            });
            let mut values: Vec<Expr> = values.collect();
            if values.len() == 1 {
                return values.swap_remove(0);
            }
            let ty = c.new_type(Type::Tuple(values.iter().map(|value| value.ty).collect()));
            Expr { kind: ExprKind::Tuple(values), ty, span }
        };
        self.match_expression(
            scrutinee,
            &[Arm { pattern, guard: None, body: Some(body) }],
            MatchKind::Let,
            span,
            expected,
        )
    }

    /// Checks and generalises some bindings, and brings their variables into scope.
    pub(crate) fn bindings(&mut self, recursive: bool, written: &[ast::ValueBinding]) -> (Bindings, Binder) {
        let (mut binder, errors) = (Binder::new(Place::Definition, self.level), self.inference.errors);
        let first_node = self.types.count();
        let (targets, values) = self.deeper(|c| {
            let targets: Vec<Target> =
                written.iter().map(|binding| c.target(binding, recursive, &mut binder)).collect();
            if binder.has_variant {
                targets.iter().for_each(|target| c.settle_variants(&[&target.pattern]));
            }
            if recursive {
                c.enter_binder(&binder);
            }
            let values =
                written.iter().zip(&targets).map(|(binding, target)| c.value(binding, target, recursive));
            let values: Vec<(Expr, Args)> = values.collect();
            (targets, values)
        });
        let expansive: Vec<bool> = values.iter().map(|value| !self.is_nonexpansive(&value.0)).collect();
        for ((target, value), _) in targets.iter().zip(&values).zip(&expansive).filter(|pair| *pair.1) {
            self.lower_contravariant(target.pattern.ty);
            self.lower_contravariant(value.0.ty);
        }
        binder.variables.iter().for_each(|variable| self.generalize(variable.ty));
        let mut bindings = Vec::with_capacity(written.len());
        for (((binding, target), (expr, rigid)), expansive) in
            written.iter().zip(targets).zip(values).zip(expansive)
        {
            let Target { mut pattern, scheme } = target;
            self.generalize(expr.ty);
            if let Some(scheme) = scheme {
                self.check_generality(&expr, &rigid, scheme, "definition");
                pattern.ty = expr.ty;
            }
            self.generalize(pattern.ty);
            if errors == self.inference.errors {
                let row = Row { pattern: &pattern, guarded: false, refutation: false, span: pattern.span };
                self.with_attributes(&binding.attributes, |c| {
                    c.check_rows(&[row], pattern.ty, pattern.span, MatchKind::Let)
                });
            }
            let generality = Generality { variables: self.finish_scheme(&[pattern.ty, expr.ty]), expansive };
            let attributes =
                binding.attributes.iter().chain(&binding.pattern.attributes).chain(&binding.expr.attributes);
            bindings.push(Binding {
                pattern,
                expr,
                generality,
                inline: inline_attribute(attributes),
                span: binding.span,
            });
        }
        if !recursive {
            self.enter_binder(&binder);
        } else if errors == self.inference.errors
            && let Err(error) = self.check_recursive_bindings(&bindings)
        {
            self.report(error);
        } else if let [only] = binder.variables[..] {
            self.forget_uses(only.ident);
        }
        self.note_definitions(&bindings, first_node);
        self.order_for_tail_calls(written, &mut bindings);
        (Bindings { recursive, bindings }, binder)
    }

    fn order_for_tail_calls(&self, written: &[ast::ValueBinding], bindings: &mut [Binding]) {
        let marked = |binding: &ast::ValueBinding| {
            binding.attributes.iter().chain(&binding.expr.attributes).any(|a| a.is("tail_mod_cons"))
        };
        let marked: Vec<&mut Binding> =
            written.iter().zip(bindings).filter(|pair| marked(pair.0)).map(|pair| pair.1).collect();
        let name = |binding: &&mut Binding| {
            if let PatternKind::Var(ident) = binding.pattern.kind { Some(ident) } else { None }
        };
        let functions: Vec<Ident> = marked.iter().filter_map(name).collect();
        let reordering = Reordering { functions: &functions, preferred: &self.inference.tail_calls };
        marked.into_iter().for_each(|binding| reordering.function(&mut binding.expr));
    }

    fn target(&mut self, binding: &ast::ValueBinding, recursive: bool, binder: &mut Binder) -> Target {
        if recursive && !is_variable(&binding.pattern) {
            let message = match unpacks(binding) {
                true => "binding a module with `let rec` is not supported",
                false => "only a variable can be defined by `let rec`",
            };
            self.report(Diagnostic::error(binding.pattern.span, message));
        }
        let declared = self.declared_type(binding).unwrap_or_else(|error| {
            self.report(error);
            None
        });
        let scheme = declared.filter(|&ty| matches!(self.types.get(ty), Type::Poly(..)));
        let expected = match scheme {
            Some(scheme) => self.deeper(|c| c.instance_poly(scheme, false).0),
            None => declared.unwrap_or_else(|| self.new_var()),
        };
        if let (Some(scheme), Syntax::Var(name)) = (scheme, &binding.pattern.kind) {
            self.name_variables_after(scheme, expected);
            self.generalize(expected);
            match binder.bind(*name, expected, false) {
                Ok(ident) => {
                    let pattern =
                        Pattern { kind: PatternKind::Var(ident), ty: self.new_var(), span: name.span };
                    return Target { pattern, scheme: Some(scheme) };
                }
                Err(error) => self.report(error),
            }
        }
        let pattern = self.whole_pattern(&binding.pattern, expected, binder);
        if recursive && scheme.is_none() {
            let approximation = self.approximate(&binding.expr);
            // Checking the expression will find the mismatch, and place it better.
            self.unify(approximation, pattern.ty).ok();
        }
        Target { pattern, scheme: None }
    }

    /// Gives the variables of an instance the names that its polytype has for them.
    fn name_variables_after(&mut self, scheme: TypeId, instance: TypeId) {
        let named = self.deeper(|c| c.instance_poly(scheme, true).0);
        let (ours, theirs) = (self.free_variables(&[instance]), self.free_variables(&[named]));
        for (var, model) in ours.into_iter().zip(theirs) {
            self.types.set(var, self.types.get(model).clone());
        }
    }

    fn declared_type(&mut self, binding: &ast::ValueBinding) -> Checked<Option<TypeId>> {
        match binding.constraint.as_deref() {
            None => Ok(None),
            Some(ValueConstraint::Coerce { to: ty, .. }) => self.annotation(ty).map(Some),
            Some(ValueConstraint::Type { abstract_types, ty }) if abstract_types.is_empty() => {
                self.annotation(ty).map(Some)
            }
            Some(ValueConstraint::Type { abstract_types, ty }) => {
                self.abstract_scheme(abstract_types, ty).map(Some)
            }
        }
    }

    /// The polytype that `type a b. t` declares.
    pub(crate) fn abstract_scheme(&mut self, names: &[ast::Name], ty: &ast::Type) -> Checked<TypeId> {
        let idents: Vec<Ident> = names.iter().map(|name| Ident::scoped(name.value, self.level + 1)).collect();
        let body = self.scoped(|c| {
            for (&ident, name) in idents.iter().zip(names) {
                c.env.add_type(ident, Rc::new(TypeDecl::new(Vec::new(), name.span)));
            }
            c.deeper(|c| c.type_expression(ty, Policy::Open))
        })?;
        let vars: Args = names.iter().map(|name| self.new_type(Type::Univar(Some(name.value)))).collect();
        let body = self.replace_abstract_types(body, &idents, &vars);
        Ok(self.polytype(body, &vars))
    }

    /// The right side of a binding, and the variables that must turn out general.
    fn value(&mut self, binding: &ast::ValueBinding, target: &Target, recursive: bool) -> (Expr, Args) {
        let (expected, rigid) = match target.scheme {
            Some(scheme) => self.instance_poly(scheme, true),
            None => (target.pattern.ty, Args::new()),
        };
        let Syntax::Var(name) = binding.pattern.kind else {
            return (self.bound_expression(binding, expected), rigid);
        };
        let definition = Enclosing::Definition { name, recursive, value: binding.expr.span };
        (self.within(definition, |c| c.bound_expression(binding, expected)), rigid)
    }

    fn bound_expression(&mut self, binding: &ast::ValueBinding, expected: TypeId) -> Expr {
        let (expr, span) = (&binding.expr, binding.expr.span);
        self.with_attributes(&binding.attributes, |c| {
            let checked = match binding.constraint.as_deref() {
                None
                | Some(ValueConstraint::Type {
                    ty: ast::Type { kind: ast::TypeKind::Poly(..), .. }, ..
                }) => {
                    return c.expect(expr, expected);
                }
                Some(ValueConstraint::Coerce { from, to }) => {
                    c.coerce_expression(expr, from.as_ref(), to, span)
                }
                Some(ValueConstraint::Type { abstract_types, ty }) => c.abstracted(abstract_types, expr, ty),
            };
            let typed = c.recover(checked, span);
            c.conform(typed, expected, Subject::Expression)
        })
    }
}
