//! Inlay hints: the inferred types of variables and parameters that have no annotation.

use lsp_types::{InlayHint, InlayHintKind, InlayHintLabel, Range};

use super::analysis::Analysis;
use super::nodes::{self, Node, Role};
use super::text;

/// A longer type would hide the code. Hover shows it whole.
const LONGEST: usize = 60;

impl Analysis {
    pub fn hints(&mut self, range: Range) -> Vec<InlayHint> {
        let (start, end) = (self.offset(range.start) as u32, self.offset(range.end) as u32);
        let Some(checked) = &mut self.checked else { return Vec::new() };
        let source = &self.document.text;
        let wants_hint = |node: &Node| {
            matches!(node.role, Role::Binder(name) if source.get(node.span.range()) == Some(name.as_str()))
                && source[node.span.end as usize..]
                    .trim_start()
                    .strip_prefix(':')
                    .is_none_or(|rest| rest.starts_with(':'))
        };
        let mut hints = Vec::new();
        let items = checked.tree.iter().flat_map(|tree| &tree.structure.items);
        for item in items.filter(|item| item.span.start <= end && start <= item.span.end) {
            // One definition's hints are printed together, so that a variable has one name in all of them.
            let binders: Vec<_> = nodes::of(item).into_iter().filter(wants_hint).collect();
            let types = checked.session.types_text(&binders.iter().map(|node| node.ty).collect::<Vec<_>>());
            for (node, ty) in
                binders.iter().zip(types).filter(|(node, _)| (start..=end).contains(&node.span.end))
            {
                let shown =
                    ty.char_indices().nth(LONGEST).map_or(ty.clone(), |(cut, _)| format!("{}…", &ty[..cut]));
                hints.push(InlayHint {
                    position: text::range(&self.sources, node.span).end,
                    label: InlayHintLabel::String(format!(": {shown}")),
                    kind: Some(InlayHintKind::TYPE),
                    text_edits: None,
                    tooltip: None,
                    padding_left: Some(true),
                    padding_right: None,
                    data: None,
                });
            }
        }
        hints.sort_by_key(|hint| hint.position);
        hints.dedup_by_key(|hint| hint.position);
        hints
    }
}
