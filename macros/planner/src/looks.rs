//! How the next token is found at each place.
//!
//! A *look* is a `match` on the next byte, which finds only the tokens that its place wants. [`Find`] says what a
//! byte can lead to.

use descant_analyser::analysis::Contexts;
use descant_analyser::lexer::{Accept, ByteSet, DEAD, Lexer, StateId};
use descant_analyser::scannerless::Predictor;
use descant_frontend::resolve::{END, Grammar, Matcher, TokenId, TokenKind, TokenSet};
use descant_frontend::support::ids::{Id, IdVec, id};
use descant_frontend::support::map::{Map, Set};
use descant_frontend::syntax::Layout;

use crate::scanners::Scanners;
use crate::{Move, Scanner, ScannerId};

id!(LookId);

pub struct Looks {
    /// Each with the tokens that it first served, for its name. Outside tokens need none.
    pub all: Map<Look, TokenSet>,
    pub contests: Set<Contest>,
    pub scanners: IdVec<ScannerId, Scanner>,
    /// For each skip list.
    pub skips: Vec<SkipRules>,
    /// The bytes with which a skip can start.
    pub skip_bytes: ByteSet,
    /// The contextual tokens that can start with a space.
    pub space_tokens: TokenSet,
    pub end: LookId,
    /// A look for all tokens, if the runtime needs one often.
    pub any: Option<LookId>,
}

#[derive(Default, PartialEq, Eq, Hash)]
pub struct Look {
    pub arms: Vec<(ByteSet, Find)>,
    /// Whether it wants a token that no scanner finds: the end of input, or one of `#[indentation]`.
    pub wants_unscanned: bool,
    /// Set if it gives a branch, and no token.
    pub predicts: Option<Predicts>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Predicts {
    pub predictor: Predictor,
    /// The branch for a byte that has no arm.
    pub otherwise: Option<usize>,
    /// Whether an error can learn expected tokens from its automaton.
    pub knows_tokens: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Find {
    /// The byte picks the branch, which starts with this token among others. The scan is left to that branch.
    Presumed(TokenId),
    /// The byte is the whole token.
    Single(TokenId),
    /// Only one automaton can match.
    Scan(ScannerId),
    /// It depends on which tokens are legal. This is an index into [`Looks::contests`].
    Contest(usize),
    /// In a predictor, the byte picks this branch, or rules out all.
    Branch(Option<usize>),
}

/// The scanners that can match at one byte. Those of contextual tokens run only where their token is legal.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Contest {
    pub global: Option<ScannerId>,
    pub contextual: Vec<(TokenId, ScannerId)>,
}

/// How the skips of one list are passed.
pub struct SkipRules {
    /// For some first bytes, the scanner of the skips and those of the tokens that they have to beat.
    pub arms: Vec<(ByteSet, ScannerId, Contest)>,
    /// Whether a space is a whole skip, if a printable byte follows with which no skip starts.
    pub skips_a_space: bool,
}

impl Looks {
    /// The number of scanner states that `look` has as code.
    pub fn size(&self, look: LookId) -> usize {
        let states = |scanner: ScannerId| self.scanners[scanner].flow.as_ref().map_or(1, |flow| flow.nodes.len());
        let mut size = 0;
        for (_, find) in &self.all.keys()[look.index()].arms {
            match *find {
                Find::Presumed(_) | Find::Single(_) | Find::Branch(_) => {}
                Find::Scan(scanner) => size += states(scanner),
                Find::Contest(index) => {
                    size += self.contests[index].global.map_or(0, states);
                    self.contests[index].contextual.iter().for_each(|&(_, scanner)| size += states(scanner));
                }
            }
        }
        size
    }
}

pub struct LookPlanner<'g> {
    grammar: &'g Grammar<'g>,
    lexer: &'g Lexer,
    contested: &'g TokenSet,
    scanners: Scanners<'g>,
    looks: Map<Look, TokenSet>,
    contests: Set<Contest>,
}

impl<'g> LookPlanner<'g> {
    pub fn new(grammar: &'g Grammar<'g>, lexer: &'g Lexer, contested: &'g TokenSet) -> Self {
        let scanners = Scanners::new(grammar, lexer);
        Self { grammar, lexer, contested, scanners, looks: Map::default(), contests: Set::default() }
    }

    /// For a place at which just `tokens` are legal.
    pub fn for_tokens(&mut self, tokens: &TokenSet) -> LookId {
        self.look(tokens, tokens, tokens, &TokenSet::EMPTY)
    }

    /// A look that is right whenever the next token is `wanted`. Only `possible` tokens can be legal there, and the
    /// `legal` ones surely are.
    pub fn look(&mut self, wanted: &TokenSet, possible: &TokenSet, legal: &TokenSet, presumed: &TokenSet) -> LookId {
        let mut look = Look::default();
        let mut bytes = self.lexer.first_bytes_of(wanted.difference(presumed).iter());
        look.wants_unscanned =
            wanted.iter().any(|token| matches!(self.grammar.tokens[token].matcher, Matcher::End | Matcher::Layout(_)));
        // Such a look takes a line break for a `NEWLINE`, which it is only if no token matches there.
        if look.wants_unscanned && self.grammar.indentation.is_some() {
            bytes.add(&ByteSet::from_iter(*b"\r\n"));
        }
        for (bytes, contest) in self.contests_for(&bytes, possible) {
            look.arms.push((bytes, self.find(contest, legal)));
        }
        for token in presumed.iter() {
            let new = self.lexer.first_bytes[token].difference(&bytes);
            if bytes.add(&new) {
                look.arms.push((new, Find::Presumed(token)));
            }
        }
        self.add(look, wanted)
    }

    /// A look that runs the automaton of a `#[scannerless]` choice.
    pub fn for_predictor(&mut self, predictor: Predictor) -> LookId {
        let (automaton, mut look) = (&self.lexer.automaton, Look::default());
        let branch_of = |state: StateId| match automaton.states[state].accepts {
            Some(Accept::Branch { branch, is_final }) => (branch, is_final),
            _ => (None, false),
        };
        let mut knows_tokens = false;
        for scanner in self.scanners.of(predictor.start) {
            let mut open = ByteSet::EMPTY;
            for (&next, bytes) in &self.scanners.all[scanner].moves {
                match next {
                    Move::To(state) if branch_of(state).1 => {
                        look.arms.push((bytes.clone(), Find::Branch(branch_of(state).0)))
                    }
                    _ => _ = open.add(bytes),
                }
            }
            if !open.is_empty() {
                look.arms.push((open, Find::Scan(self.scanners.demand(scanner))));
                knows_tokens |= self.scanners.knows_tokens(scanner);
            }
        }
        look.predicts = Some(Predicts { predictor, otherwise: branch_of(predictor.start).0, knows_tokens });
        self.add(look, &TokenSet::EMPTY)
    }

    fn add(&mut self, look: Look, wanted: &TokenSet) -> LookId {
        let entry = self.looks.entry(look);
        let id = LookId::new(entry.index());
        entry.or_insert_with(|| wanted.clone());
        id
    }

    fn find(&mut self, contest: Contest, legal: &TokenSet) -> Find {
        let scanner = match (contest.global, &contest.contextual[..]) {
            (Some(scanner), []) => scanner,
            (None, &[(token, scanner)]) if legal.contains(token) => scanner,
            _ => {
                let contest = self.demand(contest);
                return Find::Contest(self.contests.insert_full(contest).0);
            }
        };
        // An earlier look may have found a contested token's rival here, and that one stays.
        match self.scanners.lone_byte(scanner).filter(|&token| !self.contested.contains(token)) {
            Some(token) => Find::Single(token),
            None => Find::Scan(self.scanners.demand(scanner)),
        }
    }

    fn demand(&mut self, contest: Contest) -> Contest {
        contest.global.map(|scanner| self.scanners.demand(scanner));
        for &(_, scanner) in &contest.contextual {
            self.scanners.demand(scanner);
        }
        contest
    }

    /// Splits `bytes` into those on which the same scanners of `tokens` run.
    fn contests_for(&mut self, bytes: &ByteSet, tokens: &TokenSet) -> Vec<(ByteSet, Contest)> {
        let (mut parts, mut global_bytes) = (vec![(bytes.clone(), Contest::default())], ByteSet::EMPTY);
        for token in tokens.iter() {
            match self.lexer.contextual.get(&token) {
                _ if !self.lexer.first_bytes[token].meets(bytes) => {}
                Some(&start) => self.split(&mut parts, start, &self.lexer.first_bytes[token], Some(token)),
                None => _ = global_bytes.add(&self.lexer.first_bytes[token]),
            }
        }
        self.split(&mut parts, self.lexer.global, &global_bytes, None);
        parts.retain(|(bytes, _)| !bytes.is_empty());
        parts
    }

    /// Adds the scanners of the automaton at `start` to `parts`, for those `bytes` on which they run.
    fn split(&mut self, parts: &mut Vec<(ByteSet, Contest)>, start: StateId, bytes: &ByteSet, token: Option<TokenId>) {
        for scanner in self.scanners.of(start) {
            if !self.scanners.all[scanner].bytes.meets(bytes) {
                continue;
            }
            let bytes = self.scanners.all[scanner].bytes.intersection(bytes);
            for index in 0..parts.len() {
                if !parts[index].0.meets(&bytes) {
                    continue;
                }
                let (shared, mut contest) = (parts[index].0.intersection(&bytes), parts[index].1.clone());
                match token {
                    Some(token) => contest.contextual.push((token, scanner)),
                    None => contest.global = Some(scanner),
                }
                parts[index].0 = parts[index].0.difference(&bytes);
                if parts[index].0.is_empty() { parts[index] = (shared, contest) } else { parts.push((shared, contest)) }
            }
        }
    }

    /// The bytes at which one of `tokens` can be found, a line break included.
    pub fn first_bytes(&self, tokens: &TokenSet) -> ByteSet {
        let mut bytes = self.lexer.first_bytes_of(tokens.iter());
        if tokens.iter().any(|token| matches!(self.grammar.tokens[token].matcher, Matcher::Layout(Layout::Newline))) {
            bytes.add(&ByteSet::from_iter(*b"\r\n"));
        }
        bytes
    }

    /// Whether `token` takes no scan: it is one byte after which its automaton cannot go on, or has no pattern.
    pub fn is_lone_byte(&self, token: TokenId) -> bool {
        let automaton = &self.lexer.automaton;
        match self.grammar.tokens[token].matcher {
            Matcher::Literal { bytes: text @ [_], .. } => {
                automaton.states[automaton.run(self.lexer.start(token), text)].edges.is_empty()
            }
            matcher => matches!(matcher, Matcher::End | Matcher::Layout(_)),
        }
    }

    pub fn finish(mut self, needs_any: bool) -> Looks {
        let (lexer, end) = (self.lexer, self.for_tokens(&TokenSet::of(END)));
        let (mut tokens, mut space_tokens) = (TokenSet::EMPTY, TokenSet::EMPTY);
        for token in self.grammar.tokens.ids().take(self.grammar.token_count()) {
            tokens.insert(token);
            if lexer.contextual.contains_key(&token) && lexer.first_bytes[token].contains(b' ') {
                space_tokens.insert(token);
            }
        }
        let any = needs_any.then(|| self.look(&tokens, &tokens, &TokenSet::EMPTY, &TokenSet::EMPTY));
        let (mut skips, mut skip_bytes) = (Vec::new(), ByteSet::EMPTY);
        for list in &lexer.skip_lists {
            skip_bytes.add(&lexer.first_bytes_of(list.skips.iter().copied()));
        }
        // Without a scanner, skips come first, and no token is their rival.
        if self.grammar.is_scannerless() {
            (tokens, space_tokens) = (TokenSet::EMPTY, TokenSet::EMPTY);
        }
        for list in &lexer.skip_lists {
            skips.push(self.skip_rules(list.start, &skip_bytes, &tokens));
        }
        let (all, contests, scanners) = (self.looks, self.contests, self.scanners.all);
        Looks { all, contests, scanners, skips, skip_bytes, space_tokens, end, any }
    }

    fn skip_rules(&mut self, start: StateId, skip_bytes: &ByteSet, tokens: &TokenSet) -> SkipRules {
        let (automaton, mut arms) = (&self.lexer.automaton, Vec::new());
        for scanner in self.scanners.of(start) {
            for (bytes, contest) in
                self.contests_for(&self.scanners.all[scanner].bytes.intersection(skip_bytes), tokens)
            {
                arms.push((bytes, self.scanners.demand(scanner), self.demand(contest)));
            }
        }
        let after_space = automaton.run(start, b" ");
        let is_whole = automaton.states[after_space].token().is_some_and(|skip| !self.grammar.tokens[skip].is_opener());
        let ends_before = |byte: u8| skip_bytes.contains(byte) || automaton.run(after_space, &[byte]) == DEAD;
        let has_no_rival = automaton.run(self.lexer.global, b" ") == DEAD;
        SkipRules { arms, skips_a_space: is_whole && has_no_rival && (b'!'..=0x7F).all(ends_before) }
    }
}

/// The tokens that can start like a skip or like another token that is legal beside them, where one is contextual.
pub fn contested(grammar: &Grammar<'_>, contexts: &Contexts, lexer: &Lexer) -> TokenSet {
    if grammar.is_scannerless() {
        return TokenSet::EMPTY;
    }
    let (skip_bytes, mut contested) = (lexer.first_bytes_of(grammar.tokens_of(TokenKind::Skip)), TokenSet::EMPTY);
    let mut starting_with = vec![TokenSet::EMPTY; if contexts.legal_together.is_empty() { 0 } else { 256 }];
    for (token, bytes) in lexer.first_bytes.iter().filter(|_| !contexts.legal_together.is_empty()) {
        bytes.iter().for_each(|byte| _ = starting_with[usize::from(byte)].insert(token));
    }
    for (&token, legal_together) in contexts.legal_together.iter() {
        let (bytes, mut alike) = (&lexer.first_bytes[token], TokenSet::EMPTY);
        bytes.iter().for_each(|byte| _ = alike.add(&starting_with[usize::from(byte)]));
        let rivals = legal_together.intersection(&alike).difference(&TokenSet::of(token));
        if !rivals.is_empty() || bytes.meets(&skip_bytes) {
            contested.add(&rivals);
            contested.insert(token);
        }
    }
    contested
}
