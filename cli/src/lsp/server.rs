//! The conversation with the editor.

use super::analyst::Analyst;
use super::names::{self, Name};
use super::positions::Text;
use super::rename::rename;
use super::uri::path_of;
use super::workspace::{Document, Workspace};
use super::{colours, findings, hover};
use crate::console::{self, Failure, Outcome, Status};
use crate::workers;
use clap::Args;
use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self as notice, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{
    CodeActionOrCommand, CompletionOptions, DocumentSymbolResponse, GotoDefinitionResponse, OneOf,
    SemanticTokens, SemanticTokensFullOptions, SemanticTokensOptions, ServerCapabilities,
    TextDocumentPositionParams, TextDocumentSyncKind, TextDocumentSyncOptions, TextEdit, Uri,
};
use serde_json::json;
use std::io::Write;
use std::sync::Arc;

/// Serve an editor by the language server protocol, on standard input and output
#[derive(Args)]
pub(crate) struct Lsp {
    /// Some editors pass this. It changes nothing
    #[arg(long, hide = true)]
    stdio: bool,
    /// Compile the one grammar on standard input
    #[arg(long, hide = true)]
    worker: bool,
}

fn capabilities() -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        save: Some(lsp_types::TextDocumentSyncSaveOptions::Supported(true)),
        ..Default::default()
    };
    let colours = SemanticTokensOptions {
        legend: colours::legend(),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        rename_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        document_formatting_provider: Some(OneOf::Left(true)),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["%".to_owned()]),
            ..Default::default()
        }),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        semantic_tokens_provider: Some(colours.into()),
        ..Default::default()
    }
}

impl Lsp {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        if self.worker {
            workers::work(out, findings::compile)?;
            return Ok(Status::Success);
        }
        let (connection, threads) = Connection::stdio();
        let outcome = serve(&connection);
        drop(connection);
        // After a breach of the protocol, the thread that reads may wait for ever.
        let status = outcome
            .map_err(|cause| Failure::Call(format!("the editor broke the protocol: {cause}")))?;
        threads.join().map_err(|cause| {
            Failure::Call(format!("the connection to the editor failed: {cause}"))
        })?;
        Ok(status)
    }
}

fn serve(connection: &Connection) -> Result<Status, Box<dyn std::error::Error>> {
    let (id, _) = connection.initialize_start()?;
    let info = json!({ "name": "naur", "version": env!("CARGO_PKG_VERSION") });
    connection
        .initialize_finish(id, json!({ "capabilities": capabilities(), "serverInfo": info }))?;
    let sender = connection.sender.clone();
    let mut server = Server {
        workspace: Workspace::default(),
        analyst: Analyst::new(Box::new(move |it| _ = sender.send(it)))?,
    };
    for message in &connection.receiver {
        match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => {
                return Ok(Status::Success);
            }
            Message::Request(request) => connection.sender.send(server.answer(request).into())?,
            Message::Notification(notification) => {
                if let Err(cause) = server.heed(notification) {
                    console::error(&format!("cannot read a notification: {cause}"));
                }
            }
            Message::Response(_) => {}
        }
    }
    // The protocol asks for this status after an exit without a shutdown.
    Ok(Status::Negative)
}

struct Server {
    workspace: Workspace,
    analyst: Analyst,
}

fn respond<R: request::Request>(
    request: Request,
    answer: impl FnOnce(R::Params) -> Result<R::Result, String>,
) -> Response {
    match serde_json::from_value(request.params).map(answer) {
        Ok(Ok(result)) => Response::new_ok(request.id, result),
        Ok(Err(refusal)) => Response::new_err(request.id, ErrorCode::RequestFailed as i32, refusal),
        Err(cause) => {
            Response::new_err(request.id, ErrorCode::InvalidParams as i32, cause.to_string())
        }
    }
}

impl Server {
    fn heed(&mut self, Notification { method, params }: Notification) -> serde_json::Result<()> {
        match method.as_str() {
            notice::DidOpenTextDocument::METHOD => {
                let file = serde_json::from_value::<lsp_types::DidOpenTextDocumentParams>(params)?
                    .text_document;
                let (path, text) = (path_of(&file.uri), Text::new(&file.text));
                self.update(Document::new(file.uri, path, Some(file.version), text));
            }
            notice::DidChangeTextDocument::METHOD => {
                let params: lsp_types::DidChangeTextDocumentParams =
                    serde_json::from_value(params)?;
                let Some(old) = self.workspace.open.get(&path_of(&params.text_document.uri)) else {
                    return Ok(());
                };
                let mut text = None;
                for change in params.content_changes {
                    let edit =
                        |range| text.as_ref().unwrap_or(&old.text).replaced(range, &change.text);
                    text = Some(change.range.map_or_else(|| Text::new(&change.text), edit));
                }
                if let Some(text) = text {
                    self.update(old.edited(params.text_document.version, text));
                }
            }
            notice::DidCloseTextDocument::METHOD => {
                let file = serde_json::from_value::<lsp_types::DidCloseTextDocumentParams>(params)?
                    .text_document;
                if let Some(closed) = self.workspace.open.remove(&path_of(&file.uri)) {
                    self.analyst.forget(&closed);
                    self.reconsider(|other| self.analyst.depends_on(other, &closed.path));
                }
            }
            // An import that is not open may have changed on the disk.
            notice::DidSaveTextDocument::METHOD | notice::DidChangeWatchedFiles::METHOD => {
                self.reconsider(|file| {
                    self.workspace
                        .with_imports(Arc::clone(file))
                        .iter()
                        .any(|it| it.version.is_none())
                        || self.analyst.is_unreadable(file)
                });
            }
            _ => {}
        }
        Ok(())
    }

    fn update(&mut self, document: Document) {
        let document = Arc::new(document);
        self.workspace.open.insert(document.path.clone(), Arc::clone(&document));
        self.analyst.analyse(&self.workspace, &document);
        // A file's meaning changes with its imports, and with the grammar that it is a part of.
        self.reconsider(|other| {
            other.path != document.path
                && (self.analyst.depends_on(other, &document.path)
                    || self.workspace.imports(&document, other)
                    || self.workspace.imports(other, &document))
        });
    }

    fn reconsider(&self, is_affected: impl Fn(&Arc<Document>) -> bool) {
        for file in self.workspace.open.values().filter(|file| is_affected(file)) {
            self.analyst.analyse(&self.workspace, file);
        }
    }

    fn answer(&self, request: Request) -> Response {
        match request.method.as_str() {
            request::GotoDefinition::METHOD => {
                respond::<request::GotoDefinition>(request, |params| {
                    let found = self.with_name(&params.text_document_position_params, |name| {
                        name.definition().map(names::location)
                    })?;
                    Ok(found.flatten().map(GotoDefinitionResponse::Scalar))
                })
            }
            request::References::METHOD => respond::<request::References>(request, |params| {
                self.with_name(&params.text_document_position, |name| {
                    name.references(params.context.include_declaration)
                })
            }),
            request::Rename::METHOD => respond::<request::Rename>(request, |params| {
                let edit = self.with_name(&params.text_document_position, |name| {
                    rename(name, &params.new_name, &self.workspace)
                })?;
                edit.ok_or("there is no name of a rule, token, parameter or mode here")?.map(Some)
            }),
            request::HoverRequest::METHOD => respond::<request::HoverRequest>(request, |params| {
                let hover = |name: &Name| {
                    hover::hover(name, &self.workspace, self.analyst.readable(&name.files[0].path))
                };
                Ok(self.with_name(&params.text_document_position_params, hover)?.flatten())
            }),
            request::Completion::METHOD => respond::<request::Completion>(request, |params| {
                let at = params.text_document_position;
                let files = self.workspace.with_imports(self.document(&at.text_document.uri)?);
                Ok(Some(names::completions(&files, at.position).into()))
            }),
            request::DocumentSymbolRequest::METHOD => {
                respond::<request::DocumentSymbolRequest>(request, |params| {
                    Ok(Some(DocumentSymbolResponse::Nested(names::symbols(
                        &*self.document(&params.text_document.uri)?,
                    ))))
                })
            }
            request::SemanticTokensFullRequest::METHOD => respond::<
                request::SemanticTokensFullRequest,
            >(request, |params| {
                let files = self.workspace.with_imports(self.document(&params.text_document.uri)?);
                Ok(Some(SemanticTokens { result_id: None, data: colours::colours(&files) }.into()))
            }),
            request::CodeActionRequest::METHOD => {
                respond::<request::CodeActionRequest>(request, |params| {
                    let fixes =
                        self.analyst.fixes(&path_of(&params.text_document.uri), params.range);
                    Ok(Some(fixes.into_iter().map(CodeActionOrCommand::CodeAction).collect()))
                })
            }
            request::Formatting::METHOD => respond::<request::Formatting>(request, |params| {
                Ok(formatting(&*self.document(&params.text_document.uri)?))
            }),
            other => Response::new_err(
                request.id,
                ErrorCode::MethodNotFound as i32,
                format!("naur has no `{other}`"),
            ),
        }
    }

    fn document(&self, uri: &Uri) -> Result<Arc<Document>, String> {
        self.workspace
            .document(&path_of(uri))
            .ok_or_else(|| format!("cannot read `{}`", uri.as_str()))
    }

    /// Returns `None` if there is no name at the position.
    fn with_name<T>(
        &self,
        at: &TextDocumentPositionParams,
        answer: impl FnOnce(&Name) -> T,
    ) -> Result<Option<T>, String> {
        let document = self.document(&at.text_document.uri)?;
        let mark = names::name_at(&document, at.position);
        Ok(mark.map(|mark| {
            let own = self.workspace.with_imports(Arc::clone(&document));
            let is_defined = own.iter().any(|file| names::defines(file, &mark.name));
            let files =
                self.workspace.joined(&document, |file| names::may_mention(file, mark, is_defined));
            answer(&Name { files: &files, mark })
        }))
    }
}

/// A file with errors gets no edit. Its diagnostics say why.
fn formatting(document: &Document) -> Option<Vec<TextEdit>> {
    let text = document.text.as_str();
    let formatted = naur_generator::format(&document.name(), text)
        .ok()
        .filter(|_| document.outline().is_native)?;
    let edit = (formatted != text)
        .then(|| TextEdit::new(document.text.range(&(0..text.len())), formatted));
    Some(Vec::from_iter(edit))
}
