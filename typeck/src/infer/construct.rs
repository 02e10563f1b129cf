//! Building values of variant types: constructors, lists, tags and format strings.

use std::rc::Rc;

use mlcc_frontend::ast::{self, ExprKind as Syntax};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::Subject;
use super::local::{lambda, variable};
use super::pattern_data::builtin_name;
use crate::checker::{Checked, Checker};
use crate::format::{self, Term};
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::signature::Constructor;
use crate::tree::{Constant, ConstructorUse, Expr, ExprKind};
use crate::types::{Args, Cause, Copies, Label, Row, RowTag, Type, TypeId};

const FORMAT_UNIT: &str = "CamlinternalFormatBasics";

pub(super) fn arity_error(constructor: &Constructor, given: usize, span: Span) -> Diagnostic {
    let (name, arity) = (constructor.name, constructor.args.len());
    let plural = if arity == 1 { "" } else { "s" };
    Diagnostic::error(
        span,
        format!("the constructor `{name}` takes {arity} argument{plural}, but is given {given}"),
    )
}

/// The `fun` that does what a constructor would as a function.
fn function_hint(name: &ast::LongName, arity: usize) -> String {
    let names: Vec<String> =
        (1..=arity).map(|n| if arity == 1 { "x".to_string() } else { format!("x{n}") }).collect();
    let args = if arity == 1 { names.join("") } else { format!("({})", names.join(", ")) };
    let function = format!("fun {} -> {} {args}", names.join(" "), name.value);
    format!("a constructor is not a function: write `({function})`, or pass `--constructor-functions`")
}

/// A list as `( :: ) (head, rest)`, for a constructor whose one argument is a pair.
fn cons_of_pair(items: &[ast::Expr], tail: Option<&ast::Expr>, span: Span) -> ast::Expr {
    let node = |kind| ast::Expr { kind, span, attributes: Vec::new() };
    let rest = match (&items[1..], tail.cloned()) {
        ([], tail) => tail.unwrap_or_else(|| node(Syntax::Construct(builtin_name("[]", span), None))),
        (items, tail) => node(Syntax::List { items: items.to_vec(), tail: tail.map(Box::new) }),
    };
    let pair = node(Syntax::Tuple(vec![items[0].clone(), rest]));
    node(Syntax::Construct(builtin_name("::", span), Some(Box::new(pair))))
}

impl Checker {
    pub(super) fn instantiate_constructor(
        &mut self,
        constructor: &Rc<Constructor>,
        mut copies: Copies,
    ) -> (ConstructorUse, Args, TypeId) {
        let result = self.instance_with(constructor.result, &mut copies);
        let args = constructor.args.iter().map(|&ty| self.instance_with(ty, &mut copies)).collect();
        let variables = constructor.variables.iter().filter(|_| constructor.gadt);
        let instantiation = variables.map(|&ty| self.instance_with(ty, &mut copies)).collect();
        (ConstructorUse { constructor: constructor.clone(), instantiation }, args, result)
    }

    /// A use of a constructor that gives the expected type: its argument types and its result.
    fn fit_constructor(
        &mut self,
        constructor: &Rc<Constructor>,
        span: Span,
        expected: TypeId,
    ) -> Checked<Option<(ConstructorUse, Args, TypeId)>> {
        if constructor.private {
            let message = format!(
                "`{}` belongs to a private type, whose values cannot be built here",
                constructor.name
            );
            return Err(Diagnostic::error(span, message));
        }
        let instantiate = |c: &mut Checker| {
            c.caused_by(span, Cause::Use(constructor.name), |c| {
                c.instantiate_constructor(constructor, Copies::default())
            })
        };
        let fits = |c: &mut Checker, result| {
            let (result, expected) = (c.instance(result), c.instance(expected));
            c.unify(result, expected).is_ok()
        };
        if !self.env.has_equations() {
            let (used, args, result) = instantiate(self);
            return Ok(fits(self, result).then_some((used, args, result)));
        }
        let (fit, (used, args, result)) = self.deeper(|c| {
            let parts = c.deeper(instantiate);
            c.generalize_structure(parts.2);
            (fits(c, parts.2), parts)
        });
        args.iter().chain([&result]).for_each(|&ty| self.generalize_structure(ty));
        Ok(fit.then(|| (used, args, self.instance(result))))
    }

    pub(super) fn construct(
        &mut self,
        expr: &ast::Expr,
        name: &ast::LongName,
        argument: Option<&ast::Expr>,
        expected: TypeId,
    ) -> Checked<Expr> {
        let span = expr.span;
        let constructor = self.choose_constructor(name, expected)?;
        let arity = constructor.args.len();
        let written: Vec<&ast::Expr> = match argument {
            Some(ast::Expr { kind: Syntax::Tuple(items), .. }) if arity > 1 => items.iter().collect(),
            _ => argument.into_iter().collect(),
        };
        if written.len() != arity {
            let curried = written.len() < arity.min(2) && constructor.inline.is_none();
            if curried && self.options.constructor_functions {
                return self.constructor_function(name, &written, span, expected);
            }
            let mut error = arity_error(&constructor, written.len(), span);
            error.help.extend(curried.then(|| function_hint(name, arity)));
            return Err(error);
        }
        let Some((used, params, ty)) = self.fit_constructor(&constructor, span, expected)? else {
            return self.misfit(expr, expected);
        };
        let args = match constructor.inline {
            Some(_) => vec![self.inline_record(written[0], params[0])?],
            None => written.into_iter().zip(params).map(|(arg, param)| self.argument(arg, param)).collect(),
        };
        Ok(Expr { kind: ExprKind::Construct(used, args), ty, span })
    }

    /// `C a b`, which is a call only when constructors are functions.
    pub(super) fn constructor_application(
        &mut self,
        function: &ast::Expr,
        args: &[(Label, ast::Expr)],
        span: Span,
        expected: TypeId,
    ) -> Option<Checked<Expr>> {
        let Syntax::Construct(name, first) = &function.kind else { return None };
        let constructor = self.choose_constructor(name, expected).ok()?;
        let arity = constructor.args.len();
        let written: Vec<&ast::Expr> =
            first.as_deref().into_iter().chain(args.iter().map(|arg| &arg.1)).collect();
        if written.len() > arity
            || constructor.inline.is_some()
            || args.iter().any(|arg| arg.0 != Label::None)
        {
            return None;
        }
        Some(match self.options.constructor_functions {
            true => self.constructor_function(name, &written, span, expected),
            false => Err(arity_error(&constructor, 1, span).with_help(function_hint(name, arity))),
        })
    }

    /// A constructor with its first arguments, as a function of the others.
    fn constructor_function(
        &mut self,
        name: &ast::LongName,
        written: &[&ast::Expr],
        span: Span,
        expected: TypeId,
    ) -> Checked<Expr> {
        let mut result = expected;
        while let Type::Arrow(_, _, rest, _) = self.head(result)
            && !self.occurs_in(result, rest)
        {
            result = rest;
        }
        let (constructor, unknown) = (self.choose_constructor(name, result)?, self.new_var());
        let fitted = self
            .fit_constructor(&constructor, span, unknown)?
            .filter(|fitted| written.len() <= fitted.1.len());
        let (used, params, result) = fitted.ok_or_else(|| arity_error(&constructor, written.len(), span))?;
        let params: Args = params.iter().map(|&param| self.instance(param)).collect();
        let given: Vec<Expr> =
            written.iter().zip(&params).map(|(arg, &param)| self.argument(arg, param)).collect();
        let later: Vec<_> = params[given.len()..].iter().map(|&ty| (Ident::new("x".into()), ty)).collect();
        let typed = self.all_let_bound(given, Vec::new(), |c, mut args| {
            args.extend(later.iter().map(|&(ident, ty)| variable(ident, ty, span)));
            let body = Expr { kind: ExprKind::Construct(used, args), ty: result, span };
            let ty = later.iter().rev().fold(result, |ty, param| c.arrow(param.1, ty));
            if later.is_empty() { body } else { lambda(&later, body, ty) }
        });
        Ok(self.conform(Expr { span, ..typed }, expected, Subject::Expression))
    }

    pub(super) fn list(
        &mut self,
        expr: &ast::Expr,
        items: &[ast::Expr],
        tail: Option<&ast::Expr>,
        mut expected: TypeId,
    ) -> Checked<Expr> {
        let span = expr.span;
        let mut cells = Vec::new();
        let mut spelt = None;
        for (index, item) in items.iter().enumerate() {
            let cons = self.choose_constructor(&builtin_name("::", span), expected)?;
            if cons.args.len() == 1 {
                spelt = Some(cons_of_pair(&items[index..], tail, span));
                break;
            }
            if cons.args.len() != 2 {
                return Err(arity_error(&cons, 2, span));
            }
            let (used, params, ty) = match self.fit_constructor(&cons, span, expected)? {
                Some(fitted) => fitted,
                None if cells.is_empty() => return self.misfit(expr, expected),
                None => {
                    let message = format!(
                        "the list does not have the expected type `{}` from here on",
                        self.show_type(expected)
                    );
                    return Err(Diagnostic::error(item.span, message));
                }
            };
            if cells.is_empty() && tail.is_none() && Predef::of(&cons.type_path) == Some(Predef::List) {
                let items = items.iter().map(|item| self.argument(item, params[0])).collect();
                return Ok(Expr { kind: ExprKind::List(items), ty, span });
            }
            cells.push((used, self.argument(item, params[0]), ty));
            expected = params[1];
        }
        let last = match spelt.as_ref().or(tail) {
            Some(tail) => self.argument(tail, expected),
            None => {
                let kind = Syntax::Construct(builtin_name("[]", span), None);
                self.expect(&ast::Expr { kind, span, attributes: Vec::new() }, expected)
            }
        };
        let link = |rest: Expr, (used, head, ty): (_, Expr, _)| Expr {
            span: head.span.to(span),
            kind: ExprKind::Construct(used, vec![head, rest]),
            ty,
        };
        Ok(Expr { span, ..cells.into_iter().rev().fold(last, link) })
    }

    fn predefined_constructor(&mut self, ty: Predef, name: &str) -> Option<Rc<Constructor>> {
        self.constructors_of(&ty.path())?.iter().find(|constructor| constructor.name == name).cloned()
    }

    pub(super) fn unit_constructor(&mut self) -> ExprKind {
        let used = |constructor| ConstructorUse { constructor, instantiation: Vec::new() };
        let unit = self.predefined_constructor(Predef::Unit, "()");
        unit.map_or(ExprKind::Error, |unit| ExprKind::Construct(used(unit), Vec::new()))
    }

    /// `None` or `Some contents`, of the option type `ty`.
    pub(super) fn option(&mut self, contents: Option<Expr>, ty: TypeId, span: Span) -> Expr {
        let constructor =
            self.predefined_constructor(Predef::Option, if contents.is_some() { "Some" } else { "None" });
        let used = constructor.map(|constructor| ConstructorUse { constructor, instantiation: Vec::new() });
        let kind =
            used.map_or(ExprKind::Error, |used| ExprKind::Construct(used, contents.into_iter().collect()));
        Expr { kind, ty: self.instance(ty), span }
    }

    /// ``[> `name of arg ]``
    pub(super) fn open_variant(&mut self, name: Symbol, arg: Option<TypeId>) -> TypeId {
        let tags = vec![(name, RowTag::Present(arg))];
        let row = Row { tags, more: self.new_var(), closed: false, fixed: None, name: None };
        self.new_type(Type::Variant(Rc::new(row)))
    }

    pub(super) fn variant(
        &mut self,
        name: Symbol,
        argument: Option<&ast::Expr>,
        span: Span,
        expected: TypeId,
    ) -> Expr {
        let known = self.declared_tag(expected, name).or_else(|| {
            let Type::Variant(row) = argument.map(|_| self.head(expected))? else { return None };
            if let RowTag::Present(param) = self.types.find_tag(&row, name) { Some(param) } else { None }
        });
        if let Some(param) = known.filter(|param| param.is_some() == argument.is_some()) {
            let argument = argument.zip(param).map(|(argument, ty)| Box::new(self.argument(argument, ty)));
            return Expr { kind: ExprKind::Variant(name, argument), ty: self.instance(expected), span };
        }
        let argument = argument.map(|argument| Box::new(self.infer(argument)));
        if self.require_tag(expected, name, argument.as_ref().map(|arg| arg.ty)) {
            return Expr { kind: ExprKind::Variant(name, argument), ty: self.instance(expected), span };
        }
        let ty = self.caused_by(span, Cause::Expression, |c| {
            c.open_variant(name, argument.as_ref().map(|arg| arg.ty))
        });
        self.conform(
            Expr { kind: ExprKind::Variant(name, argument), ty, span },
            expected,
            Subject::Expression,
        )
    }

    pub(super) fn is_format(&mut self, ty: TypeId) -> bool {
        matches!(self.peek(|c| c.head(ty)), Type::Constr(Path::Dot(unit, name), _)
            if name == "format6" && unit.head().is_unit() && unit.last() == FORMAT_UNIT)
    }

    pub(super) fn format_literal(&mut self, text: &[u8], span: Span) -> Checked<Expr> {
        let term = format::parse(text).map_err(|message| Diagnostic::error(span, message))?;
        let (unit, ty) = (self.library_path(&[FORMAT_UNIT], span)?, self.new_var());
        let typed = self.caused_by(span, Cause::Expression, |c| c.format_term(&term, &unit, span, ty));
        typed.ok_or_else(|| {
            Diagnostic::error(span, "the conversions of this format string cannot be given a type")
        })
    }

    fn format_term(&mut self, term: &Term, unit: &Path, span: Span, expected: TypeId) -> Option<Expr> {
        let constant = match term {
            Term::Int(value) => Constant::Int(*value),
            Term::Char(value) => Constant::Char(*value),
            Term::String(text) => Constant::String(Rc::from(&text[..])),
            Term::Construct(name, terms) => {
                let constructor = match *name {
                    "None" | "Some" => self.predefined_constructor(Predef::Option, name),
                    "true" | "false" => self.predefined_constructor(Predef::Bool, name),
                    _ => self.find_constructor_in(unit, Symbol::intern(name)),
                }?;
                let (used, params, ty) = self.instantiate_constructor(&constructor, Copies::default());
                // From the leaves up, each unification binds variables to types that are already whole.
                let args =
                    terms.iter().zip(params).map(|(term, param)| self.format_term(term, unit, span, param));
                let kind = ExprKind::Construct(used, args.collect::<Option<_>>()?);
                return self.unify(ty, expected).ok().map(|()| Expr { kind, ty, span });
            }
        };
        Some(Expr { kind: ExprKind::Constant(constant), ty: expected, span })
    }
}
