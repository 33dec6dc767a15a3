//! See ../drivers.sh.

use sluice::{Csr, Input, Options, Result, Sink, Stream};
use std::time::Instant;

const CHUNK: usize = 1000;

fn print(blocks: &[i32]) {
    blocks.iter().for_each(|block| print!("{block} "));
    println!();
}

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args().collect();
    let repeats: usize = arguments.get(2).map_or(0, |text| text.parse().unwrap());
    let bytes = std::fs::read(&arguments[1]).unwrap();
    let words: Vec<_> =
        bytes.chunks(4).map(|word| i32::from_ne_bytes(word.try_into().unwrap())).collect();
    let nodes = words[0] as usize;
    let (offsets, neighbors) = words[1..].split_at(nodes + 1);
    let edges = neighbors.len() / 2;
    let wide: Vec<_> = neighbors.iter().map(|&node| i64::from(node)).collect();
    let options = Options::new().with("blocks", 8)?;
    let mut blocks = vec![0; nodes];

    let push_chunk = |first: usize, into: &mut Sink, blocks: &mut [i32]| {
        let end = nodes.min(first + CHUNK);
        into.push_csr(
            first as i64,
            Csr::new(&offsets[first..=end], neighbors),
            Some(&mut blocks[first..end]),
        )
    };
    for single in [true, false] {
        let mut best = u128::MAX;
        for _ in 0..repeats.max(1) {
            let mut stream = Stream::new(&options, nodes, edges)?;
            let start = Instant::now();
            if single {
                for (node, row) in offsets.windows(2).enumerate() {
                    let row = &wide[row[0] as usize..row[1] as usize];
                    blocks[node] = stream.push(node as i64, row)?.unwrap();
                }
            } else {
                for first in (0..nodes).step_by(CHUNK) {
                    push_chunk(first, &mut stream, &mut blocks)?;
                }
            }
            best = best.min(start.elapsed().as_nanos());
            stream.finish()?;
        }
        match repeats {
            0 => print(&blocks),
            _ => print!("{} ", best as f64 / nodes as f64),
        }
    }
    if repeats == 0 {
        let fed = Input::from_fn(nodes, edges, |first, into| {
            Ok(push_chunk(first as usize, into, &mut blocks)?)
        })?;
        for mut input in [fed, Input::from_csr(Csr::new(offsets, neighbors))?] {
            print(&input.partition(&options)?.blocks()?);
        }
    }
    Ok(())
}
