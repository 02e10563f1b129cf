//! Rollback of the type graph, for failed unifications and rejected toplevel phrases.

use super::{Flag, Level, Type, TypeId, Types};

/// What a mutation overwrote.
#[derive(Debug)]
pub(super) enum Change {
    Link(TypeId, TypeId),
    Type(TypeId, Box<Type>),
    Level(TypeId, Level),
    Scope(TypeId, Level),
    Flag(Flag),
    Tag(u32),
}

/// A state of the graph. Snapshots nest, and each ends in a `commit` or a `rollback`.
#[must_use]
#[derive(Debug)]
pub struct Snapshot {
    changes: usize,
    outer: usize,
}

pub(crate) struct SuspendedTrail(Vec<Change>, usize, u32);

impl Types {
    pub(super) fn log(&mut self, change: Change) {
        if self.snapshots > 0 {
            self.trail.push(change);
        }
    }

    /// Stops recording changes until [`Types::resume`], so that no open snapshot undoes them.
    pub(crate) fn suspend(&mut self) -> SuspendedTrail {
        SuspendedTrail(
            std::mem::take(&mut self.trail),
            std::mem::take(&mut self.snapshots),
            self.begin_origin(None),
        )
    }

    pub(crate) fn resume(&mut self, suspended: SuspendedTrail) {
        SuspendedTrail(self.trail, self.snapshots, self.next_origin) = suspended;
    }

    pub fn snapshot(&mut self) -> Snapshot {
        self.snapshots += 1;
        Snapshot { changes: self.trail.len(), outer: self.snapshots - 1 }
    }

    /// Keeps the changes made since the snapshot.
    pub fn commit(&mut self, snapshot: Snapshot) {
        self.snapshots = snapshot.outer;
        if self.snapshots == 0 {
            self.trail.clear();
        }
    }

    /// Undoes the changes made since the snapshot. Nodes made since then stay valid.
    pub fn rollback(&mut self, snapshot: Snapshot) {
        for change in self.trail.drain(snapshot.changes..).rev() {
            match change {
                Change::Link(ty, link) => self.nodes[ty.index()].link = link,
                Change::Type(ty, old) => self.nodes[ty.index()].ty = *old,
                Change::Level(ty, level) => self.nodes[ty.index()].level = level,
                Change::Scope(ty, scope) => self.nodes[ty.index()].scope = scope,
                Change::Flag(flag) => self.flags[flag.0 as usize] = flag,
                Change::Tag(cell) => self.tags[cell as usize] = None,
            }
        }
        self.snapshots = snapshot.outer;
    }
}
