descant::grammar! {
    parser G;
    token LATE = r"[ab]*a[ab]{20}";
    pub late = LATE;
}

fn main() {}
