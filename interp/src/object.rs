//! Objects at run time. Each is built from scratch by running its class, and has its own tables.
//!
//! A class type can hide instance variables and private methods, and a subclass can then reuse their
//! names. So a member is known by its name and by the innermost [`Scope`] that hides it.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use mlcc_frontend::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::primitive::World;
use crate::value::{Outcome, Trap, Value};

pub struct Object {
    pub id: Cell<i64>,
    /// A block.
    variables: Value,
    /// Shared with copies.
    tables: Rc<RefCell<Tables>>,
}

/// A name, and the number of the scope that hides it, or 0.
type Member = (Symbol, u32);

#[derive(Clone, Default)]
struct Tables {
    /// Each is a function of the object.
    methods: FxHashMap<Member, Value>,
    slots: FxHashMap<Member, usize>,
    initializers: VecDeque<Value>,
}

/// The members that stay visible outside a class expression.
pub struct Interface {
    pub variables: FxHashSet<Symbol>,
    pub methods: FxHashSet<Symbol>,
}

/// The interfaces around the class being run, innermost first. Unit is the empty scope.
pub struct Scope {
    id: u32,
    interface: Rc<Interface>,
    outer: Value,
}

/// Each is followed by its operands.
pub enum Operation {
    /// `object`: that object if the class is being inherited, a new one if it is unit.
    Start,
    /// `scope`: a scope inside it.
    Narrow(Rc<Interface>),
    /// `object scope`: the number of an instance variable.
    Slot(Symbol),
    /// `object slot`
    Get,
    /// `object slot value`
    Set,
    /// `object scope function`
    Define(Symbol),
    /// `object scope`: the function of a method.
    Method(Symbol),
    /// `object function`
    AddInitializer,
    /// `object`: an initialiser that has not run, or unit.
    NextInitializer,
    /// `object`: an object with the methods that it has so far, for `super`.
    Snapshot,
    /// `object`
    Copy,
}

impl Object {
    pub fn copy(&self, id: i64) -> Outcome<Value> {
        let variables = Value::from_fields(0, self.variables.as_block()?.fields.borrow().clone());
        Ok(Value::Object(Rc::new(Object { id: Cell::new(id), variables, tables: self.tables.clone() })))
    }

    fn with_tables(id: i64, tables: Tables) -> Value {
        let (variables, tables) = (Value::block(0, []), Rc::new(RefCell::new(tables)));
        Value::Object(Rc::new(Object { id: Cell::new(id), variables, tables }))
    }
}

fn member(name: Symbol, mut scope: &Value, shows: impl Fn(&Interface) -> bool) -> Member {
    while let Value::Scope(inner) = scope {
        if !shows(&inner.interface) {
            return (name, inner.id);
        }
        scope = &inner.outer;
    }
    (name, 0)
}

fn method(name: Symbol, scope: &Value) -> Member {
    member(name, scope, |interface| interface.methods.contains(&name))
}

impl Operation {
    pub fn apply(&self, world: &World, operands: &[&Value]) -> Outcome<Value> {
        let object = match (self, operands[0]) {
            (Operation::Narrow(interface), outer) => {
                let scope =
                    Scope { id: world.fresh_scope(), interface: interface.clone(), outer: outer.clone() };
                return Ok(Value::Scope(Rc::new(scope)));
            }
            (_, Value::Object(object)) => object,
            (Operation::Start, _) => return Ok(Object::with_tables(world.fresh_id(), Tables::default())),
            _ => return Err(Trap::Misuse),
        };
        let mut tables = object.tables.borrow_mut();
        match *self {
            Operation::Start | Operation::Narrow(_) => return Ok(operands[0].clone()),
            Operation::Slot(name) => {
                let key = member(name, operands[1], |interface| interface.variables.contains(&name));
                let mut variables = object.variables.as_block()?.fields.borrow_mut();
                let slot = tables.slots.entry(key).or_insert_with(|| {
                    variables.push(Value::UNIT);
                    variables.len() - 1
                });
                return Ok(Value::Int(*slot as i64));
            }
            Operation::Get => return object.variables.field(operands[1].index()?),
            Operation::Set => object.variables.set_field(operands[1].index()?, operands[2].clone())?,
            Operation::Define(name) => {
                drop(tables.methods.insert(method(name, operands[1]), operands[2].clone()))
            }
            Operation::Method(name) => {
                return tables.methods.get(&method(name, operands[1])).cloned().ok_or(Trap::Misuse);
            }
            Operation::AddInitializer => tables.initializers.push_back(operands[1].clone()),
            Operation::NextInitializer => return Ok(tables.initializers.pop_front().unwrap_or_default()),
            Operation::Snapshot => return Ok(Object::with_tables(object.id.get(), tables.clone())),
            Operation::Copy => return object.copy(world.fresh_id()),
        }
        Ok(Value::UNIT)
    }
}
