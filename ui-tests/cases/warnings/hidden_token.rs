#![deny(deprecated)]

descant::grammar! {
    parser G;
    skip r"\s+";
    token NUMBER = r"-?[0-9]+";

    pub expr = #[left(1)] expr "-" expr | NUMBER;
}

descant::grammar! {
    parser Allowed;
    skip r"\s+";
    #[allow(shadowed)]
    token NUMBER = r"-?[0-9]+";

    pub expr = #[left(1)] expr "-" expr | NUMBER;
}

fn main() {}
