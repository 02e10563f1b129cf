//! Expands classes into the code that makes an object.

use std::collections::VecDeque;
use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::{Kind, Op, Operand, Service, Shape, Tag};
use mlcc_typeck::path::Path;
use mlcc_typeck::tree::{Class, ClassBody, ClassExpr, ClassKind, Expr, ExprKind, Member, Namespace};
use mlcc_typeck::types::TypeId;
use rustc_hash::FxHashMap;

use super::{Body, BodyId, FIRST_VARIABLE, Label, Object, Veil, Veils, method_label, variable_label};
use crate::context::Mono;
use crate::emit::{Dest, Known, zero};
use crate::lower::{self, Lambda};
use crate::matching::binders;
use crate::scope::{Entity, ScopeId, Value};
use crate::types::{Meaning, Source, Ty};

/// An object while its class is expanded.
pub(super) struct Expansion<'a> {
    object: usize,
    veils: Veils<'a>,
    slots: FxHashMap<Label, usize>,
    values: Vec<Operand>,
    /// Indexes into the object's functions.
    initializers: Vec<usize>,
}

impl<'a> Mono<'a> {
    pub fn immediate_object(&mut self, body: &'a ClassBody, scope: ScopeId) -> Operand {
        let mut expansion = self.expansion();
        self.expand_body(body, scope, &mut expansion);
        self.create(expansion)
    }

    pub(super) fn expansion(&mut self) -> Expansion<'a> {
        self.objects.objects.push(Object::default());
        let object = self.objects.objects.len() - 1;
        Expansion {
            object,
            veils: Vec::new(),
            slots: FxHashMap::default(),
            values: Vec::new(),
            initializers: Vec::new(),
        }
    }

    /// `leading` is whether only `let`s, which have already run, came before `expr` in its class.
    pub(super) fn expand(
        &mut self,
        expr: &'a ClassExpr,
        mut args: VecDeque<Operand>,
        mut leading: bool,
        scope: ScopeId,
        into: &mut Expansion<'a>,
    ) {
        match &expr.kind {
            ClassKind::Body(body) => self.expand_body(body, scope, into),
            ClassKind::Path { path, params, constructor } => {
                self.note_origin(expr.span, scope);
                if let Some((class, inside)) = self.inherited_class(path, params, *constructor, scope) {
                    self.expand(&class.body, args, true, inside, into);
                }
            }
            ClassKind::Function(..) | ClassKind::Let(..) | ClassKind::LetItem(..) => {
                if let Some(inner) = self.enter_binder(expr, &mut args, &mut leading, scope) {
                    self.expand(inner, args, leading, scope, into);
                }
            }
            ClassKind::Apply(inner, given) => {
                let fill = |slot: Result<Operand, Kind>| {
                    slot.unwrap_or_else(|kind| args.pop_front().unwrap_or(zero(kind)))
                };
                let mut all: VecDeque<_> = self.slots(given, scope).into_iter().map(fill).collect();
                all.extend(args);
                self.expand(inner, all, false, scope, into);
            }
            ClassKind::Constraint { class, variables, methods } => {
                into.veils.push(self.veil(variables.clone(), methods));
                self.expand(class, args, false, scope, into);
                into.veils.pop();
            }
        }
    }

    fn veil(&mut self, variables: Vec<Symbol>, methods: &'a [Symbol]) -> Rc<Veil<'a>> {
        self.objects.veils += 1;
        Rc::new(Veil { id: self.objects.veils, variables, methods })
    }

    /// A class, and a scope where its type variables are what this use makes them.
    fn inherited_class(
        &mut self,
        path: &Path,
        params: &[TypeId],
        constructor: TypeId,
        scope: ScopeId,
    ) -> Option<(&'a Class, ScopeId)> {
        let source = match self.resolve(Namespace::Class, path, scope) {
            Some(Entity::Class(id)) => Some(self.definitions.source(id)),
            _ => None,
        };
        let Some((lower::Body::Class(class), home)) = source else {
            self.unsupported("inheriting from a class of a first-class module, or from a later local one,");
            return None;
        };
        let mut args: Vec<Option<Meaning>> = vec![None; class.variables.len()];
        for (&declared, &used) in class.params.iter().zip(params).chain([(&class.constructor, &constructor)])
        {
            let used = Meaning::Source(Source(used, scope));
            let found = self.instantiate(&class.variables, Source(declared, home), used);
            args.iter_mut().zip(found).for_each(|(arg, found)| *arg = arg.or(found));
        }
        let args: Vec<Ty> =
            args.into_iter().map(|arg| arg.map_or(Ty::OPAQUE, |arg| self.concrete(arg))).collect();
        Some((class, self.instance_scope(home, &class.variables, &args)))
    }

    fn add_body(&mut self, into: &Expansion<'a>, inherited: Option<FxHashMap<Label, usize>>) -> BodyId {
        self.objects.bodies.push(Body { object: into.object, veils: into.veils.clone(), inherited });
        BodyId(self.objects.bodies.len() - 1)
    }

    /// An heir may choose the variables that only instance variables and private methods mention.
    fn check_inherited_variables(&mut self, body: &ClassBody, scope: ScopeId) {
        let stored = body.members.iter().filter_map(|member| match member {
            Member::Variable { ty, .. } => Some(*ty),
            _ => None,
        });
        for ty in stored.chain([body.pattern.ty]) {
            if self.variables_of(ty).iter().any(|&variable| self.scopes.variable(scope, variable).is_none()) {
                self.fall_back("an inherited class has a type variable that is not a parameter");
            }
        }
    }

    fn expand_body(&mut self, body: &'a ClassBody, scope: ScopeId, into: &mut Expansion<'a>) {
        let (id, scope) = (self.add_body(into, None), self.scopes.child(scope));
        if !into.veils.is_empty() {
            self.check_inherited_variables(body, scope);
        }
        for member in &body.members {
            match member {
                Member::Inherit { class, ancestor, variables, methods } => {
                    into.veils
                        .push(self.veil(variables.iter().map(|variable| variable.name).collect(), methods));
                    self.expand(class, VecDeque::new(), false, scope, into);
                    into.veils.pop();
                    for &variable in variables {
                        if let Some(&slot) = into.slots.get(&variable_label(&into.veils, variable.name)) {
                            let kind = self.out.kind(into.values[slot]).layout();
                            self.scopes.bind(scope, Namespace::Value, variable, slot_entity(slot, kind));
                        }
                    }
                    if let Some(ancestor) = *ancestor {
                        let methods = self.objects.objects[into.object].methods.clone();
                        let body = self.add_body(into, Some(methods));
                        self.scopes.bind(scope, Namespace::Value, ancestor, Entity::Ancestor(body));
                    }
                }
                Member::Variable { ident, ty, value } => {
                    let kind = self.kind_of(*ty, scope);
                    let next = into.values.len();
                    let slot = *into.slots.entry(variable_label(&into.veils, ident.name)).or_insert(next);
                    into.values.resize(next.max(slot + 1), zero(kind));
                    if let Some(value) = value {
                        into.values[slot] = self.typed_expr(value, scope);
                    }
                    self.scopes.bind(scope, Namespace::Value, *ident, slot_entity(slot, kind));
                }
                Member::Method { name, body: stored } => {
                    if !stored.generality.variables.is_empty() {
                        self.objects.polymorphic.insert(*name);
                    }
                    let index = self.method(name.as_str(), &stored.expr, body, id, scope);
                    self.objects.objects[into.object].methods.insert(method_label(&into.veils, *name), index);
                }
                Member::Initializer(expr) => {
                    into.initializers.push(self.method("initializer", expr, body, id, scope))
                }
            }
        }
    }

    /// Declares a function of the object and then of the parameters of `expr`, and gives its index.
    fn method(
        &mut self,
        name: &str,
        expr: &'a Expr,
        body: &'a ClassBody,
        id: BodyId,
        scope: ScopeId,
    ) -> usize {
        let lambda = if let ExprKind::Function(function) = &expr.kind {
            Some(Lambda::new(expr, function))
        } else {
            None
        };
        let (mut params, result) = match &lambda {
            Some(lambda) => self.lambda_kinds(lambda, scope),
            None => (Vec::new(), self.kind_of(expr.ty, scope)),
        };
        params.insert(0, Kind::Value);
        let name = format!("{}#{name}", self.out.current().name);
        let function = self.out.declare(name, &params, result);
        self.out.function(function.id).location = self.location(expr.span);
        self.define(function, move |mono, mut args| {
            let (this, scope) = (Value::This(args.remove(0), id), mono.scopes.child(scope));
            for ident in binders(&body.pattern).into_iter().map(|binder| binder.0).chain([body.this]) {
                mono.scopes.bind_value(scope, ident, this);
            }
            match lambda {
                Some(lambda) => mono.lambda_body(lambda, args, scope),
                None => mono.expr_to(expr, scope, Dest::Return),
            }
        });
        let functions = &mut self.objects.objects[self.objects.bodies[id.0].object].functions;
        functions.push(function);
        functions.len() - 1
    }

    pub(super) fn create(
        &mut self,
        Expansion { object, values, initializers, .. }: Expansion<'a>,
    ) -> Operand {
        let group = Some(self.out.new_group());
        let Object { functions, methods } = &mut self.objects.objects[object];
        functions.iter_mut().for_each(|function| *function = self.out.enclose(*function, group));
        let initializers: Vec<Known> = initializers.into_iter().map(|index| functions[index]).collect();
        let visible = methods.iter().filter(|((veil, _), _)| *veil == 0);
        let mut visible: Vec<_> =
            visible.map(|(&(_, name), &index)| (index, name, functions[index])).collect();
        visible.sort_by_key(|method| method.0);
        let dispatcher = self.lambda(&[Kind::Int], Kind::Value, move |mono, args| {
            let cases: Vec<_> =
                visible.iter().map(|method| (mono.objects.number(method.1), mono.out.block(&[]))).collect();
            mono.out.switch(args[0], cases.clone(), None);
            for ((_, block), (_, _, function)) in cases.into_iter().zip(visible) {
                mono.out.switch_to(block);
                let closure = mono.out.closure(function);
                mono.out.give(closure, Dest::Return);
            }
        });
        let id = self.out.emit(Op::Runtime(Service::FreshId), &[], Kind::Int);
        let fields: Vec<Operand> = [dispatcher, id].into_iter().chain(values).collect();
        let object = self.out.alloc(Shape::mutable(Tag::Object), &fields);
        for initializer in initializers {
            self.out.call(initializer, &[object], None);
        }
        object
    }
}

fn slot_entity<'a>(slot: usize, kind: Kind) -> Entity<'a> {
    Entity::Slot(slot as u32 + FIRST_VARIABLE, kind)
}
