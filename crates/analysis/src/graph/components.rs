//! Tarjan's strongly connected components, without recursion.

use crate::work::{Meter, Stop};

/// Calls `visit` with the vertices of each component, after all components that it leads to.
/// `successor(v, k)` is the end of the `k`th edge from `v`.
pub(crate) async fn components(
    vertices: usize,
    successor: impl Fn(usize, usize) -> Option<usize>,
    mut visit: impl FnMut(&[u32]),
    meter: &mut Meter,
) -> Result<(), Stop> {
    const DONE: u32 = u32::MAX;
    // One more than the lowest position on the stack that a vertex is known to reach.
    let mut low = vec![0_u32; vertices];
    let (mut stack, mut path) = (Vec::<u32>::new(), Vec::<(u32, u32, u32)>::new());
    for root in 0..vertices {
        let mut entering = (low[root] == 0).then_some(root);
        loop {
            if let Some(vertex) = entering.take() {
                stack.push(vertex as u32);
                low[vertex] = stack.len() as u32;
                path.push((vertex as u32, low[vertex], 0));
            }
            let Some((vertex, position, edge)) = path.last_mut() else { break };
            let (vertex, position) = (*vertex as usize, *position);
            meter.tick(4)?;
            meter.pause().await;
            match successor(vertex, *edge as usize) {
                Some(next) if low[next] == 0 => entering = Some(next),
                Some(next) => (low[vertex], *edge) = (low[vertex].min(low[next]), *edge + 1),
                None => {
                    path.pop();
                    if low[vertex] == position {
                        visit(&stack[position as usize - 1..]);
                        stack.drain(position as usize - 1..).for_each(|v| low[v as usize] = DONE);
                    }
                }
            }
        }
    }
    Ok(())
}
