//! Who is served, who is left out and why, and which sites must not fail.

use std::collections::BTreeMap;

use tg_base::sort;
use tg_io::SiteId;

use super::layout::{Block, Section};
use super::state::{State, name, point, square_distance};
use crate::scene::Scene;
use crate::standing::Standing;
use crate::text::{counted, grouped, roughly};

/// Lists are cut after so many names, and so many lines, to keep the report on one sheet.
pub const MOST_NAMES: usize = 5;
const MOST_LINES: usize = 5;
/// The nearest way into the network is sought among at most so many pairs of sites.
const MOST_PAIRS: usize = 200_000_000;

/// `A, B and C`, or at most so many names and the number of the others.
fn names(scene: &Scene, sites: &[usize], most: usize) -> String {
    let shown = if sites.len() > most { most - 1 } else { most };
    let mut names = Vec::from_iter(sites.iter().take(shown).map(|&site| name(scene, site)));
    if sites.len() > shown {
        names.push(format!("{} more", grouped(sites.len() - shown)));
    }
    match names.pop().unwrap_or_default() {
        last if names.is_empty() => last,
        last => format!("{} and {last}", names.join(", ")),
    }
}

fn verb(count: usize, one: &'static str, several: &'static str) -> &'static str {
    if count == 1 { one } else { several }
}

fn indices(sites: &[SiteId]) -> Vec<usize> {
    sites.iter().map(|site| site.index()).collect()
}

pub fn overview(after: &State, before: Option<&State>, has_stand_in: bool) -> Section {
    let scene = &after.scene;
    let [served, safe] = [Standing::AtRisk, Standing::Safe].map(|least| after.count(least));
    let (roots, all) = (names(scene, &indices(&scene.roots), MOST_NAMES), after.own().len());
    let gateways = match scene.roots.len() {
        0 => "No gateway is left.".to_owned(),
        _ if has_stand_in => format!(
            "No gateway was named, so {roots} stands in for one: it has the most links in the largest group."
        ),
        1 => format!("The only gateway is {roots}, and its own failure is not counted in that."),
        _ => format!("The gateways are {roots}."),
    };
    let lead = format!(
        "{}{} of the {} {} served: a message gets from a gateway to them, and from them to a gateway{}. \
         {} {} safe: still served if any one other site fails. {gateways}",
        if before.is_some() { "After the change, " } else { "" },
        grouped(served),
        counted(all, "site"),
        verb(served, "is", "are"),
        scene.within(),
        grouped(safe),
        verb(safe, "is", "are"),
    );
    let figures = |state: &State| {
        let (served, all) = (state.count(Standing::AtRisk), state.own().len());
        let of_all = |count| format!("{} of {}", grouped(count), grouped(all));
        let counts = [of_all(served), of_all(state.count(Standing::Safe)), grouped(all - served)];
        Vec::from_iter(counts.into_iter().chain(state.area_in_words()))
    };
    let labels = ["Served", "Safe", "Left out", "Area covered"].map(str::to_owned).to_vec();
    let mut rows = vec![labels];
    rows.extend(before.into_iter().chain([after]).map(figures));
    let width = rows.iter().map(Vec::len).min().unwrap_or(0);
    rows.iter_mut().for_each(|row| row.truncate(width));
    if before.is_some() {
        rows.iter_mut()
            .zip(["", "Before", "After"])
            .for_each(|(row, head)| row.insert(0, head.into()));
    }
    Section { heading: "", blocks: vec![Block::Text(lead), Block::Figures(rows)] }
}

/// `added` and `gone` are sites of the `whole`.
pub fn changes(
    whole: &Scene,
    [added, gone]: [&[SiteId]; 2],
    before: &State,
    after: &State,
) -> Section {
    let old = |site: usize| {
        let site = before.scene.sites.ids().find(&after.scene.id(site));
        site.map_or(Standing::NoPath, |site| before.standings[site.index()])
    };
    let pairs = Vec::from_iter(after.own().iter().enumerate().map(|(site, &new)| (old(site), new)));
    let moved = |test: fn(Standing, Standing) -> bool| {
        Vec::from_iter((0..pairs.len()).filter(|&site| test(pairs[site].0, pairs[site].1)))
    };
    let is_idle = |site: &usize| !after.standings[*site].is_served();
    let lists = [
        ("Added", whole, indices(added)),
        (
            "Added, but not served",
            &after.scene,
            (pairs.len()..after.standings.len()).filter(is_idle).collect(),
        ),
        ("Taken away", whole, indices(gone)),
        ("Newly served", &after.scene, moved(|old, new| !old.is_served() && new.is_served())),
        ("No longer served", &after.scene, moved(|old, new| old.is_served() && !new.is_served())),
        ("Newly safe", &after.scene, moved(|old, new| old < new && new == Standing::Safe)),
        (
            "Served, but no longer safe",
            &after.scene,
            moved(|old, new| new < old && new.is_served()),
        ),
    ];
    let lines = lists.iter().filter(|list| !list.2.is_empty()).map(|(what, scene, sites)| {
        format!("{what} ({}): {}.", grouped(sites.len()), names(scene, sites, MOST_NAMES))
    });
    let mut lines = Vec::from_iter(lines);
    if lists[3..].iter().all(|list| list.2.is_empty()) {
        lines.push("No other site gains or loses by it.".into());
    }
    Section { heading: "What changes", blocks: vec![Block::List(lines)] }
}

/// Sites that reach each other and lack the same are told of together. One of each group joins `named`.
pub fn left_out(state: &State, named: &mut Vec<usize>) -> Section {
    let (heading, scene) = ("Who is left out, and why", &state.scene);
    let grouped_by = |key: &dyn Fn(usize) -> Option<usize>| {
        let mut groups = BTreeMap::<_, Vec<usize>>::new();
        for (site, &standing) in state.own().iter().enumerate().filter(|site| !site.1.is_served()) {
            groups.entry((standing, key(site))).or_default().push(site);
        }
        groups
    };
    let component = |site: usize| {
        let number = scene.groups.numbers[site]? as usize;
        (scene.groups.sizes[number] > 1).then_some(number)
    };
    // A site that is alone gets a line of its own only if there is room for all.
    let mut groups = grouped_by(&|site| component(site).or(Some(state.standings.len() + site)));
    if groups.len() > MOST_LINES {
        groups = grouped_by(&component);
    }
    if groups.is_empty() {
        return Section {
            heading,
            blocks: vec![Block::Text("Nobody: every site is served.".into())],
        };
    }
    let mut groups = Vec::from_iter(groups);
    sort::by_key(&mut groups, |group| !(group.1.len() as u64));
    let mut lines = Vec::new();
    for ((standing, place), sites) in groups.iter().take(MOST_LINES) {
        let count = sites.len();
        let lack = match standing {
            Standing::CannotAnswer => {
                format!("{} a gateway, but cannot answer", verb(count, "hears", "hear"))
            }
            Standing::CannotHear => {
                format!("{} a gateway, but cannot hear one", verb(count, "reaches", "reach"))
            }
            Standing::TooFar => {
                format!("{} more hops than the limit", verb(count, "needs", "need"))
            }
            _ => format!("{} no path to a gateway, or from one", verb(count, "has", "have")),
        };
        let is_one_place = *standing != Standing::TooFar && (place.is_some() || count == 1);
        let pair = if is_one_place { nearest_way_in(state, sites) } else { None };
        named.push(pair.map_or(sites[0], |pair| pair[0]));
        let why = pair.and_then(|pair| gap(scene, pair, *standing)).unwrap_or_default();
        let who = match count {
            1 => names(scene, sites, 1),
            _ => format!("{} ({})", counted(count, "site"), names(scene, sites, 4)),
        };
        lines.push(format!("{who} {lack}.{why}"));
    }
    let rest = Vec::from_iter(groups.iter().skip(MOST_LINES).flat_map(|group| &group.1).copied());
    if !rest.is_empty() {
        let (more, are) = (counted(rest.len(), "more site"), verb(rest.len(), "is", "are"));
        lines.push(format!("{more} {are} left out: {}.", names(scene, &rest, 4)));
    }
    Section { heading, blocks: vec![Block::List(lines)] }
}

/// The one of `sites` and the served relay that are nearest to each other.
fn nearest_way_in(state: &State, sites: &[usize]) -> Option<[usize; 2]> {
    let scene = &state.scene;
    let at = |site: usize| point(scene, scene.disks[site].place, scene.disks[site].height);
    let ways = (0..scene.disks.len()).filter(|&site| state.is_way_in(site));
    let ways = Vec::from_iter(ways.map(|site| (site, at(site))));
    if ways.is_empty() || ways.len() * sites.len() > MOST_PAIRS {
        return None;
    }
    let (mut nearest, mut least) = (None, f64::INFINITY);
    for (site, here) in sites.iter().map(|&site| (site, at(site))) {
        for &(way, there) in &ways {
            let square = square_distance(here, there);
            if square < least {
                (nearest, least) = (Some([site, way]), square);
            }
        }
    }
    nearest
}

/// Why a site that is left out has no link with its nearest served relay, in the direction that it lacks.
fn gap(scene: &Scene, [site, way]: [usize; 2], standing: Standing) -> Option<String> {
    let (sites, unit) = (scene.sites, scene.unit());
    let [site, way] = [site, way].map(|site| SiteId::new(site as u32));
    let length = sites.length(site, way)?;
    let lacks = |from: SiteId, to: SiteId| {
        let sender = name(scene, from.index());
        let has_radius = sites.require_new_links("").is_ok();
        if let Some(radius) = sites.radius(from).filter(|&radius| has_radius && radius < length) {
            return Some(format!("{sender} has a range of {}", roughly(radius, &unit)));
        }
        let path = sites.profile(from, to).ok()?.path;
        match (path.margin.map(|margin| -margin.floor()), path.line_of_sight) {
            (None, false) => Some("there is no line of sight".to_owned()),
            (Some(short @ 1.0..), false) => {
                Some(format!("with no line of sight the signal is {short} dB too weak"))
            }
            (Some(short @ 1.0..), true) => Some(format!("the signal is {short} dB too weak")),
            _ => None,
        }
    };
    let [from, to] = if standing == Standing::CannotHear { [way, site] } else { [site, way] };
    let why = lacks(from, to).or_else(|| lacks(to, from)).map(|why| format!(", and {why}"));
    let [site, way] = [site, way].map(|site| name(scene, site.index()));
    let (length, why) = (roughly(length, &unit), why.unwrap_or_default());
    Some(format!(" The shortest gap is {length}, from {site} to {way}{why}."))
}

/// The sites that are listed join `named`.
pub fn critical(state: &State, named: &mut Vec<usize>) -> Section {
    let heading = "Which sites must not fail";
    if state.critical.is_empty() {
        let text = "None: no single failure leaves another site unserved.";
        return Section { heading, blocks: vec![Block::Text(text.into())] };
    }
    let mut lines = Vec::new();
    for &(site, count) in state.critical.iter().take(MOST_LINES) {
        let (others, are) =
            (counted(count as usize, "other site"), verb(count as usize, "is", "are"));
        lines.push(format!(
            "If {} fails, {others} {are} cut off.",
            name(&state.scene, site.index())
        ));
        named.push(site.index());
    }
    if let Some(&(_, most)) = state.critical.get(MOST_LINES) {
        let more = counted(state.critical.len() - MOST_LINES, "more site");
        lines.push(format!("{more} would cut off at most {} each.", grouped(most as usize)));
    }
    Section { heading, blocks: vec![Block::List(lines)] }
}
