//! Modes, lexer functions and `max_depth` in parsers that are written as code.
#![cfg(feature = "macros")]
#![deny(warnings)]

/// Tests a grammar under each engine. It must leave the rule `extra` to this macro, which can make
/// that a rule for which an LR parser needs the grammar rewritten.
macro_rules! for_each_engine {
    ($name:ident [$($options:tt)*] $rules:tt $functions:tt $($tests:item)*) => {
        mod $name {
            for_each_engine!(@ ll "ll" ["~"] [$($options)*] $rules $functions $($tests)*);
            for_each_engine!(@ lr "lr" ["~"] [$($options)*] $rules $functions $($tests)*);
            for_each_engine!(@ glr "glr" ["~" | "~"] [$($options)*] $rules $functions $($tests)*);
            for_each_engine!(
                @ rewritten_lr "lr" [one "."* "," | two "."*; one ::= "~"; two ::= "~"]
                [$($options)*] $rules $functions $($tests)*
            );
        }
    };
    (
        @ $name:ident $engine:literal [$($extra:tt)*] [$($options:tt)*] { $($rules:tt)* }
        { $($functions:tt)* } $($tests:item)*
    ) => {
        mod $name {
            #[naur::grammar(engine = $engine, style = "code", $($options)*)]
            mod parser {
                rules! { $($rules)* extra ::= $($extra)*; }
                $($functions)*
            }

            $($tests)*
        }
    };
}

/// The texts of the tokens in a tree, with a bar between each two.
fn cut<'t>(tree: Result<impl Into<naur::Tree<'t>>, naur::Error>) -> String {
    let tree = tree.unwrap().into();
    let text = |visit| if let naur::Visit::Token(it) = visit { Some(it.text()) } else { None };
    Vec::from_iter(tree.walk().filter_map(text)).join("|")
}

/// Ends a token such as `[==[ … ]==]` at the bracket with as many equals signs.
fn long_bracket(text: &str, opener: naur::Span) -> Option<usize> {
    let closer = text[opener.range()].replace('[', "]");
    Some(opener.end + text[opener.end..].find(&closer)? + closer.len())
}

for_each_engine! {
    nested_modes []
    {
        %skip " ";
        %skip in main, comment ::= "/*" => push(comment);
        %skip in comment ::= "*/" => pop;
        %skip in comment ::= r"(?s).";
        %token NAME ::= r"[a-z]+";
        %token OPEN ::= "'" => push(string);
        %token TEXT in string ::= r"[^'{]+";
        %token ENTER in string ::= "{" => push(main);
        %token LEAVE ::= "}" => pop;
        %token CLOSE in string ::= "'" => pop;

        expr ::= NAME | extra | OPEN (TEXT | ENTER expr LEAVE)* CLOSE;
    }
    {}

    #[test]
    fn each_mode_has_its_own_tokens() {
        let text = "'a /* { /* b /* ' */ */ ' c{~}' } d'";
        let wanted = "'|a /* |{|'| c|{|~|}|'|}| d|'";
        assert_eq!(crate::cut(parser::parse(text)), wanted);
        let tokens = parser::tokens(text).map(|token| token.unwrap().text());
        assert_eq!(Vec::from_iter(tokens).join("|"), wanted);
    }

    #[test]
    fn errors_are_found_in_the_right_mode() {
        let error = |text| parser::validate(text).unwrap_err();
        assert_eq!(error("a /* /* */").span().start, 2);
        assert_eq!(error("'a {b c}'").found(), Some("c"));
        assert_eq!(parser::parse_recovering("'{a b} and then {c} or {d} or {}'").errors.len(), 2);
    }

    #[test]
    fn modes_outlast_the_call_stack() {
        let text = format!("{}x{}", "' {".repeat(20_000), "} '".repeat(20_000));
        assert_eq!(crate::cut(parser::parse(&text)).replace('|', ""), text);
    }
}

for_each_engine! {
    start_modes []
    {
        %start line in head;
        %start value in body;
        %start words;
        %skip " ";
        %token WORD in main, head ::= r"[a-z]+";
        %token GAP in head ::= ":" => switch(body);
        %token REST in body ::= r"[^;]+";
        %token STOP in body ::= ";" => switch(main);

        line ::= WORD GAP value;
        value ::= REST (STOP words)?;
        words ::= WORD* extra?;
    }
    {}

    #[test]
    fn each_start_rule_begins_in_its_mode() {
        use parser::start::{line, value, words};
        assert_eq!(crate::cut(line::parse("a: b:c; d e ~")), "a|:| b:c|;|d|e|~");
        assert_eq!(crate::cut(value::parse("a: b;c d")), "a: b|;|c|d");
        assert_eq!(crate::cut(words::parse(" a b")), "a|b");
        assert_eq!(parser::tokens("a: b").count(), 3);
    }

    #[test]
    fn so_do_errors_forests_and_recovery() {
        use parser::start::{line, value, words};
        assert_eq!(line::validate(" a:b").unwrap_err().span().start, 0);
        assert_eq!(words::validate("a:b").unwrap_err().span().start, 1);
        assert_eq!(value::validate("a:b;c:").unwrap_err().span().start, 5);
        assert_eq!(value::parse_all("a: b").unwrap().count().to_u64(), Some(1));
        let recovered = value::parse_recovering("a: b;c ? d e f");
        assert_eq!(Vec::from_iter(recovered.errors.iter().map(|it| it.span().start)), [7]);
    }
}

for_each_engine! {
    functions []
    {
        %skip " ";
        %skip r"#\[=*\[" => long_comment;
        %token LONG ::= r"\[=*\[" => long_string;

        list ::= (LONG | extra | "[" list "]")*;
    }
    {
        fn long_string(text: &str, opener: naur::Span) -> Option<usize> {
            crate::long_bracket(text, opener)
        }

        fn long_comment(text: &str, opener: naur::Span) -> Option<usize> {
            crate::long_bracket(text, naur::Span::new(opener.start + 1, opener.end))
        }
    }

    #[test]
    fn a_function_ends_a_token_or_a_skip() {
        let tree = parser::parse("[ [=[a]]b]=] #[[ ] ]] ~ ][[]]");
        assert_eq!(crate::cut(tree), "[|[=[a]]b]=]|~|]|[[]]");
        assert_eq!(parser::validate("~ [=[ ]]").unwrap_err().span().start, 2);
        assert_eq!(parser::validate("[[a]] ]").unwrap_err().span().start, 6);
    }
}

for_each_engine! {
    contextual_functions []
    {
        %contextual;
        %skip " ";
        %token LONG ::= r"\[=*\[" => long_string;

        list ::= (extra | "=" LONG | "[" list "]")*;
    }
    {
        fn long_string(text: &str, opener: naur::Span) -> Option<usize> {
            crate::long_bracket(text, opener)
        }
    }

    #[test]
    fn a_function_ends_its_token_only_where_that_can_come() {
        let (text, wanted) = ("[[~]] = [[~]] [=[[]]]", "[|[|~|]|]|=|[[~]]|[|=|[[]]|]");
        assert_eq!(crate::cut(parser::parse(text)), wanted);
        let tokens = parser::tokens(text).map(|token| token.unwrap().text());
        assert_eq!(Vec::from_iter(tokens).join("|"), wanted);
        assert_eq!(parser::validate("[[]] = [[ ]").unwrap_err().span().start, 7);
        assert_eq!(parser::parse_recovering("= [[?]] ? [[~]] = [[?]] ~ ?").errors.len(), 2);
    }
}

for_each_engine! {
    contextual_modes []
    {
        %contextual;
        %token KEY ::= r"[a-z]+";
        %token VALUE ::= r"[^;']+";
        %token OPEN ::= "'" => push(string);
        %token TEXT in string ::= r"[^']+";
        %token CLOSE in string ::= "'" => pop;
        %token LONG ::= r"<\[=*\[" => long_string;

        list ::= (KEY "=" (VALUE | OPEN TEXT CLOSE) ";" | KEY LONG | extra)*;
    }
    {
        fn long_string(text: &str, opener: naur::Span) -> Option<usize> {
            crate::long_bracket(text, naur::Span::new(opener.start + 1, opener.end))
        }
    }

    #[test]
    fn the_parser_chooses_among_the_tokens_of_a_mode() {
        let tree = parser::parse("a=<[[b;~c='d;e';f<[[';]]");
        assert_eq!(crate::cut(tree), "a|=|<[[b|;|~|c|=|'|d;e|'|;|f|<[[';]]");
        assert_eq!(parser::validate("a='b'c;").unwrap_err().span().start, 5);
    }
}

for_each_engine! {
    limited_depth [max_depth = 5]
    {
        %contextual;
        sum ::= sum "+" term | term;
        term ::= r"[0-9]" | "<" sum ">" | "{" sum ">>" | "?" extra;
    }
    {}

    #[test]
    fn every_entry_point_stops_at_the_same_depth() {
        for text in ["1+2+3+4", "<1+2>", "{1>>+2"] {
            assert_eq!(crate::cut(parser::parse(text)).replace('|', ""), text);
            assert!(parser::validate(text).is_ok(), "{text}");
        }
        let nested = format!("{}1{}", "<".repeat(100_000), ">".repeat(100_000));
        for text in ["1+2+3+4+5", "<<1>>", "<1+2>+3", &nested] {
            assert_eq!(parser::validate(text).unwrap_err().kind(), naur::ErrorKind::Limit);
            assert_eq!(parser::parse(text).unwrap_err().kind(), naur::ErrorKind::Limit);
            assert!(parser::parse_recovering(text).tree.is_none());
        }
    }
}
