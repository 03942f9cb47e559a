//! The Rust around a grammar: macro fragments, doc comments and `cfg_attr`.

use std::fmt::Debug;

#[test]
fn a_fragment_stays_one_group() {
    macro_rules! in_parentheses {
        ($items:expr) => {
            descant::grammar! { parser G; pub inside = "(" $items ")"; pub alone = $items; }
        };
    }
    in_parentheses!("a" | "b");
    let accepted = ["(a)", "(b)", "(a", "b)"].map(|text| G::inside().parse(text).is_ok());
    assert_eq!(accepted, [true, true, false, false]);
    assert!(G::alone().parse("b").is_ok());
}

#[test]
fn a_type_fragment_stays_one_type() {
    macro_rules! behind_a_reference {
        ($ty:ty) => {
            descant::grammar! { parser G(value: &$ty); pub s: &'static $ty = "a" { let _ = value; &7 }; }
        };
    }
    behind_a_reference!(dyn Debug + Send);
    assert_eq!(format!("{:?}", G::s(&()).parse("a").unwrap()), "7");
}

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

#[test]
fn a_block_may_call_its_own_macro_named_skipped() {
    macro_rules! skipped {
        () => {
            7
        };
    }
    descant::grammar! { parser G; pub s: u8 = "a" { skipped!() }; }
    assert_eq!(G::s().parse("a"), Ok(7));
}

#[test]
fn a_fragment_stays_one_expression_in_square_brackets() {
    macro_rules! with_fragments {
        ($n:expr, $ty:ty) => {
            descant::grammar! {
                parser G;
                pub counted = "a"*[$n * 2];
                pub taken: &'input str = take!($n * 2);
                pub passed: (usize, u8) = pair[2 * $n, <$ty>::MAX / size_of::<$ty>() as $ty];
                pair[count: usize, most: u8]: (usize, u8) = { (count, most) };
            }
        };
    }
    with_fragments!(1 + 1, u8);
    assert_eq!((G::counted().parse("aaaa"), G::taken().parse("abcd")), (Ok(()), Ok("abcd")));
    assert_eq!(G::passed().parse(""), Ok((4, 255)));
}
