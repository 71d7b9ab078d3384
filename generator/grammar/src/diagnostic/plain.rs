//! A diagnostic as the text of a compiler's message. The attribute shows these, so that its users
//! do not build the renderer of `Report`.

use super::Diagnostic;
use crate::source::{Sources, Span};
use crate::support::sorted::sort_by_key;
use naur_runtime::v1::Marked;

impl Diagnostic {
    /// For a compiler that shows the line itself. `line_of` places an offset in the main grammar.
    pub fn without_snippets(&self, sources: &Sources, line_of: &dyn Fn(usize) -> usize) -> String {
        let mut shown = self.message.clone();
        for (span, label) in &self.related {
            let source = &sources[span.file];
            let text = source.text[span.range()].lines().next().unwrap_or_default();
            let place = if span.file == Span::TOP.file {
                format!("on line {}", line_of(span.start))
            } else {
                format!("in {}", source.name)
            };
            shown += &format!("\nnote: {label}: `{text}` {place}");
        }
        for (kind, text) in self.remarks() {
            shown += &format!("\n{kind}: {text}");
        }
        shown
    }

    /// With the line of each place that it speaks of.
    pub fn with_snippets(&self, sources: &Sources) -> String {
        let mut marks = Vec::new();
        if sources.get(self.span.file).is_some() {
            marks.push((self.span, "^", String::new()));
            for (span, label) in &self.related {
                marks.push((*span, "-", format!(" {label}")));
            }
        }
        sort_by_key(&mut marks, |(span, ..)| (span.file != self.span.file, *span));
        let position = |span: Span| sources[span.file].line_and_column(span.start);
        let mut width = 1;
        for (span, ..) in &marks {
            width = width.max(position(*span).0.ilog10() as usize + 1);
        }

        let mut shown = self.message.clone();
        let margin = " ".repeat(width);
        let mut file = None;
        for (span, sign, label) in &marks {
            let source = &sources[span.file];
            if file.replace(span.file) != Some(span.file) {
                let (arrow, (line, column)) = if span.file == self.span.file {
                    ("-->", position(self.span))
                } else {
                    (":::", position(*span))
                };
                shown += &format!("\n{margin}{arrow} {}:{line}:{column}\n{margin} |", source.name);
            }
            let span = naur_runtime::Span { start: span.start, end: span.end };
            shown += &Marked { text: &source.text, span, width, sign, label }.to_string();
        }
        let remarks = self.remarks();
        if !remarks.is_empty() {
            shown += &format!("\n{margin} |");
        }
        for (kind, text) in remarks {
            let text = text.replace('\n', &format!("\n{margin}         "));
            shown += &format!("\n{margin} = {kind}: {text}");
        }
        shown
    }

    fn remarks(&self) -> Vec<(&str, &str)> {
        let mut remarks = Vec::new();
        for note in &self.notes {
            remarks.push(("note", note.as_str()));
        }
        if let Some(help) = &self.help {
            remarks.push(("help", help));
        }
        remarks
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    #[test]
    fn each_place_gets_its_line_under_the_name_of_its_file() {
        let mut sources = Sources::default();
        let main = sources.add(Source::new("main", &format!("a b{}\t語 a", "\n".repeat(9))));
        let other = sources.add(Source::new("other", "cc"));
        let diagnostic = Diagnostic::error(Span::new(main, 17..18), "twice")
            .related(Span::new(other, 0..2), "there")
            .related(Span::new(main, 0..1), "first")
            .note("one\ntwo")
            .help("mend it");
        let expected = "twice
  --> main:10:4
   |
 1 | a b
   | - first
10 |  語 a
   |     ^
  ::: other:1:1
   |
 1 | cc
   | -- there
   |
   = note: one
           two
   = help: mend it";
        assert_eq!(diagnostic.with_snippets(&sources), expected);
        assert_eq!(Diagnostic::error(Span::TOP, "m").with_snippets(&Sources::default()), "m");
    }
}
