//! Objects and classes.
//!
//! A class is expanded with all that it inherits, so an object's instance variables have fixed places and
//! its calls to itself are direct. An object is `[dispatcher; id; variables...]`. The dispatcher is a closure
//! from a method's number to the method, which takes the object and then its own arguments.

mod class;
mod constructor;
mod send;

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::emit::Known;
use crate::types::Source;

const DISPATCHER: u32 = 0;
const ID: u32 = 1;
const FIRST_VARIABLE: u32 = 2;

/// A name, with the class type that hides it. The visible names have 0.
type Label = (usize, Symbol);

/// A class type around part of an expansion. What it does not list is a different member outside it.
struct Veil<'a> {
    id: usize,
    variables: Vec<Symbol>,
    methods: &'a [Symbol],
}

/// Outermost first.
type Veils<'a> = Vec<Rc<Veil<'a>>>;

fn variable_label(veils: &Veils, name: Symbol) -> Label {
    (veils.iter().rfind(|veil| !veil.variables.contains(&name)).map_or(0, |veil| veil.id), name)
}

fn method_label(veils: &Veils, name: Symbol) -> Label {
    (veils.iter().rfind(|veil| !veil.methods.contains(&name)).map_or(0, |veil| veil.id), name)
}

/// One expansion of a class or of an immediate object.
#[derive(Default)]
struct Object {
    functions: Vec<Known>,
    /// Indexes into `functions`.
    methods: FxHashMap<Label, usize>,
}

#[derive(Clone, Copy)]
pub struct BodyId(usize);

/// An `object ... end` within an expansion.
struct Body<'a> {
    object: usize,
    veils: Veils<'a>,
    /// For an ancestor, the methods as they were just after its `inherit`.
    inherited: Option<FxHashMap<Label, usize>>,
}

#[derive(Default)]
pub struct Objects<'a> {
    objects: Vec<Object>,
    bodies: Vec<Body<'a>>,
    numbers: FxHashMap<Symbol, i64>,
    veils: usize,
    /// The names of the methods that have a polymorphic definition.
    polymorphic: FxHashSet<Symbol>,
    /// The calls of methods that the caller does not see as polymorphic, with their types.
    plain_calls: Vec<(Symbol, Source, Span)>,
}

impl Objects<'_> {
    fn number(&mut self, method: Symbol) -> i64 {
        let next = self.numbers.len() as i64;
        *self.numbers.entry(method).or_insert(next)
    }

    /// The function that a method of this name is, for the code of one body.
    fn method(&self, body: BodyId, name: Symbol) -> Option<Known> {
        let Body { object, veils, inherited } = &self.bodies[body.0];
        let object = &self.objects[*object];
        let index = inherited.as_ref().unwrap_or(&object.methods).get(&method_label(veils, name))?;
        Some(object.functions[*index])
    }
}
