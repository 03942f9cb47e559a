descant::grammar! {
    parser Number;
    token N: u32 = r"[0-9]+";
    pub number: u32 = N;
}

descant::grammar! {
    parser G;
    pub numbers: Vec<u32> = list<embed!(Number::number())>;
    list<T>: Vec<T> = "[" T+ % "," "]";
}

fn main() {}
