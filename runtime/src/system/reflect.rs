//! The services that look at a value of unknown type without allocating, and the counter of identities.

use super::barrier::store;
use super::memory::{Global, write};
use super::value::{Value, field_kind, is_float_array, is_forced};
use crate::layout::{FieldKind, tag};

/// OCaml's tags for a forced lazy value, a boxed integer and an immediate.
const FORWARD: isize = 250;
pub const CUSTOM: isize = 255;
const IMMEDIATE: isize = 1000;

/// The tag that OCaml would give an object.
pub fn ocaml_tag(object: Value) -> isize {
    match object.header().tag() {
        tag::LAZY if is_forced(object) => FORWARD,
        tag::BOXED_WORD | tag::BIGARRAY => CUSTOM,
        0 if is_float_array(object) => tag::FLOAT_ARRAY.into(),
        own => own.into(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_obj_tag(value: Value) -> Value {
    Value::int(if value.is_int() { IMMEDIATE } else { ocaml_tag(value) })
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_obj_size(value: Value) -> Value {
    if value.is_int() {
        return Value::int(0);
    }
    Value::int(match value.header().tag() {
        tag::LAZY => 1,
        tag::BOXED_WORD | tag::NATIVE => 2,
        _ => value.header().size() as isize / 8 - 1,
    })
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_obj_set_field(object: Value, index: Value, value: Value) -> Value {
    let field = object.field_address(index.count());
    match field_kind(object.header().layout(), index.count()) {
        FieldKind::Value => store(field, value),
        _ if value.is_int() => write(field, value),
        _ => write(field, value.field(0)),
    }
    Value::UNIT
}

#[unsafe(no_mangle)]
extern "C" fn mlcc_fresh_id() -> Value {
    static NEXT: Global<isize> = Global::new(0);
    *NEXT.get() += 1;
    Value::int(*NEXT.get() - 1)
}
