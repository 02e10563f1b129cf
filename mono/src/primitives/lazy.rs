//! Lazy values: `[thunk; value]`, where the thunk is 0 once the value is there.

use mlcc_ir::{Kind, Op, Operand, Shape, Tag};
use mlcc_typeck::signature;
use mlcc_typeck::tree::{Expr, ExprKind};

use crate::context::Mono;
use crate::emit::{Dest, Known, zero};
use crate::scope::ScopeId;

const THUNK: u32 = 0;
const VALUE: u32 = 1;

/// Whether `lazy body` waits to be forced, which `Lazy.is_val` can tell.
pub fn is_suspended(body: &Expr) -> bool {
    match &body.kind {
        ExprKind::Value(_) | ExprKind::Constant(_) | ExprKind::Function(_) => false,
        ExprKind::Construct(used, _) => !matches!(used.constructor.tag, signature::Tag::Constant(_)),
        ExprKind::Variant(_, argument) => argument.is_some(),
        _ => true,
    }
}

impl<'a> Mono<'a> {
    pub fn suspend(&mut self, body: &'a Expr, scope: ScopeId) -> Operand {
        if !is_suspended(body) {
            let value = self.typed_expr(body, scope);
            return self.forced_already(value);
        }
        let kind = self.kind_of(body.ty, scope);
        let thunk = self.lambda(&[Kind::Int], kind, move |mono, _| mono.expr_to(body, scope, Dest::Return));
        self.suspension(thunk, kind)
    }

    pub fn suspension(&mut self, thunk: Operand, kind: Kind) -> Operand {
        self.out.alloc(Shape::mutable(Tag::Lazy), &[thunk, zero(kind)])
    }

    pub(super) fn forced_already(&mut self, value: Operand) -> Operand {
        self.out.alloc(Shape::mutable(Tag::Lazy), &[Operand::Int(0), value])
    }

    pub(super) fn is_forced(&mut self, lazy: Operand) -> Operand {
        let thunk = self.out.load_mutable(lazy, THUNK, Kind::Value);
        self.out.emit(Op::IsInt, &[thunk], Kind::Int)
    }

    pub fn force(&mut self, lazy: Operand, kind: Kind) -> Operand {
        let (join, forced) = (self.out.block(&[kind]), self.is_forced(lazy));
        let pending = self.out.when(forced);
        let value = self.out.load_mutable(lazy, VALUE, kind);
        self.out.jump(join, &[value]);
        self.out.switch_to(pending);
        let forcer = self.forcer(kind.layout());
        self.out.call(forcer, &[lazy], Some(Dest::Jump(join)));
        self.out.arrive(join)
    }

    fn forcer(&mut self, kind: Kind) -> Known {
        if let Some(&forcer) = self.generated.forcers.get(&kind) {
            return forcer;
        }
        let forcer = self.out.declare("Lazy.force".into(), &[Kind::Value], kind);
        self.generated.forcers.insert(kind, forcer);
        self.define(forcer, move |mono, args| mono.run_thunk(args[0], kind));
        forcer
    }

    /// While the thunk runs, forcing again raises `Undefined`. If it raises, so does every later force.
    fn run_thunk(&mut self, lazy: Operand, kind: Kind) {
        let thunk = self.out.load_mutable(lazy, THUNK, Kind::Value);
        let busy = self.lambda(&[Kind::Int], kind, |mono, _| {
            let undefined = mono.library_value("lazy_undefined");
            let undefined = mono.use_value(undefined, None);
            mono.out.raise(undefined);
        });
        self.out.store(lazy, THUNK, busy);
        let handler = self.out.block(&[Kind::Value]);
        self.out.at.handler = Some(handler);
        let value = self.out.apply(thunk, &[Operand::Int(0)], kind, None);
        self.out.at.handler = None;
        self.out.store(lazy, VALUE, value);
        self.out.store(lazy, THUNK, Operand::Int(0));
        self.out.give(value, Dest::Return);
        let exception = self.out.arrive(handler);
        let failed = self.lambda(&[Kind::Int], kind, move |mono, _| mono.out.raise(exception));
        self.out.store(lazy, THUNK, failed);
        self.out.raise(exception);
    }
}
