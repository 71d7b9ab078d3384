//! Finds errors, warnings and conflicts in the background, and publishes them.

use super::workspace::{Document, Workspace};
use crate::load::{Read, read_among};
use lsp_server::{Message, Notification};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, PublishDiagnosticsParams, Range, TextEdit, WorkspaceEdit,
};
use naur_generator::internal::{Finding, Place};
use naur_generator::{Engine, Grammar, Options, Report};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::thread;

const MAX_CONFLICTS: usize = 50;
/// As much as the main thread usually has, for which the limits on nesting are set.
const STACK: usize = 8 << 20;

/// Counts the requests for analysis, so that a late result is known to be stale.
#[derive(Clone, Copy, Default, Eq, PartialEq)]
struct Round(u64);

struct Job {
    round: Round,
    workspace: Workspace,
    document: Arc<Document>,
}

/// What is known of an open file.
#[derive(Default)]
struct Known {
    round: Round,
    /// Those of this round.
    fixes: Vec<(Range, CodeAction)>,
    /// The grammar as it last could be read.
    readable: Option<Grammar>,
}

type Send = Box<dyn Fn(Message) + std::marker::Send>;

struct Board {
    files: HashMap<PathBuf, Known>,
    /// `None` once the server has stopped.
    send: Option<Send>,
}

#[derive(Clone)]
struct Shared(Arc<Mutex<Board>>);

pub(super) struct Analyst {
    shared: Shared,
    round: Round,
    reader: mpsc::Sender<Job>,
}

impl Analyst {
    pub(super) fn new(send: Send) -> std::io::Result<Self> {
        let shared =
            Shared(Arc::new(Mutex::new(Board { files: HashMap::new(), send: Some(send) })));
        let (reader, to_read) = mpsc::channel::<Job>();
        let (compiler, to_compile) = mpsc::channel::<(Job, Grammar)>();
        let [first, second] = [(); 2].map(|()| shared.clone());
        thread::Builder::new().stack_size(STACK).spawn(move || {
            for job in to_read.iter().filter(|job| first.is_current(job)) {
                if let Some(grammar) = first.read(&job) {
                    _ = compiler.send((job, grammar));
                }
            }
        })?;
        thread::Builder::new().stack_size(STACK).spawn(move || {
            for (job, grammar) in to_compile.iter().filter(|(job, _)| second.is_current(job)) {
                second.compile(&job, &grammar);
            }
        })?;
        Ok(Self { shared, round: Round::default(), reader })
    }

    pub(super) fn analyse(&mut self, workspace: &Workspace, document: &Arc<Document>) {
        self.round.0 += 1;
        let mut board = self.shared.lock();
        let known = board.files.entry(document.path.clone()).or_default();
        known.round = self.round;
        known.fixes.clear();
        _ = self.reader.send(Job {
            round: self.round,
            workspace: workspace.clone(),
            document: Arc::clone(document),
        });
    }

    pub(super) fn forget(&self, document: &Document) {
        let mut board = self.shared.lock();
        board.files.remove(&document.path);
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
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_current(&self, job: &Job) -> bool {
        self.lock().files.get(&job.document.path).is_some_and(|known| known.round == job.round)
    }

    /// Returns the grammar if there is one to compile.
    fn read(&self, job: &Job) -> Option<Grammar> {
        let (reports, grammar) = match read_among(
            &job.workspace,
            &job.document.path,
            job.document.text.as_str(),
            Options::default(),
        ) {
            Ok(Read::ContextFree(grammar, warnings)) => (warnings, Some(*grammar)),
            Ok(Read::Phrase(grammar)) => (grammar.warnings(), None),
            Ok(Read::Machine(machine)) => (machine.warnings(), None),
            Err(error) => (error.reports().to_vec(), None),
        };
        if let Some(known) =
            self.lock().files.get_mut(&job.document.path).filter(|_| grammar.is_some())
        {
            known.readable.clone_from(&grammar);
        }
        self.publish(job, &reports);
        grammar
    }

    fn compile(&self, job: &Job, grammar: &Grammar) {
        let (mut reports, is_general) = match grammar.compile_without_tokens() {
            Ok(parser) => (parser.warnings(), parser.tree_engine() == Engine::Glr),
            Err(error) => (error.reports().to_vec(), false),
        };
        if is_general && grammar.automaton().is_none() && self.is_current(job) {
            let conflicts = grammar.classify().map_or(Vec::new(), |classes| classes.conflicts());
            let conflicts: Vec<_> =
                conflicts.iter().take(MAX_CONFLICTS).map(|it| it.report(grammar)).collect();
            // The warning about the general engine explains one of them too.
            let explained: Vec<_> = reports
                .iter()
                .filter(|it| it.message().contains("conflict"))
                .map(|it| it.finding().place)
                .collect();
            reports.extend(
                conflicts.into_iter().filter(|it| !explained.contains(&it.finding().place)),
            );
        }
        if !reports.is_empty() {
            self.publish(job, &[grammar.warnings(), reports].concat());
        }
    }

    fn publish(&self, job: &Job, reports: &[Report]) {
        let findings = reports.iter().map(Report::finding);
        let (diagnostics, fixes): (Vec<_>, Vec<_>) = findings.map(|it| job.convert(it)).unzip();
        let mut board = self.lock();
        if let Some(known) =
            board.files.get_mut(&job.document.path).filter(|it| it.round == job.round)
        {
            known.fixes = fixes.into_iter().flatten().collect();
            board.publish(&job.document, diagnostics);
        }
    }
}

impl Job {
    fn locate(&self, place: &Place) -> Option<Location> {
        let file = place
            .import
            .as_ref()
            .map_or(Some(Arc::clone(&self.document)), |it| self.workspace.document(it))?;
        Some(Location::new(file.uri.clone(), file.text.range(&place.range)))
    }

    /// A finding in an import is shown at the top of the file, with a link to its place.
    fn convert(&self, finding: Finding) -> (Diagnostic, Option<(Range, CodeAction)>) {
        let Finding { is_error, mut message, place, mut related, mut fix } = finding;
        let mut range = self.document.text.range(&place.range);
        if let Some(name) = place.import.as_deref().and_then(Path::file_name) {
            message = format!("in `{}`: {message}", name.display());
            related.insert(0, (place.clone(), "here".to_owned()));
            (range, fix) = (Range::default(), None);
        }
        let related = related.into_iter().filter_map(|(place, message)| {
            Some(DiagnosticRelatedInformation { location: self.locate(&place)?, message })
        });
        let severity =
            if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let related = Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty());
        let diagnostic = Diagnostic::new(
            range,
            Some(severity),
            None,
            Some("naur".to_owned()),
            message,
            related,
            None,
        );
        let action = fix.map(|fix| {
            let edits = vec![TextEdit::new(self.document.text.range(&fix.range), fix.text)];
            CodeAction {
                title: fix.title,
                kind: Some(CodeActionKind::QUICKFIX),
                diagnostics: Some(vec![diagnostic.clone()]),
                edit: Some(WorkspaceEdit::new([(self.document.uri.clone(), edits)].into())),
                ..CodeAction::default()
            }
        });
        (diagnostic, action.map(|action| (range, action)))
    }
}
