//! The program whose builds `build-cost` times: all four grammars in one crate.

#[path = "../src/grammars.rs"]
mod grammars;

fn main() {
    let text = std::env::args().nth(1).expect("a text to parse");
    println!("{:?}", grammars::JsonCheck::value().parse(&text));
    println!("{:?}", grammars::JsonTree::value().parse(&text));
    println!("{:?}", grammars::Arithmetic::expr().parse(&text));
    println!("{:?}", grammars::Versions::version().parse(&text));
}
