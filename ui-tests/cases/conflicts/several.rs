descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";
    token INT = r"[0-9]+";

    pub file = (setting | list)*;
    setting = "set" ID "=" INT | "set" ID "off";
    list = "[" INT+ % "," ","? "]";
}

fn main() {}
