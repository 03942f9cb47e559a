//! The same grammar always gives the same code and messages.

use std::process::{Command, Stdio};
use std::{env, str};

use descant_twins::generate;
use descant_twins::random::Random;
use descant_twins::samples::grammars_in;

const MARK: &str = "expansion: ";

/// Only a fresh process has other addresses and other seeds in its hash maps.
#[test]
fn ten_fresh_processes_give_the_same_bytes() {
    let start = |_| {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", "tests::determinism::print_expansions", "--ignored", "--nocapture"]);
        command.stdout(Stdio::piped()).spawn().unwrap()
    };
    let outputs = (0..10).map(start).map(|child| child.wait_with_output().unwrap());
    let outputs =
        Vec::from_iter(outputs.inspect(|output| assert!(output.status.success())).map(|output| output.stdout));
    let expansions =
        |output| Vec::from_iter(str::from_utf8(output).unwrap().lines().filter(|line| line.starts_with(MARK)));
    let first = expansions(&outputs[0]);
    assert!(
        first.iter().any(|code| code.contains("compile_error"))
            && first.iter().any(|code| !code.contains("compile_error"))
    );
    for output in &outputs[1..] {
        assert!(expansions(output) == first, "two processes expand the same grammars differently");
    }
}

#[test]
#[ignore = "the other half of `ten_fresh_processes_give_the_same_bytes`"]
fn print_expansions() {
    let with_mistakes = (0..12).map(|seed| {
        let random = &mut Random::new(seed);
        let mut grammar = generate::seedling(random);
        (0..5).for_each(|_| generate::add_something(random, &mut grammar));
        grammar.to_string().parse().unwrap()
    });
    for grammar in grammars_in(&["examples"]).into_iter().chain(with_mistakes) {
        println!("\n{MARK}{:?}", crate::compile(grammar).to_string());
    }
}
