//! The rules and costs between some controls, on *patterns*: their values in one cell, a bit each.

use crate::problem::{Joint, Problem};

/// Up to this many controls, all their patterns are tried.
pub const FEW: u32 = 8;

/// Sums of costs within this share of each other are equal, whatever order they were added in.
pub const SAME_COST: f64 = 1e-11;

/// A joint rule.
#[derive(Debug)]
pub struct Sum {
    pub weights: Vec<f64>,
    pub least: f64,
    pub most: f64,
}

#[derive(Debug)]
pub struct Links {
    pub is_sos1: bool,
    /// The pattern in which every control is on.
    pub all: u32,
    pub sums: Vec<Sum>,
    pub start_costs: Vec<f64>,
    /// For each mode, those that may not follow it. Empty without SOS1.
    pub forbidden: Vec<u32>,
    /// By the mode before, and then the mode after. Empty if no change has a cost.
    change_costs: Vec<f64>,
}

/// The places of the bits that are set.
#[inline]
pub fn members(mut set: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// The controls that can decide whether a rule holds. A small load beside two large ones that exclude
/// each other is none of them, and is solved apart. A rule that always fails goes with the first control.
fn linked(joint: &Joint) -> u32 {
    let bits = (0..)
        .zip(&joint.weights)
        .map(|(k, &weight)| u32::from(weight != 0.0) << k);
    let (weighted, (least, most)): (u32, _) = (bits.sum(), joint.limits());
    if weighted.count_ones() > FEW {
        return weighted;
    }
    // The sum of each pattern of the weighted controls.
    let mut sums = vec![0.0];
    for k in members(weighted) {
        (0..sums.len()).for_each(|pattern| sums.push(sums[pattern] + joint.weights[k]));
    }
    let holds = |pattern: usize| (least..=most).contains(&sums[pattern]);
    let decides = |&(bit, _): &(usize, usize)| {
        (0..sums.len()).any(|pattern| holds(pattern) != holds(pattern ^ 1 << bit))
    };
    let deciding: u32 = members(weighted)
        .enumerate()
        .filter(decides)
        .map(|(_, k)| 1 << k)
        .sum();
    deciding.max((!holds(0)).into())
}

/// The smallest sets of controls that no rule leads out of.
pub fn groups(problem: &Problem) -> Vec<u32> {
    let count = problem.controls().len();
    if problem.is_sos1() {
        return vec![u32::MAX >> (32 - count)];
    }
    let mut group_of = Vec::from_iter((0..count).map(|k| 1_u32 << k));
    for joint in &problem.spec().joint {
        let united = members(linked(joint)).fold(0, |set, k| set | group_of[k]);
        members(united).for_each(|k| group_of[k] = united);
    }
    let firsts = (0..count).filter(|&k| group_of[k].trailing_zeros() as usize == k);
    firsts.map(|k| group_of[k]).collect()
}

impl Links {
    /// Those of the controls in `set`, which is one of the [`groups`] or all of them. Their bits are
    /// counted from 0 again.
    pub fn new(problem: &Problem, set: u32) -> Self {
        let (spec, count) = (problem.spec(), set.count_ones() as usize);
        let own = spec.joint.iter().filter(|joint| linked(joint) & set != 0);
        let sums = own.map(|joint| Sum {
            weights: members(set).map(|k| joint.weights[k]).collect(),
            least: joint.limits().0,
            most: joint.limits().1,
        });
        let mut forbidden = vec![0; if problem.is_sos1() { count } else { 0 }];
        for &(from, to) in &spec.forbidden_transitions {
            forbidden[from] |= 1 << to;
        }
        let mut change_costs = Vec::new();
        for &(from, to, cost) in &spec.transition_costs {
            change_costs.resize(count * count, 0.0);
            change_costs[from * count + to] = cost;
        }
        Self {
            is_sos1: problem.is_sos1(),
            all: u32::MAX >> (32 - count),
            sums: sums.collect(),
            start_costs: members(set)
                .map(|k| spec.controls[k].start_cost.unwrap_or(0.0))
                .collect(),
            forbidden,
            change_costs,
        }
    }

    /// Whether each joint rule could still hold for `values`, with the controls in `open` undecided.
    pub fn may_allow(&self, values: u32, open: u32) -> bool {
        self.sums.iter().all(|sum| {
            let (mut lowest, mut highest) = (0.0, 0.0);
            for k in members(values | open) {
                let (weight, is_open) = (sum.weights[k], open >> k & 1 == 1);
                lowest += if is_open { weight.min(0.0) } else { weight };
                highest += if is_open { weight.max(0.0) } else { weight };
            }
            lowest <= sum.most && highest >= sum.least
        })
    }

    #[inline]
    pub fn may_follow(&self, before: u32, values: u32) -> bool {
        let forbidden = self.forbidden.get(before.trailing_zeros() as usize);
        forbidden.is_none_or(|modes| modes & values == 0)
    }

    /// What it costs that `values` follow `before`.
    #[inline]
    pub fn cost(&self, before: u32, values: u32) -> f64 {
        let mut cost = 0.0;
        for k in members(values & !before) {
            let change = before.trailing_zeros() as usize * self.start_costs.len() + k;
            cost += self.start_costs[k] + self.change_costs.get(change).unwrap_or(&0.0);
        }
        cost
    }
}
