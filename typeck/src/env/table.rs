//! A persistent map from numbers: a trie whose nodes are copied only while they are shared.

use std::rc::Rc;

const BITS: u32 = 4;
const WIDTH: usize = 1 << BITS;

pub(crate) struct Table<V>(Option<Rc<Node<V>>>);

struct Node<V>([Slot<V>; WIDTH]);

enum Slot<V> {
    Empty,
    Leaf(u32, Rc<V>),
    Branch(Rc<Node<V>>),
}

fn digit(key: u32, shift: u32) -> usize {
    (key >> shift) as usize % WIDTH
}

impl<V> Table<V> {
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub fn get(&self, key: u32) -> Option<&Rc<V>> {
        let (mut node, mut shift) = (self.0.as_deref()?, 0);
        loop {
            match &node.0[digit(key, shift)] {
                Slot::Empty => return None,
                Slot::Leaf(found, value) => return (*found == key).then_some(value),
                Slot::Branch(next) => (node, shift) = (next, shift + BITS),
            }
        }
    }

    pub fn insert(&mut self, key: u32, value: Rc<V>) {
        Rc::make_mut(self.0.get_or_insert_with(|| Rc::new(Node::empty()))).insert(key, 0, value);
    }

    pub fn for_each(&self, mut visit: impl FnMut(u32, &V)) {
        let mut pending: Vec<&Node<V>> = self.0.as_deref().into_iter().collect();
        while let Some(node) = pending.pop() {
            for slot in &node.0 {
                match slot {
                    Slot::Empty => {}
                    Slot::Leaf(key, value) => visit(*key, value),
                    Slot::Branch(next) => pending.push(next),
                }
            }
        }
    }
}

impl<V> Node<V> {
    fn empty() -> Node<V> {
        Node([const { Slot::Empty }; WIDTH])
    }

    fn insert(&mut self, key: u32, shift: u32, value: Rc<V>) {
        let slot = &mut self.0[digit(key, shift)];
        match slot {
            Slot::Branch(next) => Rc::make_mut(next).insert(key, shift + BITS, value),
            Slot::Leaf(other, _) if *other != key => {
                let mut next = Node::empty();
                let place = digit(*other, shift + BITS);
                next.0[place] = std::mem::replace(slot, Slot::Empty);
                next.insert(key, shift + BITS, value);
                *slot = Slot::Branch(Rc::new(next));
            }
            _ => *slot = Slot::Leaf(key, value),
        }
    }
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Table(None)
    }
}

impl<V> Clone for Table<V> {
    fn clone(&self) -> Self {
        Table(self.0.clone())
    }
}

impl<V> Clone for Node<V> {
    fn clone(&self) -> Self {
        Node(std::array::from_fn(|index| match &self.0[index] {
            Slot::Empty => Slot::Empty,
            Slot::Leaf(key, value) => Slot::Leaf(*key, value.clone()),
            Slot::Branch(next) => Slot::Branch(next.clone()),
        }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_keeps_what_it_had() {
        let key = |n: u32| n.wrapping_mul(0x9e37_79b9);
        let mut table = Table::default();
        (0..1000).for_each(|n| table.insert(key(n), Rc::new(n)));
        let before = table.clone();
        (500..1500).for_each(|n| table.insert(key(n), Rc::new(n + 1)));
        for n in 0..2000 {
            assert_eq!(before.get(key(n)).map(|v| **v), (n < 1000).then_some(n));
            assert_eq!(table.get(key(n)).map(|v| **v), (n < 1500).then_some(n + u32::from(n >= 500)));
        }
    }
}
