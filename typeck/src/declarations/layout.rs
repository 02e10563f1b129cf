//! What a declaration says about representation: `[@@unboxed]`, `[@@immediate]` and records of floats.

use mlcc_frontend::{Diagnostic, Span};

use super::{Member, has_attribute};
use crate::checker::{Checked, Checker};
use crate::predef::Predef;
use crate::signature::{Arguments, TypeDecl, TypeKind};
use crate::types::{RowTag, Type, TypeId};

/// An unboxed type may contain itself, so following them needs a bound.
const MOST_UNBOXINGS: usize = 100;

/// The one argument or field of an unboxed type.
fn unboxed_content(decl: &TypeDecl) -> Option<TypeId> {
    match &decl.kind {
        _ if !decl.unboxed => None,
        TypeKind::Record(fields, _) => Some(fields.first()?.ty),
        TypeKind::Variant(cases) => cases.first()?.args.types().first().copied(),
        _ => None,
    }
}

impl Checker {
    /// The type whose representation this one has.
    fn representative(&mut self, mut ty: TypeId) -> TypeId {
        for _ in 0..MOST_UNBOXINGS {
            ty = self.expand_head_opt(ty);
            let inner = match self.types.get(ty).clone() {
                Type::Poly(body, _) => Some(body),
                Type::Constr(path, args) => self.find_type(&path).and_then(|decl| {
                    let content = unboxed_content(&decl)?;
                    let result = match &decl.kind {
                        TypeKind::Variant(cases) => cases[0].result,
                        _ => None,
                    };
                    let params = result.map_or(decl.params.clone(), |ty| self.types.children(ty).to_vec());
                    let plain = params.iter().all(|&param| self.types.is_var(param));
                    if plain { self.apply(&params, content, &args) } else { None }
                }),
                _ => None,
            };
            match inner {
                Some(inner) => ty = inner,
                None => break,
            }
        }
        ty
    }

    pub(super) fn is_float(&mut self, ty: TypeId) -> bool {
        let ty = self.representative(ty);
        matches!(self.types.get(ty), Type::Constr(path, _) if Predef::of(path) == Some(Predef::Float))
    }

    pub(super) fn has_immediate_values(&mut self, ty: TypeId) -> bool {
        let ty = self.representative(ty);
        match self.types.get(ty).clone() {
            Type::Constr(path, _) => self.find_type(&path).is_some_and(|decl| decl.immediate),
            Type::Variant(row) => {
                let row = self.types.row(&row);
                let constant = |tag: &RowTag| tag.args().is_empty();
                row.closed && row.tags.iter().all(|(_, tag)| constant(tag))
            }
            _ => false,
        }
    }

    pub(crate) fn is_immediate(&mut self, decl: &TypeDecl) -> bool {
        match (&decl.kind, unboxed_content(decl).or(decl.manifest)) {
            (TypeKind::Variant(cases), _) if !decl.unboxed => {
                cases.iter().all(|case| matches!(&case.args, Arguments::Tuple(args) if args.is_empty()))
            }
            (TypeKind::Record(..) | TypeKind::Open, _) if !decl.unboxed => false,
            (_, Some(ty)) => self.has_immediate_values(ty),
            (_, None) => decl.immediate,
        }
    }

    pub(super) fn group_layout(&mut self, members: &mut [Member]) -> Checked<()> {
        let asked = |member: &Member| !member.is_row && has_attribute(&member.source.attributes, "immediate");
        for member in members.iter_mut() {
            member.decl.immediate =
                asked(member) && member.decl.is_abstract() && member.decl.manifest.is_none();
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            self.declare_members(members);
            for member in members.iter_mut().filter(|member| !member.decl.immediate) {
                member.decl.immediate = self.is_immediate(&member.decl);
                changed |= member.decl.immediate;
            }
        }
        for member in members.iter() {
            if asked(member) && !member.decl.immediate {
                let message = "this type is marked `[@@immediate]`, but some of its values are not immediate";
                return Err(Diagnostic::error(member.source.span, message));
            }
            if member.decl.unboxed {
                self.check_unboxed(&member.decl, member.source.span)?;
            }
        }
        Ok(())
    }

    fn check_unboxed(&mut self, decl: &TypeDecl, span: Span) -> Checked<()> {
        let refuse = |reason| Err(Diagnostic::error(span, format!("this type cannot be unboxed: {reason}")));
        let (fields, case) = match &decl.kind {
            TypeKind::Abstract => return refuse("it is abstract"),
            TypeKind::Open => return refuse("it is extensible"),
            TypeKind::Record(fields, _) => (&fields[..], None),
            TypeKind::Variant(cases) if cases.len() != 1 => {
                return refuse("it must have exactly one constructor");
            }
            TypeKind::Variant(cases) => match &cases[0].args {
                Arguments::Tuple(args) if args.len() != 1 => {
                    return refuse("its constructor must have exactly one argument");
                }
                Arguments::Tuple(_) => (&[][..], cases.first()),
                Arguments::Record(fields) => (&fields[..], cases.first()),
            },
        };
        if fields.len() > 1 {
            return refuse("it has more than one field");
        }
        if fields.iter().any(|field| field.mutable) {
            return refuse("its field is mutable");
        }
        if let (Some(result), Some(content)) = (case.and_then(|case| case.result), unboxed_content(decl)) {
            let content = self.representative(content);
            let deciding = match self.types.get(content).clone() {
                Type::Var(_) => vec![content],
                Type::Constr(path, args) if Predef::of(&path).is_none() => match self.find_type(&path) {
                    Some(decl) if (decl.is_abstract() || decl.unboxed) && !decl.immediate => {
                        self.free_variables(&args)
                    }
                    _ => Vec::new(),
                },
                _ => Vec::new(),
            };
            let known = self.free_variables(&[result]);
            if deciding.iter().any(|&variable| !known.contains(&self.types.repr(variable))) {
                return refuse("an existential type decides whether it holds a float");
            }
        }
        Ok(())
    }
}
