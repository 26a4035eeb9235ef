//! The clique-based separator of de Berg, "A Note on Reachability and Distance Oracles for
//! Transmission Graphs", section 2.

mod cube;
mod stabbing;
mod sweep;

use stabbing::{Stabbing, grid_point};
use sweep::{Cut, Span, best_cut};
use tg_base::parallel;
use tg_geom::Network;

use crate::cells::first_equal;
use crate::side::check_apart;
use crate::{Ball, FatObject, SeparatorError, Side, Violation};

/// A well-balanced cut of at most this many times n^(1 - 1/D) single objects' weight meets the
/// theorem's bound as it is.
const LIGHT: f64 = 4.0;

/// Objects that have a common point.
#[derive(Clone, Debug, PartialEq)]
pub struct Clique<const D: usize> {
    point: [f64; D],
    members: Vec<usize>,
}

impl<const D: usize> Clique<D> {
    /// A point that every member contains.
    pub fn point(&self) -> &[f64; D] {
        &self.point
    }

    /// The indices of the objects, in increasing order.
    pub fn members(&self) -> &[usize] {
        &self.members
    }
}

/// A separator of convex fat objects that consists of few cliques (de Berg, Theorem 2).
///
/// For n objects in `D` dimensions it has O(n^(1 - 1/D)) cliques, whatever their sizes, and takes
/// O(n log n) time. Axis-parallel cuts and cubes around the median are tried first, and leave at
/// most 2/3 of the objects on a side. If the best has over 4 n^(1 - 1/D) cliques, it competes with
/// the paper's cubes, which leave at most 12^D / (12^D + 1).
///
/// ```
/// use tg_separator::{CliqueSeparator, Cuboid};
///
/// // A 10 x 10 x 10 block of cubes that touch.
/// let cube = |i: u32| {
///     let corner = [i % 10, i / 10 % 10, i / 100].map(f64::from);
///     Cuboid::new(corner, corner.map(|x| x + 1.0))
/// };
/// let cubes = (0..1000).map(cube).collect::<Result<Vec<_>, _>>()?;
/// let separator = CliqueSeparator::new(&cubes)?;
/// assert!(separator.cliques().len() <= 100 && separator.balance() <= 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct CliqueSeparator<const D: usize> {
    sides: Vec<Side>,
    cliques: Vec<Clique<D>>,
    /// Whether it was chosen for few cliques, and not by another weight.
    is_by_count: bool,
}

impl<const D: usize> CliqueSeparator<D> {
    /// The separator of `objects` that has few cliques.
    ///
    /// # Errors
    /// If an object breaks the rules of [`FatObject`], or there are 2^32 − 1 objects or more.
    pub fn new(objects: &[impl FatObject<D>]) -> Result<Self, SeparatorError> {
        Self::with_weight(objects, |_| 1.0)
    }

    /// The separator of `objects` whose cliques weigh little in all, where one of `t` objects
    /// weighs `weight(t)`. The total is O(n^(1 - 1/D)) if the weight is positive, does not fall,
    /// and is O(t^(1 - 1/D - ε)), as `ln(1 + t)` is. Any weight gives a valid separator.
    ///
    /// # Errors
    /// As for [`CliqueSeparator::new`].
    pub fn with_weight(
        objects: &[impl FatObject<D>],
        weight: impl Fn(usize) -> f64 + Sync,
    ) -> Result<Self, SeparatorError> {
        if objects.len() >= u32::MAX as usize {
            return Err(SeparatorError::TooManyObjects(objects.len()));
        }
        match objects.iter().position(|object| !is_sound(object)) {
            Some(index) => Err(SeparatorError::Object(index)),
            None => Ok(Self::of_sound(objects, &weight)),
        }
    }

    /// The separator of the disks of a network. An object's index is its site's id.
    #[inline(never)]
    pub fn of_network(network: &Network<D>) -> Self {
        Self::of_sound(&Ball::of_network(network), &|_| 1.0)
    }

    #[inline(never)]
    pub(crate) fn of_sound(
        objects: &[impl FatObject<D>],
        weight: &(dyn Fn(usize) -> f64 + Sync),
    ) -> Self {
        const { assert!(D >= 1, "an object has at least one dimension") };
        let count = objects.len();
        if count == 0 {
            return Self { sides: Vec::new(), cliques: Vec::new(), is_by_count: true };
        }
        let centres: Vec<[f64; D]> = objects.iter().map(|object| object.inner_ball().0).collect();
        let mut stabbing = Stabbing::new(objects.iter().map(grid_point).collect());
        let hub = cube::median(&centres);
        // A sweep along each axis and, off the line, one outward from the median.
        let sweep = |axis: usize| {
            let span = |object| {
                if axis == D {
                    return cube::span_around(object, &hub);
                }
                let (low, high) = FatObject::bounds(object);
                Span { near: low[axis], far: high[axis] }
            };
            best_cut(objects.iter().map(span).collect(), &stabbing.cliques, count * 2 / 3, weight)
        };
        let sweeps = parallel::map(0..D + usize::from(D > 1), sweep).into_iter().flatten();
        let mut cut = sweeps
            .reduce(|best, next| if next.price < best.price { next } else { best })
            .expect("a cut through the median leaves at most half on a side");

        if D == 1 {
            // The cut is a point, so it stabs all that it meets.
            let at = [cut.at; D];
            let met = objects.iter().zip(&mut stabbing.points).filter(|(o, _)| o.contains(&at));
            met.for_each(|(_, point)| *point = at);
        } else if cut.weight > weight(1) * few_cliques::<D>(count)
            && let Some(rival) = cube::guaranteed_cut(objects, &centres, &stabbing, weight)
            && rival.0.price < cut.price
        {
            (cut, stabbing) = rival;
        }
        let is_by_count = (1..=count).all(|size| weight(size) == 1.0);
        Self { is_by_count, ..Self::of_cut(&cut, &stabbing.points) }
    }

    fn of_cut(cut: &Cut, points: &[[f64; D]]) -> Self {
        let sides: Vec<Side> = cut.spans.iter().map(|span| span.side(cut.at)).collect();
        let met: Vec<usize> = Side::Separator.among(&sides).collect();
        let firsts = first_equal(met.iter().map(|&index| stabbing::key(&points[index])));
        let mut groups = vec![Vec::new(); met.len()];
        met.iter().zip(firsts).for_each(|(&index, first)| groups[first as usize].push(index));
        let clique =
            |members: Vec<usize>| Some(Clique { point: points[*members.first()?], members });
        Self { sides, cliques: groups.into_iter().filter_map(clique).collect(), is_by_count: true }
    }

    /// The side of each object.
    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The cliques, in the order of their first members. Each object of the separator is in one.
    pub fn cliques(&self) -> &[Clique<D>] {
        &self.cliques
    }

    /// The share of the objects that are on the larger side.
    pub fn balance(&self) -> f64 {
        self.larger_side() as f64 / self.sides.len().max(1) as f64
    }

    fn larger_side(&self) -> usize {
        Side::A.among(&self.sides).count().max(Side::B.among(&self.sides).count())
    }

    /// Checks, exactly, that the sides do not touch, that each object of the separator contains its
    /// clique's point, and that the balance is within the theorem's.
    ///
    /// From two dimensions up it also checks the size, unless [`CliqueSeparator::with_weight`] gave
    /// cliques another weight than 1. There must be at most 4 n^(1 - 1/D) cliques, or no more for
    /// the balance than the paper's cubes need.
    ///
    /// # Errors
    /// The first promise that is found broken.
    pub fn check(&self, objects: &[impl FatObject<D>]) -> Result<(), Violation> {
        let count = objects.len();
        Violation::unless_same_count(self.sides.len(), count)?;
        let mut stabbed = vec![false; count];
        for Clique { point, members } in &self.cliques {
            members.iter().for_each(|&index| stabbed[index] = objects[index].contains(point));
        }
        if let Some(index) = Side::Separator.among(&self.sides).find(|&index| !stabbed[index]) {
            return Err(Violation::Unstabbed(index));
        }
        let allowed = (count - cube::fewest_cut_off::<D>(count)) as f64 / count as f64;
        Violation::unless_balanced(self.larger_side() as f64, count as f64, allowed)?;
        check_apart(objects, [Side::A, Side::B].map(|side| side.among(&self.sides).collect()))?;
        if D > 1 && self.is_by_count { self.check_size(objects) } else { Ok(()) }
    }

    fn check_size(&self, objects: &[impl FatObject<D>]) -> Result<(), Violation> {
        let (found, few) = (self.cliques.len() as f64, few_cliques::<D>(objects.len()));
        if found <= few {
            return Ok(());
        }
        let centres: Vec<[f64; D]> = objects.iter().map(|object| object.inner_ball().0).collect();
        let by_class = Stabbing::new(objects.iter().map(grid_point).collect());
        let rival = cube::guaranteed_cut(objects, &centres, &by_class, &|_| 1.0);
        let [a, b] = [Side::A, Side::B].map(|side| side.among(&self.sides).count());
        let paired = (objects.len() - a.abs_diff(b)) as f64;
        let allowed = rival.map_or(found, |(cut, _)| (cut.price * paired).round() - 1.0).max(few);
        if found > allowed { Err(Violation::Size { found, allowed }) } else { Ok(()) }
    }
}

fn few_cliques<const D: usize>(count: usize) -> f64 {
    LIGHT * (count as f64).powf(1.0 - 1.0 / D as f64)
}

fn is_sound<const D: usize>(object: &impl FatObject<D>) -> bool {
    // Differences of such values, and their squares, stay finite.
    const LARGEST: f64 = 1e150;
    let ((centre, radius), (low, high)) = (object.inner_ball(), object.bounds());
    let is_ordered =
        |axis: usize| [-LARGEST, low[axis], centre[axis], high[axis], LARGEST].is_sorted();
    (0..D).all(is_ordered) && (0.0..=LARGEST).contains(&radius) && object.contains(&centre)
}

#[test]
fn the_check_refuses_needless_cliques() {
    let balls = Ball::of_network(&tg_workload::Workload::Critical.network(150, 1));
    let mut separator = CliqueSeparator::new(&balls).unwrap();
    separator.check(&balls).unwrap();
    // The sides stay apart and balanced when every other object moves into the separator.
    for index in (0..balls.len()).step_by(2) {
        if std::mem::replace(&mut separator.sides[index], Side::Separator) != Side::Separator {
            separator.cliques.push(Clique { point: balls[index].centre, members: vec![index] });
        }
    }
    assert!(matches!(separator.check(&balls), Err(Violation::Size { .. })));
}
