//! Which expressions can be generalised whole: those whose evaluation makes no mutable state that
//! their value could reach.

use crate::checker::Checker;
use crate::primitive::Primitive;
use crate::signature::ValueKind;
use crate::tree::{Argument, Bindings, Expr, ExprKind, FieldValue, Member, PatternKind};

impl Checker {
    pub(crate) fn bindings_are_nonexpansive(&mut self, bindings: &Bindings) -> bool {
        bindings.bindings.iter().all(|binding| !binding.generality.expansive)
    }

    fn all_nonexpansive<'a>(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> bool {
        exprs.into_iter().all(|expr| self.is_nonexpansive(expr))
    }

    pub(crate) fn is_nonexpansive(&mut self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Value(_)
            | ExprKind::Constant(_)
            | ExprKind::Function(_)
            | ExprKind::Unreachable
            | ExprKind::Error => true,
            ExprKind::Let(bindings, body) => {
                self.bindings_are_nonexpansive(bindings) && self.is_nonexpansive(body)
            }
            ExprKind::Apply(function, args) => {
                let delayed = matches!(args[0], Argument::Omitted(_)) && self.is_nonexpansive(function);
                (delayed || args.len() == 1 && self.primitive_of(function) == Some(Primitive::Raise))
                    && args.iter().all(|arg| match arg {
                        Argument::Given(arg) => self.is_nonexpansive(arg),
                        Argument::Omitted(_) => true,
                    })
            }
            ExprKind::Match(matching) => {
                !matching.generality.expansive
                    && matching.cases.iter().all(|case| {
                        let mut catches = false;
                        super::pattern_variant::each_part(&case.pattern, &mut |part| {
                            catches |= matches!(part.kind, PatternKind::Exception(_));
                        });
                        !catches && self.all_nonexpansive(case.guard.iter().chain([&case.body]))
                    })
            }
            ExprKind::Tuple(items) | ExprKind::Construct(_, items) | ExprKind::List(items) => {
                self.all_nonexpansive(items)
            }
            ExprKind::Variant(_, arg) => self.all_nonexpansive(arg.as_deref()),
            ExprKind::Record { fields, base } => {
                self.all_nonexpansive(base.as_deref())
                    && fields.iter().all(|(field, value)| match value {
                        FieldValue::Given(stored) => !field.mutable && self.is_nonexpansive(&stored.expr),
                        FieldValue::Kept(_) => true,
                    })
            }
            ExprKind::Array(items) => items.is_empty(),
            ExprKind::Field(inner, _)
            | ExprKind::Lazy(inner)
            | ExprKind::Assert(inner)
            | ExprKind::Coerce(inner) => self.is_nonexpansive(inner),
            ExprKind::If(_, yes, no) => self.is_nonexpansive(yes) && self.all_nonexpansive(no.as_deref()),
            ExprKind::Sequence(items) => self.all_nonexpansive(items.last()),
            ExprKind::LetItem(item, body) => self.item_is_nonexpansive(item) && self.is_nonexpansive(body),
            ExprKind::Pack(module, _) => self.module_is_nonexpansive(module),
            ExprKind::New(_) => matches!(self.types.get(expr.ty), crate::types::Type::Arrow(..)),
            ExprKind::Object(body) => body.members.iter().all(|member| match member {
                Member::Method { .. } | Member::Initializer(_) => true,
                Member::Variable { ident, value, .. } => {
                    !self.inference.objects.is_mutable(*ident) && self.all_nonexpansive(value)
                }
                Member::Inherit { .. } => false,
            }),
            _ => false,
        }
    }

    /// The primitive that an expression names.
    pub(super) fn primitive_of(&mut self, expr: &Expr) -> Option<Primitive> {
        let ExprKind::Value(path) = &expr.kind else { return None };
        match self.find_value(path)?.kind {
            ValueKind::External(external) => Some(external.primitive.clone()),
            _ => None,
        }
    }
}
