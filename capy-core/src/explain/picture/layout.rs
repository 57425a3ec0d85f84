//! Puts the nodes in columns, with the resources on the right and every edge running to the right.
//!
//! An edge that crosses a column has a slot of its own there, so that it never runs behind a node.

use super::graph::{Edge, Graph, Kind, Node};
use unicode_width::UnicodeWidthStr;

pub const NODE_HEIGHT: i32 = 46;
const PASSAGE_HEIGHT: i32 = 4;
const ROW_GAP: i32 = 14;
const COLUMN_GAP: i32 = 60;

/// The width of a column of text at the two sizes of type, rounded up.
pub const TITLE_PITCH: i32 = 9;
pub const DETAIL_PITCH: i32 = 7;

pub struct Layout {
    /// One for each node, and then those that edges pass through.
    pub slots: Vec<Slot>,
    pub routes: Vec<Route>,
    pub width: i32,
    pub height: i32,
}

#[derive(Default)]
pub struct Slot {
    pub left: i32,
    pub width: i32,
    pub middle: i32,
    height: i32,
    /// Counts from the right.
    column: usize,
    /// The slots in the column to its right that it leads to.
    next: Vec<usize>,
    previous: Vec<usize>,
}

pub struct Route {
    pub edge: Edge,
    /// Its slots, from its source to its target.
    pub path: Vec<usize>,
}

pub fn text_width(text: &str, pitch: i32) -> i32 {
    text.width() as i32 * pitch
}

pub fn place(graph: &Graph) -> Layout {
    let mut layout: Layout = Layout { slots: Vec::new(), routes: Vec::new(), width: 0, height: 0 };
    graph.nodes.iter().for_each(|node| layout.add_node(node));
    for (source, node) in graph.nodes.iter().enumerate() {
        node.edges.iter().for_each(|edge| layout.add_route(source, *edge));
    }
    let count: usize = layout.slots.iter().map(|slot| slot.column + 1).max().unwrap_or(0);
    let mut columns: Vec<Vec<usize>> = vec![Vec::new(); count];
    layout.slots.iter().enumerate().for_each(|(at, slot)| columns[slot.column].push(at));
    columns.iter().for_each(|column| layout.stack(column, |slot| &slot.next));
    columns.iter().rev().skip(1).for_each(|column| layout.stack(column, |slot| &slot.previous));
    columns.iter().skip(1).for_each(|column| layout.stack(column, |slot| &slot.next));
    let top: i32 = layout.slots.iter().map(|slot| slot.middle - slot.height / 2).min().unwrap_or(0);
    layout.slots.iter_mut().for_each(|slot| slot.middle -= top);
    layout.height = layout.slots.iter().map(|slot| slot.middle + slot.height / 2).max().unwrap_or(0);
    columns.iter().rev().for_each(|column| layout.append(column));
    layout
}

impl Layout {
    fn add_node(&mut self, node: &Node) {
        let is_resource: bool = matches!(node.kind, Kind::Resource | Kind::Consumed);
        let targets = node.edges.iter().map(|edge| self.slots[edge.target].column + 1);
        let column: usize = targets.max().unwrap_or(usize::from(!is_resource));
        let text: i32 = text_width(&node.title, TITLE_PITCH).max(text_width(&node.detail, DETAIL_PITCH));
        self.slots.push(Slot { width: text + 32, height: NODE_HEIGHT, column, ..Slot::default() });
    }

    fn add_route(&mut self, source: usize, edge: Edge) {
        let mut path: Vec<usize> = vec![source];
        for column in (self.slots[edge.target].column + 1..self.slots[source].column).rev() {
            path.push(self.slots.len());
            self.slots.push(Slot { height: PASSAGE_HEIGHT, column, ..Slot::default() });
        }
        path.push(edge.target);
        for hop in path.windows(2) {
            self.slots[hop[0]].next.push(hop[1]);
            self.slots[hop[1]].previous.push(hop[0]);
        }
        self.routes.push(Route { edge, path });
    }

    /// Puts each slot level with those `linked` to it, as far as the others in its column leave room.
    fn stack(&mut self, column: &[usize], linked: fn(&Slot) -> &[usize]) {
        let wish = |slot: &Slot| -> i32 {
            let sum: i32 = linked(slot).iter().map(|other| self.slots[*other].middle).sum();
            sum.checked_div(linked(slot).len() as i32).unwrap_or(slot.middle)
        };
        let mut wishes: Vec<(i32, usize)> = column.iter().map(|at| (wish(&self.slots[*at]), *at)).collect();
        wishes.sort_unstable();
        let (mut floor, mut pushed): (i32, i32) = (i32::MIN / 2, 0);
        for (wish, at) in wishes {
            let slot: &mut Slot = &mut self.slots[at];
            slot.middle = wish.max(floor + slot.height / 2);
            floor = slot.middle + slot.height / 2 + ROW_GAP;
            pushed += slot.middle - wish;
        }
        column.iter().for_each(|at| self.slots[*at].middle -= pushed / column.len() as i32);
    }

    /// Adds a column on the right, with all its slots of one width.
    fn append(&mut self, column: &[usize]) {
        let left: i32 = if self.width == 0 { 0 } else { self.width + COLUMN_GAP };
        let width: i32 = column.iter().map(|at| self.slots[*at].width).max().unwrap_or(0);
        column.iter().for_each(|at| (self.slots[*at].left, self.slots[*at].width) = (left, width));
        self.width = left + width;
    }
}
