//! Real JSON by the unedited ABNF of RFC 8259.

use super::json::{inputs, outline, with_serde};
use crate::contest::{Contest, Row};

published!("json.rs");

pub fn contest() -> Contest {
    Contest {
        inputs: inputs(),
        damage: "?",
        contestants: with_naur().into_iter().chain(with_serde()).collect(),
        rows: vec![
            Row::new("json.abnf validate", "abnf validate", &["serde_json IgnoredAny"]),
            Row::new("json.abnf tree", "abnf tree", &["serde_json Value"]),
            Row::new("json.abnf tree, walk", "abnf walk", &["serde_json Value, walk"]),
            Row::new("json.abnf leaves", "leaves tree", &["serde_json Value"]),
            Row::new("json.abnf leaves, walk", "leaves walk", &["serde_json Value, walk"]),
        ],
    }
}
