using Sluice, SparseArrays, Test
using Sluice: Local, Result, Stream, assign!, assign_csr!, finish!, graph, hypergraph, query, save

# The triangles 1 2 3 and 4 5 6, joined by the edge 3 - 4.
const HALF = sparse([1, 1, 2, 3, 4, 4, 5], [2, 3, 3, 4, 5, 6, 6], 1, 6, 6)
const BARBELL = HALF + permutedims(HALF)
neighbors(node) = rowvals(BARBELL)[nzrange(BARBELL, node)]

function thrown(f)
    try
        f()
    catch exception
        return exception
    end
    return :nothing_thrown
end

refused(f, kind, words) =
    (e = thrown(f); e isa SluiceError && e.kind == kind && occursin(words, e.message))

@testset "Sluice" begin
    @testset "arrays of $T are taken" for T in (Int32, Int64)
        A = SparseMatrixCSC{T,T}(BARBELL)
        @test partition(A; blocks=2, imbalance=0.0)[:cut] == 1
        @test graph(A).kept[2] === rowvals(A)
        @test !Sluice.isbalanced(partition(graph(A; node_weights=[99, 1, 1, 1, 1, 1]); blocks=2))

        single, batched = Stream(nodes=6, edges=7, blocks=2), Stream(nodes=6, edges=7, blocks=2)
        expected = [assign!(single, node, T.(neighbors(node))) for node in 1:6]
        @test assign_csr!(batched, 1:3, view(A.colptr, 1:4), A.rowval) == expected[1:3]
        @test assign_csr!(batched, [4, 5, 6], A.colptr[4:7], A.rowval) == expected[4:6]
        flush(batched)
        @test finish!(batched) && blocks(Result(batched)) == expected
        @test Sluice.next_pass!(batched)[6] == expected[6]

        edges = Stream(blocks=2, imbalance=0.0) do stream
            Sluice.push_edges!(stream, T[4, 1, 2], T[3, 2, 1]; weights=[9, 20, 20])
            Sluice.push_edges!(stream, T[2], T[3])
        end
        @test edges[:cut] == 1 && edges[:edges] == 3

        signed = SparseMatrixCSC{Float64,T}(BARBELL)
        signed[3, 4] = signed[4, 3] = -0.5
        clusters = cluster(signed)
        @test clusters[:cut] == -0.5 && Sluice.permutation(clusters).starts == [1, 4, 7]
        @test partition(signed; blocks=2)[:cut] == 1

        nets = hypergraph(T[1, 4, 7], T[1, 2, 3, 2, 3, 4]; nodes=4, net_weights=[5, 7])
        @test evaluate(nets, [1, 1, 1, 2])[:km1] == 7
        @test Sluice.adjacency(Sluice.mesh(T[1 2; 2 3; 3 4]; weights=[5, 7]))[:neighbors] == [2, 1]
    end

    @testset "options and entries go by name" begin
        mapped = map_onto(BARBELL; hierarchy=(2,), distances=Int32[7], preset=:fast, seed=nothing)
        @test mapped[:cost] == 7mapped[:cut] && mapped["algorithm"] == "multilevel"
        halves = partition(BARBELL; blocks=2, target_weights=[0.5, 0.5], symmetrize=true)
        @test halves[:block_weights] == [3, 3] && :imbalance in keys(halves)
        @test occursin("cut = 1", repr("text/plain", halves))
        @test Sluice.halos(BARBELL, halves)[:offsets] == [1, 2, 3]
        input = Sluice.add_constraint!(graph(BARBELL), ones(Int, 6))
        @test input[:constraints] == 2 && input[:nets] === nothing
        @test hypergraph(BARBELL[:, 1:4])[:nets] == 4
        @test Sluice.list_options()[1].name == "blocks"
        @test Sluice.version().minor == Sluice.version_number() ÷ 100 % 100
    end

    @testset "do blocks, iterators and callbacks agree" begin
        nodes = (node => [cld(node, 4)] for node in 1:40)
        pushed = Stream(stream -> append!(stream, nodes); nodes=40, nets=10, blocks=2)
        seen = zeros(Int32, 40)
        iterated = partition(hypergraph(nodes; nodes=40, nets=10); blocks=2, algorithm=:fennel,
                             assignment=(placed, into) -> seen[placed] = into)
        @test blocks(iterated) == blocks(pushed) == seen
        fed = graph(nodes=6, edges=7) do stream, count
            GC.gc(false)
            count < 6 && push!(stream, count + 1 => neighbors(count + 1))
        end
        @test partition(fed; blocks=2)[:cut] == 1
        @test query(Local(neighbors, 6), 2)[:members] == [1, 2, 3]
    end

    @testset "files are written and read back" begin
        mktempdir() do folder
            path, out = joinpath(folder, "g.graph"), joinpath(folder, "out")
            save(path, BARBELL)
            input = Sluice.load(path)
            @test Sluice.check(path)[:fault_count] == 0
            @test Sluice.node_name(input, 1) == "1" && Sluice.find_node(input, 6) == 6
            save(out, partition(input; blocks=2))
            @test evaluate(input, out)[:cut] == 1
            write(out, "1\n1\n0\n0\n0\n1\n")
            @test blocks(partition(path; blocks=2,
                                   fixed_blocks=Sluice.FromFile(out))) == [2, 2, 1, 1, 1, 2]
            clusterer = Local(input)
            save(out, clusterer, query(clusterer, [5]))
            @test Sluice.read_nodes(input, out) == [4, 5, 6]
        end
    end

    @testset "errors carry the message" begin
        @test refused(() -> partition(BARBELL; blcks=2), :option, "did you mean \"blocks\"")
        @test refused(() -> partition(BARBELL; base=0), :option, "always 1")
        @test refused(() -> partition([1 => [0]]; blocks=2), :input, "node 1")
        @test refused(() -> partition(BARBELL; blocks=2, assignment=(_...) -> false), :cancelled,
                      "cancelled")
        @test_throws DimensionMismatch graph([1, 3], [1])
        @test_throws DimensionMismatch graph(BARBELL; node_weights=[1])
        @test_throws DimensionMismatch Sluice.mesh([1 2; 2 3; 3 4]; weights=[1, 1],
                                                   mesh_graph=:nodal)
    end

    @testset "handles can't be used after their end" begin
        escaped = Ref{Stream}()
        partition((stream, _) -> escaped[] = stream; blocks=1)
        @test refused(() -> assign!(escaped[], 1, Int[]), :state, "closed")
        clusterer = Ref{Local}()
        clusterer[] = Local(_ -> close(clusterer[]), 6)
        @test refused(() -> query(clusterer[], 1), :state, "can't close")
        close(clusterer[])
        @test refused(() -> query(clusterer[], 1), :state, "closed")
    end

    @testset "estimates grow with the input" begin
        memory(; counts...) = Sluice.estimate(; blocks=2, counts...)[:memory]
        @test memory(nodes=1000, edges=3000) < memory(nodes=10^5, edges=3 * 10^5)
        @test memory(nodes=1000, nets=1000, pins=4000) < memory(nodes=1000, nets=1000, pins=10^6)
        need = Sluice.estimate(:cluster; nodes=1000, edges=3000)
        @test need[:least_memory] <= need[:memory]
        @test refused(() -> Sluice.estimate(:local; nodes=9, nets=9), :argument, "graph")
        @test refused(() -> memory(nodes=9), :argument, "edges")
    end

    @testset "a callback that yields stays on its thread" begin
        function run_yielding()
            threads = Set{Int}()
            function progress(_...)
                push!(threads, Threads.threadid())
                sleep(0.001)
                push!(threads, Threads.threadid())
            end
            cut = partition(BARBELL; blocks=2, imbalance=0.0, progress=progress)[:cut]
            return cut, length(threads), current_task().sticky
        end
        @test all(==((1, 1, true)), fetch.([Threads.@spawn(run_yielding()) for _ in 1:16]))
    end

    @testset "exceptions from callbacks arrive intact" begin
        token = Ref(0)
        thrower(_...) = throw(token)
        @test thrown(() -> partition(thrower; blocks=2)) === token
        @test thrown(() -> cluster(BARBELL; progress=thrower)) === token
        @test thrown(() -> query(Local(thrower, 6), 1)) === token
        @test thrown(() -> Stream(s -> push!(s, 1 => Int[]); blocks=1,
                                  assignment=thrower)) === token

        # Each failing run holds a weight for each of its many blocks.
        fail() = thrown(() -> partition(graph(thrower; nodes=10^5); blocks=10^5, algorithm=:fennel))
        heap() =
            (GC.gc(); usage = ccall(:mallinfo2, NTuple{10,Csize_t}, ()); Int(usage[5] + usage[8]))
        fail(), heap()
        before = heap()
        @test all(_ -> fail() === token, 1:200)
        @test heap() - before < 2 * 10^7
    end

    include("live.jl")
end
