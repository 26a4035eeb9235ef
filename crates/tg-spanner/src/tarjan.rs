//! Strong components of an explicit graph, without recursion.

use crate::Digraph;

impl Digraph {
    /// Each vertex's strong component, and their number. An edge between two components leads to
    /// the lower number. Tarjan's algorithm, in O(n + m).
    #[doc(hidden)]
    pub fn strong_components(&self) -> (Vec<u32>, usize) {
        let (starts, targets) = self.rows();
        let n = self.vertex_count();
        // One word a vertex (Pearce, 2016): 0 until it is seen, then the lowest open vertex that it
        // is known to reach, counted from 1, then its component, counted down from the top. A
        // finished vertex so stands above every open one and never lowers another's mark.
        let mut marks = vec![0u32; n];
        let (mut open_count, mut next_component) = (0, u32::MAX);
        let mut waiting: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, u32, usize)> = Vec::new();
        for root in 0..n {
            if marks[root] != 0 {
                continue;
            }
            open_count += 1;
            marks[root] = open_count;
            let (mut vertex, mut entered, mut edge) = (root, open_count, starts[root]);
            loop {
                let (mut mark, end) = (marks[vertex], starts[vertex + 1]);
                while edge < end && marks[targets[edge] as usize] != 0 {
                    mark = mark.min(marks[targets[edge] as usize]);
                    edge += 1;
                }
                marks[vertex] = mark;
                if edge < end {
                    path.push((vertex as u32, entered, edge));
                    open_count += 1;
                    vertex = targets[edge] as usize;
                    marks[vertex] = open_count;
                    (entered, edge) = (open_count, starts[vertex]);
                    continue;
                }
                if mark == entered {
                    while let Some(member) = waiting.pop_if(|v| marks[*v as usize] >= entered) {
                        marks[member as usize] = next_component;
                    }
                    marks[vertex] = next_component;
                    next_component -= 1;
                    open_count = entered - 1;
                } else {
                    waiting.push(vertex as u32);
                }
                let Some(caller) = path.pop() else { break };
                (vertex, entered, edge) = (caller.0 as usize, caller.1, caller.2);
            }
        }
        marks.iter_mut().for_each(|mark| *mark = !*mark);
        (marks, !next_component as usize)
    }
}
