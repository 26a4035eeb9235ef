//! Sites in as many dimensions as their file has.

use tg_geom::Site;

/// The position and the radius of each site.
#[derive(Clone, Debug, PartialEq)]
pub enum Disks {
    /// With an x, or with no position.
    Line(Vec<Site<1>>),
    /// With x and y, or with a longitude and a latitude that are yet to be projected.
    Plane(Vec<Site<2>>),
    /// With x, y and z, or on the globe.
    Space(Vec<Site<3>>),
}

impl Default for Disks {
    fn default() -> Self {
        Self::Line(Vec::new())
    }
}

impl Disks {
    /// Drops the sites that do not stay.
    pub(crate) fn keep(&mut self, stays: &[bool]) {
        let mut stays = stays.iter();
        let mut next = || stays.next() == Some(&true);
        match self {
            Self::Line(sites) => sites.retain(|_| next()),
            Self::Plane(sites) => sites.retain(|_| next()),
            Self::Space(sites) => sites.retain(|_| next()),
        }
    }
}
