//! Rows: the tags of a polymorphic variant type, and the methods of an object type.

use std::rc::Rc;

use mlcc_frontend::Symbol;

use super::{Args, Change, Flag, Name, Type, TypeId, Types};
use crate::path::Path;

#[derive(Clone, Debug)]
pub struct Row {
    /// Sorted by the text of their names.
    pub tags: Vec<(Symbol, RowTag)>,
    /// The row variable: a `Var`, a `Univar`, `Nil`, or the `Constr` of a private row.
    pub more: TypeId,
    /// Whether there can be no other tags.
    pub closed: bool,
    pub fixed: Option<Fixed>,
    pub name: Name,
}

/// Why unification may not change a row.
#[derive(Clone, Debug)]
pub enum Fixed {
    Private,
    Univar,
    Reified(Path),
    Rigid,
}

#[derive(Clone, Debug)]
pub enum RowTag {
    Present(Option<TypeId>),
    /// Allowed but not required.
    Either(Either),
    Absent,
}

#[derive(Clone, Debug)]
pub struct Either {
    /// Whether it is used without an argument.
    pub constant: bool,
    /// Its argument has all of these types.
    pub args: Args,
    /// Whether a pattern that is being checked names it.
    pub(crate) matched: bool,
    /// Where what it becomes is recorded.
    pub(crate) cell: u32,
}

impl RowTag {
    pub fn args(&self) -> &[TypeId] {
        match self {
            RowTag::Present(arg) => arg.as_slice(),
            RowTag::Either(either) => &either.args,
            RowTag::Absent => &[],
        }
    }
}

impl Row {
    pub fn tag(&self, name: Symbol) -> &RowTag {
        let found = self.tags.binary_search_by(|(other, _)| other.as_str().cmp(name.as_str()));
        found.map_or(&RowTag::Absent, |index| &self.tags[index].1)
    }

    /// Whether nothing is left to decide, so that the row variable does not matter.
    pub fn is_static(&self) -> bool {
        self.closed && !self.tags.iter().any(|(_, tag)| matches!(tag, RowTag::Either(_)))
    }

    /// The arguments of the tags and of the name.
    pub(crate) fn argument_types(&self) -> Args {
        let named = self.name.iter().flat_map(|name| &name.1);
        self.tags.iter().flat_map(|(_, tag)| tag.args()).chain(named).copied().collect()
    }

    pub(crate) fn sort(tags: &mut [(Symbol, RowTag)]) {
        tags.sort_by_key(|(name, _)| name.as_str());
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ObjectField {
    pub name: Symbol,
    /// `Flag::YES` for a public method, and unsettled for a private one.
    pub present: Flag,
    /// A `Poly`, or a variable that will become one.
    pub ty: TypeId,
}

#[derive(Clone, Debug)]
pub struct ObjectRow {
    /// Sorted by the text of their names.
    pub methods: Vec<ObjectField>,
    /// `Nil` or the row variable.
    pub rest: TypeId,
}

impl Types {
    /// A row with everything that unification has since added to it and decided about its tags.
    pub fn row(&self, row: &Rc<Row>) -> Rc<Row> {
        let decided = |tag: &RowTag| matches!(tag, RowTag::Either(e) if self.tags[e.cell as usize].is_some());
        if !matches!(self.get(row.more), Type::Variant(_)) && !row.tags.iter().any(|(_, tag)| decided(tag)) {
            return row.clone();
        }
        let mut tags = Vec::new();
        let mut last = row;
        loop {
            tags.extend(last.tags.iter().map(|(name, tag)| (*name, self.tag(tag))));
            match self.get(last.more) {
                Type::Variant(next) => last = next,
                _ => break,
            }
        }
        Row::sort(&mut tags);
        let (fixed, name) = (last.fixed.clone(), last.name.clone());
        Rc::new(Row { tags, more: self.repr(last.more), closed: last.closed, fixed, name })
    }

    /// A row, and each extension that unification has added to it. The last says whether it is closed or fixed.
    pub(crate) fn row_links<'a>(&'a self, row: &'a Rc<Row>) -> impl Iterator<Item = &'a Rc<Row>> {
        std::iter::successors(Some(row), |link| match self.get(link.more) {
            Type::Variant(next) => Some(next),
            _ => None,
        })
    }

    /// One tag of [`Types::row`], without gathering the others.
    pub(crate) fn find_tag(&self, row: &Rc<Row>, name: Symbol) -> RowTag {
        let found = self.row_links(row).map(|link| link.tag(name)).find(|tag| !matches!(tag, RowTag::Absent));
        found.map_or(RowTag::Absent, |tag| self.tag(tag))
    }

    /// What a tag has become.
    pub(crate) fn tag<'a>(&'a self, mut tag: &'a RowTag) -> RowTag {
        let mut args = Args::new();
        while let RowTag::Either(either) = tag {
            args.extend_from_slice(&either.args);
            match &self.tags[either.cell as usize] {
                Some(next) => tag = next,
                None => return RowTag::Either(Either { args, ..*either }),
            }
        }
        match tag {
            RowTag::Present(Some(_)) if !args.is_empty() => RowTag::Present(Some(args[0])),
            _ => tag.clone(),
        }
    }

    pub(crate) fn new_either(&mut self, constant: bool, args: Args, matched: bool) -> RowTag {
        self.tags.push(None);
        RowTag::Either(Either { constant, args, matched, cell: self.tags.len() as u32 - 1 })
    }

    /// Decides an undecided tag. The arguments of `tag` add to those that it had.
    pub(crate) fn decide_tag(&mut self, either: &Either, tag: RowTag) {
        let mut cell = either.cell;
        while let Some(next) = &self.tags[cell as usize] {
            let RowTag::Either(next) = next else { return };
            cell = next.cell;
        }
        if !matches!(self.tag(&tag), RowTag::Either(other) if other.cell == cell) {
            self.log(Change::Tag(cell));
            self.tags[cell as usize] = Some(tag);
        }
    }

    /// Why a row cannot change, if it cannot.
    pub(crate) fn fixed(&self, row: &Row) -> Option<Fixed> {
        row.fixed.clone().or_else(|| match self.get(row.more) {
            Type::Univar(_) => Some(Fixed::Univar),
            Type::Constr(path, _) => Some(Fixed::Reified(path.clone())),
            _ => None,
        })
    }

    /// The methods in a chain of fields, without the hidden ones.
    pub fn methods(&self, mut fields: TypeId) -> ObjectRow {
        let mut methods = Vec::new();
        while let &Type::Field(name, present, ty, rest) = self.get(fields) {
            let present = self.flag(present);
            if present != Flag::NO {
                methods.push(ObjectField { name, present, ty });
            }
            fields = rest;
        }
        methods.sort_by_key(|method| method.name.as_str());
        ObjectRow { methods, rest: self.repr(fields) }
    }
}
