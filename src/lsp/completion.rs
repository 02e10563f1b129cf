//! Completion of the name before the cursor.

use lsp_types::{CompletionItem, CompletionItemKind as Kind, Position, Url};
use mlcc_frontend::is_keyword;
use mlcc_typeck::session::{Completion, Space};

use super::navigation::long_name;
use super::text;
use super::workspace::Workspace;

const ANY: &[Space] = &[
    Space::Value,
    Space::Constructor,
    Space::Module,
    Space::Type,
    Space::Field,
    Space::ModuleType,
    Space::Class,
];

pub fn complete(workspace: &mut Workspace, uri: &Url, position: Position) -> Option<Vec<CompletionItem>> {
    let mut document = workspace.document(uri)?.clone();
    let source = document.text.clone();
    let offset = text::offset(&source, position);
    let (modules, prefix) = text::qualified_word(&source[..offset]);
    let follows_record = modules.is_empty() && source[..offset - prefix.len()].ends_with('.');
    let spaces = if follows_record { &[Space::Field, Space::Module] } else { ANY };
    // The definition must parse for its local names to be known, so a missing name is supplied.
    let mut mended;
    let analysis = if prefix.is_empty() || is_keyword(prefix) {
        document.text = format!("{}x{}", &source[..offset], &source[offset..]).into();
        mended = workspace.analyse(&document);
        &mut mended
    } else {
        workspace.analysis(uri)?
    };
    let checked = analysis.checked.as_mut()?;
    let found =
        checked.session.completions_at(checked.cursor(offset), long_name(&modules).as_ref(), prefix, spaces);
    Some(
        found
            .into_iter()
            .filter(|found| found.name.as_str().starts_with(text::is_word_part))
            .map(item)
            .collect(),
    )
}

fn item(Completion { name, space, detail }: Completion) -> CompletionItem {
    let kind = match space {
        Space::Value if detail.as_ref().is_some_and(|ty| ty.contains("->")) => Kind::FUNCTION,
        Space::Value => Kind::VALUE,
        Space::Type => Kind::STRUCT,
        Space::Constructor => Kind::ENUM_MEMBER,
        Space::Field => Kind::FIELD,
        Space::Module => Kind::MODULE,
        Space::ModuleType | Space::ClassType => Kind::INTERFACE,
        Space::Class => Kind::CLASS,
    };
    CompletionItem { label: name.to_string(), kind: Some(kind), detail, ..CompletionItem::default() }
}
