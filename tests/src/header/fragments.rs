//! What a `macro_rules!` macro passes into a grammar stays in one piece.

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

#[test]
#[deny(unused_parens)]
fn a_type_fragment_gets_no_parentheses_that_it_does_not_need() {
    macro_rules! filling {
        ($ty:ty) => {
            descant::grammar! { parser G(all: &mut $ty); pub s = "a" { all.push(Box::new(7)) }; }
        };
    }
    filling!(Vec<Box<dyn Debug + Send>>);
    let mut all = Vec::new();
    G::s(&mut all).parse("a").unwrap();
    assert_eq!(format!("{all:?}"), "[7]");
}
