//! What the value printer needs to know of a type.

use mlcc_frontend::Symbol;
use mlcc_frontend::ast::LongIdent;
use mlcc_typeck::path::Path;
use mlcc_typeck::predef::Predef;
use mlcc_typeck::session::{Session, Space};
use mlcc_typeck::signature::{Constructor, Representation, Tag, TypeKind};
use mlcc_typeck::types::{Type, TypeId};

pub enum View {
    /// With the text that stands for its values.
    Opaque(&'static str),
    Number,
    Char,
    String,
    Bytes,
    Tuple(Vec<TypeId>),
    List(TypeId),
    Array(TypeId),
    Lazy(TypeId),
    Record {
        fields: Vec<(String, TypeId)>,
        unboxed: bool,
    },
    Variant(Path, Vec<TypeId>),
    /// A polymorphic variant.
    Tags(Vec<(Symbol, Option<TypeId>)>),
    Extensible,
}

/// A constructor, at the arguments that its type has.
pub struct Case {
    pub name: String,
    pub tag: Tag,
    pub contents: Contents,
}

pub enum Contents {
    Tuple(Vec<TypeId>),
    Record(Vec<(String, TypeId)>),
}

pub fn view(session: &mut Session, ty: TypeId) -> View {
    let ty = session.expand(ty);
    let types = session.program().types;
    match types.get(ty).clone() {
        Type::Var(_) | Type::Univar(_) => View::Opaque("<poly>"),
        Type::Arrow(..) => View::Opaque("<fun>"),
        Type::Object(..) | Type::Field(..) | Type::Nil => View::Opaque("<obj>"),
        Type::Package(_) => View::Opaque("<module>"),
        Type::Tuple(items) => View::Tuple(items.to_vec()),
        Type::Poly(body, _) => view(session, body),
        Type::Variant(row) => View::Tags(
            types.row(&row).tags.iter().map(|(name, tag)| (*name, tag.args().first().copied())).collect(),
        ),
        Type::Constr(path, arguments) => match Predef::of(&path) {
            Some(Predef::Int | Predef::Int32 | Predef::Int64 | Predef::Nativeint | Predef::Float) => {
                View::Number
            }
            Some(Predef::Char) => View::Char,
            Some(Predef::String) => View::String,
            Some(Predef::Bytes) => View::Bytes,
            Some(Predef::List) => View::List(arguments[0]),
            Some(Predef::Array) => View::Array(arguments[0]),
            Some(Predef::Lazy) => View::Lazy(arguments[0]),
            _ => declared(session, path, &arguments).unwrap_or(View::Opaque("<abstr>")),
        },
    }
}

fn declared(session: &mut Session, path: Path, arguments: &[TypeId]) -> Option<View> {
    let decl = session.type_decl(&path)?;
    match &decl.kind {
        TypeKind::Abstract => None,
        TypeKind::Open => Some(View::Extensible),
        TypeKind::Variant(_) => Some(View::Variant(path, arguments.to_vec())),
        TypeKind::Record(declared, representation) => {
            let mut fields = Vec::new();
            for field in declared {
                let name = match fields.is_empty() {
                    true => qualified(session, &path, field.name, false),
                    false => field.name.to_string(),
                };
                fields.push((name, session.substitute(&decl.params, field.ty, arguments)?));
            }
            Some(View::Record { fields, unboxed: *representation == Representation::Unboxed })
        }
    }
}

/// A constructor or a field, after its module unless its name alone means it.
fn qualified(session: &mut Session, owner: &Path, name: Symbol, is_constructor: bool) -> String {
    let Path::Dot(module, _) = owner else { return name.to_string() };
    let module = module.to_string();
    let in_scope = match is_constructor {
        true => session.constructor(&LongIdent::Ident(name)).is_some_and(|found| found.type_path == *owner),
        false => {
            module == "Stdlib"
                || session
                    .completions(None, name.as_str(), &[Space::Field])
                    .iter()
                    .any(|found| found.name == name)
        }
    };
    if in_scope {
        name.to_string()
    } else {
        format!("{}.{name}", module.strip_prefix("Stdlib.").unwrap_or(&module))
    }
}

/// The constructor of a variant type that has a tag, or its only one if that is unboxed.
pub fn case(session: &mut Session, path: &Path, arguments: &[TypeId], tag: &Tag) -> Option<Case> {
    let constructors = session.constructors(path)?;
    let constructor = constructors.iter().find(|known| known.tag == *tag || known.tag == Tag::Unboxed)?;
    let name = qualified(session, path, constructor.name, true);
    instance(session, constructor, name, arguments)
}

/// The extension constructor that a dotted name means now.
pub fn extension(session: &mut Session, name: &str) -> Option<Case> {
    let constructor = session.constructor(&long_ident(name)?)?;
    instance(session, &constructor, name.to_owned(), &[])
}

pub fn long_ident(dotted: &str) -> Option<LongIdent> {
    let mut names = dotted.split('.').filter(|name| !name.is_empty()).map(Symbol::intern);
    let first = LongIdent::Ident(names.next()?);
    Some(names.fold(first, |module, name| LongIdent::Dot(Box::new(module), name)))
}

/// Of a GADT's variables, only those that are arguments of its result become known.
fn instance(
    session: &mut Session,
    constructor: &Constructor,
    name: String,
    arguments: &[TypeId],
) -> Option<Case> {
    let types = session.program().types;
    let Type::Constr(_, written) = types.get(constructor.result) else { return None };
    let (mut params, mut known) = (Vec::new(), Vec::new());
    for (&param, &argument) in written.iter().zip(arguments) {
        if types.is_var(param) && !params.contains(&types.repr(param)) {
            params.push(types.repr(param));
            known.push(argument);
        }
    }
    let mut at = |ty| session.substitute(&params, ty, &known);
    let contents = match &constructor.inline {
        Some(record) => {
            let fields = record.fields.iter().map(|field| Some((field.name.to_string(), at(field.ty)?)));
            Contents::Record(fields.collect::<Option<_>>()?)
        }
        None => Contents::Tuple(constructor.args.iter().map(|&ty| at(ty)).collect::<Option<_>>()?),
    };
    Some(Case { name, tag: constructor.tag.clone(), contents })
}
