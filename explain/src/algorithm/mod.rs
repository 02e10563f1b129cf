//! The three algorithms, and the two steps that they share: what a pattern demands, and which
//! variables a definition generalises.

mod constraint;
pub mod j;
pub mod solve;
mod store;
pub mod w;

use mlcc_frontend::{Span, Symbol};

use crate::term::{Clause, Definition, Pattern, PatternKind, show_name};
use crate::trace::{Equation, Trace};
use crate::types::{Assumption, Scheme, Supply, Type, Var};
use crate::{Generalize, Result};

/// The names of `pattern`, matched against a `ty`, with their types. Adds to `equations` what must hold.
fn bind(pattern: &Pattern, ty: &Type, supply: &mut Supply, equations: &mut Vec<Equation>) -> Vec<Assumption> {
    match &pattern.kind {
        PatternKind::Any => Vec::new(),
        PatternKind::Variable(name) => vec![(*name, ty.clone().into())],
        PatternKind::Alias(inner, name) => {
            [bind(inner, ty, supply, equations), vec![(*name, ty.clone().into())]].concat()
        }
        PatternKind::Or(sides) => {
            let first = bind(&sides[0], ty, supply, equations);
            for side in &sides[1..] {
                for (name, scheme) in bind(side, ty, supply, equations) {
                    equations.push(Equation {
                        span: side.span,
                        found: scheme.body,
                        wanted: lookup(&first, name).body.clone(),
                    });
                }
            }
            first
        }
        PatternKind::Form(_, shape, parts) => {
            let (types, found) = shape.instantiate(supply);
            equations.push(Equation { span: pattern.span, found, wanted: ty.clone() });
            parts.iter().zip(&types).flat_map(|(part, ty)| bind(part, ty, supply, equations)).collect()
        }
    }
}

fn lookup(assumptions: &[Assumption], name: Symbol) -> &Scheme {
    &assumptions.iter().rfind(|(bound, _)| *bound == name).expect("translation resolves every name").1
}

/// The left side of a clause, before its right side is looked at.
struct Opened<'a> {
    clause: &'a Clause,
    ty: Type,
    /// The variables that stand for the quantifiers of the declared scheme.
    universals: Vec<Type>,
    /// The names of each pattern.
    bound: Vec<Vec<Assumption>>,
}

fn open<'a>(
    definition: &'a Definition,
    supply: &mut Supply,
    equations: &mut Vec<Equation>,
) -> Vec<Opened<'a>> {
    let open = |clause: &'a Clause| {
        let renaming = supply.renaming(clause.declared.as_ref().map_or(&[], |scheme| &scheme.vars));
        let ty = clause
            .declared
            .as_ref()
            .map_or_else(|| supply.fresh(), |scheme| scheme.body.substitute(&renaming));
        let bound = clause.patterns.iter().map(|pattern| bind(pattern, &ty, supply, equations)).collect();
        Opened { clause, ty, universals: renaming.into_iter().map(|(_, var)| var).collect(), bound }
    };
    definition.clauses.iter().map(open).collect()
}

/// What the right sides may assume of the names being defined: nothing unless they are recursive,
/// and then one type each, unless a scheme is declared.
fn recursive_assumptions(definition: &Definition, opened: &[Opened]) -> Vec<Assumption> {
    let clauses = opened.iter().filter(|_| definition.is_recursive());
    clauses
        .flat_map(|left| {
            left.bound[0]
                .iter()
                .map(|(name, own)| (*name, left.clause.declared.as_ref().unwrap_or(own).clone()))
        })
        .collect()
}

/// How an algorithm sees its solution so far.
trait Solution {
    fn resolve(&self, ty: &Type, span: Span) -> Result<Type>;

    /// Why the variable belongs to the context of the definition at hand, if it does.
    fn is_captured(&self, var: Var) -> Option<String>;
}

struct Generalized {
    generic: Vec<Var>,
    /// Kept monomorphic by the value restriction.
    weak: Vec<Var>,
    /// The new names of each body.
    scopes: Vec<Vec<Assumption>>,
}

fn generalize(
    definition: &Definition,
    opened: &[Opened],
    rule: Generalize,
    solution: &impl Solution,
    trace: &mut Trace,
) -> Result<Generalized> {
    let (mut vars, mut restricted, mut dangerous) = (Vec::new(), Vec::new(), Vec::new());
    for Opened { clause, ty, .. } in opened {
        let ty = solution.resolve(ty, clause.term.span)?;
        let unseen: Vec<Var> = ty.vars().into_iter().filter(|var| !vars.contains(var)).collect();
        vars.extend(unseen);
        if !clause.term.is_value() {
            restricted.extend(ty.vars());
            dangerous.extend(ty.weak_vars());
        }
    }
    let (mut generic, mut weak) = (Vec::new(), Vec::new());
    for var in vars {
        let captured = solution.is_captured(var);
        let restriction = match rule {
            Generalize::Value if restricted.contains(&var) => Some("the right side is not a value"),
            Generalize::Relaxed if dangerous.contains(&var) => {
                Some("the right side is not a value, and it is not covariant")
            }
            _ => None,
        };
        weak.extend(restriction.filter(|_| captured.is_none()).map(|_| var));
        if let Some(reason) = captured.as_deref().or(restriction) {
            trace.step(|names| format!("do not generalise {}: {reason}", names.var(var)));
            continue;
        }
        let remark =
            if rule == Generalize::Relaxed && restricted.contains(&var) { ": it is covariant" } else { "" };
        trace.step(|names| format!("generalise {}{remark}", names.var(var)));
        if dangerous.contains(&var) {
            trace.unsound.get_or_insert_with(|| definition.title());
        }
        generic.push(var);
    }
    let mut scopes = vec![Vec::new(); opened[0].bound.len()];
    for left in opened {
        check_declared(left, &generic, solution, trace)?;
        for (scope, bound) in scopes.iter_mut().zip(&left.bound) {
            for (name, own) in bound {
                let scheme = Scheme::over(&generic, solution.resolve(&own.body, left.clause.term.span)?);
                trace.step(|names| format!("{} : {}", show_name(*name), names.scheme(&scheme)));
                scope.push((*name, scheme));
            }
        }
    }
    Ok(Generalized { generic, weak, scopes })
}

/// The quantifiers of a declared scheme must have stayed distinct variables, and been generalised.
fn check_declared(left: &Opened, generic: &[Var], solution: &impl Solution, trace: &mut Trace) -> Result<()> {
    let (Some(declared), span) = (&left.clause.declared, left.clause.term.span) else { return Ok(()) };
    let mut taken = declared.with_body(solution.resolve(&declared.body, span)?).free_vars();
    for universal in &left.universals {
        let var = still_a_variable(universal, span, solution, trace)?;
        if taken.contains(&var) || !generic.contains(&var) {
            let fault =
                if taken.contains(&var) { "is tied to another variable" } else { "is not generalised" };
            let reason = format!("the rigid variable {} {fault}", trace.names.ty(universal));
            return Err(trace.fail_rigid(span, reason));
        }
        taken.push(var);
    }
    Ok(())
}

/// The variable of a `(type a)` must have stayed one, unknown to the context. Gives its representative.
fn check_abstract(var: Var, span: Span, solution: &impl Solution, trace: &mut Trace) -> Result<Var> {
    let representative = still_a_variable(&Type::Var(var), span, solution, trace)?;
    if solution.is_captured(representative).is_some() {
        let reason = format!("the rigid variable {} escapes its scope", trace.names.var(var));
        return Err(trace.fail_rigid(span, reason));
    }
    trace.step(|names| format!("{} stayed rigid", names.var(var)));
    Ok(representative)
}

fn still_a_variable(rigid: &Type, span: Span, solution: &impl Solution, trace: &mut Trace) -> Result<Var> {
    match solution.resolve(rigid, span)? {
        Type::Var(var) => Ok(var),
        ty => {
            let reason =
                format!("the rigid variable {} became {}", trace.names.ty(rigid), trace.names.ty(&ty));
            Err(trace.fail_rigid(span, reason))
        }
    }
}

/// The final schemes of top-level names, whose weak variables later definitions may have settled.
fn finish(defined: Vec<(Span, Vec<Assumption>)>, solution: &impl Solution) -> Result<Vec<Vec<Assumption>>> {
    let resolve = |(span, scope): (Span, Vec<Assumption>)| {
        scope
            .into_iter()
            .map(|(name, scheme)| Ok((name, scheme.with_body(solution.resolve(&scheme.body, span)?))))
            .collect()
    };
    defined.into_iter().map(resolve).collect()
}
