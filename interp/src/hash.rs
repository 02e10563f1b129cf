//! `Hashtbl.hash`: MurmurHash3 over a bounded, breadth-first walk, with exactly OCaml's results.

use crate::compare::{forced, with_window};
use crate::value::{Outcome, Value, tag};

const QUEUE_LIMIT: usize = 256;

struct Murmur(u32);

fn round(state: u32, word: u32) -> u32 {
    let word = word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
    (state ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
}

impl Murmur {
    fn word(&mut self, word: u32) {
        self.0 = round(self.0, word);
    }

    /// Folded so that a number that fits in 32 bits hashes as it does on a 32-bit machine.
    fn integer(&mut self, n: i64) {
        self.word((n >> 32 ^ n >> 63 ^ n) as u32);
    }

    fn float(&mut self, x: f64) {
        let bits = match x {
            _ if x.is_nan() => 0x7ff0_0000_0000_0001,
            0.0 => 0,
            _ => x.to_bits(),
        };
        self.word(bits as u32);
        self.word((bits >> 32) as u32);
    }

    fn bytes(&mut self, bytes: &[u8]) {
        for chunk in bytes.chunks(4) {
            self.word(chunk.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)));
        }
        self.0 ^= bytes.len() as u32;
    }

    fn finish(self) -> u32 {
        let h = (self.0 ^ self.0 >> 16).wrapping_mul(0x85eb_ca6b);
        let h = (h ^ h >> 13).wrapping_mul(0xc2b2_ae35);
        h ^ h >> 16
    }
}

/// Stops after `meaningful` leaves, and visits at most `total` values.
pub fn hash(mut meaningful: i64, total: i64, seed: i64, value: &Value) -> Outcome<i64> {
    let total = usize::try_from(total).map_or(QUEUE_LIMIT, |total| total.min(QUEUE_LIMIT));
    let mut state = Murmur(seed as u32);
    let mut queue = vec![value.clone()];
    let mut next = 0;
    while next < queue.len() && meaningful > 0 {
        let value = forced(std::mem::take(&mut queue[next]))?;
        next += 1;
        match (&value, value.tag().unwrap_or_default()) {
            (Value::Int(n), _) => state.integer(n << 1 | 1),
            (Value::Float(x), _) => state.float(*x),
            (Value::Int32(n), _) => state.word(*n as u32),
            (Value::Int64(n), _) => state.word((n >> 32 ^ n) as u32),
            (Value::Native(n), _) => state.integer(*n),
            (Value::Bytes(bytes), _) => bytes.read(|bytes| state.bytes(bytes)),
            (Value::Block(block), _) if block.tag.get() == tag::BIGARRAY => {
                state.word(with_window(&value, |window| window.hash(round))?);
            }
            (_, tag::EXTENSION) => state.integer(value.field(1)?.int()?),
            (Value::Block(block), tag::DOUBLE_ARRAY) => {
                for element in block.fields.borrow().iter().take(meaningful as usize) {
                    state.float(element.float().unwrap_or_default());
                    meaningful -= 1;
                }
                continue;
            }
            (Value::Block(block), tag) if tag != tag::PARTIAL => {
                let fields = block.fields.borrow();
                state.word((fields.len() as u32) << 10 | tag);
                queue.extend(fields.iter().take(total.saturating_sub(queue.len())).cloned());
                continue;
            }
            // OCaml hashes the address of a function's code, which no program can rely on.
            _ => {}
        }
        meaningful -= 1;
    }
    Ok((state.finish() & 0x3fff_ffff).into())
}
