# Partitions a grid as a sparse matrix, and again as a stream: julia --project examples/grid.jl
using Sluice, SparseArrays

side = 100
path = spdiagm(-1 => trues(side - 1), 1 => trues(side - 1))
identity_matrix = spdiagm(0 => trues(side))
grid = kron(path, identity_matrix) .| kron(identity_matrix, path)
println("multilevel: cut ", partition(grid; blocks=8)[:cut])

streamed = Sluice.Stream(nodes=side^2, edges=nnz(grid) ÷ 2, blocks=8) do stream
    append!(stream, node => view(rowvals(grid), nzrange(grid, node)) for node in 1:side^2)
end
println("one pass: cut ", streamed[:cut])
