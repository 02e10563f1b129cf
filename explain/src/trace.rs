//! The log of an algorithm's steps, and the errors that end one.

use mlcc_frontend::{Diagnostic, Span};

use crate::names::Names;
use crate::types::Type;

pub const WIDTH: usize = 100;
/// Deeper steps are not indented further.
const DEEPEST: usize = 24;
/// A step longer than this many lines is cut.
const LONGEST: usize = 6;

#[derive(Default)]
pub struct Trace {
    pub text: String,
    pub depth: usize,
    pub names: Names,
    /// The first definition that only Milner's rule generalises.
    pub unsound: Option<String>,
}

/// `found`, the type of what is at `span`, must be `wanted`.
#[derive(Clone)]
pub struct Equation {
    pub span: Span,
    pub found: Type,
    pub wanted: Type,
}

/// Why two types have no unifier.
pub enum Fault {
    Clash(Type, Type),
    /// A variable, and a type that contains it.
    Occurs(Type, Type),
    TooLarge,
}

/// Breaks `text` at spaces into lines of at most `width` characters.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let (mut lines, mut rest) = (Vec::new(), text);
    while let Some((end, _)) = rest.char_indices().nth(width) {
        let cut = rest[..end].rfind(' ').filter(|&space| space > 0).unwrap_or(end);
        lines.push(rest[..cut].trim_end().to_owned());
        rest = rest[cut..].trim_start();
    }
    lines.push(rest.to_owned());
    lines
}

/// `text` on one line of at most `width` characters.
pub fn clip(text: &str, width: usize) -> String {
    let words = text.split_whitespace().flat_map(|word| " ".chars().chain(word.chars()));
    let mut chars: Vec<char> = words.skip(1).take(width + 1).collect();
    if chars.len() > width {
        chars.splice(width - 1.., ['…']);
    }
    chars.into_iter().collect()
}

impl Trace {
    pub fn step(&mut self, step: impl FnOnce(&mut Names) -> String) {
        let indent = "  ".repeat(self.depth.min(DEEPEST));
        for (i, line) in
            wrap(&step(&mut self.names), WIDTH - indent.len() - 4).iter().enumerate().take(LONGEST + 1)
        {
            let (hang, line) = (if i == 0 { "" } else { "    " }, if i == LONGEST { "…" } else { line });
            self.text += &format!("{indent}{hang}{line}\n");
        }
    }

    /// Starts a top-level part of the log.
    pub fn section(&mut self) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
    }

    /// Logs the failure of an equation, whose sides are as they were before unification.
    pub fn fail(&mut self, equation: &Equation, fault: Fault) -> Diagnostic {
        let names = &mut self.names;
        let reason = match fault {
            Fault::TooLarge => return crate::types::too_large(equation.span),
            Fault::Clash(a, b) => format!("clash: {} is not {}", names.ty(&a), names.ty(&b)),
            Fault::Occurs(var, ty) => {
                format!("occurs check fails: {} occurs in {}", names.ty(&var), names.ty(&ty))
            }
        };
        let (found, wanted) = (names.ty(&equation.found), names.ty(&equation.wanted));
        self.step(|_| reason.clone());
        Diagnostic::error(equation.span, format!("this has type `{found}`, but `{wanted}` is expected"))
            .with_note(reason)
    }

    /// Logs that a variable which must stay abstract did not.
    pub fn fail_rigid(&mut self, span: Span, reason: String) -> Diagnostic {
        self.step(|_| format!("clash: {reason}"));
        Diagnostic::error(span, "this is less general than its annotation says").with_note(reason)
    }

    pub fn soundness_note(&self) -> String {
        let Some(title) = &self.unsound else { return String::new() };
        let note = format!(
            "note: `{title}` is generalised although it is not a value. That is unsound: were it a reference, \
             one use could store an int in it and another read a function from it. mlcc compiles nothing \
             under `--generalize always`."
        );
        wrap(&note, WIDTH).join("\n") + "\n\n"
    }
}
