//! Expressions that reach the module language, and those that expand into simpler ones.

use std::rc::Rc;

use mlcc_frontend::ast::{self, ExprKind as Syntax, LongIdent};
use mlcc_frontend::{Diagnostic, Span};

use super::cases::{Arm, Matching};
use super::{Enclosing, Subject};
use crate::checker::{Checked, Checker};
use crate::exhaustive::MatchKind;
use crate::path::Ident;
use crate::tree::{
    Argument, Binding, Bindings, Expr, ExprKind, Function, FunctionBody, Generality, Inline, Param, Pattern,
    PatternKind,
};
use crate::types::{Package, Type, TypeId};

pub(super) fn variable(ident: Ident, ty: TypeId, span: Span) -> Expr {
    Expr { kind: ExprKind::Value(ident.into()), ty, span }
}

pub(super) fn lambda(params: &[(Ident, TypeId)], body: Expr, ty: TypeId) -> Expr {
    let span = body.span;
    let param = |&(ident, ty): &_| Param {
        ty,
        pattern: Pattern { kind: PatternKind::Var(ident), ty, span },
        default: None,
    };
    let function = Function { params: params.iter().map(param).collect(), body: FunctionBody::Expr(body) };
    Expr { kind: ExprKind::Function(Box::new(function)), ty, span }
}

pub(crate) fn monomorphic_binding(ident: Ident, expr: Expr, expansive: bool) -> Binding {
    let (generality, span) = (Generality { variables: Vec::new(), expansive }, expr.span);
    let pattern = Pattern { kind: PatternKind::Var(ident), ty: expr.ty, span };
    Binding { pattern, expr, generality, inline: Inline::Default, span }
}

fn call(function: Expr, args: [Expr; 2], ty: TypeId, span: Span) -> Expr {
    Expr { kind: ExprKind::Apply(Box::new(function), args.map(Argument::Given).into()), ty, span }
}

impl Checker {
    /// Evaluates `value` first, and gives `body` a variable for it.
    pub(super) fn let_bound(&mut self, value: Expr, body: impl FnOnce(&mut Checker, Expr) -> Expr) -> Expr {
        let (ident, ty, span) = (Ident::new("x".into()), value.ty, value.span);
        let expansive = !self.is_nonexpansive(&value);
        let bindings = vec![monomorphic_binding(ident, value, expansive)];
        let body = body(self, variable(ident, ty, span));
        Expr {
            ty: body.ty,
            span: body.span,
            kind: ExprKind::Let(Bindings { recursive: false, bindings }, Box::new(body)),
        }
    }

    /// As [`Checker::let_bound`] for several values, from right to left. `later` holds those already bound.
    pub(super) fn all_let_bound(
        &mut self,
        mut values: Vec<Expr>,
        mut later: Vec<Expr>,
        body: impl FnOnce(&mut Checker, Vec<Expr>) -> Expr,
    ) -> Expr {
        let Some(last) = values.pop() else { return body(self, later) };
        self.let_bound(last, |c, bound| {
            later.insert(0, bound);
            c.all_let_bound(values, later, body)
        })
    }

    /// `let module`, `let exception` or `let open`. What the item declares may not escape in the result.
    pub(super) fn local_item(&mut self, expr: &ast::Expr, expected: TypeId) -> Checked<Expr> {
        let (span, level) = (expr.span, self.level);
        let checked = self.scoped(|c| {
            c.deeper(|c| {
                let (item, body) = c.with_local_type_variables(|c| match &expr.kind {
                    Syntax::LetModule(name, module, body) => {
                        let scope = Enclosing::Module(
                            name.value.unwrap_or("_".into()),
                            c.inference.module_path.clone(),
                        );
                        Ok((Some(c.within(scope, |c| c.let_module(name.value, name.span, module))?), body))
                    }
                    Syntax::LetException(constructor, body) => {
                        Ok((Some(c.let_exception(constructor)?), body))
                    }
                    Syntax::Open(declaration, body) => Ok((c.let_open(declaration)?, body)),
                    _ => Err(Diagnostic::error(span, "this is not a local declaration")),
                })?;
                let body = c.expect(body, expected);
                let escape = c.lower_to(level, body.ty);
                escape.map_err(|mismatch| c.describe_mismatch(body.span, Subject::Expression, &mismatch))?;
                Ok((item, body))
            })
        });
        checked.map(|(item, body)| match item {
            Some(item) => Expr { ty: body.ty, kind: ExprKind::LetItem(Box::new(item), Box::new(body)), span },
            None => body,
        })
    }

    pub(super) fn pack_expression(
        &mut self,
        module: &ast::ModuleExpr,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let instance = self.instance(expected);
        let package = match self.head(instance) {
            Type::Package(package) => package,
            Type::Var(_) => {
                return Err(Diagnostic::error(
                    span,
                    "the signature of this packed module cannot be inferred",
                )
                .with_help("write `(module M : S)`"));
            }
            _ => {
                let message =
                    format!("this is a packed module, but `{}` is expected", self.show_type(instance));
                return Err(self.with_origin(Diagnostic::error(span, message), instance));
            }
        };
        let packed =
            self.with_local_type_variables(|c| c.pack(module, &package.path, &package.constraints, span));
        let (module, module_type, constraints) = packed?;
        let ty = self.new_type(Type::Package(Rc::new(Package { path: package.path.clone(), constraints })));
        Ok(self.conform(
            Expr { kind: ExprKind::Pack(Box::new(module), module_type), ty, span },
            instance,
            Subject::Expression,
        ))
    }

    /// A binding operator, at the type `left -> right -> result`.
    fn binding_operator(&mut self, name: ast::Name, [left, right, result]: [TypeId; 3]) -> Checked<Expr> {
        let (path, value) = self.lookup_value(&LongIdent::Ident(name.value), name.span)?;
        let operator = self.use_value(path, &value, name.span)?;
        let rest = self.arrow(right, result);
        let expected = self.arrow(left, rest);
        self.unify(operator.ty, expected).map_err(|mismatch| {
            self.mismatch_error(
                name.span,
                format!("the type of `{}` does not fit its use here", name.value),
                &mismatch,
            )
        })?;
        Ok(operator)
    }

    /// `let* p = a and* q = b in e` is `( let* ) (( and* ) a b) (fun (p, q) -> e)`.
    pub(super) fn let_operator(
        &mut self,
        bindings: &[ast::BindingOperator],
        body: &ast::Expr,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let (mut pattern, mut param) = (bindings[0].pattern.clone(), self.new_var());
        for binding in &bindings[1..] {
            let span = pattern.span.to(binding.pattern.span);
            let kind = ast::PatternKind::Tuple(vec![pattern, binding.pattern.clone()]);
            pattern = ast::Pattern { kind, span, attributes: Vec::new() };
            let next = self.new_var();
            param = self.new_type(Type::Tuple([param, next].into_iter().collect()));
        }
        let [source, result, ty] = [(); 3].map(|()| self.new_var());
        let continuation = self.arrow(param, result);
        let operator = self.binding_operator(bindings[0].operator, [source, continuation, ty])?;
        let source = self.joined_operands(bindings, source)?;
        let matching = Matching { kind: MatchKind::Function, span, scrutinee: param, result };
        let cases = self.cases(&[Arm { pattern: &pattern, guard: None, body: Some(body) }], matching);
        let function = Function {
            params: Vec::new(),
            body: FunctionBody::Cases { param, result, cases, span: body.span },
        };
        let function = Expr { kind: ExprKind::Function(Box::new(function)), ty: continuation, span };
        Ok(self.conform(call(operator, [source, function], ty, span), expected, Subject::Expression))
    }

    fn joined_operands(&mut self, bindings: &[ast::BindingOperator], expected: TypeId) -> Checked<Expr> {
        let (earlier, last) = (&bindings[..bindings.len() - 1], &bindings[bindings.len() - 1]);
        if earlier.is_empty() {
            return Ok(self.expect(&last.expr, expected));
        }
        let [left, right, ty] = [(); 3].map(|()| self.new_var());
        let operator = self.binding_operator(last.operator, [left, right, ty])?;
        let (left, right) = (self.joined_operands(earlier, left)?, self.expect(&last.expr, right));
        let joined = self.let_bound(left, |_, left| call(operator, [left, right], ty, last.span));
        Ok(self.conform(joined, expected, Subject::Expression))
    }
}
