//! Expressions: the dispatch, names, and control flow.

use mlcc_frontend::ast::{self, ExprKind as Syntax};
use mlcc_frontend::{Diagnostic, Span};

use super::cases::{Arm, Matching};
use super::{Enclosing, Subject, unsupported_extension};
use crate::checker::{Checked, Checker};
use crate::exhaustive::MatchKind;
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::signature::{Tag, Value, ValueKind};
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::{Args, Cause, Type, TypeId};

/// The most nodes that the type of one name may have.
const MAX_TYPE_SIZE: usize = 200_000;

/// The most nodes that the types of a program may have.
const MAX_NODES: usize = 15_000_000;

pub(super) fn type_of_constant(constant: &Constant) -> Predef {
    match constant {
        Constant::Int(_) => Predef::Int,
        Constant::Char(_) => Predef::Char,
        Constant::String(_) => Predef::String,
        Constant::Float(_) => Predef::Float,
        Constant::Int32(_) => Predef::Int32,
        Constant::Int64(_) => Predef::Int64,
        Constant::Native(_) => Predef::Nativeint,
    }
}

fn is_constructor(expr: &Expr, name: &str) -> bool {
    matches!(&expr.kind, ExprKind::Construct(used, _) if used.constructor.name == name)
}

impl Checker {
    pub(crate) fn infer(&mut self, expr: &ast::Expr) -> Expr {
        let expected = self.new_var();
        self.expect(expr, expected)
    }

    pub(crate) fn expect(&mut self, expr: &ast::Expr, expected: TypeId) -> Expr {
        let checked = self.with_attributes(&expr.attributes, |c| c.check(expr, expected));
        self.recover(checked, expr.span)
    }

    pub(crate) fn recover(&mut self, checked: Checked<Expr>, span: Span) -> Expr {
        checked.unwrap_or_else(|error| {
            self.report(error);
            self.error_expr(span)
        })
    }

    /// Unifies an expression's type with the expected one, and reports a mismatch.
    pub(crate) fn conform(&mut self, expr: Expr, expected: TypeId, subject: Subject) -> Expr {
        let expected = self.instance(expected);
        if let Err(mismatch) = self.unify(expr.ty, expected) {
            self.report_mismatch(&expr, subject, &mismatch);
        }
        expr
    }

    /// Checks on its own an expression whose form cannot have the expected type, to report its whole type.
    pub(super) fn misfit(&mut self, expr: &ast::Expr, expected: TypeId) -> Checked<Expr> {
        let (errors, own) = (self.inference.errors, self.new_var());
        let typed = self.check(expr, own)?;
        let typed = self.conform(typed, expected, Subject::Expression);
        if errors == self.inference.errors {
            let message =
                format!("this expression does not have the expected type `{}`", self.show_type(expected));
            return Err(Diagnostic::error(expr.span, message));
        }
        Ok(typed)
    }

    /// The parts of the expected type, if it can have the shape that `shape` makes from `count` parts.
    fn parts(
        &mut self,
        span: Span,
        expected: TypeId,
        count: usize,
        shape: impl FnOnce(Args) -> Type,
    ) -> Option<Args> {
        let parts: Args = (0..count).map(|_| self.generic(Type::Var(None))).collect();
        let shape = self.caused_by(span, Cause::Expression, |c| c.generic(shape(parts.clone())));
        let expected = self.generic_instance(expected);
        self.unify(shape, expected).ok().map(|()| parts)
    }

    pub(super) fn check(&mut self, expr: &ast::Expr, expected: TypeId) -> Checked<Expr> {
        let span = expr.span;
        match &expr.kind {
            Syntax::Ident(name) => {
                self.note_parentheses(name.span, span);
                self.identifier(name, false, expected)
            }
            Syntax::Constant(constant) => self.literal(constant, span, expected),
            Syntax::Let { recursive, bindings, body } => {
                self.let_expression(*recursive, bindings, body, span, expected)
            }
            Syntax::Function(function) => {
                self.within(Enclosing::Function(span), |c| c.function(function, expr, expected))
            }
            Syntax::Apply(function, args) => self.application(function, args, span, expected),
            Syntax::Match(scrutinee, cases) => self.with_handlers(cases, expected, |c, arms| {
                c.match_expression(|c| c.infer(scrutinee), arms, MatchKind::Match, span, expected)
            }),
            Syntax::Try(body, cases) => self
                .with_handlers(cases, expected, |c, arms| Ok(c.try_expression(body, arms, span, expected))),
            Syntax::Tuple(_) | Syntax::Array(_) | Syntax::Lazy(_) => self.container(expr, expected),
            Syntax::Construct(name, argument) => self.construct(expr, name, argument.as_deref(), expected),
            Syntax::List { items, tail } => self.list(expr, items, tail.as_deref(), expected),
            Syntax::Variant(tag, argument) => Ok(self.variant(*tag, argument.as_deref(), span, expected)),
            Syntax::Record { .. } => self.record_operand(expr, false, expected),
            Syntax::Field(record, name) => self.field(record, name, span, expected),
            Syntax::SetField(record, name, value) => self.set_field(record, name, value, span, expected),
            Syntax::If(condition, yes, no) => {
                Ok(self.conditional(condition, yes, no.as_deref(), span, expected))
            }
            Syntax::Sequence(items) => Ok(self.sequence(items, span, expected)),
            Syntax::While(..) | Syntax::For { .. } | Syntax::Assert(_) => self.command(expr, expected),
            Syntax::LetModule(..) | Syntax::LetException(..) | Syntax::Open(..) => {
                self.local_item(expr, expected)
            }
            Syntax::Pack(module) => self.pack_expression(module, span, expected),
            Syntax::LetOperator { bindings, body } => self.let_operator(bindings, body, span, expected),
            Syntax::Poly(..) | Syntax::Unreachable => {
                Err(Diagnostic::error(span, "this is not an expression"))
            }
            _ => {
                let typed = self.synthesize(expr)?;
                Ok(self.conform(typed, expected, Subject::Expression))
            }
        }
    }

    /// The forms that make no use of the expected type.
    fn synthesize(&mut self, expr: &ast::Expr) -> Checked<Expr> {
        let span = expr.span;
        match &expr.kind {
            Syntax::Constraint(inner, ty) => self.abstracted(&[], inner, ty),
            Syntax::Coerce { expr, from, to } => self.coerce_expression(expr, from.as_deref(), to, span),
            Syntax::NewType(name, body) => {
                let (ty, body) = self.with_abstract_type(name, |c| {
                    let body = c.infer(body);
                    Ok((body.ty, body))
                })?;
                Ok(Expr { ty, ..body })
            }
            Syntax::Extension(extension) => self.extension_node(extension, span),
            _ => self.object_expression(expr),
        }
    }

    fn literal(&mut self, constant: &ast::Constant, span: Span, expected: TypeId) -> Checked<Expr> {
        let typed = match constant {
            ast::Constant::String(text) if self.is_format(expected) => self.format_literal(text, span)?,
            _ => {
                let (constant, ty) =
                    self.caused_by(span, Cause::Expression, |c| c.constant(constant, span))?;
                Expr { kind: ExprKind::Constant(constant), ty, span }
            }
        };
        Ok(self.conform(typed, expected, Subject::Expression))
    }

    /// With `inline`, the name may stand for an inline record.
    pub(super) fn identifier(
        &mut self,
        name: &ast::LongName,
        inline: bool,
        expected: TypeId,
    ) -> Checked<Expr> {
        let (path, value) =
            self.lookup_value(&name.value, name.span).map_err(|error| self.hint_unbound(error, name))?;
        let typed = self.use_value(path, &value, name.span)?;
        if !inline && matches!(self.types.get(typed.ty), Type::Constr(path, _) if path.is_inline_record()) {
            return Err(Diagnostic::error(
                name.span,
                format!("`{}` is an inline record, which cannot escape", name.value),
            )
            .with_help("read its fields, or pass it to its constructor"));
        }
        if self.types.is_var(typed.ty) && !self.types.is_var(expected) {
            return Ok(self.first_use(typed, name.value.last(), expected));
        }
        Ok(self.conform(typed, expected, Subject::Expression))
    }

    pub(super) fn use_value(&mut self, path: Path, value: &Value, span: Span) -> Checked<Expr> {
        let mut scheme = value.ty;
        if let Path::Ident(ident) = path {
            self.note_use(ident);
            if ident.stamp() < self.inference.outside_equations {
                scheme = self.types.duplicate(scheme);
            }
        }
        let name = path.last();
        self.check_effort(span)?;
        if self.types.count() > MAX_NODES {
            return Err(
                self.too_large(span, format!("the types of this program have more than {MAX_NODES} parts"))
            );
        }
        let (ty, size) = self.caused_by(span, Cause::Use(name), |c| c.measured_instance(scheme));
        if size > MAX_TYPE_SIZE {
            return Err(
                self.too_large(span, format!("the type of `{name}` has more than {MAX_TYPE_SIZE} parts"))
            );
        }
        if let ValueKind::External(external) = &value.kind
            && let Some(place) = self.location_primitive(external, ty, span)
        {
            return Ok(place);
        }
        let kind = match (&value.kind, &path) {
            (&ValueKind::InstanceVariable { this, .. }, &Path::Ident(variable)) => {
                ExprKind::InstanceVariable { this, variable }
            }
            (ValueKind::Ancestor { .. }, _) => {
                return Err(Diagnostic::error(
                    span,
                    format!("`{name}` can only be used to call an inherited method"),
                ));
            }
            (ValueKind::Unavailable(why), _) => {
                return Err(Diagnostic::error(span, format!("`{name}` {why}")));
            }
            _ => ExprKind::Value(path),
        };
        Ok(Expr { kind, ty, span })
    }

    fn container(&mut self, expr: &ast::Expr, expected: TypeId) -> Checked<Expr> {
        let span = expr.span;
        let mut element =
            |name: Predef| self.parts(span, expected, 1, |args| Type::Constr(name.path(), args));
        let kind = match &expr.kind {
            Syntax::Array(items) if let Some(part) = element(Predef::Array) => {
                ExprKind::Array(items.iter().map(|item| self.expect(item, part[0])).collect())
            }
            Syntax::Lazy(body) if let Some(part) = element(Predef::Lazy) => {
                ExprKind::Lazy(Box::new(self.expect(body, part[0])))
            }
            Syntax::Tuple(items)
                if let Some(parts) = self.parts(span, expected, items.len(), Type::Tuple) =>
            {
                let items: Vec<Expr> =
                    items.iter().zip(parts).map(|(item, ty)| self.expect(item, ty)).collect();
                let types = items.iter().map(|item| item.ty).collect();
                let ty = self.caused_by(span, Cause::Expression, |c| c.new_type(Type::Tuple(types)));
                return Ok(Expr { kind: ExprKind::Tuple(items), ty, span });
            }
            _ => return self.misfit(expr, expected),
        };
        Ok(Expr { kind, ty: self.instance(expected), span })
    }

    fn try_expression(&mut self, body: &ast::Expr, arms: &[Arm], span: Span, expected: TypeId) -> Expr {
        let body = self.expect(body, expected);
        let scrutinee = self.required(Predef::Exn, span, "it is a case of a `try`");

        let matching = Matching { kind: MatchKind::Try, span, scrutinee, result: expected };
        let cases = self.cases(arms, matching);
        Expr { ty: body.ty, kind: ExprKind::Try(Box::new(body), cases), span }
    }

    fn expect_predef(&mut self, expr: &ast::Expr, name: Predef, rule: &'static str) -> Box<Expr> {
        let expected = self.required(name, expr.span, rule);
        Box::new(self.expect(expr, expected))
    }

    fn conditional(
        &mut self,
        condition: &ast::Expr,
        yes: &ast::Expr,
        no: Option<&ast::Expr>,
        span: Span,
        expected: TypeId,
    ) -> Expr {
        let condition = self.expect_predef(condition, Predef::Bool, "it is the condition of an `if`");
        let Some(no) = no else {
            let yes = self.expect_predef(yes, Predef::Unit, "this `if` has no `else`");
            return self.unit_valued(ExprKind::If(condition, yes, None), span, expected);
        };
        let errors = self.inference.errors;
        let (yes, mut no) = (self.expect(yes, expected), self.expect(no, expected));
        let ty = if errors == self.inference.errors {
            no = self.conform(no, yes.ty, Subject::Expression);
            yes.ty
        } else {
            self.instance(expected)
        };
        Expr { kind: ExprKind::If(condition, Box::new(yes), Some(Box::new(no))), ty, span }
    }

    pub(super) fn unit_valued(&mut self, kind: ExprKind, span: Span, expected: TypeId) -> Expr {
        let ty = self.caused_by(span, Cause::Expression, |c| c.predef_type(Predef::Unit, &[]));
        self.conform(Expr { kind, ty, span }, expected, Subject::Expression)
    }

    fn statement(&mut self, expr: &ast::Expr) -> Expr {
        let typed = self.infer(expr);
        self.with_attributes(&expr.attributes, |c| c.watch_statement(&typed));
        typed
    }

    fn sequence(&mut self, items: &[ast::Expr], span: Span, expected: TypeId) -> Expr {
        let mut typed: Vec<Expr> = items[..items.len() - 1].iter().map(|item| self.statement(item)).collect();
        let last = self.expect(&items[items.len() - 1], expected);
        let ty = last.ty;
        typed.push(last);
        Expr { kind: ExprKind::Sequence(typed), ty, span }
    }

    /// Loops and assertions, which have any type when they cannot end.
    fn command(&mut self, expr: &ast::Expr, expected: TypeId) -> Checked<Expr> {
        let (endless, kind) = match &expr.kind {
            Syntax::While(condition, body) => {
                let condition =
                    self.expect_predef(condition, Predef::Bool, "it is the condition of a `while`");
                (
                    is_constructor(&condition, "true"),
                    ExprKind::While(condition, Box::new(self.statement(body))),
                )
            }
            Syntax::Assert(condition) => {
                let condition =
                    self.expect_predef(condition, Predef::Bool, "it is the condition of an `assert`");
                let fails = is_constructor(&condition, "false");
                let is_skipped = !fails && self.units.skips_assertions();
                (fails, if is_skipped { self.unit_constructor() } else { ExprKind::Assert(condition) })
            }
            Syntax::For { index, start, stop, upward, body } => {
                let [from, to] = [start, stop]
                    .map(|bound| self.expect_predef(bound, Predef::Int, "it is a bound of a `for`"));
                let (index, body) = self.for_body(index, body)?;
                (false, ExprKind::For { index, from, to, upward: *upward, body })
            }
            _ => return self.synthesize(expr),
        };
        let span = expr.span;
        Ok(if endless {
            Expr { kind, ty: self.instance(expected), span }
        } else {
            self.unit_valued(kind, span, expected)
        })
    }

    fn for_body(&mut self, index: &ast::Pattern, body: &ast::Expr) -> Checked<(Ident, Box<Expr>)> {
        let ident = match index.kind {
            ast::PatternKind::Var(name) => Ident::new(name.value),
            ast::PatternKind::Any => Ident::new("_".into()),
            _ => return Err(Diagnostic::error(index.span, "the index of a `for` must be a variable or `_`")),
        };
        let ty = self.caused_by(index.span, Cause::Pattern, |c| {
            c.generic(Type::Constr(Predef::Int.path(), Args::new()))
        });
        Ok(self.scoped(|c| {
            c.env.add_value(ident, Value { ty, kind: ValueKind::Regular, span: index.span });
            (ident, Box::new(c.statement(body)))
        }))
    }

    fn extension_node(&mut self, extension: &ast::Extension, span: Span) -> Checked<Expr> {
        if !matches!(extension.name.value.as_str(), "extension_constructor" | "ocaml.extension_constructor") {
            return Err(unsupported_extension(extension));
        }
        if let ast::Payload::Structure(items) = &extension.payload
            && let [ast::StructureItem { kind: ast::StructureItemKind::Eval(expr, _), .. }] = &items[..]
            && let Syntax::Construct(name, None) = &expr.kind
        {
            let unknown = self.new_var();
            if let Tag::Extension(path) = &self.choose_constructor(name, unknown)?.tag {
                let ty = self.predef_type(Predef::ExtensionConstructor, &[]);
                return Ok(Expr { kind: ExprKind::ExtensionConstructor(path.clone()), ty, span });
            }
        }
        Err(Diagnostic::error(span, "`[%extension_constructor]` needs the name of an extension constructor"))
    }
}
