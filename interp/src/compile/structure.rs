//! Structures and module expressions. Paths into a structure are resolved here; only what passes
//! through a functor, a package or a recursive module is looked up at run time.

use std::rc::Rc;

use mlcc_typeck::path::Ident;
use mlcc_typeck::primitive::Primitive;
use mlcc_typeck::tree::{
    Expr, Extension, ExtensionKind, Item, ItemKind, ModuleExpr, ModuleKind, Namespace, RecModule, Structure,
    Unit,
};
use rustc_hash::FxHashMap;

use super::pattern::variables;
use super::{Compiler, Destination, External, Place, Slot, UNIT};
use crate::code::{FunctionId, Instruction, Operand};
use crate::value::{Value, tag};

/// Whether the definitions of a structure run once, and so can live in globals.
#[derive(Clone, Copy, PartialEq)]
enum Lifetime {
    Global,
    Local,
}

impl Compiler<'_> {
    pub fn unit(mut self, unit: &Unit) -> FunctionId {
        self.entry_point(|this| {
            let place = this.structure(&unit.structure, Lifetime::Global);
            this.image.places.insert(unit.ident, place);
            this.deliver(Destination::Return, UNIT);
        })
    }

    pub fn phrase(mut self, structure: &Structure) -> FunctionId {
        self.entry_point(|this| {
            this.structure(structure, Lifetime::Global);
            this.deliver(Destination::Return, UNIT);
        })
    }

    pub fn expression(mut self, expr: &Expr) -> FunctionId {
        self.entry_point(|this| {
            // Not a tail call, so that an error in the library can be traced to this frame.
            let value = this.operand(expr);
            this.deliver(Destination::Return, value);
        })
    }

    fn structure(&mut self, structure: &Structure, lifetime: Lifetime) -> Place {
        let mut components = FxHashMap::default();
        for item in &structure.items {
            let first_register = self.context.next_register;
            self.span = item.span;
            for (namespace, ident) in self.item(item, lifetime) {
                let mut place = self.image.places[&ident].clone();
                if lifetime == Lifetime::Global {
                    place = self.promote(place);
                    self.image.places.insert(ident, place.clone());
                }
                if !matches!(item.kind, ItemKind::Include { exported: false, .. }) {
                    components.insert((namespace, ident.name), place);
                }
            }
            if lifetime == Lifetime::Global {
                self.context.next_register = first_register;
            }
        }
        Place::Structure(Rc::new(components))
    }

    /// Moves a value from a register to a global.
    fn promote(&mut self, place: Place) -> Place {
        let Place::Slot(Slot::Register(_, register)) = place else { return place };
        let global = self.global(Value::UNIT);
        self.emit(Instruction::SetGlobal(global, Operand::Local(register)));
        Place::Global(global)
    }

    pub(super) fn local_item(&mut self, item: &Item) {
        self.item(item, Lifetime::Local);
    }

    /// Returns the names that the item binds.
    fn item(&mut self, item: &Item, lifetime: Lifetime) -> Vec<(Namespace, Ident)> {
        match &item.kind {
            ItemKind::Types(_) => Vec::new(),
            ItemKind::Eval(expr) => {
                self.effect(expr);
                Vec::new()
            }
            ItemKind::Let(bindings) => {
                self.bindings(bindings);
                let bound = bindings.bindings.iter().flat_map(|binding| variables(&binding.pattern));
                bound.map(|ident| (Namespace::Value, ident)).collect()
            }
            ItemKind::External(external) => {
                let known = External { primitive: external.primitive.clone(), arity: external.arity };
                self.image.places.insert(external.ident, Place::External(Rc::new(known)));
                vec![(Namespace::Value, external.ident)]
            }
            ItemKind::Extensions(extensions) => {
                extensions.iter().map(|extension| (Namespace::Extension, self.extension(extension))).collect()
            }
            ItemKind::Module(ident, module) => {
                let place = self.module(module, lifetime);
                self.image.places.insert(*ident, place);
                vec![(Namespace::Module, *ident)]
            }
            ItemKind::RecModules(modules) => {
                self.recursive_modules(modules, lifetime);
                modules.iter().map(|module| (Namespace::Module, module.ident)).collect()
            }
            ItemKind::Include { module, bound, .. } => {
                let module = self.module(module, lifetime);
                let bound: Vec<_> =
                    bound.iter().copied().filter(|&(kind, _)| kind != Namespace::Type).collect();
                for &(namespace, ident) in &bound {
                    let place = self.image.project(module.clone(), (namespace, ident.name));
                    self.image.places.insert(ident, place);
                }
                bound
            }
            ItemKind::Classes(classes) => {
                self.classes(classes);
                classes.iter().map(|class| (Namespace::Class, class.ident)).collect()
            }
        }
    }

    fn extension(&mut self, extension: &Extension) -> Ident {
        let place = match &extension.kind {
            ExtensionKind::Rebind(path) => self.image.place(Namespace::Extension, path),
            ExtensionKind::Fresh { name } => {
                let name = self.constant(Value::string(name.as_bytes()));
                let id = self
                    .compute(|to| Instruction::Primitive(to, Box::new(Primitive::FreshId), [UNIT].into()));
                let constructor =
                    self.compute(|to| Instruction::Block(to, tag::EXTENSION, [name, id].into()));
                self.place_of(constructor)
            }
        };
        self.image.places.insert(extension.ident, place);
        extension.ident
    }

    /// Keeps a module that was computed at run time for as long as its structure lives.
    fn keep(&mut self, module: Operand, lifetime: Lifetime) -> Place {
        let place = self.place_of(module);
        if lifetime == Lifetime::Global { self.promote(place) } else { place }
    }

    fn module(&mut self, module: &ModuleExpr, lifetime: Lifetime) -> Place {
        let value = match &module.kind {
            ModuleKind::Path(path) => return self.image.place(Namespace::Module, path),
            ModuleKind::Structure(structure) => return self.structure(structure, lifetime),
            ModuleKind::Functor(param, body) => self.closure(1, |this| {
                if let Some(param) = param {
                    this.bind(*param, Operand::Local(0));
                }
                let result = this.module_value(body);
                this.deliver(Destination::Return, result);
            }),
            ModuleKind::Apply(functor, argument) => {
                let argument = argument.as_ref().map_or(UNIT, |argument| self.module_value(argument));
                let functor = self.module_value(functor);
                self.compute(|to| Instruction::Call(to, functor, [argument].into()))
            }
            ModuleKind::Unpack(package, _) => self.operand(package),
        };
        self.keep(value, lifetime)
    }

    pub(super) fn module_value(&mut self, module: &ModuleExpr) -> Operand {
        let place = self.module(module, Lifetime::Local);
        self.read(&place)
    }

    /// Builds a structure's table. `within` holds the units on the way here, since aliases can go round
    /// in a circle; a unit that is not linked is never looked into.
    pub(super) fn build_module(&mut self, place: &Place, within: &mut Vec<Ident>) -> Operand {
        match place {
            Place::Structure(components) => {
                let built =
                    components.iter().map(|(key, place)| (*key, self.build_module(place, within))).collect();
                self.compute(|to| Instruction::Module(to, built))
            }
            Place::Unit(unit) => match self.image.places.get(unit).cloned() {
                Some(structure) if !within.contains(unit) => {
                    within.push(*unit);
                    let module = self.build_module(&structure, within);
                    within.pop();
                    module
                }
                _ => self.compute(|to| Instruction::Module(to, [].into())),
            },
            _ => self.read(place),
        }
    }

    fn recursive_modules(&mut self, modules: &[RecModule], lifetime: Lifetime) {
        for module in modules {
            let exception = self.located_exception("Undefined_recursive_module", module.body.span);
            let pending = self.compute(|to| Instruction::PendingModule(to, exception));
            let place = self.keep(pending, lifetime);
            self.image.places.insert(module.ident, place);
        }
        for module in modules {
            let place = self.module(&module.body, lifetime);
            let (value, pending) = (self.read(&place), self.read_ident(module.ident));
            self.emit(Instruction::PatchModule(pending, value));
        }
    }
}
