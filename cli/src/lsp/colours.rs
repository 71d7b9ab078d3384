//! Semantic colours for the native notation.

use super::workspace::Document;
use lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokensLegend,
};
use naur_generator::internal::MarkKind;
use std::collections::HashSet;
use std::sync::Arc;

const TYPES: [(MarkKind, SemanticTokenType); 13] = [
    (MarkKind::Rule, SemanticTokenType::FUNCTION),
    (MarkKind::Token, SemanticTokenType::ENUM_MEMBER),
    (MarkKind::Parameter, SemanticTokenType::TYPE_PARAMETER),
    (MarkKind::Field, SemanticTokenType::PROPERTY),
    (MarkKind::Label, SemanticTokenType::METHOD),
    (MarkKind::Mode, SemanticTokenType::NAMESPACE),
    (MarkKind::Keyword, SemanticTokenType::KEYWORD),
    (MarkKind::Literal, SemanticTokenType::STRING),
    (MarkKind::Pattern, SemanticTokenType::REGEXP),
    (MarkKind::Number, SemanticTokenType::NUMBER),
    (MarkKind::Operator, SemanticTokenType::OPERATOR),
    (MarkKind::Comment, SemanticTokenType::COMMENT),
    (MarkKind::Rust, SemanticTokenType::MACRO),
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.into_iter().map(|(_, name)| name).collect(),
        token_modifiers: vec![SemanticTokenModifier::DEFINITION],
    }
}

/// The colours of the first file. The others tell which of its names are tokens.
pub(super) fn colours(files: &[Arc<Document>]) -> Vec<SemanticToken> {
    let (outline, text) = (files[0].outline(), &files[0].text);
    let marks = files.iter().flat_map(|file| &file.outline().marks);
    let tokens: HashSet<_> =
        marks.filter(|it| it.kind == MarkKind::Token).map(|it| &it.name).collect();
    let mut colours = Vec::new();
    let mut last = Position::default();
    for mark in outline.marks.iter().filter(|_| outline.is_native) {
        let kind = match mark.kind {
            MarkKind::Use if tokens.contains(&mark.name) => MarkKind::Token,
            MarkKind::Use => MarkKind::Rule,
            own => own,
        };
        // Not every editor takes a token of several lines.
        let mut offset = mark.range.start;
        for line in text.as_str()[mark.range.clone()].split('\n') {
            let start = text.position(offset);
            offset += line.len() + 1;
            if line.is_empty() {
                continue;
            }
            colours.push(SemanticToken {
                delta_line: start.line - last.line,
                delta_start: start.character
                    - if start.line == last.line { last.character } else { 0 },
                length: line.encode_utf16().count() as u32,
                token_type: TYPES.iter().position(|&(other, _)| other == kind).unwrap_or(0) as u32,
                token_modifiers_bitset: u32::from(super::names::is_definition(mark)),
            });
            last = start;
        }
    }
    colours
}
