//! `?` into the error types that programs already use, and the traits that they count on.

use std::error::Error;
use std::fmt::Debug;
use std::num::ParseIntError;
use std::panic::{RefUnwindSafe, UnwindSafe};

descant::grammar! {
    parser Byte;
    token N: u8 = r"[0-9]+";
    pub byte: u8 = N;
    pub even: u8 = n:N { if n % 2 == 0 { n } else { Err(anyhow::anyhow!("{n} is odd"))? } };
}

descant::grammar! {
    #[error(ParseIntError)]
    parser TypedByte;
    token N: u8 = r"[0-9]+";
    pub byte: u8 = N;
}

#[test]
fn anyhow_takes_the_error_with_its_cause() {
    let failures: [fn() -> anyhow::Result<u8>; 2] =
        [|| Ok(Byte::byte().parse("256")?), || Ok(TypedByte::byte().parse("256")?)];
    for fail in failures {
        let error = fail().unwrap_err();
        assert_eq!(error.to_string(), "1:1: number too large to fit in target type");
        assert!(error.root_cause().is::<ParseIntError>());
    }
}

#[test]
fn an_action_can_fail_with_anyhow() {
    assert_eq!(Byte::even().parse("3").unwrap_err().to_string(), "1:1: 3 is odd");
}

#[test]
fn a_boxed_error_outlives_the_text() {
    fn parse(text: String) -> Result<u8, Box<dyn Error + Send + Sync>> {
        Ok(Byte::byte().parse(&text)?)
    }
    let error = parse("1x".to_owned()).unwrap_err();
    assert_eq!(error.downcast_ref::<descant::Error>().unwrap().column(), 2);
}

#[test]
fn miette_takes_the_error_with_its_span() {
    let fail = || -> miette::Result<u8> { Ok(Byte::byte().parse("256")?) };
    let label = fail().unwrap_err().labels().unwrap().next().unwrap();
    assert_eq!((label.offset(), label.len()), (0, 3));
}

#[test]
fn handles_clone_and_results_compare_although_a_cause_does_neither() {
    let handle = Byte::byte();
    assert_eq!(handle.clone().parse_recovering("256"), handle.clone().parse_recovering("999"));
    assert_ne!(handle.clone().parse_recovering("256"), handle.parse_recovering("2560"));
}

const fn is_at_home_anywhere<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}

const _: () = {
    is_at_home_anywhere::<descant::Error>();
    is_at_home_anywhere::<descant::Cause>();
    is_at_home_anywhere::<descant::Message>();
    is_at_home_anywhere::<descant::Rendered>();
    is_at_home_anywhere::<descant::Recovered<u8>>();
    is_at_home_anywhere::<descant::Parser<&'static str, u8>>();
    is_at_home_anywhere::<descant::TokenParser<char, u8>>();
    is_at_home_anywhere::<descant::Grammar>();
    is_at_home_anywhere::<descant::Rule>();
    is_at_home_anywhere::<descant::Alternative>();
};
