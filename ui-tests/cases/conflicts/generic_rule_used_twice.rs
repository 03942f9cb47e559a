descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INT = r"[0-9]+";

    pub pairs = entry<ID> entry<INT>;
    entry<Key> = Key "=" ID | Key ":" INT;
}

fn main() {}
