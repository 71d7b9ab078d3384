//! Generates lalrpop's parsers, and naur's for the grammars of the corpus.

use naur_generator::{Build, Style, Warnings};
use std::env;

/// A grammar of the corpus, with its start rule and the rules that are leaves in its second parser.
struct Published {
    path: &'static str,
    start: &'static str,
    leaves: &'static [&'static str],
}

const PUBLISHED: [Published; 3] = [
    Published {
        path: "grammars/json.abnf",
        start: "JSON-text",
        leaves: &["string", "number", "ws"],
    },
    Published {
        path: "toml/toml.abnf",
        start: "toml",
        leaves: &["key", "string", "boolean", "date-time", "float", "integer", "comment", "ws"],
    },
    Published {
        path: "grammars/uri.abnf",
        start: "URI",
        leaves: &[
            "scheme",
            "userinfo",
            "host",
            "port",
            "path-abempty",
            "path-absolute",
            "path-rootless",
            "path-empty",
            "query",
            "fragment",
        ],
    },
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=grammars");
    lalrpop::Configuration::new().process_dir("grammars")?;

    println!("cargo::rustc-check-cfg=cfg(corpus)\ncargo::rerun-if-env-changed=NAUR_CORPUS");
    let Ok(corpus) = env::var("NAUR_CORPUS") else { return Ok(()) };
    let out = env::var("OUT_DIR")?;
    // Nothing is measured without optimisation, and tables are the quickest to check.
    let style = if env::var("OPT_LEVEL")? == "0" { Style::Tables } else { Style::Auto };
    for Published { path, start, leaves } in PUBLISHED {
        let mut build = Build::new();
        build.file(format!("{corpus}/{path}")).start(start).style(style).warnings(Warnings::Allow);
        build.out_dir(format!("{out}/whole")).run()?;
        for &leaf in leaves {
            build.leaf(leaf);
        }
        build.out_dir(format!("{out}/leaves")).run()?;
    }
    println!("cargo::rustc-cfg=corpus");
    println!("cargo::rustc-env=NAUR_CORPUS={}", std::path::absolute(corpus)?.display());
    Ok(())
}
