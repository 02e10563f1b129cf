//! Turns a format literal into constructors of `CamlinternalFormatBasics`, whose types give the
//! literal its own. That unit explains the representation.

mod syntax;

use syntax::{Item, Operand, STAR, Spec};

/// Each is one more level of a term, and of its type.
const MAX_ITEMS: usize = 100_000;

/// A constant built from the constructors of `CamlinternalFormatBasics`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Construct(&'static str, Vec<Term>),
    Int(i64),
    Char(u8),
    String(Vec<u8>),
}

/// The `format6` value that `text` stands for, or why it is not a format.
pub fn parse(text: &[u8]) -> Result<Term, String> {
    let items = syntax::parse(text)?;
    if items.len() > MAX_ITEMS {
        return Err(format!("a format string of more than {MAX_ITEMS} parts is not supported"));
    }
    let signature = signature(&items, Style::Exact, constant("End"));
    Ok(Term::Construct("Format", vec![signature, items_term(items), Term::String(text.to_vec())]))
}

fn constant(name: &'static str) -> Term {
    Term::Construct(name, Vec::new())
}

fn wrap(name: &'static str, argument: Term) -> Term {
    Term::Construct(name, vec![argument])
}

/// Whether a signature serves these very items, or any format of the same type.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Exact,
    Any,
}

/// The arguments of `items`, in front of `rest`.
fn signature(items: &[Item], style: Style, rest: Term) -> Term {
    items.iter().rev().fold(rest, |rest, item| match item {
        Item::Conversion(spec) => (0..spec.stars()).fold(argument(spec, style, rest), |rest, _| {
            wrap(if style == Style::Exact { "Int" } else { "Styled_int" }, rest)
        }),
        Item::Skipped(spec) => match &spec.operand {
            Operand::Reader => wrap("Skipped_reader", rest),
            Operand::Substitution(inner) => signature(inner, Style::Any, rest),
            _ => rest,
        },
        _ => rest,
    })
}

fn argument(spec: &Spec, style: Style, rest: Term) -> Term {
    let bare = style == Style::Exact && spec.is_bare();
    let name = match &spec.operand {
        Operand::Int if bare => "Int",
        Operand::String if bare => "String",
        Operand::Char if bare => "Char",
        Operand::Int => "Styled_int",
        Operand::String | Operand::Set(_) => "Styled_string",
        Operand::Char => "Styled_char",
        Operand::Int32 => "Int32",
        Operand::Int64 => "Int64",
        Operand::Nativeint => "Nativeint",
        Operand::Float => "Float",
        Operand::Bool => "Bool",
        Operand::Printer => "Printer",
        Operand::Action => "Action",
        Operand::Reader => "Reader",
        Operand::Format(inner) => {
            return Term::Construct("Format_arg", vec![signature(inner, Style::Any, constant("End")), rest]);
        }
        Operand::Substitution(inner) => {
            let (values, readers) = shared_types(inner, (constant("Unrelated"), constant("Unrelated")));
            let own = signature(inner, Style::Any, constant("End"));
            return Term::Construct(
                "Substitution",
                vec![own, values, readers, signature(inner, Style::Any, rest)],
            );
        }
    };
    wrap(name, rest)
}

/// What a substituted format shares with its host: the types of its values and of what its readers
/// return, but not those of its printers, which write to another kind of output.
fn shared_types(items: &[Item], rest: (Term, Term)) -> (Term, Term) {
    items.iter().rev().fold(rest, |rest, item| {
        let (Item::Conversion(spec) | Item::Skipped(spec)) = item else { return rest };
        let (values, readers) = match &spec.operand {
            Operand::Substitution(inner) => shared_types(inner, rest),
            Operand::Reader => (rest.0, wrap("Same_result", rest.1)),
            _ => rest,
        };
        let values = match spec.operand {
            _ if matches!(item, Item::Skipped(_)) => values,
            Operand::Printer => wrap("Any", wrap("Same", values)),
            Operand::Action => wrap("Any", values),
            _ => (0..=spec.stars()).fold(values, |values, _| wrap("Same", values)),
        };
        (values, readers)
    })
}

/// The canonical spelling of the type of a format, which is what `%{...%}` prints.
fn spelling(items: &[Item]) -> String {
    let spell = |item: &Item| match item {
        Item::Conversion(spec) => {
            let own = match &spec.operand {
                Operand::Char => "%c",
                Operand::String | Operand::Set(_) => "%s",
                Operand::Int => "%i",
                Operand::Int32 => "%li",
                Operand::Int64 => "%Li",
                Operand::Nativeint => "%ni",
                Operand::Float => "%f",
                Operand::Bool => "%B",
                Operand::Printer => "%a",
                Operand::Action => "%t",
                Operand::Reader => "%r",
                Operand::Format(inner) => &format!("%{{{}%}}", spelling(inner)),
                Operand::Substitution(inner) => &format!("%({}%)", spelling(inner)),
            };
            "%i".repeat(spec.stars()) + own
        }
        Item::Skipped(Spec { operand: Operand::Reader, .. }) => "%_r".to_owned(),
        Item::Skipped(Spec { operand: Operand::Substitution(inner), .. }) => spelling(inner),
        _ => String::new(),
    };
    items.iter().map(spell).collect()
}

fn items_term(items: Vec<Item>) -> Term {
    items.into_iter().fold(constant("Start"), |before, item| match item {
        Item::Text(text) => Term::Construct("Text", vec![before, Term::String(text.to_vec())]),
        Item::Directive(directive, text) => {
            Term::Construct("Directive", vec![before, directive, Term::String(text.to_vec())])
        }
        Item::Conversion(spec) => Term::Construct("Conversion", vec![before, spec_term(&spec)]),
        Item::Skipped(spec) => Term::Construct("Skipped", vec![before, spec_term(&spec)]),
        Item::Flush => wrap("Flush", before),
    })
}

fn spec_term(spec: &Spec) -> Term {
    let operand = match &spec.operand {
        Operand::Char => constant("Of_char"),
        Operand::String => constant("Of_string"),
        Operand::Int => constant("Of_int"),
        Operand::Int32 => constant("Of_int32"),
        Operand::Int64 => constant("Of_int64"),
        Operand::Nativeint => constant("Of_nativeint"),
        Operand::Float => constant("Of_float"),
        Operand::Bool => constant("Of_bool"),
        Operand::Printer => constant("Of_printer"),
        Operand::Action => constant("Of_action"),
        Operand::Reader => constant("Of_reader"),
        Operand::Set(bits) => wrap("Of_set", Term::String(bits.to_vec())),
        Operand::Format(inner) => wrap("Of_format", Term::String(spelling(inner).into_bytes())),
        Operand::Substitution(inner) => wrap("Of_substitution", Term::String(spelling(inner).into_bytes())),
    };
    let [flags, width, precision] = [spec.flags, spec.width, spec.precision].map(Term::Int);
    Term::Construct("Spec", vec![operand, Term::Char(spec.letter), flags, width, precision])
}

impl Spec<'_> {
    fn stars(&self) -> usize {
        usize::from(self.width == STAR) + usize::from(self.precision == STAR)
    }
}
