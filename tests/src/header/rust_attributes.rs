//! Rust's own attributes in a grammar: doc comments and `cfg_attr`.

#[test]
fn a_doc_comment_may_stand_before_a_bar() {
    descant::grammar! {
        parser G;
        pub s: u8 =
            /// The first.
            | "a" { 1 }
            /// The second.
            | "b" { 2 };
    }
    assert_eq!(["a", "b"].map(|text| G::s().parse(text).unwrap()), [1, 2]);
}

#[test]
fn cfg_attr_on_the_header_can_derive() {
    descant::grammar! {
        #[cfg_attr(test, derive(PartialEq), allow(unused_variables))]
        parser G;
        pub s = unused:"a" { };
    }
    assert_eq!(G, G);
    assert!(G::s().parse("a").is_ok());
}
