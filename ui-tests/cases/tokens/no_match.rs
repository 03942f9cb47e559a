descant::grammar! {
    parser G;
    token NEVER = r"[a&&b]";
    pub never = NEVER;
}

fn main() {}
