descant::grammar! {
    parser G;
    skip r"\s+";
    pub peek = #[peek("a" skipped!() "b")] "a" "b" | "a";
    pub unless = #[unless("a" skipped!() "b")] "a" | "a" "b";
}

fn main() {}
