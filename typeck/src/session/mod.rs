//! The checker's entry point: a session checks units as they are needed, and gives the linked program.

mod editor;
mod loader;
mod names;

use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Severity, SourceMap, Span, ast};

pub(crate) use self::editor::Index;
pub use self::editor::{Completion, Cursor, Meaning, Reference};
pub use self::loader::{Linking, Loader, UnitInfo, UnitKey, UnitSource};
use crate::checker::{self, Checked, Checker};
pub use crate::env::Space;
use crate::path::{Ident, Path};
use crate::print::WeakNames;
use crate::signature::{Constructor, SignatureItem, TypeDecl};
use crate::tree::{ItemKind, Program, Structure};
use crate::types::{TypeId, Types};
use crate::units::Units;
use crate::warnings::Warnings;

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Allows any cyclic type.
    pub rectypes: bool,
    /// Makes a constructor with arguments a curried function too.
    pub constructor_functions: bool,
    /// Lists of warnings in OCaml's notation, each checked with [`check_warning_spec`].
    pub warnings: Vec<String>,
    /// Lets a unit without an interface keep weak type variables, as `ocamlc -i` does.
    pub allow_weak_variables: bool,
    /// Goes on after errors, and records what an editor asks about.
    pub editor: bool,
}

/// The errors are among the session's diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Failed;

/// A checked toplevel phrase. Units that it is the first to use are at the end of the program's.
pub struct Phrase {
    pub structure: Structure,
    /// What it defines.
    pub items: Vec<SignatureItem>,
    /// The type of a phrase that is one expression.
    pub result: Option<TypeId>,
}

/// The names in scope at the toplevel at one time.
#[derive(Clone)]
pub struct Scope(crate::env::Env);

pub struct Session {
    checker: Checker,
    predefined: Vec<(Ident, Rc<TypeDecl>)>,
    toplevel_is_open: bool,
    weak_names: WeakNames,
}

pub fn check_warning_spec(spec: &str) -> Result<(), String> {
    Warnings::default().apply(spec)
}

impl Session {
    pub fn new(loader: Box<dyn Loader>, sources: Rc<SourceMap>, options: Options) -> Session {
        let mut types = Types::default();
        let (env, predefined) = crate::predef::environment(&mut types);
        let mut units = Units::new(loader, env.clone());
        units.allows_weak_variables = options.allow_weak_variables;
        units.index = options.editor.then(Index::default);
        let mut warnings = Warnings::default();
        let faults: Vec<_> = options.warnings.iter().filter_map(|spec| warnings.apply(spec).err()).collect();
        let Options { rectypes, constructor_functions, .. } = options;
        let mut checker = Checker::new(
            types,
            units,
            sources,
            checker::Options { rectypes, constructor_functions, warnings },
        );
        checker.env = env;
        checker.diagnostics.extend(faults.into_iter().map(|fault| Diagnostic::error(Span::NONE, fault)));
        Session { checker, predefined, toplevel_is_open: false, weak_names: WeakNames::default() }
    }

    /// Links what every program needs, and makes the session check the library's implementations from
    /// now on. It comes first at the toplevel.
    pub fn link_runtime(&mut self) -> Result<(), Failed> {
        self.checker.units.implements_library = true;
        self.attempt(|c| {
            let root = c.library_path(&["CamlinternalProgram"], Span::NONE)?;
            c.check_implementations()?;
            c.units.link(&[root.head()])
        })
    }

    /// Checks and links a whole program to run, whose units are initialised in this order. Of the library, it has only the functions that it may need, so nothing can be added to it.
    pub fn check_program(&mut self, keys: &[UnitKey]) -> Result<(), Failed> {
        self.checker.units.implements_library = true;
        self.checker.units.deferred = Some(Default::default());
        self.attempt(|c| {
            let mut roots = vec![c.library_path(&["CamlinternalProgram"], Span::NONE)?.head()];
            for &key in keys {
                let root = c.units.ident(key);
                c.unit_entry(root)?;
                c.check_implementations()?;
                roots.push(root);
                if c.error_count() > 0 {
                    return Ok(());
                }
            }
            c.units.link(&roots)
        })
    }

    /// Checks a unit and all that it uses, and links them.
    pub fn check(&mut self, key: UnitKey) -> Result<(), Failed> {
        self.attempt(|c| {
            let root = c.units.ident(key);
            c.unit_entry(root)?;
            c.check_implementations()?;
            c.units.link(&[root])
        })
    }

    /// Fails if `work` fails, reports an error, or meets a unit that cannot be checked.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Checker) -> Checked<T>) -> Result<T, Failed> {
        let c = &mut self.checker;
        let known = c.diagnostics.len();
        c.effort = Default::default();
        let result = work(c).map_err(|error| c.diagnostics.push(error));
        let has_errors = |c: &Checker| c.diagnostics[known..].iter().any(|d| d.severity == Severity::Error);
        if !has_errors(c) {
            c.diagnostics.extend(c.units.failure());
        }
        result.ok().filter(|_| !has_errors(c)).ok_or(Failed)
    }

    /// The warnings and errors so far, each once.
    pub fn take_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut diagnostics = std::mem::take(&mut self.checker.diagnostics);
        diagnostics.retain(|diagnostic| seen.insert((diagnostic.span, diagnostic.message.clone())));
        diagnostics
    }

    pub fn program(&self) -> Program<'_> {
        let c = &self.checker;
        Program {
            types: &c.types,
            units: &c.units.linked,
            newtypes: &c.newtypes,
            coerced_members: &c.coerced_members,
            retyped_aliases: &c.retyped_aliases,
        }
    }

    /// The declarations of the predefined types.
    pub fn predefined_types(&self) -> &[(Ident, Rc<TypeDecl>)] {
        &self.predefined
    }

    /// The signature of a checked unit, as `ocamlc -i` prints it.
    pub fn signature_text(&mut self, key: UnitKey) -> String {
        let ident = self.checker.units.ident(key);
        let Some(items) = self.checker.units.signature(ident) else { return String::new() };
        let env = self.checker.env.clone();
        let items = self.checker.in_env(&env, |c| {
            let show = |c: &mut Checker| c.show_signature(&items, &mut WeakNames::default());
            c.open_stdlib().map(|()| c.as_unit(key, show)).unwrap_or_default()
        });
        items.into_iter().map(|(_, text)| text + "\n").collect()
    }

    /// Checks a toplevel phrase. If it fails, the names in scope and their weak variables are as before.
    pub fn phrase(&mut self, items: &[ast::StructureItem]) -> Result<Phrase, Failed> {
        self.open_toplevel()?;
        let (env, snapshot) = (self.checker.env.clone(), self.checker.types.snapshot());
        let outcome = self.attempt(|c| {
            let checked = c.phrase_items(items);
            c.finish_unit();
            let checked = checked?;
            c.check_implementations()?;
            c.units.link(&[])?;
            Ok(checked)
        });
        let Ok((structure, items)) = outcome else {
            self.checker.types.rollback(snapshot);
            self.checker.env = env;
            self.checker.units.forget_failures();
            return Err(Failed);
        };
        self.checker.types.commit(snapshot);
        let result = match &structure.items[..] {
            [crate::tree::Item { kind: ItemKind::Eval(expr), .. }] => Some(expr.ty),
            _ => None,
        };
        Ok(Phrase { structure, items, result })
    }

    fn open_toplevel(&mut self) -> Result<(), Failed> {
        if !std::mem::replace(&mut self.toplevel_is_open, true) {
            self.attempt(Checker::open_stdlib)?;
        }
        Ok(())
    }

    /// The toplevel's names, to go back to if running a phrase fails.
    pub fn scope(&mut self) -> Result<Scope, Failed> {
        self.open_toplevel()?;
        Ok(Scope(self.checker.env.clone()))
    }

    pub fn restore(&mut self, scope: Scope) {
        self.checker.env = scope.0;
    }

    /// The text of each group of items, with the position of its first item.
    pub fn items_text(&mut self, items: &[SignatureItem]) -> Vec<(usize, String)> {
        self.checker.scoped(|c| c.show_signature(items, &mut self.weak_names))
    }

    /// A type as the toplevel prints it, with lasting names for weak variables.
    pub fn scheme_text(&mut self, ty: TypeId) -> String {
        self.checker.show_scheme(ty, &mut self.weak_names)
    }

    /// What `#show` prints: every meaning of a name.
    pub fn describe(&mut self, name: &ast::LongIdent) -> Vec<String> {
        let items = self.open_toplevel().map(|()| self.checker.meanings(name)).unwrap_or_default();
        items
            .iter()
            .flat_map(|item| self.items_text(std::slice::from_ref(item)))
            .map(|(_, text)| text)
            .collect()
    }

    /// The type without abbreviations at its head, private ones included.
    pub fn expand(&mut self, ty: TypeId) -> TypeId {
        self.checker.expand_head_opt(ty)
    }

    pub fn type_decl(&mut self, path: &Path) -> Option<Rc<TypeDecl>> {
        self.checker.find_type(path)
    }

    pub fn constructors(&mut self, path: &Path) -> Option<Rc<[Rc<Constructor>]>> {
        self.checker.constructors_of(path)
    }

    /// The newest constructor of that name at the toplevel.
    pub fn constructor(&mut self, name: &ast::LongIdent) -> Option<Rc<Constructor>> {
        self.checker.lookup_constructors(name, Span::NONE).ok()?.into_iter().next()
    }

    /// `body` with `args` in the place of `params`.
    pub fn substitute(&mut self, params: &[TypeId], body: TypeId, args: &[TypeId]) -> Option<TypeId> {
        self.checker.apply(params, body, args)
    }
}
