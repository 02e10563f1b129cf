//! Modules at run time: tables of components by name.

use std::cell::RefCell;
use std::rc::Rc;

use mlcc_frontend::Symbol;
use mlcc_typeck::tree::Namespace;
use rustc_hash::FxHashMap;

use crate::value::{Outcome, Trap, Value, tag};

pub type Key = (Namespace, Symbol);

pub struct Module(RefCell<State>);

enum State {
    Ready(FxHashMap<Key, Value>),
    /// A recursive module that is not initialised. Its components are placeholders, made on demand, that
    /// raise the exception.
    Pending(FxHashMap<Key, Value>, Value),
    /// A recursive module that has been initialised to this one.
    Alias(Value),
}

impl Module {
    pub fn ready(components: FxHashMap<Key, Value>) -> Value {
        Value::Module(Rc::new(Module(RefCell::new(State::Ready(components)))))
    }

    pub fn pending(exception: Value) -> Value {
        Value::Module(Rc::new(Module(RefCell::new(State::Pending(FxHashMap::default(), exception)))))
    }
}

/// The module or functor that a recursive module has become, or the value itself.
pub fn resolved(value: &Value) -> Value {
    let value = value.followed();
    if let Value::Module(module) = &value
        && let State::Alias(target) = &*module.0.borrow()
    {
        return resolved(target);
    }
    value
}

pub fn component(module: &Value, key: Key) -> Outcome<Value> {
    let Value::Module(module) = resolved(module) else { return Err(Trap::Misuse) };
    match &mut *module.0.borrow_mut() {
        State::Ready(components) => {
            let missing =
                || Trap::Unsupported(format!("using `{}` of a module that is not initialised", key.1).into());
            components.get(&key).cloned().ok_or_else(missing)
        }
        State::Pending(components, exception) => {
            let placeholder = components.entry(key).or_insert_with(|| match key.0 {
                Namespace::Module => Module::pending(exception.clone()),
                _ => Value::block(tag::RAISES, [exception.clone()]),
            });
            Ok(placeholder.clone())
        }
        State::Alias(_) => Err(Trap::Misuse),
    }
}

/// Initialises a recursive module, and the placeholders that it has handed out.
pub fn patch(pending: &Value, module: &Value) -> Outcome<()> {
    let Value::Module(target) = pending else { return Err(Trap::Misuse) };
    if resolved(module).same(pending) {
        return Ok(());
    }
    let State::Pending(placeholders, _) = target.0.replace(State::Alias(module.clone())) else {
        return Ok(());
    };
    for (key, placeholder) in placeholders {
        let value = component(module, key)?;
        match &placeholder {
            Value::Block(_) if value.followed().same(&placeholder) => {}
            Value::Block(block) => block.set(tag::PARTIAL, value),
            _ => patch(&placeholder, &value)?,
        }
    }
    Ok(())
}
