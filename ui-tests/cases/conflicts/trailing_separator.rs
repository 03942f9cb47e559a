descant::grammar! {
    parser Array;

    skip r"\s+";
    token NUMBER = r"[0-9]+";

    pub array = "[" NUMBER+ % "," ","? "]";
}

fn main() {}
