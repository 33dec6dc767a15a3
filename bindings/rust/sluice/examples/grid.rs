//! Partitions a grid that is never stored: `cargo run --example grid`.

use sluice::{Input, Node, Options};

const SIDE: i64 = 100;

fn node(id: i64) -> Node<Vec<i64>> {
    let (x, y) = (id % SIDE, id / SIDE);
    let around = [(x, y - 1), (x - 1, y), (x + 1, y), (x, y + 1)];
    let inside = around.iter().filter(|(x, y)| (0..SIDE).contains(x) && (0..SIDE).contains(y));
    Node::new(id, inside.map(|(x, y)| y * SIDE + x).collect())
}

fn main() -> sluice::Result<()> {
    let (nodes, edges) = (SIDE * SIDE, 2 * SIDE * (SIDE - 1));
    let mut grid = Input::from_nodes(nodes as usize, edges as usize, (0..nodes).map(node))?;
    for algorithm in ["fennel", "multilevel"] {
        let options = Options::new().with("blocks", 8)?.with("algorithm", algorithm)?;
        println!("{algorithm}: cut {}", grid.partition(&options)?.int("cut")?);
    }
    Ok(())
}
