//! Rules with parameters.

use descant::{Span, grammar};

use crate::support::assert_fails;

#[test]
fn a_parameter_stands_for_its_arguments_type() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]+";
        token N: u8 = r"[0-9]+";
        pub numbers: Vec<Vec<u8>> = list<list<N>>;
        pub pairs: Vec<(&'input str, Option<u8>)> = list<(ID "=" N?)>;
        pub runs: Vec<Vec<u8>> = list<N+>;
        pub marks: ((), Span) = spanned<"!">;
        pub both: (u8, (&'input str, Span)) = pair<N, ":", spanned<r"[A-Z]">>;
        list<T>: Vec<T> = "[" T* % "," "]";
        pair<A, S, B>: (A, B) = A _:S B;
        spanned<T>: (T, Span) = value:T { (value, span!()) };
    }
    assert_eq!(G::numbers().parse("[[1, 2], []]"), Ok(vec![vec![1, 2], vec![]]));
    assert_eq!(G::pairs().parse("[a = 1, b =]"), Ok(vec![("a", Some(1)), ("b", None)]));
    assert_eq!(G::runs().parse("[1 2, 3]"), Ok(vec![vec![1, 2], vec![3]]));
    assert_eq!(G::marks().parse(" ! "), Ok(((), (1..2).into())));
    assert_eq!(G::both().parse("1 : X"), Ok((1, ("X", (4..5).into()))));
}

#[test]
fn an_argument_without_a_value_is_the_unit() {
    grammar! {
        parser G;
        pub count: usize = all:many<"a"> { all.len() };
        pub nothing: () = same<"b">;
        many<T>: Vec<T> = T*;
        same<T>: T = T;
    }
    assert_eq!(G::count().parse("aaa"), Ok(3));
    assert_eq!(G::nothing().parse("b"), Ok(()));
}

#[test]
fn a_generic_rule_can_be_recursive() {
    grammar! {
        parser G;
        pub s = nest<"x">;
        pub mixed = swap<"a", "b">;
        nest<T> = T | "(" nest<T> ")";
        swap<A, B> = A swap<B, A>? | "[" swap<"c", A> "]";
    }
    assert_eq!(G::s().parse("((x))"), Ok(()));
    assert_fails(G::s().parse("((x)"), 4, ")");
    assert_eq!(G::mixed().parse("aba[cbc]"), Ok(()));
    assert_fails(G::mixed().parse("aa"), 1, "b [ $");
}

#[test]
fn each_use_has_its_own_follow_set() {
    grammar! {
        parser G;
        pub start = maybe<"a"> "b" maybe<"b"> "a";
        maybe<T> = T | ();
    }
    assert_eq!(G::start().parse("abba"), Ok(()));
    assert_eq!(G::start().parse("ba"), Ok(()));
}

#[test]
fn a_parameter_hides_a_rule_or_token_of_its_name() {
    grammar! {
        parser G;
        token T: u8 = r"[0-9]";
        pub start: (u8, &'input str) = T wrap<r"[a-z]">;
        wrap<T>: T = "(" T ")";
    }
    assert_eq!(G::start().parse("1(a)"), Ok((1, "a")));
}

#[test]
fn parameters_are_passed_on_inside_larger_arguments() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]";
        pub start: Vec<(u8, Option<u8>)> = table<N>;
        table<T>: Vec<(T, Option<T>)> = list<(T (":" T)?), ";">;
        list<T, S>: Vec<T> = T+ %% S;
    }
    assert_eq!(G::start().parse("1:2;3;"), Ok(vec![(1, Some(2)), (3, None)]));
}

#[test]
fn guards_work_inside_a_generic_rule() {
    grammar! {
        parser G(most: usize);
        skip " ";
        token ID = r"[a-z]+";
        pub start: (Option<&'input str>, Vec<&'input str>, Vec<&'input str>) = key<ID, "="> few<ID> ID*;
        key<K, S>: Option<K> = #[peek(K S)] (K _:S)?;
        few<T>: Vec<T> = mut all:{ Vec::new() } #[when(all.len() < most)] (one:T { all.push(one); })* { all };
    }
    assert_eq!(G::start(2).parse("k = a b c"), Ok((Some("k"), vec!["a", "b"], vec!["c"])));
    assert_eq!(G::start(1).parse("a b"), Ok((None, vec!["a"], vec!["b"])));
}

#[test]
fn operators_work_inside_a_generic_rule() {
    grammar! {
        parser G;
        token INT: i32 = r"[0-9]+";
        token FLOAT: f64 = r"[0-9]+\.[0-9]+";
        pub ints: i32 = sum<INT>;
        pub floats: f64 = sum<FLOAT>;
        sum<T>: T = #[left(1)] a:sum<T> "-" b:sum<T> { a - b } | #[prefix(2)] "-" a:sum<T> { -a } | "(" sum<T> ")" | T;
    }
    assert_eq!(G::ints().parse("9-(3-1)--1"), Ok(8));
    assert_eq!(G::floats().parse("1.5-0.25-0.25"), Ok(1.0));
}

#[test]
fn arguments_that_are_spelled_alike_stay_apart() {
    grammar! {
        parser G;
        skip " ";
        token ID = r"[a-z]";
        token N: u8 = r"[0-9]";
        pub values: (Vec<(&'input str, u8)>, Vec<u8>) = list<(ID N)> list<(_:ID N)>;
        pub spacing = wrap<list<(ID N)>> glued;
        #[no_skip]
        glued = wrap<list<(ID N)>>;
        pub nesting = maybe<N+ % ","> ";" separated<","?>;
        maybe<T> = wrap<T?>;
        separated<S> = wrap<N+ % S>;
        list<T>: Vec<T> = "[" T* "]";
        wrap<T> = "(" T ")";
    }
    assert_eq!(G::values().parse("[a1] [b2]"), Ok((vec![("a", 1)], vec![2])));
    assert_eq!(G::spacing().parse("([a 1]) ( [ a1 ] )"), Ok(()));
    assert_fails(G::spacing().parse("([a1]) ([a 1])"), 10, "N");
    assert_eq!(G::nesting().parse("(); (1 2)"), Ok(()));
}
