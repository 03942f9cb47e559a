descant::grammar! {
    parser Function;

    skip r"\s+";
    token NAME = r"[a-z]+";

    pub call = NAME "(" arguments ")";
    arguments = NAME* % "," | ();
}

fn main() {}
