//! Drives `mlcc repl` through a pipe and through a terminal. The transcripts in `repl/` are OCaml's.

mod support;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::CommandExt;
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use support::{Sandbox, finish, repository};

/// The output and the errors of a session, in a folder with these files.
fn piped(files: &[(&str, &str)], input: &str) -> (String, String) {
    let (reader, mut writer) = std::io::pipe().unwrap();
    writer.write_all(input.as_bytes()).unwrap();
    drop(writer);
    let outcome = finish(Sandbox::new(files).command(&["repl"]).stdin(reader));
    (outcome.success(), outcome.stderr)
}

#[test]
fn transcripts_match_ocaml() {
    for name in ["values", "long_values", "exceptions"] {
        let path = repository().join("tests/repl").join(name);
        let read = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
        assert_eq!(piped(&[], &read("ml")).0, read("out"), "{name}");
    }
}

#[test]
fn an_error_leaves_weak_variables_open() {
    let input = "let cell = ref [];;\nlet x = cell := [1]; 1 + true;;\nlet = ;;\nx;;\n#nothing;;\ncell := [2.5];;\ncell";
    let (output, errors) = piped(&[], input);
    let expected = "val cell : '_weak1 list ref = {contents = []}\n- : unit = ()\n- : float list ref = {contents = [2.5]}\n";
    assert_eq!(output, expected);
    assert_eq!(errors.lines().filter(|line| line.starts_with("error")).count(), 4, "{errors}");
    assert!(
        errors.contains("unbound value `x`") && errors.contains("unknown directive `#nothing`"),
        "{errors}"
    );
}

#[test]
fn use_stops_at_the_first_failure() {
    let files =
        [("script.ml", "let a = 1\nlet b = a + \"two\"\nlet c = 3\n"), ("again.ml", "#use \"again.ml\";;")];
    let (output, errors) =
        piped(&files, "#use \"script.ml\";;\na;;\n#use \"absent.ml\";;\n#use \"again.ml\";;\n");
    assert_eq!(output, "val a : int = 1\n- : int = 1\n");
    for expected in ["script.ml:2:", "absent.ml", "nested more than"] {
        assert!(errors.contains(expected), "{errors}");
    }
}

#[test]
fn a_module_is_found_in_the_folder_and_initialised_once() {
    let files = [
        ("shapes.ml", "let () = print_endline \"loaded\"\nlet sides = 4"),
        ("broken.ml", "let n : int = raise Exit"),
    ];
    let (output, errors) = piped(&files, "Shapes.sides;;\nBroken.n;;\nBroken.n;;\nShapes.sides + 1;;\n");
    assert_eq!(output, "loaded\n- : int = 4\nException: Stdlib.Exit.\n- : int = 5\n");
    assert!(errors.contains("not initialised"), "{errors}");
}

/// A session whose controlling terminal is a pseudo-terminal.
struct Terminal {
    child: Child,
    keyboard: File,
    screen: Receiver<u8>,
}

impl Terminal {
    fn open(sandbox: &Sandbox) -> Terminal {
        let (mut master, mut slave) = (0, 0);
        // SAFETY: the descriptors are written by `openpty`, and nothing else owns them.
        let (keyboard, device) = unsafe {
            assert_eq!(
                libc::openpty(
                    &mut master,
                    &mut slave,
                    std::ptr::null_mut(),
                    std::ptr::null(),
                    std::ptr::null()
                ),
                0
            );
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        let mut command = sandbox.command(&["repl"]);
        command.env("XDG_STATE_HOME", sandbox.root()).env("TERM", "xterm");
        command.stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap()).stderr(device);
        // SAFETY: both calls may be made between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            })
        };
        let (sender, screen) = channel();
        let shown = std::io::BufReader::new(keyboard.try_clone().unwrap());
        std::thread::spawn(move || {
            shown.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
        });
        let terminal = Terminal { child: command.spawn().unwrap(), keyboard, screen };
        terminal.wait_for("# ");
        terminal
    }

    fn wait_for(&self, text: &str) {
        let mut seen = Vec::new();
        while !seen.ends_with(text.as_bytes()) {
            let byte = self.screen.recv_timeout(Duration::from_secs(120));
            seen.push(byte.unwrap_or_else(|_| panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen))));
        }
    }

    /// Types, and then waits for each of the answers.
    fn converse(&mut self, keys: &str, answers: &[&str]) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
        answers.iter().for_each(|answer| self.wait_for(answer));
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn a_terminal_has_completion_history_and_interrupts() {
    let sandbox = Sandbox::new(&[]);
    let mut terminal = Terminal::open(&sandbox);
    terminal.converse("let treasure = ref [];;\r", &["'_weak1 list ref", "# "]);
    terminal.converse("List.rev_ap\t [1] !treas\t;;\r", &["- : int list = [1]", "# "]);
    terminal.converse("print_int (6 * 7); flush stdout; while true do () done;;\r", &["42"]);
    terminal.converse("\x03", &["Interrupted.", "# "]);
    terminal.converse("print_int (7 * 7); read_line ();;\r", &["49"]);
    terminal.converse("\x03", &["Interrupted.", "# "]);
    terminal.converse("let abandoned = (\x03", &["\n", "# "]);
    terminal.converse("treasure;;\r", &["- : int list ref = {contents = []}", "# "]);
    terminal.converse("\x04", &[]);
    assert!(terminal.child.wait().unwrap().success());

    let mut terminal = Terminal::open(&sandbox);
    terminal.converse("let treasure = 5;;\r", &["val treasure", "# "]);
    terminal.converse("\x1b[A\x1b[A\r", &["- : int = 5", "# "]);
}
