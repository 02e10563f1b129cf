//! Levels: generalisation, lowering with its escape check, and the variables of a type.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Reason, SELF_MARKER, Unified, fail};
use crate::checker::Checker;
use crate::path::Path;
use crate::predef::Predef;
use crate::signature::Variance;
use crate::types::{Flag, GENERIC, Level, Name, Package, Row, Type, TypeId};

/// Smaller schemes are copied whole, so that an abbreviation met at one use does not show at another.
const LARGE_SCHEME: usize = 128;

fn outlives(name: &Name, level: Level) -> bool {
    name.as_ref().is_some_and(|name| level < name.0.scope())
}

impl Checker {
    fn is_local(&self, ty: TypeId) -> bool {
        let level = self.types.level(ty);
        level > self.level && level != GENERIC
    }

    /// Makes generic everything deeper than the current level.
    pub(crate) fn generalize(&mut self, ty: TypeId) {
        if self.is_local(ty) {
            self.types.set_level(ty, GENERIC);
            for child in self.types.children(ty) {
                self.generalize(child);
            }
        }
    }

    /// As [`Checker::generalize`], but variables come down to the current level. Each instance of the
    /// result has its own structure, so that what happens to one does not show in another.
    pub(crate) fn generalize_structure(&mut self, ty: TypeId) {
        if self.is_local(ty) {
            let level = if self.types.is_var(ty) { self.level } else { GENERIC };
            self.types.set_level(ty, level);
            for child in self.types.children(ty) {
                self.generalize_structure(child);
            }
        }
    }

    /// The relaxed value restriction: keeps from generalisation the variables that are not covariant.
    pub(crate) fn lower_contravariant(&mut self, ty: TypeId) {
        self.operation(|c| c.lower_weak(ty, false, &mut FxHashMap::default()));
    }

    fn lower_weak(&mut self, ty: TypeId, weak: bool, seen: &mut FxHashMap<TypeId, bool>) {
        let ty = self.types.repr(ty);
        if self.types.level(ty) <= self.level || seen.get(&ty).is_some_and(|&was_weak| was_weak || !weak) {
            return;
        }
        seen.insert(ty, weak);
        match self.types.get(ty).clone() {
            Type::Var(_) if weak => self.types.set_level(ty, self.level),
            Type::Constr(_, args) if args.is_empty() => {}
            Type::Constr(path, args) => {
                let decl = self.find_type(&path);
                let variance = |index| decl.as_ref().map_or(Variance::UNKNOWN, |decl| decl.variance[index]);
                if (0..args.len()).all(|index| variance(index) == Variance::NONE) {
                    return;
                }
                if decl.as_ref().is_some_and(|decl| decl.is_abstract())
                    && let Some(expansion) = self.expand_once(ty)
                {
                    return self.lower_weak(expansion, weak, seen);
                }
                for (index, &arg) in args.iter().enumerate() {
                    if variance(index) != Variance::NONE {
                        self.lower_weak(arg, weak || variance(index).has(Variance::MAY_WEAK), seen);
                    }
                }
            }
            Type::Arrow(_, param, result, _) => {
                self.lower_weak(param, true, seen);
                self.lower_weak(result, weak, seen);
            }
            other => {
                for child in self.types.children(ty) {
                    self.lower_weak(child, weak || matches!(other, Type::Package(_)), seen);
                }
            }
        }
    }

    /// Brings a type down to a level, expanding the names that are not in scope there.
    pub(crate) fn lower_to(&mut self, level: Level, ty: TypeId) -> Unified {
        if self.types.level(ty) <= level {
            return Ok(());
        }
        self.attempt(|c| c.lower(level, ty, false)).or_else(|_| self.attempt(|c| c.lower(level, ty, true)))
    }

    fn lower(&mut self, level: Level, ty: TypeId, expand: bool) -> Unified {
        if self.types.level(ty) <= level {
            return Ok(());
        }
        if level < self.types.scope(ty) {
            return fail(Reason::Ambiguous(ty));
        }
        match self.types.get(ty) {
            Type::Constr(path, args) if level < path.scope() || !args.is_empty() => {
                let (path, escapes) = (path.clone(), level < path.scope());
                if (escapes || expand || self.has_deep_phantom(&path, ty, level))
                    && let Some(expansion) = self.expand_once(ty)
                    && !self.types.same(ty, expansion)
                {
                    self.types.link(ty, expansion);
                    return self.lower(level, expansion, expand);
                }
                if escapes {
                    return fail(Reason::Escape(path));
                }
            }
            Type::Package(package) if level < package.path.scope() => {
                let package = Package::clone(package);
                let path = self.normalize_module_type_path(&package.path);
                if level < path.scope() {
                    return fail(Reason::Escape(package.path));
                }
                self.types.set(ty, Type::Package(Rc::new(Package { path, ..package })));
            }
            Type::Object(fields, name) if outlives(name, level) => {
                self.types.set(ty, Type::Object(*fields, None))
            }
            Type::Variant(row) => {
                let row = self.types.row(row);
                if outlives(&row.name, level) {
                    self.types.set(ty, Type::Variant(Rc::new(Row { name: None, ..Row::clone(&row) })));
                }
            }
            Type::Field(name, present, marker, _)
                if *name == SELF_MARKER
                    && self.types.flag(*present) != Flag::NO
                    && level < self.types.scope(*marker) =>
            {
                return fail(Reason::SelfEscape);
            }
            _ => {}
        }
        self.types.set_level(ty, level);
        self.types.children(ty).into_iter().try_for_each(|child| self.lower(level, child, expand))
    }

    /// Whether lowering would needlessly reach an argument that the abbreviation ignores.
    fn has_deep_phantom(&mut self, path: &Path, ty: TypeId, level: Level) -> bool {
        let args = self.types.children(ty);
        if Predef::of(path).is_some() || args.iter().all(|&arg| self.types.level(arg) <= level) {
            return false;
        }
        self.find_type(path).is_some_and(|decl| {
            let mut params = decl.variance.iter().zip(args);
            params.any(|(&variance, arg)| variance == Variance::NONE && self.types.level(arg) > level)
        })
    }

    /// Records that a node means what it does only within a scope.
    pub(super) fn restrict_scope(&mut self, scope: Level, ty: TypeId) -> Unified {
        if self.types.scope(ty) < scope {
            if self.types.level(ty) < scope {
                return fail(Reason::Ambiguous(ty));
            }
            self.types.set_scope(ty, scope);
        }
        Ok(())
    }

    /// Gives `ty` the level and scope of the node that is about to be merged into it.
    pub(super) fn inherit_bounds(&mut self, from: TypeId, ty: TypeId) -> Unified {
        self.lower_to(self.types.level(from), ty)?;
        self.restrict_scope(self.types.scope(from), ty)
    }

    /// Checks that a type makes sense at a level, without changing it.
    pub(crate) fn check_escape(&mut self, level: Level, ty: TypeId) -> Unified {
        self.operation(|c| c.check_escape_in(level, ty, &mut FxHashSet::default()))
    }

    fn check_escape_in(&mut self, level: Level, ty: TypeId, seen: &mut FxHashSet<TypeId>) -> Unified {
        if self.types.level(ty) <= level || !seen.insert(self.types.repr(ty)) {
            return Ok(());
        }
        if level < self.types.scope(ty) {
            return fail(Reason::Ambiguous(ty));
        }
        match self.types.get(ty) {
            Type::Constr(path, _) if level < path.scope() => {
                let path = path.clone();
                return match self.expand_once(ty) {
                    Some(expansion) => self.check_escape_in(level, expansion, seen),
                    None => fail(Reason::Escape(path)),
                };
            }
            Type::Package(package) if level < package.path.scope() => {
                let path = package.path.clone();
                if level < self.normalize_module_type_path(&path).scope() {
                    return fail(Reason::Escape(path));
                }
            }
            _ => {}
        }
        self.types.children(ty).into_iter().try_for_each(|child| self.check_escape_in(level, child, seen))
    }

    /// Visits each node once, parents first, going below those for which `enter` is true.
    pub(crate) fn walk(&self, roots: &[TypeId], mut enter: impl FnMut(TypeId) -> bool) {
        let visit = self.types.start_visit();
        let mut stack: smallvec::SmallVec<[TypeId; 32]> = roots.iter().rev().copied().collect();
        while let Some(ty) = stack.pop() {
            self.effort.spend(1);
            if self.types.first_visit(visit, ty) && enter(self.types.repr(ty)) {
                stack.extend(self.types.children(ty).into_iter().rev());
            }
        }
    }

    /// The children of a node that matter to its meaning: no names, and no variable of a static row.
    pub(crate) fn proper_children(&self, ty: TypeId) -> crate::types::Args {
        match self.types.get(ty) {
            Type::Object(fields, _) => [*fields].into_iter().collect(),
            Type::Variant(row) => {
                let row = self.types.row(row);
                let more = Some(row.more).filter(|_| !row.is_static());
                row.tags.iter().flat_map(|(_, tag)| tag.args()).copied().chain(more).collect()
            }
            _ => self.types.children(ty),
        }
    }

    /// In order of first occurrence.
    pub(crate) fn free_variables(&self, roots: &[TypeId]) -> Vec<TypeId> {
        let visit = self.types.start_visit();
        let mut stack: Vec<TypeId> = roots.iter().rev().copied().collect();
        let mut found = Vec::new();
        while let Some(ty) = stack.pop() {
            if !self.types.first_visit(visit, ty) {
                continue;
            }
            if self.types.is_var(ty) {
                found.push(self.types.repr(ty));
            } else {
                stack.extend(self.proper_children(ty).into_iter().rev());
            }
        }
        found
    }

    pub(crate) fn generic_variables(&self, roots: &[TypeId]) -> Vec<TypeId> {
        let mut found = Vec::new();
        self.walk(roots, |ty| {
            let generic = self.types.level(ty) == GENERIC;
            if generic && self.types.is_var(ty) {
                found.push(ty);
            }
            generic
        });
        found
    }

    /// The generic variables of a definition's types. Where those types are large, the parts without such a
    /// variable stop being generic, so that all uses share them and `let b = (a, a)` does not double.
    pub(crate) fn finish_scheme(&mut self, roots: &[TypeId]) -> Vec<TypeId> {
        let mut generic = Vec::new();
        self.walk(roots, |ty| {
            generic.extend(Some(ty).filter(|&ty| self.types.level(ty) == GENERIC));
            self.types.level(ty) == GENERIC
        });
        let variables: Vec<TypeId> = generic.iter().copied().filter(|&ty| self.types.is_var(ty)).collect();
        if generic.len() > LARGE_SCHEME {
            let dependent = self.dependent_nodes(roots, &variables);
            for ty in generic.into_iter().filter(|ty| !dependent.contains(ty)) {
                self.types.set_level(ty, self.level);
            }
        }
        variables
    }

    /// The variables that are not generic, less those that abbreviations ignore.
    pub(crate) fn weak_variables(&mut self, ty: TypeId) -> Vec<TypeId> {
        if self.free_variables(&[ty]).iter().all(|&var| self.types.level(var) == GENERIC) {
            return Vec::new();
        }
        let mut variables = self.significant_variables(ty);
        variables.retain(|&var| self.types.level(var) != GENERIC);
        variables
    }

    /// The variables that remain when every abbreviation is expanded.
    pub(crate) fn significant_variables(&mut self, ty: TypeId) -> Vec<TypeId> {
        self.operation(|c| {
            let (mut stack, mut seen, mut found) = (vec![ty], FxHashSet::default(), Vec::new());
            while let Some(ty) = stack.pop() {
                let ty = c.types.repr(ty);
                if !seen.insert(ty) {
                    continue;
                }
                let children = c.proper_children(ty);
                if c.types.is_var(ty) {
                    found.push(ty);
                } else if !children.is_empty()
                    && let Some(expansion) = c.expand_once(ty)
                {
                    stack.push(expansion);
                } else {
                    stack.extend(children.into_iter().rev());
                }
            }
            found
        })
    }
}
