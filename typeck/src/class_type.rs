//! The types of classes, as signatures and the environment hold them.

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};

use crate::path::Path;
use crate::types::{Label, TypeId};

/// `class ['a] c : ...` or `class type ['a] c = ...`.
#[derive(Clone, Debug)]
pub struct ClassDecl {
    pub params: Vec<TypeId>,
    pub ty: ClassType,
    /// The abbreviation for the type of its objects.
    pub path: Path,
    /// The type of `new c`, which a virtual class and a class type do not have.
    pub new: Option<TypeId>,
    pub is_virtual: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ClassType {
    /// A class type's name and arguments, and what it stands for.
    Named(Path, Vec<TypeId>, Rc<ClassType>),
    Signature(Rc<ClassSignature>),
    Arrow(Label, TypeId, Rc<ClassType>),
}

#[derive(Clone, Debug)]
pub struct ClassSignature {
    /// An open object type with the public methods.
    pub self_type: TypeId,
    /// Sorted by the text of their names, as are the methods.
    pub variables: Vec<ClassVariable>,
    pub methods: Vec<ClassMethod>,
}

#[derive(Clone, Copy, Debug)]
pub struct ClassVariable {
    pub name: Symbol,
    pub mutable: bool,
    pub is_virtual: bool,
    pub ty: TypeId,
}

#[derive(Clone, Copy, Debug)]
pub struct ClassMethod {
    pub name: Symbol,
    pub private: bool,
    pub is_virtual: bool,
    pub ty: TypeId,
}

/// A rewriting of the types and paths in a class type.
pub(crate) trait ClassMap {
    fn ty(&mut self, ty: TypeId) -> TypeId;

    fn path(&mut self, path: &Path) -> Path {
        path.clone()
    }
}

impl ClassDecl {
    pub(crate) fn map(&self, map: &mut impl ClassMap) -> ClassDecl {
        ClassDecl {
            params: self.params.iter().map(|&ty| map.ty(ty)).collect(),
            ty: self.ty.map(map),
            path: map.path(&self.path),
            new: self.new.map(|ty| map.ty(ty)),
            ..*self
        }
    }

    pub(crate) fn types(&self) -> Vec<TypeId> {
        let mut types = self.params.clone();
        self.ty.collect_types(&mut types);
        types.extend(self.new);
        types
    }
}

impl ClassType {
    pub fn signature(&self) -> &Rc<ClassSignature> {
        match self {
            ClassType::Named(_, _, ty) | ClassType::Arrow(_, _, ty) => ty.signature(),
            ClassType::Signature(signature) => signature,
        }
    }

    pub(crate) fn map(&self, map: &mut impl ClassMap) -> ClassType {
        match self {
            ClassType::Named(path, args, ty) => {
                let args = args.iter().map(|&arg| map.ty(arg)).collect();
                ClassType::Named(map.path(path), args, Rc::new(ty.map(map)))
            }
            ClassType::Signature(signature) => ClassType::Signature(Rc::new(ClassSignature {
                self_type: map.ty(signature.self_type),
                variables: signature
                    .variables
                    .iter()
                    .map(|v| ClassVariable { ty: map.ty(v.ty), ..*v })
                    .collect(),
                methods: signature.methods.iter().map(|m| ClassMethod { ty: map.ty(m.ty), ..*m }).collect(),
            })),
            ClassType::Arrow(label, param, ty) => {
                ClassType::Arrow(*label, map.ty(*param), Rc::new(ty.map(map)))
            }
        }
    }

    pub(crate) fn collect_types(&self, types: &mut Vec<TypeId>) {
        match self {
            ClassType::Named(_, args, ty) => {
                types.extend(args);
                ty.collect_types(types);
            }
            ClassType::Signature(signature) => {
                types.push(signature.self_type);
                types.extend(signature.variables.iter().map(|variable| variable.ty));
                types.extend(signature.methods.iter().map(|method| method.ty));
            }
            ClassType::Arrow(_, param, ty) => {
                types.push(*param);
                ty.collect_types(types);
            }
        }
    }
}
