//! Grammars, automata and tables as LaTeX documents.

use crate::grammar::Grammar;
use crate::toolbox::classify::Table;
use crate::toolbox::machines::Machine;
use crate::toolbox::normalize::PlainSymbol;
use crate::toolbox::phrase::PhraseGrammar;
use crate::toolbox::printed::Printed;
use crate::toolbox::tex::{document, name, typed};
use indexmap::IndexMap;
use naur_compiler::diagnostic::Diagnostic;
use naur_compiler::expr::display::Show;
use naur_compiler::grammar::{self, Expr, ExprKind};
use naur_compiler::options::Notation;
use naur_frontend::notation::automaton::print::Speller;
use naur_frontend::notation::print::{Loss, loss};

/// A rule whose alternatives are longer than this in all gets a line for each.
const MAX_LINE: usize = 50;
/// A table with more rows is cut into several, so that each fits a page.
const MAX_ROWS: usize = 40;

/// A left side, and its alternatives. Each comes with about the number of letters that it shows.
type Rule = (String, Vec<(String, usize)>);

fn rules(rules: impl Iterator<Item = Rule>) -> String {
    let lines = rules.map(|(left, bodies)| {
        let is_long = bodies.iter().map(|(_, width)| width + 2).sum::<usize>() > MAX_LINE;
        let bodies: Vec<_> = bodies.into_iter().map(|(body, _)| body).collect();
        let bar = if is_long { " \\\\\n  &\\mathrel{\\makebox[1em]{$\\mid$}} " } else { " \\mid " };
        format!(
            "{left} &\\to {}",
            if bodies.is_empty() { "\\emptyset".to_owned() } else { bodies.join(bar) }
        )
    });
    let lines = lines.collect::<Vec<_>>().join(" \\\\\n");
    document("", &format!("\\allowdisplaybreaks\n\\begin{{align*}}\n{lines}\n\\end{{align*}}\n"))
}

fn sequence(items: Vec<String>) -> String {
    if items.is_empty() { "\\varepsilon".to_owned() } else { items.join("\\;") }
}

fn formula(expr: &Expr, grammar: &grammar::Grammar) -> String {
    let grouped = |part: &Expr| match &part.kind {
        ExprKind::Choice(parts) | ExprKind::Sequence(parts) if parts.len() > 1 => {
            format!("({})", formula(part, grammar))
        }
        _ => formula(part, grammar),
    };
    match &expr.kind {
        ExprKind::Ref(symbol) => name(&grammar.name(*symbol).text),
        ExprKind::Literal { text, .. } if text.is_empty() => sequence(Vec::new()),
        ExprKind::Literal { text, any_case: false } => typed(&text.replace(' ', "␣")),
        ExprKind::Sequence(parts) => sequence(parts.iter().map(grouped).collect()),
        ExprKind::Choice(parts) if parts.is_empty() => "\\emptyset".to_owned(),
        ExprKind::Choice(parts) => {
            parts.iter().map(|part| formula(part, grammar)).collect::<Vec<_>>().join(" \\mid ")
        }
        ExprKind::Optional(item) => format!("{{{}}}^?", grouped(item)),
        ExprKind::Repeat { item, min, max } => {
            let count = match (min, max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (_, Some(max)) if max == min => min.to_string(),
                _ => format!("{min}..{}", max.map_or(String::new(), |max| max.to_string())),
            };
            format!("{{{}}}^{{{count}}}", grouped(item))
        }
        _ => typed(&grammar.show(expr)),
    }
}

/// Lines of a machine, each as it is typed.
fn listing(lines: &[String]) -> String {
    let line = |line: &String| {
        format!(
            "\\noindent {}\\par\n",
            if line.is_empty() { "\\smallskip".to_owned() } else { typed(line) }
        )
    };
    lines.iter().map(line).collect()
}

impl Grammar {
    /// Writes the rules, or the moves of an automaton, as a LaTeX document.
    pub fn to_latex(&self) -> Printed {
        let grammar = &self.resolved;
        if let Some(written) = &self.automaton {
            let lines = Speller::new(&written.automaton, grammar.ignores_whitespace).lines();
            return Printed { text: document("", &listing(&lines)), warnings: Vec::new() };
        }
        let body =
            |expr: Expr| (formula(&expr, grammar), grammar.show(&expr).replace('"', "").len());
        let written = grammar.rules.iter().map(|rule| {
            (name(&rule.name.text), rule.alternatives.iter().map(|it| body(it.to_expr())).collect())
        });
        let tokens = grammar.tokens.iter();
        let tokens =
            tokens.filter_map(|it| Some((name(&it.name.text), vec![body(it.expr()?.clone())])));
        let skip =
            grammar.skips.first().map(|it| Loss { span: it.body.span, what: "skipped text" });
        let warning = loss(grammar, Notation::W3c).or(skip).map(|Loss { span, what }| {
            self.report(&Diagnostic::warning(
                span,
                format!("the LaTeX has only the rules, and not {what}"),
            ))
        });
        Printed { text: rules(written.chain(tokens)), warnings: Vec::from_iter(warning) }
    }
}

impl PhraseGrammar {
    /// Writes the productions as a LaTeX document.
    pub fn to_latex(&self) -> Printed {
        let side = |symbols: &[PlainSymbol]| {
            let spell = |symbol: &PlainSymbol| match symbol {
                PlainSymbol::Rule(text) => name(text.trim_matches(['<', '>'])),
                PlainSymbol::Text(text) | PlainSymbol::Token(text) => typed(text),
            };
            sequence(symbols.iter().map(spell).collect())
        };
        let mut groups: IndexMap<_, Vec<_>> = IndexMap::new();
        for [left, right] in self.productions() {
            groups.entry(side(&left)).or_default().push((side(&right), 2 * right.len()));
        }
        Printed { text: rules(groups.into_iter()), warnings: Vec::new() }
    }
}

impl Machine {
    /// Writes the moves or rules as a LaTeX document.
    pub fn to_latex(&self) -> Printed {
        Printed { text: document("", &listing(&self.lines())), warnings: Vec::new() }
    }
}

impl Table {
    /// Writes the table and its legend as a LaTeX document. A wide table is scaled to fit the page.
    pub fn to_latex(&self) -> String {
        let legend: Vec<_> = self.legend.iter().map(|line| line.replacen("::=", "→", 1)).collect();
        let mut body = format!("\\section*{{{} table}}\n{}", self.title, listing(&legend));
        let row = |heading: &str, cells: &[&str]| {
            let cell = |text: &&str| if text.is_empty() { String::new() } else { typed(text) };
            let cells: Vec<_> = [heading].iter().chain(cells).map(cell).collect();
            cells.join(" & ") + " \\\\\n"
        };
        let columns: Vec<_> = self.columns.iter().map(String::as_str).collect();
        for rows in self.rows.chunks(MAX_ROWS) {
            body += "\\par\\bigskip\\noindent\n\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";
            body += &format!("\\begin{{tabular}}{{l|{}}}\n", "c".repeat(columns.len()));
            body += &(row("", &columns) + "\\hline\n");
            for (heading, filled) in rows {
                let mut cells = vec![""; columns.len()];
                filled.iter().for_each(|(column, text)| cells[*column] = text);
                body += &row(heading, &cells);
            }
            body += "\\end{tabular}}\n";
        }
        document(",graphicx", &body)
    }
}
