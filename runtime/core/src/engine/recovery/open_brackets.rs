//! All the brackets that are open, which recovery has to skip past or give up.

use crate::engine::{Bits, Role, Token};

/// Of brackets nested deeper than this, the outer ones are only counted.
const REMEMBERED: usize = 32;

pub(super) struct OpenBrackets {
    pub(super) depth: usize,
    /// A ring.
    openers: [Token; REMEMBERED],
}

impl OpenBrackets {
    pub(super) const NEW: Self = Self { depth: 0, openers: [0; REMEMBERED] };

    /// Those that were opened since the depth was `floor`.
    #[inline]
    pub(super) fn since(&mut self, floor: usize, roles: &'static [Role]) -> Open<'_> {
        Open { roles, floor: floor.min(self.depth), depth: &mut self.depth, openers: &mut self.openers }
    }
}

pub(super) struct Open<'a> {
    roles: &'static [Role],
    depth: &'a mut usize,
    floor: usize,
    openers: &'a mut [Token; REMEMBERED],
}

impl Open<'_> {
    /// Opens or closes a bracket if `token` does. A closer also ends what was left open inside its bracket.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn pass(&mut self, token: Token) {
        match self.role(token) {
            Role::Plain => {}
            Role::Opens { .. } => {
                self.openers[*self.depth % REMEMBERED] = token;
                *self.depth += 1;
            }
            Role::Closes if self.closes_innermost(token) => *self.depth -= 1,
            Role::Closes => Open { depth: self.depth, openers: self.openers, ..*self }.close_outer(token),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn closes_innermost(&self, token: Token) -> bool {
        let opener = self.openers[self.depth.wrapping_sub(1) % REMEMBERED];
        !self.is_empty() && matches!(self.role(opener), Role::Opens { closer, .. } if closer == token)
    }

    /// It takes a copy, so that the usual case keeps `self` in registers.
    #[cold]
    fn close_outer(self, token: Token) {
        let inside = self.closers().position(|closer| closer == token);
        *self.depth -= inside.map_or(0, |inside| inside + 1);
    }

    pub(super) fn is_empty(&self) -> bool {
        *self.depth == self.floor
    }

    pub(super) fn clear(&mut self) {
        *self.depth = self.floor;
    }

    /// Whether `token` can stand in the innermost bracket, or closes any.
    pub(super) fn own(&self, token: Token) -> bool {
        self.brackets().next().is_some_and(|(_, holds)| holds.contains(token)) || self.are_closed_by(token)
    }

    pub(super) fn are_closed_by(&self, token: Token) -> bool {
        self.closers().any(|closer| closer == token)
    }

    #[inline]
    pub(super) fn closers(&self) -> impl Iterator<Item = Token> {
        self.brackets().map(|(closer, _)| closer)
    }

    /// From the inside out.
    #[inline]
    fn brackets(&self) -> impl Iterator<Item = (Token, Bits<'static>)> {
        (self.floor..*self.depth).rev().take(REMEMBERED).filter_map(|level| {
            match self.role(self.openers[level % REMEMBERED]) {
                Role::Opens { closer, holds } => Some((closer, Bits(holds))),
                Role::Plain | Role::Closes => None,
            }
        })
    }

    #[inline]
    pub(super) fn role(&self, token: Token) -> Role {
        self.roles.get(usize::from(token)).copied().unwrap_or(Role::Plain)
    }
}
