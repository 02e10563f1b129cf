//! Type expressions with rows: objects, `#c`, and polymorphic variants.

use std::collections::BTreeMap;
use std::rc::Rc;

use mlcc_frontend::ast::{self, ObjectFieldKind, RowFieldKind, TypeKind};
use mlcc_frontend::{Diagnostic, Span, Symbol};

use super::annotation::{Translation, arity_error};
use crate::checker::{Checked, Checker};
use crate::types::{Args, Copies, Flag, ObjectField, Row, RowTag, Type, TypeId};

impl Checker {
    pub(super) fn translate_object(
        &mut self,
        fields: &[ast::ObjectField],
        closed: bool,
        translation: &mut Translation,
    ) -> Checked<Type> {
        let mut methods = BTreeMap::new();
        for field in fields {
            for (name, ty) in self.written_methods(&field.kind, translation)? {
                if let Some(earlier) = methods.insert(name, ty) {
                    let message = format!("the method `{name}` is given two different types");
                    self.unify(ty, earlier)
                        .map_err(|mismatch| self.mismatch_error(field.span, message, &mismatch))?;
                }
            }
        }
        let methods: Vec<_> =
            methods.into_iter().map(|(name, ty)| ObjectField { name, present: Flag::YES, ty }).collect();
        let rest = if closed { self.new_type(Type::Nil) } else { self.anonymous_variable(translation) };
        Ok(Type::Object(self.field_chain(self.level, &methods, rest), None))
    }

    fn written_methods(
        &mut self,
        field: &ObjectFieldKind,
        translation: &mut Translation,
    ) -> Checked<Vec<(Symbol, TypeId)>> {
        match field {
            ObjectFieldKind::Method(name, written) => {
                let ty = self.translate(written, translation)?;
                let explicit = matches!(written.kind, TypeKind::Poly(..));
                Ok(vec![(name.value, if explicit { ty } else { self.new_type(Type::Poly(ty, Args::new())) })])
            }
            ObjectFieldKind::Inherit(written) => {
                let ty = self.translate(written, translation)?;
                if let Type::Object(fields, _) = self.head(ty) {
                    let row = self.types.methods(fields);
                    if matches!(self.types.get(row.rest), Type::Nil) {
                        return Ok(row.methods.iter().map(|method| (method.name, method.ty)).collect());
                    }
                }
                let shown = self.show_type(ty);
                Err(Diagnostic::error(
                    written.span,
                    format!("`{shown}` is not a closed object type that is known here"),
                ))
            }
        }
    }

    pub(super) fn translate_class(
        &mut self,
        name: &ast::LongName,
        written: &[ast::Type],
        span: Span,
        translation: &mut Translation,
    ) -> Checked<TypeId> {
        let (_, class) = self.lookup_class_type(&name.value, name.span)?;
        if written.len() != class.open_type.params.len() {
            return Err(arity_error(name, class.open_type.params.len(), written.len(), span));
        }
        let args = self.translate_all(written, translation)?;
        let mut copies = Copies::default();
        let params: Args =
            class.open_type.params.iter().map(|&param| self.instance_with(param, &mut copies)).collect();
        let body = class.open_type.manifest.unwrap_or_else(|| self.new_var());
        let ty = self.instance_with(body, &mut copies);
        self.constrain_arguments(&args, &params, span)?;
        translation.anonymous.extend(self.types.row_variable(ty));
        Ok(ty)
    }

    pub(super) fn translate_variant(
        &mut self,
        fields: &[ast::RowField],
        closed: bool,
        lower: Option<&[Symbol]>,
        span: Span,
        translation: &mut Translation,
    ) -> Checked<Type> {
        let mut tags = BTreeMap::new();
        let mut name = None;
        for field in fields {
            let written = match &field.kind {
                RowFieldKind::Tag { name: tag, constant, arguments } => {
                    name = None;
                    vec![(tag.value, *constant, self.translate_all(arguments, translation)?)]
                }
                RowFieldKind::Inherit(written) => {
                    let ty = self.translate(written, translation)?;
                    name = match self.types.get(ty) {
                        Type::Constr(path, args) if tags.is_empty() => {
                            Some(Rc::new((path.clone(), args.clone())))
                        }
                        _ => None,
                    };
                    let row = self.exact_variant(ty, written.span)?;
                    let present = row.tags.iter().filter(|tag| !matches!(tag.1, RowTag::Absent));
                    present
                        .map(|(name, tag)| (*name, tag.args().is_empty(), Args::from_slice(tag.args())))
                        .collect()
                }
            };
            for (label, constant, args) in written {
                let tag = if lower.is_some_and(|lower| !lower.contains(&label)) {
                    self.types.new_either(constant, args, false)
                } else if args.len() + usize::from(constant) == 1 {
                    RowTag::Present(args.first().copied())
                } else {
                    return Err(Diagnostic::error(
                        field.span,
                        format!("the required tag `{label} has a conjunctive type"),
                    ));
                };
                self.add_tag(&mut tags, label, tag, field.span)?;
            }
        }
        if let Some(label) = lower.into_iter().flatten().find(|label| !tags.contains_key(label)) {
            return Err(Diagnostic::error(
                span,
                format!("the required tag `{label} is not among the allowed ones"),
            ));
        }
        if let Some((a, b)) = Self::colliding_tags(tags.keys().copied()) {
            return Err(Diagnostic::error(
                span,
                format!("the tags `{a} and `{b} have the same hash: rename one"),
            ));
        }
        let exact = closed && !tags.values().any(|tag| matches!(tag, RowTag::Either(_)));
        let more = if exact { self.new_type(Type::Nil) } else { self.anonymous_variable(translation) };
        Ok(Type::Variant(Rc::new(Row { tags: tags.into_iter().collect(), more, closed, fixed: None, name })))
    }

    /// The row of a type that must expand to `[ ... ]`.
    pub(super) fn exact_variant(&mut self, ty: TypeId, span: Span) -> Checked<Rc<Row>> {
        let problem = match self.head(ty) {
            Type::Variant(row) if self.types.row(&row).is_static() => return Ok(self.types.row(&row)),
            Type::Var(_) if !self.types.is_var(ty) => "is not yet completely defined",
            _ => "is not an exact polymorphic variant type",
        };
        Err(Diagnostic::error(span, format!("the type `{}` {problem}", self.show_type(ty))))
    }

    fn add_tag(
        &mut self,
        tags: &mut BTreeMap<Symbol, RowTag>,
        label: Symbol,
        tag: RowTag,
        span: Span,
    ) -> Checked<()> {
        let Some(earlier) = tags.get(&label) else {
            tags.insert(label, tag);
            return Ok(());
        };
        let [new, old] = [tag, earlier.clone()].map(|tag| {
            let row =
                Row { tags: vec![(label, tag)], more: self.new_var(), closed: true, fixed: None, name: None };
            self.new_type(Type::Variant(Rc::new(row)))
        });
        if self.equal(false, &[new], &[old]) {
            return Ok(());
        }
        let message = format!("the tag `{label} is given two different types");
        self.unify(new, old).map_err(|mismatch| self.mismatch_error(span, message, &mismatch))
    }
}
