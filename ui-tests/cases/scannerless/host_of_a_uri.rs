descant::grammar! {
    #[scannerless]
    parser Uri;
    token DIGIT = r"[0-9]";
    token ALPHA = r"[A-Za-z]";

    pub uri = "http" "://" host (":" DIGIT*)?;
    host = ipv4_address | reg_name;
    ipv4_address = dec_octet*[4] % ".";
    dec_octet = DIGIT | r"[1-9]" DIGIT | "1" DIGIT*[2] | "2" r"[0-4]" DIGIT | "25" r"[0-5]";
    reg_name = unreserved*;
    unreserved = ALPHA | DIGIT | "-" | "." | "_" | "~";
}

fn main() {}
