//! How long the language server takes to answer an edit, beside `ocamlc -i` on the same file.

use std::io::BufReader;
use std::process::Stdio;
use std::time::Instant;

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::building::copies;
use crate::process::{command, measure};
use crate::{Bench, Result, peer};

pub fn run(bench: &Bench) -> Result<()> {
    println!("\n## An edit to 2,000 lines, beside {}: medians of {} alternating runs\n", peer()?, bench.runs);
    let source = copies(bench, 2_000)?;
    let folder = bench.folder(&source)?;
    let uri = format!("file://{}/main.ml", folder.display());
    let mut server = bench.mlcc(&folder, &["lsp"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) =
        server.stdin.take().zip(server.stdout.take()).ok_or("the server has no pipes")?;
    let mut output = BufReader::new(output);
    let notify = |method: &str, params: Value| Message::from(Notification::new(method.to_owned(), params));
    let mut await_diagnostics = |wanted: &str| -> Result<()> {
        loop {
            match Message::read(&mut output)?.ok_or("the server has ended")? {
                Message::Notification(note) if note.params["diagnostics"].to_string().contains(wanted) => {
                    return Ok(());
                }
                _ => {}
            }
        }
    };
    Message::from(Request::new(1.into(), "initialize".to_owned(), json!({ "capabilities": {} })))
        .write(&mut input)?;
    notify("initialized", json!({})).write(&mut input)?;
    // Each version ends with its own unbound name, which shows that the whole of it was checked.
    let text = |version: usize| format!("{source}let () = missing_{version}\n");
    let document = json!({ "uri": uri, "languageId": "ocaml", "version": 0, "text": text(0) });
    notify("textDocument/didOpen", json!({ "textDocument": document })).write(&mut input)?;
    await_diagnostics("missing_0")?;
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for version in 1..=bench.runs {
        let change = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "text": text(version) }] });
        let started = Instant::now();
        notify("textDocument/didChange", change).write(&mut input)?;
        await_diagnostics(&format!("missing_{version}"))?;
        ours.push(started.elapsed().as_secs_f64());
        theirs.push(measure(&mut command("ocamlc", &folder, &["-i", "-w", "-a", "main.ml"]))?.seconds);
    }
    server.kill()?;
    server.wait()?;
    let [ours, theirs] =
        [ours, theirs].map(|mut times| *times.select_nth_unstable_by(bench.runs / 2, f64::total_cmp).1);
    println!(
        "| mlcc lsp | ocamlc -i | Ratio |\n|--:|--:|--:|\n| {ours:.3} s | {theirs:.3} s | {:.2}× |",
        ours / theirs
    );
    Ok(())
}
