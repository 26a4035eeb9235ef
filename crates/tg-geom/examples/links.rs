//! Two links that plain floating-point code gets wrong.

use tg_geom::{Site, ValueError, sphere};

fn main() -> Result<(), ValueError> {
    // The squared distance is 10^18 + 1, which f64 rounds to the squared radius.
    let mast = Site::new([0.0, 0.0], 1e9);
    println!("a hair outside the disk: {}", mast.covers(&[1e9, 1.0]));

    let buoy = sphere::site(179.5, 0.0, 200_000.0)?;
    println!("across the 180th meridian: {}", buoy.covers(&sphere::position(-179.5, 0.0)?));
    Ok(())
}
