//! Applications: of primitives, of known functions, of closures, and with labelled arguments left out.

use mlcc_ir::{Kind, Operand};
use mlcc_typeck::primitive::Primitive;
use mlcc_typeck::tree::{Argument, Expr, ExprKind, External};
use mlcc_typeck::types::{Label, Type};

use super::Instance;
use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::scope::{ScopeId, Value};
use crate::types::{Head, Meaning, Source, Ty};

/// An argument of a partial application: its value, or the kind of the parameter that it leaves open.
type Slot = Result<Operand, Kind>;

impl<'a> Mono<'a> {
    pub(super) fn application(
        &mut self,
        expr: &'a Expr,
        function: &'a Expr,
        args: &'a [Argument],
        scope: ScopeId,
        dest: Option<Dest>,
    ) -> Operand {
        let given = |arg: &'a Argument| if let Argument::Given(arg) = arg { Some(arg) } else { None };
        let Some(args) = args.iter().map(given).collect::<Option<Vec<_>>>() else {
            let value = self.partial_application(expr, function, args, scope);
            return self.out.deliver(value, dest);
        };
        self.apply_to(expr, function, args, scope, dest)
    }

    /// Applies `function` to `args`. `f a b`, `(f a) b` and `b |> f a` all evaluate in the same order.
    fn apply_to(
        &mut self,
        expr: &'a Expr,
        function: &'a Expr,
        mut args: Vec<&'a Expr>,
        scope: ScopeId,
        dest: Option<Dest>,
    ) -> Operand {
        let callee = match &function.kind {
            ExprKind::Value(path) => {
                self.note_origin(function.span, scope);
                Some(self.value(path, scope))
            }
            &ExprKind::ShortCircuit { all } => {
                let code = |mono: &mut Mono<'a>, dest| mono.short_circuit(all, args[0], args[1], scope, dest);
                return self.joined(Source(expr.ty, scope), dest, code);
            }
            ExprKind::Apply(inner, first) if first.iter().all(|arg| matches!(arg, Argument::Given(_))) => {
                let first = first.iter().filter_map(|arg| match arg {
                    Argument::Given(arg) => Some(arg),
                    Argument::Omitted(_) => None,
                });
                return self.apply_to(expr, inner, first.chain(args).collect(), scope, dest);
            }
            _ => None,
        };
        if let Some(Value::External(external)) = callee {
            match (&external.primitive, args.as_slice()) {
                (Primitive::Apply, &[function, ..]) if args.len() >= 2 => {
                    args.remove(0);
                    return self.apply_to(expr, function, args, scope, dest);
                }
                (Primitive::RevApply, &[argument, function, ..]) => {
                    args.splice(..2, [argument]);
                    return self.apply_to(expr, function, args, scope, dest);
                }
                (Primitive::Not, &[operand]) if let Some(Dest::Branch(yes, no)) = dest => {
                    return self.lower(operand, scope, Some(Dest::Branch(no, yes)));
                }
                _ => {}
            }
        }
        let mut args: Vec<Operand> = args.iter().rev().map(|arg| self.typed_expr(arg, scope)).collect();
        args.reverse();
        let (usage, result) = (Source(function.ty, scope), Source(expr.ty, scope));
        if self.out.is_dead() {
            return Operand::Int(0);
        }
        if let ExprKind::Send { .. } | ExprKind::SendSuper { .. } = function.kind {
            return self.send(function, &args, result, dest);
        }
        let result = self.kind_of(expr.ty, scope);
        let callee = callee.unwrap_or_else(|| {
            let closure = self.expr(function, scope);
            Value::Plain(crate::scope::Place::Operand(closure))
        });
        self.mark(expr.span, scope);
        self.apply_value(callee, Some(usage), &args, result, dest)
    }

    pub fn apply_value(
        &mut self,
        callee: Value<'a>,
        usage: Option<Source>,
        args: &[Operand],
        result: Kind,
        dest: Option<Dest>,
    ) -> Operand {
        let closure = match callee {
            Value::External(external) if args.len() >= external.arity => {
                let (now, later) = args.split_at(external.arity);
                let value = self.external_call(external, usage, now, dest.filter(|_| later.is_empty()));
                return if later.is_empty() { value } else { self.out.apply(value, later, result, dest) };
            }
            Value::Defined(definition, _, ty) if self.definitions.is_function(definition) => {
                match self.instance(definition, ty, usage) {
                    Instance::Function(function) => return self.apply_known(function, args, result, dest),
                    Instance::Bindings(_) => self.use_value(callee, usage),
                }
            }
            Value::Forward(forward) => match self.forward_callee(forward, usage) {
                Ok(value) => return self.apply_value(value, usage, args, result, dest),
                Err(closure) => closure,
            },
            _ => self.use_value(callee, usage),
        };
        self.out.apply(closure, args, result, dest)
    }

    pub fn apply_known(
        &mut self,
        function: Known,
        args: &[Operand],
        result: Kind,
        dest: Option<Dest>,
    ) -> Operand {
        let arity = self.out.arity(function);
        if args.len() == arity {
            let value = self.out.call(function, args, dest);
            return self.out.coerce(value, result);
        }
        let (closure, rest) = match args.split_at_checked(arity) {
            Some((now, later)) => (self.out.call(function, now, None), later),
            None => (self.out.closure(function), args),
        };
        self.out.apply(closure, rest, result, dest)
    }

    fn short_circuit(&mut self, all: bool, left: &'a Expr, right: &'a Expr, scope: ScopeId, dest: Dest) {
        let (go_on, decided, saved) = (self.out.block(&[]), self.out.block(&[]), self.out.at);
        self.expr_to(
            left,
            scope,
            if all { Dest::Branch(go_on, decided) } else { Dest::Branch(decided, go_on) },
        );
        self.out.at = saved;
        self.out.switch_to(decided);
        self.out.give(Operand::Int(i64::from(!all)), dest);
        self.out.switch_to(go_on);
        self.expr_to(right, scope, dest);
    }

    /// The types of the arguments and of the result of a primitive at a use.
    fn external_types(&mut self, external: &External, usage: Option<Source>) -> (Vec<Source>, Source) {
        let found = usage.and_then(|usage| self.signature(usage, external.arity));
        found.unwrap_or_else(|| {
            // In a boxed program any instance of its declared type will do.
            self.fall_back("a primitive is used at a type that hides its arguments");
            let declared = Source(external.ty, crate::scope::Scopes::ROOT);
            self.signature(declared, external.arity)
                .unwrap_or_else(|| (vec![declared; external.arity], declared))
        })
    }

    fn external_call(
        &mut self,
        external: &'a External,
        usage: Option<Source>,
        args: &[Operand],
        dest: Option<Dest>,
    ) -> Operand {
        let (params, result) = self.external_types(external, usage);
        match (&external.primitive, params.first()) {
            (Primitive::Identity, Some(&from)) => self.note_cast(from, result),
            (Primitive::Same | Primitive::NotSame, Some(&ty)) if !self.scopes[ty.1].library => {
                self.note_identity_test(ty)
            }
            (Primitive::IsInt | Primitive::ObjTag, Some(&ty)) => self.note_identity_test(ty),
            _ => {}
        }
        let result = self.ty(result.0, result.1);
        let args: Vec<(Operand, Ty)> =
            args.iter().zip(params).map(|(&arg, Source(ty, scope))| (arg, self.ty(ty, scope))).collect();
        self.primitive(&external.primitive, &args, result, dest)
    }

    pub(super) fn external_closure(&mut self, external: &'a External, usage: Option<Source>) -> Operand {
        if external.arity == 0 {
            return self.external_call(external, usage, &[], None);
        }
        let (params, result) = self.external_types(external, usage);
        let types: Vec<Ty> =
            params.iter().chain([&result]).map(|&Source(ty, scope)| self.ty(ty, scope)).collect();
        let kinds: Vec<Kind> = types.iter().map(|&ty| self.kind(ty)).collect();
        // `let f = ignore` is one function to `==`. A cast is judged by more than these types show.
        let key = (std::ptr::from_ref(external), types);
        if let Some(&function) = self.definitions.externals.get(&key) {
            return self.out.closure(function);
        }
        let function =
            self.out.declare(external.ident.name.to_string(), &kinds[..params.len()], kinds[params.len()]);
        if external.primitive != Primitive::Identity {
            self.definitions.externals.insert(key, function);
        }
        self.define(function, move |mono, args| {
            mono.external_call(external, usage, &args, Some(Dest::Return));
        });
        self.out.closure(function)
    }

    fn partial_application(
        &mut self,
        expr: &'a Expr,
        function: &'a Expr,
        args: &'a [Argument],
        scope: ScopeId,
    ) -> Operand {
        let slots = self.slots(args, scope);
        let closure = self.expr(function, scope);
        let open = slots.iter().filter(|slot| slot.is_err()).count();
        let result = self.signature(Source(expr.ty, scope), open).map(|(_, result)| result);
        let result = result.map_or(Kind::Value, |Source(ty, scope)| self.kind_of(ty, scope));
        let optional = self.optional_parameters(Source(function.ty, scope), slots.len());
        self.apply_slots(closure, slots.into_iter().zip(optional).collect(), result, None)
    }

    pub fn slots(&mut self, args: &'a [Argument], scope: ScopeId) -> Vec<Slot> {
        let slot = |arg: &'a Argument| match arg {
            Argument::Given(arg) => Ok(self.typed_expr(arg, scope)),
            Argument::Omitted(ty) => Err(self.kind_of(*ty, scope)),
        };
        let mut slots: Vec<Slot> = args.iter().rev().map(slot).collect();
        slots.reverse();
        slots
    }

    fn optional_parameters(&mut self, mut function: Source, count: usize) -> Vec<bool> {
        let mut optional = vec![false; count];
        for flag in &mut optional {
            let Head::Node(Source(node, scope)) = self.head(Meaning::Source(function)) else { break };
            let &Type::Arrow(label, _, result, _) = self.types.view(node) else { break };
            (*flag, function) = (matches!(label, Label::Optional(_)), Source(result, scope));
        }
        optional
    }

    /// Applies a closure to the arguments before the first open slot, and waits for that one. Each slot says
    /// whether it is optional: OCaml holds back arguments that all are.
    fn apply_slots(
        &mut self,
        mut closure: Operand,
        mut slots: Vec<(Slot, bool)>,
        result: Kind,
        dest: Option<Dest>,
    ) -> Operand {
        let ready: Vec<Operand> = slots.iter().map_while(|slot| slot.0.ok()).collect();
        let mut open = ready.len();
        let Some(&(Err(param), _)) = slots.get(open) else {
            return self.out.apply(closure, &ready, result, dest);
        };
        if slots[..open].iter().any(|&(_, optional)| !optional) {
            closure = self.out.apply(closure, &ready, Kind::Value, None);
            slots.drain(..std::mem::take(&mut open));
        }
        let gives = if slots[open + 1..].iter().any(|slot| slot.0.is_err()) { Kind::Value } else { result };
        let waiting = self.lambda(&[param], gives, move |mono, args| {
            slots[open].0 = Ok(args[0]);
            mono.apply_slots(closure, slots, result, Some(Dest::Return));
        });
        self.out.deliver(waiting, dest)
    }
}
