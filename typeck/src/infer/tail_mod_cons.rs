//! The order of evaluation under `[@tail_mod_cons]`: a constructor's other arguments come before the one
//! that holds the recursive call.

use mlcc_frontend::Span;

use super::local::{monomorphic_binding, variable};
use crate::path::Ident;
use crate::tree::{Binding, Bindings, Expr, ExprKind, FieldValue, FunctionBody};

pub(super) struct Reordering<'a> {
    /// The functions that have the attribute.
    pub(super) functions: &'a [Ident],
    /// The calls marked `[@tailcall]`, which win when several arguments have a call.
    pub(super) preferred: &'a [Span],
}

/// The parts of an expression that give its value.
fn tails(expr: &mut Expr) -> Vec<&mut Expr> {
    match &mut expr.kind {
        ExprKind::Let(_, body) | ExprKind::LetItem(_, body) => vec![body],
        ExprKind::Sequence(items) => items.last_mut().into_iter().collect(),
        ExprKind::If(_, yes, no) => [&mut **yes].into_iter().chain(no.as_deref_mut()).collect(),
        ExprKind::Match(matching) => matching.cases.iter_mut().map(|case| &mut case.body).collect(),
        ExprKind::Try(_, cases) => cases.iter_mut().map(|case| &mut case.body).collect(),
        _ => Vec::new(),
    }
}

/// The fields of the block that an expression builds.
fn fields(expr: &mut Expr) -> Vec<&mut Expr> {
    match &mut expr.kind {
        ExprKind::Construct(_, args) | ExprKind::Tuple(args) | ExprKind::List(args) => {
            args.iter_mut().collect()
        }
        ExprKind::Variant(_, arg) => arg.as_deref_mut().into_iter().collect(),
        ExprKind::Record { fields, .. } => {
            let given = fields.iter_mut().filter_map(|(_, value)| match value {
                FieldValue::Given(stored) if stored.generality.variables.is_empty() => Some(&mut stored.expr),
                _ => None,
            });
            given.collect()
        }
        _ => Vec::new(),
    }
}

impl Reordering<'_> {
    pub(super) fn function(&self, expr: &mut Expr) {
        let ExprKind::Function(function) = &mut expr.kind else { return };
        match &mut function.body {
            FunctionBody::Expr(body @ Expr { kind: ExprKind::Function(_), .. }) => self.function(body),
            FunctionBody::Expr(body) => self.tail(body),
            FunctionBody::Cases { cases, .. } => cases.iter_mut().for_each(|case| self.tail(&mut case.body)),
        }
    }

    /// 0 if no call is under constructors alone, 2 if a preferred one is, and otherwise 1.
    fn rank(&self, expr: &mut Expr) -> u8 {
        if let ExprKind::Apply(function, _) = &expr.kind
            && let ExprKind::Value(path) = &function.kind
            && path.as_ident().is_some_and(|ident| self.functions.contains(&ident))
        {
            return 1 + u8::from(self.preferred.contains(&expr.span));
        }
        let best = |parts: Vec<&mut Expr>| parts.into_iter().map(|part| self.rank(part)).max();
        best(tails(expr)).or_else(|| best(fields(expr))).unwrap_or(0)
    }

    fn tail(&self, expr: &mut Expr) {
        let mut earlier = Vec::new();
        self.hoist(expr, &mut earlier);
        if !earlier.is_empty() {
            let body = Box::new(std::mem::replace(expr, Expr { kind: ExprKind::Error, ..*expr }));
            expr.kind = ExprKind::Let(Bindings { recursive: false, bindings: earlier }, body);
        }
    }

    /// Replaces with variables the fields that are evaluated before the call.
    fn hoist(&self, expr: &mut Expr, earlier: &mut Vec<Binding>) {
        tails(expr).into_iter().for_each(|part| self.tail(part));
        let mut fields = fields(expr);
        let ranks = fields.iter_mut().map(|field| self.rank(field)).enumerate();
        let Some((index, _)) = ranks.filter(|&(_, rank)| rank > 0).max_by_key(|&(_, rank)| rank) else {
            return;
        };
        let call = fields.remove(index);
        for field in fields
            .into_iter()
            .rev()
            .filter(|field| !matches!(field.kind, ExprKind::Value(_) | ExprKind::Constant(_)))
        {
            let ident = Ident::new("x".into());
            let value = std::mem::replace(field, variable(ident, field.ty, field.span));
            earlier.push(monomorphic_binding(ident, value, true));
        }
        self.hoist(call, earlier);
    }
}
