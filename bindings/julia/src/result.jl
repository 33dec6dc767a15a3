"""
What a run delivers: [`blocks`](@ref), if it has any, and figures, texts and arrays by name, such as
`result[:cut]` and `result[:block_weights]`. `keys` lists them.
"""
mutable struct Result <: Handle
    raw::Raw
end

destroy(result::Result) = @ccall lib.sluice_result_destroy(result::Raw)::Cvoid

const KIND_INT, KIND_REAL, KIND_TEXT, KIND_ARRAY = 0, 1, 2, 3

# Each entry's name and kind.
function entries(result::Result)
    list, name, kind = Pair{String,Int32}[], Ref{Cstring}(), Ref{Int32}()
    GC.@preserve result while true
        checked(@ccall lib.sluice_result_entry(result::Raw, length(list)::Int32,
                                               name::Ref{Cstring}, kind::Ref{Int32})::Int32)
        name[] == C_NULL && return list
        push!(list, unsafe_string(name[]) => kind[])
    end
end

c_name(key) = replace(String(key), '_' => '-')

Base.keys(result::Result) = [Symbol(replace(name, '-' => '_')) for (name, _) in entries(result)]
Base.haskey(result::Result, key) = c_name(key) in first.(entries(result))
Base.get(result::Result, key, default) = haskey(result, key) ? result[key] : default

function Base.getindex(result::Result, key::Union{Symbol,AbstractString})
    name = c_name(key)
    kind = get(Dict(entries(result)), name, KIND_REAL)
    GC.@preserve result if kind == KIND_INT
        whole = Ref{Int64}()
        checked(@ccall lib.sluice_result_int(result::Raw, name::Cstring, whole::Ref{Int64})::Int32)
        whole[]
    elseif kind == KIND_TEXT
        text = Ref{Cstring}()
        checked(@ccall lib.sluice_result_text(result::Raw, name::Cstring,
                                              text::Ref{Cstring})::Int32)
        unsafe_string(text[])
    elseif kind == KIND_ARRAY
        count, values = Ref{Int64}(), Ref{Ptr{Int64}}()
        checked(@ccall lib.sluice_result_array(result::Raw, name::Cstring, count::Ref{Int64},
                                               values::Ref{Ptr{Int64}})::Int32)
        copy_array(values[], count[])
    else
        number = Ref{Float64}()
        checked(@ccall lib.sluice_result_real(result::Raw, name::Cstring,
                                              number::Ref{Float64})::Int32)
        number[]
    end
end

function Base.show(io::IO, ::MIME"text/plain", result::Result)
    isopen(result) || return show(io, result)
    print(io, "Sluice.Result:")
    for key in keys(result)
        print(IOContext(io, :limit => true), "\n  ", key, " = ", result[key])
    end
end

"False if the blocks miss the balance bound; `result[:note]` then says why."
isbalanced(result::Result) = get(result, :balanced, 1) != 0

"""
The block or cluster of each node, or of those in a range. From a live stream, an id without a node
has `PENDING`, so there may be more blocks than `result[:nodes]`.
"""
function blocks(result::Result, nodes::AbstractUnitRange=1:get(result, :ids, result[:nodes]))
    values = Vector{Int32}(undef, length(nodes))
    checked(@ccall lib.sluice_result_blocks(result::Raw, first(nodes)::Int64,
                                            length(nodes)::Int64, values::Ptr{Int32})::Int32)
    return values
end

"""
The nodes grouped by block: block `b` holds `nodes[starts[b]:starts[b+1]-1]`. It is an error if some
ids of a live stream have no node.
"""
function permutation(result::Result)
    nodes = Vector{Int64}(undef, result[:nodes])
    starts = Vector{Int64}(undef, result[haskey(result, :clusters) ? :clusters : :blocks] + 1)
    checked(@ccall lib.sluice_result_permutation(result::Raw, length(nodes)::Int64,
                                                 nodes::Ptr{Int64}, length(starts)::Int64,
                                                 starts::Ptr{Int64})::Int32)
    return (nodes=nodes, starts=starts)
end

"Writes one block a line. Files count blocks from 0, in every language."
function save(path::AbstractString, result::Result)
    checked(@ccall lib.sluice_result_write(result::Raw, path::Cstring)::Int32)
    return nothing
end
