//! Advice for common slips, and what inference remembers in order to give it.

use mlcc_frontend::ast::{self, LongIdent};
use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashSet;

use super::{Binder, Enclosing, Subject};
use crate::checker::Checker;
use crate::path::{Ident, Path};
use crate::predef::Predef;
use crate::tree::{Argument, Binding, Expr, ExprKind, PatternKind};
use crate::types::{Cause, GENERIC, Label, Origin, Type, TypeId};
use crate::unify::Mismatch;

/// The call whose arguments are being checked.
#[derive(Clone)]
struct Call {
    callee: Option<Path>,
    ty: TypeId,
    argument: Span,
}

#[derive(Default)]
pub(super) struct Context {
    call: Option<Call>,
    /// The last cases of the enclosing matches, where they end in another match without parentheses.
    dangling: Vec<Span>,
    parameters: FxHashSet<Ident>,
    /// The names that the value restriction kept from being general, with their weak variables.
    weak: Vec<(Ident, Vec<TypeId>)>,
}

/// A match at the end of an expression, which takes any cases that follow.
fn trailing_match(expr: &ast::Expr) -> Option<(Span, &[ast::Case])> {
    match &expr.kind {
        ast::ExprKind::Match(_, cases) | ast::ExprKind::Try(_, cases) => Some((expr.span, cases)),
        ast::ExprKind::Let { body, .. } | ast::ExprKind::If(_, _, Some(body)) => trailing_match(body),
        ast::ExprKind::Sequence(items) => trailing_match(items.last()?),
        _ => None,
    }
}

fn operator_of(expr: &Expr) -> Option<Symbol> {
    let ExprKind::Apply(function, _) = &expr.kind else { return None };
    let ExprKind::Value(path) = &function.kind else { return None };
    Some(path.last())
}

/// What to do about an arithmetic operator that met `operand`.
fn arithmetic_hint(operator: Symbol, operand: Predef) -> Option<String> {
    let (symbol, for_floats) =
        operator.as_str().strip_suffix('.').map_or((operator.as_str(), false), |s| (s, true));
    let verb = match symbol {
        "+" => "added",
        "-" => "subtracted",
        "*" => "multiplied",
        "/" => "divided",
        "~-" => "negated",
        _ => return None,
    };
    let symbol = symbol.trim_start_matches('~');
    match operand {
        Predef::Float if !for_floats => Some(format!("floats are {verb} with `{symbol}.`")),
        Predef::Int if for_floats => {
            Some(format!("ints are {verb} with `{symbol}`; `float_of_int` converts one"))
        }
        Predef::String if symbol == "+" => Some("strings are joined with `^`".to_string()),
        _ => None,
    }
}

impl Checker {
    pub(super) fn calling<T>(&mut self, callee: &Expr, body: impl FnOnce(&mut Checker) -> T) -> T {
        let path = if let ExprKind::Value(path) = &callee.kind { Some(path.clone()) } else { None };
        let outer =
            self.inference.context.call.replace(Call { callee: path, ty: callee.ty, argument: Span::NONE });
        let result = body(self);
        self.inference.context.call = outer;
        result
    }

    pub(super) fn passing<T>(&mut self, argument: &ast::Expr, body: impl FnOnce(&mut Checker) -> T) -> T {
        self.inference.context.call.iter_mut().for_each(|call| call.argument = argument.span);
        body(self)
    }

    fn call_of(&self, argument: Span) -> Option<&Call> {
        self.inference.context.call.as_ref().filter(|call| call.argument == argument)
    }

    /// If `argument` is being passed to a function, the name of that function if it has one.
    pub(super) fn callee_of(&self, argument: Span) -> Option<Option<Symbol>> {
        self.call_of(argument).map(|call| call.callee.as_ref().map(Path::last))
    }

    pub(super) fn in_match<T>(&mut self, cases: &[ast::Case], body: impl FnOnce(&mut Checker) -> T) -> T {
        let outer = self.inference.context.dangling.len();
        if let Some((span, [_, later @ ..])) = cases.last().and_then(|case| trailing_match(&case.body))
            && later.last().is_some_and(|case| case.body.span.end == span.end)
        {
            self.inference.context.dangling.extend(later.iter().map(|case| case.pattern.span));
        }
        let result = body(self);
        self.inference.context.dangling.truncate(outer);
        result
    }

    pub(super) fn note_parameter(&mut self, binder: &Binder) {
        self.inference.context.parameters.extend(binder.variables.iter().map(|variable| variable.ident));
    }

    /// `first_node` is the number of type nodes that there were before the bindings.
    pub(super) fn note_definitions(&mut self, bindings: &[Binding], first_node: usize) {
        for binding in bindings.iter().filter(|binding| binding.generality.expansive) {
            let PatternKind::Var(ident) = binding.pattern.kind else { continue };
            let mut variables = self.free_variables(&[binding.pattern.ty]);
            variables.retain(|&var| var.index() >= first_node && self.types.level(var) != GENERIC);
            if !variables.is_empty() {
                self.inference.context.weak.push((ident, variables));
            }
        }
    }

    /// Unifies the unknown type of a variable with the expected one, and remembers the place.
    pub(super) fn first_use(&mut self, variable: Expr, name: Symbol, expected: TypeId) -> Expr {
        let typed = self.conform(variable, expected, Subject::Expression);
        if let Some(Origin { cause: Cause::Use(_) | Cause::Rule(_), .. }) = self.types.origin(typed.ty) {
            let cause = Cause::Became(name, self.callee_of(typed.span).flatten());
            self.types.set_origin(typed.ty, Origin { span: typed.span, cause });
        }
        typed
    }

    pub(super) fn hint_unbound(&mut self, mut error: Diagnostic, name: &ast::LongName) -> Diagnostic {
        let LongIdent::Ident(wanted) = name.value else { return error };
        let definition = self.inference.enclosing.iter().rev().find_map(|enclosing| match enclosing {
            Enclosing::Definition { name, recursive: false, .. } if name.value == wanted => Some(name),
            _ => None,
        });
        let Some(definition) = definition else {
            return error;
        };
        error.help = vec![format!("to use `{wanted}` in its own definition, write `let rec {wanted}`")];
        error.with_related(definition.span, "defined here, without `rec`")
    }

    pub(super) fn too_many_arguments(
        &mut self,
        callee: &Expr,
        arity: usize,
        given: usize,
        extra: Span,
    ) -> Diagnostic {
        let name = match &callee.kind {
            ExprKind::Value(path) => format!("`{}`", path.last()),
            _ if arity == 0 => "this expression".to_string(),
            _ => "this function".to_string(),
        };
        let shown = format!("has type `{}`", self.show_type(callee.ty));
        let error = if arity == 0 {
            let error =
                Diagnostic::error(callee.span, format!("{name} is not a function, so it cannot be applied"));
            self.with_origin(error.with_label(shown), callee.ty)
        } else {
            let plural = if arity == 1 { "" } else { "s" };
            let message = format!("{name} takes {arity} argument{plural}, but is given {given}");
            Diagnostic::error(extra, message).with_label("one too many").with_related(callee.span, shown)
        };
        if self.is_reference(callee.ty).is_some() {
            error.with_help("read the reference with `!`")
        } else if self.sources.start(extra).line > self.sources.start(callee.span).line {
            error.with_help("is a `;` missing at the end of the line before?")
        } else if arity > 0 {
            error.with_help("an argument that is itself a call needs parentheses")
        } else {
            error
        }
    }

    /// The type of the contents, for a `ref`.
    fn is_reference(&mut self, ty: TypeId) -> Option<TypeId> {
        match self.head(ty) {
            Type::Constr(path, args) if path.last() == "ref" && args.len() == 1 => Some(args[0]),
            _ => None,
        }
    }

    fn would_unify(&mut self, a: TypeId, b: TypeId) -> bool {
        self.hypothetically(|c| c.unify(a, b).is_ok())
    }

    pub(super) fn hint_pattern(&mut self, error: Diagnostic, subject: Subject) -> Diagnostic {
        if subject == Subject::Pattern && self.inference.context.dangling.contains(&error.span) {
            return error
                .with_help("this case belongs to the inner `match`: put that `match` in parentheses");
        }
        error
    }

    pub(super) fn hint_mismatch(
        &mut self,
        mut error: Diagnostic,
        expr: &Expr,
        mismatch: &Mismatch,
    ) -> Diagnostic {
        let (Some(&whole), Some(part)) = (mismatch.trace.last(), self.differing_part(mismatch)) else {
            return error;
        };
        let hint = self
            .comma_hint(part)
            .or_else(|| self.shape_hint(expr, whole))
            .or_else(|| self.monomorphism_hint(expr, part))
            .or_else(|| self.number_hint(expr, part));
        error.help.extend(hint);
        error
    }

    /// For an expression that would fit with a small change.
    fn shape_hint(&mut self, expr: &Expr, (found, expected): (TypeId, TypeId)) -> Option<String> {
        if self.is_reference(found).is_some_and(|contents| self.would_unify(contents, expected)) {
            return Some("this is a reference: read it with `!`".to_string());
        }
        if let Type::Arrow(Label::None, param, result, _) = self.head(expected)
            && self.as_predef(param, Predef::Unit).is_some()
            && self.would_unify(found, result)
        {
            return Some("a function is expected: wrap this in `fun () -> ...`".to_string());
        }
        if let ExprKind::Tuple(items) = &expr.kind
            && let Some(call) = self.call_of(expr.span).cloned()
            && self.parameter_labels(call.ty).0.len() >= items.len()
        {
            return Some(
                "arguments are separated by spaces, as in `f x y`; `(x, y)` is one tuple".to_string(),
            );
        }
        self.missing_arguments(expr, found, expected)
    }

    /// For a tuple that is all there is between square brackets.
    fn comma_hint(&self, (found, expected): (TypeId, TypeId)) -> Option<String> {
        let bracketed = |ty| {
            let (Type::Tuple(_), Some(Origin { span, cause: Cause::Expression | Cause::Pattern })) =
                (self.types.get(ty), self.types.origin(ty))
            else {
                return false;
            };
            let text = self.sources.file(span.file).text();
            let (before, after) =
                (text[..span.start as usize].trim_ascii_end(), text[span.end as usize..].trim_ascii_start());
            matches!((before, after), ([.., b'['], [b']', ..]) | ([.., b'[', b'|'], [b'|', b']', ..]))
                && text[span.start as usize] != b'('
        };
        (bracketed(found) || bracketed(expected))
            .then(|| "items are separated by `;`: a `,` makes one tuple".to_string())
    }

    fn missing_arguments(&mut self, expr: &Expr, mut found: TypeId, expected: TypeId) -> Option<String> {
        let mut params = Vec::new();
        while let Type::Arrow(label, param, result, _) = self.head(found)
            && params.len() < 16
            && !matches!(expr.kind, ExprKind::Function(_))
        {
            params.extend((!matches!(label, Label::Optional(_))).then_some(param));
            found = result;
            if self.would_unify(found, expected) && !self.types.is_var(expected) {
                let is_call = matches!(&expr.kind, ExprKind::Apply(_, args) if args.iter().any(|a| matches!(a, Argument::Given(_))));
                return Some(match (&params[..], is_call) {
                    (&[only], _) if self.as_predef(only, Predef::Unit).is_some() => {
                        "call it by adding `()`".to_string()
                    }
                    (&[only], true) => {
                        format!("the call lacks an argument of type `{}`", self.show_type(only))
                    }
                    (_, true) => format!("the call lacks {} arguments", params.len()),
                    (_, false) => "this is a function: apply it to its arguments".to_string(),
                });
            }
        }
        None
    }

    /// For a variable that an earlier use has given another type.
    fn monomorphism_hint(&mut self, expr: &Expr, (found, expected): (TypeId, TypeId)) -> Option<String> {
        let context = &self.inference.context;
        let decided = |var: &TypeId| self.occurs_in(found, *var) || self.occurs_in(expected, *var);
        if let Some((ident, _)) = context.weak.iter().rfind(|weak| weak.1.iter().any(decided)) {
            return Some(format!(
                "`{}` has a weak type, fixed by its first use, because its definition is not a value; \
                 a function becomes general when its parameter is written",
                ident.name
            ));
        }
        let callee = self.call_of(expr.span)?.callee.as_ref()?.as_ident()?;
        let annotated = matches!(self.types.origin(expected), Some(Origin { cause: Cause::Annotation, .. }));
        (context.parameters.contains(&callee) && !annotated).then(|| {
            format!(
                "`{}` is a parameter, so all its uses have one type; define it with `let`, \
                 or pass it in a record with a polymorphic field",
                callee.name
            )
        })
    }

    fn number_hint(&mut self, expr: &Expr, (found, expected): (TypeId, TypeId)) -> Option<String> {
        let [found_name, expected_name] = [found, expected].map(|ty| match self.head(ty) {
            Type::Constr(path, _) => Predef::of(&path),
            _ => None,
        });
        let (found_name, expected_name) = (found_name?, expected_name?);
        if let ExprKind::Constant(crate::tree::Constant::Int(value)) = expr.kind {
            let suffix = match expected_name {
                Predef::Float => ".",
                Predef::Int32 => "l",
                Predef::Int64 => "L",
                Predef::Nativeint => "n",
                _ => return None,
            };
            return Some(format!("write `{value}{suffix}`"));
        }
        let operator = |ty| match self.types.origin(ty)?.cause {
            Cause::Use(operator) | Cause::Became(_, Some(operator)) => Some(operator),
            _ => None,
        };
        let for_operand = self.callee_of(expr.span).flatten().into_iter().chain(operator(expected));
        let for_result =
            operator_of(expr).into_iter().chain(operator(found)).filter(|_| expected_name != Predef::String);
        let mut suspects =
            for_operand.map(|name| (name, found_name)).chain(for_result.map(|name| (name, expected_name)));
        suspects.find_map(|(name, ty)| arithmetic_hint(name, ty))
    }
}
