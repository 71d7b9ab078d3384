//! Random scripts, laid out as a person would write them.

use crate::INPUT_SIZE;
use fastrand::Rng;

const NAMES: [&str; 12] = [
    "i",
    "n",
    "total",
    "items",
    "count",
    "left",
    "result",
    "index",
    "name",
    "is_done",
    "limit",
    "next_item",
];
const COMPARISONS: [&str; 4] = [" == ", " != ", " < ", " > "];
const OPERATORS: [&str; 5] = [" + ", " - ", " * ", " / ", " % "];

pub fn script(rng: &mut Rng) -> String {
    let mut writer = Writer { rng, text: String::new() };
    while writer.text.len() < INPUT_SIZE {
        writer.function();
    }
    writer.text
}

struct Writer<'a> {
    rng: &'a mut Rng,
    text: String,
}

impl Writer<'_> {
    fn one_of(&mut self, choices: &[&str]) {
        self.text += choices[self.rng.usize(..choices.len())];
    }

    fn between(&mut self, before: &str, inside: impl FnOnce(&mut Self), after: &str) {
        self.text += before;
        inside(self);
        self.text += after;
    }

    fn list(&mut self, item: impl Fn(&mut Self)) {
        for position in 0..self.rng.u8(..4) {
            self.between(if position == 0 { "" } else { ", " }, &item, "");
        }
    }

    fn name(&mut self) {
        self.one_of(&NAMES);
    }

    fn function(&mut self) {
        self.between("# What the next function is for.\nfn ", Self::name, "(");
        self.list(Self::name);
        self.between(")", |writer| writer.block(1), "\n\n");
    }

    fn block(&mut self, depth: usize) {
        self.text += " {\n";
        for _ in 0..self.rng.usize(1..7 - depth) {
            self.between(&"    ".repeat(depth), |writer| writer.statement(depth), "\n");
        }
        self.text += &"    ".repeat(depth - 1);
        self.text += "}";
    }

    fn statement(&mut self, depth: usize) {
        let value = |writer: &mut Self| writer.sum(2);
        match self.rng.u8(..if depth < 3 { 10 } else { 7 }) {
            0..3 => {
                self.between("let ", Self::name, "");
                self.between(" = ", value, ";");
            }
            3 | 4 => {
                self.name();
                self.between(" = ", value, ";");
            }
            5 => self.between("", |writer| writer.call(2), ";"),
            6 => self.between("return ", value, ";"),
            7 => {
                self.between("while ", Self::condition, "");
                self.block(depth + 1);
            }
            _ => {
                self.between("if ", Self::condition, "");
                self.block(depth + 1);
                if self.rng.bool() {
                    self.between(" else", |writer| writer.block(depth + 1), "");
                }
            }
        }
    }

    fn condition(&mut self) {
        self.sum(1);
        self.one_of(&COMPARISONS);
        self.sum(0);
        if self.rng.u8(..4) == 0 {
            self.one_of(&[" and ", " or ", " and not "]);
            self.name();
        }
    }

    fn sum(&mut self, depth: u8) {
        self.atom(depth);
        while self.rng.u8(..3) == 0 {
            self.one_of(&OPERATORS);
            self.atom(depth);
        }
    }

    fn call(&mut self, depth: u8) {
        self.name();
        self.between("(", |writer| writer.list(|writer| writer.sum(depth - 1)), ")");
    }

    fn atom(&mut self, depth: u8) {
        let inner = |writer: &mut Self| writer.sum(depth - 1);
        match self.rng.u8(..if depth == 0 { 11 } else { 16 }) {
            0..6 => self.name(),
            6..9 => self.text += &self.rng.u16(..200).to_string(),
            9 => self.one_of(&["\"not found\"", "\"\"", "\"the total is\""]),
            10 => self.one_of(&["true", "false", "-1"]),
            11 | 12 => self.call(depth),
            13 => {
                self.name();
                self.between("[", inner, "]");
            }
            14 => self.between("(", inner, ")"),
            _ => self.between("[", |writer| writer.list(inner), "]"),
        }
    }
}
