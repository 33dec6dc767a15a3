"""
A graph that the library reads by itself, for any number of runs. Make one with [`graph`](@ref),
[`hypergraph`](@ref), [`mesh`](@ref) or [`load`](@ref).
"""
mutable struct Input <: Handle
    raw::Raw
    kept::Any  # The arrays or callbacks that C points at.
    running::Bool
end

destroy(input::Input) = @ccall lib.sluice_input_destroy(input::Raw)::Cvoid
running(input::Input) = input.running

for (T, csr, real_csr, nets_csr, mesh_csr) in (
    (Int32, :sluice_input_from_csr32, :sluice_input_from_real_csr32,
     :sluice_input_from_hypergraph32, :sluice_input_from_mesh32),
    (Int64, :sluice_input_from_csr64, :sluice_input_from_real_csr64,
     :sluice_input_from_hypergraph64, :sluice_input_from_mesh64))
    @eval begin
        from_csr(::Type{$T}, out, n, offsets, entries, of_nodes, of_edges) =
            @ccall lib.$csr(n::Int64, offsets::Ptr{$T}, entries::Ptr{$T}, of_nodes::Ptr{$T},
                            of_edges::Ptr{$T}, 1::Int32, out::Out)::Int32
        from_real_csr(::Type{$T}, out, n, offsets, entries, of_edges) =
            @ccall lib.$real_csr(n::Int64, offsets::Ptr{$T}, entries::Ptr{$T},
                                 of_edges::Ptr{Float64}, 1::Int32, out::Out)::Int32
        from_hypergraph(::Type{$T}, out, n, nets, by_net, offsets, pins, of_nodes, of_nets) =
            @ccall lib.$nets_csr(n::Int64, nets::Int64, by_net::Int32, offsets::Ptr{$T},
                                 pins::Ptr{$T},
                                 of_nodes::Ptr{$T}, of_nets::Ptr{$T}, 1::Int32, out::Out)::Int32
        from_mesh(::Type{$T}, out, elements, n, offsets, entries, weights, options) =
            @ccall lib.$mesh_csr(elements::Int64, n::Int64, offsets::Ptr{$T}, entries::Ptr{$T},
                                 weights::Ptr{$T}, 1::Int32, options::Raw, out::Out)::Int32
    end
end

"""
    graph(offsets, neighbors; node_weights, edge_weights)
    graph(A::SparseMatrixCSC; node_weights, edge_weights)

A graph that lists every edge at both ends. The arrays are used without a copy where their types
allow, so don't change or resize them. Floating-point `edge_weights` are for [`cluster`](@ref).

A matrix's values are the edge weights if they are integers. A floating-point matrix stands for
its pattern, except to `cluster`.
"""
function graph(offsets::AbstractVector, neighbors::AbstractVector; node_weights=nothing,
               edge_weights=nothing)
    T, n = width(neighbors), row_count(offsets, neighbors)
    rows = (dense(T, offsets), dense(T, neighbors))
    if edge_weights !== nothing && eltype(edge_weights) <: AbstractFloat
        node_weights === nothing ||
            throw(ArgumentError("a graph with real edge weights takes no node weights"))
        weights = optional(Float64, edge_weights, length(neighbors), "edge_weights")
        return create(out -> from_real_csr(T, out, n, rows..., weights), Input, nothing, false)
    end
    arrays = (rows..., optional(T, node_weights, n, "node_weights"),
              optional(T, edge_weights, length(neighbors), "edge_weights"))
    return create(out -> from_csr(T, out, n, arrays...), Input, arrays, false)
end

whole_values(A) = eltype(A) <: Integer && eltype(A) !== Bool ? nonzeros(A) : nothing

function graph(A::SparseMatrixCSC; node_weights=nothing, edge_weights=whole_values(A))
    size(A, 1) == size(A, 2) ||
        throw(DimensionMismatch("a graph's matrix is square, not $(size(A))"))
    return graph(getcolptr(A), rowvals(A); node_weights=node_weights, edge_weights=edge_weights)
end

"""
    graph(feed; nodes, edges)
    graph(iterator; nodes, edges)

A graph that is never stored. `feed(stream, pushed)` pushes any number of nodes after the `pushed`
so far: 0 starts a pass, and pushing none ends it. An iterator gives `node => neighbors`, and is run
once for each pass. Either count may be left out.
"""
function graph(source; nodes=UNKNOWN, edges=UNKNOWN)
    callback = Callback(feed_of(source))
    create(Input, callback, false) do out
        @ccall lib.sluice_input_from_callback(nodes::Int64, edges::Int64, feed_entry()::Raw,
                                              callback::Any, out::Out)::Int32
    end
end

feed_of(feed::Function) = feed
feed_of(iterator) = (stream, pushed) -> pushed == 0 && append!(stream, iterator)
feed_entry() = @cfunction(call_feed, Int32, (Raw, Int64, Raw))

"""
    hypergraph(offsets, pins; nodes, node_weights, net_weights)  # each row is a net
    hypergraph(offsets, pins; nets, node_weights, net_weights)   # each row is a node
    hypergraph(A::SparseMatrixCSC; node_weights, net_weights)    # each column is a net
    hypergraph(feed_or_iterator; nodes, nets)                    # as for `graph`
"""
function hypergraph(offsets::AbstractVector, pins::AbstractVector; nodes=nothing, nets=nothing,
                    node_weights=nothing, net_weights=nothing)
    by_net = nets === nothing
    by_net == (nodes === nothing) &&
        throw(ArgumentError("give either nodes or nets: whichever the rows list"))
    T, rows = width(pins), row_count(offsets, pins)
    n, m = something(nodes, rows), something(nets, rows)
    create(Input, nothing, false) do out
        from_hypergraph(T, out, n, m, by_net, dense(T, offsets), dense(T, pins),
                        optional(T, node_weights, n, "node_weights"),
                        optional(T, net_weights, m, "net_weights"))
    end
end

hypergraph(A::SparseMatrixCSC; weights...) =
    hypergraph(getcolptr(A), rowvals(A); nodes=size(A, 1), weights...)

function hypergraph(source; nodes=UNKNOWN, nets=UNKNOWN)
    callback = Callback(feed_of(source))
    create(Input, callback, false) do out
        @ccall lib.sluice_input_from_hypergraph_callback(
            nodes::Int64, nets::Int64, feed_entry()::Raw, callback::Any, out::Out)::Int32
    end
end

"""
    mesh(offsets, element_nodes; nodes, weights, options...)
    mesh(elements::AbstractMatrix; ...)  # each column is an element

A mesh. `weights` are for the graph that `mesh_graph` chooses: by default, one for each element.
"""
function mesh(offsets::AbstractVector, element_nodes::AbstractVector;
              nodes=reduce(max, element_nodes; init=0), weights=nothing, options...)
    T, rows = width(element_nodes), row_count(offsets, element_nodes)
    nodal = false
    for (key, value) in options
        c_name(key) == "mesh-graph" && (nodal = string(value) == "nodal")
    end
    own = optional(T, weights, nodal ? nodes : rows, "weights")
    with_options(options) do settings
        create(Input, settings.callbacks, false) do out
            from_mesh(T, out, rows, nodes, dense(T, offsets), dense(T, element_nodes), own,
                      settings)
        end
    end
end

mesh(elements::AbstractMatrix; keywords...) =
    mesh(1:size(elements, 1):length(elements)+1, vec(elements); keywords...)

"A file in any of the library's formats. The options are those that concern reading."
load(path::AbstractString; options...) = with_options(options) do settings
    create(Input, settings.callbacks, false) do out
        @ccall lib.sluice_input_from_file(path::Cstring, settings::Raw, out::Out)::Int32
    end
end

"Adds a further weight for each node, which multilevel balances as well."
function add_constraint!(input::Input, weights)
    checked(@ccall lib.sluice_input_add_constraint(input::Raw, length(weights)::Int64,
                                                   dense(Int64, weights)::Ptr{Int64})::Int32)
    return input
end

"`input[:nodes]`, `:edges`, `:nets`, `:constraints` or `:hypergraph`; `nothing` if unknown."
function Base.getindex(input::Input, name::Symbol)
    value = Ref{Int64}()
    checked(@ccall lib.sluice_input_count(input::Raw, name::Cstring, value::Ref{Int64})::Int32)
    return value[] == UNKNOWN ? nothing : value[]
end

"The id that the input's file gives a node."
function node_name(input::Input, node::Integer)
    name = Ref{Cstring}()
    GC.@preserve input begin
        checked(@ccall lib.sluice_input_node_name(input::Raw, node::Int64,
                                                  name::Ref{Cstring})::Int32)
        return unsafe_string(name[])
    end
end

"The node that has this id in the input's file."
function find_node(input::Input, name)
    node = Ref{Int64}()
    checked(@ccall lib.sluice_input_find_node(input::Raw, string(name)::Cstring,
                                              node::Ref{Int64})::Int32)
    return node[]
end

"Reads a file of such ids."
function read_nodes(input::Input, path::AbstractString)
    count, nodes = Ref{Int64}(), Ref{Ptr{Int64}}()
    GC.@preserve input begin
        checked(@ccall lib.sluice_input_read_nodes(input::Raw, path::Cstring, count::Ref{Int64},
                                                   nodes::Ref{Ptr{Int64}})::Int32)
        return copy_array(nodes[], count[])
    end
end
