//! `#[input(bytes)]`.

use descant::{ErrorKind, grammar};

use crate::support::{assert_fails, failure, message};

#[test]
fn values_are_bytes_and_need_not_be_utf_8() {
    grammar! {
        #[allow(shadowed)]
        #[input(bytes)]
        parser G;
        skip b" ";
        token HIGH = r"[\x80-\xff]+";
        pub start: (&'input [u8], &'input [u8], &'input [u8]) = b"\x00" HIGH "=" r"(?s)<.>" tail;
        tail: &'input [u8] = b'\x01' 'é' { text!() };
    }
    let wanted = (&b"\xff\x80"[..], &b"<\xfe>"[..], &b"\x01 \xc3\xa9"[..]);
    assert_eq!(G::start().parse(b"\x00\xff\x80 = <\xfe>\x01 \xc3\xa9"), Ok(wanted));
}

#[test]
fn a_string_and_a_byte_string_of_the_same_bytes_are_one_token() {
    grammar! {
        #[input(bytes)]
        parser G;
        pub start = "a" b"a" b'a' "get"i;
    }
    assert_eq!(G::start().parse(b"aaaGeT"), Ok(()));
    assert_fails(G::start().parse(b"aa"), 2, "a");
}

#[test]
fn typed_tokens_are_converted_through_text() {
    grammar! {
        #[input(bytes)]
        parser G;
        token N: u16 = r"[0-9]+";
        token NAME: String = r"[a-z\x80-\xff]+";
        token WORD: u16 = r"(?s)#.." { u16::from_be_bytes(text!()[1..].try_into()?) };
        pub start: (u16, String, u16) = N NAME WORD;
    }
    assert_eq!(G::start().parse(b"80caf\xc3\xa9#\x01\x00"), Ok((80, "café".to_owned(), 256)));
    assert_eq!(failure(G::start().parse(b"80caf\xe9#..")), (ErrorKind::Action, 2..6));
}

#[test]
fn columns_count_bytes_and_stray_bytes_are_shown_in_hex() {
    grammar! {
        #[input(bytes)]
        parser G;
        skip r"\s+";
        token STRING = r"'[^']*'";
        pub start = STRING;
    }
    assert_eq!(message(G::start().parse(b"\n'\xc3\xa9'\xff")), "2:5: expected end of input, found the byte 0xff");
}

#[test]
fn extend_guards_and_prefixes_work_on_bytes() {
    fn counted(opener: &[u8], rest: &[u8]) -> Option<usize> {
        Some(usize::from(opener[1])).filter(|&length| length <= rest.len())
    }
    grammar! {
        #[input(bytes)]
        #[skip_bom]
        parser G;
        #[extend(counted)]
        token BLOB = r"(?s)\x02.";
        pub blobs: Vec<&'input [u8]> = #[when(next!().len() > 2 && rest!().ends_with(b"."))] BLOB*;
    }
    let parsed = G::blobs().parse_prefix(b"\xef\xbb\xbf\x02\x02\xff\x02\x02\x00.");
    assert_eq!(parsed, Ok((vec![&b"\x02\x02\xff\x02"[..]], &b"\x02\x00."[..])));
}

#[test]
fn classes_are_ascii_unless_the_pattern_asks_for_unicode() {
    grammar! {
        #[input(bytes)]
        parser G;
        token WORD = r"\w+";
        token GREEK = r"(?u)=\p{Greek}+";
        pub start: Vec<&'input [u8]> = (WORD | GREEK)*;
    }
    assert_eq!(G::start().parse("a=αβ".as_bytes()), Ok(vec![&b"a"[..], "=αβ".as_bytes()]));
    assert_eq!(failure(G::start().parse("é".as_bytes())), (ErrorKind::InvalidToken, 0..1));
}
