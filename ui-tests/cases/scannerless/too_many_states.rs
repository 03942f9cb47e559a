descant::grammar! {
    #[scannerless]
    parser Late;

    pub s = r"[ab]"* "a" r"[ab]"*[14] "x" | r"[ab]"* "x" "x" | r"[ab]"* "b" r"[ab]"*[14] "x";
}

fn main() {}
