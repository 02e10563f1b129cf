//! Closes the polymorphic variant types that a match could not be exhaustive on if they stayed open.

use super::matrix::{Head, Line, Nodes};
use crate::checker::Checker;
use crate::tree::Pattern;

/// A line's data is whether it is known not to make the match exhaustive.
type Lines = Vec<Line<bool>>;

impl Checker {
    pub(crate) fn pressure_variants(&mut self, patterns: &[&Pattern]) {
        let mut nodes = Nodes::new();
        for exceptions in [false, true] {
            let lines = patterns.iter().filter_map(|pattern| nodes.add_case(pattern, exceptions));
            let lines = lines.map(Line::new).collect();
            self.press(&nodes, lines);
        }
    }

    fn press(&mut self, nodes: &Nodes, lines: Lines) -> Option<()> {
        if lines.iter().all(Line::tests_nothing)
            || lines.iter().any(|line| !line.data && line.tests_nothing())
        {
            return Some(());
        }
        let split = nodes.split(lines, |_, _| {})?;
        let Some(first) = split.groups.first() else { return self.press(nodes, split.default()) };
        if !split.is_coherent(nodes) {
            return Some(());
        }
        let complete = split.is_complete(nodes, self, false);
        let closable = complete || split.is_complete(nodes, self, true);
        for group in &split.groups {
            self.press(
                nodes,
                split.specialized(nodes, group, |partial, wild| *partial |= !closable && !wild),
            )?;
        }
        if let (false, Head::Variant(_), Some(pattern)) =
            (complete, &nodes[first.node].head, nodes[first.node].source)
            && self.row_of(pattern.ty).is_some_and(|row| !self.is_fixed_row(&row))
            && !self.covers_once_closed(nodes, split.default())?
        {
            self.close_variant(pattern.ty);
        }
        Some(())
    }

    /// Whether the lines are exhaustive, supposing that every variant type in them is closed.
    fn covers_once_closed(&mut self, nodes: &Nodes, mut lines: Lines) -> Option<bool> {
        lines.retain(|line| !line.data);
        if lines.is_empty() || lines.iter().any(Line::tests_nothing) {
            return Some(!lines.is_empty());
        }
        let split = nodes.split(lines, |_, _| {})?;
        if !split.is_coherent(nodes) {
            return Some(true);
        }
        if !split.is_complete(nodes, self, true) {
            return self.covers_once_closed(nodes, split.default());
        }
        for group in &split.groups {
            if !self.covers_once_closed(nodes, split.specialized(nodes, group, |_, _| {}))? {
                return Some(false);
            }
        }
        Some(true)
    }
}
