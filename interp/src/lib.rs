//! The reference interpreter: what a typed tree means, independently of the native compiler.
//!
//! [`compile`] turns the tree into register code, one instruction for each step of evaluation and with
//! no optimisation, and [`machine`] runs it on a stack of its own. Values carry their shape, so types are
//! not consulted at run time.
#![deny(unsafe_code)]

mod code;
mod compare;
mod compile;
#[allow(unsafe_code)]
mod foreign;
mod hash;
mod inspect;
mod machine;
mod module;
mod number;
mod object;
mod primitive;
mod value;

use std::ffi::OsString;

use mlcc_frontend::{Diagnostic, SourceMap};
use mlcc_typeck::path::{Ident, Path};
use mlcc_typeck::tree::{Expr, Namespace, Program, Structure, Unit};
use mlcc_typeck::types::Types;

pub use compile::variant_hash;
use compile::{Compiler, Image};
pub use foreign::stop_on_interrupt;
pub use inspect::{Datum, Shape};
use machine::Machine;
use value::Value;

/// The unit of the library that knows how a program ends.
const PROGRAM: &str = "CamlinternalProgram";

/// Why evaluation ended early.
pub enum Stop {
    Exception(Datum),
    /// The program reached something that is not supported.
    Error(Diagnostic),
    /// See [`stop_on_interrupt`].
    Interrupted,
}

/// Runs a whole program and returns its exit code, unless the program calls C's `exit` first.
/// `arguments` starts with the program's name.
pub fn run(program: Program, sources: &SourceMap, arguments: &[OsString]) -> Result<i32, Diagnostic> {
    foreign::die_on_closed_pipe();
    let mut interpreter = Interpreter::new(arguments);
    let mut outcome =
        program.units.iter().try_for_each(|unit| interpreter.load(unit, program.types, sources));
    if outcome.is_ok() {
        outcome = interpreter.finish();
    }
    let result = match outcome {
        Ok(()) => Ok(0),
        Err(Stop::Exception(exception)) => match interpreter.call_library(PROGRAM, "uncaught", exception.0) {
            Err(Stop::Error(error)) => Err(error),
            _ => Ok(2),
        },
        Err(Stop::Error(error)) => {
            interpreter.flush();
            Err(error)
        }
        Err(Stop::Interrupted) => Ok(130),
    };
    // The process is about to end, and freeing a large heap takes time.
    std::mem::forget(interpreter);
    result
}

/// A program that grows: each piece is run once, and sees what the earlier ones defined.
pub struct Interpreter {
    image: Image,
    machine: Machine,
    /// The units of the library that are loaded.
    library: Vec<Ident>,
}

impl Interpreter {
    /// `arguments` becomes `Sys.argv`.
    pub fn new(arguments: &[OsString]) -> Interpreter {
        Interpreter { image: Image::new(), machine: Machine::new(arguments), library: Vec::new() }
    }

    /// Initialises a compilation unit.
    pub fn load(&mut self, unit: &Unit, types: &Types, sources: &SourceMap) -> Result<(), Stop> {
        let entry = Compiler::new(&mut self.image, types, sources, unit.library).unit(unit);
        self.start(entry).inspect_err(|_| self.image.forget(unit.ident))?;
        if unit.library {
            self.library.push(unit.ident);
            if unit.ident.name == PROGRAM {
                self.machine.lazy_undefined =
                    self.library_value(PROGRAM, "lazy_undefined").unwrap_or_default();
            }
        }
        Ok(())
    }

    /// Runs top-level definitions.
    pub fn define(&mut self, structure: &Structure, types: &Types, sources: &SourceMap) -> Result<(), Stop> {
        let entry = Compiler::new(&mut self.image, types, sources, false).phrase(structure);
        self.start(entry).map(drop)
    }

    pub fn evaluate(&mut self, expr: &Expr, types: &Types, sources: &SourceMap) -> Result<Datum, Stop> {
        let entry = Compiler::new(&mut self.image, types, sources, false).expression(expr);
        self.start(entry).map(Datum)
    }

    /// The value or the extension constructor at a path, if it is defined at the top level.
    pub fn lookup(&self, namespace: Namespace, path: &Path) -> Option<Datum> {
        self.image.lookup(namespace, path).map(Datum)
    }

    /// Does what the end of a program does: runs the `at_exit` functions, flushes, and ends the process.
    pub fn finish(&mut self) -> Result<(), Stop> {
        self.call_library(PROGRAM, "finish", Value::UNIT)
    }

    /// Writes out what the program's channels hold, as far as that is possible.
    pub fn flush(&mut self) {
        let _ = self.call_library("Format", "print_flush", Value::UNIT);
        let _ = self.call_library("CamlinternalChannel", "flush_all", Value::UNIT);
    }

    fn library_value(&self, unit: &str, name: &str) -> Option<Value> {
        let unit = self.library.iter().find(|ident| ident.name == unit)?;
        self.image.lookup(Namespace::Value, &Path::Ident(*unit).dot(name.into()))
    }

    fn call_library(&mut self, unit: &str, name: &str, argument: Value) -> Result<(), Stop> {
        let Some(function) = self.library_value(unit, name) else { return Ok(()) };
        self.machine.call(&self.image.code, &mut self.image.globals, function, argument).map(drop)
    }

    fn start(&mut self, entry: code::FunctionId) -> Result<Value, Stop> {
        let function = Value::Closure(entry, Default::default());
        self.machine.call(&self.image.code, &mut self.image.globals, function, Value::UNIT)
    }
}
