//! A plan of new relays, its table, and what the user should be told of it.

use tg_geom::SiteId;
use tg_plan::{Ending, Goal, PlaceOptions, Placement, Relay};
use tg_read::NoticeKind::Remark;
use tg_read::message;
use tg_read::message::counted;
use tg_terrain::{Radio, Station};

use crate::{Message, Notice, Point, Row, Sites, flag};

/// One step of [`NewRelays`], which has an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NewRelay {
    /// The id of the candidate, or one such as `relay-1` that no site has.
    pub id: String,
    /// Which of the candidates it is, if there were any.
    pub candidate: Option<SiteId>,
    /// Its position, in the coordinates of the sites.
    pub point: Point,
    /// Its radius, in the unit of [`Sites::radius`]. It is infinite for an antenna that has none.
    pub radius: f64,
    /// The number of sites or points that meet the [`Goal`] with it, and did not before it.
    pub gain: u32,
    /// Their weight, which is their number unless the points have weights.
    pub weight: f64,
    /// Over terrain, the metres of its antenna above the ground.
    pub height: Option<f64>,
    /// Its radio, if that is not the usual one of the sites.
    pub radio: Option<Radio>,
}

impl NewRelay {
    pub(super) fn new<const D: usize>(
        relay: &Relay<D>,
        id: String,
        point: Point,
        radius: f64,
    ) -> Self {
        let Relay { candidate, gain, weight, .. } = *relay;
        Self { id, candidate, point, radius, gain, weight, height: None, radio: None }
    }

    pub(super) fn with_antenna(self, station: &Station, usual: Option<Radio>) -> Self {
        Self {
            height: Some(station.height),
            radio: station.radio.filter(|&radio| Some(radio) != usual),
            ..self
        }
    }
}

/// Relays in the order in which they were chosen. A site is *served* when it both reaches a root and is
/// reached from one. Without roots, the root is the largest component.
///
/// ```
/// let sites = tg_io::Sites::parse("road.csv", b"x,range\n0,3\n1,3\n6,3\n", &Default::default())?;
/// let placed = sites.place_anywhere(&[], 3.0, 5)?;
/// assert_eq!((placed.served_before, placed.relays.len()), (2, 1));
/// assert_eq!((placed.relays[0].point.coordinates()[0], placed.relays[0].gain), (3.5, 1));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NewRelays {
    /// The relays.
    pub relays: Vec<NewRelay>,
    /// The sites that were served without them.
    pub served_before: usize,
    /// If the next gain takes a chain of more relays than could be added, how many.
    pub next_chain: Option<usize>,
    /// The weight that met the [`Goal`] without them.
    pub before: f64,
    /// The weight of all the sites, or of all the points.
    pub total: f64,
    /// Why there are no more.
    pub ending: Ending,
    /// With [`PlaceOptions::best`], whether no set of as many gains more.
    pub is_proven: bool,
    pub(super) asked: Asked,
    pub(super) doubt: Option<Notice>,
}

/// What the words about a plan depend on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Asked {
    options: PlaceOptions,
    /// What is gained, and what it then is.
    things: &'static str,
    state: &'static str,
    is_proposed: bool,
    has_antennas: bool,
}

impl Asked {
    pub fn new(
        sites: &Sites,
        goal: Goal<'_, Point>,
        options: &PlaceOptions,
        is_proposed: bool,
    ) -> Self {
        let (things, state) = match goal {
            Goal::Survive => ("sites", "safe"),
            Goal::Cover { weights: None, .. } => ("points", "covered"),
            Goal::Cover { .. } => ("by weight", "covered"),
            _ => ("sites", "served"),
        };
        Self {
            options: options.clone(),
            things,
            state,
            is_proposed,
            has_antennas: sites.radios.is_some(),
        }
    }
}

impl NewRelays {
    pub(super) fn new<const D: usize>(
        placement: &Placement<D>,
        relays: Vec<NewRelay>,
        asked: Asked,
    ) -> Self {
        let Placement { served_before, next_chain, before, total, ending, is_proven, .. } =
            *placement;
        Self {
            relays,
            served_before,
            next_chain,
            before,
            total,
            ending,
            is_proven,
            asked,
            doubt: None,
        }
    }

    /// The weight that meets the [`Goal`] with the relays.
    pub fn after(&self) -> f64 {
        let sum = self.relays.iter().fold(self.before, |sum, relay| sum + relay.weight);
        // A sum of decimals has stray last digits.
        format!("{sum:.14e}").parse().unwrap_or(sum)
    }

    /// What the user should be told of [`NewRelays::next_chain`], or of the candidates. [`NewRelays::notices`] has more.
    pub fn notice(&self) -> Option<Notice> {
        self.next_chain.map_or(self.doubt.clone(), |_| self.warnings().into_iter().next())
    }

    /// Why the relays fall short of the goal though more were allowed, and any doubt about the candidates.
    #[doc(hidden)]
    pub fn warnings(&self) -> Vec<Notice> {
        let shortfall = self.shortfall().map(|words| Notice::new(Remark, words));
        shortfall.into_iter().chain(self.doubt.clone()).collect()
    }

    /// All that the user should be told: also that nothing is left to gain, and whether the set is the best.
    pub fn notices(&self) -> Vec<Notice> {
        let (Asked { options, state, is_proposed, .. }, relays) =
            (&self.asked, counted(self.asked.options.count, "relay"));
        let is_early = self.ending == Ending::Complete && self.relays.len() < options.count;
        let then = if self.relays.is_empty() { "already" } else { "then" };
        let complete =
            is_early.then(|| format!("no more relays are needed: all are {then} {state}"));
        let proof = options.best.then(|| match (self.is_proven, is_proposed) {
            (true, _) => format!("this is proven best: no set of {relays} gains more"),
            (false, false) => {
                "this is the best set that was found, but it is not proven best".to_owned()
            }
            (false, true) => {
                "this is the best set that was found; proposed positions are never all tried"
                    .to_owned()
            }
        });
        let remarks = complete.into_iter().chain(proof).map(|words| Notice::new(Remark, words));
        self.warnings().into_iter().chain(remarks).collect()
    }

    fn shortfall(&self) -> Option<Message> {
        let Asked { options, state, is_proposed, .. } = &self.asked;
        let (left, longest) = (options.count - self.relays.len(), Placement::<2>::LONGEST_CHAIN);
        let within = options
            .max_hops
            .map_or(String::new(), |hops| format!(" within {}", counted(hops as usize, "hop")));
        let more = |needed: usize| {
            let count = flag::COUNT.with(self.relays.len().saturating_add(needed).to_string());
            let are = if left == 1 { "is" } else { "are" };
            message!("a chain of {needed} relays, and only {left} {are} left; pass ", count)
        };
        Some(match (self.ending, self.next_chain) {
            (Ending::Count | Ending::Complete, _) => return None,
            (Ending::TooLong, Some(needed)) => message!(
                "the next gain takes a chain of {needed} relays, and none of over {longest} is proposed; give a larger ",
                flag::NEW_RADIUS
            ),
            (Ending::CutShort, Some(needed)) => {
                message!("the next gain that was found takes ", more(needed))
            }
            (_, Some(needed)) => message!("the next gain takes ", more(needed)),
            (Ending::CutShort, None) => {
                message!("no further relay gains alone, and the search for a chain was cut short")
            }
            _ if *is_proposed => message!(
                "the rest are not {state}{within} by relays at any of the positions that were tried"
            ),
            _ => message!(
                "the rest are not {state}{within} by any of the candidates, however many are added"
            ),
        })
    }

    /// One line on what the relays change.
    #[doc(hidden)]
    pub fn in_words(&self) -> String {
        let (Self { before, total, asked: Asked { things, state, .. }, .. }, after) =
            (self, self.after());
        match self.relays.len() {
            0 => format!("no relay was added; {before} of {total} {things} are {state}"),
            _ => format!("{after} of {total} {things} are then {state}, up from {before}"),
        }
    }

    fn has_radios(&self) -> bool {
        self.relays.iter().any(|relay| relay.radio.is_some())
    }

    /// The columns of the plan of `sites`, which [`ReadOptions::add`](crate::ReadOptions::add) reads.
    pub fn columns(&self, sites: &Sites) -> Vec<&'static str> {
        let height: &[_] = if self.asked.has_antennas { &["height"] } else { &[] };
        let radio: &[_] = if self.has_radios() {
            &["power_dbm", "antenna_gain_dbi", "sensitivity_dbm"]
        } else {
            &[]
        };
        [&["step", "id"], sites.frame().axes(), &["radius", "gain"], height, radio].concat()
    }

    /// Writes those of the relay at `index`. The table must be [of](crate::Table::of) the candidates, if there were any.
    pub fn write_row(&self, index: usize, row: &mut Row<'_>) {
        let relay = &self.relays[index];
        row.count(index as u64 + 1);
        match relay.candidate {
            Some(candidate) => row.site(candidate),
            None => row.text(&relay.id),
        };
        row.point(&relay.point).number(relay.radius);
        match relay.weight.fract() == 0.0 && relay.weight < 1e15 {
            true => row.count(relay.weight as u64),
            false => row.number(relay.weight),
        };
        relay.height.into_iter().for_each(|height| _ = row.number(height));
        let radio =
            relay.radio.map_or([f64::NAN; 3], |radio| [radio.power, radio.gain, radio.sensitivity]);
        radio.into_iter().filter(|_| self.has_radios()).for_each(|figure| _ = row.number(figure));
    }
}
