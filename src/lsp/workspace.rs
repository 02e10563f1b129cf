//! The open documents, their unsaved text, and which of them need their diagnostics sent.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use lsp_types::{
    Location, Position, PublishDiagnosticsParams, TextDocumentContentChangeEvent, TextDocumentItem, Url,
    VersionedTextDocumentIdentifier,
};
use tempfile::TempDir;

use super::analysis::Analysis;
use super::text;
use crate::library;
use crate::options::Language;

#[derive(Clone)]
pub struct Document {
    pub uri: Url,
    /// Canonical, if the file exists.
    pub path: PathBuf,
    pub text: Rc<str>,
    version: i32,
}

impl Document {
    pub fn is_interface(&self) -> bool {
        self.path.extension().is_some_and(|extension| extension == "mli")
    }
}

pub struct Workspace {
    language: Language,
    documents: BTreeMap<Url, Document>,
    analyses: BTreeMap<Url, Analysis>,
    /// The documents whose diagnostics are out of date; the last is sent first.
    stale: Vec<Url>,
    /// Holds the documents that have no file, and copies of library sources to jump to.
    scratch: Option<TempDir>,
}

pub fn canonical(path: PathBuf) -> PathBuf {
    let in_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or(path)
}

impl Workspace {
    pub fn new(language: Language) -> Workspace {
        Workspace {
            language,
            documents: BTreeMap::new(),
            analyses: BTreeMap::new(),
            stale: Vec::new(),
            scratch: None,
        }
    }

    fn scratch_file(&mut self, folder: &str, name: &str) -> Option<PathBuf> {
        if self.scratch.is_none() {
            self.scratch = crate::project::temporary_folder().ok();
        }
        let folder = self.scratch.as_ref()?.path().join(folder);
        std::fs::create_dir_all(&folder).ok()?;
        Some(canonical(folder.join(name)))
    }

    fn is_library_copy(&self, document: &Document) -> bool {
        self.scratch
            .as_ref()
            .is_some_and(|scratch| document.path.starts_with(canonical(scratch.path().join("stdlib"))))
    }

    pub fn open(&mut self, TextDocumentItem { uri, text, version, .. }: TextDocumentItem) {
        let path = uri.to_file_path().ok().filter(|_| uri.scheme() == "file").map(canonical);
        let Some(path) =
            path.or_else(|| self.scratch_file(&format!("{}", self.documents.len()), "untitled.ml"))
        else {
            return;
        };
        if path.extension().is_some_and(|extension| extension == "ml" || extension == "mli") {
            self.documents
                .insert(uri.clone(), Document { uri: uri.clone(), path, text: text.into(), version });
            self.touch(uri);
        }
    }

    pub fn change(
        &mut self,
        which: &VersionedTextDocumentIdentifier,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) {
        let Some(document) = self.documents.get_mut(&which.uri) else { return };
        let mut text = document.text.to_string();
        for change in changes {
            match change.range.map(|range| (text::offset(&text, range.start), text::offset(&text, range.end)))
            {
                Some((start, end)) => text.replace_range(start..end.max(start), &change.text),
                None => text = change.text,
            }
        }
        (document.text, document.version) = (text.into(), which.version);
        self.touch(which.uri.clone());
    }

    pub fn close(&mut self, uri: Url) {
        self.documents.remove(&uri);
        self.touch(uri);
    }

    pub fn invalidate(&mut self) {
        self.analyses.clear();
        self.stale.retain(|uri| !self.documents.contains_key(uri));
        self.stale.extend(self.documents.keys().cloned());
    }

    fn touch(&mut self, uri: Url) {
        self.invalidate();
        self.stale.retain(|other| *other != uri);
        self.stale.push(uri);
    }

    pub fn document(&self, uri: &Url) -> Option<&Document> {
        self.documents.get(uri)
    }

    /// Checks a document, whose text may differ from the editor's.
    pub fn analyse(&self, document: &Document) -> Analysis {
        Analysis::new(document, self.documents.values(), &self.language)
    }

    pub fn analysis(&mut self, uri: &Url) -> Option<&mut Analysis> {
        if !self.analyses.contains_key(uri) {
            let analysis = self.analyse(self.documents.get(uri)?);
            self.analyses.insert(uri.clone(), analysis);
        }
        self.analyses.get_mut(uri)
    }

    pub fn next_diagnostics(&mut self) -> Option<PublishDiagnosticsParams> {
        let uri = self.stale.pop()?;
        let version =
            self.documents.get(&uri).filter(|document| !self.is_library_copy(document)).map(|d| d.version);
        let diagnostics = version.and_then(|_| self.analysis(&uri)).map(|analysis| analysis.diagnostics());
        Some(PublishDiagnosticsParams { uri, diagnostics: diagnostics.unwrap_or_default(), version })
    }

    pub fn definition(&mut self, uri: &Url, position: Position) -> Option<Location> {
        let analysis = self.analysis(uri)?;
        let (span, sources) = (analysis.definition(position)?, analysis.sources.clone());
        let file = sources.file(span.file);
        let Some(name) = file.name().strip_prefix(library::FOLDER) else { return analysis.location(span) };
        let copy = self.scratch_file("stdlib", name)?;
        std::fs::write(&copy, file.text()).ok()?;
        Some(Location::new(Url::from_file_path(copy).ok()?, text::range(&sources, span)))
    }
}
