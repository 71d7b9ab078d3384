//! The HTTP side: who may ask, how much, and what each path does.

use super::answer::failure;
use super::grammar_file::{GrammarFile, Unsaved};
use super::{assets, examples};
use crate::workers::{Unanswered, Workers};
use oxhttp::ListeningServer;
use oxhttp::model::{Body, HeaderValue, Request, Response, StatusCode};
use serde_json::{Value, json};
use std::io::{self, Read};
use std::net::Ipv4Addr;
use std::time::Duration;

const MAX_REQUEST_BYTES: usize = 2_000_000;
const MAX_CONNECTIONS: usize = 128;
/// This is longer than a browser keeps an idle connection, so it is the browser that hangs up.
const IDLE_TIME: Duration = Duration::from_secs(600);

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; \
         img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; \
         require-trusted-types-for 'script'",
    ),
    ("x-content-type-options", "nosniff"),
    ("cross-origin-resource-policy", "same-origin"),
    ("cache-control", "no-store"),
];

pub(super) struct Server {
    pub(super) port: u16,
    pub(super) file: Option<GrammarFile>,
    pub(super) workers: Workers,
}

struct Refusal(StatusCode, String);

impl Refusal {
    fn new(status: StatusCode, reason: impl ToString) -> Self {
        Self(status, reason.to_string())
    }
}

impl Server {
    pub(super) fn listen(self) -> io::Result<ListeningServer> {
        let address = (Ipv4Addr::LOCALHOST, self.port);
        let respond = move |request: &mut Request<Body>| {
            self.route(request)
                .unwrap_or_else(|Refusal(status, reason)| response(status, "text/plain", reason))
        };
        oxhttp::Server::new(respond)
            .bind(address)
            .with_global_timeout(IDLE_TIME)
            .with_max_concurrent_connections(MAX_CONNECTIONS)
            .spawn()
    }

    fn route(&self, request: &mut Request<Body>) -> Result<Response<Body>, Refusal> {
        self.check_sender(request)?;
        let not_found = || Refusal::new(StatusCode::NOT_FOUND, "there is no such page");
        let answer = match (request.method().as_str(), request.uri().path()) {
            ("GET", "/documents") => self.documents(),
            ("POST", "/ask") => self.ask(read_json(request, MAX_REQUEST_BYTES)?),
            // It has the grammar twice: as it is, and as it was.
            ("POST", "/save") => self.save(&read_json(request, 2 * MAX_REQUEST_BYTES)?)?,
            ("GET", path) => {
                let (media_type, text) = assets::find(path).ok_or_else(not_found)?;
                return Ok(response(StatusCode::OK, media_type, text));
            }
            _ => return Err(not_found()),
        };
        Ok(response(StatusCode::OK, "application/json", answer.to_string()))
    }

    /// Another site's page can reach this port too: it then sends its own `Origin`, or its own
    /// `Host` if it has pointed its name at the loopback address.
    fn check_sender(&self, request: &Request<Body>) -> Result<(), Refusal> {
        let is_own = |host: &str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            matches!(name, "127.0.0.1" | "localhost") && port.parse() == Ok(self.port)
        };
        let Some(host) = header(request, "host").filter(|host| is_own(host)) else {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "the `Host` is not this server"));
        };
        let own_origin = format!("http://{host}");
        if request.headers().get_all("origin").iter().any(|origin| *origin != *own_origin) {
            return Err(Refusal::new(StatusCode::FORBIDDEN, "the `Origin` is not this server"));
        }
        Ok(())
    }

    /// What the page's menu offers.
    fn documents(&self) -> Value {
        self.file.iter().map(GrammarFile::document).chain(examples::documents()).collect()
    }

    fn ask(&self, question: Value) -> Value {
        let lane = question["lane"].as_str().unwrap_or_default().to_owned();
        let file = self.file.as_ref().filter(|_| question["isFile"] == true);
        let job = json!({ "question": question, "file": file.map(GrammarFile::surroundings) });
        let answer = self.workers.answer(&lane, &job, |naur| naur.args(["playground", "--worker"]));
        answer.unwrap_or_else(|reason| match reason {
            Unanswered::Superseded => json!({ "superseded": true }),
            Unanswered::CrowdedOut => failure("the work was stopped, because too much ran at once"),
            Unanswered::TimedOut => {
                let seconds = self.workers.timeout.as_secs();
                failure(&format!("the work was stopped after {seconds} s; `--timeout` allows more"))
            }
            Unanswered::TooLarge => failure("this is too large to show"),
            Unanswered::Failed(cause) => failure(&format!("naur failed: {cause}")),
        })
    }

    fn save(&self, request: &Value) -> Result<Value, Refusal> {
        let (Some(file), Some(text)) = (&self.file, request["grammar"].as_str()) else {
            return Err(Refusal::new(StatusCode::BAD_REQUEST, "there is no file or no grammar"));
        };
        let expected = request["base"].as_str().unwrap_or_default();
        match file.save(text, (request["overwrite"] != true).then_some(expected)) {
            Ok(()) => Ok(json!({})),
            Err(Unsaved::Changed) => {
                Err(Refusal::new(StatusCode::CONFLICT, "the file has changed on the disk"))
            }
            Err(Unsaved::Failed(cause)) => {
                Err(Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, cause))
            }
        }
    }
}

fn header<'r>(request: &'r Request<Body>, name: &str) -> Option<&'r str> {
    request.headers().get(name)?.to_str().ok()
}

fn read_json(request: &mut Request<Body>, max_bytes: usize) -> Result<Value, Refusal> {
    // No form can send this type, and a foreign script may not without asking first.
    if header(request, "content-type") != Some("application/json") {
        return Err(Refusal::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, "a request must be JSON"));
    }
    let mut bytes = Vec::new();
    let read = request.body_mut().take(max_bytes as u64 + 1).read_to_end(&mut bytes);
    read.map_err(|cause| Refusal::new(StatusCode::BAD_REQUEST, cause))?;
    if bytes.len() > max_bytes {
        let megabytes = MAX_REQUEST_BYTES / 1_000_000;
        let reason = format!("the grammar and the input are limited to {megabytes} MB together");
        return Err(Refusal(StatusCode::PAYLOAD_TOO_LARGE, reason));
    }
    serde_json::from_slice(&bytes).map_err(|cause| {
        Refusal(StatusCode::BAD_REQUEST, format!("the request cannot be read: {cause}"))
    })
}

fn response(status: StatusCode, media_type: &str, body: impl Into<Body>) -> Response<Body> {
    let mut response = Response::new(body.into());
    *response.status_mut() = status;
    let media_type = HeaderValue::try_from(format!("{media_type}; charset=utf-8"));
    let headers = response.headers_mut();
    headers.insert("content-type", media_type.expect("a media type is ASCII"));
    for (name, value) in HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
    response
}
