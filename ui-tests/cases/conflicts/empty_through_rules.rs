descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INT = r"[0-9]+";

    pub line = ID modifier ";";
    modifier = names | size;
    names = ID*;
    size = INT | ();
}

fn main() {}
