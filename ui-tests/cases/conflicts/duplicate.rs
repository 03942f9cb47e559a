descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub value: u8 =
        | "true" { 1 }
        | ID { 2 }
        | "true" { 0 };
}

fn main() {}
