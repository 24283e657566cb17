//! The paper's cuts (14) and (15) in three dimensions, where they can be drawn closing in on the
//! convex hull of the schedules.

pub type Point = [f64; 3];

const TOLERANCE: f64 = 1e-9;

/// normal · x ≤ limit.
type Inequality = (Point, f64);

const CUBE: [Inequality; 6] = [
    ([-1.0, 0.0, 0.0], 0.0),
    ([1.0, 0.0, 0.0], 1.0),
    ([0.0, -1.0, 0.0], 0.0),
    ([0.0, 1.0, 0.0], 1.0),
    ([0.0, 0.0, -1.0], 0.0),
    ([0.0, 0.0, 1.0], 1.0),
];

/// Inequalities that close in together, from where they first touch the solid.
struct Cut {
    inequalities: &'static [Inequality],
    depth: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Solid {
    /// Two cells and the switch between them, (p₁, p₂, s₁), under the four inequalities (14).
    Switch,
    /// Three cells (p₁, p₂, p₃) with at most one switch, under (15a) and then (15c). Each s is
    /// as small as (14) lets it be, and of the inequalities that this gives, those that cut are kept.
    Parity,
}

#[derive(Debug)]
pub struct Face {
    /// In order around it.
    pub corners: Vec<Point>,
    /// Outwards.
    pub normal: Point,
    /// The cut that made it, unless it is part of the cube.
    pub cut: Option<usize>,
}

#[derive(Debug)]
pub struct Polytope {
    pub corners: Vec<Point>,
    pub faces: Vec<Face>,
}

impl Solid {
    pub const ALL: [Self; 2] = [Self::Switch, Self::Parity];

    fn cuts(self) -> Vec<Cut> {
        let cut = |inequalities, depth| Cut {
            inequalities,
            depth,
        };
        match self {
            Self::Switch => vec![
                cut(&[([1.0, -1.0, -1.0], 0.0)], 1.0),
                cut(&[([-1.0, 1.0, -1.0], 0.0)], 1.0),
                cut(&[([-1.0, -1.0, 1.0], 0.0)], 1.0),
                cut(&[([1.0, 1.0, 1.0], 2.0)], 1.0),
            ],
            Self::Parity => vec![
                cut(&[([-1.0, 2.0, -1.0], 1.0), ([1.0, -2.0, 1.0], 1.0)], 1.0),
                cut(&[([-1.0, 1.0, -1.0], 0.0), ([1.0, -1.0, 1.0], 1.0)], 0.5),
            ],
        }
    }

    pub fn cut_count(self) -> usize {
        self.cuts().len()
    }

    /// Whether `point` stands for a schedule that obeys the rules.
    pub fn is_schedule(self, point: Point) -> bool {
        let [a, b, c] = point.map(f64::round);
        let obeys = match self {
            Self::Switch => c == (a - b).abs(),
            Self::Parity => (a - b).abs() + (b - c).abs() <= 1.0,
        };
        obeys && is_near(point, [a, b, c])
    }

    /// What is left of the unit cube after this many cuts, the last of which may be under way.
    pub fn after(self, cuts: f64) -> Polytope {
        let mut sides = Vec::from_iter(CUBE.map(|side| (side, None)));
        for (i, cut) in self.cuts().iter().enumerate().take(cuts.ceil() as usize) {
            let slack = cut.depth * (i as f64 + 1.0 - cuts).max(0.0);
            let moved = |&(normal, limit): &Inequality| ((normal, limit + slack), Some(i));
            sides.extend(cut.inequalities.iter().map(moved));
        }
        let corners = corners(&Vec::from_iter(sides.iter().map(|side| side.0)));
        let face = |&((normal, limit), cut): &(Inequality, Option<usize>)| {
            let is_on = |corner: &Point| (dot(normal, *corner) - limit).abs() < TOLERANCE;
            let own = Vec::from_iter(corners.iter().copied().filter(is_on));
            (own.len() >= 3).then(|| Face {
                corners: in_order(own, normal),
                normal,
                cut,
            })
        };
        Polytope {
            faces: sides.iter().filter_map(face).collect(),
            corners,
        }
    }
}

/// The points where three of `sides` meet and none is broken, by Cramer's rule.
fn corners(sides: &[Inequality]) -> Vec<Point> {
    let mut found: Vec<Point> = Vec::new();
    for (i, &(a, u)) in sides.iter().enumerate() {
        for (j, &(b, v)) in sides[..i].iter().enumerate() {
            for &(c, w) in &sides[..j] {
                let (bc, ca, ab) = (cross(b, c), cross(c, a), cross(a, b));
                let point = [0, 1, 2].map(|n| (u * bc[n] + v * ca[n] + w * ab[n]) / dot(a, bc));
                let holds = |&(normal, limit): &Inequality| dot(normal, point) <= limit + TOLERANCE;
                if dot(a, bc) != 0.0
                    && sides.iter().all(holds)
                    && !found.iter().any(|&other| is_near(other, point))
                {
                    found.push(point);
                }
            }
        }
    }
    found
}

/// The corners of a convex polygon, as a walk along its edges meets them.
fn in_order(mut corners: Vec<Point>, normal: Point) -> Vec<Point> {
    let first = corners[0];
    let from_first = |corner: Point| [0, 1, 2].map(|n| corner[n] - first[n]);
    for i in 1..corners.len() {
        for j in i + 1..corners.len() {
            if dot(
                cross(from_first(corners[i]), from_first(corners[j])),
                normal,
            ) < 0.0
            {
                corners.swap(i, j);
            }
        }
    }
    corners
}

pub fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Point, b: Point) -> Point {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub fn is_near(a: Point, b: Point) -> bool {
    (0..3).all(|n| (a[n] - b[n]).abs() < TOLERANCE)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_cut_loses_a_schedule_and_the_last_leaves_no_other_corner() {
        for (solid, schedules, faces) in [(Solid::Switch, 4, 4), (Solid::Parity, 6, 8)] {
            for tenths in 0..=10 * solid.cut_count() {
                let left = solid.after(tenths as f64 / 10.0);
                let kept = left.corners.iter().filter(|&&at| solid.is_schedule(at));
                assert_eq!(kept.count(), schedules);
                // Euler's formula holds only if every face has been found, with all of its corners.
                let edges = left.faces.iter().map(|f| f.corners.len()).sum::<usize>() / 2;
                assert_eq!(left.corners.len() + left.faces.len(), edges + 2);
            }
            let hull = solid.after(solid.cut_count() as f64);
            assert_eq!((hull.corners.len(), hull.faces.len()), (schedules, faces));
        }
    }

    #[test]
    fn the_parity_solid_is_what_the_papers_inequalities_allow() {
        for code in 0..729 {
            let p = [code % 9, code / 9 % 9, code / 81].map(|eighths| f64::from(eighths) / 8.0);
            let least = (p[0] - p[1]).abs() + (p[1] - p[2]).abs();
            for (cuts, sum) in [(1, least), (2, least + (p[0] + p[2] - 1.0).abs())] {
                let mut sides =
                    (Solid::Parity.cuts().into_iter().take(cuts)).flat_map(|cut| cut.inequalities);
                let is_inside = sides.all(|&(normal, limit)| dot(normal, p) <= limit);
                assert_eq!(is_inside, sum <= 1.0, "{p:?}");
            }
        }
    }
}
