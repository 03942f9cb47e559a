//! URIs and relative references, rule for rule from appendix A of RFC 3986.

#[derive(Debug, PartialEq)]
pub struct Uri<'a> {
    pub scheme: Option<&'a str>,
    pub authority: Option<Authority<'a>>,
    pub path: &'a str,
    pub query: Option<&'a str>,
    pub fragment: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub struct Authority<'a> {
    pub user: Option<&'a str>,
    pub host: Host<'a>,
    pub port: Option<&'a str>,
}

#[derive(Debug, PartialEq)]
pub enum Host<'a> {
    Ipv4(&'a str),
    Ipv6(&'a str),
    IpFuture(&'a str),
    Name(&'a str),
}

descant::grammar! {
    #[scannerless]
    pub parser Rfc3986;

    /// As in `https://example.com:8042/over/there?name=ferret#nose` or `../there`.
    pub reference: Uri<'input> = uri | relative_ref;

    uri: Uri<'input> = scheme:SCHEME ":" (authority, path):hier_part query:("?" query)? fragment:("#" fragment)? {
        Uri { scheme: Some(scheme), authority, path, query, fragment }
    };
    hier_part: (Option<Authority<'input>>, &'input str) =
        | "//" authority:authority path:path_abempty          { (Some(authority), path) }
        | path:(path_absolute | path_rootless | path_empty)   { (None, path) };

    relative_ref: Uri<'input> = (authority, path):relative_part query:("?" query)? fragment:("#" fragment)? {
        Uri { scheme: None, authority, path, query, fragment }
    };
    relative_part: (Option<Authority<'input>>, &'input str) =
        | "//" authority:authority path:path_abempty          { (Some(authority), path) }
        | path:(path_absolute | path_noscheme | path_empty)   { (None, path) };

    authority: Authority<'input> = user:(userinfo "@")? host:host port:(":" port)? { Authority { user, host, port } };
    // `1.2.3.4` is a name too. Section 3.2.2 settles that in words.
    host: Host<'input> =
        | ip_literal
        | #[prefer] address:ipv4_address  { Host::Ipv4(address) }
        | name:reg_name                   { Host::Name(name) };
    ip_literal: Host<'input> = "[" (it:ipv6_address { Host::Ipv6(it) } | it:IPV_FUTURE { Host::IpFuture(it) }) "]";

    ipv6_address =
        |                               (H16 ":")*[6] ls32
        |                          "::" (H16 ":")*[5] ls32
        |                     H16? "::" (H16 ":")*[4] ls32
        | ((H16 ":")*[..=1] H16)?  "::" (H16 ":")*[3] ls32
        | ((H16 ":")*[..=2] H16)?  "::" (H16 ":")*[2] ls32
        | ((H16 ":")*[..=3] H16)?  "::"  H16 ":"      ls32
        | ((H16 ":")*[..=4] H16)?  "::"               ls32
        | ((H16 ":")*[..=5] H16)?  "::"               H16
        | ((H16 ":")*[..=6] H16)?  "::";
    ls32 = H16 ":" H16 | ipv4_address;
    ipv4_address = DEC_OCTET "." DEC_OCTET "." DEC_OCTET "." DEC_OCTET;

    path_abempty = ("/" segment)*;
    path_absolute = "/" (SEGMENT_NZ ("/" segment)*)?;
    path_noscheme = SEGMENT_NZ_NC ("/" segment)*;
    path_rootless = SEGMENT_NZ ("/" segment)*;
    path_empty = ();

    // A token is never empty, so the RFC's `*x` is an optional token for `1*x`.
    userinfo: &'input str = _:USERINFO?;
    reg_name: &'input str = _:REG_NAME?;
    port: &'input str = _:PORT?;
    segment = SEGMENT_NZ?;
    query: &'input str = _:QUERY?;
    fragment: &'input str = _:FRAGMENT?;

    token SCHEME = r"[A-Za-z][A-Za-z0-9+.-]*";
    token USERINFO = r"((?&UNRESERVED)|(?&PCT_ENCODED)|(?&SUB_DELIMS)|:)+";
    token REG_NAME = r"((?&UNRESERVED)|(?&PCT_ENCODED)|(?&SUB_DELIMS))+";
    token PORT = r"[0-9]+";
    token IPV_FUTURE = r"[vV](?&HEXDIG)+\.((?&UNRESERVED)|(?&SUB_DELIMS)|:)+";
    token H16 = r"(?&HEXDIG){1,4}";
    token DEC_OCTET = r"[0-9]|[1-9][0-9]|1[0-9]{2}|2[0-4][0-9]|25[0-5]";
    token SEGMENT_NZ = r"(?&PCHAR)+";
    token SEGMENT_NZ_NC = r"((?&UNRESERVED)|(?&PCT_ENCODED)|(?&SUB_DELIMS)|@)+";
    token QUERY = r"((?&PCHAR)|[/?])+";
    token FRAGMENT = r"((?&PCHAR)|[/?])+";

    pattern PCHAR = r"(?&UNRESERVED)|(?&PCT_ENCODED)|(?&SUB_DELIMS)|[:@]";
    pattern PCT_ENCODED = r"%(?&HEXDIG){2}";
    pattern UNRESERVED = r"[A-Za-z0-9._~-]";
    pattern SUB_DELIMS = r"[!$&'()*+,;=]";
    pattern HEXDIG = r"[0-9A-Fa-f]";
}
