descant::grammar! {
    parser G;
    #[contextual] token "on", "off";
    pub switch = "on" | "off";
}

fn main() {}
