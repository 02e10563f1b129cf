//! Application: matching arguments with parameters by their labels, then checking them.

use mlcc_frontend::ast::{self, ExprKind as Syntax};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::Subject;
use crate::checker::{Checked, Checker};
use crate::path::Ident;
use crate::predef::Predef;
use crate::primitive::Primitive;
use crate::tree::{Argument, Expr, ExprKind};
use crate::types::{Cause, Flag, Label, Type, TypeId};

type Written<'a> = (Label, &'a ast::Expr);

/// No function that is written has this many parameters; a cyclic type has more.
const MAX_ARITY: usize = 10_000;

enum Source<'a> {
    Given(&'a ast::Expr),
    /// `~x:e` for `?x`.
    Wrapped(&'a ast::Expr),
    /// An optional parameter that a later argument leaves to its default.
    Default,
    Omitted,
}

/// Which argument goes to each parameter.
pub(crate) struct Plan<'a> {
    steps: Vec<(Label, TypeId, Source<'a>)>,
    /// The arguments that have no parameter yet.
    pub(crate) remaining: Vec<Written<'a>>,
    /// Whether the arguments are unlabelled and as many as the required parameters.
    ignore_labels: bool,
}

fn label_name(label: Label) -> Option<Symbol> {
    match label {
        Label::None => None,
        Label::Labelled(name) | Label::Optional(name) => Some(name),
    }
}

pub(super) fn is_optional(label: Label) -> bool {
    matches!(label, Label::Optional(_))
}

impl<'a> Plan<'a> {
    /// `labels` are those of all the parameters, if it is known that there are no others.
    pub(crate) fn new(remaining: Vec<Written<'a>>, labels: Option<&[Label]>) -> Plan<'a> {
        let required = || labels.into_iter().flatten().filter(|&&label| !is_optional(label));
        let ignore_labels = required().any(|&label| label != Label::None)
            && required().count() == remaining.len()
            && remaining.iter().all(|arg| arg.0 == Label::None);
        Plan { steps: Vec::with_capacity(remaining.len()), remaining, ignore_labels }
    }

    /// Finds the argument for the next parameter.
    pub(crate) fn supply(&mut self, label: Label, ty: TypeId) {
        let position = match self.ignore_labels {
            true => Some(0).filter(|_| !is_optional(label)),
            false => self.remaining.iter().position(|arg| label_name(arg.0) == label_name(label)),
        };
        let source = match position.map(|index| self.remaining.remove(index)) {
            Some((given, arg)) if is_optional(label) && !is_optional(given) => Source::Wrapped(arg),
            Some((_, arg)) => Source::Given(arg),
            None if is_optional(label) && self.remaining.iter().any(|arg| arg.0 == Label::None) => {
                Source::Default
            }
            None => Source::Omitted,
        };
        self.steps.push((label, ty, source));
    }

    /// The parameters that are left for later, last first.
    pub(crate) fn omitted(&self) -> Vec<(Label, TypeId)> {
        self.steps
            .iter()
            .rev()
            .filter(|step| matches!(step.2, Source::Omitted))
            .map(|step| (step.0, step.1))
            .collect()
    }
}

/// Whether an expression's type comes from the expression alone.
fn is_inferred(expr: &ast::Expr) -> bool {
    match &expr.kind {
        Syntax::Ident(_) | Syntax::Apply(..) | Syntax::Field(..) | Syntax::Send(..) | Syntax::New(_) => true,
        Syntax::Constraint(..) | Syntax::Coerce { .. } => true,
        Syntax::Sequence(items) => items.last().is_some_and(is_inferred),
        Syntax::Open(_, body) => is_inferred(body),
        Syntax::If(_, yes, Some(no)) => is_inferred(yes) && is_inferred(no),
        _ => false,
    }
}

impl Checker {
    /// The labels of a function type, and whether its result is known not to be a function.
    pub(super) fn parameter_labels(&mut self, mut ty: TypeId) -> (Vec<Label>, bool) {
        let mut labels = Vec::new();
        loop {
            match self.peek(|c| c.head(ty)) {
                Type::Arrow(label, _, result, _) if labels.len() < MAX_ARITY => {
                    labels.push(label);
                    ty = result;
                }
                other => return (labels, !matches!(other, Type::Var(_))),
            }
        }
    }

    pub(super) fn application(
        &mut self,
        function: &ast::Expr,
        args: &[(Label, ast::Expr)],
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        if let Some(typed) = self.constructor_application(function, args, span, expected) {
            return typed;
        }
        self.inference.last_call = Some((function.span, span));
        let bare = |attribute: &ast::Attribute| matches!(&attribute.payload, ast::Payload::Structure(items) if items.is_empty());
        if function.attributes.iter().any(|attribute| attribute.is("tailcall") && bare(attribute)) {
            self.inference.tail_calls.push(span);
        }
        let mut callee = self.infer(function);
        let mut written: Vec<Written> = args.iter().map(|(label, arg)| (*label, arg)).collect();
        if let [(Label::None, left), (Label::None, right)] = args
            && let Some((function, arg)) = self.piped(&callee, left, right)
        {
            self.inference.last_call = Some((function.span, span));
            (callee, written) = (self.infer(function), vec![(Label::None, arg)]);
        }
        let (plan, result) = self.plan(&callee, written, span)?;
        let omitted = plan.omitted();
        let errors = self.inference.errors;
        let args = self.calling(&callee, |c| c.planned_arguments(plan, span));
        let result = match errors == self.inference.errors {
            true => omitted
                .into_iter()
                .fold(result, |ty, (label, param)| self.new_type(Type::Arrow(label, param, ty, Flag::YES))),
            false => self.new_var(),
        };
        if let [Argument::Given(_), Argument::Given(_)] = args[..]
            && let Some(operator @ (Primitive::And | Primitive::Or)) = self.primitive_of(&callee)
        {
            callee.kind = ExprKind::ShortCircuit { all: operator == Primitive::And };
        }
        let ty = self.instance(result);
        let typed = self.receiver_first(callee, |callee| Expr {
            kind: ExprKind::Apply(Box::new(callee), args),
            ty,
            span,
        });
        Ok(self.conform(typed, expected, Subject::Expression))
    }

    /// Unlike any other function, the object of a method is evaluated before the arguments.
    fn receiver_first(&mut self, callee: Expr, call: impl FnOnce(Expr) -> Expr) -> Expr {
        match callee.kind {
            ExprKind::Send { object, method, declared } if !matches!(object.kind, ExprKind::Value(_)) => {
                let send = |object| Expr {
                    kind: ExprKind::Send { object: Box::new(object), method, declared },
                    ..callee
                };
                self.let_bound(*object, |_, object| call(send(object)))
            }
            _ => call(callee),
        }
    }

    /// The function and argument of `f @@ x` or `x |> f`, which are checked as `f x`.
    fn piped<'a>(
        &mut self,
        operator: &Expr,
        left: &'a ast::Expr,
        right: &'a ast::Expr,
    ) -> Option<(&'a ast::Expr, &'a ast::Expr)> {
        // Only an operator at its most general type qualifies; this also spares most calls a lookup.
        let &Type::Arrow(_, first, rest, _) = self.types.get(operator.ty) else { return None };
        let &Type::Arrow(_, second, result, _) = self.types.get(rest) else { return None };
        let applies = |function, arg| {
            matches!(self.types.get(function), &Type::Arrow(Label::None, a, b, _)
                if self.types.same(a, arg) && self.types.same(b, result) && !self.types.same(a, b))
                && self.types.is_var(arg)
                && self.types.is_var(result)
        };
        let (primitive, pair) = match () {
            () if applies(first, second) => (Primitive::Apply, (left, right)),
            () if applies(second, first) && is_inferred(right) => (Primitive::RevApply, (right, left)),
            () => return None,
        };
        (self.primitive_of(operator)? == primitive).then_some(pair)
    }

    fn plan<'a>(
        &mut self,
        callee: &Expr,
        written: Vec<Written<'a>>,
        span: Span,
    ) -> Checked<(Plan<'a>, TypeId)> {
        let count = written.len();
        let (labels, complete) = self.parameter_labels(callee.ty);
        let mut plan = Plan::new(written, complete.then_some(&labels));
        let mut ty = callee.ty;
        while !plan.remaining.is_empty()
            && plan.steps.len() < MAX_ARITY
            && let Type::Arrow(label, param, result, known) = self.head(ty)
            && self.types.flag(known) == Flag::YES
        {
            plan.supply(label, param);
            ty = result;
        }
        for (label, arg) in std::mem::take(&mut plan.remaining) {
            let head = self.expand_head(ty);
            if self.types.is_var(head) {
                let (param, result, known) =
                    (self.parameter_type(label), self.new_var(), self.types.new_flag());
                let arrow = self.caused_by(span, Cause::Expression, |c| {
                    c.new_type(Type::Arrow(label, param, result, known))
                });
                self.unify(head, arrow)
                    .map_err(|mismatch| self.describe_mismatch(span, Subject::Expression, &mismatch))?;
            }
            match *self.types.get(head) {
                Type::Arrow(own, param, result, _) if own == label => {
                    plan.steps.push((label, param, Source::Given(arg)));
                    ty = result;
                }
                Type::Arrow(..) => return Err(self.label_error(callee, label, arg.span)),
                _ if label != Label::None && !labels.is_empty() || !plan.omitted().is_empty() => {
                    return Err(self.label_error(callee, label, arg.span));
                }
                _ => return Err(self.too_many_arguments(callee, labels.len(), count, arg.span)),
            }
        }
        Ok((plan, ty))
    }

    fn label_error(&mut self, callee: &Expr, label: Label, span: Span) -> Diagnostic {
        let (labels, _) = self.parameter_labels(callee.ty);
        let message = match label_name(label) {
            Some(name) => format!("this function cannot take an argument labelled `{name}` here"),
            None => "this function cannot take an argument without a label here".to_string(),
        };
        let mut error = Diagnostic::error(span, message)
            .with_related(callee.span, format!("has type `{}`", self.show_type(callee.ty)));
        let others =
            labels.into_iter().filter_map(label_name).filter(|&other| Some(other) != label_name(label));
        error.help.extend(label_name(label).and_then(|name| crate::env::spelling_hint(name, others)));
        error
    }

    /// Checks the arguments in the order of the parameters. After one that does not fit, the rest are
    /// checked on their own, since the function is likely to be the wrong one.
    pub(crate) fn planned_arguments(&mut self, plan: Plan, span: Span) -> Vec<Argument> {
        let mut misfit = false;
        let arguments = plan.steps.into_iter().map(|(_, ty, source)| {
            let errors = self.inference.errors;
            let typed = match source {
                Source::Omitted => return Argument::Omitted(ty),
                Source::Default => self.option(None, ty, span),
                Source::Given(arg) | Source::Wrapped(arg) if misfit => self.infer(arg),
                Source::Given(arg) => self.passing(arg, |c| c.argument(arg, ty)),
                Source::Wrapped(arg) => {
                    let contents = self.as_predef(ty, Predef::Option).map_or(ty, |args| args[0]);
                    let typed = self.passing(arg, |c| c.argument(arg, contents));
                    self.option(Some(typed), ty, arg.span)
                }
            };
            misfit |= errors != self.inference.errors
                && self.diagnostics.last().is_some_and(|last| last.span == typed.span);
            Argument::Given(typed)
        });
        arguments.collect()
    }

    /// As [`Checker::expect`], where a function loses its optional parameters if the expected type
    /// has none.
    pub(super) fn argument(&mut self, expr: &ast::Expr, expected: TypeId) -> Expr {
        if !is_inferred(expr) {
            return self.expect(expr, expected);
        }
        let wanted = self.peek(|c| c.head(expected));
        let Type::Arrow(Label::None, _, wanted_result, _) = wanted else {
            return self.expect(expr, expected);
        };
        let typed = self.infer(expr);
        let (mut defaults, mut rest) = (Vec::new(), typed.ty);
        while let Type::Arrow(Label::Optional(_), param, result, _) = self.head(rest)
            && defaults.len() < MAX_ARITY
        {
            defaults.push(param);
            rest = result;
        }
        let unlabelled = |c: &mut Checker, ty| {
            let (labels, complete) = c.parameter_labels(ty);
            complete && labels.iter().all(|&label| label == Label::None)
        };
        let erasable = !defaults.is_empty()
            && match self.head(rest) {
                Type::Arrow(Label::None, _, result, _) => {
                    unlabelled(self, result) || unlabelled(self, wanted_result)
                }
                Type::Var(_) => unlabelled(self, wanted_result),
                _ => false,
            };
        if !erasable {
            return self.conform(typed, expected, Subject::Expression);
        }
        let (whole, errors) = (typed.ty, self.inference.errors);
        let typed = self.conform(Expr { ty: rest, ..typed }, expected, Subject::Expression);
        match self.head(rest) {
            Type::Arrow(_, param, result, _) if errors == self.inference.errors => {
                self.with_defaults(Expr { ty: whole, ..typed }, &defaults, [rest, param, result])
            }
            _ => typed,
        }
    }

    /// `let f = function in fun x -> f ?a:None ?b:None x`
    fn with_defaults(
        &mut self,
        function: Expr,
        defaults: &[TypeId],
        [ty, param, result]: [TypeId; 3],
    ) -> Expr {
        let span = function.span;
        self.let_bound(function, |c, function| {
            let x = Ident::new("x".into());
            let args = defaults
                .iter()
                .map(|&ty| c.option(None, ty, span))
                .chain([super::local::variable(x, param, span)]);
            let call = Expr {
                kind: ExprKind::Apply(Box::new(function), args.map(Argument::Given).collect()),
                ty: result,
                span,
            };
            super::local::lambda(&[(x, param)], call, ty)
        })
    }
}
