//! IP addresses, against the standard library.

use std::net::{Ipv4Addr, Ipv6Addr};

use contest::Role;
use fastrand::Rng;

use super::Format;
use super::example::address::Ip;

macro_rules! ipv4 {
    ($name:ident $($header:tt)*) => {
        descant::grammar! {
            $($header)* parser $name;

            token OCTET: u8 = r"0|[1-9][0-9]{0,2}";

            pub address: Ipv4Addr = a:OCTET "." b:OCTET "." c:OCTET "." d:OCTET { Ipv4Addr::new(a, b, c, d) };
        }
    };
}

ipv4!(Scannerless #[scannerless]);
ipv4!(WithLexer);

pub const V4: Format<Ipv4Addr> = Format {
    name: "IPv4 addresses",
    descant: |text| Scannerless::address().parse(text).ok(),
    others: &[("with a lexer", Role::Baseline, |text| WithLexer::address().parse(text).ok())],
    rival: ("std", |text| text.parse().ok()),
    generate: |rng| Ipv4Addr::from(rng.u32(..)).to_string(),
    count: 20_000,
    invalid: &["", "1.2.3", "1.2.3.4.5", "1.2.3.256", "1.02.3.4", "1.2.3.1000", "1..3.4", "1.2.3.4 ", "+1.2.3.4"],
};

/// The nine forms of RFC 3986, from the formats example.
pub const V6: Format<Ipv6Addr> = Format {
    name: "IPv6 addresses",
    descant: |text| Ip::v6().parse(text).ok(),
    others: &[],
    rival: ("std", |text| text.parse().ok()),
    generate: |rng| v6(rng).to_string(),
    count: 20_000,
    invalid: &["", ":", "1::2::3", "1:2:3:4:5:6:7", "1:2:3:4::5:6:7:8", "12345::", "::1.2.3", "1.2.3.4::", "::g"],
};

/// Three in eight have all their groups, half have a run of zeros, and the others hold an IPv4 address.
pub fn v6(rng: &mut Rng) -> Ipv6Addr {
    let mut groups = Ipv6Addr::from(rng.u128(..)).segments();
    match rng.u8(..8) {
        0 => return Ipv4Addr::from(rng.u32(..)).to_ipv6_mapped(),
        1..4 => {}
        _ => groups[rng.usize(1..=4)..rng.usize(6..=7)].fill(0),
    }
    groups.into()
}
