//! The descriptions of constructors and fields, made from a declaration when they are first used.

use std::cell::OnceCell;
use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};

use crate::path::Path;
use crate::signature::{
    Arguments, Constructor, ExtensionDecl, Field, InlineRecord, Representation, Tag, TypeDecl, TypeKind,
    Variance,
};
use crate::types::{Args, GENERIC, Type, TypeId, Types};

pub(crate) struct TypeEntry {
    pub path: Path,
    pub decl: Rc<TypeDecl>,
    constructors: OnceCell<Rc<[Rc<Constructor>]>>,
    fields: OnceCell<Rc<[Rc<Field>]>>,
}

impl TypeEntry {
    pub fn new(path: Path, decl: Rc<TypeDecl>) -> TypeEntry {
        TypeEntry { path, decl, constructors: OnceCell::new(), fields: OnceCell::new() }
    }

    pub fn constructors(&self, types: &mut Types) -> Option<&Rc<[Rc<Constructor>]>> {
        let TypeKind::Variant(cases) = &self.decl.kind else { return None };
        Some(self.constructors.get_or_init(|| {
            let is_constant = |args: &Arguments| matches!(args, Arguments::Tuple(args) if args.is_empty());
            let constants = cases.iter().filter(|case| is_constant(&case.args)).count() as u32;
            let owner = Owner {
                path: &self.path,
                ty: applied(types, &self.path, &self.decl.params),
                private: self.decl.private,
                constants,
                blocks: cases.len() as u32 - constants,
            };
            let mut seen_constants = 0;
            let mut all = Vec::with_capacity(cases.len());
            for (index, case) in (0..).zip(cases) {
                let tag = if self.decl.unboxed {
                    Tag::Unboxed
                } else if is_constant(&case.args) {
                    seen_constants += 1;
                    Tag::Constant(seen_constants - 1)
                } else {
                    Tag::Block(index - seen_constants)
                };
                let case = Case { name: case.name, args: &case.args, result: case.result, span: case.span };
                all.push(owner.constructor(types, case, tag, index));
            }
            all.into()
        }))
    }

    pub fn fields(&self, types: &mut Types) -> Option<&Rc<[Rc<Field>]>> {
        matches!(self.decl.kind, TypeKind::Record(..))
            .then(|| self.fields.get_or_init(|| fields(types, &self.path, &self.decl)))
    }
}

pub(crate) struct ExtensionEntry {
    path: Path,
    pub decl: Rc<ExtensionDecl>,
    constructor: OnceCell<Rc<Constructor>>,
}

impl ExtensionEntry {
    pub fn new(path: Path, decl: Rc<ExtensionDecl>) -> ExtensionEntry {
        ExtensionEntry { path, decl, constructor: OnceCell::new() }
    }

    pub fn constructor(&self, types: &mut Types) -> &Rc<Constructor> {
        self.constructor.get_or_init(|| {
            let decl = &self.decl;
            let ty = applied(types, &decl.type_path, &decl.type_params);
            let owner = Owner { path: &decl.type_path, ty, private: decl.private, constants: 0, blocks: 0 };
            let case =
                Case { name: self.path.last(), args: &decl.args, result: decl.result, span: decl.span };
            owner.constructor(types, case, Tag::Extension(self.path.clone()), 0)
        })
    }
}

/// The type that a constructor belongs to.
struct Owner<'a> {
    path: &'a Path,
    ty: TypeId,
    private: bool,
    constants: u32,
    blocks: u32,
}

struct Case<'a> {
    name: Symbol,
    args: &'a Arguments,
    result: Option<TypeId>,
    span: Span,
}

impl Owner<'_> {
    fn constructor(&self, types: &mut Types, case: Case, tag: Tag, index: u32) -> Rc<Constructor> {
        let (args, inline) = match case.args {
            Arguments::Tuple(args) => (args.clone(), None),
            Arguments::Record(declared) => {
                let (path, representation) = match &tag {
                    Tag::Extension(path) => (path.clone(), Representation::Inline(tag.clone())),
                    Tag::Unboxed => (self.path.dot(case.name), Representation::Unboxed),
                    _ => (self.path.dot(case.name), Representation::Inline(tag.clone())),
                };
                let params = variables_of(types, &case.args.types());
                let record = applied(types, &path, &params);
                let decl = Rc::new(TypeDecl {
                    kind: TypeKind::Record(declared.clone(), representation),
                    private: self.private,
                    variance: vec![Variance::UNKNOWN; params.len()],
                    unboxed: tag == Tag::Unboxed,
                    ..TypeDecl::new(params, case.span)
                });
                (vec![record], Some(InlineRecord { fields: fields(types, &path, &decl), decl }))
            }
        };
        let result = case.result.unwrap_or(self.ty);
        let variables = variables_of(types, &[&args[..], &[result]].concat());
        let mut existentials = Vec::new();
        if case.result.is_some() {
            let universal = variables_of(types, &[result]);
            existentials.extend(variables.iter().filter(|variable| !universal.contains(variable)));
        }
        Rc::new(Constructor {
            name: case.name,
            tag,
            constants: self.constants,
            blocks: self.blocks,
            index,
            type_path: self.path.clone(),
            args,
            result,
            gadt: case.result.is_some(),
            variables,
            existentials,
            inline,
            private: self.private,
            span: case.span,
        })
    }
}

fn applied(types: &mut Types, path: &Path, params: &[TypeId]) -> TypeId {
    types.add(GENERIC, Type::Constr(path.clone(), Args::from_slice(params)))
}

fn fields(types: &mut Types, path: &Path, decl: &Rc<TypeDecl>) -> Rc<[Rc<Field>]> {
    let TypeKind::Record(declared, representation) = &decl.kind else { return Rc::new([]) };
    let record = applied(types, path, &decl.params);
    (0..)
        .zip(declared)
        .map(|(index, field)| {
            Rc::new(Field {
                name: field.name,
                index,
                count: declared.len() as u32,
                mutable: field.mutable,
                ty: field.ty,
                record,
                type_path: path.clone(),
                representation: representation.clone(),
                decl: decl.clone(),
                private: decl.private,
                span: field.span,
            })
        })
        .collect()
}

/// The free variables of some types, in order of first occurrence.
pub(crate) fn variables_of(types: &Types, roots: &[TypeId]) -> Vec<TypeId> {
    let visit = types.start_visit();
    let mut variables = Vec::new();
    let mut pending: Vec<_> = roots.iter().rev().copied().collect();
    while let Some(ty) = pending.pop() {
        if !types.first_visit(visit, ty) {
            continue;
        }
        match types.get(ty) {
            Type::Var(_) => variables.push(types.repr(ty)),
            Type::Variant(row) if types.row(row).is_static() => {
                pending.extend(types.row(row).argument_types().into_iter().rev());
            }
            &Type::Object(fields, _) => pending.push(fields),
            _ => pending.extend(types.children(ty).into_iter().rev()),
        }
    }
    variables
}
