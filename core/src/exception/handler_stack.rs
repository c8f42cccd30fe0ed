//! The stack of resumable handlers.
//!
//! It is an immutable list, so noting it at a trap and restoring it at a resume copy one pointer. A
//! loop that pushes and never pops repeats itself, so the list holds each such stretch as a cycle
//! and a length, and the loop takes no memory.

use std::iter;
use std::rc::Rc;

/// The most pushes in one pass of a loop that are still noticed to repeat.
const LONGEST_CYCLE: usize = 16;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Handler {
    /// The index of the frame that pushed it.
    pub frame: usize,
    pub pc: u32,
    /// It is handling a trap, so the next trap passes over it.
    pub is_busy: bool,
}

#[derive(Clone, Default)]
pub(super) struct HandlerStack(Option<Rc<Stretch>>);

/// Handlers of one frame: `length` of them, going round and round the cycle.
#[derive(Clone)]
struct Stretch {
    cycle: Cycle,
    length: usize,
    below: HandlerStack,
}

#[derive(Clone)]
enum Cycle {
    One(Handler),
    Several(Rc<[Handler]>),
}

impl HandlerStack {
    pub fn push(&mut self, handler: Handler) {
        let mut may_repeat = false;
        if let Some(top) = &mut self.0 {
            let next = top.handler(top.length);
            if next == handler {
                Rc::make_mut(top).length += 1;
                return;
            }
            // Looking for a cycle is slow, and a lone busy handler is most often about to resume.
            let previous = top.handler(top.length - 1);
            may_repeat = previous.frame == handler.frame && (previous.is_busy || !handler.is_busy);
        }
        self.add(Cycle::One(handler), 1);
        if may_repeat {
            self.fold(handler.frame);
        }
    }

    pub fn pop(&mut self) {
        if let Some(top) = &self.0 {
            *self = top.first(top.length - 1);
        }
    }

    /// The topmost handler that is not busy.
    pub fn armed(&self) -> Option<Handler> {
        self.find_armed()
            .map(|(stretch, place)| stretch.handler(place))
    }

    /// The stack while that handler runs: it is busy, and those above it are set aside.
    pub fn entered(&self) -> Option<(Handler, Self)> {
        let (stretch, place) = self.find_armed()?;
        let busy = Handler {
            is_busy: true,
            ..stretch.handler(place)
        };
        let mut stack = stretch.first(place);
        stack.push(busy);
        Some((busy, stack))
    }

    fn find_armed(&self) -> Option<(&Stretch, usize)> {
        self.stretches().find_map(|stretch| {
            let mut places = (0..stretch.length).rev().take(stretch.cycle().len());
            let place = places.find(|place| !stretch.handler(*place).is_busy)?;
            Some((stretch, place))
        })
    }

    fn stretches(&self) -> impl Iterator<Item = &Stretch> {
        iter::successors(self.0.as_deref(), |stretch| stretch.below.0.as_deref())
    }

    /// From the top down.
    fn handlers(&self) -> impl Iterator<Item = Handler> {
        self.stretches().flat_map(|stretch| {
            let places = (0..stretch.length).rev();
            places.map(|place| stretch.handler(place))
        })
    }

    fn add(&mut self, cycle: Cycle, length: usize) {
        let below = Self(self.0.take());
        self.0 = Some(Rc::new(Stretch {
            cycle,
            length,
            below,
        }));
    }

    /// If the newest handlers are the same few twice over, makes them one stretch.
    fn fold(&mut self, frame: usize) {
        let own = self.handlers().take_while(|handler| handler.frame == frame);
        let newest: Vec<Handler> = own.take(2 * LONGEST_CYCLE).collect();
        let repeats = |period: &usize| newest[..*period] == newest[*period..2 * period];
        let Some(period) = (2..=newest.len() / 2).rev().find(repeats) else {
            return;
        };
        for _ in 0..2 * period {
            self.pop();
        }
        let cycle = newest[..period].iter().rev().copied().collect();
        self.add(Cycle::Several(cycle), 2 * period);
    }
}

impl Stretch {
    fn cycle(&self) -> &[Handler] {
        match &self.cycle {
            Cycle::One(handler) => std::slice::from_ref(handler),
            Cycle::Several(handlers) => handlers,
        }
    }

    /// Places count from the bottom of the stretch.
    fn handler(&self, place: usize) -> Handler {
        match &self.cycle {
            Cycle::One(handler) => *handler,
            Cycle::Several(handlers) => handlers[place % handlers.len()],
        }
    }

    /// The stack that ends after this many of the stretch's handlers.
    fn first(&self, length: usize) -> HandlerStack {
        let mut stack = self.below.clone();
        if length > 0 {
            stack.add(self.cycle.clone(), length);
        }
        stack
    }
}

impl Drop for Stretch {
    /// The list may be millions long, so it is not dropped by recursion.
    fn drop(&mut self) {
        let mut next = self.below.0.take();
        while let Some(mut stretch) = next.and_then(Rc::into_inner) {
            next = stretch.below.0.take();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Handler, HandlerStack};

    fn at(pc: u32) -> Handler {
        Handler {
            pc,
            ..Handler::default()
        }
    }

    #[test]
    fn a_loop_that_pushes_takes_no_memory() {
        let passes: [&[u32]; 5] = [
            &[1],
            &[1, 2],
            &[1, 1, 2],
            &[1, 2, 1, 2, 3],
            &[1, 1, 1, 1, 2, 3, 3],
        ];
        for pass in passes {
            let mut stack = HandlerStack::default();
            pass.repeat(1000)
                .into_iter()
                .for_each(|pc| stack.push(at(pc)));
            assert!(stack.stretches().count() <= pass.len(), "{pass:?}");
            assert_eq!(stack.handlers().count(), pass.len() * 1000);
        }
    }

    #[test]
    fn behaves_as_a_plain_stack() {
        let (mut stack, mut plain) = (HandlerStack::default(), Vec::new());
        let mut chance = 1_u32;
        for _ in 0..2000 {
            chance = chance.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let armed = plain.iter().rposition(|it: &Handler| !it.is_busy);
            assert_eq!(stack.armed(), armed.map(|place| plain[place]));
            match (chance >> 29, armed) {
                (0 | 1, _) => {
                    stack.pop();
                    plain.pop();
                }
                (2, Some(place)) => {
                    stack = stack.entered().expect("a handler is armed").1;
                    plain.truncate(place + 1);
                    plain[place].is_busy = true;
                }
                (choice, _) => {
                    stack.push(at(choice % 2));
                    plain.push(at(choice % 2));
                }
            }
            assert!(stack.handlers().eq(plain.iter().rev().copied()));
        }
    }
}
