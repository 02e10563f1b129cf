//! Inputs that are large in one dimension, at a size that is quick. The benchmark times them whole.

#[allow(dead_code)]
#[path = "../benches/measure/inputs.rs"]
mod inputs;
mod support;

use support::Sandbox;

#[test]
fn large_programs_build_and_print_the_right_value() {
    for input in &inputs::LARGE {
        // A literal or a sequence is cut into functions from 2,000 parts on.
        let is_cut = input.name.starts_with("computed") || input.name == "statements";
        let (source, expected) = (input.make)(input.size.min(if is_cut { 2100 } else { 1000 }));
        let sandbox = Sandbox::new(&[("main.ml", &source)]);
        assert!(sandbox.mlcc(&["run", "main.ml"]).success() == expected, "{}", input.name);
    }
}

/// A program of over 2,000 functions has its identical ones merged before it is optimised.
fn padding() -> String {
    let functions: String = (0..2100).map(|i| format!("(fun x -> x + {i});")).collect();
    format!("let () = ignore (Sys.opaque_identity [| {functions} |])")
}

#[test]
fn a_partial_application_survives_early_merging() {
    let padding = padding();
    let source = format!(
        "let[@inline never] add x y = x + y
         let[@inline never] partial x = add x
         let[@inline never] spelt x = ignore (Sys.opaque_identity 0); fun y -> add x y
         let apply f x = f x
         let[@inline never] late x = apply add x
         let show f = print_int (Sys.opaque_identity f 1); print_newline ()
         let () = show (partial 1); show (spelt 1); show (late (Sys.opaque_identity 1000))
         {padding}"
    );
    assert_eq!(Sandbox::new(&[("main.ml", &source)]).mlcc(&["run", "main.ml"]).success(), "2\n2\n1001\n");
}

#[test]
fn merged_functions_keep_their_records_apart() {
    let source = format!("{}{}", include_str!("large_inputs/merged_records.ml"), padding());
    assert_eq!(Sandbox::new(&[("main.ml", &source)]).mlcc(&["run", "main.ml"]).success(), "373777");
}

#[test]
fn programs_past_the_limits_get_a_located_error() {
    for (_, source) in inputs::past_the_limits() {
        Sandbox::new(&[("main.ml", &source)])
            .mlcc(&["build", "main.ml"])
            .fails_with(&["main.ml:", "not supported"]);
    }
}
