//! Recursion whose depth the input decides.
//!
//! Callers of the library may run on small threads. A browser's worker has about half a megabyte of stack,
//! which cannot grow: enough for nested brackets and XML, but not for a hierarchy of blocks.

use std::any::Any;
use std::cell::{Cell, RefCell};

pub(crate) use reblessive::Stk as HeapStack;

const RED_ZONE: usize = 256 * 1024;
const SEGMENT: usize = 4 * 1024 * 1024;

/// Runs a recursion of any depth. It is an `async fn` that calls itself through [`HeapStack::run`].
pub(crate) fn on_heap<R>(recursion: impl AsyncFnOnce(&mut HeapStack) -> R) -> R {
    reblessive::Stack::new().enter(|stack| recursion(stack)).finish()
}

/// Runs one level of a recursion that [`NESTING`](crate::limits::NESTING) bounds.
pub(crate) fn deeper<R>(level: impl FnOnce() -> R) -> R {
    with_room(RED_ZONE, SEGMENT, level)
}

/// Runs `work` with at least `needed` bytes of stack, on a fresh `segment` if need be.
#[cfg(not(javascript))]
pub(crate) fn with_room<R>(needed: usize, segment: usize, work: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(needed, segment, work)
}

/// WebAssembly has two stacks. The one in memory is linked large enough, and the engine's cannot grow.
#[cfg(javascript)]
pub(crate) fn with_room<R>(_: usize, _: usize, work: impl FnOnce() -> R) -> R {
    work()
}

thread_local! {
    static IS_DROPPING: Cell<bool> = const { Cell::new(false) };
    static POSTPONED: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// For the `Drop` of a tree's node: drops its `children` after the drop around it, and not inside that.
pub(crate) fn drop_in_turn(children: impl Any) {
    let mut children = Some(children);
    let postpone =
        |postponed: &RefCell<Vec<Box<dyn Any>>>| postponed.borrow_mut().push(Box::new(children.take()));
    if POSTPONED.try_with(postpone).is_err() {
        // The thread is ending, and its list has gone.
        return deeper(|| drop(children));
    }
    if !IS_DROPPING.replace(true) {
        while let Some(next) = POSTPONED.with_borrow_mut(Vec::pop) {
            drop(next);
        }
        IS_DROPPING.set(false);
    }
}
