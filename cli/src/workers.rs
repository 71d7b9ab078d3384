//! Work in processes of its own, because only a process can be stopped.
//!
//! A worker is this command again. It reads a job as JSON, and prints its answer as JSON.

use serde_json::Value;
use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::process::{self, Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::Duration;
use std::{env, thread};

pub(crate) const MAX_RUNNING: usize = 6;
const MAX_ANSWER_BYTES: usize = 16_000_000;

pub(crate) struct Workers {
    pub(crate) timeout: Duration,
    /// The oldest comes first.
    running: Mutex<VecDeque<Running>>,
}

/// Why there is no answer.
pub(crate) enum Unanswered {
    /// Its lane was stopped, or got a newer job.
    Superseded,
    /// It was the oldest of too many.
    CrowdedOut,
    TimedOut,
    TooLarge,
    Failed(io::Error),
}

impl From<io::Error> for Unanswered {
    fn from(cause: io::Error) -> Self {
        Self::Failed(cause)
    }
}

/// What a worker printed, or why it is not waited for.
type Event = Result<Vec<u8>, Unanswered>;

struct Running {
    /// Who waits for the answer. Each lane wants only the answer to its last job.
    lane: String,
    /// This is dead once the job is over.
    events: Weak<Sender<Event>>,
}

impl Running {
    fn stop(&self, reason: Unanswered) {
        if let Some(events) = self.events.upgrade() {
            // The job may just have ended by itself.
            let _ = events.send(Err(reason));
        }
    }
}

impl Workers {
    pub(crate) fn new(timeout: Duration) -> Self {
        Self { timeout, running: Mutex::default() }
    }

    /// Waits for a worker's answer. `prepare` gives the worker its arguments.
    pub(crate) fn answer(
        &self,
        lane: &str,
        job: &Value,
        prepare: impl FnOnce(&mut Command) -> &mut Command,
    ) -> Result<Value, Unanswered> {
        let (sender, receiver) = mpsc::channel();
        let events = Arc::new(sender.clone());
        self.admit(Running { lane: lane.to_owned(), events: Arc::downgrade(&events) });
        // This path stays valid when an upgrade replaces the command's file.
        let own_file =
            if cfg!(target_os = "linux") { "/proc/self/exe".into() } else { env::current_exe()? };
        let mut command = Command::new(own_file);
        let mut child =
            prepare(&mut command).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        converse(&mut child, job.to_string(), sender)?;
        let event = receiver.recv_timeout(self.timeout).unwrap_or(Err(Unanswered::TimedOut));
        child.kill()?;
        let status = child.wait()?;
        let output = event?;
        if output.len() > MAX_ANSWER_BYTES {
            return Err(Unanswered::TooLarge);
        }
        serde_json::from_slice(&output).map_err(|_| io::Error::other(status.to_string()).into())
    }

    /// Stops the job of a lane, if it has one.
    pub(crate) fn stop(&self, lane: &str) {
        drop(self.without(lane));
    }

    /// Makes room for a job. A new one never waits for an old one.
    fn admit(&self, job: Running) {
        let mut running = self.without(&job.lane);
        running.push_back(job);
        if running.len() > MAX_RUNNING
            && let Some(oldest) = running.pop_front()
        {
            oldest.stop(Unanswered::CrowdedOut);
        }
    }

    /// The jobs that still run once that of a lane is stopped.
    fn without(&self, lane: &str) -> MutexGuard<'_, VecDeque<Running>> {
        let mut running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        for earlier in running.iter().filter(|it| it.lane == lane) {
            earlier.stop(Unanswered::Superseded);
        }
        running.retain(|it| it.lane != lane && it.events.strong_count() > 0);
        running
    }
}

/// Hands the job over and collects the output, on a thread that ends when the process does.
fn converse(child: &mut Child, job: String, events: Sender<Event>) -> io::Result<()> {
    let pipes = child.stdin.take().zip(child.stdout.take());
    let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
    thread::spawn(move || {
        // The worker reads its job from the first line. The pipe stays open while it works.
        let written = writeln!(input, "{job}");
        let mut bytes = Vec::new();
        let read =
            written.and_then(|()| output.take(MAX_ANSWER_BYTES as u64 + 1).read_to_end(&mut bytes));
        _ = events.send(read.map(|_| bytes).map_err(Unanswered::Failed));
    });
    Ok(())
}

/// What a worker's process does.
pub(crate) fn work(out: &mut impl Write, answer: impl FnOnce(Value) -> Value) -> io::Result<()> {
    let mut job = String::new();
    io::stdin().read_line(&mut job)?;
    // The pipe closes when the process that waits for the answer ends, however that happens.
    thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(2);
    });
    write!(out, "{}", answer(serde_json::from_str(&job)?))
}
