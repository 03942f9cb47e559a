//! Writes the random grammars that `tests/compiled` compiles: the first ones that the macro does not refuse.
//! `DESCANT_READINGS_COMPILED=300` gives more of them, and `DESCANT_READINGS_SEED=1000` other ones.

#[allow(unused, reason = "only the generator is needed")]
#[path = "src/lib.rs"]
mod readings;

use std::path::Path;
use std::{env, fs};

// The modules name one another from the root of their crate.
use readings::*;

fn main() {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-env-changed=DESCANT_READINGS_SEED");
    println!("cargo::rerun-if-env-changed=DESCANT_READINGS_COMPILED");
    let (first_seed, count) = (setting("DESCANT_READINGS_SEED", 0), setting("DESCANT_READINGS_COMPILED", 24));
    let seeds = first_seed..first_seed + 50 * count;
    let subjects = Vec::from_iter(seeds.filter_map(subject).take(count as usize));
    let path = Path::new(&env::var_os("OUT_DIR").unwrap()).join("subjects.rs");
    fs::write(
        path,
        format!("const COUNT: usize = {count};\nstatic SUBJECTS: &[&[Subject]] = &[\n{}];\n", subjects.concat()),
    )
    .unwrap();
}

/// The grammar of this seed, with a `Subject` for each of its entry rules.
fn subject(seed: u64) -> Option<String> {
    let grammar = generate::grammar(seed, true);
    let source = grammar.to_string();
    // Compiling is dear, so it is not spent on grammars with hardly a choice.
    if source.matches(['|', '?', '*', '+']).count() < 4
        || descant_compiler::compile(source.parse().unwrap()).to_string().contains("compile_error")
    {
        return None;
    }
    let (input, tree) = (if grammar.is_bytes { "[u8]" } else { "str" }, grammar.has_tree);
    let entry = |rule| format!("subject!({seed}, {rule}, G::r{rule}({}), {input}, {tree}),", grammar.argument);
    Some(format!("{{ descant::grammar! {{\n{source}}} &[{}] }},\n", String::from_iter(grammar.entries().map(entry))))
}
