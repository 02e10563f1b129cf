//! Classes and objects.
//!
//! A class is a function of an object and a scope, and then of its own parameters. It adds its members
//! to that object when it is inherited; given unit instead, it makes an object and runs the initialisers.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::tree::{Class, ClassBody, ClassExpr, ClassKind, Expr, ExprKind, Member, Namespace};

use super::pattern::variables;
use super::{Compiler, Destination, UNIT};
use crate::code::{Instruction, Operand, Test};
use crate::object::{Interface, Operation};

impl Compiler<'_> {
    fn operate<const N: usize>(&mut self, operation: Operation, operands: [Operand; N]) -> Operand {
        self.compute(|to| Instruction::Object(to, operation, operands.into()))
    }

    pub(super) fn classes(&mut self, classes: &[Class]) {
        for class in classes {
            let placeholder = self.placeholder();
            self.bind(class.ident, placeholder);
        }
        for class in classes {
            let body = self.shared_definitions(&class.body);
            let function = self.closure(2, |this| {
                this.class_expr(body, Operand::Local(0), Operand::Local(1), Destination::Return);
            });
            let placeholder = self.read_ident(class.ident);
            self.emit(Instruction::Patch(placeholder, function));
        }
    }

    /// Runs the `let`s that a class starts with, which all its objects share, and returns the rest.
    fn shared_definitions<'c>(&mut self, mut class: &'c ClassExpr) -> &'c ClassExpr {
        loop {
            class = match &class.kind {
                ClassKind::Let(bindings, rest) => {
                    self.bindings(bindings);
                    rest
                }
                ClassKind::LetItem(item, rest) => {
                    self.local_item(item);
                    rest
                }
                _ => return class,
            };
        }
    }

    fn class_expr(&mut self, class: &ClassExpr, heir: Operand, scope: Operand, to: Destination) {
        match &class.kind {
            ClassKind::Path { path, .. } => {
                let class = self.read_path(Namespace::Class, path);
                self.call(class, vec![heir, scope], to);
            }
            ClassKind::Body(body) => self.class_body(body, heir, scope, to),
            ClassKind::Function(param, body) => {
                let (heir, scope) = (self.place_of(heir), self.place_of(scope));
                let function = self.closure(1, |this| {
                    this.parameter(param, Operand::Local(0));
                    let (heir, scope) = (this.read(&heir), this.read(&scope));
                    this.class_expr(body, heir, scope, Destination::Return);
                });
                self.deliver(to, function);
            }
            ClassKind::Apply(function, arguments) => self.apply_with(arguments, None, to, |this| {
                let result = this.register();
                this.class_expr(function, heir, scope, Destination::Register(result));
                Operand::Temporary(result)
            }),
            ClassKind::Let(..) | ClassKind::LetItem(..) => {
                let rest = self.shared_definitions(class);
                self.class_expr(rest, heir, scope, to);
            }
            ClassKind::Constraint { class, variables, methods } => {
                let scope = self.narrowed(scope, variables.iter().copied(), methods);
                self.class_expr(class, heir, scope, to);
            }
        }
    }

    /// A scope inside another, which hides all but these members.
    fn narrowed(
        &mut self,
        scope: Operand,
        variables: impl Iterator<Item = Symbol>,
        methods: &[Symbol],
    ) -> Operand {
        let interface =
            Interface { variables: variables.collect(), methods: methods.iter().copied().collect() };
        self.operate(Operation::Narrow(Rc::new(interface)), [scope])
    }

    pub(super) fn class_body(&mut self, body: &ClassBody, heir: Operand, scope: Operand, to: Destination) {
        let object = self.operate(Operation::Start, [heir]);
        for ident in variables(&body.pattern).into_iter().chain([body.this]) {
            self.selves.insert(ident, self.place_of(scope));
        }
        for member in &body.members {
            let variables = match member {
                Member::Inherit { variables, .. } => &variables[..],
                Member::Variable { ident, .. } => std::slice::from_ref(ident),
                _ => &[],
            };
            for &variable in variables {
                let slot = self.operate(Operation::Slot(variable.name), [object, scope]);
                self.bind(variable, slot);
            }
        }
        for member in &body.members {
            self.member(body, member, object, scope);
        }
        let (next, done) = (self.label(), self.label());
        self.jump_unless(heir, Test::False, done);
        self.mark(next);
        let initializer = self.operate(Operation::NextInitializer, [object]);
        self.jump_unless(initializer, Test::True, done);
        self.compute(|to| Instruction::Call(to, initializer, [object].into()));
        self.emit(Instruction::Jump(next));
        self.mark(done);
        self.deliver(to, object);
    }

    fn member(&mut self, body: &ClassBody, member: &Member, object: Operand, scope: Operand) {
        match member {
            Member::Inherit { class, ancestor, variables, methods } => {
                let inner = self.narrowed(scope, variables.iter().map(|variable| variable.name), methods);
                let result = self.register();
                self.class_expr(class, object, inner, Destination::Register(result));
                if let Some(ancestor) = ancestor {
                    let snapshot = self.operate(Operation::Snapshot, [object]);
                    self.bind(*ancestor, snapshot);
                }
            }
            Member::Variable { value: None, .. } => {}
            Member::Variable { ident, value: Some(value), .. } => {
                let (value, slot) = (self.operand(value), self.read_ident(*ident));
                self.operate(Operation::Set, [object, slot, value]);
            }
            Member::Method { name, body: method, .. } => {
                let function = self.function_of_self(body, &method.expr);
                self.operate(Operation::Define(*name), [object, scope, function]);
            }
            Member::Initializer(action) => {
                let function = self.function_of_self(body, action);
                self.operate(Operation::AddInitializer, [object, function]);
            }
        }
    }

    fn function_of_self(&mut self, body: &ClassBody, expr: &Expr) -> Operand {
        self.closure(1, |this| {
            this.bind(body.this, Operand::Local(0));
            this.destructure(&body.pattern, Operand::Local(0));
            this.expr(expr, Destination::Return);
        })
    }

    /// The scope in which to look up the methods of an object of this name: only self has private ones.
    fn scope_of(&mut self, object: Option<Ident>) -> Operand {
        let scope = object.and_then(|ident| self.selves.get(&ident)).cloned();
        scope.map_or(UNIT, |scope| self.read(&scope))
    }

    pub(super) fn send(&mut self, object: &Expr, method: Symbol, to: Destination) {
        let name = if let ExprKind::Value(Path::Ident(ident)) = object.kind { Some(ident) } else { None };
        let (object, scope) = (self.operand(object), self.scope_of(name));
        let function = self.operate(Operation::Method(method), [object, scope]);
        self.call(function, vec![object], to);
    }

    pub(super) fn send_super(&mut self, this: Ident, ancestor: Ident, method: Symbol, to: Destination) {
        let (object, ancestor, scope) =
            (self.read_ident(this), self.read_ident(ancestor), self.scope_of(Some(this)));
        let function = self.operate(Operation::Method(method), [ancestor, scope]);
        self.call(function, vec![object], to);
    }

    /// Reads an instance variable, or assigns it.
    pub(super) fn instance_variable(
        &mut self,
        this: Ident,
        variable: Ident,
        value: Option<&Expr>,
        to: Destination,
    ) {
        let value = value.map(|value| self.operand(value));
        let (object, slot) = (self.read_ident(this), self.read_ident(variable));
        let result = match value {
            Some(value) => self.operate(Operation::Set, [object, slot, value]),
            None => self.operate(Operation::Get, [object, slot]),
        };
        self.deliver(to, result);
    }

    pub(super) fn overridden(&mut self, this: Ident, values: &[(Ident, Expr)], to: Destination) {
        let object = self.read_ident(this);
        let copy = self.operate(Operation::Copy, [object]);
        for (variable, value) in values {
            let (value, slot) = (self.operand(value), self.read_ident(*variable));
            self.operate(Operation::Set, [copy, slot, value]);
        }
        self.deliver(to, copy);
    }
}
