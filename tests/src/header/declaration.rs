//! The header: the struct, its attributes, and the arguments that actions share.

use std::collections::HashMap;
use std::str::FromStr;

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure, message};

#[test]
fn any_brackets_enclose_a_grammar() {
    grammar!(parser Round; pub start = "a";);
    grammar![parser Square; pub start = "a";];
    grammar! { parser Curly; pub start = "a"; }
    assert_eq!(
        [Round::start().parse("a"), Square::start().parse("a"), Curly::start().parse("a")],
        [Ok(()), Ok(()), Ok(())]
    );
}

#[test]
fn the_parser_is_a_zero_sized_struct_with_the_given_visibility() {
    mod outer {
        pub mod inner {
            descant::grammar! { pub(in crate::header) parser Narrow(_count: &mut u64); pub start = "a"; }
            descant::grammar! { pub(crate) parser Wide; pub start = "b"; }
        }
    }
    assert_eq!(size_of::<outer::inner::Narrow>(), 0);
    assert_eq!(outer::inner::Narrow::start(&mut 0).parse("a"), Ok(()));
    assert_eq!(outer::inner::Wide::start().parse("b"), Ok(()));
}

#[test]
#[deny(private_interfaces)]
fn an_entry_function_has_the_visibility_of_its_rule() {
    mod outer {
        pub mod inner {
            struct Private;
            descant::grammar! {
                pub parser G;
                pub(crate) wide = "a";
                pub(super) narrow = "b";
                pub(in crate::header) by_path = "c";
                pub(self) private: Private = "d" { Private };
            }
            pub fn accepts(text: &str) -> bool {
                G::private().parse(text).is_ok()
            }
        }
        pub fn accepts(text: &str) -> bool {
            inner::G::narrow().parse(text).is_ok()
        }
    }
    assert!(outer::inner::G::wide().parse("a").is_ok() && outer::accepts("b"));
    assert!(outer::inner::G::by_path().parse("c").is_ok() && outer::inner::accepts("d"));
}

#[test]
fn actions_see_the_items_of_the_enclosing_function() {
    #[derive(Debug, PartialEq)]
    struct Local(usize);
    const FACTOR: usize = 3;
    fn start(text: &str) -> Local {
        Local(text.len() * FACTOR)
    }
    grammar! {
        parser G;
        pub start: Local = word:r"[a-z]+" { start(word) };
    }
    assert_eq!(G::start().parse("ab"), Ok(Local(6)));
}

#[test]
fn cfg_on_the_header_covers_the_whole_grammar() {
    grammar! { #[cfg(not(test))] parser G; pub start: Missing = "a" { missing() }; }
    grammar! { #[cfg(test)] parser G; pub start: u8 = "b" { #[cfg(not(test))] missing(); 2 }; }
    assert_eq!(G::start().parse("b"), Ok(2));
}

#[test]
fn every_block_sees_the_arguments() {
    grammar! {
        parser G(radix: u32, seen: &mut Vec<u32>);
        skip r"\s+";
        token N: u32 = r"[0-9a-f]+" { let n = u32::from_str_radix(text!(), radix)?; seen.push(n); n };
        pub sum: u32 = { seen.push(radix); } all:item* { all.iter().sum() };
        pub item: u32 = N | "(" sum ")";
    }
    let mut seen = Vec::new();
    assert_eq!(G::sum(16, &mut seen).parse("ff (1)"), Ok(256));
    assert_eq!(G::item(2, &mut seen).parse("101"), Ok(5));
    assert_eq!(seen, [16, 255, 16, 1, 5]);
}

#[test]
fn state_can_be_lent_on_to_functions() {
    fn bump(count: &mut u32) {
        *count += 1;
    }
    grammar! {
        parser G(count: &mut u32, names: &[&str]);
        pub start: String = ("a" { bump(count); bump(count); })* { *count += 1; names[*count as usize].to_owned() };
    }
    assert_eq!(G::start(&mut 0, &["zero", "one", "two", "three"]).parse("a"), Ok("three".to_owned()));
}

#[test]
fn state_can_borrow_from_the_input() {
    grammar! {
        parser G(env: &mut HashMap<&'input str, i64>);
        skip r"\s+";
        token ID = r"[a-z]+";
        token N: i64 = r"[0-9]+";
        pub file = (name:ID "=" value:value { env.insert(name, value); })*;
        value: i64 = N | name:ID { *env.get(name).ok_or("undefined")? };
    }
    let text = String::from("a = 1 b = a");
    let mut env = HashMap::new();
    assert_eq!(G::file(&mut env).parse(&text), Ok(()));
    assert_eq!(env, HashMap::from([("a", 1), ("b", 1)]));
    assert_eq!(message(G::file(&mut env).parse("c = d")), "1:5: undefined");
}

#[test]
fn generics_go_on_the_entry_functions() {
    grammar! {
        parser G<'names, T: FromStr<Err: std::error::Error + Send + Sync + 'static>, const N: usize>(
            names: &'names [String; N],
        );
        skip " ";
        token VALUE: T = r"[0-9]+";
        pub named: Vec<(&'names str, T)> = values:VALUE* { names.iter().map(String::as_str).zip(values).collect() };
    }
    let names = ["x", "y"].map(String::from);
    assert_eq!(G::named::<u8, 2>(&names).parse("1 2"), Ok(vec![("x", 1), ("y", 2)]));
    assert_eq!(G::named(&names).parse("300"), Ok(vec![("x", 300.0)]));
    assert_eq!(failure(G::named::<u8, 2>(&names).parse("300")), (ErrorKind::Action, 0..3));
    assert_eq!(G::GRAMMAR.rules().count(), 1);
}

#[test]
fn state_can_be_a_closure_or_a_trait_object() {
    grammar! {
        parser G<F: FnMut(&str) -> usize>(measure: &mut F, out: &mut dyn std::fmt::Write);
        pub start = word:r"[a-z]+" { write!(out, "{}", measure(word))?; };
    }
    let mut out = String::new();
    assert_eq!(G::start(&mut |word: &str| word.len(), &mut out).parse("abc"), Ok(()));
    assert_eq!(out, "3");
}

#[test]
fn ignore_case_covers_literals_and_no_patterns() {
    grammar! {
        #[ignore_case]
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        pub query: &'input str = "select" ID 'x'?;
    }
    assert_eq!(G::query().parse("SeLeCt name X"), Ok("name"));
    assert_eq!(failure(G::query().parse("select select")), (ErrorKind::UnexpectedToken, 7..13));
    assert_eq!(failure(G::query().parse("select NAME")), (ErrorKind::InvalidToken, 7..8));
}

#[test]
fn a_byte_order_mark_is_an_error_that_names_it() {
    grammar! {
        parser G;
        skip r"\s+";
        token ID = r"[a-z_]+";
        pub file = "mod" ID;
    }
    assert_eq!(message(G::file().parse("\u{feff}mod a")), r#"1:1: expected "mod", found a byte order mark (U+FEFF)"#);
}

#[test]
fn skip_bom_passes_over_one_leading_mark() {
    grammar! {
        #[skip_bom]
        parser G;
        skip r"\s+";
        token ID = r"[a-z_]+";
        pub file: descant::Span = at:("mod" { span!() }) ID { at };
    }
    assert_eq!(G::file().parse("\u{feff}mod a"), Ok((3..6).into()));
    assert_eq!(G::file().parse("mod a"), Ok((0..3).into()));
    assert_fails(G::file().parse("\u{feff}\u{feff}mod a"), 3, "mod");
    assert_fails(G::file().parse(" \u{feff}mod a"), 1, "mod");
    assert_fails(G::file().parse("\u{feff}"), 3, "mod");
}

#[test]
fn crate_path_names_a_re_exported_crate() {
    mod facade {
        pub use ::descant as parsing;
    }
    /// Hides the real crate from any relative path.
    mod descant {}
    facade::parsing::grammar! {
        #[crate_path(facade::parsing)]
        parser G;
        token N: u8 = r"[0-9]+";
        pub list: Vec<u8> = N+ % ",";
    }
    assert_eq!(G::list().parse("1,2"), Ok(vec![1, 2]));
}

#[test]
fn arguments_can_have_impl_types_and_elided_lifetimes() {
    grammar! {
        parser G(double: impl Fn(u8) -> u8 + Copy, out: &mut impl std::fmt::Write, names: &mut Vec<&str>);
        pub start: u8 = "(" n:start ")" { out.write_str(names.remove(0))?; double(n) } | "1" { 1 };
    }
    let mut out = String::new();
    assert_eq!(G::start(|n| n * 2, &mut out, &mut vec!["a", "b"]).parse("((1))"), Ok(4));
    assert_eq!(out, "ab");
}
