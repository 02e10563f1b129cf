//! The function behind `new`: a class's parameters, and the `let`s among them.

use std::collections::VecDeque;

use mlcc_ir::{Kind, Operand};
use mlcc_typeck::tree::{Bindings, Class, ClassExpr, ClassKind, ExprKind, Namespace};

use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::lower::{self, Instance, Scheme};
use crate::scope::{Entity, Place, ScopeId, Value};
use crate::types::Source;

fn only_functions(bindings: &Bindings) -> bool {
    bindings.bindings.iter().all(|binding| matches!(binding.expr.kind, ExprKind::Function(_)))
}

/// How many of its `total` arguments a class takes before it has something to evaluate.
fn stage_length(mut expr: &ClassExpr, total: usize) -> usize {
    let mut count = 0;
    loop {
        expr = match &expr.kind {
            ClassKind::Function(_, inner) => {
                count += 1;
                inner
            }
            ClassKind::Let(bindings, inner) if count == 0 || only_functions(bindings) => inner,
            ClassKind::LetItem(_, inner) if count == 0 => inner,
            ClassKind::Let(..) | ClassKind::LetItem(..) => return count.min(total),
            _ => return total,
        };
    }
}

impl<'a> Mono<'a> {
    /// The `let`s that a class starts with run now, once.
    pub fn define_classes(&mut self, classes: &'a [Class], scope: ScopeId) {
        let is_let = |class: &Class| matches!(class.body.kind, ClassKind::Let(..) | ClassKind::LetItem(..));
        if self.scopes[scope].top || !classes.iter().any(is_let) {
            self.leading_lets(classes, scope);
            return self.add_classes(classes, scope);
        }
        // The constructors capture what the `let`s bind, so those reach the constructors through cells.
        let early = self.scopes.child(scope);
        let cells: Vec<_> = classes.iter().map(|class| self.forward_class(class, early)).collect();
        self.leading_lets(classes, early);
        let late = self.scopes.child(early);
        self.add_classes(classes, late);
        for (class, cell) in classes.iter().zip(cells) {
            let Some(entity) = self.scopes.find(late, Namespace::Class, class.ident) else { continue };
            self.scopes.bind(scope, Namespace::Class, class.ident, entity);
            let constructor = self.class_constructor(Some(entity), Source(class.constructor, scope));
            self.out.store(cell, 0, constructor);
        }
    }

    /// Makes `new` of a class call whatever is later put in the cell that this gives.
    fn forward_class(&mut self, class: &'a Class, scope: ScopeId) -> Operand {
        let (cell, params) = (self.out.cell(Operand::Int(0)), self.class_params(class, scope));
        let forwarder =
            self.forwarder(Place::Operand(cell), &[*params.first().unwrap_or(&Kind::Int)], Kind::Value);
        let scheme = Scheme { variables: &class.variables, ty: Source(class.constructor, scope) };
        let value = Value::Shared(Place::Operand(forwarder), scheme);
        self.scopes.bind(scope, Namespace::Class, class.ident, Entity::Value(value));
        cell
    }

    fn leading_lets(&mut self, classes: &'a [Class], scope: ScopeId) {
        for class in classes {
            let mut expr = &class.body;
            loop {
                expr = match &expr.kind {
                    ClassKind::Let(bindings, inner) => {
                        self.bindings(bindings, scope);
                        inner
                    }
                    ClassKind::LetItem(item, inner) => {
                        self.item(item, scope, true, &mut Vec::new());
                        inner
                    }
                    _ => break,
                };
            }
        }
    }

    fn add_classes(&mut self, classes: &'a [Class], scope: ScopeId) {
        let (hole, group) = (self.function_hole(scope), Some(self.out.new_group()));
        for class in classes {
            let body = lower::Body::Class(class);
            let id = self.add_definition(class.ident.name, body, &class.variables, hole, group, scope);
            self.scopes.bind(scope, Namespace::Class, class.ident, Entity::Class(id));
        }
    }

    fn class_params(&mut self, class: &Class, scope: ScopeId) -> Vec<Kind> {
        let (mut kinds, mut rest) = (Vec::new(), Source(class.constructor, scope));
        while let Some((param, result)) = self.arrow(rest) {
            kinds.push(self.kind_of(param.0, param.1));
            rest = result;
        }
        kinds
    }

    /// The function behind `new`. For a class without arguments it takes `()`.
    pub fn declare_constructor(&mut self, name: String, class: &'a Class, scope: ScopeId) -> Known {
        let params = self.class_params(class, scope);
        let params = &params[..stage_length(&class.body, params.len())];
        self.out.declare(name, if params.is_empty() { &[Kind::Int] } else { params }, Kind::Value)
    }

    pub fn constructor_body(&mut self, class: &'a Class, args: Vec<Operand>, scope: ScopeId) {
        let params = self.class_params(class, scope);
        let later = params.get(args.len()..).unwrap_or_default().to_vec();
        self.constructor_stage(&class.body, args.into(), later, true, scope);
    }

    /// Takes the arguments up to a `let` that comes between parameters. `later` has the kinds of the others.
    fn constructor_stage(
        &mut self,
        mut expr: &'a ClassExpr,
        mut args: VecDeque<Operand>,
        mut later: Vec<Kind>,
        mut leading: bool,
        scope: ScopeId,
    ) {
        let result = if later.is_empty() {
            let mut expansion = self.expansion();
            self.expand(expr, args, leading, scope, &mut expansion);
            self.create(expansion)
        } else {
            while !(args.is_empty() && matches!(expr.kind, ClassKind::Function(..)))
                && let Some(inner) = self.enter_binder(expr, &mut args, &mut leading, scope)
            {
                expr = inner;
            }
            let rest = later.split_off(stage_length(expr, later.len()));
            self.lambda(&later, Kind::Value, move |mono, args| {
                let scope = mono.scopes.child(scope);
                mono.constructor_stage(expr, args.into(), rest, false, scope)
            })
        };
        self.out.give(result, Dest::Return);
    }

    /// Binds what a parameter or a `let` defines, and gives the class under it.
    pub(super) fn enter_binder(
        &mut self,
        expr: &'a ClassExpr,
        args: &mut VecDeque<Operand>,
        leading: &mut bool,
        scope: ScopeId,
    ) -> Option<&'a ClassExpr> {
        match &expr.kind {
            ClassKind::Function(param, inner) => {
                let value = self.with_default(param, args.pop_front().unwrap_or(Operand::Int(0)), scope);
                self.destructure(value, &param.pattern, param.pattern.span, scope, None);
                *leading = false;
                Some(inner)
            }
            ClassKind::Let(bindings, inner) => {
                // Functions are defined again, since they may mention the class's type variables.
                if !*leading || only_functions(bindings) {
                    self.bindings(bindings, scope);
                } else {
                    self.check_shared_bindings(bindings, scope);
                }
                Some(inner)
            }
            ClassKind::LetItem(item, inner) => {
                if !*leading {
                    self.item(item, scope, true, &mut Vec::new());
                }
                Some(inner)
            }
            _ => None,
        }
    }

    /// What all the instances of a class share was built with its type variables at `Opaque`.
    fn check_shared_bindings(&mut self, bindings: &Bindings, scope: ScopeId) {
        for binding in &bindings.bindings {
            for variable in self.variables_of(binding.pattern.ty) {
                if self.kind_of(variable, scope).is_raw() {
                    self.fall_back("a value that a class defines once is used at a raw kind");
                }
            }
        }
    }

    /// The function behind `new`, for a use of this type.
    pub fn class_constructor(&mut self, class: Option<Entity<'a>>, usage: Source) -> Operand {
        match class {
            Some(Entity::Value(packed)) => return self.use_value(packed, Some(usage)),
            Some(Entity::Class(id)) => {
                if let (lower::Body::Class(class), _) = self.definitions.source(id)
                    && let Instance::Function(constructor) = self.instance(id, class.constructor, Some(usage))
                {
                    return self.out.closure(constructor);
                }
            }
            _ => {}
        }
        self.unsupported("using a class of a recursive module before it is initialised");
        Operand::Int(0)
    }

    pub fn new_object(&mut self, class: Option<Entity<'a>>, usage: Source) -> Operand {
        let constructor = self.class_constructor(class, usage);
        match self.arrow(usage) {
            Some(_) => constructor,
            None => self.out.apply(constructor, &[Operand::Int(0)], Kind::Value, None),
        }
    }
}
