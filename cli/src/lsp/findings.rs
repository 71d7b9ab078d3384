//! The errors, warnings and conflicts of one file, in the protocol's terms.

use super::positions::Text;
use super::uri::{canonical, path_of};
use super::workspace::{Document, Workspace};
use crate::load::{Read, read_among};
use lsp_types::{
    CodeAction, CodeActionKind, Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity,
    Location, Range, TextEdit, Uri, WorkspaceEdit,
};
use naur_generator::internal::{Finding, Place};
use naur_generator::{Engine, Error, Grammar, Options, Report};
use serde_json::{Value, json};

use std::sync::Arc;

const MAX_CONFLICTS: usize = 50;

/// Each diagnostic, with its fix.
pub(super) type Findings = Vec<(Diagnostic, Option<CodeAction>)>;

/// A file, as a part of a grammar.
pub(super) struct Subject {
    workspace: Workspace,
    pub(super) document: Arc<Document>,
    /// The grammar's main file. It is the file itself, unless that is no whole grammar.
    root: Arc<Document>,
}

impl Subject {
    pub(super) fn new(workspace: Workspace, document: Arc<Document>) -> Self {
        Self { workspace, root: Arc::clone(&document), document }
    }

    /// What reading finds, and the grammar if there is one to compile.
    pub(super) fn read(&mut self) -> (Findings, Option<Grammar>) {
        let mut read = self.read_root(false);
        let is_part = || self.read_root(true).map_or_else(|error| error.lacks_rules(), |_| true);
        if read.is_err()
            && is_part()
            && let Some(importer) = self.workspace.outermost_importer(&self.document)
        {
            self.root = importer;
            read = self.read_root(false);
        }
        // A file of tokens is not wrong just because nothing here imports it. With a rule added, its own
        // mistakes show.
        let is_padded =
            read.as_ref().is_err_and(Error::lacks_rules) && self.root.name().ends_with(".naur");
        if is_padded {
            let text = Text::new(&format!("{}\n_start ::= ();", self.root.text.with_mark()));
            self.root = Arc::new(self.root.edited(0, text));
            read = self.read_root(false);
        }
        let (reports, grammar) = match read {
            Ok(Read::ContextFree(grammar, _)) if is_padded => (Vec::new(), Some(*grammar)),
            Ok(Read::ContextFree(grammar, warnings)) => (warnings, Some(*grammar)),
            Ok(Read::Phrase(grammar)) => (grammar.warnings(), None),
            Ok(Read::Machine(machine)) => (machine.warnings(), None),
            Err(error) if error.lacks_rules() => (Vec::new(), None),
            Err(error) => (error.reports().to_vec(), None),
        };
        (self.findings(&reports), grammar)
    }

    fn read_root(&self, allows_missing: bool) -> Result<Read, Error> {
        let mut options = Options::default();
        options.allows_missing = allows_missing;
        read_among(&self.workspace, &self.root.path, self.root.text.as_str(), options)
    }

    /// The grammar's files.
    pub(super) fn files(&self) -> Vec<Arc<Document>> {
        self.workspace.with_imports(Arc::clone(&self.root))
    }

    /// The job for a worker that is to run [`compile`] on these, which are the grammar's files.
    pub(super) fn to_job(&self, files: &[Arc<Document>]) -> Value {
        let open = files.iter().filter(|file| file.version.is_some());
        let open: Vec<_> = open.map(|file| (&file.uri, file.text.with_mark())).collect();
        json!((&self.document.uri, &self.root.uri, open))
    }

    fn from_job(job: Value) -> Option<Self> {
        let (document, root, open): (Uri, Uri, Vec<(Uri, String)>) =
            serde_json::from_value(job).ok()?;
        let mut workspace = Workspace::default();
        for (uri, text) in open {
            let path = path_of(&uri);
            workspace
                .open
                .insert(path.clone(), Arc::new(Document::new(uri, path, None, Text::new(&text))));
        }
        let [document, root] = [document, root].map(|uri| workspace.document(&path_of(&uri)));
        Some(Self { workspace, document: document?, root: root? })
    }

    fn findings(&self, reports: &[Report]) -> Findings {
        reports.iter().filter_map(|report| self.convert(report.finding())).collect()
    }

    fn locate(&self, place: &Place) -> Option<Location> {
        let file = place
            .import
            .as_ref()
            .map_or(Some(Arc::clone(&self.root)), |it| self.workspace.document(it))?;
        Some(Location::new(file.uri.clone(), file.text.range(&place.range)))
    }

    /// A finding in an import is shown at the top of the main file, with a link to its place.
    fn convert(&self, finding: Finding) -> Option<(Diagnostic, Option<CodeAction>)> {
        let Finding { is_error, mut message, place, mut related, mut fix } = finding;
        let mut range = self.document.text.range(&place.range);
        let path = place.import.as_deref().map_or(self.root.path.clone(), canonical);
        if path != self.document.path {
            if self.root.path != self.document.path {
                return None;
            }
            message = format!("in `{}`: {message}", path.file_name().unwrap_or_default().display());
            related.insert(0, (place, "here".to_owned()));
            (range, fix) = (Range::default(), None);
        }
        let related = related.into_iter().filter_map(|(place, message)| {
            Some(DiagnosticRelatedInformation { location: self.locate(&place)?, message })
        });
        let severity =
            if is_error { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let related_information = Some(related.collect::<Vec<_>>()).filter(|it| !it.is_empty());
        let diagnostic = Diagnostic { related_information, ..diagnostic(range, severity, message) };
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
        Some((diagnostic, action))
    }
}

pub(super) fn diagnostic(
    range: Range,
    severity: DiagnosticSeverity,
    message: String,
) -> Diagnostic {
    Diagnostic::new(range, Some(severity), None, Some("naur".to_owned()), message, None, None)
}

/// What a worker does: it answers with the [`Findings`] that compiling adds to those of reading.
pub(super) fn compile(job: Value) -> Value {
    let findings = Subject::from_job(job).and_then(|subject| match subject.read_root(false) {
        Ok(Read::ContextFree(grammar, _)) => Some(subject.findings(&compile_reports(&grammar))),
        // A file on the disk has changed since the server read it.
        _ => None,
    });
    json!(findings.unwrap_or_default())
}

fn compile_reports(grammar: &Grammar) -> Vec<Report> {
    let (mut reports, is_general) = match grammar.compile_without_tokens() {
        Ok(parser) => (parser.warnings(), parser.tree_engine() == Engine::Glr),
        Err(error) => (error.reports().to_vec(), false),
    };
    if is_general && grammar.automaton().is_none() {
        // The warning about the general engine explains one of the conflicts too.
        let explained = reports.iter().filter(|it| it.message().contains("conflict"));
        let explained: Vec<_> = explained.map(|it| it.finding().place).collect();
        let conflicts = grammar.classify().map_or(Vec::new(), |classes| classes.conflicts());
        let conflicts = conflicts.iter().take(MAX_CONFLICTS).map(|it| it.report(grammar));
        reports.extend(conflicts.filter(|it| !explained.contains(&it.finding().place)));
    }
    reports
}
