//! A parser from `build.rs`, with its actions in the grammar.

mod settings {
    include!(concat!(env!("OUT_DIR"), "/settings.rs"));
}

fn main() -> Result<(), naur::Error> {
    println!("{:?}", settings::eval("width = 80; # columns\nheight = 24;")?);
    Ok(())
}

#[test]
fn a_repeated_name_is_an_error() {
    assert_eq!(settings::eval("a = 1; b = 2;").unwrap()["b"], 2);
    assert_eq!(settings::eval("a = 1;\na = 2;").unwrap_err().to_string(), "2:1: `a` is set twice");
}
