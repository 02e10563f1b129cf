//! The type of `x` in `p as x`: that of the values `p` can match, which may be more general than the
//! scrutinee's.

use std::rc::Rc;

use super::Binder;
use super::pattern_variant::each_part;
use crate::checker::{Checked, Checker};
use crate::path::Ident;
use crate::signature::Field;
use crate::tree::{Pattern, PatternKind};
use crate::types::{Copies, Type, TypeId};

impl Checker {
    pub(super) fn alias_type(&mut self, pattern: &Pattern, binder: &Binder) -> Checked<TypeId> {
        let ty = self.deeper(|c| c.rebuilt_type(pattern, binder))?;
        self.generalize(ty);
        Ok(ty)
    }

    /// A constructor whose variables are just its type's parameters is the same value at every type.
    pub(super) fn note_retyping(&mut self, pattern: &Pattern, alias: Ident, ty: TypeId) {
        let mut hides = false;
        each_part(pattern, &mut |part| {
            if let PatternKind::Construct(used, ..) = &part.kind
                && let constructor = &used.constructor
                && constructor.gadt
                && constructor.existentials.is_empty()
            {
                let params = self.types.children(constructor.result);
                let is_param =
                    |variable: TypeId| params.iter().any(|&param| self.types.same(param, variable));
                hides |= !constructor.variables.iter().copied().all(is_param);
            }
        });
        if hides && !self.generic_variables(&[ty]).is_empty() {
            self.retyped_aliases.insert(alias);
        }
    }

    /// An annotation holds of the alias too, with its `_` standing for new types.
    fn rebuilt_type(&mut self, pattern: &Pattern, binder: &Binder) -> Checked<TypeId> {
        let Some((_, written)) =
            binder.annotated.iter().flatten().rfind(|annotated| annotated.0 == pattern.span)
        else {
            return self.rebuilt_structure(pattern, binder);
        };
        // The annotation may be under a local open that has ended.
        let Ok(annotation) = self.annotation(written) else { return Ok(self.instance(pattern.ty)) };
        if !self.free_variables(&[annotation]).is_empty() {
            let (rebuilt, annotation) = (self.rebuilt_structure(pattern, binder)?, self.instance(annotation));
            self.unify_pattern(pattern.span, rebuilt, annotation)?;
        }
        let (annotation, matched) = (self.instance(annotation), self.instance(pattern.ty));
        let same = self.hypothetically(|c| c.unify(annotation, matched).is_ok());
        Ok(if same { annotation } else { matched })
    }

    fn rebuilt_structure(&mut self, pattern: &Pattern, binder: &Binder) -> Checked<TypeId> {
        Ok(match &pattern.kind {
            PatternKind::Alias(inner, _) => self.rebuilt_type(inner, binder)?,
            PatternKind::Tuple(items) => {
                let items =
                    items.iter().map(|item| self.rebuilt_type(item, binder)).collect::<Checked<_>>()?;
                self.new_type(Type::Tuple(items))
            }
            PatternKind::Construct(used, args, _)
                if !used.constructor.private && used.constructor.existentials.is_empty() =>
            {
                let (_, params, result) = self.instantiate_constructor(&used.constructor, Copies::default());
                args.iter().zip(params).try_for_each(|(arg, param)| self.rebuild_as(arg, param, binder))?;
                result
            }
            PatternKind::Variant(name, arg) => {
                let arg = arg.as_ref().map(|arg| self.rebuilt_type(arg, binder)).transpose()?;
                self.open_variant(*name, arg)
            }
            PatternKind::Record(fields) if !fields[0].0.private => {
                self.rebuilt_record(pattern, fields, binder)?
            }
            PatternKind::Or(left, right) => {
                let ty = self.rebuilt_type(left, binder)?;
                self.rebuild_as(right, ty, binder)?;
                ty
            }
            _ => self.instance(pattern.ty),
        })
    }

    fn rebuild_as(&mut self, pattern: &Pattern, expected: TypeId, binder: &Binder) -> Checked<()> {
        let ty = self.rebuilt_type(pattern, binder)?;
        self.unify_pattern(pattern.span, ty, expected)
    }

    fn rebuilt_record(
        &mut self,
        pattern: &Pattern,
        written: &[(Rc<Field>, Pattern)],
        binder: &Binder,
    ) -> Checked<TypeId> {
        let ty = self.new_var();
        for field in self.fields_of(&written[0].0.type_path).unwrap_or_default().iter() {
            let (declared, record) = self.instantiate_field(field);
            self.unify_pattern(pattern.span, record, ty)?;
            let refinable = !field.mutable && !matches!(self.types.get(declared), Type::Poly(..));
            match written.iter().find(|other| other.0.index == field.index) {
                Some((_, inner)) if refinable => self.rebuild_as(inner, declared, binder)?,
                _ => {
                    let ((kept, original), matched) =
                        (self.instantiate_field(field), self.instance(pattern.ty));
                    self.unify_pattern(pattern.span, kept, declared)?;
                    self.unify_pattern(pattern.span, original, matched)?;
                }
            }
        }
        Ok(ty)
    }
}
