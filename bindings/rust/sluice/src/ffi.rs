//! Conversions between Rust's values and C's.

use crate::error::check;
use crate::{sys, Error, ErrorKind, Result};
use std::borrow::Cow;
use std::ffi::{CStr, CString};
use std::os::raw::c_char;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

/// Owns a C handle.
#[derive(Debug)]
pub(crate) struct Handle<T> {
    pub raw: *mut T,
    destroy: unsafe extern "C" fn(*mut T),
}

// SAFETY: a handle may move between threads, and calls that take it as const may run together. The
// wrappers make every other call through `&mut self`.
unsafe impl<T> Send for Handle<T> {}
unsafe impl<T> Sync for Handle<T> {}

impl<T> Handle<T> {
    /// # Safety
    /// `raw` is null, or an unowned handle that `destroy` frees.
    pub unsafe fn new(raw: *mut T, destroy: unsafe extern "C" fn(*mut T)) -> Self {
        Handle { raw, destroy }
    }

    /// Owns what `make` puts out before a panic is resumed, so that nothing leaks.
    ///
    /// # Safety
    /// As for `new`.
    pub unsafe fn create(
        destroy: unsafe extern "C" fn(*mut T),
        make: impl FnOnce(*mut *mut T) -> sys::sluice_status,
    ) -> Result<Self> {
        let mut handle = Handle::new(std::ptr::null_mut(), destroy);
        check(make(&mut handle.raw))?;
        Ok(handle)
    }
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        // SAFETY: see `new`.
        unsafe { (self.destroy)(self.raw) }
    }
}

pub(crate) fn c_string(text: impl AsRef<[u8]>) -> Result<CString> {
    CString::new(text.as_ref()).map_err(|_| {
        let text = String::from_utf8_lossy(text.as_ref());
        Error::new(ErrorKind::Argument, format!("{text:?} holds a zero byte"))
    })
}

pub(crate) fn c_path(path: impl AsRef<Path>) -> Result<CString> {
    c_string(path.as_ref().as_os_str().as_bytes())
}

/// A count too large for C stays too large, for the library to refuse.
pub(crate) fn c_count(count: impl Into<Option<usize>>) -> i64 {
    count.into().map_or(sys::SLUICE_UNKNOWN, |count| count.try_into().unwrap_or(i64::MAX))
}

/// # Safety
/// `raw` is a C string that lasts for `'a`.
pub(crate) unsafe fn text<'a>(raw: *const c_char) -> Cow<'a, str> {
    CStr::from_ptr(raw).to_string_lossy()
}

/// For the library's own names, which are ASCII.
///
/// # Safety
/// As for `text`.
pub(crate) unsafe fn static_text<'a>(raw: *const c_char) -> &'a str {
    CStr::from_ptr(raw).to_str().unwrap_or_default()
}

/// # Safety
/// `count` is 0, or `raw` points at that many values that last for `'a`.
pub(crate) unsafe fn slice<'a, T>(raw: *const T, count: i64) -> &'a [T] {
    if count == 0 {
        &[]
    } else {
        std::slice::from_raw_parts(raw, count as usize)
    }
}

#[inline]
pub(crate) fn require_length(name: &str, length: usize, needed: usize) -> Result<()> {
    if length == needed {
        return Ok(());
    }
    Err(Error::new(ErrorKind::Argument, format!("{name} has {length} values, but needs {needed}")))
}

/// Null if the slice is left out; otherwise it must have the length needed.
#[inline]
pub(crate) fn optional<T>(name: &str, values: Option<&[T]>, needed: usize) -> Result<*const T> {
    match values {
        Some(values) => require_length(name, values.len(), needed).map(|()| values.as_ptr()),
        None => Ok(std::ptr::null()),
    }
}
