descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub value = INT | r"[0-9]{4}" "-" r"[0-9]{2}";
}

fn main() {}
