descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INT = r"[0-9]+";

    token REST = r"[^\n]+";
    pub line = INT ID REST;
}

fn main() {}
