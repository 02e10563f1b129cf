//! The types and exceptions that exist before any source is read.

use std::rc::Rc;
use std::sync::LazyLock;

use mlcc_frontend::{Span, Symbol};

use crate::env::Env;
use crate::path::{Ident, Path};
use crate::signature::{Arguments, ConstructorDecl, ExtensionDecl, TypeDecl, TypeKind, Variance};
use crate::types::{Args, GENERIC, Type, TypeId, Types};

macro_rules! predefined {
    ($($variant:ident $name:literal)*) => {
        /// A predefined type or exception. The exceptions are in the order of OCaml's numbers for them,
        /// which run down from -1.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Predef { $($variant),* }

        const ALL: &[(Predef, &str)] = &[$((Predef::$variant, $name)),*];
    };
}

predefined! {
    Int "int" Char "char" String "string" Bytes "bytes" Float "float" Bool "bool" Unit "unit" Exn "exn"
    Array "array" List "list" Option "option" Nativeint "nativeint" Int32 "int32" Int64 "int64" Lazy "lazy_t"
    ExtensionConstructor "extension_constructor" Floatarray "floatarray" Eff "eff"
    Continuation "continuation"
    OutOfMemory "Out_of_memory" SysError "Sys_error" Failure "Failure" InvalidArgument "Invalid_argument"
    EndOfFile "End_of_file" DivisionByZero "Division_by_zero" NotFound "Not_found"
    MatchFailure "Match_failure" StackOverflow "Stack_overflow" SysBlockedIo "Sys_blocked_io"
    AssertFailure "Assert_failure" UndefinedRecursiveModule "Undefined_recursive_module"
}

static IDENTS: LazyLock<Vec<Ident>> = LazyLock::new(|| {
    ALL.iter().map(|&(which, name)| Ident::predefined(Symbol::intern(name), which as u32)).collect()
});

impl Predef {
    pub fn ident(self) -> Ident {
        IDENTS[self as usize]
    }

    pub fn path(self) -> Path {
        Path::Ident(self.ident())
    }

    pub fn of(path: &Path) -> Option<Predef> {
        Predef::of_ident(path.as_ident()?)
    }

    pub fn of_ident(ident: Ident) -> Option<Predef> {
        ALL.get(ident.stamp() as usize).map(|&(which, _)| which)
    }

    pub fn types() -> impl Iterator<Item = Predef> {
        ALL[..Predef::OutOfMemory as usize].iter().map(|&(which, _)| which)
    }

    pub fn exceptions() -> impl Iterator<Item = Predef> {
        ALL[Predef::OutOfMemory as usize..].iter().map(|&(which, _)| which)
    }

    fn apply(self, types: &mut Types, args: &[TypeId]) -> TypeId {
        types.add(GENERIC, Type::Constr(self.path(), Args::from_slice(args)))
    }

    fn type_decl(self, types: &mut Types) -> TypeDecl {
        let variance = match self {
            Predef::List | Predef::Option | Predef::Lazy => vec![Variance::COVARIANT],
            Predef::Array | Predef::Eff => vec![Variance::FULL],
            Predef::Continuation => {
                vec![Variance::COVARIANT.conjugate(), Variance::COVARIANT]
            }
            _ => Vec::new(),
        };
        let params: Vec<_> = variance.iter().map(|_| types.add(GENERIC, Type::Var(None))).collect();
        let variant = |cases: &[(&str, &[TypeId])]| {
            let case = |&(name, args): &(&str, &[TypeId])| ConstructorDecl {
                name: Symbol::intern(name),
                args: Arguments::Tuple(args.to_vec()),
                result: None,
                span: Span::NONE,
            };
            TypeKind::Variant(cases.iter().map(case).collect())
        };
        let kind = match self {
            Predef::Bool => variant(&[("false", &[]), ("true", &[])]),
            Predef::Unit => variant(&[("()", &[])]),
            Predef::List => variant(&[("[]", &[]), ("::", &[params[0], self.apply(types, &params)])]),
            Predef::Option => variant(&[("None", &[]), ("Some", &params)]),
            Predef::Exn | Predef::Eff => TypeKind::Open,
            _ => TypeKind::Abstract,
        };
        let immediate = matches!(self, Predef::Int | Predef::Char | Predef::Bool | Predef::Unit);
        TypeDecl { kind, variance, immediate, ..TypeDecl::new(params, Span::NONE) }
    }

    fn exception_decl(self, types: &mut Types) -> ExtensionDecl {
        let (string, int) = (Predef::String.apply(types, &[]), Predef::Int.apply(types, &[]));
        let args = match self {
            Predef::SysError | Predef::Failure | Predef::InvalidArgument => vec![string],
            Predef::MatchFailure | Predef::AssertFailure | Predef::UndefinedRecursiveModule => {
                vec![types.add(GENERIC, Type::Tuple(Args::from_slice(&[string, int, int])))]
            }
            _ => Vec::new(),
        };
        ExtensionDecl {
            type_path: Predef::Exn.path(),
            type_params: Vec::new(),
            args: Arguments::Tuple(args),
            result: None,
            private: false,
            span: Span::NONE,
        }
    }
}

/// The environment of the predefined names, and the declarations of its types.
pub(crate) fn environment(types: &mut Types) -> (Env, Vec<(Ident, Rc<TypeDecl>)>) {
    let mut env = Env::default();
    let decls: Vec<_> =
        Predef::types().map(|which| (which.ident(), Rc::new(which.type_decl(types)))).collect();
    for (ident, decl) in &decls {
        env.add_type(*ident, decl.clone());
    }
    for which in Predef::exceptions() {
        env.add_extension(which.ident(), Rc::new(which.exception_decl(types)));
    }
    (env, decls)
}
