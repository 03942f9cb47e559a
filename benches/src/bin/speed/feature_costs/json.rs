//! Counts the values in strict JSON, with and without recovery and trees.

use contest::Parser;

pub const PLAIN: Parser<u64> = |text| Plain::value().parse(text).ok();
pub const MARKED: Parser<u64> = |text| Marked::value().parse(text).ok();
pub const WITH_TREE: Parser<u64> = |text| WithTree::value().parse(text).ok();
pub const RECOVERING: Parser<u64> = |text| {
    let recovered = Marked::value().parse_recovering(text);
    recovered.value.filter(|_| recovered.errors.is_empty())
};

macro_rules! json {
    ($(#[$on_header:ident])? $name:ident $($on_value:tt)*) => {
        descant::grammar! {
            $(#[$on_header])?
            pub parser $name;

            skip r"[ \t\r\n]+";
            token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
            token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

            $($on_value)*
            pub value: u64 = ("null" | "true" | "false" | NUMBER | STRING) { 1 } | array | object;
            array: u64 = "[" mut count:{ 1 } (inner:value { count += inner; })* % "," "]" { count };
            object: u64 = "{" mut count:{ 1 } (inner:member { count += inner; })* % "," "}" { count };
            member: u64 = _:STRING ":" value;
        }
    };
}

json!(Plain);
json!(
    #[tree]
    WithTree
);
json!(Marked #[recover(0)]);
