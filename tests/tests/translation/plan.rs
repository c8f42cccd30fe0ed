//! Random programs of nested handlers, loops and jumps, in no dialect.

use fastrand::Rng;

const FUNCTIONS: usize = 3;
const DEEPEST: usize = 3;

/// Each function has one number, `n`, which starts as its argument and is its result.
pub enum Step {
    /// Prints a mark and `n`.
    Show(u32),
    Add(u32),
    Throw(u32),
    /// Reads item `n` of a list of three.
    Index,
    /// `n` becomes the result of an earlier function.
    Call(usize),
    /// Runs if `n` is above this.
    Above(u32, Vec<Step>),
    /// Two passes.
    Repeat(Vec<Step>),
    Break,
    Continue,
    Return,
    Try {
        body: Vec<Step>,
        handler: Vec<Step>,
        cleanup: Option<Vec<Step>>,
    },
    Rethrow,
}

#[derive(Clone, Copy)]
struct Place {
    function: usize,
    depth: usize,
    in_loop: bool,
    in_handler: bool,
}

/// The bodies of the functions. A script calls the last with several arguments.
pub fn functions(seed: u64) -> Vec<Vec<Step>> {
    let mut rng = Rng::with_seed(seed);
    let place = |function| Place {
        function,
        depth: 0,
        in_loop: false,
        in_handler: false,
    };
    (0..FUNCTIONS)
        .map(|function| block(&mut rng, place(function)))
        .collect()
}

fn block(rng: &mut Rng, place: Place) -> Vec<Step> {
    let inner = Place {
        depth: place.depth + 1,
        ..place
    };
    let mut steps: Vec<Step> = (0..rng.usize(1..4)).map(|_| step(rng, inner)).collect();
    if rng.u8(..3) > 0 {
        let leaving = vec![jump(rng, place)];
        steps.insert(
            rng.usize(..=steps.len()),
            Step::Above(rng.u32(..8), leaving),
        );
    }
    steps
}

fn step(rng: &mut Rng, place: Place) -> Step {
    match rng.u8(..if place.depth < DEEPEST { 10 } else { 5 }) {
        0 | 1 => Step::Show(rng.u32(..100)),
        2 => Step::Add(rng.u32(1..3)),
        3 if place.function > 0 => Step::Call(rng.usize(..place.function)),
        3 | 4 => Step::Index,
        5 => Step::Repeat(block(
            rng,
            Place {
                in_loop: true,
                ..place
            },
        )),
        _ => Step::Try {
            body: block(rng, place),
            handler: block(
                rng,
                Place {
                    in_handler: true,
                    ..place
                },
            ),
            cleanup: rng.bool().then(|| block(rng, place)),
        },
    }
}

fn jump(rng: &mut Rng, place: Place) -> Step {
    match rng.u8(..6) {
        0 if place.in_loop => Step::Break,
        1 if place.in_loop => Step::Continue,
        2 => Step::Return,
        3 | 4 if place.in_handler => Step::Rethrow,
        _ => Step::Throw(rng.u32(1..10)),
    }
}
