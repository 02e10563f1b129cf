//! Patterns reduced to heads and children, and matrices of them.

use std::cell::Cell;
use std::rc::Rc;

use mlcc_frontend::Symbol;
use rustc_hash::FxHashMap;

use crate::checker::Checker;
use crate::path::Path;
use crate::signature::{Field, Tag};
use crate::tree::{Constant, Pattern, PatternKind};
use crate::types::{self, Type, TypeId};

/// How many cells the analyses of one match may visit before they give up.
const BUDGET: usize = 50_000_000;

pub type NodeId = usize;

/// The node of every pattern that tests nothing.
pub const ANY: NodeId = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Head {
    Any,
    /// Its children are the alternatives.
    Or,
    /// A tuple, a record or a lazy pattern, of that size.
    Product(usize),
    /// Its position, and the numbers of constant and non-constant constructors in its type.
    Constructor(u32, u32, u32),
    Extension(Path),
    Variant(Symbol),
    Char(u8),
    /// An integer of any width, or the bits of a float.
    Number(i64),
    String(Rc<[u8]>),
    Array(usize),
}

pub struct Node<'a> {
    pub head: Head,
    pub children: Vec<NodeId>,
    /// Absent only for [`ANY`].
    pub source: Option<&'a Pattern>,
    /// The record field that it is matched against.
    pub field: Option<&'a Rc<Field>>,
}

pub struct Nodes<'a> {
    nodes: Vec<Node<'a>>,
    /// The alternatives of or-patterns that were written.
    pub alternatives: Vec<(NodeId, &'a Pattern)>,
    pub has_gadt: bool,
    spent: Cell<usize>,
}

impl<'a> std::ops::Index<NodeId> for Nodes<'a> {
    type Output = Node<'a>;

    fn index(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id]
    }
}

/// The alternatives of a pattern, from left to right.
fn alternatives_of(pattern: &Pattern) -> Vec<&Pattern> {
    let (mut found, mut pending) = (Vec::new(), vec![pattern]);
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            PatternKind::Or(left, right) => pending.extend([&**right, &**left]),
            _ => found.push(pattern),
        }
    }
    found
}

pub fn constant_head(constant: &Constant) -> Head {
    match *constant {
        Constant::Char(c) => Head::Char(c),
        Constant::Int(n) | Constant::Int64(n) | Constant::Native(n) => Head::Number(n),
        Constant::Int32(n) => Head::Number(n.into()),
        // Adding zero makes the two zeros one.
        Constant::Float(x) => Head::Number((x + 0.0).to_bits() as i64),
        Constant::String(ref text) => Head::String(text.clone()),
    }
}

impl<'a> Nodes<'a> {
    pub fn new() -> Nodes<'a> {
        let any = Node { head: Head::Any, children: Vec::new(), source: None, field: None };
        Nodes { nodes: vec![any], alternatives: Vec::new(), has_gadt: false, spent: Cell::new(0) }
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// Pays for some work, and tells whether the budget allowed it.
    pub fn spend(&self, cost: usize) -> bool {
        self.spent.set(self.spent.get() + cost);
        self.spent.get() <= BUDGET
    }

    /// The part of a case that is for exceptions, or for values, if it has one.
    pub fn add_case(&mut self, pattern: &'a Pattern, exceptions: bool) -> Option<NodeId> {
        let part = |side: &'a Pattern| match &side.kind {
            PatternKind::Exception(inner) => exceptions.then_some(&**inner),
            _ => (!exceptions).then_some(side),
        };
        if !matches!(pattern.kind, PatternKind::Or(..)) {
            return part(pattern).map(|only| self.add(only, None));
        }
        let sides: Vec<_> = alternatives_of(pattern).into_iter().filter_map(part).collect();
        (!sides.is_empty()).then(|| self.add_or(pattern, sides, None))
    }

    fn push(
        &mut self,
        head: Head,
        children: Vec<NodeId>,
        source: &'a Pattern,
        field: Option<&'a Rc<Field>>,
    ) -> NodeId {
        self.nodes.push(Node { head, children, source: Some(source), field });
        self.nodes.len() - 1
    }

    fn add_or(
        &mut self,
        whole: &'a Pattern,
        sides: Vec<&'a Pattern>,
        field: Option<&'a Rc<Field>>,
    ) -> NodeId {
        let mut children = Vec::with_capacity(sides.len());
        for side in sides {
            let child = match self.add(side, field) {
                ANY => self.push(Head::Any, Vec::new(), side, field),
                child => child,
            };
            // The alternatives that `#t` stands for were not written.
            if side.span != whole.span {
                self.alternatives.push((child, side));
            }
            children.push(child);
        }
        self.push(Head::Or, children, whole, field)
    }

    pub fn add(&mut self, pattern: &'a Pattern, field: Option<&'a Rc<Field>>) -> NodeId {
        use PatternKind as P;
        let (head, children): (Head, &[Pattern]) = match &pattern.kind {
            P::Any | P::Var(_) | P::Unpack(..) => return ANY,
            P::Alias(inner, _) | P::Exception(inner) => return self.add(inner, field),
            P::Or(..) => return self.add_or(pattern, alternatives_of(pattern), field),
            P::Range(low, high) => {
                let chars =
                    (*low..=*high).map(|c| self.push(Head::Char(c), Vec::new(), pattern, field)).collect();
                return self.push(Head::Or, chars, pattern, field);
            }
            P::Record(fields) => {
                let mut children = vec![ANY; fields.first().map_or(0, |(field, _)| field.count as usize)];
                for (field, pattern) in fields {
                    children[field.index as usize] = self.add(pattern, Some(field));
                }
                return self.push(Head::Product(children.len()), children, pattern, field);
            }
            P::Constant(constant) => (constant_head(constant), &[]),
            P::Tuple(items) => (Head::Product(items.len()), items),
            P::Lazy(inner) => (Head::Product(1), std::slice::from_ref(inner)),
            P::Array(items) => (Head::Array(items.len()), items),
            P::Variant(name, argument) => {
                (Head::Variant(*name), argument.as_deref().map_or(&[], std::slice::from_ref))
            }
            P::Construct(used, arguments, _) => {
                let constructor = &used.constructor;
                self.has_gadt |= constructor.gadt;
                let head = match &constructor.tag {
                    Tag::Extension(path) => Head::Extension(path.clone()),
                    _ => Head::Constructor(constructor.index, constructor.constants, constructor.blocks),
                };
                (head, arguments)
            }
        };
        let children = children.iter().map(|child| self.add(child, None)).collect();
        self.push(head, children, pattern, field)
    }

    /// Splits a matrix on its first column, or gives nothing if the budget is spent. `choose` is told of
    /// each line that is made for one alternative of an or-pattern.
    pub fn split<T: Clone>(
        &self,
        lines: Vec<Line<T>>,
        mut choose: impl FnMut(&mut T, NodeId),
    ) -> Option<Split<T>> {
        let mut split =
            Split { lines: Vec::new(), groups: Vec::new(), wild: Vec::new(), by_head: FxHashMap::default() };
        let mut pending = lines;
        pending.reverse();
        while let Some(mut line) = pending.pop() {
            if !self.spend(line.cells.len() + 8) {
                return None;
            }
            let id = line.cells.pop().unwrap_or(ANY);
            let node = &self[id];
            match node.head {
                Head::Or => {
                    for &alternative in node.children.iter().rev() {
                        let mut line = line.clone();
                        line.cells.push(alternative);
                        choose(&mut line.data, alternative);
                        pending.push(line);
                    }
                    continue;
                }
                Head::Any => split.wild.push(split.lines.len()),
                _ => {
                    let key = (node.head.clone(), node.children.len());
                    let group = *split.by_head.entry(key).or_insert(split.groups.len());
                    if group == split.groups.len() {
                        split.groups.push(Group { node: id, members: Vec::new() });
                    }
                    split.groups[group].members.push(split.lines.len());
                }
            }
            split.lines.push((id, line));
        }
        Some(split)
    }
}

/// A row of a matrix.
#[derive(Clone)]
pub struct Line<T = ()> {
    /// The first column is last.
    pub cells: Vec<NodeId>,
    pub data: T,
}

impl<T: Default> Line<T> {
    pub fn new(root: NodeId) -> Line<T> {
        Line { cells: vec![root], data: T::default() }
    }
}

impl<T> Line<T> {
    pub fn tests_nothing(&self) -> bool {
        self.cells.iter().rev().all(|&cell| cell == ANY)
    }
}

/// The lines that start with one head.
pub struct Group {
    /// The first pattern with that head.
    pub node: NodeId,
    members: Vec<usize>,
}

/// A matrix without its first column, sorted by what was in it.
pub struct Split<T> {
    lines: Vec<(NodeId, Line<T>)>,
    pub groups: Vec<Group>,
    wild: Vec<usize>,
    by_head: FxHashMap<(Head, usize), usize>,
}

impl<T: Clone> Split<T> {
    pub fn group(&self, head: Head, arity: usize) -> Option<&Group> {
        self.by_head.get(&(head, arity)).map(|&index| &self.groups[index])
    }

    /// The matrix for the values with a group's head. `adjust` is told whether each line had a wildcard.
    pub fn specialized(&self, nodes: &Nodes, group: &Group, adjust: impl Fn(&mut T, bool)) -> Vec<Line<T>> {
        let arity = nodes[group.node].children.len();
        let mut members = [&group.members[..], &self.wild].concat();
        members.sort();
        nodes.spend(members.len());
        let line = |index: usize| {
            let (first, rest) = &self.lines[index];
            let (mut line, wild) = (rest.clone(), nodes[*first].head == Head::Any);
            line.cells.extend(nodes[*first].children.iter().rev());
            line.cells.resize(rest.cells.len() + arity, ANY);
            adjust(&mut line.data, wild);
            line
        };
        members.into_iter().map(line).collect()
    }

    /// The matrix for the values whose head is in no group.
    pub fn default(&self) -> Vec<Line<T>> {
        self.wild.iter().map(|&index| self.lines[index].1.clone()).collect()
    }

    /// Whether the heads can be of one type. Under different equations, those of a GADT match may not be.
    pub fn is_coherent(&self, nodes: &Nodes) -> bool {
        self.groups.windows(2).all(|pair| match (&nodes[pair[0].node].head, &nodes[pair[1].node].head) {
            (Head::Product(_), _) => false,
            (Head::Constructor(i, a, b), Head::Constructor(j, c, d)) => i != j && (a, b) == (c, d),
            (first, second) => std::mem::discriminant(first) == std::mem::discriminant(second),
        })
    }

    /// Whether every value has the head of some group. With `closing`, a polymorphic variant type that
    /// could be closed is taken to be.
    pub fn is_complete(&self, nodes: &Nodes, checker: &mut Checker, closing: bool) -> bool {
        let Some(first) = self.groups.first().map(|group| &nodes[group.node]) else { return false };
        match (&first.head, first.source) {
            (Head::Product(_), _) => true,
            (Head::Constructor(_, constants, blocks), _) => {
                self.groups.len() >= (constants + blocks) as usize
            }
            (Head::Char(_), _) => self.groups.len() == 256,
            (Head::Variant(_), Some(pattern)) => checker.row_of(pattern.ty).is_some_and(|row| {
                let closing = closing && !checker.is_fixed_row(&row);
                let covered = |(name, tag): &(Symbol, types::RowTag)| match tag {
                    types::RowTag::Absent => true,
                    types::RowTag::Either(either) if closing && !either.matched => true,
                    _ => self.has_tag(*name),
                };
                (closing || row.closed) && row.tags.iter().all(covered)
            }),
            _ => false,
        }
    }

    pub fn has_tag(&self, name: Symbol) -> bool {
        (0..2).any(|arity| self.group(Head::Variant(name), arity).is_some())
    }
}

impl Checker {
    pub(super) fn row_of(&mut self, ty: TypeId) -> Option<Rc<types::Row>> {
        let ty = self.expand_head(ty);
        if let Type::Variant(row) = self.types.get(ty) { Some(self.types.row(row)) } else { None }
    }

    pub(super) fn is_fixed_row(&self, row: &types::Row) -> bool {
        row.fixed.is_some() || matches!(self.types.get(row.more), Type::Univar(_) | Type::Constr(..))
    }
}
