//! `mlcc lsp`: a language server on standard input and output.
//!
//! A change to any document drops every analysis. A request makes the one that it needs, and the
//! diagnostics of the others are sent when no message is waiting, so fast typing is checked once.

mod analysis;
mod completion;
mod hints;
mod navigation;
mod nodes;
mod symbols;
mod text;
mod workspace;

use std::io::{self, ErrorKind};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::sync::mpsc::{self, Receiver};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notify, Notification as _};
use lsp_types::request::{self, Request as _};
use serde_json::{Value, json};

use self::workspace::Workspace;
use crate::options::Language;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    language: Language,
    /// Accepted for the editors that pass it; the server always uses standard input and output
    #[arg(long)]
    stdio: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Running,
    ShutDown,
}

type Answer = Result<Value, (ErrorCode, String)>;

struct Server {
    stage: Stage,
    workspace: Workspace,
}

pub fn run(args: &Args) -> ExitCode {
    let mut server = Server { stage: Stage::Starting, workspace: Workspace::new(args.language.clone()) };
    match server.serve(&read_messages()) {
        Ok(()) if server.stage == Stage::ShutDown => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

/// Reads until the input ends. What is not a message comes as an error, and reading goes on.
fn read_messages() -> Receiver<io::Result<Message>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = Message::read(&mut input).transpose() {
            let is_fatal = message.as_ref().is_err_and(|error| error.kind() != ErrorKind::InvalidData);
            if is_fatal || sender.send(message).is_err() {
                break;
            }
        }
    });
    receiver
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    message.into().write(&mut io::stdout().lock())
}

/// A message that could not be read has no id to answer with.
fn send_parse_error(error: &io::Error) -> io::Result<()> {
    use io::Write;
    let fault = json!({ "code": ErrorCode::ParseError as i32, "message": error.to_string() });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": fault }).to_string();
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}

fn capabilities() -> Value {
    json!({
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "documentSymbolProvider": true,
            "inlayHintProvider": true,
        },
        "serverInfo": { "name": "mlcc", "version": env!("CARGO_PKG_VERSION") },
    })
}

fn handle<R: request::Request>(params: Value, handler: impl FnOnce(R::Params) -> R::Result) -> Answer {
    let params =
        serde_json::from_value(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))?;
    serde_json::to_value(handler(params)).map_err(|error| (ErrorCode::InternalError, error.to_string()))
}

/// A notification cannot be answered, so a malformed one is ignored.
fn observe<N: notify::Notification>(params: Value, handler: impl FnOnce(N::Params)) {
    if let Ok(params) = serde_json::from_value(params) {
        handler(params);
    }
}

impl Server {
    fn serve(&mut self, messages: &Receiver<io::Result<Message>>) -> io::Result<()> {
        loop {
            let message = match messages.try_recv() {
                Ok(message) => message,
                Err(_) if self.publish_next()? => continue,
                Err(_) => match messages.recv() {
                    Ok(message) => message,
                    Err(_) => return Ok(()),
                },
            };
            match message {
                Ok(Message::Request(Request { id, method, params })) => {
                    let bug = |_| Err((ErrorCode::InternalError, "this is a compiler bug".to_owned()));
                    send(
                        match catch_unwind(AssertUnwindSafe(|| self.answer(&method, params)))
                            .unwrap_or_else(bug)
                        {
                            Ok(result) => Response::new_ok(id, result),
                            Err((code, message)) => Response::new_err(id, code as i32, message),
                        },
                    )?;
                }
                Ok(Message::Notification(Notification { method, .. })) if method == notify::Exit::METHOD => {
                    return Ok(());
                }
                Ok(Message::Notification(notification)) if self.stage == Stage::Running => {
                    self.notice(notification)
                }
                Ok(_) => {}
                Err(error) => send_parse_error(&error)?,
            }
        }
    }

    /// Sends the diagnostics of one document whose are out of date, if there is one.
    fn publish_next(&mut self) -> io::Result<bool> {
        match catch_unwind(AssertUnwindSafe(|| self.workspace.next_diagnostics())) {
            Ok(Some(params)) => {
                send(Notification::new(notify::PublishDiagnostics::METHOD.into(), params)).map(|()| true)
            }
            Ok(None) => Ok(false),
            Err(_) => Ok(true),
        }
    }

    fn answer(&mut self, method: &str, params: Value) -> Answer {
        let workspace = &mut self.workspace;
        match (self.stage, method) {
            (Stage::Starting, request::Initialize::METHOD) => {
                self.stage = Stage::Running;
                Ok(capabilities())
            }
            (Stage::Starting, _) => {
                Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            (Stage::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server is shut down".into())),
            (_, request::Initialize::METHOD) => {
                Err((ErrorCode::InvalidRequest, "the server is already running".into()))
            }
            (_, request::Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, request::HoverRequest::METHOD) => handle::<request::HoverRequest>(params, |params| {
                let place = params.text_document_position_params;
                workspace.analysis(&place.text_document.uri)?.hover(place.position)
            }),
            (_, request::GotoDefinition::METHOD) => handle::<request::GotoDefinition>(params, |params| {
                let place = params.text_document_position_params;
                workspace.definition(&place.text_document.uri, place.position).map(Into::into)
            }),
            (_, request::Completion::METHOD) => handle::<request::Completion>(params, |params| {
                let place = params.text_document_position;
                completion::complete(workspace, &place.text_document.uri, place.position).map(Into::into)
            }),
            (_, request::DocumentSymbolRequest::METHOD) => {
                handle::<request::DocumentSymbolRequest>(params, |params| {
                    workspace.document(&params.text_document.uri).map(|document| symbols::of(document).into())
                })
            }
            (_, request::InlayHintRequest::METHOD) => handle::<request::InlayHintRequest>(params, |params| {
                Some(workspace.analysis(&params.text_document.uri)?.hints(params.range))
            }),
            _ => Err((ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    fn notice(&mut self, Notification { method, params }: Notification) {
        let workspace = &mut self.workspace;
        match method.as_str() {
            notify::DidOpenTextDocument::METHOD => {
                observe::<notify::DidOpenTextDocument>(params, |params| workspace.open(params.text_document));
            }
            notify::DidChangeTextDocument::METHOD => {
                observe::<notify::DidChangeTextDocument>(params, |params| {
                    workspace.change(&params.text_document, params.content_changes);
                })
            }
            notify::DidCloseTextDocument::METHOD => {
                observe::<notify::DidCloseTextDocument>(params, |params| {
                    workspace.close(params.text_document.uri)
                });
            }
            notify::DidSaveTextDocument::METHOD | notify::DidChangeWatchedFiles::METHOD => {
                workspace.invalidate()
            }
            _ => {}
        }
    }
}
