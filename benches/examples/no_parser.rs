//! The baseline of `build-cost`: a JSON checker with the parser taken out.

fn main() {
    let path = std::env::args().nth(1).expect("a file to check");
    let text = std::fs::read_to_string(path).expect("a readable file");
    println!("{} bytes", text.len());
}
