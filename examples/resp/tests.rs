use std::io::{self, Read};
use std::slice::Chunks;

use crate::decoder::{MAX_LINE, MAX_MESSAGE};
use crate::{Store, serve};

struct Pieces<'a>(Chunks<'a, u8>);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().unwrap_or_default().read(buffer)
    }
}

fn replies(input: &[u8], piece_size: usize) -> String {
    let mut output = Vec::new();
    serve(Pieces(input.chunks(piece_size)), &mut output, &Store::default()).unwrap();
    output.escape_ascii().to_string()
}

#[test]
fn the_replies_are_the_same_for_pieces_of_any_size() {
    let input = b"*3\r\n$3\r\nSET\r\n$0\r\n\r\n$4\r\n\xff\r\n\0\r\n*2\r\n$3\r\nget\r\n$0\r\n\r\n\
        \r\n*0\r\nPING\r\necho  *1 \nGET none\r\n";
    for size in 1..=input.len() {
        assert_eq!(replies(input, size), r"+OK\r\n$4\r\n\xff\r\n\x00\r\n+PONG\r\n$2\r\n*1\r\n$-1\r\n", "{size}");
    }
}

#[test]
fn blanks_may_start_a_line_and_a_negative_count_is_no_command() {
    assert_eq!(replies(b" PING\r\n*-1\r\n\t \r\n\tping\t\n", 1), r"+PONG\r\n+PONG\r\n");
}

#[test]
fn a_line_may_have_quotes() {
    let echo = |word: &str| replies(format!("ECHO\t{word}\r\n").as_bytes(), 1);
    assert_eq!(echo(r#""a b\x21\t\q""#), r"$6\r\na b!\tq\r\n");
    assert_eq!(echo(r"a'\t \''"), r"$5\r\na\\t \'\r\n");
    assert_eq!(echo("''"), r"$0\r\n\r\n");
    for word in ["\"a", "'a'b", r"'a\'"] {
        assert!(echo(word).starts_with("-ERR Protocol error: the line has unbalanced quotes"), "{word}");
    }
}

#[test]
fn the_body_of_an_http_request_never_runs() {
    assert_eq!(replies(b"POST / HTTP/1.1\r\n\r\nPING\r\n", 100), "");
    assert!(!replies(b"PUT / HTTP/1.1\r\nhost: a\r\n\r\nPING\r\n", 100).contains("PONG"));
}

#[test]
fn a_wrong_command_is_answered_and_the_connection_goes_on() {
    let replies = replies(b"GET\r\nFLUSHALL\r\nPING\r\n", 100);
    assert!(replies.starts_with(r"-ERR wrong number of arguments\r\n-ERR unknown") && replies.ends_with(r"+PONG\r\n"));
}

#[test]
fn broken_framing_ends_the_connection() {
    for (input, words) in [
        (&b"*1\r\n$-1\r\nPING\r\n"[..], "expected a length"),
        (b"*1\r\n$1\r\nab\r\nPING\r\n", "expected"),
        (b"*18446744073709551615\r\n", "expected"),
        (b"*1025\r\n$", "over the limit of 1024"),
        (b"*1\r\n$16777217\r\n", "over the limit of 16777216"),
    ] {
        let replies = replies(input, 1);
        assert!(replies.starts_with("-ERR Protocol error: ") && replies.contains(words), "{replies}");
        assert!(!replies.contains("PONG"), "{replies}");
    }
}

#[test]
fn a_command_has_a_greatest_size() {
    let line = |length| replies(format!("{:length$}\n", "PING").as_bytes(), 1000);
    assert_eq!(line(MAX_LINE - 1), r"+PONG\r\n");
    assert!(line(MAX_LINE).contains("longer than 4096 bytes"));
    let huge = format!("*1\r\n${MAX_MESSAGE}\r\n{}\r\n", "x".repeat(MAX_MESSAGE));
    assert!(replies(huge.as_bytes(), 16 * 1024).contains("longer than 16777216 bytes"));
}
