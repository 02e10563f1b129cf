//! Copies of type graphs that keep their sharing: instances of schemes, and renamings of paths.

use std::rc::Rc;

use mlcc_frontend::Symbol;
use rustc_hash::FxHashMap;

use super::{Args, Either, Fixed, Flag, GENERIC, Level, Name, Package, Row, RowTag, Type, TypeId, Types};
use crate::path::Path;

/// What has been copied so far. Types copied with the same table share their variables.
#[derive(Default)]
pub(crate) struct Copies {
    nodes: FxHashMap<TypeId, TypeId>,
    /// Variant types by their row variable, which is their identity.
    rows: FxHashMap<TypeId, TypeId>,
}

impl Copies {
    pub(crate) fn get(&self, original: TypeId) -> Option<TypeId> {
        self.nodes.get(&original).copied()
    }

    /// Decides the copy of a representative.
    pub(crate) fn insert(&mut self, original: TypeId, copy: TypeId) {
        self.nodes.insert(original, copy);
    }

    pub(crate) fn remove(&mut self, original: TypeId) {
        self.nodes.remove(&original);
    }

    pub(crate) fn clear(&mut self) {
        self.nodes.clear();
        self.rows.clear();
    }

    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }
}

pub(crate) enum Replacement {
    Path(Path),
    /// Parameters, which are variables, and a body.
    Function(Vec<TypeId>, TypeId),
}

/// A substitution on the paths in a type. `None` leaves a path as it is.
pub(crate) trait Renaming {
    fn type_path(&self, path: &Path) -> Option<Replacement>;
    fn module_type_path(&self, path: &Path) -> Option<Path>;
}

struct Unchanged;

impl Renaming for Unchanged {
    fn type_path(&self, _: &Path) -> Option<Replacement> {
        None
    }

    fn module_type_path(&self, _: &Path) -> Option<Path> {
        None
    }
}

/// One way of copying.
pub(crate) trait Copier: Sized {
    fn types(&mut self) -> &mut Types;
    fn copy(&mut self, ty: TypeId) -> TypeId;

    fn copy_all(&mut self, types: &[TypeId]) -> Args {
        types.iter().map(|&ty| self.copy(ty)).collect()
    }

    fn copy_name(&mut self, name: &Name) -> Name {
        name.as_ref().map(|name| Rc::new((name.0.clone(), self.copy_all(&name.1))))
    }

    /// Copies the children of anything but a variant.
    fn copy_structure(&mut self, ty: &Type) -> Type {
        match ty {
            Type::Var(_) | Type::Univar(_) | Type::Nil | Type::Variant(_) => ty.clone(),
            &Type::Arrow(label, param, result, known) => {
                let types = self.types();
                let known = if types.flag(known) == Flag::YES { Flag::YES } else { types.new_flag() };
                Type::Arrow(label, self.copy(param), self.copy(result), known)
            }
            Type::Tuple(items) => Type::Tuple(self.copy_all(items)),
            Type::Constr(path, args) => Type::Constr(path.clone(), self.copy_all(args)),
            Type::Object(fields, name) => Type::Object(self.copy(*fields), self.copy_name(name)),
            &Type::Field(name, present, ty, rest) => {
                let hidden = self.types().flag(present) == Flag::NO;
                Type::Field(name, present, if hidden { ty } else { self.copy(ty) }, self.copy(rest))
            }
            Type::Poly(body, vars) => {
                let vars = self.copy_all(vars);
                Type::Poly(self.copy(*body), vars)
            }
            Type::Package(package) => Type::Package(Rc::new(Package {
                path: package.path.clone(),
                constraints: package.constraints.iter().map(|(n, ty)| (n.clone(), self.copy(*ty))).collect(),
            })),
        }
    }

    /// Copies the tags of a flattened row. With `shared`, deciding a tag of one decides that of the other.
    fn copy_tags(&mut self, row: &Row, shared: bool) -> Vec<(Symbol, RowTag)> {
        let mut copy = |tag: &RowTag| match tag {
            RowTag::Present(arg) => RowTag::Present(arg.map(|arg| self.copy(arg))),
            RowTag::Either(either) => {
                let args = self.copy_all(&either.args);
                let matched = either.matched && row.fixed.is_none() || row.fixed.is_some();
                match shared {
                    true => RowTag::Either(Either { args, matched, ..*either }),
                    false => self.types().new_either(either.constant, args, matched),
                }
            }
            RowTag::Absent => RowTag::Absent,
        };
        row.tags.iter().map(|(name, tag)| (*name, copy(tag))).collect()
    }
}

struct Instance<'a> {
    types: &'a mut Types,
    copies: &'a mut Copies,
    level: Level,
    keep_names: bool,
}

impl Copier for Instance<'_> {
    fn types(&mut self) -> &mut Types {
        self.types
    }

    fn copy(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types.find(ty);
        let node = &self.types.nodes[ty.index()];
        if node.level != GENERIC {
            return ty;
        }
        if let Some(copy) = self.copies.get(ty) {
            return copy;
        }
        let structure = node.ty.clone();
        let copy = self.types.stub(ty, self.level);
        self.copies.insert(ty, copy);
        let structure = match structure {
            Type::Var(_) if !self.keep_names => return copy,
            Type::Variant(row) => {
                let row = self.types.row(&row);
                let more = self.types.repr(row.more);
                if let Some(&same) = self.copies.rows.get(&more) {
                    self.copies.insert(ty, same);
                    return same;
                }
                self.copies.rows.insert(more, copy);
                self.variant(&row, more)
            }
            other => self.copy_structure(&other),
        };
        self.types.fill(copy, structure);
        copy
    }
}

impl Instance<'_> {
    fn variant(&mut self, row: &Row, more: TypeId) -> Type {
        let shared = self.types.level(more) != GENERIC;
        let more = self.copy(more);
        let fixed = match self.types.get(more) {
            Type::Constr(path, _) => Some(Fixed::Reified(path.clone())),
            _ => row.fixed.clone(),
        };
        let tags = self.copy_tags(row, shared);
        Type::Variant(Rc::new(Row { tags, more, closed: row.closed, fixed, name: self.copy_name(&row.name) }))
    }
}

struct Rename<'a, R> {
    types: &'a mut Types,
    copies: &'a mut Copies,
    renaming: &'a R,
}

impl<R: Renaming> Copier for Rename<'_, R> {
    fn types(&mut self) -> &mut Types {
        self.types
    }

    fn copy(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types.repr(ty);
        if let Some(copy) = self.copies.get(ty) {
            return copy;
        }
        let structure = self.types.get(ty).clone();
        if matches!(structure, Type::Var(_) | Type::Univar(_)) {
            return ty;
        }
        let structure = self.fold_private_row(ty).unwrap_or(structure);
        let copy = self.types.stub(ty, GENERIC);
        self.copies.insert(ty, copy);
        let structure = match self.copy_structure(&structure) {
            Type::Constr(path, args) => match self.renaming.type_path(&path) {
                None => Type::Constr(path, args),
                Some(Replacement::Path(path)) => Type::Constr(path, args),
                Some(Replacement::Function(params, body)) => {
                    let mut bound = Copies::default();
                    params
                        .iter()
                        .zip(args)
                        .for_each(|(&param, arg)| bound.insert(self.types.repr(param), arg));
                    let body = self.types.instance(body, GENERIC, &mut bound);
                    self.types.redirect(copy, body);
                    return copy;
                }
            },
            Type::Package(mut package) => {
                if let Some(path) = self.renaming.module_type_path(&package.path) {
                    Rc::make_mut(&mut package).path = path;
                }
                Type::Package(package)
            }
            Type::Variant(row) => {
                let row = self.types.row(&row);
                let more = self.types.repr(row.more);
                if let Some(&same) = self.copies.rows.get(&more) {
                    self.copies.insert(ty, same);
                    return same;
                }
                self.copies.rows.insert(more, copy);
                self.variant(&row, more)
            }
            other => other,
        };
        self.types.fill(copy, structure);
        copy
    }

    fn copy_name(&mut self, name: &Name) -> Name {
        let (path, args) = &**name.as_ref()?;
        let path = match self.renaming.type_path(path) {
            None => path.clone(),
            Some(Replacement::Path(path)) => path,
            Some(Replacement::Function(..)) => return None,
        };
        Some(Rc::new((path, self.copy_all(args))))
    }
}

impl<R: Renaming> Rename<'_, R> {
    /// The name `M.t` for a type whose row is `M.t#row`: the row has no meaning once `M` is replaced.
    fn fold_private_row(&self, ty: TypeId) -> Option<Type> {
        let Type::Constr(Path::Dot(module, name), args) = self.types.get(self.types.row_variable(ty)?) else {
            return None;
        };
        let name = Symbol::intern(name.as_str().strip_suffix("#row")?);
        Some(Type::Constr(Path::Dot(module.clone(), name), args.clone()))
    }

    fn variant(&mut self, row: &Row, more: TypeId) -> Type {
        let is_var = self.types.is_var(more);
        let shared = is_var && self.types.level(more) != GENERIC && !row.is_static();
        let more = match self.types.get(more) {
            Type::Var(_) if row.is_static() => self.types.add(GENERIC, Type::Var(None)),
            _ => self.copy(more),
        };
        let tags = self.copy_tags(row, shared);
        let name = self.copy_name(&row.name);
        Type::Variant(Rc::new(Row { tags, more, closed: row.closed, fixed: row.fixed.clone(), name }))
    }
}

impl Types {
    /// Copies the generic part of a type to `level`.
    pub(crate) fn instance(&mut self, ty: TypeId, level: Level, copies: &mut Copies) -> TypeId {
        Instance { types: self, copies, level, keep_names: false }.copy(ty)
    }

    /// As [`Types::instance`], where variables keep their names.
    pub(crate) fn named_instance(&mut self, ty: TypeId, level: Level, copies: &mut Copies) -> TypeId {
        Instance { types: self, copies, level, keep_names: true }.copy(ty)
    }

    /// A generic copy with the same variables.
    pub(crate) fn duplicate(&mut self, ty: TypeId) -> TypeId {
        self.rename(ty, &Unchanged, &mut Copies::default())
    }

    /// A generic copy with other paths and the same variables.
    pub(crate) fn rename(&mut self, ty: TypeId, renaming: &impl Renaming, copies: &mut Copies) -> TypeId {
        Rename { types: self, copies, renaming }.copy(ty)
    }
}
