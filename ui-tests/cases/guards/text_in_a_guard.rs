descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub statement = #[when(text!() == "a")] ID | "b";
}

fn main() {}
