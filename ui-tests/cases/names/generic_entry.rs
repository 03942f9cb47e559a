descant::grammar! {
    parser G;
    pub list<Item> = Item*;
    pub both = list<"a"> list<"b">;
}

fn main() {}
