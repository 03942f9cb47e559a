//! A rule's stack frame holds what one alternative needs, not the sum of all, also in a debug build.

use descant::{ErrorKind, grammar};

/// Large enough that one copy for each alternative would fill the stack within a few levels.
struct Value([u8; 300]);

impl Value {
    fn leaf() -> Self {
        Self([1; 300])
    }

    fn join(mut self, other: Self) -> Self {
        self.0[0] += other.0[0];
        self
    }
}

macro_rules! wide_grammar {
    ($($sign:literal)*) => {
        grammar! {
            parser Wide;
            pub plain: Value = "(" plain ")" | "x" { Value::leaf() } $(| $sign a:plain b:plain { a.join(b) })*;
            pub grouped: Value = "[" (
                "(" grouped ")" | "x" { Value::leaf() } $(| $sign a:grouped b:grouped { a.join(b) })*
            );
            pub infix: Value =
                "(" infix ")" | "x" { Value::leaf() } $(| #[left(1)] a:infix $sign b:infix { a.join(b) })*;
        }
    };
}

wide_grammar! {
    "00" "01" "02" "03" "04" "05" "06" "07" "08" "09" "10" "11" "12" "13" "14" "15" "16" "17" "18" "19"
    "20" "21" "22" "23" "24" "25" "26" "27" "28" "29" "30" "31" "32" "33" "34" "35" "36" "37" "38" "39"
    "40" "41" "42" "43" "44" "45" "46" "47" "48" "49" "50" "51" "52" "53" "54" "55" "56" "57" "58" "59"
}

/// The number of leaves in `leaf` inside `levels` of `open` and `close`.
fn leaves(
    parse: fn(&str) -> Result<Value, descant::Error>,
    [open, leaf, close]: [&str; 3],
    levels: usize,
) -> Result<u8, ErrorKind> {
    let text = format!("{}{leaf}{}", open.repeat(levels), close.repeat(levels));
    parse(&text).map(|value| value.0[0]).map_err(|error| error.kind())
}

#[test]
fn sixty_alternatives_with_large_values_nest_a_hundred_levels() {
    assert_eq!(leaves(|text| Wide::plain().parse(text), ["(", "x", ")"], 100), Ok(1));
    assert_eq!(leaves(|text| Wide::plain().parse(text), ["59x", "x", ""], 100), Ok(101));
}

#[test]
fn so_do_the_alternatives_of_a_group() {
    assert_eq!(leaves(|text| Wide::grouped().parse(text), ["[(", "[x", ")"], 100), Ok(1));
    assert_eq!(leaves(|text| Wide::grouped().parse(text), ["[59[x", "[x", ""], 100), Ok(101));
}

#[test]
fn so_do_operators() {
    assert_eq!(leaves(|text| Wide::infix().parse(text), ["(", "x", ")"], 100), Ok(1));
    assert_eq!(leaves(|text| Wide::infix().parse(text), ["(", "x", "59x)"], 100), Ok(101));
}

#[test]
fn deeper_input_ends_in_an_error_and_not_in_an_overflow() {
    let parse = |text: &str| Wide::plain().max_depth(usize::MAX).parse(text);
    assert_eq!(leaves(parse, ["(", "x", ")"], 100_000), Err(ErrorKind::TooDeep));
}

#[test]
fn two_hundred_and_fifty_alternatives_do_not_overflow_the_stack() {
    macro_rules! widest_grammar {
        ($($sign:literal)*) => {
            grammar! {
                parser Widest;
                pub e: [u8; 1000] = "(" e ")" | "x" { [1; 1000] } $(| $sign a:e b:e { [a[0] + b[0]; 1000] })*;
            }
        };
    }
    widest_grammar! {
        "00" "01" "02" "03" "04" "05" "06" "07" "08" "09" "0a" "0b" "0c" "0d" "0e" "0f" "10" "11" "12" "13"
        "14" "15" "16" "17" "18" "19" "1a" "1b" "1c" "1d" "1e" "1f" "20" "21" "22" "23" "24" "25" "26" "27"
        "28" "29" "2a" "2b" "2c" "2d" "2e" "2f" "30" "31" "32" "33" "34" "35" "36" "37" "38" "39" "3a" "3b"
        "3c" "3d" "3e" "3f" "40" "41" "42" "43" "44" "45" "46" "47" "48" "49" "4a" "4b" "4c" "4d" "4e" "4f"
        "50" "51" "52" "53" "54" "55" "56" "57" "58" "59" "5a" "5b" "5c" "5d" "5e" "5f" "60" "61" "62" "63"
        "64" "65" "66" "67" "68" "69" "6a" "6b" "6c" "6d" "6e" "6f" "70" "71" "72" "73" "74" "75" "76" "77"
        "78" "79" "7a" "7b" "7c" "7d" "7e" "7f" "80" "81" "82" "83" "84" "85" "86" "87" "88" "89" "8a" "8b"
        "8c" "8d" "8e" "8f" "90" "91" "92" "93" "94" "95" "96" "97" "98" "99" "9a" "9b" "9c" "9d" "9e" "9f"
        "a0" "a1" "a2" "a3" "a4" "a5" "a6" "a7" "a8" "a9" "aa" "ab" "ac" "ad" "ae" "af" "b0" "b1" "b2" "b3"
        "b4" "b5" "b6" "b7" "b8" "b9" "ba" "bb" "bc" "bd" "be" "bf" "c0" "c1" "c2" "c3" "c4" "c5" "c6" "c7"
        "c8" "c9" "ca" "cb" "cc" "cd" "ce" "cf" "d0" "d1" "d2" "d3" "d4" "d5" "d6" "d7" "d8" "d9" "da" "db"
        "dc" "dd" "de" "df" "e0" "e1" "e2" "e3" "e4" "e5" "e6" "e7" "e8" "e9" "ea" "eb" "ec" "ed" "ee" "ef"
        "f0" "f1" "f2" "f3" "f4" "f5" "f6" "f7" "f8" "f9"
    }
    let nested = |levels| format!("{}f9xx{}", "(".repeat(levels), ")".repeat(levels));
    let leaves = |levels| Widest::e().parse(&nested(levels)).map(|value| value[0]).map_err(|error| error.kind());
    assert_eq!(leaves(50), Ok(2));
    assert_eq!(leaves(100_000), Err(ErrorKind::TooDeep));
}
