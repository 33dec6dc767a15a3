//! Keeps closures alive for C, and their panics and errors out of it.
// Clippy 1.63 objects to what `thread_local!` expands to.
#![allow(clippy::declare_interior_mutable_const)]

use crate::error::Cause;
use std::any::Any;
use std::cell::Cell;
use std::os::raw::c_void;
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::sync::{Arc, Mutex, PoisonError};

/// What a callback that supplies the graph returns. A [`crate::Error`] is passed on as it is, and
/// any other becomes the source of an error of kind [`crate::ErrorKind::Callback`].
pub type CallbackResult = Result<(), Box<dyn std::error::Error + Send + Sync>>;

/// A share in a closure, held by every handle whose C side points at it.
pub(crate) type Kept<'a> = Option<Arc<dyn Send + Sync + 'a>>;

enum Failure {
    Panic(Box<dyn Any + Send>),
    Error(Cause),
}

// Callbacks run on the calling thread, so a failure waits here until the C call returns. The flag
// has no destructor, which makes it cheap to read on every push.
thread_local! {
    static FAILED: Cell<bool> = const { Cell::new(false) };
    static FAILURE: Cell<Option<Failure>> = const { Cell::new(None) };
}

/// Returns the owner of `state`, and the `user` pointer for [`call`]. The lock is for options that
/// several threads run with.
pub(crate) fn keep<'a, T: Send + 'a>(state: T) -> (Kept<'a>, *mut c_void) {
    let owner = Arc::new(Mutex::new(state));
    let user = Arc::as_ptr(&owner) as *mut c_void;
    (Some(owner), user)
}

/// Runs a callback's body, which says whether to go on, and returns the answer for C.
///
/// # Safety
/// `user` comes from `keep::<T>`, whose owner is alive.
pub(crate) unsafe fn call<T>(
    user: *mut c_void,
    body: impl FnOnce(&mut T) -> Result<bool, Cause>,
) -> i32 {
    if FAILED.with(Cell::get) {
        return 1;
    }
    let state = &*(user as *const Mutex<T>);
    let run = || body(&mut state.lock().unwrap_or_else(PoisonError::into_inner));
    let failure = match catch_unwind(AssertUnwindSafe(run)) {
        Ok(Ok(go_on)) => return i32::from(!go_on),
        Ok(Err(error)) => Failure::Error(error),
        Err(payload) => Failure::Panic(payload),
    };
    // While a thread's locals are being destroyed there is no slot, and the status has to do.
    let stored = FAILURE.try_with(|slot| slot.set(Some(failure))).is_ok();
    FAILED.with(|failed| failed.set(stored));
    1
}

/// The error of a callback of the C call that just returned. Its panic is resumed instead.
#[inline]
pub(crate) fn take_failure() -> Option<Cause> {
    if !FAILED.with(|failed| failed.replace(false)) {
        return None;
    }
    match FAILURE.with(Cell::take)? {
        Failure::Panic(payload) => resume_unwind(payload),
        Failure::Error(error) => Some(error),
    }
}
