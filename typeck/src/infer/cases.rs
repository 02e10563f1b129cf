//! The cases of `match`, `function` and `try`. All the patterns are checked before any body.

use mlcc_frontend::ast::{self, PatternKind as Syntax};
use mlcc_frontend::{Diagnostic, Span};

use super::pattern::contains;
use super::{Binder, Place, Subject};
use crate::checker::{Checked, Checker};
use crate::env::Env;
use crate::exhaustive::{MatchKind, Row};
use crate::path::Ident;
use crate::predef::Predef;
use crate::tree::{Case, Expr, ExprKind, Generality, Match, Pattern, PatternKind};
use crate::types::{Level, TypeId};

#[derive(Clone, Copy)]
pub(super) struct Arm<'a> {
    pub(super) pattern: &'a ast::Pattern,
    pub(super) guard: Option<&'a ast::Expr>,
    /// Absent where the caller checks something else in the pattern's scope.
    pub(super) body: Option<&'a ast::Expr>,
}

impl<'a> From<&'a ast::Case> for Arm<'a> {
    fn from(case: &'a ast::Case) -> Arm<'a> {
        Arm { pattern: &case.pattern, guard: case.guard.as_deref(), body: Some(&case.body) }
    }
}

/// What some cases match, and what they give.
#[derive(Clone, Copy)]
pub(super) struct Matching {
    pub(super) kind: MatchKind,
    pub(super) span: Span,
    pub(super) scrutinee: TypeId,
    pub(super) result: TypeId,
}

/// A case whose pattern has been checked.
struct Opened {
    pattern: Pattern,
    /// Its own instance of the scrutinee's type.
    scrutinee: TypeId,
    env: Env,
    binder: Binder,
}

impl Checker {
    /// Checks the patterns, and calls `body` in the scope of each with the type that it should have.
    pub(super) fn arms<T>(
        &mut self,
        arms: &[Arm],
        matching: Matching,
        mut body: impl FnMut(&mut Checker, Arm, TypeId) -> T,
    ) -> Vec<(Pattern, T)> {
        let has =
            |test: fn(&Syntax) -> bool| arms.iter().any(|arm| contains(arm.pattern, &mut |kind| test(kind)));
        let binds_types =
            has(|kind| matches!(kind, Syntax::Construct { .. } | Syntax::List { .. } | Syntax::Unpack(_)));
        let forget = has(|kind| matches!(kind, Syntax::Variant(..) | Syntax::Type(_)))
            && self.has_undecided_tag(matching.scrutinee);
        let (outer_level, outer_env, errors) = (self.level, self.env.clone(), self.inference.errors);
        self.level += Level::from(binds_types);
        let scrutinee = match binds_types || forget {
            true => self.types.duplicate(matching.scrutinee),
            false => matching.scrutinee,
        };
        let (opened, joint) =
            self.deeper(|c| c.open_arms(arms, Matching { scrutinee, ..matching }, outer_level, forget));
        self.generalize(joint);
        opened
            .iter()
            .flat_map(|case| &case.binder.variables)
            .for_each(|variable| self.generalize(variable.ty));

        let refined = opened.iter().any(|case| case.binder.has_gadt);
        let result = if refined { self.types.duplicate(matching.result) } else { matching.result };
        let outer_limit = self.inference.outside_equations;
        let limit = opened.iter().flat_map(|case| &case.binder.variables).map(|v| v.ident.stamp()).min();
        let limit = if refined { limit.unwrap_or_else(|| Ident::new("_".into()).stamp()) } else { 0 };
        let mut cases = Vec::with_capacity(arms.len());
        for (case, &arm) in opened.into_iter().zip(arms) {
            self.env = case.env;
            self.enter_binder(&case.binder);
            self.watch_variables(&case.binder, matching.kind == MatchKind::Let);
            let mut expected = result;
            if case.binder.has_gadt {
                // Copying again shows this case what the earlier ones found out.
                expected = self.types.duplicate(result);
                self.inference.outside_equations = limit;
            }
            cases.push((case.pattern, body(self, arm, expected)));
            self.inference.outside_equations = outer_limit;
        }
        self.env = outer_env;
        if errors == self.inference.errors {
            self.check_coverage(arms, &cases, Matching { scrutinee: joint, ..matching });
        }
        let result = self.instance(result);
        self.level = outer_level;
        if let Err(mismatch) = self.lower_to(outer_level, result) {
            let error = self.describe_mismatch(matching.span, Subject::Expression, &mismatch);
            self.report(error);
        }
        if matches!(matching.kind, MatchKind::Match | MatchKind::Let)
            && !self.generic_variables(&[scrutinee]).is_empty()
        {
            // The tree promises that the patterns use the scrutinee's own variables. Their type is an
            // instance of its type, so this cannot fail.
            self.unify(scrutinee, joint).ok();
        }
        cases
    }

    fn open_arms(
        &mut self,
        arms: &[Arm],
        matching: Matching,
        outer_level: Level,
        forget: bool,
    ) -> (Vec<Opened>, TypeId) {
        let place = if matching.kind == MatchKind::Match { Place::Match } else { Place::Case };
        let outer_env = self.env.clone();
        let mut opened = Vec::with_capacity(arms.len());
        let mut failures = Vec::new();
        for arm in arms {
            let scrutinee = self.deeper(|c| match forget {
                true => c.forgetful_instance(matching.scrutinee),
                false => c.instance(matching.scrutinee),
            });
            self.generalize_structure(scrutinee);
            let mut binder = Binder::new(place, self.level - 1);
            let pattern = self.whole_pattern(arm.pattern, scrutinee, &mut binder);
            let env = std::mem::replace(&mut self.env, outer_env.clone());
            if binder.has_gadt {
                failures
                    .extend(self.check_escape(outer_level, scrutinee).err().map(|why| (pattern.span, why)));
            }
            opened.push(Opened { pattern, scrutinee, env, binder });
        }
        let joint = self.new_var();
        for case in &opened {
            let own = self.instance(case.scrutinee);
            failures.extend(self.unify(own, joint).err().map(|why| (case.pattern.span, why)));
        }
        if opened.iter().any(|case| case.binder.has_variant) {
            self.settle_variants(&opened.iter().map(|case| &case.pattern).collect::<Vec<_>>());
        }
        if forget {
            let whole = self.instance(matching.scrutinee);
            failures.extend(self.unify(joint, whole).err().map(|why| (opened[0].pattern.span, why)));
        }
        for variable in opened.iter().flat_map(|case| &case.binder.variables) {
            if self.types.level(variable.ty) != crate::types::GENERIC {
                failures.extend(self.lower_to(self.level, variable.ty).err().map(|why| (variable.span, why)));
            }
        }
        for (span, mismatch) in failures {
            let error = self.describe_mismatch(span, Subject::Pattern, &mismatch);
            self.report(error);
        }
        (opened, joint)
    }

    fn check_coverage<T>(&mut self, arms: &[Arm], cases: &[(Pattern, T)], matching: Matching) {
        let rows = arms.iter().zip(cases).map(|(arm, (pattern, _))| Row {
            pattern,
            guarded: arm.guard.is_some(),
            refutation: arm.body.is_some_and(|body| matches!(body.kind, ast::ExprKind::Unreachable)),
            span: arm.pattern.span,
        });
        self.check_rows(&rows.collect::<Vec<_>>(), matching.scrutinee, matching.span, matching.kind);
    }

    /// A pattern that is the only case for its value, and may not introduce types.
    pub(crate) fn lone_pattern(
        &mut self,
        pattern: &ast::Pattern,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Pattern {
        let errors = self.inference.errors;
        let pattern = self.whole_pattern(pattern, expected, binder);
        if binder.has_variant {
            self.settle_variants(&[&pattern]);
        }
        if errors == self.inference.errors {
            let row = Row { pattern: &pattern, guarded: false, refutation: false, span: pattern.span };
            self.check_rows(&[row], pattern.ty, pattern.span, MatchKind::Function);
        }
        pattern
    }

    pub(super) fn check_rows(&mut self, rows: &[Row], scrutinee: TypeId, span: Span, kind: MatchKind) {
        if let [Row { pattern, guarded: false, refutation: false, .. }] = rows
            && matches!(pattern.kind, PatternKind::Any | PatternKind::Var(_))
        {
            return;
        }
        self.inference.scrutinee = Some(scrutinee);
        self.check_match(rows, span, kind);
    }

    pub(super) fn cases(&mut self, arms: &[Arm], matching: Matching) -> Vec<Case> {
        let cases = self.arms(arms, matching, |c, arm, expected| {
            let guard = arm.guard.map(|guard| {
                let bool = c.required(Predef::Bool, guard.span, "it is a `when` guard");
                c.expect(guard, bool)
            });
            let body = match arm.body {
                Some(&ast::Expr { kind: ast::ExprKind::Unreachable, span, .. }) => {
                    Expr { kind: ExprKind::Unreachable, ty: c.instance(expected), span }
                }
                Some(body) => c.expect(body, expected),
                None => c.error_expr(arm.pattern.span),
            };
            (guard, body)
        });
        cases.into_iter().map(|(pattern, (guard, body))| Case { pattern, guard, body }).collect()
    }

    /// `scrutinee` checks the matched expression, whose type is then generalised.
    pub(super) fn match_expression(
        &mut self,
        scrutinee: impl FnOnce(&mut Checker) -> Expr,
        arms: &[Arm],
        kind: MatchKind,
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let scrutinee = self.deeper(scrutinee);
        let expansive = !self.is_nonexpansive(&scrutinee);
        if expansive {
            self.lower_contravariant(scrutinee.ty);
        }
        self.generalize(scrutinee.ty);
        let cases = self.cases(arms, Matching { kind, span, scrutinee: scrutinee.ty, result: expected });
        if !cases.iter().any(|case| matches_a_value(&case.pattern)) {
            return Err(
                Diagnostic::error(span, "this `match` has no case for a value").with_help("use `try`")
            );
        }
        let generality = Generality { variables: self.generic_variables(&[scrutinee.ty]), expansive };
        let kind = ExprKind::Match(Box::new(Match { scrutinee, generality, cases }));
        Ok(Expr { kind, ty: self.instance(expected), span })
    }
}

fn matches_a_value(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Exception(_) => false,
        PatternKind::Or(left, right) => matches_a_value(left) || matches_a_value(right),
        _ => true,
    }
}
