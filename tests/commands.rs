//! The command line: outputs, exit codes, flags, and what goes wrong around a build.

mod support;

use std::fs::{self, File};
use std::os::unix::fs::{FileTypeExt, symlink};

use support::{Sandbox, finish};

const HELLO: (&str, &str) = ("hello.ml", "let () = print_string \"hello\"\n");
const WRONG: (&str, &str) = ("wrong.ml", "let a = 1\nlet é = a + \"two\"\n");
const PARTIAL: (&str, &str) = ("partial.ml", "let f = function Some x -> x\n");

#[test]
fn build_names_the_executable_after_the_main_file_and_leaves_nothing_else() {
    let sandbox = Sandbox::new(&[("src/tool.ml", HELLO.1)]);
    sandbox.mlcc(&["build", "src/tool.ml"]).success();
    assert_eq!(sandbox.listing(), ["src/tool.ml", "tool"]);
    assert_eq!(sandbox.execute("tool").success(), "hello");
}

#[test]
fn run_and_interp_pass_arguments_input_and_the_exit_code_through() {
    let echo = "let () = print_string (String.concat \",\" (read_line () :: List.tl (Array.to_list Sys.argv))); exit 7";
    let sandbox = Sandbox::new(&[("echo.ml", echo), ("input", "line\n"), ("tmp/kept", "")]);
    for subcommand in ["run", "interp"] {
        let mut command = sandbox.command(&[subcommand, "echo.ml", "--", "-o", "two words"]);
        let outcome = finish(
            command.stdin(File::open(sandbox.path("input")).unwrap()).env("TMPDIR", sandbox.path("tmp")),
        );
        assert_eq!((outcome.code, outcome.text().as_str()), (7, "line,-o,two words"), "{}", outcome.stderr);
        assert_eq!(sandbox.listing(), ["echo.ml", "input", "tmp/kept"]);
    }
}

#[test]
fn builds_are_reproducible() {
    let sandbox = Sandbox::new(&[("a.ml", include_str!("../examples/word_count.ml"))]);
    for output in ["one", "two"] {
        sandbox.mlcc(&["build", "a.ml", "-o", output]).success();
    }
    assert!(sandbox.read("one") == sandbox.read("two"));
}

#[test]
fn a_compile_error_shows_its_place_and_keeps_the_earlier_executable() {
    let sandbox = Sandbox::new(&[WRONG, ("wrong", "earlier")]);
    for subcommand in ["build", "run", "interp", "check", "infer"] {
        let outcome = sandbox.mlcc(&[subcommand, "wrong.ml"]);
        outcome.fails_with(&["wrong.ml:2:13", "let é = a + \"two\"", "^^^^^"]);
        assert!(outcome.stdout.is_empty() && !outcome.stderr.contains('\x1B'));
    }
    assert_eq!(sandbox.read("wrong"), b"earlier");
}

#[test]
fn errors_can_be_one_line_or_json() {
    let sandbox = Sandbox::new(&[WRONG]);
    let short = sandbox.mlcc(&["check", "--error-format", "short", "wrong.ml"]).stderr;
    assert!(short.starts_with("wrong.ml:2:13: error: ") && short.lines().count() == 1, "{short}");
    let json = sandbox.mlcc(&["check", "--error-format", "json", "wrong.ml"]).stderr;
    let record: serde_json::Value = serde_json::from_str(&json).unwrap();
    let fields = ["severity", "file", "line", "column", "end_line", "end_column"]
        .map(|field| record[field].to_string());
    assert_eq!(fields.join(" "), r#""error" "wrong.ml" 2 13 2 18"#);
}

#[test]
fn warnings_do_not_fail_a_build_and_can_be_silenced() {
    let sandbox = Sandbox::new(&[PARTIAL]);
    let warned = sandbox.mlcc(&["check", "partial.ml"]);
    assert!(warned.code == 0 && warned.stderr.starts_with("warning[8]"), "{warned:?}");
    for list in ["-8", "-a", "+a-8-70"] {
        assert_eq!(sandbox.mlcc(&["check", "-w", list, "partial.ml"]).stderr, "");
    }
    assert_eq!(sandbox.mlcc(&["check", "-w", "?", "partial.ml"]).code, 2);
}

#[test]
fn a_missing_file_folder_or_linker_is_named() {
    let sandbox = Sandbox::new(&[HELLO]);
    sandbox.mlcc(&["build", "absent.ml"]).fails_with(&["`absent.ml`", "no such file"]);
    sandbox.mlcc(&["build", "hello.ml", "stub.c"]).fails_with(&["`stub.c`"]);
    sandbox.mlcc(&["check", "hello.ml", "-I", "nowhere"]).fails_with(&["`nowhere`"]);
    sandbox
        .mlcc(&["build", "hello.ml", "-o", "nowhere/hello"])
        .fails_with(&["nowhere/hello", "no such file"]);
    sandbox
        .mlcc(&["build", "hello.ml", "--emit", "obj", "-o", "nowhere/hello.o"])
        .fails_with(&["nowhere/hello.o"]);
    finish(sandbox.command(&["build", "hello.ml"]).env_remove("CC").env("PATH", sandbox.root()))
        .fails_with(&["`cc`"]);
    finish(sandbox.command(&["build", "hello.ml"]).env("CC", "no-such-cc")).fails_with(&["no-such-cc"]);
    assert_eq!(sandbox.listing(), ["hello.ml"]);
}

#[test]
fn the_output_never_replaces_a_source() {
    let sandbox =
        Sandbox::new(&[("main.ml", "let () = Hello.(())"), HELLO, ("script", HELLO.1), ("folder/file", "")]);
    symlink("hello.ml", sandbox.path("link")).unwrap();
    fs::hard_link(sandbox.path("hello.ml"), sandbox.path("twin")).unwrap();
    for output in ["main.ml", "./folder/../hello.ml", "link", "twin", "new.ml"] {
        sandbox.mlcc(&["build", "main.ml", "-o", output]).fails_with(&[output, "overwrite a source"]);
        sandbox
            .mlcc(&["build", "main.ml", "--emit", "typed", "-o", output])
            .fails_with(&["overwrite a source"]);
    }
    sandbox.mlcc(&["build", "script"]).fails_with(&["overwrite a source"]);
    sandbox.mlcc(&["build", "main.ml", "-o", "folder"]).fails_with(&["is a folder"]);
    assert_eq!([sandbox.read("hello.ml"), sandbox.read("script")], [HELLO.1.as_bytes(); 2]);
}

#[test]
fn an_output_that_is_a_pipe_is_written_to_and_not_replaced() {
    let sandbox = Sandbox::new(&[HELLO]);
    finish(support::command("mkfifo", sandbox.root()).arg("pipe")).success();
    let pipe = sandbox.path("pipe");
    let reader = std::thread::spawn(|| fs::read(pipe).unwrap());
    sandbox.mlcc(&["build", "hello.ml", "-o", "pipe"]).success();
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
    assert!(reader.join().unwrap().starts_with(b"\x7FELF"));
}

#[test]
fn emit_stops_at_each_stage() {
    let source = "let rec halve x = if x < 1. then x else halve (x /. 2.)\nlet () = print_float (halve (float (Array.length Sys.argv)))";
    let sandbox = Sandbox::new(&[("a.ml", source)]);
    let emit = |stage| sandbox.mlcc(&["build", "a.ml", "-O0", "--emit", stage]).success();
    assert!(
        emit("typed").contains("pattern halve : float -> float") && emit("typed").contains("  2.0 : float")
    );
    assert!(emit("mono").contains("halve") && emit("opt").contains("halve"));
    assert!(emit("clif").contains("fdiv"));
    assert_eq!(sandbox.listing(), ["a.ml"]);
    emit("obj");
    assert!(sandbox.read("a.o").starts_with(b"\x7FELF"));
}

#[test]
fn passes_can_be_timed_dumped_and_disabled() {
    let sandbox = Sandbox::new(&[HELLO]);
    let timings = sandbox.mlcc(&["build", "hello.ml", "--timings"]).stderr;
    let phases: Vec<_> =
        timings.lines().filter_map(|line| line.split(' ').next()).filter(|name| !name.is_empty()).collect();
    assert_eq!(phases, ["check", "mono", "opt", "codegen", "link", "total"]);
    let (pass, _) = mlcc_opt::PASSES[0];
    assert!(timings.contains(&format!("  {pass} ")), "{timings}");
    assert!(sandbox.mlcc(&["build", "hello.ml", "--dump", pass]).stderr.contains("hello"));
    let without = sandbox.mlcc(&["run", "hello.ml", "--timings", "--disable", pass]);
    assert!(without.success() == "hello" && !without.stderr.contains(&format!("  {pass} ")));
    assert_eq!(sandbox.mlcc(&["build", "hello.ml", "--disable", "no-such-pass"]).code, 2);
}

#[test]
fn a_full_disk_is_an_error_for_text_output() {
    let sandbox = Sandbox::new(&[PARTIAL]);
    let outcome = sandbox
        .command(&["infer", "partial.ml"])
        .stdout(File::options().write(true).open("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(outcome.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&outcome.stderr).contains("no space left"));
}

#[test]
fn a_generator_that_is_not_installed_is_named() {
    let sandbox =
        Sandbox::new(&[("main.ml", "let _ = Lexer.token"), ("lexer.mll", "rule token = parse eof { () }")]);
    finish(sandbox.command(&["check", "main.ml"]).env("PATH", sandbox.root()))
        .fails_with(&["`ocamllex`", "lexer.mll"]);
}

#[test]
fn a_flood_of_warnings_is_cut_short_and_hides_no_error() {
    let sandbox = Sandbox::new(&[("a.ml", &(PARTIAL.1.repeat(150) + "let _ = missing"))]);
    let outcome = sandbox.mlcc(&["check", "a.ml"]);
    outcome.fails_with(&["first 100 of 150 warnings", "`missing`"]);
    assert_eq!(outcome.stderr.matches("warning[8]").count(), 100);
}
