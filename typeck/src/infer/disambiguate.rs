//! Choosing among constructors and fields of the same name, by the expected type where it is known.

use std::rc::Rc;

use mlcc_frontend::ast::{LongIdent, LongName};
use mlcc_frontend::{Diagnostic, Symbol};

use crate::checker::{Checked, Checker};
use crate::env::spelling_hint;
use crate::path::Path;
use crate::signature::{Constructor, Field, TypeDecl, TypeKind};
use crate::types::{Type, TypeId};

impl Checker {
    /// The record, variant or extensible type that a type expands to.
    pub(super) fn datatype(&mut self, mut ty: TypeId) -> Option<(Path, Rc<TypeDecl>)> {
        loop {
            let path = match self.types.get(ty) {
                Type::Constr(path, _) => path.clone(),
                _ => return None,
            };
            let decl = self.find_type(&path)?;
            if !decl.is_abstract() {
                return Some((path, decl));
            }
            ty = self.peek(|c| c.expand_once(ty)).filter(|&next| !self.types.same(next, ty))?;
        }
    }

    pub(super) fn record_type(&mut self, ty: TypeId) -> Option<Path> {
        self.datatype(ty).filter(|(_, decl)| matches!(decl.kind, TypeKind::Record(..))).map(|(path, _)| path)
    }

    /// The path of the declaration that a re-exported datatype comes from.
    fn original_path(&mut self, path: &Path) -> Path {
        let mut path = self.normalize_type_path(path);
        while let Some(manifest) = self.find_type(&path).and_then(|decl| decl.manifest)
            && let Type::Constr(next, _) = self.types.get(manifest).clone()
            && next != path
        {
            path = self.normalize_type_path(&next);
        }
        path
    }

    fn same_datatype(&mut self, a: &Path, b: &Path) -> bool {
        a == b || self.original_path(a) == self.original_path(b)
    }

    pub(super) fn choose_constructor(
        &mut self,
        name: &LongName,
        expected: TypeId,
    ) -> Checked<Rc<Constructor>> {
        self.best_constructor(name, expected)
            .inspect(|constructor| self.note_reference(name.span, constructor.span))
    }

    fn best_constructor(&mut self, name: &LongName, expected: TypeId) -> Checked<Rc<Constructor>> {
        let candidates = self.lookup_constructors(&name.value, name.span)?;
        if let Some((path, _)) = self.datatype(expected) {
            if let Some(found) = candidates.iter().find(|c| self.same_datatype(&c.type_path, &path)) {
                return Ok(found.clone());
            }
            if let (LongIdent::Ident(label), Some(all)) = (&name.value, self.constructors_of(&path)) {
                if let Some(found) = all.iter().find(|constructor| constructor.name == *label) {
                    return Ok(found.clone());
                }
                if candidates.is_empty() {
                    return Err(self.not_a_member("constructor", name, expected, all.iter().map(|c| c.name)));
                }
            }
        }
        candidates.into_iter().next().ok_or_else(|| self.unbound_constructor(&name.value, name.span))
    }

    fn not_a_member(
        &mut self,
        noun: &str,
        name: &LongName,
        ty: TypeId,
        members: impl Iterator<Item = Symbol>,
    ) -> Diagnostic {
        let message = format!("the type `{}` has no {noun} `{}`", self.show_type(ty), name.value);
        let mut error = Diagnostic::error(name.span, message);
        error.help.extend(spelling_hint(name.value.last(), members));
        self.with_origin(error, ty)
    }

    /// The fields that `names` stand for, in that order. With `complete`, they should be all there are.
    pub(super) fn choose_fields(
        &mut self,
        names: &[&LongName],
        complete: bool,
        known: TypeId,
    ) -> Checked<Vec<Rc<Field>>> {
        let record = self.record_type(known);
        let module = names.iter().find_map(|name| match &name.value {
            LongIdent::Dot(module, _) => Some(module),
            _ => None,
        });
        let mut fields: Vec<Rc<Field>> = Vec::with_capacity(names.len());
        for &name in names {
            let qualified = match (&name.value, module) {
                (LongIdent::Ident(label), Some(module)) => &LongIdent::Dot(module.clone(), *label),
                (written, _) => written,
            };
            let candidates = self.lookup_fields(qualified, name.span)?;
            let field = match &record {
                Some(path) => self.field_of(path, known, name, &candidates)?,
                None => best_field(&candidates, names, complete)
                    .ok_or_else(|| self.unbound_field(qualified, name.span))?,
            };
            if let Some(first) = fields.first()
                && !self.same_datatype(&first.type_path, &field.type_path)
            {
                let (own, other) = (self.show_path(&field.type_path), self.show_path(&first.type_path));
                let message = format!(
                    "the field `{}` belongs to `{own}`, but `{}` belongs to `{other}`",
                    field.name, first.name
                );
                return Err(Diagnostic::error(name.span, message)
                    .with_related(names[0].span, format!("a field of `{other}`")));
            }
            self.note_reference(name.span, field.span);
            fields.push(field);
        }
        let mut seen = vec![false; fields.first().map_or(0, |field| field.count as usize)];
        match fields.iter().position(|field| std::mem::replace(&mut seen[field.index as usize], true)) {
            Some(index) => Err(Diagnostic::error(
                names[index].span,
                format!("the field `{}` is given twice", fields[index].name),
            )),
            None => Ok(fields),
        }
    }

    fn field_of(
        &mut self,
        path: &Path,
        ty: TypeId,
        name: &LongName,
        candidates: &[Rc<Field>],
    ) -> Checked<Rc<Field>> {
        if let Some(found) = candidates.iter().find(|field| self.same_datatype(&field.type_path, path)) {
            return Ok(found.clone());
        }
        let all = self.fields_of(path).unwrap_or_default();
        let found =
            all.iter().find(|field| matches!(name.value, LongIdent::Ident(label) if label == field.name));
        found.cloned().ok_or_else(|| self.not_a_member("field", name, ty, all.iter().map(|field| field.name)))
    }
}

/// The latest field whose record has all the written fields, and if possible no others.
fn best_field(candidates: &[Rc<Field>], names: &[&LongName], complete: bool) -> Option<Rc<Field>> {
    if candidates.len() > 1 {
        let mut fitting = candidates.iter().filter(|field| {
            let TypeKind::Record(all, _) = &field.decl.kind else { return false };
            names.iter().all(|name| all.iter().any(|field| field.name == name.value.last()))
        });
        let exact = fitting.clone().find(|field| !complete || field.count as usize == names.len());
        if let Some(field) = exact.or_else(|| fitting.next()) {
            return Some(field.clone());
        }
    }
    candidates.first().cloned()
}
