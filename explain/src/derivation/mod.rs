//! Typing derivations in the system of Cardelli's "Basic Polymorphic Typechecking" (1987), written
//! from what Algorithm J found, and checked by code that infers nothing.

mod check;
mod print;

use mlcc_frontend::{Diagnostic, Span};

pub use self::print::{latex, plain};
use crate::algorithm::j::{self, Record};
use crate::term::{Clause, Definition, Form, Program, Term, TermKind};
use crate::trace::Trace;
use crate::types::{Assumption, Scheme, Var};
use crate::{Generalize, Result};

#[derive(Clone, Copy)]
enum Rule {
    /// The rule of the term's outermost form.
    Syntax,
    /// That of `fun (type a)`, with the variable that stands for `a` in the premise.
    NewType(Var),
    Gen,
    Spec,
}

/// `A, assumed ⊢ term : scheme`, where `A` is the context of the conclusion below it.
struct Proof<'a> {
    rule: Rule,
    assumed: Vec<Assumption>,
    term: &'a Term,
    scheme: Scheme,
    premises: Vec<Proof<'a>>,
}

/// The proofs of the right sides of a top-level definition, and what later ones may assume.
pub struct Theorem<'a> {
    definition: &'a Definition,
    proofs: Vec<Proof<'a>>,
    defined: Vec<Assumption>,
}

impl Proof<'_> {
    fn rule_name(&self) -> &'static str {
        match (self.rule, &self.term.kind) {
            (Rule::Gen, _) => "GEN",
            (Rule::Spec, _) => "SPEC",
            (_, TermKind::Variable(_) | TermKind::Global(..)) => "VAR",
            (_, TermKind::Function(_)) => "ABS",
            (_, TermKind::Apply(..)) => "COMB",
            (_, TermKind::Let(definition, _)) if definition.is_recursive() => "LETREC",
            (_, TermKind::Let(definition, _)) if definition.keyword == "match" => "MATCH",
            (_, TermKind::Let(..)) => "LET",
            (_, TermKind::NewType(..)) => "NEWTYPE",
            (_, TermKind::Form(form, ..)) => match form {
                Form::Constant(_) | Form::Range(..) => "CONST",
                Form::Tuple => "TUPLE",
                Form::Construct { .. } => "CONSTR",
                Form::List { .. } => "LIST",
                Form::Record { .. } => "RECORD",
                Form::Field(_) => "FIELD",
                Form::If => "COND",
                Form::When => "WHEN",
                Form::Sequence => "SEQ",
                Form::Annotation => "ANNOT",
                Form::Assert => "ASSERT",
                Form::Effect(name) => name,
            },
        }
    }
}

/// The checked derivations of a program.
pub fn derive(program: &Program, rule: Generalize) -> Result<Vec<Theorem<'_>>> {
    let theorems = write(program, rule)?;
    check::theorems(&theorems, rule).map_err(|fault| {
        Diagnostic::error(Span::NONE, format!("the derivation is wrong: {fault}"))
            .with_note("this is a compiler bug")
    })?;
    Ok(theorems)
}

fn write(program: &Program, rule: Generalize) -> Result<Vec<Theorem<'_>>> {
    let (defined, record) = j::infer(program, rule, &mut Trace::default())?;
    let mut writer = Writer { record, context: Vec::new() };
    let mut theorems = Vec::new();
    for (definition, defined) in program.definitions().zip(defined) {
        let proofs = definition
            .clauses
            .iter()
            .map(|clause| writer.clause(definition, clause))
            .collect::<Result<_>>()?;
        writer.context.extend(defined.clone());
        theorems.push(Theorem { definition, proofs, defined });
    }
    Ok(theorems)
}

struct Writer {
    record: Record,
    context: Vec<Assumption>,
}

/// One more step below `proof`, about the same term.
fn conclude(rule: Rule, scheme: Scheme, mut proof: Proof) -> Proof {
    Proof {
        rule,
        assumed: std::mem::take(&mut proof.assumed),
        term: proof.term,
        scheme,
        premises: vec![proof],
    }
}

impl Writer {
    /// The variables of a recursive definition are in the context of its right sides, so there it is
    /// the rule LETREC that generalises them, and not GEN.
    fn clause<'a>(&mut self, definition: &Definition, clause: &'a Clause) -> Result<Proof<'a>> {
        let proof = self.prove(&clause.term)?;
        let mut generic = self.record.generic[&clause.term.id].clone();
        if definition.is_recursive() {
            generic.retain(|var| {
                clause.declared.is_some()
                    && !proof.assumed.iter().any(|(_, own)| own.free_vars().contains(var))
            });
        }
        let scheme = Scheme::over(&generic, proof.scheme.body.clone());
        Ok(if scheme.vars.is_empty() { proof } else { conclude(Rule::Gen, scheme, proof) })
    }

    fn prove<'a>(&mut self, term: &'a Term) -> Result<Proof<'a>> {
        let known = self.context.len();
        for (name, scheme) in self.record.assumed.get(&term.id).into_iter().flatten() {
            self.context.push((*name, self.record.resolve(scheme, term.span)?));
        }
        let own = self.record.resolve(&self.record.types[&term.id].clone().into(), term.span)?;
        let (mut rule, mut general, mut premises) = (Rule::Syntax, None, Vec::new());
        let parts: Vec<&Term> = match &term.kind {
            TermKind::Variable(name) => {
                general =
                    self.context.iter().rfind(|(bound, _)| bound == name).map(|(_, scheme)| scheme.clone());
                Vec::new()
            }
            TermKind::Global(_, scheme) => {
                general = Some(scheme.clone());
                Vec::new()
            }
            TermKind::Function(cases) => cases.iter().map(|(_, body)| body).collect(),
            TermKind::Apply(function, argument) => vec![function, argument],
            TermKind::Let(definition, bodies) => {
                premises = definition
                    .clauses
                    .iter()
                    .map(|clause| self.clause(definition, clause))
                    .collect::<Result<_>>()?;
                bodies.iter().collect()
            }
            TermKind::NewType(_, body) => {
                rule = Rule::NewType(self.record.rigid[&body.id]);
                vec![body]
            }
            TermKind::Form(_, _, parts) => parts.iter().collect(),
        };
        for part in parts {
            premises.push(self.prove(part)?);
        }
        let assumed = self.context.split_off(known);
        Ok(match general.filter(|scheme| !scheme.vars.is_empty()) {
            Some(scheme) => conclude(Rule::Spec, own, Proof { rule, assumed, term, scheme, premises }),
            None => Proof { rule, assumed, term, scheme: own, premises },
        })
    }
}
