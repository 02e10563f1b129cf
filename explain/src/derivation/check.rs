//! Checks a derivation, one step at a time. It shares no code with the algorithms: it makes no
//! variable and unifies nothing, and only matches one given type against another.
//!
//! It checks that each premise is about the right part of the term, under the right assumptions;
//! that the types fit the rule; and that a generalised variable is not free in the context, nor
//! forbidden by the value restriction.

use mlcc_frontend::Symbol;

use super::{Proof, Rule, Theorem};
use crate::Generalize;
use crate::term::{Definition, Pattern, PatternKind, Shape, Term, TermKind};
use crate::types::{Assumption, Scheme, Type, Var};

/// Whether giving types to `vars` turns `general` into `special`; `found` has those given so far.
fn matches(general: &Type, special: &Type, vars: &[Var], found: &mut Vec<(Var, Type)>) -> bool {
    match (general, special) {
        (Type::Var(var), _) if vars.contains(var) => match found.iter().find(|(known, _)| known == var) {
            Some((_, earlier)) => equal(earlier, special),
            None => {
                found.push((*var, special.clone()));
                true
            }
        },
        (Type::Var(a), Type::Var(b)) => a == b,
        (Type::Apply(..), Type::Apply(..)) => general
            .decompose(special)
            .is_some_and(|pairs| pairs.iter().all(|(a, b)| matches(a, b, vars, found))),
        _ => false,
    }
}

fn equal(a: &Type, b: &Type) -> bool {
    matches(a, b, &[], &mut Vec::new())
}

/// Whether every instance of `special` is one of `general`.
fn subsumes(general: &Scheme, special: &Scheme) -> bool {
    matches(&general.body, &special.body, &general.vars, &mut Vec::new())
        && !general.free_vars().iter().any(|var| special.vars.contains(var))
}

/// The variables that an annotation names are instantiated as the shape's own are.
fn shape_vars(shape: &Shape) -> Vec<Var> {
    [shape.vars.clone(), shape.result.vars()].concat()
}

/// The types of the names of a pattern that matches values of type `ty`.
fn bindings(pattern: &Pattern, ty: &Type) -> Option<Vec<(Symbol, Type)>> {
    Some(match &pattern.kind {
        PatternKind::Any => Vec::new(),
        PatternKind::Variable(name) => vec![(*name, ty.clone())],
        PatternKind::Alias(inner, name) => [bindings(inner, ty)?, vec![(*name, ty.clone())]].concat(),
        PatternKind::Or(sides) => {
            let sides: Vec<_> = sides.iter().map(|side| bindings(side, ty)).collect::<Option<_>>()?;
            let agrees = |(name, ty): &(Symbol, Type)| {
                sides[0].iter().any(|(other, first)| other == name && equal(first, ty))
            };
            sides.iter().flatten().all(agrees).then(|| sides[0].clone())?
        }
        PatternKind::Form(_, shape, parts) => {
            let mut found = Vec::new();
            matches(&shape.result, ty, &shape_vars(shape), &mut found).then_some(())?;
            let parts =
                parts.iter().zip(&shape.parts).map(|(part, ty)| bindings(part, &ty.substitute(&found)));
            parts.collect::<Option<Vec<_>>>()?.concat()
        }
    })
}

/// Whether each of `assumed` follows from the scheme for that name in `allowed`.
fn justified(assumed: &[Assumption], allowed: &[Assumption]) -> bool {
    assumed.len() == allowed.len()
        && assumed
            .iter()
            .zip(allowed)
            .all(|((a, special), (b, general))| a == b && subsumes(general, special))
}

/// The type of a premise about `term`, if it is not a scheme.
fn type_of<'a>(premise: &'a Proof, term: &Term) -> Option<&'a Type> {
    (premise.term.id == term.id && premise.scheme.vars.is_empty()).then_some(&premise.scheme.body)
}

struct Checker {
    rule: Generalize,
    context: Vec<Assumption>,
}

pub(super) fn theorems(theorems: &[Theorem], rule: Generalize) -> Result<(), String> {
    let mut checker = Checker { rule, context: Vec::new() };
    for Theorem { definition, proofs, defined } in theorems {
        if checker.definition(definition, proofs, &[defined]) != Some(true) {
            return Err(format!("`{}` does not define what is claimed", definition.title()));
        }
        proofs.iter().try_for_each(|proof| checker.proof(proof))?;
        checker.context.extend(defined.iter().cloned());
    }
    Ok(())
}

impl Checker {
    fn proof(&mut self, proof: &Proof) -> Result<(), String> {
        let known = self.context.len();
        self.context.extend(proof.assumed.iter().cloned());
        if self.step(proof) != Some(true) {
            return Err(format!("{} does not apply to `{}`", proof.rule_name(), proof.term.text));
        }
        proof.premises.iter().try_for_each(|premise| self.proof(premise))?;
        self.context.truncate(known);
        Ok(())
    }

    fn is_free(&self, var: Var) -> bool {
        self.context.iter().any(|(_, scheme)| scheme.free_vars().contains(&var))
    }

    fn may_generalize(&self, var: Var, term: &Term, ty: &Type) -> bool {
        let restricted = match self.rule {
            Generalize::Always => Vec::new(),
            Generalize::Value => ty.vars(),
            Generalize::Relaxed => ty.weak_vars(),
        };
        !self.is_free(var) && (term.is_value() || !restricted.contains(&var))
    }

    fn step(&self, proof: &Proof) -> Option<bool> {
        let Proof { term, scheme, premises, .. } = proof;
        let (ty, is_type) = (&scheme.body, scheme.vars.is_empty());
        let assume_nothing = premises.iter().all(|premise| premise.assumed.is_empty());
        Some(match (proof.rule, &term.kind, &premises[..]) {
            (Rule::Gen, _, [premise]) => {
                assume_nothing
                    && equal(type_of(premise, term)?, ty)
                    && scheme.vars.iter().all(|&var| self.may_generalize(var, term, ty))
            }
            (Rule::Spec, _, [premise]) => {
                assume_nothing && premise.term.id == term.id && subsumes(&premise.scheme, scheme)
            }
            (Rule::NewType(var), TermKind::NewType(_, body), [premise]) => {
                let general = Scheme { vars: vec![var], body: type_of(premise, body)?.clone() };
                assume_nothing && is_type && !self.is_free(var) && subsumes(&general, scheme)
            }
            (Rule::Syntax, TermKind::Variable(name), []) => {
                subsumes(&self.context.iter().rfind(|(bound, _)| bound == name)?.1, scheme)
            }
            (Rule::Syntax, TermKind::Global(_, general), []) => subsumes(general, scheme),
            (Rule::Syntax, TermKind::Function(cases), _) => is_type && function(cases, premises, ty)?,
            (Rule::Syntax, TermKind::Apply(function, argument), [first, second]) => {
                let arrow = Type::arrow(type_of(second, argument)?.clone(), ty.clone());
                assume_nothing && is_type && equal(type_of(first, function)?, &arrow)
            }
            (Rule::Syntax, TermKind::Let(definition, bodies), _) => {
                let (sides, rest) = premises.split_at_checked(definition.clauses.len())?;
                let scopes: Vec<&[Assumption]> = rest.iter().map(|premise| &premise.assumed[..]).collect();
                is_type
                    && rest.len() == bodies.len()
                    && rest
                        .iter()
                        .zip(bodies)
                        .all(|(premise, body)| type_of(premise, body).is_some_and(|own| equal(own, ty)))
                    && self.definition(definition, sides, &scopes)?
            }
            (Rule::Syntax, TermKind::Form(_, shape, parts), _) => {
                let (vars, mut found) = (shape_vars(shape), Vec::new());
                let types = premises.iter().zip(parts).map(|(premise, part)| type_of(premise, part));
                let types: Vec<&Type> = types.chain([Some(ty)]).collect::<Option<_>>()?;
                let mut pairs = shape.parts.iter().chain([&shape.result]).zip(types);
                assume_nothing
                    && is_type
                    && premises.len() == parts.len()
                    && pairs.all(|(general, special)| matches(general, special, &vars, &mut found))
            }
            _ => false,
        })
    }

    /// Whether the proofs of the right sides justify what each body assumes.
    fn definition(&self, definition: &Definition, sides: &[Proof], scopes: &[&[Assumption]]) -> Option<bool> {
        let clauses = || definition.clauses.iter().zip(sides);
        let names = |index: usize, generic: &dyn Fn(&Proof) -> Vec<Var>| {
            let mut allowed = Vec::new();
            for (clause, side) in clauses() {
                let bound = bindings(clause.patterns.get(index)?, &side.scheme.body)?;
                allowed.extend(bound.into_iter().map(|(name, ty)| (name, Scheme::over(&generic(side), ty))));
            }
            Some(allowed)
        };
        let proved = |side: &Proof| side.scheme.vars.clone();
        let generalisable = |side: &Proof| {
            let allowed = |var: &Var| {
                clauses().all(|(clause, side)| self.may_generalize(*var, &clause.term, &side.scheme.body))
            };
            [proved(side), side.scheme.body.vars().into_iter().filter(allowed).collect()].concat()
        };
        let recursive = definition.is_recursive();
        let inside = if recursive { names(0, &proved)? } else { Vec::new() };
        let mut holds = sides.len() == definition.clauses.len()
            && clauses()
                .all(|(clause, side)| side.term.id == clause.term.id && justified(&side.assumed, &inside));
        for (index, scope) in scopes.iter().enumerate() {
            holds &= justified(
                scope,
                &if recursive { names(index, &generalisable)? } else { names(index, &proved)? },
            );
        }
        Some(holds)
    }
}

fn function(cases: &[(Pattern, Term)], premises: &[Proof], ty: &Type) -> Option<bool> {
    let (parameter, result) = match ty {
        Type::Apply(head, sides) if head.name == "->" => (&sides[0], &sides[1]),
        _ => return function(cases, premises, &ty.expand()?),
    };
    let mut holds = premises.len() == cases.len();
    for ((pattern, body), premise) in cases.iter().zip(premises) {
        let allowed: Vec<Assumption> =
            bindings(pattern, parameter)?.into_iter().map(|(name, ty)| (name, ty.into())).collect();
        holds &= justified(&premise.assumed, &allowed) && equal(type_of(premise, body)?, result);
    }
    Some(holds)
}

#[cfg(test)]
mod tests {
    use mlcc_frontend::Span;

    use super::*;
    use crate::derivation::write;
    use crate::term::{Clause, Item, Program};
    use crate::types::Supply;

    /// `let f = fun x -> let y = x in y`
    fn program() -> Program {
        let term = |id, kind| Term { kind, id, span: Span::NONE, text: String::new() };
        let pattern = |name| Pattern {
            kind: PatternKind::Variable(Symbol::intern(name)),
            span: Span::NONE,
            text: String::new(),
        };
        let define = |name, term| Definition {
            keyword: "let",
            variables: Vec::new(),
            clauses: vec![Clause { patterns: vec![pattern(name)], declared: None, term }],
        };
        let [x, y] =
            [(0, "x"), (1, "y")].map(|(id, name)| term(id, TermKind::Variable(Symbol::intern(name))));
        let body = term(2, TermKind::Let(define("y", x), vec![y]));
        let function = term(3, TermKind::Function(vec![(pattern("x"), body)]));
        Program {
            items: vec![Item::Definition(define("f", function))],
            is_expression: false,
            supply: Supply::default(),
        }
    }

    /// The verdict on the derivation, after a change to its LET step.
    fn verdict(tamper: impl FnOnce(&mut Proof)) -> Result<(), String> {
        let program = program();
        let mut written = write(&program, Generalize::Relaxed).expect("the program is well typed");
        tamper(&mut written[0].proofs[0].premises[0].premises[0]);
        theorems(&written, Generalize::Relaxed)
    }

    #[test]
    fn accepts_a_true_derivation() {
        assert_eq!(verdict(|_| {}), Ok(()));
    }

    #[test]
    fn rejects_a_wrong_type() {
        assert!(verdict(|step| step.premises[1].scheme = Type::constant("int").into()).is_err());
    }

    #[test]
    fn rejects_a_missing_premise() {
        assert!(verdict(|step| drop(step.premises.remove(0))).is_err());
    }

    #[test]
    fn rejects_an_assumption_that_was_not_proved() {
        assert!(verdict(|step| step.premises[1].assumed[0].1.vars = step.scheme.body.vars()).is_err());
    }

    #[test]
    fn rejects_generalising_a_variable_of_the_context() {
        let generalise = |step: &mut Proof| {
            let side = step.premises.remove(0);
            let scheme = Scheme::over(&side.scheme.body.vars(), side.scheme.body.clone());
            step.premises.insert(0, crate::derivation::conclude(Rule::Gen, scheme, side));
        };
        assert_eq!(verdict(generalise), Err("GEN does not apply to ``".to_owned()));
    }
}
