//! Spelling text in LaTeX, so that pdfLaTeX takes it with no package beyond the basic ones.

/// The letters outside ASCII that LaTeX's default fonts can make.
const ACCENTED: &str = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ";

/// Each character, and the command for it in a formula.
const SYMBOLS: &str = "ε varepsilon ϵ epsilon α alpha β beta γ gamma δ delta ζ zeta η eta θ theta \
    ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau φ varphi χ chi ψ psi ω omega \
    Γ Gamma Δ Delta Λ Lambda Π Pi Σ Sigma Φ Phi Ω Omega → rightarrow ← leftarrow ⇒ Rightarrow \
    • bullet · cdot × times ÷ div ¬ neg ∧ wedge ∨ vee ∪ cup ∩ cap ∅ emptyset ⊥ bot ⊢ vdash \
    ⊔ sqcup □ square … dots ≤ leq ≥ geq ≠ neq ⟨ langle ⟩ rangle ∀ forall ∃ exists";

/// A whole document. `packages` are needed beside those for formulas.
pub(crate) fn document(packages: &str, body: &str) -> String {
    format!(
        "\\documentclass{{article}}\n\\usepackage{{amsmath,amssymb{packages}}}\n\\pagestyle{{empty}}\n\
         \\begin{{document}}\n{body}\\end{{document}}\n"
    )
}

fn command(wanted: char) -> Option<&'static str> {
    let mut words = SYMBOLS.split_whitespace();
    words.find(|word| word.starts_with(wanted) && !wanted.is_ascii())?;
    words.next()
}

/// Text as it stands, in a typewriter font. A character that LaTeX lacks is written as `U+732B`.
pub(crate) fn typed(text: &str) -> String {
    let mut spelled = String::new();
    for next in text.chars() {
        match (next, command(next)) {
            (_, Some(command)) => spelled += &format!("$\\{command}$"),
            ('′', _) => spelled += "$'$",
            ('⁺', _) => spelled += "$^+$",
            ('₀'..='₉', _) => spelled += &format!("$_{}$", u32::from(next) - u32::from('₀')),
            (' ', _) => spelled += "\\ ",
            ('␣', _) => spelled += "\\symbol{32}",
            ('\'', _) => spelled += "\\symbol{13}",
            ('\\' | '{' | '}' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`', _) => {
                spelled += &format!("\\symbol{{{}}}", u32::from(next));
            }
            _ if next.is_ascii_graphic() || ACCENTED.contains(next) => spelled.push(next),
            _ if next.is_ascii() => {
                spelled += &next.escape_default().to_string().replace('\\', "\\symbol{92}")
            }
            _ => spelled += &format!("\\textsc{{u+{:04X}}}", u32::from(next)),
        }
    }
    format!("\\texttt{{{spelled}}}")
}

/// The name of a rule or a state, for a formula: `q0` and `q_0` get a subscript.
pub(crate) fn name(text: &str) -> String {
    let stem = text.trim_end_matches(['\'', '′']);
    let primes = "'".repeat(text[stem.len()..].chars().count());
    let digits = stem.trim_end_matches(|next: char| next.is_ascii_digit()).len();
    let (base, index) = stem.split_once('_').unwrap_or(stem.split_at(digits));
    let is_word = |word: &str| word.chars().all(|next| next.is_ascii_alphanumeric());
    match (base.len(), index) {
        (1, "") if is_word(base) && !stem.ends_with('_') => format!("{base}{primes}"),
        (1, _) if is_word(base) && index.parse::<u32>().is_ok() && is_word(index) => {
            format!("{base}_{{{index}}}{primes}")
        }
        (1, _) if is_word(base) && is_word(index) && !index.is_empty() => {
            format!("{base}_{{\\mathit{{{index}}}}}{primes}")
        }
        (0, _) if is_word(stem) && !stem.is_empty() => format!("{stem}{primes}"),
        _ if stem.chars().all(|next| next.is_ascii_alphanumeric() || "_-".contains(next)) => {
            format!("\\textit{{{}}}{primes}", stem.replace('_', "\\_"))
        }
        _ => typed(text),
    }
}

#[cfg(test)]
mod tests {
    use super::{name, typed};

    #[test]
    fn names_get_subscripts_and_text_stays_text() {
        assert_eq!(
            ["q0", "X_a'", "E′", "if_else"].map(name),
            ["q_{0}", "X_{\\mathit{a}}'", "E'", "\\textit{if\\_else}"]
        );
        assert_eq!(
            typed("\\input{x}%ε猫"),
            "\\texttt{\\symbol{92}input\\symbol{123}x\\symbol{125}\\symbol{37}$\\varepsilon$\\textsc{u+732B}}"
        );
    }
}
