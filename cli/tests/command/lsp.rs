//! The language server, spoken to as an editor speaks to it.

use crate::Desk;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, ChildStdin};
use std::sync::mpsc;
use std::time::Duration;

struct Editor {
    desk: Desk,
    server: Child,
    input: ChildStdin,
    output: mpsc::Receiver<Message>,
    /// The diagnostics that came while an answer was awaited.
    published: Vec<Value>,
}

impl Editor {
    fn new() -> Self {
        let desk = Desk::new();
        let mut server = desk.command(&["lsp"]).spawn().unwrap();
        let mut pipe = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| Message::read(&mut pipe).unwrap())
                .try_for_each(|it| sender.send(it))
        });
        let input = server.stdin.take().unwrap();
        let mut editor = Self { desk, server, input, output, published: Vec::new() };
        editor.ask("initialize", json!({ "capabilities": {} })).unwrap();
        editor.tell("initialized", json!({}));
        editor
    }

    fn uri(&self, name: &str) -> String {
        format!("file://{}", self.desk.path("").canonicalize().unwrap().join(name).display())
            .replace(' ', "%20")
    }

    fn tell(&mut self, method: &str, params: Value) {
        Message::from(Notification::new(method.to_owned(), params)).write(&mut self.input).unwrap();
    }

    fn receive(&mut self) -> Option<Result<Value, String>> {
        match self.output.recv_timeout(Duration::from_secs(120)).unwrap() {
            Message::Response(response) => {
                return Some(response.response_result.map_err(|it| it.message));
            }
            Message::Notification(notification) => self.published.push(notification.params),
            Message::Request(request) => panic!("{request:?}"),
        }
        None
    }

    fn ask(&mut self, method: &str, params: Value) -> Result<Value, String> {
        Message::from(Request::new(1.into(), method.to_owned(), params))
            .write(&mut self.input)
            .unwrap();
        std::iter::repeat_with(|| self.receive()).flatten().next().unwrap()
    }

    fn at(
        &mut self,
        method: &str,
        name: &str,
        [line, character]: [u32; 2],
        new_name: &str,
    ) -> Result<Value, String> {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
            "options": { "tabSize": 4, "insertSpaces": true },
            "newName": new_name,
        });
        self.ask(&format!("textDocument/{method}"), params)
    }

    fn open(&mut self, name: &str, text: &str) {
        let file =
            json!({ "uri": self.uri(name), "languageId": "naur", "version": 1, "text": text });
        self.tell("textDocument/didOpen", json!({ "textDocument": file }));
    }

    fn edit(&mut self, name: &str, edit: &Value) {
        let file = json!({ "uri": self.uri(name), "version": 2 });
        let change = json!({ "range": edit["range"], "text": edit["newText"] });
        self.published.clear();
        self.tell(
            "textDocument/didChange",
            json!({ "textDocument": file, "contentChanges": [change] }),
        );
    }

    /// Waits for a diagnostic of a file that mentions something.
    fn diagnostic(&mut self, name: &str, mention: &str) -> Value {
        loop {
            let of_file = self.published.iter().filter(|it| it["uri"] == self.uri(name));
            let mut all = of_file.flat_map(|it| it["diagnostics"].as_array().unwrap());
            if let Some(found) = all.find(|it| it["message"].as_str().unwrap().contains(mention)) {
                return found.clone();
            }
            self.receive();
        }
    }

    /// Applies the fix of such a diagnostic, and returns its title.
    fn mend(&mut self, name: &str, mention: &str) -> String {
        let start = place(&self.diagnostic(name, mention)["range"]);
        let action = self.at("codeAction", name, start, "").unwrap()[0].clone();
        self.edit(name, &action["edit"]["changes"][self.uri(name)][0]);
        action["title"].as_str().unwrap().to_owned()
    }

    fn quit(mut self) {
        self.ask("shutdown", Value::Null).unwrap();
        self.tell("exit", Value::Null);
        drop(self.input);
        assert!(self.server.wait().unwrap().success());
    }
}

fn place(range: &Value) -> [u32; 2] {
    ["line", "character"].map(|key| range["start"][key].as_u64().unwrap() as u32)
}

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|it| it[key].as_str().unwrap()).collect()
}

#[test]
fn mistakes_are_found_and_mended_one_after_the_other() {
    let mut editor = Editor::new();
    editor.open("my sums.naur", "sum ::= sum \"+\" sum | \"𝜀\" nmuber\r\nnumber ::= \"1\";");
    assert_eq!(editor.mend("my sums.naur", "expected `;`"), "Insert `;`");
    assert_eq!(place(&editor.diagnostic("my sums.naur", "nmuber")["range"]), [0, 27]);
    assert_eq!(editor.mend("my sums.naur", "nmuber"), "Change to `number`");
    assert!(
        editor.diagnostic("my sums.naur", "conflict")["message"].as_str().unwrap().contains("1+")
    );
    assert_eq!(editor.mend("my sums.naur", "conflict"), "Insert `%left \"+\";`");
    let edits = editor.at("formatting", "my sums.naur", [0, 0], "").unwrap();
    assert_eq!(
        edits[0]["newText"],
        "%left \"+\";\nsum ::= sum \"+\" sum | \"𝜀\" number;\nnumber ::= \"1\";\n"
    );

    editor.open("g.abnf", "a = b\n");
    assert_eq!(place(&editor.diagnostic("g.abnf", "`b`")["range"]), [0, 4]);
    editor.open("m.tm", "start: p\nδ(p, a) = (p, a, X)");
    assert_eq!(place(&editor.diagnostic("m.tm", "no direction")["range"]), [1, 17]);
    assert!(
        editor.ask("textDocument/hover", json!({})).is_err()
            && editor.ask("other", json!({})).is_err()
    );
    editor.quit();
}

#[test]
fn names_are_followed_across_imports_in_a_file_with_errors() {
    let mut editor = Editor::new();
    editor.desk.write("parts.bnf", "<digit> ::= 0 | 1\n<pair> ::= <digit> <digit>\n");
    editor.desk.write("user.naur", "%import \"g.naur\";\nall ::= digit*;");
    editor.open(
        "g.naur",
        "%import \"parts.bnf\";\ns ::= twice<digit> ( @ ;\ntwice<T> ::= T T digit; // digit",
    );
    let definition = editor.at("definition", "g.naur", [1, 14], "").unwrap();
    assert_eq!(
        (&definition["uri"], place(&definition["range"])),
        (&json!(editor.uri("parts.bnf")), [0, 1])
    );
    assert_eq!(
        editor.at("references", "g.naur", [1, 14], "").unwrap().as_array().unwrap().len(),
        6
    );
    let changes = editor.at("rename", "g.naur", [2, 18], "bit").unwrap()["changes"].clone();
    assert_eq!(
        ["g.naur", "parts.bnf", "user.naur"]
            .map(|it| changes[editor.uri(it)].as_array().unwrap().len()),
        [2, 3, 1]
    );
    assert_eq!(
        editor.at("references", "g.naur", [2, 13], "").unwrap().as_array().unwrap().len(),
        3
    );
    for (new, refusal) in
        [("pair", "is taken"), ("a b", "would not be read"), ("", "would not be read")]
    {
        assert!(
            editor.at("rename", "g.naur", [2, 18], new).unwrap_err().contains(refusal),
            "{new}"
        );
    }
    assert_eq!(
        each(&editor.at("documentSymbol", "g.naur", [0, 0], "").unwrap(), "name"),
        ["s", "twice"]
    );
    let names = editor.at("completion", "g.naur", [2, 15], "").unwrap();
    assert!(
        ["T", "digit", "list", "s"].iter().all(|name| each(&names, "label").contains(name)),
        "{names}"
    );
    assert!(
        each(&editor.at("completion", "g.naur", [0, 3], "").unwrap(), "label").contains(&"token")
    );
    assert_eq!(editor.at("formatting", "g.naur", [0, 0], ""), Ok(Value::Null));

    // An unsaved buffer counts for those that import it, and keeps its names while it is broken.
    editor.open("top.naur", "%import \"lib.abnf\"; s ::= a;");
    editor.open("lib.abnf", "a = b\nb = \"x\"\n");
    let start = json!({ "line": 0, "character": 4 });
    editor.edit("lib.abnf", &json!({ "range": { "start": start, "end": start }, "newText": "( " }));
    assert!(editor.diagnostic("top.naur", "in `lib.abnf`")["relatedInformation"].is_array());
    assert_eq!(place(&editor.at("definition", "lib.abnf", [0, 6], "").unwrap()["range"]), [1, 0]);
    editor.quit();
}

#[test]
fn hover_colours_and_formatting() {
    let mut editor = Editor::new();
    editor.open("g.naur", "%token N::=r\"1\"; /*a\nb*/\n/// Some *sums*.\nsum::=x:N|\"-\" sum;");
    let hover = editor.at("hover", "g.naur", [3, 15], "").unwrap();
    let hover = hover["contents"]["value"].as_str().unwrap();
    assert!(
        ["Some *sums*.", "FIRST = { N, \"-\" }", ">>-"].iter().all(|it| hover.contains(it)),
        "{hover}"
    );
    let colours = editor.at("semanticTokens/full", "g.naur", [0, 0], "").unwrap();
    let numbers: Vec<u32> = serde_json::from_value(colours["data"].clone()).unwrap();
    let types: Vec<_> = numbers.chunks(5).map(|token| token[3]).collect();
    assert_eq!(types, [6, 6, 1, 10, 8, 10, 11, 11, 11, 0, 10, 3, 10, 1, 10, 7, 0, 10]);
    assert_eq!(numbers[5 * 7..5 * 8], [1, 0, 3, 11, 0]);
    let edits = editor.at("formatting", "g.naur", [0, 0], "").unwrap();
    assert!(edits[0]["newText"].as_str().unwrap().ends_with("sum ::= x:N | \"-\" sum;\n"));
    editor.quit();
}

/// Files, each as its name and its text.
type Files<'a> = &'a [(&'a str, &'a str)];

/// Renames what follows the `¦` in the first file, and returns the texts of all.
fn renamed(files: Files, new: &str) -> Result<Vec<String>, String> {
    let mut editor = Editor::new();
    let texts: Vec<_> = files.iter().map(|(_, text)| text.replace('¦', "")).collect();
    for ((name, _), text) in files.iter().zip(&texts) {
        editor.desk.write(name, text);
    }
    let (name, marked) = files[0];
    let before: Vec<_> = marked.split_once('¦').unwrap().0.split('\n').collect();
    editor.open(name, &texts[0]);
    let cursor = [before.len() - 1, before.last().unwrap().len()].map(|it| it as u32);
    let edit = editor.at("rename", name, cursor, new);
    let apply = |edit: &Value, name: &str, text: &str| {
        let mut lines: Vec<_> = text.split('\n').map(str::to_owned).collect();
        for edit in edit["changes"][editor.uri(name)].as_array().into_iter().flatten().rev() {
            let [line, start] = place(&edit["range"]).map(|it| it as usize);
            let end = edit["range"]["end"]["character"].as_u64().unwrap() as usize;
            lines[line].replace_range(start..end, new);
        }
        lines.join("\n")
    };
    let texts = edit
        .map(|edit| files.iter().zip(texts).map(|(it, text)| apply(&edit, it.0, &text)).collect());
    editor.quit();
    texts
}

const LEXER: &str = "lexer grammar L;\nOld: 'a';\nB: 'b' -> type(Old);";
const PARSER: &str = "parser grammar P;\noptions { tokenVocab = L; }\ns: x=Old+ EOF;";

#[test]
fn renaming_reaches_every_mention() {
    let cases: [Files; 13] = [
        &[("c.y", "%token ¦Old\n%%\ns: Old;"), ("scan.l", "%%\n[0-9]+ { return Old; }\n")],
        &[("g.naur", "s ::= Old b;\n¦Old ::= \"a\";\nb ::= Old \"x;")],
        &[("g.ebnf", "s = (a - Old), (a - Old), [ Old ];\na = \"x\" | \"y\";\n¦Old = \"y\";")],
        &[("g.abnf", "s = old\n¦Old = \"a\"\nOld =/ \"b\"\n")],
        &[("g.bnf", "<s> ::= <¦Old>\n<Old> ::= a\n<Old> ::= b")],
        &[("g.y", "%type <n> Old\n%%\ns: Old | error Old;\n¦Old: 'a';\nOld: 'b';")],
        &[("P.g4", &PARSER.replace("Old", "¦Old")), ("L.g4", LEXER)],
        &[("L.g4", &LEXER.replace("Old:", "¦Old:")), ("P.g4", PARSER)],
        &[
            ("a.y", "%token ¦Old\n%%\ns: Old;"),
            ("a.l", "%%\n[0-9]+ return Old;\n"),
            ("a.naur", "%import \"a.y\"; %import \"a.l\";"),
        ],
        &[
            ("one.naur", "%import \"lib.naur\"; s ::= ¦Old;"),
            ("other.naur", "%import \"lib.naur\"; s ::= Old Old;"),
            ("lib.naur", "Old ::= \"x\";"),
        ],
        &[("g.naur", "%import \"b.abnf\"; s ::= ¦old;"), ("b.abnf", "Old = \"a\"\n")],
        &[("g.naur", "%import \"b.abnf\"; s ::= ¦Old_one;"), ("b.abnf", "Old-one = \"a\"\n")],
        &[("g.bnf", "<s> ::= <Old  one>\n<¦Old one> ::= a")],
    ];
    for files in cases {
        let olds = ["Old  one", "Old one", "Old_one", "Old-one", "Old", "old"];
        let wanted =
            |text: &str| olds.iter().fold(text.replace('¦', ""), |it, old| it.replace(old, "New"));
        assert_eq!(renamed(files, "New"), Ok(files.iter().map(|it| wanted(it.1)).collect()));
    }

    // Two grammars that import one file do not share their own names.
    let other = "%import \"lib.naur\"; s ::= x x;";
    let files = [
        ("one.naur", "%import \"lib.naur\"; ¦s ::= x;"),
        ("other.naur", other),
        ("lib.naur", "x ::= \"x\";"),
    ];
    assert_eq!(renamed(&files, "t").unwrap()[1], other);
    let other = "%import \"t.naur\"; num ::= NUM;";
    let files = [
        ("a.naur", &*other.replace("num", "¦num")),
        ("b.naur", other),
        ("t.naur", "%token NUM ::= \"n\";"),
    ];
    assert_eq!(renamed(&files, "number").unwrap()[1], other);
}

#[test]
fn a_broken_statement_hides_no_names_after_it() {
    for broken in
        ["b ::= \"x", "b ::= r\"[x", "b ::= c => {", "b ::= c =>", "%type b: Vec<", "b ::= c"]
    {
        let text =
            format!("s ::= Old c;\n¦Old ::= \"a\";\n// b\n{broken}\nc ::= Old \"c\";\nd ::= Old;");
        assert_eq!(
            renamed(&[("g.naur", &text)], "New").unwrap(),
            [text.replace('¦', "").replace("Old", "New")]
        );
    }
}

#[test]
fn a_rename_that_would_change_the_grammar_is_refused() {
    let modes = "%token A ::= \"a\" => push(¦m); %token B in m ::= \"b\" => pop; s ::= A* B;";
    let cases: [(Files, &str, &str); 7] = [
        (
            &[("L.g4", &LEXER.replace("Old:", "¦Old:")), ("P.g4", &PARSER.replace("EOF", "("))],
            "A",
            "has a syntax error",
        ),
        (&[("g.txt", "A -> a¦B | c\nB -> bA")], "S", "would not be read"),
        (&[("g.abnf", "s = ¦foo HEXDIG\nfoo = \"z\"\n")], "DIGIT", "would not be read"),
        (&[("g.abnf", "s = 1*¦DIGIT\n")], "figure", "would not be read"),
        (&[("g.naur", modes)], "main", "is taken"),
        (
            &[
                ("g.naur", "%import \"e.txt\"; %token ¦id ::= r\"[a-z]\";"),
                ("e.txt", "E -> E + id | id"),
            ],
            "name",
            "would not be read",
        ),
        (
            &[("g.naur", "%import \"b.abnf\"; s ::= ¦a;"), ("b.abnf", "a = (\n")],
            "b",
            "has a syntax error",
        ),
    ];
    for (files, new, reason) in cases {
        let refusal = renamed(files, new).expect_err(files[0].1);
        assert!(refusal.contains(reason), "{refusal}");
    }
}

#[test]
fn a_part_of_a_grammar_is_judged_within_the_whole() {
    let mut editor = Editor::new();
    editor.desk.write("main.naur", "%import \"lib.naur\"; s ::= pair; item ::= \"x\";");
    editor.open("lib.naur", "pair ::= item item itme;");
    let message = editor.diagnostic("lib.naur", "not defined")["message"].to_string();
    assert!(
        message.contains("`itme` is not defined") && message.contains("did you mean `item`"),
        "{message}"
    );

    for (name, text) in
        [("L.g4", LEXER), ("a.l", "%%\na return A;\n"), ("t.naur", "%token A ::= \"a\";")]
    {
        editor.published.clear();
        editor.open(name, text);
        let uri = editor.uri(name);
        while editor.published.last().is_none_or(|it| it["uri"] != uri) {
            editor.receive();
        }
        assert_eq!(editor.published.last().unwrap()["diagnostics"], json!([]), "{name}");
    }
    editor.open("u.naur", "%token A ::= r\"[\";");
    editor.diagnostic("u.naur", "class");

    // An edit of one part reaches another.
    editor.desk.write("top.naur", "%import \"p.naur\"; %import \"k.naur\"; s ::= p;");
    editor.open("k.naur", "%token K ::= \"k\";");
    editor.open("p.naur", "p ::= K J;");
    editor.diagnostic("p.naur", "`J` is not defined");
    let at = |character| json!({ "line": 0, "character": character });
    editor.edit("k.naur", &json!({ "range": { "start": at(7), "end": at(8) }, "newText": "J" }));
    editor.diagnostic("p.naur", "`K` is not defined");
    editor.quit();
}

#[test]
fn a_fix_of_spelling_changes_just_the_name() {
    let mut editor = Editor::new();
    for (name, text, range, right) in [
        ("a.naur", "%tokn A ::= \"a\"; s ::= ();", [1, 5], "token"),
        ("b.y", "%tokn A\n%%\ns: ;", [0, 5], "%token"),
        ("c.bnf", "<s> ::= <trem>\n<term> ::= 1", [9, 13], "term"),
        ("d.naur", "s ::= lsit<s, \",\">; list<a, b> ::= a b;", [6, 10], "list"),
    ] {
        editor.open(name, text);
        let start = place(&editor.diagnostic(name, "did you mean")["range"]);
        let actions = editor.at("codeAction", name, start, "").unwrap();
        let edit = &actions[0]["edit"]["changes"][editor.uri(name)][0];
        assert_eq!(["start", "end"].map(|end| &edit["range"][end]["character"]), range, "{name}");
        assert_eq!(edit["newText"], right);
    }
    editor.quit();
}

#[test]
fn a_fix_of_precedence_declares_only_what_is_missing_and_where_it_counts() {
    let mut editor = Editor::new();
    editor.open("g.naur", "%left \"+\";\ne ::= e \"+\" e | e \"*\" e | \"1\";");
    assert_eq!(editor.mend("g.naur", "after the level of"), "Insert `%left \"*\";`");
    editor.open("g.bnf", "<e> ::= <e> + <e> | 1");
    let start = place(&editor.diagnostic("g.bnf", "conflict")["range"]);
    assert_eq!(editor.at("codeAction", "g.bnf", start, ""), Ok(json!([])));
    for (name, before, after) in [
        (
            "a.naur",
            "%left \"+\"; e ::= e \"+\" e\n | e \"*\" e | \"n\";",
            "%left \"+\";\n%left \"*\";\ne ::=",
        ),
        ("b.naur", "/*\n%left \"-\";\n*/\ne::=e \"+\" e | \"n\";", "%left \"+\";\n/*"),
    ] {
        editor.open(name, before);
        editor.mend(name, "conflict");
        let text = editor.at("formatting", name, [0, 0], "").unwrap()[0]["newText"].clone();
        assert!(text.as_str().unwrap().starts_with(after), "{text}");
    }
    editor.open("G.g4", "grammar G;\ns : e\ne : 'a';");
    assert_eq!(editor.mend("G.g4", "expected `;`"), "Insert `;`");
    editor.open("m.naur", "%token A in m ::= \"a\" => push(");
    assert_eq!(each(&editor.at("completion", "m.naur", [0, 30], "").unwrap(), "label"), ["m"]);
    editor.quit();
}
