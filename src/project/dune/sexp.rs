//! The syntax of dune files, and the small languages of their fields.

use mlcc_frontend::{Diagnostic, FileId, Span};

/// Real dune files nest a few levels; this keeps the recursion over them safe.
const NESTING_LIMIT: usize = 200;

#[derive(Clone, Debug)]
pub(super) struct Sexp {
    /// `None` for a list.
    pub atom: Option<String>,
    pub items: Vec<Sexp>,
    pub span: Span,
}

impl Sexp {
    /// The text of an atom; empty for a list.
    pub fn text(&self) -> &str {
        self.atom.as_deref().unwrap_or_default()
    }

    /// The first word of a list.
    pub fn head(&self) -> &str {
        self.items.first().map_or("", Sexp::text)
    }

    /// What follows the first word.
    pub fn arguments(&self) -> &[Sexp] {
        self.items.get(1..).unwrap_or_default()
    }

    pub fn field(&self, name: &str) -> Option<&Sexp> {
        self.arguments().iter().find(|field| field.head() == name)
    }

    /// The arguments of a field, or none if it is absent.
    pub fn values(&self, name: &str) -> &[Sexp] {
        self.field(name).map_or(&[], Sexp::arguments)
    }

    /// The first argument of a field.
    pub fn word(&self, name: &str) -> Option<&str> {
        self.values(name).first().map(Sexp::text)
    }

    /// Whether a stanza applies to OCaml 5.3 on this platform. A condition on anything else holds.
    pub fn is_enabled(&self) -> bool {
        self.values("enabled_if").first().and_then(Sexp::truth).unwrap_or(true)
    }

    fn truth(&self) -> Option<bool> {
        let truths = || self.arguments().iter().map(Sexp::truth).collect::<Option<Vec<bool>>>();
        match (self.head(), self.arguments()) {
            ("", _) => self.expanded()?.parse().ok(),
            ("and", _) => Some(truths()?.into_iter().all(|truth| truth)),
            ("or", _) => Some(truths()?.into_iter().any(|truth| truth)),
            ("not", [inner]) => inner.truth().map(|truth| !truth),
            (operator, [left, right]) => {
                let order = left.expanded()?.cmp(right.expanded()?);
                Some(operator.contains(if order.is_lt() {
                    '<'
                } else if order.is_gt() {
                    '>'
                } else {
                    '='
                }))
            }
            _ => None,
        }
    }

    fn expanded(&self) -> Option<&str> {
        match self.atom.as_deref()? {
            "%{ocaml_version}" | "%{ocaml-config:version}" => Some("5.3.0"),
            "%{system}" => Some("linux"),
            "%{os_type}" => Some("Unix"),
            "%{architecture}" => Some("amd64"),
            "%{arch_sixtyfour}" => Some("true"),
            "%{profile}" => Some("dev"),
            "%{context_name}" => Some("default"),
            text => (!text.contains("%{")).then_some(text),
        }
    }
}

/// Evaluates an ordered set, such as `:standard \ a b`. `normal` gives each word's spelling.
pub(super) fn ordered_set(items: &[Sexp], standard: &[String], normal: fn(&str) -> String) -> Vec<String> {
    let mut set = Vec::new();
    for (index, item) in items.iter().enumerate() {
        match item.atom.as_deref() {
            Some("\\") => {
                let removed = ordered_set(&items[index + 1..], standard, normal);
                set.retain(|word| !removed.contains(word));
                break;
            }
            Some(":standard") => set.extend_from_slice(standard),
            Some(word) => set.push(normal(word)),
            None => set.extend(ordered_set(&item.items, standard, normal)),
        }
    }
    set
}

pub(super) fn parse(file: FileId, text: &[u8]) -> Result<Vec<Sexp>, Diagnostic> {
    let span = |start: usize, end: usize| Span { file, start: start as u32, end: end as u32 };
    let (mut items, mut open, mut at) = (Vec::new(), Vec::new(), 0);
    while let Some(&byte) = text.get(at) {
        let start = at;
        at += 1;
        let atom = match byte {
            b';' => {
                at += text[at..].iter().take_while(|&&byte| byte != b'\n').count();
                continue;
            }
            b'(' if open.len() == NESTING_LIMIT => {
                return Err(Diagnostic::error(span(start, at), "lists nested this deep are not supported"));
            }
            b'(' => {
                open.push((start, std::mem::take(&mut items)));
                continue;
            }
            b')' => {
                let (start, outer) = open
                    .pop()
                    .ok_or_else(|| Diagnostic::error(span(start, at), "this `)` closes nothing"))?;
                let inner = std::mem::replace(&mut items, outer);
                items.push(Sexp { atom: None, items: inner, span: span(start, at) });
                continue;
            }
            b'"' => string(text, &mut at)
                .ok_or_else(|| Diagnostic::error(span(start, start + 1), "this string is not closed"))?,
            _ if byte.is_ascii_whitespace() => continue,
            _ => {
                at += text[at..]
                    .iter()
                    .take_while(|byte| !byte.is_ascii_whitespace() && !b"();\"".contains(byte))
                    .count();
                text[start..at].to_vec()
            }
        };
        items.push(Sexp {
            atom: Some(String::from_utf8_lossy(&atom).into_owned()),
            items: Vec::new(),
            span: span(start, at),
        });
    }
    match open.pop() {
        Some((start, _)) => Err(Diagnostic::error(span(start, start + 1), "this `(` is not closed")),
        None => Ok(items),
    }
}

/// The rest of a string. One that starts with `\|` or `\>` runs to the end of its line.
fn string(text: &[u8], at: &mut usize) -> Option<Vec<u8>> {
    if let [b'\\', b'|' | b'>', rest @ ..] = &text[*at..] {
        let line: Vec<u8> = rest.iter().copied().take_while(|&byte| byte != b'\n').collect();
        *at += 2 + line.len();
        return Some(line);
    }
    let mut bytes = Vec::new();
    loop {
        let escaped = *text.get(*at)? == b'\\';
        *at += 1 + usize::from(escaped);
        match *text.get(*at - 1)? {
            b'"' if !escaped => return Some(bytes),
            byte => bytes.push(byte),
        }
    }
}
