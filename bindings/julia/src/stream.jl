"""
    Stream(; nodes=nothing, edges=nothing, nets=nothing, hypergraph=nets !== nothing, options...)
    Stream(f; ...) -> Result

You [`assign!`](@ref) nodes, and get blocks back. In a hypergraph a node lists its nets. With a
`do` block, the stream is finished and closed after `f(stream)`, and its result is returned.
"""
mutable struct Stream <: Handle
    raw::Raw
    callbacks::Union{Nothing,Vector{Callback}}
    running::Bool
end

destroy(stream::Stream) = @ccall lib.sluice_stream_destroy(stream::Raw)::Cvoid
running(stream::Stream) = stream.running

function Stream(; nodes=nothing, edges=nothing, nets=nothing, hypergraph=nets !== nothing,
                options...)
    n, m = something(nodes, UNKNOWN), something(nets, edges, UNKNOWN)
    with_options(options) do settings
        create(Stream, settings.callbacks, false) do out
            if hypergraph
                @ccall lib.sluice_stream_create_hypergraph(settings::Raw, n::Int64, m::Int64,
                                                           out::Out)::Int32
            else
                @ccall lib.sluice_stream_create(settings::Raw, n::Int64, m::Int64,
                                                out::Out)::Int32
            end
        end
    end
end

Stream(f::Function; keywords...) = finishing(f, Stream(; keywords...))

finishing(f, opened::Stream) = closing(opened) do stream
    f(stream)
    finish!(stream)
    Result(stream)
end

"""
    assign!(stream, node, neighbors; weight=1, edge_weights=nothing)

Pushes a node, and returns its block, or `PENDING` while the algorithm holds it back. A refused
push changes nothing.
"""
@inline function assign!(stream::Stream, node::Integer, neighbors; weight=1, edge_weights=nothing)
    list = dense(Int64, neighbors)
    weights = optional(Int64, edge_weights, length(list), "edge_weights")
    id, own_weight, block = Int64(node), Int64(weight), Ref(PENDING)
    # As @running, without the cost of `try`: nothing can throw in between.
    raw, outer = Base.unsafe_convert(Raw, stream), stream.running
    stream.running = true
    status = GC.@preserve stream @ccall lib.sluice_stream_push(
        raw::Raw, id::Int64, own_weight::Int64, length(list)::Int64, list::Ptr{Int64},
        weights::Ptr{Int64}, block::Ref{Int32})::Int32
    stream.running = outer
    checked(status)
    return block[]
end

"`push!(stream, node => neighbors)` is `assign!` without the answer."
Base.push!(stream::Stream, (node, neighbors)::Pair) = (assign!(stream, node, neighbors); stream)

"Pushes each `node => neighbors` of an iterator."
Base.append!(stream::Stream, nodes) = (foreach(node -> push!(stream, node), nodes); stream)

"""
    assign_csr!(stream, nodes, offsets, neighbors; node_weights, edge_weights, blocks)

Pushes many nodes, all or none, and returns their blocks, in `blocks` if that is given. `offsets`
may be a view of longer ones. Vectors and contiguous views of one integer type are not copied.
"""
function assign_csr!(stream::Stream, nodes, offsets, neighbors; node_weights=nothing,
                     edge_weights=nothing, blocks::Contiguous{Int32}=Vector{Int32}(undef,
                                                                                   length(nodes)))
    T, count = width(neighbors), row_count(offsets, neighbors)
    length(nodes) == count || throw_length("nodes", length(nodes), count)
    start, ids = nodes isa AbstractUnitRange ? (first(nodes), C_NULL) : (1, dense(T, nodes))
    checked(@running stream push_csr(T, stream, start, count, ids, dense(T, offsets),
                                     dense(T, neighbors),
                                     optional(T, node_weights, count, "node_weights"),
                                     optional(T, edge_weights, length(neighbors), "edge_weights"),
                                     optional(Int32, blocks, count, "blocks")))
    return blocks
end

for (T, push) in ((Int32, :sluice_stream_push_csr32), (Int64, :sluice_stream_push_csr64))
    @eval push_csr(::Type{$T}, stream, start, count, ids, offsets, neighbors, of_nodes, of_edges,
                   blocks) =
        @ccall lib.$push(stream::Raw, start::Int64, count::Int64, ids::Ptr{$T},
                         offsets::Ptr{$T}, neighbors::Ptr{$T}, of_nodes::Ptr{$T},
                         of_edges::Ptr{$T}, blocks::Ptr{Int32})::Int32
end

"""
    push_edges!(stream, from, to; weights=nothing)

Pushes the edges `from[i] - to[i]`, all or none. They may come in any order, in either or both
directions, and repeated. Their nodes get blocks when the stream is finished.
"""
function push_edges!(stream::Stream, from, to; weights=nothing)
    T, count = width(from), length(from)
    checked(@running stream push_edges(T, stream, count, dense(T, from),
                                       optional(T, to, count, "to"),
                                       optional(T, weights, count, "weights")))
    return stream
end

for (T, push) in ((Int32, :sluice_stream_push_edges32), (Int64, :sluice_stream_push_edges64))
    @eval push_edges(::Type{$T}, stream, count, from, to, weights) =
        @ccall lib.$push(stream::Raw, count::Int64, from::Ptr{$T}, to::Ptr{$T},
                         weights::Ptr{$T})::Int32
end

"""
Places the nodes that are waiting. A live stream repairs its partition and announces the moves;
[`repair!`](@ref) does the same, and also says whether it is balanced.
"""
function Base.flush(stream::Stream)
    repair!(stream)
    return nothing
end

"Ends the pass, and says whether the blocks are balanced."
finish!(stream::Stream) =
    checked(@running stream @ccall lib.sluice_stream_finish(stream::Raw)::Int32)

"Starts another pass: push the same graph again to improve the result."
function next_pass!(stream::Stream)
    checked(@running stream @ccall lib.sluice_stream_next_pass(stream::Raw)::Int32)
    return stream
end

"`stream[node]` is the node's latest block, or `PENDING`."
function Base.getindex(stream::Stream, node::Integer)
    block = Ref(PENDING)
    checked(@ccall lib.sluice_stream_block(stream::Raw, node::Int64, block::Ref{Int32})::Int32)
    return block[]
end

"""
A copy of the finished pass's blocks, with its metrics. A live stream also has one from a flush
until its next change.
"""
Result(stream::Stream) = create(Result) do out
    @ccall lib.sluice_stream_result(stream::Raw, out::Out)::Int32
end
