//! Functions, and `let` with or without `rec`.

use std::mem;

use mlcc_typeck::path::Ident;
use mlcc_typeck::primitive::Primitive;
use mlcc_typeck::signature::Tag;
use mlcc_typeck::tree::{
    Argument, Binding, Bindings, Expr, ExprKind, FieldValue, Function, FunctionBody, Param, PatternKind,
};
use rustc_hash::FxHashSet;

use super::expr::field_offset;
use super::pattern::{Subject, variables};
use super::{Compiler, Context, Destination, Place, Slot, UNIT, reusable};
use crate::code::{self, FunctionId, Instruction, Operand, Test};
use crate::value::Value;

fn arity(function: &Function) -> usize {
    function.params.len() + usize::from(matches!(function.body, FunctionBody::Cases { .. }))
}

impl Compiler<'_> {
    fn function_id(&mut self) -> FunctionId {
        self.image.code.functions.push(code::Function::default());
        self.image.code.functions.len() as FunctionId - 1
    }

    /// Compiles one function in the current context, whose captures it adds to.
    fn define_function(&mut self, id: FunctionId, arity: usize, body: impl FnOnce(&mut Self)) {
        let (entry, arity) = (self.image.code.instructions.len() as u32, arity as u32);
        (self.context.next_register, self.context.registers) = (arity, arity);
        body(self);
        self.image.code.functions[id as usize] =
            code::Function { entry, arity, registers: self.context.registers };
    }

    /// Compiles a function that captures nothing, outside any other.
    pub(super) fn entry_point(&mut self, body: impl FnOnce(&mut Self)) -> FunctionId {
        let id = self.function_id();
        self.define_function(id, 1, body);
        id
    }

    /// Compiles functions that share an environment, and gives the closure of `first`.
    fn group(&mut self, first: FunctionId, define: impl FnOnce(&mut Self)) -> Operand {
        let after = self.label();
        self.emit(Instruction::Jump(after));
        let outer = mem::take(&mut self.context);
        self.depth += 1;
        define(self);
        self.depth -= 1;
        let Context { captured, .. } = mem::replace(&mut self.context, outer);
        self.mark(after);
        if captured.is_empty() {
            return self.constant(Value::Closure(first, Default::default()));
        }
        let captured = captured.into_iter().map(|slot| self.read_slot(slot)).collect();
        self.compute(|to| Instruction::Closure(to, first, captured))
    }

    /// A function whose code `body` emits, with the arguments in the first registers.
    pub(super) fn closure(&mut self, arity: usize, body: impl FnOnce(&mut Self)) -> Operand {
        let id = self.function_id();
        self.group(id, |this| this.define_function(id, arity, body))
    }

    pub(super) fn function(&mut self, function: &Function) -> Operand {
        self.closure(arity(function), |this| this.function_body(function))
    }

    fn function_body(&mut self, function: &Function) {
        for (register, param) in (0..).zip(&function.params) {
            self.parameter(param, Operand::Local(register));
        }
        match &function.body {
            FunctionBody::Expr(body) => self.expr(body, Destination::Return),
            FunctionBody::Cases { cases, span, .. } => {
                let subject = Subject::Whole(Operand::Local(function.params.len() as u32));
                self.value_cases(&subject, cases, *span, Destination::Return);
            }
        }
    }

    pub(super) fn parameter(&mut self, param: &Param, mut argument: Operand) {
        if let Some(default) = &param.default {
            let (value, absent, end) = (self.register(), self.label(), self.label());
            self.jump_unless(argument, Test::True, absent);
            self.emit(Instruction::Field(value, argument, 0));
            self.emit(Instruction::Jump(end));
            self.mark(absent);
            self.expr(default, Destination::Register(value));
            self.mark(end);
            argument = Operand::Local(value);
        }
        self.destructure(&param.pattern, argument);
    }

    pub(super) fn bindings(&mut self, bindings: &Bindings) {
        if bindings.recursive {
            return self.recursive_bindings(&bindings.bindings);
        }
        for binding in &bindings.bindings {
            self.binding(binding);
        }
    }

    fn binding(&mut self, binding: &Binding) {
        let value = reusable(self.operand(&binding.expr));
        self.destructure(&binding.pattern, value);
    }

    /// What allocates gets a placeholder, filled in last. The checker has made sure that the rest reads
    /// none of the names, so it runs first.
    fn recursive_bindings(&mut self, bindings: &[Binding]) {
        let (mut functions, mut blocks, mut others) = (Vec::new(), Vec::new(), Vec::new());
        for binding in bindings {
            match &binding.expr.kind {
                ExprKind::Function(function) => {
                    functions.push((binding, self.function_id(), &**function));
                    self.destructure(&binding.pattern, UNIT);
                }
                _ if self.allocates(&binding.expr, &mut FxHashSet::default()) => {
                    let placeholder = self.placeholder();
                    self.destructure(&binding.pattern, placeholder);
                    blocks.push((binding, placeholder));
                }
                _ => {
                    self.destructure(&binding.pattern, UNIT);
                    others.push(binding);
                }
            }
        }
        others.into_iter().for_each(|binding| self.binding(binding));
        self.recursive_functions(&functions);
        for (binding, placeholder) in blocks {
            let value = self.operand(&binding.expr);
            self.emit(Instruction::Patch(placeholder, value));
        }
    }

    pub(super) fn placeholder(&mut self) -> Operand {
        self.compute(|to| Instruction::Block(to, 0, [UNIT].into()))
    }

    fn recursive_functions(&mut self, functions: &[(&Binding, FunctionId, &Function)]) {
        let Some(&(_, first, _)) = functions.first() else { return };
        for &(binding, id, _) in functions {
            for ident in variables(&binding.pattern) {
                self.image.places.insert(ident, Place::Slot(Slot::Sibling(self.depth + 1, id)));
            }
        }
        let shared = self.group(first, |this| {
            for &(_, id, function) in functions {
                this.define_function(id, arity(function), |this| this.function_body(function));
            }
        });
        for &(binding, id, _) in functions {
            let closure = self.compute(|to| Instruction::Sibling(to, id, Some(shared)));
            self.destructure(&binding.pattern, closure);
        }
    }

    /// Whether the result is a block, a function or a module that the expression itself makes. `fresh`
    /// gathers the local variables of which this is true.
    fn allocates(&self, expr: &Expr, fresh: &mut FxHashSet<Ident>) -> bool {
        use ExprKind as E;
        match &expr.kind {
            E::Let(bindings, body) => {
                for binding in &bindings.bindings {
                    if let PatternKind::Var(ident) = binding.pattern.kind
                        && self.allocates(&binding.expr, fresh)
                    {
                        fresh.insert(ident);
                    }
                }
                self.allocates(body, fresh)
            }
            E::Value(path) => path.as_ident().is_some_and(|ident| fresh.contains(&ident)),
            E::LetItem(_, inner) | E::Coerce(inner) => self.allocates(inner, fresh),
            E::Sequence(steps) => steps.last().is_some_and(|last| self.allocates(last, fresh)),
            E::Construct(used, arguments) if used.constructor.tag == Tag::Unboxed => {
                self.allocates(&arguments[0], fresh)
            }
            E::Record { fields, .. } => match &fields[0] {
                (field, FieldValue::Given(only)) if field_offset(field).is_none() => {
                    self.allocates(&only.expr, fresh)
                }
                _ => true,
            },
            E::Construct(_, items) | E::List(items) | E::Array(items) => !items.is_empty(),
            E::Tuple(_) | E::Variant(_, Some(_)) | E::Function(_) | E::Lazy(_) | E::Pack(..) => true,
            E::Apply(_, arguments) => {
                arguments.iter().any(|argument| matches!(argument, Argument::Omitted(_)))
                    || self.saturated_primitive(expr).is_some_and(|(f, _)| f.primitive == Primitive::MakeRef)
            }
            _ => false,
        }
    }
}
