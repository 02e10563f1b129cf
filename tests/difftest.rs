//! Runs `mlcc difftest`: a seeded slice of random programs, and what it does with programs that fail.

mod support;

use std::fs;
use std::os::unix::fs::PermissionsExt;

use support::{Sandbox, finish};

/// The exit code and the output. A program in the sandbox is found before any other of its name.
fn difftest(sandbox: &Sandbox, arguments: &[&str]) -> (i32, String) {
    let path = format!("{}:{}", sandbox.root().display(), std::env::var("PATH").unwrap());
    let outcome = finish(sandbox.command(&["difftest"]).args(arguments).env("PATH", path));
    (outcome.code, outcome.text() + &outcome.stderr)
}

#[test]
fn random_programs_agree() {
    let result =
        difftest(&Sandbox::new(&[]), &["--random", "20", "--batch", "10", "--seed", "1", "--timeout", "120"]);
    assert_eq!(result, (0, "20 agreed, 0 differed, 0 timed out, 0 failed everywhere\n".to_owned()));
}

#[test]
fn input_and_uncaught_exceptions_reach_every_back_end() {
    let sandbox = Sandbox::new(&[("echo.ml", "let () = failwith (read_line ())"), ("echo.in", "heard\n")]);
    assert_eq!(difftest(&sandbox, &["echo.ml"]).0, 0);
}

#[test]
fn a_difference_is_shown() {
    let sandbox =
        Sandbox::new(&[("spy.ml", r#"let () = if Sys.getenv_opt "MLCC_GC" <> None then failwith "seen""#)]);
    let (code, output) = difftest(&sandbox, &["spy.ml"]);
    assert_eq!(code, 1);
    assert!(output.contains("MLCC_GC=stress  exit 2; Fatal error: exception Failure(\"seen\")"), "{output}");
    assert!(output.ends_with("0 agreed, 1 differed, 0 timed out, 0 failed everywhere\n"), "{output}");
}

#[test]
fn neither_a_time_out_nor_a_compile_error_is_agreement() {
    let sandbox =
        Sandbox::new(&[("spin.ml", "let () = while true do () done"), ("wrong.ml", "let x = 1 + true")]);
    let (code, output) = difftest(&sandbox, &["spin.ml", "--timeout", "0.2"]);
    assert!(
        code == 1 && output.ends_with("0 agreed, 0 differed, 1 timed out, 0 failed everywhere\n"),
        "{output}"
    );
    let (code, output) = difftest(&sandbox, &["wrong.ml"]);
    assert!(
        code == 1 && output.ends_with("0 agreed, 0 differed, 0 timed out, 1 failed everywhere\n"),
        "{output}"
    );
}

#[test]
fn a_program_has_one_name_in_every_back_end() {
    let sandbox = Sandbox::new(&[("-odd.ml", "let () = print_string Sys.argv.(0)")]);
    assert_eq!(difftest(&sandbox, &["--", "-odd.ml"]).0, 0);
}

#[test]
fn endless_output_is_cut_short() {
    let flood = "let line = String.make 1_000_000 'y' let () = while true do print_string line done";
    let (code, output) = difftest(&Sandbox::new(&[("flood.ml", flood)]), &["flood.ml"]);
    assert!(code == 1 && output.contains("optimised       stopped after printing 256 MiB"), "{output}");
}

#[test]
fn an_interruption_stops_the_run_and_leaves_no_folder() {
    let program = "let () = close_out (open_out \"started\"); while true do () done";
    let (sandbox, temporary) = (Sandbox::new(&[("spin.ml", program)]), Sandbox::new(&[]));
    let mut child =
        sandbox.command(&["difftest", "spin.ml"]).env("TMPDIR", temporary.root()).spawn().unwrap();
    while !sandbox.path("started").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    let signal = format!("kill {}", child.id());
    assert_eq!(finish(support::command("sh", sandbox.root()).args(["-c", &signal])).code, 0);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_eq!(fs::read_dir(temporary.root()).unwrap().count(), 0);
}

#[test]
fn the_peer_is_given_each_file_and_library_in_order() {
    // In the place of OCaml, a script that lists the capitalised words of a file, and logs other calls.
    let logger = "#!/bin/sh\nfor last; do :; done\n\
        if [ $1 = -depend ]; then echo \"$last:\" $(grep -o '[A-Z][a-z]*' \"$last\"); exit; fi\n\
        for word; do case $word in *.ml | *.mli | *.cmxa) echo $word;; esac; done >>log\n\
        case $* in *-c\\ *) ;; *) exit 2;; esac\n";
    let sandbox = Sandbox::new(&[
        ("ocamlopt", logger),
        ("main.ml", "let () = print_string Tools.name"),
        ("tools.mli", "val name : string"),
        ("tools.ml", "let name = Str.quote Base.name"),
        ("base.ml", "let name = \"x\""),
        ("unused.ml", "let now = Unix.time"),
    ]);
    fs::set_permissions(sandbox.path("ocamlopt"), fs::Permissions::from_mode(0o755)).unwrap();
    difftest(&sandbox, &["--against", "ocamlopt", "main.ml"]);
    let log = fs::read_to_string(sandbox.path("log")).unwrap();
    assert_eq!(log, "tools.mli\nbase.ml\ntools.ml\nmain.ml\nstr.cmxa\n");
}

#[test]
fn a_failure_is_shrunk_and_saved() {
    // In the place of OCaml, a compiler that fails on whatever prints a line.
    let faulty = "#!/bin/sh\nfor last; do :; done\nif grep -q print_endline \"$last\"; then echo 'Error: planted' >&2; else echo 'Error: other' >&2; fi\nexit 2\n";
    let sandbox = Sandbox::new(&[("ocamlopt", faulty)]);
    fs::set_permissions(sandbox.path("ocamlopt"), fs::Permissions::from_mode(0o755)).unwrap();
    let (code, output) = difftest(&sandbox, &["--random", "1", "--seed", "5", "--against", "ocamlopt"]);
    assert!(code == 1 && output.contains("seed 5: differs") && output.contains("Error: planted"), "{output}");
    let saved = fs::read_to_string(sandbox.path("difftest_5.ml")).unwrap();
    assert!(saved.contains("mlcc difftest --against ocamlopt ./difftest_5.ml"), "{saved}");
    assert_eq!(saved.matches("print_endline").count(), 1, "{saved}");
}
