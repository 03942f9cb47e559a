//! URIs and relative references, after appendix A of RFC 3986.

use crate::address::Ip;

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
    pub host: &'a str,
    pub port: Option<&'a str>,
}

descant::grammar! {
    #[contextual]
    pub parser Rfc3986;

    // The RFC's unreserved characters, sub-delimiters and percent-encodings.
    pattern PLAIN = r"[A-Za-z0-9._~!$&'()*+,;=-]|%[0-9A-Fa-f]{2}";

    // These two get the first try, and are withdrawn unless their `:` or `@` comes next.
    #[priority(1)] token SCHEME = r"[A-Za-z][A-Za-z0-9+.-]*";
    #[priority(1)] token USER = r"((?&PLAIN)|:)+";
    token NAME = r"(?&PLAIN)+";
    token IPV6 = r"[0-9A-Fa-f:.]+" { Ip::v6().parse(text!()).map_err(|error| error.message().to_string())?; };
    token IP_FUTURE = r"[vV][0-9A-Fa-f]+\.[A-Za-z0-9._~!$&'()*+,;=:-]+";
    token PORT = r"[0-9]+";
    token SEGMENT = r"((?&PLAIN)|[:@])+";
    token SEGMENT_WITHOUT_COLON = r"((?&PLAIN)|@)+";
    token QUERY = r"((?&PLAIN)|[:@/?])+";

    /// As in `https://example.com:8042/over/there?name=ferret#nose` or `../there`.
    pub reference: Uri<'input> =
        | #[peek(SCHEME ":")] scheme:SCHEME ":" rest:rest<SEGMENT>  { Uri { scheme: Some(scheme), ..rest } }
        | rest<SEGMENT_WITHOUT_COLON>;

    rest<First>: Uri<'input> =
        (authority, path):( "//" authority:authority path:segments   { (Some(authority), path) }
                          | path:path<First>                         { (None, path) } )
        query:("?" query)?
        fragment:("#" query)?
        { Uri { scheme: None, authority, path, query, fragment } };

    authority: Authority<'input> = user:user host:host port:(":" port:PORT? { port.unwrap_or("") })? {
        Authority { user, host, port }
    };
    user: Option<&'input str> = #[peek(USER "@")] name:USER "@" { Some(name) } | "@" { Some("") } | () { None };
    host: &'input str = ("[" (IPV6 | IP_FUTURE) "]" | NAME)? { text!() };

    path<First>: &'input str = ("/" (SEGMENT segments)? | First segments)? { text!() };
    segments: &'input str = ("/" SEGMENT?)* { text!() };
    query: &'input str = QUERY? { text!() };
}
