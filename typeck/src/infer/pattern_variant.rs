//! Polymorphic variant patterns. A matched tag is first only allowed; once all the cases are known, the
//! row is closed or the tag becomes required.

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol, ast};

use super::Binder;
use super::pattern::alternatives;
use crate::checker::{Checked, Checker};
use crate::tree::{Pattern, PatternKind};
use crate::types::{Args, Copier, Copies, GENERIC, Level, Row, RowTag, Type, TypeId, Types};

/// Visits a pattern and all its parts.
pub(super) fn each_part(pattern: &Pattern, visit: &mut impl FnMut(&Pattern)) {
    visit(pattern);
    match &pattern.kind {
        PatternKind::Alias(inner, _)
        | PatternKind::Variant(_, Some(inner))
        | PatternKind::Lazy(inner)
        | PatternKind::Exception(inner) => each_part(inner, visit),
        PatternKind::Tuple(items) | PatternKind::Construct(_, items, _) | PatternKind::Array(items) => {
            items.iter().for_each(|item| each_part(item, visit));
        }
        PatternKind::Record(fields) => fields.iter().for_each(|field| each_part(&field.1, visit)),
        PatternKind::Or(left, right) => [left, right].into_iter().for_each(|side| each_part(side, visit)),
        _ => {}
    }
}

impl Checker {
    /// An open row that allows one tag, with the type of its argument.
    pub(super) fn matched_tag(&mut self, name: Symbol, constant: bool) -> (TypeId, Option<TypeId>) {
        let arg = (!constant).then(|| self.generic(Type::Var(None)));
        let tags = vec![(name, self.types.new_either(constant, arg.into_iter().collect(), true))];
        let row = Row { tags, more: self.generic(Type::Var(None)), closed: false, fixed: None, name: None };
        (self.generic(Type::Variant(Rc::new(row))), arg)
    }

    pub(super) fn variant_pattern(
        &mut self,
        name: Symbol,
        argument: Option<&ast::Pattern>,
        span: Span,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<PatternKind> {
        binder.has_variant = true;
        let arg = match self
            .declared_tag(expected, name)
            .or_else(|| self.allow_tag(expected, name, argument.is_none()))
        {
            Some(arg) if arg.is_some() == argument.is_some() => arg,
            _ => {
                let (row, arg) = self.matched_tag(name, argument.is_none());
                let expected = self.generic_instance(expected);
                self.unify_pattern(span, row, expected)?;
                arg
            }
        };
        let argument = argument.zip(arg).map(|(argument, ty)| self.pattern(argument, ty, binder));
        Ok(PatternKind::Variant(name, argument.transpose()?.map(Box::new)))
    }

    /// `#t`
    pub(super) fn abbreviation_pattern(
        &mut self,
        name: &ast::LongName,
        span: Span,
        expected: TypeId,
        binder: &mut Binder,
    ) -> Checked<Pattern> {
        let (path, decl) = self.lookup_type(&name.value, name.span)?;
        let args: Args = decl.params.iter().map(|_| self.new_var()).collect();
        let whole = self.new_type(Type::Constr(path.clone(), args.clone()));
        let (ty, mut tags, mut patterns) = (self.instance(expected), Vec::new(), Vec::new());
        for (label, tag) in &self.exact_variant(whole, span)?.tags {
            let RowTag::Present(arg) = *tag else { continue };
            tags.push((*label, self.types.new_either(arg.is_none(), arg.into_iter().collect(), true)));
            let argument = arg.map(|ty| Box::new(Pattern { kind: PatternKind::Any, ty, span }));
            patterns.push(Pattern { kind: PatternKind::Variant(*label, argument), ty, span });
        }
        if patterns.is_empty() {
            return Err(Diagnostic::error(span, format!("the type `{}` has no tags", name.value)));
        }
        let name = Some(Rc::new((path, args)));
        binder.has_variant = true;
        let row = Row { tags, more: self.new_var(), closed: false, fixed: None, name };
        let row = self.new_type(Type::Variant(Rc::new(row)));
        self.unify_pattern(span, row, ty)?;
        Ok(alternatives(patterns, ty))
    }

    /// Restricts a variant type to the tags that are required or being matched.
    pub(crate) fn close_variant(&mut self, ty: TypeId) {
        let Type::Variant(row) = self.head(ty) else { return };
        let row = self.types.row(&row);
        let (mut narrowed, mut exact) = (false, true);
        for (_, tag) in &row.tags {
            match tag {
                RowTag::Either(either) if either.matched => exact = false,
                RowTag::Either(either) => {
                    self.types.decide_tag(either, RowTag::Absent);
                    narrowed = true;
                }
                _ => {}
            }
        }
        if (!row.closed || narrowed) && self.types.is_var(row.more) {
            let level = self.types.level(row.more);
            let more = self.types.add(level, if exact { Type::Nil } else { Type::Var(None) });
            let name = row.name.clone().filter(|_| !narrowed);
            let rest = Row { tags: Vec::new(), more, closed: true, fixed: row.fixed.clone(), name };
            let rest = self.types.add(level, Type::Variant(Rc::new(rest)));
            self.types.link(row.more, rest);
        }
    }

    /// Settles the rows that some cases match.
    pub(super) fn settle_variants(&mut self, patterns: &[&Pattern]) {
        self.pressure_variants(patterns);
        for pattern in patterns {
            each_part(pattern, &mut |part| {
                if let Err(error) = self.settle_tag(part) {
                    self.report(error);
                }
            });
        }
    }

    fn settle_tag(&mut self, pattern: &Pattern) -> Checked<()> {
        let PatternKind::Variant(name, argument) = &pattern.kind else { return Ok(()) };
        if self.declared_tag(pattern.ty, *name).is_some() {
            return Ok(());
        }
        let Type::Variant(row) = self.head(pattern.ty) else { return Ok(()) };
        self.inference.matched_tags.push((pattern.ty, *name, pattern.span));
        let RowTag::Either(either) = &self.types.find_tag(&row, *name) else { return Ok(()) };
        let row = self.types.row_links(&row).last().unwrap_or(&row).clone();
        if !row.closed && either.constant == either.args.is_empty() {
            self.types.decide_tag(either, RowTag::Present(either.args.first().copied()));
            if let Some(argument) = argument {
                either.args.iter().try_for_each(|&ty| self.unify_pattern(argument.span, argument.ty, ty))?;
            }
        } else if either.matched && self.types.fixed(&row).is_none() {
            let released = self.types.new_either(either.constant, Args::new(), false);
            self.types.decide_tag(either, released);
        }
        Ok(())
    }

    /// Reports the cases for tags that later code has ruled out.
    pub(super) fn check_matched_tags(&mut self) {
        for (ty, name, span) in std::mem::take(&mut self.inference.matched_tags) {
            if let Type::Variant(row) = self.head(ty)
                && matches!(self.types.find_tag(&row, name), RowTag::Absent)
                && self.types.row(&row).is_static()
            {
                let message = format!(
                    "this pattern matches the tag `{name}, which `{}` does not have",
                    self.show_type(ty)
                );
                self.report(Diagnostic::error(span, message));
            }
        }
    }

    pub(super) fn has_undecided_tag(&self, ty: TypeId) -> bool {
        let mut found = false;
        self.walk(&[ty], |ty| {
            if let Type::Variant(row) = self.types.get(ty) {
                let row = self.types.row(row);
                found |= self.types.fixed(&row).is_none()
                    && row.tags.iter().any(|tag| matches!(tag.1, RowTag::Either(_)));
            }
            !found
        });
        found
    }

    /// An instance that forgets what earlier code allowed of rows, so that the cases alone decide whether
    /// they are closed.
    pub(super) fn forgetful_instance(&mut self, ty: TypeId) -> TypeId {
        Forgetful { types: &mut self.types, level: self.level, copies: Copies::default() }.copy(ty)
    }
}

struct Forgetful<'a> {
    types: &'a mut Types,
    level: Level,
    copies: Copies,
}

impl Copier for Forgetful<'_> {
    fn types(&mut self) -> &mut Types {
        self.types
    }

    fn copy(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types.repr(ty);
        if let Some(copy) = self.copies.get(ty) {
            return copy;
        }
        let copy = self.types.stub(ty, self.level);
        self.copies.insert(ty, copy);
        let structure = match self.types.get(ty).clone() {
            Type::Var(_) | Type::Poly(..) | Type::Object(..) => return copy,
            _ if self.types.level(ty) != GENERIC => return copy,
            Type::Variant(row) => {
                let mut row = Row::clone(&self.types.row(&row));
                if self.types.fixed(&row).is_some() {
                    let whole = self.types.instance(ty, self.level, &mut Copies::default());
                    self.types.redirect(copy, whole);
                    return copy;
                }
                if !row.is_static() {
                    row.tags.retain(|tag| !matches!(tag.1, RowTag::Either(_)));
                    (row.closed, row.name) = (false, None);
                }
                let (tags, name) = (self.copy_tags(&row, false), self.copy_name(&row.name));
                Type::Variant(Rc::new(Row { tags, name, more: self.copy(row.more), ..row }))
            }
            other => self.copy_structure(&other),
        };
        self.types.fill(copy, structure);
        copy
    }
}
