//! IPv4 and IPv6 addresses, after section 2.2 of RFC 4291.

use std::net::{Ipv4Addr, Ipv6Addr};

descant::grammar! {
    #[contextual]
    pub parser Ip;

    // `12` is both. The octet gets the first try, and is withdrawn unless a dot comes next.
    #[label("a number")] #[priority(1)] token OCTET: u8 = r"0|[1-9][0-9]{0,2}";
    #[label("hex digits")] token GROUP: u16 = r"[0-9A-Fa-f]{1,4}" { u16::from_str_radix(text!(), 16)? };

    /// As in `192.0.2.1`.
    pub v4: Ipv4Addr = octets:OCTET*[4] % "." { octets.into() };

    /// As in `2001:db8::8:800:200c:417a` or `::ffff:192.0.2.1`.
    pub v6: Ipv6Addr = head:groups? tail:("::" groups?)? {
        let (head, ends_in_v4) = head.unwrap_or_default();
        match tail.map(|tail| tail.unwrap_or_default().0) {
            Some(_) if ends_in_v4 => return Err("an IPv4 address can only come last".into()),
            Some(tail) if head.len() + tail.len() < 8 => {
                let mut groups = [0; 8];
                groups[..head.len()].copy_from_slice(&head);
                groups[8 - tail.len()..].copy_from_slice(&tail);
                groups.into()
            }
            Some(_) => return Err("`::` must stand for at least one group".into()),
            None => <[u16; 8]>::try_from(head).map_err(|_| "an address without `::` has eight groups")?.into(),
        }
    };

    // With whether the last two are written as an IPv4 address.
    groups: (Vec<u16>, bool) =
        | #[peek(OCTET ".")] v4:v4  { (v4.to_ipv6_mapped().segments()[6..].to_vec(), true) }
        | first:GROUP rest:(":" groups)? {
            let (rest, ends_in_v4) = rest.unwrap_or_default();
            ([vec![first], rest].concat(), ends_in_v4)
        };
}
