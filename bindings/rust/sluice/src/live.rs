//! What a stream of algorithm `live` adds: changes to its graph, repairs and checkpoints.

use crate::error::{check, check_balance};
use crate::ffi::{c_count, c_path, optional, require_length};
use crate::{sys, Options, Result, Stream};
use std::path::Path;

/// With the option `algorithm` set to "live", every push is answered at once, and the graph may
/// change until the stream is finished. Repairs move nodes, and [`Options::on_assignment`] hears of
/// each placing and each move. A change is made in full, or is refused and changes nothing.
impl<'a> Stream<'a> {
    /// [Flushes](Self::flush), and says whether the blocks are balanced. Only a live stream checks
    /// its balance at a flush, so any other says `true`.
    pub fn repair(&mut self) -> Result<bool> {
        // SAFETY: the handle is borrowed exclusively.
        check_balance(unsafe { sys::sluice_stream_flush(self.handle.raw) })
    }

    /// Joins `from[i]` and `to[i]` by an edge of weight `weights[i]`, or 1, in place of any edge
    /// that they had. Both nodes must be there. One direction is enough.
    pub fn set_edges(&mut self, from: &[i64], to: &[i64], weights: Option<&[i64]>) -> Result<()> {
        require_length("to", to.len(), from.len())?;
        let (count, weights) = (from.len() as i64, optional("weights", weights, from.len())?);
        // SAFETY: every length is checked above.
        check(unsafe {
            sys::sluice_stream_set_edges(
                self.handle.raw,
                count,
                from.as_ptr(),
                to.as_ptr(),
                weights,
            )
        })
    }

    /// Leaves `from[i]` and `to[i]` without an edge, whether they had one or not. Both nodes must
    /// be there.
    pub fn remove_edges(&mut self, from: &[i64], to: &[i64]) -> Result<()> {
        require_length("to", to.len(), from.len())?;
        let count = from.len() as i64;
        // SAFETY: the length is checked above.
        check(unsafe {
            sys::sluice_stream_remove_edges(self.handle.raw, count, from.as_ptr(), to.as_ptr())
        })
    }

    /// Gives `nodes[i]` the weight `weights[i]`. The nodes must be there, and differ.
    pub fn set_node_weights(&mut self, nodes: &[i64], weights: &[i64]) -> Result<()> {
        require_length("weights", weights.len(), nodes.len())?;
        let (raw, count) = (self.handle.raw, nodes.len() as i64);
        // SAFETY: the length is checked above.
        check(unsafe {
            sys::sluice_stream_set_node_weights(raw, count, nodes.as_ptr(), weights.as_ptr())
        })
    }

    /// Removes nodes, which must be there and differ, with their edges. That is not announced.
    /// Their block is then `None`, and their ids may be pushed again.
    pub fn remove_nodes(&mut self, nodes: &[i64]) -> Result<()> {
        // SAFETY: the slice goes with its own length.
        check(unsafe {
            sys::sluice_stream_remove_nodes(self.handle.raw, nodes.len() as i64, nodes.as_ptr())
        })
    }

    /// Changes the number of blocks, flushes, and says whether the blocks are balanced.
    /// `target_weights` has a fraction for each block, or is `None` for equal ones. If there are
    /// fewer blocks than before, the last ones go.
    pub fn set_blocks(&mut self, blocks: usize, target_weights: Option<&[f64]>) -> Result<bool> {
        let targets = optional("target_weights", target_weights, blocks)?;
        // SAFETY: the length is checked above.
        check_balance(unsafe {
            sys::sluice_stream_set_blocks(self.handle.raw, c_count(blocks), targets)
        })
    }

    /// Writes the stream to a file, which takes the place of an earlier one only once it is whole.
    /// No node moves, and the stream goes on.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = c_path(path)?;
        // SAFETY: the path lasts for the call, and the handle is borrowed exclusively.
        check(unsafe { sys::sluice_stream_save(self.handle.raw, path.as_ptr()) })
    }

    /// A stream that goes on exactly as the saved one would have. The options that decide the
    /// blocks come from the file, while the callbacks, the threads and the limits on memory come
    /// from `options`. Nothing is announced, so ask for the blocks that you no longer have.
    ///
    /// The stream can't outlive what its callbacks borrow:
    ///
    /// ```compile_fail,E0505
    /// let seen = vec![0];
    /// let mut options = sluice::Options::new();
    /// options.on_assignment(|_, _| {
    ///     println!("{seen:?}");
    ///     std::ops::ControlFlow::Continue(())
    /// })?;
    /// let mut stream = sluice::Stream::restore("mesh.live", &options)?;
    /// drop(options);
    /// drop(seen);
    /// stream.flush()?;
    /// # Ok::<(), sluice::Error>(())
    /// ```
    pub fn restore(path: impl AsRef<Path>, options: &Options<'a>) -> Result<Self> {
        let path = c_path(path)?;
        // SAFETY: the path lasts for the call, and the callbacks come from the options.
        unsafe {
            Self::open(options, |out| {
                sys::sluice_stream_restore(path.as_ptr(), options.handle.raw, out)
            })
        }
    }
}
