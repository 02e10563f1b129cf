//! What every generated program may use: the definitions of `prelude.ml` and some of the library.

use std::collections::HashSet;

use super::Entry;
use super::types::Ty::{self, *};
use super::types::{Variable, function};

/// Definitions, separated by blank lines.
const PRELUDE: &str = include_str!("prelude.ml");

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The definitions that a program needs.
pub fn needed_by(program: &str) -> String {
    let mut used: HashSet<&str> = words(program).collect();
    let mut needed = Vec::new();
    for definition in PRELUDE.trim_end().rsplit("\n\n") {
        let mut names = words(definition)
            .filter(|word| !["let", "rec", "inline", "never", "module", "type"].contains(word));
        // A type is needed by any of its constructors or fields.
        let is_needed = match definition.starts_with("type") {
            true => names
                .any(|name| (name == "pick" || name.starts_with(char::is_uppercase)) && used.contains(name)),
            false => names.next().is_some_and(|name| used.contains(name)),
        };
        if is_needed {
            used.extend(words(definition));
            needed.push(definition);
        }
    }
    needed.iter().rev().map(|definition| format!("{definition}\n")).collect()
}

pub fn entries() -> Vec<Entry> {
    let variables =
        [(0, false), (1, false), (2, false), (3, true), (4, true)].map(|(id, data)| Variable { id, data });
    // `d` and `e` stand only for types that can be compared and stored.
    let [a, b, c, d, e] = variables.map(|variable| move || Var(variable));
    let (list, array, option) = (|t| List(Box::new(t)), |t| Array(Box::new(t)), |t| Option(Box::new(t)));
    let (cell, pair) = (|t| Ref(Box::new(t)), |x, y| Tuple(vec![x, y]));
    let f = |params: &[Ty], result| function(params, result);
    let table = [
        ("+ - * + - * / mod land lor lxor", f(&[Int, Int], Int)),
        ("succ pred abs lnot ~-", f(&[Int], Int)),
        ("+. -. *. /. +. *.", f(&[Float, Float], Float)),
        ("~-. abs_float sqrt floor ceil", f(&[Float], Float)),
        (
            "Int64.add Int64.sub Int64.mul Int64.div Int64.rem Int64.logxor Int64.logand",
            f(&[Int64, Int64], Int64),
        ),
        ("Int32.add Int32.sub Int32.mul Int32.div Int32.rem Int32.logor", f(&[Int32, Int32], Int32)),
        ("shifted", f(&[Int, Int], Int)),
        ("float_of_int", f(&[Int], Float)),
        ("to_int", f(&[Float], Int)),
        ("Int64.of_int", f(&[Int], Int64)),
        ("Int64.to_int", f(&[Int64], Int)),
        ("Int64.to_float", f(&[Int64], Float)),
        ("Int64.of_int32", f(&[Int32], Int64)),
        ("Int64.to_int32", f(&[Int64], Int32)),
        ("Int32.of_int", f(&[Int], Int32)),
        ("Int32.to_int", f(&[Int32], Int)),
        ("Char.code", f(&[Char], Int)),
        ("&& ||", f(&[Bool, Bool], Bool)),
        ("not", f(&[Bool], Bool)),
        ("= <> < <= > >=", f(&[d(), d()], Bool)),
        ("= <> < <= > >=", f(&[Int, Int], Bool)),
        ("= <> < >=", f(&[Float, Float], Bool)),
        ("==", f(&[cell(d()), cell(d())], Bool)),
        ("order order", f(&[d(), d()], Int)),
        ("Hashtbl.hash Hashtbl.hash", f(&[d()], Int)),
        ("min max", f(&[d(), d()], d())),
        ("cat", f(&[Str, Str], Str)),
        ("String.length", f(&[Str], Int)),
        ("char_at", f(&[Str, Int], Char)),
        ("string_of_int", f(&[Int], Str)),
        ("!", f(&[cell(d())], d())),
        (":= :=", f(&[cell(d()), d()], Unit)),
        ("incr decr", f(&[cell(Int)], Unit)),
        ("get", f(&[array(d()), Int], d())),
        ("set set", f(&[array(d()), Int, d()], Unit)),
        ("replicate", f(&[Int, d()], array(d()))),
        ("tabulate_array", f(&[Int, f(&[Int], d())], array(d()))),
        ("Array.length", f(&[array(d())], Int)),
        ("Array.copy", f(&[array(d())], array(d()))),
        ("Array.map", f(&[f(&[d()], e()), array(d())], array(e()))),
        ("Array.of_list", f(&[list(d())], array(d()))),
        ("Array.to_list", f(&[array(d())], list(d()))),
        ("tabulate", f(&[Int, f(&[Int], a())], list(a()))),
        ("append", f(&[list(a()), list(a())], list(a()))),
        ("spread", f(&[Int, a(), a()], list(a()))),
        ("List.rev", f(&[list(a())], list(a()))),
        ("List.length", f(&[list(a())], Int)),
        ("List.map map_in_order map_backwards", f(&[f(&[a()], b()), list(a())], list(b()))),
        ("List.filter", f(&[f(&[a()], Bool), list(a())], list(a()))),
        ("List.iter", f(&[f(&[a()], Unit), list(a())], Unit)),
        ("List.exists", f(&[f(&[a()], Bool), list(a())], Bool)),
        ("List.mem", f(&[d(), list(d())], Bool)),
        ("List.assoc_opt", f(&[d(), list(pair(d(), a()))], option(a()))),
        ("List.fold_left", f(&[f(&[a(), b()], a()), a(), list(b())], a())),
        ("List.fold_right", f(&[f(&[b(), a()], a()), list(b()), a()], a())),
        ("through_table", f(&[list(pair(d(), a()))], list(pair(d(), a())))),
        ("Option.map", f(&[f(&[a()], b()), option(a())], option(b()))),
        ("Lazy.force", f(&[Lazy(Box::new(a()))], a())),
        ("fst", f(&[pair(a(), b())], a())),
        ("snd", f(&[pair(a(), b())], b())),
        ("ignore", f(&[a()], Unit)),
        ("hide", f(&[a()], a())),
        ("twice", f(&[f(&[a()], a()), a()], a())),
        ("compose", f(&[f(&[b()], c()), f(&[a()], b()), a()], c())),
        ("flip", f(&[f(&[a(), b()], c()), b(), a()], c())),
        ("|>", f(&[a(), f(&[a()], b())], b())),
    ];
    let entry = |name: &str, ty: &Ty| Entry {
        text: name.to_owned(),
        generics: variables.to_vec(),
        ty: ty.clone(),
        labels: Vec::new(),
        cost: 1,
    };
    table.iter().flat_map(|(names, ty)| names.split(' ').map(|name| entry(name, ty))).collect()
}
