//! TOML 1.0.0's syntax. Which keys and tables may be defined is up to `document`.

use std::borrow::Cow;

use super::datetime::{Date, Datetime, Offset, Time};
use super::document::Document;
use super::scalars::{float, integer, unescape, unquote, unquote_lines};
use super::value::{Key, Origin, Table, Value};

descant::grammar! {
    /// Reads a TOML document into its root table.
    #[skip(BLANK, COMMENT)]
    pub parser Toml;

    skip BLANK = r"[ \t]+";
    // Neither comments nor strings may hold a control character other than a tab.
    skip COMMENT = r"#[^\x00-\x08\x0A-\x1F\x7F]*";
    #[label("a line break")]
    token NEWLINE = r"\r?\n";
    // In an array, a line break means nothing.
    skip BREAK = r"\r?\n";

    pub document: Table<'input> =
        mut document:{ Document::default() }
        (
            | key:key "=" value:value { document.insert(key, value)?; }
            | "[" key:key "]"         { document.open_table(key)?; }
            | "[[" key:key "]]"       { document.append_table(key)?; }
            | ()
        )+ % NEWLINE
        { document.finish() };

    // Contextual tokens count only where they can stand: `[[1]]` is also a nested array, and `true`, `1.5` and
    // `2000-01-01` are also keys.
    #[contextual] token "[[";
    #[contextual] token "]]";
    #[contextual] token BARE_KEY = r"[A-Za-z0-9_-]+";

    #[label("a key")]
    key: Key<'input> = name:name mut key:{ Key::new(name) } ("." name:name { key.push(name); })* { key };

    #[label("a key")]
    name: Cow<'input, str> = name:BARE_KEY { name.into() } | BASIC_STRING | LITERAL_STRING;

    #[label("a value")]
    value: Value<'input> =
        | "true"             { Value::Boolean(true) }
        | "false"            { Value::Boolean(false) }
        | number:INTEGER     { Value::Integer(number) }
        | number:FLOAT       { Value::Float(number) }
        | text:string        { Value::String(text) }
        | moment:datetime    { Value::Datetime(moment) }
        | items:array        { Value::Array(items) }
        | table:inline_table { Value::Table(table) };

    #[skip(BLANK, COMMENT, BREAK)]
    array: Vec<Value<'input>> = "[" value* %% "," "]";

    // It stays on one line, even inside an array.
    #[skip(BLANK, COMMENT)]
    inline_table: Table<'input> =
        mut table:{ Table::new(Origin::Inline) }
        "{" (key:key "=" value:value { table.insert(key, value)?; })* % "," "}"
        { table };

    // Numbers

    pattern DIGITS = r"[0-9](_?[0-9])*";
    pattern DECIMAL = r"[+-]?(0|[1-9](_?[0-9])*)";
    pattern EXPONENT = r"[eE][+-]?(?&DIGITS)";
    pattern PREFIXED = r"0x[0-9A-Fa-f](_?[0-9A-Fa-f])*|0o[0-7](_?[0-7])*|0b[01](_?[01])*";

    #[label("an integer")]
    token INTEGER: i64 = r"(?&DECIMAL)|(?&PREFIXED)" { integer(text!())? };
    #[label("a float")]
    token FLOAT: f64 = r"(?&DECIMAL)(\.(?&DIGITS)(?&EXPONENT)?|(?&EXPONENT))|[+-]?(inf|nan)" { float(text!())? };

    // Strings

    pattern ESCAPE = r#"\\([btnfr"\\]|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})"#;
    pattern BASIC = r#"[^"\\\x00-\x08\x0A-\x1F\x7F]|(?&ESCAPE)"#;
    pattern LITERAL = r"[^'\x00-\x08\x0A-\x1F\x7F]";

    #[label("a string")]
    token BASIC_STRING: Cow<'input, str> = r#""(?&BASIC)*""# { unescape(unquote(text!()))? };
    #[label("a string")]
    token LITERAL_STRING: Cow<'input, str> = r"'(?&LITERAL)*'" { unquote(text!()) };

    #[contextual] #[label("a piece of text")]
    token BASIC_LINES = r#"("{0,2}((?&BASIC)|(\\[ \t]*)?\r?\n))+"#;
    #[contextual] #[label("a piece of text")]
    token LITERAL_LINES = r"('{0,2}((?&LITERAL)|\r?\n))+";
    #[contextual] #[label("the closing quotes")]
    token BASIC_END = r#""{3,5}"#;
    #[contextual] #[label("the closing quotes")]
    token LITERAL_END = r"'{3,5}";

    // A multi-line string comes in three pieces, so that an error points at the line that has it.
    #[no_skip]
    string: Cow<'input, str> =
        | BASIC_STRING
        | LITERAL_STRING
        | "\"\"\"" BASIC_LINES? BASIC_END { unescape(unquote_lines(text!()))? }
        | "'''" LITERAL_LINES? LITERAL_END { unquote_lines(text!()) };

    // Dates and times

    pattern CLOCK = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?";

    #[label("a date")]
    token DATE: Date = r"[0-9]{4}-[0-9]{2}-[0-9]{2}" { Date::from_token(text!())? };
    #[label("a time")]
    token TIME: Time = r"(?&CLOCK)" { Time::from_token(text!())? };
    #[contextual] #[label("a separator and time")]
    token AND_TIME: Time = r"[Tt ](?&CLOCK)" { Time::from_token(&text!()[1..])? };
    #[contextual] #[label("an offset")]
    token OFFSET: Offset = r"[Zz]|[+-][0-9]{2}:[0-9]{2}" { Offset::from_token(text!())? };

    #[no_skip]
    datetime: Datetime =
        | time:TIME { Datetime::LocalTime(time) }
        | date:DATE rest:(AND_TIME OFFSET?)? {
            match rest {
                None => Datetime::LocalDate(date),
                Some((time, None)) => Datetime::Local(date, time),
                Some((time, Some(offset))) => Datetime::Offset(date, time, offset),
            }
        };
}
