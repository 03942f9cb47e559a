descant::grammar! {
    parser G;

    pub file = many<"a">;
    many<T>: T<T> = T*;
}

fn main() {}
