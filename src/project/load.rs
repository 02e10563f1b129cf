//! Reading and parsing one unit.

use std::borrow::Cow;
use std::path::Path;
use std::rc::Rc;

use mlcc_frontend::{Diagnostic, FileId, SourceMap, Span, ast};
use mlcc_typeck::session::{self, Session, UnitKey, UnitSource};

use super::folder::{self, ModuleFiles};
use super::{Contents, Project};
use crate::library::{self, LibraryUnit};

type Parse<T> = fn(&SourceMap, FileId) -> Result<T, Diagnostic>;
type Recover<T> = fn(&SourceMap, FileId) -> (T, Vec<Diagnostic>);

impl Project {
    pub(super) fn load_unit(&self, key: UnitKey) -> Result<UnitSource, Diagnostic> {
        let Some(unit) = self.unit(key) else { return self.load_library(&library::UNITS[key.0 as usize]) };
        let files = match &unit.contents {
            Contents::Files(files) => files,
            Contents::Aliases(aliases) => {
                return Ok(UnitSource { aliases: aliases.clone(), ..UnitSource::default() });
            }
        };
        if let Some(obstacle) = &files.obstacle {
            return Err(obstacle.clone());
        }
        let (interface, implementation) = self.texts(key, files)?;
        let mut source = self.parse(interface, implementation)?;
        source.opens = self.scopes[unit.scope.0].opens.clone();
        if self.seals_main && self.roots.last() == Some(&key) {
            source.interface.get_or_insert_default();
        }
        Ok(source)
    }

    fn load_library(&self, unit: &LibraryUnit) -> Result<UnitSource, Diagnostic> {
        let add = |extension, text| {
            self.sources.add(format!("{}{}.{extension}", library::FOLDER, unit.stem), Cow::Borrowed(text))
        };
        self.parse(
            unit.interface.map(|text| add("mli", text)),
            unit.implementation.map(|text| add("ml", text)),
        )
    }

    /// A module's interface and implementation, read or generated.
    fn texts(
        &self,
        key: UnitKey,
        files: &ModuleFiles,
    ) -> Result<(Option<FileId>, Option<FileId>), Diagnostic> {
        let read = |file: &Option<_>| file.as_deref().map(|file| self.read(file)).transpose();
        let Some(generator) = &files.generator else {
            return Ok((read(&files.interface)?, read(&files.implementation)?));
        };
        let generated = generator.run(&self.sources, &|mock| self.infer_in_place_of(key, mock))?;
        let interface =
            if generated.interface.is_some() { generated.interface } else { read(&files.interface)? };
        Ok((interface, Some(generated.implementation)))
    }

    /// The signature that `file` has when it stands for the unit `key`. Menhir asks for this.
    fn infer_in_place_of(&self, key: UnitKey, file: &Path) -> Result<String, Diagnostic> {
        let mut project = Project { seals_main: false, ..self.clone() };
        let files = ModuleFiles { implementation: Some(file.to_owned()), ..ModuleFiles::default() };
        project.units[key.0 as usize - library::UNITS.len()].contents = Contents::Files(files);
        let options = session::Options {
            rectypes: self.rectypes,
            allow_weak_variables: true,
            ..session::Options::default()
        };
        let mut session = Session::new(Box::new(project), self.sources.clone(), options);
        let checked = session.check(key);
        let error = session.take_diagnostics().into_iter().find(|diagnostic| diagnostic.warning.is_none());
        match error.filter(|_| checked.is_err()) {
            Some(error) => Err(error),
            None => Ok(session.signature_text(key)),
        }
    }

    fn read(&self, path: &Path) -> Result<FileId, Diagnostic> {
        let name = path.display().to_string();
        if !self.buffers.is_empty()
            && let Some(text) = self.buffers.get(&path.canonicalize().unwrap_or_else(|_| path.to_owned()))
        {
            return Ok(self.sources.add(name, text.as_bytes().to_vec()));
        }
        read_source(&self.sources, path)
    }

    fn parse(
        &self,
        interface: Option<FileId>,
        implementation: Option<FileId>,
    ) -> Result<UnitSource, Diagnostic> {
        use mlcc_frontend::{
            parse_implementation, parse_implementation_recovering, parse_interface,
            parse_interface_recovering,
        };
        let interface: Option<Rc<ast::Signature>> =
            self.parse_with(interface, parse_interface, parse_interface_recovering)?;
        let implementation =
            self.parse_with(implementation, parse_implementation, parse_implementation_recovering)?;
        Ok(UnitSource { interface, implementation, ..UnitSource::default() })
    }

    fn parse_with<T>(
        &self,
        file: Option<FileId>,
        parse: Parse<T>,
        recover: Recover<T>,
    ) -> Result<Option<Rc<T>>, Diagnostic> {
        let Some(file) = file else { return Ok(None) };
        let Some(sink) = &self.syntax_errors else { return Ok(Some(Rc::new(parse(&self.sources, file)?))) };
        let (items, errors) = recover(&self.sources, file);
        sink.borrow_mut().extend(errors);
        Ok(Some(Rc::new(items)))
    }
}

/// The text of a file, whatever its byte-order mark. Every source is read through here.
pub(super) fn read_text(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let bytes = std::fs::read(path).map_err(|error| folder::unreadable(path, &error))?;
    mlcc_frontend::decode(bytes)
        .map_err(|cause| Diagnostic::error(Span::NONE, format!("cannot read `{}`: {cause}", path.display())))
}

pub fn read_source(sources: &SourceMap, path: &Path) -> Result<FileId, Diagnostic> {
    Ok(sources.add(path.display().to_string(), read_text(path)?))
}
