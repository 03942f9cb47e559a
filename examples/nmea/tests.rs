use descant::ErrorKind;

use crate::describe;
use crate::receiver::Receiver;
use crate::sentence::{Fault, Nmea};

fn with_checksum(body: &str) -> Vec<u8> {
    format!("${body}*{:02X}", body.bytes().fold(0, |sum, byte| sum ^ byte)).into_bytes()
}

fn hear(bytes: &[u8]) -> Vec<String> {
    let mut receiver = Receiver::new();
    let heard = bytes.iter().filter_map(|&byte| Some(receiver.feed(byte)?.map_or_else(|no| no.to_string(), describe)));
    heard.collect()
}

#[test]
fn a_log_gives_the_same_positions_with_any_line_ends() {
    let lines: Vec<_> = include_str!("walk.nmea").lines().collect();
    for end in ["\r\n", "\n", "\r"] {
        assert_eq!(
            hear((lines.join(end) + end).as_bytes()),
            [
                "no position, 0 satellites",
                "(GPGSV)",
                "09:15:02.50, 51.47800 -0.00150, 46.5 m, 9 satellites",
                "09:15:03.00, 51.47801 -0.00150, 2.7 knots",
            ]
        );
    }
}

#[test]
fn fields_are_read_by_their_place() {
    for (body, description) in [
        (
            "GPGGA,235960,3130.0,S,03530.0,E,1,12,1.0,-430.5,M,,,,",
            "23:59:60.00, -31.50000 35.50000, -430.5 m, 12 satellites",
        ),
        ("GPRMC,010203,V,3130.0,S,03530.0,E,,,,,", "01:02:03.00, no position"),
        ("PGRMC,A,218.8", "(PGRMC)"),
    ] {
        assert_eq!(describe(Nmea::sentence().parse(&with_checksum(body)).unwrap()), description);
    }
}

#[test]
fn actions_refuse_a_wrong_checksum_and_impossible_numbers() {
    let fault = |bytes: &[u8]| Nmea::sentence().parse(bytes).unwrap_err().into_action_error();
    assert_eq!(fault(b"$AB*7f"), Some(Fault::Checksum { stated: 0x7F, computed: 3 }));
    for body in
        ["GPRMC,240000,V,,,,,", "GPRMC,,A,9000.1,N,00000.0,E,", "GPRMC,,A,0000.0,N,00060.0,E,", "GPGGA,,,,,,0,256,,"]
    {
        assert_eq!(fault(&with_checksum(body)), Some(Fault::OutOfRange), "{body}");
    }
}

#[test]
fn a_corrupt_byte_is_located() {
    let error = Nmea::sentence().parse(b"$GPRMC,,\xff,,,,,*00").unwrap_err();
    assert_eq!((error.kind(), error.column()), (ErrorKind::InvalidToken, 9));
    assert_eq!(error.message().to_string(), r#"expected "A" or "V", found the byte 0xff"#);
}

#[test]
fn the_receiver_finds_the_next_sentence_after_noise_and_overflow() {
    let bytes = [b"\0\xfe,4*1F\r\n$GPGG$AB*03\r\n$".as_slice(), &[b'A'; 500], b"\r\n$AB*03\r\n"].concat();
    assert_eq!(hear(&bytes), ["(AB)", "it is longer than 128 bytes", "(AB)"]);
}

#[test]
fn blanks_after_a_sentence_are_noise() {
    let mut receiver = Receiver::new();
    b"$AB*03 \t".iter().for_each(|&byte| assert_eq!(receiver.feed(byte), None));
    assert_eq!(receiver.feed(b'\n'), Some(Ok(crate::Sentence::Other { address: b"AB" })));
}
