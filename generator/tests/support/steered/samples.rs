//! Grammars and texts that are too large for brute force, with their right verdicts.

pub struct Sample {
    pub name: &'static str,
    pub source: String,
    pub texts: Vec<(String, bool)>,
}

/// More tokens than a machine word has bits.
pub const CONTESTED: usize = 70;
const LONG: usize = 100_000;

/// After the number n, only the token of n letters can come. Each longer one would beat it, and
/// which it is lies below `gap` on the stack.
pub fn many_contested_tokens() -> Sample {
    let counts = || 1..=CONTESTED;
    let tokens = counts().map(|count| format!("%token X{count} ::= r\"x{{{count}}}\";\n"));
    let items = counts().map(|count| format!(r#""{count}" gap X{count} "x.""#));
    let source = format!(
        "%contextual;\n{}s ::= item*;\nitem ::= {};\ngap ::= \"-\" | \"-\" gap \"+\";\n",
        String::from_iter(tokens),
        Vec::from_iter(items).join(" | "),
    );
    let item = |count: usize, letters: usize| format!("{count}--+{}.", "x".repeat(letters));
    let mut texts = vec![(counts().map(|count| item(count, count + 1)).collect(), true)];
    for count in [1, 61, 62, 63, 64, 65, CONTESTED] {
        texts.extend([count, count + 2].map(|letters| (item(count, letters), false)));
    }
    Sample { name: "many contested tokens", source, texts }
}

/// Whether `>>` is one token depends on a bracket that lies thousands of rules below the start.
pub fn deep_nesting() -> Sample {
    let source = r#"%contextual; s ::= "<" t ">" | "[" t ">>"; t ::= s | "x";"#.to_owned();
    let text = format!("{}x{}", "<<[".repeat(3000), ">>>>".repeat(3000));
    let texts = vec![(text.clone() + ">", false), (text.replace("x>", "x"), false), (text, true)];
    Sample { name: "deep nesting", source, texts }
}

/// A valid text, on which a careless scanner would take quadratic time.
pub struct LongText {
    pub name: &'static str,
    pub source: &'static str,
    pub text: String,
}

pub fn long_texts() -> Vec<LongText> {
    let sample = |name, source, before: &str, after: &str| LongText {
        name,
        source,
        text: [before, &"a".repeat(LONG), after].concat(),
    };
    vec![
        sample(
            "a long token that the parser cannot take",
            r#"%contextual; %token WORD ::= r"[a-z]+"; s ::= "a"* | "=" WORD;"#,
            "",
            "",
        ),
        sample(
            "a long match whose lookahead fails",
            r#"%token RUN ::= r"a+" &"b"; s ::= ("a" | RUN "b")*;"#,
            "",
            "",
        ),
        sample(
            "a lookahead that reads far and succeeds",
            r#"%contextual; %token FAR ::= r"a+b"; %token A ::= "a" &(FAR | "b");
            s ::= A* "b" | "=" FAR;"#,
            "",
            "b",
        ),
        sample(
            "a lookahead that reads far and fails",
            r#"%token FAR ::= r"a+b"; %token A ::= "a" !FAR; s ::= A* | "=" FAR;"#,
            "",
            "",
        ),
        sample(
            "a keyword that may begin a long name",
            r#"%contextual; %keywords NAME; %token NAME ::= r"a|a+b"; s ::= "a"* | "=" NAME;"#,
            "",
            "",
        ),
        sample(
            "a keyword that does begin a long name",
            r#"%contextual; %keywords NAME; %token NAME ::= r"a|a+b"; %token PAIR ::= r"a[ab]";
            s ::= ("a" "!" | PAIR)* "b" | "=" NAME;"#,
            "",
            "b",
        ),
        sample(
            "a long skip that adjacent tokens rule out",
            r#"%skip r"a+"; s ::= "=" adjacent<"a">*;"#,
            "=",
            "",
        ),
        sample(
            "a token that only the bottom of the stack rules out",
            r#"%contextual; %token TWO ::= r"aa"; s ::= "(" r TWO | "[" r; r ::= "a" r | ();"#,
            "[",
            "",
        ),
        sample(
            "a shorter token that only the bottom of the stack allows",
            r#"%contextual; s ::= "(" r "a" | "[" r; r ::= r"aa" r | ();"#,
            "(",
            "a",
        ),
    ]
}
