descant::grammar! {
    parser G;
    skip r"\s+";
    token ID = r"[a-z_]+";

    pub file = list<ID>;
    list<Item, Separator> = Item+ % Separator;
}

fn main() {}
