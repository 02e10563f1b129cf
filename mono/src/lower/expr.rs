//! Expressions: the dispatch on their form, and control flow.

use mlcc_frontend::Span;
use mlcc_ir::{Arith, BlockId, Exit, Kind, Op, Operand, Shape, Test};
use mlcc_typeck::path::Ident;
use mlcc_typeck::tree::{Case, Expr, ExprKind, Namespace};

use crate::context::Mono;
use crate::emit::{Dest, zero};
use crate::scope::ScopeId;
use crate::types::Source;

const UNIT: Operand = Operand::Int(0);

impl<'a> Mono<'a> {
    pub fn expr(&mut self, expr: &'a Expr, scope: ScopeId) -> Operand {
        self.lower(expr, scope, None)
    }

    pub fn expr_to(&mut self, expr: &'a Expr, scope: ScopeId, dest: Dest) {
        self.lower(expr, scope, Some(dest));
    }

    /// Evaluates from right to left, and gives the values from left to right.
    pub fn exprs(&mut self, exprs: &'a [Expr], scope: ScopeId) -> Vec<Operand> {
        let mut values: Vec<_> = exprs.iter().rev().map(|expr| self.typed_expr(expr, scope)).collect();
        values.reverse();
        values
    }

    /// The value at the kind of its type, as it must be to go in a block or to an unknown function.
    pub fn typed_expr(&mut self, expr: &'a Expr, scope: ScopeId) -> Operand {
        let value = self.expr(expr, scope);
        if !self.out.is_dead() {
            return value;
        }
        zero(self.kind_of(expr.ty, scope))
    }

    /// Notes where the code that follows comes from.
    pub fn mark(&mut self, span: Span, scope: ScopeId) {
        if !span.is_none() {
            self.out.at.location = self.location(span);
            if !self.scopes[scope].library {
                self.origin = span;
            }
        }
    }

    /// With a destination, the value goes there and the result means nothing.
    pub fn lower(&mut self, mut expr: &'a Expr, scope: ScopeId, dest: Option<Dest>) -> Operand {
        let scope = self.scopes.local(scope);
        loop {
            if self.out.is_dead() || self.stopped() {
                return UNIT;
            }
            expr = match &expr.kind {
                ExprKind::Let(bindings, body) => {
                    self.bindings(bindings, scope);
                    body
                }
                ExprKind::Sequence(steps) => {
                    let Some((last, effects)) = steps.split_last() else {
                        return self.out.deliver(UNIT, dest);
                    };
                    self.fold_parts(effects.iter(), UNIT, move |mono, _, _, effect| {
                        mono.once(effect, scope, |mono| mono.statement(effect, scope))
                    });
                    last
                }
                ExprKind::LetItem(item, body) => match crate::modules::unpacked(item) {
                    Some((package, ty)) => {
                        let code =
                            |mono: &mut Self, dest| mono.let_unpack(item, package, ty, body, scope, dest);
                        return self.joined(Source(expr.ty, scope), dest, code);
                    }
                    None => {
                        self.item(item, scope, true, &mut Vec::new());
                        body
                    }
                },
                ExprKind::Coerce(inner) => inner,
                _ => return self.form(expr, scope, dest),
            };
        }
    }

    pub fn statement(&mut self, expr: &'a Expr, scope: ScopeId) -> Operand {
        self.expr(expr, scope);
        UNIT
    }

    /// Runs code that needs a destination, and gives its value if there is none.
    pub fn joined(
        &mut self,
        result: Source,
        dest: Option<Dest>,
        code: impl FnOnce(&mut Mono<'a>, Dest),
    ) -> Operand {
        if let Some(dest) = dest {
            code(self, dest);
            return UNIT;
        }
        let kind = self.kind_of(result.0, result.1);
        let (join, saved) = (self.out.block(&[kind]), self.out.at);
        code(self, Dest::Jump(join));
        self.out.at = saved;
        self.out.arrive(join)
    }

    fn form(&mut self, expr: &'a Expr, scope: ScopeId, dest: Option<Dest>) -> Operand {
        let ty = Source(expr.ty, scope);
        let value = match &expr.kind {
            ExprKind::Apply(function, args) => return self.application(expr, function, args, scope, dest),
            ExprKind::If(test, yes, no) => {
                return self
                    .joined(ty, dest, |mono, dest| mono.conditional(test, yes, no.as_deref(), scope, dest));
            }
            ExprKind::Match(matching) => {
                return self.joined(ty, dest, |mono, dest| mono.match_expr(matching, expr.span, scope, dest));
            }
            ExprKind::Try(body, cases) => {
                return self.joined(ty, dest, |mono, dest| mono.try_with(body, cases, scope, dest));
            }
            ExprKind::Send { .. } | ExprKind::SendSuper { .. } => return self.send(expr, &[], ty, dest),
            ExprKind::Value(path) => {
                self.note_origin(expr.span, scope);
                let value = self.value(path, scope);
                self.use_value(value, Some(ty))
            }
            ExprKind::Constant(constant) => self.constant(constant),
            ExprKind::Function(function) => self.anonymous(expr, function, scope),
            ExprKind::Tuple(parts) => {
                let parts = self.exprs(parts, scope);
                self.out.alloc(Shape::TUPLE, &parts)
            }
            ExprKind::Construct(used, args) if used.constructor.inline.is_some() => {
                let (value, kind) = (self.construct(used, args, scope), self.kind_of(expr.ty, scope));
                self.out.coerce(value, kind)
            }
            ExprKind::Construct(used, args) => self.construct(used, args, scope),
            ExprKind::List(items) => self.list(items.iter(), Operand::Int(0), scope),
            ExprKind::Variant(tag, argument) => self.variant(*tag, argument.as_deref(), scope),
            ExprKind::Record { fields, base } => self.record(fields, base.as_deref(), scope),
            ExprKind::Field(record, field) => self.field(expr, record, field, scope),
            ExprKind::SetField(record, field, value) => self.set_field(record, field, value, scope),
            ExprKind::Array(elements) => self.array(expr, elements, scope),
            ExprKind::While(test, body) => self.while_loop(test, body, scope),
            ExprKind::For { index, from, to, upward, body } => {
                let bounds = (self.expr(from, scope), self.expr(to, scope));
                self.for_loop(*index, bounds, *upward, body, scope)
            }
            ExprKind::Assert(test) => self.assertion(test, expr.span, scope),
            ExprKind::Lazy(body) => self.suspend(body, scope),
            ExprKind::Pack(module, ty) => {
                self.note_origin(expr.span, scope);
                let module = self.module_expr(module, scope, true);
                self.pack(module, ty, scope)
            }
            ExprKind::ExtensionConstructor(path) => self.extension(path, scope),
            ExprKind::Object(body) => self.immediate_object(body, scope),
            ExprKind::New(path) => {
                self.note_origin(expr.span, scope);
                let class = self.resolve(Namespace::Class, path, scope);
                self.new_object(class, ty)
            }
            ExprKind::InstanceVariable { this, variable } => self.instance_variable(*this, *variable, scope),
            ExprKind::SetInstanceVariable { this, variable, value } => {
                self.set_instance_variable(*this, *variable, value, scope)
            }
            ExprKind::Override { this, values } => self.override_object(*this, values, scope),
            ExprKind::Unreachable | ExprKind::Error | ExprKind::ShortCircuit { .. } => {
                self.out.exit(Exit::Unreachable);
                UNIT
            }
            ExprKind::Let(..) | ExprKind::Sequence(_) | ExprKind::LetItem(..) | ExprKind::Coerce(_) => {
                return self.lower(expr, scope, dest);
            }
        };
        self.out.deliver(value, dest)
    }

    pub fn note_origin(&mut self, span: Span, scope: ScopeId) {
        if !self.scopes[scope].library && !span.is_none() {
            self.origin = span;
        }
    }

    /// Goes on where the test holds, and gives the block for where it does not.
    pub fn condition(&mut self, test: &'a Expr, scope: ScopeId) -> BlockId {
        let (yes, no, saved) = (self.out.block(&[]), self.out.block(&[]), self.out.at);
        if self.runs_once(test, scope) {
            let value = self.once(test, scope, |mono| mono.expr(test, scope));
            self.out.branch(value, yes, no);
        } else {
            self.expr_to(test, scope, Dest::Branch(yes, no));
        }
        self.out.at = saved;
        self.out.switch_to(yes);
        no
    }

    fn conditional(
        &mut self,
        test: &'a Expr,
        yes: &'a Expr,
        no: Option<&'a Expr>,
        scope: ScopeId,
        dest: Dest,
    ) {
        let otherwise = self.condition(test, scope);
        let saved = self.out.at;
        self.expr_to(yes, scope, dest);
        self.out.at = saved;
        self.out.switch_to(otherwise);
        match no {
            Some(no) => self.expr_to(no, scope, dest),
            None => self.out.give(UNIT, dest),
        }
    }

    fn while_loop(&mut self, test: &'a Expr, body: &'a Expr, scope: ScopeId) -> Operand {
        let head = self.out.block(&[]);
        self.out.jump(head, &[]);
        self.out.switch_to(head);
        let done = self.condition(test, scope);
        self.expr(body, scope);
        self.out.jump(head, &[]);
        self.out.switch_to(done);
        UNIT
    }

    /// The index is compared before it is stepped, so that a bound of `max_int` ends the loop.
    fn for_loop(
        &mut self,
        index: Ident,
        (from, to): (Operand, Operand),
        upward: bool,
        body: &'a Expr,
        scope: ScopeId,
    ) -> Operand {
        let ordered = |a, b| if upward { (a, b) } else { (b, a) };
        let (low, high) = ordered(from, to);
        let any = self.out.test(Test::LessEqual, low, high);
        let done = self.out.when(any);
        let head = self.out.block(&[Kind::Int]);
        self.out.jump(head, &[from]);
        let current = self.out.arrive(head);
        self.scopes.bind_operand(scope, index, current);
        self.expr(body, scope);
        let (low, high) = ordered(current, to);
        let more = self.out.test(Test::Less, low, high);
        self.out.require(more, done);
        let step = Operand::Int(if upward { 1 } else { -1 });
        let next = self.out.emit(Op::Int(Arith::Add), &[current, step], Kind::Int);
        self.out.jump(head, &[next]);
        self.out.switch_to(done);
        UNIT
    }

    fn assertion(&mut self, test: &'a Expr, span: Span, scope: ScopeId) -> Operand {
        self.mark(span, scope);
        let failure = self.located_exception("Assert_failure", span);
        let failure = self.out.raiser(failure);
        let holds = self.expr(test, scope);
        if holds == Operand::Int(0) {
            self.out.jump(failure, &[]);
        } else {
            self.out.require(holds, failure);
        }
        UNIT
    }

    fn try_with(&mut self, body: &'a Expr, cases: &'a [Case], scope: ScopeId, dest: Dest) {
        let (handler, outside) = (self.out.block(&[Kind::Value]), self.out.at);
        self.out.at.handler = Some(handler);
        let value = self.expr(body, scope);
        self.out.at.handler = outside.handler;
        self.out.give(value, dest);
        self.out.at = outside;
        let exception = self.out.arrive(handler);
        self.match_handlers(exception, cases, scope, dest);
    }
}
