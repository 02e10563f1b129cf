//! The type graph: nodes in one table, merged by union-find, with a trail for rollback.
//!
//! The checker reads nodes with [`Types::repr`] and [`Types::get`]. Back ends use [`Types::canonical`]
//! and [`Types::view`], which keep the structure of a node that was merged with a name for it.

use std::cell::Cell;
use std::rc::Rc;

use mlcc_frontend::Symbol;
pub use mlcc_frontend::ast::ArgLabel as Label;
use smallvec::SmallVec;

use crate::path::Path;

mod copy;
mod origin;
mod row;
mod trail;

pub(crate) use copy::{Copier, Copies, Renaming, Replacement};
pub(crate) use origin::{Cause, Origin};
pub use row::{Either, Fixed, ObjectField, ObjectRow, Row, RowTag};
use trail::Change;
pub use trail::Snapshot;
pub(crate) use trail::SuspendedTrail;

/// A node of the type graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(u32);

impl TypeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The depth of `let` nesting at which a node was made, or the scope of a type name.
pub type Level = u32;

/// The level of the nodes of a scheme, which instantiation copies.
pub const GENERIC: Level = 100_000_000;

pub type Args = SmallVec<[TypeId; 4]>;

/// A yes or no that unification may settle later.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag(u32);

impl Flag {
    pub const YES: Flag = Flag(0);
    pub const NO: Flag = Flag(1);
}

/// The abbreviation under which an object or variant type prints.
pub type Name = Option<Rc<(Path, Args)>>;

#[derive(Clone, Debug)]
pub enum Type {
    /// With the name that the user gave it.
    Var(Option<Symbol>),
    /// A variable bound by a [`Type::Poly`].
    Univar(Option<Symbol>),
    /// An optional parameter is an option. The flag is whether the labels are known, so that arguments may commute.
    Arrow(Label, TypeId, TypeId, Flag),
    Tuple(Args),
    Constr(Path, Args),
    /// A chain of `Field`s that ends in `Nil` or a row variable: see [`Types::methods`]. The first
    /// argument of the name is the row variable.
    Object(TypeId, Name),
    /// Name, presence (unsettled for a private method), type, and the rest of the chain.
    Field(Symbol, Flag, TypeId, TypeId),
    Nil,
    /// Read it with [`Types::row`].
    Variant(Rc<Row>),
    /// A body and its `Univar`s, of which there may be none.
    Poly(TypeId, Args),
    Package(Rc<Package>),
}

/// `(module S with type t = ...)`
#[derive(Clone, Debug)]
pub struct Package {
    pub path: Path,
    /// Dotted names, sorted by their text.
    pub constraints: Vec<(Vec<Symbol>, TypeId)>,
}

#[derive(Debug)]
struct Node {
    ty: Type,
    /// Itself for a representative.
    link: TypeId,
    /// Whether `link` leads to an abbreviation of `ty`.
    abbreviated: bool,
    level: Level,
    /// The level below which the node may not go, because a local equation gave it its meaning.
    scope: Level,
    /// See [`Types::origin`].
    origin: u32,
    visit: Cell<u32>,
}

/// The table that owns every type of a program.
#[derive(Debug)]
pub struct Types {
    nodes: Vec<Node>,
    flags: Vec<Flag>,
    tags: Vec<Option<RowTag>>,
    trail: Vec<Change>,
    snapshots: usize,
    visits: Cell<u32>,
    /// The origin of the nodes that are made next.
    next_origin: u32,
    origins: Vec<Origin>,
}

impl Default for Types {
    fn default() -> Types {
        Types {
            nodes: Vec::new(),
            flags: vec![Flag::YES, Flag::NO],
            tags: Vec::new(),
            trail: Vec::new(),
            snapshots: 0,
            visits: Cell::new(0),
            next_origin: origin::NO_ORIGIN,
            origins: Vec::new(),
        }
    }
}

/// One traversal's marks. Starting another traversal may erase them.
#[derive(Clone, Copy)]
pub(crate) struct Visit(u32);

impl Types {
    /// How many nodes there are: every [`TypeId::index`] is less.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The identity of a node for back ends.
    pub fn canonical(&self, mut ty: TypeId) -> TypeId {
        loop {
            let node = &self.nodes[ty.index()];
            if node.link == ty || node.abbreviated {
                return ty;
            }
            ty = node.link;
        }
    }

    /// The structure of a node for back ends.
    pub fn view(&self, ty: TypeId) -> &Type {
        &self.nodes[self.canonical(ty).index()].ty
    }

    /// The representative of a node.
    pub fn repr(&self, mut ty: TypeId) -> TypeId {
        loop {
            let link = self.nodes[ty.index()].link;
            if link == ty {
                return ty;
            }
            ty = link;
        }
    }

    /// As [`Types::repr`], shortening the path for the next time.
    pub(crate) fn find(&mut self, ty: TypeId) -> TypeId {
        let first = self.nodes[ty.index()].link;
        if self.nodes[first.index()].link == first {
            return first;
        }
        let end = self.canonical(ty);
        let mut at = ty;
        while at != end {
            let next = self.nodes[at.index()].link;
            if next != end {
                self.log(Change::Link(at, next));
                self.nodes[at.index()].link = end;
            }
            at = next;
        }
        self.repr(end)
    }

    pub fn get(&self, ty: TypeId) -> &Type {
        &self.nodes[self.repr(ty).index()].ty
    }

    pub fn level(&self, ty: TypeId) -> Level {
        self.nodes[self.repr(ty).index()].level
    }

    pub fn is_var(&self, ty: TypeId) -> bool {
        matches!(self.get(ty), Type::Var(_))
    }

    pub(crate) fn same(&self, a: TypeId, b: TypeId) -> bool {
        self.repr(a) == self.repr(b)
    }

    pub(crate) fn scope(&self, ty: TypeId) -> Level {
        self.nodes[self.repr(ty).index()].scope
    }

    /// A variable that stands for a copy of a representative until it is filled.
    pub(crate) fn stub(&mut self, original: TypeId, level: Level) -> TypeId {
        let Node { scope, origin, .. } = self.nodes[original.index()];
        let stub = self.add(level, Type::Var(None));
        let origin = self.origin_of_copy(origin);
        let node = &mut self.nodes[stub.index()];
        (node.scope, node.origin) = (scope, origin);
        stub
    }

    pub(crate) fn add(&mut self, level: Level, ty: Type) -> TypeId {
        let id = TypeId(self.nodes.len() as u32);
        let (origin, visit) = (self.next_origin, Cell::new(0));
        self.nodes.push(Node { ty, link: id, abbreviated: false, level, scope: 0, origin, visit });
        id
    }

    /// Replaces the structure of a node.
    pub(crate) fn set(&mut self, id: TypeId, ty: Type) {
        let id = self.repr(id);
        let old = std::mem::replace(&mut self.nodes[id.index()].ty, ty);
        if self.snapshots > 0 {
            self.trail.push(Change::Type(id, Box::new(old)));
        }
    }

    /// Gives its structure to a node that was just made, which no rollback needs to restore.
    pub(crate) fn fill(&mut self, id: TypeId, ty: Type) {
        self.nodes[id.index()].ty = ty;
    }

    /// As [`Types::fill`], where the new node turns out to be another.
    pub(crate) fn redirect(&mut self, id: TypeId, to: TypeId) {
        self.nodes[id.index()].link = self.repr(to);
    }

    pub(crate) fn set_level(&mut self, ty: TypeId, level: Level) {
        let ty = self.repr(ty);
        let old = std::mem::replace(&mut self.nodes[ty.index()].level, level);
        self.log(Change::Level(ty, old));
    }

    pub(crate) fn set_scope(&mut self, ty: TypeId, scope: Level) {
        let ty = self.repr(ty);
        let old = std::mem::replace(&mut self.nodes[ty.index()].scope, scope);
        self.log(Change::Scope(ty, old));
    }

    /// Merges `from` into `to`. Of two variables, the name of the outer one survives.
    pub(crate) fn link(&mut self, from: TypeId, to: TypeId) {
        let (from, target) = (self.repr(from), self.repr(to));
        if from == target {
            return;
        }
        if let (&Type::Var(Some(name)), &Type::Var(other)) = (self.get(from), self.get(target))
            && (other.is_none() || self.level(from) < self.level(target))
        {
            self.set(target, Type::Var(Some(name)));
        }
        self.log(Change::Link(from, from));
        let to = self.canonical(to);
        let node = &mut self.nodes[from.index()];
        node.link = to;
        node.abbreviated = false;
    }

    /// Merges a structured node into an abbreviation of it. Back ends still see the structure.
    pub(crate) fn link_to_name(&mut self, from: TypeId, to: TypeId) {
        let from = self.repr(from);
        if from != self.repr(to) {
            self.link(from, to);
            self.nodes[from.index()].abbreviated = true;
        }
    }

    pub(crate) fn new_flag(&mut self) -> Flag {
        let flag = Flag(self.flags.len() as u32);
        self.flags.push(flag);
        flag
    }

    /// `Flag::YES`, `Flag::NO`, or the representative of an unsettled flag.
    pub fn flag(&self, mut flag: Flag) -> Flag {
        while self.flags[flag.0 as usize] != flag {
            flag = self.flags[flag.0 as usize];
        }
        flag
    }

    /// Makes two flags the same, unless they are settled differently.
    pub(crate) fn merge_flags(&mut self, a: Flag, b: Flag) -> bool {
        let (a, b) = (self.flag(a), self.flag(b));
        let (old, new) = if a.0 < b.0 { (a, b) } else { (b, a) };
        if old != new && new != Flag::NO {
            self.log(Change::Flag(new));
            self.flags[new.0 as usize] = old;
        }
        old == new || new != Flag::NO
    }

    pub(crate) fn start_visit(&self) -> Visit {
        self.visits.set(self.visits.get() + 1);
        Visit(self.visits.get())
    }

    /// Marks a node, and tells whether it was unmarked.
    pub(crate) fn first_visit(&self, visit: Visit, ty: TypeId) -> bool {
        self.nodes[self.repr(ty).index()].visit.replace(visit.0) != visit.0
    }

    /// The row variable of an object or variant type.
    pub(crate) fn row_variable(&self, ty: TypeId) -> Option<TypeId> {
        let mut ty = match self.get(ty) {
            Type::Object(fields, _) => *fields,
            Type::Variant(row) => row.more,
            _ => return None,
        };
        loop {
            ty = match self.get(ty) {
                Type::Field(_, _, _, rest) => *rest,
                Type::Variant(row) => row.more,
                _ => return Some(self.repr(ty)),
            };
        }
    }

    /// The nodes that a node refers to, as the checker sees them.
    pub fn children(&self, ty: TypeId) -> Args {
        match self.get(ty) {
            Type::Var(_) | Type::Univar(_) | Type::Nil => Args::new(),
            &Type::Arrow(_, a, b, _) => Args::from_slice(&[a, b]),
            &Type::Field(_, present, _, rest) if self.flag(present) == Flag::NO => Args::from_slice(&[rest]),
            &Type::Field(_, _, a, b) => Args::from_slice(&[a, b]),
            Type::Tuple(args) | Type::Constr(_, args) => Args::from_slice(args),
            Type::Object(fields, name) => {
                name.iter().flat_map(|name| &name.1).chain([fields]).copied().collect()
            }
            Type::Variant(row) => {
                let row = self.row(row);
                let mut children = row.argument_types();
                children.push(row.more);
                children
            }
            Type::Poly(body, vars) => [body].into_iter().chain(vars).copied().collect(),
            Type::Package(package) => package.constraints.iter().map(|&(_, ty)| ty).collect(),
        }
    }
}
