//! Functions: their parameters, and their bodies, which are lowered from the worklist.

use std::rc::Rc;

use mlcc_frontend::Span;
use mlcc_ir::{self as ir, Kind, Op, Operand};
use mlcc_typeck::tree::{Expr, ExprKind, Function, FunctionBody, Inline, Param, Pattern, PatternKind};
use mlcc_typeck::types::TypeId;

use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::matching::refines;
use crate::scope::ScopeId;
use crate::types::Source;

/// Functions are merged only up to this many parameters.
const MAX_MERGED: usize = 32;

/// A function with the functions that are directly its body, where nobody can tell them from one.
pub struct Lambda<'a> {
    params: Vec<&'a Param>,
    body: &'a FunctionBody,
    ty: TypeId,
    span: Span,
}

impl<'a> Lambda<'a> {
    pub fn new(expr: &'a Expr, mut function: &'a Function) -> Rc<Lambda<'a>> {
        let mut params: Vec<&Param> = function.params.iter().collect();
        while let FunctionBody::Expr(Expr { kind: ExprKind::Function(inner), .. }) = &function.body
            && params.len() + inner.params.len() < MAX_MERGED
            && function.params.iter().all(|param| param.default.is_none() && is_inert(&param.pattern))
        {
            function = inner;
            params.extend(&inner.params);
        }
        Rc::new(Lambda { params, body: &function.body, ty: expr.ty, span: expr.span })
    }

    fn param_types(&self) -> Vec<TypeId> {
        let last = if let FunctionBody::Cases { param, .. } = self.body { Some(*param) } else { None };
        self.params.iter().map(|param| param.ty).chain(last).collect()
    }
}

/// Whether matching the pattern gives the same at any time, and cannot fail.
fn is_inert(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Var(_) => true,
        PatternKind::Alias(inner, _) => is_inert(inner),
        PatternKind::Tuple(parts) => parts.iter().all(is_inert),
        PatternKind::Record(fields) => fields.iter().all(|(field, part)| !field.mutable && is_inert(part)),
        PatternKind::Construct(used, parts, None) => {
            let constructor = &used.constructor;
            constructor.constants + constructor.blocks == 1 && !constructor.gadt && parts.iter().all(is_inert)
        }
        _ => false,
    }
}

impl<'a> Mono<'a> {
    /// Queues the code of a function's body, which is given the parameters.
    pub fn define(&mut self, function: Known, body: impl FnOnce(&mut Mono<'a>, Vec<Operand>) + 'a) {
        self.later(move |mono| {
            let params = mono.out.enter(function);
            body(mono, params);
        });
    }

    /// A closure of generated code, made here.
    pub fn lambda(
        &mut self,
        params: &[Kind],
        result: Kind,
        body: impl FnOnce(&mut Mono<'a>, Vec<Operand>) + 'a,
    ) -> Operand {
        let name = self.inner_name();
        let function = self.out.declare(name, params, result);
        let function = self.out.enclose(function, None);
        self.define(function, body);
        self.out.closure(function)
    }

    fn inner_name(&mut self) -> String {
        let outer = &self.out.current().name;
        format!("{}.fun", outer.strip_suffix(".fun").unwrap_or(outer))
    }

    /// The kinds of the parameters and of the result. The types inside a function may rest on what its
    /// patterns teach, so these come from the function's own type.
    pub fn lambda_kinds(&mut self, lambda: &Lambda<'a>, scope: ScopeId) -> (Vec<Kind>, Kind) {
        let written = lambda.param_types();
        let (params, result) = self.signature(Source(lambda.ty, scope), written.len()).unwrap_or_else(|| {
            let result = match lambda.body {
                FunctionBody::Expr(body) => body.ty,
                FunctionBody::Cases { result, .. } => *result,
            };
            (written.iter().map(|&ty| Source(ty, scope)).collect(), Source(result, scope))
        });
        let params = params.into_iter().map(|Source(ty, scope)| self.kind_of(ty, scope)).collect();
        (params, self.kind_of(result.0, result.1))
    }

    pub fn declare_lambda(
        &mut self,
        name: String,
        lambda: &Lambda<'a>,
        inline: Inline,
        scope: ScopeId,
    ) -> Known {
        let (params, result) = self.lambda_kinds(lambda, scope);
        let function = self.out.declare(name, &params, result);
        let location = self.location(lambda.span);
        let declared = self.out.function(function.id);
        declared.location = location;
        declared.inline = match inline {
            Inline::Default => ir::Inline::Default,
            Inline::Always => ir::Inline::Always,
            Inline::Never => ir::Inline::Never,
        };
        function
    }

    pub(super) fn anonymous(&mut self, expr: &'a Expr, function: &'a Function, scope: ScopeId) -> Operand {
        let (lambda, name) = (Lambda::new(expr, function), self.inner_name());
        let function = self.declare_lambda(name, &lambda, Inline::Default, scope);
        let function = self.out.enclose(function, None);
        self.define(function, move |mono, args| mono.lambda_body(lambda, args, scope));
        self.out.closure(function)
    }

    pub fn lambda_body(&mut self, lambda: Rc<Lambda<'a>>, args: Vec<Operand>, scope: ScopeId) {
        self.note_origin(lambda.span, scope);
        let scope = self.scopes.local(scope);
        self.lambda_from(lambda, args.into(), 0, scope);
    }

    /// Binds the parameters from `first` on, and runs the body.
    fn lambda_from(&mut self, lambda: Rc<Lambda<'a>>, args: Rc<[Operand]>, first: usize, scope: ScopeId) {
        for index in first..lambda.params.len() {
            let param = lambda.params[index];
            let value = self.with_default(param, args[index], scope);
            let span = if index == 0 && param.default.is_some() { lambda.span } else { param.pattern.span };
            if refines(&param.pattern) {
                let rest = move |mono: &mut Mono<'a>, _, scope| {
                    mono.lambda_from(lambda.clone(), args.clone(), index + 1, scope);
                };
                return self.match_then(value, &param.pattern, span, scope, Rc::new(rest));
            }
            self.destructure(value, &param.pattern, span, scope, None);
        }
        match lambda.body {
            FunctionBody::Expr(body) => self.expr_to(body, scope, Dest::Return),
            FunctionBody::Cases { cases, span, .. } => {
                self.match_cases(args[args.len() - 1], cases, *span, scope, Dest::Return);
            }
        }
    }

    /// What the pattern of a parameter matches: the argument, its contents, or the default.
    pub fn with_default(&mut self, param: &'a Param, argument: Operand, scope: ScopeId) -> Operand {
        let Some(default) = &param.default else { return argument };
        self.joined(Source(param.pattern.ty, scope), None, |mono, dest| {
            let absent = mono.out.emit(Op::IsInt, &[argument], Kind::Int);
            let present = mono.out.when(absent);
            let saved = mono.out.at;
            mono.expr_to(default, scope, dest);
            mono.out.at = saved;
            mono.out.switch_to(present);
            let kind = mono.kind_of(param.pattern.ty, scope);
            let content = mono.out.load(argument, 0, kind);
            mono.out.give(content, dest);
        })
    }
}
