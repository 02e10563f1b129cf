//! What a pattern binds.

use mlcc_typeck::path::Ident;
use mlcc_typeck::signature::{Field, ModuleType};
use mlcc_typeck::tree::{Pattern, PatternKind};
use mlcc_typeck::types::TypeId;

#[derive(Clone, Copy)]
pub struct Binder<'a> {
    pub ty: TypeId,
    /// The record field that it names.
    pub field: Option<&'a Field>,
    /// The type of the module that it unpacks.
    pub module: Option<&'a ModuleType>,
}

/// Visits the patterns directly inside one, each with the record field that it matches.
pub fn for_each_part<'a>(pattern: &'a Pattern, mut visit: impl FnMut(&'a Pattern, Option<&'a Field>)) {
    use PatternKind as P;
    match &pattern.kind {
        P::Any | P::Var(_) | P::Constant(_) | P::Range(..) | P::Unpack(..) | P::Variant(_, None) => {}
        P::Alias(inner, _) | P::Variant(_, Some(inner)) | P::Lazy(inner) | P::Exception(inner) => {
            visit(inner, None)
        }
        P::Tuple(parts) | P::Construct(_, parts, _) | P::Array(parts) => {
            parts.iter().for_each(|p| visit(p, None))
        }
        P::Record(fields) => fields.iter().for_each(|(field, part)| visit(part, Some(field))),
        P::Or(left, right) => [left, right].into_iter().for_each(|side| visit(side, None)),
    }
}

/// The variables and modules of a pattern, from left to right.
pub fn binders(pattern: &Pattern) -> Vec<(Ident, Binder<'_>)> {
    fn collect<'a>(pattern: &'a Pattern, field: Option<&'a Field>, found: &mut Vec<(Ident, Binder<'a>)>) {
        let binder = Binder { ty: pattern.ty, field, module: None };
        match &pattern.kind {
            PatternKind::Var(ident) => found.push((*ident, binder)),
            PatternKind::Unpack(ident, ty) => found.push((*ident, Binder { module: Some(ty), ..binder })),
            PatternKind::Alias(inner, ident) => {
                collect(inner, field, found);
                found.push((*ident, binder));
            }
            PatternKind::Or(left, _) => collect(left, None, found),
            _ => for_each_part(pattern, |part, field| collect(part, field, found)),
        }
    }
    let mut found = Vec::new();
    collect(pattern, None, &mut found);
    found
}

/// Whether a pattern brings new types or equations into scope.
pub fn refines(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Unpack(..) => true,
        PatternKind::Construct(_, _, Some(new))
            if !new.existentials.is_empty() || !new.equations.is_empty() =>
        {
            true
        }
        _ => {
            let mut found = false;
            for_each_part(pattern, |part, _| found = found || refines(part));
            found
        }
    }
}
