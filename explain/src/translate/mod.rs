//! From the syntax tree to the core language, with every name resolved.

mod data;
mod expr;
mod library;
mod pattern;

use mlcc_frontend::ast::{self, StructureItemKind, TypeKind, ValueConstraint};
use mlcc_frontend::{Diagnostic, Severity, SourceMap, Span, Symbol};
use mlcc_typeck::session::Session;

use self::library::Library;
use crate::term::{
    Clause, Definition, Form, Item, Pattern, PatternKind, Program, RESULT, Shape, Term, TermKind,
};
use crate::trace::clip;
use crate::types::{Scheme, Type, Var};
use crate::{Result, Subject};

/// How much of a term's source is shown.
const TEXT_WIDTH: usize = 44;

pub fn unsupported(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error(span, format!("explaining {what} is not supported"))
        .with_note("`mlcc explain` covers the core of the language; `mlcc infer` covers all of it")
}

pub struct Translator<'a> {
    library: Library<'a>,
    pub sources: &'a SourceMap,
    /// The values in scope that are not the library's.
    locals: Vec<Symbol>,
    /// The `'a`s of the current top-level definition.
    named: Vec<(Symbol, Var)>,
    /// The `'a`s of a `'a. t` being read.
    quantified: Vec<(Symbol, Var)>,
    /// The `(type a)`s in scope.
    abstract_types: Vec<(Symbol, Var)>,
    terms: usize,
}

impl<'a> Translator<'a> {
    pub fn new(session: &'a mut Session, sources: &'a SourceMap) -> Result<Translator<'a>> {
        if session.scope().is_err() {
            return Err(first_error(session));
        }
        let [named, quantified, abstract_types] = Default::default();
        Ok(Translator {
            library: Library::new(session),
            sources,
            locals: Vec::new(),
            named,
            quantified,
            abstract_types,
            terms: 0,
        })
    }

    pub fn program(&mut self, subject: Subject) -> Result<Program> {
        self.locals.clear();
        let items = match subject {
            Subject::Expression(expr) => {
                vec![self.evaluation(expr, PatternKind::Variable(Symbol::intern(RESULT)), RESULT)?]
            }
            Subject::File(items) => {
                items.iter().filter_map(|item| self.item(item).transpose()).collect::<Result<_>>()?
            }
        };
        Ok(Program {
            items,
            is_expression: matches!(subject, Subject::Expression(_)),
            supply: self.library.supply.clone(),
        })
    }

    fn item(&mut self, item: &ast::StructureItem) -> Result<Option<Item>> {
        Ok(Some(match &item.kind {
            StructureItemKind::Eval(expr, _) => self.evaluation(expr, PatternKind::Any, "_")?,
            StructureItemKind::Value { recursive, bindings } => {
                let definition = self.definition(*recursive, bindings)?;
                self.top_level(definition)
            }
            StructureItemKind::Type { .. } | StructureItemKind::Exception(_) => {
                let session = &mut *self.library.session;
                let phrase = session.phrase(std::slice::from_ref(item)).map_err(|_| first_error(session))?;
                let texts: Vec<String> =
                    session.items_text(&phrase.items).into_iter().map(|(_, text)| text).collect();
                Item::Declaration(texts.join("\n"))
            }
            StructureItemKind::Attribute(_) => return Ok(None),
            StructureItemKind::Class(_) | StructureItemKind::ClassType(_) => {
                return Err(unsupported(item.span, "classes"));
            }
            StructureItemKind::Primitive(_) => return Err(unsupported(item.span, "externals")),
            StructureItemKind::TypeExtension(_) | StructureItemKind::Extension(..) => {
                return Err(unsupported(item.span, "extensions"));
            }
            _ => return Err(unsupported(item.span, "modules")),
        }))
    }

    fn evaluation(&mut self, expr: &ast::Expr, kind: PatternKind, text: &str) -> Result<Item> {
        let patterns = vec![Pattern { kind, span: expr.span, text: text.to_owned() }];
        let clauses = vec![Clause { patterns, declared: None, term: self.expr(expr)? }];
        Ok(self.top_level(Definition { keyword: "let", variables: Vec::new(), clauses }))
    }

    fn top_level(&mut self, mut definition: Definition) -> Item {
        definition.variables.extend(self.named.drain(..).map(|(_, var)| var));
        Item::Definition(definition)
    }

    fn text(&self, span: Span) -> String {
        let bytes = &self.sources.file(span.file).text()[span.range()];
        clip(&String::from_utf8_lossy(&bytes[..bytes.len().min(20 * TEXT_WIDTH)]), TEXT_WIDTH)
    }

    fn term(&mut self, kind: TermKind, span: Span, text: &str) -> Term {
        self.terms += 1;
        Term { kind, id: self.terms, span, text: clip(text, TEXT_WIDTH) }
    }

    /// Leaves the names that it defines in scope.
    fn definition(&mut self, recursive: bool, bindings: &[ast::ValueBinding]) -> Result<Definition> {
        let patterns: Vec<Pattern> =
            bindings.iter().map(|binding| self.pattern(&binding.pattern)).collect::<Result<_>>()?;
        let names = pattern::distinct_names(&patterns)?;
        if recursive {
            self.locals.extend(&names);
        }
        let mut definition = Definition {
            keyword: if recursive { "let rec" } else { "let" },
            variables: Vec::new(),
            clauses: Vec::new(),
        };
        for (binding, pattern) in bindings.iter().zip(patterns) {
            let clause = self.clause(binding, pattern, &mut definition.variables)?;
            if recursive && !(pattern::is_name(&clause.patterns[0]) && is_constructive(&clause.term, false)) {
                return Err(unsupported(
                    binding.span,
                    "a `let rec` that does not name a function or plain data",
                ));
            }
            definition.clauses.push(clause);
        }
        if !recursive {
            self.locals.extend(names);
        }
        Ok(definition)
    }

    fn clause(
        &mut self,
        binding: &ast::ValueBinding,
        pattern: Pattern,
        holes: &mut Vec<Var>,
    ) -> Result<Clause> {
        let (declared, term) = match binding.constraint.as_deref() {
            None => (None, self.expr(&binding.expr)?),
            Some(ValueConstraint::Coerce { to, .. }) => return Err(unsupported(to.span, "coercions")),
            Some(ValueConstraint::Type {
                ty: ast::Type { kind: TypeKind::Poly(names, body), .. }, ..
            }) => {
                self.quantified = self.variables_for(names);
                let body = self.ty(body, holes)?;
                let vars = self.quantified.drain(..).map(|(_, var)| var).collect::<Vec<_>>();
                (Some(Scheme::over(&vars, body)), self.expr(&binding.expr)?)
            }
            Some(ValueConstraint::Type { abstract_types, ty }) => {
                let known = self.abstract_types.len();
                let quantified = self.variables_for(abstract_types);
                self.abstract_types.extend(&quantified);
                let vars: Vec<Var> = quantified.into_iter().map(|(_, var)| var).collect();
                let declared = Scheme::over(&vars, self.ty(ty, holes)?);
                self.abstract_types.truncate(known);
                let term = self.abstracting(abstract_types, binding.expr.span, |this| {
                    let term = this.expr(&binding.expr)?;
                    if abstract_types.is_empty() { Ok(term) } else { this.annotated(term, ty) }
                })?;
                (Some(declared), term)
            }
        };
        Ok(Clause { patterns: vec![pattern], declared, term })
    }

    fn variables_for(&mut self, names: &[ast::Name]) -> Vec<(Symbol, Var)> {
        names.iter().map(|name| (name.value, self.library.supply.var())).collect()
    }

    /// `fun (type names) -> body`
    fn abstracting(
        &mut self,
        names: &[ast::Name],
        span: Span,
        body: impl FnOnce(&mut Self) -> Result<Term>,
    ) -> Result<Term> {
        let (known, variables) = (self.abstract_types.len(), self.variables_for(names));
        self.abstract_types.extend(&variables);
        let mut term = body(self)?;
        self.abstract_types.truncate(known);
        for (name, var) in variables.into_iter().rev() {
            let text = format!("fun (type {name}) -> {}", term.text);
            term = self.term(TermKind::NewType(var, Box::new(term)), span, &text);
        }
        Ok(term)
    }

    fn annotation(&mut self, ty: &ast::Type) -> Result<Shape> {
        let mut vars = Vec::new();
        let result = self.ty(ty, &mut vars)?;
        Ok(Shape { vars, parts: vec![result.clone()], result })
    }

    fn annotated(&mut self, term: Term, ty: &ast::Type) -> Result<Term> {
        let (shape, span, text) =
            (self.annotation(ty)?, term.span, format!("({} : {})", term.text, self.text(ty.span)));
        Ok(self.term(TermKind::Form(Form::Annotation, shape, vec![term]), span, &text))
    }

    /// Each `_` is a new variable, which is added to `holes`.
    fn ty(&mut self, ty: &ast::Type, holes: &mut Vec<Var>) -> Result<Type> {
        let find = |list: &[(Symbol, Var)], name| {
            list.iter().rfind(|(known, _)| *known == name).map(|&(_, var)| var)
        };
        Ok(match &ty.kind {
            TypeKind::Any => {
                let var = self.library.supply.var();
                holes.push(var);
                Type::Var(var)
            }
            &TypeKind::Var(name) => {
                Type::Var(find(&self.quantified, name).or(find(&self.named, name)).unwrap_or_else(|| {
                    let var = self.library.supply.var();
                    self.named.push((name, var));
                    var
                }))
            }
            TypeKind::Arrow(ast::ArgLabel::None, from, to) => {
                Type::arrow(self.ty(from, holes)?, self.ty(to, holes)?)
            }
            TypeKind::Tuple(parts) => {
                Type::builtin("*", parts.iter().map(|part| self.ty(part, holes)).collect::<Result<_>>()?)
            }
            TypeKind::Constr(name, args) => {
                if let ast::LongIdent::Ident(plain) = name.value
                    && let (Some(var), []) = (find(&self.abstract_types, plain), &args[..])
                {
                    return Ok(Type::Var(var));
                }
                let (path, declaration) = self.library.session.type_named(name)?;
                let arity = declaration.params.len();
                let copies = if matches!(args[..], [ast::Type { kind: TypeKind::Any, .. }]) {
                    arity.max(1)
                } else {
                    args.len()
                };
                if copies != arity {
                    let message =
                        format!("the type `{}` takes {arity} argument(s), but is given {copies}", name.value);
                    return Err(Diagnostic::error(ty.span, message));
                }
                let args =
                    args.iter().cycle().take(arity).map(|arg| self.ty(arg, holes)).collect::<Result<_>>()?;
                self.library.apply(&path, args, ty.span)?
            }
            _ => return Err(unsupported(ty.span, "this kind of type")),
        })
    }
}

fn first_error(session: &mut Session) -> Diagnostic {
    let error =
        session.take_diagnostics().into_iter().find(|diagnostic| diagnostic.severity == Severity::Error);
    error.unwrap_or_else(|| Diagnostic::error(Span::NONE, "the library cannot be loaded"))
}

/// Whether a recursive right side surely does not inspect the names being defined.
fn is_constructive(term: &Term, guarded: bool) -> bool {
    match &term.kind {
        TermKind::Function(_) | TermKind::Global(..) => true,
        TermKind::Variable(_) => guarded,
        TermKind::NewType(_, body) => is_constructive(body, guarded),
        TermKind::Form(Form::Annotation, _, parts) => is_constructive(&parts[0], guarded),
        TermKind::Form(Form::Record { given, .. }, _, parts) if given.len() < parts.len() => false,
        TermKind::Form(
            Form::Constant(_)
            | Form::Tuple
            | Form::Construct { .. }
            | Form::List { .. }
            | Form::Record { .. },
            _,
            parts,
        ) => parts.iter().all(|part| is_constructive(part, true)),
        _ => false,
    }
}
