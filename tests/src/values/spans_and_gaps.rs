//! `spanned!(x)` and `skipped!()`.

use descant::{Span, grammar};

fn span(start: usize, end: usize) -> Span {
    (start..end).into()
}

#[test]
fn spanned_pairs_what_a_binding_would_get_with_its_span() {
    grammar! {
        parser G;
        skip " ";
        token N: u8 = r"[0-9]+";
        pub number: (u8, Span) = spanned!(N);
        pub sign: (&'input str, Span) = spanned!("+") | spanned!("-");
        pub either: (&'input str, Span) = spanned!("+" | "-" "-");
        pub rounds: (Vec<&'input str>, Span) = "(" spanned!("+"*) ")";
        pub each: Vec<(u8, Span)> = spanned!(N)* % "+";
        pub pair: ((u8, u8), Span) = spanned!(N "+" N);
        pub twice: ((u8, Span), Span) = spanned!(spanned!(N));
        pub unused = spanned!(N) _:spanned!(N);
    }
    assert_eq!(G::number().parse(" 12 "), Ok((12, span(1, 3))));
    assert_eq!(G::sign().parse(" -"), Ok(("-", span(1, 2))));
    assert_eq!(G::either().parse("- - "), Ok(("- -", span(0, 3))));
    assert_eq!(G::rounds().parse("( + + )"), Ok((vec!["+", "+"], span(2, 5))));
    assert_eq!(G::rounds().parse("( )"), Ok((vec![], span(1, 1))));
    assert_eq!(G::each().parse("1 + 2"), Ok(vec![(1, span(0, 1)), (2, span(4, 5))]));
    assert_eq!(G::pair().parse("1 + 2"), Ok(((1, 2), span(0, 5))));
    assert_eq!(G::twice().parse("1"), Ok(((1, span(0, 1)), span(0, 1))));
    assert_eq!(G::unused().parse("1 2"), Ok(()));
}

#[test]
fn spanned_can_be_an_operand() {
    grammar! {
        parser G;
        skip " ";
        pub e: Vec<Span> = "x" { vec![] }
            | #[left(1)] a:spanned!(e) "+" b:spanned!(e) { [a.0, b.0, vec![a.1, b.1]].concat() }
            | #[prefix(2)] "-" a:spanned!(e) { [a.0, vec![a.1]].concat() };
    }
    let spans = [(0, 1), (4, 5), (9, 10), (0, 5), (8, 10)].map(|(start, end)| span(start, end));
    assert_eq!(G::e().parse("x + x + -x"), Ok(spans.to_vec()));
}

#[test]
fn spanned_works_in_and_around_generic_rules() {
    grammar! {
        parser G;
        token N: u8 = r"[0-9]+";
        pub outside: Vec<(u8, Span)> = list<spanned!(N)>;
        pub signs: Vec<(Option<&'input str>, Span)> = list<spanned!("-"?)>;
        pub inside: (u8, Span) = placed<N>;
        list<T>: Vec<T> = T+ % ",";
        placed<T>: (T, Span) = spanned!(T);
    }
    assert_eq!(G::outside().parse("1,2"), Ok(vec![(1, span(0, 1)), (2, span(2, 3))]));
    assert_eq!(G::signs().parse("-,"), Ok(vec![(Some("-"), span(0, 1)), (None, span(2, 2))]));
    assert_eq!(G::inside().parse("7"), Ok((7, span(0, 1))));
}

#[test]
fn spanned_works_on_the_tokens_of_another_lexer() {
    grammar! {
        #[input(tokens(char))] parser G;
        token "a" = 'a';
        pub s: ((), Span) = "a" spanned!("a" "a");
    }
    assert_eq!(G::s().parse([0..1, 5..6, 8..9].map(|range| (Ok::<_, ()>('a'), range))), Ok(((), span(5, 9))));
}

#[test]
fn skipped_gives_the_gap_before_the_next_token() {
    grammar! {
        parser G;
        skip r"\s+";
        skip r"#[^\n]*";
        token ID = r"[a-z]+";
        pub file: (Vec<(&'input str, &'input str)>, &'input str) = item* skipped!();
        item: (&'input str, &'input str) = skipped!() "fn" ID | skipped!() "struct" ID;
    }
    let items = vec![("# one\n", "a"), (" ", "b"), ("\n# three\n", "c")];
    assert_eq!(G::file().parse("# one\nfn a struct b\n# three\nfn c # end"), Ok((items, " # end")));
}

#[test]
fn parse_partial_waits_for_the_end_of_a_last_gap() {
    grammar! { parser G; skip " "; pub s: &'input str = ";" skipped!(); }
    assert_eq!([";", "; "].map(|text| G::s().parse_partial(text)), [Ok(None), Ok(None)]);
    assert_eq!(G::s().parse_partial("; x"), Ok(Some((" ", " x"))));
}

#[test]
fn both_work_on_bytes_and_around_a_rule_that_recovers() {
    grammar! {
        #[input(bytes)] parser G;
        skip " ";
        pub all: Vec<(&'input [u8], (bool, Span))> = (skipped!() spanned!(item))*;
        #[recover(false)]
        item: bool = "a" b"\xFF" ";" { true };
    }
    let items = vec![(&b" "[..], (false, span(1, 4))), (b"  ", (true, span(6, 9)))];
    assert_eq!(G::all().parse_recovering(b" a ;  a\xFF;").value, Some(items));
}
