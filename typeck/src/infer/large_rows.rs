//! Shortcuts for polymorphic variant types with very many tags. Unifying one tag with such a row copies the row,
//! so a match on all its tags would take quadratic time and space. Small rows are left to unification, which
//! also records what messages need.

use std::rc::Rc;

use mlcc_frontend::Symbol;

use crate::checker::Checker;
use crate::types::{Copies, Row, RowTag, Type, TypeId};
use crate::unify::tag_hash;

const MANY_TAGS: usize = 64;

impl Checker {
    /// If `ty` names a large variant type that has this tag, the type of the tag's argument.
    pub(super) fn declared_tag(&mut self, ty: TypeId, name: Symbol) -> Option<Option<TypeId>> {
        let Type::Constr(path, args) = self.types.get(ty).clone() else { return None };
        let decl = self.find_type(&path).filter(|decl| !decl.private && !self.env.has_equations())?;
        let Type::Variant(row) = self.types.get(decl.manifest?) else { return None };
        if row.tags.len() <= MANY_TAGS || !row.closed {
            return None;
        }
        let RowTag::Present(arg) = self.types.find_tag(row, name) else { return None };
        let mut copies = Copies::default();
        for (&param, &given) in decl.params.iter().zip(&args) {
            let param = self.types.repr(param);
            if !self.types.is_var(param) || copies.get(param).is_some() {
                return None;
            }
            copies.insert(param, given);
        }
        Some(arg.map(|arg| self.types.instance(arg, self.level, &mut copies)))
    }

    /// A large row that is being inferred, and its last link.
    fn large_row(&self, ty: TypeId) -> Option<(Rc<Row>, Rc<Row>)> {
        let Type::Variant(row) = self.types.get(ty) else { return None };
        let last = Some(row).filter(|row| row.tags.len() > MANY_TAGS);
        let last = self.types.row_links(last?).last()?;
        let is_free = last.fixed.is_none() && self.types.is_var(last.more);
        (is_free && self.types.level(last.more) <= self.level && !self.env.has_equations())
            .then(|| (row.clone(), last.clone()))
    }

    /// Makes a large row require a tag. If it cannot, nothing changes.
    pub(super) fn require_tag(&mut self, ty: TypeId, name: Symbol, arg: Option<TypeId>) -> bool {
        let Some((row, last)) = self.large_row(ty) else { return false };
        match (self.types.find_tag(&row, name), arg) {
            (RowTag::Present(None), None) => true,
            (RowTag::Either(either), _) if either.constant == arg.is_none() => {
                let fits = match (&either.args[..], arg) {
                    (&[wanted], Some(arg)) => self.unify(wanted, arg).is_ok(),
                    (wanted, _) => wanted.is_empty() && arg.is_none(),
                };
                if fits {
                    self.types.decide_tag(&either, RowTag::Present(arg));
                }
                fits
            }
            (RowTag::Absent, _) => self.append_tag(&row, &last, name, RowTag::Present(arg)),
            _ => false,
        }
    }

    /// Makes a large row allow a tag that is new to it, and gives the type of the tag's argument.
    pub(super) fn allow_tag(&mut self, ty: TypeId, name: Symbol, constant: bool) -> Option<Option<TypeId>> {
        let (row, last) = self.large_row(ty)?;
        let arg = (!constant).then(|| self.new_var());
        let tag = self.types.new_either(constant, arg.into_iter().collect(), true);
        self.append_tag(&row, &last, name, tag).then_some(arg)
    }

    fn append_tag(&mut self, row: &Rc<Row>, last: &Row, name: Symbol, tag: RowTag) -> bool {
        let (level, hash) = (self.types.level(last.more), tag_hash(name));
        let taken = self.types.row_links(row).flat_map(|link| &link.tags).any(|tag| tag_hash(tag.0) == hash);
        if last.closed || taken || tag.args().iter().any(|&arg| self.lower_to(level, arg).is_err()) {
            return false;
        }
        let more = self.types.add(level, Type::Var(None));
        let rest = Row { tags: vec![(name, tag)], more, closed: false, fixed: None, name: None };
        let rest = self.types.add(level, Type::Variant(Rc::new(rest)));
        self.types.link(last.more, rest);
        true
    }
}
