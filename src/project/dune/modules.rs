//! The modules of one stanza: written, copied or generated, and perhaps in subfolders.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use mlcc_frontend::{Diagnostic, Symbol};

use super::sexp::{Sexp, ordered_set};
use super::tree::{Tree, file_name, matches_glob};
use crate::project::folder::{self, ModuleFiles, Modules, capitalized, is_module_file, module_name};
use crate::project::generate::{Generator, Tool};

/// Modules, and under `(include_subdirs qualified)` the groups that subfolders make.
#[derive(Default)]
pub(super) struct Group {
    pub modules: Modules,
    pub subgroups: BTreeMap<Symbol, Group>,
}

impl Group {
    pub fn for_each(&mut self, visit: &mut impl FnMut(Symbol, &mut ModuleFiles)) {
        self.modules.iter_mut().for_each(|(name, files)| visit(*name, files));
        self.subgroups.values_mut().for_each(|group| group.for_each(visit));
    }

    /// The subgroups that lead to the module of `file`, which is as messages show it.
    pub fn route_to(&self, file: &Path) -> Option<Vec<Symbol>> {
        let same = |other: &Path| other.with_extension("") == file.with_extension("");
        if self.modules.get(&module_name(file)).is_some_and(|files| same(files.path())) {
            return Some(Vec::new());
        }
        self.subgroups.iter().find_map(|(name, group)| Some([vec![*name], group.route_to(file)?].concat()))
    }
}

/// `unqualified` or `qualified`, if these stanzas take in their subfolders.
pub(super) fn subfolder_mode(stanzas: &[Sexp]) -> Option<&str> {
    let stanza = stanzas.iter().find(|stanza| stanza.head() == "include_subdirs")?;
    stanza.arguments().first().map(Sexp::text).filter(|&mode| mode != "no")
}

impl Tree {
    /// The modules that `stanza`, in `folder`, owns.
    pub(super) fn owned_modules(&mut self, folder: &Path, stanza: &Sexp) -> Result<Group, Diagnostic> {
        let stanzas = self.stanzas(folder)?;
        let mut group = self.group(folder, subfolder_mode(&stanzas))?;
        let Some(field) = stanza.field("modules") else { return Ok(group) };
        let all: Vec<String> =
            group.modules.keys().chain(group.subgroups.keys()).map(Symbol::to_string).collect();
        let chosen = ordered_set(field.arguments(), &all, |word| capitalized(word).to_string());
        // A list that a rule computes is not known here, so the stanza gets every module.
        if !chosen.iter().any(|word| word.starts_with(":include") || word.contains("%{")) {
            let is_chosen =
                |name: &Symbol| chosen.iter().any(|word| word.split('.').next() == Some(name.as_str()));
            group.modules.retain(|name, _| is_chosen(name));
            group.subgroups.retain(|name, _| is_chosen(name));
        }
        Ok(group)
    }

    fn group(&mut self, folder: &Path, mode: Option<&str>) -> Result<Group, Diagnostic> {
        let mut group = Group { modules: self.folder_modules(folder)?, subgroups: BTreeMap::new() };
        for subfolder in mode.map(|_| self.subfolders(folder)).unwrap_or_default() {
            if self.stanzas(&subfolder)?.iter().any(|stanza| stanza.head() == "include_subdirs") {
                continue;
            }
            let inner = self.group(&subfolder, mode)?;
            if mode == Some("qualified") {
                if !inner.modules.is_empty() || !inner.subgroups.is_empty() {
                    group.subgroups.insert(module_name(&subfolder), inner);
                }
                continue;
            }
            for (name, files) in inner.modules {
                merge(group.modules.entry(name).or_default(), files, name);
            }
        }
        Ok(group)
    }

    fn folder_modules(&mut self, folder: &Path) -> Result<Modules, Diagnostic> {
        let stanzas = self.stanzas(folder)?;
        let mut files = folder::entries(folder).map_err(|error| folder::unreadable(folder, &error))?;
        files.extend(stanzas.iter().flat_map(|stanza| copied_files(folder, stanza)));
        let files: Vec<PathBuf> = files.iter().map(|file| self.shown(file)).collect();
        let mut modules = Modules::new();
        for file in files.iter().filter(|file| is_module_file(file, &["ml", "mli"])) {
            modules.entry(module_name(file)).or_default().add(file.clone());
        }
        let find = |name: String| {
            let copied = files.iter().find(|file| file_name(file) == name);
            copied.cloned().unwrap_or_else(|| self.shown(&folder.join(name)))
        };
        for stanza in stanzas.iter() {
            for (name, generator) in generators(stanza, find) {
                let module = modules.entry(name).or_default();
                let is_fallback = stanza.word("mode") == Some("fallback") && module.implementation.is_some();
                module.generator = (!is_fallback).then_some(generator);
            }
            for target in made_by_rule(stanza)
                .into_iter()
                .map(Path::new)
                .filter(|file| is_module_file(file, &["ml", "mli", "mll", "mly"]))
            {
                if !files.iter().any(|file| file.ends_with(target)) {
                    modules.entry(module_name(target)).or_default().obstacle =
                        Some(rule_obstacle(stanza, target));
                }
            }
        }
        Ok(modules)
    }
}

fn merge(known: &mut ModuleFiles, other: ModuleFiles, name: Symbol) {
    let has_body = |files: &ModuleFiles| files.implementation.is_some() || files.generator.is_some();
    if has_body(known) && has_body(&other) {
        let message = format!(
            "`{}` and `{}` both define the module {name}",
            known.path().display(),
            other.path().display()
        );
        known.obstacle = Some(Diagnostic::error(mlcc_frontend::Span::NONE, message));
    }
    known.interface = known.interface.take().or(other.interface);
    known.implementation = known.implementation.take().or(other.implementation);
    known.generator = known.generator.take().or(other.generator);
    known.obstacle = known.obstacle.take().or(other.obstacle);
}

fn copied_files(folder: &Path, stanza: &Sexp) -> Vec<PathBuf> {
    if !matches!(stanza.head(), "copy_files" | "copy_files#") {
        return Vec::new();
    }
    let pattern =
        folder.join(stanza.word("files").or(stanza.arguments().first().map(Sexp::text)).unwrap_or_default());
    let mut files =
        folder::parent(&pattern).canonicalize().and_then(|from| folder::entries(&from)).unwrap_or_default();
    files.retain(|file| matches_glob(&file_name(&pattern), &file_name(file)));
    files
}

/// The modules that an `ocamllex`, `ocamlyacc` or `menhir` stanza makes. `find` locates a file.
fn generators(stanza: &Sexp, find: impl Fn(String) -> PathBuf) -> Vec<(Symbol, Generator)> {
    let (tool, extension) = match stanza.head() {
        "ocamllex" => (Tool::Ocamllex, "mll"),
        "ocamlyacc" => (Tool::Ocamlyacc, "mly"),
        "menhir" => (Tool::Menhir, "mly"),
        _ => return Vec::new(),
    };
    let names = ordered_set(stanza.field("modules").unwrap_or(stanza).arguments(), &[], str::to_owned);
    let mut flags = ordered_set(stanza.values("flags"), &[], str::to_owned);
    // Tables need MenhirLib, and the default back end parses the same language without it.
    flags.retain(|flag| !matches!(flag.as_str(), "--table" | "--inspection" | "--infer" | "--cmly"));
    let generator = |names: &[String]| Generator {
        tool,
        inputs: names.iter().map(|name| find(format!("{name}.{extension}"))).collect(),
        flags: flags.clone(),
    };
    match stanza.word("merge_into") {
        Some(merged) => vec![(capitalized(merged), generator(&names))],
        None => names.chunks(1).map(|name| (capitalized(&name[0]), generator(name))).collect(),
    }
}

/// The files that a `rule`, or a `select` among a stanza's libraries, would write.
fn made_by_rule(stanza: &Sexp) -> Vec<&str> {
    fn collect<'a>(form: &'a Sexp, targets: &mut Vec<&'a str>) {
        match (form.head(), form.arguments()) {
            ("target" | "targets", named) => targets.extend(named.iter().map(Sexp::text)),
            ("with-stdout-to" | "with-outputs-to" | "write-file" | "select", [target, ..])
            | ("copy" | "copy#", [_, target]) => {
                targets.push(target.text());
            }
            (_, inner) => inner.iter().for_each(|form| collect(form, targets)),
        }
    }
    let mut targets = Vec::new();
    if let Some(form) = if stanza.head() == "rule" { Some(stanza) } else { stanza.field("libraries") } {
        collect(form, &mut targets);
    }
    targets
}

fn rule_obstacle(stanza: &Sexp, target: &Path) -> Diagnostic {
    let (form, what) = stanza.field("libraries").map_or((stanza, "rule"), |libraries| (libraries, "select"));
    let target = target.display();
    Diagnostic::error(form.span, format!("`{target}` is made by a `{what}`, which is not supported"))
        .with_help(format!(
            "make it once with `dune build`, and copy `{target}` from `_build` to beside this file"
        ))
}
