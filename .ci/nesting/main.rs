//! Nested input is read, and input that is too deep is still refused before the stack overflows.

fn main() {
    let nested = |levels| nesting::sum(&format!("{}1{}", "(".repeat(levels), ")".repeat(levels)));
    assert_eq!(nested(1), Ok(1));
    assert_eq!(nested(100), Ok(1));
    assert_eq!(nested(1_000_000).map_err(|error| error.kind()), Err(descant::ErrorKind::TooDeep));
}
