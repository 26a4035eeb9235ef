//! The land cases of the validation set of Recommendation ITU-R P.1812, which are not ours to keep.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use tg_benches::Table;
use tg_terrain::{Point, Polarisation, Wave};

fn rows(path: &Path) -> Result<Vec<Vec<String>>> {
    let text =
        std::fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(text.lines().skip(1).map(|line| line.split(',').map(String::from).collect()).collect())
}

/// `itu-cases.csv` has a profile's file, GHz, two heights, the polarisation, the Earth's radius in
/// km, two more columns, and the losses of free space and of diffraction. A profile has km, and the
/// metres of ground and of clutter.
pub fn compare(folder: &Path) -> Result<()> {
    let (cases, mut worst) = (rows(&folder.join("itu-cases.csv"))?, [0f64; 2]);
    for case in &cases {
        let [name, gigahertz, a, b, polarisation, radius, _, _, free_space, diffraction] =
            &case[..]
        else {
            bail!("a case has 10 columns, not {}", case.len());
        };
        let mut points = Vec::new();
        for row in rows(&folder.join("itu-profiles").join(name))? {
            let [km, ground, clutter] = &row[..] else { bail!("{name} must have 3 columns") };
            points.push(Point::new(km.parse::<f64>()? * 1e3, ground.parse()?, clutter.parse()?));
        }
        let mut wave = Wave::new(gigahertz.parse::<f64>()? * 1e9);
        wave.earth_radius = radius.parse::<f64>()? * 1e3;
        if polarisation == "horizontal" {
            wave.polarisation = Polarisation::Horizontal;
        }
        let loss = wave.loss(&points, [a.parse()?, b.parse()?])?;
        let errors = [
            loss.free_space - free_space.parse::<f64>()?,
            loss.diffraction - diffraction.parse::<f64>()?,
        ];
        ensure!(errors.iter().all(|error| error.abs() <= 1e-6), "{name} is off by {errors:?} dB");
        worst = [0, 1].map(|at| worst[at].max(errors[at].abs()));
    }
    let table =
        Table::new("The ITU's cases: the largest errors", &["cases", "free space", "diffraction"]);
    table.row(&[
        cases.len().to_string(),
        format!("{:.1e} dB", worst[0]),
        format!("{:.1e} dB", worst[1]),
    ]);
    Ok(())
}
