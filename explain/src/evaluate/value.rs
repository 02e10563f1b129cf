//! Values, environments, and how values are written.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_frontend::ast::Constant;

use crate::term::{Definition, Form, Pattern, Term};

#[derive(Clone)]
pub enum Value<'a> {
    Constant(Constant),
    /// A tuple, a constructor or a record with all its fields in order.
    Data(Rc<Form>, Rc<[Value<'a>]>),
    Closure(&'a [(Pattern, Term)], Env<'a>),
    /// A primitive, with the arguments that it has so far.
    Primitive(&'a str, Vec<Value<'a>>),
    /// Not a value yet: it is evaluated each time that it is needed.
    Delayed(&'a Term, Env<'a>),
}

#[derive(Clone, Default)]
pub struct Env<'a>(Option<Rc<(Frame<'a>, Env<'a>)>>);

pub enum Frame<'a> {
    Name(Symbol, Value<'a>),
    /// Its names stand for their right sides, in the environment that starts with this frame.
    Recursive(&'a Definition),
}

impl<'a> Env<'a> {
    pub fn with(&self, frame: Frame<'a>) -> Env<'a> {
        Env(Some(Rc::new((frame, self.clone()))))
    }

    pub fn find(&self, name: Symbol) -> Option<Value<'a>> {
        let mut env = self;
        loop {
            let (frame, outer) = &**env.0.as_ref()?;
            match frame {
                Frame::Name(bound, value) if *bound == name => return Some(value.clone()),
                Frame::Name(..) => {}
                Frame::Recursive(definition) => {
                    if let Some(clause) =
                        definition.clauses.iter().find(|clause| clause.patterns[0].names() == [name])
                    {
                        return Some(Value::Delayed(&clause.term, env.clone()));
                    }
                }
            }
            env = outer;
        }
    }
}

impl<'a> Value<'a> {
    pub fn construct(name: &str, index: u32, fields: Vec<Value<'a>>) -> Value<'a> {
        let form = Form::Construct { name: Symbol::intern(name), rank: (!fields.is_empty(), index) };
        Value::Data(Rc::new(form), fields.into())
    }

    pub fn bool(truth: bool) -> Value<'a> {
        Value::construct(if truth { "true" } else { "false" }, truth.into(), Vec::new())
    }

    /// The fields of a value made by the constructor of that name.
    pub fn fields_of(&self, wanted: &str) -> Option<&[Value<'a>]> {
        match self {
            Value::Data(form, fields) if matches!(**form, Form::Construct { name, .. } if name.as_str() == wanted) => {
                Some(fields)
            }
            _ => None,
        }
    }

    /// As OCaml's toplevel prints it, with `…` for what is beyond `room` nodes.
    pub fn show(&self, room: usize) -> String {
        self.write(false, &mut { room })
    }

    fn write(&self, is_argument: bool, room: &mut usize) -> String {
        let Some(left) = room.checked_sub(1) else { return "…".to_owned() };
        *room = left;
        let mut list = |values: &[Value], separator| {
            values.iter().map(|value| value.write(false, room)).collect::<Vec<_>>().join(separator)
        };
        let text = match self {
            Value::Constant(constant) => match show_constant(constant) {
                text if text.starts_with('-') => text,
                text => return text,
            },
            Value::Closure(..) | Value::Primitive(..) => return "<fun>".to_owned(),
            Value::Delayed(term, _) => return format!("⟨{}⟩", term.text),
            Value::Data(form, fields) => match (&**form, &fields[..]) {
                (Form::Construct { name, .. }, _) if name.as_str() == "::" => return self.write_list(room),
                (Form::Construct { name, .. }, []) => return name.to_string(),
                (Form::Construct { name, .. }, [only]) => format!("{name} {}", only.write(true, room)),
                (Form::Construct { name, .. }, _) => format!("{name} ({})", list(fields, ", ")),
                (Form::Record { fields: names, .. }, _) => {
                    let each = names
                        .iter()
                        .zip(fields.iter())
                        .map(|(name, value)| format!("{name} = {}", value.write(false, room)));
                    return format!("{{{}}}", each.collect::<Vec<_>>().join("; "));
                }
                _ => return format!("({})", list(fields, ", ")),
            },
        };
        if is_argument { format!("({text})") } else { text }
    }

    fn write_list(&self, room: &mut usize) -> String {
        let (mut items, mut rest) = (Vec::new(), self);
        while let Some([head, tail]) = rest.fields_of("::") {
            if *room == 0 {
                return format!("[{}]", [items, vec!["…".to_owned()]].concat().join("; "));
            }
            items.push(head.write(false, room));
            rest = tail;
        }
        match rest {
            Value::Delayed(..) => format!("({} :: {})", items.join(" :: "), rest.write(false, room)),
            _ => format!("[{}]", items.join("; ")),
        }
    }
}

fn show_constant(constant: &Constant) -> String {
    let quoted = |bytes: &[u8], quote: char| {
        let escape = |c: char| match c {
            '\n' | '\t' | '\r' | '\\' => c.escape_default().to_string(),
            _ if c == quote => format!("\\{c}"),
            _ if c.is_control() || (quote == '\'' && !c.is_ascii()) => format!("\\{:03}", u32::from(c)),
            _ => c.to_string(),
        };
        let text = String::from_utf8(bytes.to_vec())
            .unwrap_or_else(|_| bytes.iter().copied().map(char::from).collect());
        format!("{quote}{}{quote}", text.chars().map(escape).collect::<String>())
    };
    match constant {
        Constant::Int(n) => n.to_string(),
        Constant::Int32(n) => format!("{n}l"),
        Constant::Int64(n) => format!("{n}L"),
        Constant::NativeInt(n) => format!("{n}n"),
        Constant::Float(x) if x.is_nan() => "nan".to_owned(),
        Constant::Float(x) if x.is_infinite() => {
            if *x > 0.0 { "infinity" } else { "neg_infinity" }.to_owned()
        }
        Constant::Float(x) => match format!("{x:?}") {
            text if text.ends_with(".0") => text[..text.len() - 1].to_owned(),
            text => text,
        },
        Constant::Char(c) => quoted(&[*c], '\''),
        Constant::String(text) => quoted(text, '"'),
        Constant::Invalid(message) => message.clone(),
    }
}
