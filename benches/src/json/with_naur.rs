use super::Json;
use naur::Node;

macro_rules! parser {
    ($name:ident, $file:literal $(, $option:ident = $value:tt)*) => {
        #[naur::grammar(file = $file $(, $option = $value)*)]
        pub mod $name {
            use crate::json::Json;

            fn object<'i>(members: Vec<(&'i str, Json<'i>)>) -> Json<'i> {
                Json::Object(members)
            }

            fn array<'i>(items: Vec<Json<'i>>) -> Json<'i> {
                Json::Array(items)
            }

            fn string<'i>(text: &'i str) -> Json<'i> {
                Json::String(text)
            }

            fn number<'i>(text: &'i str) -> Json<'i> {
                Json::Number(text)
            }

            fn yes<'i>() -> Json<'i> {
                Json::Bool(true)
            }

            fn no<'i>() -> Json<'i> {
                Json::Bool(false)
            }

            fn null<'i>() -> Json<'i> {
                Json::Null
            }

            #[allow(dead_code)]
            fn tagged<'i>(_: &str, _: &str, items: Vec<Json<'i>>) -> Vec<Json<'i>> {
                items
            }

            fn member<'i>(key: &'i str, value: Json<'i>) -> (&'i str, Json<'i>) {
                (key, value)
            }
        }
    };
}

parser!(code, "grammars/json.naur");
parser!(lr, "grammars/json.naur", engine = "lr");
parser!(contextual, "grammars/json.naur", contextual = true);
parser!(tables, "grammars/json.naur", style = "tables");
parser!(glr, "grammars/json.naur", engine = "glr");
// A second token of lookahead would settle the conflict.
parser!(forking, "grammars/json_forking.naur", engine = "glr", max_k = 1);

/// Only for checking; it is not timed.
pub fn to_value<'i>(tree: impl Into<naur::Tree<'i>>) -> Json<'i> {
    let tree = tree.into();
    value(tree.text(), tree.root())
}

fn value<'i>(text: &'i str, node: Node<'_>) -> Json<'i> {
    let rules = node.children().filter(|child| !child.is_token());
    let own_text = &text[node.span().range()];
    match node.alternative() {
        Some(0) => Json::Object(rules.filter_map(|node| member(text, node)).collect()),
        Some(1) => Json::Array(rules.map(|node| value(text, node)).collect()),
        Some(2) => Json::String(own_text),
        Some(3) => Json::Number(own_text),
        Some(4) => Json::Bool(true),
        Some(5) => Json::Bool(false),
        _ => Json::Null,
    }
}

fn member<'i>(text: &'i str, node: Node<'_>) -> Option<(&'i str, Json<'i>)> {
    let key = node.children().next()?;
    Some((&text[key.span().range()], value(text, node.children().last()?)))
}
