descant::grammar! {
    parser G;
    pub list<Item> = Item*;
}

fn main() {}
