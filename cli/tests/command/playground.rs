//! The playground's server, asked over HTTP. `tests/browser` drives the page itself.

use crate::Desk;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Child;
use std::thread;
use std::time::Duration;

const JSON: &str = "Content-Type: application/json\r\n";

struct Server {
    process: Child,
    port: u16,
}

struct Reply {
    status: u16,
    head: String,
    body: String,
}

impl Server {
    fn start(desk: &Desk, arguments: &[&str]) -> Self {
        let arguments = [&["playground", "--port", "0"], arguments].concat();
        let mut server = Self { process: desk.command(&arguments).spawn().unwrap(), port: 0 };
        let mut url = String::new();
        BufReader::new(server.process.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let port = url.strip_prefix("http://127.0.0.1:").expect("the address is loopback");
        server.port = port.trim_end_matches(['/', '\n']).parse().unwrap();
        server
    }

    fn send_as(&self, host: &str, call: &str, headers: &str, body: &str) -> Reply {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let length = body.len();
        let request = format!(
            "{call} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\
             Content-Length: {length}\r\n{headers}\r\n{body}"
        );
        stream.write_all(request.as_bytes()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        Reply { status: head[9..12].parse().unwrap(), head: head.into(), body: body.into() }
    }

    fn send(&self, call: &str, headers: &str, body: &str) -> Reply {
        self.send_as(&format!("127.0.0.1:{}", self.port), call, headers, body)
    }

    fn ask(&self, question: Value) -> Value {
        let reply = self.send("POST /ask", JSON, &question.to_string());
        assert_eq!(reply.status, 200, "{}", reply.body);
        serde_json::from_str(&reply.body).unwrap()
    }

    fn status(&self, grammar: &str, input: &str) -> Value {
        self.ask(json!({ "view": "status", "isFile": true, "grammar": grammar, "input": input }))
    }

    fn documents(&self) -> Vec<Value> {
        serde_json::from_str(&self.send("GET /documents", "", "").body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

/// A question that outlasts these tests: the machine never halts, and may take 10⁹ steps.
fn endless(lane: &str) -> Value {
    let machine =
        "start: p\nfinal: f\nδ(p, #) = (q, a, R)\nδ(q, #) = (p, a, R)\nδ(q, b) = (f, b, S)";
    json!({ "view": "status", "lane": lane, "grammar": machine, "options": "--limit-scale 100" })
}

#[test]
fn only_its_own_page_is_answered() {
    let desk = Desk::with("S -> a");
    let server = Server::start(&desk, &["g"]);
    let port = server.port;
    let page = server.send_as(&format!("localhost:{port}"), "GET /", "", "");
    assert_eq!(page.status, 200);
    assert!(page.head.contains("default-src 'none'"), "{}", page.head);
    for host in [&format!("other.example:{port}"), "127.0.0.1:1", "localhost"] {
        assert_eq!(server.send_as(host, "GET /documents", "", "").status, 403, "{host}");
    }
    let save = json!({ "grammar": "S -> b", "overwrite": true }).to_string();
    for origin in ["http://other.example", "null", "http://127.0.0.1:1"] {
        let headers = format!("{JSON}Origin: {origin}\r\n");
        assert_eq!(server.send("POST /save", &headers, &save).status, 403, "{origin}");
    }
    assert_eq!(server.send("POST /save", "Content-Type: text/plain\r\n", &save).status, 415);
    assert_eq!(desk.read("g"), "S -> a");
    let headers = format!("{JSON}Origin: http://127.0.0.1:{port}\r\n");
    assert_eq!(server.send("POST /save", &headers, &save).status, 200);
    assert_eq!(desk.read("g"), "S -> b");
}

#[test]
fn bad_requests_get_a_reason() {
    let desk = Desk::with("S -> a");
    let server = Server::start(&desk, &[]);
    assert_eq!(server.send("GET /g", "", "").status, 404);
    assert_eq!(server.send("POST /ask", JSON, "{").status, 400);
    assert_eq!(server.send("POST /save", JSON, r#"{"grammar":""}"#).status, 400);
    assert_eq!(server.send("POST /ask", JSON, &" ".repeat(2_000_001)).status, 413);
    for (question, reason) in [
        (json!([1]), "the grammar is empty"),
        (json!({ "grammar": "S -> a", "view": "x" }), "no view `x`"),
        (json!({ "grammar": "S -> a", "view": "forms", "choice": "x" }), "no choice `x`"),
        (json!({ "grammar": "S -> a", "options": "--nope" }), "--nope"),
        (json!({ "grammar": "S -> a", "options": "--skip '" }), "not closed"),
    ] {
        let answer = server.ask(question);
        assert!(answer["failure"].as_str().unwrap().contains(reason), "{answer}");
    }
}

#[test]
fn a_bad_call_is_refused() {
    let desk = Desk::with("S -> a");
    desk.run(&["playground", "absent"]).fails(2, &["cannot read `absent`"]);
    desk.run(&["playground", "g", "--", "--nope"]).fails(2, &["--nope"]);
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    desk.run(&["playground", "--port", &port]).fails(2, &["cannot listen", &port]);
}

#[test]
fn typed_text_reads_only_the_imports_of_the_start() {
    let desk = Desk::new();
    let importing = |file: &str| format!("%import {file:?};\ns ::= word;");
    desk.write("g.naur", importing("known.naur"));
    desk.write("known.naur", r#"word ::= "old";"#);
    desk.write("other.naur", r#"word ::= "old";"#);
    let server = Server::start(&desk, &["g.naur"]);
    desk.write("known.naur", r#"word ::= "new";"#);
    assert_eq!(server.status(&importing("known.naur"), "old")["verdict"], "accepted");
    let by_option =
        json!({ "view": "status", "grammar": "s ::= word;", "options": "--import other.naur" });
    for answer in [
        server.status(&importing("other.naur"), "old"),
        server.status(&importing(desk.path("other.naur").to_str().unwrap()), "old"),
        server.ask(by_option),
    ] {
        let message = answer["grammarProblems"][0]["message"].as_str().unwrap();
        assert!(message.contains("has only the files"), "{answer}");
    }
}

#[test]
fn saving_keeps_line_breaks_and_what_others_wrote() {
    let desk = Desk::with("\u{feff}S -> a\r\n");
    let server = Server::start(&desk, &["g"]);
    assert_eq!(server.documents()[0]["grammar"], "S -> a\n");
    let save = json!({ "grammar": "S -> b\n", "base": "S -> a\n" }).to_string();
    assert_eq!(server.send("POST /save", JSON, &save).status, 200);
    assert_eq!(desk.read("g"), "\u{feff}S -> b\r\n");
    assert_eq!(server.send("POST /save", JSON, &save).status, 200, "a second click");
    desk.write("g", "S -> c\n");
    assert_eq!(server.send("POST /save", JSON, &save).status, 409);
    assert_eq!(desk.read("g"), "S -> c\n");
}

#[test]
fn a_file_is_saved_whatever_its_encoding_and_its_size() {
    // In UTF-16, `č` has the byte of a carriage return.
    let desk = Desk::new();
    desk.write("g", Vec::from_iter("S -> č\r\n".encode_utf16().flat_map(u16::to_le_bytes)));
    let server = Server::start(&desk, &["g"]);
    let save = |body: Value| server.send("POST /save", JSON, &body.to_string()).status;
    let long = "a".repeat(1_100_000) + "\n";
    assert_eq!(save(json!({ "grammar": long, "base": "S -> č\n" })), 200);
    assert_eq!(save(json!({ "grammar": format!("b{long}"), "base": long })), 200);
    assert!(desk.read("g").ends_with("a\r\n"));

    desk.write("g", "no\0\0text");
    assert_eq!(save(json!({ "grammar": "S -> a", "base": "" })), 409);
    assert_eq!(save(json!({ "grammar": "S -> a", "overwrite": true })), 200);
    assert_eq!(desk.read("g"), "S -> a");
}

#[test]
fn no_view_runs_a_lexer_that_calls_rust() {
    let desk = Desk::new();
    let server = Server::start(&desk, &[]);
    let grammar = r#"%token A ::= "a" => hook; s ::= A;"#;
    for view in ["tree", "tokens", "trace"] {
        let answer = server.ask(json!({ "grammar": grammar, "input": "a", "view": view }));
        assert!(answer["failure"].as_str().unwrap().contains("`hook`"), "{answer}");
    }
}

#[test]
fn what_the_translation_of_a_jflap_file_guesses_is_shown() {
    let desk = Desk::with("start: p\nfinal: q\nδ(p, x) = q");
    let jflap = desk.run(&["convert", "g", "--to", "jflap"]).succeeds();
    desk.write("g.jff", jflap.replace("<read>x<", "<read>a,b<"));
    let document = Server::start(&desk, &["g.jff"]).documents().remove(0);
    assert!(document["warning"].as_str().unwrap().contains("`a,b`"), "{document}");
}

#[test]
fn a_jflap_file_is_shown_as_text_and_never_written() {
    let desk = Desk::with("S -> aSb | c");
    let jflap = desk.run(&["convert", "g", "--to", "jflap"]).succeeds();
    desk.write("g.jff", &jflap);
    let server = Server::start(&desk, &["g.jff"]);
    let mut question = server.documents().remove(0);
    question["view"] = json!("status");
    question["input"] = json!("acb");
    assert_eq!(server.ask(question)["verdict"], "accepted");
    let save = json!({ "grammar": "S -> b", "overwrite": true }).to_string();
    assert!(server.send("POST /save", JSON, &save).body.contains("only read"));
    assert_eq!(desk.read("g.jff"), jflap);
}

#[test]
fn endless_work_is_stopped_in_time() {
    let desk = Desk::new();
    let server = Server::start(&desk, &["--timeout", "1"]);
    let answer = server.ask(endless(""));
    assert!(answer["failure"].as_str().unwrap().contains("stopped after 1 s"), "{answer}");
}

#[test]
fn endless_work_holds_up_nothing_and_yields_to_the_next_question() {
    let desk = Desk::new();
    let server = Server::start(&desk, &["--timeout", "60"]);
    thread::scope(|scope| {
        let slow = scope.spawn(|| server.ask(endless("slow")));
        assert_eq!(server.status("S -> a", "a")["verdict"], "accepted");
        assert!(!slow.is_finished());
        while !slow.is_finished() {
            server.ask(json!({ "lane": "slow" }));
            thread::sleep(Duration::from_millis(50));
        }
        assert_eq!(slow.join().unwrap(), json!({ "superseded": true }));
    });
}

#[test]
fn the_oldest_work_makes_room_for_a_seventh_question() {
    let desk = Desk::new();
    let server = &Server::start(&desk, &["--timeout", "60"]);
    let lanes = ["1", "2", "3", "4", "5", "6", "7"];
    thread::scope(|scope| {
        let asked = lanes.map(|lane| scope.spawn(move || server.ask(endless(lane))));
        while !asked.iter().any(|it| it.is_finished()) {
            thread::sleep(Duration::from_millis(10));
        }
        for (lane, _) in lanes.iter().zip(&asked).filter(|(_, it)| !it.is_finished()) {
            server.ask(json!({ "lane": lane }));
        }
        let answers = asked.map(|it| it.join().unwrap().to_string());
        let count = |words| answers.iter().filter(|it| it.contains(words)).count();
        assert_eq!([count("too much ran at once"), count("superseded")], [1, 6], "{answers:?}");
    });
}

#[test]
fn ranges_count_as_a_page_does() {
    let desk = Desk::new();
    let server = Server::start(&desk, &[]);
    let answer = server.status(r#"%skip " "; s ::= "😀é" nope;"#, "");
    assert_eq!(answer["grammarProblems"][0]["range"], json!([23, 27]));
    let answer = server.status(r#"%skip " "; s ::= "😀é" "b";"#, "😀é ?");
    assert_eq!(answer["inputProblems"][0]["range"], json!([4, 5]));
}

#[test]
fn the_rust_is_that_of_generate() {
    let desk = Desk::with("S -> SS | a");
    let server = Server::start(&desk, &["g"]);
    let answer = server.ask(json!({ "view": "rust", "isFile": true, "grammar": "S -> SS | a" }));
    assert_eq!(answer["blocks"][0]["text"], desk.run(&["generate", "g"]).succeeds());
}

#[test]
fn a_conflict_that_more_lookahead_settles_is_called_harmless() {
    let desk = Desk::new();
    let server = Server::start(&desk, &[]);
    let is_harmless = |grammar| {
        let answer = server.ask(json!({ "view": "conflicts", "grammar": grammar }));
        answer.to_string().contains("deterministic all the same")
    };
    assert_eq!(["S -> Aab | Bac\nA -> x\nB -> x", "S -> SS | a"].map(is_harmless), [true, false]);
}

#[test]
fn the_trees_of_a_conflict_are_drawn_whatever_the_names() {
    let desk = Desk::new();
    let server = Server::start(&desk, &[]);
    let grammar = r#"<a sum> ::= <a sum> ')' <a sum> | '"'"#;
    let answer = server.ask(json!({ "view": "conflicts", "grammar": grammar }));
    let pictures = answer["blocks"][3]["pictures"].as_array().expect("the conflict has trees");
    assert_eq!(pictures.len(), 2);
    assert_ne!(pictures[0][1], pictures[1][1]);
    for picture in pictures {
        let count = |label| picture[1].as_str().unwrap().matches(label).count();
        assert_eq!([">a sum<", ">)<", ">&quot;<"].map(count), [5, 2, 3], "{picture}");
    }
}

#[test]
fn each_example_takes_its_input_and_has_an_automaton() {
    let desk = Desk::new();
    let server = Server::start(&desk, &[]);
    let mut examples = server.documents();
    examples.retain(|example| example["grammar"] != "");
    assert!(examples.len() > 10);
    for mut example in examples {
        example["view"] = json!("status");
        let answer = server.ask(example.clone());
        assert_eq!(answer["isAccepted"], true, "{example}\n{answer}");
        let title = example["title"].as_str().unwrap().to_owned();
        let has_conflict = title.contains("dangling");
        assert!(has_conflict || answer["grammarProblems"] == json!([]), "{example}\n{answer}");
        example["view"] = json!("automata");
        example["choice"] = json!("auto");
        let is_drawn = server.ask(example)["blocks"][0]["kind"] == "pictures";
        assert_eq!(is_drawn, !title.contains("longer left sides"), "{title}");
    }
}
