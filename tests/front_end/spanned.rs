use naur::Span;

/// Each span as its text in brackets.
fn shown(text: &str, spans: &[Span]) -> String {
    spans.iter().map(|span| format!("[{}]", &text[span.range()])).collect()
}

under_every_engine! {
    {
        rules! {
            %skip " ";
            %token NAME ::= r"[a-z]+";
            %token COMMA ::= r",+";
            %left "+" "-";
            %left "*";
            %state Vec<naur::Span>;
            %type s, e: ();
            %type plain: usize;

            s ::= "1" e:spanned<e>                              => { state.push(e.1) }
                | "2" all:spanned<NAME*> each:spanned<"#">*     => { state.push(all.1); state.extend(each.iter().map(|it| it.1)) }
                | "3" whole:spanned<e?> ";" inner:spanned<e>?   => { state.push(whole.1); state.extend(inner.map(|it| it.1)) }
                | "4" group:spanned<"(" NAME ")"> (k:spanned<NAME> "=" e)+ => { state.push(group.1); state.extend(k.iter().map(|it| it.1)) }
                | "5" all:spanned<trailing_list<spanned<e>, COMMA>> => { state.push(all.1); state.extend(all.0.iter().map(|it| it.1)) }
                | "6" n:plain                                   => { state.push(naur::Span::new(0, n)) };
            plain ::= a:list<e, ";"> "." b:NAME{2,3} "." c:trailing_list<r"[0-9]+\.", COMMA> ":" COMMA => { a.len() + b.len() + c.len() };
            e ::= e op:(spanned<"+"> | spanned<"-">) e => { state.push(op.1) }
                | a:spanned<e> "*" e                   => { state.push(a.1) }
                | "(" e ")"
                | NAME                                 => { };
        }
    }
    {
        #[test]
        fn each_kind_of_item_has_its_span() {
            let cases = [
                ("1 a + (b) * c * d - e ", "[(b)][(b) * c][+][-][a + (b) * c * d - e]"),
                ("2 a  b # # ", "[a  b][#][#]"),
                ("2 #", "[][#]"),
                ("3 (a) ; b ", "[(a)][b]"),
                ("3 ;", "[]"),
                ("4 ( a ) bb = c dd = e", "[( a )][bb][dd]"),
                ("5 a ,, (b) , ", "[a ,, (b) ,][a][(b)]"),
                ("6 a; b . c d e . 1. , 2. , : ,", "[6 a; b ]"),
            ];
            for (text, expected) in cases {
                let (mut spans, mut recovered) = (Vec::new(), Vec::new());
                parser::eval_with(&mut spans, text).unwrap();
                assert_eq!(shown(text, &spans), expected, "{text}");
                assert_eq!(parser::eval_recovering_with(&mut recovered, text).errors, []);
                assert_eq!(spans, recovered, "{text}");
            }
        }

        #[test]
        fn deep_nesting_keeps_the_spans() {
            let nested = format!("{}a{}", "(".repeat(50_000), ")".repeat(50_000));
            let mut spans = Vec::new();
            parser::eval_with(&mut spans, &format!("1 {nested}")).unwrap();
            assert_eq!(spans, [Span::new(2, 2 + nested.len())]);
        }
    }
}

#[test]
fn an_exact_grammar_has_spans_too() {
    #[naur::grammar]
    mod g {
        rules! {
            %leaf word;
            %type s: Vec<naur::Span>;
            s ::= a:spanned<('0'..='9')*> b:spanned<"::"> c:spanned<word>? d:spanned<("x" | "yz")> e:spanned<s?> => {
                [Some(a.1), Some(b.1), c.map(|it| it.1), Some(d.1), Some(e.1)].into_iter().flatten().collect()
            };
            word ::= ('a'..='f')+;
        }
    }
    let text = "123::abcyz4::x";
    assert_eq!(shown(text, &g::eval(text).unwrap()), "[123][::][abc][yz][4::x]");
    assert_eq!(g::eval_recovering(text).value, g::eval(text).ok());
}

#[test]
fn trees_and_views_see_only_the_item() {
    #[naur::grammar]
    mod g {
        rules! {
            %token NAME ::= r"[a-z]+";
            s ::= spanned<"("> spanned<NAME>* spanned<t>;
            t ::= ")";
        }
    }
    let tree = g::parse("(a)").unwrap();
    assert_eq!(tree.sexpr(), r#"(s "(" "a" (t ")"))"#);
    assert_eq!((tree.root().name().count(), tree.root().t().text()), (1, ")"));
}

#[naur::grammar]
mod items {
    rules! {
        %skip " ";
        %type item: naur::Span;
        items ::= item*;
        item ::= visibility:spanned<"pub"?> "fn" => { visibility.1 };
    }
}

#[test]
fn an_absent_item_lies_within_its_alternative() {
    assert_eq!(items::eval("fn   fn").unwrap()[1].range(), 5..5);
}
