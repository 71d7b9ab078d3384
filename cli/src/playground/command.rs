//! The arguments of `naur playground`.

use super::answer::answer;
use super::grammar_file::GrammarFile;
use super::server::Server;
use crate::console::{Failure, Outcome, Status};
use crate::workers::{self, Workers};
use clap::Args;
use std::io::{self, Write};
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  naur playground
  naur playground json.naur --port 8000
  naur playground calc.y -- --import calc.l";

/// A browser keeps work for each port apart, so the same one is used whenever it is free.
const USUAL_PORT: u16 = 6287;

/// Serve a page that shows a grammar at work as you type
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Playground {
    /// The grammar's file [default: begin with an example]
    grammar: Option<PathBuf>,
    /// The port on 127.0.0.1, or 0 for any [default: 6287 if it is free, else any]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Give up on a view after this long
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=3600))]
    timeout: u64,
    /// Answer the one question on standard input
    #[arg(long, hide = true)]
    worker: bool,
    /// Options for the grammar, as `naur check` takes them
    #[arg(last = true, value_name = "GRAMMAR OPTIONS", requires = "grammar")]
    options: Vec<String>,
}

impl Playground {
    pub(crate) fn run(&self, out: &mut impl Write) -> Outcome {
        if self.worker {
            workers::work(out, |job| answer(&job["question"], &job["file"]))?;
            return Ok(Status::Success);
        }
        let open = |path| GrammarFile::open(path, &self.options).map_err(Failure::Call);
        let file = self.grammar.as_deref().map(open).transpose()?;
        let cannot_listen = |cause: io::Error| {
            let port = self.port.map_or("any port".to_owned(), |port| format!("port {port}"));
            Failure::Call(format!("cannot listen on {port}: {cause}; `--port` picks another"))
        };
        let port = match self.port {
            Some(port) => free_port(port),
            None => free_port(USUAL_PORT).or_else(|_| free_port(0)),
        };
        let port = port.map_err(cannot_listen)?;
        let server =
            Server { port, file, workers: Workers::new(Duration::from_secs(self.timeout)) };
        let listening = server.listen().map_err(cannot_listen)?;
        writeln!(out, "http://127.0.0.1:{port}/")?;
        out.flush()?;
        listening.join().map_err(|cause| Failure::Call(cause.to_string()))?;
        Ok(Status::Success)
    }
}

/// The HTTP server does not tell which port it got for 0, so the port is found beforehand.
fn free_port(wanted: u16) -> io::Result<u16> {
    Ok(TcpListener::bind((Ipv4Addr::LOCALHOST, wanted))?.local_addr()?.port())
}
