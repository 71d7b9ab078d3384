//! The grammars to compile.

use crate::support::published::Published;
use crate::support::random;
use crate::support::steered::reading::Reader;
use crate::support::steered::{random_rules, samples, texts};
use crate::{MAX_RANDOM_BYTES, flags, large};
use naur_generator::{Engine, Grammar, Options, Resolve, Style};
use serde_json::Value;
use std::cell::RefCell;
use std::path::{Path, PathBuf};

type Machines = &'static [(Engine, Style)];
type Texts = Vec<(String, Option<bool>)>;

const BOTH_STYLES: Machines = &[(Engine::Auto, Style::Code), (Engine::Auto, Style::Tables)];
const IN_CODE: Machines =
    &[(Engine::Auto, Style::Code), (Engine::Lr, Style::Code), (Engine::Glr, Style::Code)];
const EVERY_MACHINE: Machines = &[
    (Engine::Auto, Style::Code),
    (Engine::Auto, Style::Tables),
    (Engine::Lr, Style::Code),
    (Engine::Lr, Style::Tables),
    (Engine::Glr, Style::Code),
];

pub struct Case {
    pub group: &'static str,
    pub name: String,
    pub path: PathBuf,
    pub flags: Vec<String>,
    pub texts: Texts,
    pub trees: Vec<(String, String)>,
    pub machines: Machines,
}

/// `out` is the folder for the grammars that have no file yet.
pub fn all(out: &Path) -> Vec<Case> {
    let mut cases: Vec<Case> = Vec::new();
    let mut add = |group, name: &str, file: &str, source: &str, texts, machines| {
        let path = out.join(format!("{}-{file}", cases.len()));
        std::fs::write(&path, source).unwrap();
        let (name, flags) = (name.to_owned(), flags_of(group));
        cases.push(Case { group, name, path, flags, texts, trees: Vec::new(), machines });
    };
    for case in read("grammars") {
        add(
            "grammars",
            text(&case["name"]),
            "g.txt",
            text(&case["grammar"]),
            words(&case),
            BOTH_STYLES,
        );
    }
    for case in read("lexing").iter().filter(|case| case["error_mentions"].is_null()) {
        add(
            "lexing",
            text(&case["name"]),
            text(&case["file"]),
            text(&case["grammar"]),
            verdicts(case),
            BOTH_STYLES,
        );
    }
    for case in read("notations").iter().filter(|case| case["error_mentions"].is_null()) {
        add(
            "notations",
            text(&case["name"]),
            text(&case["file"]),
            text(&case["grammar"]),
            verdicts(case),
            BOTH_STYLES,
        );
    }
    for case in read("automata").iter().filter(|case| case["chomsky_type"].is_null()) {
        add(
            "automata",
            text(&case["name"]),
            text(&case["file"]),
            text(&case["grammar"]),
            verdicts(case),
            BOTH_STYLES,
        );
    }
    let exceptions = "s ::= ('[' (any* - (any* ']]' any*)) ']]' | n - '(())')*\nany ::= [a#x5D]\nn ::= '(' n? ')'";
    let texts = ["[]]", "[a]a]]()", "[a]]]]", "(())", "((()))"].map(|text| (text.to_owned(), None));
    add("notations", "exceptions", "g.w3c", exceptions, texts.into(), EVERY_MACHINE);
    let corpus = setting("NAUR_CORPUS").map(PathBuf::from);
    for (name, importer) in [
        ("http", include_str!("../../grammars/http.naur")),
        ("c99", include_str!("../../grammars/c99.naur")),
    ] {
        let source = corpus.as_ref().map(|corpus| {
            importer.replace("CORPUS", &corpus.to_str().unwrap().escape_default().to_string())
        });
        source
            .into_iter()
            .for_each(|source| add("corpus", name, "g.naur", &source, Vec::new(), BOTH_STYLES));
    }
    for (name, source) in
        [("brackets", "S -> (S) | x"), ("left", "S -> Sx | x"), ("right", "S -> xS | x")]
    {
        add("depth", name, "g.txt", source, Vec::new(), EVERY_MACHINE);
    }
    let texts = large::texts().into_iter().enumerate();
    let texts = texts.map(|(round, text)| (text, (round % 2 == 0).then_some(true))).collect();
    add("large", "ladder", "g.naur", &large::source(), texts, &[(Engine::Lr, Style::Code)]);
    let first: u64 = setting("NAUR_SEED").map_or(0, |seed| seed.parse().unwrap());
    let count: u64 = setting("NAUR_COMPILED").map_or(30, |count| count.parse().unwrap());
    for (seed, source, texts) in (first..).filter_map(steered).take(count.div_ceil(3) as usize * 2)
    {
        add("steered", &format!("seed {seed}"), "g.naur", &source, texts, EVERY_MACHINE);
    }
    for (seed, source, texts) in (first..).filter_map(published).take(count.div_ceil(3) as usize) {
        add(
            "published",
            &format!("seed {seed}"),
            "g.naur",
            &source,
            texts,
            &[(Engine::Glr, Style::Code)],
        );
    }
    for sample in [samples::many_contested_tokens(), samples::deep_nesting()] {
        let texts = sample.texts.into_iter().map(|(text, verdict)| (text, Some(verdict)));
        add("scale", sample.name, "g.naur", &sample.source, texts.collect(), IN_CODE);
    }
    for sample in samples::long_texts() {
        let machines = &[(Engine::Auto, Style::Code), (Engine::Lr, Style::Code)];
        add("long", sample.name, "g.naur", sample.source, Vec::new(), machines);
    }
    for seed in first..first + count {
        let mut rng = fastrand::Rng::with_seed(seed);
        let model = random::grammar(&mut rng);
        let texts: Texts =
            random::texts(&model, 20, &mut rng).into_iter().map(|text| (text, None)).collect();
        let (name, file, source) = (format!("seed {seed}"), model.file_name(), model.source());
        add("random", &name, file, &source, texts.clone(), IN_CODE);
        if file.ends_with(".naur") && seed % 2 == 0 {
            let rng = RefCell::new(rng);
            let spanned = model.source_with(&|item| {
                if rng.borrow_mut().bool() { format!("spanned<{item}>") } else { item }
            });
            add(
                "spanned",
                &name,
                file,
                &spanned,
                texts.clone(),
                &[(Engine::Auto, Style::Code), (Engine::Glr, Style::Code)],
            );
        }
        for group in ["ordered", "yacc"] {
            if is_resolved(file, &source, &flags::options(&flags_of(group))) {
                add(group, &name, file, &source, texts.clone(), &[(Engine::Auto, Style::Code)]);
            }
        }
    }
    let mut add_file = |group, name: &str, path: PathBuf, skip: &str, machines| {
        println!("cargo::rerun-if-changed={}", path.display());
        let flags = if skip.is_empty() { Vec::new() } else { vec!["--skip".into(), skip.into()] };
        let (name, texts, trees) = (name.to_owned(), Vec::new(), Vec::new());
        cases.push(Case { group, name, path, flags, texts, trees, machines });
    };
    add_file("files", "json", root().join("examples/json/json.naur"), "", EVERY_MACHINE);
    add_file("files", "names", root().join("tests/grammars/names.naur"), "", IN_CODE);
    let published = [
        ("toml", "toml/toml.abnf", ""),
        ("turtle", "turtle/turtle.ebnf", r"[ \t\r\n]+|#[^\r\n]*"),
        ("json.abnf", "grammars/json.abnf", ""),
        ("uri", "grammars/uri.abnf", ""),
    ];
    for (name, file, skip) in published {
        corpus
            .iter()
            .for_each(|corpus| add_file("corpus", name, corpus.join(file), skip, BOTH_STYLES));
    }
    for (index, case) in read("context/design").iter().chain(&read("context/steering")).enumerate()
    {
        cases.push(with_flags(case, &out.join(format!("context-{index}"))));
    }
    cases
}

/// A case that has flags, trees or imports. Its files go to a folder of their own.
fn with_flags(case: &Value, folder: &Path) -> Case {
    let pairs = |key: &str| {
        let entries = case[key].as_object().into_iter().flatten();
        Vec::from_iter(entries.map(|(key, value)| (key.clone(), text(value).to_owned())))
    };
    let path = folder.join(text(&case["file"]));
    std::fs::create_dir_all(folder).unwrap();
    std::fs::write(&path, text(&case["grammar"])).unwrap();
    for (file, source) in pairs("other_files") {
        std::fs::write(folder.join(file), source).unwrap();
    }
    let flags = case["flags"].as_array().into_iter().flatten().map(|flag| text(flag).to_owned());
    let (mut texts, trees) = (verdicts(case), pairs("sexpr"));
    texts.extend(trees.iter().map(|(text, _)| (text.clone(), Some(true))));
    let name = text(&case["name"]).to_owned();
    Case {
        group: "context",
        name,
        path,
        flags: flags.collect(),
        texts,
        trees,
        machines: BOTH_STYLES,
    }
}

/// A random grammar and texts with their verdicts by brute force, if the context decides a token in
/// a valid one.
fn steered(seed: u64) -> Option<(u64, String, Texts)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let grammar = random_rules::grammar(&mut rng);
    let source = grammar.source();
    let compiled = Grammar::from_text("g.naur", &source, &Options::default()).unwrap().compile();
    if compiled.is_err_and(|error| error.to_string().contains("can never win")) {
        return None;
    }
    let texts = texts::texts(&Reader::new(&grammar), 20, &mut rng);
    texts.iter().find(|(_, reading)| reading.needs_context && reading.outcome.is_ok())?;
    let verdicts = texts.into_iter().map(|(text, reading)| (text, Some(reading.outcome.is_ok())));
    Some((seed, source, verdicts.collect()))
}

/// A random exact grammar and texts, if an automaton of modest size takes brackets in brackets.
fn published(seed: u64) -> Option<(u64, String, Texts)> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let grammar = Published::random(&mut rng);
    let source = Some(grammar.source()).filter(|source| source.contains(r#""(""#))?;
    let texts: Texts = (0..40).map(|_| (grammar.text(&mut rng), None)).collect();
    let parser =
        Grammar::from_text("g.naur", &source, &Options::default()).unwrap().compile().unwrap();
    texts.iter().find(|(text, _)| text.contains("((") && parser.validate(text).is_ok())?;
    let rust = parser.to_rust();
    (rust.contains("contexts.push") && rust.len() < MAX_RANDOM_BYTES)
        .then_some((seed, source, texts))
}

/// A group that is named after a value of the option `resolve` is compiled with it.
fn flags_of(group: &str) -> Vec<String> {
    group.parse::<Resolve>().map_or(Vec::new(), |_| vec!["--resolve".to_owned(), group.to_owned()])
}

/// Whether the option can be applied to the grammar, and has something to choose in it.
fn is_resolved(file: &str, source: &str, options: &Options) -> bool {
    let parser = Grammar::from_text(file, source, options).unwrap().compile();
    parser.is_ok_and(|it| it.warnings().iter().all(|it| !it.to_string().contains("has no effect")))
}

fn setting(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    std::env::var(name).ok()
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn read(name: &str) -> Vec<Value> {
    let path = root().join(format!("tests/cases/{name}.json"));
    println!("cargo::rerun-if-changed={}", path.display());
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn verdicts(case: &Value) -> Texts {
    let listed = |key: &str, verdict| {
        case[key]
            .as_array()
            .into_iter()
            .flatten()
            .map(move |word| (text(word).to_owned(), Some(verdict)))
    };
    listed("accept", true).chain(listed("reject", false)).collect()
}

/// Every word up to the case's length.
fn words(case: &Value) -> Texts {
    let (mut words, mut next) = (vec![String::new()], 0);
    while let Some(word) = words
        .get(next)
        .filter(|word| (word.chars().count() as u64) < case["max_length"].as_u64().unwrap())
        .cloned()
    {
        words.extend(text(&case["alphabet"]).chars().map(|letter| format!("{word}{letter}")));
        next += 1;
    }
    words.into_iter().map(|word| (word.clone(), Some(case["trees"].get(&word).is_some()))).collect()
}
