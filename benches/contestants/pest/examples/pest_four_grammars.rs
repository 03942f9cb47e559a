//! The program whose builds `build-cost` times: all four grammars in one crate.

#[path = "../src/arithmetic.rs"]
mod arithmetic;
#[allow(dead_code, reason = "only two of its parsers are wanted")]
#[path = "../src/json.rs"]
mod json;
#[path = "../src/version.rs"]
mod version;

fn main() {
    let text = std::env::args().nth(1).expect("a text to parse");
    println!("{:?}", json::check(&text));
    println!("{:?}", json::tree(&text));
    println!("{:?}", arithmetic::evaluate(&text));
    println!("{:?}", version::parse(&text));
}
