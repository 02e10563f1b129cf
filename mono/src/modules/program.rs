//! The top level: the units in order, cut into functions of moderate size, and the entry that calls them.

use mlcc_ir::{FuncId, Kind, Operand};
use mlcc_typeck::path::Path;

use super::Module;
use crate::context::Mono;
use crate::emit::{Dest, Known};
use crate::scope::Scopes;

/// A part of the top level ends at the first item boundary after this many blocks or items.
const PART_SIZE: usize = 200;

/// The library unit that knows how a program ends.
const PROGRAM_UNIT: &str = "CamlinternalProgram";

#[derive(Default)]
pub struct Parts {
    functions: Vec<Known>,
    items: usize,
}

impl Mono<'_> {
    pub fn top_level(&mut self) -> FuncId {
        let units = self.program.units;
        let mut scopes = Vec::new();
        for unit in units {
            let scope = self.scopes.child_at(Scopes::ROOT, Scopes::ROOT);
            (self.scopes[scope].module, self.scopes[scope].library) = (unit.ident.name, unit.library);
            let early = self.add_module(Module::DryUnit(&unit.structure, scope));
            self.scopes.bind_module(Scopes::ROOT, unit.ident, early);
            scopes.push(scope);
        }
        self.start_part();
        for (unit, scope) in units.iter().zip(scopes) {
            let module = self.structure(&unit.structure, scope, true);
            self.scopes.bind_module(Scopes::ROOT, unit.ident, module);
        }
        self.out.give(Operand::Int(0), Dest::Return);
        self.entry()
    }

    fn start_part(&mut self) {
        let name = format!("top.{}", self.modules.parts.functions.len());
        let part = self.out.declare(name, &[], Kind::Int);
        self.out.function(part.id).runs_once = true;
        self.out.enter(part);
        self.modules.parts.functions.push(part);
        self.modules.parts.items = 0;
    }

    pub(super) fn split_top_level(&mut self) {
        let parts = &mut self.modules.parts;
        parts.items += 1;
        let current = parts.functions.last().is_some_and(|part| part.id == self.out.at.function);
        let full = parts.items > 8 * PART_SIZE || self.out.current().blocks.len() > PART_SIZE;
        if current && full && !self.out.is_dead() {
            self.out.give(Operand::Int(0), Dest::Return);
            self.start_part();
        }
    }

    fn entry(&mut self) -> FuncId {
        self.out.at.location = Default::default();
        let entry = self.out.declare("main".into(), &[], Kind::Int);
        self.out.enter(entry);
        let handler = self.out.block(&[Kind::Value]);
        self.out.at.handler = Some(handler);
        for part in std::mem::take(&mut self.modules.parts.functions) {
            self.out.call(part, &[], None);
        }
        self.call_library("finish", Operand::Int(0));
        self.out.at.handler = None;
        self.out.give(Operand::Int(0), Dest::Return);
        let exception = self.out.arrive(handler);
        self.call_library("uncaught", exception);
        self.out.give(Operand::Int(0), Dest::Return);
        entry.id
    }

    fn call_library(&mut self, name: &str, argument: Operand) {
        let function = self.library_value(name);
        self.apply_value(function, None, &[argument], Kind::Value, None);
    }
}

impl<'a> Mono<'a> {
    /// One of the values that the library keeps for the compiler.
    pub fn library_value(&mut self, name: &str) -> crate::scope::Value<'a> {
        let unit = self.program.units.iter().find(|unit| unit.library && unit.ident.name == PROGRAM_UNIT);
        let unit = unit.expect("every program is linked with the unit that ends it");
        self.value(&Path::Ident(unit.ident).dot(name.into()), Scopes::ROOT)
    }
}
