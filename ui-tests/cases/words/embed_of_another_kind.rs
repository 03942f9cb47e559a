struct Failure;

descant::grammar! {
    #[input(bytes)]
    parser Bytes;
    pub start = "b";
}

descant::grammar! {
    #[error(Failure)]
    parser Failing;
    pub start = "b";
}

descant::grammar! {
    parser G;
    pub bytes = "a" embed!(Bytes::start());
    pub error = "a" embed!(Failing::start());
    pub no_parser = "a" embed!(Failing::start);
}

fn main() {}
