//! Packings: the kinds that a GADT constructor or a first-class module hides.
//!
//! A block records in its header which of the program's packings it has. Code that opens it gets a branch
//! for each, added whenever a new one is found. Where there is no header to read or no place to branch, the
//! kinds are guessed, and the guesses are checked at the end.

use std::rc::Rc;

use mlcc_frontend::{Span, Symbol};
use mlcc_ir::{Kind, Operand};
use rustc_hash::FxHashMap;

use crate::context::{Attempt, Mono};
use crate::emit::Cursor;
use crate::types::Flavour;

/// How many packings a constructor or a package type may have before the whole program is boxed instead.
const MAX_PACKINGS: usize = 24;
/// Likewise, how many branches the program may have beyond the first of each opening.
const MAX_EXTRA_BRANCHES: usize = 5000;
/// Likewise, how much code may lie in two such branches at once, beyond the size of the rest of the program.
const MAX_REPEATED_SIZE: usize = 20_000;
/// Likewise, how many times the guesses may be corrected.
const MAX_ATTEMPTS: u32 = 4;

/// Names the values that may reach an opening. Unrelated types that share a key only cost dead branches.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum PackingKey {
    /// Its name, unless it is an extension, which may be renamed; its arity; how many kinds it hides.
    Constructor(Option<Symbol>, usize, usize),
    /// The names of its run-time members.
    Package(Vec<Symbol>),
}

/// Each hidden type, by name.
pub type Packing = Rc<[(Symbol, Flavour)]>;
pub type Guesses = FxHashMap<(PackingKey, Symbol), Flavour>;

/// Emits the code that follows an opening, or returns false if the packing cannot come there.
type Opener<'a> = Rc<dyn Fn(&mut Mono<'a>, &Packing) -> bool + 'a>;

#[derive(Clone)]
struct Opening<'a> {
    at: Cursor,
    block: Operand,
    opener: Opener<'a>,
    repeats: u32,
}

#[derive(Default)]
struct Family<'a> {
    packings: Vec<Packing>,
    openings: Vec<Opening<'a>>,
}

#[derive(Default)]
pub struct Packings<'a> {
    families: FxHashMap<PackingKey, Family<'a>>,
    guesses: Vec<(PackingKey, Symbol, Flavour, Span)>,
    extra_branches: usize,
    /// How many branches for a second or later packing led to the code being lowered.
    pub repeats: u32,
    /// The size of the program when `repeats` last changed, and how much of that multiplies with nesting.
    measured: usize,
    repeated: usize,
}

impl<'a> Mono<'a> {
    /// Records that the program makes such a value, and gives the number for its header.
    pub fn add_packing(&mut self, key: PackingKey, packing: Packing) -> u8 {
        let family = self.packings.families.entry(key).or_default();
        if let Some(index) = family.packings.iter().position(|known| *known == packing) {
            return index as u8;
        }
        let index = family.packings.len();
        family.packings.push(packing.clone());
        for opening in family.openings.clone() {
            let packing = packing.clone();
            self.later(move |mono| mono.add_branch(&opening, index, &packing));
        }
        if index >= MAX_PACKINGS {
            self.fall_back("an existential type is packed at too many combinations of kinds");
        }
        if index >= usize::from(u8::MAX) {
            self.unsupported("packing modules of one signature in more than 255 ways");
        }
        index as u8
    }

    /// Ends the current block with a dispatch on the packing of `block`.
    pub fn open_packing(&mut self, key: PackingKey, block: Operand, opener: Opener<'a>) {
        let opening = Opening { at: self.out.at, block, opener, repeats: self.packings.repeats };
        if self.out.is_dead() {
            return;
        }
        let family = self.packings.families.entry(key).or_default();
        family.openings.push(opening.clone());
        for (index, packing) in family.packings.clone().iter().enumerate() {
            self.add_branch(&opening, index, packing);
        }
        self.out.at = Cursor { block: None, ..opening.at };
    }

    fn add_branch(&mut self, opening: &Opening<'a>, index: usize, packing: &Packing) {
        self.out.at = opening.at;
        let target = self.out.block(&[]);
        self.out.switch_to(target);
        let outer = self.packings.repeats;
        self.set_repeats(opening.repeats + u32::from(index > 0));
        let possible = !self.stopped() && (opening.opener)(self, packing);
        self.set_repeats(outer);
        if !possible {
            return;
        }
        self.out.add_packing_case(opening.at, opening.block, index as i64, target);
        self.packings.extra_branches += usize::from(index > 0);
        if self.packings.extra_branches > MAX_EXTRA_BRANCHES {
            self.fall_back("existential types need too many branches");
        }
    }

    pub fn set_repeats(&mut self, repeats: u32) {
        let (size, packings) = (self.out.size(), &mut self.packings);
        if packings.repeats >= 2 {
            packings.repeated += size - packings.measured;
        }
        (packings.repeats, packings.measured) = (repeats, size);
        if packings.repeated > MAX_REPEATED_SIZE + (size - packings.repeated) {
            self.fall_back("existential types repeat too much code");
        }
    }

    /// What a hidden type is taken to be, where no branch can find out.
    pub fn guess(&mut self, key: &PackingKey, name: Symbol) -> Flavour {
        let hint = self.attempt.hints.get(&(key.clone(), name)).copied();
        let flavour = hint.unwrap_or(Flavour::Kind(Kind::Value));
        self.packings.guesses.push((key.clone(), name, flavour, self.origin));
        flavour
    }

    pub fn check_guesses(&mut self) {
        let (mut hints, mut wrong) = (self.attempt.hints.clone(), false);
        for (key, name, guess, origin) in std::mem::take(&mut self.packings.guesses) {
            let packings = self.packings.families.get(&key).map_or(&[][..], |family| &family.packings);
            let all = packings.iter().flat_map(|packing| packing.iter()).filter(|hidden| hidden.0 == name);
            let actual: Vec<Flavour> = all.map(|hidden| hidden.1).collect();
            if actual.iter().all(|&flavour| flavour == guess) {
                continue;
            }
            if actual.iter().any(|&flavour| flavour != actual[0]) || self.attempt.number >= MAX_ATTEMPTS {
                self.origin = origin;
                return self.fall_back("a hidden type has several kinds, and nothing here can tell which");
            }
            hints.insert((key, name), actual[0]);
            wrong = true;
        }
        if wrong && !self.boxed() {
            self.retry(Attempt { boxed: None, hints, number: self.attempt.number + 1 });
        }
    }
}
