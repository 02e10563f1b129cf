//! Patterns on declared types: constructors, with their existentials and equations, and records.

use std::rc::Rc;

use mlcc_frontend::ast::{self, LongIdent, LongName, PatternKind as Syntax};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::construct::arity_error;
use super::{Binder, Place, Policy, Subject};
use crate::checker::{Checked, Checker};
use crate::path::{Ident, Path};
use crate::signature::{Constructor, Field, TypeDecl};
use crate::tree::{ConstructorUse, Pattern, PatternKind, Refinement};
use crate::types::{Args, Copies, Level, Type, TypeId};
use crate::unify::Unified;

/// A constructor whose result has been matched against the scrutinee's type.
pub(super) struct Matched {
    used: ConstructorUse,
    pub(super) args: Args,
    refinement: Refinement,
}

impl Matched {
    fn pattern(self, args: Vec<Pattern>) -> PatternKind {
        let learnt = !self.refinement.existentials.is_empty() || !self.refinement.equations.is_empty();
        PatternKind::Construct(self.used, args, learnt.then(|| Box::new(self.refinement)))
    }
}

pub(super) fn builtin_name(text: &str, span: Span) -> LongName {
    LongName { value: LongIdent::Ident(Symbol::intern(text)), span }
}

/// A list pattern as `( :: ) (head, rest)`, for a constructor whose one argument is a pair.
fn cons_of_pair(items: &[ast::Pattern], tail: Option<&ast::Pattern>, span: Span) -> ast::Pattern {
    let node = |kind| ast::Pattern { kind, span, attributes: Vec::new() };
    let construct = |name, argument| {
        node(ast::PatternKind::Construct {
            name: builtin_name(name, span),
            existentials: Vec::new(),
            argument,
        })
    };
    let rest = match (&items[1..], tail.cloned()) {
        ([], tail) => tail.unwrap_or_else(|| construct("[]", None)),
        (items, tail) => node(ast::PatternKind::List { items: items.to_vec(), tail: tail.map(Box::new) }),
    };
    construct("::", Some(Box::new(node(ast::PatternKind::Tuple(vec![items[0].clone(), rest])))))
}

impl Checker {
    /// With `refine`, equations of that scope may be learnt.
    pub(super) fn match_constructor(
        &mut self,
        constructor: &Rc<Constructor>,
        expected: TypeId,
        scope: Level,
        refine: bool,
    ) -> Unified<Matched> {
        if constructor.gadt
            && let Type::Constr(path, args) = self.types.get(constructor.result).clone()
        {
            let args = args.iter().map(|_| self.new_var()).collect();
            let (head, expected) = (self.new_type(Type::Constr(path, args)), self.instance(expected));
            match self.unifier.allow_cycles {
                true => self.unify_gadt(head, expected, scope).map(drop)?,
                false => self.unify(head, expected)?,
            }
        }
        let (matched, result) = self.deeper(|c| {
            let mut copies = Copies::default();
            let mut existentials = Vec::new();
            for &var in &constructor.existentials {
                let name = match c.types.get(var) {
                    Type::Var(Some(name)) => format!("${name}"),
                    _ => format!("${}", constructor.name),
                };
                let ident = c.new_existential(&name, scope, constructor.span);
                let (variable, rigid) =
                    (c.instance_with(var, &mut copies), c.new_type(Type::Constr(ident.into(), Args::new())));
                c.types.link(variable, rigid);
                existentials.push(ident);
            }
            let (used, args, result) = c.instantiate_constructor(constructor, copies);
            let expected = c.instance(expected);
            let mut refinement = match refine {
                true => c.unify_gadt(result, expected, scope)?,
                false => c.unify(result, expected).map(|()| Refinement::default())?,
            };
            refinement.existentials.splice(0..0, existentials);
            Unified::Ok((Matched { used, args, refinement }, result))
        })?;
        if !constructor.existentials.is_empty() {
            for var in self.free_variables(&[result]) {
                self.lower_to(scope, var)?;
            }
        }
        matched.args.iter().chain([&result]).for_each(|&ty| self.generalize_structure(ty));
        Ok(matched)
    }

    fn matched(
        &mut self,
        constructor: &Rc<Constructor>,
        span: Span,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<Matched> {
        if binder.place == Place::Definition && !constructor.existentials.is_empty() {
            let message =
                format!("`{}` introduces an existential type, which this pattern may not", constructor.name);
            return Err(Diagnostic::error(span, message).with_help("use `match`"));
        }
        binder.has_gadt |= constructor.gadt;
        let refine = constructor.gadt && binder.place != Place::Definition;
        let matched = self.match_constructor(constructor, expected, binder.scope, refine);
        matched.map_err(|mismatch| self.describe_mismatch(span, Subject::Pattern, &mismatch))
    }

    pub(super) fn constructor_pattern(
        &mut self,
        name: &LongName,
        existentials: &[ast::Name],
        argument: Option<&ast::Pattern>,
        span: Span,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<PatternKind> {
        let constructor = self.choose_constructor(name, expected)?;
        let arity = constructor.args.len();
        let (argument, annotation) = match argument {
            Some(ast::Pattern { kind: Syntax::Constraint(inner, ty), .. })
                if arity > 1 || !existentials.is_empty() =>
            {
                (Some(&**inner), Some(&**ty))
            }
            _ if !existentials.is_empty() => {
                return Err(Diagnostic::error(
                    span,
                    "naming an existential type needs an annotation on the argument",
                ));
            }
            _ => (argument, None),
        };
        let written: Vec<&ast::Pattern> = match argument {
            Some(ast::Pattern { kind: Syntax::Tuple(items), .. }) if arity > 1 => items.iter().collect(),
            Some(any @ ast::Pattern { kind: Syntax::Any, .. }) => vec![any; arity],
            _ => argument.into_iter().collect(),
        };
        if written.len() != arity {
            return Err(arity_error(&constructor, written.len(), span));
        }
        let mut matched = self.matched(&constructor, span, expected, binder)?;
        if let Some(annotation) = annotation {
            self.annotate_arguments(existentials, annotation, &mut matched, binder)?;
        }
        if constructor.inline.is_some() && matches!(written[0].kind, Syntax::Constraint(..)) {
            return Err(Diagnostic::error(span, "an inline record cannot have a type annotation"));
        }
        let args =
            written.into_iter().zip(matched.args.clone()).map(|(arg, ty)| self.pattern(arg, ty, binder));
        let args = args.collect::<Checked<_>>()?;
        Ok(matched.pattern(args))
    }

    /// `C (type a) (x : t)`: each name becomes an abbreviation for the type in its place.
    fn annotate_arguments(
        &mut self,
        names: &[ast::Name],
        ty: &ast::Type,
        matched: &mut Matched,
        binder: &mut Binder,
    ) -> Checked<()> {
        let named: Vec<_> = names
            .iter()
            .map(|name| (Ident::scoped(name.value, binder.scope), self.new_var(), name.span))
            .collect();
        let declare = |ty, span| Rc::new(TypeDecl { manifest: Some(ty), ..Checker::local_type_decl(span) });
        for &(ident, var, span) in &named {
            self.env.add_type(ident, declare(var, span));
        }
        let [annotation] = self.structural(|c| Ok([c.type_expression(ty, Policy::Open)?]))?;
        let actual = match matched.args[..] {
            [single] => single,
            _ => self.generic(Type::Tuple(matched.args.clone())),
        };
        let (written, actual) = (self.instance(annotation), self.instance(actual));
        self.unify_pattern(ty.span, written, actual)?;
        let mut unnamed = matched.refinement.existentials.clone();
        for (ident, var, span) in named {
            let named = |ident: &Ident| matches!(self.types.get(var), Type::Constr(path, _) if *path == Path::from(*ident));
            let Some(position) = unnamed.iter().position(named) else {
                let message =
                    format!("`{}` does not name a type that this constructor introduces", ident.name);
                return Err(Diagnostic::error(span, message));
            };
            unnamed.swap_remove(position);
            let meaning = self.types.duplicate(var);
            let decl = declare(meaning, span);
            self.env.declare_type(ident, decl.clone());
            binder.types.push((ident, decl));
            matched.refinement.equations.push((ident.into(), meaning));
        }
        match self.head(annotation) {
            Type::Tuple(parts) if matched.args.len() > 1 => matched.args = parts,
            _ => matched.args[0] = annotation,
        }
        Ok(())
    }

    pub(super) fn list_pattern(
        &mut self,
        items: &[ast::Pattern],
        tail: Option<&ast::Pattern>,
        span: Span,
        mut expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<Pattern> {
        let mut cells = Vec::with_capacity(items.len());
        let mut spelt = None;
        for (index, item) in items.iter().enumerate() {
            let span = if cells.is_empty() { span } else { item.span.to(span) };
            let cons = self.choose_constructor(&builtin_name("::", span), expected)?;
            if cons.args.len() == 1 {
                spelt = Some(cons_of_pair(&items[index..], tail, span));
                break;
            }
            if cons.args.len() != 2 {
                return Err(arity_error(&cons, 2, span));
            }
            let matched = self.matched(&cons, span, expected, binder)?;
            let (head, ty) = (self.pattern(item, matched.args[0], binder)?, self.instance(expected));
            expected = matched.args[1];
            cells.push((matched, head, ty, span));
        }
        let last = match spelt.as_ref().or(tail) {
            Some(tail) => self.pattern(tail, expected, binder)?,
            None => {
                let kind =
                    self.constructor_pattern(&builtin_name("[]", span), &[], None, span, expected, binder)?;
                Pattern { kind, ty: self.instance(expected), span }
            }
        };
        let link = |rest, (matched, head, ty, span): (Matched, _, _, _)| Pattern {
            kind: matched.pattern(vec![head, rest]),
            ty,
            span,
        };
        Ok(cells.into_iter().rev().fold(last, link))
    }

    /// The type of a field of a record of the expected type, with generic structure.
    pub(super) fn match_field(&mut self, field: &Field, expected: TypeId) -> Unified<TypeId> {
        let (ty, record) = self.deeper(|c| {
            let (declared, record) = c.instantiate_field(field);
            let expected = c.instance(expected);
            c.unify(record, expected).map(|()| (c.instance_poly(declared, false).0, record))
        })?;
        self.generalize_structure(record);
        self.generalize_structure(ty);
        Ok(ty)
    }

    pub(super) fn record_pattern(
        &mut self,
        written: &[(LongName, ast::Pattern)],
        span: Span,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<PatternKind> {
        let names: Vec<_> = written.iter().map(|field| &field.0).collect();
        let mut fields: Vec<_> =
            self.choose_fields(&names, false, expected)?.into_iter().zip(written).collect();
        fields.sort_by_key(|(field, _)| field.index);
        let fields = fields.into_iter().map(|(field, (_, pattern))| {
            let ty = self.match_field(&field, expected);
            let ty = ty.map_err(|mismatch| self.describe_mismatch(span, Subject::Pattern, &mismatch))?;
            Ok((field, self.pattern(pattern, ty, binder)?))
        });
        Ok(PatternKind::Record(fields.collect::<Checked<_>>()?))
    }
}
