descant::grammar! {
    parser G;
    skip r"\s+";
    token INT = r"[0-9]+";

    pub value = cast | INT;
    cast = marks value "as";
    marks = "~"*;
}

fn main() {}
