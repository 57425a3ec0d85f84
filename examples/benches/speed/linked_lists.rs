//! A doubly linked list under churn: each step moves some link to the front, and looks at the back.

use capy_runtime::capy;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

const LINKS: i64 = 4096;

capy! {
    class Chain:
        class Link(val value: Int):
            var before: Option[Link] = None
            var after: Option[Link] = None

        var first: Option[Link] = None
        var last: Option[Link] = None

        update def unlink(link: Link): Unit =
            link.before match
                case Some(before) => before.after = link.after
                case None => first = link.after
            link.after match
                case Some(after) => after.before = link.before
                case None => last = link.before

        update def prepend(link: Link): Unit =
            link.before = None
            link.after = first
            first match
                case Some(old) => old.before = Some(link)
                case None => last = Some(link)
            first = Some(link)

    pub def capy_churn(size: Int, steps: Int): Int =
        val chain = Chain()
        val links = Array.tabulate(size)(value => chain.Link(value))
        for link <- links do chain.prepend(link)
        var total = 0
        for step <- 0 until steps do
            val link = links((step * step * 31 >> 7) & (size - 1))
            chain.unlink(link)
            chain.prepend(link)
            total += chain.last.get.value
        total
}

fn chosen(step: i64) -> usize {
    (((step * step * 31) >> 7) & (LINKS - 1)) as usize
}

struct Slot {
    value: i64,
    before: Option<u32>,
    after: Option<u32>,
}

#[derive(Default)]
struct Indexed {
    slots: Vec<Slot>,
    first: Option<u32>,
    last: Option<u32>,
}

impl Indexed {
    fn unlink(&mut self, link: u32) {
        let Slot { before, after, .. } = self.slots[link as usize];
        match before {
            Some(before) => self.slots[before as usize].after = after,
            None => self.first = after,
        }
        match after {
            Some(after) => self.slots[after as usize].before = before,
            None => self.last = before,
        }
    }

    fn prepend(&mut self, link: u32) {
        let slot = &mut self.slots[link as usize];
        (slot.before, slot.after) = (None, self.first);
        match self.first.replace(link) {
            Some(old) => self.slots[old as usize].before = Some(link),
            None => self.last = Some(link),
        }
    }
}

fn indexed_churn(steps: i64) -> i64 {
    let mut chain = Indexed::default();
    for value in 0..LINKS {
        chain.slots.push(Slot { value, before: None, after: None });
        chain.prepend(value as u32);
    }
    let step = |step| {
        chain.unlink(chosen(step) as u32);
        chain.prepend(chosen(step) as u32);
        chain.slots[chain.last.unwrap() as usize].value
    };
    (0..steps).map(step).sum()
}

#[derive(Default)]
struct Link {
    value: i64,
    before: Weak<RefCell<Link>>,
    after: Option<Rc<RefCell<Link>>>,
}

#[derive(Default)]
struct Counted {
    first: Option<Rc<RefCell<Link>>>,
    last: Weak<RefCell<Link>>,
}

impl Counted {
    fn unlink(&mut self, link: &RefCell<Link>) {
        let mut link = link.borrow_mut();
        let (before, after) = (std::mem::take(&mut link.before), link.after.take());
        let upgraded = before.upgrade();
        match &after {
            Some(after) => after.borrow_mut().before = before,
            None => self.last = before,
        }
        match upgraded {
            Some(before) => before.borrow_mut().after = after,
            None => self.first = after,
        }
    }

    fn prepend(&mut self, link: &Rc<RefCell<Link>>) {
        match &self.first {
            Some(old) => old.borrow_mut().before = Rc::downgrade(link),
            None => self.last = Rc::downgrade(link),
        }
        link.borrow_mut().after = self.first.replace(Rc::clone(link));
    }
}

fn counted_churn(steps: i64) -> i64 {
    let mut chain = Counted::default();
    let link = |value| Rc::new(RefCell::new(Link { value, ..Link::default() }));
    let links: Vec<_> = (0..LINKS).map(link).collect();
    links.iter().for_each(|link| chain.prepend(link));
    let step = |step| {
        chain.unlink(&links[chosen(step)]);
        chain.prepend(&links[chosen(step)]);
        chain.last.upgrade().unwrap().borrow().value
    };
    (0..steps).map(step).sum()
}

workload!(linked_list(5_000_000) {
    capy: |steps| capy_churn(LINKS, steps),
    indices: indexed_churn,
    rc_ref_cell: counted_churn,
});
