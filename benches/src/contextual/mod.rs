//! The two examples that a blind lexer cannot read: templates, and the heads of HTTP requests.

mod inputs;

use crate::contest::{Contest, Input, Row};
use naur::{Tree, Visit};
use pest::iterators::Pairs;
use pest::{Parser, RuleType};

#[naur::grammar(file = "../examples/template/template.naur")]
mod template {}
#[naur::grammar(file = "../examples/http/http.naur")]
mod http {}

mod template_in_pest {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammars/template.pest"]
    pub struct Template;
}

mod http_in_pest {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammars/http.pest"]
    pub struct Http;
}

pub fn template_contest() -> Contest {
    use template_in_pest::{Rule, Template};
    Contest {
        inputs: vec![
            Input::generated("prose", inputs::prose),
            Input::generated("tags", inputs::tags),
        ],
        damage: "{{",
        contestants: vec![
            contestant!("naur parse", |text| template::parse(text).ok().map(Tree::from), of_naur),
            contestant!("pest", |text| Template::parse(Rule::document, text).ok(), of_pest),
        ],
        rows: vec![Row::new("Template parse", "naur parse", &["pest"])],
    }
}

pub fn http_contest() -> Contest {
    use http_in_pest::{Http, Rule};
    Contest {
        inputs: vec![
            Input::generated("head", inputs::head),
            Input::generated("heads", inputs::heads),
        ],
        damage: "?",
        contestants: vec![
            contestant!("naur parse", |text| http::parse(text).ok().map(Tree::from), of_naur),
            contestant!("pest", |text| Http::parse(Rule::document, text).ok(), of_pest),
        ],
        rows: vec![Row::new("HTTP parse", "naur parse", &["pest"])],
    }
}

/// The name of each node, with its text if it is a token. pest has no nodes for literals.
type Outline = Vec<(String, String)>;

fn of_naur(tree: Tree<'_>) -> Outline {
    let entry = |visit| match visit {
        Visit::Enter(node) => Some((node.name().to_owned(), String::new())),
        Visit::Token(node) if !node.name().starts_with('"') => {
            Some((node.name().to_owned(), node.text().to_owned()))
        }
        _ => None,
    };
    tree.walk().filter_map(entry).collect()
}

fn of_pest<R: RuleType>(pairs: Pairs<'_, R>) -> Outline {
    let named = pairs.flatten().map(|pair| (format!("{:?}", pair.as_rule()), pair.as_str()));
    let entry = |(name, text): (String, &str)| {
        let text = if name.starts_with(char::is_uppercase) { text } else { "" };
        (name, text.to_owned())
    };
    named.filter(|(name, _)| name != "EOI").map(entry).collect()
}
