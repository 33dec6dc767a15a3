//! The C API of Sluice, as `sluice.h` declares and documents it. The crate `sluice` is the safe way
//! to use it. The library is found by pkg-config; set `SLUICE_STATIC=1` to link it statically.
#![allow(non_camel_case_types)]

mod functions;

pub use functions::*;

use std::marker::{PhantomData, PhantomPinned};
use std::os::raw::{c_char, c_void};

pub type sluice_status = i32;

pub const SLUICE_VERSION_MAJOR: i32 = 0;
pub const SLUICE_VERSION_MINOR: i32 = 1;
pub const SLUICE_VERSION_PATCH: i32 = 0;
pub const SLUICE_OK: i32 = 0;
pub const SLUICE_UNBALANCED: i32 = 1;
pub const SLUICE_ERROR_ARGUMENT: i32 = -1;
pub const SLUICE_ERROR_OPTION: i32 = -2;
pub const SLUICE_ERROR_INPUT: i32 = -3;
pub const SLUICE_ERROR_STATE: i32 = -4;
pub const SLUICE_ERROR_IO: i32 = -5;
pub const SLUICE_ERROR_MEMORY: i32 = -6;
pub const SLUICE_ERROR_CANCELLED: i32 = -7;
pub const SLUICE_ERROR_CALLBACK: i32 = -8;
pub const SLUICE_ERROR_INTERNAL: i32 = -9;
pub const SLUICE_UNKNOWN: i64 = -1;
pub const SLUICE_PENDING: i32 = -1;
pub const SLUICE_BY_NODE: i32 = 0;
pub const SLUICE_BY_NET: i32 = 1;
pub const SLUICE_KIND_INT: i32 = 0;
pub const SLUICE_KIND_REAL: i32 = 1;
pub const SLUICE_KIND_TEXT: i32 = 2;
pub const SLUICE_KIND_ARRAY: i32 = 3;

macro_rules! opaque {
    ($($name:ident),*) => {$(
        #[repr(C)]
        #[derive(Debug)]
        pub struct $name([u8; 0], PhantomData<(*mut u8, PhantomPinned)>);
    )*};
}
opaque!(sluice_options, sluice_stream, sluice_input, sluice_result, sluice_local);

pub type sluice_progress_fn = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        phase: *const c_char,
        done: i64,
        total: i64,
        best: f64,
    ) -> i32,
>;
pub type sluice_assignment_fn = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        count: i64,
        nodes: *const i64,
        blocks: *const i32,
    ) -> i32,
>;
pub type sluice_feed_fn =
    Option<unsafe extern "C" fn(user: *mut c_void, position: i64, into: *mut sluice_stream) -> i32>;
pub type sluice_neighbors_fn = Option<
    unsafe extern "C" fn(
        user: *mut c_void,
        node: i64,
        degree: *mut i64,
        neighbors: *mut *const i64,
    ) -> i32,
>;
