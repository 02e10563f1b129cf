//! The checks that keep the expansion of abbreviations finite and their parameters meaningful.

use mlcc_frontend::{Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::checker::{Checked, Checker};
use crate::path::Path;
use crate::signature::{TypeDecl, TypeKind};
use crate::types::{Args, Copies, GENERIC, Type, TypeId};

/// Abbreviations with constraints are followed by expanding them, at most this deep.
const MOST_EXPANSIONS: usize = 200;

type InGroup<'a> = &'a dyn Fn(&Path) -> bool;

/// A search for a cycle that passes through no object or variant type.
struct CycleSearch<'a> {
    in_group: InGroup<'a>,
    /// Whether each has been left again.
    paths: FxHashMap<Path, bool>,
    nodes: FxHashMap<TypeId, bool>,
    expansions: usize,
}

impl CycleSearch<'_> {
    fn path(&mut self, c: &mut Checker, path: &Path) -> bool {
        if let Some(&finished) = self.paths.get(path) {
            return !finished;
        }
        self.paths.insert(path.clone(), false);
        let Some(decl) = c.find_type(path) else { return false };
        let cyclic = decl.manifest.iter().chain(&decl.params).any(|&ty| self.node(c, ty));
        self.paths.insert(path.clone(), true);
        cyclic
    }

    fn node(&mut self, c: &mut Checker, ty: TypeId) -> bool {
        let ty = c.types.repr(ty);
        if let Some(&finished) = self.nodes.get(&ty) {
            return !finished;
        }
        self.nodes.insert(ty, false);
        let cyclic = match c.types.get(ty).clone() {
            Type::Object(..) | Type::Variant(_) => false,
            Type::Constr(path, args) => self.application(c, ty, &path, &args),
            _ => !c.options.rectypes && c.types.children(ty).into_iter().any(|child| self.node(c, child)),
        };
        self.nodes.insert(ty, true);
        cyclic
    }

    fn application(&mut self, c: &mut Checker, ty: TypeId, path: &Path, args: &[TypeId]) -> bool {
        if c.options.rectypes && c.is_contractive(path) {
            return false;
        }
        if (self.in_group)(path) {
            if args.iter().any(|&arg| self.node(c, arg)) || self.path(c, path) {
                return true;
            }
            if c.find_type(path).is_none_or(|decl| c.has_plain_params(&decl)) {
                return false;
            }
        }
        // An earlier declaration cannot lead back to the group.
        let is_earlier = path.as_ident().is_some() && !(self.in_group)(path);
        if is_earlier && args.is_empty() {
            return false;
        }
        let snapshot = c.types.snapshot();
        self.expansions += 1;
        let cyclic = match c.expand_once_opt(ty) {
            Some(expansion) => {
                self.expansions > MOST_EXPANSIONS && (self.in_group)(path) || self.node(c, expansion)
            }
            None => args.iter().any(|&arg| self.node(c, arg)),
        };
        self.expansions -= 1;
        c.types.rollback(snapshot);
        cyclic
    }
}

/// A search for a recursive use of an abbreviation with other arguments than its parameters.
struct RegularitySearch<'a> {
    path: &'a Path,
    params: Vec<TypeId>,
    in_group: InGroup<'a>,
    expanding: Vec<Path>,
    seen: FxHashSet<TypeId>,
}

impl RegularitySearch<'_> {
    /// The offending use, if there is one.
    fn node(&mut self, c: &mut Checker, ty: TypeId) -> Option<TypeId> {
        if !self.seen.insert(c.types.repr(ty)) {
            return None;
        }
        if let Type::Constr(path, args) = c.types.get(ty).clone() {
            if path == *self.path {
                if !c.equal_unexpanded(&self.params, &args, self.in_group) {
                    return Some(ty);
                }
            } else if (self.in_group)(&path)
                && !self.expanding.contains(&path)
                && let Some(decl) = c.find_type(&path).filter(|decl| !(decl.private && decl.is_abstract()))
                && let Some(body) = decl.manifest.and_then(|body| c.apply(&decl.params, body, &args))
            {
                self.expanding.push(path);
                let found = self.node(c, body);
                self.expanding.pop();
                if found.is_some() {
                    return found;
                }
            }
        }
        c.types.children(ty).into_iter().find_map(|child| self.node(c, child))
    }
}

impl Checker {
    /// Whether the parameters are distinct variables, as they are without `constraint`.
    pub(crate) fn has_plain_params(&self, decl: &TypeDecl) -> bool {
        let distinct =
            |index: usize| !decl.params[..index].iter().any(|&p| self.types.same(p, decl.params[index]));
        (0..decl.params.len()).all(|index| self.types.is_var(decl.params[index]) && distinct(index))
    }

    /// Equality that expands no abbreviation of a group, which may not be regular yet.
    fn equal_unexpanded(&mut self, left: &[TypeId], right: &[TypeId], in_group: InGroup) -> bool {
        self.scoped(|c| {
            let mut pending = [left, right].concat();
            let mut seen = FxHashSet::default();
            while let Some(ty) = pending.pop() {
                if !seen.insert(c.types.repr(ty)) {
                    continue;
                }
                if let Type::Constr(path, _) = c.types.get(ty).clone()
                    && in_group(&path)
                    && let Some(decl) = c.find_type(&path)
                {
                    c.env.add_equation(path, TypeDecl { manifest: None, ..(*decl).clone() }.into());
                }
                pending.extend(c.types.children(ty));
            }
            c.equal(false, left, right)
        })
    }

    pub(crate) fn check_well_founded(&mut self, roots: &[(Path, Span)], in_group: InGroup) -> Checked<()> {
        let mut search =
            CycleSearch { in_group, paths: FxHashMap::default(), nodes: FxHashMap::default(), expansions: 0 };
        for (path, span) in roots {
            let members = self.find_type(path).map(|decl| decl.kind.types()).unwrap_or_default();
            if search.path(self, path) || members.into_iter().any(|ty| search.node(self, ty)) {
                return Err(Diagnostic::error(*span, format!("the type abbreviation `{path}` is cyclic"))
                    .with_help("a type can contain itself through a variant or a record"));
            }
        }
        Ok(())
    }

    pub(crate) fn check_regular(
        &mut self,
        path: &Path,
        decl: &TypeDecl,
        in_group: InGroup,
        span: Span,
    ) -> Checked<()> {
        let Some(manifest) = decl.manifest.filter(|_| !decl.params.is_empty()) else { return Ok(()) };
        let mut copies = Copies::default();
        let mut instance = |ty| self.types.named_instance(ty, self.level, &mut copies);
        let (params, body): (Vec<_>, _) =
            (decl.params.iter().map(|&ty| instance(ty)).collect(), instance(manifest));
        let mut search = RegularitySearch {
            path,
            params: params.clone(),
            in_group,
            expanding: Vec::new(),
            seen: FxHashSet::default(),
        };
        let Some(found) = params.iter().chain([&body]).find_map(|&ty| search.node(self, ty)) else {
            return Ok(());
        };
        let declared = self.types.add(GENERIC, Type::Constr(path.clone(), Args::from_slice(&params)));
        let shown = self.show_types(&[declared, found]);
        Err(Diagnostic::error(span, format!("the type abbreviation `{path}` is not regular"))
            .with_note(format!("it is defined as `{}` but used as `{}`", shown[0], shown[1])))
    }

    /// Checks that the definition has no variable that the parameters lack.
    pub(super) fn check_closed(&mut self, decl: &TypeDecl, span: Span) -> Checked<()> {
        let mut types: Vec<_> = decl.manifest.into_iter().collect();
        match &decl.kind {
            TypeKind::Variant(cases) => {
                types.extend(
                    cases.iter().filter(|case| case.result.is_none()).flat_map(|case| case.args.types()),
                );
            }
            other => types.extend(other.types()),
        }
        self.check_bound(&decl.params, &types, span)
    }

    pub(super) fn check_bound(&mut self, params: &[TypeId], types: &[TypeId], span: Span) -> Checked<()> {
        let bound = self.free_variables(params).len();
        if self.free_variables(&[params, types].concat()).len() == bound {
            return Ok(());
        }
        let culprit = types.iter().find(|&&ty| self.free_variables(&[params, &[ty]].concat()).len() > bound);
        let mut error = Diagnostic::error(span, "a type variable is unbound in this declaration");
        if let Some(&ty) = culprit {
            error =
                error.with_note(format!("it is in `{}`, but not among the parameters", self.show_type(ty)));
        }
        Err(error)
    }

    /// Checks that every type in the declaration has arguments that fit its `constraint` clauses.
    pub(super) fn check_constraints(&mut self, decl: &TypeDecl, span: Span) -> Checked<()> {
        let mut seen = FxHashSet::default();
        let mut pending = decl.types();
        while let Some(ty) = pending.pop() {
            if !seen.insert(self.types.repr(ty)) {
                continue;
            }
            if let Type::Constr(path, args) = self.types.get(ty).clone()
                && !args.is_empty()
                && let Some(used) = self.find_type(&path).filter(|used| !self.has_plain_params(used))
            {
                let given = self.generic(Type::Tuple(args));
                let wanted = self.generic(Type::Tuple(Args::from_slice(&used.params)));
                if !self.arguments_fit(given, wanted) {
                    let wanted = self.generic(Type::Constr(path, Args::from_slice(&used.params)));
                    let (given, wanted) = (self.show_type(ty), self.show_type(wanted));
                    return Err(Diagnostic::error(span, "a constraint is not satisfied in this declaration")
                        .with_note(format!("`{given}` should be an instance of `{wanted}`")));
                }
            }
            pending.extend(self.types.children(ty));
        }
        Ok(())
    }

    /// Whether `given` unifies with an instance of `wanted` while its variables stay distinct.
    fn arguments_fit(&mut self, given: TypeId, wanted: TypeId) -> bool {
        let snapshot = self.types.snapshot();
        let (given, wanted) = (self.instance(given), self.instance(wanted));
        let fits = self.matches(given, wanted);
        self.types.rollback(snapshot);
        fits
    }

    /// Checks that `type t = u = A | B` repeats the definition of `u`.
    pub(crate) fn check_reexport(&mut self, path: &Path, decl: &TypeDecl, span: Span) -> Checked<()> {
        let Some(manifest) = decl.manifest.filter(|_| !decl.is_abstract()) else { return Ok(()) };
        let reason = match self.types.get(manifest).clone() {
            Type::Constr(target, args) => match self.find_type(&target) {
                Some(original) if original.params.len() != decl.params.len() => {
                    "they have different numbers of parameters".to_owned()
                }
                Some(_) if !self.equal(false, &args, &decl.params) => "their parameters differ".to_owned(),
                Some(original) => {
                    let mut subst = crate::subst::Subst::default();
                    let renamed = crate::subst::Replacement::Path(target.clone());
                    subst.replace_path(crate::subst::Sort::Type, path.clone(), renamed);
                    let decl = decl.map(&mut subst.copier(&mut self.types));
                    match self.include_type(&target, &original, &decl) {
                        Ok(()) => return Ok(()),
                        Err(reason) => reason,
                    }
                }
                None => "its definition is not known".to_owned(),
            },
            _ => "only a named type can have its definition repeated".to_owned(),
        };
        let message = format!("this definition does not match that of `{}`", self.show_type(manifest));
        Err(Diagnostic::error(span, message).with_note(reason))
    }
}
