"""
Sluice partitions, maps and clusters graphs and hypergraphs. Nodes and blocks count from 1.

Options are keywords, with `_` for `-`: `partition(A; blocks=8, max_memory="1G")`.
Two more take functions, which cancel the run by returning `false`:
`progress(phase, done, total, best)` and `assignment(nodes, blocks)`.
"""
module Sluice

using Libdl: RTLD_LAZY, dlopen
using SparseArrays: SparseMatrixCSC, getcolptr, nonzeros, rowvals

export SluiceError, partition, map_onto, cluster, evaluate, blocks

include("library.jl")
include("callbacks.jl")
include("options.jl")
include("result.jl")
include("stream.jl")
include("live.jl")
include("input.jl")
include("runs.jl")
include("local.jl")

end
