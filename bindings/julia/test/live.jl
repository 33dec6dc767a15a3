using Sluice: PENDING, remove_edges!, remove_nodes!, repair!, restore, set_blocks!, set_edges!,
              set_node_weights!

const SIDE = 20
const GRID = SIDE^2

# A grid's node, with the neighbours that come before it.
grid_node(node) = node => [other for (other, there) in ((node - SIDE, node > SIDE),
                                                        (node - 1, node % SIDE != 1)) if there]
live_grid(nodes=GRID; options...) =
    append!(Stream(; algorithm=:live, blocks=4, options...), map(grid_node, 1:nodes))
state(stream, nodes=GRID) = [stream[node] for node in 1:nodes]

@testset "live: who applies the announcements holds the library's state" begin
    owners, announced = fill(PENDING, GRID), Ref(0)
    follow(nodes, into) = (owners[nodes] = into; announced[] += length(nodes))
    stream = live_grid(0; assignment=follow)
    @test all(1:GRID) do node
        assign!(stream, grid_node(node)...) == owners[node] && state(stream, node) == owners[1:node]
    end
    @test flush(stream) === nothing && blocks(Result(stream)) == owners
    @test set_blocks!(stream, 2; target_weights=(1 // 4, 3 // 4))
    @test state(stream) == owners && Set(owners) == Set(1:2) && 90 <= count(==(1), owners) <= 103
    @test announced[] == GRID + Result(stream)[:moves]
end

@testset "live: changes show in a recount of the cut and the weights" begin
    stream = live_grid()
    edges = Dict((u, v) => 1 for (v, earlier) in map(grid_node, 1:GRID) for u in earlier)
    @test set_edges!(stream, Int32[1, 2], [GRID, 3]; weights=[7, 5]) === stream
    set_edges!(stream, 5:5, (300,))
    merge!(edges, Dict((1, GRID) => 7, (2, 3) => 5, (5, 300) => 1))
    remove_edges!(stream, [22, 1], [21, 100])
    delete!(edges, (21, 22))
    set_node_weights!(stream, [10, 11], [4, 6])
    remove_nodes!(remove_nodes!(stream, Int[]), 41:77)
    filter!(edge -> !any(in(41:77), edge.first), edges)
    @test refused(() -> Result(stream), :state, "flush")
    @test repair!(stream)

    result = Result(stream)
    owners = blocks(result)
    @test owners == state(stream) && findall(==(PENDING), owners) == 41:77
    @test (result[:nodes], result[:edges]) == (GRID - 37, length(edges))
    @test result[:cut] == sum(weight for ((u, v), weight) in edges if owners[u] != owners[v])
    @test sum(result[:block_weights]) == GRID - 37 + 8
    @test refused(() -> Sluice.permutation(result), :argument, "no node")
    @test assign!(stream, 41, [40]) in 1:4
end

@testset "live: a result reaches the largest id" begin
    @test all([2:10; 1000]) do id
        result = Stream(s -> append!(s, [1 => Int[], id => [1]]); algorithm=:live, blocks=1)
        blocks(result) == [1; fill(PENDING, id - 2); 1]
    end
end

@testset "live: a refused change changes nothing" begin
    stream = live_grid()
    flush(stream)
    before = Result(stream)
    @test refused(() -> set_edges!(stream, [1, 2], [9, 999]), :input, "999")
    @test refused(() -> remove_nodes!(stream, [1, 999]), :input, "999")
    @test refused(() -> set_blocks!(stream, 0), :argument, "blocks")
    @test_throws DimensionMismatch set_edges!(stream, [1, 2], [9])
    @test_throws DimensionMismatch set_edges!(stream, [1], [9]; weights=[1, 1])
    @test_throws DimensionMismatch remove_edges!(stream, [1, 2], [2])
    @test_throws DimensionMismatch set_node_weights!(stream, [1, 2], [2])
    @test_throws DimensionMismatch set_blocks!(stream, 3; target_weights=[0.5, 0.5])
    @test blocks(Result(stream)) == blocks(before) && Result(stream)[:edges] == before[:edges]
    @test refused(() -> remove_nodes!(Stream(blocks=2), [1]), :state, "live")
    close(stream)
    @test refused(() -> repair!(stream), :state, "closed")
end

@testset "live: a missed balance is told, and is no error" begin
    stream = set_node_weights!(live_grid(), [1], [10GRID])
    @test !repair!(stream) && flush(stream) === nothing && !Sluice.isbalanced(Result(stream))
    @test !set_blocks!(stream, 2)
    @test repair!(set_node_weights!(stream, [1], [1]))
end

@testset "live: a restored stream goes on identically" begin
    mktempdir() do folder
        path, heard, heard_again = joinpath(folder, "grid.live"), [], []
        function go_on(stream)
            GC.gc()
            append!(stream, map(grid_node, 251:GRID))
            set_blocks!(remove_nodes!(stream, [7]), 3)
        end
        stream = live_grid(250; move_price=0.1, assignment=(moves...) -> push!(heard, moves))
        save(path, stream)
        empty!(heard)
        @test state(restore(path), 250) == state(stream, 250)
        go_on(stream)
        finish!(stream)
        result = restore(go_on, path; assignment=(moves...) -> push!(heard_again, moves))
        @test !isempty(heard) && heard_again == heard && blocks(result) == state(stream)

        @test refused(() -> restore(path; blocks=5), :option, "blocks")
        @test refused(() -> restore(joinpath(folder, "none")), :io, "none")
        write(path, read(path)[1:end-1])
        @test refused(() -> restore(path), :input, "grid.live")
    end
end

@testset "live: an exception during a flush arrives intact" begin
    token, reaction = Ref(0), Ref{Any}(() -> true)
    function overloaded()
        reaction[] = () -> true
        stream = live_grid(repair_after=0, assignment=(_...) -> reaction[]())
        flush(stream)
        heavy = findall(==(1), state(stream))
        return set_node_weights!(stream, heavy, fill(3, length(heavy)))
    end
    for call in (flush, repair!, stream -> set_blocks!(stream, 2))
        stream = overloaded()
        reaction[] = () -> throw(token)
        @test thrown(() -> call(stream)) === token
        @test stream[1] in 1:4 && refused(() -> call(stream), :state, "only queries")
        @test close(stream) === nothing
    end
    closed = overloaded()
    reaction[] = () -> close(closed)
    @test refused(() -> flush(closed), :state, "can't close")
end

@testset "live: the README's example runs" begin
    readme = read(joinpath(pkgdir(Sluice), "README.md"), String)
    example = Module()
    include_string(example, match(r"## Live streams.*?```julia\n(.*?)```"s, readme)[1])
    @test Set(Core.eval(example, :owners)) == Set([PENDING, 1, 2, 3])
end
