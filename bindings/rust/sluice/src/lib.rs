//! Sluice partitions, maps and clusters graphs and hypergraphs.
//!
//! ```
//! use sluice::{Csr, Input, Options};
//!
//! let path = Csr::new(&[0, 1, 3, 5, 6], &[1, 0, 2, 1, 3, 2]);
//! let solution = Input::from_csr(path)?.partition(&Options::new().with("blocks", 2)?)?;
//! assert_eq!(solution.int("cut")?, 1);
//! assert_eq!(solution.blocks()?.len(), 4);
//! # Ok::<(), sluice::Error>(())
//! ```
//!
//! Push nodes into a [`Stream`] to get their blocks at once, or let the library read an [`Input`].
//! Nodes and blocks count from 0. A panic in a callback is caught, ends the run, and is resumed
//! from the call that started it.
#![warn(missing_docs)]

mod callback;
mod csr;
mod error;
mod estimate;
mod ffi;
mod input;
mod live;
mod local;
mod options;
mod runs;
mod solution;
mod stream;

pub use callback::CallbackResult;
pub use csr::{Csr, Index};
pub use error::{Error, ErrorKind, Result};
pub use estimate::{estimate, Counts, Run};
pub use input::{Input, Layout};
pub use local::Local;
pub use options::{OptionInfo, OptionValue, Options, Progress};
pub use solution::{Permutation, Solution, Value};
pub use stream::{Node, Sink, Stream};

use sluice_sys as sys;

/// In a list of blocks, stands for a node that has none yet, or for an id that has no node.
pub const PENDING: i32 = sys::SLUICE_PENDING;

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

/// The version of the library in use, such as "0.1.0".
pub fn version() -> &'static str {
    // SAFETY: the string is static.
    unsafe { ffi::static_text(sys::sluice_version()) }
}

/// The same as major * 10000 + minor * 100 + patch.
pub fn version_number() -> i32 {
    // SAFETY: the call has no conditions.
    unsafe { sys::sluice_version_number() }
}

/// For C libraries built on this crate: makes `message` what `sluice_last_error` gives on this
/// thread, and returns `status`.
pub fn set_last_error(status: i32, message: &std::ffi::CStr) -> i32 {
    // SAFETY: the message is copied.
    unsafe { sys::sluice_set_last_error(status, message.as_ptr()) }
}
