descant::grammar! {
    parser G;
    #[contextual] token "on", OFF = "off";
    token YES = "yes", "no";
    pub switch = "on" | OFF | YES;
}

fn main() {}
