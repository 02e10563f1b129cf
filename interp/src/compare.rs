//! OCaml's polymorphic comparison.

use std::cmp::Ordering;
use std::rc::Rc;

use mlcc_runtime::bigarray::{Window, field};
use mlcc_typeck::primitive::Comparison;

use crate::value::{Block, Outcome, Trap, Value, tag};

/// Past this many pending pairs of blocks the values are taken to be cyclic, as OCaml does.
const DEPTH_LIMIT: usize = 1 << 20;

/// Whether a comparison holds of operands in this order; `None` is unordered.
#[inline(always)]
pub fn holds(comparison: Comparison, order: Option<Ordering>) -> bool {
    let Some(order) = order else { return comparison == Comparison::NotEqual };
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterEqual => order.is_ge(),
    }
}

/// In the total order a NaN equals itself and is below every other float, and a value equals itself
/// without being looked into.
pub fn compare(a: &Value, b: &Value, total: bool) -> Outcome<Option<Ordering>> {
    // Blocks of one size, and the first field that is still to compare.
    let mut pending: Vec<(Rc<Block>, Rc<Block>, usize)> = Vec::new();
    let (mut a, mut b) = (a.clone(), b.clone());
    loop {
        (a, b) = (forced(a)?, forced(b)?);
        if !(total && a.same(&b)) {
            let order = shallow(&a, &b, total)?;
            if order != Some(Ordering::Equal) {
                return Ok(order);
            }
            if let (Value::Block(a), Value::Block(b)) = (a, b)
                && !matches!(a.tag.get(), tag::EXTENSION | tag::BIGARRAY)
                && !a.fields.borrow().is_empty()
            {
                pending.push((a, b, 0));
            }
            if pending.len() > DEPTH_LIMIT {
                return Err(Trap::OutOfMemory);
            }
        }
        let Some((left, right, index)) = pending.last_mut() else { return Ok(Some(Ordering::Equal)) };
        (a, b) = (left.fields.borrow()[*index].clone(), right.fields.borrow()[*index].clone());
        *index += 1;
        if *index == left.fields.borrow().len() {
            pending.pop();
        }
    }
}

/// Looks through lazy values that have been forced.
pub fn forced(mut value: Value) -> Outcome<Value> {
    while matches!(&value, Value::Block(block) if block.tag.get() == tag::FORWARD) {
        value = value.field(0)?;
    }
    Ok(value)
}

pub fn with_window<T>(bigarray: &Value, look: impl FnOnce(&Window) -> T) -> Outcome<T> {
    let (number, dims) = (|at| bigarray.field(at)?.index(), bigarray.field(field::DIMS)?);
    let (kind, layout, offset) = (number(field::KIND)?, number(field::LAYOUT)?, number(field::OFFSET)?);
    let dims = dims.as_block()?.fields.borrow().iter().map(Value::index).collect::<Outcome<Vec<_>>>()?;
    Ok(bigarray
        .field(field::DATA)?
        .as_bytes()?
        .read(|data| look(&Window { kind, layout, dims: &dims, data, offset })))
}

/// Compares all but the fields of blocks.
fn shallow(a: &Value, b: &Value, total: bool) -> Outcome<Option<Ordering>> {
    use Value::*;
    Ok(Some(match (a, b) {
        (Int(a), Int(b)) | (Int64(a), Int64(b)) | (Native(a), Native(b)) => a.cmp(b),
        (Int32(a), Int32(b)) => a.cmp(b),
        (Float(a), Float(b)) => {
            return Ok(a.partial_cmp(b).or_else(|| total.then(|| b.is_nan().cmp(&a.is_nan()))));
        }
        (Bytes(a), Bytes(b)) => a.read(|a| b.read(|b| a.cmp(b))),
        (Block(x), Block(y)) if [x, y].iter().all(|block| block.tag.get() == tag::BIGARRAY) => {
            return with_window(a, |a| with_window(b, |b| a.compare(b, total)))?;
        }
        _ if a.tag() != b.tag() => a.tag().cmp(&b.tag()),
        _ if a.tag() == Some(tag::EXTENSION) => a.field(1)?.int()?.cmp(&b.field(1)?.int()?),
        (Block(x), Block(y)) if a.tag() != Some(tag::PARTIAL) => {
            x.fields.borrow().len().cmp(&y.fields.borrow().len())
        }
        _ => return Err(Trap::ComparedFunction),
    }))
}
