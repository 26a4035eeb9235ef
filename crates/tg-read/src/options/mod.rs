//! What the user can say about a file. Each option is defined here, and nowhere else.

mod setting;

use std::path::PathBuf;

use setting::{Field, Fields, settings};
pub use setting::{Group, Setting};

use crate::message::Flag;
use crate::{
    Decibels, DecimalMark, ForRows, Frequency, Length, Notice, Power, Selector, Sensitivity, Unit,
};

settings! {
    /// How to read a file. The default finds everything from the file itself.
    ///
    /// A column is given by its name, or by its number from 1.
    ///
    /// ```
    /// # use tg_read as tg_io;
    /// let mut options = tg_io::ReadOptions::default();
    /// options.radius = Some("2km".parse()?);
    /// options.id = Some("callsign".into());
    /// # Ok::<(), tg_io::OptionError>(())
    /// ```
    #[derive(Clone, Debug, Default, PartialEq)]
    #[non_exhaustive]
    pub struct ReadOptions {
        id: Option<String> = ID("id", "COLUMN", Reading, "The column of ids"),
        x: Option<String> = X("x", "COLUMN", Reading, "The column of x coordinates"),
        y: Option<String> = Y("y", "COLUMN", Reading, "The column of y coordinates"),
        z: Option<String> = Z("z", "COLUMN", Reading, "The column of z coordinates"),
        lon: Option<String> = LON("lon", "COLUMN", Reading, "The column of longitudes"),
        lat: Option<String> = LAT("lat", "COLUMN", Reading, "The column of latitudes"),
        radius_column: Option<String> = RADIUS_COLUMN("radius-column", "COLUMN", Reading,
            "The column of radii"),
        radius + radius_for_rows: Option<Length> = RADIUS("radius", "LENGTH", Reading,
            "The radius of every site that has none, such as 500, 2km or 5km@role=router"),
        unit: Option<Unit> = UNIT("unit", "UNIT", Reading,
            "The unit of the radius column: m, km, cm, mm, mi, nmi, yd or ft"),
        position_unit: Option<Unit> = POSITION_UNIT("position-unit", "UNIT", Reading,
            "The unit of x, y and z"),
        decimal: Option<DecimalMark> = DECIMAL("decimal", "MARK", Reading,
            "The decimal mark: point or comma"),
        encoding: Option<String> = ENCODING("encoding", "NAME", Reading,
            "The text encoding, such as windows-1251, gbk or shift_jis"),
        sheet: Option<String> = SHEET("sheet", "SHEET", Reading,
            "The sheet of a workbook, by name or number; or the list in JSON, or the file in a \
             zip archive"),
        /// In Rust it is about `links`; a query file is read with options of its own.
        links_sheet: Option<String> = QUERY_SHEET("query-sheet", "SHEET", Reading,
            "The sheet of the pairs, points or links, where the sites are in a workbook too"),
        from_column: Option<String> = FROM_COLUMN("from-column", "COLUMN", Reading,
            "The column of senders in a file of links, pairs or points"),
        to_column: Option<String> = TO_COLUMN("to-column", "COLUMN", Reading,
            "The column of receivers in a file of links or pairs"),
        query_lon: Option<String> = QUERY_LON("query-lon", "COLUMN", Reading,
            "The column of longitudes in a file of points or candidates"),
        query_lat: Option<String> = QUERY_LAT("query-lat", "COLUMN", Reading, "That of its latitudes"),
        query_x: Option<String> = QUERY_X("query-x", "COLUMN", Reading, "That of its x coordinates"),
        query_y: Option<String> = QUERY_Y("query-y", "COLUMN", Reading, "That of its y coordinates"),
        /// It may also be well-known text, PROJJSON or PROJ's parameters. With `planar` it only gives the unit.
        crs: Option<String> = CRS("crs", "EPSG:N", Reading,
            "The reference system of x and y, from which they become longitude and latitude"),
        planar: bool = PLANAR("planar", "", Reading,
            "Take the coordinates of a geometry, as in GeoJSON or a shapefile, as x and y"),
        /// The plane is in metres.
        project: bool = PROJECT("project", "", Reading,
            "Flatten longitude and latitude onto a plane, and report the worst distortion"),
        skip_bad_rows: bool = SKIP_BAD_ROWS("skip-bad-rows", "", Reading,
            "Go on past bad rows, and report them"),
        stray_quotes: bool = STRAY_QUOTES("stray-quotes", "", Reading,
            "Take a quote as text unless it closes on its own line"),

        /// They come after the file's own. They relay, and are no roots, unless their own columns say so.
        add: Vec<PathBuf> = ADD("add", "FILE", Shaping,
            "Add the sites of this file, such as a result of tg place; may repeat"),
        /// A row must match all of them. Ids that are row numbers stay those of the file.
        filters: Vec<Selector> = WHERE("where", "COLUMN=VALUE", Shaping,
            "Use only these rows; may repeat"),
        without: Vec<String> = WITHOUT("without", "ID", Shaping, "Leave this site out; may repeat"),
        /// Near is within a quarter of a degree. In the plane, it is those with x and y both 0. One
        /// coordinate of 0 is enough where all other sites are far from that.
        skip_unplaced: bool = SKIP_UNPLACED("skip-unplaced", "", Shaping,
            "Leave out sites at or near longitude 0, latitude 0"),
        /// The file then needs none.
        set_radius + set_radius_for_rows: Option<Length> = SET_RADIUS("set-radius", "LENGTH", Shaping,
            "Replace every radius, or those of some rows, as in 5km@role=router"),
        /// That comes after `set_radius`. The factor counts as the decimal that it prints as.
        scale_radius: Option<f64> = SCALE_RADIUS("scale-radius", "F", Shaping,
            "Multiply every radius"),
        /// That comes after `scale_radius`.
        max_radius: Option<Length> = MAX_RADIUS("max-radius", "LENGTH", Shaping,
            "Cap every radius"),
        two_way: bool = TWO_WAY("two-way", "", Shaping,
            "Count a link only if the link back exists too"),
        no_relay: Vec<Selector> = NO_RELAY("no-relay", "COLUMN=VALUE", Shaping,
            "These sites send and receive, but no path passes through them"),
        /// The sites then need no radius and no position.
        links: Option<PathBuf> = LINKS("links", "FILE", Shaping,
            "Use the links in this file, with the columns from and to, in place of the disks"),
        undirected: bool = UNDIRECTED("undirected", "", Shaping,
            "Take each of those links both ways"),
        /// They become `Sites::kept`.
        keep: Vec<String> = KEEP("keep", "COLUMN,...", Shaping,
            "Carry these columns of the input, or all, into the result"),

        /// Each is a path, an address or `aws`. Of those that have a place, the first counts.
        terrain: Vec<PathBuf> = TERRAIN("terrain", "PATH|URL|aws", Radio,
            "Elevation files or folders, an address with {name}, or aws to download; may repeat"),
        missing_is_sea: bool = MISSING_IS_SEA("missing-is-sea", "", Radio,
            "Take ground that no elevation file has for the sea"),
        radio: Vec<ForRows<String>> = RADIO("radio", "PRESET", Radio,
            "Link by radio, with the figures of a preset such as meshtastic-longfast"),
        frequency: Option<Frequency> = FREQUENCY("frequency", "FREQ", Radio,
            "Link by radio, at this frequency, such as 868MHz"),
        /// A bare number is in metres.
        height: Vec<ForRows<Length>> = HEIGHT("height", "HEIGHT", Radio,
            "The height above the ground of each antenna that has none, by default 2m"),
        power: Vec<ForRows<Power>> = POWER("power", "POWER", Radio,
            "The power of each site that has none, such as 20dBm or 0.1W"),
        gain: Vec<ForRows<Decibels>> = GAIN("gain", "DB", Radio,
            "The gain of each antenna that has none, such as 2dBi, by default 0"),
        sensitivity: Vec<ForRows<Sensitivity>> = SENSITIVITY("sensitivity", "POWER", Radio,
            "The sensitivity of each site that has none, such as -131.5dBm"),
        height_column: Option<String> = HEIGHT_COLUMN("height-column", "COLUMN", Radio,
            "The column of heights above the ground"),
        power_column: Option<String> = POWER_COLUMN("power-column", "COLUMN", Radio,
            "The column of powers"),
        gain_column: Option<String> = GAIN_COLUMN("gain-column", "COLUMN", Radio,
            "The column of gains"),
        sensitivity_column: Option<String> = SENSITIVITY_COLUMN("sensitivity-column", "COLUMN", Radio,
            "The column of sensitivities"),
        fade_margin: Option<Decibels> = FADE_MARGIN("fade-margin", "DB", Radio,
            "What a link must have to spare, by default 10dB"),
        clutter: Option<Length> = CLUTTER("clutter", "HEIGHT", Radio,
            "The height of trees and houses between the sites, by default 0m"),
        step: Option<Length> = STEP("step", "LENGTH", Radio,
            "The distance between the points of a profile, by default a cell of the finest file"),
        receiver_height: Option<Length> = RECEIVER_HEIGHT("receiver-height", "HEIGHT", Radio,
            "The height of a receiver at a point or in an area, by default 1.5m"),

        /// The sites that any of these matches become `Sites::roots`.
        roots: Vec<Selector> = ROOT("root", "COLUMN=VALUE", Question,
            "The roots by a column, such as role=gateway; may repeat"),
        /// It becomes `Sites::label_column`.
        label: Option<String> = LABEL("label", "COLUMN", Question,
            "Name the sites by this column, and not by their ids"),
        /// That is all that the least common range needs.
        positions_only: bool = POSITIONS_ONLY("positions-only", "", Question,
            "Read no radii, and give every site the radius 0"),
    }
}

/// What the front ends know of a file, and no user says.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Circumstances {
    /// The text of the table of `links`, whose path is then only its name.
    pub links_text: Option<String>,
    /// The elevations of `terrain`, whose one path is then only their name.
    pub elevations: Option<Elevations>,
    /// Whether a query file is read next, in which a column of `keep` may be instead.
    pub keeps_queries: bool,
    /// Whether `unit` and `position_unit` were given for another file, so that this one's header beats them.
    pub is_second_file: bool,
    /// What the sites are like that this file's are added to.
    pub added_to: Option<Host>,
    /// Whether the sites that this file goes with have radios, although no option says so.
    pub has_radios: bool,
    /// Whether they have terrain.
    pub has_terrain: bool,
    /// Whether only single paths will be asked for, so that no link over terrain is worked out.
    pub needs_no_links: bool,
    /// Who is told of what cannot wait for a result, such as a download.
    pub listener: Listener,
}

/// Cells of ground in memory.
#[derive(Clone, Debug, PartialEq)]
pub struct Elevations {
    /// The metres above the sea, in rows from north to south.
    pub values: std::sync::Arc<[f32]>,
    /// The cells in a row.
    pub columns: usize,
    /// The west, south, east and north edge in degrees.
    pub edges: [f64; 4],
}

/// The sites that others are added to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Host {
    /// Whether they have x and y, and no degrees.
    pub is_flat: bool,
    /// The unit of their lengths, if it is known.
    pub unit: Option<Unit>,
}

/// Takes notices as they arise. It is no part of what options mean, so all are equal.
#[derive(Clone, Copy, Debug, Default)]
pub struct Listener(pub Option<fn(&Notice)>);

impl PartialEq for Listener {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

/// Whether the options turn on links by radio, for which no site needs a radius.
pub fn has_radios(options: &ReadOptions) -> bool {
    !options.radio.is_empty() || options.frequency.is_some() || options.circumstances.has_radios
}

/// Whether the options turn on links by radio or by line of sight, for which sites have antennas.
pub fn has_antennas(options: &ReadOptions) -> bool {
    has_radios(options) || !options.terrain.is_empty() || options.circumstances.has_terrain
}

/// The options of a group that are set.
pub fn given_in(options: &ReadOptions, group: Group) -> impl Iterator<Item = Flag> {
    let settings = SETTINGS.iter().filter(move |setting| setting.group == group);
    settings.filter(|setting| (setting.is_set)(options)).map(|setting| setting.flag)
}

/// Whether an option is set that says which numbers of a file are the sites.
pub fn names_numbers(options: &ReadOptions) -> bool {
    let ReadOptions { id, x, y, z, lon, lat, radius_column, sheet, crs, .. } = options;
    let names_column =
        [id, x, y, z, lon, lat, radius_column, sheet, crs].iter().any(|name| name.is_some());
    names_column || gives_radius(options) || options.unit.is_some() || options.planar
}

/// Whether any site that has no radius is given one.
pub fn gives_radius(options: &ReadOptions) -> bool {
    options.radius.is_some() || !options.radius_for_rows.is_empty()
}

/// Whether no option has a word to say about the sites of a saved index.
pub fn leaves_index_alone(options: &ReadOptions) -> bool {
    let ReadOptions { decimal, position_unit, skip_bad_rows, .. } = *options;
    let (encoding, circumstances) = (options.encoding.clone(), options.circumstances.clone());
    let idle = ReadOptions::default();
    *options
        == ReadOptions { decimal, encoding, position_unit, skip_bad_rows, circumstances, ..idle }
}

/// Of the options of a site file, those that hold for its links too. `sheet` is among them, unless
/// the sites took it.
pub fn for_links(options: &ReadOptions, sites_took_sheet: bool) -> ReadOptions {
    let spare_sheet = options.sheet.as_ref().filter(|_| !sites_took_sheet);
    ReadOptions {
        sheet: options.links_sheet.as_ref().or(spare_sheet).cloned(),
        from_column: options.from_column.clone(),
        to_column: options.to_column.clone(),
        encoding: options.encoding.clone(),
        skip_bad_rows: options.skip_bad_rows,
        stray_quotes: options.stray_quotes,
        ..ReadOptions::default()
    }
}

/// [`for_links`] for a file of pairs or points.
pub fn for_queries(options: &ReadOptions, sites_took_sheet: bool) -> ReadOptions {
    ReadOptions {
        keep: options.keep.clone(),
        query_lon: options.query_lon.clone(),
        query_lat: options.query_lat.clone(),
        query_x: options.query_x.clone(),
        query_y: options.query_y.clone(),
        crs: options.crs.clone(),
        position_unit: options.position_unit,
        decimal: options.decimal,
        ..for_links(options, sites_took_sheet)
    }
}

impl ReadOptions {
    /// These options of a site file, for its file of candidates. The columns, units and radii are read
    /// alike, but a unit in its header stands. What picks rows or sets the link model is about the sites alone.
    #[must_use]
    pub fn for_candidates(&self) -> Self {
        let own = self.at_query_columns();
        Self {
            add: Vec::new(),
            filters: Vec::new(),
            without: Vec::new(),
            no_relay: Vec::new(),
            links: None,
            undirected: false,
            two_way: false,
            roots: Vec::new(),
            label: None,
            project: false,
            circumstances: Circumstances { is_second_file: true, ..self.circumstances.clone() },
            ..own
        }
    }

    /// These options, with the columns of a query file's position in place of the sites', if any is named.
    pub(crate) fn at_query_columns(&self) -> Self {
        let [lon, lat, x, y] =
            [&self.query_lon, &self.query_lat, &self.query_x, &self.query_y].map(Clone::clone);
        match [&lon, &lat, &x, &y].iter().any(|name| name.is_some()) {
            true => Self { lon, lat, x, y, ..self.clone() },
            false => self.clone(),
        }
    }

    /// The radius that replaces those of the file, if there is one.
    pub(crate) fn new_radius(&self) -> Option<Length> {
        if self.positions_only { Some(Length::ZERO) } else { self.set_radius }
    }

    /// The columns of a table that `keep` names, each once, and the names that it does not have.
    pub(crate) fn kept_columns(
        &self,
        all: &dyn Fn() -> Vec<usize>,
        find: &dyn Fn(&str) -> Option<usize>,
    ) -> (Vec<usize>, Vec<&str>) {
        let (mut columns, mut absent) = (Vec::new(), Vec::new());
        for given in self.keep.iter().map(|given| given.trim()) {
            let found = if given.eq_ignore_ascii_case("all") {
                Some(all())
            } else {
                find(given).map(|at| vec![at])
            };
            absent.extend(found.is_none().then_some(given));
            for column in found.into_iter().flatten() {
                columns.extend((!columns.contains(&column)).then_some(column));
            }
        }
        (columns, absent)
    }
}
