//! A template language with `{{ }}` and `{% %}`, read by contextual tokens and with no modes.
//!
//! `cargo run --example template -- 'Dear {{ name | upper }}, {% for x in items %}{{ x }} {% endfor %}'`

use std::collections::HashMap;
use template::view::{Expr, Operand, Part, Template};

#[naur::grammar(file = "examples/template/template.naur", require = "deterministic")]
mod template {}

/// Each variable is a list of texts. A path such as `user.name` is the name of one.
type Variables = HashMap<String, Vec<String>>;

fn render(template: Template<'_>, variables: &Variables) -> Result<String, String> {
    let mut page = String::new();
    for part in template.parts() {
        match part {
            Part::Text(part) => page += part.text().text(),
            Part::Output(part) => page += &evaluate(part.value(), variables)?.join(", "),
            Part::Conditional(part) => {
                if !evaluate(part.condition(), variables)?.is_empty() {
                    page += &render(part.then(), variables)?;
                } else if let Some(otherwise) = part.otherwise() {
                    page += &render(otherwise.body(), variables)?;
                }
            }
            Part::Repetition(part) => {
                let mut inner = variables.clone();
                for item in evaluate(part.items(), variables)? {
                    inner.insert(part.item().text().to_owned(), vec![item]);
                    page += &render(part.body(), &inner)?;
                }
            }
        }
    }
    Ok(page)
}

fn evaluate(expr: Expr<'_>, variables: &Variables) -> Result<Vec<String>, String> {
    let mut texts = match expr.operand() {
        Operand::String(string) => vec![string.text().text().trim_matches('"').to_owned()],
        Operand::Path(path) => {
            let names: Vec<_> = path.names().map(|name| name.text()).collect();
            variables.get(&names.join(".")).cloned().unwrap_or_default()
        }
    };
    for filter in expr.filters() {
        match filter.name().text() {
            "upper" => texts = texts.iter().map(|text| text.to_uppercase()).collect(),
            "reverse" => texts.reverse(),
            other => return Err(format!("there is no filter `{other}`")),
        }
    }
    Ok(texts)
}

fn fill(text: &str) -> Result<String, String> {
    let variables = Variables::from([
        ("name".to_owned(), vec!["Ada".to_owned()]),
        ("items".to_owned(), vec!["tea".to_owned(), "cake".to_owned()]),
    ]);
    let tree = template::parse(text).map_err(|error| error.render(text).to_string())?;
    render(tree.root(), &variables)
}

fn main() -> std::process::ExitCode {
    let text = std::env::args().nth(1).unwrap_or("Dear {{ name | upper }}!".to_owned());
    match fill(&text) {
        Ok(page) => println!("{page}"),
        Err(message) => {
            eprintln!("{message}");
            return std::process::ExitCode::FAILURE;
        }
    }
    std::process::ExitCode::SUCCESS
}

#[test]
fn text_keeps_its_spaces_and_may_hold_anything() {
    assert_eq!(fill("{{ name }} {{name|upper}}").unwrap(), "Ada ADA");
    assert_eq!(fill(r#" if "a | {b} %} }} {"#).unwrap(), r#" if "a | {b} %} }} {"#);
    assert_eq!(fill(r#"{{ "}}" }}"#).unwrap(), "}}");
}

#[test]
fn tags_nest() {
    let text =
        "{% for x in items | reverse %}{% if no.such %}?{% else %}<{{ x }}>{% endif %}{% endfor %}";
    assert_eq!(fill(text).unwrap(), "<cake><tea>");
}

#[test]
fn recovery_reads_text_as_text() {
    let recovered = template::parse_recovering("{{ a b }} it's \"fine {{ }} too");
    let errors: Vec<_> = recovered.errors.iter().map(ToString::to_string).collect();
    assert_eq!(
        errors,
        [
            r#"1:6: expected "}}", "|" or ".", found "b""#,
            r#"1:25: expected NAME or STRING, found "}}""#
        ]
    );
}
