//! Recognising the files of other parser generators, which would otherwise be misread: pest's
//! `a = { b }`, for example, is a repetition in Wirth's EBNF.

use super::evidence::code_lines;
use super::informal::colons;
use super::outline::without_comment_text;
use crate::diagnostic::Diagnostic;
use crate::source::Span;

struct Tool {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether a line, with its quoted text and comments left out, can only be this tool's.
    has_mark: fn(&str) -> bool,
}

const PYTHON: &str = "Python's PEG parser generator (pegen)";
const TREE_SITTER: &str = "tree-sitter";

const TOOLS: &[Tool] = &[
    Tool { name: "pest", extensions: &["pest"], has_mark: is_pest_rule },
    Tool {
        name: "lalrpop",
        extensions: &["lalrpop"],
        has_mark: |line| {
            let rest = line.strip_prefix("grammar").unwrap_or_default();
            let is_header = rest.starts_with([';', '(', '<']) && line.ends_with(';');
            let is_public_rule = line.starts_with("pub ")
                && line.contains(": ")
                && line.contains(" = ")
                && (line.ends_with('{') || line.contains("=>"));
            (is_header || is_public_rule) && !line.contains("::=")
        },
    },
    Tool {
        name: TREE_SITTER,
        extensions: &["js", "mjs", "cjs"],
        has_mark: |line| {
            line.starts_with("module.exports = grammar(")
                || line.starts_with("export default grammar(")
                || line.contains(": $ => ")
                || line.contains(": ($) => ")
        },
    },
    Tool {
        name: "nearley",
        extensions: &["ne"],
        has_mark: |line| {
            line.starts_with("@builtin ")
                || line.starts_with("@{%")
                || line.contains(" {% ") && line.ends_with(" %}")
                || line.contains("->") && line.split_whitespace().any(has_nearley_suffix)
        },
    },
    Tool { name: "Lark", extensions: &["lark"], has_mark: is_lark_line },
    Tool {
        name: "Peggy",
        extensions: &["pegjs", "peggy"],
        has_mark: |line| line.contains("{ return ") && line.starts_with(['=', '/']),
    },
    Tool {
        name: "a PEG parser generator",
        extensions: &["peg", "leg", "rustpeg"],
        has_mark: |line| {
            let mut words = line.split_whitespace();
            let is_name =
                |word: &str| word.chars().all(|next| next.is_alphanumeric() || next == '_');
            words.next().is_some_and(|word| word.len() > 1 && is_name(word))
                && words.next().is_some_and(|arrow| arrow == "<-" || arrow == "←")
                && line.contains(['"', '\'', '['])
        },
    },
    Tool {
        name: "JavaCC",
        extensions: &["jj", "jjt"],
        has_mark: |line| line.starts_with("PARSER_BEGIN"),
    },
    Tool {
        name: "Lemon",
        extensions: &["lemon"],
        has_mark: |line| line.starts_with("%token_type") || line.starts_with("%include {"),
    },
    Tool { name: PYTHON, extensions: &[], has_mark: is_python_rule },
    Tool {
        name: "CUP",
        extensions: &["cup"],
        has_mark: |line| {
            line.starts_with("non terminal ") && line.ends_with(';') && !line.contains('=')
                || line.contains("{: RESULT")
        },
    },
    Tool {
        name: "GOLD",
        extensions: &[],
        // `"Start Symbol" = <Program>`
        has_mark: |line| {
            let words: String = line.split_whitespace().collect();
            words.starts_with("\"\"=<") && words.ends_with('>')
        },
    },
    Tool { name: "Coco/R", extensions: &["atg"], has_mark: |_| false },
    Tool {
        name: "BNFC (LBNF)",
        extensions: &["lbnf"],
        has_mark: |line| {
            ["coercions ", "entrypoints "].iter().any(|pragma| line.starts_with(pragma))
                && line.ends_with(';')
                && !line.contains(['=', '>', '→'])
                || is_labelled_rule(line)
        },
    },
    Tool { name: "TatSu", extensions: &["tatsu"], has_mark: |line| line.starts_with("@@grammar") },
    Tool { name: "parol", extensions: &["par"], has_mark: |_| false },
    Tool { name: "Ohm", extensions: &["ohm"], has_mark: |_| false },
    Tool { name: "ungrammar", extensions: &["ungram"], has_mark: |_| false },
    Tool {
        name: "Invisible XML",
        extensions: &["ixml"],
        has_mark: |line| line.starts_with("ixml version"),
    },
    Tool { name: "Xtext", extensions: &["xtext"], has_mark: |_| false },
    Tool { name: "Langium", extensions: &["langium"], has_mark: |_| false },
];

/// The error for a file whose extension is another tool's. Some extensions have other uses too, and
/// count only if the text fits them.
pub(super) fn by_extension(extension: &str, text: &str, top: Span) -> Option<Diagnostic> {
    match extension {
        "gram" if !colons::find(text).is_empty() => return Some(refusal(PYTHON, top)),
        "json" if text.contains("\"rules\"") && text.contains("\"type\"") => {
            return Some(refusal(TREE_SITTER, top));
        }
        _ => {}
    }
    let has_it =
        |tool: &&Tool| tool.extensions.iter().any(|own| own.eq_ignore_ascii_case(extension));
    TOOLS.iter().find(has_it).map(|tool| refusal(tool.name, top))
}

/// The error for a text that has another tool's marks outside its quotes and comments.
pub(super) fn by_marks(text: &str, top: Span) -> Option<Diagnostic> {
    let lines = &code_lines(&without_comment_text(text));
    let has_marks = |tool: &&Tool| lines.iter().any(|line| (tool.has_mark)(line));
    let tool = TOOLS.iter().find(has_marks).or(are_all_in_braces(lines).then_some(&TOOLS[0]))?;
    Some(refusal(tool.name, top))
}

fn refusal(tool: &str, top: Span) -> Diagnostic {
    Diagnostic::error(top, format!("this is a grammar for {tool}, which naur does not read")).help(
        "naur's page `docs/porting.md` shows how to rewrite it; \
         if it is in one of naur's notations already, set the option `notation`",
    )
}

fn is_identifier(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|next| next.is_alphanumeric() || next == '_')
}

/// A directive of Lark's, `?rule: …`, `NAME.2: …`, `NAME: /pattern/`, or `| … -> alias`.
fn is_lark_line(line: &str) -> bool {
    let (head, body) =
        line.split_once(':').map_or(("", ""), |(head, body)| (head.trim(), body.trim()));
    let has_priority = head.split_once('.').is_some_and(|(name, rank)| {
        is_identifier(name) && rank.parse::<u8>().is_ok() && name.starts_with(char::is_alphabetic)
    });
    let is_pattern = is_identifier(head)
        && body.len() > 2
        && body.starts_with('/')
        && !body.starts_with("/*")
        && body.ends_with('/');
    ["%import common", "%ignore ", "%declare "].iter().any(|directive| line.starts_with(directive))
        || head.strip_prefix(['?', '!']).is_some_and(is_identifier)
        || !body.starts_with([':', '=']) && has_priority
        || is_pattern && !head.contains(char::is_lowercase)
}

/// `@trailer`, or a head such as `rule[type]:` or `rule (memo):`.
fn is_python_rule(line: &str) -> bool {
    let head = line
        .split_once(':')
        .filter(|(_, body)| !body.starts_with([':', '=']))
        .map_or("", |it| it.0);
    let typed = head.strip_suffix(']').and_then(|head| head.split_once('['));
    ["@trailer", "@subheader", "@class "].iter().any(|meta| line.starts_with(meta))
        || head.ends_with("(memo)")
        || typed.is_some_and(|(name, kind)| {
            is_identifier(name) && kind.starts_with(char::is_alphabetic)
        })
}

/// `EAdd. Exp ::= Exp "+" Term ;`
fn is_labelled_rule(line: &str) -> bool {
    let head = line.split_once("::=").and_then(|(head, _)| head.split_once('.'));
    let is_capitalised = |word: &str| is_identifier(word) && word.starts_with(char::is_uppercase);
    line.ends_with(';')
        && head.is_some_and(|(label, category)| {
            label.trim().len() > 1
                && label.contains(char::is_lowercase)
                && is_capitalised(label.trim())
                && is_capitalised(category.trim())
        })
}

/// What follows the `=` of a line that begins a rule.
fn body_of(line: &str) -> Option<&str> {
    let (name, body) = line.split_once('=')?;
    is_identifier(name.trim_end()).then(|| body.trim_start())
}

/// `"a":?`, `[a-z]:+` or `(a b):*`.
fn has_nearley_suffix(word: &str) -> bool {
    let item = [":+", ":*", ":?"].iter().find_map(|suffix| word.strip_suffix(suffix));
    item.is_some_and(|item| item.len() > 1 && item.ends_with(['"', ')', ']']))
}

/// `a = _{ … }` with any of pest's modifiers, `a = { b ~ c }` or `a = { ASCII_DIGIT+ }`.
fn is_pest_rule(line: &str) -> bool {
    body_of(line).is_some_and(|body| {
        ["_{", "@{", "${", "!{"].iter().any(|opener| body.starts_with(opener))
            || body.starts_with('{') && body.contains(" ~ ")
            || body.starts_with('{') && body.ends_with('}') && body.contains("ASCII_")
    })
}

/// In EBNF it would be odd for every rule to be one repetition, with nothing to end it. Sets such as
/// `V = {S, A}` have commas.
fn are_all_in_braces(lines: &[String]) -> bool {
    let mut code = lines.iter().filter(|line| !line.is_empty());
    code.clone().next().is_some_and(|first| body_of(first).is_some())
        && code.clone().next_back().is_some_and(|last| last.ends_with('}'))
        && code.all(|line| {
            body_of(line).is_none_or(|body| body.starts_with('{'))
                && !line.ends_with([';', '.'])
                && !line.contains([',', '→'])
                && !line.contains("->")
        })
        && (lines.iter().filter_map(|line| body_of(line)).count() > 1
            || lines.iter().any(|line| line.contains("''..''")))
}
