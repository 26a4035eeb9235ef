//! The ground around a place, for a picture of it.

use tg_base::parallel;

use crate::ground::Needs;
use crate::place::{DEGREE, east_of};
use crate::{Bounds, Error, Grid, Terrain};

/// Up to so many samples go to one cell of the files, so that a small map is not blocky.
const FINEST: f64 = 3.0;

impl Terrain {
    /// The elevations within `range` metres east, west, north and south of `centre`, in about `most`
    /// square cells or fewer. The grid ends where the files do, and missing ground is NaN.
    ///
    /// # Errors
    /// If ground cannot be read, or if there is none.
    #[doc(hidden)]
    pub fn relief(&self, centre: [f64; 2], range: f64, most: usize) -> Result<Grid, Error> {
        let (mut ground, sought) = (self.ground(), Bounds::around(centre, range));
        let bounds = ground.extent().map_or(sought, |all| sought.within(&all));
        let Bounds { west, south, east, north } = bounds;
        let narrowing = ((south + north) / 2.0).to_radians().cos();
        let sides = [(east - west) * narrowing * DEGREE, (north - south) * DEGREE];
        let cell = (sides[0] * sides[1] / most as f64).sqrt().max(ground.step() / FINEST);
        let [columns, rows] = sides.map(|side| (side / cell).ceil().max(1.0) as usize);
        let (heights, _) = self.settle(&mut ground, rows, &|ground, jobs| {
            parallel::map(jobs, |&row| {
                let mut needs = Needs::default();
                let latitude = north - (north - south) * (row as f64 + 0.5) / rows as f64;
                let height = |column: usize| {
                    let longitude = west + (east - west) * (column as f64 + 0.5) / columns as f64;
                    let found = needs.height(ground, [east_of(-180.0, longitude), latitude]);
                    found.map_or(f32::NAN, |metres| metres as f32)
                };
                (Vec::from_iter((0..columns).map(height)), needs)
            })
        })?;
        Grid::new(bounds, columns, heights.concat())
    }
}
