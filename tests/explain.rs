//! `mlcc explain`, from the command line. `explain/tests` has its agreement with the compiler.

mod support;

use support::{Outcome, Sandbox, repository};

const ALGORITHMS: [&str; 3] = ["w", "j", "constraints"];

fn explain(arguments: &[&str]) -> Outcome {
    Sandbox::new(&[]).mlcc(&[&["explain"], arguments].concat())
}

fn last_line(arguments: &[&str]) -> String {
    explain(arguments).success().lines().last().unwrap_or_default().to_owned()
}

/// Each `console` block of the page is one command, and all that it prints on standard output.
#[test]
fn the_manual_shows_true_output() {
    let page = std::fs::read_to_string(repository().join("docs/inference.md")).unwrap();
    let blocks: Vec<&str> = page.split("```console\n$ mlcc explain ").skip(1).collect();
    assert!(blocks.len() >= ALGORITHMS.len());
    for block in blocks {
        let (command, output) = block.split("```").next().unwrap().split_once('\n').unwrap();
        let (flags, term) = command.split_once("-e '").unwrap();
        let arguments: Vec<&str> =
            flags.split_whitespace().chain(["-e", term.trim_end_matches('\'')]).collect();
        assert_eq!(explain(&arguments).text(), output, "{command}");
    }
}

#[test]
fn the_inference_cases_get_their_verdicts() {
    // The first needs recursive types, and the second modules.
    let outside_the_core = ["equirecursive", "variance"];
    let files = support::files_under(&repository().join("tests/cases/inference"));
    let mut judged = 0;
    for expected in
        files.iter().filter(|file| !outside_the_core.iter().any(|name| file.file_stem().unwrap() == *name))
    {
        let (source, text) = (expected.with_extension("ml"), std::fs::read_to_string(expected).unwrap());
        for algorithm in ALGORITHMS {
            let run = || explain(&["--algorithm", algorithm, source.to_str().unwrap()]);
            match expected.extension().and_then(|extension| extension.to_str()) {
                Some("err") => run().fails_with(&[&format!(".ml:{}:", text.trim()), "error: this "]),
                Some("sig") => {
                    assert!(run().success().ends_with(&format!("\n\n{text}")), "{}", source.display())
                }
                _ => continue,
            }
            judged += 1;
        }
    }
    assert!(judged >= 16 * ALGORITHMS.len());
}

#[test]
fn the_rule_decides_what_is_generalised() {
    for algorithm in ALGORITHMS {
        let under = |rule, term| last_line(&["--algorithm", algorithm, "--generalize", rule, "-e", term]);
        let term = "Fun.id ([], ref [])";
        assert_eq!(under("always", term), "- : 'a list * 'b list ref");
        assert_eq!(under("relaxed", term), "- : 'a list * '_weak1 list ref");
        assert_eq!(under("value", term), "- : '_weak1 list * '_weak2 list ref");
    }
}

#[test]
fn a_polymorphic_reference_needs_milners_rule() {
    let term = "let r = ref [] in r := [1]; not (List.hd !r)";
    assert!(explain(&["--generalize", "always", "-e", term]).success().contains("unsound"));
    assert!(!explain(&["--generalize", "always", "-e", "let f x = x in f 1"]).success().contains("unsound"));
    explain(&["-e", term]).fails_with(&["clash: bool is not int"]);
}

#[test]
fn an_ill_typed_term_shows_the_steps_up_to_the_fault() {
    for algorithm in ALGORITHMS {
        for (term, fault) in [("fun x -> x x", "occurs check fails"), ("1 + true", "clash")] {
            let outcome = explain(&["--algorithm", algorithm, "--derivation", "-e", term]);
            outcome.fails_with(&["<expression>:1:"]);
            assert!(outcome.text().lines().last().unwrap().contains(fault), "{}", outcome.text());
        }
    }
}

#[test]
fn what_is_outside_the_core_is_not_supported() {
    let doubling = format!("let f x = (x, x) in {}f", "let f x = f (f x) in ".repeat(6));
    for term in
        ["object end", "`A", "fun ~x -> x", "Printf.printf \"%d\"", "let module M = List in 1", &doubling]
    {
        for algorithm in ALGORITHMS {
            explain(&["--algorithm", algorithm, "-e", term])
                .fails_with(&["not supported", "<expression>:1:"]);
        }
    }
    explain(&["--evaluate", "value", "-e", "ref 1"]).fails_with(&["not supported", "<expression>:1:"]);
}

#[test]
fn a_deep_derivation_fits_in_100_columns() {
    let term = format!("{}(x, x, x, x, x, x, x)", "fun x -> ".repeat(40));
    let text = explain(&["--derivation", "-e", &term]).success();
    assert!(
        text.lines().filter(|line| !line.starts_with("- : ")).all(|line| line.chars().count() <= 100),
        "{text}"
    );
    assert_eq!(text.matches("ABS").count(), 40);
}

#[test]
fn latex_uses_each_premise_once() {
    let text = explain(&[
        "--derivation",
        "--format",
        "latex",
        "-e",
        "let a_b x = x in (a_b 1, 2, 3, 4, 5, 6, \"%\")",
    ])
    .success();
    let commands =
        ["\\AxiomC", "\\UnaryInfC", "\\BinaryInfC", "\\TrinaryInfC", "\\QuaternaryInfC", "\\QuinaryInfC"];
    let arities =
        text.lines().filter_map(|line| commands.iter().position(|command| line.starts_with(command)));
    assert_eq!(arities.fold(0, |trees: usize, arity| trees.checked_sub(arity).unwrap() + 1), 1);
    assert!(!text.contains("a_b") && !text.contains("\"%"), "{text}");
}

#[test]
fn both_strategies_give_a_terminating_term_its_value() {
    let cases = [
        ("let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 5", "int = 120"),
        ("List.map (fun x -> Some (-x)) ([1] @ [2])", "int option list = [Some (-1); Some (-2)]"),
        (
            "match (\"a\" ^ \"b\", 1.5 *. 2.) with (s, x) when x < 0. -> (s, 0.) | p -> p",
            "string * float = (\"ab\", 3.)",
        ),
        (
            "(false && 1 / 0 = 0, max_int + 1 = min_int, fst)",
            "bool * bool * ('_weak1 * '_weak2 -> '_weak1) = (false, true, <fun>)",
        ),
    ];
    for strategy in ["value", "name"] {
        for (term, result) in cases {
            assert_eq!(last_line(&["--evaluate", strategy, "-e", term]), format!("- : {result}"));
        }
    }
}

#[test]
fn only_evaluation_by_name_skips_what_is_not_needed() {
    let cases = [
        "(fun _ -> 1) (let rec loop x = loop x in loop 0)",
        "let rec from n = n :: from (n + 1) in match from 0 with _ :: x :: _ -> x | _ -> 0",
    ];
    for term in cases {
        assert_eq!(last_line(&["--evaluate", "name", "-e", term]), "- : int = 1");
        explain(&["--evaluate", "value", "-e", term]).fails_with(&["step limit"]);
    }
    explain(&["--evaluate", "value", "-e", "fst (1, 1 / 0)"]).fails_with(&["Division_by_zero"]);
}

#[test]
fn instances_are_listed() {
    let program = "let twice f x = f (f x)\nlet () = print_int (twice succ 1); print_float (twice sqrt 2.)";
    let text = Sandbox::new(&[("main.ml", program)]).mlcc(&["explain", "--instances", "main.ml"]).success();
    assert!(["twice", "int", "float"].iter().all(|word| text.contains(word)), "{text}");
}
