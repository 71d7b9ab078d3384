//! Finds errors, warnings and conflicts in the background, and publishes them.

use super::findings::{self, Findings, Subject};
use super::workspace::{Document, Workspace};
use crate::workers::{MAX_RUNNING, Unanswered, Workers};
use lsp_server::{Message, Notification};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{CodeAction, Diagnostic, DiagnosticSeverity, PublishDiagnosticsParams, Range};
use naur_generator::Grammar;
use serde_json::Value;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;
use std::time::Duration;

/// The files that are compiled at once. The others wait, so none is crowded out.
const COMPILERS: usize = MAX_RUNNING / 2;
const TIMEOUT: Duration = Duration::from_secs(60);
/// As much as the main thread usually has, for which the limits on nesting are set.
const STACK: usize = 8 << 20;

/// Counts the requests for analysis, so that a late result is known to be stale.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
struct Round(u64);

struct Job {
    round: Round,
    subject: Subject,
}

/// What reading hands on to compiling.
struct Sequel {
    /// What has been published so far.
    findings: Findings,
    for_worker: Value,
}

/// What is known of an open file.
#[derive(Default)]
struct Known {
    round: Round,
    /// Those of this round.
    fixes: Vec<(Range, CodeAction)>,
    /// The grammar as it last could be read.
    readable: Option<Grammar>,
    /// `None` until this round has read the file.
    reading: Option<Reading>,
}

struct Reading {
    /// The files of the grammar that it was read with.
    files: Vec<PathBuf>,
    has_failed: bool,
}

type Send = Box<dyn Fn(Message) + std::marker::Send>;

struct Board {
    round: Round,
    files: HashMap<PathBuf, Known>,
    /// `None` once the server has stopped.
    send: Option<Send>,
}

struct Shared {
    board: Mutex<Board>,
    workers: Workers,
}

pub(super) struct Analyst {
    shared: Arc<Shared>,
    reader: mpsc::Sender<Job>,
}

impl Analyst {
    pub(super) fn new(send: Send) -> std::io::Result<Self> {
        let board =
            Mutex::new(Board { round: Round::default(), files: HashMap::new(), send: Some(send) });
        let shared = Arc::new(Shared { board, workers: Workers::new(TIMEOUT) });
        let (reader, to_read) = mpsc::channel::<Job>();
        let (compiler, to_compile) = mpsc::channel::<(Job, Sequel)>();
        let own = Arc::clone(&shared);
        thread::Builder::new().stack_size(STACK).spawn(move || {
            for mut job in to_read.iter().filter(|job| own.is_current(job)) {
                if let Some(sequel) = own.read(&mut job) {
                    _ = compiler.send((job, sequel));
                }
            }
        })?;
        let to_compile = Arc::new(Mutex::new(to_compile));
        for _ in 0..COMPILERS {
            let (own, to_compile) = (Arc::clone(&shared), Arc::clone(&to_compile));
            let next = move || to_compile.lock().ok()?.recv().ok();
            thread::Builder::new().spawn(move || {
                while let Some((job, sequel)) = next() {
                    own.compile(&job, sequel);
                }
            })?;
        }
        Ok(Self { shared, reader })
    }

    pub(super) fn analyse(&self, workspace: &Workspace, document: &Arc<Document>) {
        let mut board = self.shared.lock();
        board.round.0 += 1;
        let round = board.round;
        let known = board.files.entry(document.path.clone()).or_default();
        known.round = round;
        known.reading = None;
        known.fixes.clear();
        self.shared.workers.stop(&document.name());
        let subject = Subject::new(workspace.clone(), Arc::clone(document));
        _ = self.reader.send(Job { round, subject });
    }

    pub(super) fn forget(&self, document: &Document) {
        let mut board = self.shared.lock();
        board.files.remove(&document.path);
        self.shared.workers.stop(&document.name());
        board.publish(document, Vec::new());
    }

    /// The fixes for the diagnostics that touch a range.
    pub(super) fn fixes(&self, path: &Path, range: Range) -> Vec<CodeAction> {
        let board = self.shared.lock();
        let fixes = board.files.get(path).into_iter().flat_map(|known| &known.fixes);
        fixes
            .filter(|(own, _)| own.start <= range.end && range.start <= own.end)
            .map(|it| it.1.clone())
            .collect()
    }

    /// Whether a change of the file at `path` may change the diagnostics of a document.
    pub(super) fn depends_on(&self, document: &Document, path: &Path) -> bool {
        self.may_hold(document, |reading| reading.files.iter().any(|file| file == path))
    }

    pub(super) fn is_unreadable(&self, document: &Document) -> bool {
        self.may_hold(document, |reading| reading.has_failed)
    }

    /// Anything may hold of a reading that is still under way.
    fn may_hold(&self, document: &Document, holds: impl FnOnce(&Reading) -> bool) -> bool {
        self.shared
            .lock()
            .files
            .get(&document.path)
            .and_then(|known| known.reading.as_ref())
            .is_none_or(holds)
    }

    pub(super) fn readable(&self, path: &Path) -> Option<Grammar> {
        self.shared.lock().files.get(path)?.readable.clone()
    }
}

/// An analysis may still be running, and must not keep the connection open.
impl Drop for Analyst {
    fn drop(&mut self) {
        let mut board = self.shared.lock();
        board.files.clear();
        board.send = None;
    }
}

impl Board {
    fn publish(&self, document: &Document, diagnostics: Vec<Diagnostic>) {
        let params =
            PublishDiagnosticsParams::new(document.uri.clone(), diagnostics, document.version);
        if let Some(send) = &self.send {
            send(Notification::new(PublishDiagnostics::METHOD.to_owned(), params).into());
        }
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_current(&self, job: &Job) -> bool {
        self.lock()
            .files
            .get(&job.subject.document.path)
            .is_some_and(|known| known.round == job.round)
    }

    /// Returns `None` if there is no grammar to compile.
    fn read(&self, job: &mut Job) -> Option<Sequel> {
        let (findings, grammar) = job.subject.read();
        let files = job.subject.files();
        let paths = files.iter().map(|file| file.path.clone()).collect();
        let reading = Reading { files: paths, has_failed: grammar.is_none() };
        if let Some(known) = self.lock().files.get_mut(&job.subject.document.path) {
            if known.round == job.round {
                known.reading = Some(reading);
            }
            known.readable = grammar.clone().or(known.readable.take());
        }
        self.publish(job, findings.clone());
        grammar.map(|_| Sequel { findings, for_worker: job.subject.to_job(&files) })
    }

    fn compile(&self, job: &Job, Sequel { mut findings, for_worker }: Sequel) {
        let known = findings.len();
        let answer = loop {
            if !self.is_current(job) {
                return;
            }
            let lane = job.subject.document.name();
            match self.workers.answer(&lane, &for_worker, |naur| naur.args(["lsp", "--worker"])) {
                // An older job can begin just after this one.
                Err(Unanswered::Superseded) => {}
                answer => break answer,
            }
        };
        match answer.map(serde_json::from_value::<Findings>) {
            Ok(Ok(later)) => findings.extend(later),
            failed => {
                let reason = match failed {
                    Err(Unanswered::TimedOut) => format!(": it took over {} s", TIMEOUT.as_secs()),
                    Err(Unanswered::Failed(cause)) => format!(": {cause}"),
                    _ => String::new(),
                };
                let message = format!("the search for conflicts did not finish{reason}");
                let severity = DiagnosticSeverity::INFORMATION;
                findings.push((findings::diagnostic(Range::default(), severity, message), None));
            }
        }
        if findings.len() > known {
            self.publish(job, findings);
        }
    }

    fn publish(&self, job: &Job, findings: Findings) {
        let document = &job.subject.document;
        let mut board = self.lock();
        if let Some(known) = board.files.get_mut(&document.path).filter(|it| it.round == job.round)
        {
            known.fixes =
                findings.iter().filter_map(|(it, fix)| Some((it.range, fix.clone()?))).collect();
            board.publish(document, findings.into_iter().map(|(it, _)| it).collect());
        }
    }
}
