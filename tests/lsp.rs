//! Drives `mlcc lsp` over standard input and output, as an editor does.

mod support;

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};
use support::Sandbox;

/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(300);

struct Editor {
    sandbox: Sandbox,
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    /// Notifications that came while an answer was awaited.
    unread: Vec<Value>,
    counter: i64,
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ")?.parse().ok()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({ "start": { "line": start.0, "character": start.1 }, "end": { "line": end.0, "character": end.1 } })
}

impl Editor {
    fn connect(files: &[(&str, &str)]) -> Editor {
        let sandbox = Sandbox::new(files);
        let mut command = sandbox.command(&["lsp"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut pipe) = (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut pipe)).try_for_each(|m| sender.send(m))
        });
        Editor { sandbox, server, input, output, unread: Vec::new(), counter: 0 }
    }

    /// An initialised server, with `main.ml` open. That text is only in the editor.
    fn editing(main: &str, files: &[(&str, &str)]) -> Editor {
        let mut editor = Editor::connect(files);
        assert_eq!(
            editor.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.notify("initialized", json!({}));
        editor.open("main.ml", main);
        editor
    }

    fn uri(&self, name: &str) -> String {
        let path = self.sandbox.root().canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace(' ', "%20")
    }

    fn send(&mut self, body: &str) {
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn receive(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&wanted) {
                return self.unread.remove(index);
            }
            self.unread.push(self.output.recv_timeout(PATIENCE).expect("a message from the server"));
        }
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        let id = self.counter;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string());
        self.receive(|message| message["id"] == id)
    }

    fn open(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "languageId": "ocaml", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, version: i32, change: Value) {
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// The next diagnostics published for a file.
    fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        self.receive(|message| message["params"]["uri"] == uri)["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    fn ask(&mut self, method: &str, name: &str, (line, character): (u32, u32)) -> Value {
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": { "line": line, "character": character } });
        self.request(&format!("textDocument/{method}"), params)["result"].clone()
    }

    fn hover(&mut self, position: (u32, u32)) -> String {
        let hover = self.ask("hover", "main.ml", position);
        let text = hover["contents"]["value"].as_str().unwrap_or("nothing");
        text.trim_start_matches("```ocaml\n").trim_end_matches("\n```").to_owned()
    }

    fn completions(&mut self, position: (u32, u32)) -> Vec<String> {
        let items = self.ask("completion", "main.ml", position);
        items.as_array().unwrap().iter().map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().and_then(|()| self.server.wait()).unwrap();
    }
}

#[test]
fn diagnostics_follow_edits() {
    let mut editor = Editor::editing("let a = 1 + \"one\"\nlet f = function 0 -> 1\n", &[]);
    let found = editor.diagnostics("main.ml");
    assert_eq!((&found[0]["severity"], &found[0]["range"]), (&json!(1), &range((0, 12), (0, 17))));
    assert_eq!((&found[1]["severity"], &found[1]["code"], found.len()), (&json!(2), &json!(8), 2));
    editor.change("main.ml", 2, json!({ "range": range((0, 12), (1, 23)), "text": "2" }));
    assert_eq!(editor.diagnostics("main.ml"), [] as [Value; 0]);
}

#[test]
fn positions_count_utf16_units() {
    let mut editor = Editor::editing("let s = \"é😀\" let n = s + 1\r\nlet t = (\"😀\", s)\r\n", &[]);
    assert_eq!(editor.diagnostics("main.ml")[0]["range"], range((0, 22), (0, 23)));
    assert_eq!(editor.hover((1, 15)), "s : string");
    editor.change("main.ml", 2, json!({ "range": range((0, 22), (0, 23)), "text": "String.length s" }));
    assert_eq!(editor.diagnostics("main.ml"), [] as [Value; 0]);
}

#[test]
fn hover_gives_types_and_declarations() {
    let text = "type shape = Dot | Box of float\nlet area (s : shape) = match s with Dot -> 0. | Box w -> w *. w\n\
                let all = List.map area [Dot]\nmodule M = struct let n = 1 end\nlet k = M.n\n";
    let mut editor = Editor::editing(text, &[]);
    assert_eq!(editor.hover((1, 5)), "area : shape -> float");
    assert_eq!(editor.hover((1, 15)), "type shape = Dot | Box of float");
    assert_eq!(editor.hover((1, 57)), "w : float");
    assert_eq!(editor.hover((2, 16)), "map : (shape -> float) -> shape list -> float list");
    assert_eq!(editor.hover((2, 24)), "shape list");
    assert_eq!(editor.hover((4, 8)), "module M : sig val n : int end");
    assert_eq!(editor.hover((0, 6)), "type shape = Dot | Box of float");
    assert_eq!(editor.hover((40, 0)), "nothing");
}

#[test]
fn a_file_with_errors_is_still_understood() {
    let text =
        "let first = 1.5\nlet broken = (1 +\ntype t = missing\nlet wrong = first + 1\nlet last = [first]\n";
    let mut editor = Editor::editing(text, &[]);
    let lines: Vec<_> =
        editor.diagnostics("main.ml").iter().map(|found| found["range"]["start"]["line"].clone()).collect();
    assert_eq!(lines, [2, 2, 3]);
    assert_eq!(editor.hover((4, 5)), "last : float list");
}

#[test]
fn definitions_are_found_across_files() {
    let library = "type colour = Red | Green\ntype r = { size : int }\nlet twice x = 2 * x\n";
    let text = "let n = Lib.twice 2\nlet c = Lib.Green\nlet f r = r.Lib.size + n\nlet l = List.length []\n";
    let mut editor = Editor::editing(text, &[("lib.ml", library)]);
    let mut expect = |position, name: &str, wanted| {
        assert_eq!(
            editor.ask("definition", "main.ml", position),
            json!({ "uri": editor.uri(name), "range": wanted })
        );
    };
    expect((0, 13), "lib.ml", range((2, 4), (2, 9)));
    expect((0, 9), "lib.ml", range((0, 0), (0, 0)));
    expect((1, 13), "lib.ml", range((0, 20), (0, 25)));
    expect((2, 17), "lib.ml", range((1, 11), (1, 15)));
    expect((2, 23), "main.ml", range((0, 4), (0, 5)));
    expect((2, 10), "main.ml", range((2, 6), (2, 7)));
    let found = editor.ask("definition", "main.ml", (3, 14));
    let source =
        std::fs::read_to_string(found["uri"].as_str().unwrap().strip_prefix("file://").unwrap()).unwrap();
    let line = source.lines().nth(found["range"]["start"]["line"].as_u64().unwrap() as usize).unwrap();
    assert!(line.starts_with("val length"), "{line}");
}

#[test]
fn unsaved_buffers_replace_files() {
    let mut editor = Editor::editing("let n = Lib.size + 1\n", &[("lib.ml", "let size = 1\n")]);
    assert_eq!(editor.diagnostics("main.ml"), [] as [Value; 0]);
    editor.open("lib.ml", "let size = \"big\"\n");
    assert_eq!(editor.diagnostics("main.ml")[0]["range"], range((0, 8), (0, 16)));
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": editor.uri("lib.ml") } }));
    assert_eq!(editor.diagnostics("main.ml"), [] as [Value; 0]);
}

#[test]
fn an_error_in_another_file_is_named() {
    let mut editor = Editor::editing("let n = Lib.size\n", &[("lib.ml", "\nlet size = 1 + true\n")]);
    let found = editor.diagnostics("main.ml");
    assert!(found[0]["message"].as_str().unwrap().contains("lib.ml:2: "), "{found:?}");
}

#[test]
fn interfaces_and_dune_libraries_are_used() {
    let files = [
        ("dune-project", "(lang dune 3.0)"),
        ("dune", "(executable (name main) (libraries shapes))"),
        ("main.ml", ""),
        ("my lib/dune", "(library (name shapes))"),
        ("my lib/box.ml", "let side = 1\nlet hidden = 2\n"),
        ("my lib/box.mli", "val side : int\n"),
    ];
    let mut editor = Editor::editing("let n = Shapes.Box.side\n", &files);
    assert_eq!(editor.diagnostics("main.ml"), [] as [Value; 0]);
    assert_eq!(editor.ask("definition", "main.ml", (0, 20))["uri"], editor.uri("my lib/box.mli"));
    editor.open("my lib/box.mli", "val side : int\nval other : missing\n");
    assert_eq!(editor.diagnostics("my lib/box.mli")[0]["range"], range((1, 12), (1, 19)));
}

#[test]
fn completion_knows_scopes_and_modules() {
    let text = "type r = { width : int }\nlet total = 1\nlet f top = let tot = 2 in to\nlet later = List.\n";
    let mut editor = Editor::editing(text, &[]);
    assert_eq!(editor.completions((2, 29)), ["top", "tot", "total"]);
    let in_list = editor.completions((3, 17));
    assert!(in_list.contains(&"fold_left".to_owned()) && !in_list.contains(&"total".to_owned()));
    editor.change("main.ml", 2, json!({ "range": range((3, 12), (3, 17)), "text": "fun x -> x.wi" }));
    assert_eq!(editor.completions((3, 25)), ["width"]);
    editor.change("main.ml", 3, json!({ "text": "let _ = Hasht" }));
    assert_eq!(editor.completions((0, 13)), ["Hashtbl"]);
}

#[test]
fn symbols_are_nested() {
    let text = "type t = A | B\nmodule M = struct let f x = x exception E end\nlet a, b = (1, 2)\nlet broken = (\nlet c = 2\n";
    let mut editor = Editor::editing(text, &[]);
    fn outline(symbols: &Value) -> String {
        let one = |symbol: &Value| {
            format!("{}({})", symbol["name"].as_str().unwrap(), outline(&symbol["children"]))
        };
        symbols.as_array().into_iter().flatten().map(one).collect()
    }
    assert_eq!(
        outline(&editor.ask("documentSymbol", "main.ml", (0, 0))),
        "t(A()B())M(f()E())a()b()broken()c()"
    );
}

#[test]
fn hints_show_what_is_not_annotated() {
    let mut editor = Editor::editing("let pair x y (z : int) = let p = (y, x) in p\nlet n : int = 1\n", &[]);
    let params = json!({ "textDocument": { "uri": editor.uri("main.ml") }, "range": range((0, 0), (2, 0)) });
    let hints = editor.request("textDocument/inlayHint", params)["result"].clone();
    let show = |hint: &Value| format!("{}{}", hint["position"]["character"], hint["label"].as_str().unwrap());
    assert_eq!(
        hints.as_array().unwrap().iter().map(show).collect::<Vec<_>>(),
        ["10: 'a", "12: 'b", "30: 'b * 'a"]
    );
}

#[test]
fn malformed_messages_are_survived() {
    let mut editor = Editor::editing("let n = 1\n", &[]);
    editor.send("{ not json");
    assert_eq!(editor.receive(|message| message.get("error").is_some())["error"]["code"], -32700);
    assert_eq!(editor.request("textDocument/hover", json!({ "position": 3 }))["error"]["code"], -32602);
    assert_eq!(editor.request("no/such", json!({}))["error"]["code"], -32601);
    editor.notify("textDocument/didChange", json!([]));
    editor.change("main.ml", 2, json!({ "range": range((9, 9), (0, 0)), "text": "" }));
    assert_eq!(editor.ask("hover", "unopened.ml", (0, 0)), Value::Null);
    assert_eq!(editor.hover((0, 4)), "n : int");
}

#[test]
fn the_life_cycle_is_enforced() {
    let mut editor = Editor::connect(&[]);
    assert_eq!(editor.request("shutdown", Value::Null)["error"]["code"], -32002);
    editor.request("initialize", json!({ "capabilities": {} }));
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait().unwrap().code(), Some(0));
}
