//! The four grammars. No choice backs up by more than a character, so nothing needs `#[cache]`.

use contest::{Json, Version};

peg::parser! {
    pub grammar json_check() for str {
        pub rule document() = _ value()

        rule value() = (string() / number() / object() / array() / "null" / "true" / "false") _
        rule array() = "[" _ value() ** ("," _) "]"
        rule object() = "{" _ member() ** ("," _) "}"
        rule member() = string() _ ":" _ value()

        rule string() = "\"" plain()* (escape() plain()*)* "\""
        rule plain() = [^ '"' | '\\' | '\0'..='\x1F']
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']
        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule digits() = ['0'..='9']+
        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}

peg::parser! {
    pub grammar json_tree() for str {
        pub rule document() -> Json<'input> = _ value:value() { value }

        rule value() -> Json<'input> = value:bare_value() _ { value }
        rule bare_value() -> Json<'input>
            = text:string()                          { Json::String(text) }
            / text:$(number())                       {? text.parse().map(Json::Number).or(Err("f64")) }
            / "{" _ members:member() ** ("," _) "}"  { Json::Object(members) }
            / "[" _ items:value() ** ("," _) "]"     { Json::Array(items) }
            / "null"                                 { Json::Null }
            / "true"                                 { Json::Bool(true) }
            / "false"                                { Json::Bool(false) }
        rule member() -> (&'input str, Json<'input>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str = "\"" body:$(plain()* (escape() plain()*)*) "\"" { body }
        rule plain() = [^ '"' | '\\' | '\0'..='\x1F']
        rule escape() = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)
        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']
        rule number() = "-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?
        rule digits() = ['0'..='9']+
        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}

peg::parser! {
    pub grammar arithmetic() for str {
        pub rule document() -> i64 = _ value:expr() { value }

        rule expr() -> i64 = precedence! {
            a:(@) "+" _ b:@ { a.wrapping_add(b) }
            a:(@) "-" _ b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" _ b:@ { a.wrapping_mul(b) }
            --
            "-" _ a:(@) { a.wrapping_neg() }
            --
            value:number() _ { value }
            "(" _ value:expr() ")" _ { value }
        }
        rule number() -> i64 = digits:$(['0'..='9']+) {? digits.parse().or(Err("i64")) }
        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}

peg::parser! {
    pub grammar versions() for str {
        pub rule version() -> Version<'input>
            = major:number() "." minor:number() "." patch:number() pre:pre_release()?
            { (major, minor, patch, pre) }

        rule pre_release() -> &'input str
            = "-" text:$(['0'..='9' | 'A'..='Z' | 'a'..='z' | '.' | '-']+) { text }
        rule number() -> u32 = digits:$(['0'..='9']+) {? digits.parse().or(Err("u32")) }
    }
}
