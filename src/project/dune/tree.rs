//! The folders of a dune project, and the stanzas that apply in each.

use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, SourceMap, Span};
use rustc_hash::FxHashMap;

use super::sexp::{self, Sexp, ordered_set};
use crate::project::folder;
use crate::project::load::read_source;

/// How long a chain of `include` stanzas may be before it counts as a loop.
const INCLUDE_LIMIT: usize = 20;

/// Dune files, each read once. All paths here are canonical.
pub(super) struct Tree {
    sources: Rc<SourceMap>,
    current: PathBuf,
    stanzas: FxHashMap<PathBuf, Rc<[Sexp]>>,
}

/// The folders from `folder` up to the outermost that has a `dune-workspace`, or else a `dune-project`; none if none
/// has either.
pub(super) fn lineage(folder: &Path) -> Vec<&Path> {
    let mut folders: Vec<&Path> = folder.ancestors().collect();
    let outermost = |name| folders.iter().rposition(|folder| folder.join(name).is_file());
    let root = outermost("dune-workspace").or_else(|| outermost("dune-project"));
    folders.truncate(root.map_or(0, |root| root + 1));
    folders
}

impl Tree {
    pub fn new(sources: Rc<SourceMap>) -> Tree {
        Tree { sources, current: std::env::current_dir().unwrap_or_default(), stanzas: FxHashMap::default() }
    }

    /// `path` as messages show it: from the current folder, if that is near.
    pub fn shown(&self, path: &Path) -> PathBuf {
        let near = self.current.ancestors().take(4).filter(|base| base.parent().is_some()).enumerate();
        let relative = near.filter_map(|(ups, base)| Some((ups, path.strip_prefix(base).ok()?))).next();
        let up = |ups| std::iter::repeat_n(Component::ParentDir, ups);
        relative.map_or_else(|| path.to_owned(), |(ups, rest)| up(ups).chain(rest.components()).collect())
    }

    fn read(&self, path: &Path, depth: usize) -> Result<Vec<Sexp>, Diagnostic> {
        let file = read_source(&self.sources, &self.shown(path))?;
        let text = self.sources.file(file).text();
        if text.starts_with(b"(* -*- tuareg -*- *)") {
            let error = Diagnostic::error(
                Span { file, start: 0, end: 20 },
                "dune files written in OCaml are not supported",
            );
            return Err(error.with_help("replace it with the stanzas that it prints"));
        }
        let mut stanzas = Vec::new();
        for mut stanza in sexp::parse(file, text)? {
            self.splice_sets(&mut stanza, folder::parent(path))?;
            match (stanza.head(), stanza.arguments()) {
                ("include", _) if depth == INCLUDE_LIMIT => {
                    return Err(Diagnostic::error(stanza.span, "this file includes itself"));
                }
                ("include", [name]) => {
                    stanzas.extend(self.read(&folder::parent(path).join(name.text()), depth + 1)?)
                }
                _ => stanzas.push(stanza),
            }
        }
        Ok(stanzas)
    }

    /// Replaces each `(:include FILE)` by the words in the file. One that only a rule would make has none: it is
    /// nearly always a flag such as `-O3`.
    fn splice_sets(&self, form: &mut Sexp, folder: &Path) -> Result<(), Diagnostic> {
        let (":include", [name]) = (form.head(), form.arguments()) else {
            return form.items.iter_mut().try_for_each(|item| self.splice_sets(item, folder));
        };
        let path = folder.join(name.text());
        form.items.clear();
        if path.is_file() {
            let file = read_source(&self.sources, &self.shown(&path))?;
            form.items = sexp::parse(file, self.sources.file(file).text())?;
        }
        Ok(())
    }

    /// The enabled stanzas of `folder`: its own, and those of `subdir` stanzas above it.
    pub fn stanzas(&mut self, folder: &Path) -> Result<Rc<[Sexp]>, Diagnostic> {
        if let Some(known) = self.stanzas.get(folder) {
            return Ok(known.clone());
        }
        let file = folder.join("dune");
        let mut stanzas = if file.is_file() { self.read(&file, 0)? } else { Vec::new() };
        for above in lineage(folder).into_iter().skip(1) {
            for subdir in self
                .stanzas(above)
                .iter()
                .flat_map(|all| all.iter())
                .filter(|stanza| stanza.head() == "subdir")
            {
                if let [path, inner @ ..] = subdir.arguments()
                    && above.join(path.text()) == folder
                {
                    stanzas.extend_from_slice(inner);
                }
            }
        }
        stanzas.retain(Sexp::is_enabled);
        Ok(self.stanzas.entry(folder.to_owned()).or_insert(stanzas.into()).clone())
    }

    /// The folders in `folder` that dune looks into.
    pub fn subfolders(&mut self, folder: &Path) -> Vec<PathBuf> {
        let mut folders = folder::entries(folder).unwrap_or_default();
        // A link that leads back up would never end.
        folders.retain(|path| {
            path.is_dir()
                && path.canonicalize().is_ok_and(|real| {
                    !folder
                        .ancestors()
                        .any(|above| above.canonicalize().is_ok_and(|above| above.starts_with(&real)))
                })
        });
        let all: Vec<String> = folders.iter().map(|path| file_name(path)).collect();
        let standard: Vec<String> =
            all.iter().filter(|name| !name.starts_with(['.', '_'])).cloned().collect();
        let mut kept = standard.clone();
        for stanza in self.stanzas(folder).iter().flat_map(|all| all.iter()) {
            let words = stanza.arguments();
            let named = |words: &[Sexp]| {
                let patterns = ordered_set(words, &standard, str::to_owned);
                all.iter()
                    .filter(move |name| patterns.iter().any(|pattern| matches_glob(pattern, name)))
                    .cloned()
                    .collect::<Vec<_>>()
            };
            match stanza.head() {
                "dirs" => kept = named(words),
                "data_only_dirs" | "ignored_subdirs" => {
                    let ignored = named(words);
                    kept.retain(|name| !ignored.contains(name));
                }
                _ => {}
            }
        }
        folders.retain(|path| kept.contains(&file_name(path)));
        folders
    }

    /// The major version in the nearest `dune-project`.
    pub fn language_version(&self, folder: &Path) -> u32 {
        let file = folder.ancestors().map(|folder| folder.join("dune-project")).find(|file| file.is_file());
        let stanzas = file.and_then(|file| self.read(&file, 0).ok()).unwrap_or_default();
        let version =
            stanzas.iter().find(|stanza| stanza.head() == "lang").and_then(|lang| lang.arguments().get(1));
        version.and_then(|version| version.text().split('.').next()?.parse().ok()).unwrap_or(3)
    }

    /// The compiler flags of `stanza`, with those that `env` stanzas give its folder.
    pub fn flags(&mut self, folder: &Path, stanza: &Sexp) -> Vec<String> {
        let mut flags = Vec::new();
        let mut apply = |holder: &Sexp| {
            if let Some(field) = holder.field("flags") {
                flags = ordered_set(field.arguments(), &flags, str::to_owned);
            }
        };
        for above in lineage(folder).into_iter().rev() {
            for env in
                self.stanzas(above).iter().flat_map(|all| all.iter()).filter(|stanza| stanza.head() == "env")
            {
                env.arguments()
                    .iter()
                    .filter(|profile| matches!(profile.head(), "dev" | "_"))
                    .take(1)
                    .for_each(&mut apply);
            }
        }
        apply(stanza);
        flags.extend(ordered_set(stanza.values("ocamlopt_flags"), &[], str::to_owned));
        flags
    }
}

pub(super) fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Whether `name` matches a pattern with `*`, `?` and `{a,b}`.
pub(super) fn matches_glob(pattern: &str, name: &str) -> bool {
    let mut rest = pattern.chars();
    match rest.next() {
        None => name.is_empty(),
        Some('*') => {
            let rest = rest.as_str().trim_start_matches('*');
            (0..=name.len()).any(|at| name.get(at..).is_some_and(|tail| matches_glob(rest, tail)))
        }
        Some('{') if let Some((choices, rest)) = rest.as_str().split_once('}') => {
            choices.split(',').any(|choice| matches_glob(&format!("{choice}{rest}"), name))
        }
        Some(first) => {
            let mut letters = name.chars();
            letters.next().is_some_and(|letter| first == '?' || letter == first)
                && matches_glob(rest.as_str(), letters.as_str())
        }
    }
}
