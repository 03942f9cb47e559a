descant::grammar! {
    parser G;
    token ID = r"[a-z]+";
    pub s = (#[peek(ID* ";")] list | ID)* "!";
    list = ID+ ";";
}

fn main() {}
