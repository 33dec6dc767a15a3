use crate::{callback, ffi, sys};
use std::fmt;

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// What went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A value that the function can't take, such as a slice of the wrong length.
    Argument,
    /// An unknown option, a bad value, or one that the algorithm can't honour.
    Option,
    /// A malformed graph or file.
    Input,
    /// A call out of order.
    State,
    /// A file can't be opened, read or written.
    Io,
    /// Out of memory, or more is needed than `max-memory`.
    Memory,
    /// A progress or assignment callback asked to stop.
    Cancelled,
    /// A callback that supplies the graph failed. Its error is the source of this one.
    Callback,
    /// A fault in Sluice.
    Internal,
}

/// An error, which displays as the library's message.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    cause: Option<Cause>,
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Error { kind, message, cause: None }
    }

    #[cold]
    fn from_status(status: sys::sluice_status, cause: Option<Cause>) -> Self {
        let cause = match cause.map(|cause| cause.downcast::<Error>()) {
            Some(Ok(own)) => return *own,
            Some(Err(foreign)) => Some(foreign),
            None => None,
        };
        let kind = match status {
            sys::SLUICE_ERROR_ARGUMENT => ErrorKind::Argument,
            sys::SLUICE_ERROR_OPTION => ErrorKind::Option,
            sys::SLUICE_ERROR_INPUT => ErrorKind::Input,
            sys::SLUICE_ERROR_STATE => ErrorKind::State,
            sys::SLUICE_ERROR_IO => ErrorKind::Io,
            sys::SLUICE_ERROR_MEMORY => ErrorKind::Memory,
            sys::SLUICE_ERROR_CANCELLED => ErrorKind::Cancelled,
            sys::SLUICE_ERROR_CALLBACK => ErrorKind::Callback,
            _ => ErrorKind::Internal,
        };
        // SAFETY: the message is never null, and is copied before the next call.
        let message = unsafe { ffi::text(sys::sluice_last_error()) }.into_owned();
        Error { kind, message, cause }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.cause.as_deref().map(|cause| cause as _)
    }
}

/// Follows every C call: resumes a callback's panic, or turns the status into a result.
#[inline]
pub(crate) fn check(status: sys::sluice_status) -> Result<()> {
    let cause = callback::take_failure();
    if status >= 0 && cause.is_none() {
        Ok(())
    } else {
        Err(Error::from_status(status, cause))
    }
}

/// [`check`] for a call that may give `SLUICE_UNBALANCED`: says whether the blocks are balanced.
pub(crate) fn check_balance(status: sys::sluice_status) -> Result<bool> {
    check(status).map(|()| status == sys::SLUICE_OK)
}
