//! The examples' grammars on input that is cut short, or comes in pieces.

#![expect(dead_code, reason = "only the parsers of the examples run here")]

mod property;

use property::check;

#[path = "../../calc"]
mod calc {
    pub mod grammar;
}
#[path = "../../formats"]
mod formats {
    pub mod address;
    pub mod duration;
    pub mod range;
    pub mod timestamp;
    pub mod uri;
}
#[path = "../../json"]
mod json {
    pub mod grammar;
    mod value;
}
#[path = "../../lua"]
mod lua {
    pub mod grammar;
    mod literals;
    mod tree;
}
#[path = "../../micro"]
mod micro {
    pub mod grammar;
    mod tree;
}
#[path = "../../nmea"]
mod nmea {
    pub mod sentence;
}
#[path = "../../resp"]
mod resp {
    pub mod decoder;
}
#[path = "../../sql"]
mod sql {
    pub mod grammar;
    mod print;
    mod tree;
}
#[path = "../../toml"]
mod toml {
    mod datetime;
    mod document;
    pub mod grammar;
    mod scalars;
    mod value;
}

/// Checks an entry rule, whose input `$convert` makes from a `&str`, on samples of sound input.
macro_rules! check {
    ($handle:expr, $convert:path, $samples:expr) => {
        check!($handle, $convert, $samples, |value| format!("{value:?}"))
    };
    ($handle:expr, $convert:path, $samples:expr, $show:expr) => {
        check(
            $samples,
            &|text| $handle.parse($convert(text)).map(drop).map_err(Into::into),
            &|text| {
                let show = |(value, rest): (_, &_)| ($show(value), text.len() - size_of_val(rest));
                $handle.parse_prefix($convert(text)).map(show).map_err(Into::into)
            },
            &|text| {
                let show = |(value, rest): (_, &_)| ($show(value), text.len() - size_of_val(rest));
                $handle.parse_partial($convert(text)).map(|value| value.map(show)).map_err(Into::into)
            },
        )
    };
}

fn as_text(text: &str) -> &str {
    text
}

#[test]
fn calc() {
    let samples = ["\u{feff}größe = 1.5e+2; max(größe, -3!) / 0.5\r\n\n(1 +\n 2) % pi ^ 2", "1/0^0; sqrt(4)\r"];
    check!(calc::grammar::Calc::program(&mut Default::default()), as_text, &samples);
}

#[test]
fn formats() {
    check!(formats::address::Ip::v4(), as_text, &["192.168.0.255"]);
    check!(formats::address::Ip::v6(), as_text, &["2001:db8::10:1.20.3.4", "1:2:3:4:5:6:7:abcd", "::"]);
    check!(formats::duration::Iso8601::duration(), as_text, &["P1Y22M3DT4H55M6S", "P12W"]);
    check!(formats::range::Semver::range(), as_text, &[">=1.2.3-rc.1, <20.*", "*"]);
    check!(formats::timestamp::Rfc3339::timestamp(), as_text, &["1996-12-19T16:39:57.52-08:00"]);
    let samples = ["https://me:pw@example.com:8042/a%20b?c=d#e", "//[::1]:80/x", "../a:b", "mailto:a@b"];
    check!(formats::uri::Rfc3986::reference(), as_text, &samples);
}

#[test]
fn json() {
    let samples =
        [include_str!("../../json/sample.json"), r#"[-1.5e+3, "é\ud83d\ude00\n", true, {"a": null}]"#, "-12.5"];
    check!(json::grammar::Json::value(), as_text, &samples);
}

#[test]
fn lua() {
    let samples = [
        "local a <const>, b = 0x1p-2, 3e+1 .. 'a\\z\n b\\u{41}' ::top:: goto top -- note\nreturn ...",
        "--[==[ ]] ]==] t = {[1] = 2; b = 3, c, f[=[]]]=]} function a.b:c(x) if x ~= 1 then x:y() else end end",
    ];
    check!(lua::grammar::Lua::chunk(), as_text, &samples);
}

#[test]
fn micro() {
    check!(micro::grammar::Micro::program(), as_text, &[include_str!("../../micro/sum.micro")]);
}

#[test]
fn nmea() {
    check!(nmea::sentence::Nmea::sentence(), str::as_bytes, &["$GPRMC,120000,A,3130.0,S,03530.0,E,2.5*2E", "$AB*03"]);
}

#[test]
fn resp() {
    let samples = ["*2\r\n$4\r\nECHO\r\n$10\r\n\r\n$1\r\né*1\r\n", "*1\r\n$0\r\n\r\n", "*0\r\n", "SET a  *\r\n"];
    check!(resp::decoder::Resp::command(), str::as_bytes, &samples);
}

#[test]
fn sql() {
    check!(sql::grammar::Sql::script(), as_text, &[include_str!("../../sql/sample.sql")], |queries: Vec<_>| {
        queries.iter().map(ToString::to_string).collect()
    });
}

#[test]
fn toml() {
    let samples = [
        include_str!("../../toml/sample.toml"),
        "a = 1\r\nab = [[+1_0.5e3], -inf, 0x1F] # é\n[[t.'u']]\nd = 1979-05-27 07:32:00.5-07:00\ns = \"\"\"a\\\n\"\"\"\"",
    ];
    check!(toml::grammar::Toml::document(), as_text, &samples);
}
