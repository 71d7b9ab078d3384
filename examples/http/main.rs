//! The heads of HTTP/1.1 requests, read by contextual tokens and with no modes.
//!
//! `printf 'GET / HTTP/1.1\r\nHost: example.org\r\n\r\n' | cargo run --example http`

/// A request up to its body.
#[derive(Debug, PartialEq)]
pub struct Head<'i> {
    method: &'i str,
    target: &'i str,
    version: &'i str,
    fields: Vec<(&'i str, &'i str)>,
}

#[naur::grammar(file = "examples/http/http.naur", require = "deterministic")]
mod http {
    use super::Head;

    fn heads(heads: Vec<Head<'_>>) -> Vec<Head<'_>> {
        heads
    }
    fn head<'i>(
        method: &'i str,
        target: &'i str,
        version: &'i str,
        fields: Vec<(&'i str, &'i str)>,
    ) -> Head<'i> {
        Head { method, target, version, fields }
    }
    fn field<'i>(name: &'i str, _: Option<&str>, value: Option<&'i str>) -> (&'i str, &'i str) {
        (name, value.unwrap_or_default())
    }
    fn value<'i>(text: &'i str, _: Option<&str>) -> &'i str {
        text
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::io::read_to_string(std::io::stdin())?;
    println!("{:#?}", http::eval(&text)?);
    Ok(())
}

#[test]
fn a_text_is_the_token_that_its_place_calls_for() {
    let heads = http::eval("GET GET HTTP/1.1\r\nGET: \tGET a: b \r\nEmpty: \r\n\r\n").unwrap();
    let fields = vec![("GET", "GET a: b"), ("Empty", "")];
    assert_eq!(heads, [Head { method: "GET", target: "GET", version: "HTTP/1.1", fields }]);
}

#[test]
fn no_space_may_stand_before_the_colon() {
    let error = http::eval("GET / HTTP/1.1\r\nHost : a\r\n\r\n").unwrap_err();
    assert_eq!(error.to_string(), r#"2:5: expected ":", found " ""#);
}
