descant::grammar! {
    parser G;
    pattern NESTED = r"\((?&NESTED)*\)";
    token GROUP = r"(?&NESTED)";
    pub group = GROUP;
}

fn main() {}
