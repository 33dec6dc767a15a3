use sluice::{ErrorKind, Node, Options, Result, Stream, PENDING};
use std::collections::HashMap;
use std::ops::{ControlFlow, Range};
use std::panic::{catch_unwind, resume_unwind, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::Mutex;

const SIDE: i64 = 20;
const NODES: i64 = SIDE * SIDE;

/// The neighbours in a grid that come before the node.
fn earlier(node: i64) -> Vec<i64> {
    let above = (node >= SIDE).then_some(node - SIDE);
    above.into_iter().chain((node % SIDE > 0).then_some(node - 1)).collect()
}

fn grow(stream: &mut Stream, nodes: Range<i64>) -> Result<()> {
    stream.push_all(nodes.map(|node| Node::new(node, earlier(node))))
}

fn live<'a>() -> Options<'a> {
    Options::new().with("algorithm", "live").unwrap().with("blocks", 4).unwrap()
}

fn grid<'a>(options: &Options<'a>) -> Result<Stream<'a>> {
    let mut stream = Stream::new(options, None, None)?;
    grow(&mut stream, 0..NODES)?;
    Ok(stream)
}

fn state(stream: &Stream, nodes: i64) -> Vec<i32> {
    (0..nodes).map(|node| stream.block(node).unwrap().unwrap_or(PENDING)).collect()
}

/// The announcements, in order.
#[derive(Default)]
struct Log(Mutex<Vec<(i64, i32)>>);

impl Log {
    fn listen<'a>(&'a self, mut options: Options<'a>) -> Result<Options<'a>> {
        options.on_assignment(|nodes, blocks| {
            self.0.lock().unwrap().extend(nodes.iter().copied().zip(blocks.iter().copied()));
            ControlFlow::Continue(())
        })?;
        Ok(options)
    }

    fn take(&self) -> Vec<(i64, i32)> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    fn owners(&self, nodes: i64) -> Vec<i32> {
        let mut owners = vec![PENDING; nodes as usize];
        for &(node, block) in self.0.lock().unwrap().iter() {
            owners[node as usize] = block;
        }
        owners
    }
}

#[track_caller]
fn refused<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.err().expect("an error");
    assert!(error.kind() == kind && error.to_string().contains(words), "{error:?}");
}

#[test]
fn who_applies_the_announcements_holds_the_state() -> Result<()> {
    let log = Log::default();
    let mut stream = Stream::new(&log.listen(live())?, None, None)?;
    for node in 0..NODES {
        let block = stream.push(node, &earlier(node))?;
        let owners = log.owners(node + 1);
        assert_eq!(block, owners.last().copied());
        assert_eq!(state(&stream, node + 1), owners);
    }
    stream.flush()?;
    assert_eq!(stream.solution()?.blocks()?, log.owners(NODES));

    assert!(stream.set_blocks(2, Some(&[0.25, 0.75]))?);
    let owners = log.owners(NODES);
    assert_eq!(state(&stream, NODES), owners);
    assert!((90..=103).contains(&owners.iter().filter(|&&block| block == 0).count()));
    assert_eq!(log.take().len() as i64, NODES + stream.solution()?.int("moves")?);
    Ok(())
}

#[test]
fn changes_show_in_a_recount() -> Result<()> {
    let mut stream = grid(&live())?;
    let mut edges: HashMap<_, _> =
        (0..NODES).flat_map(|v| earlier(v).into_iter().map(move |u| ((u, v), 1))).collect();
    stream.set_edges(&[0, 1], &[399, 2], Some(&[7, 5]))?;
    stream.set_edges(&[4], &[300], None)?;
    edges.extend([((0, 399), 7), ((1, 2), 5), ((4, 300), 1)]);
    stream.remove_edges(&[21, 0], &[20, 100])?;
    edges.remove(&(20, 21));
    stream.set_node_weights(&[10, 11], &[4, 6])?;
    let gone: Vec<i64> = (40..77).collect();
    stream.remove_nodes(&gone)?;
    stream.remove_nodes(&[])?;
    edges.retain(|(u, v), _| !gone.contains(u) && !gone.contains(v));
    refused(stream.solution(), ErrorKind::State, "flush");
    assert!(stream.repair()?);

    let solution = stream.solution()?;
    let blocks = solution.blocks()?;
    assert_eq!(blocks, state(&stream, NODES));
    for node in 0..NODES {
        assert_eq!(solution.block(node)?, (!gone.contains(&node)).then_some(blocks[node as usize]));
    }
    let cut = edges.iter().filter(|((u, v), _)| blocks[*u as usize] != blocks[*v as usize]);
    assert_eq!(solution.int("cut")?, cut.map(|(_, weight)| weight).sum());
    assert_eq!((solution.int("nodes")?, solution.int("edges")?), (NODES - 37, edges.len() as i64));
    assert_eq!(solution.array("block-weights")?.iter().sum::<i64>(), NODES - 37 + 8);
    refused(solution.permutation(), ErrorKind::Argument, "no node");
    assert!(stream.push(40, &[39])?.is_some());
    Ok(())
}

#[test]
fn a_solution_reaches_the_largest_id() -> Result<()> {
    for id in (1..10).chain([1000]) {
        let mut stream = Stream::new(&live().with("blocks", 1)?, None, None)?;
        stream.push(id, &[])?;
        stream.flush()?;
        assert_eq!(stream.solution()?.blocks()?, [vec![PENDING; id as usize], vec![0]].concat());
    }
    Ok(())
}

#[test]
fn a_refused_change_changes_nothing() -> Result<()> {
    let mut stream = grid(&live())?;
    stream.flush()?;
    let before = stream.solution()?;
    refused(stream.set_edges(&[0, 1], &[9, 999], None), ErrorKind::Input, "999");
    refused(stream.remove_nodes(&[0, 999]), ErrorKind::Input, "999");
    refused(stream.set_blocks(0, None), ErrorKind::Argument, "blocks");
    refused(stream.set_edges(&[0, 1], &[9], None), ErrorKind::Argument, "needs 2");
    refused(stream.set_edges(&[0], &[9], Some(&[1, 1])), ErrorKind::Argument, "needs 1");
    refused(stream.remove_edges(&[0, 1], &[1]), ErrorKind::Argument, "needs 2");
    refused(stream.set_node_weights(&[0, 1], &[2]), ErrorKind::Argument, "needs 2");
    refused(stream.set_blocks(3, Some(&[0.5, 0.5])), ErrorKind::Argument, "needs 3");
    let after = stream.solution()?;
    assert_eq!((after.blocks()?, after.int("edges")?), (before.blocks()?, before.int("edges")?));

    let mut other = grid(&live().with("algorithm", "fennel")?)?;
    refused(other.remove_nodes(&[0]), ErrorKind::State, "live");
    Ok(())
}

#[test]
fn a_missed_balance_is_told_and_is_no_error() -> Result<()> {
    let mut stream = grid(&live())?;
    stream.set_node_weights(&[0], &[10 * NODES])?;
    assert!(!stream.repair()?);
    stream.flush()?;
    assert!(!stream.solution()?.is_balanced());
    assert!(!stream.set_blocks(2, None)?);
    stream.set_node_weights(&[0], &[1])?;
    assert!(stream.repair()?);
    Ok(())
}

#[test]
fn a_restored_stream_goes_on_identically() -> Result<()> {
    let name = format!("grid-{}.live", std::process::id());
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(&name);
    let (log, restored_log) = (Log::default(), Log::default());
    let mut stream = Stream::new(&log.listen(live().with("move-price", 0.1)?)?, None, None)?;
    grow(&mut stream, 0..250)?;
    stream.save(&path)?;
    log.take();
    // The options are dropped at once, so the stream has to keep their callback alive.
    let mut restored = Stream::restore(&path, &restored_log.listen(Options::new())?)?;
    for stream in [&mut stream, &mut restored] {
        grow(stream, 250..NODES)?;
        stream.remove_nodes(&[7])?;
        stream.set_blocks(3, None)?;
    }
    let heard = log.take();
    assert!(!heard.is_empty());
    assert_eq!(restored_log.take(), heard);
    assert_eq!(state(&restored, NODES), state(&stream, NODES));

    refused(Stream::restore(&path, &live().with("blocks", 5)?), ErrorKind::Option, "blocks");
    let bytes = std::fs::read(&path).unwrap();
    std::fs::write(&path, &bytes[..bytes.len() - 1]).unwrap();
    refused(Stream::restore(&path, &live()), ErrorKind::Input, &name);
    std::fs::remove_file(&path).unwrap();
    refused(Stream::restore(&path, &live()), ErrorKind::Io, &name);
    Ok(())
}

#[test]
fn a_panic_during_a_flush_is_resumed() -> Result<()> {
    let armed = AtomicBool::new(false);
    let mut options = live().with("repair-after", 0)?;
    options.on_assignment(|_, _| {
        if armed.load(Ordering::Relaxed) {
            resume_unwind(Box::new(42));
        }
        ControlFlow::Continue(())
    })?;
    let mut stream = grid(&options)?;
    stream.flush()?;
    let blocks = state(&stream, NODES);
    let heavy: Vec<i64> = (0..NODES).filter(|&node| blocks[node as usize] == 0).collect();
    stream.set_node_weights(&heavy, &vec![3; heavy.len()])?;

    armed.store(true, Ordering::Relaxed);
    let payload = catch_unwind(AssertUnwindSafe(|| stream.flush())).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&42));
    assert!(stream.block(0)?.is_some());
    refused(stream.flush(), ErrorKind::State, "only queries");
    Ok(())
}
