//! JSON by the ABNF of RFC 8259, unedited, against pest on the same rules. The grammar is not ours,
//! so this is built only where `NAUR_CORPUS` names the corpus.

use crate::contest::Contestant;
use crate::real::json_abnf::whole as abnf;
use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "grammars/json_rfc.pest"]
struct Pest;

/// Both give the span of each node, in the order of the text.
pub fn contestants() -> [Contestant; 2] {
    [
        contestant!("naur ABNF", |text| abnf::parse(text).ok(), |tree: abnf::Tree<'_>| {
            let span = |visit| {
                if let naur::Visit::Enter(node) = visit {
                    Some((node.span().start, node.span().end))
                } else {
                    None
                }
            };
            Vec::from_iter(tree.walk().filter_map(span))
        }),
        contestant!(
            "pest, RFC rules",
            |text| Pest::parse(Rule::whole, text).ok(),
            |pairs: pest::iterators::Pairs<'_, Rule>| {
                let spans = pairs
                    .flatten()
                    .filter(|pair| pair.as_rule() != Rule::EOI)
                    .map(|pair| pair.as_span());
                Vec::from_iter(spans.map(|span| (span.start(), span.end())))
            }
        ),
    ]
}
