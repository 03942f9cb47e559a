descant::grammar! {
    parser G;
    pub name = ("hi" ("\n" | EOF))*;
    pub sign = ("hi" ("\n" | $))*;
    pub pattern = ("hi" r"\n|$")*;
}

fn main() {}
