//! The program whose builds `build-cost` times: all four grammars in one crate.

#[path = "../src/grammars.rs"]
mod grammars;

fn main() {
    let text = std::env::args().nth(1).expect("a text to parse");
    println!("{:?}", grammars::json_check::document(&text));
    println!("{:?}", grammars::json_tree::document(&text));
    println!("{:?}", grammars::arithmetic::document(&text));
    println!("{:?}", grammars::versions::version(&text));
}
