//! Expansion of abbreviations and local equations.

use super::{Reason, Unified, fail};
use crate::checker::Checker;
use crate::path::Path;
use crate::predef::Predef;
use crate::signature::TypeDecl;
use crate::types::{Args, Copies, GENERIC, Level, Type, TypeId};

/// No checked declaration takes this many steps to reach a head; one still being checked may loop.
const MAX_EXPANSIONS: usize = 100_000;

const MAX_CONSTRAINT_DEPTH: u32 = 12;

/// An expansion, for nodes with these arguments, level and scope.
pub(super) struct Remembered {
    args: Args,
    bounds: (Level, Level),
    expansion: TypeId,
}

impl Checker {
    /// `body` with `args` for `params`, unless the arguments break the parameters' constraints.
    pub(crate) fn apply(&mut self, params: &[TypeId], body: TypeId, args: &[TypeId]) -> Option<TypeId> {
        self.substitute(GENERIC, params, body, args).ok()
    }

    pub(crate) fn substitute(
        &mut self,
        level: Level,
        params: &[TypeId],
        body: TypeId,
        args: &[TypeId],
    ) -> Unified<TypeId> {
        if params.len() != args.len() {
            return fail(Reason::Clash);
        }
        let (body, constrained) = self.instance_body(level, params, body, args);
        self.meet_constraints(&constrained, args).map(|()| body)
    }

    /// A copy of `body`. If the parameters are not plain variables, also copies of them, which remain to
    /// be unified with the arguments.
    fn instance_body(
        &mut self,
        level: Level,
        params: &[TypeId],
        body: TypeId,
        args: &[TypeId],
    ) -> (TypeId, Args) {
        let mut copies = Copies::default();
        let plain = params.iter().zip(args).all(|(&param, &arg)| {
            let param = self.types.repr(param);
            let free =
                self.types.is_var(param) && self.types.level(param) == GENERIC && copies.get(param).is_none();
            copies.insert(param, arg);
            free
        });
        let mut constrained = Args::new();
        if !plain {
            copies.clear();
            constrained.extend(params.iter().map(|&ty| self.types.instance(ty, level, &mut copies)));
        }
        (self.types.instance(body, level, &mut copies), constrained)
    }

    fn meet_constraints(&mut self, params: &[TypeId], args: &[TypeId]) -> Unified {
        if params.is_empty() {
            return Ok(());
        }
        if self.unifier.constraint_depth > MAX_CONSTRAINT_DEPTH {
            return fail(Reason::TooDeep);
        }
        self.unifier.constraint_depth += 1;
        let met = self.attempt(|c| c.isolated(|c| c.solve_all(params, args)));
        self.unifier.constraint_depth -= 1;
        met
    }

    fn is_expandable(&self, decl: &TypeDecl, private: bool) -> Option<TypeId> {
        let body = decl.manifest?;
        let has_private_row = || {
            self.types.row_variable(body).is_some_and(|row| matches!(self.types.get(row), Type::Constr(..)))
        };
        (private || !decl.private || !decl.is_abstract() || has_private_row()).then_some(body)
    }

    /// One step of expansion, which fails if it needs an equation that the node is too old to use.
    pub(super) fn step(&mut self, ty: TypeId, private: bool) -> Unified<Option<TypeId>> {
        let Type::Constr(path, args) = self.types.get(ty) else { return Ok(None) };
        if Predef::of(path).is_some() {
            return Ok(None);
        }
        let (path, args, level) = (path.clone(), args.clone(), self.types.level(ty));
        let decl = self.find_type(&path);
        let Some((decl, body)) =
            decl.and_then(|decl| self.is_expandable(&decl, private).map(|ty| (decl, ty)))
        else {
            let normal =
                if path.as_ident().is_some() { path.clone() } else { self.normalize_type_path(&path) };
            return Ok((normal != path).then(|| self.types.add(level, Type::Constr(normal, args))));
        };
        if !self.effort.expand_type() {
            return Ok(None);
        }
        let scope = decl.expansion_scope.max(self.types.scope(ty));
        if level != GENERIC {
            self.restrict_scope(scope, ty)?;
        }
        let key = (path, private && decl.private);
        let expansion = match self.remembered_expansion(&key, &args, (level, scope)) {
            Some(expansion) => expansion,
            None => self.operation(|c| c.new_expansion(key, &decl, body, args, (level, scope)))?,
        };
        self.restrict_scope(scope, expansion)?;
        Ok(Some(expansion))
    }

    fn remembered_expansion(
        &self,
        key: &(Path, bool),
        args: &[TypeId],
        bounds: (Level, Level),
    ) -> Option<TypeId> {
        let same = |known: &Args| known.iter().zip(args).all(|(&a, &b)| self.types.same(a, b));
        let mut known = self.unifier.expansions.get(key)?.iter().rev();
        let mut expansion = known.find(|known| known.bounds == bounds && same(&known.args))?.expansion;
        while let Some(&head) = self.unifier.renamed.get(&self.types.canonical(expansion)) {
            expansion = head;
        }
        // Unification may since have brought it below the equation that it depends on.
        Some(expansion).filter(|&ty| self.types.level(ty) >= bounds.1)
    }

    fn new_expansion(
        &mut self,
        key: (Path, bool),
        decl: &TypeDecl,
        body: TypeId,
        args: Args,
        bounds: (Level, Level),
    ) -> Unified<TypeId> {
        let (expansion, constrained) = self.instance_body(bounds.0, &decl.params, body, &args);
        // The constraints may mention this very abbreviation.
        if self.unifier.depth > 1 || !constrained.is_empty() {
            let remembered = Remembered { args: args.clone(), bounds, expansion };
            self.unifier.expansions.entry(key).or_default().push(remembered);
        }
        self.meet_constraints(&constrained, &args).map(|()| expansion)
    }

    pub(super) fn expand_fully(&mut self, mut ty: TypeId) -> Unified<TypeId> {
        for _ in 0..MAX_EXPANSIONS {
            match self.step(ty, false)? {
                Some(next) if !self.types.same(next, ty) => ty = next,
                _ => break,
            }
        }
        Ok(self.types.repr(ty))
    }

    pub(crate) fn expand_once(&mut self, ty: TypeId) -> Option<TypeId> {
        self.step(ty, false).ok()?
    }

    /// As [`Checker::expand_once`], through a private abbreviation too.
    pub(crate) fn expand_once_opt(&mut self, ty: TypeId) -> Option<TypeId> {
        self.step(ty, true).ok()?
    }

    pub(crate) fn expand_head(&mut self, ty: TypeId) -> TypeId {
        self.expand_while_possible(ty, false)
    }

    pub(crate) fn expand_head_opt(&mut self, ty: TypeId) -> TypeId {
        self.expand_while_possible(ty, true)
    }

    fn expand_while_possible(&mut self, mut ty: TypeId, private: bool) -> TypeId {
        for _ in 0..MAX_EXPANSIONS {
            match self.step(ty, private) {
                Ok(Some(next)) if !self.types.same(next, ty) => ty = next,
                _ => break,
            }
        }
        self.types.find(ty)
    }

    /// The structure of a type after expansion.
    pub(crate) fn head(&mut self, ty: TypeId) -> Type {
        let ty = self.expand_head(ty);
        self.types.get(ty).clone()
    }

    /// The arguments of a type, if it expands to that predefined one.
    pub(crate) fn as_predef(&mut self, ty: TypeId, name: Predef) -> Option<Args> {
        match self.head(ty) {
            Type::Constr(path, args) if Predef::of(&path) == Some(name) => Some(args),
            _ => None,
        }
    }

    /// Whether a cycle through this type constructor certainly has a constructor in it.
    pub(crate) fn is_contractive(&mut self, path: &Path) -> bool {
        Predef::of(path).is_some() || self.find_type(path).is_some_and(|decl| !decl.is_abstract())
    }
}
