//! A function for each look, and for each contest between scanners.

use descant_analyser::lexer::ByteSet;
use descant_frontend::resolve::{NodeId, TokenSet};
use descant_frontend::support::ids::Id;
use descant_planner::{Contest, Find, Look, LookId, Predicts};
use proc_macro2::TokenStream;

use crate::names::{self, Function};
use crate::printer::Printer;

/// The most first bytes of a look that is inlined wherever it is used.
const MAX_INLINED_BYTES: usize = 32;
/// The most arms of a look that the compiler tests one by one.
const MAX_TESTED_ARMS: usize = 3;

impl Printer<'_> {
    /// An expression for the next token.
    pub fn look(&self, look: LookId) -> TokenStream {
        self.look_or_known(look, &code!(peeked_token))
    }

    /// The same for the parser's own place, unless `node` is a part of a peek.
    pub fn look_at(&self, node: NodeId, look: LookId) -> TokenStream {
        if self.is_in_peek(node) { self.look(look) } else { self.look_or_known(look, &code!(known_token)) }
    }

    /// Where hooks make repairs, the lexer has a `method` that stands for all looks.
    fn look_or_known(&self, look: LookId, method: &TokenStream) -> TokenStream {
        if self.signature.header.reads_tokens() {
            return code!(p.look());
        }
        let name = self.look_name(look);
        let look = code!(#name(&mut p.lexer));
        if self.plan.repairs.is_some() { code!((if __HOOKS { p.lexer.#method() } else { #look })) } else { look }
    }

    /// A function that tells the end of input from a token.
    pub fn look_at_end(&self) -> TokenStream {
        if self.signature.header.reads_tokens() {
            return code!(__rt::Lexer::look);
        }
        let name = self.look_name(self.plan.looks.end);
        code!(#name)
    }

    pub fn look_name(&self, look: LookId) -> Function {
        if self.plan.looks.all.keys()[look.index()].predicts.is_some() {
            return Function::new("predict", look.index());
        }
        let wanted = &self.plan.looks.all[look.index()];
        Function::new(&format!("look_for_{}", self.tokens.summary(wanted)), look.index())
    }

    fn contest_name(&self, index: usize) -> Function {
        let tokens = TokenSet::from_iter(self.plan.looks.contests[index].contextual.iter().map(|&(token, _)| token));
        Function::new(&format!("contest_{}", self.tokens.summary(&tokens)), index)
    }

    pub(super) fn look_functions(&self) -> TokenStream {
        let mut functions = TokenStream::new();
        for (index, look) in self.plan.looks.all.keys().enumerate() {
            functions.extend(self.look_function(LookId::new(index), look));
        }
        for (index, contest) in self.plan.looks.contests.iter().enumerate() {
            functions.extend(self.contest_function(&self.contest_name(index), contest));
        }
        functions
    }

    fn look_function(&self, id: LookId, look: &Look) -> TokenStream {
        let otherwise = match look.predicts {
            Some(predicts) => names::verdict(predicts.otherwise, true),
            None if look.wants_unscanned => code!(t.unscanned_token()),
            None => code!(__rt::NONE),
        };
        let (mut arms, mut all, mut scanned) = (TokenStream::new(), ByteSet::EMPTY, 0);
        for (bytes, find) in &look.arms {
            all.add(bytes);
            scanned += if matches!(find, Find::Presumed(_) | Find::Branch(_)) { 0 } else { bytes.len() };
            let (mut pattern, token) = (names::byte_pattern(bytes), self.find(*find, look.predicts));
            // With more arms, the whole `match` becomes a table.
            if let Some(class) = names::byte_class(bytes).filter(|_| look.arms.len() <= MAX_TESTED_ARMS) {
                pattern = code!(byte if #class[byte as __rt::usize] != 0);
            } else if let Some(test) = names::mixed_byte_test(bytes).filter(|_| look.arms.len() == 1) {
                pattern = code!(byte if #test);
            }
            // A line break that no token takes is a `NEWLINE`.
            let may_be_newline = self.grammar.indentation.is_some() && (bytes.contains(b'\n') || bytes.contains(b'\r'));
            arms.extend(if look.wants_unscanned && may_be_newline {
                code!(#pattern => match #token { __rt::NONE => #otherwise, token => token },)
            } else {
                code!(#pattern => #token,)
            });
        }
        let inline = if scanned <= MAX_INLINED_BYTES || self.plan.frames.is_flat {
            names::inline_in_release()
        } else {
            code!(#[inline])
        };
        let (byte, is_missing) = match look.predicts {
            Some(predicts) if predicts.predictor.reads_gap => {
                (code!(t.byte(t.gap_start()).unwrap_or(0)), code!(t.byte(t.gap_start()).is_none()))
            }
            _ => (code!(t.next_byte()), code!(t.has_no_byte())),
        };
        let no_byte = all.contains(0).then(|| code!(0 if #is_missing => #otherwise,));
        let function = self.look_name(id);
        let name = function.name();
        code! {
            #inline
            fn #name(t: &mut __Lexer<'_>) -> __rt::Token {
                match #byte { #no_byte #arms _ => #otherwise }
            }
        }
    }

    /// Under `#[repair]`: the look for all tokens as a table of functions, one for each arm. Most of them then know their
    /// token, and each place that calls one has its own prediction in the processor.
    pub(super) fn glance(&self) -> Option<TokenStream> {
        let look = self.plan.repairs.as_ref().and(self.plan.looks.any)?;
        let (inline, (look, _)) = (names::inline_in_release(), self.plan.looks.all.get_index(look.index())?);
        let arms = look.arms.iter().map(|(bytes, find)| {
            let (pattern, token) = (names::byte_pattern(bytes), self.find(*find, None));
            code!(#pattern => |t| t.glance_by(#inline |t| #token),)
        });
        // The byte 0 may stand for none, so its glance does not look.
        Some(code! {
            #inline
            fn glance(t: &mut __Lexer<'_>) -> __rt::bool {
                type __Glances = [fn(&mut __Lexer<'_>) -> __rt::bool; 256];
                static __GLANCES: __Glances = {
                    let (mut glances, mut byte): (__Glances, _) = ([|_| false; 256], 1);
                    while byte < 256 {
                        glances[byte] = match byte as __rt::u8 { #(#arms)* _ => glances[0] };
                        byte += 1;
                    }
                    glances
                };
                __GLANCES[t.next_byte() as __rt::usize](t)
            }
        })
    }

    fn find(&self, find: Find, predicts: Option<Predicts>) -> TokenStream {
        if let (Find::Scan(scanner), Some(Predicts { predictor, otherwise, knows_tokens })) = (find, predicts) {
            let start = if predictor.reads_gap { code!(t.gap_start()) } else { code!(__rt::Lexer::start(t)) };
            let state = names::number(if knows_tokens { predictor.start.index() } else { 0 });
            let (scanner, otherwise) = (self.scanner_name(scanner), names::verdict(otherwise, true));
            return code!({ let start = #start; let found = #scanner(t, start); t.predicted(#state, start, found, #otherwise) });
        }
        match find {
            Find::Branch(branch) => names::verdict(branch, true),
            Find::Presumed(token) => self.tokens.of(token),
            Find::Single(token) => {
                let token = self.tokens.of(token);
                code!(t.single(#token))
            }
            Find::Scan(scanner) if self.plan.looks.scanners[scanner].has_opener => {
                let scanner = self.scanner_name(scanner);
                code!(t.scan(|t, start| { let opener = #scanner(t, start); t.extended(start, opener) }))
            }
            Find::Scan(scanner) => {
                let scanner = self.scanner_name(scanner);
                code!(t.scan(#scanner))
            }
            Find::Contest(index) => {
                let contest = self.contest_name(index);
                code!(t.scan(#contest))
            }
        }
    }

    fn contest_function(&self, function: &Function, contest: &Contest) -> TokenStream {
        let (name, mut body) = (function.name(), TokenStream::new());
        if let Some(scanner) = contest.global {
            let scanner = self.scanner_name(scanner);
            body.extend(code!(let found = #scanner(t, start); best = t.better(start, best, found);));
        }
        for &(token, scanner) in &contest.contextual {
            let (token, scanner) = (self.tokens.of(token), self.scanner_name(scanner));
            body.extend(code! {
                if t.is_legal(#token) { let found = #scanner(t, start); best = t.better(start, best, found); }
            });
        }
        let inline = if self.plan.frames.is_flat { names::inline_in_release() } else { code!(#[inline]) };
        code! {
            #inline
            fn #name(t: &mut __Lexer<'_>, start: __rt::usize) -> __rt::Match {
                let mut best = __rt::Match::NONE;
                #body
                t.extended(start, best)
            }
        }
    }
}
