//! Which warnings are on, in OCaml's numbers and spelling.

use mlcc_frontend::{Diagnostic, Severity, ast};

use crate::checker::Checker;

const LAST: u16 = 74;

/// The names of the warnings that mlcc gives.
const NAMES: &[(&str, u16)] = &[
    ("ignored-partial-application", 5),
    ("partial-match", 8),
    ("non-unit-statement", 10),
    ("redundant-case", 11),
    ("redundant-subpat", 12),
    ("unerasable-optional-argument", 16),
    ("useless-record-with", 23),
    ("unused-var", 26),
    ("unused-var-strict", 27),
    ("attribute-payload", 47),
    ("unreachable-case", 56),
];

/// A set of warning numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Warnings(u128);

impl Default for Warnings {
    fn default() -> Warnings {
        let off = [4, 7, 9, 27, 29, 30, 44, 45, 48, 50, 60].into_iter().chain(32..=42).chain(66..=70);
        Warnings(off.fold(u128::MAX, |set, number| set & !(1 << number)))
    }
}

fn letter_numbers(letter: char) -> Vec<u16> {
    match letter.to_ascii_lowercase() {
        'a' => (1..=LAST).collect(),
        'c' => vec![1, 2],
        'd' => vec![3],
        'e' => vec![4],
        'f' => vec![5],
        'k' => (32..=39).collect(),
        'l' => vec![6],
        'm' => vec![7],
        'p' => vec![8],
        'r' => vec![9],
        's' => vec![10],
        'u' => vec![11, 12],
        'v' => vec![13],
        'x' => (14..=24).chain([30]).collect(),
        'y' => vec![26],
        'z' => vec![27],
        _ => Vec::new(),
    }
}

/// A leading number, and the text after it.
fn split_number(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    Some((digits.parse().ok()?, rest))
}

impl Warnings {
    pub const NONE: Warnings = Warnings(0);

    pub fn is_on(self, number: u16) -> bool {
        number <= LAST && self.0 & (1 << number) != 0
    }

    fn set(&mut self, numbers: impl IntoIterator<Item = u16>, on: bool) {
        for number in numbers.into_iter().filter(|&number| number <= LAST) {
            self.0 = self.0 & !(1 << number) | u128::from(on) << number;
        }
    }

    /// Applies a list such as `+a-4-26..27`, or one name such as `-unused-var`. `@` counts as `+`.
    pub fn apply(&mut self, specification: &str) -> Result<(), String> {
        let name = specification.trim_start_matches(['+', '-', '@']);
        if name.len() > 4 && name.chars().all(|c| c.is_ascii_lowercase() || c == '-') && !name.contains("a-")
        {
            let number = NAMES.iter().find(|known| known.0 == name).map(|known| known.1);
            self.set(number, !specification.starts_with('-'));
            return Ok(());
        }
        let updated = self.with_list(specification);
        *self = updated
            .ok_or_else(|| format!("`{specification}` is not a list of warnings, such as `+a-26..27`"))?;
        Ok(())
    }

    fn with_list(mut self, mut text: &str) -> Option<Warnings> {
        while !text.is_empty() {
            let signed = text.strip_prefix(['+', '-', '@']);
            let on = signed.map(|_| !text.starts_with('-'));
            text = signed.unwrap_or(text);
            if let Some(letter) = text.chars().next().filter(char::is_ascii_alphabetic) {
                self.set(letter_numbers(letter), on.unwrap_or(letter.is_ascii_uppercase()));
                text = &text[1..];
                continue;
            }
            let (first, rest) = split_number(text)?;
            let (last, rest) = rest.strip_prefix("..").map_or(Some((first, rest)), split_number)?;
            self.set(first..=last, on?);
            text = rest;
        }
        Some(self)
    }
}

impl Checker {
    pub(crate) fn warn(&mut self, warning: Diagnostic) {
        if warning.warning.is_none_or(|number| self.warnings.is_on(number)) {
            self.diagnostics.push(warning);
        }
    }

    pub(crate) fn error_count(&self) -> usize {
        self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error).count()
    }

    pub(crate) fn apply_warning_attribute(&mut self, attribute: &ast::Attribute) {
        if attribute.is("warning")
            && let Some(text) = attribute.string()
            && let Err(message) = self.warnings.apply(&String::from_utf8_lossy(text))
        {
            self.warn(Diagnostic::warning(47, attribute.span, message));
        }
    }

    /// Runs `body` under the `[@warning]` attributes of a node.
    pub(crate) fn with_attributes<T>(
        &mut self,
        attributes: &[ast::Attribute],
        body: impl FnOnce(&mut Checker) -> T,
    ) -> T {
        let warnings = self.warnings;
        attributes.iter().for_each(|attribute| self.apply_warning_attribute(attribute));
        let result = body(self);
        self.warnings = warnings;
        result
    }
}
