//! Prints a value by following its type. Long, deep and cyclic values are cut short.

use mlcc_interp::{Datum, Interpreter, Shape, variant_hash};
use mlcc_typeck::session::Session;
use mlcc_typeck::signature::Tag;
use mlcc_typeck::tree::Namespace;
use mlcc_typeck::types::TypeId;

use super::layout::Doc;
use super::literal;
use super::view::{self, Case, Contents, View};

#[derive(Clone, Copy)]
pub struct Limits {
    pub depth: usize,
    /// How many parts of one value are shown.
    pub length: usize,
}

/// A value's text, and whether it needs parentheses as the argument of a constructor.
struct Printed(Doc, bool);

fn atom(text: impl Into<Doc>) -> Printed {
    Printed(text.into(), false)
}

fn number(text: String) -> Printed {
    let negative = text.starts_with('-');
    Printed(text.into(), negative)
}

fn enclosed(left: &str, separator: &str, right: &str, parts: Vec<Doc>) -> Doc {
    let mut docs = vec![left.into()];
    for (index, part) in parts.into_iter().enumerate() {
        if index > 0 {
            docs.extend([separator.into(), Doc::Break]);
        }
        docs.push(part);
    }
    docs.push(right.into());
    Doc::Group(left.len(), docs)
}

fn applied(name: &str, mut arguments: Vec<Printed>) -> Printed {
    let argument = match &arguments[..] {
        [] => return atom(name),
        [Printed(_, false)] => arguments.remove(0).0,
        _ => enclosed("(", ",", ")", arguments.into_iter().map(|argument| argument.0).collect()),
    };
    Printed(Doc::Group(1, vec![name.into(), Doc::Break, argument]), true)
}

pub struct Printer<'a> {
    session: &'a mut Session,
    interpreter: &'a Interpreter,
    /// What is left of the limits.
    left: Limits,
    /// The blocks being printed.
    enclosing: Vec<usize>,
}

impl<'a> Printer<'a> {
    pub fn new(session: &'a mut Session, interpreter: &'a Interpreter, limits: Limits) -> Printer<'a> {
        Printer {
            session,
            interpreter,
            left: Limits { depth: limits.depth + 1, ..limits },
            enclosing: Vec::new(),
        }
    }

    pub fn print(mut self, value: &Datum, ty: TypeId) -> Doc {
        self.value(value, ty).0
    }

    pub fn print_exception(mut self, exception: &Datum) -> Doc {
        self.extension(exception).unwrap_or_else(|| atom("<abstr>")).0
    }

    fn value(&mut self, value: &Datum, ty: TypeId) -> Printed {
        let identity = value.identity();
        if identity.is_some_and(|identity| self.enclosing.contains(&identity)) {
            return atom("<cycle>");
        }
        let outer = self.enclosing.len();
        self.enclosing.extend(identity);
        let printed = self.within_limits(value, ty);
        self.enclosing.truncate(outer);
        printed
    }

    fn within_limits(&mut self, value: &Datum, ty: TypeId) -> Printed {
        if self.left.length == 0 || self.left.depth == 0 {
            return atom("...");
        }
        self.left = Limits { depth: self.left.depth - 1, length: self.left.length - 1 };
        let printed = self.typed(value, ty);
        self.left.depth += 1;
        printed.unwrap_or_else(|| atom("<abstr>"))
    }

    /// Gives nothing for an abstract type, or a value that `Obj` has made unlike its type.
    fn typed(&mut self, value: &Datum, ty: TypeId) -> Option<Printed> {
        Some(match (view::view(self.session, ty), value.shape()) {
            (View::Opaque(text), _) => atom(text),
            (View::Char, Shape::Int(n)) => atom(literal::character(n as u8)),
            (View::Number, Shape::Int(n)) => number(n.to_string()),
            (View::Number, Shape::Int32(n)) => number(format!("{n}l")),
            (View::Number, Shape::Int64(n)) => number(format!("{n}L")),
            (View::Number, Shape::Native(n)) => number(format!("{n}n")),
            (View::Number, Shape::Float(x)) => Printed(literal::float(x).into(), x < 0.0 || 1.0 / x < 0.0),
            (View::String, Shape::String(bytes)) => atom(self.string(&bytes, true)),
            (View::Bytes, Shape::String(bytes)) => {
                Printed(format!("Bytes.of_string {}", self.string(&bytes, false)).into(), true)
            }
            (View::Tuple(types), _) => atom(enclosed(
                "(",
                ",",
                ")",
                self.fields(value, 0, &types)?.into_iter().map(|part| part.0).collect(),
            )),
            (View::List(element), _) => atom(enclosed("[", ";", "]", self.list(value.clone(), element)?)),
            (View::Array(element), Shape::Block { size, .. }) => {
                let elements = self.fields(value, 0, &vec![element; size.min(self.left.length + 1)])?;
                atom(enclosed("[|", ";", "|]", elements.into_iter().map(|part| part.0).collect()))
            }
            (View::Lazy(_), Shape::Lazy(None)) => atom("<lazy>"),
            (View::Lazy(ty), Shape::Lazy(Some(result))) => applied("lazy", vec![self.value(&result, ty)]),
            (View::Record { fields, unboxed }, _) => self.record(value, (!unboxed).then_some(0), &fields)?,
            (View::Variant(path, arguments), shape) => {
                let tag = match shape {
                    Shape::Int(n) => Tag::Constant(n as u32),
                    Shape::Block { tag, .. } => Tag::Block(tag),
                    _ => Tag::Unboxed,
                };
                let case = view::case(self.session, &path, &arguments, &tag)?;
                self.case(value, &case)?
            }
            (View::Tags(tags), shape) => {
                let Shape::Int(hash) = value.field(0).map_or(shape, |head| head.shape()) else { return None };
                let (name, argument) = tags.into_iter().find(|(name, _)| variant_hash(*name) == hash)?;
                applied(&format!("`{name}"), self.fields(value, 1, argument.as_slice())?)
            }
            (View::Extensible, _) => self.extension(value)?,
            _ => return None,
        })
    }

    fn string(&self, bytes: &[u8], text: bool) -> String {
        match bytes.get(..self.left.length.max(8)).filter(|start| start.len() < bytes.len()) {
            Some(start) => {
                format!("{}... (* string length {}; truncated *)", literal::string(start, text), bytes.len())
            }
            None => literal::string(bytes, text),
        }
    }

    /// Ends at the first one that the length cuts.
    fn fields(&mut self, block: &Datum, first: usize, types: &[TypeId]) -> Option<Vec<Printed>> {
        let mut printed = Vec::new();
        for (index, &ty) in (first..).zip(types) {
            let exhausted = self.left.length == 0;
            printed.push(self.value(&block.field(index)?, ty));
            if exhausted {
                break;
            }
        }
        Some(printed)
    }

    fn list(&mut self, mut cell: Datum, element: TypeId) -> Option<Vec<Doc>> {
        let mut elements = Vec::new();
        while let Some(identity) = cell.identity() {
            let cyclic = !elements.is_empty() && self.enclosing.contains(&identity);
            if cyclic || self.left.length == 0 {
                elements.push(if cyclic { "<cycle>" } else { "..." }.into());
                break;
            }
            self.enclosing.push(identity);
            elements.push(self.value(&cell.field(0)?, element).0);
            cell = cell.field(1)?;
        }
        Some(elements)
    }

    /// An unboxed record has no first field: it is the value.
    fn record(
        &mut self,
        value: &Datum,
        first: Option<usize>,
        fields: &[(String, TypeId)],
    ) -> Option<Printed> {
        let types: Vec<_> = fields.iter().map(|&(_, ty)| ty).collect();
        let values = match first {
            Some(first) => self.fields(value, first, &types)?,
            None => vec![self.within_limits(value, *types.first()?)],
        };
        let field = |((name, _), value): (&(String, _), Printed)| {
            Doc::Group(1, vec![format!("{name} =").into(), Doc::Break, value.0])
        };
        Some(atom(enclosed("{", ";", "}", fields.iter().zip(values).map(field).collect())))
    }

    fn case(&mut self, value: &Datum, case: &Case) -> Option<Printed> {
        let first = match case.tag {
            Tag::Unboxed => None,
            Tag::Extension(_) => Some(1),
            _ => Some(0),
        };
        let arguments = match (&case.contents, first) {
            (Contents::Record(fields), _) => vec![self.record(value, first, fields)?],
            (Contents::Tuple(types), Some(first)) => self.fields(value, first, types)?,
            (Contents::Tuple(types), None) => vec![self.within_limits(value, *types.first()?)],
        };
        Some(applied(&case.name, arguments))
    }

    /// If the name no longer leads to the constructor, the arguments are shown without their types.
    fn extension(&mut self, value: &Datum) -> Option<Printed> {
        let (constructor, size) = match value.shape() {
            Shape::Block { size, .. } => (value.field(0)?, size),
            _ => (value.clone(), 0),
        };
        let Shape::Extension(name) = constructor.shape() else { return None };
        if let Some(case) = view::extension(self.session, &name)
            && let Tag::Extension(path) = &case.tag
            && self
                .interpreter
                .lookup(Namespace::Extension, path)
                .is_some_and(|known| known.identity() == constructor.identity())
        {
            return self.case(value, &case);
        }
        let argument = |argument: Datum| match argument.shape() {
            Shape::Int(n) => number(n.to_string()),
            Shape::Float(x) => number(literal::float(x)),
            Shape::String(bytes) => atom(self.string(&bytes, true)),
            _ => atom("_"),
        };
        Some(applied(&name, (1..size).filter_map(|index| value.field(index)).map(argument).collect()))
    }
}
