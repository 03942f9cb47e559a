//! Small texts that keep a contestant from gaining speed by parsing an easier language.

pub struct EdgeCases {
    pub valid: &'static [&'static str],
    pub invalid: &'static [&'static str],
}

#[rustfmt::skip]
pub const JSON: EdgeCases = EdgeCases {
    valid: &[
        "0", "-0.5e+10", "1E2", r#""""#, "[]", "{}", "[ ]", "{ }", "[null,true,false]",
        " \t\r\n{ \"a\" : [ 1 , { } ] , \"a\" : 2 } \t\r\n",
        r#""\"\\\/\b\f\n\r\t\u00e9 é 字 🎵""#,
    ],
    invalid: &[
        "", " ", "[", "[1", "[1,]", "[,1]", "[1 2]", "[1}", "1 2", "[]]", "nul", "True", "nulll",
        "{", "{1:2}", r#"{"a"}"#, r#"{"a":}"#, r#"{"a" 1}"#, r#"{"a":1,}"#,
        "01", "-", "+1", "1.", ".5", "1e", "1e+", "NaN", "\x0C1", "\u{A0}1", "1\0",
        r#""a"#, r#""\""#, r#""\x""#, r#""\u12""#, r#""\u12g4""#, "\"\n\"",
        "\"long enough for a block scan \x1F to meet the control character\"",
    ],
};

#[rustfmt::skip]
pub const ARITHMETIC: EdgeCases = EdgeCases {
    valid: &[
        "007", "1-2-3", "1+2*3", "--1", "2*-3-4", " ( 1 +\t2 )\r\n* - ( 3 ) ",
        "9223372036854775807 + 1", "000000000000000000000001",
    ],
    invalid: &[
        "", "1 +", "+1", "1 2", "(1", "1)", "()", "1 ** 2", "1.5",
        "9223372036854775808", "18446744073709551617",
    ],
};

#[rustfmt::skip]
pub const VERSIONS: EdgeCases = EdgeCases {
    valid: &["0.0.0", "01.2.3", "4294967295.0.0", "1.2.3-4", "1.2.3--", "1.2.3-Az.9-x"],
    invalid: &[
        "", "1.2", "1.2.", "1..3", "1.2.3.4", "1.2.3-", "1.2.3rc", "1.2.3-a_b", "1.2.3-é",
        " 1.2.3", "1.2.3 ", "+1.2.3", "4294967296.0.0",
    ],
};
