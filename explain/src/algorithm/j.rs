//! Milner's Algorithm J (1978): one walk over the term, unifying in place as it goes.

use mlcc_frontend::Span;
use rustc_hash::FxHashMap;

use super::store::Store;
use super::{Solution, bind, check_abstract, finish, generalize, lookup, open, recursive_assumptions};
use crate::names::Names;
use crate::term::{Definition, Pattern, Program, Term, TermKind};
use crate::trace::{Equation, Trace};
use crate::types::{Assumption, Scheme, Supply, Type, Var};
use crate::{Generalize, Result};

/// What was found for each term, by its id: enough to write a derivation.
#[derive(Default)]
pub struct Record {
    store: Store,
    pub types: FxHashMap<usize, Type>,
    /// The names that come into scope at a term.
    pub assumed: FxHashMap<usize, Vec<Assumption>>,
    /// The variables generalised in the right side of a clause.
    pub generic: FxHashMap<usize, Vec<Var>>,
    /// The variable that stands for `a` in the body of a `fun (type a)`.
    pub rigid: FxHashMap<usize, Var>,
}

impl Record {
    pub fn resolve(&self, scheme: &Scheme, span: Span) -> Result<Scheme> {
        Ok(scheme.with_body(self.store.resolve(&scheme.body, span)?))
    }
}

struct Inference<'a> {
    rule: Generalize,
    store: Store,
    supply: Supply,
    context: Vec<Assumption>,
    record: Record,
    trace: &'a mut Trace,
}

/// The names that each definition of the program binds.
pub fn infer(
    program: &Program,
    rule: Generalize,
    trace: &mut Trace,
) -> Result<(Vec<Vec<Assumption>>, Record)> {
    let (store, record, supply) = (Store::default(), Record::default(), program.supply.clone());
    let mut j = Inference { rule, store, supply, context: Vec::new(), record, trace };
    let mut defined = Vec::new();
    for definition in program.definitions() {
        j.trace.section();
        let scope = j.define(definition)?.concat();
        j.context.extend(scope.clone());
        defined.push((definition.span(), scope));
    }
    Ok((finish(defined, &j.store)?, Record { store: j.store, ..j.record }))
}

impl Inference<'_> {
    /// Runs something that draws fresh variables, and puts them at the current level.
    fn drawing<T>(&mut self, draw: impl FnOnce(&mut Supply) -> T) -> T {
        let first = self.supply.0;
        let result = draw(&mut self.supply);
        self.introduce(&(first..self.supply.0).map(Var).collect::<Vec<_>>());
        result
    }

    fn introduce(&mut self, vars: &[Var]) {
        self.store.introduce(vars);
        if !vars.is_empty() {
            self.trace.step(|names| format!("fresh {} at level {}", names.vars(vars), self.store.level));
        }
    }

    fn unify(&mut self, span: Span, found: Type, wanted: Type) -> Result<()> {
        self.store.solve(&Equation { span, found, wanted }, self.trace)
    }

    fn infer_assuming(&mut self, assumptions: Vec<Assumption>, term: &Term) -> Result<Type> {
        let known = self.context.len();
        self.context.extend(assumptions);
        let ty = self.infer(term)?;
        self.record.assumed.insert(term.id, self.context.split_off(known));
        Ok(ty)
    }

    fn infer(&mut self, term: &Term) -> Result<Type> {
        let (start, depth) = (self.trace.text.len(), self.trace.depth);
        self.trace.step(|_| format!("infer {}", term.text));
        let after_title = self.trace.text.len();
        self.trace.depth += 1;
        let ty = self.by_cases(term)?;
        let shown = self.store.resolve(&ty, term.span)?;
        self.trace.depth = depth;
        if self.trace.text.len() == after_title {
            self.trace.text.truncate(start);
        }
        self.trace.step(|names| format!("{} : {}", term.text, names.ty(&shown)));
        self.record.types.insert(term.id, ty.clone());
        Ok(ty)
    }

    fn by_cases(&mut self, term: &Term) -> Result<Type> {
        match &term.kind {
            TermKind::Variable(name) => {
                let scheme = lookup(&self.context, *name);
                let scheme = scheme.with_body(self.store.resolve(&scheme.body, term.span)?);
                Ok(self.instantiate(&scheme, |names| names.scheme(&scheme)))
            }
            TermKind::Global(_, scheme) => Ok(self.instantiate(scheme, |_| Names::closed(scheme))),
            TermKind::Function(cases) => self.function(cases),
            TermKind::Apply(function, argument) => {
                let (found, argument) = (self.infer(function)?, self.infer(argument)?);
                let result = self.drawing(Supply::fresh);
                self.unify(function.span, found, Type::arrow(argument, result.clone()))?;
                Ok(result)
            }
            TermKind::Let(definition, bodies) => {
                let mut result = None;
                for (scope, body) in self.define(definition)?.into_iter().zip(bodies) {
                    self.branch(scope, body, &mut result)?;
                }
                Ok(result.expect("a `let` has a body"))
            }
            TermKind::NewType(var, body) => self.new_type(*var, body),
            TermKind::Form(_, shape, parts) => {
                let (types, result) = self.drawing(|supply| shape.instantiate(supply));
                for (part, wanted) in parts.iter().zip(types) {
                    let found = self.infer(part)?;
                    self.unify(part.span, found, wanted)?;
                }
                Ok(result)
            }
        }
    }

    fn instantiate(&mut self, scheme: &Scheme, show: impl FnOnce(&mut Names) -> String) -> Type {
        if !scheme.vars.is_empty() {
            self.trace.step(|names| format!("instantiate {}", show(names)));
        }
        self.drawing(|supply| scheme.instantiate(supply))
    }

    /// One of several bodies, which must all have the type of the first.
    fn branch(&mut self, scope: Vec<Assumption>, body: &Term, result: &mut Option<Type>) -> Result<()> {
        let found = self.infer_assuming(scope, body)?;
        match result.replace(found.clone()) {
            Some(wanted) => self.unify(body.span, found, wanted),
            None => Ok(()),
        }
    }

    fn function(&mut self, cases: &[(Pattern, Term)]) -> Result<Type> {
        let (parameter, mut result) = (self.drawing(Supply::fresh), None);
        for (pattern, body) in cases {
            let mut equations = Vec::new();
            let scope = self.drawing(|supply| bind(pattern, &parameter, supply, &mut equations));
            equations.iter().try_for_each(|equation| self.store.solve(equation, self.trace))?;
            self.branch(scope, body, &mut result)?;
        }
        Ok(Type::arrow(parameter, result.expect("a function has a case")))
    }

    fn new_type(&mut self, var: Var, body: &Term) -> Result<Type> {
        self.store.level += 1;
        self.introduce(&[var]);
        let ty = self.infer(body)?;
        self.store.level -= 1;
        let var = check_abstract(var, body.span, &self.store, self.trace)?;
        self.record.rigid.insert(body.id, var);
        let scheme = Scheme::over(&[var], self.store.resolve(&ty, body.span)?);
        self.store.lower(&scheme.free_vars(), self.store.level);
        Ok(self.instantiate(&scheme, |names| names.scheme(&scheme)))
    }

    fn define(&mut self, definition: &Definition) -> Result<Vec<Vec<Assumption>>> {
        self.store.level += 1;
        self.trace.step(|_| format!("{}: enter level {}", definition.title(), self.store.level));
        self.trace.depth += 1;
        self.introduce(&definition.variables);
        let mut equations = Vec::new();
        let opened = self.drawing(|supply| open(definition, supply, &mut equations));
        equations.iter().try_for_each(|equation| self.store.solve(equation, self.trace))?;
        for left in &opened {
            let found = self.infer_assuming(recursive_assumptions(definition, &opened), &left.clause.term)?;
            self.unify(left.clause.term.span, found, left.ty.clone())?;
        }
        self.store.level -= 1;
        let generalized = generalize(definition, &opened, self.rule, &self.store, self.trace)?;
        self.store.lower(&generalized.weak, self.store.level);
        self.record
            .generic
            .extend(opened.iter().map(|left| (left.clause.term.id, generalized.generic.clone())));
        self.trace.depth -= 1;
        Ok(generalized.scopes)
    }
}
