//! Each question is answered by a process of its own, because only a process can be stopped.

use super::answer::{answer, failure};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::process::{self, Child, Command, Stdio};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::time::Duration;
use std::{env, thread};

const MAX_RUNNING: usize = 6;
const MAX_ANSWER_BYTES: usize = 16_000_000;

pub(super) struct Workers {
    timeout: Duration,
    /// The oldest comes first.
    running: Mutex<VecDeque<Running>>,
}

struct Running {
    /// The part of a page that waits for the answer. It wants only the answer to its last question.
    lane: String,
    /// This is dead once the job is over.
    events: Weak<Sender<Event>>,
}

enum Event {
    Finished(io::Result<Vec<u8>>),
    Superseded,
    CrowdedOut,
}

impl Running {
    fn stop(&self, reason: Event) {
        if let Some(events) = self.events.upgrade() {
            // The job may just have ended by itself.
            let _ = events.send(reason);
        }
    }
}

impl Workers {
    pub(super) fn new(timeout: Duration) -> Self {
        Self { timeout, running: Mutex::default() }
    }

    pub(super) fn answer(&self, lane: String, job: &Value) -> Value {
        self.run(lane, job).unwrap_or_else(|cause| failure(&format!("naur failed: {cause}")))
    }

    fn run(&self, lane: String, job: &Value) -> io::Result<Value> {
        let seconds = self.timeout.as_secs();
        let (sender, receiver) = mpsc::channel();
        let events = Arc::new(sender.clone());
        self.admit(Running { lane, events: Arc::downgrade(&events) });
        let mut child = Command::new(env::current_exe()?)
            .args(["playground", "--worker", "--timeout", &seconds.to_string()])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        converse(&mut child, job.to_string(), sender)?;
        let event = receiver.recv_timeout(self.timeout);
        child.kill()?;
        let status = child.wait()?;
        Ok(match event {
            Ok(Event::Finished(output)) => match output? {
                output if output.len() > MAX_ANSWER_BYTES => failure("this is too large to show"),
                output => serde_json::from_slice(&output)
                    .map_err(|_| io::Error::other(status.to_string()))?,
            },
            Ok(Event::Superseded) => json!({ "superseded": true }),
            Ok(Event::CrowdedOut) => failure("the work was stopped, because too much ran at once"),
            Err(_) => {
                failure(&format!("the work was stopped after {seconds} s; `--timeout` allows more"))
            }
        })
    }

    /// Makes room for a job. A new question never waits for an old one.
    fn admit(&self, job: Running) {
        let mut running = self.running.lock().unwrap_or_else(PoisonError::into_inner);
        for earlier in running.iter().filter(|it| it.lane == job.lane) {
            earlier.stop(Event::Superseded);
        }
        running.retain(|it| it.lane != job.lane && it.events.strong_count() > 0);
        running.push_back(job);
        if running.len() > MAX_RUNNING
            && let Some(oldest) = running.pop_front()
        {
            oldest.stop(Event::CrowdedOut);
        }
    }
}

/// Hands the job over and collects the output, on a thread that ends when the process does.
fn converse(child: &mut Child, job: String, events: Sender<Event>) -> io::Result<()> {
    let pipes = child.stdin.take().zip(child.stdout.take());
    let (mut input, output) = pipes.ok_or(io::ErrorKind::BrokenPipe)?;
    thread::spawn(move || {
        let written = input.write_all(job.as_bytes());
        drop(input);
        let mut bytes = Vec::new();
        let read =
            written.and_then(|()| output.take(MAX_ANSWER_BYTES as u64 + 1).read_to_end(&mut bytes));
        events.send(Event::Finished(read.map(|_| bytes)))
    });
    Ok(())
}

/// What a worker's process does.
pub(super) fn work(timeout: Duration, out: &mut impl Write) -> io::Result<()> {
    // If the server is killed, nobody else will stop this process.
    thread::spawn(move || {
        thread::sleep(2 * timeout);
        process::exit(2);
    });
    let job: Value = serde_json::from_str(&io::read_to_string(io::stdin())?)?;
    write!(out, "{}", answer(&job["question"], &job["file"]))
}
