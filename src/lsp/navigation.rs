//! Hover and go to definition.

use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind, Position};
use mlcc_frontend::ast::LongIdent;
use mlcc_frontend::{Span, Symbol};
use mlcc_typeck::session::{Meaning, Reference, Space};

use super::analysis::{Analysis, Checked};
use super::nodes::{self, Node, Role};
use super::text;

/// `A.B.name`
pub fn long_name(parts: &[&str]) -> Option<LongIdent> {
    let (first, rest) = parts.split_first()?;
    let extend = |parent, name: &&str| LongIdent::Dot(Box::new(parent), Symbol::intern(name));
    Some(rest.iter().fold(LongIdent::Ident(Symbol::intern(first)), extend))
}

fn covers(span: Span, checked: &Checked, offset: usize) -> bool {
    span.file == checked.file && span.range().contains(&offset)
}

/// The name under the cursor.
struct Word {
    span: Span,
    name: LongIdent,
    /// Whether it qualifies a name after it, and so is a module.
    is_prefix: bool,
}

impl Analysis {
    /// The offset of a position. Just after a word, the cursor still counts as on it.
    fn target(&self, position: Position) -> usize {
        let (offset, text) = (self.offset(position), &self.document.text);
        let is_past =
            !text[offset..].starts_with(|next: char| !next.is_whitespace() && !")];,".contains(next));
        match text[..offset].chars().next_back() {
            Some(last) if is_past && text::is_word_part(last) => offset - last.len_utf8(),
            _ => offset,
        }
    }

    fn word(&self, offset: usize) -> Option<Word> {
        let text = &self.document.text;
        let rest = text[offset..].trim_start_matches(text::is_word_part);
        let end = Some(text.len() - rest.len()).filter(|&end| end > offset)?;
        let (mut parts, word) = text::qualified_word(&text[..end]);
        parts.push(word);
        let span =
            Span { file: self.checked.as_ref()?.file, start: (end - word.len()) as u32, end: end as u32 };
        Some(Word {
            span,
            name: long_name(&parts)?,
            is_prefix: rest.starts_with('.') && word.starts_with(char::is_uppercase),
        })
    }

    fn reference(&self, offset: usize) -> Option<Reference> {
        let checked = self.checked.as_ref()?;
        let here =
            checked.session.references().iter().filter(|reference| covers(reference.span, checked, offset));
        here.rev().min_by_key(|reference| reference.span.range().len()).copied()
    }

    /// The innermost expression or pattern at an offset.
    fn node(&self, offset: usize) -> Option<Node> {
        let checked = self.checked.as_ref()?;
        let items =
            checked.tree.as_ref()?.structure.items.iter().filter(|item| covers(item.span, checked, offset));
        let here = items.flat_map(nodes::of).filter(|node| covers(node.span, checked, offset));
        here.rev().min_by_key(|node| node.span.range().len())
    }

    /// The declaration that a word uses or makes.
    fn meaning(&mut self, word: &Word) -> Option<Meaning> {
        let offset = word.span.start as usize;
        let definition = self.reference(offset).map_or(word.span, |reference| reference.definition);
        let checked = self.checked.as_mut()?;
        let is_it = |meaning: &Meaning| {
            if word.is_prefix { meaning.space == Space::Module } else { meaning.span == definition }
        };
        let used = checked.session.meanings_at(checked.cursor(offset), &word.name).into_iter().find(is_it);
        used.or_else(|| checked.session.declared_at(word.span))
    }

    pub fn hover(&mut self, position: Position) -> Option<Hover> {
        let offset = self.target(position);
        let (node, word) = (self.node(offset), self.word(offset));
        let is_variable = node.as_ref().is_some_and(|node| node.role != Role::Other);
        let declared = word
            .filter(|word| word.is_prefix || !is_variable)
            .and_then(|word| Some((word.span, self.meaning(&word)?.text)));
        let (span, text) = match declared {
            Some(declared) => declared,
            None => {
                let node = node?;
                let ty = self.checked.as_mut()?.session.types_text(&[node.ty]).concat();
                match node.role {
                    Role::Binder(name) | Role::Variable(name) => (node.span, format!("{name} : {ty}")),
                    Role::Other => (node.span, ty),
                }
            }
        };
        let content = MarkupContent { kind: MarkupKind::Markdown, value: format!("```ocaml\n{text}\n```") };
        Some(Hover {
            contents: HoverContents::Markup(content),
            range: Some(text::range(&self.sources, span)),
        })
    }

    pub fn definition(&mut self, position: Position) -> Option<Span> {
        let offset = self.target(position);
        let span = match (self.word(offset), self.reference(offset)) {
            (Some(word), reference) if word.is_prefix || reference.is_none() => self.meaning(&word)?.span,
            (_, reference) => reference?.definition,
        };
        Some(span).filter(|span| !span.is_none())
    }
}
