//! The solver of constraints. It knows nothing of terms, except which ones are values.

use mlcc_frontend::{Span, Symbol};

use super::constraint::{Binder, Constraint, binder};
use super::store::Store;
use super::{Solution, check_abstract, finish, generalize, lookup};
use crate::names::Names;
use crate::term::{Program, show_name};
use crate::trace::{Equation, Trace};
use crate::types::{Assumption, Scheme, Supply, Type, Var};
use crate::{Generalize, Result};

struct Solver<'a> {
    rule: Generalize,
    store: Store,
    supply: Supply,
    context: Vec<Assumption>,
    trace: &'a mut Trace,
}

/// The names that each definition of the program binds.
pub fn infer(program: &Program, rule: Generalize, trace: &mut Trace) -> Result<Vec<Vec<Assumption>>> {
    let mut supply = program.supply.clone();
    let binders: Vec<Binder> =
        program.definitions().map(|definition| binder(definition, &mut supply)).collect();
    trace.step(|_| "constraint".to_owned());
    trace.depth = 1;
    binders.iter().for_each(|binder| binder.show("", trace));
    trace.depth = 0;
    trace.section();
    trace.step(|_| "solving".to_owned());
    trace.depth = 1;
    let mut solver = Solver { rule, store: Store::default(), supply, context: Vec::new(), trace };
    let mut defined = Vec::new();
    for binder in &binders {
        let scope = solver.bind(binder)?.concat();
        solver.context.extend(scope.clone());
        defined.push((binder.definition.span(), scope));
    }
    finish(defined, &solver.store)
}

impl Solver<'_> {
    fn solve(&mut self, constraint: &Constraint) -> Result<()> {
        match constraint {
            Constraint::Equal(equation) => self.store.solve(equation, self.trace),
            Constraint::And(conjuncts) => conjuncts.iter().try_for_each(|conjunct| self.solve(conjunct)),
            Constraint::Exists(vars, body) => {
                self.trace.step(|names| format!("∃{} at level {}", names.vars(vars), self.store.level));
                self.store.introduce(vars);
                self.solve(body)
            }
            Constraint::Instance(name, ty, span) => {
                let scheme = lookup(&self.context, *name);
                let scheme = scheme.with_body(self.store.resolve(&scheme.body, *span)?);
                self.trace
                    .step(|names| format!("instance of {} : {}", show_name(*name), names.scheme(&scheme)));
                self.instance(&scheme, ty, *span)
            }
            Constraint::Global(name, scheme, ty, span) => {
                self.trace.step(|_| {
                    format!("instance of {} : {}", show_name(Symbol::intern(name)), Names::closed(scheme))
                });
                self.instance(scheme, ty, *span)
            }
            Constraint::Def(scope, body) => self.solve_assuming(scope.clone(), body),
            Constraint::Let(binder, bodies) => self
                .bind(binder)?
                .into_iter()
                .zip(bodies)
                .try_for_each(|(scope, body)| self.solve_assuming(scope, body)),
            Constraint::ForAll { rigid, inner, holds, outer, span } => {
                self.solve_deeper("", &[*rigid, *inner], holds)?;
                let rigid = check_abstract(*rigid, *span, &self.store, self.trace)?;
                let scheme = Scheme::over(&[rigid], self.store.resolve(&Type::Var(*inner), *span)?);
                self.store.lower(&scheme.free_vars(), self.store.level);
                self.trace.depth -= 1;
                self.instance(&scheme, outer, *span)
            }
        }
    }

    fn solve_assuming(&mut self, scope: Vec<Assumption>, constraint: &Constraint) -> Result<()> {
        let known = self.context.len();
        self.context.extend(scope);
        self.solve(constraint)?;
        self.context.truncate(known);
        Ok(())
    }

    /// Solves one level deeper, and leaves the log indented for the conclusions.
    fn solve_deeper(&mut self, title: &str, vars: &[Var], constraint: &Constraint) -> Result<()> {
        self.store.level += 1;
        self.store.introduce(vars);
        self.trace.step(|names| format!("{title}∀{} at level {}", names.vars(vars), self.store.level));
        self.trace.depth += 1;
        self.solve(constraint)?;
        self.store.level -= 1;
        Ok(())
    }

    fn instance(&mut self, scheme: &Scheme, wanted: &Type, span: Span) -> Result<()> {
        let first = self.supply.0;
        let found = scheme.instantiate(&mut self.supply);
        self.store.introduce(&(first..self.supply.0).map(Var).collect::<Vec<_>>());
        self.store.solve(&Equation { span, found, wanted: wanted.clone() }, self.trace)
    }

    fn bind(&mut self, binder: &Binder) -> Result<Vec<Vec<Assumption>>> {
        self.solve_deeper(&format!("{}: ", binder.definition.title()), &binder.vars, &binder.holds)?;
        let generalized = generalize(binder.definition, &binder.opened, self.rule, &self.store, self.trace)?;
        self.store.lower(&generalized.weak, self.store.level);
        self.trace.depth -= 1;
        Ok(generalized.scopes)
    }
}
