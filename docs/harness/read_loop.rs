//! The read loop of streams.md, as the page has it.

include!(concat!(env!("OUT_DIR"), "/read_loop.rs"));

/// Gives at most `piece` bytes at a time, and is interrupted before each.
struct Stream<'a> {
    bytes: &'a [u8],
    piece: usize,
    calls: usize,
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.calls += 1;
        if self.calls % 2 == 1 {
            return Err(ErrorKind::Interrupted.into());
        }
        (&mut self.bytes).take(self.piece as u64).read(buffer)
    }
}

fn read(bytes: &[u8], piece: usize) -> Result<Vec<(String, u32)>, String> {
    let mut records = Vec::new();
    let outcome = read_records(Stream { bytes, piece, calls: 0 }, |(name, amount)| records.push((name.into(), amount)));
    outcome.map(|()| records).map_err(|error| error.to_string())
}

#[test]
fn pieces_of_any_size_give_what_one_parse_gives() {
    let sound = "thé = 1; 茶 = 22;\r\n\r\n𐐀 =\r333;\rrice = 4; \n";
    for (end, _) in sound.char_indices().chain([(sound.len(), ' ')]) {
        for text in ["", "?", "= 5;"].map(|tail| format!("{}{tail}", &sound[..end])) {
            let whole = Sales::records().parse(&text).map_err(|error| (error.line(), error.column()));
            let whole = whole.map(|records| records.into_iter().map(|(name, amount)| (name.into(), amount)).collect());
            for piece in [1, 2, 3, 5, 11, 100] {
                let place = read(text.as_bytes(), piece).map_err(|error| error.split(": ").take(1).collect::<String>());
                assert_eq!(place, whole.clone().map_err(|(line, column)| format!("{line}:{column}")), "{text:?}");
            }
        }
    }
}

#[test]
fn bytes_that_are_not_utf8_are_located() {
    for piece in [1, 100] {
        for bytes in [&b"a = 1;\ncaf\xE9 = 2;"[..], b"a = 1;\ncaf\xC3"] {
            assert_eq!(read(bytes, piece).unwrap_err(), "2:4: this is not UTF-8");
        }
    }
}

#[test]
fn a_record_is_handled_before_the_next_read() {
    /// A client that waits for its answer.
    struct Silence;
    impl Read for Silence {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(ErrorKind::TimedOut.into())
        }
    }
    let mut total = 0;
    assert!(read_records(b"a = 7;".chain(Silence), |(_, amount)| total += amount).is_err());
    assert_eq!(total, 7);
}

/// Each read leads to one attempt at the record.
#[test]
fn a_record_twice_as_large_takes_one_more_read_from_a_file() {
    let reads = |length| {
        let text = "a".repeat(length) + "=1;";
        let mut file = Stream { bytes: text.as_bytes(), piece: usize::MAX, calls: 0 };
        read_records(&mut file, |(name, _)| assert_eq!(name.len(), length)).unwrap();
        file.calls / 2
    };
    assert_eq!(reads(4 << 20), reads(1 << 20) + 2);
}

#[test]
fn an_endless_record_is_refused() {
    let error = read_records(b"a = 1;\nb = 2;".chain(std::io::repeat(b'c')), |_| {}).unwrap_err();
    assert_eq!(error.to_string(), "2:7: the next record is too long");
}
