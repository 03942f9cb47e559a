//! IPv4 addresses, against the standard library.

use std::net::Ipv4Addr;

use super::Format;

descant::grammar! {
    parser Addresses;

    token OCTET: u8 = r"0|[1-9][0-9]{0,2}";

    pub address: Ipv4Addr = a:OCTET "." b:OCTET "." c:OCTET "." d:OCTET { Ipv4Addr::new(a, b, c, d) };
}

pub const FORMAT: Format<Ipv4Addr> = Format {
    name: "IPv4 addresses",
    descant: |text| Addresses::address().parse(text).ok(),
    rival: ("std", |text| text.parse().ok()),
    generate: |rng| Ipv4Addr::from(rng.u32(..)).to_string(),
    count: 20_000,
    invalid: &["", "1.2.3", "1.2.3.4.5", "1.2.3.256", "1.02.3.4", "1.2.3.1000", "1..3.4", "1.2.3.4 ", "+1.2.3.4"],
};
