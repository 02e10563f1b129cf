//! Reads phrases: from a terminal with editing, history and completion, or from a pipe.

use std::cell::RefCell;
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::rc::Rc;

use mlcc_frontend::ends_phrase;
use mlcc_typeck::session::{Session, Space};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Editor};

use super::directive;
use super::view::long_ident;

pub enum Input {
    Terminal(Box<Editor<Completion, FileHistory>>),
    Pipe,
}

/// `$XDG_STATE_HOME/mlcc/history`
fn history_file() -> Option<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let state = variable("XDG_STATE_HOME").or_else(|| Some(variable("HOME")?.join(".local/state")))?;
    Some(state.join("mlcc/history"))
}

impl Input {
    pub fn open(session: Rc<RefCell<Session>>) -> io::Result<Input> {
        if !io::stdin().is_terminal() {
            return Ok(Input::Pipe);
        }
        let config = Config::builder().completion_type(CompletionType::List).max_history_size(1000);
        let mut editor =
            config.and_then(|config| Editor::with_config(config.build())).map_err(io::Error::other)?;
        editor.set_helper(Some(Completion(session)));
        if let Some(file) = history_file() {
            // There is none the first time.
            let _ = editor.load_history(&file);
        }
        Ok(Input::Terminal(Box::new(editor)))
    }

    /// Whole lines, up to one that ends with `;;`. What is left at the end of the input is a phrase too.
    pub fn phrase(&mut self) -> io::Result<Option<Vec<u8>>> {
        let mut text = Vec::new();
        loop {
            let start = text.len();
            match self {
                Input::Pipe => drop(io::stdin().lock().read_until(b'\n', &mut text)?),
                Input::Terminal(editor) => match editor.readline(if text.is_empty() { "# " } else { "  " }) {
                    Ok(line) => text.extend(line.bytes().chain([b'\n'])),
                    Err(ReadlineError::Eof) => {}
                    Err(ReadlineError::Interrupted) => {
                        text.clear();
                        continue;
                    }
                    Err(error) => return Err(io::Error::other(error)),
                },
            }
            if text.len() == start {
                return Ok((start > 0).then_some(text));
            }
            if text.trim_ascii().is_empty() {
                text.clear();
            } else if text[start..].windows(2).any(|pair| pair == b";;") && ends_phrase(&text) {
                self.remember(&text);
                return Ok(Some(text));
            }
        }
    }

    /// Saves at once, since a phrase may end the process. A history that cannot be saved stops nothing.
    fn remember(&mut self, phrase: &[u8]) {
        let Input::Terminal(editor) = self else { return };
        let _ = editor.add_history_entry(String::from_utf8_lossy(phrase).trim_end());
        if let Some(file) = history_file()
            && file.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
        {
            let _ = editor.append_history(&file);
        }
    }
}

pub struct Completion(Rc<RefCell<Session>>);

impl rustyline::completion::Completer for Completion {
    type Candidate = String;

    fn complete(&self, line: &str, end: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let before = line[..end].trim_end_matches(|c: char| c.is_alphanumeric() || "_'.".contains(c));
        let word = &line[before.len()..end];
        let (qualifier, prefix) = word.rsplit_once('.').unwrap_or(("", word));
        let mut names: Vec<String> = match before.trim_start() {
            "#" => directive::NAMES.iter().map(|&(name, ..)| name.to_owned()).collect(),
            _ => {
                let spaces = [Space::Value, Space::Constructor, Space::Field, Space::Module, Space::Type];
                let module = long_ident(qualifier.trim_start_matches(|c: char| !c.is_uppercase()));
                let found = self.0.borrow_mut().completions(module.as_ref(), prefix, &spaces);
                found.iter().map(|completion| completion.name.to_string()).collect()
            }
        };
        names.retain(|name| {
            name.starts_with(prefix) && name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        });
        names.sort();
        names.dedup();
        Ok((end - prefix.len(), names))
    }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completion {}

impl rustyline::validate::Validator for Completion {}

impl rustyline::Helper for Completion {}
