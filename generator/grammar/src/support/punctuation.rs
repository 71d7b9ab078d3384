//! What the punctuation and whitespace characters of ASCII are called, for names that cannot hold them.

pub fn character_name(character: char) -> Option<&'static str> {
    const CHARACTERS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const NAMES: &str = "tab,newline,return,space,bang,quote,hash,dollar,percent,ampersand,\
        apostrophe,left paren,right paren,star,plus,comma,minus,dot,slash,colon,semicolon,less,\
        equals,greater,question,at,left bracket,backslash,right bracket,caret,underscore,backtick,\
        left brace,bar,right brace,tilde";
    NAMES.split(',').nth(CHARACTERS.find(character)?)
}

/// A name for the token of a fixed text, such as `LESS_EQUALS` or `WHILE`.
pub fn token_name(text: &str) -> String {
    let mut name = String::new();
    for character in text.chars() {
        match character_name(character) {
            Some(words) => name += &format!(" {words} "),
            None if character.is_alphanumeric() => name.push(character),
            None => name += &format!(" U{:04X} ", u32::from(character)),
        }
    }
    let name = name.split_whitespace().collect::<Vec<_>>().join("_").to_uppercase();
    if name.starts_with(char::is_alphabetic) { name } else { format!("TEXT_{name}") }
}
