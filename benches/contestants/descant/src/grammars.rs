//! The four grammars, as plain as a user would write them.

use contest::{Json, Version};
use descant::grammar;

grammar! {
    /// Strict JSON, without values.
    pub parser JsonCheck;

    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub value = "null" | "true" | "false" | NUMBER | STRING | array | object;
    array = "[" value* % "," "]";
    object = "{" member* % "," "}";
    member = STRING ":" value;
}

grammar! {
    /// Strict JSON, as a tree.
    pub parser JsonTree;

    skip r"[ \t\r\n]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub value: Json<'input> =
        | "null"                        { Json::Null }
        | "true"                        { Json::Bool(true) }
        | "false"                       { Json::Bool(false) }
        | number:NUMBER                 { Json::Number(number) }
        | text:string                   { Json::String(text) }
        | "[" items:value* % "," "]"    { Json::Array(items) }
        | "{" members:member* % "," "}" { Json::Object(members) };
    member: (&'input str, Json<'input>) = string ":" value;
    string: &'input str = quoted:STRING { &quoted[1..quoted.len() - 1] };
}

grammar! {
    /// Wrapping arithmetic on integers.
    pub parser Arithmetic;

    skip r"[ \t\r\n]+";
    token NUMBER: i64 = r"[0-9]+";

    pub expr: i64 =
        | #[left(1)]   a:expr "+" b:expr { a.wrapping_add(b) }
        | #[left(1)]   a:expr "-" b:expr { a.wrapping_sub(b) }
        | #[left(2)]   a:expr "*" b:expr { a.wrapping_mul(b) }
        | #[prefix(3)] "-" a:expr        { a.wrapping_neg() }
        | "(" expr ")"
        | NUMBER;
}

grammar! {
    /// Versions such as `1.42.7-rc.1`.
    pub parser Versions;

    token NUMBER: u32 = r"[0-9]+";

    pub version: Version<'input> = NUMBER "." NUMBER "." NUMBER ("-" r"[0-9A-Za-z.-]+")?;
}
