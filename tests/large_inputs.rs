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

#[test]
fn programs_past_the_limits_get_a_located_error() {
    for (_, source) in inputs::past_the_limits() {
        Sandbox::new(&[("main.ml", &source)])
            .mlcc(&["build", "main.ml"])
            .fails_with(&["main.ml:", "not supported"]);
    }
}
