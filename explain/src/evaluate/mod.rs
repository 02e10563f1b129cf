//! Big-step evaluation of pure terms, by value or by name. The two differ in one place: whether
//! [`Evaluator::operand`] evaluates an argument, a field or the right side of a `let`, or delays it.

mod primitive;
mod value;

use std::rc::Rc;

use mlcc_frontend::ast::Constant;
use mlcc_frontend::{Diagnostic, Span, Symbol};

use self::value::{Env, Frame, Value};
use crate::term::{Definition, Form, Pattern, PatternKind, Program, Term, TermKind};
use crate::trace::{Trace, clip};
use crate::translate::Translator;
use crate::{Result, Strategy, Subject};

const STEP_LIMIT: usize = 1_000_000;
/// Of nested judgements, each of which takes some of the stack.
const DEPTH_LIMIT: usize = 20_000;
const SHOWN_STEPS: usize = 200;
/// How many nodes of the result are printed.
const SHOWN_NODES: usize = 10_000;

/// One judgement `term ⇓ value`. It has no value if evaluation stopped inside it.
struct Step<'a> {
    depth: usize,
    term: &'a Term,
    value: Option<String>,
}

struct Evaluator<'a> {
    strategy: Strategy,
    prelude: Env<'a>,
    /// The whole term; steps outside its file are the prelude's, and are not shown.
    whole: Span,
    shown: Vec<Step<'a>>,
    hidden: usize,
    steps: usize,
    depth: usize,
    shown_depth: usize,
}

/// Writes the steps of the program's expression to `text`, and gives its value.
pub fn run(
    program: &Program,
    translator: &mut Translator,
    strategy: Strategy,
    text: &mut String,
) -> Result<String> {
    let file = translator.sources.add("<prelude>", include_bytes!("prelude.ml").as_slice());
    let prelude =
        translator.program(Subject::File(&mlcc_frontend::parse_implementation(translator.sources, file)?))?;
    let Some(definition) = program.definitions().last() else { return Ok("()".to_owned()) };
    let term = &definition.clauses[0].term;
    let mut evaluator = Evaluator {
        strategy,
        prelude: Env::default(),
        whole: term.span,
        shown: Vec::new(),
        hidden: 0,
        steps: 0,
        depth: 0,
        shown_depth: 0,
    };
    for definition in prelude.definitions() {
        evaluator.prelude = evaluator.define(definition, &evaluator.prelude.clone())?;
    }
    let value = evaluator.eval(term, &Env::default()).and_then(|value| evaluator.force_deeply(value));
    let mut trace = Trace::default();
    for Step { depth, term, value } in &evaluator.shown {
        trace.depth = *depth;
        trace.step(|_| format!("{} ⇓ {}", term.text, value.as_deref().unwrap_or("?")));
    }
    text.push_str(&trace.text);
    if evaluator.hidden > 0 {
        text.push_str(&format!("… and {} more steps\n", evaluator.hidden));
    }
    if evaluator.is_exhausted() {
        text.push_str("evaluation reached the step limit\n");
    }
    Ok(value?.show(SHOWN_NODES))
}

impl<'a> Evaluator<'a> {
    fn is_exhausted(&self) -> bool {
        self.steps > STEP_LIMIT || self.depth > DEPTH_LIMIT
    }

    /// Counts a step that is nested in the current one.
    fn descend(&mut self) -> Result<()> {
        self.steps += 1;
        self.depth += 1;
        if self.is_exhausted() {
            let limit = format!(
                "the limit is {STEP_LIMIT} steps, nested at most {DEPTH_LIMIT} deep; the term may have no value"
            );
            return Err(Diagnostic::error(self.whole, "evaluation reached the step limit").with_note(limit));
        }
        Ok(())
    }

    fn place(&self, span: Span) -> Span {
        if span.file == self.whole.file { span } else { self.whole }
    }

    fn raises(&self, span: Span, exception: &str) -> Diagnostic {
        Diagnostic::error(self.place(span), format!("evaluating this raises `{exception}`"))
    }

    fn impure(&self, term: &Term) -> Diagnostic {
        Diagnostic::error(self.place(term.span), format!("evaluating `{}` is not supported", term.text))
            .with_note(
                "`--evaluate` covers pure terms, with arithmetic, comparison and the common list functions",
            )
    }

    /// The value of a term, whose fields may still be delayed.
    fn eval(&mut self, term: &'a Term, env: &Env<'a>) -> Result<Value<'a>> {
        self.descend()?;
        let is_own = term.span.file == self.whole.file && !matches!(term.kind, TermKind::Global(..));
        let slot = (is_own && self.shown.len() < SHOWN_STEPS).then_some(self.shown.len());
        self.hidden += usize::from(is_own && slot.is_none());
        self.shown.extend(slot.map(|_| Step { depth: self.shown_depth, term, value: None }));
        self.shown_depth += usize::from(is_own);
        let value = self.by_cases(term, env)?;
        self.shown_depth -= usize::from(is_own);
        self.depth -= 1;
        if let Some(slot) = slot {
            self.shown[slot].value = Some(clip(&value.show(20), 60));
        }
        Ok(value)
    }

    fn operand(&mut self, term: &'a Term, env: &Env<'a>) -> Result<Value<'a>> {
        match self.strategy {
            Strategy::ByValue => self.eval(term, env),
            Strategy::ByName => Ok(Value::Delayed(term, env.clone())),
        }
    }

    fn force(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        if let Value::Delayed(term, env) = value { self.eval(term, &env) } else { Ok(value) }
    }

    fn force_deeply(&mut self, value: Value<'a>) -> Result<Value<'a>> {
        self.descend()?;
        let value = match self.force(value)? {
            Value::Data(form, fields) => Value::Data(
                form,
                fields.iter().map(|field| self.force_deeply(field.clone())).collect::<Result<_>>()?,
            ),
            value => value,
        };
        self.depth -= 1;
        Ok(value)
    }

    fn holds(&mut self, test: &'a Term, env: &Env<'a>) -> Result<bool> {
        Ok(self.eval(test, env)?.fields_of("true").is_some())
    }

    fn by_cases(&mut self, term: &'a Term, env: &Env<'a>) -> Result<Value<'a>> {
        match &term.kind {
            TermKind::Variable(name) => self.force(env.find(*name).expect("translation resolves every name")),
            TermKind::Global(name, _) if primitive::arity(name).is_some() => {
                self.call(name, Vec::new(), term.span)
            }
            TermKind::Global(name, _) => {
                let own = if name.starts_with(char::is_uppercase) {
                    name.to_lowercase().replace('.', "_")
                } else {
                    name.clone()
                };
                self.force(self.prelude.find(Symbol::intern(&own)).ok_or_else(|| self.impure(term))?)
            }
            TermKind::Function(cases) => Ok(Value::Closure(cases, env.clone())),
            TermKind::Apply(function, argument) => self.apply(function, argument, env, term.span),
            TermKind::Let(definition, bodies) if definition.keyword == "match" => {
                let clause = &definition.clauses[0];
                let subject = self.operand(&clause.term, env)?;
                self.select(clause.patterns.iter().zip(bodies), subject, env, term.span)
            }
            TermKind::Let(definition, bodies) => {
                self.define(definition, env).and_then(|env| self.eval(&bodies[0], &env))
            }
            TermKind::NewType(_, body) => self.eval(body, env),
            TermKind::Form(form, _, parts) => self.form(term, form, parts, env),
        }
    }

    fn apply(
        &mut self,
        function: &'a Term,
        argument: &'a Term,
        env: &Env<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        if let TermKind::Apply(operator, left) = &function.kind
            && let TermKind::Global(name, _) = &operator.kind
            && (name == "&&" || name == "||")
        {
            return if self.holds(left, env)? == (name == "&&") {
                self.eval(argument, env)
            } else {
                Ok(Value::bool(name == "||"))
            };
        }
        let (function, argument) = (self.eval(function, env)?, self.operand(argument, env)?);
        match function {
            Value::Closure(cases, env) => {
                self.select(cases.iter().map(|(pattern, body)| (pattern, body)), argument, &env, span)
            }
            Value::Primitive(name, arguments) => self.call(name, [arguments, vec![argument]].concat(), span),
            _ => unreachable!("the term is well typed and pure"),
        }
    }

    fn call(&mut self, name: &'a str, arguments: Vec<Value<'a>>, span: Span) -> Result<Value<'a>> {
        if Some(arguments.len()) < primitive::arity(name) {
            return Ok(Value::Primitive(name, arguments));
        }
        let arguments: Vec<_> =
            arguments.into_iter().map(|argument| self.force_deeply(argument)).collect::<Result<_>>()?;
        primitive::apply(name, &arguments).map_err(|exception| self.raises(span, &exception))
    }

    fn define(&mut self, definition: &'a Definition, env: &Env<'a>) -> Result<Env<'a>> {
        if definition.is_recursive() {
            return Ok(env.with(Frame::Recursive(definition)));
        }
        let mut inner = env.clone();
        for clause in &definition.clauses {
            let mut value = self.operand(&clause.term, env)?;
            if !self.matches(&clause.patterns[0], &mut value, &mut inner)? {
                return Err(self.raises(clause.patterns[0].span, "Match_failure"));
            }
        }
        Ok(inner)
    }

    /// Evaluates the first case that accepts `subject`.
    fn select(
        &mut self,
        cases: impl Iterator<Item = (&'a Pattern, &'a Term)>,
        mut subject: Value<'a>,
        env: &Env<'a>,
        span: Span,
    ) -> Result<Value<'a>> {
        for (pattern, body) in cases {
            let mut env = env.clone();
            if self.matches(pattern, &mut subject, &mut env)? {
                match &body.kind {
                    TermKind::Form(Form::When, _, parts) if self.holds(&parts[0], &env)? => {
                        return self.eval(&parts[1], &env);
                    }
                    TermKind::Form(Form::When, ..) => {}
                    _ => return self.eval(body, &env),
                }
            }
        }
        Err(self.raises(span, "Match_failure"))
    }

    /// Forces as much of `value` as the pattern looks at, and adds the pattern's names to `env`.
    fn matches(&mut self, pattern: &Pattern, value: &mut Value<'a>, env: &mut Env<'a>) -> Result<bool> {
        let (form, parts) = match &pattern.kind {
            PatternKind::Any => return Ok(true),
            PatternKind::Variable(name) | PatternKind::Alias(_, name) => {
                *env = env.with(Frame::Name(*name, value.clone()));
                return if let PatternKind::Alias(inner, _) = &pattern.kind {
                    self.matches(inner, value, env)
                } else {
                    Ok(true)
                };
            }
            PatternKind::Or(sides) => {
                return sides
                    .iter()
                    .try_fold(false, |found, side| Ok(found || self.matches(side, value, env)?));
            }
            PatternKind::Form(Form::Annotation, _, parts) => return self.matches(&parts[0], value, env),
            PatternKind::Form(form, _, parts) => (form, parts),
        };
        *value = self.force(value.clone())?;
        let fields: Vec<Value> = match (form, &*value) {
            (Form::Constant(wanted), Value::Constant(found)) => return Ok(wanted == found),
            (Form::Range(low, high), Value::Constant(Constant::Char(c))) => return Ok(low <= c && c <= high),
            (Form::List { has_tail }, _) => return self.matches_list(parts, *has_tail, value.clone(), env),
            (Form::Construct { name, .. }, _) if value.fields_of(name.as_str()).is_none() => {
                return Ok(false);
            }
            (Form::Record { given, .. }, Value::Data(_, fields)) => {
                given.iter().map(|&index| fields[index].clone()).collect()
            }
            (_, Value::Data(_, fields)) => fields.to_vec(),
            _ => unreachable!("the term is well typed and pure"),
        };
        parts
            .iter()
            .zip(fields)
            .try_fold(true, |all, (part, mut field)| Ok(all && self.matches(part, &mut field, env)?))
    }

    fn matches_list(
        &mut self,
        parts: &[Pattern],
        has_tail: bool,
        mut rest: Value<'a>,
        env: &mut Env<'a>,
    ) -> Result<bool> {
        let (items, tail) = parts.split_at(parts.len() - usize::from(has_tail));
        for item in items {
            let cell = self.force(rest)?;
            let Some([head, next]) = cell.fields_of("::") else { return Ok(false) };
            if !self.matches(item, &mut head.clone(), env)? {
                return Ok(false);
            }
            rest = next.clone();
        }
        match tail {
            [tail] => self.matches(tail, &mut rest, env),
            _ => Ok(self.force(rest)?.fields_of("[]").is_some()),
        }
    }

    fn form(&mut self, term: &'a Term, form: &Form, parts: &'a [Term], env: &Env<'a>) -> Result<Value<'a>> {
        let unit = || Value::construct("()", 0, Vec::new());
        match form {
            Form::Constant(constant) => Ok(Value::Constant(constant.clone())),
            Form::If if self.holds(&parts[0], env)? => self.eval(&parts[1], env),
            Form::If => parts.get(2).map_or(Ok(unit()), |otherwise| self.eval(otherwise, env)),
            Form::Sequence | Form::Annotation => {
                parts.iter().try_fold(unit(), |_, part| self.eval(part, env))
            }
            Form::Assert if self.holds(&parts[0], env)? => Ok(unit()),
            Form::Assert => Err(self.raises(term.span, "Assert_failure")),
            Form::Field(index) => {
                self.eval(&parts[0], env).and_then(|record| self.force(fields(&record)[*index].clone()))
            }
            Form::Effect(_) | Form::When | Form::Range(..) => Err(self.impure(term)),
            Form::Tuple | Form::Construct { .. } | Form::List { .. } | Form::Record { .. } => {
                let mut values: Vec<Value> =
                    parts.iter().map(|part| self.operand(part, env)).collect::<Result<_>>()?;
                match form {
                    Form::List { has_tail } => {
                        let tail = values
                            .pop_if(|_| *has_tail)
                            .unwrap_or_else(|| Value::construct("[]", 0, Vec::new()));
                        return Ok(values
                            .into_iter()
                            .rfold(tail, |tail, head| Value::construct("::", 1, vec![head, tail])));
                    }
                    Form::Record { given, .. } => {
                        let mut all = match values.get(given.len()) {
                            Some(base) => fields(&self.force(base.clone())?).to_vec(),
                            None => values.clone(),
                        };
                        given.iter().zip(values).for_each(|(&index, value)| all[index] = value);
                        values = all;
                    }
                    _ => {}
                }
                Ok(Value::Data(Rc::new(form.clone()), values.into()))
            }
        }
    }
}

fn fields<'v, 'a>(record: &'v Value<'a>) -> &'v [Value<'a>] {
    if let Value::Data(_, fields) = record { fields } else { unreachable!("the term is well typed and pure") }
}
