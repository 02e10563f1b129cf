//! Programs that are large in one dimension. The tests build small ones, and the benchmark times
//! them at full size.

pub struct Large {
    pub name: &'static str,
    pub size: usize,
    /// Gives a program of some size, and its output.
    pub make: fn(usize) -> (String, String),
}

pub const LARGE: [Large; 12] = [
    Large { name: "list_literal", size: 100_000, make: list_literal },
    Large { name: "cons_chain", size: 100_000, make: cons_chain },
    Large { name: "computed_list", size: 100_000, make: computed_list },
    Large { name: "computed_array", size: 100_000, make: computed_array },
    Large { name: "definitions", size: 20_000, make: definitions },
    Large { name: "functions", size: 20_000, make: functions },
    Large { name: "statements", size: 20_000, make: statements },
    Large { name: "nested_lets", size: 10_000, make: nested_lets },
    Large { name: "wide_match", size: 5_000, make: wide_match },
    Large { name: "wide_tags", size: 5_000, make: wide_tags },
    Large { name: "identities", size: 40, make: identities },
    Large { name: "growing_types", size: 30, make: growing_types },
];

/// Programs that must get a located error, and quickly.
pub fn past_the_limits() -> Vec<(&'static str, String)> {
    let parentheses = format!("let x = {}1{}\n", "(".repeat(1_000_000), ")".repeat(1_000_000));
    let squarings = each(40, |i| format!("let f{} x = f{i} (f{i} x)\n", i + 1));
    let abbreviations = each(40, |i| format!("type 'a t{} = 'a t{i} t{i}\n", i + 1));
    let signatures =
        each(40, |i| format!("module type S{} = sig module A : S{i} module B : S{i} end\n", i + 1));
    let functors = each(40, |i| format!("module F{} (X : sig end) = F{i} (F{i} (X))\n", i + 1));
    vec![
        ("parentheses", parentheses),
        ("doubly_exponential", format!("let f0 x = (x, x)\n{squarings}")),
        ("abbreviations", format!("type 'a t0 = 'a * 'a\n{abbreviations}")),
        (
            "signatures",
            format!("module type S0 = sig type t end\n{signatures}module F (X : S40) : S40 = X\n"),
        ),
        ("functors", format!("module F0 (X : sig end) = struct end\n{functors}module M = F40 (List)\n")),
        ("format", format!("let print = Printf.printf \"{}\"\n", "%d".repeat(1_000_000))),
    ]
}

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

fn sum_below(size: usize) -> String {
    (0..size).sum::<usize>().to_string()
}

const PRINT_SUM: &str = "let () = print_int (List.fold_left ( + ) 0 items)\n";

/// A value that the optimiser cannot know: 1.
const ONE: &str = "let one = Array.length Sys.argv\n";

fn list_literal(size: usize) -> (String, String) {
    (format!("let items = [\n{}]\n{PRINT_SUM}", each(size, |i| format!("{i};\n"))), sum_below(size))
}

fn cons_chain(size: usize) -> (String, String) {
    (format!("let items =\n{}[]\n{PRINT_SUM}", each(size, |i| format!("{i} ::\n"))), sum_below(size))
}

/// Items that print in the order of their evaluation, and the output that follows them.
fn computed_items(size: usize) -> (String, String) {
    let order = each(size, |i| format!("{} ", size - 1 - i));
    (each(size, |i| format!("show {i};\n")), order + &each(size, |i| format!("{i}.")))
}

const SHOW: &str = "let show i = print_int i; print_char ' '; float i\n";

fn computed_list(size: usize) -> (String, String) {
    let (items, output) = computed_items(size);
    (format!("{SHOW}let () = List.iter print_float [\n{items}]\n"), output)
}

fn computed_array(size: usize) -> (String, String) {
    let (items, output) = computed_items(size);
    (format!("{SHOW}let () = Array.iter print_float [|\n{items}|]\n"), output)
}

fn definitions(size: usize) -> (String, String) {
    let body = each(size, |i| format!("let x{} = x{i} + {i} * one\n", i + 1));
    (format!("{ONE}let x0 = 0\n{body}let () = print_int x{size}\n"), sum_below(size))
}

fn functions(size: usize) -> (String, String) {
    let body = each(size, |i| format!("let f{} x = if x < 0 then 0 else {i} * x + f{i} x\n", i + 1));
    (format!("{ONE}let f0 x = x - 1\n{body}let () = print_int (f{size} one)\n"), sum_below(size))
}

fn statements(size: usize) -> (String, String) {
    let body = each(size, |i| format!("  Printf.printf \"%d\\n\" {i};\n"));
    (format!("let () =\n{body}  ()\n"), each(size, |i| format!("{i}\n")))
}

fn nested_lets(size: usize) -> (String, String) {
    let body = each(size, |i| format!("  let x{} = x{i} + {i} * one in\n", i + 1));
    (format!("{ONE}let () =\n  let x0 = 0 in\n{body}  print_int x{size}\n"), sum_below(size))
}

fn wide_match(size: usize) -> (String, String) {
    let constructors = each(size, |i| format!("  | C{i}\n"));
    let cases = each(size, |i| format!("  | C{i} -> {i}\n"));
    let values = each(size, |i| format!("C{i}; "));
    (
        format!(
            "type t =\n{constructors}let rank = function\n{cases}let items = List.map rank [ {values}]\n{PRINT_SUM}"
        ),
        sum_below(size),
    )
}

/// The same with polymorphic variants, once inferred and once declared.
fn wide_tags(size: usize) -> (String, String) {
    let tags = each(size, |i| format!("  | `C{i} of int\n"));
    let cases = each(size, |i| format!("  | `C{i} n -> n * {i}\n"));
    let values = each(size, |i| format!("`C{i} 1; "));
    let source = format!(
        "type t = [\n{tags}]\nlet inferred = function\n{cases}let declared : t -> int = function\n{cases}\
         let items = List.map inferred [ {values}] @ List.map declared [ {values}]\n{PRINT_SUM}"
    );
    (source, (size * (size - 1)).to_string())
}

fn identities(size: usize) -> (String, String) {
    (format!("let id x = x\nlet () = print_int ({}7)\n", "id ".repeat(size)), "7".to_owned())
}

/// Each function calls the last at two larger types, so there are `2^size` whole types.
fn growing_types(size: usize) -> (String, String) {
    let body = each(size, |i| {
        format!("let f{} n x = 1 + if n mod 2 = 0 then f{i} (n / 2) (x, x) else f{i} (n / 2) [ x ]\n", i + 1)
    });
    (
        format!(
            "{ONE}let f0 _ x = ignore (Sys.opaque_identity x); 0\n{body}let () = print_int (f{size} one 1.5)\n"
        ),
        size.to_string(),
    )
}

/// Nested definitions that are each generalised and instantiated.
pub fn polymorphic_lets(size: usize) -> String {
    let body = each(size, |i| format!("  let f{} x y = fst (f{i} x y, f{i} y [ x ]) in\n", i + 1));
    format!("let main () =\n  let f0 x _ = x in\n{body}  f{size} 1 true\n")
}
