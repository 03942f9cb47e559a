descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub parameters = "(" ID+ % "," ("," "...")? ")";
}

fn main() {}
