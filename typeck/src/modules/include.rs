//! Whether a module type matches another, and the error that says where it does not.

use mlcc_frontend::{Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;

use crate::checker::{Checked, Checker};
use crate::env::{Contents, Space};
use crate::path::{Ident, Path};
use crate::signature::{Declaration, Functor, ModuleDecl, ModuleType, SignatureItem, Value, ValueKind};
use crate::subst::Subst;

/// Why two module types do not match. Types are already text, as their scopes are gone.
#[derive(Default)]
pub(crate) struct Difference {
    summary: String,
    /// The submodules and functor parts that lead to it, innermost first.
    route: Vec<String>,
    notes: Vec<String>,
    places: Vec<(Span, &'static str)>,
}

type Verdict = Result<(), Box<Difference>>;

fn differ(summary: impl Into<String>) -> Box<Difference> {
    Box::new(Difference { summary: summary.into(), ..Difference::default() })
}

fn inside(verdict: Verdict, step: impl FnOnce() -> String) -> Verdict {
    verdict.map_err(|mut difference| {
        difference.route.push(step());
        difference
    })
}

impl Difference {
    pub fn into_error(self, span: Span, context: &str) -> Diagnostic {
        let mut error = Diagnostic::error(span, format!("{context}: {}", self.summary));
        if !self.route.is_empty() {
            error.notes.push(format!("this is in {}", self.route.join(" of ")));
        }
        error.notes.extend(self.notes);
        self.places.into_iter().fold(error, |error, (span, label)| error.with_related(span, label))
    }

    /// Where the item that does not match is defined.
    pub fn actual_span(&self) -> Option<Span> {
        self.places.iter().find(|place| place.1 == ACTUAL && !place.0.is_none()).map(|place| place.0)
    }
}

const ACTUAL: &str = "defined here";
const EXPECTED: &str = "required here";

impl Declaration {
    pub(crate) fn span(&self) -> Span {
        match self {
            Declaration::Value(value) => value.span,
            Declaration::Type(decl) => decl.span,
            Declaration::Extension(decl) => decl.span,
            Declaration::Module(decl) => decl.span,
            Declaration::ModuleType(decl) => decl.span,
            Declaration::Class(decl) => decl.span,
            Declaration::ClassType(decl) => decl.span,
        }
    }
}

impl Checker {
    pub(crate) fn include_module(&mut self, actual: &ModuleType, expected: &ModuleType) -> Verdict {
        use ModuleType::{Alias, Named, Signature};
        match (actual, expected) {
            (Alias(_), Alias(want)) if !self.is_aliasable(want) => {
                Err(differ(format!("the module `{}` cannot have an alias", self.show_path(want))))
            }
            (Alias(have), Alias(want)) => {
                if self.normalize_module_path(have) == self.normalize_module_path(want) {
                    return Ok(());
                }
                Err(differ(format!(
                    "it is an alias of `{}`, not of `{}`",
                    self.show_path(have),
                    self.show_path(want)
                )))
            }
            (Alias(path), _) => {
                let path = self.normalize_module_path(path);
                self.units.demand(path.as_ident(), None);
                match self.find_module(&path) {
                    Some(ty) => self.include_at(&ty, &path, expected, true),
                    None => Err(differ(format!("the module `{path}` is not available"))),
                }
            }
            (Named(have), Named(want))
                if have == want
                    || self.normalize_module_type_path(have) == self.normalize_module_type_path(want) =>
            {
                Ok(())
            }
            (Named(_), _) | (_, Named(_)) => match (self.scrape(actual), self.scrape(expected)) {
                (Named(path), _) | (_, Named(path)) => {
                    Err(differ(format!("the module type `{}` is abstract", self.show_path(&path))))
                }
                (actual, expected) => self.include_module(&actual, &expected),
            },
            (Signature(have), Signature(want)) => self.scoped(|c| c.include_signature(have, want)),
            (ModuleType::Functor(have), ModuleType::Functor(want)) => {
                self.scoped(|c| c.include_functor(have, want))
            }
            (_, Alias(path)) => Err(differ(format!("it is not an alias of `{}`", self.show_path(path)))),
            (Signature(_), _) => Err(differ("it is a structure, but a functor is expected")),
            (ModuleType::Functor(_), _) => Err(differ("it is a functor, but a structure is expected")),
        }
    }

    /// As [`Checker::include_module`], for the module at `path`.
    pub(super) fn include_at(
        &mut self,
        actual: &ModuleType,
        path: &Path,
        expected: &ModuleType,
        aliasable: bool,
    ) -> Verdict {
        match (actual, expected) {
            (ModuleType::Named(have), ModuleType::Named(want)) if have == want => Ok(()),
            _ => {
                let actual = self.strengthen(actual, path, aliasable);
                self.include_module(&actual, expected)
            }
        }
    }

    pub(super) fn equivalent_module_types(&mut self, actual: &ModuleType, expected: &ModuleType) -> Verdict {
        self.include_module(actual, expected)?;
        self.include_module(expected, actual)?;
        if self.runtime_items(actual) != self.runtime_items(expected) {
            return Err(differ("the two module types have their components in different orders"));
        }
        Ok(())
    }

    /// The components that OCaml keeps at run time, in order, those of submodules included.
    pub(super) fn runtime_items(&mut self, ty: &ModuleType) -> Vec<(Space, Symbol)> {
        self.scoped(|c| match c.scrape(ty) {
            ModuleType::Signature(items) => {
                c.env.declare_items(&items);
                let parts = items.iter().flat_map(|item| {
                    let own = vec![(Space::of(&item.kind), item.ident.name)];
                    match &item.kind {
                        Declaration::Value(Value { kind: ValueKind::Regular, .. }) => own,
                        Declaration::Extension(_) | Declaration::Class(_) => own,
                        Declaration::Module(decl) if !matches!(decl.ty, ModuleType::Alias(_)) => {
                            [own, c.runtime_items(&decl.ty)].concat()
                        }
                        _ => Vec::new(),
                    }
                });
                parts.collect()
            }
            ModuleType::Functor(functor) => {
                let param = functor.param.as_ref().map(|param| c.runtime_items(&param.ty));
                c.enter_functor(&functor);
                [param.unwrap_or_default(), c.runtime_items(&functor.result)].concat()
            }
            _ => Vec::new(),
        })
    }

    fn include_functor(&mut self, actual: &Functor, expected: &Functor) -> Verdict {
        let (mut have, mut want) = (actual.result.clone(), expected.result.clone());
        match (&actual.param, &expected.param) {
            (None, None) => {}
            (Some(ours), Some(theirs)) => {
                inside(self.include_module(&theirs.ty, &ours.ty), || "the functor's parameter".into())?;
                if let Some(old) = ours.ident.or(theirs.ident) {
                    let ident = Ident::scoped(old.name, old.scope);
                    self.env.add_parameter(ident, ModuleDecl { ty: theirs.ty.clone(), span: Span::NONE });
                    for (param, result) in [(ours.ident, &mut have), (theirs.ident, &mut want)] {
                        if let Some(param) = param {
                            *result = Subst::of(param, ident.into()).module_type(&mut self.types, result);
                        }
                    }
                }
            }
            _ => return Err(differ("only one of the two functors is generative")),
        }
        inside(self.include_module(&have, &want), || "the functor's result".into())
    }

    fn include_signature(&mut self, actual: &[SignatureItem], expected: &[SignatureItem]) -> Verdict {
        self.env.declare_items(actual);
        let index: FxHashMap<_, _> =
            actual.iter().map(|item| ((Space::of(&item.kind), item.ident.name), item)).collect();
        let (mut subst, mut pairs, mut missing) = (Subst::default(), Vec::new(), Vec::new());
        for item in expected {
            let (space, name) = (Space::of(&item.kind), item.ident.name);
            let row_of = if space == Space::Type { name.as_str().strip_suffix("#row") } else { None };
            match index.get(&(space, row_of.map_or(name, Symbol::intern))) {
                Some(&found) => {
                    if !matches!(space, Space::Value | Space::Constructor) {
                        subst.add(item.ident, found.ident.into());
                    }
                    pairs.push((found, item));
                }
                None if row_of.is_none() => missing.push(item),
                None => {}
            }
        }
        if let [first, others @ ..] = &missing[..] {
            let describe =
                |item: &SignatureItem| format!("the {} `{}`", Space::of(&item.kind).noun(), item.ident.name);
            let mut difference = differ(format!("{} is missing", describe(first)));
            difference.places.push((first.kind.span(), EXPECTED));
            difference
                .notes
                .extend(others.iter().take(8).map(|item| format!("{} is missing too", describe(item))));
            return Err(difference);
        }
        for (have, want) in pairs {
            let want = SignatureItem { kind: subst.declaration(&mut self.types, &want.kind), ..*want };
            self.include_item(have, &want)?;
        }
        Ok(())
    }

    pub(super) fn include_item(&mut self, actual: &SignatureItem, expected: &SignatureItem) -> Verdict {
        let (path, name) = (Path::Ident(actual.ident), actual.ident.name);
        let verdict = match (&actual.kind, &expected.kind) {
            (Declaration::Value(have), Declaration::Value(want)) => self.include_value(have, want),
            (Declaration::Type(have), Declaration::Type(want)) => self.include_type(&path, have, want),
            (Declaration::Extension(have), Declaration::Extension(want)) => {
                self.include_extension(have, want)
            }
            (Declaration::Module(have), Declaration::Module(want)) => {
                return inside(self.include_at(&have.ty, &path, &want.ty, true), || {
                    format!("the module `{name}`")
                });
            }
            (Declaration::ModuleType(have), Declaration::ModuleType(want)) => {
                let Some(want) = &want.definition else { return Ok(()) };
                let have = have.definition.clone().unwrap_or(ModuleType::Named(path));
                return inside(self.equivalent_module_types(&have, want), || {
                    format!("the module type `{name}`")
                });
            }
            (Declaration::Class(have), Declaration::Class(want)) => {
                match (have.constructor, want.constructor) {
                    (None, Some(_)) => Err("a virtual class cannot become concrete".into()),
                    _ => self.match_class_types(&have.ty, &want.ty),
                }
            }
            (Declaration::ClassType(have), Declaration::ClassType(want)) => {
                self.match_class_declarations(&have.params, &have.ty, &want.params, &want.ty)
            }
            _ => Err("they are different kinds of item".into()),
        };
        verdict.map_err(|reason| {
            let mut difference =
                differ(format!("the {} `{name}` does not match", Space::of(&actual.kind).noun()));
            let shown = self.show_items(&[actual, expected]);
            difference.notes = vec![format!("   found: {}", shown[0]), format!("expected: {}", shown[1])];
            difference.notes.extend(Some(reason).filter(|reason| !reason.is_empty()));
            difference.places = vec![(actual.kind.span(), ACTUAL), (expected.kind.span(), EXPECTED)];
            difference
        })
    }

    fn include_value(&mut self, actual: &Value, expected: &Value) -> Result<(), String> {
        if !self.more_general(true, actual.ty, expected.ty) {
            let is_weak = !self.weak_variables(actual.ty).is_empty();
            return Err(if is_weak { "a weak type variable can stand for only one type" } else { "" }.into());
        }
        match (&actual.kind, &expected.kind) {
            // A program may repeat OCaml's own declaration of what is an ordinary value or another primitive here.
            (_, ValueKind::External(_)) if self.is_in_library(actual.span) => Ok(()),
            (ValueKind::External(have), ValueKind::External(want)) => {
                let same =
                    have.names == want.names && have.primitive == want.primitive && have.arity == want.arity;
                if same { Ok(()) } else { Err("they are different externals".into()) }
            }
            (_, ValueKind::External(_)) => Err("the definition is not an `external`".into()),
            _ => Ok(()),
        }
    }

    fn is_in_library(&self, span: Span) -> bool {
        !span.is_none() && self.units.is_library_file(self.sources.start(span).file)
    }

    /// Checks the application in a path such as `F(X).t`.
    pub(crate) fn check_path_application(
        &mut self,
        functor: &Path,
        argument: &Path,
        span: Span,
    ) -> Checked<()> {
        let name = self.show_path(functor);
        let (param, subst) = match self.contents_at(functor) {
            Contents::Functor(functor, subst, _) => (functor.param.clone(), subst),
            Contents::Failed(error) => return Err(crate::units::located(error, span)),
            _ => {
                return Err(Diagnostic::error(
                    span,
                    format!("`{name}` is not a functor, so it cannot be applied"),
                ));
            }
        };
        let Some(param) = param else {
            return Err(Diagnostic::error(
                span,
                format!("`{name}` is generative, so it cannot be applied in a path"),
            ));
        };
        let expected = subst.module_type(&mut self.types, &param.ty);
        let (actual, aliasable) = (self.module_type_at(argument, span)?, self.is_aliasable(argument));
        let verdict = self.include_at(&actual, argument, &expected, aliasable);
        verdict
            .map_err(|why| why.into_error(span, &format!("`{name}` cannot be applied to `{argument}`")))?;
        let result = self.module_type_at(&functor.apply(argument), span)?;
        self.check_recursive_items(&result, span)
    }
}
