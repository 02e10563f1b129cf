//! Writes the example of a value that a match misses.

use crate::tree::{Constant, Pattern, PatternKind};

/// What may be written without parentheses in some place.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Cons,
    Application,
    Atom,
}

pub fn show(pattern: &Pattern) -> String {
    at(Precedence::Cons, pattern)
}

fn joined(items: &[Pattern], separator: &str) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn at(place: Precedence, pattern: &Pattern) -> String {
    use {PatternKind as P, Precedence::*};
    let (precedence, text) = match &pattern.kind {
        P::Constant(constant) => (Atom, show_constant(constant)),
        P::Tuple(items) => (Atom, format!("({})", joined(items, ", "))),
        P::Array(items) if items.is_empty() => (Atom, "[||]".to_owned()),
        P::Array(items) => (Atom, format!("[| {} |]", joined(items, "; "))),
        P::Lazy(inner) => (Application, format!("lazy {}", at(Atom, inner))),
        P::Variant(name, None) => (Atom, format!("`{name}")),
        P::Variant(name, Some(argument)) => (Application, format!("`{name} {}", at(Atom, argument))),
        P::Construct(used, arguments, _) => match (used.constructor.name.as_str(), &arguments[..]) {
            ("::", [head, tail]) => (Cons, format!("{} :: {}", at(Application, head), show(tail))),
            (name, []) => (Atom, name.to_owned()),
            (name, [argument]) => (Application, format!("{name} {}", at(Atom, argument))),
            (name, _) => (Application, format!("{name} ({})", joined(arguments, ", "))),
        },
        P::Record(fields) => {
            let tested = fields.iter().filter(|(_, pattern)| !matches!(pattern.kind, P::Any));
            let mut parts: Vec<_> =
                tested.map(|(field, pattern)| format!("{} = {}", field.name, show(pattern))).collect();
            if fields.first().is_none_or(|(field, _)| parts.len() < field.count as usize) {
                parts.push("_".to_owned());
            }
            (Atom, if parts == ["_"] { "_".to_owned() } else { format!("{{ {} }}", parts.join("; ")) })
        }
        _ => (Atom, "_".to_owned()),
    };
    let precedence = if text.starts_with('-') { Application } else { precedence };
    if precedence < place { format!("({text})") } else { text }
}

fn show_constant(constant: &Constant) -> String {
    match constant {
        Constant::Int(n) => n.to_string(),
        Constant::Int32(n) => format!("{n}l"),
        Constant::Int64(n) => format!("{n}L"),
        Constant::Native(n) => format!("{n}n"),
        Constant::Float(x) => format!("{x:?}"),
        Constant::Char(c) => format!("'{}'", c.escape_ascii()),
        Constant::String(text) => format!("\"{}\"", text.escape_ascii()),
    }
}
