use crate::callback::{call, keep, Kept};
use crate::error::check;
use crate::ffi::{self, c_path, c_string, Handle};
use crate::{sys, Error, ErrorKind, Input, Result};
use std::ops::ControlFlow;
use std::os::raw::{c_char, c_void};
use std::path::Path;
use std::ptr::{null, null_mut};

/// An option's value. Each variant converts from what it holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum OptionValue<'v> {
    /// Any option as the command line takes it, such as "48M" or "4:16:3".
    Text(&'v str),
    /// An integer, a size in bytes, or a boolean.
    Int(i64),
    /// A real.
    Real(f64),
    /// A list, or a block for each node, in which -1 means none.
    Ints32(&'v [i32]),
    /// The same.
    Ints64(&'v [i64]),
    /// A list of reals.
    Reals(&'v [f64]),
}

macro_rules! value_from {
    ($($from:ty => $variant:ident),*; $($element:ty => $list:ident),*) => {
        $(impl<'v> From<$from> for OptionValue<'v> {
            fn from(value: $from) -> Self {
                OptionValue::$variant(value.into())
            }
        })*
        $(impl<'v> From<&'v [$element]> for OptionValue<'v> {
            fn from(values: &'v [$element]) -> Self {
                OptionValue::$list(values)
            }
        }
        impl<'v> From<&'v Vec<$element>> for OptionValue<'v> {
            fn from(values: &'v Vec<$element>) -> Self {
                OptionValue::$list(values)
            }
        })*
    };
}
value_from!(&'v str => Text, bool => Int, i32 => Int, u32 => Int, i64 => Int, f64 => Real;
            i32 => Ints32, i64 => Ints64, f64 => Reals);

impl From<usize> for OptionValue<'_> {
    fn from(value: usize) -> Self {
        OptionValue::Int(ffi::c_count(value))
    }
}

/// How far a run is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'p> {
    /// What the run is doing.
    pub phase: &'p str,
    /// The steps of the phase that are over.
    pub done: i64,
    /// All of its steps, if they are known.
    pub total: Option<i64>,
    /// During signed clustering the best cut so far, and otherwise 0.
    pub best: f64,
}

/// A row of the table of options.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct OptionInfo {
    /// The name, which is that of the command line's long flag.
    pub name: &'static str,
    /// The type, such as "integer" or "choice".
    pub kind: &'static str,
    /// The range or the choices.
    pub range: &'static str,
    /// The default, as text.
    pub default: &'static str,
    /// A line of help.
    pub help: &'static str,
    /// The commands and algorithms that honour it, separated by spaces.
    pub used_by: &'static str,
}

/// Named options, with callbacks that may borrow for `'a`.
///
/// ```
/// let options = sluice::Options::new().with("blocks", 32)?.with("algorithm", "fennel")?;
/// let error = options.with("imbalanse", 0.1).err().unwrap();
/// assert!(error.to_string().contains("did you mean \"imbalance\""));
/// # Ok::<(), sluice::Error>(())
/// ```
pub struct Options<'a> {
    pub(crate) handle: Handle<sys::sluice_options>,
    pub(crate) callbacks: [Kept<'a>; 2],
    /// Decides how many weights the library reads for a mesh.
    pub(crate) nodal: bool,
}

impl Default for Options<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl<'a> Options<'a> {
    /// The defaults. Panics if memory runs out.
    pub fn new() -> Self {
        // SAFETY: the two functions belong together.
        let handle = unsafe {
            Handle::create(sys::sluice_options_destroy, |out| sys::sluice_options_create(out))
        };
        Options {
            handle: handle.expect("no memory for options"),
            callbacks: [None, None],
            nodal: false,
        }
    }

    /// Lists every option.
    pub fn list() -> impl Iterator<Item = OptionInfo> {
        // SAFETY: the call has no conditions.
        (0..unsafe { sys::sluice_option_count() }).map(|index| {
            let field = |name: &[u8]| {
                let mut text = null();
                // SAFETY: the names below end in a zero, and the text is static.
                unsafe {
                    check(sys::sluice_option_describe(index, name.as_ptr().cast(), &mut text))
                        .map_or("", |()| ffi::static_text(text))
                }
            };
            OptionInfo {
                name: field(b"name\0"),
                kind: field(b"type\0"),
                range: field(b"range\0"),
                default: field(b"default\0"),
                help: field(b"help\0"),
                used_by: field(b"used-by\0"),
            }
        })
    }

    /// [`set`](Self::set) for building in one expression.
    pub fn with<'v>(mut self, name: &str, value: impl Into<OptionValue<'v>>) -> Result<Self> {
        self.set(name, value)?;
        Ok(self)
    }

    /// Sets an option. After an error nothing has changed.
    pub fn set<'v>(&mut self, name: &str, value: impl Into<OptionValue<'v>>) -> Result<()> {
        if name == "base" {
            return Err(Error::new(ErrorKind::Option, "in Rust the base is always 0".into()));
        }
        let (c_name, value) = (c_string(name)?, value.into());
        let (raw, key) = (self.handle.raw, c_name.as_ptr());
        // SAFETY: the strings and slices last for the call, and go with their own lengths.
        check(unsafe {
            match value {
                OptionValue::Text(text) => {
                    let text = c_string(text)?;
                    sys::sluice_options_set(raw, key, text.as_ptr())
                }
                OptionValue::Int(number) => sys::sluice_options_set_int(raw, key, number),
                OptionValue::Real(number) => sys::sluice_options_set_real(raw, key, number),
                OptionValue::Ints32(list) => {
                    sys::sluice_options_set_ints32(raw, key, list.len() as i64, list.as_ptr())
                }
                OptionValue::Ints64(list) => {
                    sys::sluice_options_set_ints64(raw, key, list.len() as i64, list.as_ptr())
                }
                OptionValue::Reals(list) => {
                    sys::sluice_options_set_reals(raw, key, list.len() as i64, list.as_ptr())
                }
            }
        })?;
        if name == "mesh-graph" {
            self.nodal = matches!(value, OptionValue::Text("nodal"));
        }
        Ok(())
    }

    /// Restores an option's default.
    pub fn reset(&mut self, name: &str) -> Result<()> {
        let c_name = c_string(name)?;
        // SAFETY: the name lasts for the call.
        check(unsafe { sys::sluice_options_set(self.handle.raw, c_name.as_ptr(), null()) })?;
        self.nodal &= name != "mesh-graph";
        Ok(())
    }

    /// Reads a list from a file. One of blocks needs the input that it belongs to.
    pub fn set_from_file(
        &mut self,
        name: &str,
        path: impl AsRef<Path>,
        input: Option<&mut Input>,
    ) -> Result<()> {
        let (name, path) = (c_string(name)?, c_path(path)?);
        let input = input.map_or(null_mut(), |input| input.handle.raw);
        // SAFETY: the strings last for the call, and both handles are borrowed exclusively.
        check(unsafe {
            sys::sluice_options_set_from_file(self.handle.raw, name.as_ptr(), path.as_ptr(), input)
        })
    }

    /// Reports how far each run is. `Break` cancels the run.
    pub fn on_progress<F>(&mut self, callback: F) -> Result<()>
    where
        F: FnMut(Progress) -> ControlFlow<()> + Send + 'a,
    {
        let (kept, user) = keep(callback);
        // SAFETY: every handle that copies these options shares `callbacks`.
        check(unsafe {
            sys::sluice_options_set_progress(self.handle.raw, Some(progress::<F>), user)
        })?;
        self.callbacks[0] = kept;
        Ok(())
    }

    /// Delivers nodes and their blocks as they are placed, and in a live stream again whenever
    /// they move. `Break` cancels the run.
    pub fn on_assignment<F>(&mut self, callback: F) -> Result<()>
    where
        F: FnMut(&[i64], &[i32]) -> ControlFlow<()> + Send + 'a,
    {
        let (kept, user) = keep(callback);
        // SAFETY: as in `on_progress`.
        check(unsafe {
            sys::sluice_options_set_assignment(self.handle.raw, Some(assignment::<F>), user)
        })?;
        self.callbacks[1] = kept;
        Ok(())
    }

    /// Removes both callbacks.
    pub fn clear_callbacks(&mut self) -> Result<()> {
        // SAFETY: the closures are let go only once C no longer points at them.
        unsafe {
            check(sys::sluice_options_set_progress(self.handle.raw, None, null_mut()))?;
            check(sys::sluice_options_set_assignment(self.handle.raw, None, null_mut()))?;
        }
        self.callbacks = [None, None];
        Ok(())
    }
}

unsafe extern "C" fn progress<F: FnMut(Progress) -> ControlFlow<()>>(
    user: *mut c_void,
    phase: *const c_char,
    done: i64,
    total: i64,
    best: f64,
) -> i32 {
    let total = (total != sys::SLUICE_UNKNOWN).then_some(total);
    let progress = Progress { phase: ffi::static_text(phase), done, total, best };
    call(user, |callback: &mut F| Ok(callback(progress).is_continue()))
}

unsafe extern "C" fn assignment<F: FnMut(&[i64], &[i32]) -> ControlFlow<()>>(
    user: *mut c_void,
    count: i64,
    nodes: *const i64,
    blocks: *const i32,
) -> i32 {
    let (nodes, blocks) = (ffi::slice(nodes, count), ffi::slice(blocks, count));
    call(user, |callback: &mut F| Ok(callback(nodes, blocks).is_continue()))
}
