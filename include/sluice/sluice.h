/* Sluice partitions, maps and clusters graphs and hypergraphs. This header is the whole C API.
 *
 * The last line of each function's comment gives its threads, its ownership and its errors, in
 * these terms.
 *
 * Any thread The function takes no handle that it changes: any number of threads may call it at
 *            once, also on the same handle while nothing changes that.
 * Exclusive  No other call may use its first argument meanwhile. Separate handles always work from
 *            separate threads, and a handle may pass from one thread to another between calls.
 * Yours      The handle in `out` is yours until you pass it to its destroy function. It is NULL
 *            after an error. Handles may be destroyed in any order.
 * Lent       The pointer that you get belongs to the handle that gave it. Don't free it.
 * Borrows    The library keeps your pointers, for as long as the comment says. Without this word,
 *            options, arrays and strings are read only during the call. None is ever written.
 * Errors     The SLUICE_ERROR_ codes that it gives, each with a message for sluice_last_error.
 *            Every function that returns a status may also give ARGUMENT, MEMORY and INTERNAL.
 *
 * These rules hold everywhere.
 *
 * Callbacks  They run on the thread that called the library, and may call its functions. On the
 *            handle that is running, anything but a query is SLUICE_ERROR_STATE, and destroying it
 *            does nothing.
 * Numbering  With base 1, offsets, nodes, nets and blocks are all 1-based, going in and coming out.
 *            Arrays give their base as an argument; streams, callbacks and files take the option
 *            `base`. Counts, a callback's position and the index of a listing never change with it.
 * Weights    A NULL weight array means all ones. Weights may be zero; only sluice_cluster takes
 *            negative ones. Self-loops are dropped, parallel edges add up and repeated pins count
 *            once.
 *
 * The library never prints, exits, aborts, installs a signal handler or raises a floating-point
 * trap. It leaves the floating-point modes and flags as they were, and its results don't depend on
 * them. If a thread can't start, a run goes on without it. A forked child may call the library.
 */
#ifndef SLUICE_SLUICE_H
#define SLUICE_SLUICE_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#pragma GCC visibility push(default)
#endif
#ifdef __cplusplus
extern "C" {
#endif

/* ---- Version and errors ---------------------------------------------------------------------- */

#define SLUICE_VERSION_MAJOR 0
#define SLUICE_VERSION_MINOR 1
#define SLUICE_VERSION_PATCH 0

/* The version of the library in use, such as "0.1.0".
 * Any thread. The string is static. Can't fail. */
const char* sluice_version(void);

/* The same as major * 10000 + minor * 100 + patch.
 * Any thread. Can't fail. */
int32_t sluice_version_number(void);

typedef int32_t sluice_status;

/* Later versions may add errors, so take any negative status for one. */
#define SLUICE_OK 0
#define SLUICE_UNBALANCED 1         /* The result is delivered, but misses a bound on weights. */
#define SLUICE_ERROR_ARGUMENT (-1)  /* NULL, or a value that the function can't take. */
#define SLUICE_ERROR_OPTION (-2)    /* An unknown name, a bad value, or one not honoured. */
#define SLUICE_ERROR_INPUT (-3)     /* A malformed graph or file. */
#define SLUICE_ERROR_STATE (-4)     /* A call out of order, or inside the handle's own run. */
#define SLUICE_ERROR_IO (-5)        /* A file can't be opened, read or written. */
#define SLUICE_ERROR_MEMORY (-6)    /* Out of memory, or more is needed than `max-memory`. */
#define SLUICE_ERROR_CANCELLED (-7) /* A progress or assignment callback returned nonzero. */
#define SLUICE_ERROR_CALLBACK (-8)  /* A callback that supplies the graph returned nonzero. */
#define SLUICE_ERROR_INTERNAL (-9)  /* A fault in Sluice. */

#define SLUICE_UNKNOWN (-1) /* A count that is not known in advance. */
#define SLUICE_PENDING (-1) /* The block of a node that has none yet, in either base. */

/* The message of this thread's latest status other than SLUICE_OK: what, where, and how to mend
 * it.
 * Any thread. Never NULL, and lent until this thread's next such status. Can't fail. */
const char* sluice_last_error(void);

/* For libraries built on Sluice: makes `message` this thread's latest, and returns `status`.
 * Any thread. Gives no error of its own. */
sluice_status sluice_set_last_error(sluice_status status, const char* message);

typedef struct sluice_options sluice_options;
typedef struct sluice_stream sluice_stream;
typedef struct sluice_input sluice_input;
typedef struct sluice_result sluice_result;
typedef struct sluice_local sluice_local;

/* ---- Options -------------------------------------------------------------------------------- */

/* Options have the names of the command line's long flags. Wherever a function takes const
 * options, NULL means the defaults. An option that the chosen algorithm can't honour is
 * SLUICE_ERROR_OPTION when the run starts. A setter that fails has changed nothing.
 * Any thread. Yours. */
sluice_status sluice_options_create(sluice_options** out);

/* Exclusive. Accepts NULL. Can't fail. */
void sluice_options_destroy(sluice_options* options);

/* Sets any option from text: "32", "0.05", "true", "48M", "4:16:3". NULL restores the default.
 * Exclusive. Errors: OPTION. */
sluice_status sluice_options_set(sluice_options* options, const char* name, const char* value);

/* For integers, sizes in bytes, reals, and booleans as 0 or 1.
 * Exclusive. Errors: OPTION. */
sluice_status sluice_options_set_int(sluice_options* options, const char* name, int64_t value);
sluice_status sluice_options_set_real(sluice_options* options, const char* name, double value);

/* For lists, and for the options that hold a block for each node, in which -1 means none.
 * Exclusive. Errors: OPTION. */
sluice_status sluice_options_set_ints32(sluice_options* options, const char* name, int64_t count,
                                        const int32_t* values);
sluice_status sluice_options_set_ints64(sluice_options* options, const char* name, int64_t count,
                                        const int64_t* values);
sluice_status sluice_options_set_reals(sluice_options* options, const char* name, int64_t count,
                                       const double* values);

/* Reads a list from a file. Blocks, `groups` and `node-sizes` are read as sluice_result_write
 * writes blocks for `input`, which may be NULL for other lists. `target-weights` may also be
 * METIS's tpwgts file; set `blocks` or the hierarchy first if it leaves the last blocks out.
 * Exclusive, also on `input`. Errors: OPTION, IO, INPUT. */
sluice_status sluice_options_set_from_file(sluice_options* options, const char* name,
                                           const char* path, sluice_input* input);

/* Lists the options, for index 0 to sluice_option_count() - 1. `field` is "name", "type",
 * "range", "default", "help", or "used-by" (the commands and algorithms that honour it,
 * separated by spaces).
 * Any thread. The text is static. */
int32_t sluice_option_count(void);
sluice_status sluice_option_describe(int32_t index, const char* field, const char** text);

/* Says that `done` of `total` (or SLUICE_UNKNOWN) steps of `phase`, a word to show the user, are
 * over. During signed clustering, and in the phase "improving" of a partition, `best` is the best
 * objective so far; otherwise it is 0. Nonzero cancels the run. While the library is busy it comes
 * at least four times a second, if need be with the same figures as before. */
typedef int32_t (*sluice_progress_fn)(void* user, const char* phase, int64_t done, int64_t total,
                                      double best);

/* Delivers nodes as they get their blocks or clusters, each once a pass. Algorithm live delivers
 * a node again whenever it moves. The arrays last for the call. Nonzero cancels the run. */
typedef int32_t (*sluice_assignment_fn)(void* user, int64_t count, const int64_t* nodes,
                                        const int32_t* blocks);

/* NULL removes the callback.
 * Exclusive. Borrows `user` for any call that is given these options, and for the life of a stream
 * or a local handle that is made with them. */
sluice_status sluice_options_set_progress(sluice_options* options, sluice_progress_fn callback,
                                          void* user);
sluice_status sluice_options_set_assignment(sluice_options* options, sluice_assignment_fn callback,
                                            void* user);

/* ---- Streams: you push nodes, and get blocks back ------------------------------------------- */

/* `nodes` and `edges` (each edge once) may be SLUICE_UNKNOWN. A known `nodes` is binding, while
 * `edges` only steers the scores. If there are weights, declare `total-node-weight` and
 * `total-edge-weight` too; without them, balance is kept against the weight seen so far.
 * Any thread. Yours. Errors: OPTION, IO. */
sluice_status sluice_stream_create(const sluice_options* options, int64_t nodes, int64_t edges,
                                   sluice_stream** out);

/* A node is pushed with its nets in place of neighbours, and their weights as edge weights.
 * Any thread. Yours. Errors: OPTION. */
sluice_status sluice_stream_create_hypergraph(const sluice_options* options, int64_t nodes,
                                              int64_t nets, sluice_stream** out);

/* Does nothing to the stream that a feed callback is given.
 * Exclusive. Accepts NULL. Can't fail. */
void sluice_stream_destroy(sluice_stream* stream);

/* Nodes come in any order, each once a pass. List every edge at both ends, or every edge only at
 * the end that is pushed later. `edge_weights` and `block` may be NULL. *block is SLUICE_PENDING
 * while the algorithm holds the node back. A push refused with ARGUMENT or INPUT changes
 * nothing, and the stream goes on. After CANCELLED, MEMORY or IO it may answer only queries.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_push(sluice_stream* stream, int64_t node, int64_t weight,
                                 int64_t degree, const int64_t* neighbors,
                                 const int64_t* edge_weights, int32_t* block);

/* Pushes `count` nodes, all or none: those in `nodes`, or if that is NULL, `first` and the ids
 * after it. `offsets` holds count + 1 positions in `neighbors`, and may be a slice of a longer
 * array. `blocks` is NULL, or receives `count` blocks.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_push_csr32(sluice_stream* stream, int64_t first, int64_t count,
                                       const int32_t* nodes, const int32_t* offsets,
                                       const int32_t* neighbors, const int32_t* node_weights,
                                       const int32_t* edge_weights, int32_t* blocks);
sluice_status sluice_stream_push_csr64(sluice_stream* stream, int64_t first, int64_t count,
                                       const int64_t* nodes, const int64_t* offsets,
                                       const int64_t* neighbors, const int64_t* node_weights,
                                       const int64_t* edge_weights, int32_t* blocks);

/* Pushes `count` edges, all or none: edge i joins from[i] and to[i], or in a hypergraph puts node
 * from[i] in net to[i]. Edges come in any order, in either or both directions, and any number of
 * times. The repeats of an edge are one edge, with the largest of their weights. Without a declared
 * count, the nodes are those up to the largest id.
 * The first push decides: edges can't follow nodes. Nodes may follow edges, or an empty list of
 * them, to give their weights; their neighbours are then further edges, and no node has to come.
 * The stream keeps the edges, on disk if need be (option `spill`). Finishing it runs any algorithm
 * as sluice_partition would, with all its `passes`. Until then every block is SLUICE_PENDING. It
 * can't be flushed or pushed again, and a feed callback can't push edges.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_push_edges32(sluice_stream* stream, int64_t count, const int32_t* from,
                                         const int32_t* to, const int32_t* weights);
sluice_status sluice_stream_push_edges64(sluice_stream* stream, int64_t count, const int64_t* from,
                                         const int64_t* to, const int64_t* weights);

/* Places the nodes that are waiting. Sketch and multilevel refuse, since they have to see the
 * whole graph first. Live repairs its partition and announces the moves, and may give
 * SLUICE_UNBALANCED.
 * Exclusive. Errors: STATE, IO, CANCELLED. */
sluice_status sluice_stream_flush(sluice_stream* stream);

/* Ends the pass, after which every node has its block. May give SLUICE_UNBALANCED. Missing nodes
 * or reverse edges give INPUT, and leave the pass open.
 * Exclusive. Errors: INPUT, OPTION, STATE, IO, CANCELLED. */
sluice_status sluice_stream_finish(sluice_stream* stream);

/* Finishes the pass if need be, and starts another: push the same graph again to improve the
 * result. A block that this pass gives a node is never taken back, and the pass ends no worse than
 * a balanced one before it. Only ldg, hash, fennel on a hypergraph, `deterministic` false and edges
 * listed at one end can't promise both: finishing a worse pass then restores the earlier blocks if
 * you have asked for none during it and have no assignment callback, and otherwise adds a "note".
 * If `passes` is set, going beyond it is STATE. Sketch has kept the graph, unless its "note" says
 * otherwise, so its further passes may be finished without any push.
 * Exclusive. Errors: INPUT, OPTION, STATE, IO, CANCELLED. */
sluice_status sluice_stream_next_pass(sluice_stream* stream);

/* The node's latest block or SLUICE_PENDING, at any time, also from inside a callback.
 * Any thread. */
sluice_status sluice_stream_block(const sluice_stream* stream, int64_t node, int32_t* block);

/* A copy of the finished pass's blocks, with its metrics. A live stream also has one from a flush
 * until its next change, in which an id without a node has SLUICE_PENDING. May give
 * SLUICE_UNBALANCED.
 * Any thread. Yours. Errors: STATE. */
sluice_status sluice_stream_result(const sluice_stream* stream, sluice_result** out);

/* ---- Live streams: the graph changes, and the blocks follow --------------------------------- */

/* With algorithm=live, every push is answered, and repairs move nodes: at a flush, and unless
 * `repair-after` is 0 also within a push or a change. The assignment callback hears of each placing
 * and each move. An edge counts from the push of its later end.
 * These functions take only such a stream, and only until it is finished. A push or a change is
 * made in full, or refused, which changes nothing. If only the repair after a change fails, the
 * message says so. The stream goes on after a repair or a save has failed. It answers only queries
 * if that was in the middle of a push of several nodes, or if you have missed an announcement. */

/* Joins from[i] and to[i] by an edge of weight weights[i], in place of any edge that they had. Both
 * nodes must be there. One direction is enough, and of an edge's repeats the last counts.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_set_edges(sluice_stream* stream, int64_t count, const int64_t* from,
                                      const int64_t* to, const int64_t* weights);

/* Leaves from[i] and to[i] without an edge, whether they had one or not. Both must be there.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_remove_edges(sluice_stream* stream, int64_t count, const int64_t* from,
                                         const int64_t* to);

/* The nodes must be there, and differ. `weights` must not be NULL.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_set_node_weights(sluice_stream* stream, int64_t count,
                                             const int64_t* nodes, const int64_t* weights);

/* Removes nodes, which must be there and differ, with their edges. That is not announced. Their
 * block is then SLUICE_PENDING, and their ids may be pushed again.
 * Exclusive. Errors: INPUT, STATE, IO, CANCELLED. */
sluice_status sluice_stream_remove_nodes(sluice_stream* stream, int64_t count,
                                         const int64_t* nodes);

/* Changes the number of blocks, and flushes. `target_weights` is NULL for equal blocks, or holds
 * `blocks` fractions. If there are fewer blocks than before, the last ones go, and their nodes move
 * whatever `max-moves` says. May give SLUICE_UNBALANCED.
 * Exclusive. Errors: OPTION, STATE, IO, CANCELLED. */
sluice_status sluice_stream_set_blocks(sluice_stream* stream, int64_t blocks,
                                       const double* target_weights);

/* Writes the stream to a file, which takes the place of an earlier one only once it is whole and on
 * the disk. No node moves, and the stream goes on.
 * Exclusive. Errors: STATE, IO, CANCELLED. */
sluice_status sluice_stream_save(sluice_stream* stream, const char* path);

/* A stream that goes on exactly as the saved one would have. The options that decide the blocks
 * come from the file, and setting one to something else is refused. The callbacks, `base`,
 * `threads`, `spill` and the limits on memory come from `options`. Nothing is announced. Any
 * thread. Yours. Errors: INPUT, OPTION, IO, CANCELLED. */
sluice_status sluice_stream_restore(const char* path, const sluice_options* options,
                                    sluice_stream** out);

/* ---- Inputs: the library reads the graph ---------------------------------------------------- */

/* An input can serve many runs, one at a time, except that a pipe is read once. Its content is
 * checked when a run reads it, so that is where SLUICE_ERROR_INPUT usually comes from. */

/* Exclusive. Accepts NULL. Can't fail. */
void sluice_input_destroy(sluice_input* input);

/* Asks for the nodes from `position` on, which is the number pushed so far in this pass. Push as
 * many as you like into `into`, which takes only pushes and queries, and lasts for this call.
 * Pushing none ends the pass, and position 0 starts one. Nonzero means failure. */
typedef int32_t (*sluice_feed_fn)(void* user, int64_t position, sluice_stream* into);

/* The counts are as for sluice_stream_create. The base is that of each run's options.
 * Any thread. Yours. Borrows `user` for as long as the input is used. */
sluice_status sluice_input_from_callback(int64_t nodes, int64_t edges, sluice_feed_fn feed,
                                         void* user, sluice_input** out);
sluice_status sluice_input_from_hypergraph_callback(int64_t nodes, int64_t nets,
                                                    sluice_feed_fn feed, void* user,
                                                    sluice_input** out);

/* Every edge is listed at both ends. 32-bit 0-based neighbours are used in place.
 * Any thread. Yours. Borrows the arrays, which must not change while it is used. Errors: INPUT. */
sluice_status sluice_input_from_csr32(int64_t nodes, const int32_t* offsets,
                                      const int32_t* neighbors, const int32_t* node_weights,
                                      const int32_t* edge_weights, int32_t base,
                                      sluice_input** out);
sluice_status sluice_input_from_csr64(int64_t nodes, const int64_t* offsets,
                                      const int64_t* neighbors, const int64_t* node_weights,
                                      const int64_t* edge_weights, int32_t base,
                                      sluice_input** out);

/* Real edge weights of either sign, for sluice_cluster. The arrays are copied.
 * Any thread. Yours. Errors: INPUT. */
sluice_status sluice_input_from_real_csr32(int64_t nodes, const int32_t* offsets,
                                           const int32_t* neighbors, const double* edge_weights,
                                           int32_t base, sluice_input** out);
sluice_status sluice_input_from_real_csr64(int64_t nodes, const int64_t* offsets,
                                           const int64_t* neighbors, const double* edge_weights,
                                           int32_t base, sluice_input** out);

#define SLUICE_BY_NODE 0 /* Row i lists the nets of node i. */
#define SLUICE_BY_NET 1  /* Row i lists the nodes of net i. */

/* A hypergraph as CSR arrays in either `layout`. The arrays are copied.
 * Any thread. Yours. Errors: INPUT. */
sluice_status sluice_input_from_hypergraph32(int64_t nodes, int64_t nets, int32_t layout,
                                             const int32_t* offsets, const int32_t* pins,
                                             const int32_t* node_weights,
                                             const int32_t* net_weights, int32_t base,
                                             sluice_input** out);
sluice_status sluice_input_from_hypergraph64(int64_t nodes, int64_t nets, int32_t layout,
                                             const int64_t* offsets, const int64_t* pins,
                                             const int64_t* node_weights,
                                             const int64_t* net_weights, int32_t base,
                                             sluice_input** out);

/* A mesh: row i lists the mesh nodes of element i. The options `mesh-graph` and `common-nodes`
 * say which graph it stands for: by default the dual, whose nodes are the elements. A run can't
 * change them. `weights` has one for each node of that graph. The arrays are copied. A result
 * also has the other entity's blocks, in the array "mesh-node-blocks" or "element-blocks".
 * Any thread. Yours. Errors: INPUT, CANCELLED. */
sluice_status sluice_input_from_mesh32(int64_t elements, int64_t mesh_nodes, const int32_t* offsets,
                                       const int32_t* element_nodes, const int32_t* weights,
                                       int32_t base, const sluice_options* options,
                                       sluice_input** out);
sluice_status sluice_input_from_mesh64(int64_t elements, int64_t mesh_nodes, const int64_t* offsets,
                                       const int64_t* element_nodes, const int64_t* weights,
                                       int32_t base, const sluice_options* options,
                                       sluice_input** out);

/* "-" is standard input. The options that concern reading, such as `format`, and `base` are
 * settled here: a run that sets one to something else is refused.
 * Any thread. Yours. Errors: IO, INPUT, OPTION, CANCELLED. */
sluice_status sluice_input_from_file(const char* path, const sluice_options* options,
                                     sluice_input** out);

/* Adds a further weight for each node, which multilevel and sketch balance as well. It is copied.
 * Exclusive. Errors: INPUT, STATE. */
sluice_status sluice_input_add_constraint(sluice_input* input, int64_t count,
                                          const int64_t* weights);

/* What is known without a run, or SLUICE_UNKNOWN. `name` is "nodes", "edges", "nets",
 * "constraints", or one of these:
 * - "hypergraph", "repeatable" (it can be read twice), "own-ids", "unused-values" (it has values
 *   that only clustering takes as weights): 0 or 1;
 * - "format": a file's place among the choices of that option, from 1; otherwise 0;
 * - "ignored-columns": bit 0 is set if a file's first column is passed over, and so on;
 * - "self-loops": those that reading has dropped so far;
 * - "max-memory": that option in bytes, if a file or a mesh was opened with it.
 * Any thread. */
sluice_status sluice_input_count(const sluice_input* input, const char* name, int64_t* value);

/* Translate between nodes and the ids that the input's file gives them: 1, 2, ... in a METIS
 * file, any text in an edge list.
 * Exclusive. *name is lent until the next name is asked for. Errors: INPUT. */
sluice_status sluice_input_node_name(sluice_input* input, int64_t node, const char** name);
sluice_status sluice_input_find_node(sluice_input* input, const char* name, int64_t* node);

/* Reads a file of such ids, within the `max-memory` that the input was opened with.
 * Exclusive. *nodes is lent until the next such call. Errors: IO, INPUT. */
sluice_status sluice_input_read_nodes(sluice_input* input, const char* path, int64_t* count,
                                      const int64_t** nodes);

/* ---- Runs ----------------------------------------------------------------------------------- */

/* A run may give any error. With SLUICE_UNBALANCED there is a result too. */

/* Splits the nodes into `blocks` balanced blocks with a small cut. With `time-limit` or
 * `generations`, a progress callback that cancels in the phase "improving" gets the best so far.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_partition(sluice_input* input, const sluice_options* options,
                               sluice_result** out);

/* The same with `hierarchy` and `distances`, which it requires: the blocks are the machine's
 * processing elements, and the objective is the communication cost.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_map(sluice_input* input, const sluice_options* options, sluice_result** out);

/* Splits a signed graph into any number of clusters with a small signed cut. Once there is a
 * clustering, a progress callback that cancels gets the best so far, with SLUICE_OK.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_cluster(sluice_input* input, const sluice_options* options,
                             sluice_result** out);

/* Says beforehand what a run will need. `run` is "partition", "map", "cluster" or "local". For a
 * graph `pins` is 0. For a hypergraph `edges` counts the nets, and `pins` may be SLUICE_UNKNOWN. To
 * partition with weights, set `total-node-weight` or `total-edge-weight`.
 * The result has the text "algorithm", which is what `auto` would try first, and in bytes the
 * metrics "memory", which suffices for nearly any graph, "mesh-memory", which is usual for a mesh
 * or a road network, and "least-memory", below which the run is refused at once. Yours. Errors:
 * OPTION. */
sluice_status sluice_estimate(const sluice_options* options, const char* run, int64_t nodes,
                              int64_t edges, int64_t pins, sluice_result** out);

/* Measures an assignment of all `count` nodes. Without the option `blocks` or `hierarchy`, the
 * largest block gives the number of blocks. An unbalanced assignment is SLUICE_OK, with the
 * metric "balanced" 0. Options that only steer an algorithm are passed over, so a run's options
 * can be reused.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_evaluate(sluice_input* input, const sluice_options* options, int64_t count,
                              const int32_t* blocks, sluice_result** out);

/* The same for a file as sluice_result_write writes it.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_evaluate_file(sluice_input* input, const sluice_options* options,
                                   const char* path, sluice_result** out);

/* Reads the whole input. The result has its counts, the metric "fault-count" and, as the text
 * "faults", a line for each; those give SLUICE_OK.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_check(sluice_input* input, const sluice_options* options, sluice_result** out);

/* Writes the input to `path` in `output-format`, or in the format that the name suggests. The
 * path is treated as by sluice_result_write.
 * Exclusive. Errors: any. */
sluice_status sluice_convert(sluice_input* input, const sluice_options* options, const char* path);

/* The input's graph as CSR, in the arrays "offsets", "neighbors" and, if it has whole weights,
 * "edge-weights": a mesh's dual, for one.
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_adjacency(sluice_input* input, const sluice_options* options,
                               sluice_result** out);

/* For each block of `partition`, the nodes of other blocks that it has an edge or a net to: CSR
 * in the arrays "offsets" and "neighbors".
 * Exclusive. Yours. Errors: any. */
sluice_status sluice_halos(sluice_input* input, const sluice_options* options,
                           const sluice_result* partition, sluice_result** out);

/* ---- Local clustering: one graph, many queries ---------------------------------------------- */

/* Loads the graph once. The input may be destroyed afterwards.
 * Exclusive. Yours. Borrows the arrays that the input borrows, for the handle's life. Errors:
 * any. */
sluice_status sluice_local_create(sluice_input* input, const sluice_options* options,
                                  sluice_local** out);

/* Points *neighbors at the node's *degree neighbours, which need last only until the next call.
 * Nonzero means failure. */
typedef int32_t (*sluice_neighbors_fn)(void* user, int64_t node, int64_t* degree,
                                       const int64_t** neighbors);

/* For a graph that is never in memory.
 * Any thread. Yours. Borrows `user` for the handle's life. Errors: OPTION. */
sluice_status sluice_local_from_callback(int64_t nodes, sluice_neighbors_fn neighbors, void* user,
                                         const sluice_options* options, sluice_local** out);

/* Exclusive. Accepts NULL. Can't fail. */
void sluice_local_destroy(sluice_local* local);

/* Finds a connected cluster of low motif conductance around each of `count` seeds. out[i] receives
 * the result for seeds[i], with the array "members" and the metric "conductance".
 * Exclusive. Each result is yours. Errors: INPUT, STATE, CANCELLED, CALLBACK. */
sluice_status sluice_local_query(sluice_local* local, int64_t count, const int64_t* seeds,
                                 sluice_result** out);

/* Writes the clusters of `count` results of this handle's queries, one a line, with the ids that
 * the input's file gives the nodes. The path is treated as by sluice_result_write.
 * Any thread. Errors: IO. */
sluice_status sluice_local_write(const sluice_local* local, int64_t count,
                                 sluice_result* const* results, const char* path);

/* ---- Results -------------------------------------------------------------------------------- */

/* Exclusive. Accepts NULL. Can't fail. */
void sluice_result_destroy(sluice_result* result);

/* Copies the blocks, or clusters, of `count` nodes from `first` on. A result that has blocks has
 * as many as its metric "nodes", over MPI "own-nodes", or from a pushed live stream "ids". If some
 * of those ids have no node, they have SLUICE_PENDING, and the result can't be written, permuted or
 * given to sluice_halos.
 * Any thread. */
sluice_status sluice_result_blocks(const sluice_result* result, int64_t first, int64_t count,
                                   int32_t* blocks);

/* Lists all `count` nodes grouped by block, ascending within each. `starts` receives for each
 * block its first position in `nodes`, and one more for the end. So `start_count` is the metric
 * "blocks" or "clusters" plus 1, or else 0 to go without.
 * Any thread. */
sluice_status sluice_result_permutation(const sluice_result* result, int64_t count, int64_t* nodes,
                                        int64_t start_count, int64_t* starts);

/* Figures by name, such as "nodes", "blocks", "cut", "cost", "km1", "imbalance" and "seconds". A
 * name that the result lacks is SLUICE_ERROR_ARGUMENT, and the message lists those it has. Every
 * metric can be read as a real, and whole ones exactly as integers. A cut of real weights is
 * real.
 * Any thread. */
sluice_status sluice_result_int(const sluice_result* result, const char* name, int64_t* value);
sluice_status sluice_result_real(const sluice_result* result, const char* name, double* value);

/* Such as "algorithm", which names what ran, "reason", which says why `auto` chose that, and
 * "note", which says why a result is as it is.
 * Any thread. Lent. */
sluice_status sluice_result_text(const sluice_result* result, const char* name, const char** text);

/* Such as "block-weights", and "traffic" at each level of the hierarchy.
 * Any thread. Lent. */
sluice_status sluice_result_array(const sluice_result* result, const char* name, int64_t* count,
                                  const int64_t** values);

/* Later versions may add kinds. */
#define SLUICE_KIND_INT 0
#define SLUICE_KIND_REAL 1
#define SLUICE_KIND_TEXT 2
#define SLUICE_KIND_ARRAY 3

/* Lists what the result holds by name, from index 0 on. Past the last, *name is NULL.
 * Any thread. Lent. */
sluice_status sluice_result_entry(const sluice_result* result, int32_t index, const char** name,
                                  int32_t* kind);

/* Writes one 0-based block a line, after the node's id if the input has ids of its own. "-" is
 * standard output. A file is written under a temporary name and renamed, so an error leaves an
 * earlier one whole; it keeps that one's mode and, if it may, its owner. Links are followed. A
 * pipe, a device or a descriptor such as /dev/stdout is written to directly. The input's own file
 * is refused, and so is a result that gives no node a block (ARGUMENT).
 * Any thread. Errors: IO. */
sluice_status sluice_result_write(const sluice_result* result, const char* path);

#ifdef __cplusplus
}
#endif
#if defined(__GNUC__)
#pragma GCC visibility pop
#endif

#endif /* SLUICE_SLUICE_H */
