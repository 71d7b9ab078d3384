//! Generates ANTLR's parser for a grammar, and runs it in a Java process of its own.

use crate::{Outcome, Subject};
use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Lines, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;
use std::{env, fs};

#[derive(Clone, Copy, Eq, PartialEq)]
pub enum Prediction {
    Default,
    /// The quicker SLL first, and the default only if that fails.
    TwoStage,
}

pub struct Peer {
    process: Child,
    requests: ChildStdin,
    answers: Lines<BufReader<ChildStdout>>,
}

impl Peer {
    pub fn start(
        subject: &Subject,
        texts: &[PathBuf],
        jar: &Path,
        prediction: Prediction,
    ) -> Outcome<Self> {
        let out = Path::new(env!("OUT_DIR")).join("java").join(subject.name());
        fs::create_dir_all(&out)?;
        let class_path = env::join_paths([jar, &out])?;
        let mut antlr = Command::new("java");
        antlr.arg("-jar").arg(jar).args(["-no-listener", "-Xexact-output-dir", "-o"]).arg(&out);
        run(antlr.arg("-lib").arg(&out).args(files(subject.folder.as_ref(), "g4")?))?;
        let mut javac = Command::new("javac");
        javac.args(["-encoding", "UTF-8", "-cp"]).arg(&class_path).arg("-d").arg(&out);
        run(javac
            .args(files(&out, "java")?)
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/Peer.java")))?;

        let stem = subject.file.trim_end_matches(".g4").trim_end_matches("Parser");
        let mut java = Command::new("java");
        java.arg(format!("-DtwoStage={}", prediction == Prediction::TwoStage));
        java.arg("-cp").arg(&class_path).arg("Peer");
        java.args([format!("{stem}Lexer"), format!("{stem}Parser")]).arg(subject.start).args(texts);
        let mut process = java.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (requests, answers) =
            process.stdin.take().zip(process.stdout.take()).ok_or("no pipes")?;
        Ok(Self { process, requests, answers: BufReader::new(answers).lines() })
    }

    /// The first answer is the number of rule nodes in all trees.
    pub fn answer(&mut self) -> Outcome<f64> {
        Ok(self.answers.next().ok_or("Java has ended")??.parse()?)
    }

    pub fn seconds_per_pass(&mut self, round: Duration) -> Outcome<f64> {
        writeln!(self.requests, "{}", round.as_millis())?;
        self.answer()
    }

    pub fn stop(mut self) -> Outcome<()> {
        drop(self.requests);
        self.process.wait()?;
        Ok(())
    }
}

fn run(command: &mut Command) -> Outcome<()> {
    let output = command.output()?;
    if output.status.success() {
        Ok(())
    } else {
        Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into())
    }
}

fn files(folder: &Path, extension: &str) -> Outcome<Vec<PathBuf>> {
    let paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<Outcome<Vec<_>>>()?;
    paths.retain(|path| path.extension() == Some(OsStr::new(extension)));
    Ok(paths)
}
