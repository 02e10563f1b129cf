//! Drives what lies around generated code: the debugger, backtraces, C, linking, processors and limits.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::TempDir;

/// A folder in which programs are built and run.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, text)| fs::write(folder.0.path().join(name), text).unwrap());
        folder
    }

    fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).env_remove("OCAMLRUNPARAM").env_remove("MLCC_GC");
        command
    }

    fn mlcc(&self, options: &[&str]) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_mlcc"));
        command.args(["build", "prog.ml", "-o", "prog"]).args(options);
        command
    }

    /// Builds `prog.ml`, and gives the executable's bytes.
    fn build(&self, options: &[&str]) -> Vec<u8> {
        succeeds(&mut self.mlcc(options));
        fs::read(self.0.path().join("prog")).unwrap()
    }

    fn shell(&self, script: &str) -> Command {
        let mut command = self.command("sh");
        command.args(["-c", script]);
        command
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn succeeds(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{command:?}: {status}\n{}", text(&stderr));
    text(&stdout)
}

/// Gives standard error.
fn fails(command: &mut Command, code: i32) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    assert_eq!(status.code(), Some(code), "{command:?}\n{}", text(&stderr));
    text(&stderr)
}

fn assert_in_order(text: &str, parts: &[&str]) {
    parts.iter().fold(text, |rest, part| match rest.split_once(part) {
        Some((_, after)) => after,
        None => panic!("`{part}` is missing or out of order in:\n{text}"),
    });
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

const CALLS: &str = "\
let[@inline never] inner n =
  print_endline \"inner\";
  if n > 2 then raise Not_found;
  n + 1
let[@inline never] outer n =
  let m = inner n in
  m * 2
let () = print_int (outer (Array.length Sys.argv))
";

#[test]
#[ignore = "needs gdb; .ci/run runs it"]
fn gdb_breaks_shows_frames_and_steps() {
    let folder = Folder::with(&[("prog.ml", CALLS)]);
    folder.build(&["-g"]);
    let session =
        succeeds(&mut folder.shell("gdb -nx -batch -ex 'break prog.ml:2' -ex run -ex bt -ex next ./prog"));
    let parts =
        ["Breakpoint 1,", "#0", "inner", "prog.ml:2", "#1", "outer", "prog.ml:6", "#2", "prog.ml:8", "\n3\t"];
    assert_in_order(&session, &parts);
}

#[test]
fn an_uncaught_exception_has_a_backtrace_on_request() {
    let folder = Folder::with(&[("prog.ml", CALLS)]);
    folder.build(&["-g"]);
    assert_eq!(fails(&mut folder.shell("./prog a b"), 2), "Fatal error: exception Not_found\n");
    let report = fails(&mut folder.shell("OCAMLRUNPARAM=b ./prog a b"), 2);
    let parts =
        ["Not_found\nRaised at", "inner", "\"prog.ml\", line 3", "Called from", "outer", "line 6", "line 8"];
    assert_in_order(&report, &parts);
}

#[test]
fn a_handler_can_read_the_backtrace() {
    let program = "\
let[@inline never] fail () = if Sys.opaque_identity true then raise Exit
let[@inline never] guard () = try fail () with Not_found -> ()
let () =
  Printexc.record_backtrace true;
  try guard () with Exit -> print_string (Printexc.get_backtrace ())
";
    let folder = Folder::with(&[("prog.ml", program)]);
    folder.build(&["-g"]);
    assert_in_order(&succeeds(&mut folder.shell("./prog")), &["Raised at", "line 1", "line 2", "line 5"]);
}

#[test]
fn symbols_are_readable_without_debugging_tables() {
    let executable = Folder::with(&[("prog.ml", CALLS)]).build(&[]);
    assert!(contains(&executable, b"Prog.outer"));
    assert!(!contains(&executable, b".debug_line"));
}

const USES_C: &str = "\
external scale : (float [@unboxed]) -> (int [@untagged]) -> (float [@unboxed]) = \"unused\" \"scale\" [@@noalloc]
external twice : (int64 [@unboxed]) -> (int64 [@unboxed]) = \"unused\" \"twice\" [@@noalloc]
let () = Printf.printf \"%g %Ld\" (scale 1.5 (-3)) (twice 0x2000_0000_0000_0001L)
";
const C_FILE: &str =
    "double scale(double x, long n) { return x * n; }\nlong twice(long n) { return 2 * n; }\n";

#[test]
fn c_comes_as_a_source_an_object_or_a_library() {
    let folder = Folder::with(&[("prog.ml", USES_C), ("stubs.c", C_FILE)]);
    succeeds(&mut folder.shell("cc -c stubs.c && mkdir lib && ar rc lib/libstubs.a stubs.o"));
    for options in [&["stubs.c"][..], &["stubs.o"], &["lib/libstubs.a"], &["-L", "lib", "-l", "stubs"]] {
        folder.build(options);
        assert_eq!(
            succeeds(&mut folder.shell("./prog && rm prog")),
            "-4.5 4611686018427387906",
            "{options:?}"
        );
    }
    assert_in_order(&fails(&mut folder.mlcc(&[]), 1), &["could not link", "scale"]);
}

#[test]
fn the_c_compiler_is_the_one_in_cc() {
    let folder = Folder::with(&[("prog.ml", USES_C), ("stubs.c", &C_FILE.replace("2 * n", "FACTOR * n"))]);
    succeeds(folder.mlcc(&["stubs.c"]).env("CC", "cc -DFACTOR=0"));
    assert_in_order(
        &fails(folder.mlcc(&["stubs.c"]).env("CC", "./absent-cc"), 1),
        &["cannot run `./absent-cc`"],
    );
    assert_eq!(succeeds(&mut folder.shell("./prog")), "-4.5 0");
}

#[test]
fn a_static_executable_names_no_shared_library() {
    let folder = Folder::with(&[("prog.ml", "let () = print_float (exp (float (Array.length Sys.argv)))")]);
    assert!(contains(&folder.build(&[]), b"libm.so.6"));
    assert!(!contains(&folder.build(&["--static"]), b"libm.so.6"));
    assert_eq!(succeeds(&mut folder.shell("./prog")), "2.71828182846");
}

#[test]
fn a_program_checks_the_processor_that_it_was_built_for() {
    let program = "let () = print_float (floor (Sys.opaque_identity (-2.5)))";
    let folder = Folder::with(&[("prog.ml", program)]);
    folder.build(&["--target-cpu", "x86-64"]);
    assert_eq!(succeeds(&mut folder.shell("./prog")), "-3.");

    // The executable is made to ask for one more feature, by a bit that is reserved and so never set.
    let mut executable = folder.build(&["--target-cpu", "x86-64-v2"]);
    assert_eq!(succeeds(&mut folder.shell("./prog")), "-3.");
    let features: Vec<u8> = [0x0098_0201u64, 0, 0].into_iter().flat_map(u64::to_le_bytes).collect();
    let at = executable.windows(features.len()).position(|window| window == features).unwrap();
    executable[at + 2] |= 1;
    fs::write(folder.0.path().join("patched"), executable).unwrap();
    let complaint = fails(&mut folder.shell("cat patched > prog && ./prog"), 2);
    assert_in_order(&complaint, &["processor lacks", "--target-cpu"]);
}

#[test]
fn builds_are_reproducible() {
    let folder = Folder::with(&[("prog.ml", "let () = List.iter (Printf.printf \"%g\\n\") [ 1.; 2. ]")]);
    let parallel = folder.build(&[]);
    succeeds(folder.mlcc(&[]).env("RAYON_NUM_THREADS", "1"));
    assert!(parallel == fs::read(folder.0.path().join("prog")).unwrap());
}

#[test]
fn limits_on_memory_end_in_an_exception_or_a_message() {
    let program = "\
let rec dive n = if Hashtbl.hash (Obj.repr (string_of_float (float n))) < 0 then 0 else 1 + dive (n + 1)
let rec hoard kept = hoard (Sys.opaque_identity (Array.make 100 0 :: kept))
let () =
  (try ignore (Sys.opaque_identity (Array.make 100_000_000 0)) with Out_of_memory -> prerr_endline \"array\");
  for _ = 1 to 2 do try print_int (dive 0) with Stack_overflow -> prerr_endline \"stack\" done;
  hoard []
";
    let folder = Folder::with(&[("prog.ml", program)]);
    folder.build(&[]);
    let report = fails(&mut folder.shell("ulimit -v 60000 && ./prog"), 2);
    assert_eq!(report, "array\nstack\nstack\nFatal error: out of memory\n");
}

#[test]
fn a_stack_overflow_leaves_no_dangling_pointer() {
    let folder = Folder::with(&[("prog.ml", include_str!("native/overflow_after_store.ml"))]);
    folder.build(&[]);
    assert_eq!(succeeds(&mut folder.shell("ulimit -v 400000 && ./prog")), "true\n".repeat(6));
}

#[test]
fn a_traced_raise_at_the_end_of_the_stack_reaches_its_handler() {
    let folder = Folder::with(&[("prog.ml", include_str!("native/raise_at_stack_end.ml"))]);
    folder.build(&["-g"]);
    assert_eq!(succeeds(&mut folder.shell("ulimit -v 100000 && ./prog")), "true\n");
}

#[test]
fn an_enormous_array_is_an_exception() {
    let program = "\
let attempt n = try ignore (Sys.opaque_identity (Array.make n 0.)) with e -> print_endline (Printexc.to_string e)
let () = List.iter attempt [ max_int; Sys.max_array_length; 1 lsl 40; -1 ]
";
    let folder = Folder::with(&[("prog.ml", program)]);
    folder.build(&[]);
    let refused = "Invalid_argument(\"Array.make\")\n";
    assert_eq!(
        succeeds(&mut folder.shell("./prog")),
        format!("{refused}Out of memory\nOut of memory\n{refused}")
    );
}

#[test]
fn at_exit_the_newest_channel_is_flushed_first() {
    let folder = Folder::with(&[("prog.ml", "let () = print_string \"out\"; prerr_string \"err \"")]);
    folder.build(&[]);
    assert_eq!(succeeds(&mut folder.shell("./prog 2>&1")), "err out");
}

#[test]
fn output_is_never_lost_silently() {
    let program = "\
let () = if Sys.argv.(1) = \"ignoring\" then Sys.set_signal Sys.sigpipe Sys.Signal_ignore
let () = for i = 1 to int_of_string Sys.argv.(2) do print_int i; print_char '\\n' done
";
    let folder = Folder::with(&[("prog.ml", program)]);
    folder.build(&[]);
    // The disk is found full while the program runs, or only as it exits.
    for lines in ["1000000", "1"] {
        let report = fails(&mut folder.shell(&format!("./prog plain {lines} >/dev/full")), 2);
        assert!(report.contains("Sys_error(\"No space left on device\")"), "{report}");
    }
    let piped = |how| {
        let script = format!("(./prog {how} 1000000 2>report; echo $? >code) | head -n 1; cat code report");
        succeeds(&mut folder.shell(&script))
    };
    assert_eq!(piped("plain"), format!("1\n{}\n", 128 + libc::SIGPIPE));
    assert_eq!(piped("ignoring"), "1\n2\nFatal error: exception Sys_error(\"Broken pipe\")\n");
}

#[test]
fn stress_collects_both_generations_often() {
    let program = "\
let l = List.init 20_000 string_of_int
let { Gc.minor_collections; major_collections; _ } = Gc.quick_stat ()
let () = Printf.printf \"%s %b %b\" (List.nth l 12345) (minor_collections > 500) (major_collections > 5)
";
    let folder = Folder::with(&[("prog.ml", program)]);
    folder.build(&[]);
    assert_eq!(succeeds(&mut folder.shell("./prog")), "12345 false false");
    assert_eq!(succeeds(&mut folder.shell("MLCC_GC=stress ./prog")), "12345 true true");
}
