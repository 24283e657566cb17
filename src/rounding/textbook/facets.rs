//! The paper's Table 1: the facets of the convex hull of the MILP's feasible points, for one
//! control with the same q in every cell of length 1, and a free switch limit.
//!
//! The hull has a point (p, s, η, σ) for each schedule, and rays along η and σ. Its facets are the
//! extreme rays of the cone of inequalities that all of these satisfy. The double description
//! method (Motzkin and others) finds them in whole numbers, adding one generator at a time.

use crate::problem::{Error, number};
use crate::work::{Meter, Task};

/// With more cells, the generators would not fit the bits of a set.
const MOST_CELLS: usize = 6;

#[derive(Clone, Debug)]
struct Inequality {
    factors: Vec<i64>,
    /// The generators so far that meet it with equality, one bit each.
    tight: u128,
}

/// Counts the facets for 1 to 6 cells and a `q` of at most two decimals.
pub fn count(cells: usize, q: f64) -> Result<Task<usize>, Error> {
    let hundredths = (q * 100.0).round();
    if !(1..=MOST_CELLS).contains(&cells) {
        return Err(Error::invalid("cells", cells.to_string(), "from 1 to 6"));
    } else if !((0.0..=1.0).contains(&q) && (q * 100.0 - hundredths).abs() < 1e-9) {
        return Err(Error::invalid(
            "q",
            number(q),
            "from 0 to 1, with at most two decimals",
        ));
    }
    Ok(Task::new(|meter| async move {
        extreme_rays(&generators(cells, hundredths as i64), &meter)
            .await
            .len()
    }))
}

/// Each is (1 for a point or 0 for a ray, p, s, 100 η, σ).
fn generators(cells: usize, hundredths: i64) -> Vec<Vec<i64>> {
    let point = |bits: i64| {
        let binary: Vec<i64> = (0..cells).map(|i| bits >> i & 1).collect();
        let switches: Vec<i64> = binary
            .windows(2)
            .map(|pair| (pair[0] - pair[1]).abs())
            .collect();
        let deviation = |end: usize| {
            binary[..end]
                .iter()
                .map(|on| hundredths - 100 * on)
                .sum::<i64>()
                .abs()
        };
        let eta = (1..=cells).map(deviation).max().unwrap_or(0);
        [&[1][..], &binary, &switches, &[eta, switches.iter().sum()]].concat()
    };
    let size = 2 * cells + 2;
    [unit(size, size - 2), unit(size, size - 1)]
        .into_iter()
        .chain((0..1 << cells).map(point))
        .collect()
}

fn unit(size: usize, along: usize) -> Vec<i64> {
    (0..size).map(|i| i64::from(i == along)).collect()
}

async fn extreme_rays(generators: &[Vec<i64>], meter: &Meter) -> Vec<Inequality> {
    let size = generators[0].len();
    // Until the generators span the space, the cone holds whole lines too.
    let mut lines: Vec<Vec<i64>> = (0..size).map(|i| unit(size, i)).collect();
    let mut rays: Vec<Inequality> = Vec::new();
    for (index, generator) in generators.iter().enumerate() {
        let (bit, at) = (1_u128 << index, |factors: &[i64]| {
            factors
                .iter()
                .zip(generator)
                .map(|(a, b)| a * b)
                .sum::<i64>()
        });
        if let Some(crossing) = lines.iter().position(|line| at(line) != 0) {
            let line = lines.swap_remove(crossing);
            let line: Vec<i64> = line
                .iter()
                .map(|factor| factor * at(&line).signum())
                .collect();
            for factors in lines
                .iter_mut()
                .chain(rays.iter_mut().map(|ray| &mut ray.factors))
            {
                *factors = combined((at(&line), factors), (-at(factors), &line));
            }
            rays.iter_mut().for_each(|ray| ray.tight |= bit);
            rays.push(Inequality {
                factors: line,
                tight: bit - 1,
            });
            continue;
        }

        let (values, tights): (Vec<i64>, Vec<u128>) =
            rays.iter().map(|ray| (at(&ray.factors), ray.tight)).unzip();
        let (needed, mut added) = ((size - lines.len()).saturating_sub(2) as u32, Vec::new());
        for cut in (0..rays.len()).filter(|&i| values[i] < 0) {
            // Only these can be its neighbours, or lie between it and a neighbour.
            let near: Vec<usize> = (0..rays.len())
                .filter(|&i| i != cut && (tights[i] & tights[cut]).count_ones() >= needed)
                .collect();
            for &kept in near.iter().filter(|&&i| values[i] > 0) {
                let shared = tights[kept] & tights[cut];
                if !near
                    .iter()
                    .any(|&other| other != kept && tights[other] & shared == shared)
                {
                    let factors = combined(
                        (values[kept], &rays[cut].factors),
                        (-values[cut], &rays[kept].factors),
                    );
                    added.push(Inequality {
                        factors,
                        tight: shared | bit,
                    });
                }
            }
            meter
                .spend(20 + rays.len() / 16 + near.len() * near.len() / 64)
                .await;
        }
        let kept = rays
            .into_iter()
            .zip(values)
            .filter(|&(_, value)| value >= 0);
        rays = kept
            .map(|(ray, value)| Inequality {
                tight: ray.tight | if value == 0 { bit } else { 0 },
                ..ray
            })
            .chain(added)
            .collect();
    }
    rays
}

/// The sum of multiples of two vectors, in lowest terms. Those are minors of the generators, which
/// Hadamard's bound keeps below 10¹², so only the products need more than 64 bits.
fn combined((a, first): (i64, &[i64]), (b, second): (i64, &[i64])) -> Vec<i64> {
    let sum: Vec<i128> = first
        .iter()
        .zip(second)
        .map(|(&x, &y)| i128::from(a) * i128::from(x) + i128::from(b) * i128::from(y))
        .collect();
    let divisor = sum
        .iter()
        .fold(0, |divisor, entry| gcd(divisor, entry.abs()))
        .max(1);
    sum.iter().map(|entry| (entry / divisor) as i64).collect()
}

fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_counts_are_those_of_table_1() {
        let paper: serde_json::Value =
            serde_json::from_str(include_str!("../../../tests/cases/paper.json")).unwrap();
        for (cells, tenths) in (4..=6).flat_map(|cells| (1..=9).map(move |tenths| (cells, tenths)))
        {
            let published = &paper["published"]["facets"][cells.to_string()][tenths - 1];
            assert_eq!(
                count(cells, tenths as f64 / 10.0).unwrap().finish(),
                *published,
                "{cells} cells, q = 0.{tenths}"
            );
        }
    }

    #[test]
    fn swapping_on_and_off_keeps_the_count() {
        for hundredths in [0, 7, 33, 49] {
            let [low, high] = [hundredths, 100 - hundredths]
                .map(|q| count(5, f64::from(q) / 100.0).unwrap().finish());
            assert_eq!(low, high);
        }
    }

    #[test]
    fn one_cell_gives_a_segment_with_two_rays() {
        // 0 ≤ p ≤ 1, the segment under η, and σ ≥ 0.
        assert_eq!(count(1, 0.3).unwrap().finish(), 4);
    }
}
