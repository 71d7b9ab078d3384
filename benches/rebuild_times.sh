#!/usr/bin/env bash
# Times optimised builds of small crates after an edit of their grammar. See docs/performance.md.
# With NAUR_CORPUS, it times the published grammars too. An argument picks the crates whose names
# contain it. WORK names a folder that keeps the dependencies between runs.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=${WORK:-$(mktemp -d)}
[ -n "${WORK:-}" ] || trap 'rm -rf "$work"' EXIT
export CARGO_TARGET_DIR=$work/target
rounds=${ROUNDS:-3}
TIMEFORMAT='%1R s (%1U s of CPU)'
input='&std::env::args().collect::<Vec<_>>()[1]'
names=()

# Makes a crate from its name, its dependencies and its main.rs.
crate() {
    mkdir -p "$work/$1/src"
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\n%s\n' "$1" "$2" >"$work/$1/Cargo.toml"
    echo "$3" >"$work/$1/src/main.rs"
    cp "$root/benches/standalone/language/ast.rs" "$work/$1/src"
    names+=("$1")
}

# Makes a crate for each style from a name and a main.rs that has `style = "auto"`.
with_naur() {
    for style in auto tables; do
        crate "$1-$style" "naur = { path = \"$root\" }" "${2/\"auto\"/\"$style\"}"
    done
}

# The same from a name, a grammar's path and further options.
with_file() {
    with_naur "$1" "#[naur::grammar(file = \"$2\", style = \"auto\", ${3:-})] mod parser {}
        fn main() { let text = $input; println!(\"{:?}\", (parser::validate(text), parser::parse(text))); }"
}

# Makes a crate from a name, a start rule and a grammar's text. It uses lalrpop's own lexer, which
# needs no code of its own.
with_lalrpop() {
    crate "$1-lalrpop" $'lalrpop-util = { version = "0.23", features = ["lexer", "unicode"] }\n[build-dependencies]\nlalrpop = "0.23"' \
        "mod ast; lalrpop_util::lalrpop_mod!(parser); fn main() { println!(\"{:?}\", parser::$2Parser::new().parse($input)); }"
    echo 'fn main() { lalrpop::process_root().unwrap(); }' >"$work/$1-lalrpop/build.rs"
    echo "$3" >"$work/$1-lalrpop/src/parser.lalrpop"
}

with_naur language "$(cat "$root/benches/standalone/language/with_naur.rs")"
with_lalrpop language Program "$(cat "$root/benches/standalone/language/parser.lalrpop")"
with_file sql "$root/benches/grammars/sql.naur"
with_lalrpop sql Script "$(sed -e '/^use /d' -e '/^extern/,$d' "$root/benches/grammars/sql.lalrpop")
    match { r\"[A-Za-z_][A-Za-z0-9_]*\" => NAME, r\"[0-9]+(\.[0-9]+)?\" => NUMBER, r\"'([^']|'')*'\" => STRING, _ }"
if [ -n "${NAUR_CORPUS:-}" ]; then
    with_file json "$NAUR_CORPUS/grammars/json.abnf"
    with_file toml "$NAUR_CORPUS/toml/toml.abnf"
    with_file uri "$NAUR_CORPUS/grammars/uri.abnf" 'start = "URI"'
    with_file email "$NAUR_CORPUS/grammars/email.abnf"
    with_file dhall "$NAUR_CORPUS/grammars/dhall.abnf" 'start = "complete-dhall-file"'
    with_file xml "$NAUR_CORPUS/grammars/xml-1998.ebnf"
fi
mapfile -t names < <(printf '%s\n' "${names[@]}" | grep -F -- "${1:-}")

# The first round builds the dependencies, and is not counted.
for ((round = 0; round <= rounds; round++)); do
    for name in "${names[@]}"; do
        for file in "$work/$name"/src/{main.rs,parser.lalrpop}; do
            [ ! -f "$file" ] || echo "// Edit $round" >>"$file"
        done
        { time cargo build --quiet --release --manifest-path "$work/$name/Cargo.toml" 2>"$work/log"; } \
            2>>"$work/$name.times" || { cat "$work/log" >&2; exit 1; }
        [ "$round" -gt 0 ] || rm "$work/$name.times"
    done
done
for name in "${names[@]}"; do
    mapfile -t times < <(sort -n "$work/$name.times")
    echo "$name: ${times[rounds / 2]}"
done
