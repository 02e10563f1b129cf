//! Diagnostics as text, and the two streams that they and other output go to.

mod place;

use std::io::{self, IsTerminal, Write};
use std::panic::PanicHookInfo;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use clap::ValueEnum;
use mlcc_frontend::{Diagnostic, Severity, SourceMap, Span};
use serde_json::{Value, json};

use place::Place;

/// A command has failed, and has said why.
#[derive(Debug)]
pub struct Failed;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ErrorFormat {
    /// With the marked source
    #[default]
    Human,
    /// One line each: file:line:column: message
    Short,
    /// One JSON object a line
    Json,
}

/// The text of a diagnostic for standard error, with its final newline.
pub fn render(diagnostic: &Diagnostic, sources: &SourceMap, format: ErrorFormat) -> String {
    match format {
        ErrorFormat::Human => human(diagnostic, sources, uses_colour()) + "\n\n",
        ErrorFormat::Short => short(diagnostic, sources) + "\n",
        ErrorFormat::Json => as_json(diagnostic, sources).to_string() + "\n",
    }
}

fn uses_colour() -> bool {
    io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

/// A diagnostic with its marked source.
pub fn human(diagnostic: &Diagnostic, sources: &SourceMap, colour: bool) -> String {
    let level = if diagnostic.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
    let mut title = level.primary_title(&diagnostic.message);
    if let Some(number) = diagnostic.warning {
        title = title.id(number.to_string());
    }
    let related =
        diagnostic.related.iter().map(|label| (AnnotationKind::Context, label.span, &label.message));
    let marks: Vec<_> = std::iter::once((AnnotationKind::Primary, diagnostic.span, &diagnostic.label))
        .chain(related)
        .filter_map(|(kind, span, words)| Some((kind, Place::of(span, sources)?, words)))
        .collect();
    let mut group = Group::with_title(title);
    for (index, (_, place, _)) in marks.iter().enumerate() {
        if marks[..index].iter().any(|earlier| earlier.1.shares_text(place)) {
            continue;
        }
        if place.is_binary() {
            group = group.element(Origin::path(&place.file).line(place.line).char_column(place.column));
            continue;
        }
        let together: Vec<_> = marks.iter().filter(|mark| mark.1.shares_text(place)).collect();
        let excerpt = place.excerpt(together.iter().map(|mark| &mark.1));
        let annotations = together.iter().map(|(kind, place, words)| {
            let range = place.range.start - excerpt.offset..place.range.end - excerpt.offset;
            kind.span(range).label((!words.is_empty()).then_some(words.as_str()))
        });
        let snippet = Snippet::source(excerpt.text).line_start(excerpt.first_line).path(&place.file);
        group = group.element(snippet.annotations(annotations));
    }
    let notes = diagnostic.notes.iter().map(|note| Level::NOTE.message(note));
    let group = group.elements(notes.chain(diagnostic.help.iter().map(|help| Level::HELP.message(help))));
    if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
}

fn short(diagnostic: &Diagnostic, sources: &SourceMap) -> String {
    let place = Place::of(diagnostic.span, sources);
    let place =
        place.map(|place| format!("{}:{}:{}: ", place.file, place.line, place.column)).unwrap_or_default();
    let number = diagnostic.warning.map(|number| format!("[{number}]")).unwrap_or_default();
    let lines: Vec<_> = diagnostic.message.lines().map(str::trim).collect();
    format!("{place}{}{number}: {}", severity(diagnostic), lines.join(" "))
}

fn as_json(diagnostic: &Diagnostic, sources: &SourceMap) -> Value {
    let located = |span: Span, message: &str| {
        let Some(place) = Place::of(span, sources) else { return json!({ "message": message }) };
        let (end_line, end_column) = place.end();
        json!({
            "message": message, "file": place.file, "line": place.line, "column": place.column,
            "end_line": end_line, "end_column": end_column,
        })
    };
    let mut record = located(diagnostic.span, &diagnostic.message);
    record["severity"] = json!(severity(diagnostic));
    record["warning"] = json!(diagnostic.warning);
    record["label"] = json!(diagnostic.label);
    record["related"] = diagnostic.related.iter().map(|label| located(label.span, &label.message)).collect();
    record["notes"] = json!(diagnostic.notes);
    record["help"] = json!(diagnostic.help);
    record
}

/// Unlike `eprint!`, this does not panic when there is nowhere to complain.
pub fn write_stderr(text: &str) {
    io::stderr().write_all(text.as_bytes()).ok();
}

pub fn write_stdout(text: &[u8]) -> Result<(), Diagnostic> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Diagnostic::error(Span::NONE, format!("cannot write to standard output: {}", cause(&error))))
        }
        _ => Ok(()),
    }
}

/// The system's words for `error`, without its number.
pub fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_lowercase()
}

/// The panic hook.
pub fn panic(info: &PanicHookInfo<'_>) {
    let place = info.location().map(|place| format!(" at {place}")).unwrap_or_default();
    let message = info.payload_as_str().unwrap_or("no message");
    write_stderr(&format!(
        "error: mlcc {} failed{place}: {message}\n  \
         = note: this is a compiler bug, not a fault in your program; please report it with the source\n",
        env!("CARGO_PKG_VERSION")
    ));
    let backtrace = std::backtrace::Backtrace::capture();
    if backtrace.status() == std::backtrace::BacktraceStatus::Captured {
        write_stderr(&backtrace.to_string());
    }
}
