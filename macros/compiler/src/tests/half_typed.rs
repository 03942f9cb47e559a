//! A declaration that is half typed has one error, and leaves the next one alone.

use descant_frontend::support::diagnostic::Diagnostics;
use descant_frontend::syntax;

#[test]
fn the_next_rule_is_not_swallowed() {
    let halves = [
        "item",
        "item:",
        "item: u32",
        "item: u32 =",
        "item: Vec<",
        "item =",
        r#"item = "a" |"#,
        "item[n: u8]",
        "item<",
        "pub",
        "pub item",
        "token",
        "token X",
        "token X:",
        "token X =",
        "skip",
        "skip X =",
        "pattern P =",
        "use Base",
    ];
    for half in halves {
        for next in ["pub word =", "pub(crate) word =", "/** Docs. */ #[no_skip] pub word: u8 ="] {
            let source = format!(r#"parser G; {half} {next} "a";"#);
            let mut diagnostics = Diagnostics::default();
            let grammar = syntax::parse(source.parse().unwrap(), &mut diagnostics);
            let word = grammar.rules.last().filter(|rule| rule.name.text == "word" && rule.is_entry);
            assert!(word.is_some_and(|word| word.passed.docs.is_empty() != next.starts_with('/')), "{source}");
            assert_eq!(diagnostics.errors.len(), 1, "{source}");
        }
    }
}

/// rustc and rust-analyzer give a macro 8 MiB.
#[test]
fn the_deepest_types_fit_into_half_of_the_stack() {
    let shapes = [("&", ""), ("(", ")"), ("[", "]"), ("A<", ">"), ("<", ">::B"), ("fn()->", ""), ("dyn A<B=", ">")];
    let check = move || {
        for (open, close) in shapes {
            let errors = |depth: usize| {
                let source = format!("parser G; pub s: {}u8{} = ();", open.repeat(depth), close.repeat(depth));
                let mut diagnostics = Diagnostics::default();
                syntax::parse(source.parse().unwrap(), &mut diagnostics);
                Vec::from_iter(diagnostics.errors.into_iter().map(|error| error.headline))
            };
            let too_deep = (1..).map(errors).find(|errors| !errors.is_empty());
            assert_eq!(too_deep.unwrap(), ["this is longer than 256 tokens"], "{open}");
        }
    };
    std::thread::Builder::new().stack_size(4 << 20).spawn(check).unwrap().join().unwrap();
}
