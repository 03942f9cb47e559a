//! Generated code neither takes nor trips over the user's names, and takes its parts from other macros.

use descant::grammar;

#[test]
fn the_user_may_shadow_the_prelude_and_the_crates() {
    #[allow(dead_code, non_camel_case_types, unused_macros)]
    mod shadowed {
        struct Result;
        struct Option;
        struct Vec;
        struct Box;
        struct String;
        struct Error;
        struct Token;
        struct Span;
        struct Ok;
        struct Err;
        struct Some;
        struct None;
        struct str;
        struct bool;
        struct u8;
        struct u16;
        struct u64;
        struct usize;
        trait From {}
        trait Into {}
        trait Default {}
        trait FnOnce {}
        mod core {}
        mod std {}
        mod alloc {}
        mod descant {}
        fn drop() {}
        macro_rules! vec {
            () => {};
        }
        macro_rules! matches {
            () => {};
        }
        macro_rules! unreachable {
            () => {};
        }

        ::descant::grammar! {
            pub parser G(limit: u32);
            skip r"\s+";
            token ID = r"[a-z]+";
            token N: u32 = r"[0-9]+";
            pub type: u32 = #[peek(ID "=")] (ID "=")? all:sum* %% "," last:r"![a-z]"? { all[0] + last.map_or(0, |_| 1) };
            #[recover(0)]
            sum: u32 = #[left(1)] #[when(limit > 0)] a:sum "+" b:sum { a + b } | "(" sum ")" | N | n:ID { n.parse()? };
        }
    }
    assert_eq!(shadowed::G::r#type(1).parse("a = 1 + (2), 3, !b"), Ok(4));
}

#[test]
fn a_grammar_needs_no_prelude() {
    #[no_implicit_prelude]
    mod bare {
        ::descant::grammar! {
            pub parser G;
            skip r"\s+";
            token N: u8 = r"[0-9]+";
            pub start: (::std::vec::Vec<u8>, ::core::option::Option<&'input str>) = N* % "," r"[a-z]+"?;
        }
    }
    assert_eq!(bare::G::start().parse("1, 2 a"), Ok((vec![1, 2], Some("a"))));
}

#[test]
fn bindings_and_arguments_may_have_any_name() {
    grammar! {
        parser G(state: u8, lexer: u8, follow: u8);
        token N: u8 = r"[0-9]";
        pub start: Vec<u8> =
            input:N pos:N parser:N text:N span:N mark:N value:N items:N* "." start:inner r#type:N
            { vec![state, lexer, follow, input, pos, parser, text, span, mark, value, items[0], start, r#type, text!().len() as u8] };
        inner: u8 = N;
    }
    assert_eq!(G::start(11, 12, 13).parse("12345678.90"), Ok(vec![11, 12, 13, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0, 11]));
}

#[test]
fn the_users_items_are_not_hidden_by_generated_ones() {
    #[derive(Debug, PartialEq)]
    struct State(u8);
    struct Lexer;
    struct Scanners;
    struct Parser;
    const ID: u8 = 1;
    const END: u8 = 2;
    const LEXICON: u8 = 3;
    const VOCABULARY: u8 = 4;
    const GRAMMAR: u8 = 5;
    fn item() -> u8 {
        ID + END + LEXICON + VOCABULARY + GRAMMAR
    }
    grammar! {
        parser G;
        token ID = r"[a-z]+";
        pub start: State = item;
        item: State = ID { let _ = (Lexer {}, Scanners {}, Parser {}); State(item()) };
    }
    assert_eq!(G::start().parse("a"), Ok(State(15)));
}

#[test]
fn rules_may_differ_only_in_case_or_share_a_name_with_a_method() {
    grammar! {
        parser G;
        token A = r"[0-9]";
        pub a = "a" Ab ab aB A;
        Ab = "1.";
        ab = "2.";
        aB = "3.";
        pub parse = "p";
        pub clone = "c";
    }
    assert_eq!(G::a().parse("a1.2.3.4"), Ok(()));
    assert_eq!((G::parse().parse("p"), G::clone().parse("c")), (Ok(()), Ok(())));
}

#[test]
fn a_macro_can_supply_every_kind_of_fragment() {
    macro_rules! calculator {
        (
            $(#[$meta:meta])* $vis:vis $name:ident<$life:lifetime>($arg:ident: $arg_type:ty) -> $number:ty;
            $rule:ident, $digits:literal, $blank:expr, $extend:path, $guard:expr, $zero:block;
            $($level:literal $symbol:literal $op:tt),*
        ) => {
            grammar! {
                $(#[$meta])*
                $vis parser $name<$life>($arg: $arg_type);
                skip $blank;
                #[extend($extend)]
                skip "#";
                token N: $number = $digits;
                pub $rule: $number =
                    $(| #[left($level)] a:$rule $symbol b:$rule { a $op b })*
                    | #[when($guard)] "zero" $zero
                    | "len" "!"* { text!().len().try_into()? }
                    | N;
            }
        };
    }
    fn to_the_end(_: &str, rest: &str) -> Option<usize> {
        Some(rest.len())
    }
    calculator! {
        /// Made by a macro.
        #[ignore_case]
        pub(crate) Calc<'a>(zero: &'a i32) -> i32;
        expr, r"[0-9]+", " ", to_the_end, *zero == 0, { *zero };
        1 "+" +, 1 '-' -, 2 "*" *
    }
    assert_eq!(Calc::expr(&0).parse("1 + 2 * 3 - ZERO + len!! # note"), Ok(12));
}

#[test]
fn a_macros_caller_can_write_whole_rules() {
    macro_rules! with_blanks {
        ($name:ident { $($rules:tt)* }) => {
            grammar! {
                parser $name;
                skip r"\s+";
                token ID = r"[a-z]+";
                $($rules)*
                quoted<T>: (T, &'input str) = "'" a:T "'" { (a, text!()) };
            }
        };
    }
    with_blanks!(G {
        pub start: (&'input str, &'input str, usize) =
            (a, whole):quoted<ID> #[when(next!() == a)] ID? { (whole, text!(), span!().end) };
    });
    assert_eq!(G::start().parse(" ' a ' a "), Ok(("' a '", "' a ' a", 8)));
}

#[test]
fn a_macros_caller_can_write_patterns_and_actions() {
    macro_rules! pair {
        ($binding:pat => $action:expr) => {
            grammar! {
                parser G;
                token N: u8 = r"[0-9]";
                pub start: (u8, u8) = a:N $binding:(N N) { (a, $action) };
            }
        };
    }
    pair!((a, b) => a * b + u8::try_from(text!().len())?);
    assert_eq!(G::start().parse("123"), Ok((1, 9)));
}

#[test]
fn a_grammar_works_inside_a_method_of_a_generic_type() {
    struct Holder<T>(T);
    impl<T: AsRef<str>> Holder<T> {
        fn count(&self) -> usize {
            grammar! { parser G; pub start: usize = all:"a"* { all.len() }; }
            G::start().parse(self.0.as_ref()).unwrap()
        }
    }
    assert_eq!(Holder("aa").count(), 2);
}
