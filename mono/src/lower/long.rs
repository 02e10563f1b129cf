//! Cuts a very long literal or sequence into functions, since the time and memory that a function takes to
//! compile grow faster than its size.

use mlcc_ir::{Inline, Kind, Operand};
use mlcc_typeck::tree::Expr;

use super::effects::is_simple_value;
use crate::context::Mono;
use crate::emit::Dest;

/// Up to this many parts that need code stay where they are.
const LONG: usize = 2000;
const PIECE: usize = 200;

impl<'a> Mono<'a> {
    /// Threads `state` through the parts, each with its position.
    pub(super) fn fold_parts(
        &mut self,
        parts: impl Iterator<Item = &'a Expr> + Clone,
        mut state: Operand,
        step: impl Fn(&mut Self, Operand, usize, &'a Expr) -> Operand + Copy + 'a,
    ) -> Operand {
        if !is_long(parts.clone()) {
            return parts
                .enumerate()
                .fold(state, |state, (position, part)| step(self, state, position, part));
        }
        for parts in parts.enumerate().collect::<Vec<_>>().chunks(PIECE).map(<[_]>::to_vec) {
            let name = format!("{}.piece", self.out.current().name);
            let piece = self.out.declare(name, &[Kind::Value], Kind::Value);
            self.out.function(piece.id).inline = Inline::Never;
            let piece = self.out.enclose(piece, None);
            self.define(piece, move |mono, args| {
                let state =
                    parts.iter().fold(args[0], |state, &(position, part)| step(mono, state, position, part));
                mono.out.give(state, Dest::Return);
            });
            state = self.out.call(piece, &[state], None);
        }
        state
    }
}

pub(super) fn is_long<'a>(parts: impl Iterator<Item = &'a Expr> + Clone) -> bool {
    parts.clone().nth(LONG).is_some() && parts.filter(|part| !is_simple_value(part)).nth(LONG).is_some()
}
