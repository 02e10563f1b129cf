//! Applications, of functions and of primitives.

use std::rc::Rc;

use mlcc_typeck::primitive::{Primitive, Width};
use mlcc_typeck::tree::{Argument, Expr, ExprKind, Namespace};
use mlcc_typeck::types::{Label, Type, TypeId};

use super::{Compiler, Destination, External, Place, UNIT, reusable};
use crate::code::{Instruction, Operand};
use crate::value::tag;

fn given(arguments: &[Argument]) -> Option<Vec<&Expr>> {
    arguments
        .iter()
        .map(|argument| if let Argument::Given(expr) = argument { Some(expr) } else { None })
        .collect()
}

/// The value of the left operand that decides the result, and the operands.
type ShortCircuit<'e> = (bool, &'e Expr, &'e Expr);

pub(super) fn short_circuit<'e>(function: &Expr, arguments: &'e [Argument]) -> Option<ShortCircuit<'e>> {
    match (&function.kind, arguments) {
        (ExprKind::ShortCircuit { all }, [Argument::Given(left), Argument::Given(right)]) => {
            Some((!all, left, right))
        }
        _ => None,
    }
}

impl Compiler<'_> {
    fn external(&self, function: &Expr) -> Option<Rc<External>> {
        let ExprKind::Value(path) = &function.kind else { return None };
        if let Place::External(external) = self.image.place(Namespace::Value, path) {
            Some(external)
        } else {
            None
        }
    }

    /// The parts of an expression that applies a primitive to exactly its arguments.
    pub(super) fn saturated_primitive<'e>(&self, expr: &'e Expr) -> Option<(Rc<External>, Vec<&'e Expr>)> {
        let ExprKind::Apply(function, arguments) = &expr.kind else { return None };
        let external = self.external(function).filter(|external| external.arity == arguments.len())?;
        Some((external, given(arguments)?))
    }

    pub(super) fn call(&mut self, function: Operand, arguments: Vec<Operand>, to: Destination) {
        self.emit(match to {
            Destination::Register(to) => Instruction::Call(to, function, arguments.into()),
            Destination::Return => Instruction::TailCall(function, arguments.into()),
        });
    }

    pub(super) fn application(&mut self, function: &Expr, arguments: &[Argument], to: Destination) {
        if let Some(parts) = short_circuit(function, arguments) {
            return self.short_circuit(parts, to);
        }
        match (self.external(function), given(arguments)) {
            (Some(external), Some(exprs)) if exprs.len() == external.arity => {
                self.primitive(&external.primitive, &exprs, to);
            }
            (Some(external), Some(exprs)) if exprs.len() > external.arity => {
                let (own, rest) = exprs.split_at(external.arity);
                let (rest, result) = (self.operands(rest.iter().copied()), self.register());
                self.primitive(&external.primitive, own, Destination::Register(result));
                self.call(Operand::Temporary(result), rest, to);
            }
            _ => self.apply_with(arguments, Some(function.ty), to, |this| this.operand(function)),
        }
    }

    /// Evaluates the arguments, then the function, and applies it. A class has no type to give.
    pub(super) fn apply_with(
        &mut self,
        arguments: &[Argument],
        ty: Option<TypeId>,
        to: Destination,
        function: impl FnOnce(&mut Self) -> Operand,
    ) {
        let mut operands = Vec::with_capacity(arguments.len());
        for argument in arguments.iter().rev() {
            operands.push(if let Argument::Given(expr) = argument { Some(self.operand(expr)) } else { None });
        }
        operands.reverse();
        let (function, optional) = (function(self), self.optional_parameters(ty, arguments.len()));
        self.apply_in_stages(function, &operands, &optional, to);
    }

    /// Which of the first parameters of a function type are optional.
    fn optional_parameters(&self, mut ty: Option<TypeId>, count: usize) -> Vec<bool> {
        let mut next = || {
            let &Type::Arrow(label, _, result, _) = self.types.view(ty?) else { return None };
            ty = Some(result);
            Some(matches!(label, Label::Optional(_)))
        };
        (0..count).map(|_| next().unwrap_or(false)).collect()
    }

    /// Gives a function that fills the first gap. The arguments before the gap are passed at once,
    /// unless they are all optional.
    fn apply_in_stages(
        &mut self,
        mut function: Operand,
        arguments: &[Option<Operand>],
        optional: &[bool],
        to: Destination,
    ) {
        let ready: Vec<Operand> = arguments.iter().map_while(|&argument| argument).collect();
        let gap = ready.len();
        if gap == arguments.len() {
            return self.call(function, ready, to);
        }
        let passed = if optional[..gap].contains(&false) { gap } else { 0 };
        if passed > 0 {
            function = self.compute(|to| Instruction::Call(to, function, ready.into()));
        }
        let function = self.place_of(function);
        let kept: Vec<_> =
            arguments[passed..].iter().map(|argument| argument.map(|kept| self.place_of(kept))).collect();
        let closure = self.closure(1, |this| {
            let mut arguments: Vec<_> =
                kept.iter().map(|place| place.as_ref().map(|place| this.read(place))).collect();
            arguments[gap - passed] = Some(Operand::Local(0));
            let function = this.read(&function);
            this.apply_in_stages(function, &arguments, &optional[passed..], Destination::Return);
        });
        self.deliver(to, closure);
    }

    fn short_circuit(&mut self, (decisive, left, right): ShortCircuit, to: Destination) {
        let (decided, end) = (self.label(), self.label());
        self.branch(left, decisive, decided);
        self.expr(right, to);
        self.leave_branch(to, end);
        self.mark(decided);
        let result = self.constant(decisive.into());
        self.deliver(to, result);
        self.mark(end);
    }

    fn primitive(&mut self, primitive: &Primitive, arguments: &[&Expr], to: Destination) {
        match (primitive, arguments) {
            (Primitive::RevApply, [argument, function]) => {
                self.primitive(&Primitive::Apply, &[function, argument], to);
            }
            _ => {
                let operands = self.operands(arguments.iter().copied());
                self.primitive_on(primitive, operands, to);
            }
        }
    }

    fn primitive_on(&mut self, primitive: &Primitive, operands: Vec<Operand>, to: Destination) {
        use {Instruction as I, Primitive as P};
        let (a, b) = (operands.first().copied().unwrap_or(UNIT), operands.last().copied().unwrap_or(UNIT));
        match *primitive {
            P::Identity | P::Opaque => self.deliver(to, a),
            P::Ignore => self.deliver(to, UNIT),
            P::Raise => self.emit(I::Raise(a)),
            P::Apply => self.call(a, vec![b], to),
            P::RevApply => self.call(b, vec![a], to),
            P::Field(index) => self.produce(to, |to| I::Field(to, a, index)),
            P::MakeRef => self.produce(to, |to| I::Block(to, 0, [a].into())),
            P::SetRef => {
                self.emit(I::SetField(a, 0, b));
                self.deliver(to, UNIT);
            }
            P::Integer(Width::Int, op) => self.produce(to, |to| I::Integer(to, op, a, b)),
            P::Float(op) => self.produce(to, |to| I::Float(to, op, a, b)),
            P::ArrayGet(bounds) => self.produce(to, |to| I::Element(to, a, b, bounds)),
            P::LazyForce => {
                let result = self.force(a);
                self.deliver(to, result);
            }
            _ => self.produce(to, |to| I::Primitive(to, Box::new(primitive.clone()), operands.into())),
        }
    }

    pub(super) fn external_as_value(&mut self, external: &External) -> Operand {
        let arguments = (0..external.arity as u32).map(Operand::Local).collect();
        if external.arity == 0 {
            let result = self.register();
            self.primitive_on(&external.primitive, arguments, Destination::Register(result));
            return Operand::Local(result);
        }
        self.closure(external.arity, |this| {
            this.primitive_on(&external.primitive, arguments, Destination::Return)
        })
    }

    /// A lazy value remembers its result, or the exception that it raised.
    pub(super) fn force(&mut self, lazy: Operand) -> Operand {
        let (lazy, result) = (reusable(lazy), self.register());
        let (raised, done) = (self.label(), self.label());
        self.emit(Instruction::StartForce(result, lazy, done));
        self.emit(Instruction::PushHandler(result, raised));
        self.emit(Instruction::Call(result, Operand::Temporary(result), [UNIT].into()));
        self.emit(Instruction::PopHandler);
        self.emit(Instruction::Settle(lazy, tag::FORWARD, Operand::Local(result)));
        self.emit(Instruction::Jump(done));
        self.mark(raised);
        self.emit(Instruction::Settle(lazy, tag::RAISES, Operand::Local(result)));
        self.emit(Instruction::Raise(Operand::Local(result)));
        self.mark(done);
        Operand::Local(result)
    }
}
