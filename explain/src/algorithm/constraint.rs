//! Constraints and their generation, after Pottier and Rémy, "The Essence of ML Type Inference" (2005).
//! `⟦e : t⟧` holds exactly when `e` has the type `t`; writing it down unifies nothing.

use mlcc_frontend::{Span, Symbol};

use super::{Opened, bind, open, recursive_assumptions};
use crate::names::Names;
use crate::term::{Definition, Term, TermKind, show_name};
use crate::trace::{Equation, Trace};
use crate::types::{Assumption, Scheme, Supply, Type, Var};

pub(super) enum Constraint<'a> {
    Equal(Equation),
    And(Vec<Constraint<'a>>),
    Exists(Vec<Var>, Box<Constraint<'a>>),
    /// The type is an instance of the scheme of a name.
    Instance(Symbol, Type, Span),
    /// The same for a value of the library.
    Global(&'a str, &'a Scheme, Type, Span),
    /// Gives names their schemes as they are.
    Def(Vec<Assumption>, Box<Constraint<'a>>),
    /// Gives names the most general schemes that the binder allows, in each of the bodies.
    Let(Binder<'a>, Vec<Constraint<'a>>),
    /// `(∀rigid. ∃inner. holds ⇒ inner) ≤ outer`
    ForAll {
        rigid: Var,
        inner: Var,
        holds: Box<Constraint<'a>>,
        outer: Type,
        span: Span,
    },
}

/// The constrained schemes `∀vars[holds]. t` of the names of a definition.
pub(super) struct Binder<'a> {
    pub definition: &'a Definition,
    pub vars: Vec<Var>,
    pub holds: Box<Constraint<'a>>,
    pub opened: Vec<Opened<'a>>,
}

fn and(mut conjuncts: Vec<Constraint>) -> Constraint {
    if conjuncts.len() == 1 { conjuncts.remove(0) } else { Constraint::And(conjuncts) }
}

fn def(scope: Vec<Assumption>, body: Constraint) -> Constraint {
    if scope.is_empty() { body } else { Constraint::Def(scope, Box::new(body)) }
}

/// What `draw` gives, and the variables that it drew.
fn drawing<T>(supply: &mut Supply, draw: impl FnOnce(&mut Supply) -> T) -> (Vec<Var>, T) {
    let first = supply.0;
    let result = draw(supply);
    ((first..supply.0).map(Var).collect(), result)
}

fn exists(vars: Vec<Var>, conjuncts: Vec<Constraint>) -> Constraint {
    if vars.is_empty() { and(conjuncts) } else { Constraint::Exists(vars, Box::new(and(conjuncts))) }
}

/// `⟦term : ty⟧`
fn generate<'a>(term: &'a Term, ty: &Type, supply: &mut Supply) -> Constraint<'a> {
    let is = |found| Constraint::Equal(Equation { span: term.span, found, wanted: ty.clone() });
    match &term.kind {
        TermKind::Variable(name) => Constraint::Instance(*name, ty.clone(), term.span),
        TermKind::Global(name, scheme) => Constraint::Global(name, scheme, ty.clone(), term.span),
        TermKind::Function(cases) => {
            let (vars, (parameter, result)) = drawing(supply, |supply| (supply.fresh(), supply.fresh()));
            let mut conjuncts = vec![is(Type::arrow(parameter.clone(), result.clone()))];
            for (pattern, body) in cases {
                let mut equations = Vec::new();
                let (vars, scope) =
                    drawing(supply, |supply| bind(pattern, &parameter, supply, &mut equations));
                let body = def(scope, generate(body, &result, supply));
                conjuncts
                    .push(exists(vars, equations.into_iter().map(Constraint::Equal).chain([body]).collect()));
            }
            exists(vars, conjuncts)
        }
        TermKind::Apply(function, argument) => {
            let (vars, parameter) = drawing(supply, Supply::fresh);
            let function = generate(function, &Type::arrow(parameter.clone(), ty.clone()), supply);
            exists(vars, vec![function, generate(argument, &parameter, supply)])
        }
        TermKind::Let(definition, bodies) => Constraint::Let(
            binder(definition, supply),
            bodies.iter().map(|body| generate(body, ty, supply)).collect(),
        ),
        TermKind::NewType(rigid, body) => {
            let inner = supply.var();
            let holds = Box::new(generate(body, &Type::Var(inner), supply));
            Constraint::ForAll { rigid: *rigid, inner, holds, outer: ty.clone(), span: body.span }
        }
        TermKind::Form(_, shape, parts) => {
            let (vars, (types, result)) = drawing(supply, |supply| shape.instantiate(supply));
            let parts = parts.iter().zip(&types).map(|(part, ty)| generate(part, ty, supply));
            exists(vars, [is(result)].into_iter().chain(parts).collect())
        }
    }
}

pub(super) fn binder<'a>(definition: &'a Definition, supply: &mut Supply) -> Binder<'a> {
    let mut equations = Vec::new();
    let (vars, opened) = drawing(supply, |supply| open(definition, supply, &mut equations));
    let sides = opened.iter().map(|left| generate(&left.clause.term, &left.ty, supply)).collect();
    let sides = def(recursive_assumptions(definition, &opened), and(sides));
    let holds = Box::new(and(equations.into_iter().map(Constraint::Equal).chain([sides]).collect()));
    Binder { definition, vars: [&definition.variables[..], &vars].concat(), holds, opened }
}

fn assumptions(scope: &[Assumption], names: &mut Names) -> String {
    let each = scope.iter().map(|(name, scheme)| format!("{} : {}", show_name(*name), names.scheme(scheme)));
    if scope.is_empty() { "_".to_owned() } else { each.collect::<Vec<_>>().join(", ") }
}

impl Binder<'_> {
    /// The names of one body.
    fn scope(&self, index: usize) -> Vec<Assumption> {
        self.opened.iter().flat_map(|left| left.bound[index].clone()).collect()
    }

    pub fn show(&self, lead: &str, trace: &mut Trace) {
        trace.step(|names| format!("{lead}let ∀{} [", names.vars(&self.vars)));
        self.holds.show_nested(trace);
        trace.step(|names| format!("]. {}", assumptions(&self.scope(0), names)));
    }
}

impl Constraint<'_> {
    fn show_nested(&self, trace: &mut Trace) {
        trace.depth += 1;
        self.show("", trace);
        trace.depth -= 1;
    }

    /// Writes it out, one atom on a line, with `lead` before the first.
    fn show(&self, lead: &str, trace: &mut Trace) {
        match self {
            Constraint::Equal(Equation { found, wanted, .. }) => {
                trace.step(|names| format!("{lead}{} = {}", names.ty(found), names.ty(wanted)))
            }
            Constraint::And(conjuncts) => {
                conjuncts
                    .iter()
                    .enumerate()
                    .for_each(|(i, conjunct)| conjunct.show(if i == 0 { lead } else { "∧ " }, trace));
            }
            Constraint::Exists(vars, body) => {
                trace.step(|names| format!("{lead}∃{}.", names.vars(vars)));
                body.show_nested(trace);
            }
            Constraint::Instance(name, ty, _) => {
                trace.step(|names| format!("{lead}{} ≤ {}", show_name(*name), names.ty(ty)))
            }
            Constraint::Global(name, _, ty, _) => {
                trace.step(|names| format!("{lead}{} ≤ {}", show_name(Symbol::intern(name)), names.ty(ty)))
            }
            Constraint::Def(scope, body) => {
                trace.step(|names| format!("{lead}def {} in", assumptions(scope, names)));
                body.show_nested(trace);
            }
            Constraint::Let(binder, bodies) => {
                binder.show(lead, trace);
                for (i, body) in bodies.iter().enumerate() {
                    trace.step(|names| {
                        if i == 0 {
                            "in".to_owned()
                        } else {
                            format!("and {} in", assumptions(&binder.scope(i), names))
                        }
                    });
                    body.show_nested(trace);
                }
            }
            Constraint::ForAll { rigid, inner, holds, outer, .. } => {
                trace.step(|names| format!("{lead}(∀{}. ∃{} [", names.var(*rigid), names.var(*inner)));
                holds.show_nested(trace);
                trace.step(|names| format!("]. {}) ≤ {}", names.var(*inner), names.ty(outer)));
            }
        }
    }
}
