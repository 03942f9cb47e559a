//! Maximal munch: which token or skip the lexer takes at one place.

use descant_frontend::resolve::{END, TokenId, TokenSet};

use super::{Context, ContextId, Lexeme, Place, Reader};

pub struct Lexed {
    /// A skip or legal token, or else the same as `global`.
    pub winner: Lexeme,
    /// The longest match among the global tokens, legal or not.
    pub global: Lexeme,
}

impl Reader<'_> {
    /// What the lexer finds at `place`, without the tokens that false guards have `withdrawn` there.
    pub fn lex(&mut self, place: Place, text: &[u32], withdrawn: &TokenSet) -> Option<Lexed> {
        let (context, start) = (self.machine.context(place.context), place.offset);
        let nothing = place.lexeme(END, start);
        let Some(&code) = text.get(start) else { return Some(Lexed { winner: nothing, global: nothing }) };
        let (mut global, mut best, mut skips) = (nothing, nothing, Vec::new());
        for token in self.matchers.starting_with(code).to_vec() {
            self.machine.spend(4)?;
            if !self.is_global(token) && (!context.legal.contains(token) || withdrawn.contains(token)) {
                continue;
            }
            let Some(end) = self.matchers.ends(token, text, start).pop() else { continue };
            let found = place.lexeme(token, end);
            if self.grammar.tokens[token].is_opener() {
                return self.extended(found, text).map(|winner| Lexed { winner, global: nothing });
            } else if self.is_skip(token) {
                skips.push(found);
            } else if self.is_global(token) {
                global = self.better(global, found);
            } else if !self.is_inside_word(found, text) {
                best = self.better(best, found);
            }
        }
        if context.legal.contains(global.token) {
            best = self.better(best, global);
        }
        let newline = self.grammar.indentation.map(|it| it.newline).filter(|_| matches!(code, 0x0A | 0x0D));
        // A line break beats no skip, but a list that does not skip it can take it.
        if let Some(newline) = newline.filter(|&newline| best == nothing && context.legal.contains(newline)) {
            best.token = newline;
        }
        let mut winner = self.skip_or(best, global, &skips, &context)?;
        if let Some(newline) = newline.filter(|_| !self.is_skip(winner.token)) {
            if code != 0x0A || winner.end != start {
                return None;
            }
            winner = place.lexeme(newline, start + 1);
        }
        Some(Lexed { winner, global })
    }

    /// The whole of an `#[extend]` token. Rust code finds its end, so only one whose rest is the filler is known.
    pub(super) fn extended(&self, opener: Lexeme, text: &[u32]) -> Option<Lexeme> {
        (text.get(opener.end) == Some(&self.matchers.filler)).then_some(Lexeme { end: opener.end + 1, ..opener })
    }

    /// Whether the word boundary of a contextual literal cancels this match of it.
    pub fn is_inside_word(&mut self, lexeme: Lexeme, text: &[u32]) -> bool {
        text.get(lexeme.end).is_some_and(|&next| self.matchers.is_word(next))
            && self.has_word_boundary(lexeme.token, lexeme.place.context)
    }

    /// Whether `token`, which is legal in `context`, fails there in front of a word character.
    pub fn has_word_boundary(&mut self, token: TokenId, context: ContextId) -> bool {
        self.lexer.has_boundary(token)
            && self
                .machine
                .context(context)
                .moves
                .iter()
                .all(|step| step.token != token || self.nodes_with_boundary.contains(step.node))
    }

    /// Each list of skips passes its own longest. A list that passes none leaves the place to the `best` legal token.
    fn skip_or(&self, best: Lexeme, global: Lexeme, skips: &[Lexeme], context: &Context) -> Option<Lexeme> {
        let to_beat = if self.has_several_lists() { best.end } else { best.end.max(global.end) };
        let mut winner: Option<Lexeme> = None;
        for list in if skips.is_empty() { Vec::new() } else { self.machine.lists_in(context) } {
            let longer = skips.iter().rev().filter(|skip| skip.end > to_beat && list.contains(skip.token));
            match longer.max_by_key(|skip| skip.end) {
                None if best.token != END => return Some(best),
                None => {}
                // The lists part ways, which one context cannot follow.
                Some(longest) if winner.is_some_and(|other| other != *longest) => return None,
                Some(&longest) => winner = Some(longest),
            }
        }
        Some(winner.unwrap_or(if best.token == END { global } else { best }))
    }

    /// Whether rules have different skips, in which case only a legal token can beat a skip.
    pub fn has_several_lists(&self) -> bool {
        self.lexer.skip_lists.len() > 1
    }

    /// The one of two matches at one place that the lexer would take.
    pub fn better(&self, first: Lexeme, second: Lexeme) -> Lexeme {
        let wins = second.end > first.end || second.end == first.end && self.wins_draw(second.token, first.token);
        if wins { second } else { first }
    }

    /// Whether `rival` wins over `token` where both match the same text.
    pub fn wins_draw(&self, rival: TokenId, token: TokenId) -> bool {
        !self.is_skip(rival) && (self.is_skip(token) || self.lexer.ranks[rival] > self.lexer.ranks[token])
    }
}
