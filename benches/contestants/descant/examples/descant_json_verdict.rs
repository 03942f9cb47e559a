//! A program whose size `build-cost` measures. It never looks at an error.

#[allow(dead_code, reason = "only one of the four grammars is wanted")]
#[path = "../src/grammars.rs"]
mod grammars;

fn main() {
    let path = std::env::args().nth(1).expect("a file to check");
    let text = std::fs::read_to_string(path).expect("a readable file");
    if grammars::JsonCheck::value().parse(&text).is_ok() {
        println!("{} bytes", text.len());
    }
}
