//! The answers that a page asks of a running program, which so stays the only one to decide a link.
//!
//! A question is a JSON object of numbers. It names no file, and holds all the new relays, so nothing
//! depends on an earlier one. `page/server.js` asks them.

use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};
use tg_io::{NewSites, PlaceOptions, ReadOptions, SiteId, Sites};

use crate::change::{USUAL_HEIGHT, next_relays, usual_radius, without};
use crate::scene::Scene;
use crate::text::counted;
use crate::{Map, MapOptions, links, page};

/// These two limit the work of a question.
const MOST_RELAYS: usize = 200;
const LONGEST_CHAIN: usize = 8;

/// It is worded for the user of the page.
type Refusal = Box<dyn std::error::Error + Send + Sync>;

/// A map on which relays can be added.
#[doc(hidden)]
pub struct Planner<'a> {
    map: &'a Map<'a>,
    reading: &'a ReadOptions,
    /// The last plan with its sites, since one change brings several questions.
    last: Mutex<Option<(String, Arc<Sites>)>>,
}

impl<'a> Planner<'a> {
    /// `reading` are the options that the sites of `map` were read with.
    pub fn new(map: &'a Map<'a>, reading: &'a ReadOptions) -> Self {
        Self { map, reading, last: Mutex::new(None) }
    }

    /// The page that asks the questions. Listed links leave it none to ask.
    pub fn page(&self) -> Vec<u8> {
        let Scene { sites, roots, .. } = &self.map.scene;
        let height = sites.radio_settings().map(|_| USUAL_HEIGHT);
        let radius = usual_radius(sites, roots).or(sites.has_ranges().then_some(1.0));
        let planner = json!({ "radius": radius, "height": height });
        let mut page = Vec::new();
        page::write(self.map, sites.require_new_links("").ok().map(|()| planner), &mut page)
            .expect("it is written to memory");
        page
    }

    /// The JSON answer to a question on a `topic`, or nothing if there is no such topic.
    pub fn answer(&self, topic: &str, question: &[u8]) -> Option<Result<Vec<u8>, Refusal>> {
        let answer = match topic {
            "scene" => Self::scene,
            "cover" => Self::cover,
            "profile" => Self::profile,
            "place" => Self::place,
            _ => return None,
        };
        let work = || {
            let question: Value = serde_json::from_slice(question)
                .map_err(|why| format!("the question is not JSON: {why}"))?;
            answer(self, &question, &*self.with_plan(self.plan(&question)?)?)
        };
        Some(work())
    }

    /// The relays of a question as a file that `--add` reads. Nobody has worked out their gains.
    fn plan(&self, question: &Value) -> Result<String, Refusal> {
        let sites = self.map.scene.sites;
        let relays = question["relays"].as_array().ok_or("the question has no list of relays")?;
        if relays.len() > MOST_RELAYS {
            return Err(format!("a page takes up to {MOST_RELAYS} new relays").into());
        }
        let (axes, has_heights) = (sites.frame().axes(), sites.radio_settings().is_some());
        let height = if has_heights { ",height" } else { "" };
        let mut plan = format!("step,id,{},radius,gain{height}\n", axes.join(","));
        for (step, relay) in (1..).zip(relays) {
            let number = relay["number"].as_u64().ok_or("a relay has no number")?;
            plan += &format!("{step},relay-{number},");
            for axis in 0..axes.len() {
                plan += &format!("{},", relay["at"][axis].as_f64().ok_or("a relay has no place")?);
            }
            plan.extend(relay["radius"].as_f64().map(|radius| radius.to_string()));
            plan += ",";
            if has_heights {
                plan += &format!(",{}", relay["height"].as_f64().ok_or("a relay has no height")?);
            }
            plan += "\n";
        }
        Ok(plan)
    }

    fn with_plan(&self, plan: String) -> Result<Arc<Sites>, Refusal> {
        let last = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, sites)) = last().as_ref().filter(|last| last.0 == plan) {
            return Ok(sites.clone());
        }
        let own = self.map.scene.sites;
        let added = plan.lines().count() - 1;
        let sites = Arc::new(match added {
            0 => own.clone(),
            _ => own.with_added("the plan", plan.as_bytes(), self.reading)?,
        });
        // Options such as `--skip-bad-rows` may drop a row, but the page counts on each.
        if sites.len() != own.len() + added {
            return Err("a relay has a place, a range or a height that no site can have".into());
        }
        *last() = Some((plan, sites.clone()));
        Ok(sites)
    }

    fn scene(&self, question: &Value, sites: &Sites) -> Result<Vec<u8>, Refusal> {
        let Scene { roots, max_hops, .. } = &self.map.scene;
        let options =
            MapOptions { roots: roots.clone(), max_hops: *max_hops, ..Default::default() };
        let scene = Scene::new(sites, &options);
        let rows = links::rows(sites, scene.groups.links.total());
        let links = String::from_utf8_lossy(rows.as_ref().map_or(&[], |rows| &rows.text));
        let (links, plan) = (json!(links), json!(self.plan(question)?));
        let mut answer = format!(r#"{{"links":{links},"plan":{plan},"scene":"#).into_bytes();
        page::data::write(&scene, rows.as_ref(), &mut answer)?;
        answer.push(b'}');
        Ok(answer)
    }

    fn cover(&self, question: &Value, sites: &Sites) -> Result<Vec<u8>, Refusal> {
        let relief = self.map.relief.as_ref().map_err(String::as_str)?;
        let relief = relief.as_ref().ok_or("these links know no ground")?;
        Ok(relief.cover_json(sites, &sites_in(question, "senders", sites)?)?.to_string().into())
    }

    fn profile(&self, question: &Value, sites: &Sites) -> Result<Vec<u8>, Refusal> {
        let &[from, to] = &sites_in(question, "pair", sites)?[..] else {
            return Err("a profile needs two sites".into());
        };
        let profile = sites.profile(from, to)?;
        let ground = Vec::from_iter(profile.points.iter().map(|point| point.ground));
        let margins = [profile.path.margin, profile.path.margin_back];
        Ok(json!({ "ground": ground, "margins": margins }).to_string().into())
    }

    /// The relay that gains most, or else a short chain.
    fn place(&self, question: &Value, sites: &Sites) -> Result<Vec<u8>, Refusal> {
        let [roots, off] = ["roots", "off"].map(|name| sites_in(question, name, sites));
        let (sites, roots) = without(sites, &off?, &roots?)?;
        let new = NewSites::given(None, question["radius"].as_f64(), question["height"].as_f64())?;
        let mut options = PlaceOptions::new(&roots, 1);
        let limit = question["limit"].as_u64().filter(|_| !roots.is_empty());
        options.max_hops = limit.and_then(|hops| hops.try_into().ok());
        let (mut placed, mut state) = next_relays(&sites, new, &options)?;
        let chain = placed.next_chain.filter(|_| placed.relays.is_empty());
        if let Some(count) = chain.filter(|&count| count <= LONGEST_CHAIN) {
            options.count = count;
            (placed, state) = next_relays(&sites, new, &options)?;
        }
        let gain = counted((placed.after() - placed.before) as usize, "more site");
        let words = match (placed.relays.len(), chain) {
            (0, _) if placed.before == placed.total => format!("Every site is {state} already."),
            (0, Some(count)) => format!("The next gain takes a chain of {count} such relays."),
            (0, None) => format!("No place was found where such a relay gets more sites {state}."),
            (1, _) => format!("The best place that was found gets {gain} {state}."),
            (count, _) => {
                format!("No relay gains alone. This chain of {count} gets {gain} {state}.")
            }
        };
        let axes = sites.frame().axes().len();
        let places = placed.relays.iter().map(|relay| relay.point.coordinates()[..axes].to_vec());
        Ok(json!({ "places": Vec::from_iter(places), "words": words }).to_string().into())
    }
}

/// The sites that a question lists under a `name`.
fn sites_in(question: &Value, name: &str, sites: &Sites) -> Result<Vec<SiteId>, Refusal> {
    let numbers = question[name].as_array().filter(|numbers| numbers.len() <= sites.len());
    let site = |number: &Value| {
        let number = number.as_u64().filter(|&number| number < sites.len() as u64)?;
        Some(SiteId::new(number as u32))
    };
    let found = numbers.and_then(|numbers| numbers.iter().map(site).collect());
    found.ok_or_else(|| format!("`{name}` is no list of sites").into())
}
