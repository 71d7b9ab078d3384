#!/usr/bin/env bash
# Times clean debug builds of small crates that parse JSON. See docs/performance.md.
# naur is the last commit, as a git dependency, since cargo compiles those as it does the peers'
# releases. A path dependency is compiled incrementally, so those are timed too.
# With the path of PostgreSQL's gram.y as its argument, it times that grammar too.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cargo build --quiet --release --manifest-path "$root/cli/Cargo.toml"
naur=${CARGO_TARGET_DIR:-$root/target}/release/naur
unset CARGO_TARGET_DIR
TIMEFORMAT='%1R s'

# Makes a crate from its name, its dependencies and its main.rs.
crate() {
    mkdir -p "$work/$1/src"
    printf '[package]\nname = "%s"\nedition = "2024"\n[dependencies]\n%s\n' "$1" "$2" >"$work/$1/Cargo.toml"
    echo "$3" >"$work/$1/src/main.rs"
    cargo fetch --quiet --manifest-path "$work/$1/Cargo.toml"
}

build() {
    rm -rf "$work/$1/target"
    time cargo build --quiet --manifest-path "$work/$1/Cargo.toml"
}

git="git = \"file://$root\""
runtime="naur = { $git, default-features = false }"
use_parser='fn main() { println!("{}", parser::parse("[1]").is_ok()); }'
crate attribute "naur = { $git }" \
    "#[naur::grammar(file = \"$root/benches/grammars/json.naur\")] mod parser {} $use_parser"
crate with-pest $'pest = "2"\npest_derive = "2"' \
    "#[derive(pest_derive::Parser)] #[grammar = \"$root/benches/grammars/json.pest\"] struct P;
     fn main() { println!(\"{}\", <P as pest::Parser<Rule>>::parse(Rule::value, \"[1]\").is_ok()); }"
crate checked-in "$runtime" "mod parser; $use_parser"
"$naur" generate "$root/benches/grammars/json.naur" -o "$work/checked-in/src/parser.rs"
crate with-peg 'peg = "0.8"' "$(cat "$root/benches/grammars/json.peg") $use_parser"
for name in attribute checked-in; do
    cp -r "$work/$name" "$work/$name-by-path"
    sed -i "s|$git|path = \"$root\"|" "$work/$name-by-path/Cargo.toml"
    cargo fetch --quiet --manifest-path "$work/$name-by-path/Cargo.toml"
done
names=(attribute{,-by-path} with-pest checked-in{,-by-path} with-peg)
for _ in {1..7}; do
    for name in "${names[@]}"; do
        build "$name" 2>>"$work/$name.times" || { cat "$work/$name.times" >&2; exit 1; }
    done
done
for name in "${names[@]}"; do
    mapfile -t times < <(sort -n "$work/$name.times")
    echo "$name: ${times[3]}, from ${times[0]} to ${times[6]}"
done

if [ $# -gt 0 ]; then
    {
        echo "%import \"$(realpath "$1")\";"
        echo '%skip " ";'
        # The error lists the tokens that have no definition.
        { "$naur" generate --quiet "$1" 2>&1 || true; } | sed -n '/= note/,/= help/p' | sed '$d' |
            grep -oE '\b[A-Z][A-Za-z0-9_]*\b' | sed 's/.*/%token & ::= "&";/'
    } >"$work/postgres.naur"
    printf 'bison: '
    time bison -Wnone -o "$work/gram.c" "$1"
    printf 'naur, tables alone: '
    time "$naur" parse --quiet "$work/postgres.naur" --format none --text ''
    printf 'naur generate: '
    time "$naur" generate --quiet "$work/postgres.naur" -o "$work/parser.rs"
    crate postgres "$runtime" "mod parser; $use_parser"
    mv "$work/parser.rs" "$work/postgres/src"
    printf 'compiling that parser: '
    build postgres
fi
