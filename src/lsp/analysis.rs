//! One check of a document within its project, and the diagnostics that come of it.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, Position, Range, Url,
};
use mlcc_frontend::{Diagnostic, FileId, Severity, SourceMap, Span};
use mlcc_typeck::session::{Cursor, Options, Session, UnitKey};
use mlcc_typeck::tree::Unit;

use super::text;
use super::workspace::{Document, canonical};
use crate::options::Language;
use crate::project::Project;

pub struct Analysis {
    pub document: Document,
    pub sources: Rc<SourceMap>,
    /// Absent when the project cannot be opened, or the document cannot be read as part of it.
    pub checked: Option<Checked>,
    problems: Vec<Diagnostic>,
}

pub struct Checked {
    pub session: Session,
    pub file: FileId,
    /// The typed tree, for an implementation.
    pub tree: Option<Rc<Unit>>,
    unit: UnitKey,
}

impl Checked {
    pub fn cursor(&self, offset: usize) -> Cursor {
        Cursor { unit: self.unit, file: self.file, offset: offset as u32 }
    }
}

impl Analysis {
    pub fn new<'a>(
        document: &'a Document,
        open: impl Iterator<Item = &'a Document>,
        language: &Language,
    ) -> Analysis {
        let sources = Rc::<SourceMap>::default();
        let mut analysis = Analysis {
            document: document.clone(),
            sources: sources.clone(),
            checked: None,
            problems: Vec::new(),
        };
        let mut project =
            match Project::open(sources.clone(), std::slice::from_ref(&document.path), &language.include) {
                Ok(project) => project,
                Err(error) => return Analysis { problems: vec![error], ..analysis },
            };
        let Some(&unit) = project.roots.last() else { return analysis };
        let syntax_errors = Rc::new(RefCell::new(Vec::new()));
        project.syntax_errors = Some(syntax_errors.clone());
        project
            .buffers
            .extend(open.chain([document]).map(|document| (document.path.clone(), document.text.clone())));
        let options = Options {
            editor: true,
            rectypes: language.rectypes || project.rectypes,
            ..language.session_options()
        };
        let mut session = Session::new(Box::new(project), sources.clone(), options);
        session.examine(unit);
        analysis.problems = [syntax_errors.take(), session.take_diagnostics()].concat();
        let is_document = |name: &str| canonical(PathBuf::from(name)) == document.path;
        let tree = session.tree(unit).filter(|_| !document.is_interface());
        let faulty = analysis
            .problems
            .iter()
            .filter(|problem| !problem.span.is_none())
            .map(|problem| problem.span.file);
        let file =
            session.files().into_iter().chain(faulty).find(|&file| is_document(sources.file(file).name()));
        analysis.checked = file.map(|file| Checked { session, file, tree, unit });
        analysis
    }

    pub fn offset(&self, position: Position) -> usize {
        text::offset(&self.document.text, position)
    }

    fn is_here(&self, span: Span) -> bool {
        self.checked.as_ref().is_some_and(|checked| checked.file == span.file)
    }

    /// Absent for a span that is in no file on disk.
    pub fn location(&self, span: Span) -> Option<Location> {
        if self.is_here(span) {
            return Some(Location::new(self.document.uri.clone(), text::range(&self.sources, span)));
        }
        let path = PathBuf::from(
            Some(span).filter(|span| !span.is_none()).map(|span| self.sources.file(span.file))?.name(),
        );
        let path = Some(canonical(path)).filter(|path| path.is_absolute())?;
        Some(Location::new(Url::from_file_path(path).ok()?, text::range(&self.sources, span)))
    }

    /// The document's own errors and warnings, and at its top the first error of the files that it uses.
    pub fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        let (own, others): (Vec<_>, Vec<_>) =
            self.problems.iter().partition(|problem| self.is_here(problem.span));
        let foreign = others.into_iter().find(|problem| problem.severity == Severity::Error);
        own.into_iter().chain(foreign).map(|problem| self.diagnostic(problem)).collect()
    }

    fn diagnostic(&self, problem: &Diagnostic) -> lsp_types::Diagnostic {
        let related = |span, message: &str| {
            Some(DiagnosticRelatedInformation { location: self.location(span)?, message: message.to_owned() })
        };
        let mut places: Vec<_> =
            problem.related.iter().filter_map(|label| related(label.span, &label.message)).collect();
        let mut lines = vec![problem.message.clone()];
        lines.extend(
            problem.notes.iter().cloned().chain(problem.help.iter().map(|help| format!("help: {help}"))),
        );
        let mut range = Range::default();
        if self.is_here(problem.span) {
            range = text::range(&self.sources, problem.span);
        } else if !problem.span.is_none() {
            let start = self.sources.start(problem.span);
            lines[0] = format!("{}:{}: {}", start.file, start.line, lines[0]);
            places.extend(related(problem.span, "the error is here"));
        }
        lsp_types::Diagnostic {
            range,
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            code: problem.warning.map(|number| NumberOrString::Number(number.into())),
            source: Some("mlcc".into()),
            message: lines.join("\n"),
            related_information: Some(places).filter(|places| !places.is_empty()),
            ..Default::default()
        }
    }
}
