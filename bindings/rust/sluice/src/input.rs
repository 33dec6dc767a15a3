use crate::callback::{call, keep, CallbackResult, Kept};
use crate::error::check;
use crate::ffi::{self, c_count, c_path, c_string, optional, Handle};
use crate::{sys, Csr, Error, ErrorKind, Index, Node, Options, Result, Sink};
use std::os::raw::c_void;
use std::path::Path;
use std::ptr::null;

/// What a hypergraph's rows stand for, with the count of what they list.
#[derive(Clone, Copy, Debug)]
pub enum Layout {
    /// Row `i` lists the nets of node `i`.
    ByNode {
        /// The number of nets.
        nets: usize,
    },
    /// Row `i` lists the nodes of net `i`.
    ByNet {
        /// The number of nodes.
        nodes: usize,
    },
}

/// A graph that the library reads by itself, for any number of runs. It can't outlive what it
/// borrows:
///
/// ```compile_fail,E0505
/// let offsets = vec![0, 0];
/// let mut input = sluice::Input::from_csr(sluice::Csr::new(&offsets, &[])).unwrap();
/// drop(offsets);
/// input.check(&sluice::Options::new()).unwrap();
/// ```
pub struct Input<'a> {
    pub(crate) handle: Handle<sys::sluice_input>,
    _callbacks: [Kept<'a>; 2],
}

type Out = *mut *mut sys::sluice_input;
type FromCallback = unsafe extern "C" fn(i64, i64, sys::sluice_feed_fn, *mut c_void, Out) -> i32;

impl<'a> Input<'a> {
    /// # Safety
    /// What `make` hands to C for keeping is in `callbacks`, or is borrowed for `'a`.
    unsafe fn create(callbacks: [Kept<'a>; 2], make: impl FnOnce(Out) -> i32) -> Result<Self> {
        Ok(Input {
            handle: Handle::create(sys::sluice_input_destroy, make)?,
            _callbacks: callbacks,
        })
    }

    /// A graph that lists every edge at both ends. The arrays are borrowed, not copied.
    pub fn from_csr<I: Index>(graph: Csr<'a, I>) -> Result<Self> {
        let nodes = graph.rows()?;
        let node_weights = optional("node_weights", graph.node_weights, nodes)?;
        let edge_weights = optional("edge_weights", graph.edge_weights, graph.entries.len())?;
        let (offsets, entries) = (graph.offsets.as_ptr(), graph.entries.as_ptr());
        // SAFETY: the lengths are checked, and the slices are borrowed for `'a`.
        unsafe {
            Self::create([None, None], |out| {
                I::CSR(nodes as i64, offsets, entries, node_weights, edge_weights, 0, out)
            })
        }
    }

    /// A graph with real edge weights of either sign, for [`cluster`](Self::cluster).
    pub fn from_real_csr<I: Index>(
        offsets: &[I],
        neighbors: &[I],
        edge_weights: &[f64],
    ) -> Result<Self> {
        let nodes = Csr::new(offsets, neighbors).rows()? as i64;
        let weights = optional("edge_weights", Some(edge_weights), neighbors.len())?;
        // SAFETY: the lengths are checked, and the arrays are copied.
        unsafe {
            Self::create([None, None], |out| {
                I::REAL_CSR(nodes, offsets.as_ptr(), neighbors.as_ptr(), weights, 0, out)
            })
        }
    }

    /// A hypergraph, whose edge weights are one for each net.
    pub fn from_hypergraph<I: Index>(layout: Layout, pins: Csr<I>) -> Result<Self> {
        let (layout, nodes, nets) = match layout {
            Layout::ByNode { nets } => (sys::SLUICE_BY_NODE, pins.rows()?, nets),
            Layout::ByNet { nodes } => (sys::SLUICE_BY_NET, nodes, pins.rows()?),
        };
        let node_weights = optional("node_weights", pins.node_weights, nodes)?;
        let net_weights = optional("edge_weights", pins.edge_weights, nets)?;
        let (nodes, nets) = (c_count(nodes), c_count(nets));
        let (offsets, entries) = (pins.offsets.as_ptr(), pins.entries.as_ptr());
        // SAFETY: the lengths are checked, and the arrays are copied.
        unsafe {
            Self::create([None, None], |out| {
                I::HYPERGRAPH(
                    nodes,
                    nets,
                    layout,
                    offsets,
                    entries,
                    node_weights,
                    net_weights,
                    0,
                    out,
                )
            })
        }
    }

    /// A mesh, each of whose rows lists an element's mesh nodes. The node weights are those of the
    /// graph that the option `mesh-graph` chooses: by default the elements'.
    pub fn from_mesh<I: Index>(
        mesh_nodes: usize,
        elements: Csr<I>,
        options: &Options<'a>,
    ) -> Result<Self> {
        if elements.edge_weights.is_some() {
            return Err(Error::new(ErrorKind::Argument, "a mesh takes no edge weights".into()));
        }
        let rows = elements.rows()?;
        let weighted = if options.nodal { mesh_nodes } else { rows };
        let weights = optional("node_weights", elements.node_weights, weighted)?;
        let (offsets, entries) = (elements.offsets.as_ptr(), elements.entries.as_ptr());
        // SAFETY: the lengths are checked, and the arrays are copied.
        unsafe {
            Self::create(options.callbacks.clone(), |out| {
                I::MESH(
                    rows as i64,
                    c_count(mesh_nodes),
                    offsets,
                    entries,
                    weights,
                    0,
                    options.handle.raw,
                    out,
                )
            })
        }
    }

    /// A file in any of the library's formats; "-" is standard input.
    pub fn from_file(path: impl AsRef<Path>, options: &Options<'a>) -> Result<Self> {
        let path = c_path(path)?;
        // SAFETY: the path lasts for the call.
        unsafe {
            Self::create(options.callbacks.clone(), |out| {
                sys::sluice_input_from_file(path.as_ptr(), options.handle.raw, out)
            })
        }
    }

    /// A graph that `feed(position, sink)` pushes, any number of nodes a call. `position` counts
    /// the nodes so far: 0 starts a pass, and pushing none ends it. Either count may be `None`.
    pub fn from_fn<F>(
        nodes: impl Into<Option<usize>>,
        edges: impl Into<Option<usize>>,
        feed: F,
    ) -> Result<Self>
    where
        F: FnMut(i64, &mut Sink) -> CallbackResult + Send + 'a,
    {
        Self::fed(sys::sluice_input_from_callback, c_count(nodes), c_count(edges), feed)
    }

    /// The same for nodes that list their nets.
    pub fn hypergraph_from_fn<F>(
        nodes: impl Into<Option<usize>>,
        nets: impl Into<Option<usize>>,
        feed: F,
    ) -> Result<Self>
    where
        F: FnMut(i64, &mut Sink) -> CallbackResult + Send + 'a,
    {
        Self::fed(sys::sluice_input_from_hypergraph_callback, c_count(nodes), c_count(nets), feed)
    }

    /// A graph from an iterator, which is cloned for each pass.
    ///
    /// ```
    /// use sluice::{Input, Node, Options};
    ///
    /// let ring = (0..100).map(|node| Node::new(node, [(node + 99) % 100, (node + 1) % 100]));
    /// let solution = Input::from_nodes(100, 100, ring)?.partition(&Options::new().with("blocks", 2)?)?;
    /// assert_eq!(solution.int("cut")?, 2);
    /// # Ok::<(), sluice::Error>(())
    /// ```
    pub fn from_nodes<L: AsRef<[i64]>>(
        nodes: impl Into<Option<usize>>,
        edges: impl Into<Option<usize>>,
        graph: impl Iterator<Item = Node<L>> + Clone + Send + 'a,
    ) -> Result<Self> {
        Self::from_fn(nodes, edges, move |position, sink| whole_pass(&graph, position, sink))
    }

    /// The same for nodes that list their nets.
    pub fn hypergraph_from_nodes<L: AsRef<[i64]>>(
        nodes: impl Into<Option<usize>>,
        nets: impl Into<Option<usize>>,
        graph: impl Iterator<Item = Node<L>> + Clone + Send + 'a,
    ) -> Result<Self> {
        Self::hypergraph_from_fn(nodes, nets, move |position, sink| {
            whole_pass(&graph, position, sink)
        })
    }

    fn fed<F>(make: FromCallback, nodes: i64, edges: i64, feed: F) -> Result<Self>
    where
        F: FnMut(i64, &mut Sink) -> CallbackResult + Send + 'a,
    {
        let (kept, user) = keep(feed);
        // SAFETY: the input owns the closure.
        unsafe {
            Self::create([kept, None], |out| make(nodes, edges, Some(call_feed::<F>), user, out))
        }
    }

    /// Adds a further weight for each node, which multilevel balances as well.
    pub fn add_constraint(&mut self, weights: &[i64]) -> Result<()> {
        // SAFETY: the slice goes with its own length.
        check(unsafe {
            sys::sluice_input_add_constraint(
                self.handle.raw,
                weights.len() as i64,
                weights.as_ptr(),
            )
        })
    }

    /// "nodes", "edges", "nets", "constraints" or "hypergraph", if it is known without a run.
    pub fn count(&self, name: &str) -> Result<Option<usize>> {
        let (name, mut value) = (c_string(name)?, 0);
        // SAFETY: the call takes the input as const.
        check(unsafe { sys::sluice_input_count(self.handle.raw, name.as_ptr(), &mut value) })?;
        Ok(value.try_into().ok())
    }

    /// The id that the input's file gives a node.
    pub fn node_name(&mut self, node: i64) -> Result<String> {
        let mut name = null();
        // SAFETY: the name is copied before the next call.
        unsafe {
            check(sys::sluice_input_node_name(self.handle.raw, node, &mut name))?;
            Ok(ffi::text(name).into_owned())
        }
    }

    /// The node that has this id in the input's file.
    pub fn find_node(&mut self, name: &str) -> Result<i64> {
        let (name, mut node) = (c_string(name)?, 0);
        // SAFETY: the name lasts for the call.
        check(unsafe { sys::sluice_input_find_node(self.handle.raw, name.as_ptr(), &mut node) })?;
        Ok(node)
    }

    /// Reads a file of such ids.
    pub fn read_nodes(&mut self, path: impl AsRef<Path>) -> Result<Vec<i64>> {
        let (path, mut count, mut nodes) = (c_path(path)?, 0, null());
        // SAFETY: the nodes are copied before the next call.
        unsafe {
            check(sys::sluice_input_read_nodes(
                self.handle.raw,
                path.as_ptr(),
                &mut count,
                &mut nodes,
            ))?;
            Ok(ffi::slice(nodes, count).to_vec())
        }
    }
}

fn whole_pass<L: AsRef<[i64]>>(
    graph: &(impl Iterator<Item = Node<L>> + Clone),
    position: i64,
    sink: &mut Sink,
) -> CallbackResult {
    if position == 0 {
        sink.push_all(graph.clone())?;
    }
    Ok(())
}

unsafe extern "C" fn call_feed<F: FnMut(i64, &mut Sink) -> CallbackResult>(
    user: *mut c_void,
    position: i64,
    into: *mut sys::sluice_stream,
) -> i32 {
    call(user, |feed: &mut F| feed(position, &mut *into.cast()).map(|()| true))
}
