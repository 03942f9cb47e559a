descant::grammar! {
    #[scannerless]
    parser Nested;
    token ID = r"[a-z]+";

    pub s = group "=" ID | group ";";
    group = "(" (group | ID) ")";
}

fn main() {}
