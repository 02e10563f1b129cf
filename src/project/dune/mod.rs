//! Dune projects: from the stanza that owns a file to the scopes of it and its libraries.
//!
//! What mlcc lacks becomes an obstacle on the modules that need it, so a stanza or a library that
//! the program never names causes no error.

mod modules;
mod sexp;
mod tree;

use std::path::{Path, PathBuf};
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, Span, Symbol};
use mlcc_typeck::session::{Linking, UnitKey};
use rustc_hash::FxHashMap;

use super::folder::{self, ModuleFiles, capitalized};
use super::{Contents, Project, Scope, ScopeId, Unit};
use modules::Group;
use sexp::{Sexp, ordered_set};
use tree::Tree;

/// Libraries that the standard library stands in for.
const BUILT_IN: &[&str] = &[
    "bigarray",
    "bytes",
    "either",
    "result",
    "seq",
    "stdlib",
    "stdlib-shims",
    "str",
    "threads",
    "threads.posix",
    "uchar",
    "unix",
];

/// A `library`, `executable(s)` or `test(s)` stanza, and its folder.
#[derive(Clone)]
struct Component {
    folder: PathBuf,
    stanza: Sexp,
}

/// The scopes made for a component.
#[derive(Clone)]
struct Built {
    inside: ScopeId,
    /// What its users see: its own public modules, then those of the libraries it uses.
    exported: Vec<ScopeId>,
}

/// What the `-I` folders offer to a project without dune.
pub(super) struct Included {
    /// The folders that define no library.
    pub plain: Vec<PathBuf>,
    pub exported: Vec<ScopeId>,
    pub internal: Vec<ScopeId>,
}

pub(super) struct Builder<'a> {
    project: &'a mut Project,
    tree: Tree,
    /// The `-I` folders that define no library, and the scope of their modules once it is needed.
    plain: (Vec<PathBuf>, Option<ScopeId>),
    /// The libraries that `-I` folders define.
    included: Vec<Component>,
    /// Folders that may define more libraries, and the libraries of those already searched.
    unsearched: Vec<PathBuf>,
    found: Vec<Component>,
    /// By the stanza's place; `None` while its own libraries are being built.
    built: FxHashMap<Span, Option<Built>>,
}

impl Component {
    fn is_library(&self) -> bool {
        self.stanza.head() == "library"
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        ["name", "names", "public_name"]
            .into_iter()
            .flat_map(|field| self.stanza.values(field))
            .map(Sexp::text)
    }

    fn name(&self) -> Symbol {
        capitalized(self.names().next().unwrap_or_default())
    }
}

impl<'a> Builder<'a> {
    pub fn new(project: &'a mut Project, include: &[PathBuf]) -> Result<Builder<'a>, Diagnostic> {
        let tree = Tree::new(Rc::clone(&project.sources));
        let mut builder = Builder {
            project,
            tree,
            plain: (Vec::new(), None),
            included: Vec::new(),
            unsearched: Vec::new(),
            found: Vec::new(),
            built: FxHashMap::default(),
        };
        // `+unix` and `+str` are folders of OCaml's own installation.
        for path in
            include.iter().filter(|path| !matches!(path.to_str(), Some("+unix" | "+str" | "+threads")))
        {
            let folder = path.canonicalize().map_err(|error| folder::unreadable(path, &error))?;
            let libraries =
                builder.components(&folder)?.into_iter().filter(Component::is_library).collect::<Vec<_>>();
            builder.unsearched.extend(tree::lineage(&folder).last().map(|root| root.to_path_buf()));
            if libraries.is_empty() {
                builder.plain.0.push(path.clone());
            }
            builder.included.extend(libraries);
        }
        Ok(builder)
    }

    fn components(&mut self, folder: &Path) -> Result<Vec<Component>, Diagnostic> {
        let stanzas = self.tree.stanzas(folder)?;
        let is_component = |stanza: &&Sexp| {
            matches!(stanza.head(), "library" | "executable" | "executables" | "test" | "tests")
        };
        Ok(stanzas
            .iter()
            .filter(is_component)
            .map(|stanza| Component { folder: folder.to_owned(), stanza: stanza.clone() })
            .collect())
    }

    pub fn included_scopes(&mut self) -> Result<Included, Diagnostic> {
        let mut included =
            Included { plain: self.plain.0.clone(), exported: Vec::new(), internal: Vec::new() };
        for library in self.included.clone() {
            let built = self.build(&library)?;
            included.exported.extend(built.exported);
            included.internal.push(built.inside);
        }
        Ok(included)
    }

    /// Makes the module of `files` the project's root, if a stanza owns it.
    pub fn open_target(&mut self, name: Symbol, files: &ModuleFiles) -> Result<bool, Diagnostic> {
        let Ok(folder) = folder::or_current(folder::parent(files.path())).canonicalize() else {
            return Ok(false);
        };
        let file = self.tree.shown(&folder.join(files.path().file_name().unwrap_or_default()));
        let lineage = tree::lineage(&folder);
        let Some((component, route)) = self.owner(&lineage, name, &file)? else { return Ok(false) };
        self.unsearched.extend(lineage.last().map(|root| root.to_path_buf()));
        let mut scope = self.build(&component)?.inside;
        for group in route {
            let holder = self.project.scopes[scope.0].modules[&group];
            scope = self.project.unit(holder).map_or(scope, |unit| unit.scope);
        }
        let is_main = !component.is_library() && component.names().any(|main| capitalized(main) == name);
        let root = self.project.scopes[scope.0].modules[&name];
        self.project.seals_main = is_main && self.tree.language_version(&folder) >= 3;
        self.project.main_scope = scope;
        self.project.roots.retain(|&other| other != root && is_main);
        self.project.roots.push(root);
        Ok(true)
    }

    /// The stanza that owns `file`, and the way to it through that stanza's groups.
    fn owner(
        &mut self,
        lineage: &[&Path],
        name: Symbol,
        file: &Path,
    ) -> Result<Option<(Component, Vec<Symbol>)>, Diagnostic> {
        for (height, folder) in lineage.iter().enumerate() {
            if height > 0
                && !self.tree.stanzas(folder).is_ok_and(|stanzas| modules::subfolder_mode(&stanzas).is_some())
            {
                continue;
            }
            let mut components = self.components(folder)?;
            components.sort_by_key(|component| !component.names().any(|main| capitalized(main) == name));
            for component in components {
                if let Some(route) = self.tree.owned_modules(folder, &component.stanza)?.route_to(file) {
                    return Ok(Some((component, route)));
                }
            }
        }
        Ok(None)
    }

    fn find_library(&mut self, name: &str) -> Option<Component> {
        loop {
            let mut known = self.included.iter().chain(&self.found);
            if let Some(library) = known.find(|library| library.names().any(|own| own == name)) {
                return Some(library.clone());
            }
            // Breadth first, so that a library is found before a copy of it in some fixture.
            for folder in Some(std::mem::take(&mut self.unsearched)).filter(|level| !level.is_empty())? {
                let components = self.components(&folder).unwrap_or_default();
                self.found.extend(components.into_iter().filter(Component::is_library));
                self.unsearched.extend(self.tree.subfolders(&folder));
            }
        }
    }

    /// The modules of the `-I` folders that define no library, as one unwrapped library.
    fn plain_scope(&mut self) -> Result<Option<ScopeId>, Diagnostic> {
        if self.plain.1.is_none() && !self.plain.0.is_empty() {
            let scope =
                self.project.add_scope(Scope { searched: "the -I folders".to_owned(), ..Scope::default() });
            for path in self.plain.0.iter().rev() {
                for (name, files) in
                    folder::modules(path).map_err(|error| folder::unreadable(path, &error))?
                {
                    self.project.add_unit(Unit {
                        name,
                        printed: name.to_string(),
                        contents: Contents::Files(files),
                        scope,
                    });
                }
            }
            self.plain.1 = Some(scope);
        }
        Ok(self.plain.1)
    }

    /// The scopes that a component's `libraries` give it, and an error if one of them is missing.
    fn dependencies(
        &mut self,
        component: &Component,
    ) -> Result<(Vec<ScopeId>, Option<Diagnostic>), Diagnostic> {
        let (mut scopes, mut missing) = (Vec::new(), None);
        let forms = component.stanza.values("libraries").iter();
        for name in forms.flat_map(|form| {
            if form.head() == "re_export" { form.arguments() } else { std::slice::from_ref(form) }
        }) {
            if name.atom.is_none() || BUILT_IN.contains(&name.text()) {
                continue;
            }
            match self.find_library(name.text()) {
                Some(library) if matches!(self.built.get(&library.stanza.span), Some(None)) => {
                    return Err(Diagnostic::error(
                        name.span,
                        format!("the library `{}` depends on itself", name.text()),
                    ));
                }
                Some(library) => {
                    let exported = self.build(&library)?.exported;
                    scopes.extend(
                        exported.into_iter().filter(|scope| !scopes.contains(scope)).collect::<Vec<_>>(),
                    );
                }
                // Parsers are generated as code that does not need it.
                None if name.text() == "menhirLib" => {}
                None => missing = missing.or(Some(missing_library(name))),
            }
        }
        let plain = self.plain_scope()?;
        let supplied = plain.is_some_and(|scope| !self.project.scopes[scope.0].modules.is_empty());
        scopes.extend(plain.filter(|scope| !scopes.contains(scope)));
        Ok((scopes, missing.filter(|_| !supplied)))
    }

    fn build(&mut self, component: &Component) -> Result<Built, Diagnostic> {
        let Component { folder, stanza } = component;
        if let Some(Some(built)) = self.built.get(&stanza.span) {
            return Ok(built.clone());
        }
        self.built.insert(stanza.span, None);
        let (outer, missing) = self.dependencies(component)?;
        let flags = self.tree.flags(folder, stanza);
        self.project.rectypes |= flags.iter().any(|flag| flag == "-rectypes");
        let mut group = self.tree.owned_modules(folder, stanza)?;
        group.for_each(&mut |name, files| {
            files.obstacle =
                files.obstacle.take().or_else(|| unsupported_field(stanza, name)).or_else(|| missing.clone());
        });
        self.add_c_stubs(component);
        let opens = flags
            .windows(2)
            .filter(|pair| pair[0] == "-open")
            .flat_map(|pair| pair[1].split(','))
            .map(Symbol::intern);
        let dune_file = self.tree.shown(&folder.join("dune"));
        let searched =
            format!("the modules and libraries of the `{}` in `{}`", stanza.head(), dune_file.display());
        // The libraries that it depends on have their scopes already, so this number is above theirs.
        let linking = if component.is_library() {
            Linking::Archived(self.project.scopes.len())
        } else {
            Linking::Sorted
        };
        let template = Scope {
            outer: outer.clone(),
            opens: opens.collect(),
            searched,
            skips_assertions: flags.iter().any(|flag| flag == "-noassert"),
            linking,
            ..Scope::default()
        };
        let first_unit = self.project.units.len();
        let (inside, public) = self.wrap(component, group, template);
        let has_linkall = |flags: &[String]| flags.iter().any(|flag| flag == "-linkall");
        let field = |name| ordered_set(stanza.values(name), &[], str::to_owned);
        if component.is_library() && (has_linkall(&field("library_flags")) || has_linkall(&flags)) {
            self.link_whole(first_unit..self.project.units.len());
        } else if has_linkall(&field("link_flags")) {
            self.link_whole(0..first_unit);
        }
        let built = Built { inside, exported: [vec![public], outer].concat() };
        self.built.insert(stanza.span, Some(built.clone()));
        Ok(built)
    }

    /// Links these units of libraries even if nothing names them.
    fn link_whole(&mut self, units: std::ops::Range<usize>) {
        for index in units {
            let key = UnitKey((crate::library::UNITS.len() + index) as u32);
            let linking = self.project.scopes[self.project.units[index].scope.0].linking;
            if matches!(linking, Linking::Archived(_)) && !self.project.roots.contains(&key) {
                self.project.roots.push(key);
            }
        }
    }

    /// Adds a component's units. Gives the scope that they share, and the one that others see.
    fn wrap(&mut self, component: &Component, group: Group, template: Scope) -> (ScopeId, ScopeId) {
        if !component.is_library() {
            let prefix = if self.tree.language_version(&component.folder) >= 2 { "Dune__exe__" } else { "" };
            let inside = self.add_group(group, prefix, template);
            return (inside, inside);
        }
        if component.stanza.word("wrapped") == Some("false") {
            let inside = self.add_group(group, "", template);
            return (inside, inside);
        }
        let (name, public) = (component.name(), self.project.add_scope(Scope::default()));
        let (inside, wrapper) = self.add_wrapped(name, name.as_str(), group, template);
        self.project.scopes[public.0].modules.insert(name, wrapper);
        (inside, public)
    }

    /// Adds a group and the module `name` that stands for it: one of its own, or else aliases.
    fn add_wrapped(
        &mut self,
        name: Symbol,
        printed: &str,
        group: Group,
        template: Scope,
    ) -> (ScopeId, UnitKey) {
        // OCaml prints `A__B` as `A.B` only where `A` is the module of aliases.
        let prefix = format!("{printed}{}", if group.modules.contains_key(&name) { "__" } else { "." });
        let scope = self.add_group(group, &prefix, template);
        let modules = &self.project.scopes[scope.0].modules;
        if let Some(&own) = modules.get(&name) {
            self.project.units[own.0 as usize - crate::library::UNITS.len()].printed = printed.to_owned();
            return (scope, own);
        }
        let mut aliases: Vec<_> = modules.iter().map(|(name, key)| (*name, *key)).collect();
        aliases.sort_by_key(|alias| alias.0);
        let wrapper = self.project.add_unit(Unit {
            name,
            printed: printed.to_owned(),
            contents: Contents::Aliases(aliases),
            scope,
        });
        // Inside the group the name keeps its outer meaning.
        self.project.scopes[scope.0].modules.remove(&name);
        (scope, wrapper)
    }

    fn add_group(&mut self, group: Group, prefix: &str, mut template: Scope) -> ScopeId {
        template.is_wrapped = !prefix.is_empty();
        let scope = self.project.add_scope(template.clone());
        for (name, files) in group.modules {
            self.project.add_unit(Unit {
                name,
                printed: format!("{prefix}{name}"),
                contents: Contents::Files(files),
                scope,
            });
        }
        template.outer.insert(0, scope);
        for (name, subgroup) in group.subgroups {
            let (_, wrapper) = self.add_wrapped(name, &format!("{prefix}{name}"), subgroup, template.clone());
            self.project.scopes[scope.0].modules.insert(name, wrapper);
        }
        scope
    }

    /// Stubs written against OCaml's headers are left out: using one is an error at its `external`.
    fn add_c_stubs(&mut self, Component { folder, stanza }: &Component) {
        let stubs = stanza.arguments().iter().filter(|field| field.head() == "foreign_stubs");
        for name in stubs.flat_map(|stubs| stubs.values("names")).chain(stanza.values("c_names")) {
            let file = self.tree.shown(&folder.join(format!("{}.c", name.text())));
            if std::fs::read(&file).is_ok_and(|text| !text.windows(5).any(|window| window == b"caml/")) {
                self.project.c_files.push(file);
                let flags = ordered_set(stanza.values("c_library_flags"), &[], str::to_owned);
                self.project
                    .c_libraries
                    .extend(flags.iter().filter_map(|flag| flag.strip_prefix("-l")).map(str::to_owned));
            }
        }
    }
}

fn missing_library(name: &Sexp) -> Diagnostic {
    let message = format!(
        "the library `{}` is not in this project, and installed libraries are not supported",
        name.text()
    );
    Diagnostic::error(name.span, message)
        .with_help("copy its sources into the project, or name their folder with `-I DIR`")
}

/// What `stanza` asks for `module` that mlcc cannot do.
fn unsupported_field(stanza: &Sexp, module: Symbol) -> Option<Diagnostic> {
    if let Some(field) = stanza.field("virtual_modules").or(stanza.field("implements")) {
        let error = Diagnostic::error(field.span, "virtual libraries are not supported");
        return Some(error.with_help("put the interface and one implementation in an ordinary library"));
    }
    let mut form = stanza.values("preprocess").first()?;
    if form.head() == "per_module" {
        let applies = |entry: &&Sexp| entry.arguments().iter().any(|name| capitalized(name.text()) == module);
        form = form.arguments().iter().find(applies)?.items.first()?;
    }
    let what = match form.head() {
        "" => return None,
        "pps" | "staged_pps" => "ppx rewriters are",
        _ => "preprocessors are",
    };
    let help =
        "write out the code that it generates, which `dune describe pp FILE` prints, and remove this field";
    Some(
        Diagnostic::error(form.span, format!("{what} not supported, and the module {module} needs this one"))
            .with_help(help),
    )
}
