use crate::error::check;
use crate::ffi::{self, c_path, c_string, Handle};
use crate::stream::placed;
use crate::{sys, Result, PENDING};
use std::borrow::Cow;
use std::path::Path;
use std::ptr::null;

/// What a run delivers: blocks, if it has any, and figures, texts and arrays by name.
#[derive(Debug)]
pub struct Solution {
    pub(crate) handle: Handle<sys::sluice_result>,
}

/// An entry of a [`Solution`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'s> {
    /// A whole metric.
    Int(i64),
    /// A real metric.
    Real(f64),
    /// A text.
    Text(Cow<'s, str>),
    /// An array.
    Array(&'s [i64]),
}

/// The nodes grouped by block: block `b` holds `nodes[starts[b]..starts[b + 1]]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Permutation {
    /// Every node, ascending within its block.
    pub nodes: Vec<i64>,
    /// Each block's first position, and the end.
    pub starts: Vec<i64>,
}

impl Solution {
    /// # Safety
    /// `make` puts out null or a new result.
    pub(crate) unsafe fn create(
        make: impl FnOnce(*mut *mut sys::sluice_result) -> i32,
    ) -> Result<Self> {
        Ok(Solution { handle: Handle::create(sys::sluice_result_destroy, make)? })
    }

    /// False if the blocks miss the balance bound; the text "note" then says why.
    pub fn is_balanced(&self) -> bool {
        !matches!(self.int("balanced"), Ok(0))
    }

    /// Each node's block or cluster, indexed by its id. From a live stream, an id without a node
    /// has [`PENDING`], so there may be more blocks than the metric "nodes" counts.
    pub fn blocks(&self) -> Result<Vec<i32>> {
        let ids = self.int("ids").or_else(|_| self.int("nodes"))?;
        let mut blocks = vec![0; ids as usize];
        self.copy_blocks(0, &mut blocks)?;
        Ok(blocks)
    }

    /// One node's block or cluster, or `None` for an id of a live stream that has no node. An id
    /// beyond those of [`blocks`](Self::blocks) is an error.
    pub fn block(&self, node: i64) -> Result<Option<i32>> {
        let mut block = [PENDING];
        self.copy_blocks(node, &mut block)?;
        Ok(placed(block[0]))
    }

    /// Fills a slice with the blocks of the nodes from `first` on.
    pub fn copy_blocks(&self, first: i64, into: &mut [i32]) -> Result<()> {
        // SAFETY: the slice goes with its own length.
        check(unsafe {
            sys::sluice_result_blocks(self.handle.raw, first, into.len() as i64, into.as_mut_ptr())
        })
    }

    /// The nodes grouped by block. It is an error if some ids of a live stream have no node.
    pub fn permutation(&self) -> Result<Permutation> {
        let count = self.int("nodes")?;
        let blocks = self.int("blocks").or_else(|_| self.int("clusters"))?;
        let (mut nodes, mut starts) = (vec![0; count as usize], vec![0; blocks as usize + 1]);
        // SAFETY: both vectors have the lengths that are passed.
        check(unsafe {
            sys::sluice_result_permutation(
                self.handle.raw,
                count,
                nodes.as_mut_ptr(),
                blocks + 1,
                starts.as_mut_ptr(),
            )
        })?;
        Ok(Permutation { nodes, starts })
    }

    /// A whole metric, such as "cut", "cost" or "km1".
    pub fn int(&self, name: &str) -> Result<i64> {
        let (name, mut value) = (c_string(name)?, 0);
        // SAFETY: the name lasts for the call.
        check(unsafe { sys::sluice_result_int(self.handle.raw, name.as_ptr(), &mut value) })?;
        Ok(value)
    }

    /// Any metric, such as "imbalance".
    pub fn real(&self, name: &str) -> Result<f64> {
        let (name, mut value) = (c_string(name)?, 0.0);
        // SAFETY: the name lasts for the call.
        check(unsafe { sys::sluice_result_real(self.handle.raw, name.as_ptr(), &mut value) })?;
        Ok(value)
    }

    /// A text, such as "algorithm" or "note".
    pub fn text(&self, name: &str) -> Result<Cow<'_, str>> {
        let (name, mut text) = (c_string(name)?, null());
        // SAFETY: the text belongs to the result, which never changes.
        unsafe {
            check(sys::sluice_result_text(self.handle.raw, name.as_ptr(), &mut text))?;
            Ok(ffi::text(text))
        }
    }

    /// An array, such as "block-weights".
    pub fn array(&self, name: &str) -> Result<&[i64]> {
        let (name, mut count, mut values) = (c_string(name)?, 0, null());
        // SAFETY: the array belongs to the result, which never changes.
        unsafe {
            check(sys::sluice_result_array(
                self.handle.raw,
                name.as_ptr(),
                &mut count,
                &mut values,
            ))?;
            Ok(ffi::slice(values, count))
        }
    }

    /// Everything that the solution holds by name.
    pub fn entries(&self) -> Result<Vec<(&str, Value<'_>)>> {
        let mut entries = Vec::new();
        loop {
            let (index, mut name, mut kind) = (entries.len() as i32, null(), 0);
            // SAFETY: the outputs are valid.
            check(unsafe {
                sys::sluice_result_entry(self.handle.raw, index, &mut name, &mut kind)
            })?;
            if name.is_null() {
                return Ok(entries);
            }
            // SAFETY: the name belongs to the result.
            let name = unsafe { ffi::static_text(name) };
            let value = match kind {
                sys::SLUICE_KIND_INT => Value::Int(self.int(name)?),
                sys::SLUICE_KIND_REAL => Value::Real(self.real(name)?),
                sys::SLUICE_KIND_TEXT => Value::Text(self.text(name)?),
                _ => Value::Array(self.array(name)?),
            };
            entries.push((name, value));
        }
    }

    /// Writes one block a line, after the node's id if the input has ids of its own.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = c_path(path)?;
        // SAFETY: the path lasts for the call.
        check(unsafe { sys::sluice_result_write(self.handle.raw, path.as_ptr()) })
    }
}
