descant::grammar! {
    parser G;
    pub s = "a" | #[cfg(any())] "b";
}

fn main() {}
