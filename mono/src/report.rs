//! The text of `mlcc explain --instances`: what the user's definitions and data types were specialised to.

use std::fmt::Write;

use mlcc_frontend::{Span, Symbol};
use mlcc_ir::Kind;

use crate::context::Mono;
use crate::lower::{Body, DefinitionId, Widening};
use crate::types::{Ty, TyKind, TyTable};

struct Entry {
    name: String,
    span: Span,
    lines: Vec<String>,
}

#[derive(Default)]
pub struct Report {
    definitions: Vec<Entry>,
}

fn add_line(entries: &mut Vec<Entry>, name: String, span: Span, line: String) {
    let index =
        entries.iter().position(|entry| entry.span == span && entry.name == name).unwrap_or_else(|| {
            entries.push(Entry { name, span, lines: Vec::new() });
            entries.len() - 1
        });
    if !entries[index].lines.contains(&line) {
        entries[index].lines.push(line);
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Int => "immediate",
        Kind::Value => "value",
        Kind::Float => "raw float",
        Kind::Word => "raw integer",
    }
}

impl Mono<'_> {
    fn place(&self, span: Span) -> String {
        if span.is_none() {
            return "the library".into();
        }
        let position = self.sources.start(span);
        format!("{}:{}:{}", position.file, position.line, position.column + 1)
    }

    pub fn report_instance(
        &mut self,
        id: DefinitionId,
        name: Symbol,
        wanted: &[Ty],
        args: &[Ty],
        why: Option<Widening>,
    ) {
        let (body, scope) = self.definitions.source(id);
        if self.report.is_none() || args.is_empty() || self.scopes[scope].library {
            return;
        }
        let span = match body {
            Body::Function(binding, _) | Body::Value(binding) => binding.pattern.span,
            Body::Class(class) => class.body.span,
        };
        let mut line = format!("<{}>", self.tys.show_all(args));
        if let Some(why) = why {
            let why = match why {
                Widening::Size => format!("the type has more than {} nodes", TyTable::MAX_SIZE),
                Widening::Recursion => "a recursive call makes the type larger".into(),
                Widening::Count => format!("the budget is {} instances", self.budget),
            };
            let _ = write!(
                line,
                ": widened from <{}> at {}, because {why}",
                self.tys.show_all(wanted),
                self.place(self.origin)
            );
        }
        let name = self.qualified(name.as_str(), scope);
        if let Some(report) = &mut self.report {
            add_line(&mut report.definitions, name, span, line);
        }
    }

    fn describe_layout(&mut self, ty: Ty) -> String {
        let Some(layout) = self.layout(ty) else {
            return "each constructor's block records the kinds of its fields".into();
        };
        let mut forms = Vec::new();
        if layout.constants > 0 {
            forms.push(format!("{} immediate", layout.constants));
        }
        for block in &layout.blocks {
            let fields: Vec<_> = block.fields.iter().map(|&field| kind_name(self.kind(field))).collect();
            let name = block.constructor.map_or(String::new(), |name| format!("{name} "));
            forms.push(format!("{name}[{}]", fields.join("; ")));
        }
        forms.join(" | ")
    }

    pub fn render_report(&mut self) -> String {
        let Some(Report { mut definitions }) = self.report.take() else { return String::new() };
        let mut types = Vec::new();
        for ty in self.tys.all() {
            let TyKind::Data(id, args) = self.tys.get(ty) else { continue };
            let data = self.tys.data(*id);
            let placeholder = args.iter().any(|&arg| matches!(self.tys.get(arg), TyKind::Param(_)));
            if !args.is_empty() && !placeholder && !self.scopes[data.scope].library {
                let line = format!("{}: {}", self.tys.show(ty), self.describe_layout(ty));
                add_line(&mut types, self.qualified(data.name.as_str(), data.scope), data.decl.span, line);
            }
        }
        let mut text = String::new();
        if let Some((span, reason)) = self.attempt.boxed {
            let place = if span.is_none() { String::new() } else { format!(" ({})", self.place(span)) };
            let _ = writeln!(text, "Every float and 64-bit integer is boxed, because {reason}{place}.\n");
        }
        for (sort, entries) in [("val", &mut definitions), ("type", &mut types)] {
            entries.sort_by_key(|entry| (self.sources.start(entry.span).file, entry.span.start));
            for Entry { name, span, lines } in entries {
                let _ = writeln!(text, "{sort} {name} ({})", self.place(*span));
                text.extend(lines.iter().map(|line| format!("  {line}\n")));
            }
        }
        if text.is_empty() { "The program uses no polymorphic definition of its own.\n".into() } else { text }
    }
}
