//! IPv4 and IPv6 addresses, rule for rule from section 3.2.2 of RFC 3986.

use std::net::{Ipv4Addr, Ipv6Addr};

descant::grammar! {
    #[scannerless]
    pub parser Ip;

    #[label("a number up to 255")] token DEC_OCTET: u8 = r"[0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5]";
    #[label("hex digits")] token H16: u16 = r"[0-9A-Fa-f]{1,4}" { u16::from_str_radix(text!(), 16)? };

    /// As in `192.0.2.1`.
    pub v4: Ipv4Addr = octets:DEC_OCTET*[4] % "." { octets.into() };

    /// As in `2001:db8::8:800:200c:417a` or `::ffff:192.0.2.1`.
    pub v6: Ipv6Addr = mut g:{ Groups::default() } forms[&mut g] { Ipv6Addr::from_bits(g.before_gap | g.latest) };

    forms[g: &mut Groups] =
        |                                      (h16[g] ":")*[6] ls32[g]
        |                               gap[g] (h16[g] ":")*[5] ls32[g]
        |                       h16[g]? gap[g] (h16[g] ":")*[4] ls32[g]
        | ((h16[g] ":")*[..=1] h16[g])? gap[g] (h16[g] ":")*[3] ls32[g]
        | ((h16[g] ":")*[..=2] h16[g])? gap[g] (h16[g] ":")*[2] ls32[g]
        | ((h16[g] ":")*[..=3] h16[g])? gap[g]  h16[g] ":"      ls32[g]
        | ((h16[g] ":")*[..=4] h16[g])? gap[g]                  ls32[g]
        | ((h16[g] ":")*[..=5] h16[g])? gap[g]                  h16[g]
        | ((h16[g] ":")*[..=6] h16[g])? gap[g];

    ls32[g: &mut Groups] = h16[g] ":" h16[g] | address:v4 { g.push(address.to_bits(), 32); };
    h16[g: &mut Groups] = group:H16 { g.push(group.into(), 16); };
    gap[g: &mut Groups] = "::" { g.leave_gap(); };
}

/// The bits of an address that is being read. Those before `::` go to its top, and all others to its bottom.
#[derive(Default)]
struct Groups {
    before_gap: u128,
    latest: u128,
    width: u32,
}

impl Groups {
    fn push(&mut self, bits: u32, width: u32) {
        self.latest = self.latest << width | u128::from(bits);
        self.width += width;
    }

    fn leave_gap(&mut self) {
        *self = Self { before_gap: self.latest.unbounded_shl(128 - self.width), ..Self::default() };
    }
}
