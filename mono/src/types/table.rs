//! Hash-consed types without variables.
//!
//! They keep only what specialised code can use. A function's argument and result are left out, and
//! objects, exceptions, lazy values and most polymorphic variants are `Opaque`.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_ir::Kind;
use mlcc_typeck::signature::{Arguments, TypeDecl, TypeKind};
use rustc_hash::FxHashMap;

use crate::scope::ScopeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Ty(u32);

impl Ty {
    pub const OPAQUE: Ty = Ty(0);
    pub const IMMEDIATE: Ty = Ty(1);
    pub const FLOAT: Ty = Ty(2);
    pub const WORD: Ty = Ty(3);
    pub const FUNCTION: Ty = Ty(4);
    pub const STRING: Ty = Ty(5);
    pub const INT: Ty = Ty(6);

    /// The type of which nothing is known but its kind.
    pub fn of_kind(kind: Kind) -> Ty {
        match kind {
            Kind::Int | Kind::Value => Ty::OPAQUE,
            Kind::Float => Ty::FLOAT,
            Kind::Word => Ty::WORD,
        }
    }
}

/// A variant or record declaration, in the scope that gives a meaning to the names in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DataId(u32);

#[derive(Clone, Copy)]
pub struct Data<'a> {
    pub name: Symbol,
    pub decl: &'a TypeDecl,
    pub scope: ScopeId,
    immediate: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TyKind {
    /// Some type of kind `Value`.
    Opaque,
    /// Some type whose values are all immediate.
    Immediate,
    Float,
    /// `int32` or `int64`.
    Word,
    Function,
    /// `string` or `bytes`.
    String,
    /// `int`, `char`, `bool` or `unit`.
    Scalar(&'static str),
    Int32,
    Int64,
    Native,
    Tuple(Rc<[Ty]>),
    List(Ty),
    Option(Ty),
    Array(Ty),
    Data(DataId, Rc<[Ty]>),
    /// Stands for the argument of this index while the kind of a type constructor is worked out.
    Param(u32),
}

impl TyKind {
    pub fn arguments(&self) -> &[Ty] {
        match self {
            TyKind::Tuple(args) | TyKind::Data(_, args) => args,
            TyKind::List(arg) | TyKind::Option(arg) | TyKind::Array(arg) => std::slice::from_ref(arg),
            _ => &[],
        }
    }
}

pub struct TyTable<'a> {
    /// Each with its size as a tree.
    types: Vec<(TyKind, u32)>,
    index: FxHashMap<TyKind, Ty>,
    data: Vec<Data<'a>>,
    data_index: FxHashMap<(*const TypeDecl, ScopeId), DataId>,
}

impl<'a> TyTable<'a> {
    /// The largest type that gets code of its own.
    pub const MAX_SIZE: u32 = 48;

    pub fn new() -> TyTable<'a> {
        use TyKind as T;
        let mut table = TyTable {
            types: Vec::new(),
            index: FxHashMap::default(),
            data: Vec::new(),
            data_index: FxHashMap::default(),
        };
        for kind in [T::Opaque, T::Immediate, T::Float, T::Word, T::Function, T::String, T::Scalar("int")] {
            table.intern(kind);
        }
        table
    }

    pub fn intern(&mut self, kind: TyKind) -> Ty {
        if let Some(&ty) = self.index.get(&kind) {
            return ty;
        }
        let size = kind.arguments().iter().fold(1u32, |size, &arg| size.saturating_add(self.size(arg)));
        let ty = Ty(self.types.len() as u32);
        self.types.push((kind.clone(), size));
        self.index.insert(kind, ty);
        ty
    }

    pub fn get(&self, ty: Ty) -> &TyKind {
        &self.types[ty.0 as usize].0
    }

    pub fn size(&self, ty: Ty) -> u32 {
        self.types[ty.0 as usize].1
    }

    pub fn all(&self) -> impl Iterator<Item = Ty> + use<> {
        (0..self.types.len() as u32).map(Ty)
    }

    pub fn declare(&mut self, name: Symbol, decl: &'a TypeDecl, scope: ScopeId) -> DataId {
        *self.data_index.entry((decl, scope)).or_insert_with(|| {
            let constant = |args: &Arguments| matches!(args, Arguments::Tuple(args) if args.is_empty());
            let immediate =
                matches!(&decl.kind, TypeKind::Variant(all) if all.iter().all(|c| constant(&c.args)));
            self.data.push(Data { name, decl, scope, immediate });
            DataId(self.data.len() as u32 - 1)
        })
    }

    pub fn data(&self, id: DataId) -> Data<'a> {
        self.data[id.0 as usize]
    }

    /// The kind of a type when numbers are not boxed.
    pub fn kind(&self, ty: Ty) -> Kind {
        match self.get(ty) {
            TyKind::Immediate | TyKind::Scalar(_) => Kind::Int,
            TyKind::Data(id, _) if self.data(*id).immediate => Kind::Int,
            TyKind::Float => Kind::Float,
            TyKind::Word | TyKind::Int32 | TyKind::Int64 => Kind::Word,
            _ => Kind::Value,
        }
    }

    /// Whether two types certainly stand for different source types. Only the first levels are compared.
    /// Where numbers are `boxed`, `Opaque` may stand for one.
    pub fn clash(&self, a: Ty, b: Ty, depth: u32, boxed: bool) -> bool {
        use TyKind as T;
        let (x, y) = (self.get(a), self.get(b));
        let inside =
            || x.arguments().iter().zip(y.arguments()).any(|(&a, &b)| self.clash(a, b, depth - 1, boxed));
        match (x, y) {
            _ if a == b || depth == 0 => false,
            _ if !boxed && !self.kind(a).agrees_with(self.kind(b)) => true,
            (T::Opaque | T::Immediate | T::Word, _) | (_, T::Opaque | T::Immediate | T::Word) => false,
            (T::Data(x, _), T::Data(y, _)) => {
                let (x, y) = (self.data(*x).decl, self.data(*y).decl);
                // One type may have two declarations, as in a signature and in its module.
                if std::ptr::eq(x, y) { inside() } else { first_name(x) != first_name(y) }
            }
            (T::Tuple(x), T::Tuple(y)) => x.len() != y.len() || inside(),
            (T::List(_), T::List(_)) | (T::Option(_), T::Option(_)) | (T::Array(_), T::Array(_)) => inside(),
            // A signature may redeclare a predefined variant.
            (T::Data(id, _), _) | (_, T::Data(id, _)) => {
                let name = first_name(self.data(*id).decl).map(Symbol::as_str);
                !matches!(name, Some("[]" | "None" | "false" | "()"))
            }
            _ => true,
        }
    }

    /// A type as a user would write it, cut short if it is large.
    pub fn show(&self, ty: Ty) -> String {
        let inner = |ty: Ty| match self.get(ty) {
            TyKind::Tuple(_) => format!("({})", self.show(ty)),
            _ => self.show(ty),
        };
        match self.get(ty) {
            _ if self.size(ty) > TyTable::MAX_SIZE => "...".into(),
            TyKind::Opaque | TyKind::Param(_) => "Opaque".into(),
            TyKind::Immediate => "Immediate".into(),
            TyKind::Float => "float".into(),
            TyKind::Word => "Word".into(),
            TyKind::Function => "(_ -> _)".into(),
            TyKind::String => "string".into(),
            TyKind::Scalar(name) => (*name).into(),
            TyKind::Int32 => "int32".into(),
            TyKind::Int64 => "int64".into(),
            TyKind::Native => "nativeint".into(),
            TyKind::Tuple(parts) => parts.iter().map(|&part| inner(part)).collect::<Vec<_>>().join(" * "),
            TyKind::List(arg) => format!("{} list", inner(*arg)),
            TyKind::Option(arg) => format!("{} option", inner(*arg)),
            TyKind::Array(arg) => format!("{} array", inner(*arg)),
            TyKind::Data(id, args) => match **args {
                [] => self.data(*id).name.to_string(),
                [arg] => format!("{} {}", inner(arg), self.data(*id).name),
                _ => format!("({}) {}", self.show_all(args), self.data(*id).name),
            },
        }
    }

    pub fn show_all(&self, tys: &[Ty]) -> String {
        tys.iter().map(|&ty| self.show(ty)).collect::<Vec<_>>().join(", ")
    }
}

fn first_name(decl: &TypeDecl) -> Option<Symbol> {
    match &decl.kind {
        TypeKind::Variant(constructors) => constructors.first().map(|constructor| constructor.name),
        TypeKind::Record(fields, _) => fields.first().map(|field| field.name),
        TypeKind::Abstract | TypeKind::Open => None,
    }
}
