//! The search for a well-typed value that one pattern matches and a matrix does not.

use std::ops::ControlFlow;

use mlcc_frontend::Span;

use super::matrix::{ANY, Head, Line, NodeId, Nodes, Split, constant_head};
use crate::checker::Checker;
use crate::tree::{Constant, ConstructorUse, Pattern, PatternKind};
use crate::types::{RowTag, TypeId};

/// What typing one candidate costs, in cells of the budget.
const CANDIDATE_COST: usize = 500;

pub enum Found {
    Nothing,
    /// With whether a wildcard in it stands only for a tag or an extension that no case names.
    Example(Pattern, bool),
    TooLarge,
}

/// One node of a candidate, in prefix order.
enum Step {
    /// The head of this node; its children follow.
    Like(NodeId),
    /// A whole pattern, in the place of this node.
    Instead(NodeId, PatternKind),
}

struct Search<'a> {
    checker: &'a mut Checker,
    nodes: &'a Nodes<'a>,
    ty: TypeId,
    explode: bool,
    steps: Vec<Step>,
    /// How many candidates were ill-typed.
    rejected: usize,
}

impl Checker {
    /// With `explode`, a wildcard is tried at each constructor that it could stand for.
    pub(super) fn find_missing(
        &mut self,
        nodes: &Nodes,
        lines: Vec<Line>,
        within: NodeId,
        ty: TypeId,
        explode: bool,
    ) -> Found {
        let mut search = Search { checker: self, nodes, ty, explode, steps: Vec::new(), rejected: 0 };
        search.visit(lines, &[within]).break_value().unwrap_or(Found::Nothing)
    }
}

impl Search<'_> {
    /// `within` has a cell for each column, the first last.
    fn visit(&mut self, lines: Vec<Line>, within: &[NodeId]) -> ControlFlow<Found> {
        let nodes = self.nodes;
        if lines.iter().any(Line::tests_nothing) {
            return ControlFlow::Continue(());
        }
        let Some((&first, rest)) = within.split_last() else { return self.try_candidate() };
        let split = nodes.split(lines, |_, _| {});
        let Some(split) = split.filter(|_| nodes.spend(within.len())) else {
            return ControlFlow::Break(Found::TooLarge);
        };
        if split.is_coherent(nodes) { self.column(&split, first, rest) } else { ControlFlow::Continue(()) }
    }

    fn column(&mut self, split: &Split<()>, first: NodeId, rest: &[NodeId]) -> ControlFlow<Found> {
        let nodes = self.nodes;
        let node = &nodes[first];
        match node.head {
            Head::Any => self.wildcard(split, rest),
            Head::Or => node.children.iter().try_for_each(|&side| self.column(split, side, rest)),
            _ => {
                let within: Vec<_> = rest.iter().chain(node.children.iter().rev()).copied().collect();
                let lines = match split.group(node.head.clone(), node.children.len()) {
                    Some(group) => split.specialized(nodes, group, |_, _| {}),
                    None => {
                        let mut lines = split.default();
                        lines.iter_mut().for_each(|line| line.cells.resize(within.len(), ANY));
                        lines
                    }
                };
                self.descend(Step::Like(first), lines, &within)
            }
        }
    }

    fn descend(&mut self, step: Step, lines: Vec<Line>, within: &[NodeId]) -> ControlFlow<Found> {
        self.steps.push(step);
        self.visit(lines, within)?;
        self.steps.pop();
        ControlFlow::Continue(())
    }

    fn wildcard(&mut self, split: &Split<()>, rest: &[NodeId]) -> ControlFlow<Found> {
        let nodes = self.nodes;
        if !split.is_complete(nodes, self.checker, false) {
            let (like, rejected) = (split.groups.first().map_or(ANY, |group| group.node), self.rejected);
            for other in self.other_heads(split, like) {
                self.descend(Step::Instead(like, other), split.default(), rest)?;
                // The lines with a wildcard here cover everything, whatever the head.
                if self.rejected == rejected {
                    return ControlFlow::Continue(());
                }
            }
        }
        split.groups.iter().try_for_each(|group| {
            let mut within = rest.to_vec();
            within.resize(rest.len() + nodes[group.node].children.len(), ANY);
            self.descend(Step::Like(group.node), split.specialized(nodes, group, |_, _| {}), &within)
        })
    }

    /// Patterns for the heads that no line of an incomplete column names.
    fn other_heads(&mut self, split: &Split<()>, like: NodeId) -> Vec<PatternKind> {
        let Some(source) = self.nodes[like].source else { return vec![PatternKind::Any] };
        let any = self.pattern(PatternKind::Any);
        let mut others = Vec::new();
        match &source.kind {
            PatternKind::Construct(used, ..) => {
                let all = self.checker.constructors_of(&used.constructor.type_path);
                for other in all.iter().flat_map(|all| all.iter()) {
                    let head = Head::Constructor(other.index, other.constants, other.blocks);
                    if split.group(head, other.args.len()).is_none() {
                        let used = ConstructorUse { constructor: other.clone(), instantiation: Vec::new() };
                        others.push(PatternKind::Construct(used, vec![any.clone(); other.args.len()], None));
                    }
                }
            }
            PatternKind::Variant(..) => {
                for (name, tag) in self.checker.row_of(source.ty).iter().flat_map(|row| &row.tags) {
                    let constant =
                        tag.args().is_empty() || matches!(tag, RowTag::Either(either) if either.constant);
                    if !matches!(tag, RowTag::Absent) && !split.has_tag(*name) {
                        others.push(PatternKind::Variant(*name, (!constant).then(|| Box::new(any.clone()))));
                    }
                }
            }
            PatternKind::Array(_) => {
                let length = (0..).find(|&length| split.group(Head::Array(length), length).is_none());
                others.extend(length.map(|length| PatternKind::Array(vec![any; length])));
            }
            kind => {
                let mut constants = (0..).map(|n| nth_constant(kind, n));
                let unnamed = constants.find(|constant| split.group(constant_head(constant), 0).is_none());
                others.extend(unnamed.map(PatternKind::Constant));
            }
        }
        if others.is_empty() { vec![PatternKind::Any] } else { others }
    }

    fn try_candidate(&mut self) -> ControlFlow<Found> {
        if !self.nodes.spend(CANDIDATE_COST + self.steps.len()) {
            return ControlFlow::Break(Found::TooLarge);
        }
        let (_, candidate) = self.build(&mut self.steps.iter());
        if self.checker.is_inhabited(&candidate, self.ty, self.explode) {
            let is_other =
                |step: &Step| matches!(step, Step::Instead(like, PatternKind::Any) if *like != ANY);
            return ControlFlow::Break(Found::Example(candidate, self.steps.iter().any(is_other)));
        }
        self.rejected += 1;
        ControlFlow::Continue(())
    }

    fn pattern(&self, kind: PatternKind) -> Pattern {
        Pattern { kind, ty: self.ty, span: Span::NONE }
    }

    /// Reads one pattern from the steps, and gives it with the node in whose place it is.
    fn build(&self, steps: &mut std::slice::Iter<Step>) -> (NodeId, Pattern) {
        use PatternKind as P;
        let id = match steps.next() {
            Some(Step::Like(id)) => *id,
            Some(Step::Instead(id, kind)) => return (*id, self.pattern(kind.clone())),
            None => ANY,
        };
        let node = &self.nodes[id];
        let (ids, mut children): (Vec<_>, Vec<_>) = node.children.iter().map(|_| self.build(steps)).unzip();
        let kind = match (&node.head, node.source.map(|source| &source.kind)) {
            (Head::Char(c), _) => P::Constant(Constant::Char(*c)),
            (_, Some(P::Constant(constant))) => P::Constant(constant.clone()),
            (_, Some(P::Tuple(_))) => P::Tuple(children),
            (_, Some(P::Array(_))) => P::Array(children),
            (_, Some(P::Lazy(_))) => P::Lazy(Box::new(children.remove(0))),
            (_, Some(P::Variant(name, _))) => P::Variant(*name, children.pop().map(Box::new)),
            (_, Some(P::Construct(used, ..))) => P::Construct(used.clone(), children, None),
            (_, Some(P::Record(written))) => {
                // A field that no pattern names cannot be anything but a wildcard.
                let field = |index: usize, id: NodeId| {
                    let named =
                        written.iter().map(|(field, _)| field).find(|field| field.index as usize == index);
                    self.nodes[id].field.or(named).cloned()
                };
                let fields = ids.into_iter().zip(children).enumerate();
                P::Record(
                    fields.filter_map(|(index, (id, child))| Some((field(index, id)?, child))).collect(),
                )
            }
            _ => P::Any,
        };
        (id, self.pattern(kind))
    }
}

/// Enumerates the constants of the type of a pattern, the most readable first.
fn nth_constant(like: &PatternKind, n: usize) -> Constant {
    match like {
        PatternKind::Constant(Constant::Int(_)) => Constant::Int(n as i64),
        PatternKind::Constant(Constant::Int32(_)) => Constant::Int32(n as i32),
        PatternKind::Constant(Constant::Int64(_)) => Constant::Int64(n as i64),
        PatternKind::Constant(Constant::Native(_)) => Constant::Native(n as i64),
        PatternKind::Constant(Constant::Float(_)) => Constant::Float(n as f64),
        PatternKind::Constant(Constant::String(_)) => Constant::String(vec![b'*'; n].into()),
        _ => Constant::Char(b'a'.wrapping_add(n as u8)),
    }
}
