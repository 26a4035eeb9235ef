//! The user's names for the sites.

use std::borrow::Cow;

use tg_geom::SiteId;

/// The id of each site, as text.
///
/// Ids that count up by one take no memory. Others take their bytes and 16 more a site.
///
/// ```
/// let text = b"id,x,y,range\nmast,0,0,0.5\nbarn,0.3,0.4,0.1\n";
/// let sites = tg_io::Sites::parse("farm.csv", text, &Default::default())?;
/// assert_eq!(sites.ids().find("barn"), Some(1.into()));
/// assert_eq!(sites.ids().get(0.into()).as_deref(), Some("mast"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ids(pub(crate) tg_read::Ids);

impl Ids {
    /// The number of ids.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The id of a site.
    pub fn get(&self, site: SiteId) -> Option<Cow<'_, str>> {
        self.0.get(site)
    }

    /// The site with this id, in O(1) expected. The first call may build a table in O(n).
    /// Accented letters match whether they are written as one character or as two.
    pub fn find(&self, id: &str) -> Option<SiteId> {
        self.0.find(id)
    }
}
