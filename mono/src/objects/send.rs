//! Uses of objects: method calls, instance variables and copies.

use mlcc_frontend::Symbol;
use mlcc_ir::{Kind, Op, Operand, Service};
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::tree::{Expr, ExprKind, Namespace};
use mlcc_typeck::types::TypeId;

use super::{DISPATCHER, ID};
use crate::context::Mono;
use crate::emit::Dest;
use crate::scope::{Entity, ScopeId, Value};
use crate::types::Source;

impl<'a> Mono<'a> {
    /// Calls the method that `send` names, with the arguments that follow it.
    pub fn send(&mut self, send: &'a Expr, args: &[Operand], result: Source, dest: Option<Dest>) -> Operand {
        let scope = result.1;
        let (object, body, method, declared) = match send.kind {
            ExprKind::Send { ref object, method, declared } => {
                let named = if let ExprKind::Value(path) = &object.kind {
                    Some(self.value(path, scope))
                } else {
                    None
                };
                let body = if let Some(Value::This(_, body)) = named { Some(body) } else { None };
                (self.expr(object, scope), body, method, declared)
            }
            ExprKind::SendSuper { this, ancestor, method, declared } => {
                let ancestor = self.scopes.find(scope, Namespace::Value, ancestor);
                let body = if let Some(Entity::Ancestor(body)) = ancestor { Some(body) } else { None };
                (self.this(this, scope), body, method, declared)
            }
            _ => unreachable!("only a method call is sent"),
        };
        self.mark(send.span, scope);
        self.check_polymorphic_method(method, declared, Source(send.ty, scope));
        let result = self.kind_of(result.0, scope);
        let args: Vec<Operand> = [object].into_iter().chain(args.iter().copied()).collect();
        if let Some(function) = body.and_then(|body| self.objects.method(body, method)) {
            return self.apply_known(function, &args, result, dest);
        }
        let (dispatcher, number) =
            (self.out.load(object, DISPATCHER, Kind::Value), self.objects.number(method));
        let closure = self.out.apply(dispatcher, &[Operand::Int(number)], Kind::Value, None);
        self.out.apply(closure, &args, result, dest)
    }

    /// A polymorphic method is compiled once, for values of kind `Value`.
    fn check_polymorphic_method(&mut self, method: Symbol, declared: TypeId, usage: Source) {
        if !self.is_polytype(declared) {
            return self.objects.plain_calls.push((method, usage, self.origin));
        }
        let (body, variables) = self.quantified(declared, false);
        let args = self.type_arguments(&variables, Source(body, usage.1), Some(usage));
        if args.iter().any(|&arg| self.kind(arg).is_raw()) {
            self.fall_back("a polymorphic method is used at a raw kind");
        }
    }

    /// A coercion may have made a polymorphic method look like one for floats.
    pub fn check_plain_calls(&mut self) {
        for (method, ty, origin) in std::mem::take(&mut self.objects.plain_calls) {
            if self.objects.polymorphic.contains(&method) && self.holds_raw(ty) {
                self.origin = origin;
                self.fall_back("a polymorphic method may be used at a raw kind");
            }
        }
    }

    fn this(&mut self, this: Ident, scope: ScopeId) -> Operand {
        let value = self.value(&Path::Ident(this), scope);
        self.use_value(value, None)
    }

    fn slot(&mut self, variable: Ident, scope: ScopeId) -> (u32, Kind) {
        match self.scopes.find(scope, Namespace::Value, variable) {
            Some(Entity::Slot(index, kind)) => (index, kind),
            _ => {
                self.unsupported(&format!("this use of the instance variable `{}`", variable.name));
                (ID, Kind::Int)
            }
        }
    }

    pub fn instance_variable(&mut self, this: Ident, variable: Ident, scope: ScopeId) -> Operand {
        let (object, (index, kind)) = (self.this(this, scope), self.slot(variable, scope));
        self.out.load_mutable(object, index, kind)
    }

    pub fn set_instance_variable(
        &mut self,
        this: Ident,
        variable: Ident,
        value: &'a Expr,
        scope: ScopeId,
    ) -> Operand {
        let value = self.typed_expr(value, scope);
        let (object, (index, _)) = (self.this(this, scope), self.slot(variable, scope));
        self.out.store(object, index, value)
    }

    pub fn override_object(&mut self, this: Ident, values: &'a [(Ident, Expr)], scope: ScopeId) -> Operand {
        let original = self.this(this, scope);
        let copy = self.out.emit(Op::Runtime(Service::ObjDup), &[original], Kind::Value);
        let id = self.out.emit(Op::Runtime(Service::FreshId), &[], Kind::Int);
        self.out.store(copy, ID, id);
        for (variable, value) in values {
            let (value, (index, _)) = (self.typed_expr(value, scope), self.slot(*variable, scope));
            self.out.store(copy, index, value);
        }
        copy
    }
}
