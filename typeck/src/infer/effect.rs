//! `match` and `try`, whose cases may handle effects. Such a case is checked and left out of the tree, and
//! the handler becomes an error for the program that reaches it.

use mlcc_frontend::Span;
use mlcc_frontend::ast::{self, PatternKind as Syntax};

use super::cases::{Arm, Matching};
use super::local::variable;
use crate::checker::{Checked, Checker};
use crate::exhaustive::MatchKind;
use crate::path::Ident;
use crate::predef::Predef;
use crate::primitive::Primitive;
use crate::tree::{Argument, Expr, ExprKind, External, Item, ItemKind};
use crate::types::{Args, Type, TypeId};

impl Checker {
    /// `check` is given the cases that are not for effects.
    pub(super) fn with_handlers(
        &mut self,
        cases: &[ast::Case],
        expected: TypeId,
        check: impl FnOnce(&mut Checker, &[Arm]) -> Checked<Expr>,
    ) -> Checked<Expr> {
        let (effects, others): (Vec<Arm>, Vec<Arm>) =
            cases.iter().map(Arm::from).partition(|arm| matches!(arm.pattern.kind, Syntax::Effect(..)));
        let typed = self.in_match(cases, |c| check(c, &others))?;
        effects.iter().for_each(|&arm| self.scoped(|c| c.deeper(|c| c.effect_case(arm, expected))));
        Ok(match effects.first() {
            Some(arm) => self.unsupported("an effect handler", typed, arm.pattern.span),
            None => typed,
        })
    }

    fn effect_case(&mut self, arm: Arm, result: TypeId) {
        let Syntax::Effect(effect, continuation) = &arm.pattern.kind else { return };
        let span = arm.pattern.span;
        let answer = self.new_existential("$eff", self.level, span);
        let (answer, result_instance) =
            (self.new_type(Type::Constr(answer.into(), Args::new())), self.instance(result));
        let parts = [
            self.predef_type(Predef::Eff, &[answer]),
            self.predef_type(Predef::Continuation, &[answer, result_instance]),
        ];
        let scrutinee = self.new_type(Type::Tuple(Args::from_slice(&parts)));
        let kind = Syntax::Tuple(vec![(**effect).clone(), (**continuation).clone()]);
        let pattern = &ast::Pattern { kind, span, attributes: Vec::new() };
        self.cases(&[Arm { pattern, ..arm }], Matching { kind: MatchKind::Try, span, scrutinee, result });
    }

    /// Passes a value through a primitive that no back end accepts.
    fn unsupported(&mut self, what: &str, value: Expr, span: Span) -> Expr {
        let (ident, ty) = (Ident::new("handle".into()), value.ty);
        let function = self.arrow(ty, ty);
        let external =
            External { ident, ty: function, arity: 1, primitive: Primitive::Unsupported(what.to_string()) };
        let call = ExprKind::Apply(Box::new(variable(ident, function, span)), vec![Argument::Given(value)]);
        let item = Item { kind: ItemKind::External(external), span };
        Expr { kind: ExprKind::LetItem(Box::new(item), Box::new(Expr { kind: call, ty, span })), ty, span }
    }
}
