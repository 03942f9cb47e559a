//! Any name and any type that Rust allows works in a grammar.

use descant::grammar;

#[test]
fn a_lifetime_may_have_the_name_of_a_declaration() {
    grammar! {
        parser G<'pattern, 'token, 'skip>(a: &'pattern str, b: &'token str, c: &'skip str);
        token A: &'pattern str = "a" { a };
        pub first: &'pattern str = A;
        pub second: &'token str = "b" { b };
        pub third: &'skip str = "c" { c };
    }
    assert_eq!(G::first("1", "2", "3").parse("a"), Ok("1"));
    assert_eq!(G::second("1", "2", "3").parse("b"), Ok("2"));
    assert_eq!(G::third("1", "2", "3").parse("c"), Ok("3"));
}

#[test]
fn a_rule_may_be_called_use() {
    grammar! { parser G; pub use: ::core::primitive::u32 = "use" { 7 }; }
    assert_eq!(G::r#use().parse("use"), Ok(7));
}

#[test]
fn a_type_may_hold_any_expression() {
    #[derive(Debug, PartialEq)]
    struct Fixed<const N: usize>;
    grammar! {
        parser G;
        pub s: ([u8; if true { 1 } else { 2 }], Fixed<{ let all = [1, 2]; all.len() }>) = "a" { ([7], Fixed) };
    }
    assert_eq!(G::s().parse("a"), Ok(([7], Fixed::<2>)));
}
