descant::grammar! {
    parser Number;
    token N: u32 = r"[0-9]+";
    pub number: u32 = N;
}

descant::grammar! {
    parser G;
    pub written_there = #[peek("(" embed!(Number::number()) ",")] "(" "," | "(" ")";
    pub through_a_rule = #[unless(tuple)] "(" | tuple;
    tuple = "(" embed!(Number::number()) ")";
}

fn main() {}
