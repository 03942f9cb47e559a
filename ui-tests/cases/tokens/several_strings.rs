descant::grammar! {
    parser G;
    token BOOL = "true" | "false";
    pub value = BOOL;
}

fn main() {}
