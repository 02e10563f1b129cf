//! Which cases and alternatives some value reaches, found for all of them in one walk of the matrix.

use mlcc_frontend::Span;

use super::Row;
use super::matrix::{Head, Line, NodeId, Nodes};
use crate::checker::Checker;

#[derive(Clone)]
struct Origin {
    case: usize,
    /// The last alternative that was chosen to make the line, as an index into [`Usage::choices`].
    choice: Option<usize>,
    /// False where the line only hides others: if it is reached here, it is reached elsewhere too.
    relevant: bool,
}

pub struct Usage<'a> {
    nodes: &'a Nodes<'a>,
    rows: &'a [Row<'a>],
    cases: Vec<bool>,
    alternatives: Vec<bool>,
    /// An alternative, and the choice before it.
    choices: Vec<(NodeId, Option<usize>)>,
}

impl<'a> Usage<'a> {
    pub fn new(nodes: &'a Nodes<'a>, rows: &'a [Row<'a>]) -> Usage<'a> {
        let (cases, alternatives) = (vec![false; rows.len()], vec![false; nodes.count()]);
        Usage { nodes, rows, cases, alternatives, choices: Vec::new() }
    }

    /// Tells whether the budget was enough.
    pub fn analyse(&mut self, checker: &mut Checker, roots: &[Option<NodeId>]) -> bool {
        let line = |(case, root): (usize, &Option<NodeId>)| {
            Some(Line { cells: vec![(*root)?], data: Origin { case, choice: None, relevant: true } })
        };
        self.walk(checker, roots.iter().enumerate().filter_map(line).collect()).is_some()
    }

    pub fn is_used(&self, case: usize) -> bool {
        self.cases[case]
    }

    /// Those that nothing reaches, though their or-pattern is reached.
    pub fn unused_alternatives(&self) -> Vec<Span> {
        let mut in_use = vec![false; self.nodes.count()];
        for id in (0..self.nodes.count()).filter(|&id| self.nodes[id].head == Head::Or) {
            let children = &self.nodes[id].children;
            if children.iter().any(|&child| self.alternatives[child]) {
                children.iter().for_each(|&child| in_use[child] = true);
            }
        }
        let unused = self.nodes.alternatives.iter().filter(|(id, _)| in_use[*id] && !self.alternatives[*id]);
        unused.map(|(_, pattern)| pattern.span).collect()
    }

    fn reach(&mut self, origin: &Origin) {
        self.cases[origin.case] = true;
        let mut choice = origin.choice;
        while let Some(index) = choice {
            self.alternatives[self.choices[index].0] = true;
            choice = self.choices[index].1;
        }
    }

    fn walk(&mut self, checker: &mut Checker, mut lines: Vec<Line<Origin>>) -> Option<()> {
        let hides_the_rest = |line: &Line<Origin>| line.tests_nothing() && !self.rows[line.data.case].guarded;
        if let Some(last) = lines.iter().position(hides_the_rest) {
            lines.truncate(last + 1);
        }
        while lines.pop_if(|line| !line.data.relevant).is_some() {}
        if lines.iter().all(Line::tests_nothing) {
            lines.iter().for_each(|line| self.reach(&line.data));
            return Some(());
        }
        let split = self.nodes.split(lines, |origin, alternative| {
            self.choices.push((alternative, origin.choice));
            origin.choice = Some(self.choices.len() - 1);
        })?;
        let complete = split.is_coherent(self.nodes) && split.is_complete(self.nodes, checker, false);
        for group in &split.groups {
            let lines =
                split.specialized(self.nodes, group, |origin, wild| origin.relevant &= complete || !wild);
            self.walk(checker, lines)?;
        }
        if complete { Some(()) } else { self.walk(checker, split.default()) }
    }
}
