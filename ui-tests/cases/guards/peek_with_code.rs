descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub block = #[peek(ID { true })] ID "=" | ID;
    pub binding = #[peek(x:ID "=")] ID "=" | ID;
    pub end = #[peek((ID | $)*)] ID "=" | ID;
}

fn main() {}
