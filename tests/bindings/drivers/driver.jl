# See ../drivers.sh.
using Sluice

const CHUNK = 1000
print_blocks(all) = println(join(all .- 1, ' '))

function main(path, repeats)
    words = collect(reinterpret(Int32, read(path)))
    nodes = Int(words[1])
    offsets, neighbors = words[2:nodes+2] .+ Int32(1), words[nodes+3:end] .+ Int32(1)
    edges, wide, placed = length(neighbors) ÷ 2, Int64.(neighbors), zeros(Int32, nodes)

    function push_chunk(stream, pushed)
        stop = min(nodes, pushed + CHUNK)
        Sluice.assign_csr!(stream, pushed+1:stop, view(offsets, pushed+1:stop+1), neighbors;
                           blocks=view(placed, pushed+1:stop))
    end
    csr_pushes(stream) = foreach(pushed -> push_chunk(stream, pushed), 0:CHUNK:nodes-1)
    single_pushes(stream) = for node in 1:nodes
        placed[node] = Sluice.assign!(stream, node, view(wide, offsets[node]:offsets[node+1]-1))
    end

    for push in (single_pushes, csr_pushes)
        best = Inf
        for _ in 1:max(repeats, 1)
            Sluice.Stream(nodes=nodes, edges=edges, blocks=8) do stream
                best = min(best, @elapsed push(stream))
            end
        end
        repeats > 0 ? print(1e9 * best / nodes, ' ') : print_blocks(placed)
    end
    repeats > 0 && return
    for input in (Sluice.graph(push_chunk; nodes=nodes, edges=edges),
                  Sluice.graph(offsets, neighbors))
        print_blocks(blocks(partition(input; blocks=8)))
    end
end

main(ARGS[1], parse(Int, get(ARGS, 2, "0")))
