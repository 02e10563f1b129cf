//! Expressions. Operands are evaluated from right to left, as `ocamlopt` does.

use std::rc::Rc;

use mlcc_typeck::primitive::{Comparison, IntegerOp, Primitive};
use mlcc_typeck::signature::{Field, Representation, Tag};
use mlcc_typeck::tree::{Constant, Expr, ExprKind, FieldValue, Namespace};

use super::{Compiler, Destination, UNIT, reusable, variant_hash};
use crate::code::{Instruction, Label, Operand, Test};
use crate::value::{Value, tag};

/// Where a field is in its record's block; nowhere if the record is unboxed.
pub fn field_offset(field: &Field) -> Option<u32> {
    match field.representation {
        Representation::Unboxed | Representation::Inline(Tag::Unboxed) => None,
        Representation::Inline(Tag::Extension(_)) => Some(field.index + 1),
        _ => Some(field.index),
    }
}

pub fn constant_value(constant: &Constant) -> Value {
    match *constant {
        Constant::Int(n) => Value::Int(n),
        Constant::Char(c) => Value::Int(c.into()),
        Constant::String(ref text) => Value::string(text),
        Constant::Float(x) => Value::Float(x),
        Constant::Int32(n) => Value::Int32(n),
        Constant::Int64(n) => Value::Int64(n),
        Constant::Native(n) => Value::Native(n),
    }
}

/// The value of an expression that is a constant with no fields.
fn atom(expr: &Expr) -> Option<Value> {
    match &expr.kind {
        ExprKind::Constant(constant) => Some(constant_value(constant)),
        ExprKind::Variant(name, None) => Some(Value::Int(variant_hash(*name))),
        ExprKind::Construct(used, _) => match used.constructor.tag {
            Tag::Constant(n) => Some(Value::Int(n.into())),
            _ => None,
        },
        _ => None,
    }
}

impl Compiler<'_> {
    /// Evaluates an expression now, for use later.
    pub(super) fn operand(&mut self, expr: &Expr) -> Operand {
        if let ExprKind::Value(path) = &expr.kind {
            return self.read_path(Namespace::Value, path);
        }
        if let Some(value) = atom(expr) {
            return self.constant(value);
        }
        let register = self.register();
        self.expr(expr, Destination::Register(register));
        Operand::Temporary(register)
    }

    pub(super) fn operands<'e>(&mut self, exprs: impl DoubleEndedIterator<Item = &'e Expr>) -> Vec<Operand> {
        let mut operands: Vec<_> = exprs.rev().map(|expr| self.operand(expr)).collect();
        operands.reverse();
        operands
    }

    pub(super) fn effect(&mut self, expr: &Expr) {
        self.scoped(|this| {
            this.operand(expr);
        });
    }

    pub(super) fn expr(&mut self, expr: &Expr, to: Destination) {
        let outer = std::mem::replace(&mut self.span, expr.span);
        self.scoped(|this| match atom(expr) {
            Some(value) => {
                let value = this.constant(value);
                this.deliver(to, value);
            }
            None => this.compound(expr, to),
        });
        self.span = outer;
    }

    fn compound(&mut self, expr: &Expr, to: Destination) {
        use ExprKind as E;
        match &expr.kind {
            E::Value(_) | E::Constant(_) | E::Variant(_, None) => {
                let value = self.operand(expr);
                self.deliver(to, value);
            }
            E::ExtensionConstructor(path) => {
                let constructor = self.read_path(Namespace::Extension, path);
                self.deliver(to, constructor);
            }
            E::Let(bindings, body) => {
                self.bindings(bindings);
                self.expr(body, to);
            }
            E::LetItem(item, body) => {
                self.local_item(item);
                self.expr(body, to);
            }
            E::Function(function) => {
                let closure = self.function(function);
                self.deliver(to, closure);
            }
            E::Apply(function, arguments) => self.application(function, arguments, to),
            E::Match(matching) => self.matching(matching, expr.span, to),
            E::Try(body, cases) => self.try_with(body, cases, to),
            E::Tuple(items) => self.block(0, None, items, to),
            E::Array(items) => self.block(tag::ARRAY, None, items, to),
            E::Construct(used, arguments) => {
                self.construct(&used.constructor.tag, used.constructor.inline.is_some(), arguments, to);
            }
            E::List(items) => self.list(items, to),
            E::Variant(name, Some(argument)) => {
                let head = self.constant(Value::Int(variant_hash(*name)));
                self.block(0, Some(head), std::slice::from_ref(argument), to);
            }
            E::Record { fields, base } => self.record(fields, base.as_deref(), None, to),
            E::Field(record, field) => {
                let record = self.operand(record);
                match field_offset(field) {
                    Some(offset) => self.produce(to, |to| Instruction::Field(to, record, offset)),
                    None => self.deliver(to, record),
                }
            }
            E::SetField(record, field, value) => {
                let (value, record) = (self.operand(&value.expr), self.operand(record));
                self.emit(Instruction::SetField(record, field_offset(field).unwrap_or_default(), value));
                self.deliver(to, UNIT);
            }
            E::If(condition, yes, no) => self.conditional(condition, yes, no.as_deref(), to),
            E::Sequence(steps) => {
                let Some((last, effects)) = steps.split_last() else { return self.deliver(to, UNIT) };
                effects.iter().for_each(|step| self.effect(step));
                self.expr(last, to);
            }
            E::While(condition, body) => {
                let (start, end) = (self.label(), self.label());
                self.mark(start);
                self.branch(condition, false, end);
                self.effect(body);
                self.emit(Instruction::Jump(start));
                self.mark(end);
                self.deliver(to, UNIT);
            }
            E::For { index, from, to: last, upward, body } => {
                let counter = self.register();
                self.expr(from, Destination::Register(counter));
                self.bind(*index, Operand::Local(counter));
                self.for_loop(counter, last, *upward, body);
                self.deliver(to, UNIT);
            }
            E::Assert(condition) => {
                let holds = self.label();
                self.branch(condition, true, holds);
                self.raise_located("Assert_failure", expr.span);
                self.mark(holds);
                self.deliver(to, UNIT);
            }
            E::Lazy(body) => self.lazy(body, to),
            E::Pack(module, _) => {
                let module = self.module_value(module);
                self.deliver(to, module);
            }
            E::Coerce(inner) => self.expr(inner, to),
            E::Unreachable | E::Error | E::ShortCircuit { .. } => {
                self.raise_located("Match_failure", expr.span)
            }
            E::Object(body) => self.class_body(body, UNIT, UNIT, to),
            E::New(path) => {
                let class = self.read_path(Namespace::Class, path);
                self.call(class, vec![UNIT, UNIT], to);
            }
            E::Send { object, method, .. } => self.send(object, *method, to),
            E::SendSuper { this, ancestor, method, .. } => self.send_super(*this, *ancestor, *method, to),
            E::InstanceVariable { this, variable } => self.instance_variable(*this, *variable, None, to),
            E::SetInstanceVariable { this, variable, value } => {
                self.instance_variable(*this, *variable, Some(value), to);
            }
            E::Override { this, values } => self.overridden(*this, values, to),
        }
    }

    /// Jumps if the condition has the value `wanted`.
    pub(super) fn branch(&mut self, condition: &Expr, wanted: bool, label: Label) {
        self.scoped(|this| {
            if let ExprKind::Apply(function, arguments) = &condition.kind
                && let Some((decisive, left, right)) = super::apply::short_circuit(function, arguments)
            {
                let skip = this.label();
                this.branch(left, decisive, if wanted == decisive { label } else { skip });
                this.branch(right, wanted, label);
                return this.mark(skip);
            }
            let call = this.saturated_primitive(condition);
            match call.as_ref().map(|(external, arguments)| (&external.primitive, &arguments[..])) {
                Some((Primitive::Not, [inner])) => this.branch(inner, !wanted, label),
                Some((&Primitive::Test(comparison), [left, right])) if !wanted => {
                    let (right, left) = (this.operand(right), this.operand(left));
                    this.jump_unless(left, Test::Compare(comparison, right), label);
                }
                _ => {
                    let value = this.operand(condition);
                    this.jump_unless(value, if wanted { Test::False } else { Test::True }, label);
                }
            }
        });
    }

    fn conditional(&mut self, condition: &Expr, yes: &Expr, no: Option<&Expr>, to: Destination) {
        let (otherwise, end) = (self.label(), self.label());
        self.branch(condition, false, otherwise);
        self.expr(yes, to);
        self.leave_branch(to, end);
        self.mark(otherwise);
        match no {
            Some(no) => self.expr(no, to),
            None => self.deliver(to, UNIT),
        }
        self.mark(end);
    }

    fn for_loop(&mut self, counter: u32, last: &Expr, upward: bool, body: &Expr) {
        let (index, last) = (Operand::Local(counter), reusable(self.operand(last)));
        let (within, step) = if upward {
            (Comparison::LessEqual, IntegerOp::Succ)
        } else {
            (Comparison::GreaterEqual, IntegerOp::Pred)
        };
        let (start, end) = (self.label(), self.label());
        self.jump_unless(index, Test::Compare(within, last), end);
        self.mark(start);
        self.effect(body);
        // Tested before the step, which could wrap around.
        self.jump_unless(index, Test::Compare(Comparison::NotEqual, last), end);
        self.emit(Instruction::Integer(counter, step, index, index));
        self.emit(Instruction::Jump(start));
        self.mark(end);
    }

    fn block(&mut self, tag: u32, head: Option<Operand>, items: &[Expr], to: Destination) {
        let fields = head.into_iter().chain(self.operands(items.iter())).collect();
        self.produce(to, |to| Instruction::Block(to, tag, fields));
    }

    fn construct(&mut self, tag: &Tag, inline: bool, arguments: &[Expr], to: Destination) {
        let head = match tag {
            Tag::Extension(path) => Some(self.read_path(Namespace::Extension, path)),
            _ => None,
        };
        match (tag, arguments) {
            (_, [Expr { kind: ExprKind::Record { fields, base }, .. }]) if inline => {
                self.record(fields, base.as_deref(), head, to);
            }
            (_, [argument]) if inline || *tag == Tag::Unboxed => self.expr(argument, to),
            (_, []) => self.deliver(to, head.unwrap_or(UNIT)),
            (&Tag::Block(tag), _) => self.block(tag, None, arguments, to),
            _ => self.block(0, head, arguments, to),
        }
    }

    fn list(&mut self, items: &[Expr], to: Destination) {
        let list = self.register();
        self.emit(Instruction::Move(list, UNIT));
        for item in items.iter().rev() {
            self.scoped(|this| {
                let fields = [this.operand(item), Operand::Temporary(list)];
                this.emit(Instruction::Block(list, 0, fields.into()));
            });
        }
        self.deliver(to, Operand::Temporary(list));
    }

    /// `head` is the extension constructor that an inline record belongs to.
    fn record(
        &mut self,
        fields: &[(Rc<Field>, FieldValue)],
        base: Option<&Expr>,
        head: Option<Operand>,
        to: Destination,
    ) {
        let base = base.map_or(UNIT, |base| reusable(self.operand(base)));
        let mut values = Vec::with_capacity(fields.len() + 1);
        for (field, value) in fields.iter().rev() {
            values.push(match value {
                FieldValue::Given(stored) => self.operand(&stored.expr),
                FieldValue::Kept(_) => self.read_field(base, field),
            });
        }
        values.extend(head);
        values.reverse();
        let tag = match fields[0].0.representation {
            Representation::Unboxed | Representation::Inline(Tag::Unboxed) => {
                return self.deliver(to, values[0]);
            }
            Representation::Float => tag::ARRAY,
            Representation::Bigarray => tag::BIGARRAY,
            Representation::Inline(Tag::Block(tag)) => tag,
            _ => 0,
        };
        self.produce(to, |to| Instruction::Block(to, tag, values.into()));
    }

    pub(super) fn read_field(&mut self, record: Operand, field: &Field) -> Operand {
        field_offset(field).map_or(record, |offset| self.compute(|to| Instruction::Field(to, record, offset)))
    }

    /// A constant, a variable or a function is not suspended, which `Lazy.is_val` can tell.
    fn lazy(&mut self, body: &Expr, to: Destination) {
        let (tag, content) =
            if atom(body).is_some() || matches!(body.kind, ExprKind::Value(_) | ExprKind::Function(_)) {
                (tag::FORWARD, self.operand(body))
            } else {
                (tag::LAZY, self.closure(1, |this| this.expr(body, Destination::Return)))
            };
        self.produce(to, |to| Instruction::Block(to, tag, [content].into()));
    }
}
