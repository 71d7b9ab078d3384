//! What the punctuation and whitespace characters of ASCII are called, for names that cannot hold them.

pub fn character_name(character: char) -> Option<&'static str> {
    const CHARACTERS: &str = "\t\n\r !\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~";
    const NAMES: &str = "tab,newline,return,space,bang,quote,hash,dollar,percent,ampersand,\
        apostrophe,left paren,right paren,star,plus,comma,minus,dot,slash,colon,semicolon,less,\
        equals,greater,question,at,left bracket,backslash,right bracket,caret,underscore,backtick,\
        left brace,bar,right brace,tilde";
    NAMES.split(',').nth(CHARACTERS.find(character)?)
}
