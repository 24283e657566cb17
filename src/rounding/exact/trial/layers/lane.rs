//! What the future of one control depends on. Many labels of a layer share each lane.

/// Whatever no rule in use can tell apart is stored alike, so that more lanes are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Lane {
    /// In units.
    pub on_time: i64,
    pub on: bool,
    /// 0 unless they are limited.
    pub switches: u32,
    /// The first and the last exit of the present run. The first is 0 once it has come.
    pub ready: u32,
    pub due: u32,
    pub seam: Seam,
}

/// A cycle is opened with a guess at the value of its last cell, which it then has to end in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Seam {
    pub last: bool,
    /// Whether the run that crosses the seam has not yet ended.
    pub is_first_run: bool,
    /// Whether the present run could be the last.
    pub may_close: bool,
    /// Once the first run has ended, the last must start from this cell on, and before that one.
    pub from: u32,
    pub until: u32,
}

/// What is left of the quota that is open in one slot.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    /// The on-time that it still needs, and that it has room for, in ticks.
    pub need: i64,
    pub room: i64,
    pub starts: u32,
}

/// A lane, with what follows from it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entry {
    pub lane: Lane,
    /// The same for any two lanes of which one can cover the other.
    pub key: u32,
    /// A lower bound on the switches that are still to come, and one on their cost.
    pub needed: u32,
    pub cost_to_go: f64,
    /// Its size, in ticks.
    pub deviation: i64,
    /// What its last cell adds to the squares, if those count.
    pub square: f64,
    /// Its share of a label's rank.
    pub strain: f64,
}

/// The lanes of one control in one layer.
#[derive(Debug, Default)]
pub struct Stock {
    pub entries: Vec<Entry>,
    /// Those of all entries, one after another.
    pub tallies: Vec<Tally>,
    pub slots: usize,
    /// Whether the corridor is so wide that on-time matters only to a limit on its total.
    pub is_blind: bool,
    pub has_total: bool,
    /// The last entry with each hash. One that is missed here is merely stored twice.
    recent: Vec<u32>,
}

const RECENT: usize = 1 << 10;

#[inline]
pub fn mixed(hash: u64, part: u64) -> u64 {
    (hash.rotate_left(29) ^ part).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl Stock {
    pub fn new(slots: usize, is_blind: bool, has_total: bool, is_shared: bool) -> Self {
        Self {
            slots,
            is_blind,
            has_total,
            recent: vec![0; if is_shared { RECENT } else { 0 }],
            ..Self::default()
        }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.tallies.clear();
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.entries[..]) + size_of_val(&self.tallies[..])
    }

    #[inline]
    pub fn tallies_of(&self, id: u32) -> &[Tally] {
        &self.tallies[id as usize * self.slots..][..self.slots]
    }

    /// The entry of `lane`, whose tallies have just been added. They are taken back if it has one.
    #[inline]
    pub fn find(&mut self, lane: &Lane, key: u32) -> Option<u32> {
        if self.recent.is_empty() {
            return None;
        }
        let new = self.entries.len() as u32;
        let rest = [lane.switches, lane.ready, lane.due, lane.seam.until];
        let mut hash = mixed(
            key.into(),
            rest.iter()
                .fold(0, |all, &part| all << 16 ^ u64::from(part)),
        );
        for tally in self.tallies_of(new) {
            let times = (tally.need ^ tally.room.rotate_right(20)) as u64;
            hash = mixed(hash, times.rotate_right(20) ^ u64::from(tally.starts));
        }
        let place = (hash >> 54) as usize;
        let known = self.recent[place];
        if known < new
            && self.entries[known as usize].lane == *lane
            && self.tallies_of(known) == self.tallies_of(new)
        {
            self.tallies.truncate(new as usize * self.slots);
            return Some(known);
        }
        self.recent[place] = new;
        None
    }

    /// Whether all that can follow lane `other` can follow lane `own`.
    #[inline]
    pub fn covers(&self, own: u32, other: u32) -> bool {
        let (a, b) = (
            &self.entries[own as usize].lane,
            &self.entries[other as usize].lane,
        );
        a.switches <= b.switches
            && a.ready <= b.ready
            && a.due >= b.due
            && (a.on_time == b.on_time
                || self.is_blind && (a.on_time < b.on_time || !self.has_total))
            && (a.on, a.seam.last, a.seam.is_first_run) == (b.on, b.seam.last, b.seam.is_first_run)
            && a.seam.may_close >= b.seam.may_close
            && a.seam.from <= b.seam.from
            && a.seam.until >= b.seam.until
            && (self.tallies_of(own).iter().zip(self.tallies_of(other)))
                .all(|(a, b)| a.need <= b.need && a.room >= b.room && a.starts >= b.starts)
    }
}
