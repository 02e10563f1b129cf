//! What the cases of a match leave out, and which of them are never used.
//!
//! The analyses split a matrix of patterns column by column, after Maranget, "Warnings for pattern
//! matching" (2007). With GADTs, a value that the matrix misses counts only if it can be typed.

mod example;
mod matrix;
mod missing;
mod pressure;
mod usage;

use mlcc_frontend::{Diagnostic, Span};

use crate::checker::Checker;
use crate::tree::{Pattern, PatternKind};
use matrix::{ANY, Line, NodeId, Nodes};
use missing::Found;
use usage::Usage;

const PARTIAL_MATCH: u16 = 8;
const UNUSED_CASE: u16 = 11;
const UNUSED_ALTERNATIVE: u16 = 12;
const UNREACHABLE_CASE: u16 = 56;

/// One case of a match.
pub(crate) struct Row<'a> {
    pub pattern: &'a Pattern,
    pub guarded: bool,
    /// Whether its body is `.`.
    pub refutation: bool,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum MatchKind {
    Match,
    Function,
    Let,
    Try,
}

/// Whether a pattern plainly matches everything.
fn is_total(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Any | PatternKind::Var(_) | PatternKind::Unpack(..) => true,
        PatternKind::Alias(inner, _) | PatternKind::Lazy(inner) => is_total(inner),
        PatternKind::Tuple(items) => items.iter().all(is_total),
        PatternKind::Record(fields) => fields.iter().all(|(_, pattern)| is_total(pattern)),
        PatternKind::Construct(used, arguments, _) => {
            used.constructor.constants + used.constructor.blocks == 1 && arguments.iter().all(is_total)
        }
        _ => false,
    }
}

/// The lines of the cases that have a pattern and no guard.
fn covering(rows: &[Row], roots: &[Option<NodeId>]) -> Vec<Line> {
    let unguarded = rows.iter().zip(roots).filter(|(row, _)| !row.guarded);
    unguarded.filter_map(|(_, root)| root.map(Line::new)).collect()
}

impl Checker {
    /// Reports what a match misses, its unused cases, and the refutation cases that are wrong.
    pub(crate) fn check_match(&mut self, rows: &[Row], span: Span, kind: MatchKind) {
        let partial = kind != MatchKind::Try && self.warnings.is_on(PARTIAL_MATCH);
        let unused = self.warnings.is_on(UNUSED_CASE) || self.warnings.is_on(UNUSED_ALTERNATIVE);
        let refutes = rows.iter().any(|row| row.refutation);
        let trivial = matches!(rows, [only] if !only.guarded && is_total(only.pattern));
        if !refutes && (trivial || !(partial || unused)) {
            return;
        }
        let mut nodes = Nodes::new();
        let values: Vec<_> = rows.iter().map(|row| nodes.add_case(row.pattern, false)).collect();
        let exceptions: Vec<_> = rows.iter().map(|row| nodes.add_case(row.pattern, true)).collect();
        if partial {
            self.report_missing(&nodes, rows, &values, span, kind);
        }
        let mut usage = Usage::new(&nodes, rows);
        let analysed = unused && usage.analyse(self, &values) && usage.analyse(self, &exceptions);
        for (index, row) in rows.iter().enumerate() {
            if row.refutation {
                for roots in [&values, &exceptions] {
                    self.check_refutation(&nodes, &rows[..=index], roots);
                }
            } else if analysed && !usage.is_used(index) {
                let warning = Diagnostic::warning(UNUSED_CASE, row.pattern.span, "this case is unused");
                self.warn(warning.with_label("the cases above match all that it does"));
            } else if analysed {
                self.check_reachable(&nodes, &rows[..=index], &values);
            }
        }
        for span in if analysed { usage.unused_alternatives() } else { Vec::new() } {
            self.warn(Diagnostic::warning(UNUSED_ALTERNATIVE, span, "this alternative is unused"));
        }
    }

    fn report_missing(
        &mut self,
        nodes: &Nodes,
        rows: &[Row],
        roots: &[Option<NodeId>],
        span: Span,
        kind: MatchKind,
    ) {
        let (lines, scrutinee) = (covering(rows, roots), self.inference.scrutinee.unwrap());
        let Found::Example(example, open) = self.find_missing(nodes, lines, ANY, scrutinee, rows.len() == 1)
        else {
            return;
        };
        let what = if kind == MatchKind::Let { "pattern" } else { "match" };
        let mut warning = Diagnostic::warning(PARTIAL_MATCH, span, format!("this {what} is not exhaustive"))
            .with_label(format!("`{}` is not matched", example::show(&example)));
        if open {
            warning = warning.with_note("the type is open, so there may be constructors that no case names");
        }
        if rows.iter().any(|row| row.guarded) {
            warning = warning.with_note("a case with a guard does not count, since the guard may be false");
        }
        self.warn(warning);
    }

    /// A value that the last of the cases is the first to match.
    fn reaching(&mut self, nodes: &Nodes, rows: &[Row], roots: &[Option<NodeId>]) -> Option<Found> {
        let (last, above) = rows.split_last()?;
        let root = roots[above.len()]?;
        let ty = match &last.pattern.kind {
            PatternKind::Exception(inner) => inner.ty,
            _ => self.inference.scrutinee.unwrap(),
        };
        Some(self.find_missing(nodes, covering(above, roots), root, ty, true))
    }

    fn check_refutation(&mut self, nodes: &Nodes, rows: &[Row], roots: &[Option<NodeId>]) {
        let label = match self.reaching(nodes, rows, roots) {
            None | Some(Found::Nothing) => return,
            Some(Found::Example(example, _)) => format!("`{}` would reach it", example::show(&example)),
            Some(Found::TooLarge) => "the match is too large to check".to_owned(),
        };
        let span = rows[rows.len() - 1].span;
        self.diagnostics.push(Diagnostic::error(span, "this case could not be refuted").with_label(label));
    }

    /// A wildcard may stand only for constructors that the types rule out.
    fn check_reachable(&mut self, nodes: &Nodes, rows: &[Row], roots: &[Option<NodeId>]) {
        let last = rows[rows.len() - 1].pattern;
        if rows.len() > 1
            && nodes.has_gadt
            && is_total(last)
            && self.warnings.is_on(UNREACHABLE_CASE)
            && matches!(self.reaching(nodes, rows, roots), Some(Found::Nothing))
        {
            let warning = Diagnostic::warning(UNREACHABLE_CASE, last.span, "no value can reach this case");
            self.warn(warning.with_help("remove it, or make it a refutation case: `-> .`"));
        }
    }
}
