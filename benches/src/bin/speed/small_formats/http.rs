//! The heads of HTTP/1 requests, against httparse.

use contest::Role;
use fastrand::Rng;
use httparse::{EMPTY_HEADER, Header, Request};

use super::Format;
use crate::generate::pick;

/// The method, the target, the minor version and the fields. Those not used stay empty.
type Head = (&'static str, &'static str, u8, [Header<'static>; MOST_FIELDS]);

const MOST_FIELDS: usize = 16;

macro_rules! requests {
    ($name:ident $($header:tt)*) => {
        descant::grammar! {
            $($header)* parser $name(fields: &mut [Header<'input>]);

            token WORD = r"[!#$%&'*+.^_`|~0-9A-Za-z-]+";

            pub head: (&'input str, &'input str, u8) =
                method:WORD " " target:r"[^\x00-\x20\x7F]+" " " minor:version line_end
                mut count:{ 0 }
                (field:field { *fields.get_mut(count).ok_or("too many fields")? = field; count += 1; })*
                line_end
                { (method, target, minor) };
            version: u8 = "HTTP/1.0" { 0 } | "HTTP/1.1" { 1 };
            field: Header<'input> = name:WORD ":" value:r"[^\x00-\x08\x0A-\x1F\x7F]+"? line_end {
                Header { name, value: value.unwrap_or("").as_bytes().trim_ascii() }
            };
            line_end = "\r\n" | "\n";
        }
    };
}

requests!(Scannerless #[scannerless]);
requests!(WithLexer);

pub const FORMAT: Format<Head> = Format {
    name: "HTTP request heads",
    descant: |text| scannerless(text.as_bytes()),
    others: &[("with a lexer", Role::Baseline, |text| with_lexer(text.as_bytes()))],
    rival: ("httparse", |text| with_httparse(text.as_bytes())),
    generate,
    count: 2_000,
    invalid: &[
        "GET / HTTP/1.1\r\n",
        "GET / HTTP/1.2\r\n\r\n",
        "GET  HTTP/1.1\r\n\r\n",
        "G(T / HTTP/1.1\r\n\r\n",
        "GET / HTTP/1.1\r\nHost : a\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\0\r\n\r\n",
        "GET / HTTP/1.1\r\nHost: a\r\r\n\r\n",
    ],
};

fn scannerless(bytes: &'static [u8]) -> Option<Head> {
    with_descant(bytes, |text, fields| Scannerless::head(fields).parse(text).ok())
}

fn with_lexer(bytes: &'static [u8]) -> Option<Head> {
    with_descant(bytes, |text, fields| WithLexer::head(fields).parse(text).ok())
}

/// All start from bytes, as they come from a socket, and give text. So checking the encoding is a part of the work.
fn with_descant(
    bytes: &'static [u8],
    parse: impl Fn(&'static str, &mut [Header<'static>]) -> Option<(&'static str, &'static str, u8)>,
) -> Option<Head> {
    let text = str::from_utf8(bytes).ok()?;
    let mut fields = [EMPTY_HEADER; MOST_FIELDS];
    let (method, target, minor) = parse(text, &mut fields)?;
    Some((method, target, minor, fields))
}

fn with_httparse(bytes: &'static [u8]) -> Option<Head> {
    let mut fields = [EMPTY_HEADER; MOST_FIELDS];
    let mut request = Request::new(&mut fields);
    let is_whole = request.parse(bytes).ok()? == httparse::Status::Complete(bytes.len());
    let Request { method, path, version, .. } = request;
    is_whole.then_some((method?, path?, version?, fields))
}

fn generate(rng: &mut Rng) -> String {
    const FIELDS: &[&str] = &[
        "User-Agent: Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
        "Accept: text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8",
        "Accept-Language: en-US,en;q=0.5",
        "Accept-Encoding: gzip, deflate, br",
        "Connection: keep-alive",
        "Referer: https://example.com/search?q=sheet+music",
        "Cache-Control: max-age=0",
        "Sec-Fetch-Mode: navigate",
        "DNT: 1",
    ];
    let method = pick(&["GET", "GET", "GET", "POST", "HEAD"], rng);
    let folder = pick(&["", "/api/v2/orders", "/static/images/covers"], rng);
    let mut head = format!("{method} {folder}/{}?page={} HTTP/1.1\r\nHost: example.com\r\n", rng.u32(..), rng.u8(..));
    for field in FIELDS.iter().filter(|_| rng.u8(..4) > 0) {
        head.extend([field, "\r\n"]);
    }
    if rng.bool() {
        head += &format!("Cookie: session={:032x}; theme=dark\r\n", rng.u128(..));
    }
    head + "\r\n"
}

#[test]
fn all_check_the_encoding_of_the_target() {
    for parse in [scannerless, with_lexer, with_httparse] {
        assert_eq!(parse(b"GET /\xC3\xA9 HTTP/1.1\r\n\r\n").map(|head| head.1), Some("/é"));
        assert_eq!(parse(b"GET /\xE9 HTTP/1.1\r\n\r\n"), None);
    }
}
