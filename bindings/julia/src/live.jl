# What a stream of algorithm `live` adds: changes to its graph, repairs and checkpoints. A change is
# made in full, or is refused and changes nothing.

# Makes the C call `call()`, which may call back, and says whether the blocks are balanced.
function drive(call, stream::Stream)
    balanced = checked(@running stream call())
    rethrow_from_callback()
    return balanced
end

"""
    repair!(stream) -> Bool

Flushes, and says whether the blocks are balanced. Only a stream with `algorithm=:live` checks its
balance at a flush, so any other says `true`.
"""
repair!(stream::Stream) = drive(stream) do
    @ccall lib.sluice_stream_flush(stream::Raw)::Int32
end

"""
    set_edges!(stream, from, to; weights=nothing)

In a live stream, joins `from[i]` and `to[i]` by an edge of weight `weights[i]`, or 1, in place of
any edge that they had. Both nodes must be there. One direction is enough.
"""
function set_edges!(stream::Stream, from, to; weights=nothing)
    count = length(from)
    drive(stream) do
        @ccall lib.sluice_stream_set_edges(
            stream::Raw, count::Int64, dense(Int64, from)::Ptr{Int64},
            optional(Int64, to, count, "to")::Ptr{Int64},
            optional(Int64, weights, count, "weights")::Ptr{Int64})::Int32
    end
    return stream
end

"""
    remove_edges!(stream, from, to)

In a live stream, leaves `from[i]` and `to[i]` without an edge, whether they had one or not. Both
nodes must be there.
"""
function remove_edges!(stream::Stream, from, to)
    count = length(from)
    drive(stream) do
        @ccall lib.sluice_stream_remove_edges(
            stream::Raw, count::Int64, dense(Int64, from)::Ptr{Int64},
            optional(Int64, to, count, "to")::Ptr{Int64})::Int32
    end
    return stream
end

"""
    set_node_weights!(stream, nodes, weights)

In a live stream, gives `nodes[i]` the weight `weights[i]`. The nodes must be there, and differ.
"""
function set_node_weights!(stream::Stream, nodes, weights)
    count = length(nodes)
    drive(stream) do
        @ccall lib.sluice_stream_set_node_weights(
            stream::Raw, count::Int64, dense(Int64, nodes)::Ptr{Int64},
            optional(Int64, weights, count, "weights")::Ptr{Int64})::Int32
    end
    return stream
end

"""
    remove_nodes!(stream, nodes)

Removes nodes of a live stream, which must be there and differ, with their edges. That is not
announced. Their block is then `PENDING`, and their ids may be pushed again.
"""
function remove_nodes!(stream::Stream, nodes)
    drive(stream) do
        @ccall lib.sluice_stream_remove_nodes(stream::Raw, length(nodes)::Int64,
                                              dense(Int64, nodes)::Ptr{Int64})::Int32
    end
    return stream
end

"""
    set_blocks!(stream, blocks; target_weights=nothing) -> Bool

Changes a live stream's number of blocks, flushes, and says whether the blocks are balanced.
`target_weights` has a fraction for each block. If there are fewer blocks than before, the last ones
go.
"""
set_blocks!(stream::Stream, blocks::Integer; target_weights=nothing) = drive(stream) do
    targets = optional(Float64, target_weights, blocks, "target_weights")
    @ccall lib.sluice_stream_set_blocks(stream::Raw, blocks::Int64, targets::Ptr{Float64})::Int32
end

"""
    save(path, stream)

Writes a live stream to a file for [`restore`](@ref). The file takes the place of an earlier one
only once it is whole. No node moves, and the stream goes on.
"""
function save(path::AbstractString, stream::Stream)
    drive(() -> @ccall(lib.sluice_stream_save(stream::Raw, path::Cstring)::Int32), stream)
    return nothing
end

"""
    restore(path; options...) -> Stream
    restore(f, path; options...) -> Result

A live stream that goes on exactly as the saved one would have. The options that decide the blocks
come from the file, while `assignment`, `progress`, `threads` and the limits on memory are given
here. Nothing is announced. A `do` block works as it does for [`Stream`](@ref).
"""
restore(path::AbstractString; options...) = with_options(options) do settings
    create(Stream, settings.callbacks, false) do out
        @ccall lib.sluice_stream_restore(path::Cstring, settings::Raw, out::Out)::Int32
    end
end

restore(f::Function, path::AbstractString; options...) = finishing(f, restore(path; options...))
