descant::grammar! {
    #[scannerless]
    parser Bytes;

    pub s = "a" take!(2) "x" | "a" "b" "c" "y";
}

descant::grammar! {
    #[scannerless]
    parser Counted(n: usize);

    pub s = "a"*[n] "." | "a" "a" ".";
}

fn main() {}
