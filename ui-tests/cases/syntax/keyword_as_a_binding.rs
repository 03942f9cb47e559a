descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub field: &'input str = name:ID ":" type:ID { name };
}

fn main() {}
