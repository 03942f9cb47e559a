descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub prefix = variable | call | "(" prefix ")";
    variable = ID | prefix "." ID;
    call = prefix "(" ")";
}

fn main() {}
