//! The habits of notations.

/// What a notation implies beyond its rules. Later stages ask this, and never which notation it was.
#[derive(Clone, Copy, Debug, Default)]
pub struct Conventions {
    /// The name of the rule to start from if none is declared, such as a course's `S`.
    pub usual_start: Option<&'static str>,
    pub names_ignore_case: bool,
    /// Such grammars often serve several purposes, so one start rule leaves many others unused.
    pub often_has_unused_rules: bool,
    /// Such grammars often leave some names to be defined elsewhere.
    pub often_has_undefined_names: bool,
    /// A token that no rule uses is still matched, which reserves its text.
    pub reserves_unused_tokens: bool,
    /// Terminals are usually written without quotes, so explanations show them that way.
    pub has_unquoted_terminals: bool,
    /// An alternative can be given a label.
    pub has_labels: bool,
    /// Precedence can be declared, as with `%left`.
    pub has_levels: bool,
    /// The author wrote an automaton or an expression, and naur made the rules from that.
    pub rules_are_derived: bool,
    /// The author wrote a finite automaton or a regular expression.
    pub is_finite_state: bool,
}

impl Conventions {
    /// Those of a notation that implies nothing.
    pub const NONE: Self = Self {
        usual_start: None,
        names_ignore_case: false,
        often_has_unused_rules: false,
        often_has_undefined_names: false,
        reserves_unused_tokens: false,
        has_unquoted_terminals: false,
        has_labels: false,
        has_levels: false,
        rules_are_derived: false,
        is_finite_state: false,
    };
    /// Those of the notations that specifications are written in.
    pub const PUBLISHED: Self =
        Self { often_has_unused_rules: true, often_has_undefined_names: true, ..Self::NONE };
    /// Those of automata and regular expressions.
    pub const DERIVED: Self =
        Self { often_has_unused_rules: true, rules_are_derived: true, ..Self::NONE };
}
