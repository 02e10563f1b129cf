//! Errors and warnings as data. The driver decides how they look.

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A remark attached to a piece of source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub span: Span,
    pub message: String,
}

/// One error or warning. It is boxed, so `Result<T, Diagnostic>` stays small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

/// The fields of a [`Diagnostic`], reached through `Deref`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Details {
    pub severity: Severity,
    /// OCaml's number for the same warning.
    pub warning: Option<u16>,
    /// One line, in lower case, without a final period.
    pub message: String,
    /// The fault itself, or [`Span::NONE`].
    pub span: Span,
    /// A few words written under `span`; may be empty.
    pub label: String,
    /// Other places that explain the fault.
    pub related: Vec<Label>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
}

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic(Box::new(Details {
            severity: Severity::Error,
            warning: None,
            message: message.into(),
            span,
            label: String::new(),
            related: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
        }))
    }

    pub fn warning(number: u16, span: Span, message: impl Into<String>) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(span, message);
        diagnostic.severity = Severity::Warning;
        diagnostic.warning = Some(number);
        diagnostic
    }

    /// Sets the words under the fault.
    pub fn with_label(mut self, label: impl Into<String>) -> Diagnostic {
        self.label = label.into();
        self
    }

    /// Points at another place, unless it is [`Span::NONE`].
    pub fn with_related(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        if !span.is_none() {
            self.related.push(Label { span, message: message.into() });
        }
        self
    }

    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn with_help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help.push(help.into());
        self
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Details;

    fn deref(&self) -> &Details {
        &self.0
    }
}

impl std::ops::DerefMut for Diagnostic {
    fn deref_mut(&mut self) -> &mut Details {
        &mut self.0
    }
}
