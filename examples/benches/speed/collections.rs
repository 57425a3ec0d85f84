//! Buffers, strings and lists.

use capy_runtime::capy;
use std::fmt::Write;
use std::sync::Arc;

capy! {
    pub def capy_buffer(count: Int): Int =
        val stack = Buffer[Int]()
        var total = 0
        for round <- 0 until 1000 do
            for i <- 0 until count do stack.push(i ^ round)
            for i <- 1 until stack.size do stack(i) += stack(i - 1) & 7
            while stack.size > 0 do total += stack.pop()
        total

    pub def capy_strings(count: Int): String =
        var text = ""
        for i <- 0 until count do text += "item " + i + ", "
        text

    pub def capy_interpolation(count: Int): String =
        var text = ""
        for i <- 0 until count do text += s "item $i of the ${count - i} that are left, "
        text

    pub def capy_lists(count: Int): Int =
        var total = 0
        for round <- 0 until 1000 do
            var list: List[Int] = Nil
            for i <- 0 until count do list = i :: list
            total += list.map(x => x ^ round).foldLeft(0)((sum, x) => sum + x)
        total
}

fn rust_buffer(count: i64) -> i64 {
    let (mut stack, mut total) = (Vec::new(), 0);
    for round in 0..1000 {
        for i in 0..count {
            stack.push(i ^ round);
        }
        for i in 1..stack.len() {
            stack[i] += stack[i - 1] & 7;
        }
        while let Some(top) = stack.pop() {
            total += top;
        }
    }
    total
}

workload!(buffer(10_000) { capy: capy_buffer, rust: rust_buffer });

fn rust_strings(count: i64) -> String {
    let mut text = String::new();
    (0..count).for_each(|i| write!(text, "item {i}, ").unwrap());
    text
}

workload!(strings(1_000_000) { capy: capy_strings, rust: rust_strings });

fn rust_interpolation(count: i64) -> String {
    let mut text = String::new();
    (0..count).for_each(|i| write!(text, "item {i} of the {} that are left, ", count - i).unwrap());
    text
}

workload!(interpolation(300_000) { capy: capy_interpolation, rust: rust_interpolation });

/// Like a `List`, it can share its tail between threads.
type List = Option<Arc<Node>>;
struct Node(i64, List);

fn elements(list: &List) -> impl Iterator<Item = i64> {
    std::iter::successors(list.as_deref(), |node| node.1.as_deref()).map(|node| node.0)
}

fn cons(tail: List, head: i64) -> List {
    Some(Arc::new(Node(head, tail)))
}

fn rust_lists(count: i64) -> i64 {
    let sum_of_round = |round| {
        let list = (0..count).fold(None, cons);
        let mapped: Vec<i64> = elements(&list).map(|x| x ^ round).collect();
        elements(&mapped.into_iter().rfold(None, cons)).sum::<i64>()
    };
    (0..1000).map(sum_of_round).sum()
}

workload!(lists(1000) { capy: capy_lists, rust: rust_lists });
