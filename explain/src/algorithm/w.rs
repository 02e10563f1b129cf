//! Damas and Milner's Algorithm W (1982). Nothing is updated in place: `W(A, e)` returns a
//! substitution `S` and a type `t` such that `S A ⊢ e : t`.

use mlcc_frontend::Span;

use super::{Solution, bind, check_abstract, finish, generalize, lookup, open, recursive_assumptions};
use crate::names::Names;
use crate::term::{Definition, Program, Term, TermKind, show_name};
use crate::trace::{Equation, Fault, Trace};
use crate::types::{Assumption, Scheme, Supply, Type, Var, too_large};
use crate::{Generalize, Result};

/// Idempotent: no variable that it replaces occurs in a replacement.
#[derive(Clone, Default)]
struct Substitution(Vec<(Var, Type)>);

impl Substitution {
    fn apply(&self, ty: &Type) -> Type {
        ty.substitute(&self.0)
    }

    /// `later ∘ self`, unless one of its types is too large.
    fn then(&self, later: &Substitution) -> Option<Substitution> {
        let pairs = self.0.iter().map(|(var, ty)| (*var, later.apply(ty)));
        let pairs: Vec<_> = pairs.chain(later.0.iter().cloned()).collect();
        pairs.iter().all(|(_, ty)| !ty.is_too_large()).then_some(Substitution(pairs))
    }

    fn show(&self, names: &mut Names) -> String {
        let pairs = self.0.iter().map(|(var, ty)| format!("{} ↦ {}", names.var(*var), names.ty(ty)));
        format!("[{}]", pairs.collect::<Vec<_>>().join(", "))
    }
}

/// Robinson's algorithm.
fn most_general_unifier(a: &Type, b: &Type) -> std::result::Result<Substitution, Fault> {
    match (a, b) {
        (Type::Var(a), Type::Var(b)) if a == b => Ok(Substitution::default()),
        (&Type::Var(a), &Type::Var(b)) => Ok(Substitution(vec![(a.max(b), Type::Var(a.min(b)))])),
        (&Type::Var(var), ty) | (ty, &Type::Var(var)) => match ty.vars().contains(&var) {
            true => Err(Fault::Occurs(Type::Var(var), ty.clone())),
            false => Ok(Substitution(vec![(var, ty.clone())])),
        },
        _ => {
            let pairs = a.decompose(b).ok_or_else(|| Fault::Clash(a.clone(), b.clone()))?;
            pairs.iter().try_fold(Substitution::default(), |s, (a, b)| {
                s.then(&most_general_unifier(&s.apply(a), &s.apply(b))?).ok_or(Fault::TooLarge)
            })
        }
    }
}

#[derive(Clone, Default)]
struct Context {
    assumptions: Vec<Assumption>,
    /// What the variables named in annotations stand for.
    named: Vec<(Var, Type)>,
}

impl Context {
    fn under(&self, s: &Substitution) -> Context {
        // Quantified variables are never replaced, so nothing is captured.
        let assumptions =
            self.assumptions.iter().map(|(name, scheme)| (*name, scheme.with_body(s.apply(&scheme.body))));
        Context {
            assumptions: assumptions.collect(),
            named: self.named.iter().map(|(var, ty)| (*var, s.apply(ty))).collect(),
        }
    }

    fn naming(&self, vars: &[Var]) -> Context {
        let mut context = self.clone();
        context.named.extend(vars.iter().map(|&var| (var, Type::Var(var))));
        context
    }
}

/// One call of W: its context, and the substitution composed so far.
struct Call<'a> {
    context: &'a Context,
    s: Substitution,
}

impl Call<'_> {
    fn new(context: &Context) -> Call<'_> {
        Call { context, s: Substitution::default() }
    }

    fn current(&self, ty: &Type) -> Type {
        self.s.apply(&ty.substitute(&self.context.named))
    }

    fn compose(&mut self, later: &Substitution, span: Span) -> Result<()> {
        self.s = self.s.then(later).ok_or_else(|| too_large(span))?;
        Ok(())
    }
}

impl Solution for Call<'_> {
    fn resolve(&self, ty: &Type, span: Span) -> Result<Type> {
        Some(self.current(ty)).filter(|ty| !ty.is_too_large()).ok_or_else(|| too_large(span))
    }

    fn is_captured(&self, var: Var) -> Option<String> {
        let reaches = |free: Vec<Var>| {
            free.into_iter().any(|free| self.s.apply(&Type::Var(free)).vars().contains(&var))
        };
        if let Some((name, _)) =
            self.context.assumptions.iter().rfind(|(_, scheme)| reaches(scheme.free_vars()))
        {
            return Some(format!("it is free in the context, in the type of {}", show_name(*name)));
        }
        self.context
            .named
            .iter()
            .any(|(_, ty)| reaches(ty.vars()))
            .then(|| "an annotation names it".to_owned())
    }
}

struct Inference<'a> {
    rule: Generalize,
    supply: Supply,
    trace: &'a mut Trace,
}

/// The names that each definition of the program binds.
pub fn infer(program: &Program, rule: Generalize, trace: &mut Trace) -> Result<Vec<Vec<Assumption>>> {
    let mut w = Inference { rule, supply: program.supply.clone(), trace };
    let (mut context, mut defined) = (Context::default(), Vec::new());
    for definition in program.definitions() {
        w.trace.section();
        let mut call = Call::new(&context);
        let scope = w.define(&mut call, definition)?.concat();
        defined.push((definition.span(), scope.clone()));
        // Only weak variables can matter to later definitions, and only through these schemes.
        let spans: Vec<Span> = defined.iter().map(|(span, _)| *span).collect();
        defined = spans.into_iter().zip(finish(defined, &call)?).collect();
        context = context.under(&call.s);
        context.assumptions.extend(scope);
    }
    Ok(defined.into_iter().map(|(_, scope)| scope).collect())
}

impl Inference<'_> {
    fn w(&mut self, context: &Context, term: &Term) -> Result<(Substitution, Type)> {
        let (start, depth) = (self.trace.text.len(), self.trace.depth);
        self.trace.step(|_| format!("W({})", term.text));
        let after_title = self.trace.text.len();
        self.trace.depth += 1;
        let mut call = Call::new(context);
        let ty = self.by_cases(&mut call, term)?;
        let ty = call.resolve(&ty, term.span)?;
        self.trace.depth = depth;
        if self.trace.text.len() == after_title {
            self.trace.text.truncate(start);
        }
        self.trace.step(|names| format!("W({}) = {}, {}", term.text, call.s.show(names), names.ty(&ty)));
        Ok((call.s, ty))
    }

    /// Calls W on a part of the term, under the substitution so far, and composes the result with it.
    fn part(&mut self, call: &mut Call, scope: Vec<Assumption>, term: &Term) -> Result<Type> {
        let mut context = call.context.under(&call.s);
        for (name, scheme) in scope {
            let scheme = scheme.with_body(call.current(&scheme.body));
            self.trace.step(|names| format!("assume {} : {}", show_name(name), names.scheme(&scheme)));
            context.assumptions.push((name, scheme));
        }
        let (s, ty) = self.w(&context, term)?;
        call.compose(&s, term.span)?;
        Ok(ty)
    }

    fn unify(&mut self, call: &mut Call, Equation { span, found, wanted }: Equation) -> Result<()> {
        let equation =
            Equation { span, found: call.resolve(&found, span)?, wanted: call.resolve(&wanted, span)? };
        let title = format!(
            "mgu({}, {})",
            self.trace.names.ty(&equation.found),
            self.trace.names.ty(&equation.wanted)
        );
        match most_general_unifier(&equation.found, &equation.wanted) {
            Ok(unifier) => {
                self.trace.step(|names| format!("{title} = {}", unifier.show(names)));
                call.compose(&unifier, span)
            }
            Err(fault) => {
                self.trace.step(|_| title);
                Err(self.trace.fail(&equation, fault))
            }
        }
    }

    /// One of several bodies, which must all have the type of the first.
    fn branch(
        &mut self,
        call: &mut Call,
        scope: Vec<Assumption>,
        body: &Term,
        result: &mut Option<Type>,
    ) -> Result<()> {
        let found = self.part(call, scope, body)?;
        match result.replace(found.clone()) {
            Some(wanted) => self.unify(call, Equation { span: body.span, found, wanted }),
            None => Ok(()),
        }
    }

    fn by_cases(&mut self, call: &mut Call, term: &Term) -> Result<Type> {
        let mut result = None;
        match &term.kind {
            TermKind::Variable(name) => {
                Ok(lookup(&call.context.assumptions, *name).instantiate(&mut self.supply))
            }
            TermKind::Global(_, scheme) => Ok(scheme.instantiate(&mut self.supply)),
            TermKind::Function(cases) => {
                let parameter = self.supply.fresh();
                for (pattern, body) in cases {
                    let mut equations = Vec::new();
                    let scope = bind(pattern, &parameter, &mut self.supply, &mut equations);
                    equations.into_iter().try_for_each(|equation| self.unify(call, equation))?;
                    self.branch(call, scope, body, &mut result)?;
                }
                Ok(Type::arrow(parameter, result.expect("a function has a case")))
            }
            TermKind::Apply(function, argument) => {
                let found = self.part(call, Vec::new(), function)?;
                let argument = self.part(call, Vec::new(), argument)?;
                let result = self.supply.fresh();
                self.unify(
                    call,
                    Equation { span: function.span, found, wanted: Type::arrow(argument, result.clone()) },
                )?;
                Ok(result)
            }
            TermKind::Let(definition, bodies) => {
                for (scope, body) in self.define(call, definition)?.into_iter().zip(bodies) {
                    self.branch(call, scope, body, &mut result)?;
                }
                Ok(result.expect("a `let` has a body"))
            }
            TermKind::NewType(var, body) => {
                let ty;
                (call.s, ty) = self.w(&call.context.naming(&[*var]), body)?;
                let var = check_abstract(*var, body.span, call, self.trace)?;
                Ok(Scheme::over(&[var], ty).instantiate(&mut self.supply))
            }
            TermKind::Form(_, shape, parts) => {
                let (types, result) = shape.instantiate(&mut self.supply);
                for (part, wanted) in parts.iter().zip(types) {
                    let found = self.part(call, Vec::new(), part)?;
                    self.unify(call, Equation { span: part.span, found, wanted })?;
                }
                Ok(result)
            }
        }
    }

    /// It is the first step of `call`.
    fn define(&mut self, call: &mut Call, definition: &Definition) -> Result<Vec<Vec<Assumption>>> {
        self.trace.step(|_| definition.title());
        self.trace.depth += 1;
        let context = call.context.naming(&definition.variables);
        let (mut inner, mut equations) = (Call::new(&context), Vec::new());
        let opened = open(definition, &mut self.supply, &mut equations);
        equations.into_iter().try_for_each(|equation| self.unify(&mut inner, equation))?;
        for left in &opened {
            let found =
                self.part(&mut inner, recursive_assumptions(definition, &opened), &left.clause.term)?;
            self.unify(&mut inner, Equation { span: left.clause.term.span, found, wanted: left.ty.clone() })?;
        }
        call.s = inner.s;
        let generalized = generalize(definition, &opened, self.rule, call, self.trace)?;
        self.trace.depth -= 1;
        Ok(generalized.scopes)
    }
}
