//! Writes the random grammars that `tests/compiled` and `tests/mixed` compile. `DESCANT_TWINS_SEED=1000` gives other
//! ones, and `DESCANT_TWINS_GRAMMARS=300` gives `tests/mixed` more of them. `DESCANT_TWINS_ONLY=7,1042` gives it just those.
//! A rare seed draws patterns with more states than the macro allows, and does not compile.

#[allow(unused, reason = "only the generators are needed")]
#[path = "src/lib.rs"]
mod twins;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use twins::grammar::{Grammar, Input};
// The twins name one another from the root of their crate.
use twins::*;

fn main() {
    println!("cargo::rerun-if-changed=src");
    let first_seed = setting("DESCANT_TWINS_SEED", 0);
    let seeds = |count: u64| Vec::from_iter(first_seed..first_seed + count);
    let write = |name: &str, seeds: &[u64], subject: &dyn Fn(u64) -> String| {
        let mut code = String::from("[\n");
        for &seed in seeds {
            writeln!(code, "({seed}, {}),", subject(seed)).unwrap();
        }
        fs::write(Path::new(&env::var_os("OUT_DIR").unwrap()).join(name), code + "]\n").unwrap();
    };
    write("syntax.rs", &seeds(40), &|seed| subject("", &generate::syntax_grammar(seed)));
    let lookahead = format!("#[lookahead({})] ", generate::LOOKAHEAD);
    write("lookahead.rs", &seeds(24), &|seed| subject(&lookahead, &generate::lookahead_grammar(seed)));
    write("lexical.rs", &seeds(40), &|seed| subject("", &generate::lexical_grammar(seed)));
    write("scanners.rs", &seeds(24), &|seed| subject("", &generate::scanner_grammar(seed)));
    write("operators.rs", &seeds(20), &|seed| {
        format!("{{ descant::grammar! {{\n{}}} |text| G::e().parse(text) }}", generate::operator_table(seed))
    });
    let mixed = numbers("DESCANT_TWINS_ONLY").unwrap_or_else(|| seeds(setting("DESCANT_TWINS_GRAMMARS", 48)));
    write("mixed.rs", &mixed, &|seed| {
        let grammar = generate::mixed::grammar(seed);
        let tree = if grammar.has_tree { ", tree" } else { "" };
        let handle = grammar.handle();
        let respelled = grammar.respelled_source().map_or("None".to_owned(), |source| {
            format!("{{ descant::grammar! {{\n{source}}} Some(|text| {handle}.parse(text).ok().map(IntoValue::into_value)) }}")
        });
        let inner = grammar.inner.as_ref().map_or("None".to_owned(), |inner| {
            format!("Some(|text, depth| is_too_deep({}.max_depth(depth).parse_prefix(text)))", inner.handle_of("Inner"))
        });
        format!(
            "{{ {} descant::grammar! {{\n{}}}
                Subject {{ respelled: {respelled}, inner_is_too_deep: {inner}, ..subject!({handle}{tree}) }} }}",
            embedded(&grammar),
            grammar.source()
        )
    });
    write("repairs.rs", &mixed[..mixed.len() / 2], &|seed| {
        let grammar = generate::mixed::grammar(seed);
        let tree = if grammar.has_tree { ", tree" } else { "" };
        format!("{{ {} {} subject!({}{tree}) }}", embedded(&grammar), with_repair(&grammar.source()), grammar.handle())
    });
}

fn embedded(grammar: &mixed::Grammar) -> String {
    grammar.inner_source().map_or(String::new(), |source| format!("descant::grammar! {{\n{source}}}"))
}

fn with_repair(source: &str) -> String {
    format!("descant::grammar! {{\n#[repair] {source}}}")
}

fn setting(variable: &str, default: u64) -> u64 {
    numbers(variable).map_or(default, |numbers| numbers[0])
}

fn numbers(variable: &str) -> Option<Vec<u64>> {
    println!("cargo::rerun-if-env-changed={variable}");
    let number = |text: &str| text.parse().unwrap_or_else(|_| panic!("`{text}` in {variable} must be a number"));
    Some(env::var(variable).ok()?.split(',').map(number).collect())
}

fn subject(attributes: &str, grammar: &Grammar) -> String {
    let input = match grammar.input {
        Input::Text => "text",
        Input::Bytes => "bytes",
        Input::Chars => "chars",
    };
    format!("{{ descant::grammar! {{\n{attributes}{grammar}}} subject!(G, {input}) }}")
}
