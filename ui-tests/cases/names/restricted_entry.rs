mod inner {
    descant::grammar! {
        pub parser G;
        pub(self) private = "a";
        pub(everyone) wrong = "b";
    }
}

fn main() {
    inner::G::private();
}
