//! The pure primitives: arithmetic, comparison and a few conversions. Their arguments are values.

use std::cmp::Ordering;

use mlcc_frontend::ast::Constant::{self, Char, Float, Int, Int32, Int64, NativeInt, String as Text};

use super::value::Value;
use crate::term::Form;

/// Longer strings would let a short program use up the memory.
const LONGEST_STRING: usize = 1 << 16;

pub fn arity(name: &str) -> Option<usize> {
    match name {
        "max_int" | "min_int" => Some(0),
        "raise" | "float_of_int" | "float" | "int_of_float" | "truncate" | "sqrt" | "string_of_int"
        | "String.length" => Some(1),
        "+" | "-" | "*" | "/" | "mod" | "land" | "lor" | "lxor" | "+." | "-." | "*." | "/." | "**" | "^" => {
            Some(2)
        }
        "=" | "<>" | "<" | "<=" | ">" | ">=" | "compare" => Some(2),
        _ => None,
    }
}

/// The result, or the exception as OCaml writes it.
pub fn apply<'a>(name: &str, arguments: &[Value<'a>]) -> Result<Value<'a>, String> {
    if let ("=" | "<>" | "<" | "<=" | ">" | ">=" | "compare", [a, b]) = (name, arguments) {
        let order = compare(a, b, name == "compare")?;
        return Ok(match name {
            "compare" => Value::Constant(Int(order.map_or(0, |order| order as i64))),
            "=" => Value::bool(order.is_some_and(Ordering::is_eq)),
            "<>" => Value::bool(!order.is_some_and(Ordering::is_eq)),
            "<" => Value::bool(order.is_some_and(Ordering::is_lt)),
            "<=" => Value::bool(order.is_some_and(Ordering::is_le)),
            ">" => Value::bool(order.is_some_and(Ordering::is_gt)),
            _ => Value::bool(order.is_some_and(Ordering::is_ge)),
        });
    }
    if let ("raise", [exception]) = (name, arguments) {
        return Err(exception.show(20));
    }
    let constants: Vec<&Constant> = arguments
        .iter()
        .filter_map(|value| if let Value::Constant(c) = value { Some(c) } else { None })
        .collect();
    let int = |n: i64| Int(n << 1 >> 1);
    Ok(Value::Constant(match (name, &constants[..]) {
        ("max_int", []) => Int(i64::MAX >> 1),
        ("min_int", []) => Int(i64::MIN >> 1),
        ("/" | "mod", [_, Int(0)]) => return Err("Division_by_zero".to_owned()),
        ("+", [Int(a), Int(b)]) => int(a + b),
        ("-", [Int(a), Int(b)]) => int(a - b),
        ("*", [Int(a), Int(b)]) => int(a.wrapping_mul(*b)),
        ("/", [Int(a), Int(b)]) => int(a / b),
        ("mod", [Int(a), Int(b)]) => int(a % b),
        ("land", [Int(a), Int(b)]) => Int(a & b),
        ("lor", [Int(a), Int(b)]) => Int(a | b),
        ("lxor", [Int(a), Int(b)]) => Int(a ^ b),
        ("+.", [Float(a), Float(b)]) => Float(a + b),
        ("-.", [Float(a), Float(b)]) => Float(a - b),
        ("*.", [Float(a), Float(b)]) => Float(a * b),
        ("/.", [Float(a), Float(b)]) => Float(a / b),
        ("**", [Float(a), Float(b)]) => Float(a.powf(*b)),
        ("sqrt", [Float(x)]) => Float(x.sqrt()),
        ("float_of_int" | "float", [Int(n)]) => Float(*n as f64),
        ("int_of_float" | "truncate", [Float(x)]) => int(*x as i64),
        ("string_of_int", [Int(n)]) => Text(n.to_string().into_bytes()),
        ("String.length", [Text(text)]) => Int(text.len() as i64),
        ("^", [Text(a), Text(b)]) if a.len() + b.len() > LONGEST_STRING => {
            return Err("Out_of_memory".to_owned());
        }
        ("^", [Text(a), Text(b)]) => Text([&a[..], b].concat()),
        _ => unreachable!("the term is well typed and pure"),
    }))
}

/// None if a NaN leaves the two unordered; a `total` order has it below every other float.
fn compare(a: &Value, b: &Value, total: bool) -> Result<Option<Ordering>, String> {
    Ok(match (a, b) {
        (Value::Constant(a), Value::Constant(b)) => match (a, b) {
            (Float(a), Float(b)) => a.partial_cmp(b).or(total.then(|| b.is_nan().cmp(&a.is_nan()))),
            (Int(a), Int(b)) | (Int64(a), Int64(b)) | (NativeInt(a), NativeInt(b)) => Some(a.cmp(b)),
            (Int32(a), Int32(b)) => Some(a.cmp(b)),
            (Char(a), Char(b)) => Some(a.cmp(b)),
            (Text(a), Text(b)) => Some(a.cmp(b)),
            _ => None,
        },
        (Value::Data(a, left), Value::Data(b, right)) => {
            let key = |form: &Form| {
                if let Form::Construct { name, rank } = form { Some((*rank, name.as_str())) } else { None }
            };
            let mut order = Some(key(a).cmp(&key(b)));
            for (a, b) in left.iter().zip(right.iter()) {
                if order == Some(Ordering::Equal) {
                    order = compare(a, b, total)?;
                }
            }
            order
        }
        _ => return Err("Invalid_argument \"compare: functional value\"".to_owned()),
    })
}
