use crate::callback::Kept;
use crate::error::{check, check_balance};
use crate::ffi::{c_count, optional, require_length, Handle};
use crate::{sys, Csr, Index, Options, Result, Solution};
use std::cell::UnsafeCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};

/// A node with its neighbours, or in a hypergraph its nets, as a slice, an array or a vector.
#[derive(Clone, Debug)]
pub struct Node<L> {
    id: i64,
    weight: i64,
    neighbors: L,
    edge_weights: Option<L>,
}

impl<L: AsRef<[i64]>> Node<L> {
    /// A node whose weights are all 1.
    pub fn new(id: i64, neighbors: L) -> Self {
        Node { id, weight: 1, neighbors, edge_weights: None }
    }

    /// Gives the node a weight.
    pub fn weight(self, weight: i64) -> Self {
        Node { weight, ..self }
    }

    /// Gives each of its edges a weight.
    pub fn edge_weights(self, weights: L) -> Self {
        Node { edge_weights: Some(weights), ..self }
    }
}

/// Takes pushes: the part of a [`Stream`] that a feed callback may use. A block is `None` while
/// the algorithm holds the node back. A refused push changes nothing.
// A reference to a sink is the C handle itself. It has no size, so swapping two moves nothing.
#[repr(C)]
pub struct Sink(UnsafeCell<[u8; 0]>, PhantomData<*mut ()>);

impl Sink {
    fn raw(&self) -> *mut sys::sluice_stream {
        self.0.get().cast()
    }

    /// Pushes a node whose weights are all 1, and returns its block.
    #[inline]
    pub fn push(&mut self, node: i64, neighbors: &[i64]) -> Result<Option<i32>> {
        self.push_node(&Node::new(node, neighbors))
    }

    /// Pushes a node, and returns its block.
    #[inline]
    pub fn push_node<L: AsRef<[i64]>>(&mut self, node: &Node<L>) -> Result<Option<i32>> {
        let neighbors = node.neighbors.as_ref();
        let weights = node.edge_weights.as_ref().map(L::as_ref);
        let weights = optional("edge_weights", weights, neighbors.len())?;
        let (degree, mut block) = (neighbors.len() as i64, sys::SLUICE_PENDING);
        // SAFETY: both arrays have `degree` values.
        check(unsafe {
            sys::sluice_stream_push(
                self.raw(),
                node.id,
                node.weight,
                degree,
                neighbors.as_ptr(),
                weights,
                &mut block,
            )
        })?;
        Ok(placed(block))
    }

    /// Pushes every node of an iterator, up to the first error.
    pub fn push_all<L: AsRef<[i64]>>(
        &mut self,
        nodes: impl IntoIterator<Item = Node<L>>,
    ) -> Result<()> {
        nodes.into_iter().try_for_each(|node| self.push_node(&node).map(drop))
    }

    /// Pushes `first` and the nodes after it, all or none. The offsets may be a part of longer
    /// ones. `blocks` receives a block for each row, or -1.
    pub fn push_csr<I: Index>(
        &mut self,
        first: i64,
        rows: Csr<I>,
        blocks: Option<&mut [i32]>,
    ) -> Result<()> {
        self.push_rows(first, None, rows, blocks)
    }

    /// The same for any nodes.
    pub fn push_csr_for<I: Index>(
        &mut self,
        nodes: &[I],
        rows: Csr<I>,
        blocks: Option<&mut [i32]>,
    ) -> Result<()> {
        self.push_rows(0, Some(nodes), rows, blocks)
    }

    fn push_rows<I: Index>(
        &mut self,
        first: i64,
        nodes: Option<&[I]>,
        rows: Csr<I>,
        blocks: Option<&mut [i32]>,
    ) -> Result<()> {
        let count = rows.rows()?;
        let nodes = optional("nodes", nodes, count)?;
        let node_weights = optional("node_weights", rows.node_weights, count)?;
        let edge_weights = optional("edge_weights", rows.edge_weights, rows.entries.len())?;
        let blocks = match blocks {
            Some(blocks) => {
                require_length("blocks", blocks.len(), count).map(|()| blocks.as_mut_ptr())?
            }
            None => std::ptr::null_mut(),
        };
        let (offsets, entries) = (rows.offsets.as_ptr(), rows.entries.as_ptr());
        // SAFETY: every length is checked above.
        check(unsafe {
            I::PUSH(
                self.raw(),
                first,
                count as i64,
                nodes,
                offsets,
                entries,
                node_weights,
                edge_weights,
                blocks,
            )
        })
    }

    /// The node's latest block.
    pub fn block(&self, node: i64) -> Result<Option<i32>> {
        let mut block = sys::SLUICE_PENDING;
        // SAFETY: the call takes the stream as const.
        check(unsafe { sys::sluice_stream_block(self.raw(), node, &mut block) })?;
        Ok(placed(block))
    }
}

#[inline]
pub(crate) fn placed(block: i32) -> Option<i32> {
    (block != sys::SLUICE_PENDING).then_some(block)
}

/// You push nodes, and get blocks back. The pushes are those of [`Sink`].
///
/// ```
/// use sluice::{Node, Options, Stream};
///
/// let mut stream = Stream::new(&Options::new().with("blocks", 2)?, 100, 99)?;
/// let first_block = stream.push(0, &[])?;
/// // Each edge may be listed at its later end only.
/// stream.push_all((1..100).map(|node| Node::new(node, [node - 1])))?;
/// assert!(stream.finish()?);
/// assert_eq!(stream.block(0)?, first_block);
/// # Ok::<(), sluice::Error>(())
/// ```
pub struct Stream<'a> {
    pub(crate) handle: Handle<sys::sluice_stream>,
    _callbacks: [Kept<'a>; 2],
}

type Create =
    unsafe extern "C" fn(*const sys::sluice_options, i64, i64, *mut *mut sys::sluice_stream) -> i32;

impl<'a> Stream<'a> {
    /// A stream of a graph. Either count may be `None`.
    pub fn new(
        options: &Options<'a>,
        nodes: impl Into<Option<usize>>,
        edges: impl Into<Option<usize>>,
    ) -> Result<Self> {
        Self::create(sys::sluice_stream_create, options, c_count(nodes), c_count(edges))
    }

    /// A stream whose nodes list their nets.
    pub fn hypergraph(
        options: &Options<'a>,
        nodes: impl Into<Option<usize>>,
        nets: impl Into<Option<usize>>,
    ) -> Result<Self> {
        Self::create(sys::sluice_stream_create_hypergraph, options, c_count(nodes), c_count(nets))
    }

    fn create(make: Create, options: &Options<'a>, nodes: i64, edges: i64) -> Result<Self> {
        // SAFETY: both functions that are passed here make a stream from the options.
        unsafe { Self::open(options, |out| make(options.handle.raw, nodes, edges, out)) }
    }

    /// The stream shares the callbacks that it copies from `options`.
    ///
    /// # Safety
    /// `make` puts out null, or a new stream that has no other callbacks.
    pub(crate) unsafe fn open(
        options: &Options<'a>,
        make: impl FnOnce(*mut *mut sys::sluice_stream) -> i32,
    ) -> Result<Self> {
        let handle = Handle::create(sys::sluice_stream_destroy, make)?;
        Ok(Stream { handle, _callbacks: options.callbacks.clone() })
    }

    /// Pushes the edges `from[i] - to[i]`, all or none. They may come in any order, in either or
    /// both directions, and repeated. Their nodes get blocks when the stream is finished.
    pub fn push_edges<I: Index>(
        &mut self,
        from: &[I],
        to: &[I],
        weights: Option<&[I]>,
    ) -> Result<()> {
        require_length("to", to.len(), from.len())?;
        let weights = optional("weights", weights, from.len())?;
        // SAFETY: every length is checked above.
        check(unsafe {
            I::PUSH_EDGES(self.handle.raw, from.len() as i64, from.as_ptr(), to.as_ptr(), weights)
        })
    }

    /// Places the nodes that are waiting. A live stream repairs its partition and announces the
    /// moves; [`repair`](Self::repair) does the same, and also says whether it is balanced.
    pub fn flush(&mut self) -> Result<()> {
        self.repair().map(drop)
    }

    /// Ends the pass, and says whether the blocks are balanced.
    pub fn finish(&mut self) -> Result<bool> {
        // SAFETY: the handle is borrowed exclusively.
        check_balance(unsafe { sys::sluice_stream_finish(self.handle.raw) })
    }

    /// Starts another pass: push the same graph again to improve the result.
    pub fn next_pass(&mut self) -> Result<()> {
        // SAFETY: the handle is borrowed exclusively.
        check(unsafe { sys::sluice_stream_next_pass(self.handle.raw) })
    }

    /// A copy of the finished pass's blocks, with its metrics. A live stream also has one from a
    /// flush until its next change.
    pub fn solution(&self) -> Result<Solution> {
        // SAFETY: the call takes the stream as const.
        unsafe { Solution::create(|out| sys::sluice_stream_result(self.handle.raw, out)) }
    }
}

impl Deref for Stream<'_> {
    type Target = Sink;
    fn deref(&self) -> &Sink {
        // SAFETY: a sink has no size, and the handle is not null.
        unsafe { &*self.handle.raw.cast() }
    }
}

impl DerefMut for Stream<'_> {
    fn deref_mut(&mut self) -> &mut Sink {
        // SAFETY: as in `deref`.
        unsafe { &mut *self.handle.raw.cast() }
    }
}
