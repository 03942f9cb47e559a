descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = "use" list<ID, "."> "." "*";
    list<Item, Separator> = Item (Separator Item)*;
}

fn main() {}
