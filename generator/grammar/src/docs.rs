//! What an author says about a rule or a token, beside its definition.

/// The native notation's `///` comments are Markdown. Comments in any other notation are plain text.
#[derive(Clone, Debug, Default)]
pub struct Docs {
    pub text: String,
    is_markdown: bool,
}

impl Docs {
    pub fn markdown(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_markdown: true }
    }

    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), is_markdown: false }
    }

    /// Markdown that shows them. Plain text cannot become HTML, a link or a doctest in it.
    pub fn to_markdown(&self) -> String {
        if self.is_markdown {
            return self.text.clone();
        }
        self.text.lines().map(|line| escape(line.trim())).collect::<Vec<_>>().join("\n")
    }
}

fn escape(line: &str) -> String {
    // A list, a quote or a heading's underline can begin at the margin, or after a number there.
    let margin = line.len() - line.trim_start_matches(|next: char| next.is_ascii_digit()).len();
    let mut escaped = String::new();
    for (at, character) in line.char_indices() {
        let is_markup = match character {
            '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '#' | '~' | '|' | '&' => true,
            '-' | '+' | '=' => at == 0,
            '.' | ')' => at == margin && at > 0,
            // rustdoc warns of a bare URL.
            ':' => line[at..].starts_with("://"),
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::Docs;

    #[test]
    fn plain_text_has_no_markup_left() {
        let docs = Docs::plain("a <script> [b], 1.5\n\n     let x;\n-     y\n2. http://z");
        let expected = "a \\<script\\> \\[b\\], 1.5\n\nlet x;\n\\-     y\n2\\. http\\://z";
        assert_eq!(docs.to_markdown(), expected);
        assert_eq!(Docs::markdown("[`b`]").to_markdown(), "[`b`]");
    }
}
