//! One mistake a file in `cases/`, and beside it the error that it must give.
//!
//! After a change of wording, run these tests with `TRYBUILD=overwrite`, and read every snapshot that changed.
#![cfg(test)]

mod examples;

/// With nothing but failing cases, trybuild checks them all in one run of cargo. Warnings fail through `deny`.
#[test]
fn every_mistake_gives_its_error() {
    trybuild::TestCases::new().compile_fail("cases/*/*.rs");
}
